#!/usr/bin/env python3
"""Times `linsolve` on banded systems over Q(d,s,t), beside a plain sparse elimination on FLINT's polynomials.

    ~/.cache/eliminant-peers/bin/python benches/linear.py 30 100 1000    # the numbers of unknowns

Each unknown is a quotient of two linear forms. Both sides use one thread, and neither time holds parsing or printing.
"""

import subprocess
import sys
import time
from pathlib import Path
from random import Random
from typing import Any

import flint

COMMAND = Path(__file__).parent.parent / "target/release/eliminant"
PLAIN_SECONDS = 20
BAND = 6
RING = flint.fmpz_mpoly_ctx.get(("d", "s", "t"), "lex")

# A numerator and a denominator.
Fraction = tuple[Any, Any]
# The coefficient of each unknown, and last the right-hand side.
Row = dict[int, Fraction]


def cancelled(numerator: Any, denominator: Any) -> Fraction:
    common = numerator.gcd(denominator)
    return numerator / common, denominator / common


def minus_product(value: Fraction, a: Fraction, b: Fraction) -> Fraction:
    numerator, denominator = cancelled(a[0] * b[0], a[1] * b[1])
    return cancelled(value[0] * denominator - numerator * value[1], value[1] * denominator)


def system(count: int) -> tuple[list[Row], list[Fraction]]:
    """The equations in a random order, and their solution."""
    rng = Random(count)
    d, s, t = RING.gens()

    def linear() -> Any:
        return rng.randint(1, 9) * rng.choice([d, s, t]) + rng.randint(1, 9)

    values = [(linear(), rng.choice([d - 4, s, s + t])) for _ in range(count)]
    rows = []
    for i in range(count):
        near = range(max(0, i - BAND // 2), min(count, i + BAND // 2 + 1))
        row = {j: (linear(), d**0) for j in [i, *rng.sample(near, 3)]}
        side = (0 * d, d**0)
        for j, (coefficient, one) in row.items():
            side = minus_product(side, (-coefficient, one), values[j])
        rows.append(row | {count: side})
    rng.shuffle(rows)
    return rows, values


def plain(rows: list[Row], count: int) -> float | None:
    """The seconds of an elimination that takes the shortest row for each unknown, and substitutes back."""
    start = time.perf_counter()
    zero = (RING.constant(0), RING.constant(1))
    waiting = [dict(row) for row in rows]
    pivots = []
    for column in range(count):
        holders = sorted((row for row in waiting if column in row), key=len)
        waiting = [row for row in waiting if row is not holders[0]]
        top, bottom = holders[0].pop(column)
        pivots.append({j: cancelled(entry[0] * bottom, entry[1] * top) for j, entry in holders[0].items()})
        for row in holders[1:]:
            factor = row.pop(column)
            for j, entry in pivots[-1].items():
                row[j] = minus_product(row.get(j, zero), factor, entry)
                if row[j][0] == 0:
                    del row[j]
                if time.perf_counter() - start > PLAIN_SECONDS:
                    return None
    for row in reversed(pivots):
        for j in row.keys() - {count}:
            row[count] = minus_product(row.get(count, zero), row[j], pivots[j].get(count, zero))
    return time.perf_counter() - start


def ours(rows: list[Row], values: list[Fraction]) -> float:
    count = len(values)

    def run(text: str, *arguments: str) -> subprocess.CompletedProcess[str]:
        command = [str(COMMAND), *arguments, "--params", "d,s,t", "--threads", "1", "--time"]
        return subprocess.run(command, input=text, capture_output=True, text=True, check=True)

    def equation(row: Row) -> str:
        left = " + ".join(f"({entry[0]})*x{j}" for j, entry in row.items() if j < count)
        return f"{left} = ({row[count][0]})/({row[count][1]})"

    solved = run(",\n".join(map(equation, rows)), "linsolve")
    expected = run(",\n".join(f"({top})/({bottom})" for top, bottom in values), "expand")
    assert [line.split(" = ")[1] for line in solved.stdout.splitlines()] == expected.stdout.splitlines()
    return float(solved.stderr.split("time: ")[1])


def main() -> None:
    for count in map(int, sys.argv[1:] or ["10", "30", "100", "1000", "10000"]):
        rows, values = system(count)
        seconds = plain(rows, count)
        theirs = f"over {PLAIN_SECONDS}" if seconds is None else f"{seconds:.4f}"
        print(f"{count:6} unknowns: ours {ours(rows, values):.4f} s, plain {theirs} s", flush=True)


main()
