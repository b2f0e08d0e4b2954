"""Polynomials: operators, comparison, terms and conversions."""

from __future__ import annotations

import numbers
from collections.abc import Mapping
from fractions import Fraction
from itertools import groupby
from typing import TYPE_CHECKING, Any, Unpack

from . import _constants, _latex, _native
from ._calls import call, word
from ._classes import PolyMethods
from ._errors import BadArgumentError, UndefinedError
from ._options import options as block_options
from ._scope import gather, origin, settled
from ._terms import Exponents, flat_terms, from_integer_terms, integer_terms

if TYPE_CHECKING:
    from numpy.typing import NDArray

    from ._options import Options
    from ._ring import Ring
    from ._types import Number, PolyLike, PolysLike, Variable


def in_one_ring(a: Any, b: Any) -> tuple[Poly, Poly] | None:
    """The operands of an operator, or None if one is neither a polynomial nor an exact number."""
    if isinstance(a, Poly) and isinstance(b, Poly) and a.ring is b.ring:
        return a, b
    a, b = (settled(one) if origin(one) == "flint" else one for one in (a, b))
    if not isinstance(a, Poly | numbers.Rational) or not isinstance(b, Poly | numbers.Rational):
        return None
    return gather({}, ("poly", a), ("poly", b))[:2]


def exact_quotient(a: Poly, b: Poly) -> Poly:
    """In the first ring that holds it: their own, that over Q, or the field of rational functions."""
    for ring in dict.fromkeys([a.ring, a.ring._over_field]):
        if found := _native.call("poly_try_div", None, ring, ring(a), ring(b) if b.ring is a.ring else b):
            return found[0]  # type: ignore[no-any-return]
    field = a.ring.fraction_field()
    return field(a).divexact(field(b))


class Poly(_native.Arithmetic, PolyMethods, kind=_constants.POLY):
    """A polynomial, or with parameters a rational function. A `Ring` makes one.

    Integers and fractions mix with polynomials. `/` gives a rational function where it has to, and `//`, `%` and
    `divmod` divide with a remainder. Calling a polynomial evaluates it.

    >>> x, y = el.Ring("x, y").gens
    >>> (x**2 - y**2) / (x - y) + Fraction(1, 2)
    x + y + 1/2
    >>> 1 / x + 1 / y
    (x + y)/(x*y)
    >>> divmod(x**3 + y, x - 1)
    (x^2 + x + 1, y + 1)
    >>> (x**2 + y)(3, 1), (x**2 + y)(y=x)
    (10, x^2 + x)
    """

    __slots__ = ()

    def __new__(cls, value: PolyLike, ring: Ring | None = None) -> Poly:
        """A polynomial of a ring; by default, of the one that its text or its symbols suggest."""
        poly: Poly = gather({"ring": ring}, ("poly", value))[0]
        return poly

    @staticmethod
    def _mixed(name: str, a: Any, b: Any) -> Any:
        """The extension module leaves to this all operands but those of one ring, and words."""
        operands = in_one_ring(a, b)
        return NotImplemented if operands is None else _native.call(name, None, operands[0].ring, *operands)

    def __pos__(self) -> Poly:
        return self

    def __truediv__(self, other: Poly | Number) -> Poly:
        operands = in_one_ring(self, other)
        return NotImplemented if operands is None else exact_quotient(*operands)

    def __rtruediv__(self, other: Number) -> Poly:
        operands = in_one_ring(other, self)
        return NotImplemented if operands is None else exact_quotient(*operands)

    def __divmod__(self, other: Poly | Number) -> tuple[Poly, Poly]:
        operands = in_one_ring(self, other)
        if operands is None:
            return NotImplemented
        parts = _native.call("poly_div_rem", None, operands[0].ring, *operands)
        return parts["quotient"], parts["remainder"]

    def __floordiv__(self, other: Poly | Number) -> Poly:
        return divmod(self, other)[0]

    def __mod__(self, other: Poly | Number) -> Poly:
        return divmod(self, other)[1]

    def __pow__(self, exponent: int, modulus: Poly | None = None) -> Poly:
        if not hasattr(exponent, "__index__"):
            return NotImplemented
        if modulus is not None:
            return self.powermod(exponent, modulus)
        base = self if exponent >= 0 else 1 / self
        power: Poly = _native.call("poly_pow", None, base.ring, base, word(abs(exponent)))
        return power

    def __xor__(self, _: object) -> Poly:
        raise TypeError("write a power as x**2 in Python; ^ is for text, as in R('x^2')")

    def __bool__(self) -> bool:
        return not _native.call("poly_is_zero", None, None, self)

    def __eq__(self, other: object) -> bool:
        """Polynomials of rings that do not mix are not equal, and neither is a fraction that a ring does not hold."""
        try:
            operands = in_one_ring(self, other)
        except UndefinedError:
            return False
        if operands is None:
            return NotImplemented
        return operands[0].ring is operands[1].ring and bool(_native.call("poly_equal", None, None, *operands))

    def __hash__(self) -> int:
        number = self._number()
        if number is not None:
            return hash(number)
        # The library's hash tells apart rings that mix here, so it is taken in one that stands for them all.
        flat = self.ring._flat
        parts = [self.numerator(), self.denominator()] if self.ring.params else [self]
        if len(parts) == 2 and flat(parts[1]).is_constant():
            parts = [self]
        return hash(tuple(_native.call("poly_hash", None, None, flat(part)) for part in parts))

    def _term_count(self) -> int:
        return int(_native.call("poly_term_count", None, None, self))

    def _number(self) -> Fraction | None:
        """The rational number, or the residue, that this is."""
        if self._term_count() > 1:
            return None
        denominator = _native.call("poly_denominator", None, self.ring, self)
        (top_exponents, top), (bottom_exponents, bottom) = flat_terms(self), flat_terms(denominator)
        return None if any(top_exponents) or any(bottom_exponents) else Fraction(sum(top), bottom[0])

    def to_fraction(self) -> Fraction:
        """The value of a constant; a residue lies in 0..p-1. `int` and `float` work too.

        >>> el.Ring("x")("x/2")(x=3).to_fraction()
        Fraction(3, 2)
        """
        number = self._number()
        if number is None:
            raise BadArgumentError(f"{str(self)[:60]} is not a rational number")
        return number

    def __int__(self) -> int:
        return int(self.to_fraction())

    def __float__(self) -> float:
        return float(self.to_fraction())

    def degree(self, var: Variable | None = None) -> int:
        """The degree in a variable, or else the total degree; -1 for zero.

        >>> f = el.Poly("x^3*y + y^2")
        >>> f.degree(), f.degree("y")
        (4, 2)
        """
        if var is None:
            return int(_native.call("poly_total_degree", None, None, self))
        return int(_native.call("poly_degree", None, None, self, word(self.ring._index(var))))

    def substitute(self, values: Mapping[Any, PolyLike], **options: Unpack[Options]) -> Poly:
        """Replaces variables and parameters, all at once. The keys are those, or their names.

        >>> el.Poly("x^2 + y").substitute({"x": "y + 1", "y": Fraction(1, 2)})
        y^2 + 2*y + 3/2
        """
        names = [self.ring.variables[key] if isinstance(key, int) else str(key) for key in values]
        arguments = ("poly", self), ("names", names), ("polys", list(values.values()))
        result: Poly = call("poly_substitute_names", options, *arguments)
        return result

    def __call__(self, /, *point: PolyLike, **values: PolyLike) -> Poly:
        if point and values:
            raise TypeError("give either a value for each variable, or values by name")
        return self.evaluate(point) if point else self.substitute(values)

    def map_to(self, ring: Ring, images: PolysLike, **options: Unpack[Options]) -> Poly:
        """The image in a ring, given those of the variables and then of the parameters.

        >>> el.Poly("x^2 + y").map_to(el.Ring("t"), ["t + 1", "-1"])
        t^2 + 2*t
        """
        polys, _, _ = gather({"ring": ring}, ("polys", images))
        with block_options(**options):
            image: Poly = _native.call("poly_map", None, ring, ring, self, polys)
        return image

    def terms(self) -> list[tuple[Exponents, Any]]:
        """The exponents of the variables and the coefficient of each term, largest term first.

        A coefficient is an `int`, or a `Fraction` if the polynomial has a denominator. With parameters or algebraic
        numbers it is a constant of the ring.

        >>> el.Poly("3*x^2 - y").terms()
        [((2, 0), 3), ((0, 1), -1)]
        """
        ring = self.ring
        rows, numerators = integer_terms(self)
        denominator = self.denominator()
        count = len(ring.variables)
        if count == len(ring._symbols):
            scale = int(denominator)
            values = numerators if scale == 1 else [Fraction(numerator, scale) for numerator in numerators]
            return list(zip(rows, values, strict=True))
        groups: dict[Exponents, list[tuple[Exponents, int]]] = {}
        for monomial, terms in groupby(zip(rows, numerators, strict=True), lambda term: term[0][:count]):
            groups.setdefault(monomial, []).extend(((0,) * count + row[count:], value) for row, value in terms)
        parts = ((monomial, zip(*terms, strict=True)) for monomial, terms in groups.items())
        return [(monomial, from_integer_terms(ring, *terms).divexact(denominator)) for monomial, terms in parts]

    def to_numpy(self) -> tuple[NDArray[Any], NDArray[Any]]:
        """An array with a row of exponents for each term, and one of the coefficients, as `Ring.from_terms` takes them.

        >>> exponents, coefficients = el.Poly("3*x^2 - y").to_numpy()
        >>> exponents.tolist(), coefficients.tolist()
        ([[2, 0], [0, 1]], [3, -1])
        """
        import numpy

        from ._matrix import exact_array

        terms = self.terms()
        exponents = numpy.array([row for row, _ in terms], numpy.int64).reshape(len(terms), len(self.ring.variables))
        return exponents, exact_array([coefficient for _, coefficient in terms])

    def to_sympy(self) -> Any:
        """The expression of SymPy, in symbols of the same names. `sympy.sympify` gives it too.

        >>> el.Poly("x^2/2 - y").to_sympy()
        x**2/2 - y
        """
        from ._sympy_terms import to_sympy

        return to_sympy(self)

    def _sympy_(self) -> Any:
        return self.to_sympy()

    def to_flint(self) -> Any:
        """The polynomial in several variables of python-flint, over Z, Q or Z/n.

        >>> el.Poly("x^2 - y").to_flint()
        x^2 - y
        """
        from ._flint import poly_to_flint

        return poly_to_flint(self)

    def latex(self) -> str:
        r"""The formula that a notebook shows.

        >>> print(el.Poly("x1^2/2 - alpha").latex())
        \frac{1}{2} x_{1}^{2} - \alpha
        """
        return _latex.poly(self)

    def _repr_latex_(self) -> str | None:
        return f"${self.latex()}$" if _latex.is_short([self]) else None
