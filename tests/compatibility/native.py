"""The released programs in C and C++: compiled with the present headers, and as binaries of the released library."""

import os
import subprocess
import sys
from collections.abc import Iterator
from difflib import unified_diff
from pathlib import Path

from .release import ROOT, Outcome, Release

C_PROGRAMS = ("ctests/*.c", "examples/*.c")
CPP_PROGRAMS = ("bindings/cpp/tests/*.cpp", "bindings/cpp/examples/*.cpp")
COMPILERS = {".c": [os.environ.get("CC", "cc"), "-std=c99"], ".cpp": [os.environ.get("CXX", "c++"), "-std=c++17"]}
# A new warning would stop a project that builds with these.
STRICT = ["-Wall", "-Wextra", "-Werror", "-pedantic"]


def list_calls(release: Release) -> None:
    """ctests/arguments.c includes a call of each function of the released header."""
    calls = subprocess.check_output([sys.executable, "-B", "-m", "ctests.calls"], cwd=release.source)
    (release.scratch / "calls.inc").write_bytes(calls)


def link(release: Release, source: Path, headers: Path, library: Path) -> Outcome:
    """Makes the scratch file `program`. It has no run path, so the library can be chosen when it runs."""
    folders = [headers / "include", headers / "bindings/cpp/include", release.scratch]
    options = [*STRICT, "-pthread", *(f"-I{folder}" for folder in folders), "-o", str(release.scratch / "program")]
    libraries = ["-Wl,--as-needed", "-lgmp", "-ldl", f"-L{library}", "-leliminant"]
    return release.run(f"compiling {source}", *COMPILERS[source.suffix], *options, source, *libraries)


def run_with(release: Release, source: Path, library: Path) -> Outcome:
    """Every symbol is bound at the start, so one that has gone is missed even if it is never called."""
    return release.run(str(source), release.scratch / "program", LD_LIBRARY_PATH=library, LD_BIND_NOW="1")


def recompiled(release: Release, patterns: tuple[str, ...]) -> Iterator[Outcome]:
    for source in release.files(*patterns):
        linked = link(release, source, ROOT, release.build)
        yield run_with(release, source, release.build) if linked.passed else linked


def c_programs(release: Release) -> Iterator[Outcome]:
    list_calls(release)
    return recompiled(release, C_PROGRAMS)


def cpp_programs(release: Release) -> Iterator[Outcome]:
    return recompiled(release, CPP_PROGRAMS)


def binaries(release: Release) -> Iterator[Outcome]:
    """The examples assert little, so they must also print what they print with the released library."""
    list_calls(release)
    library = release.own_build()
    for source in release.files(*C_PROGRAMS, *CPP_PROGRAMS):
        linked = link(release, source, release.source, library)
        now = run_with(release, source, release.build) if linked.passed else linked
        if now.passed and source.parent.name == "examples":
            before = run_with(release, source, library)
            changes = "".join(unified_diff(before.output.splitlines(True), now.output.splitlines(True)))
            now = Outcome(now.name, before.passed and not changes, changes)
        yield now
