"""The lowest levels of a particle in a polynomial potential in the plane.

The method is Rayleigh and Ritz's, over products of oscillator functions, in which a polynomial has exact matrix
elements. So every energy is an upper bound. Reflections that keep the potential split the problem into blocks, which
also keeps apart the pairs of a double well. The basis grows until the levels stand still.

The library decides first whether the spectrum is discrete. It also finds the turning points at the highest energy.
If they show several wells, the basis must reach them all, or the levels could settle while a distant one is missed.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import TYPE_CHECKING

import numpy
from numpy.typing import ArrayLike, NDArray
from scipy import linalg, optimize

from ..._errors import BadArgumentError, LimitError
from ..._poly import Poly
from .._arguments import Floats, positive, reals, whole_number
from ._arguments import MAX_DENSE
from ._potential import Parities, Region, allowed_region, checked_potential, require_discrete_spectrum, symmetry_classes

if TYPE_CHECKING:
    from ..._types import PolyLike, Text

MAX_LEVELS = 1000
# The basis has the products with nx + ny below a number of shells, which grows by this factor and these many more.
GROWTH = 1.2
EXTRA_SHELLS = 4
FIRST_SHELLS = 12
# Oscillator lengths are sought up to the exponential of this, and down to its inverse.
MAX_LOG_LENGTH = 200
# How far the logarithm of a length may move once its order of magnitude is known.
LOG_LEEWAY = 2
# The basis reaches beyond the turning points by this power of its growth. A fixed margin would act as a wall.
MARGIN_EXPONENT = 1 / 8
# A change of an energy by this share of it is taken for rounding.
ROUNDING = 1e-12


@dataclass(frozen=True)
class Axis:
    """The oscillator functions along one coordinate."""

    centre: Fraction
    length: float

    def functions(self, x: Floats, count: int) -> Iterator[Floats]:
        u = (x - float(self.centre)) / self.length
        previous = numpy.zeros(x.shape)
        current = numpy.exp(-(u**2) / 2) / math.sqrt(self.length * math.sqrt(math.pi))
        for n in range(count):
            yield current
            previous, current = current, math.sqrt(2 / (n + 1)) * u * current - math.sqrt(n / (n + 1)) * previous


@dataclass(frozen=True, eq=False)
class Level:
    """An eigenstate.

    energy: an upper bound, but for rounding.
    change: how far the energy moved when the basis last grew.
    symmetry: with both reflections, "A1", "B1" (odd in x), "B2" (odd in y) or "A2" (odd in both). With one reflection,
        "A'" or "A''" (odd). With only the half turn, "A" or "B" (odd). Otherwise "A".
    """

    energy: float
    change: float
    symmetry: str
    _axes: tuple[Axis, ...] = field(repr=False)
    _coefficients: Floats = field(repr=False)

    def wave_function(self, x: ArrayLike, y: ArrayLike) -> Floats:
        """The values of the real, normalised function. The coordinates are broadcast against each other."""
        coordinates = reals(x, "x"), reals(y, "y")
        try:
            numpy.broadcast(*coordinates)
        except ValueError as error:
            raise BadArgumentError("the shapes of x and y do not fit together") from error
        along_x, along_y = (
            numpy.stack(list(axis.functions(values, len(self._coefficients))), axis=-1)
            for axis, values in zip(self._axes, coordinates, strict=True)
        )
        values: Floats = (along_x @ self._coefficients * along_y).sum(axis=-1)
        return values


def minimum(
    function: Callable[[Floats], tuple[float, Floats]], start: Floats, bounds: list[tuple[float, float]]
) -> Floats:
    """The function gives its gradient too. It is followed to the end, since a soft direction hardly changes it."""
    point: Floats = optimize.minimize(function, start, jac=True, bounds=bounds, options={"ftol": 0, "gtol": 1e-12}).x
    return point


class Basis:
    """The products of oscillator functions with nx + ny < shells. Their lengths minimise the Hamiltonian's trace."""

    def __init__(self, potential: Poly, mass: float, shells: int, region: Region) -> None:
        self.shells = shells
        self._mass = mass
        centres = region.centres
        shifted = potential(*(variable + centre for variable, centre in zip(potential.ring.gens, centres, strict=True)))
        terms = dict(shifted.terms())
        self.constant = float(terms.pop((0, 0), 0))
        self._terms = {exponents: float(value) for exponents, value in terms.items()}
        self.nx, self.ny = numpy.nonzero(numpy.add.outer(range(shells), range(shells)) < shells)

        # The powers are taken in a larger basis, so that their elements are exact.
        steps = numpy.sqrt(numpy.arange(1, shells + potential.degree()) / 2)
        position = numpy.diag(steps, 1) + numpy.diag(steps, -1)
        self._powers = [numpy.linalg.matrix_power(position, k)[:shells, :shells] for k in range(potential.degree() + 1)]
        self._momentum_squared = numpy.diag(2 * numpy.arange(shells) + 1.0) - self._powers[2]

        margin = (shells / FIRST_SHELLS) ** MARGIN_EXPONENT
        # The last function turns back at this many oscillator lengths.
        self._extent = math.sqrt(2 * shells - 1)
        lengths = self._best_lengths(margin * numpy.array(region.reaches) / self._extent)
        self.axes = tuple(Axis(centre, float(length)) for centre, length in zip(centres, lengths, strict=True))

    def covers(self, region: Region) -> bool:
        sides = zip(self.axes, region.centres, region.reaches, strict=True)
        return all(abs(centre - axis.centre) + reach <= axis.length * self._extent for axis, centre, reach in sides)

    def _best_lengths(self, least: Floats) -> Floats:
        """The trace is a Laurent polynomial in the lengths, and is minimised over their logarithms."""
        kinetic = self._momentum_squared.diagonal()[self.nx].sum() / (2 * self._mass)
        terms = {(-2, 0): kinetic, (0, -2): kinetic}
        for (a, b), value in self._terms.items():
            if a % 2 == b % 2 == 0:
                terms[a, b] = value * self._powers[a].diagonal()[self.nx] @ self._powers[b].diagonal()[self.ny]
        exponents = numpy.array(list(terms))
        signs = numpy.sign(list(terms.values()))
        logarithms = numpy.log(numpy.abs(list(terms.values())))
        floors = numpy.log(numpy.maximum(least, math.exp(-MAX_LOG_LENGTH)))

        def log_size(log_lengths: Floats) -> tuple[float, Floats]:
            parts = logarithms + exponents @ log_lengths
            total = float(numpy.logaddexp.reduce(parts))
            return total, numpy.exp(parts - total) @ exponents

        # Without the signs the problem is convex. That finds the order of magnitude, in whatever units.
        rough = minimum(log_size, numpy.zeros(2), [(floor, MAX_LOG_LENGTH) for floor in floors])
        unit = log_size(rough)[0]

        def trace(log_lengths: Floats) -> tuple[float, Floats]:
            parts = signs * numpy.exp(logarithms + exponents @ log_lengths - unit)
            return float(parts.sum()), parts @ exponents

        bounds = [(max(floor, x - LOG_LEEWAY), x + LOG_LEEWAY) for floor, x in zip(floors, rough, strict=True)]
        return numpy.exp(minimum(trace, rough, bounds))

    def hamiltonian(self, nx: NDArray[numpy.intp], ny: NDArray[numpy.intp]) -> Floats:
        """Without the constant term."""
        x_length, y_length = (numpy.float64(axis.length) for axis in self.axes)
        kinetic = self._momentum_squared / (2 * self._mass)
        # The operators in y that go with each power of x.
        partners = {0: kinetic / y_length**2}
        for (a, b), value in self._terms.items():
            partners[a] = partners.get(a, 0) + value * x_length**a * y_length**b * self._powers[b]
        matrix: Floats = kinetic[numpy.ix_(nx, nx)] / x_length**2 * numpy.equal.outer(ny, ny)
        for a, partner in partners.items():
            matrix += self._powers[a][numpy.ix_(nx, nx)] * partner[numpy.ix_(ny, ny)]
        return matrix

    def blocks(self, classes: dict[str, list[Parities]]) -> dict[str, NDArray[numpy.intp]]:
        """The places in `nx` and `ny` of the functions of each symmetry."""
        return {
            name: numpy.flatnonzero(sum((self.nx % 2 == a) & (self.ny % 2 == b) for a, b in parities))
            for name, parities in classes.items()
        }

    def levels(self, blocks: dict[str, NDArray[numpy.intp]], count: int) -> list[Level]:
        """The lowest of all blocks together."""
        found = []
        for name, block in blocks.items():
            matrix = self.hamiltonian(self.nx[block], self.ny[block])
            if not numpy.isfinite(matrix).all():
                raise LimitError("the matrix elements are too large for floats: choose other units")
            energies, vectors = linalg.eigh(matrix, subset_by_index=(0, min(count, len(block)) - 1))
            found += [(energy, name, vector) for energy, vector in zip(energies.tolist(), vectors.T, strict=True)]
        levels = []
        for energy, name, vector in sorted(found, key=lambda one: one[0])[:count]:
            coefficients = numpy.zeros((self.shells, self.shells))
            sign = numpy.sign(vector[abs(vector).argmax()])
            coefficients[self.nx[blocks[name]], self.ny[blocks[name]]] = sign * vector
            levels.append(Level(self.constant + energy, math.inf, name, self.axes, coefficients))
        return levels


def schroedinger2d_levels(
    potential: PolyLike, count: int, *, mass: float = 1, tolerance: float = 1e-8, variables: Text = "x, y"
) -> list[Level]:
    """The lowest levels of -Δ/(2 mass) + V, ascending, for a polynomial V with rational coefficients.

    tolerance: the change of an energy at which the basis stops growing.

    >>> [(round(level.energy, 6), level.symmetry) for level in schroedinger2d_levels("x^2/2 + 2*y^2", 2)]
    [(1.5, 'A1'), (2.5, 'B1')]
    """
    count = whole_number(count, "count", 1, MAX_LEVELS)
    mass = positive(mass, "mass")
    tolerance = positive(tolerance, "tolerance")
    poly = checked_potential(potential, variables)
    require_discrete_spectrum(poly)
    classes = symmetry_classes(poly)

    shells = FIRST_SHELLS + math.isqrt(2 * count)
    region = Region()
    ceiling = math.inf
    previous = numpy.full(count, math.inf)
    obstacle = "cannot be confirmed"
    while True:
        basis = Basis(poly, mass, shells, region)
        blocks = basis.blocks(classes)
        if max(map(len, blocks.values())) > MAX_DENSE:
            raise LimitError(f"the levels {obstacle} with {MAX_DENSE} basis functions of one symmetry")
        levels = basis.levels(blocks, count)
        energies = numpy.array([level.energy for level in levels])
        changes = abs(previous - energies)
        # Every basis gives an upper bound, so the least so far encloses all the wells that matter.
        ceiling = min(ceiling, energies[-1])
        region = allowed_region(poly, ceiling)
        if changes.max() > max(tolerance, ROUNDING * abs(energies).max()):
            obstacle = f"still change by {changes.max():.2g}"
        elif basis.covers(region):
            return [replace(level, change=change) for level, change in zip(levels, changes.tolist(), strict=True)]
        else:
            obstacle = "lie in wells too far apart to be reached"
        previous = energies
        shells = math.ceil(GROWTH * shells) + EXTRA_SHELLS
