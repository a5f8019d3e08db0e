name: Tests

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  everything:
    name: Lint, tests and browser tests
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    env:
      FJSP_TEACH_CHROMIUM: google-chrome # Ubuntu's own Chromium is a snap
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - run: .ci/run

  computers:
    name: ${{ matrix.os }}, Python ${{ matrix.python }}
    runs-on: ${{ matrix.os }}
    timeout-minutes: 90
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, windows-2025, macos-15]
        python: ["3.11", "3.15"]
        include:
          - { os: macos-15-intel, python: "3.13" }
          - { os: windows-11-arm, python: "3.13" }
    env:
      UV_PYTHON: ${{ matrix.python }}
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: ${{ matrix.python }}
      - run: pip install uv
      - run: uv run fjsp-teach doctor
      - run: uv run --extra dev pytest -n auto --dist loadgroup -m "not browser"
