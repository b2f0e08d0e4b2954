"""Times workloads at their usual size and at about ten times that, beside the growth that the algorithm predicts.

Usage, with the Python of the peers: growth.py [PATTERN..] [--binary B]. The memory is the peak of the whole command.
"""

import argparse
import re
import subprocess
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from fnmatch import fnmatch
from math import comb, log
from random import Random

from workloads import (
    P62,
    Workload,
    dense,
    dense_resultant,
    fateman,
    make,
    pearce_factors,
    pearce_quotient,
    planted_gcd,
    residues,
    signed,
)

# A process inherits the peak memory of its parent, so a small one stands between.
MEASURE = (
    "import resource, subprocess, sys; subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, check=True);"
    "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
)


@dataclass(frozen=True)
class Family:
    sizes: tuple[int, int]
    build: Callable[[Random, int], Workload]
    # The time, up to a constant factor.
    cost: Callable[[int], float]


def in_one_variable(command: str) -> Callable[[Random, int], Workload]:
    return lambda r, n: make(command, "y", [residues(r, degree, P62) for degree in (n, n - 1)], "", P62)


def pearce_products(power: int) -> float:
    return comb(power + 5, 5) ** 2


FAMILIES = {
    # Terms, times the degree, times the primes.
    "mul-dense": Family((24, 45), lambda r, n: fateman(n), lambda n: comb(2 * n + 4, 4) * n * n),
    "mul-sparse": Family((10, 14), lambda r, n: make("mul", "xyztu", pearce_factors(n), ""), pearce_products),
    "mul-ntt": Family((2**19 - 1, 10 * 2**19), in_one_variable("mul"), lambda n: n * log(n)),
    "divide-sparse": Family((10, 14), lambda r, n: pearce_quotient(n), pearce_products),
    # The terms of the operands, times those of the gcd.
    "gcd-sparse": Family((200, 632), lambda r, n: planted_gcd(r, 8, 10, n), lambda n: n**3),
    "resultant-fp": Family((50_000, 500_000), in_one_variable("resultant"), lambda n: n * log(n) ** 2),
    # Primes, times a quadratic remainder sequence.
    "resultant-z": Family((1000, 2200), lambda r, n: dense_resultant(r, "y", [n], 32, ""), lambda n: n**3),
    # Primes, times points, times the same.
    "resultant-bivariate": Family((30, 95), lambda r, n: dense_resultant(r, "yx", [n, n // 2], 16, ""), lambda n: n**5),
    "det-integer": Family(
        (500, 1580), lambda r, n: make("det", "x", [signed(r, 32) for _ in range(n * n)], ""), lambda n: n**3
    ),
    # Primes, times a characteristic polynomial.
    "det-univariate": Family(
        (75, 237), lambda r, n: make("det", "x", [dense(r, "x", [1], 64) for _ in range(n * n)], ""), lambda n: n**4
    ),
}


def measure(binary: str, work: Workload) -> tuple[float, float]:
    """Seconds, the better of two runs, and megabytes."""
    with tempfile.NamedTemporaryFile("w") as source:
        source.write(work.text())
        source.flush()
        command = [sys.executable, "-S", "-c", MEASURE, *work.command_line(binary, 1, source.name)]
        # A virtual machine may be slow to supply memory that it has not used lately.
        runs = [subprocess.run(command, capture_output=True, text=True, check=True) for _ in range(2)]
    return min(float(re.findall(r"time: ([\d.]+)", run.stderr)[0]) for run in runs), int(runs[0].stdout) * 1024 / 1e6


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("patterns", nargs="*", default=["*"])
    parser.add_argument("--binary", default="target/release/eliminant")
    options = parser.parse_args()
    for name, family in FAMILIES.items():
        if any(fnmatch(name, pattern) for pattern in options.patterns):
            small, large = family.sizes
            (t0, m0), (t1, m1) = (measure(options.binary, family.build(Random(0), n)) for n in family.sizes)
            growth = f"{t1 / t0:.0f} | {family.cost(large) / family.cost(small):.0f}"
            print(f"| {name} | {small}, {large} | {t0:.2g}, {t1:.2g} | {growth} | {m0:.0f}, {m1:.0f} |", flush=True)


main()
