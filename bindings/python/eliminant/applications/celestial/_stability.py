"""Lyapunov stability of an equilibrium with two degrees of freedom. After Elipe, Lanchares and Pascual.

If the two frequencies have opposite signs, the normal form is restricted to the cone on which its quadratic part is
zero. There its first part that does not vanish is a trigonometric polynomial in the resonant angle. Without a zero,
the equilibrium is stable; with a simple zero, it is unstable. Arnold's theorem is the case of a constant.

The modes are found in floats. A resonance is then made exact, and `eliminant.birkhoff` takes the rounded coefficients.
"""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

import eliminant as el

from .._arguments import positive, whole_number
from ._equilibrium import Equilibrium, Hamiltonian, Modes, expanded
from ._jets import Array, Monomials

Verdict = Literal["stable", "unstable", "undecided"]
Terms = dict[tuple[int, ...], complex]

# The exact coefficients grow with the number of divisors.
MAX_DEGREE = 10
# The scaled coefficients are at most 1, and are rounded to multiples of the inverse of this.
GRID = 2**56


@dataclass(frozen=True)
class Stability:
    """What `stability` has found."""

    verdict: Verdict
    reason: str
    frequencies: tuple[float, ...] = ()
    """The faster one first, and negative where the energy is. There are none without two centres."""
    resonance: tuple[int, int] | None = None
    """Positive integers whose scalar product with the frequencies is zero."""
    coefficients: dict[tuple[int, int], float] = field(default_factory=dict)
    """Of the products of powers of the two actions in the normal form, as far as that was needed."""
    amplitude: float = 0.0
    """For the resonance (m, n), the normal form has this times sqrt(I1^m * I2^n) times a cosine."""


def resonance_of(ratio: float, degree: int, tolerance: float) -> tuple[int, int] | None:
    """The least m and n with n/m equal to a ratio, if their sum is at most the degree."""
    pairs = ((m, total - m) for total in range(2, degree + 1) for m in range(1, total // 2 + 1))
    return next(((m, n) for m, n in pairs if abs(n / m - ratio) <= tolerance * ratio), None)


def exact_form(parts: list[Array], monomials: Monomials, ratio: Fraction, degree: int) -> Terms:
    """The normal form for the frequencies 1 and -1/ratio, with x*y taken from i times the action to the action."""
    ring = el.Ring("x1, x2, y1, y2", algebraic="i: i^2 + 1")
    flat = el.Ring("x1, x2, y1, y2, i")
    terms: dict[tuple[int, ...], Fraction] = {(1, 0, 1, 0, 1): Fraction(-1), (0, 1, 0, 1, 1): 1 / ratio}
    for exponents, part in list(zip(monomials.exponents, parts, strict=True))[3 : degree + 1]:
        for row, value in zip(exponents.tolist(), part, strict=True):
            terms[(*row, 0)] = Fraction(round(value.real * GRID), GRID)
            terms[(*row, 1)] = Fraction(round(value.imag * GRID), GRID)
    found: Terms = {}
    for (*row, power), value in flat(el.birkhoff(ring(flat(terms)), degree).normal_form).terms():
        found[tuple(row)] = found.get(tuple(row), 0) + float(value) * 1j ** (power + row[2] + row[3])
    return found


def on_cone(form: Terms, degree: int, ratio: float, resonance: tuple[int, int] | None) -> Array:
    """The Fourier coefficients in the resonant angle, from -degree to degree, of one part where I2 = ratio*I1 = 1."""
    waves = np.zeros(2 * degree + 1, complex)
    for (x1, x2, y1, y2), value in form.items():
        if x1 + x2 + y1 + y2 == degree:
            waves[degree + ((x1 - y1) // resonance[0] if resonance else 0)] += value / ratio ** ((x1 + y1) / 2)
    return waves


def criterion(waves: Array, tolerance: float) -> tuple[Verdict, str]:
    """From the values at the critical angles, between which the function is monotonic."""
    multiples = np.arange(len(waves)) - len(waves) // 2
    slopes = np.where(abs(waves) > tolerance, multiples * waves, 0)
    # Roots off the unit circle only add angles to look at.
    roots = np.roots(slopes[::-1])
    angles = np.sort(np.angle(roots[roots != 0])) if slopes.any() else np.zeros(1)
    values = (np.exp(1j * np.outer(angles, multiples)) @ waves).real
    signs = np.sign(values) * (abs(values) > tolerance)
    if (signs * np.roll(signs, 1) < 0).any():
        return "unstable", "has a simple zero"
    return ("stable", "has no zero") if signs.all() else ("undecided", "has only multiple zeros")


def stability(hamiltonian: Hamiltonian, point: ArrayLike, degree: int = 6, tolerance: float = 1e-9) -> Stability:
    """Decides the stability of the equilibrium near a point, from the normal form up to at most a degree.

    The Hamiltonian is a function of two coordinates and their momenta, as for `NormalForm`. The verdict rests on
    floats: a ratio of frequencies within the relative `tolerance` of a resonance is taken for it, and a term that is as
    small is taken for zero.

    >>> cherry = stability(lambda x, y, u, v: x**2 + u**2 - (y**2 + v**2) / 2 + x * y**2, [0, 0, 0, 0])
    >>> cherry.verdict, cherry.resonance
    ('unstable', (1, 2))
    """
    degree = whole_number(degree, "the degree", 3, MAX_DEGREE)
    tolerance = positive(tolerance, "the tolerance")
    equilibrium = Equilibrium(hamiltonian, point)
    if len(equilibrium.point) != 4:
        raise el.UnsupportedError(f"stability is decided for two degrees of freedom, not {len(equilibrium.point) // 2}")
    if equilibrium.eigenvalues.real.max() > equilibrium.resolution:
        return Stability("unstable", "an eigenvalue has a positive real part")
    try:
        modes = Modes(equilibrium)
    except el.UnsupportedError as error:
        return Stability("undecided", str(error))
    fast, slow = modes.frequencies
    if fast * slow > 0:
        return Stability("stable", "the quadratic part is definite", modes.frequencies)
    resonance = resonance_of(-fast / slow, degree, tolerance)
    ratio = Fraction(resonance[1], resonance[0]) if resonance else Fraction(-fast / slow)

    # In units of 1/fast for the time and 1/size for the variables, no coefficient is above 1.
    monomials = Monomials(4, degree)
    parts = expanded(hamiltonian, equilibrium.point, modes.slopes, monomials)
    size = max(float(abs(parts[d] / fast).max()) ** (1 / (d - 2)) for d in range(3, degree + 1)) or 1.0
    units = [fast * size ** (d - 2) for d in range(degree + 1)]
    parts = [part / unit for part, unit in zip(parts, units, strict=True)]
    for reached in range(3, degree + 1):
        form = exact_form(parts, monomials, ratio, reached)
        waves = on_cone(form, reached, float(ratio), resonance)
        if abs(waves).max() > tolerance:
            verdict, finding = criterion(waves, tolerance)
            reason = f"the part of degree {reached} {finding} where the quadratic part vanishes"
            break
    else:
        verdict = "undecided"
        reason = f"the normal form up to degree {degree} vanishes where the quadratic part does"
    form = {row: value * units[sum(row)] for row, value in form.items()}
    coefficients = {(x1, x2): value.real for (x1, x2, y1, y2), value in form.items() if (x1, x2) == (y1, y2)}
    amplitude = 2 * abs(form.get((*resonance, 0, 0), 0)) if resonance else 0.0
    return Stability(verdict, reason, modes.frequencies, resonance, coefficients, amplitude)
