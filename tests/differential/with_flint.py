"""Operations that FLINT shares with us. Each check takes a function that makes its ring."""

from math import prod

import flint
from library import UNDEFINED, Failure

PRODUCTS = "heap hash array kronecker simplex"
SCHEMES = "classical ducos lean-ducos half-gcd modular sparse bezout minors"
BOUNDS = "lagrange lagrange-sum weighted kioustelidis stefanescu"
DETERMINANTS = "bareiss bareiss-plain bareiss-column minors modular sparse p-adic"


def monic(poly):
    return poly / poly.leading_coefficient() if poly else poly


def undefined(case, *call):
    try:
        case.ours(*call)
    except Failure as failure:
        return failure.status == UNDEFINED
    return False


def determinant(case, rows):
    """By Bareiss's elimination in FLINT's arithmetic."""
    rows, previous = [list(row) for row in rows], case.one
    for k in range(len(rows)):
        pivot = next((i for i in range(k, len(rows)) if rows[i][k]), None)
        if pivot is None:
            return case.zero
        if pivot != k:
            rows[k], rows[pivot] = rows[pivot], [-entry for entry in rows[k]]
        for i in range(k + 1, len(rows)):
            rows[i] = [(a * rows[k][k] - rows[i][k] * b) / previous for a, b in zip(rows[i], rows[k], strict=True)]
        previous = rows[k][k]
    return previous


def times(case, a, b):
    return [
        [sum((x * y for x, y in zip(row, column, strict=True)), case.zero) for column in zip(*b, strict=True)]
        for row in a
    ]


def ring_operations(make):
    case = make()
    (a, b), k = case.pair(4, 8), case.rng.randint(0, 5)
    assert case.ours("poly_add", a, b) == a + b and case.ours("poly_sub", a, b) == a - b
    assert case.ours("poly_mul", a, b, algorithms=PRODUCTS) == a * b
    assert case.ours("poly_pow", a, k) == a**k and case.ours("poly_derivative", a, 0) == a.derivative(0)


def wide_exponents(make):
    case = make()
    a, b = (case.nonzero(2 ** case.rng.choice([3, 7, 8, 15, 16, 31, 32, 59]), 4) for _ in "ab")
    assert case.ours("poly_mul", a, b) == a * b and case.ours("poly_div_exact", a * b, b) == a


def long_products(make):
    case = make(variables=(1, 2))
    a, b = (case.nonzero(case.rng.choice([9, 16, 33]), 60) for _ in "ab")
    assert case.ours("poly_mul", a, b, algorithms=PRODUCTS) == a * b
    assert case.ours("poly_div_exact", a * b, b, algorithms=PRODUCTS) == a


def quotients(make):
    case = make()
    a, b = case.pair()
    if not b:
        assert undefined(case, "poly_div_exact", a, b)
        return
    quotient, remainder = divmod(a, b)
    assert case.ours("poly_div_rem", a, b) == {"quotient": quotient, "remainder": remainder}
    assert undefined(case, "poly_div_exact", a, b) if remainder else case.ours("poly_div_exact", a, b) == quotient


def graded_remainders(make):
    for order in ("deglex", "degrevlex"):
        case = make(order=order)
        a, b = case.poly(4, 8), case.nonzero(2, 3)
        assert case.ours("poly_div_rem", a, b) == dict(zip(("quotient", "remainder"), divmod(a, b), strict=True))
        assert case.ours("poly_leading_coefficient", b) == b.leading_coefficient()
        assert case.library.number("poly_total_degree", case.handle(b)) == b.total_degree()


def coefficients(case, poly):
    """Those of the powers of x, lowest first."""
    rows = [{} for _ in range(poly.degrees()[0] + 1)]
    for (k, *rest), c in poly.to_dict().items():
        rows[k][(0, *rest)] = c
    return [case.peer.from_dict(row) for row in rows]


def pseudo_quotients(make):
    case = make()
    a, b = case.poly(), case.nonzero(2, 3)
    parts, (*_, initial) = case.ours("poly_pseudo_div_rem", a, b, 0), coefficients(case, b)
    assert case.ours("poly_coefficients", a, 0) == coefficients(case, a)
    scale = initial ** max(a.degrees()[0] - b.degrees()[0] + 1, 0)
    assert scale * a == parts["quotient"] * b + parts["remainder"] and parts["remainder"].degrees()[0] < b.degrees()[0]


def over_the_integers(make):
    case = make(moduli=[0])
    case.ring, case.fractions = case.library.call("ring_new", "Z", "", ",".join(case.names), "lex"), False
    a, b = (poly * case.rng.choice([1, -6, 2**64]) for poly in case.pair())
    integral = lambda text: flint.fmpz_mpoly(str(text), case.integral)  # noqa: E731
    assert case.ours("poly_gcd", a, b, read=integral) == integral(a).gcd(integral(b))
    if a:
        # FLINT's wrapper cannot sort long factors over Z; those over Q are the same primitive ones.
        parts, (constant, factors) = case.ours("poly_factor", a), a.factor()
        assert abs(case.ours("poly_content", a)["content"].leading_coefficient()) == integral(a).content()
        found = zip(parts["factors"], parts["multiplicities"], strict=True)
        assert parts["constant"] == constant and sorted(map(str, found)) == sorted(map(str, factors))


def gcds(make):
    case = make()
    a, b = case.pair()
    gcd = monic(a.gcd(b))
    assert monic(case.ours("poly_gcd", a, b, algorithms="dense zippel ben-or-tiwari")) == gcd
    if gcd:
        parts = case.ours("poly_gcd_cofactors", a, b)
        assert [parts["gcd"] * cofactor for cofactor in parts["cofactors"]] == [a, b]
        assert monic(case.ours("poly_lcm", a, b)) == monic(a * b / gcd)


def extended_gcds(make):
    case = make(variables=(1,))
    a, b = case.pair(5, 6)
    parts = case.ours("poly_extended_gcd", a, b, 0)
    assert parts["u"] * a + parts["v"] * b == parts["gcd"] == monic(a.gcd(b))


def factors(make):
    # FLINT's wrapper cannot sort factors over the larger fields.
    case = make(variables=(1, 1, 2, 2, 3), moduli=[0, 0, 0, 2, 2, 3, 5, 257, 2**31 - 1])
    poly = prod(case.nonzero(2, 3) ** case.rng.choice([1, 1, 1, 2, 3]) for _ in range(case.rng.randint(1, 3)))
    expected = poly.factor()[1]
    for name in ("poly_factor", "poly_square_free"):
        parts = case.ours(name, poly)
        found = list(zip(parts["factors"], parts["multiplicities"], strict=True))
        assert prod((factor**k for factor, k in found), start=parts["constant"]) == poly
        for k in {k for _, k in expected + found}:
            mine, theirs = ([monic(factor) for factor, j in side if j == k] for side in (found, expected))
            assert prod(mine) == prod(theirs) and len(mine) == (len(theirs) if name == "poly_factor" else 1)


def resultants(make):
    case = make(variables=(1, 1, 2, 2, 3))
    a, b = case.pair(2, 4)
    assert case.ours("poly_resultant", a, b, 0, algorithms=SCHEMES) == (a.resultant(b, "x") if a and b else 0)
    if a.degrees()[0] > 1:
        assert case.ours("poly_discriminant", a, 0) == a.discriminant("x")


def subresultants(make):
    """By their definition as determinants."""
    case = make(variables=(1, 2, 2, 3))
    a, b = (poly + case.x**3 for poly in case.pair(1 if len(case.names) > 2 else 2, 3))
    m, n = (int(poly.degrees()[0]) for poly in (a, b))
    if not 0 < min(m, n) <= max(m, n) <= 8:
        return
    k, chain = case.rng.randrange(min(m, n)), case.library.call("chain_new", case.handle(a), case.handle(b), 0)
    shifts = [poly * case.x**i for poly, count in ((a, n - k), (b, m - k)) for i in reversed(range(count))]
    rows = [[*(coefficients(case, row) + [case.zero] * (m + n))[m + n - k - 1 : k : -1], row] for row in shifts]
    expected, parts = determinant(case, rows), case.ours("chain_cofactors", chain, k)
    assert case.ours("chain_get", chain, k, algorithms=SCHEMES) == expected == parts["u"] * a + parts["v"] * b


def substitutions(make):
    case = make()
    poly, values = case.poly(), [case.poly(1, 2) for _ in case.names]
    point, others = [case.poly(0, 1) for _ in case.names], case.peer.gens()[1:]
    assert case.ours("poly_evaluate", poly, point) == poly.compose(*point)
    assert case.ours("poly_evaluate_many", poly, 0, values) == [poly.compose(value, *others) for value in values]
    assert case.ours("poly_taylor_shift", poly, 0, point[0]) == poly.compose(case.x + point[0], *others)


def interpolation(make):
    case = make(variables=(1,))
    points = list({str(point): point for point in (case.poly(0, 1) for _ in range(8))}.values())
    values = [case.poly(0, 1) for _ in points]
    poly = case.ours("poly_interpolate", case.ring, 0, points, values)
    assert poly.degrees()[0] < len(points) and [poly.compose(point) for point in points] == values


def modular_powers(make):
    case = make(variables=(1,))
    base, modulus, k = case.poly(), case.nonzero(), case.rng.randint(0, 20)
    integers = case.library.call("ring_new", "Z", "", "", "")
    assert (
        case.ours("poly_pow_mod", base, case.library.call("poly_constant", integers, k), modulus) == base**k % modulus
    )


def square_matrices(make):
    case = make(variables=(1, 2))
    side = case.rng.choice([1, 2, 3, 3, 4, 6, 9])
    a = case.matrix(side, side)
    det = determinant(case, a)
    assert case.ours("matrix_det", a, algorithms=DETERMINANTS) == det
    scalar = lambda d: [[d if i == j else case.zero for j in range(side)] for i in range(side)]  # noqa: E731
    assert times(case, a, case.ours("matrix_adjugate", a)["matrix"]) == scalar(det)
    if not det:
        assert undefined(case, "matrix_inverse", a)
        return
    inverse = case.ours("matrix_inverse", a)
    assert inverse["denominator"] and times(case, a, inverse["matrix"]) == scalar(inverse["denominator"])


def decompositions(make):
    case = make(variables=(1, 2))
    a = case.matrix(case.rng.randint(1, 5), case.rng.randint(1, 5))
    lu = case.ours("matrix_fflu", a, algorithms="bareiss bareiss-column bareiss-plain")
    pivots = [row[i] for i, row in enumerate(lu["diagonal"])]
    whole = prod(pivots, start=case.one)
    scaled = [[entry * (whole / pivot) for entry in row] for row, pivot in zip(lu["upper"], pivots, strict=True)]
    permuted = [[a[i][j] * whole for j in lu["column_order"]] for i in lu["row_order"]]
    assert times(case, lu["lower"], scaled) == permuted if pivots else not any(map(any, a))


def numeric(case, rows):
    entries = [[entry.leading_coefficient() if entry else 0 for entry in row] for row in rows]
    if case.modulus == 0:
        return flint.fmpq_mat(entries)
    return flint.fmpz_mod_mat([list(map(int, row)) for row in entries], flint.fmpz_mod_ctx(case.modulus))


def linear_systems(make):
    case = make(variables=(1,))
    rows, columns = case.rng.randint(1, 10), case.rng.randint(5, 10)
    a, x = case.matrix(rows, columns), case.matrix(columns, 1)
    (reduced, rank), echelon, b = numeric(case, a).rref(), case.ours("matrix_echelon", a), times(case, a, x)
    found = [[entry / echelon["denominator"] for entry in row] for row in echelon["matrix"][:rank]]
    assert case.ours("matrix_rank", a) == rank and (
        not rank or numeric(case, found).tolist() == reduced.tolist()[:rank]
    )
    firsts = [next(j for j, entry in enumerate(row) if entry != 0) for row in reduced.tolist()[:rank]]
    assert case.ours("matrix_rank_profile", a)["columns"] == firsts
    kernel, solution = case.ours("matrix_nullspace", a), case.ours("matrix_solve", a, b)
    assert len(kernel[0]) == columns - rank and not any(entry for row in times(case, a, kernel) for entry in row)
    assert case.ours("matrix_mul", a, x) == b
    assert times(case, a, solution["matrix"]) == [[entry * solution["denominator"]] for [entry] in b]


def characteristic_polynomials(make):
    case = make(variables=(1,))
    side = case.rng.randint(5, 9)
    a = case.matrix(side, side)
    shifted = [[case.x * int(i == j) - entry for j, entry in enumerate(row)] for i, row in enumerate(a)]
    assert case.ours("matrix_charpoly", a, "x", algorithms="modular berkowitz") == determinant(case, shifted)


def roots(make):
    case = make(variables=(1,), moduli=[0])
    poly = prod(case.nonzero(3, 4) ** case.rng.choice([1, 1, 2]) for _ in range(2))
    dense = flint.fmpq_poly([poly[(k,)] for k in range(poly.degrees()[0] + 1)]).numer()
    with flint.ctx.workprec(600):
        expected = dense.complex_roots()
        real = sorted(((root.real, k) for root, k in expected if root.imag == 0), key=lambda root: root[0].mid())
        found = case.ours("poly_real_roots", poly, 5, algorithms="radii bounds", read=flint.fmpq)
        assert [root["multiplicity"] for root in found] == [k for _, k in real]
        assert not any(x < root["lower"] or x > root["upper"] for root, (x, _) in zip(found, real, strict=True))
        bound = case.ours("poly_positive_root_bound", poly, algorithms=BOUNDS, read=flint.fmpq)
        assert not any(x > bound for x, _ in real)
        sizes = sorted((abs(z) for z, k in expected for _ in range(k)), key=lambda size: size.mid())
        radii = case.ours("poly_root_radii", poly, 2, read=flint.fmpq)
        assert not any(r < radius["lower"] or r > radius["upper"] for radius, r in zip(radii, sizes, strict=True))
        discs = case.ours("poly_complex_roots", poly, 5, read=flint.fmpq)
        assert len(discs) == len(expected)
        for disc in discs:
            inside = [k for z, k in expected if not abs(z - flint.acb(disc["re"], disc["im"])) > disc["radius"]]
            assert inside == [disc["multiplicity"]]


CHECKS = [
    *(ring_operations, wide_exponents, long_products, quotients, gcds, extended_gcds, factors, resultants),
    *(substitutions, interpolation, modular_powers, square_matrices, linear_systems, characteristic_polynomials, roots),
    *(graded_remainders, pseudo_quotients, over_the_integers, subresultants, decompositions),
]
