name: ci

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    timeout-minutes: 45
    strategy:
      fail-fast: false
      matrix:
        python: ["3.11", "3.12", "3.13"]
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
          persist-credentials: false
      - uses: actions/setup-python@v5
        with:
          python-version: ${{ matrix.python }}
      # .ci/run installs these only as root. The runner's image has a browser already.
      - run: sudo apt-get update -qq && sudo apt-get install -y -qq coinor-cbc glpk-utils
      # scripts/environment fills the .venv that it finds, so no other Python of the runner can be chosen.
      - name: Make the environment with this job's Python
        run: |
          python${{ matrix.python }} -m venv .venv
          "$(scripts/environment)" --version | grep -F "Python ${{ matrix.python }}."
      - run: .ci/run
