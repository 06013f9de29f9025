"""Plays whole games with `player` over its serial line, and has c4-cli judge every move."""

import random
import sys
from pathlib import Path

import emulator
import host
import terminal
from terminal import Move, Terminal

MOST_FLASH = 128 << 10
MOST_RAM = 64 << 10
MOST_STRATEGY = 32 << 10
MOST_STACK = 2 << 10
# For each target, the game before the slowest move on the strategy's path, from `slowest.py`.
SLOWEST = {"thumbv7m-none-eabi": "6566252112546", "thumbv6m-none-eabi": "2323633223671"}
OFF_THE_PATH = "1177"


def play(cli: Path, device: Terminal, side: str, seed: int) -> list[Move]:
    """The moves of the device in one game, each of which must be proven and keep the outcome."""
    rng, game, moves = random.Random(seed), "", []
    device.press("ng" if side == "first" else "n")
    while (truth := host.probe(cli, game)).open_columns:
        if len(game) % 2 == (0 if side == "first" else 1):
            move = device.read_move()
            if not move.proven or move.column not in truth.sound:
                sys.exit(f"after {game!r} the firmware errs: {move}")
            moves.append(move)
            game += move.column
        else:
            game += truth.reply(rng, seed)
            device.press(game[-1])
    said = device.expect(r"I win|You win|A draw")[0]
    if said != truth.ending(side):
        sys.exit(f"after {game} the firmware says {said!r}")
    return moves


def try_keys(device: Terminal) -> None:
    """Keys that are no move get an answer, and a move off the path is called unproven."""
    for keys, answer in [
        ("n8", "no such column"),
        ("p4444444", "column is full"),
        ("p12121211", "game is over"),
        ("g", "game is over"),
        ("?", "Keys:"),
        (f"p{OFF_THE_PATH}g", "unproven"),
    ]:
        device.press(keys)
        device.expect(answer)


def check(cli: Path, games: int) -> None:
    """Plays on each side and target, prints what the firmware takes, and holds it to its budgets."""
    print("| Target | Moves | Flash | Strategy | RAM | Stack | Instructions, mean | Slowest |")
    print("|---|---:|---:|---:|---:|---:|---:|---:|")
    for target in emulator.TARGETS:
        with terminal.connect(target) as device:
            moves = []
            for seed in range(games):
                moves += play(cli, device, "first", seed) + play(cli, device, "second", seed)
            mean = sum(move.instructions for move in moves) // len(moves)
            hardest = device.move_after(SLOWEST[target])
            slowest = max(move.instructions for move in [*moves, hardest])
            try_keys(device)
            stack = device.stack()

        image = emulator.image(target, "player")
        strategy = emulator.section_bytes(image, [".table"])
        flash = emulator.code_bytes(image) + emulator.section_bytes(image, [".vector_table"])
        flash += strategy
        ram = emulator.section_bytes(image, [".data", ".bss", ".uninit"]) + stack
        cells = [target, len(moves), flash, strategy, ram, stack, mean, slowest]
        print("|", " | ".join(map(str, cells)), "|")
        if stack > MOST_STACK:
            sys.exit(f"player may take {MOST_STACK} bytes of stack")
        if flash > MOST_FLASH or ram >= MOST_RAM or strategy > MOST_STRATEGY:
            sys.exit(
                f"player may take {MOST_FLASH} bytes of flash, {MOST_STRATEGY} of them for its "
                f"strategy, and {MOST_RAM} of RAM"
            )
