"""The commands on singular points and constructible sets that take more than one call."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Unpack

from ._classes import Constructible
from ._scope import gather

if TYPE_CHECKING:
    from ._options import RingOptions
    from ._types import PolyLike, PolysLike

__all__ = ["constructible", "milnor", "tjurina"]


def milnor(poly: PolyLike, point: PolysLike = (), **options: Unpack[RingOptions]) -> int | float:
    """The Milnor number at a point, by default the origin; `math.inf` if the singularity is not isolated.

    Over Q a large one is found modulo a random prime, unless `certify` is set. `Poly.milnor_number` tells which.

    >>> el.milnor("x^5 + y^5 + x^2*y^2"), el.milnor("x^2*y")
    (11, inf)
    """
    operand, at, _, others = gather(options, ("poly", poly), ("polys", point), over_field=True)
    number: int = operand.milnor_number(at, **others).number
    return math.inf if number < 0 else number


def tjurina(poly: PolyLike, point: PolysLike = (), **options: Unpack[RingOptions]) -> int | float:
    """The Tjurina number, in the manner of `milnor`.

    >>> el.tjurina("x^5 + y^5 + x^2*y^2")
    10
    """
    operand, at, _, others = gather(options, ("poly", poly), ("polys", point), over_field=True)
    number: int = operand.tjurina_number(at, **others).number
    return math.inf if number < 0 else number


def constructible(zero: PolysLike, not_all_zero: PolysLike = (1,), **options: Unpack[RingOptions]) -> Constructible:
    """The set of the points at which all of `zero` vanish, but not all of `not_all_zero`.

    >>> el.constructible("x*y - 1").projection("y").pieces()
    [Record(zero=[], not_all_zero=[x])]
    """
    return Constructible(zero, not_all_zero, **options)
