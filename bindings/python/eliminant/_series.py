"""The commands on power series. They give polynomials; a `Series` keeps its work for a higher precision."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Unpack

from ._classes import Series
from ._records import Record
from ._scope import gather

if TYPE_CHECKING:
    from ._options import RingOptions
    from ._poly import Poly
    from ._types import PolyLike, Variable

__all__ = ["hensel", "implicit", "series", "weierstrass"]

PRECISION = 6


def series(poly: PolyLike, precision: int = PRECISION, **options: Unpack[RingOptions]) -> Poly:
    """The terms of the series of 1/poly whose total degree is below the precision.

    >>> el.series("1 - x - x^2", 5)
    5*x^4 + 3*x^3 + 2*x^2 + x + 1
    """
    operand, ring, others = gather(options, ("poly", poly))
    return Series(operand, ring.gens).inverse(**others).truncate(precision, **others)


def in_the_others(poly: Poly, var: Variable) -> Series:
    """A series in all variables but one."""
    main = poly.ring._index(var)
    return Series(poly, [index for index in range(len(poly.ring.variables)) if index != main])


def weierstrass(poly: PolyLike, var: Variable, precision: int = PRECISION, **options: Unpack[RingOptions]) -> Record:
    """Weierstrass preparation in a variable: a record of the `polynomial` and the `unit`.

    >>> el.weierstrass("y^3 + y^2 + x", "y", 2)
    Record(polynomial=-x*y + y^2 + x, unit=x + y + 1)
    """
    operand, _, others = gather(options, ("poly", poly))
    parts: dict[str, Any] = dict(in_the_others(operand, var).weierstrass(var, **others))
    return Record(**{name: part.truncate(precision, **others) for name, part in parts.items()})


def hensel(poly: PolyLike, var: Variable, precision: int = PRECISION, **options: Unpack[RingOptions]) -> list[Poly]:
    """The monic factors in a variable over the series in the others, one for each irreducible factor at the origin.

    >>> el.hensel("y^2 - 1 - x", "y", 3)
    [1/8*x^2 - 1/2*x + y - 1, -1/8*x^2 + 1/2*x + y + 1]
    """
    operand, _, others = gather(options, ("poly", poly))
    factors = in_the_others(operand, var).hensel_factors(var, **others).factors
    return [factor.truncate(precision, **others) for factor in factors]


def implicit(
    poly: PolyLike,
    var: Variable,
    precision: int = PRECISION,
    *,
    start: PolyLike | None = None,
    **options: Unpack[RingOptions],
) -> Poly:
    """The series for a variable that makes a polynomial vanish.

    `start` is its value at the origin, or a polynomial that has that as a root; by default the equation there.

    >>> el.implicit("y = 1 + x*y^2", "y")
    42*x^5 + 14*x^4 + 5*x^3 + 2*x^2 + x + 1
    """
    operand, starts, _, others = gather(options, ("poly", poly), ("polys", [] if start is None else [start]))
    equation = in_the_others(operand, var)
    solution = equation.solve_implicit(var, starts[0] if starts else equation.truncate(1), **others)
    return solution.truncate(precision, **others)
