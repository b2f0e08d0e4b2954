"""Compares `rosenfeld-groebner` with the DifferentialAlgebra package (BLAD) on the tests' systems, and times both.

By BLAD's reduction, each of our chains must reduce the equations to zero, our most general chain and one of theirs must
reduce each other, and each of theirs must reduce one of ours. The times are the best of several runs. BLAD's is its
processor time, less that of a call that converts the same equations and stops at once. Ours is what `--time` prints, on
one thread, and includes reading the text.

Usage: python3 benches/differential.py COMMAND [NAME..]
"""

import math
import multiprocessing
import re
import subprocess
import sys
import time
from collections.abc import Callable
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

import sympy
from DifferentialAlgebra import BaseFieldExtension, DifferentialRing

TIME_LIMIT = 15
RUNS = 15
# A difference of two times, in seconds, that is less than this is noise.
RESOLUTION = 5e-5


def names(text: str) -> list[str]:
    return re.findall(r"\w+", text)


class System:
    def __init__(self, line: str):
        self.name, symbols, functions, self.ranking, self.text = (part.strip() for part in line.split("|"))
        self.variables, self.parameters = map(names, symbols.partition(";")[::2])
        self.functions = names(functions)

    def expression(self, text: str) -> sympy.Expr:
        variables = sympy.symbols(self.variables)

        def value(name: str) -> sympy.Expr:
            stem, _, index = name.rstrip("'").partition("_")
            if stem not in self.functions:
                return sympy.Symbol(stem)
            by = [*map(sympy.Symbol, index), *variables[:1] * name.count("'")]
            function = sympy.Function(stem)(*variables)
            return sympy.Derivative(function, *by) if by else function

        code = re.sub(r"[a-z]\w*'*", lambda found: f'value("{found[0]}")', text).replace("^", "**")
        # BLAD reduces only expanded polynomials. A sum of thousands of terms is too deep for Python's compiler.
        terms = [code] if "(" in text else re.split(r" (?=[-+] )", code)
        return sympy.expand(sympy.Add(*(eval(term, {"value": value}) for term in terms)))

    def ring(self) -> DifferentialRing:
        sizes = {"orderly": [len(self.functions)], "elimination": [1] * len(self.functions)}.get(self.ranking)
        functions = map(sympy.Function, self.functions)
        blocks = [[next(functions) for _ in range(size)] for size in sizes or map(int, names(self.ranking)[1:])]
        # Like our deglex, grlexB compares the derivations before the functions.
        blocks = [sympy.IndexedBase("grlexB")[tuple(block)] for block in blocks]
        constants = sympy.symbols(self.parameters)
        blocks += [constants] if constants else []
        return DifferentialRing(derivations=sympy.symbols(self.variables), blocks=blocks, parameters=constants)

    def ours(self, command: str) -> tuple[float, list[list[str]]]:
        options = ["--vars", ",".join(self.variables), "--functions", ",".join(self.functions), "--order", "deglex"]
        options += ["--ranking", self.ranking, "--threads", "1", "--time"]
        options += ["--params", ",".join(self.parameters)] if self.parameters else []
        call = [command, "rosenfeld-groebner", *options]
        runs = [
            subprocess.run(call, input=self.text, capture_output=True, text=True, check=True, timeout=TIME_LIMIT)
            for _ in range(RUNS)
        ]
        chains = [line[1 : line.index("]")].split(", ") for line in runs[0].stdout.splitlines()]
        return min(float(run.stderr.split()[-1]) for run in runs), chains

    def contains(self, chain: list[str], polys: list[sympy.Expr]) -> bool:
        """Whether the polynomials vanish on the general solutions of one of our chains, by BLAD's reduction."""
        ring = self.ring()
        divisors = [self.expression(poly) for poly in chain]
        return all(ring.differential_prem(poly, divisors)[1] == 0 for poly in polys)


def timed(work: Callable[[], Any]) -> tuple[float, Any]:
    best, spent = math.inf, 0.0
    for _ in range(RUNS):
        start = time.process_time()
        result = work()
        best, spent = min(best, time.process_time() - start), spent + time.process_time() - start
        if spent > 1:
            break
    return best, result


def compare(system: System, command: str, report: Connection) -> None:
    our_time, ours = system.ours(command)
    report.send(our_time)
    ring = system.ring()
    equations = [system.expression(text) for text in system.text.split(",")]
    field = {"basefield": BaseFieldExtension(generators=sympy.symbols(system.parameters))} if system.parameters else {}
    whole, theirs = timed(lambda: ring.RosenfeldGroebner(equations, **field))
    conversion, _ = timed(lambda: ring.RosenfeldGroebner([sympy.Integer(1), *equations], **field))
    report.send((whole, conversion, len(ours), len(theirs)))
    agrees = all(system.contains(chain, equations) for chain in ours)
    general = [system.expression(poly) for poly in ours[0]]
    agrees &= any(
        all(chain.differential_prem(poly)[1] == 0 for poly in general) and system.contains(ours[0], chain.equations())
        for chain in theirs
    )
    # No solution is lost: each of their chains contains the equations of one of ours.
    agrees &= all(
        any(all(chain.differential_prem(system.expression(poly))[1] == 0 for poly in mine) for mine in ours)
        for chain in theirs
    )
    report.send(agrees)


def main(command: str, *wanted: str) -> int:
    lines = (Path(__file__).parent.parent / "tests/modules/nonlinear.txt").read_text().splitlines()
    systems = [System(line) for line in lines if not line.startswith("#")]
    ratios, failures = [], 0
    for system in (system for system in systems if not wanted or system.name in wanted):
        receiver, sender = multiprocessing.Pipe(duplex=False)
        process = multiprocessing.Process(target=compare, args=(system, command, sender))
        process.start()
        process.join(TIME_LIMIT)
        process.kill()
        ours, theirs, agrees = (receiver.recv() if receiver.poll() else None for _ in range(3))
        if ours is None or theirs is None:
            print(f"{system.name:26} {'BLAD' if ours else 'the command'} did not finish; ours: {ours}", flush=True)
            continue
        whole, conversion, our_count, their_count = theirs
        ratios.append(ours / max(whole - conversion, RESOLUTION))
        failures += agrees is False
        verdict = {True: "agree", False: "DIFFER", None: "not compared"}[agrees]
        times = f"{1e3 * ours:10.3f} ms {1e3 * whole:10.3f} - {1e3 * conversion:.3f} ms"
        print(f"{system.name:26} {times}  ratio {ratios[-1]:.4f}  {our_count}:{their_count} {verdict}", flush=True)
    print(f"geometric mean of {len(ratios)} ratios: {math.exp(sum(map(math.log, ratios)) / len(ratios)):.4f}")
    return int(failures > 0)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
