# NOT YET RUN. No machine with MSVC or macOS has run liblcis, so the first run may well find faults, here or in the
# CMake files. Once it passes, remove this note and those in README.md and docs/installing.md.
# .ci/run tests Linux, and Windows with MinGW. For macOS it only links.
name: C tests with MSVC and on macOS

on: [push, pull_request, workflow_dispatch]

permissions:
  contents: read

jobs:
  c-tests:
    name: ${{ matrix.name }}
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    strategy:
      fail-fast: false
      matrix:
        include:
          - name: MSVC
            os: windows-latest
          - name: macOS
            os: macos-latest
          - name: macOS, universal
            os: macos-latest
            targets: aarch64-apple-darwin x86_64-apple-darwin
            options: -DCMAKE_OSX_ARCHITECTURES='arm64;x86_64'
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - name: Install Rust
        run: rustup update stable --no-self-update && rustup default stable
      - name: Install Rust's targets
        if: matrix.targets
        run: rustup target add ${{ matrix.targets }}
      - name: Build
        run: |
          cmake -B build -DCMAKE_BUILD_TYPE=Release -DLCIS_WARNINGS_AS_ERRORS=ON ${{ matrix.options }}
          cmake --build build --config Release --parallel 4
      - name: Run the C tests
        run: ctest --test-dir build --build-config Release --output-on-failure --no-tests=error --parallel 2
      - name: Use the installed package
        run: |
          cmake --install build --config Release --prefix "$PWD/installed"
          cmake -S cmake/tests/consumer -B consumer -DCMAKE_BUILD_TYPE=Release -DCMAKE_PREFIX_PATH="$PWD/installed"
          cmake --build consumer --config Release
          export PATH="$PWD/installed/bin:$PATH"
          if [[ -d consumer/Release ]]; then cd consumer/Release; else cd consumer; fi
          test "$(./shared | tr -d '\r')" = 4
          test "$(./static | tr -d '\r')" = 4
