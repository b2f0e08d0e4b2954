"""Polynomial rings."""

from __future__ import annotations

import math
import numbers
import operator
import re
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, SupportsIndex, Unpack
from weakref import WeakValueDictionary

from . import _constants, _native
from ._classes import RingMethods
from ._errors import BadArgumentError
from ._scope import coefficients_of, is_collection, names_of, origin, settled
from ._terms import from_integer_terms
from ._value import CLASSES

if TYPE_CHECKING:
    from ._options import RingKeywords
    from ._poly import Poly
    from ._types import PolyLike, Text, Variable, Variables

# Equal rings are one object, so that arithmetic compares them at no cost.
_known: WeakValueDictionary[tuple[object, ...], Ring] = WeakValueDictionary()
# The commas between names, and not those inside an index.
SEPARATOR = re.compile(r"[,\s]+(?![^\[]*\])")


class Ring(RingMethods, kind=_constants.RING):
    """A polynomial ring, by default over Q. Its first variable is the largest.

    variables, params: names, in a list or between commas. The coefficients are rational functions of the parameters.
    mod: a prime of any size.
    over: "Z", "Q", "Z/12" or "GF(2^8)", whose generator is `a`.
    algebraic: a generator such as "a: a^2 + 1", or a list of them for a tower.
    order: "lex", "deglex", "degrevlex", "weighted(1,2,3)", "block(degrevlex:2,lex:1)" or "matrix([[1,1],[0,-1]])".

    Calling a ring makes an element of it: from a text, a number, a dictionary of terms, a polynomial of another ring,
    or one of SymPy or python-flint.

    >>> R = el.Ring("x, y")
    >>> x, y = R.gens
    >>> R("(x + y)^2") == (x + y) ** 2 == R({(2, 0): 1, (1, 1): 2, (0, 2): 1})
    True
    >>> el.Ring("x", mod=2)("(x + 1)^2")
    x^2 + 1
    >>> el.Ring("x", algebraic="i: i^2 + 1")("x^2 + 1").factor().factors
    [x - i, x + i]
    """

    variables: tuple[str, ...]
    params: tuple[str, ...]
    coefficients: str
    order: str

    def __new__(
        cls,
        variables: Text = (),
        *,
        params: Text = (),
        mod: int | str | None = None,
        over: str | None = None,
        algebraic: Text = (),
        order: str = "degrevlex",
    ) -> Ring:
        coefficients = coefficients_of({"over": over, "mod": mod, "algebraic": algebraic})
        names = [", ".join(split_names(names)) for names in (params, variables)]
        ring: Ring = _native.call("ring_new", None, None, coefficients, *names, order)
        return ring

    def _interned(self) -> Ring:
        """The extension module calls this on each new handle."""
        parts = _native.call("ring_describe", None, None, self)
        self.variables = tuple(parts["variables"])
        self.params = tuple(parts["parameters"])
        self.coefficients = parts["coefficients"]
        self.order = parts["order"]
        return _known.setdefault((self.variables, self.params, self.coefficients, self.order), self)

    def replace(self, **keywords: Unpack[RingKeywords]) -> Ring:
        """The ring with other values for some keywords. Names that are no longer parameters become variables.

        >>> el.Ring("x, a").replace(params="a", order="lex")
        Ring('x', params='a', order='lex')
        """
        coefficients = coefficients_of(keywords, self.coefficients)
        declared = split_names(keywords["variables"]) if "variables" in keywords else None
        own = [name for name in self.params if name not in (declared or ())]
        params = split_names(keywords.get("params", own))
        taken = {*params, *generator_names(coefficients)}
        variables = [name for name in self.variables + self.params if name not in taken]
        over = "Q" if params and coefficients == "Z" else coefficients
        order = keywords.get("order") or self.order
        return Ring(variables if declared is None else declared, params=params, over=over, order=order)

    @cached_property
    def gens(self) -> tuple[Poly, ...]:
        """The variables, as polynomials. Call the ring with the name of a parameter for that."""
        return tuple(_native.call("ring_generators", None, self, self)[: len(self.variables)])

    @cached_property
    def characteristic(self) -> int:
        """0, or the modulus of the coefficients."""
        digits = re.match(r"(?:F_|Z/)?(\d*)", self.coefficients)
        return int(digits[1]) if digits and digits[1] else 0

    @cached_property
    def _symbols(self) -> tuple[str, ...]:
        """What a term has exponents for."""
        return self.variables + self.params + generator_names(self.coefficients)

    @cached_property
    def _positions(self) -> dict[str, int]:
        return {name: position for position, name in enumerate(self.variables)}

    @property
    def _is_of_numbers(self) -> bool:
        return not self._symbols and self.coefficients in ("Z", "Q")

    @cached_property
    def _over_field(self) -> Ring:
        return Ring(self.variables, over="Q", order=self.order) if self.coefficients == "Z" else self

    @cached_property
    def _flat(self) -> Ring:
        """One ring for all that mix with this one, in which the parameters are variables."""
        return Ring(self.variables + self.params, over=self._over_field.coefficients)

    def _holds(self, other: Ring) -> bool:
        """Whether the polynomials of another ring move here by themselves.

        Numbers do. So do polynomials to another order, from Z to Q, and to their field of fractions.
        """
        if other._is_of_numbers:
            return other.coefficients == "Z" or self.coefficients != "Z"
        if other.coefficients != self.coefficients and (other.coefficients, self.coefficients) != ("Z", "Q"):
            return False
        has_same_names = self.variables + self.params == other.variables + other.params
        return has_same_names and self.variables in (other.variables, ())

    def _common(self, other: Ring) -> Ring:
        """The ring that holds both, or else this one."""
        return next(
            (
                ring
                for ring in (self, self._over_field, other, other._over_field)
                if ring._holds(self) and ring._holds(other)
            ),
            self,
        )

    def _index(self, variable: Variable) -> int:
        if isinstance(variable, int) and 0 <= variable < len(self.variables):
            return variable
        name = str(variable).strip()
        if name not in self._positions:
            raise BadArgumentError(f"{name[:60]} is not a variable of {self!r}")
        return self._positions[name]

    def _indices(self, variables: Variables) -> list[int]:
        items: Any = split_names(variables) if isinstance(variables, str) else variables
        return [self._index(item) for item in (items if is_collection(items) else [items])]

    def _only_variable(self, operands: Iterable[Any]) -> int:
        """The variable to act on, where none is named."""
        occurring = range(len(self.variables))
        polys = [operand for operand in operands if isinstance(operand, CLASSES["Poly"])]
        found = [var for var in occurring if len(occurring) == 1 or any(poly.degree(var) > 0 for poly in polys)]
        if len(found) != 1:
            raise BadArgumentError(f"name the variable, one of: {', '.join(self.variables)}")
        return found[0]

    def __call__(self, value: PolyLike | Mapping[Any, Any] = 0) -> Poly:
        poly: Poly
        if isinstance(value, CLASSES["Poly"]):
            poly = value if value.ring is self else _native.call("poly_to_ring", None, self, value, self)
        elif isinstance(value, str):
            poly = _native.call("poly_parse", None, self, self, value)
        elif isinstance(value, int) and value.bit_length() < 64:
            poly = _native.call("poly_constant", None, self, self, value)
        elif isinstance(value, numbers.Rational):
            poly = self.from_terms([(0,) * len(self.variables)], [value])
        elif origin(value) == "sympy":
            from ._sympy_terms import from_sympy

            poly = from_sympy(value, self)
        elif isinstance(value, Mapping):
            poly = self.from_terms([row if is_collection(row) else (row,) for row in value], list(value.values()))
        elif origin(value) == "flint":
            poly = self(settled(value))
        elif isinstance(value, SupportsIndex):
            poly = self(operator.index(value))
        else:
            advice = "; use a Fraction, or a text such as '0.1'" if isinstance(value, numbers.Real) else ""
            raise BadArgumentError(f"a {type(value).__name__} is not an exact number or a polynomial{advice}")
        return poly

    def from_terms(self, exponents: Iterable[Sequence[int]], coefficients: Iterable[PolyLike]) -> Poly:
        """The sum of terms, in any order. Each has a row of exponents and a coefficient; arrays of NumPy will do.

        >>> el.Ring("x, y").from_terms([(2, 0), (0, 1)], [3, Fraction(1, 2)])
        3*x^2 + 1/2*y
        """
        rows: list[Any] = exponents.tolist() if hasattr(exponents, "tolist") else list(exponents)
        values: list[Any] = coefficients.tolist() if hasattr(coefficients, "tolist") else list(coefficients)
        if len(rows) != len(values) or set(map(len, rows)) - {len(self.variables)}:
            raise BadArgumentError(f"each coefficient needs a row of {len(self.variables)} exponents")
        if padding := (0,) * (len(self._symbols) - len(self.variables)):
            rows = [(*row, *padding) for row in rows]
        types = set(map(type, values))
        if types <= {int}:
            return from_integer_terms(self, rows, values)
        if not all(issubclass(type_, numbers.Rational) for type_ in types):
            terms = [
                self(value) * from_integer_terms(self, [row], [1]) for row, value in zip(rows, values, strict=True)
            ]
            return self(_native.call("poly_sum", None, self, self, terms))
        scale = math.lcm(*(int(value.denominator) for value in values))
        numerators = [int(value.numerator) * (scale // int(value.denominator)) for value in values]
        numerator = from_integer_terms(self, rows, numerators)
        return numerator if scale == 1 else numerator.divexact(scale)

    def __repr__(self) -> str:
        is_prime = self.coefficients.isdigit()
        keywords = [f"params={', '.join(self.params)!r}"] * bool(self.params)
        keywords += [f"mod={self.coefficients}" if is_prime else f"over={self.coefficients!r}"] * (
            self.coefficients != "Q"
        )
        keywords += [f"order={self.order!r}"] * (self.order != "degrevlex")
        return f"Ring({', '.join([repr(', '.join(self.variables)), *keywords])})"


def split_names(names: Any) -> list[str]:
    return [name for name in SEPARATOR.split(names_of(names).strip()) if name]


def generator_names(coefficients: str) -> tuple[str, ...]:
    return tuple(name.strip() for name in re.findall(r"\(([^():]+):", coefficients))
