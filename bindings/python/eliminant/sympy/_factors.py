"""Factors, and fractions in lowest terms."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

import sympy

from .._sympy_terms import to_expression
from ._expressions import Declined, or_sympy, over_integers, plain_symbols, read_fractions
from ._problem import Problem


class Factors:
    """A product of SymPy's polynomials, with whole exponents, and its coefficient."""

    def __init__(self, gens: Sequence[Any], args: Mapping[str, Any]) -> None:
        self.gens = gens
        self.args = {key: value for key, value in args.items() if key != "frac"}
        self.coefficient = sympy.S.One
        self.exponents: Counter[Any] = Counter()

    def include_expression(self, expression: Any) -> None:
        """A product is factored one factor at a time, and is never expanded."""
        if isinstance(expression, sympy.Poly):
            return self.include(expression, 1)
        if not isinstance(expression, sympy.Expr) or not expression.is_commutative or expression.is_number:
            raise Declined
        is_plain = plain_symbols([expression], fractions=True) is not None
        if not is_plain and not all(map(is_atomic, generators_of(expression))):
            raise Declined
        # SymPy starts by taking out what the terms share. That is slow, and only shows in domains and generators.
        is_direct = is_plain and not self.gens and not self.args
        for term in sympy.Mul.make_args(expression if is_direct else sympy.together(expression)):
            base, exponent = (term.base, term.exp.p) if term.is_Pow and term.exp.is_Integer else (term, 1)
            if term.is_Rational:
                self.coefficient *= term
            elif term.is_number:
                raise Declined
            elif is_direct and plain_symbols([base]) is None:
                (fraction,), symbols = read_fractions([base])
                for part, sign in zip(over_integers(fraction), (1, -1), strict=True):
                    self.include(to_expression(part, symbols), sign * exponent)
            else:
                self.include(base, exponent)

    def include(self, base: Any, exponent: int) -> None:
        if base.is_Rational and not self.args.keys() - {"polys"}:
            self.coefficient *= base**exponent
            return
        problem = Problem([base], self.gens, self.args)
        poly = problem.polys[0]
        if not poly or problem.domain.is_FractionField:
            raise Declined
        found = poly.factor()
        # Without options, a generator that divides a sum is a polynomial in itself alone, and so is the rest.
        if base.is_Add and not self.gens and not self.args and set(found.factors) & set(poly.ring.gens):
            parts = list(zip(found.factors, found.multiplicities, strict=True))
            monomial = math.prod((one**power for one, power in parts if one in poly.ring.gens), start=poly.ring(1))
            for part in sympy.Mul.make_args(problem.to_expression(monomial)):
                self.include(part.as_base_exp()[0], int(part.as_base_exp()[1]) * exponent)
            return self.include(problem.to_expression(poly / monomial), exponent)
        # Over a ring of polynomials, the factors that are free of the generators belong to the coefficient.
        constant = found.constant
        for factor, multiplicity in zip(found.factors, found.multiplicities, strict=True):
            if problem.numbers.domain.is_QQ:
                scale = factor.content().content
                factor, constant = factor / scale, constant * scale**multiplicity
            if any(factor.degree(var) > 0 for var in range(len(problem.gens))):
                self.exponents[problem.to_poly(factor)] += multiplicity * exponent
            else:
                constant *= factor**multiplicity
        self.coefficient *= problem.to_expression(constant) ** exponent


def generators_of(expression: Any) -> list[Any]:
    """What is left when sums, products and whole powers are taken apart."""
    if expression.is_Add or expression.is_Mul or (expression.is_Pow and expression.exp.is_Integer):
        return [leaf for operand in expression.args for leaf in generators_of(operand)]
    return [expression]


def is_atomic(generator: Any) -> bool:
    """Whether SymPy would not look inside it, or combine its powers, while it factors."""
    if generator.is_number:
        return bool(generator.is_algebraic or generator.is_NumberSymbol) and not generator.is_Float
    is_function = isinstance(generator, sympy.Function) and not isinstance(generator, sympy.exp | sympy.Piecewise)
    return bool(generator.is_Symbol or (is_function and all(operand.is_Atom for operand in generator.args)))


def residues(nested: Any) -> Any:
    return list(map(residues, nested)) if isinstance(nested, list) else int(nested)


def rank(item: tuple[Any, int]) -> tuple[Any, ...]:
    """SymPy lists factors by their degree in the first generator, and then by these."""
    poly, exponent = item
    # Residues have no order if SymPy uses python-flint.
    coefficients = residues(poly.rep.to_list()) if poly.domain.is_FiniteField else poly.rep.to_list()
    return poly.degree(), len(poly.gens), exponent, str(poly.domain), coefficients


@or_sympy
def factor_list(f: Any, *gens: Any, **args: Any) -> Any:
    """As `sympy.factor_list`.

    >>> from sympy.abc import x, y
    >>> factor_list(2*x**5 + 2*x**4*y + 4*x**3 + 4*x**2*y + 2*x + 2*y)
    (2, [(x + y, 1), (x**2 + 1, 2)])
    """
    factors = Factors(gens, args)
    factors.include_expression(f)
    numerator, denominator = (
        sorted(
            ((poly, sign * exponent) for poly, exponent in factors.exponents.items() if sign * exponent > 0), key=rank
        )
        for sign in (1, -1)
    )
    if denominator and not args.get("frac"):
        raise Declined
    if not args.get("polys", isinstance(f, sympy.Poly)):
        numerator, denominator = ([(poly.as_expr(), power) for poly, power in one] for one in (numerator, denominator))
    return (factors.coefficient, numerator, denominator) if args.get("frac") else (factors.coefficient, numerator)


@or_sympy
def factor(f: Any, *gens: Any, deep: bool = False, **args: Any) -> Any:
    """As `sympy.factor`.

    >>> from sympy.abc import x, y
    >>> factor(1/(x + 1) - 1/(y + 1))
    -(x - y)/((x + 1)*(y + 1))
    >>> factor(x**2 + 1, modulus=2)
    (x + 1)**2
    """
    if args.keys() & {"polys", "frac", "fraction"} or (deep and plain_symbols([f]) is None):
        raise Declined
    factors = Factors(gens, args)
    factors.include_expression(f)
    product = sympy.Mul(*(poly.as_expr() ** exponent for poly, exponent in factors.exponents.items()))
    # SymPy would spread a number over a lone sum.
    if product.is_Add and factors.coefficient.is_Rational and abs(factors.coefficient) != 1:
        return sympy.Mul(factors.coefficient, product, evaluate=False)
    return factors.coefficient * product


def cancel_pair(problem: Problem) -> tuple[Any, Any, Any]:
    numerator, denominator = problem.polys
    if not problem.domain.is_ZZ or not denominator:
        raise Declined
    field = problem.ring.fraction_field()
    parts = over_integers(field(numerator).divexact(field(denominator)))
    return sympy.S.One, *map(problem.result, parts)


@or_sympy
def cancel(f: Any, *gens: Any, _signsimp: bool = True, **args: Any) -> Any:
    """As `sympy.cancel`.

    >>> from sympy.abc import x
    >>> cancel((2*x**2 - 2)/(x**2 - 2*x + 1))
    (2*x + 2)/(x - 1)
    """
    if isinstance(f, tuple | sympy.Tuple) and len(f) == 2:
        return cancel_pair(Problem(list(f), gens, args))
    if gens or args or not isinstance(f, sympy.Expr):
        raise Declined
    (fraction,), symbols = read_fractions([f])
    numerator, denominator = over_integers(fraction)
    return to_expression(numerator, symbols) / to_expression(denominator, symbols)
