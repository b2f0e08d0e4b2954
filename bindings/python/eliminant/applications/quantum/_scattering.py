"""The continuum of a hydrogen-like atom in a magnetic field: the reaction matrix between the open Landau channels.

Far out, the solution that belongs to an open channel is u = φ F + ψ F', where F is a Coulomb function and the vectors
φ and ψ are series in 1/r. Inside, one linear system gives the R-matrix, which takes u' - Q u to u on the boundary. The
two are matched there, and the radius and the basis grow until the scattering matrix stands still.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import mpmath
import numpy
from numpy.typing import NDArray
from scipy import linalg

from ..._errors import BadArgumentError, LimitError, UndefinedError
from .._arguments import Floats, positive, real
from ._arguments import MAX_DENSE
from ._exact import over_root
from ._hydrogen import (
    CHANNEL_GROWTH,
    DECAY_LENGTHS,
    FIRST_CHANNELS,
    FIRST_POLYNOMIALS,
    RADIAL_GROWTH,
    RadialBasis,
    unit_field,
)
from ._spheroidal import checked, spheroidal_matrix_elements
from ._spheroidal_series import spheroidal_series

MAX_OPEN_CHANNELS = 20
# The last power of 1/r in the asymptotic solutions.
ORDER = 12
# The series omit the tunnelling between η = 1 and η = -1. From this p, and this more for each node, it is negligible.
LEAST_P = 20
P_PER_NODE = 8
# The matching radius moves too, so that the change shows the error of the series.
RADIUS_GROWTH = 1.1
# Polynomials for each radian of phase that the fastest channel gathers.
POLYNOMIALS_PER_RADIAN = 0.8


@dataclass(frozen=True, eq=False)
class HydrogenScattering:
    """The open channels at one energy.

    momenta: along the field, for each open Landau level, in atomic units.
    reaction_matrix: the symmetric K, for solutions that tend to (F_0 + G_0 K)/√momentum in Coulomb functions.
    scattering_matrix: the unitary (1 + iK)/(1 - iK).
    change: how far an element of that moved when the basis last grew.
    """

    momenta: Floats
    reaction_matrix: Floats
    scattering_matrix: NDArray[numpy.complex128]
    change: float


def coupling_series(m: int, field: float, count: int) -> tuple[Floats, Floats]:
    """The coefficients by powers of 1/r of Q, and of M = E/r² + H + Q'."""
    series = spheroidal_series(m, 1, count, (ORDER + 1) // 2)
    Q = numpy.zeros((ORDER + 4, count, count))
    M = numpy.zeros((ORDER + 4, count, count))
    # The variable t of the series is this over r².
    t = 1 / (2 * field)
    for target, matrix, lowest in ((Q, series.Q, 1), (M, series.H, 2)):
        for i, row in enumerate(matrix):
            for j, entry in enumerate(row):
                for (k,), value in entry.terms():
                    target[2 * k + lowest, i, j] = t**k * over_root(value, series.squares[i] * series.squares[j])
    for j, eigenvalue in enumerate(series.eigenvalues):
        M[0, j, j] = field * m
        for (k,), value in eigenvalue.terms():
            M[2 * k, j, j] += t ** (k - 1) * float(value)
    M[1:] -= numpy.arange(len(Q) - 1)[:, None, None] * Q[:-1]
    return Q, M


class AsymptoticSolution:
    """The coefficients of φ and ψ for one open channel, where F'' = -w F and w = momentum² + 2/r.

    With M measured from the channel's threshold, the radial equations say that these two vanish:
        -φ'' + 2 w ψ' + w' ψ + M φ + 2 Q (φ' - w ψ)   and   -ψ'' - 2 φ' + M ψ + 2 Q (φ + ψ').
    """

    def __init__(self, Q: Floats, M: Floats, channel: int, momentum: float) -> None:
        self._momentum = momentum
        gaps = M[0].diagonal() - M[0, channel, channel]
        others = gaps != 0
        self._phi = numpy.zeros((ORDER + 2, len(gaps)))
        self._psi = numpy.zeros((ORDER + 2, len(gaps)))
        self._phi[0, channel] = 1
        for k in range(1, ORDER + 1):
            # The other components first appear in the power k, times their gaps, and the channel's own in the next.
            first, second = self._residuals(Q, M, k)
            self._phi[k, others] = -first[others] / gaps[others]
            self._psi[k, others] = -second[others] / gaps[others]
            first, second = self._residuals(Q, M, k + 1)
            self._psi[k, channel] = first[channel] / (2 * k * momentum**2)
            self._phi[k, channel] = -second[channel] / (2 * k)

    def _residuals(self, Q: Floats, M: Floats, k: int) -> tuple[Floats, Floats]:
        """The coefficients of r^-k in the two equations, without the constant term of M."""

        def over_r(series: Floats) -> Floats:
            return numpy.concatenate([0 * series[:1], series[:-1]])

        def derivative(series: Floats) -> Floats:
            return over_r(-numpy.arange(len(series))[:, None] * series)

        def times_w(series: Floats) -> Floats:
            return self._momentum**2 * series + 2 * over_r(series)

        def coefficient(matrices: Floats, series: Floats) -> Floats:
            total: Floats = numpy.einsum("kij,kj->i", matrices[k:0:-1], series[:k])
            return total

        phi = self._phi
        psi = self._psi
        first = (2 * times_w(derivative(psi)) - 2 * over_r(over_r(psi)) - derivative(derivative(phi)))[k]
        second = (-2 * derivative(phi) - derivative(derivative(psi)))[k]
        first = first + coefficient(M, phi) + 2 * coefficient(Q, derivative(phi) - times_w(psi))
        second = second + coefficient(M, psi) + 2 * coefficient(Q, phi + derivative(psi))
        return first, second

    def least_radius(self, tolerance: float) -> float:
        """Where the last terms fall below the tolerance. One of two neighbouring terms can be small by chance."""
        sizes = abs(self._phi).max(axis=1) + self._momentum * abs(self._psi).max(axis=1)
        return max(math.pow(sizes[k] / tolerance, 1 / k) for k in (ORDER - 1, ORDER))

    def at(self, r: float) -> Floats:
        """u and u' along the first axis, for the regular and the irregular Coulomb function along the second."""
        momentum = self._momentum
        eta = -1 / momentum
        rho = momentum * r
        with mpmath.workdps(15):
            zeroth, first = (
                numpy.array([float(function(order, eta, rho)) for function in (mpmath.coulombf, mpmath.coulombg)])
                for order in range(2)
            )
        slopes = momentum * ((1 / rho + eta) * zeroth - math.hypot(1, eta) * first)
        exponents = numpy.arange(len(self._phi))
        powers = r ** -exponents.astype(float)
        phi, psi = powers @ self._phi, powers @ self._psi
        phi_slope, psi_slope = (-exponents * powers / r @ series for series in (self._phi, self._psi))
        u = numpy.outer(zeroth, phi) + numpy.outer(slopes, psi)
        u_slope = numpy.outer(zeroth, phi_slope - (momentum**2 + 2 / r) * psi) + numpy.outer(slopes, phi + psi_slope)
        values: Floats = numpy.array([u, u_slope]) / math.sqrt(momentum)
        return values


def matched(
    m: int,
    parity: int,
    field: float,
    energy: float,
    solutions: list[AsymptoticSolution],
    radius: float,
    channels: int,
    size: int,
) -> Floats:
    """The reaction matrix for the charge 1."""
    basis = RadialBasis(m, field, size, radius, is_open=True)
    surface = numpy.kron(numpy.identity(channels), basis.ends)
    matrix = basis.hamiltonian(parity, channels) - 2 * energy * numpy.identity(channels * size)
    R = surface @ numpy.linalg.solve(matrix, surface.T)

    outside = numpy.stack([solution.at(radius) for solution in solutions], axis=-1)
    outside = numpy.pad(outside, [(0, 0), (0, 0), (0, channels), (0, 0)])[:, :, :channels]
    u, u_slope = outside
    Q = spheroidal_matrix_elements(m, parity, field, radius, channels).Q
    regular, irregular = u - R @ (u_slope - Q @ u)
    # The closed channels have died out at the radius, so any condition serves for them. They are left free.
    closed = numpy.identity(channels)[:, len(solutions) :]
    amplitudes: Floats = linalg.solve(numpy.hstack([irregular, closed]), -regular)
    return amplitudes[: len(solutions)]


def hydrogen_scattering(
    m: int, parity: int, field: float, energy: float, *, charge: float = 1, tolerance: float = 1e-3
) -> HydrogenScattering:
    """The reaction matrix at an energy in hartrees above the first Landau threshold, γ(|m| + m + 1)/2.

    The energy is counted from the same zero as in `hydrogen_levels`, whose other arguments these are.
    tolerance: the change of the scattering matrix at which the basis stops growing.

    >>> hydrogen_scattering(0, -1, 1, 1).reaction_matrix.round(2).tolist()
    [[-1.13]]
    """
    m, _, _ = checked(m, parity, 1)
    field, unit = unit_field(positive(field, "field"), charge)
    tolerance = positive(tolerance, "tolerance")
    energy = real(energy, "energy") / unit
    # The Landau levels are `field` apart.
    height = energy / field - (abs(m) + m + 1) / 2
    if height <= 0:
        raise BadArgumentError(f"energy must be above the first threshold, {unit * field * (abs(m) + m + 1) / 2:g}")
    if height > MAX_OPEN_CHANNELS:
        raise LimitError(f"the number of open channels is limited to {MAX_OPEN_CHANNELS}")
    count = math.ceil(height)
    if count == height:
        raise UndefinedError("the energy is a Landau threshold, where resonances accumulate")
    momenta = numpy.sqrt(2 * field * (height - numpy.arange(count)))
    decay = math.sqrt(2 * field * (count - height))

    def size_for(radius: float) -> int:
        phase = float(momenta[0]) * radius + math.sqrt(8 * radius)
        return FIRST_POLYNOMIALS + math.ceil(POLYNOMIALS_PER_RADIAN * phase)

    channels = count + FIRST_CHANNELS
    least_p = LEAST_P + P_PER_NODE * (count + abs(m))
    # There the series hold, the first closed channel has died out, and the slowest open one is nearly free.
    radius = max(math.sqrt(2 * least_p / field), 2 / decay**2 + DECAY_LENGTHS / 2 / decay, 1 / momenta[-1] ** 2)
    obstacle = "needs too wide a radial range, as near a threshold or in a weak field"
    if channels * size_for(radius) > MAX_DENSE:
        raise LimitError(f"the scattering matrix {obstacle}")
    Q, M = coupling_series(m, field, count + ORDER // 2 + 1)
    solutions = [AsymptoticSolution(Q, M, channel, momentum) for channel, momentum in enumerate(momenta.tolist())]
    radius = max(radius, *(solution.least_radius(tolerance) for solution in solutions))
    size = size_for(radius)
    previous = None
    while channels * size <= MAX_DENSE:
        K = matched(m, parity, field, energy, solutions, radius, channels, size)
        K = (K + K.T) / 2
        identity = numpy.identity(count)
        S = linalg.solve(identity - 1j * K, identity + 1j * K)
        if previous is not None:
            change = float(abs(S - previous).max())
            if change <= tolerance:
                return HydrogenScattering(math.sqrt(unit) * momenta, K, S, change)
            obstacle = f"still changes by {change:.2g} with {MAX_DENSE} basis functions"
        previous = S
        channels = math.ceil(CHANNEL_GROWTH * channels)
        size = math.ceil(RADIAL_GROWTH * size)
        radius *= RADIUS_GROWTH
    raise LimitError(f"the scattering matrix {obstacle}")
