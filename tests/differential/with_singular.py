#!/usr/bin/env python3
"""Compares bases and ideal operations with Singular's on random systems, in every order and over many fields.

Singular reads our answer and compares it with its own, polynomial by polynomial. A case depends on its number alone, so
`--first N --count 1` repeats it. The exit status is 0 only if no answer differs and no command fails.
"""

import argparse
import shlex
import subprocess
import sys
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from random import Random

FIELDS = [0, 0, 0, 2, 2, 3, 3, 7, 257, 32003, 65521, 1073741827, 2147483647]
BATCH = 20
PRELUDE = """
option(redSB); option(redTail);
proc same(ideal ours, ideal theirs) {
  theirs = simplify(std(theirs), 3);
  if (size(ours) != size(theirs)) { return(0); }
  if (size(ours) == 0) { return(1); }
  intvec places = sortvec(theirs);
  for (int k = 1; k <= size(ours); k++) { if (ours[k] != theirs[places[k]]) { return(0); } }
  return(1);
}
proc spans(ideal ours, ideal theirs) {
  theirs = std(theirs);
  return(size(reduce(ours, theirs)) == 0 && size(reduce(lead(theirs), std(lead(ours)))) == 0);
}
proc saturated(ideal first, ideal second) {
  first = std(first);
  ideal next = std(quotient(first, second));
  while (size(reduce(next, first)) > 0) { first = next; next = std(quotient(first, second)); }
  return(first);
}
proc numerator_of(ideal first, intvec weights) {
  def coefficients = hilb(std(lead(std(first))), 1, weights);
  return(string(coefficients));
}
proc resolved(ideal first) {
  def given = basering; list parts = ringlist(given);
  parts[3] = list(list("dp", 1:nvars(given)), list("C", 0));
  def graded = ring(parts); setring graded;
  intmat table = betti(mres(imap(given, first), 0));
  return(string(nrows(table) - 1) + " " + string(ncols(table) - 1));
}
"""


@dataclass
class Case:
    """A command of ours, and a Singular condition on its lines of output, where the input is `I`, or `I` and `J`."""

    arguments: list[str]
    condition: Callable[[list[str]], str]
    second: int = 0


@dataclass
class System:
    names: list[str]
    modulus: int
    parameter: bool
    orders: tuple[str, str]
    polys: list[str]

    def options(self) -> list[str]:
        field = ["--mod", str(self.modulus)] if self.modulus else []
        return ["--vars", ",".join(self.names), "--order", self.orders[0], *field, *["--params", "a"] * self.parameter]

    def declaration(self, second: int) -> str:
        field = f"({self.modulus},a)" if self.parameter else self.modulus
        split = len(self.polys) - second
        ring = f"ring r = {field},({','.join(self.names)}),{self.orders[1]};"
        return f"{ring} ideal I = {ideal(self.polys[:split])}; ideal J = {ideal(self.polys[split:])};"


def ideal(polys: list[str]) -> str:
    return f"ideal({','.join(polys) or 0})"


def joined(numbers: list[int]) -> str:
    return ",".join(map(str, numbers))


def random_order(rng: Random, n: int) -> tuple[str, str]:
    """In our notation and in Singular's."""
    plain = [("degrevlex", "dp"), ("lex", "lp"), ("deglex", "Dp")]
    weights, cut = joined([rng.randint(1, 4) for _ in range(n)]), rng.randint(1, n - 1)
    (a, b), (c, d) = rng.choice(plain), rng.choice(plain)
    ranking = rng.sample(range(n), n)
    rows = [[rng.randint(0, 3) for _ in range(n)], *([int(j == i) for j in range(n)] for i in ranking[1:])]
    rows[0][ranking[0]] += 1
    others = [
        (f"weighted({weights})", f"wp({weights})"),
        (f"block({a}:{cut},{c}:{n - cut})", f"({b}({cut}),{d}({n - cut}))"),
        (f"matrix({rows})".replace(" ", ""), f"M({','.join(map(joined, rows))})"),
    ]
    return rng.choice([plain[0], *plain, *others])


def random_system(rng: Random, operation: str) -> System:
    boolean, plain = operation == "boolean", operation in ("groebner", "janet")
    n = rng.randint(2, 9) if boolean else rng.randint(2, 5 if plain else 4)
    names, modulus = [f"x{i + 1}" for i in range(n)], 2 if boolean else rng.choice(FIELDS)
    parameter = not boolean and n <= 3 and modulus < 2**29 and rng.random() < 0.15
    homogeneous, size = operation == "regularity" or rng.random() < 0.25, rng.choice([1, 9, 9, 1000, 2**70])

    def poly(degree: int, terms: int) -> str:
        def term() -> str:
            factors = rng.choices(names, k=degree if homogeneous or rng.random() < 0.4 else rng.randint(0, degree))
            factors += ["a"] * (parameter and rng.random() < 0.4)
            return "*".join([f"({rng.randint(-size, size)})", *factors])

        return "+".join(term() for _ in range(terms))

    degree, terms = rng.randint(2, 4 if n <= 3 else 3 if n == 4 or boolean else 2), 3 if parameter or not plain else 6
    polys = [
        poly(rng.randint(1, degree), rng.randint(1, 2 * terms if boolean else terms))
        for _ in range(rng.randint(2, n + 1))
    ]
    # Common factors give several components, and multiple ones.
    if rng.random() < 0.4:
        factor = poly(1, 2)
        polys = [f"({p})*({factor})" if rng.random() < 0.6 else p for p in polys]
    return System(names, modulus, parameter, random_order(rng, n), polys)


def coefficient_list(numerator: str) -> str:
    """As Singular lists a Hilbert numerator, which ends with a zero."""
    coefficients = Counter[int]()
    for term in numerator.replace(" - ", " + -").split(" + "):
        number, t, power = term.partition("t")
        number = number.rstrip("*")
        coefficients[int(power[1:] or 1) if t else 0] = int(number + "1" if number in ("", "-") else number)
    return joined([coefficients[i] for i in range(max(coefficients) + 2)])


def case_for(operation: str, system: System, rng: Random) -> Case:
    names, last = system.names, rng.randint(1, min(2, len(system.polys) - 1))
    dropped, weights = rng.sample(names, rng.randint(1, len(names) - 1)), joined([rng.randint(1, 3) for _ in names])
    squares = ideal([f"{x}^2+{x}" for x in names])

    def same(expression: str) -> Callable[[list[str]], str]:
        return lambda lines: f"same({ideal(lines)}, {expression})"

    def values(lines: list[str]) -> list[str]:
        return [line.split(": ")[1] for line in lines]

    def boolean(lines: list[str]) -> str:
        counts = f"size({ideal(lines)}) == size(reduce(lead(std(I + {squares})), std(lead({squares}))))"
        return f"spans({ideal(lines)} + {squares}, I + {squares}) && {counts}"

    def hilbert(lines: list[str]) -> str:
        numerator = values(lines)[0]
        listed = f'numerator_of(I, intvec({weights})) == "{coefficient_list(numerator)}"'
        return "dim(std(I)) == -1" if numerator == "0" else listed

    return {
        "groebner": Case(["groebner"], same("I")),
        "janet": Case(["janet"], lambda lines: f"spans({ideal(lines)}, I)"),
        "eliminate": Case(["eliminate", "--var", ",".join(dropped)], same(f"eliminate(I, {'*'.join(dropped)})")),
        "intersect": Case(["intersect", "--last", str(last)], same("intersect(I, J)"), last),
        "quotient": Case(["quotient", "--last", str(last)], same("quotient(I, J)"), last),
        "saturate": Case(["saturate", "--last", str(last)], same("saturated(I, J)"), last),
        "radical-member": Case(
            ["radical-member"], lambda lines: f"same(ideal(1), saturated(I, J)) == {int(lines == ['true'])}", 1
        ),
        "dimension": Case(["dimension"], lambda lines: f"dim(std(I)) == {values(lines)[0]}"),
        "hilbert": Case(["hilbert", "--weights", weights], hilbert),
        "regularity": Case(
            ["regularity"], lambda lines: f'size(I) == 0 || resolved(I) == "{values(lines)[0]} {values(lines)[2]}"'
        ),
        "boolean": Case(["boolean"], boolean),
    }[operation]


OPERATIONS = [
    *["groebner"] * 5,
    *["janet", "eliminate", "intersect", "quotient", "saturate", "radical-member"],
    *["dimension", "hilbert", "regularity", "boolean"],
]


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
    parser.add_argument("--extra", default="", help="further options of ours, as in --extra='--algorithm gerdt'")
    options = parser.parse_args()
    if unknown := set(options.operations) - set(OPERATIONS):
        parser.error(f"unknown operation {unknown.pop()}")
    operations, totals, end = options.operations or OPERATIONS, Counter[str](), options.first + options.count
    for start in range(options.first, end, BATCH):
        scripts, commands, verdicts = {}, {}, {}
        for number in range(start, min(start + BATCH, end)):
            rng, operation = Random(number), operations[number % len(operations)]
            system = random_system(rng, operation)
            case, text = case_for(operation, system, rng), ", ".join(system.polys)
            command = [options.binary, *case.arguments, *system.options(), *shlex.split(options.extra)]
            commands[number] = f"echo '{text}' | {shlex.join(command)}"
            ours = subprocess.run(
                [*command, f"--timeout={options.timeout}"], input=text, capture_output=True, text=True
            )
            if ours.returncode == 0:
                scripts[number] = f"{system.declaration(case.second)} {case.condition(ours.stdout.splitlines())};"
            else:
                verdicts[number] = "we are too slow" if "time limit" in ours.stderr else f"FAILED {ours.stderr[:300]}"
        for number, verdict in sorted((verdicts | ask_singular(scripts, options.timeout)).items()):
            totals[verdict.split()[0] if verdict[0].isupper() else verdict] += 1
            if verdict != "ok":
                print(f"case {number}: {verdict.strip()}\n  {commands[number]}", flush=True)
    print(", ".join(f"{verdict}: {count}" for verdict, count in totals.most_common()))
    return int(any(verdict.isupper() for verdict in totals))


if __name__ == "__main__":
    sys.exit(main())
