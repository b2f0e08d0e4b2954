"""Exact questions about a polynomial potential in the plane: its kind of spectrum, symmetry and turning points."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING

from ..._errors import BadArgumentError, LimitError, UndefinedError
from ..._functions import minimize
from ..._poly import Poly
from ..._ring import Ring
from ..._solving import solve
from .._arguments import MAX_MAGNITUDE

if TYPE_CHECKING:
    from ..._types import PolyLike, Text

MAX_DEGREE = 16
# The share by which a critical energy is raised.
NUDGE = Fraction(1, 2**40)
# Whether a function is odd in x, and in y.
Parities = tuple[int, int]


def checked_potential(potential: PolyLike, variables: Text) -> Poly:
    """The same over Q[x, y], whatever the names of its variables."""
    ring = Ring(variables)
    if len(ring.variables) != 2:
        raise BadArgumentError("variables must be two names")
    if isinstance(potential, Poly) and potential.ring.characteristic:
        raise BadArgumentError("the potential must have rational coefficients")
    poly = Ring("x, y")(dict(ring(potential).terms()))
    if poly.degree() > MAX_DEGREE:
        raise LimitError(f"the degree of the potential is limited to {MAX_DEGREE}")
    if any(not 1 / MAX_MAGNITUDE <= abs(value) <= MAX_MAGNITUDE for _, value in poly.terms()):
        raise LimitError(f"the coefficients must lie between {1 / MAX_MAGNITUDE:g} and {MAX_MAGNITUDE:g} in size")
    return poly


def require_discrete_spectrum(potential: Poly) -> None:
    """A polynomial that is bounded below has a discrete spectrum unless it is constant along some direction."""
    x, y = potential.ring.gens
    along_x = potential.derivative(x)
    along_y = potential.derivative(y)
    if along_x * along_y.leading_coefficient() == along_y * along_x.leading_coefficient():
        raise UndefinedError("the potential is constant along a direction, so it has no bound states")
    degree = potential.degree()
    leading = potential.ring({exponents: value for exponents, value in potential.terms() if sum(exponents) == degree})
    if leading(1, 0).to_fraction() > 0 and not leading(y=1).real_roots(1):
        return
    # Only where the leading form vanishes in some direction do the lower terms decide.
    if minimize(str(leading)).value == "-infinity" or minimize(str(potential)).value == "-infinity":
        raise UndefinedError("the potential is not bounded below, so it has no lowest level")


def parities_of(potential: Poly) -> set[Parities]:
    """Those of the terms that are odd in a variable."""
    return {(a % 2, b % 2) for (a, b), _ in potential.terms()} - {(0, 0)}


def symmetry_classes(potential: Poly) -> dict[str, list[Parities]]:
    """The names of the representations of the reflections that keep the potential, and the parities in each."""
    present = parities_of(potential)
    if not present:
        return {"A1": [(0, 0)], "B1": [(1, 0)], "B2": [(0, 1)], "A2": [(1, 1)]}
    everything = [(0, 0), (1, 0), (0, 1), (1, 1)]
    if len(present) > 1:
        return {"A": everything}
    even = [(0, 0), *present]
    odd = [parities for parities in everything if parities not in even]
    return {"A": even, "B": odd} if present == {(1, 1)} else {"A'": even, "A''": odd}


@dataclass(frozen=True)
class Region:
    """What is known of the region V ≤ energy, for each coordinate.

    reaches: how far from the centre the bounded parts extend; or 0 if the region is one oval, which hides no well.
    """

    centres: tuple[Fraction, ...] = (Fraction(0), Fraction(0))
    reaches: tuple[float, ...] = (0, 0)


def turning_points(potential: Poly, energy: Fraction, axis: int) -> list[float]:
    """The values of a coordinate at the points where the curve V = energy turns back in it.

    At a critical energy there may be a curve of such points, so a slightly higher one is taken then.
    """
    across = potential.derivative(1 - axis)
    step = (abs(energy) or 1) * NUDGE
    while (solutions := solve([potential - energy, across])).dimension > 0:
        energy += step
    return [float(solution[axis]) for solution in solutions]


def allowed_region(potential: Poly, energy: float) -> Region:
    parities = parities_of(potential)
    turns = [turning_points(potential, Fraction(energy), axis) for axis in range(2)]
    is_oval = all(len(values) == 2 for values in turns)
    centres = []
    reaches = []
    for axis, values in enumerate(turns):
        low = min(values, default=0)
        high = max(values, default=0)
        # The ends are rounded, but the centre must keep a symmetry exactly.
        is_symmetric = parities == {(1, 1)} or not any(one[axis] for one in parities)
        centres.append(Fraction(0 if is_symmetric else (low + high) / 2))
        reaches.append(0 if is_oval else (high - low) / 2)
    return Region(tuple(centres), tuple(reaches))
