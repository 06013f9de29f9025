"""The chips that the C library is checked on: how to build for each, and how to run it in QEMU."""

import re
import subprocess
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import emulator
from emulator import ROOT

C = ROOT / "embed/c"
WARNINGS = ["-Wall", "-Wextra", "-Wpedantic", "-Wconversion", "-Werror"]
# Picolibc's start-up code and input and output, with the emulator's host as the console and the disk.
RUNTIME = ["--specs=picolibc.specs", "--oslib=semihost", "--crt0=hosted"]


@dataclass(frozen=True)
class Chip:
    """A Rust target, with the C compiler and the emulated board that go with it."""

    target: str
    compiler: str
    flash_address: int
    ram_address: int
    emulator: str
    # The options of QEMU, in which {flash} and {ram} stand for their bytes.
    board: str


@dataclass(frozen=True)
class Memory:
    """Bytes of flash and of RAM."""

    flash: int
    ram: int


CHIPS = {
    chip.target: chip
    for chip in [
        # The micro:bit has a Cortex-M0, whose instructions are those of the M0+.
        Chip(
            "thumbv6m-none-eabi",
            "arm-none-eabi-gcc -mcpu=cortex-m0plus -mthumb",
            0,
            0x2000_0000,
            "arm",
            "-M microbit -global nrf51-soc.flash-size={flash} -global nrf51-soc.sram-size={ram}",
        ),
        Chip(
            "thumbv7em-none-eabi",
            "arm-none-eabi-gcc -mcpu=cortex-m4 -mthumb",
            0,
            0x2000_0000,
            "arm",
            "-M mps2-an386",
        ),
        Chip(
            "thumbv7em-none-eabihf",
            "arm-none-eabi-gcc -mcpu=cortex-m4 -mthumb -mfloat-abi=hard -mfpu=fpv4-sp-d16",
            0,
            0x2000_0000,
            "arm",
            "-M mps2-an386",
        ),
        # Like the ESP32-C3, this core has no atomics and no floating point.
        Chip(
            "riscv32imc-unknown-none-elf",
            "riscv64-unknown-elf-gcc -march=rv32imc -mabi=ilp32",
            0x8000_0000,
            0x8100_0000,
            "riscv32",
            "-M virt -bios none -cpu rv32,a=false,f=false,d=false",
        ),
    ]
}


@dataclass(frozen=True)
class Library:
    """The C library of a chip."""

    chip: Chip
    include: Path
    archive: Path

    @staticmethod
    def build(chip: Chip) -> "Library":
        """Builds it from this checkout, with the command that the manual gives."""
        emulator.cross(chip.target, ["--release", "-p", "c4-c", "--no-default-features"])
        return Library(chip, C / "include", ROOT / "target/cross" / chip.target / "release/libc4.a")

    def functions(self) -> list[str]:
        """All that its header declares, but for those that need the network."""
        declared = re.findall(r"^\w.*\b(c4_\w+)\(", (self.include / "c4.h").read_text(), re.M)
        return [
            name for name in declared if not name.endswith(("_estimate", "_doubtful", "_tricky"))
        ]

    def link(self, image: Path, arguments: Sequence[Path | str], memory: Memory) -> Memory:
        """Compiles a program in the image's folder, and gives its flash and its static RAM.

        It fails to link if it does not fit `memory`.
        """
        places = {
            "flash": self.chip.flash_address,
            "flash_size": memory.flash,
            "ram": self.chip.ram_address,
            "ram_size": memory.ram,
        }
        linker = [f"-Wl,--defsym=__{name}={value:#x}" for name, value in places.items()]
        compiler = [*self.chip.compiler.split(), "-std=gnu99", "-Os", *WARNINGS, *RUNTIME]
        files = [f"-I{self.include}", *map(str, arguments), str(self.archive), "-o", str(image)]
        command = [*compiler, *linker, "-Wl,--gc-sections,-z,noexecstack", *files]
        subprocess.run(command, cwd=image.parent, check=True)
        sizes = subprocess.check_output(["size", image], text=True).splitlines()[1]
        text, data = map(int, sizes.split()[:2])
        # The stack may take all the RAM that is left, and tests/stack.c measures it.
        ram = emulator.section_bytes(image, [".data", ".tdata", ".tbss_space", ".bss"])
        return Memory(flash=text + data, ram=ram)

    def run(self, image: Path, memory: Memory) -> list[str]:
        """The command that runs an image, with its console on stdin and stdout."""
        board = self.chip.board.format(flash=memory.flash, ram=memory.ram).split()
        quiet = ["-display", "none", "-serial", "none", "-monitor", "none"]
        console = ["-chardev", "file,id=out,path=/dev/stdout", "-semihosting-config", "chardev=out"]
        return [
            *emulator.system(self.chip.emulator),
            *board,
            *quiet,
            *console,
            "-kernel",
            str(image),
        ]

    def output(self, image: Path, memory: Memory) -> list[str]:
        """The lines that an image prints, when it is run in its folder with no input."""
        command = self.run(image, memory)
        ran = subprocess.run(
            command,
            cwd=image.parent,
            input="",
            capture_output=True,
            text=True,
            check=False,
            timeout=1800,
        )
        if ran.returncode != 0:
            sys.exit(f"the chip failed: {ran.stdout[-200:]}{ran.stderr}")
        return ran.stdout.splitlines()
