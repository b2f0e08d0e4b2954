"""The geometric collective model of even nuclei: energies, quadrupole moments and E2 transitions.

The Hamiltonian is diagonalised in the states of an oscillator in five dimensions. Each of its terms is a power of β
times an angular operator. The angular matrices are exact before rounding. A power of β is a product of bidiagonal
steps between neighbouring seniorities, which has none of the cancellation of the closed sums of Γ functions.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, fields
from functools import lru_cache

import numpy
from scipy import linalg

from ..._errors import BadArgumentError, LimitError, UndefinedError
from .._arguments import Floats, positive, real, whole_number
from ._arguments import MAX_DENSE
from ._o5 import O5Harmonics, o5_basis

# In 10^-21 MeV s, which goes with masses in 10^-42 MeV s².
HBAR = 0.658211828
# The radius of a nucleus of one nucleon, in fm, and the fm² in a barn.
RADIUS = 1.1
BARN = 100
MAX_NUCLEONS = 1000
# The default basis minimises the sum of this many diagonal elements for L = 0.
FITTED_STATES = 10
# The values of cos 3γ along which the fall of a potential is sought.
EDGE_DIRECTIONS = 21
# The error of a level is judged by leaving out this many shells. Since β³ cos 3γ joins shells that are three apart,
# fewer would leave some Hamiltonians unchanged.
OUTER_SHELLS = 3


@dataclass(frozen=True, kw_only=True)
class CollectiveModel:
    """The parameters of a nucleus. Those of the potential are in MeV, and the mass B2 in 10^-42 MeV s².

    The potential is C2 β²/√5 - C3 √(2/35) β³ cos 3γ + C4 β⁴/5 - C5 √(2/175) β⁵ cos 3γ + C6 (2/35) β⁶ cos² 3γ +
    D6 β⁶/(5√5). The kinetic energy is -ħ²Δ/(2B) + P3 {[[π × α]^2 × π]^0}/3, with B = 2 B2/√5, and P3 in the inverse
    unit of B2.
    """

    B2: float
    C2: float = 0.0
    C3: float = 0.0
    C4: float = 0.0
    C5: float = 0.0
    C6: float = 0.0
    D6: float = 0.0
    P3: float = 0.0

    def __post_init__(self) -> None:
        for field in fields(self):
            object.__setattr__(self, field.name, real(getattr(self, field.name), field.name))
        positive(self.B2, "B2")

    @property
    def _mass(self) -> float:
        return 2 * self.B2 / math.sqrt(5)

    def _potential_terms(self) -> dict[tuple[int, int], float]:
        """The coefficients, by the powers of β and of cos 3γ."""
        return {
            (2, 0): self.C2 / math.sqrt(5),
            (3, 1): -self.C3 * math.sqrt(2 / 35),
            (4, 0): self.C4 / 5,
            (5, 1): -self.C5 * math.sqrt(2 / 175),
            (6, 0): self.D6 / (5 * math.sqrt(5)),
            (6, 2): self.C6 * 2 / 35,
        }


@dataclass(frozen=True, eq=False)
class CollectiveSpectrum:
    """The lowest levels of one angular momentum L.

    energies: in MeV, ascending.
    changes: how far each energy rises without the three outermost shells of the basis.
    states: the (ν, λ, μ) of the basis, as from `o5_basis`.
    vectors: a column over `states` for each level.
    scale: the inverse oscillator length in β.
    """

    model: CollectiveModel
    L: int
    nu_max: int
    scale: float
    energies: Floats
    changes: Floats
    states: tuple[tuple[int, int, int], ...]
    vectors: Floats


@lru_cache(maxsize=32)
def harmonics_of(L: int, nu_max: int) -> O5Harmonics:
    return O5Harmonics(L, nu_max)


@lru_cache(maxsize=64)
def cosine_matrix(L: int, nu_max: int, power: int) -> Floats:
    """It is the same for every nucleus, so a fit computes it once."""
    harmonics = harmonics_of(L, nu_max)
    return harmonics.cos_3gamma(power) if power else numpy.identity(len(harmonics.labels))


@lru_cache(maxsize=4096)
def radial_matrix(final: int, initial: int, power: int, nu_max: int) -> Floats:
    """β^power between the radial functions of two seniorities, which differ by at most the power, and in its parity."""
    nodes = numpy.arange(nu_max // 2 + 1 + power)

    def step(seniority: int) -> Floats:
        """β F(n, λ) = √(n + λ + 5/2) F(n, λ + 1) - √n F(n - 1, λ + 1); the transpose leads back."""
        block: Floats = numpy.diag(numpy.sqrt(nodes + seniority + 2.5)) - numpy.diag(numpy.sqrt(nodes[1:]), 1)
        return block

    top = (initial + final + power) // 2
    matrix = numpy.identity(len(nodes))
    for seniority in range(initial, top):
        matrix = step(seniority) @ matrix
    for seniority in reversed(range(final, top)):
        matrix = step(seniority).T @ matrix
    return matrix[: (nu_max - final) // 2 + 1, : (nu_max - initial) // 2 + 1].copy()


def with_radial_part(angular: Floats, power: int, final_L: int, initial_L: int, nu_max: int) -> Floats:
    """The matrix of β^power times an angular operator, between the states of `o5_basis`."""
    finals, initials = ([label[0] for label in harmonics_of(L, nu_max).labels] for L in (final_L, initial_L))
    rows, columns = (numpy.cumsum([0] + [(nu_max - one) // 2 + 1 for one in side]) for side in (finals, initials))
    matrix = numpy.zeros((rows[-1], columns[-1]))
    for i, j in zip(*numpy.nonzero(angular), strict=True):
        radial = radial_matrix(finals[i], initials[j], power, nu_max)
        matrix[rows[i] : rows[i + 1], columns[j] : columns[j + 1]] = angular[i, j] * radial
    return matrix


def scalar_matrix(L: int, nu_max: int, beta_power: int, cosine_power: int) -> Floats:
    return with_radial_part(cosine_matrix(L, nu_max, cosine_power), beta_power, L, L, nu_max)


def hamiltonian(model: CollectiveModel, L: int, nu_max: int, scale: float) -> Floats:
    phonons = numpy.array([nu for nu, _, _ in o5_basis(L, nu_max)])
    jumps = abs(phonons[:, None] - phonons)
    # The momenta have the same ladder operators as the coordinates, so each jump in ν only gets a factor.
    momentum = (HBAR * scale) ** 2
    matrix = momentum / (2 * model._mass) * numpy.where(jumps, -1, 1) * scalar_matrix(L, nu_max, 2, 0)
    if model.P3:
        factor = -math.sqrt(2 / 35) * momentum / scale * model.P3 / 3
        matrix += factor * numpy.where(jumps == 1, 1, -3) * scalar_matrix(L, nu_max, 3, 1)
    for (beta_power, cosine_power), coefficient in model._potential_terms().items():
        if coefficient:
            matrix += coefficient / scale**beta_power * scalar_matrix(L, nu_max, beta_power, cosine_power)
    return matrix


def positive_roots(coefficients: Floats) -> list[float]:
    return [float(root.real) for root in numpy.roots(coefficients[::-1]) if root.imag == 0 and root.real > 0]


def outer_edge(model: CollectiveModel) -> float:
    """The least β at which the potential falls through 0 for good, or infinity.

    Many fitted potentials do so behind a barrier. A basis that reaches further finds spurious states there.
    """
    edge = math.inf
    for cosine in numpy.linspace(-1, 1, EDGE_DIRECTIONS):
        # The potential over β², by ascending powers.
        along = numpy.zeros(5)
        for (beta_power, cosine_power), coefficient in model._potential_terms().items():
            along[beta_power - 2] += coefficient * cosine**cosine_power
        roots = positive_roots(along)
        if roots and along[along != 0][-1] < 0:
            edge = min(edge, max(roots))
    return edge


def fitted_scale(model: CollectiveModel) -> float:
    """The most compact basis at which the sum of the first diagonal elements has a minimum.

    With t = 1/scale² the sum is a/t + b t + c t² + d t³, as the terms that are odd in β have no diagonal.
    """
    nu_max = FITTED_STATES
    first = numpy.argsort([nu for nu, _, _ in o5_basis(0, nu_max)], kind="stable")[:FITTED_STATES]

    def trace(beta_power: int, cosine_power: int) -> float:
        return float(scalar_matrix(0, nu_max, beta_power, cosine_power).diagonal()[first].sum())

    # The derivative, times t², by ascending powers of t.
    slope = numpy.zeros(5)
    slope[0] = -(HBAR**2) / (2 * model._mass) * trace(2, 0)
    for (beta_power, cosine_power), coefficient in model._potential_terms().items():
        slope[beta_power // 2 + 1] += beta_power // 2 * coefficient * trace(beta_power, cosine_power)
    roots = positive_roots(slope)
    if not roots:
        raise UndefinedError("the potential has no well that holds ten states; to diagonalise anyway, give a scale")
    return 1 / math.sqrt(min(roots))


def gcm_spectrum(
    model: CollectiveModel,
    L: int,
    nu_max: int = 30,
    *,
    count: int = 3,
    scale: float | None = None,
    tolerance: float = 0.05,
) -> CollectiveSpectrum:
    """The lowest `count` levels of angular momentum L, in the basis of at most nu_max phonons.

    scale: (B2' C2'/ħ²)^(1/4) for the basis oscillator. By default it is fitted to the model, the same for every L.
    tolerance: in MeV. A `LimitError` is raised if a level changes by more without the outermost shells.

    >>> vibrator = CollectiveModel(B2=100, C2=500)
    >>> gcm_spectrum(vibrator, 2, 10).energies.round(4).tolist()
    [5.1513, 6.6231, 8.0949]
    """
    if not isinstance(model, CollectiveModel):
        raise BadArgumentError(f"model must be a CollectiveModel, not a {type(model).__name__}")
    states = o5_basis(L, nu_max)
    L = int(L)
    nu_max = int(nu_max)
    count = whole_number(count, "count", 1, MAX_DENSE)
    tolerance = positive(tolerance, "tolerance")
    if L == 1:
        raise UndefinedError("the collective model has no state with L = 1")
    if len(states) > MAX_DENSE:
        raise LimitError(f"the basis has {len(states)} states, and the limit is {MAX_DENSE}: lower nu_max")
    inner = [index for index, (nu, _, _) in enumerate(states) if nu <= nu_max - OUTER_SHELLS]
    if len(inner) < count:
        raise BadArgumentError(f"nu_max = {nu_max} is too small for {count} levels with L = {L}")
    if scale is None:
        # The last shell turns back at √(2ν + 5) oscillator lengths.
        scale = max(fitted_scale(model), math.sqrt(2 * nu_max + 5) / outer_edge(model))
    scale = positive(scale, "scale")

    matrix = hamiltonian(model, L, nu_max, scale)
    energies, vectors = linalg.eigh(matrix, subset_by_index=(0, count - 1))
    changes = linalg.eigvalsh(matrix[numpy.ix_(inner, inner)], subset_by_index=(0, count - 1)) - energies
    if changes.max() > tolerance:
        raise LimitError(
            f"a level with L = {L} changes by {changes.max():.2g} MeV with the outermost shells: raise nu_max or "
            f"tolerance; if the potential falls at large β, lower nu_max or raise the scale from {scale:.3g}"
        )
    return CollectiveSpectrum(model, L, nu_max, scale, energies, changes, tuple(states), vectors)


def reduced_quadrupole(final: CollectiveSpectrum, initial: CollectiveSpectrum, Z: int, A: int) -> Floats:
    """The reduced matrix elements in e b of 3 Z R²/(4π) (α - 10/√(70π) [α × α]^2)."""
    if not isinstance(final, CollectiveSpectrum) or not isinstance(initial, CollectiveSpectrum):
        raise BadArgumentError("the levels must come from gcm_spectrum")
    if (final.model, final.nu_max, final.scale) != (initial.model, initial.nu_max, initial.scale):
        raise BadArgumentError("the two spectra must have the same model, nu_max and scale")
    Z = whole_number(Z, "Z", 1, MAX_NUCLEONS)
    A = whole_number(A, "A", Z, MAX_NUCLEONS)
    nu_max = final.nu_max
    operator = numpy.zeros((len(final.states), len(initial.states)))
    for degree, coefficient in ((1, 1.0), (2, -10 / math.sqrt(70 * math.pi))):
        angular = harmonics_of(final.L, nu_max).quadrupole(harmonics_of(initial.L, nu_max), degree)
        operator += coefficient / final.scale**degree * with_radial_part(angular, degree, final.L, initial.L, nu_max)
    charge = 3 * Z * (RADIUS * math.cbrt(A)) ** 2 / (4 * math.pi * BARN)
    return charge * final.vectors.T @ operator @ initial.vectors


def gcm_quadrupole_moments(spectrum: CollectiveSpectrum, *, Z: int, A: int) -> Floats:
    """The spectroscopic quadrupole moment of each level in e b, for Z protons among A nucleons.

    >>> rotor = CollectiveModel(B2=100, C2=-500, C3=600, C4=12000)
    >>> gcm_quadrupole_moments(gcm_spectrum(rotor, 2, count=1), Z=76, A=186).round(1).tolist()
    [-1.5]
    """
    reduced = reduced_quadrupole(spectrum, spectrum, Z, A).diagonal()
    L = spectrum.L
    three_j = math.sqrt(L * (2 * L - 1) / ((L + 1) * (2 * L + 1) * (2 * L + 3)))
    return math.sqrt(16 * math.pi / 5) * three_j * reduced


def gcm_transitions(initial: CollectiveSpectrum, final: CollectiveSpectrum, *, Z: int, A: int) -> Floats:
    """B(E2) in e² b² from each level of `initial`, a row, to each level of `final`, a column.

    >>> rotor = CollectiveModel(B2=100, C2=-500, C3=600, C4=12000)
    >>> ground, first = (gcm_spectrum(rotor, L, count=1) for L in (0, 2))
    >>> gcm_transitions(ground, first, Z=76, A=186).round(1).tolist()
    [[2.9]]
    """
    return reduced_quadrupole(final, initial, Z, A).T ** 2 / (2 * initial.L + 1)
