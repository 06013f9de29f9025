#!/usr/bin/env python3
"""Runs link_library.py in the unpacked library that is the current folder, with a stand-in for PlatformIO."""

import runpy
import sys
from pathlib import Path
from unittest.mock import Mock, patch

# A board's build.mcu and build.cpu, its flags, and the folder that it must get.
BOARDS = [
    (None, "", None),
    (("esp32", ""), "", None),
    (("esp32c3", ""), "", "esp32c3"),
    (("rp2040", "cortex-m0plus"), "", "cortex-m0plus"),
    (("rp2350", "cortex-m33"), "-mfloat-abi=softfp", "cortex-m33"),
    (("rp2350-riscv", "cortex-m33"), "", "rv32imac"),
    (("nrf52840", "cortex-m4"), "-mfloat-abi=hard", "cortex-m4/fpv4-sp-d16-hard"),
]

for board, flags, folder in BOARDS:
    program = Mock()
    program.get = {"BOARD": "board" if board else None}.get
    program.subst.return_value = flags
    if board:
        program.BoardConfig.return_value = {"build.mcu": board[0], "build.cpu": board[1]}
    else:
        program.BoardConfig.side_effect = SystemExit("BoardConfig: Board is not defined")
    script = Mock(DefaultEnvironment=Mock(return_value=program))
    with patch.dict(sys.modules, {"SCons": Mock(), "SCons.Script": script}):
        runpy.run_path("link_library.py")
    linked = [call.kwargs["LIBPATH"] for call in program.Append.call_args_list]
    if linked != ([[str(Path("src", folder).resolve())]] if folder else []):
        sys.exit(f"{board} links {linked}, but should link {folder}")
