"""The averaged motion around a body with zonal harmonics, and its frozen orbits. After Abad, Elipe and Tresaco.

With the true anomaly f, the harmonic of degree n adds f' * G * Jn * (radius/p)^n * F to the Hamiltonian, where
F = (1 + e*cos f)^(n - 1) * Pn(s*sin(f + g)) and s is the sine of the inclination. To first order, the elimination of
the parallax is the normalisation of the Poisson series F in f, which `eliminant.lie_deprit` does. It leaves a mean M
and a generator V. The Delaunay normalisation then puts the mean motion for f', and adds M*(f - l) to the generator.
Nothing is expanded in the eccentricity.
"""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

import eliminant as el

from .._arguments import positive, real, reals, whole_number
from ._jets import Array

# The terms of a harmonic grow in number as the fourth power of its degree.
MAX_DEGREE = 60
# Of the central differences of the generator, relative to the position and the velocity.
STEP = 1e-5

RING = el.Ring("e, s")
Waves = dict[tuple[str, int, int], el.Poly]


def legendre(degree: int, argument: str) -> str:
    """The Legendre polynomial as a text, by Horner's rule in the square."""
    text = "0"
    for k in range(degree // 2 + 1):
        text = f"({text})*({argument})^2 + ({(-1) ** k * math.comb(degree, k) * math.comb(2 * degree - 2 * k, degree)})"
    return f"({text})*({argument})^{degree % 2}/2^{degree}"


def waves_of(terms: list[Any]) -> Waves:
    """The coefficients in e and s, by the function and the multiples of f and g."""

    def multiple(term: Any, angle: str) -> int:
        return int(term.argument.derivative_by(angle))

    return {(term.wave, multiple(term, "f"), multiple(term, "g")): RING(term.coefficient(F=0, eps=1)) for term in terms}


@lru_cache(MAX_DEGREE)
def normalized(degree: int) -> tuple[Waves, Waves]:
    """M and V."""
    series = f"F + eps*(1 + e*cos(f))^{degree - 1}*({legendre(degree, 's*sin(f + g)')})"
    form = el.lie_deprit(series, 1, variables="f, g, F, G")
    return {wave: part for wave, part in waves_of(form.normal_form).items() if part}, waves_of(form.generator)


def average_zonal(degree: int) -> dict[int, el.Poly]:
    """The mean of a zonal harmonic over an orbit, exactly, in units of (mu/a) * Jn * (radius/a)^n / eta^(2n - 1).

    It maps k to the coefficient of cos(k*g) for an even degree n, and of sin(k*g) for an odd one. Here g is the
    argument of the pericentre, e the eccentricity, eta^2 = 1 - e^2, and s the sine of the inclination.

    >>> average_zonal(2), average_zonal(3)
    ({0: 3/4*s^2 - 1/2}, {1: 15/8*e*s^3 - 3/2*e*s})
    """
    mean, _ = normalized(whole_number(degree, "the degree of a harmonic", 2, MAX_DEGREE))
    return {k: part for (_, _, k), part in mean.items()}


class Evaluator:
    """The value of some waves. Their polynomials cancel heavily, so those are evaluated exactly.

    Each is a product of one in e and one in s, and many waves share these factors.
    """

    def __init__(self, waves: Waves) -> None:
        self._factors: dict[el.Poly, int] = {}
        self._terms: list[tuple[float, int, int, Callable[[float], float], int, int]] = []
        for (wave, j, k), part in waves.items():
            split = part.content_in("e")
            factors = [factor / factor.leading_coefficient() for factor in (split.content, split.primitive)]
            a, b = [self._factors.setdefault(factor, len(self._factors)) for factor in factors]
            self._terms.append((float(part.leading_coefficient()), a, b, getattr(math, wave), j, k))

    def __call__(self, e: float, s: float, f: float, g: float) -> float:
        point = RING(Fraction(e)), RING(Fraction(s))
        values = [float(factor(*point)) for factor in self._factors]
        return math.fsum(c * values[a] * values[b] * wave(j * f + k * g) for c, a, b, wave, j, k in self._terms)


@lru_cache(2 * MAX_DEGREE)
def evaluator(degree: int, *, periodic: bool) -> Evaluator:
    """That of M, or of V."""
    return Evaluator(normalized(degree)[periodic])


def along_momentum(poly: el.Poly) -> el.Poly:
    """e*s*G times the derivative by the angular momentum G, at a fixed semi-major axis and polar component."""
    e, s = RING.gens
    return (1 - s**2) * e * poly.derivative(s) - (1 - e**2) * s * poly.derivative(e)


@dataclass(frozen=True)
class FrozenOrbit:
    """Mean elements that stay constant."""

    eccentricity: float
    pericentre: float
    """Its argument, pi/2 or 3*pi/2."""
    stable: bool | None
    """Whether the mean elements of nearby orbits circle around it; `None` for a circular or a degenerate one."""


class ZonalField:
    """The field of a body with a gravitational parameter, an equatorial radius and the harmonics {n: Jn}.

    The theory is of the first order in the harmonics. Angles are in radians. A state is the position and then the
    velocity, with the axis of the body as the third.

    >>> earth = ZonalField(398600.44, 6378.137, {2: 1.08263e-3, 3: -2.5327e-6})
    >>> [round(orbit.eccentricity, 5) for orbit in earth.frozen_orbits(7178, 1.72)]
    [0.00103]
    """

    def __init__(self, mu: float, radius: float, harmonics: Mapping[int, float]) -> None:
        self._mu = positive(mu, "the gravitational parameter")
        self._radius = positive(radius, "the radius")
        if not isinstance(harmonics, Mapping):
            raise el.BadArgumentError("the harmonics must map each degree n to Jn")
        given = {
            whole_number(n, "the degree of a harmonic", 2, MAX_DEGREE): real(j, f"J{n}") for n, j in harmonics.items()
        }
        self._harmonics = {n: value for n, value in given.items() if value}
        if not self._harmonics:
            raise el.BadArgumentError("the field needs a harmonic that is not zero")

    def mean_potential(self, a: float, e: float, inclination: float, pericentre: float) -> float:
        """The averaged Hamiltonian less Kepler's -mu/(2a)."""
        a, e, inclination, pericentre = elements(a, e, inclination, pericentre)
        p = a * (1 - e**2)
        means = (
            j * (self._radius / p) ** n * evaluator(n, periodic=False)(e, math.sin(inclination), 0, pericentre)
            for n, j in self._harmonics.items()
        )
        return self._mu / a * math.sqrt(1 - e**2) * sum(means)

    @cached_property
    def _on_meridian(self) -> dict[int, tuple[el.Poly, el.Poly]]:
        """For each degree at g = pi/2: the derivative by G and the second one by g, without their common factors."""
        e, s = RING.gens
        parts = {}
        for n in self._harmonics:
            signed = {k: (-1) ** (k // 2) * part for k, part in average_zonal(n).items()}
            mean = sum(signed.values(), RING(0))
            curvature = sum((-(k**2) * part for k, part in signed.items()), RING(0))
            weight = (1 - e**2) ** (max(self._harmonics) - n)
            parts[n] = weight * ((1 - 2 * n) * e * s * mean + along_momentum(mean)), weight * curvature
        return parts

    def frozen_orbits(self, a: float, inclination: float, *, impact: bool = False) -> list[FrozenOrbit]:
        """All frozen orbits of a semi-major axis and an inclination whose pericentre is farthest north or south.

        They are the real roots of one polynomial, which are isolated exactly. Those that dip below the radius are left
        out, unless `impact` is set.
        """
        a, _, inclination, _ = elements(a, 0, inclination, 0)
        if inclination in (0, math.pi):
            raise el.UndefinedError("an equatorial orbit has no argument of the pericentre")
        sine = Fraction(math.sin(inclination))
        ratio = Fraction(self._radius / a)
        weights = {n: Fraction(j) * ratio**n for n, j in self._harmonics.items()}
        drift, curvature = (sum((w * self._on_meridian[n][k] for n, w in weights.items()), RING(0)) for k in (0, 1))
        line = el.Ring("e")
        condition = line(drift(s=sine))
        hessian = line((along_momentum(drift) * curvature)(s=sine))
        orbits = []
        # A negative eccentricity stands for the opposite pericentre.
        for root in condition.real_roots_between(-1, 1):
            e = float(root)
            if abs(e) < 1 and (impact or a * (1 - abs(e)) >= self._radius):
                determinant = hessian(Fraction(e)).to_fraction()
                pericentre = math.pi / 2 if e >= 0 else 3 * math.pi / 2
                orbits.append(FrozenOrbit(abs(e), pericentre, determinant > 0 if determinant else None))
        return sorted(orbits, key=lambda orbit: orbit.eccentricity)

    def state(
        self, a: float, e: float, inclination: float, pericentre: float, node: float = 0, anomaly: float = 0
    ) -> Array:
        """The state on the ellipse with these elements, at a true anomaly."""
        a, e, inclination, pericentre = elements(a, e, inclination, pericentre)
        node = real(node, "the node")
        latitude = pericentre + real(anomaly, "the anomaly")
        towards = np.array([math.cos(node), math.sin(node), 0])
        across = np.array(
            [-towards[1] * math.cos(inclination), towards[0] * math.cos(inclination), math.sin(inclination)]
        )
        p = a * (1 - e**2)
        position = p / (1 + e * math.cos(anomaly)) * (math.cos(latitude) * towards + math.sin(latitude) * across)
        velocity = (math.cos(latitude) + e * math.cos(pericentre)) * across
        velocity -= (math.sin(latitude) + e * math.sin(pericentre)) * towards
        return np.concatenate([position, math.sqrt(self._mu / p) * velocity])

    def _generator(self, state: Array) -> float:
        position, velocity = np.split(state, 2)
        normal = np.cross(position, velocity)
        momentum = math.hypot(*normal)
        r = math.hypot(*position)
        if not momentum or r * (velocity @ velocity) >= 2 * self._mu:
            raise el.UndefinedError("the state is on no ellipse")
        p = momentum**2 / self._mu
        e_cos = p / r - 1
        e_sin = (position @ velocity) / r * p / momentum
        e = math.hypot(e_cos, e_sin)
        f = math.atan2(e_sin, e_cos)
        s = math.hypot(*normal[:2]) / momentum
        g = math.atan2(position[2], np.cross(normal, position)[2] / momentum) - f
        eta = math.sqrt(1 - e**2)
        centre = 2 * math.atan2(e_sin, 1 + eta + e_cos) + eta * e_sin / (1 + e_cos)
        total = 0.0
        for n, j in self._harmonics.items():
            mean, periodic = (evaluator(n, periodic=part)(e, s, f, g) for part in (False, True))
            total += j * (self._radius / p) ** n * (mean * centre + periodic)
        return momentum * total

    def _short_periodic(self, state: Array) -> Array:
        """The brackets of the state with the generator, which is smooth also for circular and equatorial orbits."""
        if state.ndim != 1:
            raise el.BadArgumentError("one state is converted at a time")
        steps = STEP * np.repeat(np.linalg.norm(state.reshape(2, 3), axis=1), 3)
        slopes = np.array([self._generator(state + step) - self._generator(state - step) for step in np.diag(steps)])
        slopes /= 2 * steps
        return np.concatenate([slopes[3:], -slopes[:3]])

    def osculating(self, mean: ArrayLike) -> Array:
        """The true state, from that on the ellipse of the mean elements."""
        state = reals(mean, "the state", 6)
        return np.asarray(state + self._short_periodic(state))

    def mean(self, osculating: ArrayLike) -> Array:
        """The state on the ellipse of the mean elements, from the true one."""
        state = reals(osculating, "the state", 6)
        return np.asarray(state - self._short_periodic(state))


def elements(a: float, e: float, inclination: float, pericentre: float) -> tuple[float, float, float, float]:
    """The same, as floats in their ranges."""
    e = real(e, "the eccentricity")
    inclination = real(inclination, "the inclination")
    if not 0 <= e < 1:
        raise el.BadArgumentError(f"the eccentricity must be at least 0 and below 1, not {e}")
    if not 0 <= inclination <= math.pi:
        raise el.BadArgumentError(f"the inclination must be from 0 to pi radians, not {inclination}")
    return positive(a, "the semi-major axis"), e, inclination, real(pericentre, "the argument of the pericentre")
