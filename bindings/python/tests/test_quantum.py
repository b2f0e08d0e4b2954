"""The quantum applications, against their definitions, second methods and the papers' tables."""

import math
from fractions import Fraction

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import linalg, special

import eliminant as el
from eliminant.applications import quantum as q

# Spheroidal functions and hydrogen

NODES, WEIGHTS = np.polynomial.legendre.leggauss(120)
CHANNELS = [(0, 1, 1.0, 2.5), (0, -1, 0.3, 7.0), (-2, 1, 2.0, 4.0), (3, -1, 1.0, 0.5)]


def assert_same_elements(a, b, tolerance):
    for name, values in vars(a).items():
        assert_allclose(values, getattr(b, name), rtol=0, atol=tolerance * abs(values).max(), err_msg=name)


@pytest.mark.parametrize("m", [0, 1, -4])
@pytest.mark.parametrize("parity", [1, -1])
def test_spheroidal_eigenvalues(m, parity):
    degrees = abs(m) + (parity < 0) + 2 * np.arange(4)
    assert_allclose(q.spheroidal_eigenvalues(m, parity, 0, 4), degrees * (degrees + 1), atol=1e-12)
    for p in [0.5, 6, 20]:
        expected = special.obl_cv(abs(m), degrees, p) + p**2
        assert_allclose(q.spheroidal_eigenvalues(m, parity, p, 4), expected, rtol=1e-10)


@pytest.mark.parametrize(("m", "parity", "field", "r"), CHANNELS)
def test_couplings_and_dipoles_are_their_integrals(m, parity, field, r):
    def functions(radius, m=m, parity=parity, eta=NODES):
        return q.spheroidal_functions(m, parity, field * radius**2 / 2, 4, eta)

    step = 1e-5
    values = functions(r)
    slopes = (functions(r + step) - functions(r - step)) / (2 * step)
    before, elements, after = (q.spheroidal_matrix_elements(m, parity, field, r + h, 4) for h in (-step, 0, step))
    assert (functions(r, eta=0.9999) > 0).all()
    assert_allclose(values * WEIGHTS @ values.T, np.identity(4), atol=1e-12)
    assert_allclose(elements.Q, -values * WEIGHTS @ slopes.T, atol=1e-8)
    assert_allclose(elements.H, slopes * WEIGHTS @ slopes.T, atol=1e-8)
    assert_allclose(elements.Q_derivative, (after.Q - before.Q) / (2 * step), atol=1e-8)
    assert_allclose(elements.eigenvalue_derivatives, (after.eigenvalues - before.eigenvalues) / (2 * step), rtol=1e-7)

    along = r * values * WEIGHTS * NODES @ functions(r, parity=-parity).T
    assert_allclose(q.spheroidal_dipoles(m, parity, field, r, 4, final_m=m), along, atol=1e-11)
    for other in (m - 1, m + 1):
        across = r * values * WEIGHTS * np.sqrt((1 - NODES**2) / 2) @ functions(r, m=other).T
        assert_allclose(q.spheroidal_dipoles(m, parity, field, r, 4, final_m=other), across, atol=1e-11)


def test_functions_of_a_high_order_do_not_underflow():
    # These live where (1 - η²)^500 is far below the least float.
    values = q.spheroidal_functions(1000, 1, 50_000, 2, 0.99 + 0.005 * NODES)
    assert_allclose(0.01 * values * WEIGHTS @ values.T, np.identity(2), atol=1e-9)


@pytest.mark.parametrize(("m", "parity"), [(0, 1), (0, -1), (-1, 1), (3, -1)])
def test_series_agree_with_the_eigenproblem(m, parity):
    for at, r in [("zero", 0.8), ("infinity", 25)]:
        series = q.spheroidal_series(m, parity, 3, 8, at)
        assert_same_elements(series.evaluate(1.5, r), q.spheroidal_matrix_elements(m, parity, 1.5, r, 3), 1e-10)


def test_nothing_jumps_at_the_matching_point():
    p = 500 * (2 * 4 + 2 + 6)
    sides = [p * (1 - 1e-14), p * (1 + 1e-14)]
    assert_same_elements(*(q.spheroidal_matrix_elements(-2, -1, 2, math.sqrt(side), 4) for side in sides), 1e-10)
    assert_allclose(*(q.spheroidal_eigenvalues(-2, -1, side, 4) for side in sides), rtol=1e-11)
    assert_allclose(q.spheroidal_matrix_elements(1, 1, 2, 1e12, 2).eigenvalues, [6e24, 10e24])


def test_hydrogen_without_a_field_and_in_a_weak_one():
    assert_allclose(q.hydrogen_levels(0, 1, 0, 4, charge=3).energies, -4.5 / np.array([1, 4, 9, 9]), atol=1e-8)
    assert_allclose(q.hydrogen_levels(2, -1, 0, 2).energies, [-1 / 32, -1 / 50], atol=1e-8)
    field = 0.02
    expected = -1 / 2 + field**2 / 4 - 53 * field**4 / 192
    assert_allclose(q.hydrogen_levels(0, 1, field).energies, [expected], rtol=0, atol=1e-9)


def test_hydrogen_in_a_strong_field_against_gaussians():
    """Functions ρ exp(-a ρ² - b z²) have closed matrix elements, and give an upper bound for m = -1."""
    a, b = (grid.ravel() for grid in np.meshgrid([0.25, 0.35, 0.6, 1.2, 3, 9], 0.01 * 2.2 ** np.arange(9)))
    A, B = np.add.outer(a, a), np.add.outer(b, b)
    overlap = 1 / (A**2 * np.sqrt(B))
    kinetic = 4 * np.outer(a, a) / A + np.outer(b, b) / B
    coulomb = 2 * np.sqrt(B / np.pi) * special.hyp2f1(0.5, 2, 2.5, 1 - B / A) * 2 / 3
    energy = linalg.eigvalsh(overlap * (kinetic + 1 / (4 * A) - coulomb - 1 / 2), overlap)[0]
    assert 0 < energy - q.hydrogen_levels(-1, 1, 1, tolerance=1e-5).energies[0] < 2e-5


def test_phase_shifts_continue_the_quantum_defects():
    binding = q.hydrogen_levels(0, -1, 2, 4, tolerance=1e-4).binding_energies[2:]
    defects = -1 / np.sqrt(2 * binding) % 1
    heights = [0.05, 0.1]
    phases = [math.atan(q.hydrogen_scattering(0, -1, 2, 1 + e).reaction_matrix[0, 0]) / math.pi % 1 for e in heights]
    parabola = np.polyfit([-binding[0], *heights], [defects[0], *phases], 2)
    assert abs(np.polyval(parabola, -binding[1]) - defects[1]) < 2e-4


def test_the_reaction_matrix_is_symmetric_by_itself_and_scales_with_the_charge():
    from eliminant.applications.quantum import _scattering

    found = q.hydrogen_scattering(0, 1, 4, 8, charge=2)
    assert_allclose(found.momenta, 2 * np.sqrt([3, 1]))
    Q, M = _scattering.coupling_series(0, 1, 9)
    solutions = [_scattering.AsymptoticSolution(Q, M, i, momentum) for i, momentum in enumerate(np.sqrt([3, 1]))]
    assert_allclose(_scattering.matched(0, 1, 1, 2, solutions, 30, 8, 100), found.reaction_matrix, atol=1e-3)


# Wells in the plane

DOUBLE_WELL = "1.849*(x^2 + y^2)/2 - 8.257825*x^2/2 - 0.28707*x^2*y^2 + 0.375509*(x^2 + y^2)^2"
PRINTED_LEVELS = """
    -3.898809 A1 -3.897242 B1 -1.423213 B2 -1.419615 A2 -0.903803 A1 -0.807265 B1 1.160673 A1 1.196685 B1 1.217782 A1
    1.346141 B2 1.529112 A2 2.056203 B1 3.242163 B2 3.684687 A1 3.773432 A1 3.918503 B2 3.923146 A2 4.039048 B1
    4.365241 A2 5.300808 B1 5.667120 A1 5.940909 B2 6.293753 B2 6.683205 A2 6.735355 B1 6.740105 A1 6.907529 B1
""".split()  # noqa: SIM905


def on_a_grid(potential, count, half_width, size=35):
    """Levels and functions from sinc functions on a grid, which share nothing with the oscillator basis."""
    x, step = np.linspace(-half_width, half_width, size, retstep=True)
    kinetic = linalg.toeplitz([np.pi**2 / 6, *((-1) ** k / k**2 for k in range(1, size))]) / step**2
    values = sum(float(c) * np.outer(x**a, x**b) for (a, b), c in el.Ring("x, y")(potential).terms())
    matrix = np.kron(kinetic, np.identity(size)) + np.kron(np.identity(size), kinetic) + np.diag(values.ravel())
    energies, vectors = linalg.eigh(matrix, subset_by_index=(0, count - 1))
    return x, energies, vectors.T.reshape(count, size, size) / step


def test_the_double_well():
    levels = q.schroedinger2d_levels(DOUBLE_WELL, 27)
    x, energies, functions = on_a_grid(DOUBLE_WELL, 27, 4.2)
    assert_allclose([level.energy for level in levels], energies, atol=1e-7)
    assert [level.symmetry for level in levels] == PRINTED_LEVELS[1::2]
    for level, printed, function in zip(levels, PRINTED_LEVELS[::2], functions, strict=True):
        # The printed levels are too high, the more so the more of the state lies at the origin.
        assert 0 < float(printed) - level.energy < 1.3e-3 + 0.4 * level.wave_function(0, 0) ** 2
        assert_allclose(abs(level.wave_function(x[:, None], x)), abs(function), atol=1e-4)


@pytest.mark.parametrize(
    ("potential", "names"),
    [
        ("x^4 + y^4 + x^2*y - y", {"A'", "A''"}),
        ("x^4 + y^4 + 2*x*y", {"A", "B"}),
        ("x^4 + y^4 - x^3 + x*y^2 + y", {"A"}),
        ("(x^2 + y^2 - 2)^2", {"A1", "B1", "B2", "A2"}),
    ],
)
def test_other_symmetries(potential, names):
    levels = q.schroedinger2d_levels(potential, 5, tolerance=1e-6)
    assert_allclose([level.energy for level in levels], on_a_grid(potential, 5, 3.2, 27)[1], atol=1e-5)
    assert {level.symmetry for level in levels} == names


def test_any_origin_units_and_names():
    levels = q.schroedinger2d_levels("(u - 1000)^2/10^6 + (v + 7)^2 + 5", 3, mass=2, variables="u, v")
    assert_allclose([level.energy for level in levels], 5.5 + np.array([0.5, 1.5, 2.5]) / 1000, rtol=1e-10)
    assert_allclose(q.schroedinger2d_levels("10^20*(x^2 + y^2)/2", 1)[0].energy, 1e10)


def test_a_deeper_well_away_from_the_origin_is_found():
    (level,) = q.schroedinger2d_levels("x^2*(x - 12)^2/144 - x/6 + y^2", 1, tolerance=1e-4)
    assert level.energy < 0 and abs(level.wave_function(12, 0)) > 0.5


def test_a_potential_that_confines_only_in_quantum_mechanics():
    levels = q.schroedinger2d_levels("x^2*y^2", 1, tolerance=1e-4)
    assert_allclose(levels[0].energy, on_a_grid("x^2*y^2", 1, 6, 33)[1][0], atol=1e-4)


# The collective model

OSMIUM = q.CollectiveModel(C2=-564.76, C3=733.01, C4=13546, C5=-8535.1, C6=-41635, B2=112.48, P3=-0.0531)


def osmium(L):
    return q.gcm_spectrum(OSMIUM, L, 30, scale=12.00537)


def test_the_sizes_of_bases():
    assert [len(q.o5_basis(L, 30)) for L in (0, 1, 2, 3, 4, 5, 6)] == [91, 0, 165, 75, 225, 135, 271]
    assert [len(q.o5_basis(18, nu)) for nu in range(10, 55, 5)] == [2, 23, 81, 181, 323, 506, 731, 998, 1306]
    # Table 2 counts the pairs (ν, λ).
    assert [len({state[:2] for state in q.o5_basis(10, nu)}) for nu in range(5, 35, 5)] == [1, 12, 36, 72, 121, 182]
    assert sum((2 * L + 1) * len(q.o5_basis(L, 12)) for L in range(25)) == math.comb(17, 5)


def test_the_norm_of_a_harmonic():
    # The Legendre polynomial P_9(cos 3γ) is 1 at γ = 0, and has the squared norm 2/57.
    assert_allclose(q.O5Harmonics(0, 27).components(27, 9, 0)[0] ** -2, 2 / 57)


@pytest.mark.parametrize("L", [2, 3, 6, 9])
def test_harmonics_are_orthonormal_eigenfunctions_of_the_casimir_operator(L):
    harmonics = q.O5Harmonics(L, 12)
    K = np.arange(-L, L + 1)

    def values(label, gamma):
        components = harmonics.components(*label, gamma)
        return np.array([components.get(k, 0) for k in K])

    raising = np.diag(np.sqrt(L * (L + 1) - K[:-1] * K[1:]), -1)
    squares = [np.linalg.matrix_power(raising + sign * raising.T, 2) * sign / 4 for sign in (1, -1)] + [np.diag(K**2)]
    gamma, step = 0.4, 1e-4
    rotation = sum(square / (4 * np.sin(gamma - 2 * k * np.pi / 3) ** 2) for k, square in enumerate(squares, 1))
    for label in harmonics.labels:
        before, at, after = (values(label, gamma + h) for h in (-step, 0, step))
        vibration = (after - 2 * at + before) / step**2 + 3 / np.tan(3 * gamma) * (after - before) / (2 * step)
        assert_allclose(rotation @ at - vibration, label[0] * (label[0] + 3) * at, atol=1e-3)

    x, weights = np.polynomial.legendre.leggauss(6)
    table = np.array([[values(label, np.arccos(node) / 3) for node in x] for label in harmonics.labels])
    for power in range(3):
        integrals = np.einsum("ank,bnk,n->ab", table, table, weights * x**power / 3)
        assert_allclose(harmonics.cos_3gamma(power), integrals, atol=1e-12)


@pytest.mark.parametrize("L", [0, 2, 5, 8])
@pytest.mark.parametrize(("degree", "square"), [(1, 1), (2, 2 / 7)])
def test_the_sum_rule_of_quadrupole_operators(L, degree, square):
    initial = q.O5Harmonics(L, 10)
    elements = np.vstack(
        [q.O5Harmonics(final, 12).quadrupole(initial, degree) for final in range(max(L - 3, 0), L + 4)]
    )
    assert_allclose(elements.T @ elements, (2 * L + 1) * square * np.identity(len(initial.labels)), atol=1e-12)


def test_a_vibrator_in_a_basis_that_does_not_fit():
    vibrator = q.CollectiveModel(B2=100, C2=500)
    quantum = 0.658211828 * math.sqrt(vibrator.C2 / vibrator.B2)
    energies = q.gcm_spectrum(vibrator, 6, 30, count=5, scale=16).energies
    assert_allclose(energies, quantum * (np.array([3, 4, 5, 5, 6]) + 2.5), rtol=1e-10)


def test_the_levels_and_moments_of_osmium():
    levels = {
        0: [-5.683],
        2: [-5.546, -4.937],
        3: [-4.750],
        4: [-5.260, -4.596, -4.174],
        5: [-4.343],
        6: [-4.854, -4.164],
    }
    for L, energies in levels.items():
        assert_allclose(osmium(L).energies[: len(energies)], energies, atol=1e-3)
    # The paper has the other signs for L = 5.
    moments = {2: [-1.51, 1.46, -0.929], 4: [-1.85, -0.517, 2.13], 5: [-0.953, 0.912, -0.421], 6: [-1.95, -1.02, 0.915]}
    for L, values in moments.items():
        assert_allclose(q.gcm_quadrupole_moments(osmium(L), Z=76, A=186), values, rtol=5e-3)


def test_moments_of_a_stiff_rotor_follow_from_its_shape():
    rotor = q.CollectiveModel(B2=400, C2=-500, C3=1500, C4=15000)
    ground = q.gcm_quadrupole_moments(q.gcm_spectrum(rotor, 2, 40, count=1), Z=76, A=186)[0]
    for L, K in [(4, 0), (3, 2), (5, 2), (7, 2)]:
        moment = q.gcm_quadrupole_moments(q.gcm_spectrum(rotor, L, 40, count=1), Z=76, A=186)[0]
        assert_allclose(moment / ground, -3.5 * (3 * K**2 - L * (L + 1)) / ((L + 1) * (2 * L + 3)), atol=0.06)


def test_the_transitions_of_osmium():
    # The paper has 0.248 for 2.48, and 0.00835 for 0.00819.
    printed = {
        (0, 2): [[2.99, 0.0389, 0.00526], [0.0228, 0.249, 2.48], [0.00819, 0.000121, 0.0573]],
        (2, 2): [[0.801, 0.0778, 0.00182], [0.0779, 0.746, 0.0000199], [0.00182, 0.0000199, 0.300]],
        (2, 3): [[0.0207, 0.00000291, 0.000429], [1.32, 0.00131, 0.0261], [0.151, 0.0000855, 0.00386]],
    }
    for (initial, final), values in printed.items():
        assert_allclose(q.gcm_transitions(osmium(initial), osmium(final), Z=76, A=186), values, rtol=1e-2)


def test_the_default_basis_stays_inside_a_barrier():
    samarium = q.CollectiveModel(C2=-422.74, C3=493.92, C4=7983.6, C5=370.53, C6=8279.78, D6=-28041.74, B2=62.714)
    assert_allclose(q.gcm_spectrum(samarium, 2).energies, q.gcm_spectrum(samarium, 2, scale=14).energies, atol=1e-4)
    with pytest.raises(el.LimitError, match="falls at large β"):
        q.gcm_spectrum(samarium, 2, scale=10)


# SU(3)


def label_spectrum(lam, mu, L):
    return [float(value) for value in q.su3_label_spectrum(lam, mu, L)]


def test_the_table_of_eigenvalues():
    printed = {
        0: [0],
        2: [-31.3847, 31.38471],
        3: [0],
        4: [137.0156, -122.7053, -14.31030],
        5: [93, -93],
        6: [320.3878, -281.7338, -84.20615, 45.55215],
        7: [256.2905, -240.3314, -15.95906],
        8: [-506.4812, -204.1943, 185.7775, -55.10207],
        9: [-447.4137, -155.1731, 109.5868],
        10: [-796.0580, -389.3111, -160.5985, 31.30092],
        11: [-714.8744, -332.4611, -54.66451],
        12: [-633.5932, -295.7156, -124.6912],
        13: [-554.7808, -230.5525],
        14: [-483.5491, -264.4509],
        15: [-418],
        16: [-396.6667],
    }
    for L in range(18):
        assert_allclose(label_spectrum(10, 6, L), sorted(printed.get(L, [])), atol=1e-4)


@pytest.mark.parametrize(("lam", "mu"), [(0, 0), (1, 0), (0, 3), (1, 1), (5, 5), (7, 4), (2, 9), (8, 6)])
def test_all_bases_give_one_spectrum(lam, mu):
    momenta = [L for L in range(lam + mu + 2) if q.su3_multiplicity(lam, mu, L)]
    assert 2 * sum((2 * L + 1) * q.su3_multiplicity(lam, mu, L) for L in momenta) == (lam + 1) * (mu + 1) * (
        lam + mu + 2
    )
    for L in momenta:
        expected = label_spectrum(lam, mu, L)
        assert_allclose(label_spectrum(mu, lam, L), -np.flip(expected), atol=1e-10)
        assert_allclose(q.su3_gelfand_tsetlin(lam, mu, L).eigenvalues, expected, atol=1e-9)
        for name in ["elliott", "bargmann-moshinsky"]:
            basis = q.su3_basis(lam, mu, L, name)
            A = basis.orthonormalization
            assert (basis.operator == basis.operator.T).all()
            assert_allclose(basis.eigenvalues, expected, atol=1e-9)
            assert_allclose(A @ basis.overlap @ A.T, np.identity(len(A)), atol=1e-9)


def test_the_matrices_of_the_paper():
    basis = q.su3_basis(10, 6, 6, "bargmann-moshinsky")
    assert_allclose(basis.gram.to_numpy()[0] / 1e16, [7.420552446, 1.265307137, 0.7182987559, 0.5360438477])
    assert_allclose(basis.orthonormalization[0], [1.109832696, -0.5898805458, 0.1632032466, -0.008952325776])
    assert_allclose(basis.operator.diagonal(), [319.7180436, 34.17110415, -125.1337108, -228.7554369])
    assert_allclose(basis.operator.diagonal(1), [13.74962194, 41.32579910, 89.49710939])
    basis = q.su3_basis(10, 6, 6, "elliott")
    diagonal = [basis.gram[i, i].to_fraction() / weight for i, weight in enumerate(basis.weights)]
    assert diagonal == list(map(Fraction, ["221059/572033", "317467/1716099", "204329/1716099", "16415/81719"]))
    assert_allclose(basis.overlap[0], [1, -0.05215172237, 0.003136702244, -0.0002132393883])
    assert_allclose(basis.operator.diagonal(), [317.482, 20.9536, -165.620, -172.815], atol=1e-3)


def test_the_largest_representation_of_the_paper():
    assert sum(q.su3_multiplicity(125, 120, L) for L in range(246)) == 7623
    expected = label_spectrum(125, 120, 120)
    assert_allclose(q.su3_gelfand_tsetlin(125, 120, 120).eigenvalues, expected, rtol=0, atol=1e-7)
    assert_allclose(q.su3_basis(125, 30, 120).eigenvalues, label_spectrum(125, 30, 120), rtol=0, atol=1e-7)


# Refusals


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: q.spheroidal_eigenvalues(0, 0, 1, 1), el.BadArgumentError, "parity must be 1 or -1"),
        (lambda: q.spheroidal_eigenvalues(0.5, 1, 1, 1), el.BadArgumentError, "m must be an integer"),
        (lambda: q.spheroidal_eigenvalues(0, 1, math.nan, 1), el.BadArgumentError, "p must be finite"),
        (lambda: q.spheroidal_eigenvalues(0, 1, 10**400, 1), el.LimitError, "p is limited"),
        (lambda: q.spheroidal_eigenvalues(0, 1, 1, 2**63), el.LimitError, "count is limited"),
        (lambda: q.spheroidal_matrix_elements(0, 1, -1, 1, 1), el.BadArgumentError, "field must not be negative"),
        (lambda: q.spheroidal_functions(0, 1, 1, 1, [2]), el.BadArgumentError, "between -1 and 1"),
        (lambda: q.spheroidal_functions(0, 1, 1e9, 1, [0]), el.LimitError, "is limited"),
        (lambda: q.spheroidal_dipoles(0, 1, 1, 1, 1, final_m=2), el.BadArgumentError, "final_m must be"),
        (lambda: q.spheroidal_series(0, 1, 1, 1, "one"), el.BadArgumentError, "at must be"),
        (lambda: q.spheroidal_series(0, 1, 1, 9, "zero").evaluate(1, 1e30), el.LimitError, "too large for a float"),
        (lambda: q.hydrogen_levels(0, 1, 1, charge=0), el.BadArgumentError, "charge must be positive"),
        (lambda: q.hydrogen_levels(0, 1, 1e9), el.LimitError, "is limited"),
        (lambda: q.hydrogen_scattering(0, 1, 1, 0.3), el.BadArgumentError, "above the first threshold, 0.5"),
        (lambda: q.hydrogen_scattering(0, 1, 1, 1.5), el.UndefinedError, "Landau threshold"),
        (lambda: q.hydrogen_scattering(0, 1, 1, 1.4999), el.LimitError, "near a threshold"),
        (lambda: q.schroedinger2d_levels("(x + y)^4", 1), el.UndefinedError, "constant along a direction"),
        (lambda: q.schroedinger2d_levels("3", 1), el.UndefinedError, "constant along a direction"),
        (lambda: q.schroedinger2d_levels("x^2 + y^2 + x^2*y", 1), el.UndefinedError, "not bounded below"),
        (lambda: q.schroedinger2d_levels("x^2*y^2 - x", 1), el.UndefinedError, "not bounded below"),
        (lambda: q.schroedinger2d_levels("x^2 + z^2", 1), el.ParseError, "unknown variable z"),
        (lambda: q.schroedinger2d_levels("x^2", 1, variables="x"), el.BadArgumentError, "two names"),
        (lambda: q.schroedinger2d_levels("x^100 + y^2", 1), el.LimitError, "degree"),
        (lambda: q.schroedinger2d_levels(el.Ring("x, y", mod=7)("x^2 + y^2"), 1), el.BadArgumentError, "rational"),
        (lambda: q.schroedinger2d_levels(el.Ring("x, y", algebraic="i: i^2 + 1")("x^2 + i"), 1), el.Error, "i"),
        (lambda: q.CollectiveModel(B2=0), el.BadArgumentError, "B2 must be positive"),
        (lambda: q.gcm_spectrum({"B2": 1}, 0), el.BadArgumentError, "must be a CollectiveModel"),
        (lambda: q.gcm_spectrum(OSMIUM, 1), el.UndefinedError, "no state with L = 1"),
        (lambda: q.gcm_spectrum(OSMIUM, 20, 12), el.BadArgumentError, "too small"),
        (lambda: q.gcm_spectrum(OSMIUM, 2, 8), el.LimitError, "raise nu_max"),
        (lambda: q.gcm_spectrum(OSMIUM, 40, 200), el.LimitError, "lower nu_max"),
        (lambda: q.gcm_spectrum(q.CollectiveModel(B2=1, C2=-1), 0), el.UndefinedError, "no well"),
        (lambda: q.gcm_transitions(osmium(0), q.gcm_spectrum(OSMIUM, 2), Z=76, A=186), el.BadArgumentError, "same"),
        (lambda: q.gcm_quadrupole_moments(osmium(2), Z=186, A=76), el.BadArgumentError, "A must be at least 186"),
        (lambda: q.O5Harmonics(2, 4).components(3, 0, 0), el.BadArgumentError, "not among the labels"),
        (lambda: q.su3_basis(2, 2, 1), el.UndefinedError, "no state with L = 1"),
        (lambda: q.su3_basis(2, 2, 2, "vergados"), el.BadArgumentError, "basis must be"),
        (lambda: q.su3_label_spectrum(-1, 2, 2), el.BadArgumentError, "lam must be at least 0"),
        (lambda: q.su3_gelfand_tsetlin(2, 2**63, 2), el.LimitError, "mu is limited"),
    ],
)
def test_refusals(call, error, words):
    with pytest.raises(error, match=words):
        call()
