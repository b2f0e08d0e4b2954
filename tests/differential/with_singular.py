#!/usr/bin/env python3
"""Compares operations on ideals, modules and operators with Singular's on random systems, in many rings.

Singular reads our answer and compares it with its own, polynomial by polynomial. A case depends on its number alone, so
`--first N --count 1` repeats it. The exit status is 0 only if no answer differs and no command fails.
"""

import argparse
import re
import shlex
import subprocess
import sys
from collections import Counter
from random import Random

import singular_cases
import singular_structure
from singular_cases import Case, System

OPERATIONS = singular_cases.OPERATIONS + singular_structure.OPERATIONS
PRELUDE = singular_cases.PRELUDE + singular_structure.PRELUDE
BATCH = 20
# How a command says that a forced algorithm does not cover its input, or is not one of its own.
BEYOND_ALGORITHM = "needs gerdt or buchberger|fglm needs|unknown algorithm"
NOT_COVERED = "not covered by the algorithm"


def draw(rng: Random, operation: str, algebraic: float) -> tuple[System, Case]:
    if operation in singular_structure.OPERATIONS:
        system = singular_structure.system_for(rng, operation, algebraic)
        return system, singular_structure.case_for(operation, system, rng)
    system = singular_cases.random_system(rng, operation, algebraic)
    return system, singular_cases.case_for(operation, system, rng)


def ask_singular(scripts: dict[int, str], seconds: float) -> dict[int, str]:
    """The verdict on each case. One that takes too long is passed over, and Singular starts again after it."""
    verdicts: dict[int, str] = {}
    while waiting := [number for number in scripts if number not in verdicts]:
        text = PRELUDE + "".join(f'{scripts[number]}\n"end of case"; kill r;\n' for number in waiting) + "quit;\n"
        try:
            output = subprocess.run(
                ["Singular", "-q"], input=text.encode(), capture_output=True, timeout=seconds
            ).stdout
        except subprocess.TimeoutExpired as stopped:
            output = stopped.stdout or b""
        answers = output.decode().split("end of case\n")[:-1]
        for number, answer in zip(waiting, answers, strict=False):
            lines = [line for line in answer.splitlines() if not line.startswith("//")]
            verdicts[number] = {"1": "ok", "0": "DIFFERENT"}.get("".join(lines), f"UNREAD {answer[:300]}")
        if not answers:
            verdicts[waiting[0]] = "singular too slow"
    return verdicts


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("operations", nargs="*", help=f"among {', '.join(sorted(set(OPERATIONS)))}; by default all")
    parser.add_argument("--binary", default="target/release/eliminant")
    parser.add_argument("--first", type=int, default=0, help="the number of the first case")
    parser.add_argument("--count", type=int, default=600)
    parser.add_argument("--timeout", type=float, default=10, help="seconds for each side")
    parser.add_argument("--algebraic", type=float, default=0.25, help="how often a field is extended, from 0 to 1")
    parser.add_argument("--extra", default="", help="further options of ours, as in --extra='--algorithm gerdt'")
    options = parser.parse_args()
    if unknown := set(options.operations) - set(OPERATIONS):
        parser.error(f"unknown operation {unknown.pop()}")
    operations, totals, end = options.operations or OPERATIONS, Counter[str](), options.first + options.count
    for start in range(options.first, end, BATCH):
        scripts, commands, verdicts = {}, {}, {}
        for number in range(start, min(start + BATCH, end)):
            system, case = draw(Random(number), operations[number % len(operations)], options.algebraic)
            text = case.text or ", ".join(system.polys)
            command = [options.binary, *case.arguments, *system.options(), *shlex.split(options.extra)]
            commands[number] = f"echo '{text}' | {shlex.join(command)}"
            ours = subprocess.run(
                [*command, f"--timeout={options.timeout}"], input=text, capture_output=True, text=True
            )
            if ours.returncode == 0:
                scripts[number] = f"{system.declaration(case.second)} {case.condition(ours.stdout.splitlines())};"
            elif case.refusal and case.refusal[0] in ours.stderr:
                scripts[number] = f"{system.declaration(case.second)} {case.refusal[1]};"
            elif "--algorithm" in options.extra and re.search(BEYOND_ALGORITHM, ours.stderr):
                verdicts[number] = NOT_COVERED
            else:
                verdicts[number] = "we are too slow" if "time limit" in ours.stderr else f"FAILED {ours.stderr[:300]}"
        for number, verdict in sorted((verdicts | ask_singular(scripts, options.timeout)).items()):
            totals[verdict.split()[0] if verdict[0].isupper() else verdict] += 1
            if verdict not in ("ok", NOT_COVERED):
                print(f"case {number}: {verdict.strip()}\n  {commands[number]}", flush=True)
    print(", ".join(f"{verdict}: {count}" for verdict, count in totals.most_common()))
    return int(any(verdict.isupper() for verdict in totals))


if __name__ == "__main__":
    sys.exit(main())
