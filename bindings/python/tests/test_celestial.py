"""Celestial mechanics, against the papers' values, the exact engine and numerical integration."""

import math
from fractions import Fraction

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.optimize import brentq, fsolve
from scipy.special import eval_legendre

import eliminant as el
from eliminant.applications import celestial as cm

JUPITER = 9.537e-4
MOON = (4902.8, 1738.0, {2: 2.03e-4, 7: -2.17e-5})


def integrate(field, start, times):
    return solve_ivp(field, (0, times[-1]), start, "DOP853", times, rtol=1e-12, atol=1e-14).y.T


def three_body_field(_, point):
    x, y, z, u, v, w = point
    masses = (1 - JUPITER, np.array([x + JUPITER, y, z])), (JUPITER, np.array([x - 1 + JUPITER, y, z]))
    force = -sum(mass * offset / np.linalg.norm(offset) ** 3 for mass, offset in masses)
    return [u + y, v - x, w, force[0] + v, force[1] - u, force[2]]


@pytest.fixture(scope="module")
def l1():
    return cm.NormalForm(cm.three_body(JUPITER), cm.lagrange_point(JUPITER, 1), 10)


def test_lie_deprit_transforms_the_hamiltonian():
    source = "A^2/2 + 3*A*B + eps*(A*B*cos(a - b) + sin(2*b)/A) + eps^2*cos(a)"
    keywords = {"degree": 3, "variables": "a, b, A, B"}

    def value(terms, point, eps):
        values = {name: Fraction(x) for name, x in zip(("a", "b", "A", "B", "eps"), (*point, eps), strict=True)}
        return sum(float(t.coefficient(**values)) * getattr(math, t.wave)(t.argument(**values)) for t in terms)

    def image(terms, point, eps):
        return [value([term for term in terms if term.name == name], point, eps) for name in "abAB"]

    form = el.lie_deprit(source, **keywords).normal_form
    direct, inverse = (el.lie_deprit_transformation(source, inverse=way, **keywords) for way in (False, True))
    new = [0.3, 1.1, 1.5, 2.0]
    errors = []
    for eps in (0.01, 0.005):
        a, b, A, B = old = image(direct, new, eps)
        energy = A**2 / 2 + 3 * A * B + eps * (A * B * math.cos(a - b) + math.sin(2 * b) / A) + eps**2 * math.cos(a)
        errors.append([energy - value(form, new, eps), np.linalg.norm(np.subtract(image(inverse, old, eps), new))])
    assert np.divide(*errors) == pytest.approx([16, 16], rel=0.1)


def test_floats_agree_with_the_exact_normal_form():
    def hamiltonian(x, y, u, v):
        return (x**2 + u**2) * 3 / 2 + y * v + x**2 * y - 2 * u * v**2 + x * y**2 / 3 + u**3 + v**4

    exact = hamiltonian(*el.Ring("x, y, u, v").gens)
    form = cm.NormalForm(hamiltonian, [0, 0, 0, 0], 6)
    expected = {powers: float(c) * 3 ** powers[0] for powers, c in el.birkhoff(exact, 6).secular.terms()}
    assert form.coefficients == pytest.approx(dict.fromkeys(form.coefficients, 0) | expected, abs=1e-12)
    point = [Fraction(k, 10) for k in (1, -2, 3, 1)]
    for inverse, method in (False, form.to_original), (True, form.to_normal):
        images = el.birkhoff_transformation(exact, 6, inverse)
        assert method(point) == pytest.approx([float(image(*point)) for image in images], abs=1e-12)


def test_resonant_terms_are_kept():
    def henon_heiles(x, y, u, v, detuning=0):
        return (x**2 + u**2) * (1 + detuning) / 2 + (y**2 + v**2) / 2 + x**2 * y - y**3 / 3

    point = np.array([0.01, -0.02, 0.015, 0.01])
    for detuning, resonances in (0, []), (1e-12, []), (1e-5, [(1, -1)]):
        form = cm.NormalForm(lambda *z, d=detuning: henon_heiles(*z, d), np.zeros(4), 8, resonances)
        assert form.energy(form.to_normal(point)) == pytest.approx(henon_heiles(*point, detuning), rel=1e-10)


def test_elementary_functions_and_newton():
    def hamiltonian(q, p):
        return np.exp(p) - p + np.log(2 + np.sin(q)) ** 2 + np.tan(q / 4) ** 2 + 2**q / np.sqrt(3 + q) + 1 / (4 - q)

    form = cm.NormalForm(hamiltonian, [-1, 0.2], 14)
    point = form.equilibrium + 0.03
    assert form.equilibrium_energy + form.energy(form.to_normal(point)) == pytest.approx(hamiltonian(*point), abs=1e-13)


@pytest.mark.parametrize("index", [1, 2, 3])
def test_collinear_eigenvalues_are_the_papers(index):
    form = cm.NormalForm(cm.three_body(JUPITER), cm.lagrange_point(JUPITER, index), 2)
    x = form.equilibrium[0]
    alpha = JUPITER / abs(x - 1 + JUPITER) ** 3 + (1 - JUPITER) / abs(x + JUPITER) ** 3
    root = math.sqrt(alpha * (9 * alpha - 8))
    assert np.square([*form.frequencies, *form.rates]) == pytest.approx(
        [(2 - alpha + root) / 2, alpha, (alpha - 2 + root) / 2]
    )
    assert form.equilibrium == pytest.approx(cm.lagrange_point(JUPITER, index))


@pytest.mark.parametrize("kind", ["invariant", "stable", "unstable", "transition"])
def test_manifolds_follow_the_true_flow(l1, kind):
    start = l1.manifold(2e-5, [1, 2, -1, 0.5], kind, 1e-3)
    times = np.linspace(0, 0.5, 6)
    true = integrate(three_body_field, l1.to_original(start), times)
    assert cm.three_body(JUPITER)(*true[0]) - l1.equilibrium_energy == pytest.approx(2e-5, rel=1e-8)
    assert l1.to_original(l1.trajectory(start, 0.5, 6)) == pytest.approx(true, abs=1e-10)
    assert np.ptp(l1.actions(true), axis=0).max() < 1e-12
    saddle = l1.to_normal(true[-1])[[2, 5]] / 1e-3
    assert [saddle[0] > 3, 0.2 < saddle[1] < 0.3] == [
        kind in ("unstable", "transition"),
        kind in ("stable", "transition"),
    ]


def test_halo_and_lyapunov_orbits_close():
    form = cm.NormalForm(cm.three_body(JUPITER), cm.lagrange_point(JUPITER, 1), 12, [(1, -1, 0)])
    for direction, is_planar in ([1, 0, 0, 0], True), ([1, 1, 0, 0], False):
        point, period = form.periodic_orbit(1.8e-3, direction)
        true = integrate(three_body_field, form.to_original(point), np.linspace(0, period, 20))
        assert true[-1] == pytest.approx(true[0], abs=1e-5)
        assert np.ptp(true[:, 1]) > 0.04 and (np.ptp(true[:, 2]) < 1e-9) == is_planar


def test_equal_saddles_and_physical_units():
    def hamiltonian(x, y, u, v):
        return (u**2 + v**2 - x**2 - y**2) / 2 + x**2 * y

    form = cm.NormalForm(hamiltonian, np.zeros(4), 8)
    point = [0.01, 0.02, -0.01, 0.005]
    assert form.energy(form.to_normal(point)) == pytest.approx(hamiltonian(*point), rel=1e-10)
    rate = 7.292115e-5
    earth = cm.rotating_body(3.986004e14, 6378137, rate, -1.0826e-3, 1.8155e-6)
    found = cm.stability(earth, [0, 4.2164e7, -rate * 4.2164e7, 0])
    assert found.verdict == "stable" and -2 * math.pi / found.frequencies[1] / 86400 == pytest.approx(815, rel=0.01)
    assert cm.stability(earth, [4.2164e7, 0, 0, rate * 4.2164e7]).verdict == "unstable"


def one_to_two(alpha):
    """The paper's body, in units in which the equilibrium is at the distance 1 and turns at the rate 1."""
    beta = (17 * alpha - 41 + 5 * math.sqrt(73 - 82 * alpha + 9 * alpha**2)) / 8
    mu = beta / 2 + 2
    sectorial = (1 - alpha) / 4
    body = cm.rotating_body(mu, 1, 1, 2 * ((mu - 1) / 3 - sectorial) / mu, sectorial / (3 * mu))
    return cm.stability(body, [0, 1, -1, 0])


def test_the_one_to_two_resonance_is_stable_at_one_point():
    for alpha in (0.9, 0.98, 0.9823588, 0.99):
        found = one_to_two(alpha)
        assert (found.verdict, found.resonance) == ("unstable", (1, 2))
    # The paper's root is good to ten places. The better one is that of the cubic term alone, in 40 digits.
    assert one_to_two(0.9823588648575125).amplitude < 1e-13
    found = one_to_two(0.9823588648766484)
    assert found.verdict == "stable" and 1e-10 < found.amplitude < 1e-9
    c = found.coefficients
    # With I1 = (M1 + M2)/2 and I2 = M1 - M2.
    quartic = [c[2, 0] / 4 + c[1, 1] / 2 + c[0, 2], c[2, 0] / 2 - 2 * c[0, 2], c[2, 0] / 4 - c[1, 1] / 2 + c[0, 2]]
    assert quartic == pytest.approx([5.69310754306, -6.24186562149, 0.52415122257], abs=1e-10)


def test_the_triangular_point_has_its_classical_verdicts():
    def at(mu):
        return cm.stability(cm.three_body(mu), cm.lagrange_point(mu, 4, planar=True))

    def mass(product):
        return (1 - math.sqrt(1 - 16 * product / 27)) / 2

    assert (at(0.01).verdict, at(0.04).verdict) == ("stable", "unstable")
    assert [(at(mass(g)).verdict, at(mass(g)).resonance) for g in (4 / 25, 9 / 100)] == [
        ("unstable", (1, 2)),
        ("unstable", (1, 3)),
    ]
    # Here Deprit and Deprit-Bartholome's determinant vanishes.
    found = at(mass(brentq(lambda g: 36 - 541 * g + 644 * g**2, 0, 0.2, xtol=1e-16)))
    assert found.verdict == "stable" and "degree 6" in found.reason
    assert at(mass(1 / 4)).verdict == "undecided"


def test_the_criterion_on_the_cone():
    def verdict(quartic):
        def hamiltonian(x, y, u, v):
            first, second = (x**2 + u**2) / 2, (y**2 + v**2) / 2
            return 3 * first - second + quartic * first**2 + (x * (y**3 - 3 * y * v**2) - u * (3 * y**2 * v - v**3)) / 4

        return cm.stability(hamiltonian, np.zeros(4), 4).verdict

    assert [verdict(k * 3**1.5) for k in (0.9, 1, 1.1, -1.1)] == ["unstable", "undecided", "stable", "stable"]
    assert cm.stability(lambda x, y, u, v: x**2 + y**2 + u**2 + v**2 + x**3, np.zeros(4)).verdict == "stable"
    assert cm.stability(lambda x, y, u, v: 2 * x**2 - y**2 + u**2 - v**2, np.zeros(4)).verdict == "undecided"


def test_the_averaged_hamiltonian_is_the_papers():
    e, s = el.Ring("e, s").gens
    factor = 3 * e * s / 16384
    assert cm.average_zonal(2) == {0: (3 * s**2 - 2) / 4}
    assert cm.average_zonal(7) == {
        5: factor * 231 * e**4 * s**4 * (13 * s**2 - 12),
        3: factor * -105 * e**2 * s**2 * (3 * e**2 + 8) * (143 * s**4 - 220 * s**2 + 80),
        1: factor * 70 * (5 * e**4 + 20 * e**2 + 8) * (429 * s**6 - 792 * s**4 + 432 * s**2 - 64),
    }


def test_the_mean_potential_is_the_mean():
    harmonics = {3: 0.3, 4: -0.2, 12: 1.0}
    field = cm.ZonalField(2, 1, harmonics)
    positions = np.array([field.state(1.5, 0.3, 1, 0.7, 2, f)[:3] for f in np.arange(64) * math.pi / 32])
    r = np.linalg.norm(positions, axis=1)
    potential = sum(2 * j * r ** (-n - 1) * eval_legendre(n, positions[:, 2] / r) for n, j in harmonics.items())
    assert field.mean_potential(1.5, 0.3, 1, 0.7) == pytest.approx(np.average(potential, weights=r**2), rel=1e-12)


@pytest.mark.parametrize("degrees", [5, 28, 55, 86, 130])
def test_frozen_orbits_are_the_critical_points(degrees):
    moon = cm.ZonalField(*MOON)
    orbits = moon.frozen_orbits(1838, math.radians(degrees), impact=True)
    assert orbits
    for orbit in orbits:
        e, g = orbit.eccentricity, orbit.pericentre
        polar = math.sqrt(1 - e**2) * math.cos(math.radians(degrees))

        def energy(e, g, polar=polar):
            return moon.mean_potential(1838, e, math.acos(polar / math.sqrt(1 - e**2)), g)

        step = 1e-4 * min(e, 1 - e, math.sin(math.radians(degrees)) ** 2)
        rises = [energy(e + de, g + dg) - energy(e, g) for de, dg in ((step, 0), (-step, 0), (0, 0.01))]
        assert rises[0] == pytest.approx(rises[1], rel=0.02, abs=0)
        assert orbit.stable == (rises[0] * rises[2] > 0)


def test_osculating_elements_keep_an_orbit_frozen():
    mu, radius, harmonics = MOON
    moon = cm.ZonalField(*MOON)

    def potential(position):
        r = np.sqrt((position**2).sum(axis=-1))
        legendre = np.polynomial.legendre.Legendre.basis
        return (
            mu / r * (sum(j * (radius / r) ** n * legendre(n)(position[..., 2] / r) for n, j in harmonics.items()) - 1)
        )

    def field(_, state):
        return [*state[3:], *(-potential(state[:3] + 1e-20j * np.eye(3)).imag / 1e-20)]

    def eccentricity(state):
        return np.linalg.norm(
            np.cross(state[3:], np.cross(state[:3], state[3:])) / mu - state[:3] / math.hypot(*state[:3])
        )

    (orbit,) = moon.frozen_orbits(1838, 1.5)
    start = moon.osculating(moon.state(1838, orbit.eccentricity, 1.5, orbit.pericentre, 1, 2))
    states = integrate(field, start, np.linspace(0, 20_000, 8))
    assert np.ptp([eccentricity(state) for state in states]) > 1e-4
    assert [eccentricity(moon.mean(state)) for state in states] == pytest.approx([orbit.eccentricity] * 8, abs=1e-6)
    circular = moon.state(1838, 0, 0, 0)
    assert moon.osculating(circular) == pytest.approx(moon.osculating(circular + 1e-7), abs=1e-6)


@pytest.fixture(scope="module")
def atwood():
    return cm.swinging_atwood(3)


def test_the_swinging_machine_is_the_papers(atwood):
    ring = el.Ring("eps")
    assert atwood.length == {
        0: ring("1 + eps/16 - 261*eps^2/2048 + 4275*eps^3/131072"),
        2: ring("-6*eps/16 + 276*eps^2/2048 - 8166*eps^3/131072"),
        4: ring("-105*eps^2/2048 + 5067*eps^3/131072"),
        6: ring("-1510*eps^3/131072"),
    }
    assert atwood.angle == {
        1: ring("2 + 2959*eps^2/16384"),
        3: ring("53*eps/192 - 1699*eps^2/16384"),
        5: ring("5813*eps^2/(5*16384)"),
    }
    assert atwood.frequency == ring("1 - 17*eps/32 + 85*eps^2/256")
    b = "-2 + 3*pi^2*delta^2 - 3*pi^2*(17 + 4*pi^2)*delta^4/16 + 3*pi^2*(4845 + 2720*pi^2 + 128*pi^4)*delta^6/5120"
    assert atwood.floquet.multipliers == atwood.floquet.multipliers.ring(f"(rho - 1)^2*(rho^2 + ({b})*rho + 1)")


def test_averaging_gives_the_same_exponent(atwood):
    # With eps = h^4, r = 1 + h*X and phi = h^2*a*sin(t), the swing is fast and the periodic motion is an equilibrium.
    potential = "(a*sin(t))^2/2 - h^4*(a*sin(t))^4/24 + h^8*(a*sin(t))^6/720"
    source = f"h^2*P^2/(4 + 2*h^4) + (a*cos(t))^2/(2*(1 + h*X)^2) + (1 + h*X)*(1 + {potential})"
    terms = el.lie_deprit(source, 10, "h", ["a^2/2", "P"], variables="t, X, a, P").normal_form
    ring = el.Ring("X, a, P, h")
    energy = sum(ring(term.coefficient) for term in terms)(h=Fraction(1, 5))
    by_x, by_a = energy.derivative("X"), energy.derivative("a")

    def at(poly, point):
        return float(poly(*map(Fraction, point), 0, 0))

    rest = fsolve(lambda point: [at(by_x, point), at(by_a, point) - point[1]], [0, 2])
    square = at(by_x.derivative("X"), rest) * at(energy.derivative("P").derivative("P"), rest)
    assert math.sqrt(square * 625 * 4 / 3) == pytest.approx(float(atwood.frequency(Fraction(1, 625))), abs=2e-8)


def test_the_monodromy_is_the_numerical_one(atwood):
    eps = Fraction(1, 2500)
    r = float(sum(atwood.length.values())(eps))
    swing = float(sum(k * c for k, c in atwood.angle.items())(eps)) / 50

    def field(_, state):
        r, phi, p, q = state.reshape(4, -1)
        return np.ravel([p / float(2 + eps), q / r**2, q**2 / r**3 - float(1 + eps) + np.cos(phi), -r * np.sin(phi)])

    start = np.array([[r], [0], [0], [r**2 * swing]]) + 1e-20j * np.eye(4)
    numerical = integrate(field, start.ravel(), [2 * math.pi])[0].reshape(4, 4).imag / 1e-20
    entries = [atwood.floquet.monodromy[i, j](Fraction(1, 50), Fraction(math.pi)) for i in range(4) for j in range(4)]
    assert [float(entry) for entry in entries] == pytest.approx(numerical.ravel(), abs=1e-8)
    # The double multiplier 1 has one eigenvector, and not the two that the paper claims.
    assert np.linalg.matrix_rank(numerical - np.eye(4), tol=1e-3) == 3


def test_mathieus_transition_curves():
    for level, degree, expected in (1, 4, "eps - eps^2/8 - eps^3/64"), (4, 6, "5*eps^2/12 - 763*eps^4/13824"):
        found = cm.floquet([[0, 1], [f"2*eps*cos(2*t) - {level} - ({expected})", 0]], degree)
        assert found.exponents == found.exponents.ring("nu^2")
    inside = cm.floquet([[0, 1], ["2*eps*sin(2t) - 1", 0]], 2).exponents
    assert inside == inside.ring("nu^2 - eps^2/4")


@pytest.mark.parametrize(
    "call, cause",
    [
        (lambda: cm.NormalForm(lambda q, p: q * p, [0], 4), "as many momenta"),
        (lambda: cm.NormalForm(lambda q, p: q * p, [0, math.nan], 4), "finite"),
        (lambda: cm.NormalForm(lambda q, p: q * p, [0, 0], 2**63), "limit"),
        (lambda: cm.NormalForm(lambda q, p: q * p, [0, 0], 4, [(1, 2)]), "1 entries"),
        (lambda: cm.NormalForm(lambda q, p: p**2 + math.cos(q), [0, 0], 4), "NumPy's"),
        (lambda: cm.NormalForm(lambda q, p: p**2 + q**0.5, [0, 0], 4), "not analytic"),
        (lambda: cm.NormalForm(lambda q, p: p**2 + q**4, [0, 0], 4), "degenerate"),
        (lambda: cm.NormalForm(lambda q, p: p**2 + np.exp(q), [0, 0], 4), "no equilibrium"),
        (lambda: cm.NormalForm(lambda q, p: 1j * q * p, [0, 0], 4), "real"),
        (lambda: cm.NormalForm(lambda q, p: q * p, [0, 0], 4).manifold(1, []), "one saddle and a centre"),
        (lambda: cm.NormalForm(cm.three_body(0.1), cm.lagrange_point(0.1, 4), 4), "focus"),
        (lambda: cm.NormalForm(cm.three_body(0.1), cm.lagrange_point(0.1, 1), 40), "too large"),
        (lambda: cm.NormalForm(cm.three_body(0.1), cm.lagrange_point(0.1, 1), 4).manifold(-1, [1, 0, 0, 0]), "reach"),
        (lambda: cm.stability(cm.three_body(0.01), cm.lagrange_point(0.01, 4)), "two degrees"),
        (lambda: cm.lagrange_point(0.7, 1), "mass ratio"),
        (lambda: cm.ZonalField(1, 1, {1: 0.1}), "at least 2"),
        (lambda: cm.ZonalField(*MOON).frozen_orbits(1838, 86), "radians"),
        (lambda: cm.ZonalField(*MOON).frozen_orbits(1838, 0), "equatorial"),
        (lambda: cm.ZonalField(*MOON).mean([1838, 0, 0, 0, 9, 0]), "no ellipse"),
        (lambda: cm.ZonalField(*MOON).mean(np.zeros(6)), "no ellipse"),
        (lambda: cm.floquet([[0, 1], [-2, 0]], 2), "i times integers"),
        (lambda: cm.floquet([["cos(t)"]], 2), "constant"),
        (lambda: cm.floquet([["eps*cos(t/2)"]], 2), "cannot have"),
        (lambda: cm.floquet([[1, 2]], 2), "square"),
        (lambda: cm.swinging_atwood(0), "at least 1"),
    ],
)
def test_bad_input_is_refused(call, cause):
    with pytest.raises(el.Error, match=cause):
        call()
