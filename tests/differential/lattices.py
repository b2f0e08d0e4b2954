"""Hermite and Smith forms and reduced lattices, against FLINT."""

from collections.abc import Iterable
from itertools import combinations, pairwise
from typing import Any

import flint
from inputs import Case, Make
from with_flint import determinant, monic

# The parameters of the reduction that the header promises.
DELTA, ETA = flint.fmpq(99, 100), flint.fmpq(51, 100)


def integer_matrix(make: Make) -> tuple[Case, Any, Any]:
    """As FLINT's matrix and as our handle. A product through a narrow or sparse matrix has invariant factors."""
    case = make(variables=(1,), moduli=[0])
    case.ring, case.fractions = case.library.call("ring_new", "Z", "", "x", "lex"), False
    rng = case.rng
    rows, inner, columns = (rng.randint(1, rng.choice([4, 4, 12])) for _ in range(3))
    left = flint.fmpz_mat([[rng.choice([0, 0, 1, -1, 2, 6]) for _ in range(inner)] for _ in range(rows)])
    right = flint.fmpz_mat([[case.number().numer() for _ in range(columns)] for _ in range(inner)])
    matrix = rng.choice([left * right, right])
    return case, matrix, case.handle(matrix.tolist())


def integer_forms(make: Make) -> None:
    case, matrix, handle = integer_matrix(make)
    assert case.ours("matrix_hermite", handle, read=int) == matrix.hnf().tolist(), matrix.tolist()
    assert case.ours("matrix_smith", handle, read=int) == matrix.snf().tolist(), matrix.tolist()


def reduced_lattices(make: Make) -> None:
    """The lattice is the same, and the conditions of LLL hold in an exact Gram–Schmidt process."""
    case, matrix, handle = integer_matrix(make)
    rows, rank = case.ours("matrix_lll", handle, read=int), matrix.rank()
    assert flint.fmpz_mat(rows).hnf() == matrix.hnf() and not any(map(any, rows[rank:])), matrix.tolist()

    def dot(u: list[Any], v: list[Any]) -> Any:
        return sum((x * y for x, y in zip(u, v, strict=True)), flint.fmpq(0))

    orthogonal: list[list[Any]] = []
    for row in rows[:rank]:
        projections = [dot(row, earlier) / dot(earlier, earlier) for earlier in orthogonal]
        assert all(abs(mu) <= ETA for mu in projections), matrix.tolist()
        for mu, earlier in zip(projections, orthogonal, strict=True):
            row = [x - mu * y for x, y in zip(row, earlier, strict=True)]
        if orthogonal:
            assert dot(row, row) >= (DELTA - projections[-1] ** 2) * dot(orthogonal[-1], orthogonal[-1])
        orthogonal.append(row)


def minors(case: Case, rows: list[list[Any]], size: int) -> list[Any]:
    return [
        determinant(case, [[row[j] for j in columns] for row in chosen])
        for chosen in combinations(rows, size)
        for columns in combinations(range(len(rows[0])), size)
    ]


def common_divisor(case: Case, polys: Iterable[Any]) -> Any:
    divisor = case.zero
    for poly in polys:
        divisor = divisor.gcd(poly)
    return monic(divisor)


def polynomial_forms(make: Make) -> None:
    """The first k invariant factors multiply to the gcd of the minors of size k, which row operations keep."""
    case = make(variables=(1,))
    a = case.matrix(case.rng.randint(1, 4), case.rng.randint(1, 4))
    smith, hermite = case.ours("matrix_smith", a), case.ours("matrix_hermite", a)
    product = case.one
    for size in range(1, min(len(a), len(a[0])) + 1):
        product *= smith[size - 1][size - 1]
        assert case.ours("matrix_minors", a, size) == minors(case, a, size)
        for rows in (a, hermite, a + hermite):
            assert common_divisor(case, minors(case, rows, size)) == product
    pivots = [next(j for j, entry in enumerate(row) if entry) for row in hermite if any(row)]
    assert all(left < right for left, right in pairwise(pivots))
    for i, j in enumerate(pivots):
        assert hermite[i][j] == monic(hermite[i][j]) and all(row[j] % hermite[i][j] == row[j] for row in hermite[:i])


CHECKS = [integer_forms, reduced_lattices, polynomial_forms]
