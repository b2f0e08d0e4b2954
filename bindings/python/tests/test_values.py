"""Values as Python's own: operators, comparison, hashing, pickling, errors and formulas."""

import copy
import gc
import multiprocessing
import operator
import pickle
import random
import subprocess
import weakref
from collections.abc import Sequence
from fractions import Fraction

import pytest

import eliminant as el

R = el.Ring("x, y")
x, y = R.gens
NUMBERS = [0, 1, -1, 2**63 - 1, -(2**63), 2**63, 2**64, -(3**200), True, Fraction(-2, 3), Fraction(2**70, 3)]


@pytest.mark.parametrize("operation", [operator.add, operator.sub, operator.mul])
@pytest.mark.parametrize("over", ["Z", "Q"])
def test_operators_commute_with_evaluation(operation, over):
    rng = random.Random(1)
    ring = el.Ring("x, y", over=over)
    for number in NUMBERS:
        f = ring({(rng.randrange(4), rng.randrange(4)): rng.choice(NUMBERS[:8]) for _ in range(4)})
        value = sum(c * 3**i * Fraction(-1, 2) ** j for (i, j), c in f.terms())
        for a, b, expected in [(f, number, (value, number)), (number, f, (number, value)), (f, f, (value, value))]:
            assert operation(a, b)(3, Fraction(-1, 2)).to_fraction() == operation(*expected)


def test_a_quotient_lies_in_the_first_ring_that_holds_it():
    (t,) = el.Ring("t", over="Z").gens
    assert ((2 * t) / 2).ring is t.ring and (t / 2).ring is el.Ring("t")
    assert (1 / t).ring is t.ring.fraction_field() and (1 / t) * t == 1 and t**-2 == 1 / t**2
    assert el.Ring("t", mod=7)("t") / 3 == el.Ring("t", mod=7)("5*t")
    assert pow(x, 10**20, x**2 + 1) == 1 and sum([x, y, 1]) == x + y + 1


def test_equal_values_have_equal_hashes_across_rings_that_mix():
    f = R("x^2 - 3*y")
    same = [f, el.Ring("x, y", over="Z", order="lex")(f), R.fraction_field()(f), f * x / x]
    assert len(set(same)) == 1 and len({1 / f, 1 / same[1]}) == 1
    assert {R(3), 3, R(Fraction(1, 2)), Fraction(1, 2), R(0), 0} == {3, Fraction(1, 2), 0}
    assert f != el.Ring("x, y", mod=7)(f) and f != "x^2 - 3*y" and el.Ring("x", mod=2)(1) != Fraction(1, 2)
    assert len({el.Matrix([[x, 0]]), el.Matrix("[[x, 0]]", ring=R)}) == 1
    assert len({el.factor(f), el.factor(f), el.groebner([f]), el.groebner([2 * f])}) == 2


def test_rings_are_shared_and_collected():
    assert el.Ring(["x", "y"]) is el.Ring("x y") is R is (x * y).ring
    assert el.Ring("x[1,2], x[2,1]").variables == ("x[1,2]", "x[2,1]")
    assert len(el.Ring(f"x{i}" for i in range(300)).gens) == 300
    ring = el.Ring("unused")
    assert ring.gens[0].ring is ring
    reference = weakref.ref(ring)
    del ring
    gc.collect()
    assert reference() is None


@pytest.mark.parametrize(
    "keywords",
    [
        {"over": "Z"},
        {},
        {"mod": 2**127 - 1},
        {"over": "Z/12"},
        {"over": "GF(9)"},
        {"algebraic": "a: a^2 - 2"},
        {"params": "a"},
    ],
)
def test_terms_rebuild_their_polynomial(keywords):
    ring = el.Ring("x, y", **keywords)
    assert eval(repr(ring), {"Ring": el.Ring}) is ring
    texts = [
        "0",
        "1",
        "(x - 2^70*y + 1)^3",
        *["(a*x + y/(a + 1) + a)^2"] * ("a" in repr(ring).replace("algebraic", "")),
    ]
    for f in map(ring, texts):
        assert ring(dict(f.terms())) == f == ring(str(f)) == pickle.loads(pickle.dumps(f))


def examples():
    series = el.Series(1 - x - y, [x, y]).inverse()
    algebra = el.OperatorAlgebra("x, dx")
    return [
        (R, repr),
        (el.Matrix([[x, 1], [2, y]]), repr),
        (el.groebner([x**2 - y, x * y - 1]), lambda basis: basis.normal_form(x**5)),
        (el.saturate([x * y, y**2], [x]), list),
        (el.Chain(x**3 + y, x**2 - y, x), lambda chain: chain.subresultants()),
        (series * series, lambda one: one.truncate(3)),
        (algebra.left_module(["x*dx - 1"]), lambda module: module.groebner()),
        (el.pde("x", "diff(u,x) = u", "u"), lambda system: system.free_constants()),
        (el.roots(x**2 - 2)[1], lambda root: root.root.refine(30).decimal),
        (el.Laurent("x^-1 + y", R), str),
        (el.solve([x**2 - 2, x - y]), repr),
        (el.factor(x**2 - y**2), repr),
        (el.ParseError("cause"), repr),
    ]


def test_everything_pickles_and_copies():
    for value, look in examples():
        assert look(pickle.loads(pickle.dumps(value))) == look(value) == look(copy.deepcopy(value))


def test_a_long_history_is_refused_clearly():
    series = el.Series(x, [x])
    for _ in range(100):
        series += series
    assert series.truncate(2) == 2**100 * x
    with pytest.raises(el.LimitError, match="too many calls"):
        pickle.dumps(series)


@pytest.mark.parametrize("method", multiprocessing.get_all_start_methods())
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_multiprocessing(method):
    # The parent has started its threads by then.
    polys = [(x + y + k) ** 40 - 1 for k in range(3)]
    expected = list(map(el.factor, polys))
    with multiprocessing.get_context(method).Pool(2) as pool:
        assert pool.map(el.factor, polys) == expected


def test_files_are_shared_with_the_command(command, tmp_path):
    path = tmp_path / "basis ü"
    text = subprocess.check_output(
        [command, "groebner", "--order", "lex", "--save", path], input="x^2 + y^2 - 1, x - y/2", text=True
    )
    basis = el.groebner([x**2 + y**2 - 1, x - y / 2], order="lex")
    assert isinstance(basis, Sequence) and list(map(str, basis)) == text.splitlines()
    assert el.load(path).basis == basis
    path.write_bytes(path.read_bytes()[:-3])
    with pytest.raises(el.ParseError):
        el.load(path)


@pytest.mark.parametrize(
    ("error", "cause", "action"),
    [
        (el.ParseError, "column", lambda: R("x +* y")),
        (el.UndefinedError, "zero", lambda: x / 0),
        (el.UndefinedError, "dimension 1", lambda: list(el.solve([x * y]))),
        (el.BadArgumentError, "ring", lambda: x + el.Ring("z")("z")),
        (el.BadArgumentError, "not prime", lambda: el.Ring("x", mod=10)),
        (el.BadArgumentError, "z is not a variable", lambda: x.derivative("z")),
        (el.BadArgumentError, "name the variable", lambda: el.resultant(x, y)),
        (el.BadArgumentError, "float", lambda: R(0.5)),
        (el.BadArgumentError, "not one name", lambda: el.Ring(["a b"])),
        (el.BadArgumentError, "one length", lambda: el.Matrix([[1, 2], [3]])),
        (el.BadArgumentError, "2 exponents", lambda: R({(1,): 1})),
        (el.BadArgumentError, "exponent", lambda: R({(-1, 0): 1})),
        (el.BadArgumentError, "64 bits", lambda: x ** (2**70)),
        (el.BadArgumentError, "heap", lambda: el.mul(x, y, algorithm="fast")),
        (el.BadArgumentError, "threads", lambda: el.factor(x, threads=-1)),
        (el.LimitError, "too large|limit", lambda: (x + y + 1) ** 10**9),
        (TypeError, "not an option", lambda: el.factor(x, timeot=1)),
        (TypeError, "unsupported operand", lambda: x + 0.5),
        (TypeError, r"x\*\*2", lambda: x ^ 2),
        (AttributeError, "it has constant", lambda: el.factor(x).factor),
    ],
)
def test_errors_name_their_cause_and_leave_all_usable(error, cause, action):
    with pytest.raises(error, match=cause):
        action()
    assert (x + 1) * (x - 1) == x**2 - 1


def test_every_kind_of_argument_survives_every_function():
    odd = [None, 0, -1, 2**80, 1.5, "", "\0", b"x", [], [[]], [None], {}, x, [x], R, el.Matrix([[x]]), object()]
    rng = random.Random(0)
    functions = [value for name, value in vars(el).items() if name.islower() and callable(value) and name[0] != "_"]
    answered = 0
    for function in functions:
        for _ in range(0 if function in (el.save, el.configure, el.options) else 60):
            try:
                function(*rng.choices(odd, k=rng.randint(1, 4)), timeout=1)
                answered += 1
            except (el.Error, TypeError, ValueError, AttributeError):
                pass
    assert answered > 50


def test_matrices():
    A = el.Matrix([[x, 1, 0], [y, Fraction(1, 2), 3]])
    assert A[-1, 1] == Fraction(1, 2) and A[0] == [x, 1, 0] and A[:, 1:] == el.Matrix("[[1, 0], [1/2, 3]]")
    assert (A @ A.T).det() == sum(A[:, [slice(2), slice(0, 3, 2), slice(1, 3)][k]].det() ** 2 for k in range(3))
    assert Fraction(1, 2) * A == A - A / 2 and el.det([]) == 1
    with pytest.raises(IndexError):
        A[2, 0]


def test_latex():
    ring = el.Ring("x1, theta, speed_max", params="a")
    assert ring("-x1^2 + (a - 1)*theta - speed_max/a").latex() == (
        r"-x_{1}^{2} + \left(a - 1\right) \theta + \frac{-1}{a} \mathrm{speed}_{max}"
    )
    assert el.Matrix([[x, -1]])._repr_latex_() == r"$\left[\begin{array}{cc}x & -1\end{array}\right]$"
    assert len(R(10**5000).latex()) == 5001 and R(0).latex() == "0"
    assert ((x + y + 1) ** 40)._repr_latex_() is None


def test_an_exception_of_a_black_box_reaches_the_caller():
    def faulty(prime, point):
        raise KeyError(prime)

    with pytest.raises(KeyError):
        el.reconstruct(faulty, el.Ring(params="s"))


@pytest.mark.parametrize("over", ["Z", "Z/12"])
def test_a_local_order_is_refused_without_a_field(over):
    with pytest.raises(el.BadArgumentError, match="needs a field"):
        el.groebner("2*x - x^2", over=over, order="negdegrevlex")
