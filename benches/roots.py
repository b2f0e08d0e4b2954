"""Times roots, solving, the distance equation and Hensel's lemma, beside PARI, FLINT and msolve or a paper's figure.

Run it with the peers' Python, after benches/setup and cargo build --release. All run on one thread, and the counts of
real roots or solutions must agree. All refine the roots to 15 digits or more.
"""

import argparse
import ctypes
import os
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from fnmatch import fnmatch
from functools import partial
from math import prod
from multiprocessing import Pool
from pathlib import Path
from random import Random

from flint import fmpq_poly, fmpz_poly
from peers import CLEAN_ENV, SITE
from workloads import Poly, System, eco, katsura, noon

# The seconds, and the number of real roots or solutions.
Timing = tuple[float, int]
X = fmpz_poly([0, 1])
# In bits.
PRECISION = 53


def random_poly(degree: int, bits: int) -> Poly:
    rng = Random(degree)
    return fmpz_poly([rng.randint(-(2**bits), 2**bits) for _ in range(degree + 1)])


FAMILIES: dict[str, Callable[[int], Poly]] = {
    "wilkinson": lambda n: prod(X - i for i in range(1, n + 1)),
    "wilkinson-plus-1": lambda n: prod(X - i for i in range(1, n + 1)) + 1,
    "bernoulli": lambda n: fmpq_poly.bernoulli_poly(n).numer(),
    "chebyshev": fmpz_poly.chebyshev_t,
    "mignotte": lambda n: X**n - 2 * (101 * X - 1) ** 2,
    "mignotte-long": lambda n: X**n - 2 * (2**127 * X - 1) ** 2,
    "random": lambda n: random_poly(n, 64),
    "random-long": lambda n: random_poly(n, 1024),
}
SYSTEMS: dict[str, Callable[[], System]] = {
    f"solve-{family.__name__}{size}": partial(family, size)
    for family, sizes in [(katsura, (8, 9)), (eco, (10, 11)), (noon, (5, 6))]
    for size in sizes
}


def run(command: list[str | Path], text: str, limit: float) -> subprocess.CompletedProcess[str]:
    return subprocess.run(command, input=text, env=CLEAN_ENV, capture_output=True, text=True, timeout=limit, check=True)


def ours(binary: str, arguments: str, text: str, limit: float) -> Timing:
    done = run([binary, *arguments.split(), "--threads", "1", "--time"], text, limit)
    return float(re.findall(r"time: ([\d.]+)", done.stderr)[0]), len(done.stdout.splitlines())


def pari(coefficients: list[int], limit: float) -> Timing:
    """It counts whole milliseconds, so short calls are repeated."""
    loop = "t=getabstime();k=0;until(getabstime()-t>=50,r=polrootsreal(p);k++)"
    script = f'default(realprecision,19);p=Polrev({coefficients});\n{loop};print(getabstime()-t," ",k," ",#r)\n'
    millis, calls, count = map(int, run(["gp", "-q", "-s", "2G", "-D", "nbthreads=1"], script, limit).stdout.split())
    return millis / calls / 1000, count


def flint_roots(coefficients: list[int]) -> Timing:
    loaded = re.findall(r"/\S*libflint[-.]\S*", Path("/proc/self/maps").read_text())
    lib = ctypes.CDLL(min(loaded, key=lambda path: "site-packages" in path))
    poly = (ctypes.c_long * 3)()
    lib.fmpz_poly_set_str(poly, f"{len(coefficients)}  {' '.join(map(str, coefficients))}".encode())
    lib._arb_vec_init.restype = ctypes.c_void_p
    roots = ctypes.c_void_p(lib._arb_vec_init(ctypes.c_long(len(coefficients))))
    start = time.perf_counter()
    count = lib.arb_fmpz_poly_real_roots(roots, poly, 0, ctypes.c_long(PRECISION))
    return time.perf_counter() - start, count


def flint(coefficients: list[int], limit: float) -> Timing:
    with Pool(1) as pool:
        job = pool.apply_async(flint_roots, [coefficients])
        job.wait(limit)
        if not job.ready():
            raise subprocess.TimeoutExpired("flint", limit)
        return job.get()


def msolve(variables: str, text: str, limit: float) -> Timing:
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "in.ms")
        source.write_text(f"{variables}\n0\n{text}\n")
        done = run([SITE / "sage_wheels/bin/msolve", "-v", "1", "-p", "53", "-f", source, "-o", os.devnull], "", limit)
    log = done.stdout + done.stderr
    return float(re.findall(r"([\d.]+) sec \(elapsed\)", log)[-1]), int(re.findall(r"real roots: (\d+)", log)[-1])


def contestants(name: str, binary: str) -> dict[str, Callable[[float], Timing]]:
    """Ours first."""
    if name in SYSTEMS:
        names, polys = SYSTEMS[name]()
        variables, text = ",".join(names), ",\n".join(map(str, polys))
        return {"ours": partial(ours, binary, "solve", text), "msolve": partial(msolve, variables, text)}
    if name == "distance-20":
        rng = Random(0)
        matrix = str([[rng.randint(-99, 99) for _ in range(20)] for _ in range(20)])
        return {"ours": partial(ours, binary, "double-eigenvalue --equation", matrix), "paper": lambda _: (1940, 1)}
    if name == "hensel-x4":
        text = "(y - 1)*(y - 2)*(y - 3)*(y - 4) + x*(y^3 + y)"
        return {"ours": partial(ours, binary, "hensel --var y --precision 601", text), "paper": lambda _: (28.3, 4)}
    family, _, degree = name.rpartition("-")
    coefficients = [int(c) for c in FAMILIES[family](int(degree)).coeffs()]
    text = "".join(f"{c:+}*x^{i}" for i, c in reversed(list(enumerate(coefficients))) if c).lstrip("+")
    peers = {"pari": partial(pari, coefficients), "flint": partial(flint, coefficients)}
    return {"ours": partial(ours, binary, "roots", text), **peers, "msolve": partial(msolve, "x", text)}


def race(name: str, options: argparse.Namespace) -> bool:
    times: dict[str, float] = {}
    counts, shown = set(), []
    for who, job in contestants(name, options.binary).items():
        try:
            timings = [job(options.limit) for _ in range(options.runs)]
        except subprocess.TimeoutExpired:
            shown.append(f"{who} >{options.limit:g}")
            continue
        times[who] = min(seconds for seconds, _ in timings)
        counts |= {count for _, count in timings}
        shown.append(f"{who} {times[who]:.4f}")
    # msolve counts hundredths of a second, and may report none.
    best = min((seconds or 0.005 for who, seconds in times.items() if who != "ours"), default=options.limit)
    ratio, target = times.get("ours", float("inf")) / best, 0.1 if "paper" in times else 1
    verdict = "WRONG" if len(counts) > 1 else "ok" if ratio <= target else "slow"
    print(f"{name:24} {verdict:5} ratio {ratio:.3f} (target {target})  {', '.join(shown)}", flush=True)
    return verdict == "ok"


def main() -> None:
    sys.set_int_max_str_digits(0)
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("patterns", nargs="*", default=["*"], help="workload names; * is a wildcard")
    parser.add_argument("--binary", default="target/release/eliminant")
    parser.add_argument("--runs", type=int, default=1, help="the best of this many counts")
    parser.add_argument("--limit", type=float, default=60, help="seconds for one run")
    options = parser.parse_args()
    known = [f"{family}-{n}" for family in FAMILIES for n in (128, 512, 1024)] + [*SYSTEMS, "distance-20", "hensel-x4"]
    verdicts = [race(name, options) for name in known if any(fnmatch(name, pattern) for pattern in options.patterns)]
    sys.exit(not verdicts or not all(verdicts))


if __name__ == "__main__":
    main()
