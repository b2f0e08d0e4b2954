"""Groups of Lie type, against the order formulas, matrices, and groups that are listed in full."""

import itertools
from fractions import Fraction
from math import gcd, prod
from random import Random

import numpy as np
import pytest

import eliminant as el
from eliminant.applications.lie import ChevalleyGroup, RootDatum, TwistedGroup, order_polynomial

DEGREES = {
    "A4": (2, 3, 4, 5),
    "B3": (2, 4, 6),
    "C4": (2, 4, 6, 8),
    "D6": (2, 4, 6, 6, 8, 10),
    "E6": (2, 5, 6, 8, 9, 12),
    "E7": (2, 6, 8, 10, 12, 14, 18),
    "E8": (2, 8, 12, 14, 18, 20, 24, 30),
    "F4": (2, 6, 8, 12),
    "G2": (2, 6),
}


def signed_roots(group):
    count = len(group.datum.positive_roots)
    return [*range(1, count + 1), *range(-1, -count - 1, -1)]


def scalar(group, rng, nonzero=False):
    field = group.field
    generator = [*field.algebraic_generators(), field(0)][0]
    value = sum((generator**k * rng.randrange(field.characteristic or 5) for k in range(4)), field(0))
    return field(1) if nonzero and not value else value


def element(group, rng):
    count = len(group.datum.positive_roots)
    left, right = (group.unipotent((k + 1, scalar(group, rng)) for k in range(count)) for _ in range(2))
    torus = group.torus(scalar(group, rng, nonzero=True) for _ in range(group.datum.dimension))
    return left * torus * group.weyl(rng.randint(1, group.datum.rank) for _ in range(12 * count)) * right


def closure(generators):
    found = list(set(generators))
    known = set(found)
    for g in found:
        new = {g * generator for generator in generators} - known
        known |= new
        found += new
    return known


def brackets(group):
    """The matrices ad e_r over Z, from the definition of a Chevalley basis."""
    datum = group.datum
    roots = signed_roots(group)
    places = {datum.root(r): place for place, r in enumerate(roots)}
    size = len(roots) + datum.dimension
    matrices = {r: np.zeros((size, size), dtype=np.int64) for r in roots}
    for r, matrix in matrices.items():
        for column, s in enumerate(roots):
            if (total := tuple(np.add(datum.root(r), datum.root(s)))) in places:
                matrix[places[total], column] = group.structure_constant(r, s)
        matrix[len(roots) :, roots.index(-r)] = datum.coroot(r)
        matrix[roots.index(r), len(roots) :] = np.negative(datum.root(r))
    return matrices


def exponential(matrix, t, p):
    total = np.eye(len(matrix), dtype=np.int64)
    divided = total
    for k in (1, 2, 3):
        divided = divided @ matrix // k
        total = total + t**k * divided
    return total % p


@pytest.mark.parametrize("name", DEGREES)
def test_root_data_have_the_known_degrees(name):
    datum = RootDatum(name)
    assert datum.degrees == DEGREES[name] == datum.dual().degrees
    assert all(np.dot(datum.root(root), datum.coroot(root)) == 2 for root in datum.positive_roots)
    (q,) = order_polynomial(name).ring.gens
    assert order_polynomial(name) == q ** len(datum.positive_roots) * prod(q**d - 1 for d in DEGREES[name])


def test_numbering_and_isogenies():
    highest = {"B3": (1, 2, 2), "C3": (2, 2, 1), "D5": (1, 2, 2, 1, 1), "F4": (2, 3, 4, 2), "G2": (3, 2)}
    highest |= {"E6": (1, 2, 2, 3, 2, 1), "E8": (2, 3, 4, 6, 5, 4, 3, 2)}
    assert {name: RootDatum(name).positive_roots[-1] for name in highest} == highest
    assert RootDatum("B4").dual() == RootDatum("C4", "adjoint")
    assert RootDatum("A1 x G2 x T2").degrees == (1, 1, 2, 2, 6)
    # SO(6) lies between SL(4) and PGL(4), with index 2 on either side.
    middle = RootDatum("A3", [[0, 1, 0]])
    assert middle.cartan_matrix == RootDatum("A3").cartan_matrix
    assert [round(abs(np.linalg.det(rows))) for rows in (middle.simple_roots, middle.simple_coroots)] == [2, 2]


@pytest.mark.parametrize("name", ["A3", "B3", "C3", "D4", "F4", "G2"])
def test_the_structure_constants_give_a_lie_algebra(name):
    group = ChevalleyGroup(name, 2)
    ad = {r: matrix.astype(float) for r, matrix in brackets(group).items()}
    numbers = {group.datum.root(r): r for r in ad}
    for r, s in itertools.combinations(ad, 2):
        if r != -s:
            total = numbers.get(tuple(np.add(group.datum.root(r), group.datum.root(s))))
            expected = group.structure_constant(r, s) * ad[total] if total else 0
            assert (ad[r] @ ad[s] - ad[s] @ ad[r] == expected).all()


@pytest.mark.parametrize(("name", "p"), [("A3", 2), ("B3", 3), ("C3", 2), ("G2", 2), ("G2", 3), ("G2", 101), ("F4", 5)])
def test_products_of_root_elements_are_those_of_their_exponentials(name, p):
    group = ChevalleyGroup(RootDatum(name, "adjoint"), p)
    ad = brackets(group)
    rng = Random(1)
    g = group.identity
    matrix = exponential(ad[1], 0, p)
    for step in range(40):
        root = rng.choice(list(ad))
        t = rng.randrange(1, p)
        factor = exponential(ad[root], t, p)
        g, matrix = (
            (g * group.x(root, t), matrix @ factor % p) if step % 2 else (group.x(root, t) * g, factor @ matrix % p)
        )
    assert (g.adjoint_matrix().to_numpy() == matrix).all()
    assert (g.inverse().adjoint_matrix().to_numpy() @ matrix % p == np.eye(len(matrix))).all()


def test_the_general_linear_group_is_that_of_its_matrices():
    rows = [[1, -1, 0], [0, 1, -1]]
    group = ChevalleyGroup(RootDatum.from_roots(rows, rows), el.Ring())
    places = {(1, 0): (0, 1), (0, 1): (1, 2), (1, 1): (0, 2)}

    def elementary(place, t):
        matrix = np.eye(3, dtype=object)
        matrix[place] = t
        return matrix

    def matrix(g):
        left, right = ([elementary(places[r], t.to_fraction()) for r, t in part.items()] for part in (g.left, g.right))
        steps = [step for i in g.word for step in [((i - 1, i), 1), ((i, i - 1), -1), ((i - 1, i), 1)]]
        torus = np.diag([value.to_fraction() for value in g.torus])
        return np.linalg.multi_dot([*left, torus, np.eye(3, dtype=object), *(elementary(*s) for s in steps), *right])

    rng = Random(2)
    for _ in range(30):
        a, b = element(group, rng), element(group, rng)
        assert (matrix(a * b) == matrix(a) @ matrix(b)).all()
    assert (matrix(group.x((-1, -1), Fraction(2, 3))) == elementary((2, 0), Fraction(2, 3))).all()


@pytest.mark.parametrize(
    ("name", "isogeny", "q"),
    [
        ("A1 B2 T1", "simply connected", 9),
        ("D4", [[1, 0, 0, 0]], 25),
        ("C4", "simply connected", 2**127 - 1),
        ("F4", "adjoint", 8),
        ("E6", "adjoint", 3),
        ("E7", "simply connected", 7),
        ("E8", "simply connected", 31),
    ],
)
def test_the_axioms_of_a_group(name, isogeny, q):
    group = ChevalleyGroup(RootDatum(name, isogeny), q)
    rng = Random(3)
    a, b, c = (element(group, rng) for _ in range(3))
    assert (a * b) * c == a * (b * c)
    assert a * a.inverse() == group.identity == a**-2 * a * a
    root = rng.choice(signed_roots(group))
    t = scalar(group, rng, nonzero=True)
    assert group.n(root, t) == group.x(root, t) * group.x(-root, -1 / t) * group.x(root, t)
    assert group.h(root, t) == group.n(root, t) * group.n(root, -1)
    if group.datum.rank <= 4:
        assert (a * b).adjoint_matrix() == a.adjoint_matrix() @ b.adjoint_matrix()


@pytest.mark.parametrize(("name", "q", "order"), [("A1", 4, 60), ("A1", 5, 120), ("A2", 2, 168), ("B2", 2, 720)])
def test_small_groups_have_one_form_for_each_element(name, q, order):
    group = ChevalleyGroup(name, q)
    t = [*group.field.algebraic_generators(), 1][0]
    simple = range(1, group.datum.rank + 1)
    generators = [group.x(1, 1), group.weyl(simple) * group.h(1, t), group.x(-group.datum.rank, t)]
    assert len(closure(generators)) == order == group.order


def test_the_commutator_formula_of_g2_holds_symbolically():
    group = ChevalleyGroup("G2", el.Ring(params="s, t"))
    commutator = group.x(2, "-s") * group.x(1, "-t") * group.x(2, "s") * group.x(1, "t")
    sizes = {root: str(value).lstrip("-") for root, value in commutator.left.items()}
    assert sizes == {(1, 1): "s*t", (2, 1): "s*t^2", (3, 1): "s*t^3", (3, 2): "s^2*t^3"}


def test_the_orders_of_the_twisted_forms_follow_their_formulas():
    (q,) = order_polynomial("A1").ring.gens
    formulas = {
        "3D4": q**12 * (q**8 + q**4 + 1) * (q**6 - 1) * (q**2 - 1),
        "2E6": q**36 * prod(q**d - (-1) ** d for d in DEGREES["E6"]),
        "2B2": q**4 * (q**4 + 1) * (q**2 - 1),
        "2G2": q**6 * (q**6 + 1) * (q**2 - 1),
        "2F4": q**24 * (q**12 + 1) * (q**8 - 1) * (q**6 + 1) * (q**2 - 1),
    }
    for n in (3, 4, 5, 6, 7, 20):
        formulas[f"2A{n - 1}"] = q ** (n * (n - 1) // 2) * prod(q**d - (-1) ** d for d in range(2, n + 1))
        formulas[f"2D{n}"] = q ** (n * (n - 1)) * (q**n + 1) * prod(q ** (2 * i) - 1 for i in range(1, n))
    assert {name: order_polynomial(name) for name in formulas} == formulas
    for size in (2, 3, 4, 5, 7, 8, 9, 11):
        centres = {"2A5": gcd(6, size + 1), "2D4": gcd(4, size**4 + 1), "2D5": gcd(4, size**5 + 1), "3D4": 1}
        centres |= {"2E6": gcd(3, size + 1), "E6": gcd(3, size - 1), "D4": gcd(2, size - 1) ** 2}
        assert {name: prod(TwistedGroup(name, size).centre) for name in centres} == centres
    known = {("2G2", 27): 10073444472, ("2F4", 2): 35942400, ("2A3", 3): 3265920, ("3D4", 2): 211341312}
    assert {key: TwistedGroup(*key).simple_order for key in known} == known


@pytest.mark.parametrize(
    ("name", "q", "classes"),
    [("A3", 3, 5), ("2A4", 4, 7), ("3D4", 2, 7), ("2D4", 3, 9), ("2B2", 32, 3), ("2G2", 27, 4), ("2F4", 8, 11)],
)
def test_the_maximal_tori_are_as_many_as_steinberg_counts(name, q, classes):
    group = TwistedGroup(name, q)
    tori = group.maximal_tori()
    assert len(tori) == classes
    # There are as many maximal tori as the square of the order of a Sylow p-subgroup.
    sylow = gcd(group.order, q**100)
    assert sum(Fraction(group.order, prod(torus.invariants) * torus.weyl_order) for torus in tori) == sylow**2


def test_the_frobenius_map_fixes_the_twisted_group():
    unitary = TwistedGroup("2A2", 2)
    group = unitary.ambient
    values = list(map(group.field, ["0", "1", "a", "a + 1"]))
    fixed = [u for ts in itertools.product(values, repeat=3) if (u := group.unipotent(enumerate(ts, 1))) in unitary]
    assert len(fixed) == 8
    assert len(closure([u * group.weyl([1, 2, 1]) for u in fixed])) == unitary.order == 216
    for name, q, period in [("2A4", 3, 2), ("2D4", 5, 2), ("3D4", 3, 3), ("2E6", 3, 2)]:
        twisted = TwistedGroup(name, q)
        a, b = (element(twisted.ambient, Random(seed)) for seed in (4, 5))
        image = twisted.frobenius(a)
        assert twisted.frobenius(a * b) == image * twisted.frobenius(b) and image != a
        for _ in range(period - 1):
            image = twisted.frobenius(image)
        assert image == a


def test_a_torus_has_no_roots():
    group = ChevalleyGroup("T2", 7)
    assert group.order == 36 and group.torus([2, 3]) ** 5 == group.torus([4, 5]) == group.torus([2, 3]).inverse()


A2 = ChevalleyGroup("A2", 5)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: RootDatum("H3"), "not a Cartan type"),
        (lambda: RootDatum("E9"), "no root system"),
        (lambda: RootDatum("A999999999"), "the limit is 100"),
        (lambda: RootDatum("A2", "universal"), "the isogeny is"),
        (lambda: RootDatum("A2", [[1]]), "2 entries"),
        (lambda: RootDatum.from_roots([[2, -2], [-2, 2]], [[1, 0], [0, 1]]), "not of finite type"),
        (lambda: RootDatum.from_roots([[1]], [[1]]), "no Cartan matrix"),
        (lambda: ChevalleyGroup("A2", 6), "6"),
        (lambda: ChevalleyGroup("A2", 2.0), "prime power"),
        (lambda: ChevalleyGroup("A2", el.Ring("x")), "not a field"),
        (lambda: ChevalleyGroup("A2", el.Ring()).order, "infinite"),
        (lambda: ChevalleyGroup("A80", 2), "the limit is 2500"),
        (lambda: A2.x((1, -1), 1), "not a root"),
        (lambda: A2.x(0, 1), "no root 0"),
        (lambda: A2.h(1, 5), "must not be zero"),
        (lambda: A2.torus([1]), "2 values"),
        (lambda: A2.weyl([3]), "no simple reflection 3"),
        (lambda: A2.unipotent([(-1, 1)]), "not positive"),
        (lambda: A2.identity * ChevalleyGroup("A2", 7).identity, "different groups"),
        (lambda: TwistedGroup("2E7", 2), "no symmetry"),
        (lambda: TwistedGroup("2B2", 4), "odd power of 2"),
        (lambda: TwistedGroup("2G2", 8), "odd power of 3"),
        (lambda: TwistedGroup("2B2", 8).ambient, "no elements"),
        (lambda: TwistedGroup("E8", 2).maximal_tori(), "the limit is"),
        (lambda: TwistedGroup("2A2", 5).frobenius(A2.identity), "ambient group"),
    ],
)
def test_bad_input_is_refused(call, cause):
    with pytest.raises(el.Error, match=cause):
        call()
