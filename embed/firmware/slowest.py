#!/usr/bin/env python3
"""Counts the instructions of the firmware's move after each game, and prints the slowest.

Each line of stdin is a game and its nodes, as from `c4-cli strategy --check FILE --longest`.
"""

import argparse
import sys

import emulator
import terminal


def main() -> None:
    """Also fails if the firmware counts other nodes than the host."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--target", choices=emulator.TARGETS, default=emulator.TARGETS[0])
    target = parser.parse_args().target
    searches = [line.rstrip().rpartition(" ") for line in sys.stdin if line.strip()]
    if not searches:
        sys.exit("no games on stdin; see --help")

    emulator.build(target, ["player"])
    moves = {}
    with terminal.connect(target) as device:
        for game, _, nodes in searches:
            move = moves[game] = device.move_after(game)
            if str(move.nodes) != nodes:
                sys.exit(f"after {game} the firmware takes {move.nodes} nodes, not {nodes}")
        stack = device.stack()

    game, move = max(moves.items(), key=lambda item: item[1].instructions)
    rates = [move.instructions // max(1, move.nodes) for move in moves.values()]
    print(f"Slowest of {len(moves)}: {move.instructions} instructions, after {game}.")
    print(f"From {min(rates)} to {max(rates)} instructions a node, and {stack} bytes of stack.")


if __name__ == "__main__":
    main()
