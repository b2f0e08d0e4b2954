#!/usr/bin/env python3
"""Times Boolean systems, Hilbert series, ideal operations and bases over parameters beside Singular.

    benches/structure.py 'life*' 'hilbert-*'    # no pattern runs everything

Both sides use one thread, and neither time holds parsing or printing. The peer's time is the best of its methods. The
answers are compared by one number, such as the size of the basis; tests/differential compares small ones in full.
"""

import argparse
import fnmatch
import itertools
import subprocess
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from random import Random

ROOT = Path(__file__).parent.parent
P = 32003
BASIS = ["G = std(I);", "G = slimgb(I);"]


def lines(output: str) -> int:
    return len(output.splitlines())


def named(name: str) -> Callable[[str], int]:
    return lambda output: int(output.split(f"{name}: ")[1].split()[0])


@dataclass
class Problem:
    """Each method of Singular sets the ideal G, and `measure` gives the number that `ours` reads from our output."""

    command: list[str]
    variables: list[str]
    polys: list[str]
    methods: list[str]
    modulus: int = P
    order: str = "degrevlex"
    parameters: list[str] = field(default_factory=list)
    second: list[str] = field(default_factory=list)
    measure: str = "size(G)"
    ours: Callable[[str], int] = lines
    # Singular's name of the coefficients, if they are no field, and whether it computes in the local ring.
    numbers: str = ""
    local: bool = False


def names(count: int, stem: str = "x") -> list[str]:
    return [f"{stem}{i}" for i in range(count)]


def dense(rng: Random, xs: list[str], degrees: Sequence[int]) -> str:
    monomials = (m for d in degrees for m in itertools.combinations_with_replacement(xs, d))
    return "+".join("*".join([f"({rng.randint(-9, 9)})", *m]) for m in monomials)


def boolean(xs: list[str], polys: list[str]) -> Problem:
    squares = f"ideal({','.join(f'{x}^2+{x}' for x in xs)})"
    methods = [method.replace("I", f"I + {squares}") for method in BASIS]
    return Problem(["boolean"], xs, polys, methods, 2, measure=f"size(reduce(lead(G), std(lead({squares}))))")


def life(i: int) -> Problem:
    """Gerdt and Zinin's family."""
    xs = names(i + 1)
    a, b, c, d = ("+".join(map("*".join, itertools.combinations(xs[: i - 1], k))) for k in (i - 2, i - 3, 3, 2))
    return boolean(xs, [f"{xs[i]}+{xs[i - 1]}*({a}+{b}+{c}+{d})+{a}+{c}"])


def quadratic(n: int, count: int, terms: int) -> Problem:
    """Random Boolean equations with a planted solution."""
    rng, xs = Random(1), names(n)
    ones, monomials = set(rng.sample(xs, n // 2)), [m for d in (1, 2) for m in itertools.combinations(xs, d)]
    polys = [rng.sample(monomials, terms) for _ in range(count)]
    return boolean(xs, ["+".join([*map("*".join, p), str(sum(map(ones.issuperset, p)) % 2)]) for p in polys])


def hilbert(n: int, degree: int, count: int) -> Problem:
    rng, xs = Random(1), names(n)
    polys = ["*".join(rng.choices(xs, k=degree)) for _ in range(count)]
    method = 'G = interred(I); attrib(G, "isSB", 1); def H = hilb(G, 1);'
    return Problem(["hilbert"], xs, polys, [method], measure="mult(G)", ours=named("degree"))


def implicit(dimension: int, degree: int, modulus: int) -> Problem:
    """The equation of a hypersurface from its parametrisation."""
    rng, ts, xs = Random(1), names(dimension, "t"), names(dimension + 1)
    polys = [f"{x}-({dense(rng, ts, range(degree + 1))})" for x in xs]
    methods = [f'G = eliminate(I, {"*".join(ts)}, "{engine}");' for engine in ("std", "slimgb")]
    return Problem(["eliminate", "--var", ",".join(ts)], ts + xs, polys, methods, modulus)


def pair(command: str, n: int, degrees: Sequence[int], modulus: int) -> Problem:
    """An ideal with a component inside the second, and that."""
    rng, xs = Random(1), names(n)
    second = [dense(rng, xs, degrees) for _ in range(2)]
    polys = ["+".join(f"({g})*({dense(rng, xs, degrees[:-1] or [1])})" for g in second) for _ in range(3)]
    polys = [dense(rng, xs, degrees) for _ in range(3)] if command == "intersect" else polys
    method = "G = std(sat(I, J)[1]);" if command == "saturate" else f"G = std({command}(I, J));"
    return Problem([command, "--last", "2"], xs, polys, [method], modulus, second=second)


def regularity(n: int, count: int, modulus: int) -> Problem:
    rng, xs = Random(1), names(n)
    polys = ["-".join("*".join(rng.choices(xs, k=3)) for _ in range(2)) for _ in range(count)]
    method = "intmat B = betti(fres(std(I), 0));"
    return Problem(["regularity"], xs, polys, [method], modulus, measure="nrows(B) - 1", ours=named("regularity"))


def two_bodies(order: str) -> Problem:
    polys = [line for line in (ROOT / "examples/two-bodies.txt").read_text().splitlines() if line[0] != "#"]
    xs = ["l2", "l3", "l4", "l5", "l6", "l7", "a13", "a23", "a33", "b11", "b33"]
    parameters = ["a2", "b2", "c2", "g", "m2", "l0", "l1", "b12", "b13", "b22", "b23"]
    return Problem(["groebner"], xs, polys, BASIS, 0, order, parameters)


def perturbed(n: int, count: int, order: str) -> Problem:
    """Dense quadrics over Q, each with a parameter in one term."""
    rng, xs, parameters = Random(1), names(n), names(count, "a")
    polys = [f"{dense(rng, xs, range(3))}+{parameters[i % count]}*{xs[i]}" for i in range(n)]
    return Problem(["groebner"], xs, polys, BASIS, 0, order, parameters)


WORKLOADS: dict[str, Callable[[], Problem]] = {
    "life9": lambda: life(9),
    "life10": lambda: life(10),
    "life12": lambda: life(12),
    "life14": lambda: life(14),
    "boolean-dense16": lambda: quadratic(16, 16, 68),
    "boolean-dense30": lambda: quadratic(30, 30, 232),
    "boolean-dense50": lambda: quadratic(50, 400, 637),
    "hilbert-10": lambda: hilbert(10, 12, 3000),
    "hilbert-20": lambda: hilbert(20, 5, 1000),
    "eliminate-curve": lambda: implicit(1, 20, P),
    "eliminate-surface": lambda: implicit(2, 3, P),
    "eliminate-surface-q": lambda: implicit(2, 3, 0),
    "intersect-forms": lambda: pair("intersect", 6, [3], P),
    "intersect-q": lambda: pair("intersect", 4, [0, 1, 2, 3], 0),
    "quotient-forms": lambda: pair("quotient", 7, [3], P),
    "quotient-q": lambda: pair("quotient", 4, [0, 1, 2], 0),
    "saturate-forms": lambda: pair("saturate", 7, [3], P),
    "saturate-q": lambda: pair("saturate", 4, [0, 1, 2], 0),
    "regularity-binomials": lambda: regularity(8, 7, P),
    "regularity-binomials-2": lambda: regularity(8, 7, 2),
    "regularity-binomials-q": lambda: regularity(8, 7, 0),
    "parameters-two-bodies": lambda: two_bodies("lex"),
    "parameters-one": lambda: perturbed(4, 1, "degrevlex"),
    "parameters-one-lex": lambda: perturbed(4, 1, "lex"),
    "parameters-three": lambda: perturbed(4, 3, "degrevlex"),
    "parameters-three-lex": lambda: perturbed(3, 3, "lex"),
}

# Seconds, and the number that stands for the answer.
Outcome = tuple[float, int] | None


def singular(problem: Problem, method: str, timeout: float) -> Outcome:
    base, order = ",".join([str(problem.modulus), *problem.parameters]), {"degrevlex": "dp", "lex": "lp"}[problem.order]
    script = f"""LIB "elim.lib"; LIB "grobcov.lib"; option(redSB);
        ring r = ({problem.numbers or base}),({",".join(problem.variables)}),{"ds" if problem.local else order};
        ideal I = {",".join(problem.polys)}; ideal J = {",".join(problem.second) or 0}; ideal G;
        system("--ticks-per-sec", 1000); int start = timer; {method} timer - start; {problem.measure}; quit;"""
    try:
        run = subprocess.run(["Singular", "-q"], input=script, capture_output=True, text=True, timeout=timeout)
    except subprocess.TimeoutExpired:
        return None
    numbers = [int(line) for line in run.stdout.splitlines() if line.isdigit()]
    return (numbers[0] / 1000, numbers[1]) if len(numbers) == 2 and "?" not in run.stdout else None


def eliminant(problem: Problem, options: argparse.Namespace) -> Outcome:
    command = [options.binary, *problem.command, "--vars", ",".join(problem.variables), "--order", problem.order]
    command += ["--params", ",".join(problem.parameters), *["--mod", str(problem.modulus)] * (problem.modulus > 0)]
    command += ["--time", "--threads", "1", "--timeout", str(options.timeout), "--algorithm", options.algorithm]
    run = subprocess.run(command, input=",".join(problem.polys + problem.second), capture_output=True, text=True)
    return (float(run.stderr.split()[-1]), problem.ours(run.stdout)) if run.returncode == 0 else None


def race(name: str, problem: Problem, options: argparse.Namespace) -> bool:
    ours = eliminant(problem, options)
    outcomes = (singular(problem, method, options.timeout) for method in problem.methods if not options.alone)
    peer = min(filter(None, outcomes), default=None)
    verdict = "ok" if ours and peer else "unchecked"
    if ours and peer and ours[1] != peer[1]:
        verdict = "WRONG"
    elif peer and (not ours or ours[0] > max(peer[0], 0.01)):
        verdict = "slow"
    times = (f"{outcome[0]:9.4f}" if outcome else "     none" for outcome in (ours, peer))
    print("{:24} ours {}  Singular {}  {}".format(name, *times, verdict), flush=True)
    return verdict in ("ok", "unchecked")


def main(workloads: dict[str, Callable[[], Problem]], description: str) -> int:
    parser = argparse.ArgumentParser(description=description, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("patterns", nargs="*", default=["*"])
    parser.add_argument("--binary", default=str(ROOT / "target/release/eliminant"))
    parser.add_argument("--algorithm", default="auto")
    parser.add_argument("--timeout", type=float, default=60)
    parser.add_argument("--alone", action="store_true", help="do not run Singular")
    options = parser.parse_args()
    chosen = [name for name in workloads if any(fnmatch.fnmatch(name, pattern) for pattern in options.patterns)]
    return int(False in [race(name, workloads[name](), options) for name in chosen])


if __name__ == "__main__":
    sys.exit(main(WORKLOADS, __doc__))
