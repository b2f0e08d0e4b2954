"""Gcds, resultants and Gröbner bases."""

from functools import reduce
from typing import Any

import sympy

from .._basis import Basis
from .._classes import Chain
from .._poly import Poly
from ._expressions import Declined, or_sympy
from ._problem import Problem

ORDERS = {"lex": "lex", "grlex": "deglex", "grevlex": "degrevlex"}
METHODS = (None, "buchberger", "f5b")


@or_sympy
def gcd(f: Any, g: Any = None, *gens: Any, **args: Any) -> Any:
    """As `sympy.gcd`.

    >>> from sympy.abc import x, y
    >>> gcd(x**2 - y**2, x**3 - y**3)
    x - y
    """
    is_list = hasattr(f, "__iter__")
    if is_list:
        operands = list(f) if isinstance(f, list | tuple | set) else []
        gens = gens if g is None else (g, *gens)
    else:
        operands = [] if g is None else [f, g]
    # SymPy has a rule of its own for irrational numbers.
    if len(operands) < 2 or all(getattr(operand, "is_number", False) for operand in operands):
        raise Declined
    problem = Problem(operands, gens, args)
    # SymPy makes a gcd monic only over a field. Over polynomials with fractions its choice of the unit is its own.
    if problem.domain.is_PolynomialRing and not problem.numbers.domain.is_ZZ:
        raise Declined
    return problem.result(reduce(Poly.gcd, problem.polys))


def remainder_sequence(a: Poly, b: Poly) -> list[Poly]:
    """The operands by falling degree, and then after a member of degree d the subresultant S_(d-1), until that is 0."""
    sequence = sorted(filter(None, [a, b]), key=lambda poly: -poly.degree(0))
    if len(sequence) == 2 and sequence[1].degree(0) > 0:
        subresultants = Chain(sequence[0], sequence[1], 0).subresultants()
        while sequence[-1].degree(0) > 0 and (following := subresultants[sequence[-1].degree(0) - 1]):
            sequence.append(following)
    return sequence


@or_sympy
def subresultants(f: Any, g: Any, *gens: Any, **args: Any) -> Any:
    """As `sympy.subresultants`.

    >>> from sympy.abc import x
    >>> subresultants(x**2 + 1, x**2 - 1)
    [x**2 + 1, x**2 - 1, -2]
    """
    problem = Problem([f, g], gens, args)
    return list(map(problem.result, remainder_sequence(*problem.polys)))


@or_sympy
def resultant(f: Any, g: Any, *gens: Any, includePRS: bool = False, **args: Any) -> Any:
    """As `sympy.resultant`, but always the determinant of the Sylvester matrix, whichever degree is greater.

    >>> from sympy.abc import x, y
    >>> resultant(x**2 + y**2 - 1, x*y - 2, y)
    x**4 - x**2 + 4
    """
    problem = Problem([f, g], gens, args)
    a, b = problem.polys
    result = problem.result(a.resultant(b, 0), skipped=1)
    return (result, list(map(problem.result, remainder_sequence(a, b)))) if includePRS else result


@or_sympy
def discriminant(f: Any, *gens: Any, **args: Any) -> Any:
    """As `sympy.discriminant`.

    >>> from sympy.abc import p, q, x
    >>> discriminant(x**3 + p*x + q, x)
    -4*p**3 - 27*q**2
    """
    problem = Problem([f], gens, args)
    return problem.result(problem.polys[0].discriminant(0), skipped=1)


@or_sympy
def groebner(F: Any, *gens: Any, **args: Any) -> Any:
    """As `sympy.groebner`. A large basis is only probable, unless `eliminant.options(certify=True)` is in force.

    >>> from sympy.abc import x, y
    >>> groebner([x*y - 2*y, 2*y**2 - x**2], x, y, order="grevlex").exprs
    [y**3 - 2*y, x**2 - 2*y**2, x*y - 2*y]
    """
    is_listed = isinstance(F, list | tuple | set | sympy.Tuple | sympy.MatrixBase | sympy.GroebnerBasis)
    if not is_listed or args.get("method") not in METHODS:
        raise Declined
    problem = Problem(list(F), gens, args, "method")
    order = ORDERS.get(str(problem.options.order))
    is_over_ring = not problem.domain.is_Field
    if order is None or (problem.params and is_over_ring and not problem.numbers.domain.is_ZZ):
        raise Declined
    params = problem.flat.variables[len(problem.gens) :]
    basis = Basis(problem.polys, ring=problem.flat._over_field.replace(params=params, order=order))
    polys = [without_denominator(poly, problem) if is_over_ring else poly for poly in reversed(basis)]
    return sympy.GroebnerBasis._new(list(map(problem.to_poly, polys)), problem.options)


def without_denominator(monic: Poly, problem: Problem) -> Poly:
    """The multiple whose leading coefficient is the denominator, which leads positively in lexicographic order."""
    sign = int(problem.flat(monic.denominator()).leading_coefficient())
    return problem.flat(monic.numerator()) * (1 if sign > 0 else -1)
