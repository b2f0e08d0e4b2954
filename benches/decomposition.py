#!/usr/bin/env python3
"""Times bases over Z, Milnor numbers and comprehensive systems beside Singular, in the manner of structure.py.

    benches/decomposition.py 'milnor-*'    # no pattern runs everything

Comprehensive systems are not unique, so their answers are not compared; the tests specialise them.
"""

import sys
from collections.abc import Callable
from random import Random

from structure import Problem, dense, main, names


def strong(xs: list[str], polys: list[str], modulus: int = 0) -> Problem:
    command = ["groebner", "--over", f"Z/{modulus}" if modulus else "Z"]
    return Problem(command, xs, polys, ["G = std(I);"], 0, numbers=f"integer,{modulus}" if modulus else "integer")


def cyclic(count: int) -> Problem:
    xs = names(count)
    sums = ["+".join("*".join((xs * 2)[i : i + k]) for i in range(count)) for k in range(1, count)]
    return strong(xs, [*sums, "*".join(xs) + "-1"])


def katsura(count: int, modulus: int = 0) -> Problem:
    xs = names(count + 1)
    span = range(-count, count + 1)
    rows = ["+".join(f"{xs[abs(i)]}*{xs[abs(k - i)]}" for i in span if abs(k - i) <= count) for k in range(count)]
    linear = "+".join(xs[abs(i)] for i in span) + "-1"
    return strong(xs, [linear, *(f"{row}-{x}" for row, x in zip(rows, xs, strict=False))], modulus)


def random_strong(variables: int, count: int, degree: int, modulus: int = 0) -> Problem:
    rng, xs = Random(1), names(variables)
    return strong(xs, [dense(rng, xs, range(degree + 1)) for _ in range(count)], modulus)


def local(command: str, variables: str, poly: str) -> Problem:
    method = f"G = std(jacob(I[1]){' + I' * (command == 'tjurina')});"
    return Problem([command], list(variables), [poly], [method], 0, measure="vdim(G)", ours=int, local=True)


def comprehensive(parameters: str, variables: str, polys: str) -> Problem:
    methods = ["def cover = grobcov(I);"]
    xs, symbols = variables.split(), parameters.split()
    return Problem(
        ["comprehensive"], xs, polys.split(","), methods, 0, parameters=symbols, measure="0", ours=lambda _: 0
    )


TWISTED = "x^5+y^6+z^9+(x+2*y+3*z)^7*(x-y)+x^2*y^2*z^3+(x+y+z)^10"
WORKLOADS: dict[str, Callable[[], Problem]] = {
    "strong-cyclic5": lambda: cyclic(5),
    "strong-cyclic6": lambda: cyclic(6),
    "strong-katsura4": lambda: katsura(4),
    "strong-katsura5": lambda: katsura(5),
    "strong-quadrics": lambda: random_strong(4, 3, 2),
    "strong-cubics": lambda: random_strong(3, 4, 3),
    "strong-katsura6-mod": lambda: katsura(6, 2**10 * 3**5),
    "strong-quadrics-mod": lambda: random_strong(6, 6, 2, 10**6),
    "milnor-twisted": lambda: local("milnor", "xyz", TWISTED),
    "milnor-cone": lambda: local("milnor", "xyz", "x^11+y^10+z^9+x^3*y^3*z+(x-y)^4*(x+2*z)^3+x^2*y^7"),
    "milnor-curve": lambda: local("milnor", "xy", "(y^3-x^7)^4+x^20*y^5+(x+y)^31"),
    "milnor-four": lambda: local("milnor", "xyzw", "x^5+y^5+z^6+w^7+(x+y-z+2*w)^2*(x*y-z*w)+x*y*z*w^2"),
    "tjurina-twisted": lambda: local("tjurina", "xyz", TWISTED),
    "comprehensive-robot": lambda: comprehensive(
        "r z l", "s1 c1 s2 c2", "s1^2+c1^2-1,s2^2+c2^2-1,l*(c1*c2-s1*s2)+c1-r,l*(s1*c2+c1*s2)+s1-z"
    ),
    "comprehensive-conic": lambda: comprehensive(
        "a b c d e f", "x y", "a*x^2+b*y^2+2*c*x*y+2*d*x+2*e*y+f,a*x+c*y+d,c*x+b*y+e"
    ),
    "comprehensive-quadratics": lambda: comprehensive("a b c d e f", "x", "a*x^2+b*x+c,d*x^2+e*x+f"),
    "comprehensive-quartic": lambda: comprehensive("a b c d", "x", "x^4+a*x^3+b*x^2+c*x+d,4*x^3+3*a*x^2+2*b*x+c"),
    "comprehensive-linear": lambda: comprehensive("a b c", "x y z", "x+c*y+b*z+a,c*x+y+a*z+b,b*x+a*y+z+c"),
    "comprehensive-cubics": lambda: comprehensive("a b c", "x y z", "x^3-a,y^4-b,x+y-c*z"),
    "comprehensive-nearest": lambda: comprehensive("a b c d", "x y", "a*x^2+b*y-1,2*a*x*(y-d)-b*(x-c)"),
}

if __name__ == "__main__":
    sys.exit(main(WORKLOADS, __doc__))
