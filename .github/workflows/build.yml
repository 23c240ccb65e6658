name: Build

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

defaults:
  run:
    shell: bash

env:
  RUSTUP_TOOLCHAIN: "1.95"

jobs:
  linux:
    runs-on: ubuntu-latest
    container:
      # An old Ubuntu, so that the bundles load with an old glibc.
      image: ubuntu:22.04
      options: --init
    steps:
      - name: Install a compiler
        run: |
          apt-get update -qq
          apt-get install -y -qq --no-install-recommends build-essential ca-certificates curl git
          curl --proto '=https' --fail --silent https://sh.rustup.rs |
            sh -s -- -y --profile minimal --default-toolchain "$RUSTUP_TOOLCHAIN" -c clippy,rustfmt
          echo "$HOME/.cargo/bin" >>"$GITHUB_PATH"
        env:
          DEBIAN_FRONTEND: noninteractive
      - uses: actions/checkout@v4
      # setup-python would hand over the runner's own Python, which needs a newer glibc than this.
      - uses: mamba-org/setup-micromamba@v2
        id: python
        with:
          environment-name: python
          create-args: --channel conda-forge python=3.11
          init-shell: none
      - run: echo "${{ steps.python.outputs.environment-path }}/bin" >>"$GITHUB_PATH"
      # The other systems have runners of their own.
      - run: .ci/run --linux-only
      - uses: actions/upload-artifact@v4
        with:
          name: keyglass-linux
          path: target/package/*
          if-no-files-found: error

  others:
    strategy:
      fail-fast: false
      matrix:
        os: [windows, macos]
    runs-on: ${{ matrix.os }}-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal --no-self-update
      - run: rustup target add x86_64-apple-darwin aarch64-apple-darwin
        if: matrix.os == 'macos'
      - run: cargo xtask package ${{ matrix.os == 'macos' && '--universal' || '' }}
      - name: Unpack the archive
        run: |
          unzip -q target/package/*.zip -d target/unpacked
          mv target/unpacked/* target/shipped
      - name: Check its signatures and both processors
        if: matrix.os == 'macos'
        working-directory: target/shipped
        run: |
          codesign --verify --strict --verbose Keyglass.clap Keyglass.vst3 keyglass
          for program in Keyglass.*/Contents/MacOS/Keyglass keyglass; do
            lipo "$program" -verify_arch x86_64 arm64
          done
      - name: Test what is in it
        run: cargo test --locked --workspace
        env:
          KEYGLASS_PACKAGE: ${{ github.workspace }}/target/shipped
      - name: Load its VST3 in pedalboard
        if: matrix.os == 'macos'
        run: |
          python -m pip install --requirement .ci/requirements.txt
          python tests/vst3_check.py target/shipped/Keyglass.vst3
      - uses: actions/upload-artifact@v4
        with:
          name: keyglass-${{ matrix.os }}
          path: target/package/*
          if-no-files-found: error
