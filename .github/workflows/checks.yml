name: checks

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  standalone:
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    # Debian has Chromium as a package, where Ubuntu has only a snap.
    container: rust:1.95-bookworm
    steps:
      - uses: actions/checkout@v4
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - run: rustup component add clippy rustfmt
      - run: .ci/run --standalone

  minimum-rust:
    runs-on: ubuntu-24.04
    timeout-minutes: 15
    container: rust:1.89-bookworm
    steps:
      - uses: actions/checkout@v4
      - run: cargo check --locked --workspace --all-targets --all-features
