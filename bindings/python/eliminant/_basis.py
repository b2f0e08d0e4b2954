"""Gröbner bases, which are sequences of their polynomials."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, Unpack, overload

from . import _constants, _latex
from ._calls import call
from ._classes import BasisMethods
from ._value import Value

if TYPE_CHECKING:
    from ._options import RingOptions
    from ._poly import Poly
    from ._types import PolysLike


class Basis(BasisMethods, kind=_constants.BASIS):
    """An ideal, completed in the order of its ring. As a sequence it is the reduced Gröbner basis, monic and ascending.

    Random steps may leave a large one only probable: see `is_proved` and `certify`.

    >>> G = el.groebner("x^2 - y, x*y - 1", order="lex")
    >>> G
    Basis([y^3 - 1, x - y^2])
    >>> G[0], len(G), G.normal_form("x^3"), G.dimension().dimension
    (y^3 - 1, 2, 1, 0)
    """

    def __new__(cls, generators: PolysLike, **options: Unpack[RingOptions]) -> Basis:
        basis: Basis = call("basis_new", options, ("ring", None), ("polys", generators))
        # The binary form holds all that is needed to certify this one.
        basis._origin = None
        return basis

    @cached_property
    def _polys(self) -> list[Poly]:
        return self.groebner()

    def __len__(self) -> int:
        return len(self._polys)

    @overload
    def __getitem__(self, index: int) -> Poly: ...
    @overload
    def __getitem__(self, index: slice) -> list[Poly]: ...
    def __getitem__(self, index: int | slice) -> Poly | list[Poly]:
        return self._polys[index]

    def __iter__(self) -> Iterator[Poly]:
        return iter(self._polys)

    def index(self, poly: Poly) -> int:
        """The position of an element."""
        return self._polys.index(poly)

    def count(self, poly: Poly) -> int:
        """1 for an element of the basis, and else 0. A member of the ideal is told by its `normal_form`."""
        return self._polys.count(poly)

    def __eq__(self, other: object) -> bool:
        return self._polys == list(other) if isinstance(other, Basis | list | tuple) else NotImplemented

    def __hash__(self) -> int:
        return hash(tuple(self._polys))

    def __str__(self) -> str:
        return str(self._polys)

    def __repr__(self) -> str:
        return f"Basis({self})"

    def __reduce__(self) -> tuple[Callable[..., Any], tuple[Any, ...]]:
        # Only its call can certify the probable result of an operation on ideals.
        return Value.__reduce__(self) if self.is_proved() else super().__reduce__()

    def latex(self) -> str:
        """The formula that a notebook shows."""
        return _latex.table(([poly] for poly in self), "l", (r"\{", "."))

    def _repr_latex_(self) -> str | None:
        return f"${self.latex()}$" if _latex.is_short(self) else None


Sequence.register(Basis)
