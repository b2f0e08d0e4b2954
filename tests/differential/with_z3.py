#!/usr/bin/env python3
"""Compares `qe`, `smt`, `simplify`, `minimize`, `real-points` and `classify` with Z3 on random formulas.

An eliminated formula is checked at rational points, and at algebraic points on the zeros of its own polynomials. A case
depends on its number alone, so `--first N --count 1` repeats it. The exit status is 0 only if no answer differs.
"""

import argparse
import ast
import re
import subprocess
import sys
from collections import Counter
from fractions import Fraction
from random import Random

import z3

TIMED_OUT = "time limit"
RELATIONS = ["=", "=", "<", "<=", ">", ">=", "<>"]
# The width within which a decimal of 15 digits is taken to be right, relative to 1 and to its size.
TOLERANCE = Fraction(1, 10**12)
# More solutions than so many count as infinitely many. It is above the Bézout bounds of the formulas that are counted.
MOST_SOLUTIONS = 20
NAMES = {name: z3.Real(name) for name in "abcxy"}


def polynomial(rng, names, degree):
    terms = [
        "*".join([f"({rng.choice([-2, -1, -1, 1, 1, 2, 3])})", *rng.choices(names, k=rng.randint(1, degree))])
        for _ in range(rng.randint(1, 3))
    ]
    return " + ".join(terms + [f"({rng.randint(-3, 3)})"] * rng.randint(0, 1))


def formula(rng, names, degree, atoms):
    if atoms == 1:
        return f"{polynomial(rng, names, degree)} {rng.choice(RELATIONS)} 0"
    left = rng.randint(1, atoms - 1)
    sides = (formula(rng, names, degree, count) for count in (left, atoms - left))
    return f" {rng.choice(['and', 'and', 'or'])} ".join(f"({side})" for side in sides)


def to_z3(text):
    """Borrows Python's grammar, in which `and`, `or` and the relations bind as ours do."""

    def value(node):
        if isinstance(node, ast.BoolOp):
            return (z3.And if isinstance(node.op, ast.And) else z3.Or)([value(part) for part in node.values])
        return eval(ast.unparse(node), NAMES | {"true": z3.BoolVal(True), "false": z3.BoolVal(False)})

    python = re.sub(r"(?<![<>])=", "==", text).replace("<>", "!=").replace("^", "**")
    return value(ast.parse(python, mode="eval").body)


def verdict(*conditions):
    solver = z3.SolverFor("QF_NRA")
    solver.set(timeout=500)
    solver.add(*conditions)
    return str(solver.check()), solver


def run(binary, arguments, text):
    done = subprocess.run([binary, *arguments, "--timeout", "2"], input=text, capture_output=True, text=True)
    if done.returncode and TIMED_OUT not in done.stderr:
        raise SystemExit(f"{arguments} fails on {text}: {done.stderr}")
    return done.stdout.strip()


def points(rng, free, result):
    """Conditions that each fix the free variables: small numbers, and a zero of each polynomial of the result."""
    for _ in range(4):
        yield z3.And([NAMES[name] == z3.Q(rng.randint(-3, 3), rng.randint(1, 2)) for name in free])
    for atom in re.split(r" and | or ", re.sub(r"[()]", "", result))[:4]:
        answer, solver = verdict(to_z3(re.sub(r"<>|[<>]=?", "=", atom)))
        if answer == "sat":
            yield z3.And([NAMES[name] == solver.model().eval(NAMES[name], model_completion=True) for name in free])


def check_elimination(binary, rng):
    free, bound = list("abc"[: rng.randint(1, 3)]), list("xy"[: rng.randint(1, 2)])
    body = formula(rng, free + bound * 2, rng.randint(2, 4), rng.randint(1, 4))
    is_universal = rng.random() < 0.3
    text = f"{'forall' if is_universal else 'exists'} {', '.join(bound)}: {body}"
    result = run(binary, ["qe", "--algorithm", rng.choice(["auto", "substitution", "counting", "cad"])], text)
    if not result:
        return "too slow"
    matrix, answer = (z3.Not(part) if is_universal else part for part in map(to_z3, (body, result)))
    if verdict(matrix, z3.Not(answer))[0] == "sat":
        return f"DIFFERENT {text} misses a point with {result}"
    for point in points(rng, free, result):
        if verdict(point, answer)[0] == "sat" and verdict(point, matrix)[0] == "unsat":
            return f"DIFFERENT {text} gains {point} with {result}"
    return "ok"


def check_satisfiability(binary, rng):
    names = list("abcxy"[: rng.randint(2, 5)])
    clauses = [formula(rng, names, rng.randint(1, 3), rng.randint(1, 3)) for _ in range(rng.randint(2, 7))]
    declarations = "".join(f"(declare-const {name} Real)" for name in names)
    assertions = "".join(f"(assert {to_z3(clause).sexpr()})" for clause in clauses)
    ours = run(binary, ["smt"], declarations + assertions + "(check-sat)")
    expected, _ = verdict(*map(to_z3, clauses))
    if not ours or expected == "unknown":
        return "too slow"
    return "ok" if ours == expected else f"DIFFERENT {ours} for {clauses}"


def judged(text: str, *claims: tuple[str, str]) -> str:
    """Each claim is a verdict of Z3 and the one that our answer implies."""
    if any(theirs not in (ours, "unknown") for theirs, ours in claims):
        return f"DIFFERENT {text}"
    return "too slow" if any(theirs == "unknown" for theirs, _ in claims) else "ok"


def check_simplification(binary: str, rng: Random) -> str:
    text = formula(rng, list("abc"[: rng.randint(1, 3)]), rng.randint(1, 3), rng.randint(2, 6))
    result = run(binary, ["simplify"], text)
    if not result:
        return "too slow"
    return judged(f"{text} is not {result}", (verdict(to_z3(text) != to_z3(result))[0], "unsat"))


def around(decimal: str) -> tuple[z3.ArithRef, z3.ArithRef]:
    value = Fraction(decimal)
    margin = TOLERANCE * (1 + abs(value))
    return z3.RealVal(value - margin), z3.RealVal(value + margin)


def check_infimum(binary: str, rng: Random) -> str:
    """No point lies clearly below the infimum, and some point lies close above it."""
    objective, constraints = polynomial(rng, list("xy"), 2), formula(rng, list("xy"), 2, rng.randint(1, 3))
    constraints = f"({constraints})" + rng.choice(["", " and x^2 + y^2 <= 4", " and x^2 + y^2 < 4"])
    result = run(binary, ["minimize"], f"{objective}, {constraints}")
    if not result:
        return "too slow"
    value, text = result.split()[1], f"{objective}, {constraints} has not {result}"
    goal, region = to_z3(objective), to_z3(constraints)
    if value == "infinity":
        return judged(text, (verdict(region)[0], "unsat"))
    if value == "-infinity":
        return judged(text, (verdict(region, goal < z3.RealVal(-1 / TOLERANCE))[0], "sat"))
    low, high = around(value)
    return judged(text, (verdict(region, goal < low)[0], "unsat"), (verdict(region, goal < high)[0], "sat"))


def solutions(names: str, *conditions: z3.BoolRef) -> str:
    """Their number, "infinite" or "unknown". Z3 finds them one by one."""
    others: list[z3.BoolRef] = []
    while len(others) <= MOST_SOLUTIONS:
        answer, solver = verdict(*conditions, *others)
        if answer != "sat":
            return str(len(others)) if answer == "unsat" else answer
        model = solver.model()
        others.append(z3.Or([NAMES[name] != model.eval(NAMES[name], model_completion=True) for name in names]))
    return "infinite"


def check_points(binary: str, rng: Random) -> str:
    """A curve is cut by a formula. Z3 finds as many solutions, and one near each of our points."""
    text = f"x^2 + y^3 + {polynomial(rng, list('xy'), 2)} = 0 and ({formula(rng, list('xy'), 2, rng.randint(1, 2))})"
    text += rng.choice(["", f" and x*y + {polynomial(rng, list('xy'), 1)} = 0"])
    result = run(binary, ["real-points"], text)
    if not result:
        return "too slow"
    finite, *lines = result.splitlines()
    claims = [(solutions("xy", to_z3(text)), str(len(lines)) if finite.endswith("true") else "infinite")]
    for line in lines:
        box = [(NAMES[name], *around(value)) for name, value in re.findall(r"(\w) = ([^,\]]+)", line)]
        claims.append((verdict(to_z3(text), *(z3.And(low < x, x < high) for x, low, high in box))[0], "sat"))
    return judged(f"{text} has not {result}", *claims)


def check_classification(binary: str, rng: Random) -> str:
    """At small values of the parameters just one region holds, and it has the number of solutions there."""
    text = (
        f"a*x^{rng.randint(2, 4)} + b + {polynomial(rng, list('abxx'), 3)} = 0 and ({formula(rng, list('abx'), 2, 1)})"
    )
    result = run(binary, ["classify", "--params", "a,b"], text)
    if not result:
        return "too slow"
    regions, claims = [line.split("\t") for line in result.splitlines()], []
    for _ in range(4):
        point = z3.And([NAMES[name] == z3.Q(rng.randint(-2, 2), rng.randint(1, 2)) for name in "ab"])
        counts = [count for count, region in regions if verdict(point, to_z3(region))[0] == "sat"]
        claims.append((solutions("x", point, to_z3(text)), " and ".join(counts)))
    return judged(f"{text} has not {result}", *claims)


CHECKS = [
    *[check_elimination, check_satisfiability] * 2,
    *[check_simplification, check_infimum, check_points, check_classification],
]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--binary", default="target/release/eliminant")
    parser.add_argument("--first", type=int, default=0, help="the number of the first case")
    parser.add_argument("--count", type=int, default=600)
    options = parser.parse_args()
    outcomes = Counter()
    for number in range(options.first, options.first + options.count):
        outcome = CHECKS[number % len(CHECKS)](options.binary, Random(number))
        outcomes[outcome.split()[0] if outcome.startswith("DIFFERENT") else outcome] += 1
        if outcome.startswith("DIFFERENT"):
            print(f"case {number}: {outcome}", flush=True)
    print("against Z3:", ", ".join(f"{count} {outcome}" for outcome, count in outcomes.items()))
    return int(outcomes["DIFFERENT"] > 0 or outcomes["ok"] == 0)


if __name__ == "__main__":
    sys.exit(main())
