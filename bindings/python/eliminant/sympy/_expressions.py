"""Which calls are ours, and the quick way in for expressions that hold nothing but symbols and rational numbers."""

import functools
from collections.abc import Callable, Iterable, Sequence
from typing import Any, ParamSpec

import sympy

from .._errors import UndefinedError
from .._poly import Poly
from .._ring import Ring
from .._sympy_terms import Reader

Arguments = ParamSpec("Arguments")


class Declined(Exception):
    """The call is left to SymPy, which covers the input or has its own error for it."""


def or_sympy(function: Callable[Arguments, Any]) -> Callable[Arguments, Any]:
    @functools.wraps(function)
    def either(*arguments: Arguments.args, **keywords: Arguments.kwargs) -> Any:
        try:
            return function(*arguments, **keywords)
        except (Declined, UndefinedError):
            pass
        return getattr(sympy, function.__name__)(*arguments, **keywords)

    return either


def plain_symbols(expressions: Iterable[Any], fractions: bool = False) -> set[Any] | None:
    """The symbols of sums, products and whole powers of symbols and rational numbers; None for anything else."""
    symbols = set()
    pending = list(expressions)
    while pending:
        node = pending.pop()
        kind = type(node)
        if kind is sympy.Add or kind is sympy.Mul:
            pending.extend(node.args)
        elif kind is sympy.Pow and node.exp.is_Integer and (fractions or node.exp.p > 0):
            pending.append(node.base)
        elif isinstance(node, sympy.Symbol) and (node in symbols or node.is_commutative):
            symbols.add(node)
        elif not isinstance(node, sympy.Rational | int):
            return None
    return symbols


def in_order(symbols: Iterable[Any]) -> tuple[Any, ...]:
    """As SymPy orders generators."""
    return tuple(sympy.polys.polyutils._sort_gens(sorted(symbols, key=sympy.default_sort_key)))


def names(count: int, start: int = 0) -> list[str]:
    """Ours for SymPy's generators, whose own need not be names."""
    return [f"x{index}" for index in range(start, start + count)]


def read(expressions: Iterable[Any], symbols: Sequence[Any], ring: Ring) -> list[Poly]:
    """`symbols` stand for the variables and then the parameters of the ring."""
    reader = Reader(ring, {symbol: position for position, symbol in enumerate(symbols)})
    return [reader.read(sympy.sympify(expression)) for expression in expressions]


def read_fractions(expressions: Sequence[Any]) -> tuple[list[Poly], tuple[Any, ...]]:
    """Rational functions of plain symbols, and those."""
    found = plain_symbols(expressions, fractions=True)
    if found is None:
        raise Declined
    symbols = in_order(found)
    return read(expressions, symbols, Ring(params=names(len(symbols)))), symbols


def over_integers(fraction: Poly) -> tuple[Poly, Poly]:
    """The numerator and the denominator, coprime over Z. The denominator leads positively in lexicographic order."""
    ring = Ring(fraction.ring.variables + fraction.ring.params, over="Z", order="lex")
    numerator = ring(fraction.numerator())
    denominator = ring(fraction.denominator())
    return (numerator, denominator) if int(denominator.leading_coefficient()) > 0 else (-numerator, -denominator)
