"""Birkhoff normal forms in floats, and the invariant manifolds that they show. After Palacian and Yanguas.

The recursion, the generator and the normal form are those of `eliminant.birkhoff`. Exact coefficients would carry the
product of thousands of small divisors at the degrees that are wanted here, so it runs on dense arrays instead.
"""

from collections.abc import Sequence
from functools import cached_property
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy.integrate import solve_ivp
from scipy.optimize import approx_fprime

from ..._errors import BadArgumentError, UndefinedError
from .._arguments import positive, real, reals, whole_number
from ._equilibrium import NEWTON_STEPS, NEWTON_TOLERANCE, Equilibrium, Hamiltonian, Modes, expanded, symplectic_matrix
from ._jets import Array, Monomials

MAX_DEGREE = 64
# A divisor below this share of the largest eigenvalue is a resonance that rounding has blurred.
RESONANCE = 1e-9
# The coordinate and the momentum of the saddle on each manifold, in units of the offset.
SADDLE = {"invariant": (0, 0), "stable": (0, 1), "unstable": (1, 0), "transition": (1, 1)}


class Expansion:
    """The orders so far of a homogeneous function of the new variables in the old ones, by their gradients."""

    def __init__(self, monomials: Monomials, degree: int, part: Array) -> None:
        self.monomials = monomials
        self.degree = degree
        self.gradients = [monomials.gradient(degree, part)]

    def append(self, part: Array) -> None:
        self.gradients.append(self.monomials.gradient(self.degree + len(self.gradients), part))

    def next_order(self, fields: Sequence[Array]) -> Array:
        """From n*g[n] = sum of {W[k], g[n - k]}, as far as the generator is known."""
        n = len(self.gradients)
        total = self.monomials.zero(self.degree + n)
        for k, field in enumerate(fields[:n], 1):
            total += self.monomials.dot(k + 1, field, self.degree + n - k - 1, self.gradients[n - k])
        return total / n


class NormalForm:
    """The normal form of a Hamiltonian up to a degree, at an equilibrium with centres and saddles.

    hamiltonian: a function of the coordinates and then the momenta, made of arithmetic and NumPy's `sqrt`, `exp`,
        `log`, `sin`, `cos` and `tan`.
    point: a guess at the equilibrium.
    resonances: integer vectors with an entry for each mode, such as (1, -1, 0) for two near frequencies.
        The terms of their combinations are kept. Those of exact resonances always are.

    The normal variables are q and then p for the centres by descending frequency, and the saddles by descending rate.
    In them the quadratic part is the sum of the frequencies and rates times the actions (q^2 + p^2)/2 and q*p.
    A centre with p = 0 has the first given variable that it moves at its extreme. Methods take arrays of points along
    their last axis, unless they follow one orbit.

    >>> import numpy as np
    >>> pendulum = NormalForm(lambda q, p: p**2 / 2 - np.cos(q), [0, 0], 6)
    >>> {powers: round(1 / value) for powers, value in pendulum.coefficients.items()}
    {(1,): 1, (2,): -16, (3,): -256}
    """

    equilibrium: Array
    """The point in the given variables."""
    equilibrium_energy: float
    """All other energies are counted from this."""
    frequencies: tuple[float, ...]
    """Those of the centres, negative where the energy is."""
    rates: tuple[float, ...]
    """The positive eigenvalues."""

    def __init__(
        self, hamiltonian: Hamiltonian, point: ArrayLike, degree: int, resonances: Sequence[Sequence[int]] = ()
    ) -> None:
        degree = whole_number(degree, "the degree", 2, MAX_DEGREE)
        found = Equilibrium(hamiltonian, point)
        self._modes = Modes(found)
        self._monomials = Monomials(len(found.point), degree)
        self.equilibrium = found.point
        self.equilibrium_energy = found.energy
        self.frequencies = self._modes.frequencies
        self.rates = self._modes.rates
        n = len(found.point) // 2
        lattice = reals(resonances, "the resonances")
        lattice = reals(lattice, "a resonance", n).reshape(-1, n) if lattice.size else np.zeros((1, n))
        if (lattice % 1).any():
            raise BadArgumentError("a resonance must have integer entries")
        self._normalize(expanded(hamiltonian, found.point, self._modes.slopes, self._monomials), lattice)

    def _normalize(self, hamiltonian: list[Array], lattice: Array) -> None:
        monomials = self._monomials
        eigenvalues = self._modes.eigenvalues
        n = len(eigenvalues)
        off_lattice = np.eye(n) - np.linalg.pinv(lattice) @ lattice
        harmonics = [exponents[:, :n] - exponents[:, n:] for exponents in monomials.exponents]
        divisors = [rows @ eigenvalues for rows in harmonics]
        resonant = [abs(values) < RESONANCE * abs(eigenvalues).max() for values in divisors]
        # The other quadratic terms are rounding errors, which would move a saddle that is at rest.
        self._parts = [monomials.zero(0), monomials.zero(1), np.where(resonant[2], hamiltonian[2], 0)]
        self._fields: list[Array] = []
        table = [Expansion(monomials, 2, hamiltonian[2])]
        for degree in range(3, monomials.degree + 1):
            orders = [expansion.next_order(self._fields) for expansion in table]
            remainder = hamiltonian[degree] - sum(orders)
            stays = resonant[degree] | (abs(harmonics[degree] @ off_lattice).max(axis=1) < RESONANCE)
            kept = np.where(stays, remainder, 0)
            generator = (degree - 2) * (remainder - kept) / np.where(stays, 1, divisors[degree])
            self._fields.append(monomials.gradient(degree, generator) @ symplectic_matrix(n))
            self._parts.append(kept)
            orders[0] += remainder - kept
            for expansion, order in zip(table, orders, strict=True):
                expansion.append(order)
            if kept.any():
                table.append(Expansion(monomials, degree, kept))

    def _transformed(self, linear: Array, inverse: bool) -> list[Array]:
        """The parts of a linear function of the old complex variables in the new ones, or the other way."""
        parts = [self._monomials.zero(0), linear]
        table = [Expansion(self._monomials, 1, linear)]
        for degree in range(2, self._monomials.degree):
            orders = [expansion.next_order(self._fields) for expansion in table]
            parts.append(orders[0] if inverse else -np.sum(orders, axis=0))
            for expansion, order in zip(table, orders, strict=True):
                expansion.append(order)
            if not inverse:
                table.append(Expansion(self._monomials, degree, parts[-1]))
        return parts

    def _map(self, matrix: Array, inverse: bool) -> list[Array]:
        images = [self._transformed(row, inverse) for row in matrix]
        return [np.transpose(parts) for parts in zip(*images, strict=True)]

    @cached_property
    def _direct(self) -> list[Array]:
        return self._map(self._modes.slopes, inverse=False)

    @cached_property
    def _inverse(self) -> list[Array]:
        return self._map(self._modes.complexifier.conj().T, inverse=True)

    @cached_property
    def _gradient(self) -> list[Array]:
        """By the real normal variables."""
        parts = list(enumerate(self._parts))[1:]
        return [self._monomials.gradient(degree, part) @ self._modes.complexifier for degree, part in parts]

    def _points(self, points: ArrayLike) -> Array:
        return reals(points, "a point", len(self.equilibrium))

    def _value(self, parts: list[Array], normal: Array) -> Array:
        return np.asarray(self._monomials.evaluate(parts, normal @ self._modes.complexifier.T).real)

    @cached_property
    def coefficients(self) -> dict[tuple[int, ...], float]:
        """The normal form without its resonant terms: the coefficient of each product of powers of the actions."""
        n = len(self.equilibrium) // 2
        found = {}
        for exponents, part in list(zip(self._monomials.exponents, self._parts, strict=True))[2::2]:
            for place in np.flatnonzero((exponents[:, :n] == exponents[:, n:]).all(axis=1)):
                powers = tuple(exponents[place, :n].tolist())
                # For a centre, x*y is i times the action.
                found[powers] = float((part[place] * 1j ** sum(powers[: len(self.frequencies)])).real)
        return found

    def energy(self, normal: ArrayLike) -> Array:
        """The value of the normal form."""
        return self._value(self._parts, self._points(normal))

    def to_original(self, normal: ArrayLike) -> Array:
        """The given variables, from the normal ones."""
        return np.asarray(self.equilibrium + self._value(self._direct, self._points(normal)))

    def to_normal(self, points: ArrayLike) -> Array:
        """The normal variables, from the given ones."""
        linear = (self._points(points) - self.equilibrium) @ np.linalg.inv(self._modes.basis).T
        return self._value(self._inverse, linear)

    def actions(self, points: ArrayLike) -> Array:
        """The action of each mode at points in the given variables. Without resonances they are nearly constant."""
        q, p = np.split(self.to_normal(points), 2, axis=-1)
        is_centre = np.arange(q.shape[-1]) < len(self.frequencies)
        return np.asarray(np.where(is_centre, (q**2 + p**2) / 2, q * p))

    def manifold(
        self,
        energy: float,
        directions: ArrayLike,
        kind: Literal["invariant", "stable", "unstable", "transition"] = "invariant",
        offset: float = 0,
    ) -> Array:
        """Points of one energy near an equilibrium with one saddle, in the normal variables.

        Each direction lists q and then p for the centres, and is scaled to reach the energy. The saddle has q = p = 0
        on the normally hyperbolic `invariant` manifold, p = offset on its `stable` manifold, q = offset on its
        `unstable` one, and q = p = offset on the `transition` state.
        """
        centres = len(self.frequencies)
        if len(self.rates) != 1 or not centres:
            raise UndefinedError(f"it takes one saddle and a centre, but there are {len(self.rates)} and {centres}")
        if kind not in SADDLE:
            raise BadArgumentError(f"the kind must be one of {', '.join(SADDLE)}, not {kind!r}")
        energy = real(energy, "the energy")
        rays = np.insert(reals(directions, "a direction", 2 * centres), [centres, 2 * centres], 0, axis=-1)
        base = np.zeros(len(self.equilibrium))
        base[[centres, -1]] = real(offset, "the offset") * np.array(SADDLE[kind])
        with np.errstate(all="ignore"):
            scale = np.sqrt((energy - self.energy(base)) / (rays**2 @ np.tile([*self.frequencies, 0], 2) / 2))
            for _ in range(NEWTON_STEPS):
                points: Array = base + scale[..., None] * rays
                excess = self._value(self._parts, points) - energy
                if (abs(excess) <= NEWTON_TOLERANCE * abs(energy - self.energy(base))).all():
                    return points
                scale = scale - excess / (self._value(self._gradient, points) * rays).sum(axis=-1)
        raise UndefinedError(f"the normal form does not reach the energy {energy:g} in one of the directions")

    def periodic_orbit(self, energy: float, direction: ArrayLike) -> tuple[Array, float]:
        """A point of the invariant manifold at which all centres turn at one rate, and the period of its orbit.

        The search starts in a direction as for `manifold`. That of one centre gives a Lyapunov orbit. Halo orbits of
        the three-body problem lie near (1, 1, 0, 0) or (1, -1, 0, 0), and need the resonance (1, -1, 0).
        """
        start = self.manifold(energy, direction)
        if start.ndim != 1:
            raise BadArgumentError("the search starts in one direction")
        if not energy:
            raise UndefinedError("the energy 0 is that of the equilibrium")
        size = np.linalg.norm(start)
        signs = np.tile([*np.sign(self.frequencies), 0], 2)

        def turning(point: Array) -> tuple[float, Array]:
            """The rate that fits the velocity best, and the rest of that."""
            gradient = self._value(self._gradient, point)
            rate = gradient @ (signs * point) / (point @ point)
            return float(rate), (gradient - rate * signs * point) / (rate * size)

        def residual(scaled: Array) -> Array:
            """Its last entry picks one point of the orbit."""
            point = size * scaled * abs(signs)
            return np.append(turning(point)[1], [self.energy(point) / energy - 1, scaled @ along])

        scaled = start / size
        along = symplectic_matrix(len(start) // 2) @ (signs * scaled)
        for _ in range(NEWTON_STEPS):
            errors = residual(scaled)
            if abs(errors).max() <= NEWTON_TOLERANCE:
                point = size * scaled * abs(signs)
                return point, 2 * np.pi / turning(point)[0]
            scaled = scaled - np.linalg.lstsq(approx_fprime(scaled, residual), errors, rcond=None)[0]
        raise UndefinedError("the search finds no periodic orbit from this direction")

    def trajectory(self, normal: ArrayLike, duration: float, count: int = 100) -> Array:
        """The normal variables at equally spaced times from 0 to the duration, under the flow of the normal form."""
        start = self._points(normal)
        if start.ndim != 1:
            raise BadArgumentError("a trajectory starts at one point")
        times = np.linspace(0, positive(duration, "the duration"), whole_number(count, "the count", 2, 10**7))
        form = symplectic_matrix(len(start) // 2)

        def velocity(_: float, point: Array) -> Array:
            return np.asarray(form @ self._value(self._gradient, point))

        floor = NEWTON_TOLERANCE**2 * (abs(start).max() or 1)
        solution = solve_ivp(velocity, (0, times[-1]), start, "DOP853", times, rtol=NEWTON_TOLERANCE, atol=floor)
        if not solution.success:
            raise UndefinedError("the trajectory leaves the region in which the normal form holds")
        return np.asarray(solution.y.T)
