# Makes and tries the files of a release, and keeps them as an artefact of the run. It publishes nothing.
name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

env:
  RUSTUP_TOOLCHAIN: "1.95.0"

jobs:
  linux:
    runs-on: ubuntu-24.04
    # The scripts install Debian's packages.
    container: rust:1.95.0-bookworm
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: 22
      - run: .ci/install python3-venv
      - run: >-
          rustup target add x86_64-pc-windows-gnu wasm32-unknown-unknown thumbv6m-none-eabi
          thumbv7em-none-eabi thumbv7em-none-eabihf riscv32imc-unknown-none-elf
      - run: release/make
      - run: release/try
      - uses: actions/upload-artifact@v6
        with:
          name: part-linux
          path: target/dist

  macos:
    strategy:
      matrix:
        runner: [macos-15, macos-15-intel]
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal
      - run: release/make macos
      - run: release/try macos
      - uses: actions/upload-artifact@v6
        with:
          name: part-${{ matrix.runner }}
          path: target/dist

  gather:
    needs: [linux, macos]
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/download-artifact@v7
        with:
          pattern: part-*
          path: parts
      - name: Check each part, and join their files and checksums
        run: |
          mkdir release
          for part in parts/*; do
            (cd "$part" && sha256sum --check --quiet SHA256SUMS)
            cp "$part"/* release
          done
          sort --unique parts/*/SHA256SUMS >release/SHA256SUMS
      - uses: actions/upload-artifact@v6
        with:
          name: release
          path: release
