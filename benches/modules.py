#!/usr/bin/env python3
"""Times Weyl-algebra bases beside Plural, and module computations beside Singular, and compares the answers.

    benches/modules.py 'weyl-*' 'betti-*'    # no pattern runs everything
    benches/modules.py --random 300          # random left ideals against Plural
    benches/modules.py --random 120 --record > tests/modules/plural.txt

Both sides use one thread, and neither time holds parsing or printing. The peer's time is the best of its methods.
Syzygies are only timed, as their generators are not unique.
"""

import argparse
import fnmatch
import itertools
import random
import re
import subprocess
import sys
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

P = 32003
ORDERS = {"degrevlex": "dp", "deglex": "Dp", "lex": "lp"}
# What Singular runs on the input I, by method.
METHODS = {
    "weyl": {"std": "def G = std(I);", "slimgb": "def G = slimgb(I);"},
    "top": {"std": "def G = std(I);"},
    "pot": {"std": "def G = std(I);"},
    "syz": {"syz": "def G = syz(I);"},
    "lift": {"lift": "def G = lift(I, T);"},
    "res": {"mres": "def G = mres(I, 0);", "res": "def G = minres(res(I, 0));"},
    "betti": {"fres": "def G = fres(std(I), 0); def B = betti(G);", "res": "def G = res(I, 0); def B = betti(G);"},
}
COMMANDS = {
    "weyl": ["operator-janet", "--groebner"],
    "top": ["module-janet", "--groebner"],
    "pot": ["module-janet", "--groebner", "--module-order", "pot"],
    "syz": ["syzygies"],
    "lift": ["lift"],
    "res": ["resolution"],
    "betti": ["betti"],
}


@dataclass
class Problem:
    """Rows of polynomials; for `lift`, the last is the target. Operators have their functions on the left."""

    variables: list[str]
    rows: list[list[str]]
    modulus: int = P
    order: str = "degrevlex"


def names(stem: str, count: int) -> list[str]:
    return [f"{stem}{i}" for i in range(1, count + 1)]


def ideal(variables: list[str], polys: list[str], modulus: int = P, order: str = "degrevlex") -> Problem:
    return Problem(variables, [[poly] for poly in polys], modulus, order)


def weyl(xs: list[str], polys: list[str], modulus: int, order: str = "degrevlex") -> Problem:
    return ideal(xs + [f"d{x}" for x in xs], polys, modulus, order)


def polynomial(rng: random.Random, variables: list[str], degrees: range, terms: int | None = None) -> str:
    """Dense, or with so many terms."""
    monomials = [m for d in degrees for m in itertools.combinations_with_replacement(variables, d)]
    chosen = monomials if terms is None else rng.sample(monomials, min(terms, len(monomials)))
    return "+".join("*".join([f"({rng.choice([-1, 1]) * rng.randint(1, 9)})", *m]) for m in chosen)


def forms(
    count: int, degree: int, dimension: int, modulus: int = P, columns: int = 1, low: int | None = None
) -> Problem:
    rng, xs, degrees = random.Random(1), names("x", dimension), range(degree if low is None else low, degree + 1)
    return Problem(xs, [[polynomial(rng, xs, degrees) for _ in range(columns)] for _ in range(count)], modulus)


def minors(rows: int, columns: int, modulus: int = P) -> Problem:
    pairs = itertools.product(itertools.combinations(range(rows), 2), itertools.combinations(range(columns), 2))
    variables = [f"x{i}{j}" for i in range(rows) for j in range(columns)]
    return ideal(variables, [f"x{i}{k}*x{j}{m}-x{i}{m}*x{j}{k}" for (i, j), (k, m) in pairs], modulus)


def cyclic(n: int, modulus: int = P, homogeneous: bool = False) -> Problem:
    xs = names("x", n)
    sums = ["+".join("*".join(xs[(i + j) % n] for j in range(k)) for i in range(n)) for k in range(1, n)]
    return ideal(xs + ["h"] * homogeneous, [*sums, "*".join(xs) + (f"-h^{n}" if homogeneous else "-1")], modulus)


def with_target(problem: Problem, target: str) -> Problem:
    return Problem(problem.variables, [*problem.rows, [target]], problem.modulus)


def random_weyl(
    seed: int, n: int, count: int, degree: int, terms: int, modulus: int, order: str = "degrevlex"
) -> Problem:
    rng, xs = random.Random(seed), names("x", n)
    polys = [polynomial(rng, xs + [f"d{x}" for x in xs], range(1, degree + 1), terms) for _ in range(count)]
    return weyl(xs, polys, modulus, order)


def gkz(matrix: list[list[int]], modulus: int) -> Problem:
    """The hypergeometric system of a matrix, with the box operators of degree up to 4."""
    xs, fibres, boxes = names("x", len(matrix[0])), dict[tuple[int, ...], tuple[int, ...]](), []
    for m in (m for d in range(1, 5) for m in itertools.combinations_with_replacement(range(len(xs)), d)):
        first = fibres.setdefault(tuple(sum(row[j] for j in m) for row in matrix), m)
        if not set(first) & set(m):
            boxes.append("-".join("*".join(f"d{xs[j]}" for j in side) for side in (first, m)))
    euler = [
        "+".join(f"{a}*{x}*d{x}" for a, x in zip(row, xs, strict=True)) + f"-{3 + 4 * i}"
        for i, row in enumerate(matrix)
    ]
    return weyl(xs, euler + boxes, modulus)


def malgrange(xs: list[str], f: str, partials: list[str], modulus: int, order: str = "degrevlex") -> Problem:
    """The annihilator of f^s, with s = -dt*t."""
    return weyl(
        ["t", *xs], [f"t-({f})"] + [f"d{x}+({p})*dt" for x, p in zip(xs, partials, strict=True)], modulus, order
    )


def lauricella(n: int, modulus: int) -> Problem:
    """The system of the function F_C."""
    xs = names("x", n)
    euler = "+".join(f"{x}*d{x}" for x in xs)
    return weyl(xs, [f"d{x}*({x}*d{x}+{i + 2})-({euler}+3)*({euler}+7)" for i, x in enumerate(xs)], modulus)


WORKLOADS: dict[str, Callable[[], Problem]] = {
    "weyl-gkz-curve5": lambda: gkz([[1] * 5, list(range(5))], 0),
    "weyl-gkz-curve6": lambda: gkz([[1] * 6, list(range(6))], 0),
    "weyl-gkz-gaps": lambda: gkz([[1] * 4, [0, 1, 3, 4]], 0),
    "weyl-gkz-gaps-p": lambda: gkz([[1] * 5, [0, 1, 3, 4, 6]], P),
    "weyl-gkz-plane": lambda: gkz([[1] * 7, [0, 1, 2, 0, 1, 0, 2], [0, 0, 0, 1, 1, 2, 2]], 0),
    "weyl-lauricella3": lambda: lauricella(3, 0),
    "weyl-lauricella4-p": lambda: lauricella(4, P),
    "weyl-lauricella4": lambda: lauricella(4, 0),
    "weyl-reiffen": lambda: malgrange(["x", "y"], "x^6+y^7+x*y^6", ["6*x^5+y^6", "7*y^6+6*x*y^5"], 0),
    "weyl-surface": lambda: malgrange(["x", "y", "z"], "x^3+y^4+z^5+x*y*z", ["3*x^2+y*z", "4*y^3+x*z", "5*z^4+x*y"], 0),
    **{f"weyl-random{seed}-p": partial(random_weyl, seed, 2, 2, 4, 3, P) for seed in range(1, 7)},
    **{f"weyl-random{seed}": partial(random_weyl, seed, 2, 2, 3, 3, 0) for seed in range(1, 7)},
    **{f"weyl-three{seed}-p": partial(random_weyl, seed, 3, 2, 3, 4, P) for seed in range(1, 5)},
    **{f"weyl-lex{seed}-p": partial(random_weyl, seed, 2, 2, 3, 3, P, "lex") for seed in range(1, 5)},
    "top-quadrics": lambda: forms(8, 2, 6, P, 3),
    "top-affine": lambda: forms(6, 2, 4, 0, 3, 0),
    "pot-quadrics": lambda: forms(6, 2, 5, P, 3),
    "pot-affine": lambda: forms(5, 2, 4, P, 3, 0),
    "syz-quadrics": lambda: forms(10, 2, 8),
    "syz-quadrics-q": lambda: forms(7, 2, 6, 0),
    "syz-minors": lambda: minors(4, 6),
    "syz-cyclic6": lambda: cyclic(6),
    "syz-matrix": lambda: forms(7, 2, 5, P, 3),
    "lift-cyclic6": lambda: with_target(
        cyclic(6), "x6^48-2554*x6^42-399710*x6^36-499722*x6^30+499722*x6^18+399710*x6^12+2554*x6^6-1"
    ),
    "lift-quadrics": lambda: with_target(forms(8, 2, 8), "x8^9"),
    "lift-unit": lambda: with_target(forms(8, 2, 7, P, 1, 0), "1"),
    "lift-unit-q": lambda: with_target(forms(6, 2, 5, 0, 1, 0), "1"),
    "res-quadrics": lambda: forms(9, 2, 7),
    "res-quadrics-q": lambda: forms(7, 2, 5, 0),
    "res-minors": lambda: minors(3, 5),
    "res-cyclic6": lambda: cyclic(6, P, True),
    "betti-quadrics": lambda: forms(12, 2, 8),
    "betti-quadrics-q": lambda: forms(8, 2, 6, 0),
    "betti-minors": lambda: minors(4, 4),
    "betti-cyclic6": lambda: cyclic(6, P, True),
}


def singular(kind: str, problem: Problem, method: str, timeout: float) -> tuple[float, str] | None:
    """The seconds, and the reduced basis or the total Betti numbers."""
    order = f"(c,{ORDERS[problem.order]})" if kind == "pot" else f"({ORDERS[problem.order]},c)"
    script = f'LIB "nctools.lib"; ring R = {problem.modulus},({",".join(problem.variables)}),{order};'
    script += "def W = Weyl(); setring W;" if kind == "weyl" else ""
    rows = problem.rows[:-1] if kind == "lift" else problem.rows
    script += f"ideal T = {problem.rows[-1][0]};" if kind == "lift" else ""
    if len(rows[0]) == 1:
        script += f"ideal I = {','.join(row[0] for row in rows)};"
    else:
        script += f"module I = {','.join('[' + ','.join(row) + ']' for row in rows)};"
    script += "option(redSB); option(redTail);" if kind in ("weyl", "top", "pot") else ""
    script += f'short = 0; system("--ticks-per-sec", 1000); int start = rtimer; {method} print(rtimer - start);'
    if kind in ("res", "betti"):
        script += 'print(betti(G), "betti");'
    elif kind in ("weyl", "top", "pot"):
        script += "G = simplify(G, 2); for (int i = 1; i <= ncols(G); i++) { print(G[i]); }"
    try:
        run = subprocess.run(
            ["Singular", "-q"], input=script + "quit;", capture_output=True, text=True, timeout=timeout
        )
    except subprocess.TimeoutExpired:
        return None
    milliseconds, _, answer = re.sub(r"(?m)^//.*\n", "", run.stdout).partition("\n")
    return int(milliseconds) / 1000, answer


def text_of(problem: Problem) -> str:
    if len(problem.rows[0]) == 1:
        return ",".join(row[0] for row in problem.rows)
    return "[" + ",".join("[" + ",".join(row) + "]" for row in problem.rows) + "]"


def ours(command: list[str], problem: Problem, text: str, options: argparse.Namespace) -> tuple[float, str] | None:
    ring = ["--vars", ",".join(problem.variables), "--order", problem.order] + ["--mod", str(problem.modulus)] * (
        problem.modulus > 0
    )
    limits = ["--time", "--threads", "1", "--timeout", str(options.timeout), "--algorithm", options.algorithm]
    run = subprocess.run([options.program, *command, *ring, *limits], input=text, capture_output=True, text=True)
    return (float(run.stderr.split()[-1]), run.stdout) if run.returncode == 0 else None


def agree(kind: str, problem: Problem, answer: str, peer: str, options: argparse.Namespace) -> bool:
    """Bases must be equal up to constants, and Betti numbers equal. A lift must leave no remainder."""
    if kind in ("res", "betti"):
        totals = [total for total in peer.split("total:")[1].split() if total.isdigit() and total != "0"]
        ranks = [str(line.count("], [") + 1) for line in answer.splitlines()]
        return totals == answer.split("total:")[1].split() if kind == "betti" else totals[1:] == ranks
    if kind == "lift":
        return answer.endswith("remainder: 0\n")
    width = len(problem.rows[0])
    vectors = [line.strip("[]").split(",") for line in peer.splitlines()]
    basis = Problem(
        problem.variables, [row + ["0"] * (width - len(row)) for row in vectors], problem.modulus, problem.order
    )
    # Completing the peer's basis only makes it monic and sorts it, if it has as many elements.
    normalized = ours(COMMANDS[kind], basis, text_of(basis), options)
    return normalized is not None and normalized[1] == answer and len(vectors) == len(answer.splitlines())


def race(name: str, options: argparse.Namespace) -> bool:
    kind, problem = name.split("-")[0], WORKLOADS[name]()
    mine = ours(COMMANDS[kind], problem, text_of(problem), options)
    peers = {method: singular(kind, problem, code, options.timeout) for method, code in METHODS[kind].items()}
    best = min((result for result in peers.values() if result), default=None)
    verdict = "ok" if mine and best else "unchecked"
    if mine and best and kind != "syz" and not agree(kind, problem, mine[1], best[1], options):
        verdict = "WRONG"
    elif best and (not mine or mine[0] > max(best[0], 0.01)):
        verdict = "slow"
    times = (
        f"{who} {f'{result[0]:.3f}' if result else 'timeout':9}" for who, result in {"ours": mine, **peers}.items()
    )
    print(f"{name:20} {' '.join(times)} {verdict}", flush=True)
    return verdict in ("ok", "unchecked")


def random_ideals(options: argparse.Namespace) -> bool:
    """Skips what takes Plural long, and most unit ideals, which random operators tend to generate."""
    done, wrong, seeds = 0, 0, itertools.count()
    while done < options.random:
        rng = random.Random(seed := next(seeds))
        modulus, order = rng.choice([0, 0, 2, 3, P]), rng.choice(list(ORDERS))
        problem = random_weyl(seed, rng.choice([2, 3]), 2, rng.choice([2, 3]), 2, modulus, order)
        peer = singular("weyl", problem, METHODS["weyl"]["std"], 2)
        if not peer or peer[1] == "0\n" or (peer[1] == "1\n" and seed % 8) or (options.record and len(peer[1]) > 600):
            continue
        done += 1
        if options.record:
            print(modulus, order, ",".join(problem.variables), text_of(problem), ",".join(peer[1].split()), sep=";")
            continue
        mine = ours(COMMANDS["weyl"], problem, text_of(problem), options)
        if not mine or not agree("weyl", problem, mine[1], peer[1], options):
            wrong += 1
            print("WRONG", problem)
    print(f"{done} ideals, {wrong} wrong", file=sys.stderr)
    return wrong == 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("patterns", nargs="*", default=["*"])
    parser.add_argument("--program", default=str(Path(__file__).parent.parent / "target/release/eliminant"))
    parser.add_argument("--algorithm", default="auto")
    parser.add_argument("--timeout", type=float, default=60)
    parser.add_argument("--random", type=int, metavar="N", help="check N random left ideals instead")
    parser.add_argument("--record", action="store_true", help="print those with Plural's bases, for the tests")
    options = parser.parse_args()
    if options.random:
        return int(not random_ideals(options))
    chosen = [name for name in WORKLOADS if any(fnmatch.fnmatch(name, pattern) for pattern in options.patterns)]
    return [race(name, options) for name in chosen].count(False) > 0


if __name__ == "__main__":
    sys.exit(main())
