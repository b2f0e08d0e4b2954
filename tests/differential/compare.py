"""Runs seeded cases against FLINT and PARI.

A case depends on its number and the list of subjects alone, so `--first N --count 1` repeats it.
"""

import argparse
import sys
from collections import Counter
from collections.abc import Callable, Iterator
from random import Random
from typing import Any

import extensions
import lattices
import odes
import parameters
import residues
import towers
import with_flint
import with_pari
from inputs import Case, Make
from library import Library

import elliptic
import numeric
import polyhedra

# A check asserts, or gives a condition for gp.
Check = Callable[[Make], str | None]
SUBJECTS: dict[str, list[Check]] = {
    module.__name__: module.CHECKS
    for module in (
        *(with_flint, with_pari, extensions, towers, residues, parameters),
        *(lattices, elliptic, numeric, odes, polyhedra),
    )
}
# The cases whose conditions go to one run of gp: trades its start against their memory and the wait for a failure.
BATCH = 2000
# Further failures of the same check are only counted.
SHOWN_FAILURES = 3


def failures(library: Library, checks: list[Check], numbers: range) -> Iterator[tuple[int, str, str]]:
    """The number of each case that fails, the name of its check, and the cause."""
    conditions = {}
    for number in numbers:
        check, cases = checks[number % len(checks)], list[Case]()

        def make(number: int = number, cases: list[Case] = cases, **shape: Any) -> Case:
            cases.append(Case(library, Random(number), **shape))
            return cases[-1]

        try:
            if condition := check(make):
                conditions[number] = condition
        except Exception as error:  # an answer of the wrong shape must not end a long run
            yield number, check.__name__, f"{error!r} in {cases[-1].log[-1:]}"
        library.release()
    for (number, condition), holds in zip(conditions.items(), with_pari.verdicts(conditions.values()), strict=True):
        if not holds:
            yield number, f"{checks[number % len(checks)].__name__} in PARI", condition


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("library")
    parser.add_argument("subjects", nargs="*", help=f"among {', '.join(SUBJECTS)}; by default all")
    parser.add_argument("--first", type=int, default=0)
    parser.add_argument("--count", type=int, default=1000)
    options = parser.parse_args()
    if unknown := set(options.subjects) - set(SUBJECTS):
        parser.error(f"unknown subject {unknown.pop()}")
    checks = [check for subject in options.subjects or SUBJECTS for check in SUBJECTS[subject]]
    library, failed, end = Library(options.library), Counter[str](), options.first + options.count
    for start in range(options.first, end, BATCH):
        for number, name, cause in failures(library, checks, range(start, min(start + BATCH, end))):
            failed[name] += 1
            if failed[name] <= SHOWN_FAILURES:
                print(f"case {number}, {name}: {cause[:600]}", flush=True)
    print(f"{options.count} cases against FLINT and PARI, {failed.total()} wrong", *failed.items())
    return int(bool(failed))


if __name__ == "__main__":
    sys.exit(main())
