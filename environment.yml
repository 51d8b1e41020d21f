# For conda and Binder. It names no package version, so it cannot drift from requirements.txt.
name: yieldlib
channels:
  - conda-forge
dependencies:
  - python=3.11
  - pip
  - pip:
      - --constraint requirements.txt
      - --editable .[lab]
