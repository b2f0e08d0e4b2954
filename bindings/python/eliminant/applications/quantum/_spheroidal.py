"""Oblate angular spheroidal functions, and their couplings in the radial equations of hydrogen in a magnetic field.

They are the normalised eigenfunctions Φ_j of -d/dη (1 - η²) d/dη + m²/(1 - η²) + p²(1 - η²) on [-1, 1], positive near
η = 1. Over normalised associated Legendre functions of one parity the operator is tridiagonal, with O(√p) rows for
full precision. A derivative by the radius is one more tridiagonal system for each function. Rounding errors grow with
p, so from a matching point on, the asymptotic series take over.
"""

from __future__ import annotations

import math
from functools import lru_cache

import numpy
from numpy.typing import ArrayLike
from scipy import linalg

from ..._errors import BadArgumentError, LimitError
from .._arguments import Floats, non_negative, reals, whole_number
from ._arguments import parity_offset
from ._spheroidal_series import MAX_CHANNELS, MAX_M, SpheroidalElements, SpheroidalSeries, spheroidal_series

# The terms of the series fall as powers of (2 count + |m|)/p. From this ratio on, these many reach full precision.
MATCHING_RATIO = 500
MATCHING_ORDER = 6
# The limit for results that need the Legendre coefficients, which keep eight digits there.
MAX_P = 1e7
# The Legendre coefficients are cut off below the first, and are taken for rounding noise below the second.
TAIL = 1e-16
NOISE = 1e-7


class Expansion:
    """The first functions of one parity, as columns of `vectors` over the Legendre functions of `degrees`."""

    def __init__(self, m: int, offset: int, p: float, count: int) -> None:
        if p > MAX_P:
            raise LimitError(f"p, which is field * r^2 / 2, is limited to {MAX_P:g}")
        self.m = m
        # For a large p the coefficients fall as exp(-degree²/(2p)).
        size = count + 12 + math.ceil(math.sqrt(p * (22 + 2 * (2 * count + m))))
        self._solve(m + offset + 2.0 * numpy.arange(size), p, count)
        while abs(self.vectors[-1]).max() > TAIL:
            self._solve(m + offset + 2.0 * numpy.arange(2 * len(self.degrees)), p, count)
        # A function is positive near η = 1 just if the last of its coefficients are.
        last = len(self.degrees) - 1 - (abs(self.vectors[::-1]) > NOISE).argmax(axis=0)
        self.vectors *= numpy.sign(self.vectors[last, numpy.arange(count)])

    def _solve(self, degrees: Floats, p: float, count: int) -> None:
        self.degrees = degrees
        self._sine_diagonal = 1 - eta_step(self.m, degrees) ** 2 - eta_step(self.m, degrees + 1) ** 2
        self._sine_band = -eta_step(self.m, degrees[1:] - 1) * eta_step(self.m, degrees[1:])
        self._diagonal = degrees * (degrees + 1) + p**2 * self._sine_diagonal
        self._band = p**2 * self._sine_band
        # The least tolerance keeps a small eigenvalue accurate beside the large diagonal elements.
        solution = linalg.eigh_tridiagonal(
            self._diagonal, self._band, select="i", select_range=(0, count - 1), tol=1e-300
        )
        self.eigenvalues: Floats = solution[0]
        self.vectors: Floats = solution[1]

    def times_sine_squared(self, vectors: Floats) -> Floats:
        """The products of columns with 1 - η²."""
        products = self._sine_diagonal[:, None] * vectors
        products[1:] += self._sine_band[:, None] * vectors[:-1]
        products[:-1] += self._sine_band[:, None] * vectors[1:]
        return products

    def response(self, j: int, force: Floats) -> Floats:
        """The x orthogonal to function j with (A - λ_j) x = force, for a force that is orthogonal to it too."""
        vector = self.vectors[:, j]
        bands = numpy.array([[0, *self._band], self._diagonal - self.eigenvalues[j], [*self._band, 0]])
        # The system is singular along the function, so x is pinned to 0 where that is largest.
        pinned = int(abs(vector).argmax())
        bands[:, pinned] = 0, 1, 0
        bands[0, pinned + 1] = 0
        if pinned:
            bands[2, pinned - 1] = 0
        x: Floats = linalg.solve_banded((1, 1), bands, numpy.where(numpy.arange(len(force)) == pinned, 0, force))
        return x - float(x @ vector) * vector

    def by_degree(self, size: int) -> Floats:
        """The vectors over the degrees m, m + 1, .. of both parities."""
        spread = numpy.zeros((size, self.vectors.shape[1]))
        spread[(self.degrees - self.m).astype(int)] = self.vectors
        return spread


def eta_step(m: int, degrees: Floats) -> Floats:
    """The matrix element of η between the normalised Legendre functions of a degree and of the one below."""
    return numpy.sqrt((degrees**2 - m**2) / (4 * degrees**2 - 1))


def checked(m: int, parity: int, count: int) -> tuple[int, int, int]:
    return whole_number(m, "m", None, MAX_M), parity_offset(parity), whole_number(count, "count", 1, MAX_CHANNELS)


def is_asymptotic(m: int, p: float, count: int) -> bool:
    return p >= MATCHING_RATIO * (2 * count + abs(m) + MATCHING_ORDER)


@lru_cache(maxsize=8)
def matching_series(m: int, count: int) -> SpheroidalSeries:
    return spheroidal_series(m, 1, count, MATCHING_ORDER)


def spheroidal_eigenvalues(m: int, parity: int, p: float, count: int) -> Floats:
    """The lowest eigenvalues λ of the functions with a parity, 1 or -1, under η -> -η.

    Flammer's oblate eigenvalue for c = p is λ - p².

    >>> spheroidal_eigenvalues(1, 1, 0, 3).round(12).tolist(), spheroidal_eigenvalues(0, 1, 10, 2).round(6).tolist()
    ([2.0, 12.0, 30.0], [18.972056, 54.51032])
    """
    m, offset, count = checked(m, parity, count)
    p = non_negative(p, "p")
    if is_asymptotic(m, p, count):
        in_t = [[float(value) for value in one.coefficients()] for one in matching_series(m, count).eigenvalues]
        return 4 * p * numpy.array([numpy.polyval(one[::-1], 1 / (4 * p)) for one in in_t])
    return Expansion(abs(m), offset, p, count).eigenvalues


def spheroidal_functions(m: int, parity: int, p: float, count: int, eta: ArrayLike) -> Floats:
    """The values of the first functions at points of [-1, 1]. The first axis counts the functions.

    >>> (spheroidal_functions(0, -1, 0, 1, [0.5, 1]) ** 2).round(12).tolist()
    [[0.375, 1.5]]
    """
    m, offset, count = checked(m, parity, count)
    m = abs(m)
    eta = reals(eta, "eta")
    if (abs(eta) > 1).any():
        raise BadArgumentError("eta must lie between -1 and 1")
    expansion = Expansion(m, offset, non_negative(p, "p"), count)
    size = 2 * len(expansion.degrees)
    steps = eta_step(m, m + numpy.arange(size + 1.0))
    # The factor (1 - η²)^(m/2) can underflow where later functions are large, so it is kept apart as a logarithm.
    with numpy.errstate(divide="ignore"):
        logarithm = m / 2 * numpy.log((1 - eta) * (1 + eta)) if m else numpy.zeros(eta.shape)
    previous = numpy.zeros(eta.shape)
    current = numpy.full(eta.shape, math.sqrt((2 * m + 1) * math.comb(2 * m, m) / (2 * 4**m)))
    values = numpy.zeros((count, *eta.shape))
    for k, coefficients in enumerate(expansion.by_degree(size)):
        values += numpy.multiply.outer(coefficients, current * numpy.exp(logarithm))
        following = (eta * current - steps[k] * previous) / steps[k + 1]
        growth = numpy.maximum(abs(following), 1)
        previous, current = current / growth, following / growth
        logarithm = logarithm + numpy.log(growth)
    return values


def spheroidal_matrix_elements(m: int, parity: int, field: float, r: float, count: int) -> SpheroidalElements:
    """The eigenvalues and couplings of the first channels at the radius r, in the field γ; so p is γ r²/2.

    >>> elements = spheroidal_matrix_elements(0, 1, 1, 2, 2)
    >>> elements.eigenvalues.round(6).tolist(), elements.Q.round(6).tolist()
    ([2.405507, 8.091509], [[0.0, 0.445434], [-0.445434, 0.0]])
    """
    m, offset, count = checked(m, parity, count)
    field = non_negative(field, "field")
    r = non_negative(r, "r")
    p = field * r**2 / 2
    if is_asymptotic(m, p, count):
        return matching_series(m, count).evaluate(field, r)
    expansion = Expansion(abs(m), offset, p, count)
    vectors = expansion.vectors
    # The first two derivatives of the operator are these multiples of 1 - η².
    first = field**2 * r**3
    second = 3 * field**2 * r**2
    products = expansion.times_sine_squared(vectors)
    sine = vectors.T @ products
    slopes = first * sine.diagonal()
    forces = vectors * slopes - first * products
    derivatives = numpy.array([expansion.response(j, forces[:, j]) for j in range(count)]).T

    overlaps = vectors.T @ derivatives
    Q = (overlaps.T - overlaps) / 2
    # The derivative of Q_ij (λ_i - λ_j) = <i|A'|j>.
    mixed = first * derivatives.T @ products
    numerators = second * sine + mixed + mixed.T - Q * numpy.subtract.outer(slopes, slopes)
    gaps = numpy.subtract.outer(expansion.eigenvalues, expansion.eigenvalues)
    Q_derivative = numpy.divide(numerators, gaps, out=numpy.zeros_like(gaps), where=gaps != 0)
    eigenvalues = expansion.eigenvalues + field * m * r**2
    return SpheroidalElements(eigenvalues, slopes + 2 * field * m * r, Q, Q_derivative, derivatives.T @ derivatives)


def spheroidal_dipoles(m: int, parity: int, field: float, r: float, count: int, *, final_m: int) -> Floats:
    """The dipole matrix from the channels of m and the parity, as rows, to those of final_m.

    If final_m is m, it is that of z = r η, to the other parity. If it is m ± 1, it is that of r √((1 - η²)/2), to the
    same parity.

    >>> (spheroidal_dipoles(0, 1, 0, 1, 1, final_m=0) ** 2).round(6).tolist()
    [[0.333333]]
    """
    m, offset, count = checked(m, parity, count)
    final_m = whole_number(final_m, "final_m", None, MAX_M)
    if abs(final_m - m) > 1:
        raise BadArgumentError("final_m must be m, m - 1 or m + 1")
    r = non_negative(r, "r")
    p = non_negative(field, "field") * r**2 / 2
    initial = Expansion(abs(m), offset, p, count)
    final = Expansion(abs(final_m), 1 - offset if final_m == m else offset, p, count)
    size = 2 * max(len(initial.degrees), len(final.degrees))
    low = min(initial.m, final.m)
    degrees = low + numpy.arange(float(size))[:, None]
    if final_m == m:
        steps = eta_step(low, degrees[1:])
        left = initial.by_degree(size)
        right = final.by_degree(size)
        return r * (left[1:].T @ (steps * right[:-1]) + left[:-1].T @ (steps * right[1:]))
    # The sine takes the function (l, low) to (l + 1, low + 1) and (l - 1, low + 1).
    lower, upper = (one.by_degree(size) for one in sorted((initial, final), key=lambda one: one.m))
    up = numpy.sqrt((degrees + low + 1) * (degrees + low + 2) / ((2 * degrees + 1) * (2 * degrees + 3)))
    down = numpy.sqrt((degrees - low) * (degrees - low - 1) / (4 * degrees**2 - 1))
    sine = (up * lower).T @ upper - (down * lower)[2:].T @ upper[:-2]
    dipoles: Floats = r / math.sqrt(2) * (sine if initial.m == low else sine.T)
    return dipoles
