"""Seeded random input gives what SymPy gives, form for form, and without its help."""

import random

import pytest
import sympy
from sympy import I, Matrix, Poly, Rational, sqrt
from sympy.abc import a, x, y, z
from sympy.external.gmpy import GROUND_TYPES
from sympy.solvers.solveset import NonlinearError

import eliminant.sympy as ours

SEEDS = range(12)
DOMAINS = {
    "integers": ([1, -1, 2, -3, 6, 10**20], (), {}),
    "rationals": ([1, -2, Rational(1, 2), Rational(-2, 3)], (), {}),
    "residues": ([1, 2, 3, 4], (), {"modulus": 5}),
    "binary": ([1], (), {"modulus": 2}),
    "parameter": ([1, -2, a, 1 - a, 3 * a**2], (x, y), {}),
    "fractions": ([1, -2, 1 / a, a / (1 - 2 * a)], (x, y), {}),
    "quadratic": ([1, -2, sqrt(2), 1 + sqrt(2) / 3], (x, y), {"extension": sqrt(2)}),
    "gaussian": ([1, -2, I, 1 + I / 2], (x, y), {"gaussian": True}),
}


def polynomial(rng, coefficients, symbols=(x, y), degree=2, terms=3):
    monomials = [sympy.Mul(*(one ** rng.randint(0, degree) for one in symbols)) for _ in range(terms)]
    return symbols[0] ** (degree + 1) * rng.choice(coefficients) + sum(rng.choice(coefficients) * m for m in monomials)


@pytest.fixture
def agree(monkeypatch):
    def check(name, *arguments, **keywords):
        expected = getattr(sympy, name)(*arguments, **keywords)
        with monkeypatch.context() as patch:
            patch.setattr(sympy, name, lambda *_, **__: pytest.fail(f"{name} left {arguments} to SymPy"))
            found = getattr(ours, name)(*arguments, **keywords)
        assert found == expected and type(found) is type(expected), (name, arguments, keywords)

    return check


@pytest.mark.parametrize("domain", DOMAINS)
def test_polynomials_over_each_domain(domain, agree):
    coefficients, gens, options = DOMAINS[domain]
    for seed in SEEDS[: 3 if domain in ("fractions", "quadratic", "gaussian") else None]:
        rng = random.Random(seed)
        f, g, h = (polynomial(rng, coefficients, degree=degree) for degree in (2, 1, 1))
        keywords = options | {"polys": seed % 2 == 1}
        agree("gcd", f * h, g * h, *gens, **keywords)
        for name in ("resultant", "subresultants"):
            agree(name, f, g, *gens, **keywords)
        agree("discriminant", f, *gens, **keywords)
        agree("groebner", [g, h], *gens, order=["lex", "grlex", "grevlex"][seed % 3], **keywords)
        if domain != "fractions":
            # SymPy factors over finite fields only in one variable.
            product = (g * h**2 * (y + 1)).subs(y, 2 if "modulus" in options else y).expand()
            agree("factor", product, *gens, **options)
            # With python-flint, it fails to sort residues.
            if "modulus" not in options or GROUND_TYPES != "flint":
                agree("factor_list", product, *gens, **keywords)
                agree("factor_list", (x * product).expand(), *gens, **options)


def test_gaps_in_the_degrees_of_remainders(agree):
    for seed in SEEDS:
        rng = random.Random(seed)
        f, g = (sum(rng.choice([-2, 1, 3, y]) * x**k for k in rng.sample(range(9), 3)) for _ in range(2))
        agree("subresultants", f, g, x)
    for f, g in [(x, 0), (0, x), (x + 1, 3), (2, x**2), (x**2 - 1, x - 1)]:
        agree("subresultants", f, g, x)
        agree("resultant", f, g, x)


def test_the_resultant_has_the_sign_of_its_determinant():
    assert ours.resultant(x + 2, x**3) == Matrix([[1, 2, 0, 0], [0, 1, 2, 0], [0, 0, 1, 2], [1, 0, 0, 0]]).det() == -8


def test_fractions(agree):
    for seed in SEEDS:
        rng = random.Random(seed)
        f, g, h = (polynomial(rng, DOMAINS["rationals"][0], rng.sample([x, y, z], 2), 1) for _ in range(3))
        for fraction in [(f * h).expand() / (g * h).expand(), f / g - 1 / h, -f]:
            agree("cancel", fraction)
            agree("factor", fraction)


def test_symbols_that_cancel_or_share_a_name(agree):
    twin = sympy.Symbol("x", positive=True)
    agree("factor", x**2 - twin**2)
    agree("gcd", (y + 1) * (y - 1) - y**2 + x, x**2 - 1, polys=True)
    agree("factor", sympy.sin(x) ** 2 - sympy.Dummy("a b") ** 2)
    agree("gcd", Poly(x**2 - 1, x, y), Poly(x - 1, x))


def test_real_roots(agree):
    for seed in SEEDS:
        rng = random.Random(seed)
        f = sympy.Mul(*(polynomial(rng, [1, -2, 3, -8], [y], rng.randint(0, 4)) ** rng.randint(1, 2) for _ in range(3)))
        agree("real_roots", f, multiple=seed % 2 == 0, radicals=seed % 3 != 0)
    agree("real_roots", x**5 - 16 * x - 32)
    assert abs(ours.real_roots(x**7 - 3 * x + 1)[1].evalf() - 0.333486) < 1e-6


def test_linear_algebra(agree):
    for seed in SEEDS:
        rng = random.Random(seed)
        entries = [0, 0, 1, -2, Rational(1, 3), *[a, 1 - a, 1 / a] * (seed % 2)]
        matrix = Matrix([rng.choices(entries, k=4) for _ in range(rng.randint(1, 4))])
        agree("linsolve", matrix, x, y, z)
        agree("linsolve", (matrix[:, :3], matrix[:, 3]), [x, y, z])
        agree("linsolve", list(matrix * Matrix([x, y, z, 1])), x, y, z)
        square = Matrix(4, 4, rng.choices([*entries, x], k=16))
        assert sympy.cancel(ours.det(square) - square.det()) == 0


def test_systems(agree):
    agree("solve_poly_system", [x**2 + y + z - 1, x + y**2 + z - 1, x + y + z**2 - 1], x, y, z)
    agree("solve_poly_system", [x**3 - a, x - y], x, y)
    agree("solve_poly_system", [x**3 - y, y, x - 1], x, y)


def test_floats_and_errors_are_those_of_sympy():
    assert ours.factor(x**2 - 0.25) == sympy.factor(x**2 - 0.25)
    with pytest.raises(NonlinearError):
        ours.linsolve([x * y - 1], x, y)
    with pytest.raises(sympy.PolynomialError):
        ours.factor_list(1 / x)
