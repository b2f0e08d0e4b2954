"""Runs the tests, examples and manual of a released commit, unchanged, against the present source.

It is for a release, and needs the history in git. Only the lines that additions.toml lists are changed.
"""

import argparse
import tomllib
from collections import Counter
from collections.abc import Callable, Iterator
from pathlib import Path

from . import julia, native, rust, shell
from .release import ROOT, Outcome, Release, optimised_build

PARTS: dict[str, Callable[[Release], Iterator[Outcome]]] = {
    "c": native.c_programs,
    "cpp": native.cpp_programs,
    "binaries": native.binaries,
    "julia": julia.tests,
    "rust": rust.programs,
    "shell": shell.examples,
}
ADDITIONS = tomllib.loads((Path(__file__).parent / "additions.toml").read_text())
# How much of a failure's output is shown.
SHOWN_CHARACTERS = 2000


def last_release() -> str:
    return (ROOT / ".ci/released/RELEASE").read_text().split()[1]


def allow_additions(release: Release) -> None:
    """Only the line changes, so the rest of its test still runs."""
    for addition in ADDITIONS.get(release.commit, []):
        file, line = release.source / addition["file"], addition["line"]
        text = file.read_text()
        if line not in text:
            raise SystemExit(f"additions.toml: {addition['file']} has no line {line}")
        file.write_text(text.replace(line, addition.get("becomes", "")))
        print(f"changed in {addition['file']}: {line}\n  {addition['reason']}")


def main() -> int:
    parser = argparse.ArgumentParser(prog="python3 -m tests.compatibility", description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"among {', '.join(PARTS)}; by default all")
    parser.add_argument("--commit", default=last_release(), help="by default the last release")
    parser.add_argument(
        "--build", type=Path, help="a folder such as target/debug, to use instead of an optimised build"
    )
    options = parser.parse_args()
    if unknown := set(options.parts) - set(PARTS):
        parser.error(f"unknown part {unknown.pop()}")
    release = Release.unpack(options.commit, options.build or optimised_build())
    allow_additions(release)
    is_broken = False
    for part in options.parts or PARTS:
        totals = Counter[str]()
        for outcome in PARTS[part](release):
            if outcome.passed:
                totals["passed"] += 1
            else:
                totals["BROKEN"] += 1
                print(f"BROKEN: {outcome.name}\n{outcome.output[:SHOWN_CHARACTERS]}", flush=True)
        print(f"== {part}:", ", ".join(f"{count} {verdict}" for verdict, count in totals.items()) or "NOTHING RAN")
        is_broken |= totals["BROKEN"] > 0 or totals["passed"] == 0
    return int(is_broken)


raise SystemExit(main())
