"""Hamiltonians of celestial mechanics, as the functions that `NormalForm` and `stability` take."""

import math
from typing import Any

from scipy.optimize import brentq

from ..._errors import BadArgumentError
from .._arguments import positive, real
from ._equilibrium import Hamiltonian


def mass_ratio(mu: float) -> float:
    mu = real(mu, "the mass ratio")
    if not 0 < mu <= 0.5:
        raise BadArgumentError(f"the mass ratio must be above 0 and at most 1/2, not {mu}")
    return mu


def three_body(mu: float) -> Hamiltonian:
    """The circular restricted three-body problem, with the masses 1 - mu at x = -mu and mu at x = 1 - mu.

    Its arguments are x, y and their momenta in the plane, or x, y, z and theirs in space.
    """
    mu = mass_ratio(mu)

    def hamiltonian(*point: Any) -> Any:
        if len(point) not in (4, 6):
            raise BadArgumentError(f"the three-body problem has 4 or 6 variables, not {len(point)}")
        x, *others = point[: len(point) // 2]
        momenta = point[len(point) // 2 :]
        off_axis = sum(other**2 for other in others)
        potential = -(1 - mu) * ((x + mu) ** 2 + off_axis) ** -0.5 - mu * ((x - 1 + mu) ** 2 + off_axis) ** -0.5
        return sum(momentum**2 for momentum in momenta) / 2 - x * momenta[1] + others[0] * momenta[0] + potential

    return hamiltonian


def lagrange_point(mu: float, index: int, *, planar: bool = False) -> list[float]:
    """One of the equilibria 1 to 5 of `three_body`, with its momenta. The first lies between the two masses.

    >>> [round(value, 6) for value in lagrange_point(0.0121506, 1, planar=True)]
    [0.836915, 0.0, 0.0, 0.836915]
    """
    mu = mass_ratio(mu)
    if index not in (1, 2, 3, 4, 5):
        raise BadArgumentError(f"the Lagrange points are 1 to 5, not {index!r}")
    if index > 3:
        x = 0.5 - mu
        y = math.sqrt(3) / 2 * (1 if index == 4 else -1)
    else:
        # The force times the squares of both distances has no poles, and changes its sign once in each interval.
        low, high = {1: (-mu, 1 - mu), 2: (1 - mu, 2), 3: (-2, -mu)}[index]
        large_side, small_side = {1: (1, -1), 2: (1, 1), 3: (-1, -1)}[index]

        def force(x: float) -> float:
            large = (x + mu) ** 2
            small = (x - (1 - mu)) ** 2
            return x * large * small - large_side * (1 - mu) * small - small_side * mu * large

        x = float(brentq(force, low, high, xtol=1e-15))
        y = 0.0
    return [x, y, 0 - y, x] if planar else [x, y, 0.0, 0 - y, x, 0.0]


def rotating_body(mu: float, radius: float, rate: float, c20: float, c22: float) -> Hamiltonian:
    """A satellite in the equator of a body with the harmonics C20 and C22, in the frame that turns with it at a rate.

    Its arguments are x, y and their momenta. A stationary point at (0, y) has the momenta (-rate*y, 0).
    """
    mu = positive(mu, "the gravitational parameter")
    rate = real(rate, "the rate")
    sectorial = 3 * positive(radius, "the radius") ** 2 * real(c22, "C22")
    zonal = -(radius**2) * real(c20, "C20") / 2

    def hamiltonian(x: Any, y: Any, px: Any, py: Any) -> Any:
        square = x**2 + y**2
        potential = square**-0.5 + zonal * square**-1.5 + sectorial * (x**2 - y**2) * square**-2.5
        return (px**2 + py**2) / 2 - rate * (x * py - y * px) - mu * potential

    return hamiltonian
