"""Roots of polynomials, and solutions of systems."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Unpack, overload

from ._calls import call
from ._errors import BadArgumentError, UndefinedError
from ._scope import gather

if TYPE_CHECKING:
    from ._options import RingOptions
    from ._poly import Poly
    from ._records import Record
    from ._ring import Ring
    from ._types import Number, PolyLike, PolysLike, Variable

__all__ = ["Solution", "Solutions", "roots", "solve"]

DIGITS = 15
ENDS = dict.fromkeys(["lower", "upper", "re", "im"], "number")


def roots(
    poly: PolyLike,
    digits: int = DIGITS,
    *,
    complex: bool = False,
    between: tuple[Number, Number] | None = None,
    **options: Unpack[RingOptions],
) -> list[Any]:
    """The distinct real roots of a polynomial in one variable, ascending, to this many significant digits.

    Each is a `RealNumber` with its `multiplicity`, and its `root`, which can be refined. `between` keeps those in a
    closed interval. With `complex`, all roots come as a `ComplexNumber` each, the real ones first.

    >>> el.roots("x^3 - 2*x", digits=20)
    [-1.4142135623730950488, 0, 1.4142135623730950488]
    >>> [root.multiplicity for root in el.roots("(x^2 + 1)*(3*x - 1)^2", complex=True)]
    [2, 1, 1]
    """
    if complex and between:
        raise BadArgumentError("give either `complex` or `between`")
    operand, _, others = gather(options, ("poly", poly))
    if between:
        return list(operand.real_roots_between(*between, digits, **others))
    return list((operand.complex_roots if complex else operand.real_roots)(digits, **others))


class Solution(Mapping["Poly", Any]):
    """The value of each variable, under that variable, its name or its position."""

    def __init__(self, ring: Ring, coordinates: list[Any]) -> None:
        self.ring = ring
        self._coordinates = coordinates

    def __getitem__(self, variable: Variable) -> Any:
        try:
            return self._coordinates[self.ring._index(variable)]
        except (BadArgumentError, IndexError):
            raise KeyError(variable) from None

    def __iter__(self) -> Iterator[Poly]:
        return iter(self.ring.gens)

    def __len__(self) -> int:
        return len(self._coordinates)

    def __repr__(self) -> str:
        return (
            "{"
            + ", ".join(
                f"{name}: {value!r}" for name, value in zip(self.ring.variables, self._coordinates, strict=True)
            )
            + "}"
        )


class Solutions(Sequence[Solution]):
    """The solutions of a system. If they are infinitely many, reading them raises an `UndefinedError`.

    dimension: -1 if there are none, even among the complex numbers.
    proved: whether no step could have erred by chance.
    representation: in dimension 0, a record of a linear `form`, and the `polynomial`, `numerators` and `denominator` in
        it that give all solutions exactly; otherwise None.
    """

    def __init__(self, ring: Ring, found: Record) -> None:
        parts = dict(found)
        self.dimension: int = parts["dimension"]
        self.proved: bool = parts["proved"]
        self.representation: Record | None = parts.get("representation")
        points = [point for name in ("real", "complex", "points") for point in parts.get(name, [])]
        self._solutions = [Solution(ring, point) for point in points]

    def _listed(self) -> list[Solution]:
        if self.dimension > 0:
            raise UndefinedError(f"the solutions cannot be listed: they have dimension {self.dimension}")
        return self._solutions

    @overload
    def __getitem__(self, index: int) -> Solution: ...
    @overload
    def __getitem__(self, index: slice) -> list[Solution]: ...
    def __getitem__(self, index: int | slice) -> Solution | list[Solution]:
        return self._listed()[index]

    def __len__(self) -> int:
        return len(self._listed())

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Solutions):
            return vars(self) == vars(other)
        return self.dimension <= 0 and self._solutions == other if isinstance(other, list) else NotImplemented

    def __repr__(self) -> str:
        return f"<solutions of dimension {self.dimension}>" if self.dimension > 0 else repr(self._solutions)


def solve(
    equations: PolysLike, digits: int = DIGITS, *, complex: bool = False, **options: Unpack[RingOptions]
) -> Solutions:
    """The real solutions of a system over Q, each coordinate a `RealNumber`; or its solutions modulo a prime.

    With `complex`, the others follow the real ones, each coordinate a `ComplexNumber`. For a system with parameters,
    see `generic_solution`.

    >>> x, y = el.Ring("x, y").gens
    >>> found = el.solve([x**2 + y**2 - 1, y - x**2], digits=5)
    >>> found
    [{x: -0.78615, y: 0.61803}, {x: 0.78615, y: 0.61803}]
    >>> round(float(found[1][x]), 3)
    0.786
    >>> el.solve("x^2 + y^2 = 1, y = x", mod=7)
    [{x: 2, y: 2}, {x: 5, y: 5}]
    >>> el.solve([x * y]).dimension
    1
    """
    polys, ring, others = gather(options, ("polys", equations))
    arguments = ("ring", ring), ("polys", polys), ("integer", digits), ("flag", complex)
    return Solutions(ring, call("solve_system", others, *arguments, parts=ENDS))
