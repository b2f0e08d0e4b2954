#!/usr/bin/env python3
"""Times gcds, factors and bases over number fields and GF(p^k) beside PARI, Singular and FLINT.

    ~/.cache/eliminant-peers/bin/python benches/extensions.py 'gcd-*'    # no pattern runs everything

Both sides use one thread, and neither time holds parsing or printing. The answers are compared by one number: the
degree of the gcd, the number of factors, or the size of the basis. tests/differential compares small ones in full.
"""

import argparse
import ctypes
import fnmatch
import itertools
import json
import math
import multiprocessing
import re
import subprocess
import sys
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from random import Random
from typing import Any

import flint
from peers import CLEAN_ENV, coefficients, timed

ROOT = Path(__file__).parent.parent
PEER_SECONDS = 5
# Room for any of FLINT's structures.
STRUCTURE_BYTES = 1024

Answer = tuple[float, int]


@dataclass
class Field:
    """Q or a prime field, with a root `a` of the minimal polynomial."""

    modulus: int
    minimal: str

    def number(self, rng: Random) -> str:
        digits = len(coefficients(self.minimal)) - 1
        values = [rng.randrange(self.modulus) if self.modulus else rng.randint(-99, 99) for _ in range(digits)]
        return "(" + "+".join(f"({value})*a^{i}" for i, value in enumerate(values)) + ")"


FIELDS = {
    "gaussian": Field(0, "a^2+1"),
    "cubic": Field(0, "a^3-a-1"),
    "quintic": Field(0, "a^5-a-1"),
    "cyclotomic": Field(0, "a^8+1"),
    "octic": Field(0, "a^8-a-1"),
    "2^8": Field(2, "a^8+a^4+a^3+a+1"),
    "3^5": Field(3, "a^5+2*a+1"),
    "2^32": Field(2, "a^32+a^7+a^3+a^2+1"),
    "32003^2": Field(32003, "a^2+1"),
    "101^10": Field(101, "a^10+99"),
    "p61^3": Field(2**61 - 1, f"a^3+{2**61 - 6}"),
}


@dataclass
class Problem:
    command: str
    field: Field
    variables: list[str]
    polys: list[str]

    def target(self) -> float:
        return 0.3 if self.command == "groebner" else 1 if self.field.modulus else 0.5


def random_poly(field: Field, rng: Random, variables: list[str], degree: int, terms: int) -> str:
    """Dense if `terms` allows; it has the power `degree` of the first variable, and a constant term."""
    powers = [m for m in itertools.product(range(degree + 1), repeat=len(variables)) if sum(m) <= degree]
    chosen = {*rng.sample(powers, min(terms, len(powers))), powers[0], powers[-1]}
    monomials = ("*".join(f"{x}^{e}" for x, e in zip(variables, m, strict=True)) for m in sorted(chosen))
    return "(" + "+".join(f"{field.number(rng)}*{monomial}" for monomial in monomials) + ")"


def product(command: str, field: Field, count: int, degree: int, terms: int) -> Problem:
    """Two products with a common factor, or one of three factors."""
    rng = Random(1)
    variables = list("xyzw"[:count])
    first, second, third = (random_poly(field, rng, variables, degree, terms) for _ in range(3))
    polys = [f"{first}*{second}", f"{first}*{third}"] if command == "gcd" else [f"{first}*{second}*{third}"]
    return Problem(command, field, variables, polys)


def quadrics(field: Field, count: int) -> Problem:
    rng = Random(1)
    variables = [f"x{i}" for i in range(count)]
    return Problem("groebner", field, variables, [random_poly(field, rng, variables, 2, 99) for _ in variables])


def cyclic(field: Field, count: int) -> Problem:
    """With the generator in the place of 1, and as the weight of one term."""
    xs = [f"x{i}" for i in range(count)]
    sums = ["+".join("*".join((xs * 2)[i : i + k]) for i in range(count)) for k in range(1, count)]
    return Problem("groebner", field, xs, [sums[0] + "+a*x0", *sums[1:], "*".join(xs) + "-a"])


def problems() -> dict[str, Problem]:
    found = {}
    for name, field in FIELDS.items():
        is_finite = bool(field.modulus)
        found[f"gcd-1-{name}"] = product("gcd", field, 1, 1000 if is_finite else 200, 1001)
        found[f"gcd-3-{name}"] = product("gcd", field, 3, 10 if is_finite else 7, 300)
        found[f"gcd-4-{name}"] = product("gcd", field, 4, 14, 40)
        found[f"factor-1-{name}"] = product("factor", field, 1, 60 if is_finite else 15, 99)
        found[f"factor-2-{name}"] = product("factor", field, 2, 12 if is_finite else 6, 99)
        found[f"factor-3-{name}"] = product("factor", field, 3, 6 if is_finite else 4, 20)
        found[f"groebner-quadrics-{name}"] = quadrics(field, 8 if is_finite else 4)
        found[f"groebner-cyclic-{name}"] = cyclic(field, 6 if is_finite else 5)
    return found


def ours(problem: Problem, binary: str) -> Answer:
    field = problem.field
    options = ["--algebraic", f"a: {field.minimal}", "--vars", ",".join(problem.variables), "--threads", "1"]
    command = [binary, problem.command, *options, "--mod", str(field.modulus), "--time", "--json", "--timeout", "20"]
    done = subprocess.run(command, input=",\n".join(problem.polys), capture_output=True, text=True, check=True)
    result = json.loads(done.stdout)["result"]
    if problem.command == "gcd":
        leading = result.split(" ")[0]
        measure = sum(int(exponent or 1) for exponent in re.findall(r"[xyzw]\^?(\d*)", leading))
    else:
        measure = len(result["factors"] if problem.command == "factor" else result)
    return float(done.stderr.rpartition("time:")[2]), measure


def scripted(command: list[str], script: str) -> Answer | None:
    """The milliseconds and the number that a script prints last; nothing if it fails or takes too long."""
    try:
        done = subprocess.run(
            command, input=script, env=CLEAN_ENV, capture_output=True, text=True, timeout=PEER_SECONDS
        )
        millis, measure = done.stdout.split()[-2:]
        return float(millis) / 1000, int(measure)
    except (subprocess.TimeoutExpired, ValueError):
        return None


def singular(problem: Problem, basis: str = "std") -> Answer | None:
    call = {
        "gcd": "poly g=gcd(e[1],e[2]); t=rtimer-t; int n=deg(g);",
        "factor": "ideal g=factorize(e[1],1); t=rtimer-t; int n=size(g);",
        "groebner": f"option(redSB); ideal g={basis}(e); t=rtimer-t; int n=size(simplify(lead(g),34));",
    }[problem.command]
    # Singular takes no longer characteristic under a generator.
    if problem.field.modulus >= 2**29:
        return None
    script = f"""system("--ticks-per-sec",1000); ring r=({problem.field.modulus},a),({",".join(problem.variables)}),dp;
        minpoly={problem.field.minimal}; ideal e={",".join(problem.polys)}; int t=rtimer; {call}
        print(t); print(n); quit;"""
    return scripted(["Singular", "-q"], script)


def pari(problem: Problem) -> Answer | None:
    """Its own gcd over a number field is Euclid's, so this calls the modular one of its library."""
    minimal = problem.field.minimal
    call = "poldegree(nfgcd(e[1],e[2],T,poldisc(T)))" if problem.command == "gcd" else "#nffactor(T,e[1])~"
    script = f"""install(nfgcd,GGGG); x; a; T={minimal}; e=lift([{",".join(problem.polys)}]*Mod(1,T));
        t=getabstime(); r=0; until(getabstime()-t>200, n={call}; r++); print((getabstime()-t)/r*1.); print(n)"""
    return scripted(["gp", "-q", "-s", "2G", "-D", "nbthreads=1"], script + "\n")


def flint_univariate(problem: Problem) -> Answer:
    modulus = flint.fmpz_mod_poly_ctx(problem.field.modulus)(coefficients(problem.field.minimal))
    field = flint.fq_default_ctx(modulus=modulus, var="a")
    ring = flint.fq_default_poly_ctx(field)

    def number(text: str) -> object:
        return field([int(digit) for digit in re.findall(r"\((\d+)\)\*a", text)])

    def factor(text: str) -> Any:
        return ring([number(term) for term in re.split(r"\*x\^\d+", text)[:-1]])

    def product(text: str) -> Any:
        return math.prod(map(factor, re.split(r"(?<=\d\))\*(?=\(\()", text)))

    first, *others = map(product, problem.polys)
    if problem.command == "gcd":
        return timed(lambda: first.gcd(others[0]).degree())
    return timed(lambda: len(first.factor()[1]))


def flint_multivariate(problem: Problem) -> Answer:
    """python-flint has no polynomials in several variables over GF(q), so this calls fq_nmod_mpoly itself."""
    loaded = re.findall(r"/\S*libflint[-.]\S*", Path("/proc/self/maps").read_text())
    lib = ctypes.CDLL(min(loaded, key=lambda path: "site-packages" in path))
    modulus, field, ring, result, *polys = (ctypes.create_string_buffer(STRUCTURE_BYTES) for _ in range(6))
    lib.nmod_poly_init(modulus, ctypes.c_ulong(problem.field.modulus))
    for power, digit in enumerate(coefficients(problem.field.minimal)):
        lib.nmod_poly_set_coeff_ui(modulus, ctypes.c_long(power), ctypes.c_ulong(digit))
    lib.fq_nmod_ctx_init_modulus(field, modulus, b"a")
    lib.fq_nmod_mpoly_ctx_init(ring, ctypes.c_long(len(problem.variables)), 0, field)
    names = (ctypes.c_char_p * len(problem.variables))(*(name.encode() for name in problem.variables))
    for poly, text in zip(polys, problem.polys, strict=False):
        lib.fq_nmod_mpoly_init(poly, ring)
        if lib.fq_nmod_mpoly_set_str_pretty(poly, text.encode(), names, ring):
            raise ValueError("FLINT cannot read the input")
    if problem.command == "gcd":
        lib.fq_nmod_mpoly_init(result, ring)
        seconds, _ = timed(lambda: lib.fq_nmod_mpoly_gcd(result, *polys, ring))
        return seconds, lib.fq_nmod_mpoly_total_degree_si(result, ring)
    lib.fq_nmod_mpoly_factor_init(result, ring)
    seconds, _ = timed(lambda: lib.fq_nmod_mpoly_factor(result, polys[0], ring))
    return seconds, lib.fq_nmod_mpoly_factor_length(result, ring)


def with_flint(problem: Problem) -> Answer | None:
    """In a process of its own, which can be given up."""
    job = flint_univariate if len(problem.variables) == 1 else flint_multivariate
    with multiprocessing.Pool(1) as pool:
        try:
            return pool.apply_async(job, [problem]).get(PEER_SECONDS)
        except multiprocessing.TimeoutError:
            return None


def peers(problem: Problem) -> dict[str, Callable[[Problem], Answer | None]]:
    if problem.command == "groebner":
        return {"Singular": singular, "slimgb": lambda problem: singular(problem, "slimgb")}
    if problem.field.modulus:
        return {"FLINT": with_flint}
    return {"Singular": singular} | ({"PARI": pari} if len(problem.variables) == 1 else {})


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("patterns", nargs="*", default=["*"])
    parser.add_argument("--binary", default=str(ROOT / "target/release/eliminant"))
    parser.add_argument("--runs", type=int, default=3, help="of ours, and of a peer that takes less than a second")
    parser.add_argument("--alone", action="store_true", help="time no peer")
    arguments = parser.parse_args()
    failed = False
    for name, problem in problems().items():
        if not any(fnmatch.fnmatch(name, pattern) for pattern in arguments.patterns):
            continue
        seconds, measure = min(ours(problem, arguments.binary) for _ in range(arguments.runs))
        answers = []
        for peer, run in ({} if arguments.alone else peers(problem)).items():
            for _ in range(arguments.runs):
                answer = run(problem)
                answers += [(*answer, peer)] if answer else []
                if not answer or answer[0] > 1:
                    break
        line = f"{name:30} {seconds:9.4f}"
        if answers:
            best, _, peer = min(answers)
            ratio = seconds / max(best, 1e-4)
            is_wrong = any(answer[1] != measure for answer in answers)
            verdict = "WRONG" if is_wrong else "ok" if ratio <= problem.target() else "slow"
            failed |= verdict != "ok"
            line += f"  {peer:8} {best:9.4f} {ratio:8.3f}  {verdict}"
        print(line if answers else f"{line}  alone", flush=True)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
