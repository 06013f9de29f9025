#!/usr/bin/env python3
"""Builds the firmware that plays, and connects its serial line to this terminal. The key q ends."""

import argparse
import os

import emulator


def main() -> None:
    """Becomes QEMU."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--target", choices=emulator.TARGETS, default=emulator.TARGETS[0])
    target = parser.parse_args().target
    emulator.build(target, ["player"])
    command = emulator.player(target)
    os.execvp(command[0], command)


if __name__ == "__main__":
    main()
