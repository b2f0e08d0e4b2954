"""Laurent polynomials."""

from __future__ import annotations

import numbers
from typing import TYPE_CHECKING, Any

from . import _constants, _latex, _native
from ._classes import LaurentMethods
from ._poly import Poly
from ._scope import gather

if TYPE_CHECKING:
    from ._ring import Ring
    from ._types import Number, PolyLike


class Laurent(LaurentMethods, kind=_constants.LAURENT):
    """A polynomial whose exponents may be negative: from a polynomial, or from a text and its ring.

    >>> x = el.Laurent(el.Ring("x").gens[0])
    >>> (x + 1 / x) ** 2 == el.Laurent("x^2 + 2 + x^-2", x.ring)
    True
    """

    def __new__(cls, value: Laurent | PolyLike, ring: Ring | None = None) -> Laurent:
        laurent: Laurent
        if isinstance(value, Laurent):
            laurent = value.to_ring(ring) if ring and ring is not value.ring and ring._holds(value.ring) else value
        elif isinstance(value, str):
            ring = ring or _native.call("parse_fractions", None, None, value, "", "", "", "")["ring"]
            laurent = _native.call("laurent_parse", None, ring, ring, value)
        else:
            poly, ring, _ = gather({"ring": ring}, ("poly", value))
            laurent = _native.call("laurent_new", None, ring, poly)
        return laurent

    def __add__(self, other: Laurent | Poly | Number) -> Laurent:
        return self.add(other)

    def __radd__(self, other: Poly | Number) -> Laurent:
        return self.add(other)

    def __sub__(self, other: Laurent | Poly | Number) -> Laurent:
        return self.sub(other)

    def __rsub__(self, other: Poly | Number) -> Laurent:
        return self.sub(other).neg()

    def __mul__(self, other: Laurent | Poly | Number) -> Laurent:
        return self.mul(other)

    def __rmul__(self, other: Poly | Number) -> Laurent:
        return self.mul(other)

    def __truediv__(self, other: Laurent | Poly | Number) -> Laurent:
        return self.divexact(other)

    def __rtruediv__(self, other: Poly | Number) -> Laurent:
        return Laurent(other, self.ring).divexact(self)

    def __neg__(self) -> Laurent:
        return self.neg()

    def __pow__(self, exponent: int) -> Laurent:
        return self.pow(exponent)

    def __bool__(self) -> bool:
        return not self.is_zero()

    def _as_quotient(self) -> tuple[Poly, Poly]:
        parts = self.fraction()
        return parts.numerator, parts.denominator

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Poly | numbers.Rational):
            numerator, denominator = self._as_quotient()
            return numerator == other and denominator == 1
        return self._as_quotient() == other._as_quotient() if isinstance(other, Laurent) else NotImplemented

    def __hash__(self) -> int:
        numerator, denominator = self._as_quotient()
        return hash(numerator if denominator == 1 else (numerator, denominator))

    def __repr__(self) -> str:
        return str(self)

    def __reduce__(self) -> tuple[Any, ...]:
        return from_quotient, self._as_quotient()

    def _repr_latex_(self) -> str | None:
        numerator, denominator = self._as_quotient()
        if denominator == 1 or not _latex.is_short([numerator]):
            return numerator._repr_latex_()
        return rf"$\frac{{{numerator.latex()}}}{{{denominator.latex()}}}$"


def from_quotient(numerator: Poly, denominator: Poly) -> Laurent:
    """Pickles name this function, so it keeps its name and its place."""
    return Laurent(numerator) / denominator
