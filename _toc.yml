format: jb-book
root: notebooks/overview
parts:
  - caption: "Theory: the report"
    chapters:
      - file: notebooks/formulation
      - file: notebooks/two_periods
      - file: notebooks/any_horizon
      - file: notebooks/assumption
      - file: notebooks/examples
      - file: notebooks/tables
      - file: notebooks/convergence
  - caption: "Theory: solving it"
    chapters:
      - file: notebooks/by_hand
      - file: notebooks/computing
  - caption: "Theory: the audit"
    chapters:
      - file: notebooks/audit
      - file: notebooks/counterexample
      - file: notebooks/when_it_holds
      - file: notebooks/errata
  - caption: "Theory: beyond the report"
    chapters:
      - file: notebooks/rules_of_thumb
      - file: notebooks/holding_cost
      - file: notebooks/explorer
      - file: notebooks/real_lines
      - file: notebooks/lead_times
  - caption: Planner's guide
    chapters:
      - file: notebooks/guide
      - file: notebooks/plan
      - file: notebooks/drift
      - file: book/command-line
      - file: book/plans
      - file: book/input-files
      - file: book/demand-files
      - file: book/file-formats
  - caption: Reference
    chapters:
      - file: book/rerun
      - file: book/api
      - file: book/limits
      - file: book/speed
      - file: book/notation
      - file: book/contributing
      - file: book/versions
      - file: book/bibliography
