"""Times arithmetic in rings of thousands of variables beside FLINT, on one thread, with the terms of each result.

Usage: ~/.cache/eliminant-peers/bin/python -m benches.variables LIBRARY [WORKLOAD]..
Times are the processor's in user mode, without reading and printing. Each side runs in a process of 8 GB.
"""

import argparse
import os
import resource
from collections.abc import Callable
from ctypes import byref, c_double, c_int64
from random import Random
from typing import Any

from flint import fmpq_mpoly, fmpq_mpoly_ctx

from tests.differential.library import Library

RNG = Random(1)
ADDRESS_SPACE = 8 << 30
# A call is repeated until this many seconds have passed.
LEAST_SECONDS = 0.5


def linear(variables: int) -> str:
    return "+".join(f"x{i}" for i in range(variables))


def sparse(terms: int) -> str:
    """Terms in three of 5,000 variables."""
    monomials = ("*".join(f"x{i}^{RNG.randint(1, 3)}" for i in RNG.sample(range(5000), 3)) for _ in range(terms))
    return "+".join(f"{RNG.randint(1, 99)}*{monomial}" for monomial in monomials)


A, B, C = sparse(200), sparse(100), sparse(100)
# The variables, the C function and its operands.
WORKLOADS = {
    "square": (2000, "mul", linear(2000), linear(2000)),
    "product": (5000, "mul", A, B),
    "quotient": (5000, "div_exact", f"({A})*({B})", B),
    "remainder": (5000, "div_rem", f"({A})*({B}) + {C}", B),
    "short-remainder": (5000, "div_rem", "x0^3*x4999 + x17", "x0 + x4999"),
    "gcd": (5000, "gcd", f"({A})*({B})", f"({A})*({C})"),
}
PEER: dict[str, Callable[[Any, Any], Any]] = {
    "mul": lambda a, b: a * b,
    "div_exact": lambda a, b: a / b,
    "div_rem": lambda a, b: divmod(a, b)[1],
    "gcd": lambda a, b: a.gcd(b),
}


def timed(call: Callable[[], int]) -> str:
    """For a call that returns the number of terms of its result."""
    start = resource.getrusage(resource.RUSAGE_SELF).ru_utime
    calls = 0
    while True:
        terms = call()
        calls += 1
        usage = resource.getrusage(resource.RUSAGE_SELF)
        if usage.ru_utime - start >= LEAST_SECONDS:
            return f"{(usage.ru_utime - start) / calls:.2g} s, {usage.ru_maxrss >> 10} MB, {terms} terms"


def ours(path: str, workload: str) -> str:
    variables, function, *texts = WORKLOADS[workload]
    library = Library(path)
    library.raw("context_set_threads", 1)
    library.raw("context_set_timeout", c_double(0))
    library.raw("context_set_memory_budget", ADDRESS_SPACE)
    ring = library.call("ring_new", "Q", "", ",".join(f"x{i}" for i in range(variables)), "degrevlex")
    operands = [library.call("poly_parse", ring, text) for text in texts]
    # The operands outlive the results.
    library.handles.clear()

    def call() -> int:
        result = library.call(f"poly_{function}", *operands)
        if function == "div_rem":
            result = library.call("record_get", result, "remainder")
        terms = c_int64()
        library.raw("poly_size", result, byref(terms), byref(c_int64()))
        library.release()
        return terms.value

    return timed(call)


def peer(_: str, workload: str) -> str:
    variables, function, *texts = WORKLOADS[workload]
    ring = fmpq_mpoly_ctx.get([f"x{i}" for i in range(variables)], "degrevlex")
    a, b = (fmpq_mpoly(text, ring) for text in texts)
    return timed(lambda: len(PEER[function](a, b)))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("library")
    parser.add_argument("workloads", nargs="*", default=list(WORKLOADS))
    options = parser.parse_args()
    for workload in options.workloads:
        for name, measure in (("Eliminant", ours), ("FLINT", peer)):
            if (child := os.fork()) == 0:
                resource.setrlimit(resource.RLIMIT_AS, (ADDRESS_SPACE, ADDRESS_SPACE))
                print(f"{workload}, {name}: {measure(options.library, workload)}", flush=True)
                os._exit(0)
            if os.waitpid(child, 0)[1] != 0:
                print(f"{workload}, {name}: failed", flush=True)


main()
