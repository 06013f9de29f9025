"""Builds the firmware's images, measures them, and starts them under QEMU."""

import os
import platform
import shutil
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
OPENING = ROOT / "engine/opening-7x6.c4t"
# A table of scores in the first format, which holds about every other ply.
OLD_5X4 = ROOT / "tests/tables/v1-5x4-exact-small.c4t"
TARGETS = ["thumbv7m-none-eabi", "thumbv6m-none-eabi"]


def cross(target: str, arguments: list[str]) -> None:
    """Runs `embed/cross`. The flags that this machine's builds have do not suit a chip."""
    command = [str(ROOT / "embed/cross"), target, "--quiet", *arguments]
    environment = {name: value for name, value in os.environ.items() if name != "RUSTFLAGS"}
    subprocess.run(command, cwd=ROOT, env=environment, check=True)


def build(target: str, programs: list[str], checks: bool = True) -> None:
    """Builds programs for a target. All are built for size, but for the search of `player`."""
    arguments = ["--release", "--manifest-path", "embed/Cargo.toml", "-p", "c4-firmware"]
    if programs == ["player"]:
        arguments += ["--config", "profile.release.package.c4-reader.opt-level=3"]
    if not checks:
        arguments += ["--features", "unchecked"]
    cross(target, [*arguments, *(f"--bin={program}" for program in programs)])


def image(target: str, program: str) -> Path:
    """The file that `build` makes of a program."""
    return ROOT / "target/cross" / target / "release" / program


def section_bytes(path: Path, sections: list[str]) -> int:
    """The size of some sections of an image."""
    rows = subprocess.check_output(["size", "-A", path], text=True).splitlines()
    return sum(int(row.split()[1]) for row in rows if row.partition(" ")[0] in sections)


def code_bytes(path: Path) -> int:
    """All that an image keeps in flash, but for the vector table and the game's table."""
    return section_bytes(path, [".text", ".rodata", ".data"])


def system(architecture: str) -> list[str]:
    """The command of QEMU for `arm` or `riscv32`. It is unpacked if it is not installed."""
    program = f"qemu-system-{architecture}"
    if shutil.which(program):
        return [program]
    package = program if architecture == "arm" else "qemu-system-misc"
    folder = ROOT / "target/tools" / package
    subprocess.run([ROOT / "embed/unpack", folder, package], check=True)
    libraries = f"lib/{platform.machine()}-linux-gnu"
    search_path = f"LD_LIBRARY_PATH={folder}/usr/{libraries}:{folder}/{libraries}"
    return ["env", search_path, f"{folder}/usr/bin/{program}"]


def qemu(path: Path) -> list[str]:
    """The command that runs an image."""
    machine = ["-M", "lm3s6965evb", "-display", "none", "-nic", "none", "-kernel", str(path)]
    return [*system("arm"), *machine]


def run(path: Path, card: Path) -> subprocess.CompletedProcess[str]:
    """Runs an image to its end, with a folder as its card."""
    command = [*qemu(path), "-serial", "none", "-semihosting-config", "enable=on,target=native"]
    return subprocess.run(command, cwd=card, capture_output=True, text=True, check=False)


def player(target: str) -> list[str]:
    """The command that runs `player`, with its serial line on stdin and stdout.

    Its clock advances by instructions, and its reset ends QEMU.
    """
    options = ["-serial", "stdio", "-monitor", "none", "-icount", "shift=0", "-no-reboot"]
    return [*qemu(image(target, "player")), *options]
