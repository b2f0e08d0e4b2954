"""The periodic motion of the swinging Atwood machine, and its linear stability. After Prokopenya.

A mass 1 swings by the angle phi on a thread of the length r, whose other end holds the mass 1 + eps:

    (2 + eps)*r'' = -eps - 1 + cos(phi) + r*phi'^2,    r*phi'' = -sin(phi) - 2*r'*phi'.

The motion of the period 2*pi is a series in delta = sqrt(eps), by the method of Poincare and Lindstedt.
"""

from dataclasses import dataclass
from fractions import Fraction

import eliminant as el

from .._arguments import whole_number
from ._floquet import MAX_DEGREE, Floquet, Rows, Waves, cosine_and_sine, monodromy, power_series

RING = el.Ring("eps")


@dataclass(frozen=True)
class SwingingAtwood:
    """Series in the excess `eps` of the heavier mass."""

    length: dict[int, el.Poly]
    """The coefficient of cos(k*t) in r."""
    angle: dict[int, el.Poly]
    """The coefficient of sin(k*t) in phi/sqrt(eps)."""
    floquet: Floquet
    """For the deviations of r, phi and their momenta, in `delta` = sqrt(eps)."""
    frequency: el.Poly
    """The characteristic exponents are 0, 0, and plus or minus i*sqrt(3*eps)/2 times this."""


def periodic_motion(degree: int) -> tuple[el.Poly, el.Poly]:
    """r up to eps^degree and phi up to half an order less. Each order fixes a constant in the one before."""
    waves = Waves("delta", 0)
    delta, sin, cos = waves.small, waves.sin, waves.cos
    rate = waves.derivative
    r = waves.ring(1)
    phi = 2 * delta * sin

    def radial() -> el.Poly:
        tension = r * waves.reduced(rate(phi) ** 2) + cosine_and_sine(waves, phi)[0]
        return waves.order(waves.reduced((2 + delta**2) * rate(rate(r)) + delta**2 + 1 - tension), waves.degree)

    def angular() -> el.Poly:
        residual = r * rate(rate(phi)) + cosine_and_sine(waves, phi)[1] + 2 * rate(r) * rate(phi)
        return waves.order(waves.reduced(residual), waves.degree)

    for k in range(2, 2 * degree + 1, 2):
        # The swing must carry the excess weight on average, or r would accelerate.
        waves.degree = k
        phi += waves.mean(radial()) * delta ** (k - 1) * sin
        correction = waves.integral(waves.integral(radial())) / -2
        r += (correction - waves.mean(correction)) * delta**k
        # The mean length must keep the period, or phi would resonate.
        waves.degree = k + 1
        r += waves.mean(angular() * sin) * delta**k
        if k < 2 * degree:
            force = angular()
            phi += waves.reduced(cos * waves.integral(sin * force) - sin * waves.integral(cos * force)) * delta ** (
                k + 1
            )
    return r, phi


def linearized(waves: Waves, r: el.Poly, phi: el.Poly) -> Rows:
    """The variational equations of H = P^2/(4 + 2*eps) + Q^2/(2*r^2) + (1 + eps - cos phi)*r along a motion."""
    geometric = [Fraction(1)] * (waves.degree // 2 + 1)
    inverse = power_series(waves, 1 - r, geometric)
    mobility = power_series(waves, -(waves.small**2) / 2, geometric) / 2
    cos, sin = cosine_and_sine(waves, phi)
    swing = waves.derivative(phi)
    coupling = waves.reduced(2 * swing * inverse)
    zero = waves.ring(0)
    rows = [
        [zero, zero, mobility, zero],
        [-coupling, zero, zero, inverse**2],
        [-3 * swing**2, -sin, zero, coupling],
        [-sin, -r * cos, zero, zero],
    ]
    return [[waves.reduced(entry) for entry in row] for row in rows]


def in_eps(poly: el.Poly, shift: int) -> el.Poly:
    """An even or odd polynomial in delta, divided by delta^shift."""
    return RING({(k - shift) // 2: c for (k,), c in el.Ring("delta")(poly).terms()})


def swinging_atwood(degree: int) -> SwingingAtwood:
    """The periodic motion and its monodromy up to a degree in eps.

    >>> machine = swinging_atwood(2)
    >>> machine.length[0], machine.frequency
    (-261/2048*eps^2 + 1/16*eps + 1, -17/32*eps + 1)
    """
    degree = whole_number(degree, "the degree", 1, MAX_DEGREE // 2)
    waves = Waves("delta", 2 * degree)
    r, phi = periodic_motion(degree)
    found = monodromy(waves, linearized(waves, r, phi))
    length = {k: in_eps(waves.mean(r * waves.harmonic(k)[0]) * (2 if k else 1), 0) for k in range(0, 2 * degree + 1, 2)}
    angle = {k: in_eps(2 * waves.mean(phi * waves.harmonic(k)[1]), 1) for k in range(1, 2 * degree, 2)}

    # The exponents are the roots of nu^2*(nu^2 + 3*eps/4*frequency^2). Each step gives the root one more order.
    square = in_eps(found.exponents.coefficient("nu", 2), 2) * Fraction(4, 3)
    frequency = RING(1)
    for _ in range(degree):
        frequency += (square - frequency**2) % RING("eps") ** degree / 2
    return SwingingAtwood(length, angle, found, frequency)
