# The checks that need no outside data.
name: check

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  check:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      # A fixed version, since each new one brings new lints.
      - run: rustup toolchain install 1.95 --profile minimal --component rustfmt,clippy
      - run: rustup default 1.95
      - run: cargo xtask check
      - run: cargo test --workspace

  # These scripts take their compilers and emulators from Debian 12.
  script:
    strategy:
      fail-fast: false
      matrix:
        script: [old-rust, standalone, cross, wasm, rustdoc, released]
    runs-on: ubuntu-latest
    container: rust:1.95-bookworm
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
        with:
          # The released commits are in the history.
          fetch-depth: 0
      - run: git config --global safe.directory "$PWD"
      - run: rustup component add rustfmt clippy
      - run: bash .ci/${{ matrix.script }}

  miri:
    runs-on: ubuntu-latest
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install nightly --profile minimal --component miri,rust-src
      - run: bash .ci/miri
