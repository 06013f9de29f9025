"""Reads the clock and the UART of `player` from their registers.

QEMU passes bytes at any rate, so playing a game shows nothing of these settings.
"""

import sys
import time

import emulator
import terminal
from terminal import PATIENCE, Console

RCC, IBRD, FBRD, LCRH, CTL = 0x400F_E060, 0x4000_C024, 0x4000_C028, 0x4000_C02C, 0x4000_C030
# The codes that RCC has for some crystals.
CRYSTALS = {0xB: 6_000_000, 0xE: 8_000_000}


def read(monitor: Console, address: int) -> int:
    """The value of a register."""
    monitor.press(f"xp /1wx {address:#x}\n")
    return int(monitor.expect(rf"{address:x}: (0x\w+)")[1], 16)


def check(target: str) -> None:
    """The core runs straight from its crystal, and the line at 115,200 baud with its FIFO."""
    image = emulator.image(target, "player")
    with terminal.running([*emulator.qemu(image), "-serial", "null", "-monitor", "stdio"]) as qemu:
        monitor, deadline = Console(qemu), time.monotonic() + PATIENCE
        while not read(monitor, CTL) & 1:
            if time.monotonic() > deadline:
                sys.exit("player never switches its UART on")
        clock, whole, part, line = (read(monitor, address) for address in (RCC, IBRD, FBRD, LCRH))

    is_off, source, bypass, divides = clock & 1, clock >> 4 & 3, clock >> 11 & 1, clock >> 22 & 1
    if (is_off, source, bypass, divides) != (0, 0, 1, 0):
        sys.exit(f"player does not run straight from its crystal: RCC is {clock:#x}")
    baud = CRYSTALS[clock >> 6 & 0xF] / (16 * (whole + part / 64))
    if abs(baud / 115_200 - 1) > 0.005 or line != 0x70:
        sys.exit(f"player's line has {baud:.0f} baud, and LCRH is {line:#x}")
