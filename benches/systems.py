"""Systems for bases beyond those of the race: other families, random dense ones, and ones of positive dimension."""

from collections.abc import Callable
from itertools import combinations, permutations, product
from math import prod
from random import Random
from typing import Any

from workloads import P31, Names, Workload, cyclic, eco, janet, katsura, noon, numbered, ring

System = tuple[Names, list[Any]]


def random_dense(rng: Random, unknowns: int, count: int, degree: int, bound: int) -> System:
    x = ring(numbered(unknowns)).gens()
    monomials = list({str(m): m for m in map(prod, product([*x, x[0] ** 0], repeat=degree))}.values())
    return numbered(unknowns), [sum(rng.randint(-bound, bound) * m for m in monomials) for _ in range(count)]


def reimer(n: int) -> System:
    x = ring(numbered(n)).gens()
    return numbered(n), [sum(2 * (-1) ** i * v**k for i, v in enumerate(x)) - 1 for k in range(2, n + 2)]


def minors(entries: list[list[Any]], size: int, signed: bool = True) -> list[Any]:
    """All minors of a size, or all permanents."""

    def sign(order: tuple[int, ...]) -> int:
        return int((-1) ** sum(a > b for a, b in combinations(order, 2))) if signed else 1

    return [
        sum(sign(order) * prod(row[j] for row, j in zip(rows, order, strict=True)) for order in permutations(columns))
        for rows in combinations(entries, size)
        for columns in combinations(range(len(entries[0])), size)
    ]


def permanents(rows: int, columns: int, size: int) -> System:
    x = ring(numbered(rows * columns)).gens()
    return numbered(rows * columns), minors([list(x[i * columns :][:columns]) for i in range(rows)], size, False)


def low_rank(rng: Random, unknowns: int, side: int, size: int) -> System:
    """Where a matrix of random linear forms has rank below the size."""
    names, forms = random_dense(rng, unknowns, side * side, 1, 99)
    return names, minors([forms[i * side :][:side] for i in range(side)], size)


def without_last(system: System) -> System:
    return system[0], system[1][:-1]


def groebner(system: System, modulus: int) -> Workload:
    """Where the Janet basis is many times the Gröbner basis, which is all that the peer gives."""
    work = janet(system, modulus)
    work.command = "groebner"
    return work


SYSTEMS: dict[str, Callable[[Random], Workload]] = {
    "janet-katsura11-fp": lambda r: janet(katsura(11), P31),
    "janet-cyclic8-16bit": lambda r: janet(cyclic(8), 65521),
    "janet-reimer7-fp": lambda r: janet(reimer(7), P31),
    "janet-quadrics11-fp": lambda r: janet(random_dense(r, 11, 11, 2, 999), P31),
    "janet-cubics7-fp": lambda r: janet(random_dense(r, 7, 7, 3, 999), P31),
    "janet-surface-fp": lambda r: janet(random_dense(r, 11, 9, 2, 999), P31),
    "janet-noon-curve-fp": lambda r: janet(without_last(noon(7)), P31),
    "janet-low-rank-fp": lambda r: janet(low_rank(r, 9, 6, 4), P31),
    "janet-eco11-q": lambda r: janet(eco(11), 0, "msolve"),
    "janet-noon7-q": lambda r: janet(noon(7), 0, "msolve"),
    "janet-quadrics7-q": lambda r: janet(random_dense(r, 7, 7, 2, 99), 0, "msolve"),
    "groebner-permanents-fp": lambda r: groebner(permanents(3, 6, 3), P31),
}
