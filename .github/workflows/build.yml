name: Build

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        # An old Ubuntu, so that the bundles load with an old glibc.
        os: [ubuntu-22.04, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install 1.95 --component clippy,rustfmt --no-self-update
      - run: rustup default 1.95
      - uses: actions/setup-python@v5
        if: runner.os == 'Linux'
        with:
          python-version: "3.11"
      # The other systems have runners of their own.
      - run: .ci/run --linux-only
        if: runner.os == 'Linux'
      - run: cargo test --workspace
        if: runner.os != 'Linux'
      - run: rustup target add x86_64-apple-darwin aarch64-apple-darwin
        if: runner.os == 'macOS'
      - run: cargo xtask package ${{ runner.os == 'macOS' && '--universal' || '' }}
      - uses: actions/upload-artifact@v4
        with:
          name: keyglass-${{ runner.os }}
          path: target/package/*
          if-no-files-found: error
