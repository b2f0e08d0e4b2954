"""The released tests and examples in Julia, with the present package and library."""

import re
import shutil
from collections.abc import Iterator

from .release import ROOT, Outcome, Release

FAILURE = re.compile(r"(?m)^(.*): (?:Test Failed|Error During Test) at .*$")


def tests(release: Release) -> Iterator[Outcome]:
    # The tests take the folder above their own for the package.
    package = release.scratch / "julia"
    shutil.copytree(ROOT / "bindings/julia", package, ignore=shutil.ignore_patterns("test", "examples"))
    for folder in ("test", "examples"):
        shutil.copytree(release.source / "bindings/julia" / folder, package / folder)
    whole = release.run(
        "runtests.jl",
        *(ROOT / "scripts/julia", "--startup-file=no", "--threads=4", "--optimize=0", package / "test/runtests.jl"),
        ELIMINANT_LIBRARY=release.build / "libeliminant.so",
        # The colon keeps Julia's own depots, which hold its compiled standard library.
        JULIA_DEPOT_PATH=f"{release.scratch}/depot:",
        JULIA_LOAD_PATH=f"{package}:@stdlib",
    )
    report, _, summary = whole.output.partition("Test Summary:")
    _, *pieces = FAILURE.split(report)
    failures = [Outcome(name, False, output) for name, output in zip(pieces[::2], pieces[1::2], strict=True)]
    passes = re.search(r"Pass.*\n.*\| +(\d+)", summary)
    yield from [Outcome(whole.name, True, "")] * int(passes[1] if passes else 0)
    yield from failures
    if not whole.passed and not (failures and summary):
        yield whole
