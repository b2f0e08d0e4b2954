"""Runs seeded cases against FLINT and PARI. A case depends on its number alone, so `--first N --count 1` repeats it."""

import argparse
import sys
from collections import Counter
from random import Random

import extensions
import with_flint
import with_pari
from inputs import Case
from library import Failure, Library

CHECKS = with_flint.CHECKS + with_pari.CHECKS + extensions.CHECKS


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("library")
    parser.add_argument("--first", type=int, default=0)
    parser.add_argument("--count", type=int, default=1000)
    parser.add_argument("--extensions", action="store_true", help="only the cases over number fields and GF(q)")
    options = parser.parse_args()
    checks = extensions.CHECKS if options.extensions else CHECKS
    library, conditions, failed = Library(options.library), {}, Counter()

    def fail(name, number, cause):
        failed[name] += 1
        if failed[name] <= 3:
            print(f"case {number}, {name}: {cause[:600]}", flush=True)

    for number in range(options.first, options.first + options.count):
        check, cases = checks[number % len(checks)], []

        def make(number=number, cases=cases, **shape):
            cases.append(Case(library, Random(number), **shape))
            return cases[-1]

        try:
            if condition := check(make):
                conditions[number] = condition
        except (AssertionError, Failure) as error:
            fail(check.__name__, number, f"{error} in {cases[-1].log[-1:]}")
        library.release()
    for (number, condition), holds in zip(conditions.items(), with_pari.verdicts(conditions.values()), strict=True):
        if not holds:
            fail(f"{checks[number % len(checks)].__name__} in PARI", number, condition)
    print(f"{options.count} cases against FLINT and PARI, {failed.total()} wrong", *failed.items())
    sys.exit(bool(failed))


main()
