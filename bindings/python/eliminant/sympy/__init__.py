"""SymPy's own functions, with its signatures and its objects, computed by Eliminant.

>>> from sympy.abc import x, y
>>> from eliminant.sympy import factor, groebner
>>> factor(x**4 - y**4)
(x - y)*(x + y)*(x**2 + y**2)
>>> groebner([x**2 + y**2 - 1, x - y], x, y)
GroebnerBasis([x - y, 2*y**2 - 1], x, y, domain='ZZ', order='lex')

What Eliminant does not cover, such as floats, goes to SymPy itself. `eliminant.options` applies here too.
"""

from ._algebra import discriminant, gcd, groebner, resultant, subresultants
from ._factors import cancel, factor, factor_list
from ._solvers import det, linsolve, real_roots, solve_poly_system

__all__ = [
    "cancel", "det", "discriminant", "factor", "factor_list", "gcd", "groebner", "linsolve", "real_roots", "resultant",
    "solve_poly_system", "subresultants",
]  # fmt: skip
