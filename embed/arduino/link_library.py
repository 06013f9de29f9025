"""Has PlatformIO link the libc4.a of the board's processor, from the folder that Arduino would take.

PlatformIO runs this in every environment of a project, also in those that do not use the library. So it
never fails: where the library is used and has no code, processor.c does.
"""

from pathlib import Path

from SCons.Script import DefaultEnvironment  # type: ignore[import-not-found]

# PlatformIO's names that Arduino has another for.
ARDUINO_NAMES = {"rp2350-riscv": "rv32imac"}

program = DefaultEnvironment()
# The platform `native` has no board.
board = program.BoardConfig() if program.get("BOARD") else {}
names = [board.get(key, "") for key in ("build.mcu", "build.cpu")]
is_hard = "-mfloat-abi=hard" in program.subst("$CCFLAGS $LINKFLAGS")
for name in filter(None, names):
    # PlatformIO runs this script in the library's folder.
    folder = Path("src", ARDUINO_NAMES.get(name, name), "fpv4-sp-d16-hard" if is_hard else "")
    if (folder / "libc4.a").is_file():
        program.Append(LIBPATH=[str(folder.resolve())], LIBS=["c4"])
        break
