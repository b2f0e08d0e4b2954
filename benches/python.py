"""The cost of calls from Python: small ones beside python-flint, large ones beside C, and SymPy's own functions.

Run it with a Python that has the package, SymPy and python-flint, as
`SYMPY_GROUND_TYPES=python python -m benches.python LIBRARY`, where LIBRARY is the one inside the package.
"""

import _thread
import ctypes
import random
import signal
import sys
import threading
import time
import timeit
from collections.abc import Callable
from typing import Any

import sympy

import eliminant as el
import eliminant.sympy

SMALL_CALLS = 20_000
RUNS = 7
SYMPY_SECONDS = 5.0


def best(work: Callable[[], object], runs: int = RUNS) -> float:
    return min(timeit.repeat(work, number=1, repeat=runs))


def random_poly(ring: el.Ring, terms: int, degree: int, rng: random.Random) -> el.Poly:
    rows: set[tuple[int, ...]] = set()
    while len(rows) < terms:
        rows.add(tuple(rng.randint(0, degree) for _ in ring.variables))
    return ring.from_terms(sorted(rows), [rng.randint(1, 1000) for _ in rows])


def small_calls() -> None:
    print("small calls: nanoseconds, and those of python-flint")
    rng = random.Random(1)
    rings = {"Z": el.Ring("x, y, z", over="Z"), "Q": el.Ring("x, y, z"), "F_p": el.Ring("x, y, z", mod=2**31 - 1)}
    for name, ring in rings.items():
        for terms in (1, 3, 10):
            f, g = (random_poly(ring, terms, 5, rng) / scale for scale in ((7, 3) if name == "Q" else (1, 1)))
            for statement in ("f + g", "f * g", "3 * f"):
                operands = [{"f": f, "g": g}, {"f": f.to_flint(), "g": g.to_flint()}]
                times = [timeit.repeat(statement, globals=one, number=SMALL_CALLS, repeat=RUNS) for one in operands]
                ours, theirs = (1e9 * min(one) / SMALL_CALLS for one in times)
                print(f"  {name:4}{terms:3} terms  {statement}  {ours:6.0f} {theirs:6.0f}  {ours / theirs:.2f}")


def large_calls(path: str) -> None:
    """C gets a context without time slices."""
    print("large calls on one thread: milliseconds, and those of C")
    library = ctypes.CDLL(path)
    context = ctypes.c_void_p()
    library.elim_context_new(ctypes.byref(context))
    library.elim_context_set_threads(context, ctypes.c_int64(1))

    def made(function: str, *arguments: Any) -> ctypes.c_void_p:
        result = ctypes.c_void_p()
        assert getattr(library, f"elim_{function}")(context, *arguments, ctypes.byref(result)) == 0
        return result

    ring = el.Ring("x, y, z, t", over="Z")
    c_ring = made("ring_new", b"Z", b"", b"x,y,z,t", b"")
    cases: list[tuple[str, str, str, Callable[[el.Poly, el.Poly], object], list[Any]]] = [
        ("poly_mul", "(1 + x + y + z + t)^14", "(1 + x + y + z + t)^14 + 1", el.Poly.__mul__, []),
        ("poly_mul", "(1 + x + y + z + t)^25", "(1 + x + y + z + t)^25 + 1", el.Poly.__mul__, []),
        ("poly_gcd", "(1 + x + y + z + t)^16*(x - y + 2)^9", "(1 + x + y + z + t)^16*(x*z - 3)^9", el.gcd, []),
        (
            "poly_resultant",
            "(x + 3*y - 7)^30 + x",
            "(2*x - y + 5)^30 + y",
            lambda a, b: a.resultant(b, 0),
            [ctypes.c_int64(0)],
        ),
    ]
    with el.options(threads=1):
        for function, first, second, call, rest in cases:
            handles = [made("poly_parse", c_ring, text.encode()) for text in (first, second)]
            a, b = ring(first), ring(second)
            times = [
                (best(lambda: call(a, b), 1), best(lambda: library.elim_release(made(function, *handles, *rest)), 1))  # noqa: B023
                for _ in range(RUNS)
            ]
            ours, theirs = (1e3 * min(column) for column in zip(*times, strict=True))
            print(f"  {function:16}{ours:8.2f}{theirs:8.2f}  {ours / theirs:.3f}")


def interrupts() -> None:
    f = el.Poly("(a + b + c + d + e + f + g + 3^400)^9")
    system = [f"{' + '.join('*'.join(f'x{(i + j) % 10}' for j in range(k)) for i in range(10))}" for k in range(1, 10)]
    jobs: list[Callable[[], object]] = [lambda: f * f, lambda: el.groebner(system, mod=32003)]
    delays = []
    for job in jobs:
        for moment in (0.03, 0.11, 0.47, 1.3):
            due = time.monotonic() + moment
            threading.Timer(moment, _thread.interrupt_main).start()
            try:
                job()
                time.sleep(moment)
            except KeyboardInterrupt:
                delays.append(time.monotonic() - due)
    print(f"the longest delay of Ctrl-C: {1e3 * max(delays):.0f} ms")


def limited(work: Callable[[], object]) -> float:
    """The seconds of one run, which is stopped at the limit."""
    timer = threading.Timer(SYMPY_SECONDS, _thread.interrupt_main)
    timer.start()
    try:
        return best(work, 1)
    except KeyboardInterrupt:
        return SYMPY_SECONDS
    finally:
        timer.cancel()


def beside_sympy() -> None:
    print(f"eliminant.sympy, with its conversions: seconds, and those of SymPy; runs stop at {SYMPY_SECONDS}")
    rng = random.Random(2)
    x, y, z, t = symbols = sympy.symbols("x y z t")
    f, g, h = (random_poly(el.Ring("x, y, z"), 20, 4, rng).to_sympy() for _ in range(3))
    p, q = (random_poly(el.Ring("x, y"), 30, 8, rng).to_sympy() for _ in range(2))
    quadrics = [random_poly(el.Ring("x, y, z, t"), 6, 1, rng).to_sympy() for _ in symbols]
    unknowns = sympy.symbols("u:60")
    cases: list[tuple[str, tuple[Any, ...]]] = [
        ("groebner", (quadrics, *symbols)),
        ("resultant", (p, q, x)),
        ("subresultants", (p, q, x)),
        ("discriminant", (p, x)),
        ("gcd", ((f * g).expand(), (f * h).expand())),
        ("factor", ((f * g).expand(),)),
        ("factor_list", ((f * h).expand(),)),
        ("cancel", ((f * g).expand() / (f * h).expand(),)),
        ("real_roots", (sympy.legendre(80, x) - sympy.Rational(1, 100),)),
        ("solve_poly_system", ([x**2 + y + z - 1, x + y**2 + z - 1, x + y + z**2 - 1], x, y, z)),
        ("linsolve", ([sum(rng.randint(-9, 9) * u for u in unknowns) - 1 for _ in unknowns], *unknowns)),
        ("det", (sympy.Matrix(5, 5, lambda i, j: rng.choice(symbols) + rng.randint(1, 9) * t),)),
    ]
    for name, arguments in cases:
        seconds = []
        for module in (eliminant.sympy, sympy):
            sympy.core.cache.clear_cache()
            seconds.append(limited(lambda: getattr(module, name)(*arguments)))  # noqa: B023
        print(f"  {name:18}{seconds[0]:8.3f}{seconds[1]:8.3f}  {seconds[0] / seconds[1]:.3f}")


signal.signal(signal.SIGINT, signal.default_int_handler)
small_calls()
large_calls(sys.argv[1])
interrupts()
beside_sympy()
