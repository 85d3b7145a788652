format_version: '2.0'
input_files: 'yes.smt2'
properties:
  - property_file: ../../exceeds.prp
    expected_verdict: true
