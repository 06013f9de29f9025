"""Has PlatformIO link the libc4.a of the board's processor, from the folder that Arduino would take."""

import sys
from pathlib import Path

from SCons.Script import DefaultEnvironment  # type: ignore[import-not-found]

program = DefaultEnvironment()
board = program.BoardConfig()
# PlatformIO runs this script in the library's folder.
sources = Path("src").resolve()
processors = [board.get("build.mcu", ""), board.get("build.cpu", "")]
folders = [sources / name for name in processors if name and (sources / name).is_dir()]
if not folders:
    built = ", ".join(sorted(path.parent.name for path in sources.glob("*/libc4.a")))
    sys.exit(f"c4 is built for {built}, and not for {processors}; see docs/chips.md")

folder = folders[0]
if "-mfloat-abi=hard" in program.subst("$CCFLAGS $LINKFLAGS"):
    folder /= "fpv4-sp-d16-hard"
program.Append(LIBPATH=[str(folder)], LIBS=["c4"])
