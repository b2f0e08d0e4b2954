"""Roots, systems and determinants."""

from typing import Any

import sympy
from sympy.polys.polyroots import preprocess_roots

from .._calls import call
from .._errors import UndefinedError
from .._matrix import Matrix
from .._poly import Poly
from .._ring import Ring
from .._sympy_terms import to_expression
from ._algebra import groebner
from ._expressions import Declined, in_order, names, or_sympy, over_integers, plain_symbols, read, read_fractions
from ._problem import Problem

# The roots only have to be told apart.
DIGITS = 1


@or_sympy
def real_roots(f: Any, multiple: bool = True, radicals: bool = True, extension: bool = False) -> Any:
    """As `sympy.real_roots`. SymPy isolates a `CRootOf` again when it is first asked for its value.

    >>> from sympy.abc import x
    >>> real_roots((x**2 - 2)*(x**3 - x - 1))
    [-sqrt(2), CRootOf(x**3 - x - 1, 0), sqrt(2)]
    """
    problem = Problem([f], (), {})
    is_rational = problem.domain.is_ZZ or problem.domain.is_QQ
    if not is_rational or len(problem.gens) != 1 or not problem.gens[0].is_Symbol or problem.polys[0].degree() < 1:
        raise Declined
    # SymPy names every root in x, and takes out a scale where that shortens the coefficients.
    scale, scaled = preprocess_roots(sympy.Poly.new(problem.to_poly(problem.polys[0]).rep, sympy.Symbol("x")))
    problem = Problem([scaled], (), {})
    poly = problem.polys[0]
    factors = {factor: problem.to_poly(factor) for factor in poly.factor().factors}
    counts = dict.fromkeys(factors, 0)
    roots = []
    for root in poly.real_roots(DIGITS):
        factor = next(one for one in factors if len(factors) == 1 or root.root.sign_of(one) == 0)
        value = sympy.CRootOf._postprocess_root((factors[factor], counts[factor]), radicals)
        roots.append((scale * value, root.multiplicity))
        counts[factor] += 1
    return [value for value, multiplicity in roots for _ in range(multiplicity)] if multiple else roots


@or_sympy
def solve_poly_system(seq: Any, *gens: Any, strict: bool = False, **args: Any) -> Any:
    """As `sympy.solve_poly_system`. The basis is ours, and SymPy solves that by radicals.

    >>> from sympy.abc import x, y, z
    >>> solve_poly_system([x*y - z, x + y - 3, z**3 - 8, z**2 - 4], x, y, z)
    [(1, 2, 2), (2, 1, 2)]
    """
    if not isinstance(seq, list | tuple) or args:
        raise Declined
    problem = Problem(seq, gens, args)
    # For two conics SymPy has a method of its own, which gives other forms of the same roots.
    if len(seq) == len(problem.gens) == 2 and all(poly.degree(var) <= 2 for poly in problem.polys for var in (0, 1)):
        raise Declined
    basis = groebner(seq, *problem.gens, polys=True)
    if not basis.polys:
        raise Declined
    return sympy.solvers.polysys.solve_generic(basis.polys, basis._options, strict=strict)


def quotient(fraction: Poly, symbols: tuple[Any, ...]) -> Any:
    numerator, denominator = over_integers(fraction)
    return to_expression(numerator, symbols) / to_expression(denominator, symbols)


def linear_equations(system: Any, unknowns: tuple[Any, ...]) -> list[Any]:
    """From equations, an augmented matrix, or a pair of matrices."""
    if (
        isinstance(system, list | tuple)
        and len(system) == 2
        and all(isinstance(one, sympy.MatrixBase) for one in system)
    ):
        if system[1].shape != (system[0].rows, 1):
            raise Declined
        system = system[0].row_join(system[1])
    if isinstance(system, sympy.MatrixBase):
        if system.cols != len(unknowns) + 1 or system.free_symbols & set(unknowns):
            raise Declined
        factors = (*unknowns, -1)
        return [
            sympy.Add(*(entry * factor for entry, factor in zip(row, factors, strict=True) if entry))
            for row in system.tolist()
        ]
    if not isinstance(system, list | tuple):
        raise Declined
    equations = [one.lhs - one.rhs if isinstance(one, sympy.Equality) else one for one in system]
    # SymPy refuses what is not linear as it is written, even if that cancels.
    if not all(
        isinstance(one, sympy.Expr) and written_degree(one, frozenset(unknowns)) <= 1 for one in system_sides(system)
    ):
        raise Declined
    return equations


def system_sides(system: Any) -> list[Any]:
    return [side for one in system for side in (one.args if isinstance(one, sympy.Equality) else [one])]


def written_degree(expression: Any, unknowns: frozenset[Any]) -> int:
    """0, 1, or more for whatever is not linear."""
    degrees = [written_degree(operand, unknowns) for operand in expression.args]
    if expression.is_Add or expression.is_Mul:
        return max(degrees) if expression.is_Add else sum(degrees)
    return 1 if expression in unknowns else 2 * any(degrees)


@or_sympy
def linsolve(system: Any, *symbols: Any) -> Any:
    """As `sympy.linsolve`.

    >>> from sympy.abc import a, x, y, z
    >>> linsolve([a*x + y - 1, x - y + z], x, y, z)
    {(-z/(a + 1) + 1/(a + 1), a*z/(a + 1) + 1/(a + 1), z)}
    """
    unknowns = tuple(symbols[0]) if len(symbols) == 1 and isinstance(symbols[0], list | tuple) else symbols
    if not unknowns or not all(isinstance(one, sympy.Symbol) for one in unknowns) or len(set(unknowns)) < len(unknowns):
        raise Declined
    equations = linear_equations(system, unknowns)
    found = plain_symbols(equations, fractions=True)
    if found is None or not equations:
        raise Declined
    params = in_order(found - set(unknowns))
    ring = Ring(names(len(unknowns)), params=names(len(params), len(unknowns)))
    polys = read(equations, unknowns + params, ring)
    try:
        values = call("solve_linear", {}, ("ring", ring), ("polys", polys))
    except UndefinedError:
        return sympy.S.EmptySet
    field = Ring(params=ring.params)

    def term(row: tuple[int, ...], coefficient: Any) -> Any:
        unknown = unknowns[row.index(1)] if 1 in row else 1
        return quotient(field(coefficient), params) * unknown

    return sympy.FiniteSet(tuple(sympy.Add(*(term(*one) for one in value.terms())) for value in values))


@or_sympy
def det(matexpr: Any) -> Any:
    """As `sympy.det`. The result is expanded, or a fraction in lowest terms.

    >>> from sympy import Matrix
    >>> from sympy.abc import x, y
    >>> det(Matrix([[x, 1], [y, x]]))
    x**2 - y
    """
    if not isinstance(matexpr, sympy.MatrixBase) or not matexpr.is_square:
        raise Declined
    entries = matexpr.flat()
    if all(isinstance(entry, sympy.Integer) for entry in entries):
        numbers = Matrix._from_entries(Ring(over="Z"), matexpr.shape, [entry.p for entry in entries])
        return sympy.Integer(int(numbers.det()))
    if (found := plain_symbols(entries)) is not None:
        symbols = in_order(found)
        ring = Ring(names(len(symbols)))
        return to_expression(Matrix._from_entries(ring, matexpr.shape, read(entries, symbols, ring)).det(), symbols)
    fractions, symbols = read_fractions(entries)
    return quotient(Matrix._from_entries(fractions[0].ring, matexpr.shape, fractions).det(), symbols)
