#!/usr/bin/env python3
"""Runs the shell, Rust, C and C# examples of a checkout's docs against this checkout's code.

usage: .ci/examples.py [ROOT]

ROOT is by default this checkout. Another, such as that of the last release, is spared the examples that
CHANGELOG.md names: a file as `engine/examples/NAME.rs`, and a block as `docs/PAGE.md#rust-1`. The Python and
JavaScript examples are tests of their packages, which take ROOT from $C4_DOCS.
"""

import json
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import chdir
from functools import partial
from itertools import takewhile
from pathlib import Path

HERE = Path(__file__).resolve().parent.parent

# The commands that are run. The others take minutes or wait for a user, so only their flags are tried.
QUICK = re.compile(r"c4-cli (probe|review|sample|puzzles|batch) (?!.*--(table|strategy))")

# What a block that is no whole program takes for granted.
RUST_AROUND = """#![allow(unused)]
use c4_engine::{Solver, Tablebase};
use c4_reader::{Search, Table};
fn main() -> Result<(), Box<dyn std::error::Error>> {
    let bytes = std::fs::read("7x6.c4t")?;
    let [table, outcomes, opening] = [Table::new(&bytes)?; 3];
    let position = CRATE::Position::from_moves("7x6".parse()?, "4453")?;
    let mut memory = [0; 4096];
    let mut search = Search::new(&mut memory);
    CODE
    Ok(())
}"""
C_AROUND = """#include <c4.h>
#include <stdlib.h>
C4Search *search; C4Table table; C4Position position; uint8_t column; bool proven;
void example(void) { CODE }
int main(void) { return 0; }"""
CSHARP_AROUND = "using System; using System.IO; class Example { static void Main() { CODE } }"


class Failure(Exception):
    """An example does not do what its page says."""


def run(*command: str | Path, check: bool = True) -> str:
    """All that a command prints."""
    done = subprocess.run(
        command,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
    )
    if check and done.returncode != 0:
        raise Failure(f"{shlex.join(map(str, command))}\n{done.stdout}")
    return done.stdout


def build() -> dict[str, Path]:
    """The libraries and programs that the tests use, by their names."""
    command = [
        "cargo",
        "build",
        "--locked",
        "--workspace",
        "--all-targets",
        "--message-format=json",
    ]
    built = {}
    for message in map(json.loads, subprocess.check_output(command, cwd=HERE).splitlines()):
        if message["reason"] == "compiler-artifact" and not message["profile"]["test"]:
            for file in map(Path, message["filenames"]):
                built[message["target"]["name"] + file.suffix] = file
    return built


class Examples:
    """A method for each language, which tries one example in the current folder."""

    def __init__(self) -> None:
        self.built = build()
        os.environ["PATH"] = f"{self.built['c4-cli'].parent}:{os.environ['PATH']}"
        os.environ.pop("C4_TABLE", None)

    def sh(self, code: str) -> None:
        for line in re.findall(r"^c4-cli .*", code, re.M):
            if QUICK.match(line):
                run("bash", "-ec", line)
            else:
                words = shlex.split(line, comments=True)
                run(*takewhile(lambda word: word[0] not in "|<>&", words), "--help")

    def console(self, code: str) -> None:
        """Commands with their output. `...` stands for any text, and what a time limit proves may vary."""
        for command, shown in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", code, re.M):
            printed = run("bash", "-c", command, check="--time" in command)
            pattern = ".*".join(re.escape(part.strip()) for part in shown.split("..."))
            if "--time" not in command and not re.search(pattern, printed, re.S):
                raise Failure(f"{command}\n{printed}")

    text = console

    def rust(self, code: str, runs: bool = True) -> None:
        # The opening table stands in for a full one.
        shutil.copy2(HERE / "engine/opening-7x6.c4t", "7x6.c4t")
        shutil.copy2(HERE / "embed/firmware/7x6.c4s", "7x6.c4s")
        if "fn main" not in code:
            crate = "c4_engine" if "solver" in code else "c4_reader"
            code, runs = (
                RUST_AROUND.replace("CRATE", crate).replace("CODE", code),
                "c4_count" not in code,
            )
        Path("main.rs").write_text(code)
        crates = [name for name in re.findall(r"\b(\w+)::", code) if f"{name}.rlib" in self.built]
        uses = [f"--extern={name}={self.built[f'{name}.rlib']}" for name in set(crates)]
        folder = self.built["c4-cli"].parent / "deps"
        output = "link" if runs else "metadata"
        run(
            "rustc",
            "--edition=2024",
            f"--emit={output}",
            f"-Ldependency={folder}",
            *uses,
            "main.rs",
        )
        if runs:
            self.check_prints(code)

    def c(self, code: str, *others: Path) -> None:
        Path("main.c").write_text(code if "main(" in code else C_AROUND.replace("CODE", code))
        flags = ["-Werror", f"-I{HERE}/embed/c/include", *(f"-I{file.parent}" for file in others)]
        run(
            "cc",
            *flags,
            "main.c",
            *others,
            self.built["c4.a"],
            "-lpthread",
            "-ldl",
            "-lm",
            "-o",
            "main",
        )
        if "// Prints: " in code:
            self.check_prints(code)

    def csharp(self, code: str) -> None:
        Path("Example.cs").write_text(CSHARP_AROUND.replace("CODE", code))
        run("mcs", "Example.cs", HERE / "embed/csharp/C4.cs")

    def check_prints(self, code: str) -> None:
        printed = run("./main")
        if printed.splitlines() != re.findall(r"// Prints: (.*)", code):
            raise Failure(f"It prints: {printed}")

    def of(self, root: Path) -> Iterator[tuple[str, Callable[[], None]]]:
        """The name of each example, and what tries it."""
        for page in [root / "README.md", *sorted(root.glob("docs/*.md"))]:
            seen: Counter[str] = Counter()
            for language, code in re.findall(
                r"^```(\w+)\n(.*?)^```", page.read_text(), re.M | re.S
            ):
                seen[language] += 1
                if method := getattr(self, language, None):
                    yield (
                        f"{page.relative_to(root)}#{language}-{seen[language]}",
                        partial(method, code),
                    )
        for file in sorted(root.glob("*/examples/*.rs")):
            # Those of the trainer are tools, which share a module and use no stable interface.
            if file.parent != root / "train/examples":
                yield str(file.relative_to(root)), partial(self.rust, file.read_text(), runs=False)
        for file in [root / "embed/c/example.c", *sorted(root.glob("embed/c/examples/*/*.c"))]:
            if "main(" in (code := file.read_text()):
                others = (
                    set(file.parent.glob("*.c")) - {file} if "examples" in file.parts else set()
                )
                yield str(file.relative_to(root)), partial(self.c, code, *others)


def main() -> None:
    root = Path(sys.argv[1]).resolve() if sys.argv[1:] else HERE
    named = (HERE / "CHANGELOG.md").read_text() if root != HERE else ""
    passed, failed = 0, 0
    for name, attempt in Examples().of(root):
        if f"`{name}`" in named:
            print(f"{name} is left out, since CHANGELOG.md has its upgrade step.")
            continue
        with tempfile.TemporaryDirectory() as folder, chdir(folder):
            try:
                attempt()
                passed += 1
            except Failure as failure:
                print(f"{name} fails: {failure}")
                failed += 1
    print(f"{passed} examples work, and {failed} do not.")
    sys.exit(failed > 0 or passed == 0)


if __name__ == "__main__":
    main()
