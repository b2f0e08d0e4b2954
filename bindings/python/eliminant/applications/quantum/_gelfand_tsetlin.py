"""The eigenstates of the labelling operator of SU(3) ⊃ SO(3), over Gelfand-Tsetlin patterns.

The patterns are orthonormal, so floats are enough. The states with M = L are the kernel of the raising operator among
the patterns of that weight, and on them the operator is a multiple of Q_0, which is diagonal. One sparse
factorisation finds the kernel, so one L is computed without the others.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy
from scipy import sparse
from scipy.sparse.linalg import splu

from .._arguments import Floats
from ._su3 import Multiplet

Pattern = tuple[int, int, int]
# At this λ and μ there are 45,000 patterns, and 150 states over them.
MAX_LABEL = 300
# Outside its kernel, L_- L_+ is at least 1. So each step of inverse iteration gains the digits of this shift.
SHIFT = 1e-5
STEPS = 4


@dataclass(frozen=True, eq=False)
class GelfandTsetlinStates:
    """The states with M = L that diagonalise the labelling operator.

    patterns: the rows (m12, m22, m11) below the top row (λ + μ, μ, 0), for which E11 - E33 is L.
    eigenvalues: ascending.
    eigenvectors: orthonormal columns, with a row for each pattern.
    """

    patterns: tuple[Pattern, ...]
    eigenvalues: Floats
    eigenvectors: Floats


def patterns_of_weight(m13: int, m23: int, weight: int) -> list[Pattern]:
    rows = ((m12, m22, weight + m13 + m23 - m12 - m22) for m12 in range(m23, m13 + 1) for m22 in range(m23 + 1))
    return [(m12, m22, m11) for m12, m22, m11 in rows if m22 <= m11 <= m12]


def raised(m13: int, m23: int, pattern: Pattern) -> dict[Pattern, float]:
    """The squared coefficients of (E12 + E23) applied to a pattern. They vanish where the result is no pattern."""
    m12, m22, m11 = pattern
    width = m12 - m22
    first = (m13 - m12) * (m12 - m23 + 1) * (m12 + 2) * (m12 - m11 + 1)
    second = (m13 - m22 + 1) * (m23 - m22) * (m22 + 1) * (m11 - m22)
    return {
        (m12, m22, m11 + 1): (m12 - m11) * (m11 - m22 + 1),
        (m12 + 1, m22, m11): first / ((width + 1) * (width + 2)),
        (m12, m22 + 1, m11): second / (width * (width + 1)) if width else 0,
    }


def su3_gelfand_tsetlin(lam: int, mu: int, L: int) -> GelfandTsetlinStates:
    """The eigenstates of the labelling operator with M = L, in the Gelfand-Tsetlin basis of (lam, mu).

    >>> states = su3_gelfand_tsetlin(10, 6, 6)
    >>> states.eigenvalues.round(4).tolist(), states.eigenvectors.shape
    ([-281.7338, -84.2061, 45.5522, 320.3878], (30, 4))
    """
    multiplet = Multiplet.checked(lam, mu, L, MAX_LABEL)
    multiplet.require_states()
    m13 = multiplet.lam + multiplet.mu
    m23 = multiplet.mu
    patterns = patterns_of_weight(m13, m23, multiplet.L)
    above = {pattern: row for row, pattern in enumerate(patterns_of_weight(m13, m23, multiplet.L + 1))}
    raising = sparse.lil_array((len(above), len(patterns)))
    for column, pattern in enumerate(patterns):
        for image, square in raised(m13, m23, pattern).items():
            if square:
                raising[above[image], column] = math.sqrt(square)

    factors = splu(sparse.csc_array(raising.T @ raising + SHIFT * sparse.identity(len(patterns))))
    kernel = numpy.random.default_rng(0).standard_normal((len(patterns), len(multiplet.projections)))
    for _ in range(STEPS):
        kernel = numpy.linalg.qr(factors.solve(kernel))[0]

    # Elliott's Q_0 is 2 E22 - E11 - E33.
    quadrupole = numpy.array([3 * (m12 + m22 - m11) - m13 - m23 for m12, m22, m11 in patterns])
    operator = (multiplet.L + 1) * (2 * multiplet.L + 3) / 6 * (kernel.T * quadrupole) @ kernel
    eigenvalues, rotation = numpy.linalg.eigh(operator)
    return GelfandTsetlinStates(tuple(patterns), eigenvalues, kernel @ rotation)
