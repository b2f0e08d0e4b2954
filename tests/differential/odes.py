"""Series and rational solutions of differential and difference equations, which PARI checks."""

from typing import Any

from inputs import BOUNDARY_PRIMES, Make
from with_pari import lifted


def taylor_series(make: Make) -> str:
    """The series starts at the initial value, and satisfies the equation as far as it goes."""
    case = make(variables=(2,), moduli=[0, 0, 257, *BOUNDARY_PRIMES[::3]])
    side, start, terms = case.poly(2, 4), case.number(), case.rng.choice([2, 5, 12, 40 if case.modulus else 8])
    ring = case.library.call("ring_new", str(case.modulus or "Q"), "", "x", "lex")
    [found] = case.ours("ode_series", ring, f"y' = {side}, y(0) = {start}", terms, read=str)
    series = lifted(case, found["polynomial"])
    return f"S={series};polcoef(S,0,x)=={start}&&deriv(S,x)-subst({side},y,S+O(x^{terms}))+O(x^{terms - 1})==0"


def rational_solutions(make: Make) -> str:
    """The Wronskian or the Casoratian of y, p/d and q/d gives the equation that just their combinations solve."""
    case = make(variables=(1,), moduli=[0])
    # Poles that are far apart would need a universal denominator of that degree.
    case.wide = case.fractions = False
    x = case.x
    p, q = x**2 + case.poly(1, 2), x**3 + case.poly(1, 2)
    d = (x + case.rng.randint(-3, 3)) ** case.rng.randint(0, 2) * case.nonzero(1, 2)

    def derivatives(top: Any) -> list[Any]:
        """The numerators over d, d² and d³."""
        tops = [top]
        for k in (1, 2):
            tops.append(tops[-1].derivative(0) * d - k * tops[-1] * d.derivative(0))
        return tops

    if case.rng.random() < 0.5:
        unknowns, scales, u, v = ["y", "y'", "y''"], [case.one, d, d**2], derivatives(p), derivatives(q)
    else:
        unknowns = ["y(x)", "y(x + 1)", "y(x + 2)"]
        scales, u, v = ([poly.compose(x + k) for k in range(3)] for poly in (d, p, q))
    cofactors = [u[k - 2] * v[k - 1] - u[k - 1] * v[k - 2] for k in range(3)]
    terms = (f"({scale * cofactor})*{y}" for scale, cofactor, y in zip(scales, cofactors, unknowns, strict=True))
    basis = case.ours("rational_solutions", case.ring, " + ".join(terms) + " = 0", read=str)["basis"]
    assert len(basis) == 2
    ours = ",".join(f"({solution})*({d})" for [solution] in basis)
    rank = "my(rank=(v->matrank(matconcat([Colrev(f,4)|f<-v]))))"
    polynomials = 'vecmin([type(f)!="t_RFRAC"&&poldegree(f)<4|f<-B])'
    return f"B=[{ours}];{rank};{polynomials}&&rank(B)==2&&rank(concat(B,[{p},{q}]))==2"


CHECKS = [taylor_series, rational_solutions]
