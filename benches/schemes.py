"""Times the automatic choice beside every forced algorithm, over degrees, variables, density and coefficient size."""

import argparse
import re
import subprocess
from collections.abc import Iterator
from random import Random

from workloads import Workload, dense, make, numbered, sparse

ALGORITHMS = {
    "resultant": ["lean-ducos", "modular", "sparse", "bezout", "minors"],
    "det": ["bareiss", "modular", "sparse", "minors"],
}


def cases(rng: Random) -> Iterator[tuple[str, Workload]]:
    """No terms means dense."""
    resultants = [(1, 300, 0, 0, 16), (1, 12, 0, 0, 20000), (2, 3, 200, 0, 16), (2, 20, 8, 0, 200), (2, 40, 10, 6, 8)]
    resultants += [
        (3, 6, 6, 0, 8),
        (3, 10, 10, 6, 8),
        (4, 8, 3, 10, 8),
        (5, 3, 2, 0, 8),
        (6, 7, 1, 12, 8),
        (9, 4, 2, 9, 8),
    ]
    for nvars, degree, others, terms, bits in resultants:
        names = numbered(nvars)
        boxes = [[d] + [others] * (nvars - 1) for d in (degree, degree - 1)]
        pair = [sparse(rng, names, box, terms, bits) if terms else dense(rng, names, box, bits) for box in boxes]
        yield (
            f"resultant vars={nvars} degrees={degree},{others} terms={terms} bits={bits}",
            make("resultant", names, pair, ""),
        )
    for nvars, size, degree, terms, bits in [
        (1, 20, 10, 0, 16),
        (2, 5, 12, 0, 100),
        (2, 10, 20, 2, 8),
        (3, 9, 1, 0, 8),
        (5, 8, 1, 2, 8),
        (8, 6, 2, 2, 8),
    ]:
        names, box = numbered(nvars), [degree] * nvars
        entries = [
            sparse(rng, names, box, terms, bits) if terms else dense(rng, names, box, bits) for _ in range(size**2)
        ]
        yield f"det vars={nvars} size={size} degree={degree} terms={terms} bits={bits}", make("det", names, entries, "")


def seconds(binary: str, work: Workload, algorithm: str, limit: float) -> float:
    """Infinite if the algorithm refuses the input or passes the limit."""
    options = ["--algorithm", algorithm, "--threads", "1", "--time", "--timeout", str(limit), *work.flags]
    done = subprocess.run(
        [binary, work.command, *options], input=work.text(), capture_output=True, text=True, check=False
    )
    found = re.search(r"time: ([\d.]+)", done.stderr)
    return float(found[1]) if found else float("inf")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--binary", default="target/release/eliminant")
    binary = parser.parse_args().binary
    for name, work in cases(Random(0)):
        chosen = seconds(binary, work, "auto", 3)
        forced = {a: seconds(binary, work, a, min(chosen, 1) + 0.1) for a in ALGORITHMS[work.command]}
        best = min(forced, key=lambda algorithm: forced[algorithm])
        print(f"{name:56} ratio {chosen / forced[best]:5.2f}  auto {chosen:.4f}, {best} {forced[best]:.4f}", flush=True)


if __name__ == "__main__":
    main()
