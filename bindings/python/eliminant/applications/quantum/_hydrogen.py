"""Bound states of a hydrogen-like atom in a magnetic field, by Kantorovich's method.

The wave function is expanded in spheroidal functions, and the coupled radial equations are solved by Galerkin's method
with polynomials in a stretched coordinate. Channels and polynomials are added until the energies stand still. Each
step is one dense eigenproblem, with a row for each channel and polynomial.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy
from numpy.polynomial import legendre
from scipy import linalg

from ..._errors import LimitError
from .._arguments import Floats, non_negative, positive, whole_number
from ._arguments import MAX_DENSE
from ._spheroidal import checked, spheroidal_matrix_elements

MAX_LEVELS = 40
# Beyond this the atom is a needle, for which spherical coordinates need too many channels.
MAX_FIELD = 1e4
# With this growth the error falls severalfold in each step, so that the last change overestimates it.
CHANNEL_GROWTH = 1.25
RADIAL_GROWTH = 1.4
FIRST_CHANNELS = 4
FIRST_POLYNOMIALS = 30
# The p = γ r²/2 around which the nodes gather, and their spread as a share of that radius.
TURNING_P = 6
TURNING_P_PER_M = 1.5
TURNING_WIDTH = 0.25
# The radial range reaches this many decay lengths beyond the turning point.
DECAY_LENGTHS = 20


@dataclass(frozen=True, eq=False)
class HydrogenLevels:
    """The lowest levels of one magnetic quantum number and parity, in hartrees and without spin.

    energies: ascending.
    binding_energies: their distances below the Landau threshold γ(|m| + m + 1)/2.
    changes: how far each moved when the basis last grew.
    channels: the number of spheroidal functions in that basis.
    """

    energies: Floats
    binding_energies: Floats
    changes: Floats
    channels: int


class RadialBasis:
    """Orthonormal functions on [0, outer] that vanish at 0, and unless `is_open` at `outer` too.

    The channels turn quickly from spherical harmonics into Landau functions, around one radius. So the functions are
    polynomials in a coordinate that is even near that radius, and logarithmic further away.
    """

    def __init__(self, m: int, field: float, size: int, outer: float, *, is_open: bool) -> None:
        self._m = m
        self._field = field
        turning_p = TURNING_P + TURNING_P_PER_M * abs(m)
        centre = math.sqrt(2 * turning_p / field) if field * outer**2 > 2 * turning_p else 0
        width = TURNING_WIDTH * (centre or outer)
        x, weights = legendre.leggauss(size + size // 2)
        start = math.asinh(-centre / width)
        rate = (math.asinh((outer - centre) / width) - start) / 2
        angles = start + rate * (x + 1)
        self._radii = centre + width * numpy.sinh(angles)
        stretch = (rate * width * numpy.cosh(angles))[:, None]
        polynomials = legendre.legvander(x, size + 1)
        values = polynomials[:, 2:] - polynomials[:, :-2]
        slopes = (2 * numpy.arange(size) + 3) * polynomials[:, 1:-1]
        ends = numpy.zeros(size)
        if is_open:
            values[:, -1] = 1 + x
            slopes[:, -1] = 1
            ends[-1] = 2
        # The values and slopes at the nodes include the roots of the weights.
        roots = numpy.sqrt(weights[:, None] * stretch)
        self._values, triangle = numpy.linalg.qr(roots * values)
        self._slopes = linalg.solve_triangular(triangle, (roots * slopes / stretch).T, trans="T").T
        self.ends: Floats = linalg.solve_triangular(triangle, ends, trans="T")

    def hamiltonian(self, parity: int, channels: int) -> Floats:
        """Twice the energy for the charge 1: with u = r χ, the form ∫ u'·u' - 2 u'·Q u + u·(H + E/r² - 2/r) u dr."""
        elements = {r: spheroidal_matrix_elements(self._m, parity, self._field, r, channels) for r in self._radii}
        potentials = [one.H + numpy.diag(one.eigenvalues / r**2 - 2 / r) for r, one in elements.items()]
        mixed = self._integral(self._slopes, [one.Q for one in elements.values()])
        kinetic = numpy.kron(numpy.identity(channels), self._slopes.T @ self._slopes)
        return kinetic - mixed - mixed.T + self._integral(self._values, potentials)

    def _integral(self, left: Floats, matrices: list[Floats]) -> Floats:
        products = numpy.tensordot(matrices, left[:, :, None] * self._values[:, None, :], axes=(0, 0))
        return products.transpose(0, 2, 1, 3).reshape(len(matrices[0]) * left.shape[1], -1)


def unit_field(field: float, charge: float) -> tuple[float, float]:
    """The field in which the charge 1 has the same states, and the factor of their energies."""
    unit = positive(charge, "charge") ** 2
    field = non_negative(field, "field") / unit
    if field > MAX_FIELD:
        raise LimitError(f"field / charge^2 is limited to {MAX_FIELD:g}")
    return field, unit


def galerkin_energies(m: int, parity: int, field: float, count: int, channels: int, size: int) -> Floats:
    """For the charge 1."""
    # No level among the first is wider than that of the field-free atom with this principal quantum number.
    principal = count + abs(m) + 1
    basis = RadialBasis(m, field, size, principal * (2 * principal + DECAY_LENGTHS), is_open=False)
    matrix = basis.hamiltonian(parity, channels)
    vectors = linalg.eigh(matrix, subset_by_index=(0, count - 1))[1]
    # The centrifugal term makes the norm of the matrix huge. Rayleigh quotients do not suffer from that.
    energies: Floats = numpy.sort((vectors * (matrix @ vectors)).sum(axis=0)) / 2
    return energies


def hydrogen_levels(
    m: int, parity: int, field: float, count: int = 1, *, charge: float = 1, tolerance: float = 1e-6
) -> HydrogenLevels:
    """The lowest levels with the magnetic quantum number m and a parity, 1 or -1, under z -> -z.

    field: γ, in units of 2.35·10^5 T. The nucleus has the given charge and an infinite mass.
    tolerance: the change of an energy in hartrees at which the basis stops growing.

    >>> hydrogen_levels(0, 1, 1).binding_energies.round(5).tolist()
    [0.83117]
    """
    count = whole_number(count, "count", 1, MAX_LEVELS)
    m, _, count = checked(m, parity, count)
    field, unit = unit_field(field, charge)
    tolerance = positive(tolerance, "tolerance")
    # Without a field, the first levels hold about √(2 count) angular momenta.
    channels = FIRST_CHANNELS + math.isqrt(2 * count)
    size = FIRST_POLYNOMIALS + 3 * count + abs(m) // 2
    changes = numpy.full(count, math.inf)
    energies = changes
    while channels * size <= MAX_DENSE:
        previous = energies
        energies = unit * galerkin_energies(m, parity, field, count, channels, size)
        changes = abs(previous - energies)
        if changes.max() <= tolerance:
            return HydrogenLevels(energies, unit * field * (abs(m) + m + 1) / 2 - energies, changes, channels)
        channels = math.ceil(CHANNEL_GROWTH * channels)
        size = math.ceil(RADIAL_GROWTH * size)
    state = f"still change by {changes.max():.2g}" if changes.max() < math.inf else "cannot be confirmed"
    raise LimitError(f"the energies {state} within {MAX_DENSE} basis functions: raise tolerance, or lower count")
