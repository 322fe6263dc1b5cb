# The systems that .ci/run can only emulate or link for.
name: Platforms

on: [push, pull_request]

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [macos-latest, windows-latest, ubuntu-24.04-arm]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    defaults:
      run:
        shell: bash
    steps:
      # The tests compare files byte by byte, and the crates have links to the licences.
      - run: git config --global core.autocrlf false && git config --global core.symlinks true
      - uses: actions/checkout@v4
      - run: rustup toolchain install stable --profile minimal --no-self-update && rustup default stable
      - name: The README's tests
        run: cargo test --workspace --all-features
      - name: The C and C++ tests, against each library
        run: |
          cmake -S .ci/portable -B build
          cmake --build build --config Release
          ctest --test-dir build -C Release --output-on-failure --no-tests=error
