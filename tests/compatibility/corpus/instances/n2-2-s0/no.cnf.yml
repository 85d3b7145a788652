format_version: '2.0'
input_files: 'no.cnf'
properties:
  - property_file: ../../exceeds.prp
    expected_verdict: false
