format: jb-book
root: notebooks/overview
parts:
  - caption: Start
    chapters:
      - file: book/rerun
  - caption: The report
    chapters:
      - file: notebooks/formulation
      - file: notebooks/two_periods
      - file: notebooks/any_horizon
      - file: notebooks/assumption
      - file: notebooks/examples
      - file: notebooks/tables
      - file: notebooks/convergence
  - caption: Audit
    chapters:
      - file: notebooks/audit
      - file: notebooks/counterexample
      - file: notebooks/when_it_holds
      - file: notebooks/errata
  - caption: Beyond the report
    chapters:
      - file: notebooks/by_hand
      - file: notebooks/computing
      - file: notebooks/rules_of_thumb
      - file: notebooks/holding_cost
      - file: notebooks/explorer
  - caption: Your own line
    chapters:
      - file: notebooks/plan
      - file: notebooks/real_lines
      - file: notebooks/drift
  - caption: Reference
    chapters:
      - file: book/api
      - file: book/command-line
      - file: book/plans
      - file: book/input-files
      - file: book/demand-files
      - file: book/file-formats
      - file: book/limits
      - file: book/speed
      - file: book/notation
      - file: book/contributing
      - file: book/versions
      - file: book/bibliography
