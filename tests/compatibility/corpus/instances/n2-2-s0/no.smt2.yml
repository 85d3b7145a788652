format_version: '2.0'
input_files: 'no.smt2'
properties:
  - property_file: ../../exceeds.prp
    expected_verdict: false
