# NOT YET RUN. Its first run may well find faults, above all on macOS and Windows. Once it passes, remove this note and
# the one in docs/installing.md. .ci/run builds and tests the wheel and the C archive for Linux on x86-64.
name: Release

on:
  push:
    tags: ["v*"]
  # A run by hand builds everything, and releases nothing.
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  build:
    name: ${{ matrix.name }}
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    strategy:
      fail-fast: false
      matrix:
        # The C archives need the glibc that they were built with, so Linux is an old one.
        include:
          - name: linux-x86_64
            os: ubuntu-22.04
            maturin: --sdist
          - name: linux-aarch64
            os: ubuntu-22.04-arm
          - name: macos
            os: macos-latest
            targets: aarch64-apple-darwin x86_64-apple-darwin
            maturin: --target universal2-apple-darwin
            cmake: -DCMAKE_OSX_ARCHITECTURES='arm64;x86_64' -DCMAKE_OSX_DEPLOYMENT_TARGET=11.0
          - name: windows
            os: windows-latest
            cpack: -G ZIP
    steps:
      - uses: actions/checkout@v4
      - name: Check the tag against the version
        if: github.ref_type == 'tag'
        run: grep "^version = \"${GITHUB_REF_NAME#v}\"" Cargo.toml
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - name: Install Rust
        run: rustup update stable --no-self-update && rustup default stable
      - name: Install Rust's targets
        if: matrix.targets
        run: rustup target add ${{ matrix.targets }}

      - name: Build the manylinux wheel
        if: runner.os == 'Linux'
        run: scripts/wheel.sh ${{ matrix.maturin }} --out packages
      - name: Build the wheel
        if: runner.os != 'Linux'
        run: |
          pip install maturin==1.16.0
          maturin build --manifest-path python/Cargo.toml --release --locked ${{ matrix.maturin }} --out packages
      - name: Try the wheel
        run: |
          pip install packages/*.whl
          python -m doctest python/README.md

      - name: Build and test the C library
        run: |
          cmake -B build -DCMAKE_BUILD_TYPE=Release ${{ matrix.cmake }}
          cmake --build build --config Release --parallel 4
          ctest --test-dir build --build-config Release --output-on-failure --no-tests=error --label-regex quick
      - name: Pack the C library
        run: |
          cpack --config build/CPackConfig.cmake -C Release -B packages ${{ matrix.cpack }}
          rm -rf packages/_CPack_Packages

      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.name }}
          path: packages
          if-no-files-found: error

  release:
    name: Draft the release
    if: github.event_name == 'push'
    needs: build
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" --repo "$GITHUB_REPOSITORY" --draft --verify-tag --generate-notes ./*
        env:
          GH_TOKEN: ${{ github.token }}
