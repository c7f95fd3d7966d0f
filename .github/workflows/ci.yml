# This workflow passes actionlint, but has not yet been run on GitHub.
name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  checks:
    name: ${{ matrix.os }}, JDK ${{ matrix.java }}
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
        java: [17, 21, 25]
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-java@v4
        with:
          distribution: temurin
          java-version: ${{ matrix.java }}
          cache: maven
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - name: Every check
        if: runner.os == 'Linux'
        run: bash .ci/run
      - name: A first start, and the paper's tables
        if: runner.os != 'Linux'
        run: python binder/lab.py run notebooks/00-start-here.ipynb notebooks/03-cases-a-and-b.ipynb

  binder:
    runs-on: ubuntu-latest
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: pip install jupyter-repo2docker
      - name: Build the image, whose postBuild runs a notebook
        run: jupyter-repo2docker --no-run .
