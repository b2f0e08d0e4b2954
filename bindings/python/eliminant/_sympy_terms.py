"""The expressions of SymPy, by their terms."""

import math
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any

import sympy

from . import _native
from ._errors import BadArgumentError
from ._matrix import Matrix
from ._poly import Poly
from ._ring import Ring
from ._terms import from_integer_terms, integer_terms


def expression_of(value: Any) -> Any:
    if isinstance(value, sympy.Equality):
        return value.lhs - value.rhs
    return value.as_expr() if hasattr(value, "as_expr") else value


def stand_in(value: Any) -> str:
    """A short text that suggests the same ring as an expression."""
    expression = expression_of(value)
    if not isinstance(expression, sympy.Expr):
        raise BadArgumentError(f"a {type(value).__name__} is not a polynomial")
    has_fractions = any(not number.is_Integer for number in expression.atoms(sympy.Rational))
    symbols = value.gens if isinstance(value, sympy.Poly) else ()
    names = [symbol.name for symbol in {*expression.free_symbols, *symbols} if symbol.is_Symbol]
    return " + ".join([*names, "1/2" if has_fractions else "1"])


class Reader:
    """Evaluates sums, products and whole powers in a ring. `positions` has the place of each symbol in a term."""

    def __init__(self, ring: Ring, positions: Mapping[Any, int]) -> None:
        self.ring = ring
        self.positions = positions
        self.width = len(ring._symbols)

    def read(self, expression: Any) -> Poly:
        # An expanded sum, as most are, becomes one array of terms.
        rows = []
        numbers = []
        products = []
        for term in sympy.Add.make_args(expression):
            row, number, factors = self.split(term)
            if factors:
                product = self.total([row], [number])
                for factor in factors:
                    product *= factor
                products.append(product)
            else:
                rows.append(row)
                numbers.append(number)
        summands = [self.total(rows, numbers), *products]
        if any(summand.ring is not self.ring for summand in summands):
            return sum(products, summands[0])
        return _native.call("poly_sum", None, self.ring, self.ring, summands) if products else summands[0]

    def split(self, term: Any) -> tuple[list[int], Any, list[Poly]]:
        """A product as a monomial, a rational number, and its other factors."""
        row = [0] * self.width
        number = sympy.S.One
        factors = []
        for factor in sympy.Mul.make_args(term):
            is_power = factor.is_Pow and factor.exp.is_Integer
            base, exponent = (factor.base, factor.exp.p) if is_power else (factor, 1)
            if factor.is_Rational:
                number = factor if number is sympy.S.One else number * factor
            elif exponent > 0 and base in self.positions:
                row[self.positions[base]] += exponent
            elif is_power or factor.is_Add or factor.is_Mul:
                factors.append(self.read(base) ** exponent)
            else:
                advice = "; use nsimplify or Rational" if factor.is_Float else ""
                raise BadArgumentError(f"{str(factor)[:60]} is not a polynomial of {self.ring!r}{advice}")
        return row, number, factors

    def total(self, rows: list[list[int]], numbers: list[Any]) -> Poly:
        scale = math.lcm(*(number.q for number in numbers))
        numerator = from_integer_terms(self.ring, rows, [number.p * (scale // number.q) for number in numbers])
        return numerator if scale == 1 else numerator / scale


def from_sympy(value: Any, ring: Ring) -> Poly:
    """Symbols are matched by name. A rational function comes in the field of fractions of the ring."""
    expression = expression_of(value)
    places = {name: position for position, name in enumerate(ring._symbols)}
    symbols = [symbol for symbol in getattr(expression, "free_symbols", ()) if symbol.name in places]
    if not isinstance(expression, sympy.Expr):
        raise BadArgumentError(f"a {type(value).__name__} is not a polynomial")
    if len({symbol.name for symbol in symbols}) < len(symbols):
        raise BadArgumentError("the expression has different symbols of one name")
    return Reader(ring, {symbol: places[symbol.name] for symbol in symbols}).read(expression)


def sum_of_terms(terms: Iterable[tuple[Sequence[int], Any]], symbols: Sequence[Any]) -> Any:
    """The coefficients are values of SymPy."""
    powers: list[dict[int, Any]] = [{} for _ in symbols]

    def power(position: int, exponent: int) -> Any:
        known = powers[position]
        if exponent not in known:
            known[exponent] = symbols[position] ** exponent
        return known[exponent]

    def product(row: Sequence[int], coefficient: Any) -> Any:
        return sympy.Mul(coefficient, *(power(position, exponent) for position, exponent in enumerate(row) if exponent))

    return sympy.Add(*(product(row, coefficient) for row, coefficient in terms))


def to_expression(poly: Poly, symbols: Sequence[Any]) -> Any:
    """`symbols` has one for each variable, each parameter and each algebraic generator."""
    rows, numerators = integer_terms(poly)
    denominator = poly.denominator()
    scale = denominator._number() or Fraction(1)
    numbers = (sympy.Rational(numerator, scale.numerator) for numerator in numerators)
    total = sum_of_terms(zip(rows, numbers, strict=True), symbols)
    return total if denominator == scale else total / to_expression(denominator, symbols)


def to_sympy(poly: Poly) -> Any:
    return to_expression(poly, [sympy.Symbol(name) for name in poly.ring._symbols])


def matrix_to_sympy(matrix: Matrix) -> Any:
    entries = matrix._numbers()
    return sympy.Matrix(*matrix.shape, [to_sympy(one) if isinstance(one, Poly) else sympy.S(one) for one in entries])
