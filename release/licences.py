#!/usr/bin/env python3
"""Prints the licences of all code by others that is compiled into a package for a target.

It fails if a crate states no licence, so that none is left out unnoticed.
"""

import argparse
import json
import re
import subprocess
import sys
from collections import defaultdict
from pathlib import Path

LICENCE_FILE = re.compile(r"(licen[cs]e|copying|copyright|notice|unlicense)([-_.].*)?", re.I)
RUST = """\
This holds parts of Rust's standard library, by the Rust Project's contributors, under the licences
MIT or Apache-2.0, and of its compiler_builtins, under MIT and Apache-2.0 WITH LLVM-exception. Their
notices are at https://github.com/rust-lang/rust/blob/HEAD/COPYRIGHT
"""
MINGW = Path("/usr/share/doc/mingw-w64-common/copyright")


def cargo(manifest: str, *arguments: str) -> str:
    """The output of a command of Cargo's."""
    command = ["cargo", *arguments, "--quiet", "--locked", "--manifest-path", manifest]
    return subprocess.check_output(command, text=True)


def linked_crates(manifest: str, package: str, target: str) -> set[tuple[str, str]]:
    """The name and version of each crate in the result. Macros and build scripts leave no code."""
    options = ["--edges", "normal,no-proc-macro", "--prefix", "none", "--target", target]
    lines = cargo(manifest, "tree", "--package", package, *options).splitlines()
    return {(name, version.removeprefix("v")) for name, version, *_ in map(str.split, lines)}


def licence_texts(folder: Path) -> set[str]:
    """The licence files of a crate, with those of the C sources that it carries."""
    files = [path for path in folder.rglob("*") if LICENCE_FILE.fullmatch(path.name)]
    return {path.read_text(errors="replace").strip() for path in files if path.is_file()}


def main() -> None:
    """Prints each crate, and then each text once with the crates that have it."""
    parser = argparse.ArgumentParser(description=__doc__)
    for name in ["manifest", "package", "target"]:
        parser.add_argument(name)
    args = parser.parse_args()
    linked = linked_crates(args.manifest, args.package, args.target)
    options = ["--format-version", "1", "--filter-platform", args.target]
    crates = json.loads(cargo(args.manifest, "metadata", *options))["packages"]

    print(RUST)
    holders = defaultdict(list)
    for crate in crates:
        # The project's own crates have no source but their path.
        if crate["source"] and (crate["name"], crate["version"]) in linked:
            name = f"{crate['name']} {crate['version']}"
            texts = licence_texts(Path(crate["manifest_path"]).parent)
            if not crate["license"]:
                sys.exit(f"{name} states no licence; find out whether it may be shipped")
            note = "" if texts else f"; the crate has no text of it, see {crate['repository']}"
            print(f"{name}: {crate['license']}{note}")
            for text in texts:
                holders[text].append(name)
    if args.target.endswith("-windows-gnu"):
        holders[MINGW.read_text().strip()].append("The runtime of MinGW-w64")
    for text, names in sorted(holders.items(), key=lambda item: (item[1], item[0])):
        print("", "=" * 100, ", ".join(names), "", text, sep="\n")


if __name__ == "__main__":
    main()
