"""Exact expansions of the spheroidal eigenvalues and coupling matrices, for small and for large radii.

At either end the angular operator is diagonal plus a small parameter t times a tridiagonal matrix: over associated
Legendre functions with t = p², and over Laguerre polynomials in y = 2p(1 - η) with t = 1/(4p). One Rayleigh-Schrödinger
recurrence serves both. The functions are left unnormalised so that all numbers are rational. For n channels and
order k it costs O(n k⁴) operations on fractions.
"""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass
from fractions import Fraction
from math import comb, perm
from typing import Literal, TypeAlias

import numpy

from ..._errors import BadArgumentError, LimitError
from ..._matrix import Matrix
from ..._poly import Poly
from ..._ring import Ring
from .._arguments import Floats, positive, whole_number
from ._arguments import parity_offset
from ._exact import Rational, over_root

MAX_M = 1000
MAX_CHANNELS = 200
MAX_ORDER = 40
# The coefficients of basis functions by their index, and a list of such by the power of t.
Vector: TypeAlias = dict[int, Rational]
VectorSeries: TypeAlias = list[Vector]


@dataclass(frozen=True, eq=False)
class SpheroidalElements:
    """The coefficients of the coupled radial equations at one radius r. A prime is the derivative by r.

    eigenvalues, eigenvalue_derivatives: E_j = λ_j + γ m r², and E_j'.
    Q, Q_derivative: Q_ij = -∫ Φ_i Φ_j' dη, which is antisymmetric, and Q'.
    H: H_ij = ∫ Φ_i' Φ_j' dη.
    """

    eigenvalues: Floats
    eigenvalue_derivatives: Floats
    Q: Floats
    Q_derivative: Floats
    H: Floats


def combination(terms: list[tuple[Rational, Vector]]) -> Vector:
    total: Vector = defaultdict(int)
    for factor, vector in terms:
        if factor:
            for index, value in vector.items():
                total[index] += factor * value
    return {index: value for index, value in total.items() if value}


class Legendre:
    """The functions P_l^m of one parity, for l = m + offset + 2n. The series is that of λ in t = p²."""

    # t is a multiple of this power of r.
    exponent = 4

    def __init__(self, m: int, offset: int) -> None:
        self.m = m
        self.lowest = m + offset

    def level(self, n: int) -> Rational:
        degree = self.lowest + 2 * n
        return degree * (degree + 1)

    def square(self, n: int) -> Rational:
        degree = self.lowest + 2 * n
        return Fraction(perm(degree + self.m, 2 * self.m), 2 * degree + 1)

    def perturbation(self, n: int) -> Vector:
        """The product with 1 - η²."""
        m = self.m
        k = self.lowest + 2 * n
        return {
            n - 1: Fraction(-(k + m) * (k + m - 1), (2 * k - 1) * (2 * k + 1)) if n else 0,
            n: Fraction(2 * (k * k + k - 1 + m * m), (2 * k - 1) * (2 * k + 3)),
            n + 1: Fraction(-(k - m + 1) * (k - m + 2), (2 * k + 1) * (2 * k + 3)),
        }

    def dilation(self, n: int) -> Vector:
        """r d/dr of a basis function."""
        return {}

    def weighted(self, series: VectorSeries) -> VectorSeries:
        return series


class Laguerre:
    """The functions (1 - η²)^(m/2) exp(-y/2) L_n^m(y) near η = 1. The series is that of t λ in t = 1/(4p)."""

    exponent = -2

    def __init__(self, m: int) -> None:
        self.m = m

    def level(self, n: int) -> Rational:
        return n + Fraction(self.m + 1, 2)

    def square(self, n: int) -> Rational:
        return perm(n + self.m, self.m)

    def perturbation(self, n: int) -> Vector:
        m = self.m
        return {n - 1: n * (n + m), n: (m + 1) * (n + m) - (n + m + 1) * (2 * n + m + 1), n + 1: (n + m + 1) * (n + 1)}

    def dilation(self, n: int) -> Vector:
        """2y d/dy, less a constant, which normalisation removes."""
        return {n - 1: -(n + self.m) if n else 0, n + 1: n + 1}

    def weighted(self, series: VectorSeries) -> VectorSeries:
        """The product with (1 - t y)^m, which is what the weight has beyond that of the polynomials."""
        terms: list[list[tuple[Rational, Vector]]] = [[] for _ in series]
        for power, vector in enumerate(series):
            for k in range(min(self.m + 1, len(series) - power)):
                terms[power + k].append(((-1) ** k * comb(self.m, k), vector))
                vector = combination([(value, self._times_y(n)) for n, value in vector.items()])
        return list(map(combination, terms))

    def _times_y(self, n: int) -> Vector:
        return {n - 1: -(n + self.m) if n else 0, n: 2 * n + self.m + 1, n + 1: -(n + 1)}


class Channel:
    """One eigenvalue, its function with a norm that is constant in t, and r d/dr of that function."""

    def __init__(self, basis: Legendre | Laguerre, n: int, order: int) -> None:
        self.basis = basis
        self.eigenvalue: list[Rational] = [basis.level(n)]
        raw: VectorSeries = [{n: 1}]
        for k in range(1, order + 1):
            perturbed = combination([(value, basis.perturbation(index)) for index, value in raw[-1].items()])
            self.eigenvalue.append(perturbed.get(n, 0))
            rest = combination([(1, perturbed), *((-self.eigenvalue[j], raw[k - j]) for j in range(1, k + 1))])
            raw.append(
                {index: Fraction(value) / (basis.level(n) - basis.level(index)) for index, value in rest.items()}
            )

        norm = [Fraction(value) / basis.square(n) for value in pairing(self._dual(raw), raw)]
        # Miller's recurrence for the power -1/2 of a series that starts with 1.
        factor = [Fraction(1)]
        for k in range(1, order + 1):
            factor.append(sum((Fraction(j, 2) - k) * norm[j] * factor[k - j] for j in range(1, k + 1)) / Fraction(k))
        self.function = [combination([(factor[j], raw[k - j]) for j in range(k + 1)]) for k in range(order + 1)]
        self.dual = self._dual(self.function)

        moved = [
            combination([(basis.exponent * k, vector), *((value, basis.dilation(j)) for j, value in vector.items())])
            for k, vector in enumerate(self.function)
        ]
        # The derivative of a normalised function is orthogonal to it.
        along = [Fraction(value) / basis.square(n) for value in pairing(self.dual, moved)]
        self.derivative = [
            combination([(1, moved[k]), *((-along[j], self.function[k - j]) for j in range(k + 1))])
            for k in range(order + 1)
        ]
        self.derivative_dual = self._dual(self.derivative)

    def _dual(self, series: VectorSeries) -> VectorSeries:
        weighted = self.basis.weighted(series)
        return [{n: value * self.basis.square(n) for n, value in vector.items()} for vector in weighted]


def pairing(dual: VectorSeries, series: VectorSeries) -> list[Rational]:
    """The coefficients of a scalar product."""
    return [
        sum(dual[j][n] * series[k - j][n] for j in range(k + 1) for n in dual[j].keys() & series[k - j].keys())
        for k in range(len(series))
    ]


@dataclass(frozen=True, eq=False)
class SpheroidalSeries:
    """Truncated series in t, as exact polynomials. With p = γ r²/2, t is p² at "zero" and 1/(4p) at "infinity".

    eigenvalues: λ_j at zero, and t λ_j at infinity.
    Q, H, squares: the matrix elements are Q[i, j]/r and H[i, j]/r², divided by sqrt(squares[i] * squares[j]).
    """

    m: int
    at: str
    eigenvalues: tuple[Poly, ...]
    Q: Matrix
    H: Matrix
    squares: tuple[Fraction, ...]

    def evaluate(self, field: float, r: float) -> SpheroidalElements:
        """The sums of the series for the field γ at the radius r. It is for the caller to choose r where they hold."""
        gamma = Fraction(positive(field, "field"))
        radius = Fraction(positive(r, "r"))
        p = gamma * radius**2 / 2
        is_inner = self.at == "zero"
        value = p**2 if is_inner else 1 / (4 * p)
        exponent = Legendre.exponent if is_inner else Laguerre.exponent

        def at_radius(series: Poly, power: int, derivative: bool = False) -> Fraction:
            """r^power times a series, or the derivative of that."""
            if derivative:
                return at_radius(power * series + exponent * series.ring.gens[0] * series.derivative(), power - 1)
            return series(value).to_fraction() * radius**power

        def matrix(series: Matrix, power: int, derivative: bool = False) -> Floats:
            values = numpy.zeros(series.shape)
            for i, row in enumerate(series):
                for j, entry in enumerate(row):
                    if entry:
                        values[i, j] = over_root(at_radius(entry, power, derivative), self.squares[i] * self.squares[j])
            return values

        def energies(derivative: bool) -> Floats:
            zeeman = gamma * self.m * (2 * radius if derivative else radius**2)
            factor, power = (1, 0) if is_inner else (2 * gamma, 2)
            try:
                return numpy.array(
                    [float(factor * at_radius(one, power, derivative) + zeeman) for one in self.eigenvalues]
                )
            except OverflowError:
                raise LimitError("a result is too large for a float") from None

        Q_derivative = matrix(self.Q, -1, derivative=True)
        return SpheroidalElements(energies(False), energies(True), matrix(self.Q, -1), Q_derivative, matrix(self.H, -2))


def spheroidal_series(
    m: int, parity: int, count: int, order: int, at: Literal["zero", "infinity"] = "infinity"
) -> SpheroidalSeries:
    """The expansions up to t^order for the first `count` spheroidal functions of a parity, 1 or -1.

    At infinity they are asymptotic, and the same for both parities.

    >>> spheroidal_series(0, 1, 2, 3).eigenvalues
    (-4*t^3 - t^2 - t + 1/2, -124*t^3 - 15*t^2 - 5*t + 3/2)
    """
    m = whole_number(m, "m", None, MAX_M)
    offset = parity_offset(parity)
    count = whole_number(count, "count", 1, MAX_CHANNELS)
    order = whole_number(order, "order", 0, MAX_ORDER)
    if at not in ("zero", "infinity"):
        raise BadArgumentError('at must be "zero" or "infinity"')
    basis = Legendre(abs(m), offset) if at == "zero" else Laguerre(abs(m))
    channels = [Channel(basis, n, order) for n in range(count)]
    ring = Ring("t")

    def poly(coefficients: list[Rational]) -> Poly:
        return ring(dict(enumerate(coefficients)))

    Q = [[ring(0)] * count for _ in range(count)]
    H = [[ring(0)] * count for _ in range(count)]
    for i, left in enumerate(channels):
        # Each power of t reaches one channel further, and so does each derivative.
        for j in range(i, min(count, i + order + 3)):
            Q[j][i] = poly(pairing(left.dual, channels[j].derivative))
            Q[i][j] = -Q[j][i]
            H[i][j] = H[j][i] = poly(pairing(left.derivative_dual, channels[j].derivative))
    eigenvalues = tuple(poly(channel.eigenvalue) for channel in channels)
    squares = tuple(Fraction(basis.square(n)) / basis.square(0) for n in range(count))
    scale = 1 / Fraction(basis.square(0))
    return SpheroidalSeries(m, at, eigenvalues, Matrix(Q, ring=ring) * scale, Matrix(H, ring=ring) * scale, squares)
