"""The released tests and documentation examples in Rust, which use only public items, with the present crate.

Rustc is called directly: Cargo would compile the crate again for a package in another folder.
"""

import os
import re
import shlex
from collections.abc import Iterator
from pathlib import Path

from .release import Outcome, Release

# What the tests use beside the crate.
DEPENDENCIES = ("libc", "serde_json")
# The tests of the command find the subcommands and their examples in its help, and must find the released ones.
COMMAND = """\
#!/usr/bin/env bash
case "$*" in
  --help) exec {released} --help ;;
  "$1 --help")
    {present} "$@" | sed '/^Examples:/,$d'
    # Unlike the command, sed fails on a closed pipe.
    {released} "$@" | sed -n '/^Examples:/,$p' || true ;;
  *) exec {present} "$@" ;;
esac
"""


def crates(build: Path) -> list[str]:
    options = ["--edition=2024", f"-Ldependency={build}/deps", f"--extern=eliminant={build}/libeliminant.rlib"]
    for name in DEPENDENCIES:
        newest = max(build.glob(f"deps/lib{name}-*.rlib"), key=os.path.getmtime)
        options.append(f"--extern={name}={newest}")
    return options


def command(release: Release) -> Path:
    script = release.scratch / "eliminant"
    released, present = (shlex.quote(str(build / "eliminant")) for build in (release.own_build(), release.build))
    script.write_text(COMMAND.format(released=released, present=present))
    script.chmod(0o755)
    return script


def each_test(whole: Outcome) -> Iterator[Outcome]:
    """From the report of Rust's test harness. A program that crashed has no summary, and fails as a whole."""
    for name, verdict in re.findall(r"(?m)^test (.*) \.\.\. (ok|FAILED)$", whole.output):
        output = whole.output.partition(f"---- {name} stdout ----")[2]
        yield Outcome(f"{whole.name}: {name}", verdict == "ok", re.split(r"\n---- |\nfailures:", output)[0])
    if not whole.passed and "test result: FAILED" not in whole.output:
        yield whole


def documentation(release: Release) -> Path:
    """A page with the blocks of code in the comments of the released source."""
    page = release.scratch / "documentation.md"
    with page.open("w") as blocks:
        for source in release.files("src/**/*.rs"):
            comments = "\n".join(re.findall(r"(?m)^ *//[/!] ?(.*)", (release.source / source).read_text()))
            for block in re.findall(r"(?ms)^```.*?^```$", comments):
                print(f"# {source}\n\n{block}\n", file=blocks)
    return page


def programs(release: Release) -> Iterator[Outcome]:
    options = crates(release.build)
    program = release.scratch / "program"
    for source in release.files("tests/*.rs"):
        compiled = release.run(
            f"compiling {source}",
            *["rustc", "--test", '--cfg=feature="cli"', *options, str(source), "-o", str(program)],
            CARGO_MANIFEST_DIR=release.source,
            CARGO_BIN_EXE_eliminant=command(release),
        )
        yield from each_test(release.run(str(source), program, RUST_BACKTRACE="0")) if compiled.passed else [compiled]
    yield from each_test(release.run("documentation", "rustdoc", "--test", *options, documentation(release)))
