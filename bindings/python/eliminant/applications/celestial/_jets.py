"""Truncated Taylor series in several variables with complex floats, as one dense array for each degree.

A product of two homogeneous parts is an outer product, whose entries a table sends to their monomials. A whole Poisson
bracket is one product of matrices and one such pass. The cost is the number of pairs of monomials.
"""

from __future__ import annotations

import cmath
import math
import numbers
from collections.abc import Sequence
from itertools import combinations_with_replacement
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._errors import LimitError, UndefinedError, UnsupportedError

Array = NDArray[Any]

# The tables of products take up to 4 bytes for each pair of monomials.
MAX_PAIRS = 200_000_000
# Each monomial is also a tuple in Python while the tables are made.
MAX_EXPONENTS = 10_000_000


class Monomials:
    """The monomials of some variables up to a degree, numbered within each degree."""

    def __init__(self, count: int, degree: int) -> None:
        if (
            math.comb(2 * count + degree, degree) > MAX_PAIRS
            or count * math.comb(count + degree, degree) > MAX_EXPONENTS
        ):
            raise LimitError(f"series of degree {degree} in {count} variables are too large")
        self.count = count
        self.degree = degree
        words = [list(combinations_with_replacement(range(count), d)) for d in range(degree + 1)]
        places = [{word: place for place, word in enumerate(row)} for row in words]
        self.exponents = [np.array([[word.count(var) for var in range(count)] for word in row]) for row in words]
        # For each degree: the place of a monomial times each variable, and a monomial as one below times a variable.
        self._multiples = [
            np.array([[above[tuple(sorted((*word, var)))] for var in range(count)] for word in row], np.int32)
            for row, above in zip(words, places[1:], strict=False)
        ]
        self._factors = [
            np.array([(below[word[:-1]], word[-1]) for word in row]).T
            for row, below in zip(words[1:], places, strict=False)
        ]
        self._tables: dict[tuple[int, int], Array] = {}

    def zero(self, degree: int) -> Array:
        return np.zeros(len(self.exponents[degree]), complex)

    def _table(self, a: int, b: int) -> Array:
        """The place of the product of each two monomials of these degrees."""
        if a == 0:
            return np.arange(len(self.exponents[b]))[None, :]
        if (a, b) not in self._tables:
            below, variables = self._factors[a - 1]
            self._tables[a, b] = self._multiples[a + b - 1][self._table(a - 1, b)[below], variables[:, None]]
        return self._tables[a, b]

    def dot(self, a: int, left: Array, b: int, right: Array) -> Array:
        """The sum of the products of the columns of two matrices, which are homogeneous of the degrees a and b."""
        if a > b:
            return self.dot(b, right, a, left)
        total = self.zero(a + b)
        if left.any() and right.any():
            np.add.at(total, self._table(a, b).ravel(), (left @ right.T).ravel())
        return total

    def gradient(self, degree: int, part: Array) -> Array:
        """A column for the derivative of a homogeneous part by each variable."""
        gradient: Array = part[self._multiples[degree - 1]] * (self.exponents[degree - 1] + 1)
        return gradient

    def evaluate(self, parts: Sequence[Array], points: Array) -> Array:
        """The values at points, along the last axis, of parts from degree 0 on. They may have several columns."""

        def value(point: Array) -> Any:
            powers = np.ones(1, complex)
            total = powers @ parts[0]
            for part, (below, variables) in zip(parts[1:], self._factors, strict=False):
                powers = powers[below] * point[variables]
                total = total + powers @ part
            return total

        values = np.array([value(point) for point in points.reshape(-1, self.count)])
        return values.reshape(points.shape[:-1] + parts[0].shape[1:])


class Jet:
    """The value of a function on a Taylor series. NumPy's `sqrt`, `exp`, `log`, `sin`, `cos` and `tan` take one."""

    def __init__(self, monomials: Monomials, parts: list[Array]) -> None:
        self.monomials = monomials
        self.parts = parts

    @staticmethod
    def linear(monomials: Monomials, value: complex, slopes: Array | complex = 0) -> Jet:
        parts = [monomials.zero(degree) for degree in range(monomials.degree + 1)]
        parts[0] += value
        parts[1] += slopes
        return Jet(monomials, parts)

    @property
    def value(self) -> complex:
        return complex(self.parts[0][0])

    def _coerced(self, other: Any) -> Jet:
        return other if isinstance(other, Jet) else Jet.linear(self.monomials, complex(other))

    def _convolution(self, other: Sequence[Array], degree: int, weights: Sequence[complex]) -> Array:
        """The sum of weights[k] * self[k] * other[degree - k] over the weights that are not zero."""
        total = self.monomials.zero(degree)
        for k, weight in enumerate(weights):
            if weight:
                total += self.monomials.dot(k, weight * self.parts[k][:, None], degree - k, other[degree - k][:, None])
        return total

    def __add__(self, other: Any) -> Jet:
        return Jet(self.monomials, [a + b for a, b in zip(self.parts, self._coerced(other).parts, strict=True)])

    def __mul__(self, other: Any) -> Jet:
        if not isinstance(other, Jet):
            return Jet(self.monomials, [part * complex(other) for part in self.parts])
        return Jet(self.monomials, [self._convolution(other.parts, d, [1] * (d + 1)) for d in range(len(self.parts))])

    __radd__ = __add__
    __rmul__ = __mul__

    def __pos__(self) -> Jet:
        return self

    def __neg__(self) -> Jet:
        return self * -1

    def __sub__(self, other: Any) -> Jet:
        return self + -self._coerced(other)

    def __rsub__(self, other: Any) -> Jet:
        return -self + self._coerced(other)

    def __truediv__(self, other: Any) -> Jet:
        return self * (other**-1 if isinstance(other, Jet) else 1 / complex(other))

    def __rtruediv__(self, other: Any) -> Jet:
        return self**-1 * self._coerced(other)

    def __pow__(self, exponent: Any) -> Jet:
        if not isinstance(exponent, numbers.Real):
            return (self.log() * self._coerced(exponent)).exp()
        power = float(exponent)
        if power.is_integer() and power >= 0:
            result = self._coerced(1)
            for bit in f"{int(power):b}":
                result = result * result * self if bit == "1" else result * result
            return result
        if self.value == 0 or (self.value.real < 0 and not power.is_integer()):
            raise UndefinedError(
                f"the Hamiltonian is not analytic here: it has {self.value.real:g} to the power {power:g}"
            )
        # Miller's recurrence, from f * E(g) = power * g * E(f) for Euler's operator E.
        parts = [np.array([self.value**power])]
        for d in range(1, len(self.parts)):
            weights = [0, *((power * k - (d - k)) / (d * self.value) for k in range(1, d + 1))]
            parts.append(self._convolution(parts, d, weights))
        return Jet(self.monomials, parts)

    def __rpow__(self, base: Any) -> Jet:
        return self._coerced(base) ** self

    def sqrt(self) -> Jet:
        return self**0.5

    def exp(self) -> Jet:
        parts = [np.array([cmath.exp(self.value)])]
        for d in range(1, len(self.parts)):
            parts.append(self._convolution(parts, d, [k / d for k in range(d + 1)]))
        return Jet(self.monomials, parts)

    def log(self) -> Jet:
        if self.value.real <= 0:
            raise UndefinedError(f"the Hamiltonian is not analytic here: it has the logarithm of {self.value.real:g}")
        inverse = (self**-1).parts
        rest = (self._convolution(inverse, d, [k / d for k in range(d + 1)]) for d in range(1, len(self.parts)))
        return Jet(self.monomials, [np.array([cmath.log(self.value)]), *rest])

    def cos(self) -> Jet:
        return ((self * 1j).exp() + (self * -1j).exp()) / 2

    def sin(self) -> Jet:
        return ((self * 1j).exp() - (self * -1j).exp()) / 2j

    def tan(self) -> Jet:
        return self.sin() / self.cos()

    def __bool__(self) -> bool:
        raise UnsupportedError("the Hamiltonian is evaluated on series, so it cannot branch on its arguments")
