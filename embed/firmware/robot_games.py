"""Plays whole games with the robot in C, by showing it pictures of which many are wrong."""

import random
import sys
from pathlib import Path

import host
import terminal
from chips import C, Library, Memory
from terminal import Console

# The robot is linked for a chip with this memory, and the Cortex-M0 is emulated with no more.
SMALL_CHIP = Memory(flash=48 << 10, ram=48 << 10)
# The code for RISC-V is less dense.
SMALL_RISCV_CHIP = Memory(flash=56 << 10, ram=48 << 10)
# The whole program, with its start-up code, fits the main stack of the Pico SDK.
MOST_STACK = 2048
WIDTH, HEIGHT = 7, 6
# A game before one of the longest searches on the path, and one that the strategy cannot prove.
HARDEST, OFF_THE_PATH = "2323633223671", "1177"


def picture(game: str) -> list[int]:
    """The cells after a game, by rows from the bottom."""
    cells = [0] * (WIDTH * HEIGHT)
    for ply, column in enumerate(game):
        cells[game[:ply].count(column) * WIDTH + int(column) - 1] = 1 + ply % 2
    return cells


def show(robot: Console, cells: list[int]) -> None:
    """Sends a picture."""
    robot.press("".join(map(str, cells)) + "\n")


def answer(robot: Console) -> str:
    """The robot's next line, which must be its answer to the last picture."""
    return robot.expect(r".+")[0]


def read_move(robot: Console) -> tuple[str, bool]:
    """The column that the robot drops its stone in, and whether it is sure of it."""
    said = answer(robot)
    if not said.startswith("My move"):
        sys.exit(f"it is the robot's move, but it says {said!r}")
    return robot.expect(r"Dropping in column (\d)")[1], "guess" not in said


def show_wrong_picture(robot: Console, game: str) -> None:
    """The same picture again gets no answer, and a wrong one gets its cell and its reason."""
    cells = picture(game)
    show(robot, cells)
    cell = cells.index(0)
    cells[cell] = 2 - len(game) % 2
    show(robot, cells)
    said, place = answer(robot), f"Look at column {cell % WIDTH + 1}, row {cell // WIDTH + 1}:"
    if not said.startswith(place) or "not of the side to move" not in said:
        sys.exit(f"after {game!r} with a stone of the wrong colour the robot says {said!r}")


def play(
    cli: Path, robot: Console, side: str, seed: int, start: str
) -> dict[str, tuple[str, bool]]:
    """The robot's move in each position of one game. The first stones land as in `start`."""
    rng, game, moves = random.Random(seed), "", {}
    robot.press("robot\n" if side == "first" else "human\n")
    while (truth := host.probe(cli, game)).open_columns:
        if len(game) % 2 == (0 if side == "first" else 1):
            column, proven = moves[game] = read_move(robot)
            if (proven and column not in truth.sound) or not (proven or start):
                sys.exit(f"after {game!r} the robot errs with {column}; proven: {proven}")
        else:
            if (said := answer(robot)) != "Your move.":
                sys.exit(f"after {game!r} the robot says {said!r}")
            column = truth.reply(rng, seed)
        show_wrong_picture(robot, game)
        game += start[len(game)] if len(game) < len(start) else column
        show(robot, picture(game))
    if (said := answer(robot)) != f"{truth.ending(side)}.":
        sys.exit(f"after {game} the robot says {said!r}")
    return moves


def check(cli: Path, library: Library, games: int, folder: Path) -> str:
    """Plays on each side, and gives the robot's moves, flash, RAM and stack as a row of a table."""
    image = folder / "robot.elf"
    sources = [*sorted(C.glob("examples/robot/*.c")), C / "tests/stack.c"]
    memory = SMALL_RISCV_CHIP if library.chip.emulator == "riscv32" else SMALL_CHIP
    used = library.link(image, sources, memory)
    plans = [(side, seed, "") for seed in range(games) for side in ["first", "second"]]
    plans += [("second", 0, HARDEST), ("first", 0, OFF_THE_PATH)]
    moves: dict[str, tuple[str, bool]] = {}
    with terminal.running(library.run(image, memory)) as process:
        robot = Console(process)
        robot.expect("Your move")
        for plan in plans:
            moves |= play(cli, robot, *plan)
        robot.press("off\n")
        stack = int(robot.expect(r"stack (\d+)")[1])

    for (game, move), hosts in zip(
        moves.items(), host.strategy_moves(cli, list(moves)), strict=True
    ):
        if move != hosts:
            sys.exit(f"after {game!r} the robot plays {move}, but c4-cli {hosts}")
    if moves[OFF_THE_PATH][1]:
        sys.exit(f"the robot should call its move after {OFF_THE_PATH} a guess")
    if stack > MOST_STACK or used.ram + MOST_STACK > memory.ram:
        sys.exit(f"the robot takes {stack} bytes of stack, but may take {MOST_STACK} of its RAM")
    return f"{len(plans)} | {len(moves)} | {used.flash} | {used.ram + stack} | {stack}"
