"""The spherical harmonics of O(5) ⊃ O(3), which are the angular part of the nuclear collective model.

Every function of angular momentum L on the sphere of quadrupole deformations is a combination of at most L/2 + 1
generators, with polynomials in x = cos 3γ as coefficients. The generators are stretched products of α, [α × α]^2 and
[α × α × α]^3. The product of x^μ and the generator of degree λ - 3μ, made orthogonal to those of lower (λ, μ), is a
harmonic of seniority λ.

A stretched product is a product of binary forms. With c = cos γ and w = √3 sin γ, the intrinsic component K of such a
form is a rational polynomial divided by the root of binomial(2L, L + K). So all integrals are rational, and one Gram
matrix for each parity of λ is orthogonalised exactly.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import cache, lru_cache
from math import comb, factorial

import numpy

from ..._basis import Basis
from ..._errors import BadArgumentError, LimitError
from ..._poly import Poly
from ..._ring import Ring
from .._arguments import Floats, real, whole_number
from ._exact import Orthogonalized, Rational, matrix_elements, over_root

# The intrinsic components of a function, by K.
Form = dict[int, Poly]
# The seniority λ and the number μ of triplets.
Label = tuple[int, int]
MAX_PHONONS = 200
# Exact orthogonalisation costs more than the fourth power of this, since its numbers grow too.
MAX_HARMONICS = 400


def labels_of(L: int, max_seniority: int) -> list[Label]:
    """The generators have the degrees from L/2 to L, or from (L + 3)/2 for an odd L."""
    least_degree = (L + 3 * (L % 2)) // 2
    pairs = ((seniority, mu) for seniority in range(max_seniority + 1) for mu in range(seniority // 3 + 1))
    return [(seniority, mu) for seniority, mu in pairs if least_degree <= seniority - 3 * mu <= L]


def o5_basis(L: int, nu_max: int) -> list[tuple[int, int, int]]:
    """The states (ν, λ, μ) of the oscillator in five dimensions with angular momentum L and at most nu_max phonons.

    λ is the seniority, and μ counts the triplets coupled to zero. The order is by λ, then μ, then ν.

    >>> o5_basis(2, 4)
    [(1, 1, 0), (3, 1, 0), (2, 2, 0), (4, 2, 0), (4, 4, 1)]
    """
    nu_max = whole_number(nu_max, "nu_max", 0, MAX_PHONONS)
    labels = labels_of(whole_number(L, "L", 0, 2 * MAX_PHONONS), nu_max)
    return [(nu, seniority, mu) for seniority, mu in labels for nu in range(seniority, nu_max + 1, 2)]


@cache
def relations() -> Basis:
    """The normal form of an invariant under the changes of axes is a polynomial in x."""
    return Basis(["w^2 + 3*c^2 - 3", "4*c^3 - 3*c - x"], ring=Ring("w, c, x", order="lex"))


@lru_cache(maxsize=1024)
def generator(L: int, degree: int) -> Form:
    """The one of degree 1 is √6 α/β, and the one of L = 2 and degree 2 is the same at -2γ."""
    ring = Ring("z, w, c")
    z, w, c = ring.gens
    is_odd = L % 2
    linear = 6 * c * z + w * (1 + z**2)
    quadratic = 6 * (2 * c**2 - 1) * z - 2 * c * w * (1 + z**2)
    cubic = w * (4 * c**2 - 1) * (z**2 - 1)
    form = linear ** (L - degree) * quadratic ** (degree - (L + 3 * is_odd) // 2) * cubic**is_odd
    components = (part.map_to(relations().ring, ["0", "w", "c"]) for part in form.coefficients(z))
    circle = relations().ring("w^2 + 3*c^2 - 3")
    return {2 * power - L + is_odd: part % circle for power, part in enumerate(components)}


def coupling(L1: int, K1: int, k: int, L2: int) -> Fraction:
    """The Clebsch-Gordan coefficient (L1 K1 2 k|L2 K1 + k), times the roots of the six (j ± m)!, less a constant.

    By Racah's formula this is rational. The constant is the root of (2 L2 + 1) times the triangle coefficient.
    """
    K2 = K1 + k
    total = Fraction(0)
    for s in range(5):
        parts = (s, L1 + 2 - L2 - s, L1 - K1 - s, 2 + k - s, L2 - 2 + K1 + s, L2 - L1 - k + s)
        if min(parts) >= 0:
            total += Fraction((-1) ** s, math.prod(map(factorial, parts)))
    return total * math.prod(map(factorial, (L1 + K1, L1 - K1, 2 + k, 2 - k, L2 + K2, L2 - K2)))


class Integrals:
    """The integrals of x^n times the products of generators of L with those of another set, over sin 3γ dγ."""

    def __init__(self, L: int, duals: dict[int, Form]) -> None:
        self._L = L
        self._duals = duals
        self._products: dict[tuple[int, int], list[tuple[int, Rational]]] = {}
        self._moments: dict[tuple[int, int, int], Fraction] = {}

    def between(self, left: Sequence[Label], right: Sequence[Label], power: int = 0) -> list[list[Fraction]]:
        return [[self._moment(a - 3 * m, b - 3 * n, m + n + power) for b, n in right] for a, m in left]

    def _moment(self, left: int, right: int, power: int) -> Fraction:
        if (left, right) not in self._products:
            dual = self._duals[right]
            parts = (part * dual[K] for K, part in generator(self._L, left).items() if K in dual)
            product = relations().normal_form(sum(parts, relations().ring(0)))
            self._products[left, right] = [(exponents[-1], value) for exponents, value in product.terms()]
        if (left, right, power) not in self._moments:
            even = ((n + power, value) for n, value in self._products[left, right] if (n + power) % 2 == 0)
            self._moments[left, right, power] = sum((Fraction(2, 3 * n + 3) * value for n, value in even), Fraction(0))
        return self._moments[left, right, power]


class O5Harmonics:
    """The orthonormal harmonics of O(5) with angular momentum L, up to a seniority.

    labels: the pairs (λ, μ), ascending, which index the matrices. An element that vanishes is exactly 0.

    >>> harmonics = O5Harmonics(0, 6)
    >>> harmonics.labels
    ((0, 0), (3, 1), (6, 2))
    >>> (harmonics.cos_3gamma() ** 2).round(4).tolist()
    [[0.0, 0.3333, 0.0], [0.3333, 0.0, 0.2667], [0.0, 0.2667, 0.0]]
    """

    def __init__(self, L: int, max_seniority: int) -> None:
        self.L = whole_number(L, "L", 0, 2 * MAX_PHONONS)
        self.labels = tuple(labels_of(self.L, whole_number(max_seniority, "max_seniority", 0, MAX_PHONONS)))
        if len(self.labels) > MAX_HARMONICS:
            raise LimitError(f"there are {len(self.labels)} harmonics, and the limit is {MAX_HARMONICS}")
        self._degrees = {seniority - 3 * mu for seniority, mu in self.labels}
        duals = {
            degree: {K: part / comb(2 * self.L, self.L + K) for K, part in generator(self.L, degree).items()}
            for degree in self._degrees
        }
        self._integrals = Integrals(self.L, duals)
        # Seniorities of different parity are orthogonal from the start.
        self._classes = [[label for label in self.labels if label[0] % 2 == parity] for parity in range(2)]
        self._bases = [Orthogonalized(self._integrals.between(labels, labels)) for labels in self._classes]

    def cos_3gamma(self, power: int = 1) -> Floats:
        """The matrix of a power of cos 3γ."""
        power = whole_number(power, "power", 0, MAX_PHONONS)
        return self._matrix(self._integrals, self, degree=3 * power, power=power, square=1)

    def quadrupole(self, initial: O5Harmonics, degree: int = 1) -> Floats:
        """The reduced matrix elements <self||T||initial> of α/β for degree 1, and of [α × α]^2/β² for degree 2.

        A matrix element is the reduced one times (L1 M1 2 m|L2 M2)/√(2 L2 + 1).
        """
        if not isinstance(initial, O5Harmonics):
            raise BadArgumentError("initial must be an O5Harmonics")
        if isinstance(degree, bool) or degree not in (1, 2):
            raise BadArgumentError("degree must be 1 or 2")
        L1 = initial.L
        L2 = self.L
        if not abs(L1 - 2) <= L2 <= L1 + 2:
            return numpy.zeros((len(self.labels), len(initial.labels)))
        duals: dict[int, Form] = {source: {} for source in initial._degrees}
        for source, dual in duals.items():
            for K, part in generator(L1, source).items():
                for k, factor in generator(2, int(degree)).items():
                    if abs(K + k) <= L2:
                        dual[K + k] = dual.get(K + k, 0) + part * factor * coupling(L1, K, k, L2)
        triangle = Fraction(math.prod(map(factorial, (L1 + L2 - 2, L2 - L1 + 2, L1 - L2 + 2))), factorial(L1 + L2 + 3))
        # The roots that `coupling` leaves out, those of the binomials, and the √6 of the tensor's generator.
        square = 6 * math.prod(map(factorial, (2 * L1, 2 * L2, 4))) / ((2 * L1 + 1) * (2 * L2 + 1) * triangle)
        elements = self._matrix(Integrals(L2, duals), initial, degree=int(degree), power=0, square=square)
        return elements if degree == 1 else -math.sqrt(2 / 7) * elements

    def components(self, seniority: int, mu: int, gamma: float) -> dict[int, float]:
        """The intrinsic components of a harmonic at the angle gamma, for each even K from -L to L.

        The sum of their squares has the integral 1 over sin 3γ dγ, from 0 to π/3.
        """
        if (seniority, mu) not in self.labels:
            raise BadArgumentError(f"({seniority}, {mu}) is not among the labels")
        gamma = real(gamma, "gamma")
        labels = self._classes[int(seniority) % 2]
        basis = self._bases[int(seniority) % 2]
        index = labels.index((seniority, mu))
        # The terms cancel, so they are added exactly. The factor w is in all terms of a component or in none.
        c = Fraction(math.cos(gamma))
        x = 4 * c**3 - 3 * c
        factors = dict.fromkeys(self._degrees, Fraction(0))
        for (degree, triplets), coefficient in zip(labels, basis.rows[index], strict=True):
            factors[degree - 3 * triplets] += coefficient * x**triplets
        components = {}
        for K in generator(self.L, seniority - 3 * mu):
            terms = (factor * generator(self.L, degree)[K](1, c, 0).to_fraction() for degree, factor in factors.items())
            value = over_root(sum(terms), basis.squares[index] * comb(2 * self.L, self.L + K))
            components[K] = value * (math.sqrt(3) * math.sin(gamma)) ** (K // 2 % 2)
        return components

    def _matrix(
        self, integrals: Integrals, initial: O5Harmonics, *, degree: int, power: int, square: Rational
    ) -> Floats:
        """An operator of odd degree in α joins the two parities of λ, and one of even degree keeps them apart."""
        matrix = numpy.zeros((len(self.labels), len(initial.labels)))
        for parity in range(2):
            source = (parity + degree) % 2
            left = self._classes[parity]
            right = initial._classes[source]
            block = numpy.ix_(list(map(self.labels.index, left)), list(map(initial.labels.index, right)))
            form = integrals.between(left, right, power)
            matrix[block] = matrix_elements(self._bases[parity], form, initial._bases[source], square)
        return matrix
