"""Exact Gram-Schmidt orthogonalisation, and the one rounding at its end.

The bases of group theory come with rational Gram matrices whose condition has hundreds of digits. Each orthogonal
vector is one linear system for the library, and matrix elements are its products of integer matrices.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import TypeAlias

import numpy

from ..._errors import LimitError
from ..._matrix import Matrix
from .._arguments import Floats

Rational: TypeAlias = int | Fraction
Rows: TypeAlias = Sequence[Sequence[Rational]]


def integer_rows(rows: Rows) -> tuple[list[list[int]], int]:
    """The numerators over a common denominator, and that."""
    denominator = math.lcm(*(entry.denominator for row in rows for entry in row))
    return [[entry.numerator * (denominator // entry.denominator) for entry in row] for row in rows], denominator


def over_root(value: Rational, square: Rational) -> float:
    """value / sqrt(square), where neither need fit a float."""
    top = value.numerator**2 * square.denominator
    bottom = value.denominator**2 * square.numerator
    exponent = (top.bit_length() - bottom.bit_length()) // 2
    mantissa = top / (bottom << 2 * exponent) if exponent >= 0 else (top << -2 * exponent) / bottom
    try:
        size = math.ldexp(math.sqrt(mantissa), exponent)
    except OverflowError:
        raise LimitError("a result is too large for a float") from None
    return -size if value < 0 else size


class Orthogonalized:
    """Vectors with a positive definite Gram matrix, each made orthogonal to those before it.

    `rows[i]` holds the integer coefficients of the new vector i, of which the one of the old vector i is positive.
    `squares[i]` is its squared norm.
    """

    def __init__(self, gram: Rows) -> None:
        numerators, denominator = integer_rows(gram)
        self.rows: list[list[int]] = []
        self.squares: list[Fraction] = []
        for k, products in enumerate(numerators):
            row = [1]
            if k:
                leading = Matrix([earlier[:k] for earlier in numerators[:k]], over="Z")
                solution = leading.solve(Matrix([-product for product in products[:k]], over="Z"))
                row = [*solution.matrix.to_numpy().ravel().tolist(), int(solution.denominator)]
            if row[k] < 0:
                row = [-entry for entry in row]
            self.rows.append(row + [0] * (len(gram) - len(row)))
            # The new vector is orthogonal to all of its own terms but the last.
            self.squares.append(Fraction(row[k] * sum(a * b for a, b in zip(row, products, strict=False)), denominator))


def matrix_elements(left: Orthogonalized, form: Rows, right: Orthogonalized, square: Rational = 1) -> Floats:
    """The matrix of form / sqrt(square) between the orthonormal vectors, from `form` between the old ones."""
    elements = numpy.zeros((len(left.rows), len(right.rows)))
    if not elements.size:
        return elements
    numerators, denominator = integer_rows(form)
    exact = Matrix(left.rows, over="Z") @ Matrix(numerators, over="Z") @ Matrix(right.rows, over="Z").T
    for (i, j), value in numpy.ndenumerate(exact.to_numpy()):
        if value:
            elements[i, j] = over_root(int(value), left.squares[i] * right.squares[j] * square * denominator**2)
    return elements
