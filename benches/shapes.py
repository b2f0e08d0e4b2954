"""Further shapes of the same operations: other numbers of variables, sizes, densities and coefficients."""

from collections.abc import Callable
from random import Random

from flint import fmpz_poly
from workloads import (
    P31,
    Workload,
    dense,
    dense_resultant,
    make,
    numbered,
    residues,
    ring,
    signed,
    sparse,
    sparse_resultant,
)

# Primes without useful roots of unity.
P61 = 2**61 - 1
P63 = 2**63 - 25

Builder = Callable[[Random], Workload]


def sparse_pair(command: str, nvars: int, degree: int, terms: tuple[int, int], bits: int) -> Builder:
    """Two factors; for a division, their product and the second."""

    def build(rng: Random) -> Workload:
        a, b = (sparse(rng, numbered(nvars), [degree] * nvars, count, bits) for count in terms)
        return make(command, numbered(nvars), [a * b if command == "divide" else a, b], "flint")

    return build


def dense_pair(command: str, nvars: int, degrees: tuple[int, int], bits: int) -> Builder:
    def build(rng: Random) -> Workload:
        a, b = (dense(rng, "xyzt"[:nvars], [degree] * nvars, bits) for degree in degrees)
        return make(command, "xyzt"[:nvars], [a * b if command == "divide" else a, b], "flint")

    return build


def planted(command: str, nvars: int, degree: int, terms: tuple[int, ...], bits: int) -> Builder:
    """For a gcd, the first polynomial times each of the others; to factor, the product. No terms means dense."""

    def build(rng: Random) -> Workload:
        names, degrees = numbered(nvars) if nvars > 1 else ["y"], [degree] * nvars
        first, *others = (
            sparse(rng, names, degrees, n, bits) if n else dense(rng, names, degrees, bits) for n in terms
        )
        if command == "gcd":
            return make(command, names, [first * other for other in others], "flint")
        for other in others:
            first *= other
        return make(command, names, [first], "flint")

    return build


def modular(command: str, degrees: tuple[int, ...], p: int) -> Builder:
    return lambda rng: make(command, "y", [residues(rng, degree, p) for degree in degrees], "flint", p)


def to_factor(poly: Callable[[], fmpz_poly]) -> Builder:
    return lambda _: make(
        "factor", "y", [ring("y").from_dict({(i,): c for i, c in enumerate(poly().coeffs())})], "flint"
    )


def determinant(names: str, size: int, degree: int, bits: int, peers: str) -> Builder:
    def build(rng: Random) -> Workload:
        entries = [
            dense(rng, names, [degree] * len(names), bits) if degree else signed(rng, bits) for _ in range(size**2)
        ]
        return make("det", names, entries, peers)

    return build


SHAPES: dict[str, Builder] = {
    "mul-2-dense": dense_pair("mul", 2, (200, 200), 30),
    "mul-3-dense-200bit": dense_pair("mul", 3, (20, 20), 200),
    "mul-4-200bit": sparse_pair("mul", 4, 10, (3000, 3000), 200),
    "mul-10-sparse": sparse_pair("mul", 10, 10, (500, 500), 20),
    "mul-20-sparse": sparse_pair("mul", 20, 20, (400, 400), 20),
    "mul-unbalanced": sparse_pair("mul", 6, 20, (50000, 6), 20),
    "mul-no-roots": modular("mul", (300000, 200000), P63),
    "mul-small-prime": modular("mul", (400000, 3000), 32003),
    "divide-2-dense": dense_pair("divide", 2, (100, 100), 30),
    "divide-4-200bit": sparse_pair("divide", 4, 10, (2000, 2000), 200),
    "divide-20-sparse": sparse_pair("divide", 20, 20, (500, 500), 20),
    "divide-long-divisor": sparse_pair("divide", 6, 20, (6, 100000), 20),
    "divide-long-quotient": sparse_pair("divide", 6, 20, (100000, 6), 20),
    "gcd-1-dense": planted("gcd", 1, 3000, (0, 0, 0), 100),
    "gcd-2-dense": planted("gcd", 2, 60, (0, 0, 0), 30),
    "gcd-3-dense": planted("gcd", 3, 14, (0, 0, 0), 30),
    "gcd-5-200bit": planted("gcd", 5, 10, (150, 150, 150), 200),
    "gcd-20-sparse": planted("gcd", 20, 5, (100, 100, 100), 20),
    "gcd-unbalanced": planted("gcd", 8, 10, (5000, 8, 8), 20),
    "gcd-coprime": lambda r: make(
        "gcd", numbered(8), [sparse(r, numbered(8), [20] * 8, 100000, 30) for _ in "ab"], "flint"
    ),
    "gcd-no-roots": modular("gcd", (30000, 29999), P61),
    "factor-1-dense": planted("factor", 1, 100, (0, 0, 0, 0), 40),
    "factor-2-dense": planted("factor", 2, 15, (0, 0, 0), 16),
    "factor-3-dense": planted("factor", 3, 6, (0, 0), 16),
    "factor-10-sparse": planted("factor", 10, 5, (60, 60), 16),
    "factor-long-leading": planted("factor", 7, 2, (40, 40, 40), 16),
    "factor-swinnerton-64": to_factor(lambda: fmpz_poly.swinnerton_dyer(6)),
    "factor-swinnerton-128": to_factor(lambda: fmpz_poly.swinnerton_dyer(7)),
    "factor-cyclotomic": to_factor(lambda: fmpz_poly([-1] + [0] * 419 + [1])),
    "factor-small-prime": modular("factor", (1500,), 3),
    "resultant-z-short": lambda r: dense_resultant(r, "y", [40], 2000, "flint pari"),
    "resultant-fp-31bit": modular("resultant", (20000, 19999), P31),
    "resultant-low-degree": lambda r: dense_resultant(r, "yx", [4, 300], 16, "flint pari"),
    "resultant-4-dense": lambda r: dense_resultant(r, "yxzt", [4, 3, 3, 3], 8, "flint pari"),
    "resultant-10-sparse": lambda r: sparse_resultant(r, 10, 4, 7),
    "det-integer-long": determinant("x", 40, 0, 1000, "flint"),
    "det-integer-short": determinant("x", 200, 0, 4, "flint"),
    "det-high-degree": determinant("x", 12, 100, 16, "flint"),
    "det-trivariate": determinant("xyz", 7, 1, 16, "pari singular"),
}


def grid_names(nvars: int) -> list[str]:
    return numbered(nvars) if nvars > 1 else ["x"]


def grid_resultant(nvars: int, degree: int, others: int, terms: int, bits: int) -> Builder:
    def build(rng: Random) -> Workload:
        names, boxes = grid_names(nvars), [[d] + [others] * (nvars - 1) for d in (degree, degree - 1)]
        pair = [sparse(rng, names, box, terms, bits) if terms else dense(rng, names, box, bits) for box in boxes]
        return make("resultant", names, pair, "flint pari")

    return build


def grid_determinant(nvars: int, size: int, degree: int, terms: int, bits: int) -> Builder:
    def build(rng: Random) -> Workload:
        names, box = grid_names(nvars), [degree] * nvars
        entries = [
            sparse(rng, names, box, terms, bits) if terms else dense(rng, names, box, bits) for _ in range(size**2)
        ]
        return make("det", names, entries, "flint pari" if nvars == 1 else "singular pari")

    return build


# Variables; the degree in the eliminated one, or the order; the other degrees; the terms, where 0 means dense.
RESULTANT_GRID = [
    *[(1, degree, 0, 0) for degree in (30, 100, 300)],
    *[(1, 400, 0, 4), (1, 400, 0, 20)],
    *[(2, degree, others, 0) for degree, others in ((2, 400), (3, 100), (6, 25), (12, 8), (30, 1))],
    *[(2, degree, others, 5) for degree, others in ((6, 300), (20, 20), (60, 4))],
    *[(3, degree, others, 0) for degree, others in ((2, 14), (4, 4), (8, 1))],
    *[(3, degree, others, 6) for degree, others in ((5, 30), (12, 5))],
    *[(4, 3, 2, 0), (4, 4, 8, 10), (4, 8, 2, 8)],
    *[(6, 2, 2, 0), (6, 3, 3, 16), (6, 6, 1, 8)],
    *[(10, 2, 2, 60), (10, 4, 1, 10), (16, 3, 1, 14)],
]
DETERMINANT_GRID = [
    *[(1, size, 0, 0) for size in (12, 30, 80)],
    *[(1, size, degree, 0) for size, degree in ((3, 1000), (6, 100), (14, 8), (30, 1))],
    *[(1, 8, 2000, 2), (1, 20, 30, 2)],
    *[(2, size, degree, 0) for size, degree in ((3, 20), (5, 5), (9, 1))],
    *[(2, 6, 100, 2), (2, 9, 6, 2)],
    *[(3, 3, 5, 0), (3, 6, 1, 0), (3, 7, 4, 2)],
    *[(5, 4, 1, 0), (5, 7, 1, 2), (8, 4, 2, 8), (8, 6, 2, 2), (14, 6, 1, 2)],
]
GRID: dict[str, Builder] = {
    f"grid-{name}-{'-'.join(map(str, shape))}-{bits}bit": builder(*shape, bits)
    for name, builder, shapes in (("res", grid_resultant, RESULTANT_GRID), ("det", grid_determinant, DETERMINANT_GRID))
    for shape in shapes
    for bits in (6, 200)
}
