"""Times the automatic choice beside every forced algorithm, over degrees, variables, density and coefficient size."""

import argparse
import re
import subprocess
from fnmatch import fnmatch
from random import Random

from shapes import GRID
from workloads import Workload

ALGORITHMS = {
    "resultant": ["lean-ducos", "modular", "sparse", "bezout", "minors"],
    "det": ["bareiss", "modular", "sparse", "minors"],
}


def run(binary: str, work: Workload, algorithm: str, limit: float) -> float:
    """Infinite if the algorithm refuses the input or passes the limit."""
    options = ["--algorithm", algorithm, "--threads", "1", "--time", "--timeout", str(limit), *work.flags]
    done = subprocess.run(
        [binary, work.command, *options], input=work.text(), capture_output=True, text=True, check=False
    )
    found = re.search(r"time: ([\d.]+)", done.stderr)
    return float(found[1]) if found else float("inf")


def seconds(binary: str, work: Workload, algorithm: str, limit: float) -> float:
    """The best of three runs, where they are short enough to be disturbed."""
    first = run(binary, work, algorithm, limit)
    return min([first] + [run(binary, work, algorithm, limit) for _ in range(2 if first < 0.02 else 0)])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--binary", default="target/release/eliminant")
    parser.add_argument("pattern", nargs="?", default="*", help="names of the grid; * is a wildcard")
    options = parser.parse_args()
    for name in (name for name in GRID if fnmatch(name, options.pattern)):
        work = GRID[name](Random(0))
        chosen = seconds(options.binary, work, "auto", 3)
        forced = {a: seconds(options.binary, work, a, min(chosen, 1) + 0.02) for a in ALGORITHMS[work.command]}
        best = min(forced, key=lambda algorithm: forced[algorithm])
        print(f"{name:30} ratio {chosen / forced[best]:5.2f}  auto {chosen:.4f}, {best} {forced[best]:.4f}", flush=True)


if __name__ == "__main__":
    main()
