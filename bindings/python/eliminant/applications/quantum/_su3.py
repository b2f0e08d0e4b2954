"""States of angular momentum L in the representation (λ, μ) of SU(3), and the operator X that tells them apart.

X is the cubic scalar ([L × L] · Q) of Bargmann and Moshinsky. Between states with M = L it is
(L + 1)(2L + 3)/6 times Elliott's Q_0. In their basis it is a rational tridiagonal matrix, so its eigenvalues are the
real roots of an exact polynomial.

Overlaps come from a model of the representation as polynomials of degree λ in a vector ξ and μ in ξ × η. Those of
Elliott's states are integrals of polynomials over one Euler angle. The two bases meet in a triangular matrix of
binomial sums, which gives the overlaps of the other. For d states the integrals cost d² products of polynomials.

Both bases are indexed here by K = μ - 2α, descending.
"""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from math import comb, factorial
from typing import Any, Literal

import numpy

from ..._errors import BadArgumentError, UndefinedError
from ..._matrix import Matrix
from ..._poly import Poly
from ..._ring import Ring
from .._arguments import Floats, whole_number
from ._exact import Orthogonalized, Rows, integer_rows, matrix_elements, over_root

# The limit of λ and μ for eigenvalues, and the lower one for exact overlaps, whose numbers grow much faster.
MAX_LABEL = 1000
MAX_OVERLAP_LABEL = 200
MAX_DIGITS = 10_000


@dataclass(frozen=True)
class Multiplet:
    """The states of one angular momentum in one representation."""

    lam: int
    mu: int
    L: int

    @staticmethod
    def checked(lam: int, mu: int, L: int, limit: int) -> Multiplet:
        return Multiplet(
            whole_number(lam, "lam", 0, limit), whole_number(mu, "mu", 0, limit), whole_number(L, "L", 0, 2 * MAX_LABEL)
        )

    @property
    def beta(self) -> int:
        """Whether the states have the factor ξ × (ξ × η)."""
        return (self.lam + self.mu - self.L) % 2

    @property
    def projections(self) -> list[int]:
        """The K of independent states."""
        return [K for K in range(self.mu, -1, -2) if max(self.beta, self.L - self.lam) <= K <= self.L]

    def require_states(self) -> None:
        if not self.projections:
            raise UndefinedError(f"the representation ({self.lam}, {self.mu}) has no state with L = {self.L}")

    def action(self) -> list[list[Fraction]]:
        """Row i expands X u_i in the states u of Bargmann and Moshinsky."""
        L = self.L
        beta = self.beta
        projections = self.projections
        rows = []
        for K in projections:
            alpha = (self.mu - K) // 2
            pairs = self.lam - L + K - beta
            diagonal = 4 * alpha * (L * (L + 1) - 3 * (L - K + beta) ** 2)
            diagonal -= 2 * pairs * (L * (L + 1) - 3 * K**2)
            diagonal -= (L - 2 * K + beta) * (L + 1 + 3 * beta) * (2 * L + 3)
            entries = {
                K + 2: 12 * alpha * (L - K) * (L - K - 1),
                K: diagonal,
                K - 2: -6 * pairs * (K - beta) * (K - beta - 1),
            }
            rows.append([Fraction(entries.get(other, 0), 6) for other in projections])
        return rows

    def weight(self, K: int) -> int:
        """Elliott's state K has rational overlaps once it is multiplied by the root of this."""
        return comb(self.mu, (self.mu + K) // 2) * comb(2 * self.L, self.L + K)

    def elliott_gram(self) -> list[list[Fraction]]:
        """The integrals (2L + 1)/2 ∫ d^L(θ) <K'|R(θ)|K> dcos θ, for the weighted states.

        With p = cos²(θ/2) and q = sin²(θ/2), Wigner's function and the rotated state are forms in p and q, and the
        latter has the further factor (p - q)^λ. The state K has the phase (-1)^⌊K/2⌋.
        """
        L = self.L
        mu = self.mu
        q = Ring("q", over="Z")
        degree = L + mu + self.lam
        # The moments ∫ p^(n - j) q^j dq over [0, 1], times (degree + 1)!. Each factor p - q takes differences.
        moments = [factorial(degree - j) * factorial(j) for j in range(degree + 1)]
        for _ in range(self.lam):
            moments = [a - b for a, b in zip(moments, moments[1:], strict=False)]

        def overlap(low: int, high: int) -> Fraction:
            up = (mu + high) // 2
            shift = (high - low) // 2
            wigner = {
                j + shift: (-1) ** j * comb(L - high, j) * comb(L + high, L + low - j) for j in range(L + low + 1)
            }
            state = {2 * j + shift: comb(mu - up, j) * comb(up, up - shift - j) for j in range(up - shift + 1)}
            integral = sum(value * moments[j] for (j,), value in (q(wigner) * q(state)).terms())
            return Fraction((-1) ** shift * (2 * L + 1) * self.weight(high) * integral, factorial(degree + 1))

        projections = self.projections
        overlaps = {(low, high): overlap(low, high) for high in projections for low in projections if low <= high}
        return [[overlaps[min(a, b), max(a, b)] for b in projections] for a in projections]

    def crossing(self) -> list[list[int]]:
        """The overlaps of the states of Bargmann and Moshinsky, as rows, with Elliott's, but for a common factor."""
        (y,) = Ring("y", over="Z").gens
        projections = self.projections
        rows = []
        for K in projections:
            state = 4 ** ((self.mu - K) // 2) * (y + 1) ** (K - self.beta) * (y - 1) ** self.beta
            coefficients = dict(state.terms())
            rows.append([(-1) ** (other // 2) * coefficients.get(((K + other) // 2,), 0) for other in projections])
        return rows

    def bargmann_moshinsky_gram(self) -> Matrix:
        crossing = Matrix(self.crossing(), over="Q")
        highest = Fraction(factorial(self.lam + self.mu + 1) * factorial(self.mu), self.lam + 1)
        return (
            crossing @ solved(rational(self.elliott_gram()), crossing.T) * (highest * Fraction(2) ** (self.L - self.mu))
        )


def rational(rows: Rows) -> Matrix:
    numerators, denominator = integer_rows(rows)
    return Matrix(numerators, over="Q") / denominator


def solved(matrix: Matrix, right: Matrix) -> Matrix:
    solution = matrix.solve(right)
    quotient: Matrix = solution.matrix / solution.denominator
    return quotient


def reversed_rows(matrix: Matrix) -> list[list[Fraction]]:
    rows: list[list[Fraction]] = matrix.to_numpy()[::-1, ::-1].tolist()
    return rows


def su3_multiplicity(lam: int, mu: int, L: int) -> int:
    """How often the angular momentum L occurs in the representation (lam, mu).

    >>> [su3_multiplicity(2, 2, L) for L in range(6)]
    [1, 0, 2, 1, 1, 0]
    """
    return len(Multiplet.checked(lam, mu, L, MAX_LABEL).projections)


def su3_label_polynomial(lam: int, mu: int, L: int) -> Poly:
    """The characteristic polynomial in x of the labelling operator, on the states of angular momentum L.

    >>> su3_label_polynomial(10, 6, 2)
    x^2 - 985
    """
    action = Multiplet.checked(lam, mu, L, MAX_LABEL).action()
    ring = Ring("x")
    (x,) = ring.gens
    # The leading minors of a tridiagonal matrix have a recurrence of three terms.
    before = ring(0)
    minor = ring(1)
    for k, row in enumerate(action):
        coupling = row[k - 1] * action[k - 1][k] if k else 0
        before, minor = minor, (x - row[k]) * minor - coupling * before
    return minor


def su3_label_spectrum(lam: int, mu: int, L: int, digits: int = 15) -> list[Any]:
    """The eigenvalues of the labelling operator on the states of angular momentum L, ascending.

    Each is a `RealNumber` with exact bounds, to this many significant digits. The list is empty if L does not occur.

    >>> su3_label_spectrum(10, 6, 6, digits=10)
    [-281.7338447, -84.20614615, 45.55215226, 320.3878386]
    """
    digits = whole_number(digits, "digits", 1, MAX_DIGITS)
    roots = su3_label_polynomial(lam, mu, L).real_roots(digits)
    return [root for root in roots for _ in range(root.multiplicity)]


@dataclass(frozen=True, eq=False)
class Su3Basis:
    """A basis of the states of one angular momentum, and the orthonormal one that is made from it.

    labels: α, ascending, for the basis of Bargmann and Moshinsky; K, descending, for Elliott's.
    gram, weights: the overlap of the states i and j is exactly gram[i, j] / sqrt(weights[i] * weights[j]).
    overlap: the overlaps of the normalised states.
    orthonormalization: upper triangular; row i expands the orthonormal state i in the normalised states.
    operator: the labelling operator between the orthonormal states.
    eigenvalues, eigenvectors: of `operator`, ascending; the vectors are columns.
    """

    labels: tuple[int, ...]
    gram: Matrix
    weights: tuple[int, ...]
    overlap: Floats
    orthonormalization: Floats
    operator: Floats
    eigenvalues: Floats
    eigenvectors: Floats


def su3_basis(lam: int, mu: int, L: int, basis: Literal["elliott", "bargmann-moshinsky"] = "elliott") -> Su3Basis:
    """Orthonormalises a basis of the states of angular momentum L, from its last state to its first.

    For lam < mu, Elliott's states are the conjugates of those of (mu, lam).

    >>> states = su3_basis(2, 2, 2)
    >>> states.labels, states.eigenvalues.round(4).tolist()
    ((2, 0), [-10.247, 10.247])
    """
    if basis not in ("elliott", "bargmann-moshinsky"):
        raise BadArgumentError('basis must be "elliott" or "bargmann-moshinsky"')
    multiplet = Multiplet.checked(lam, mu, L, MAX_OVERLAP_LABEL)
    multiplet.require_states()
    if basis == "elliott":
        sign = 1 if multiplet.lam >= multiplet.mu else -1
        if sign < 0:
            multiplet = Multiplet(multiplet.mu, multiplet.lam, multiplet.L)
        labels = multiplet.projections
        weights = [multiplet.weight(K) for K in labels]
        gram = rational(multiplet.elliott_gram())
        crossing = Matrix(multiplet.crossing(), over="Q")
        form = gram @ solved(crossing, rational(multiplet.action()) @ crossing) * sign
    else:
        labels = [(multiplet.mu - K) // 2 for K in multiplet.projections]
        weights = [1] * len(labels)
        gram = multiplet.bargmann_moshinsky_gram()
        form = rational(multiplet.action()) @ gram

    overlaps = reversed_rows(gram)
    states = Orthogonalized(overlaps)
    squares = [row[i] for i, row in enumerate(overlaps)]
    overlap = [
        [over_root(entry, squares[i] * squares[j]) for j, entry in enumerate(row)] for i, row in enumerate(overlaps)
    ]
    expansions = [
        [over_root(entry, square / old) for entry, old in zip(row, squares, strict=True)]
        for row, square in zip(states.rows, states.squares, strict=True)
    ]
    operator = numpy.flip(matrix_elements(states, reversed_rows(form), states))
    eigenvalues, eigenvectors = numpy.linalg.eigh(operator)
    return Su3Basis(
        tuple(labels),
        gram,
        tuple(weights),
        numpy.flip(overlap),
        numpy.flip(expansions),
        operator,
        eigenvalues,
        eigenvectors,
    )
