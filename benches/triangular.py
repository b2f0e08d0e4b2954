"""Times triangular decompositions, Dixon resultants and the prover, on one thread and in processor seconds.

Usage: triangular.py --binary ELIMINANT [--limit SECONDS] [singular] [chains] [chordal] [dixon] [theorems]
"""

import argparse
import itertools
import random
import resource
import subprocess
from collections.abc import Callable, Iterator
from pathlib import Path

Timer = Callable[[str, list[str]], str]
Rows = Iterator[list[str]]


def cyclic(n: int) -> list[str]:
    def term(start: int, length: int) -> str:
        return "*".join(f"x{(start + j) % n}" for j in range(length))

    return ["+".join(term(i, k) for i in range(n)) for k in range(1, n)] + [term(0, n) + "-1"]


def katsura(n: int) -> list[str]:
    span = range(-n, n + 1)
    sums = ["+".join(f"x{abs(i)}*x{abs(m - i)}" for i in span if m - i in span) + f"-x{m}" for m in range(n)]
    return ["+".join(f"x{abs(i)}" for i in span) + "-1", *sums]


def dense(degrees: list[int], variables: int) -> list[str]:
    rng = random.Random(1)

    def poly(degree: int) -> str:
        powers = (e for e in itertools.product(range(degree + 1), repeat=variables) if sum(e) <= degree)
        return "+".join(f"({rng.randint(-99, 99)})" + "".join(f"*x{i}^{k}" for i, k in enumerate(e)) for e in powers)

    return [poly(degree) for degree in degrees]


def colouring(n: int) -> list[str]:
    """The 3-colourings of a random triangulated polygon, whose vertices are numbered at random."""
    rng = random.Random(n)
    names = [f"x{i}" for i in rng.sample(range(n), n)]
    boundary = [(names[0], names[1])]
    edges = boundary[:]
    for name in names[2:]:
        a, b = boundary.pop(rng.randrange(len(boundary)))
        boundary += [(a, name), (name, b)]
        edges += boundary[-2:]
    return [f"{x}^3-1" for x in names] + [f"{a}^2+{a}*{b}+{b}^2" for a, b in edges]


def simplex(n: int) -> tuple[list[str], list[str]]:
    """The volume of a simplex from its edges: the polynomials, and the coordinates to eliminate."""
    points = [[f"x{i}_{k}" if k < i else "0" for k in range(n)] for i in range(n + 1)]
    points[1][0] = "d0_1"
    pairs = [pair for pair in itertools.combinations(range(n + 1), 2) if pair != (0, 1)]
    edges = [
        "+".join(f"({a}-{b})^2" for a, b in zip(points[i], points[j], strict=True)) + f"-d{i}_{j}^2" for i, j in pairs
    ]
    volume = "*".join(points[i + 1][i] for i in range(n)) + "-V"
    return [*edges, volume], [x for point in points[2:] for x in point if x != "0"]


def run(command: list[str], text: str, limit: int) -> tuple[float, str] | None:
    """The processor time and the output, unless the limit is reached."""

    def used() -> float:
        return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])

    def cap() -> None:
        resource.setrlimit(resource.RLIMIT_CPU, (limit, limit))

    start = used()
    done = subprocess.run(command, input=text, capture_output=True, text=True, preexec_fn=cap, check=False)
    if done.returncode > 0:
        raise RuntimeError(done.stderr)
    return (used() - start, done.stdout) if done.returncode == 0 else None


def singular(polys: list[str], prime: int, limit: int) -> str:
    """The lexicographic basis by FGLM, and then the quicker of Lazard's and Möller and Hillebrand's methods."""
    script = f"""LIB "triang.lib"; system("--ticks-per-sec", 1000);
        ring r = {prime}, ({",".join(f"x{i}" for i in range(len(polys)))}), lp; ideal I = {",".join(polys)};
        int t = timer; ideal G = stdfglm(I); list L = METHOD(G); timer - t; quit;"""
    runs = [run(["Singular", "-q"], script.replace("METHOD", name), limit) for name in ("triangL", "triangMH")]
    times = [int(found[1].split()[-1]) / 1000 for found in runs if found]
    return f"{min(times):.3f}" if times else f"> {limit}"


def against_singular(ours: Timer, limit: int) -> Rows:
    yield ["system", "modulus", "eliminant", "Singular"]
    cases = [(cyclic, 5, 0), (cyclic, 6, 0), (katsura, 5, 0), (katsura, 6, 0)]
    for family, n, prime in [*cases, (cyclic, 6, 32003), (cyclic, 7, 32003), (katsura, 7, 32003), (katsura, 8, 32003)]:
        command = f"triangularize --mod {prime}" if prime else "triangularize"
        yield [f"{family.__name__} {n}", str(prime), ours(command, family(n)), singular(family(n), prime, limit)]


def chains(ours: Timer, _: int) -> Rows:
    yield ["dense system", "modulus", "lazy chain", "Ducos"]
    for degrees, variables, prime in [([12, 12], 2, 0), ([18, 18], 2, 0), ([24, 24], 2, 32003), ([7, 7], 3, 0)]:
        command = "triangularize --kind generic" + (f" --mod {prime}" if prime else "")
        times = [ours(f"{command} --algorithm {name}", dense(degrees, variables)) for name in ("incremental", "ducos")]
        yield [f"degrees {degrees} in {variables} variables", str(prime), *times]


def chordal(ours: Timer, _: int) -> Rows:
    yield ["colourings", "chordal order", "given order", "given order, by a basis"]
    for n in (20, 30, 60, 120):
        options = ("--kind chordal", "--algorithm incremental", "--algorithm basis")
        yield [f"{n} variables", *(ours(f"triangularize {option}", colouring(n)) for option in options)]


def dixon(ours: Timer, _: int) -> Rows:
    yield ["volume of a simplex", "interpolate", "expand"]
    for n in (3, 4, 5):
        polys, coordinates = simplex(n)
        command = f"dixon --var {','.join(coordinates)} --algorithm"
        yield [f"dimension {n}", *(ours(f"{command} {name}", polys) for name in ("interpolate", "expand"))]


def theorems(ours: Timer, _: int) -> Rows:
    yield ["theorem", "proof", "false twin"]
    for text in (Path(__file__).parent.parent / "examples/theorems.txt").read_text().split("\n\n")[1:]:
        twin = text.split("\nprove")[0] + "\nprove" + text.split("\n# not")[1]
        yield [text.splitlines()[0][2:], ours("geometry", [text]), ours("geometry", [twin])]


def main() -> None:
    tables = {"singular": against_singular, "chains": chains, "chordal": chordal, "dixon": dixon, "theorems": theorems}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--binary", required=True)
    parser.add_argument("--limit", type=int, default=60)
    parser.add_argument("tables", nargs="*", default=list(tables))
    options = parser.parse_args()

    def ours(command: str, polys: list[str]) -> str:
        found = run([options.binary, *command.split(), "--threads", "1"], ", ".join(polys), options.limit)
        return f"{found[0]:.3f}" if found else f"> {options.limit}"

    for name in options.tables:
        for row in tables[name](ours, options.limit):
            print("| " + " | ".join(row) + " |", flush=True)
        print()


if __name__ == "__main__":
    main()
