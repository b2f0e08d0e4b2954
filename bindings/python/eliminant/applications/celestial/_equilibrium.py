"""An equilibrium of a Hamiltonian in floats, its normal modes, and the Taylor series in those.

The real normal variables q and p give a centre the energy w*(q^2 + p^2)/2 and a saddle r*q*p. The complex ones are
x = (q + i*p)/sqrt(2) and y = (p + i*q)/sqrt(2) for a centre, so that each mode has the energy eigenvalue*x*y.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.linalg import schur

from ..._errors import BadArgumentError, Error, UndefinedError, UnsupportedError
from .._arguments import reals
from ._jets import Array, Jet, Monomials

Hamiltonian = Callable[..., Any]

NEWTON_STEPS = 50
# A step of Newton's method below this share of the point is followed by one last step.
NEWTON_TOLERANCE = 1e-11
# Rounding splits a Jordan block by the root of the precision, so eigenvalues this near, relatively, are taken as one.
SEPARATION = 1e-6


def expanded(hamiltonian: Hamiltonian, point: Array, slopes: Array, monomials: Monomials) -> list[Array]:
    """The homogeneous parts of H(point + slopes * z)."""
    arguments = [Jet.linear(monomials, value, row) for value, row in zip(point, slopes, strict=True)]
    try:
        with np.errstate(all="ignore"):
            value = hamiltonian(*arguments)
    except Error:
        raise
    except TypeError as error:
        raise BadArgumentError(
            f"the Hamiltonian must be a function of {len(point)} arguments, made of arithmetic and NumPy's sqrt, exp, "
            f"log, sin, cos and tan: {error}"
        ) from error
    except ArithmeticError as error:
        raise UndefinedError(f"the Hamiltonian has no Taylor series at {point.tolist()}: {error}") from error
    if not isinstance(value, Jet):
        raise BadArgumentError("the Hamiltonian must return one number that depends on its arguments")
    if not all(np.isfinite(part).all() for part in value.parts):
        raise UndefinedError(f"the Taylor series of the Hamiltonian overflows at {point.tolist()}")
    return value.parts


def symplectic_matrix(freedoms: int) -> Array:
    return np.kron([[0, 1], [-1, 0]], np.eye(freedoms))


class Equilibrium:
    """The `point` that Newton's method finds from a guess, with the `energy`, the `hessian` and the `eigenvalues`."""

    def __init__(self, hamiltonian: Hamiltonian, guess: ArrayLike) -> None:
        self.point = reals(guess, "the point")
        if self.point.ndim != 1 or len(self.point) % 2 or not len(self.point):
            raise BadArgumentError("the point must list the coordinates and then as many momenta")
        size = len(self.point)
        monomials = Monomials(size, 2)
        has_converged = False
        for _ in range(NEWTON_STEPS):
            parts = expanded(hamiltonian, self.point, np.eye(size), monomials)
            if any(abs(part.imag).max() > SEPARATION * abs(parts[2]).max() for part in parts):
                raise BadArgumentError("the Hamiltonian must be real")
            self.energy = float(parts[0][0].real)
            self.hessian = monomials.gradient(2, parts[2]).real
            if has_converged or not parts[1].any():
                break
            try:
                step = np.linalg.solve(self.hessian, parts[1].real)
            except np.linalg.LinAlgError:
                raise UndefinedError(f"{self.point.tolist()} is no equilibrium, and the Hessian is singular") from None
            self.point = self.point - step
            has_converged = bool(abs(step).max() <= NEWTON_TOLERANCE * max(1, abs(self.point).max()))
        else:
            raise UndefinedError("Newton's method finds no equilibrium from this point")
        self.matrix = symplectic_matrix(size // 2) @ self.hessian
        self.eigenvalues = np.linalg.eigvals(self.matrix)
        self.resolution = SEPARATION * abs(self.eigenvalues).max()

    def eigenspace(self, eigenvalue: complex, dimension: int) -> Array:
        """Orthonormal columns for a cluster, from the Schur form that has it first."""
        distances = np.sort(abs(self.eigenvalues - eigenvalue))
        reach = distances[dimension - 1 : dimension + 1].mean()
        triangular, vectors, _ = schur(self.matrix, "complex", sort=lambda value: abs(value - eigenvalue) < reach)
        if abs(np.triu(triangular[:dimension, :dimension], 1)).max() > self.resolution:
            raise UnsupportedError("the linearised system has a Jordan block, so it does not split into normal modes")
        return np.asarray(vectors[:, :dimension])

    def real_eigenspace(self, eigenvalue: float, dimension: int) -> Array:
        space = self.eigenspace(eigenvalue, dimension)
        return np.asarray(np.linalg.svd(np.hstack([space.real, space.imag]))[0][:, :dimension])

    def clusters(self, values: Array) -> list[tuple[float, int]]:
        """The distinct positive values, descending, with their multiplicities."""
        values = -np.sort(-values[values > self.resolution])
        groups = np.split(values, np.flatnonzero(np.diff(values) < -self.resolution) + 1)
        return [(float(group.mean()), len(group)) for group in groups if len(group)]


def oriented(vector: Array) -> Array:
    """The multiple of the same length whose first entry that is no rounding error is positive."""
    entry = vector[np.argmax(abs(vector) > SEPARATION * abs(vector).max())]
    return np.asarray(vector * abs(entry) / entry)


class Modes:
    """The centres by descending frequency, and then the saddles by descending rate."""

    def __init__(self, equilibrium: Equilibrium) -> None:
        values = equilibrium.eigenvalues
        if abs(values).min() <= equilibrium.resolution:
            raise UnsupportedError("the equilibrium is degenerate: the linearised system has the eigenvalue 0")
        if np.minimum(abs(values.real), abs(values.imag)).max() > equilibrium.resolution:
            raise UnsupportedError("the equilibrium has a focus: an eigenvalue is neither real nor imaginary")
        n = len(values) // 2
        form = symplectic_matrix(n)
        centres = []
        for frequency, count in equilibrium.clusters(values.imag):
            space = equilibrium.eigenspace(1j * frequency, count)
            # For a vector a + i*b, this Hermitian form is the symplectic product of a and b.
            products, combinations = np.linalg.eigh(space.conj().T @ form @ space / 2j)
            for product, vector in zip(products, (space @ combinations).T, strict=True):
                vector = oriented(vector) / np.sqrt(abs(product))
                centres.append((vector.real, np.sign(product) * vector.imag, np.sign(product) * frequency))
        saddles = []
        for rate, count in equilibrium.clusters(values.real):
            rising = np.array([oriented(vector) for vector in equilibrium.real_eigenspace(rate, count).T]).T
            falling = equilibrium.real_eigenspace(-rate, count)
            falling = falling @ np.linalg.inv(rising.T @ form @ falling)
            for u, v in zip(rising.T, falling.T, strict=True):
                balance = np.sqrt(np.linalg.norm(v))
                saddles.append((u * balance, v / balance, rate))
        self.frequencies = tuple(float(frequency) for _, _, frequency in centres)
        self.rates = tuple(rate for _, _, rate in saddles)
        self.eigenvalues = np.array([-1j * frequency for frequency in self.frequencies] + list(self.rates))

        # The given variables are the equilibrium plus `basis` times (q, p), and (x, y) is `complexifier` times (q, p).
        self.basis = np.array([mode[side] for side in (0, 1) for mode in centres + saddles]).T
        self.complexifier = np.eye(2 * n, dtype=complex)
        for j in range(len(centres)):
            self.complexifier[np.ix_([j, n + j], [j, n + j])] = np.array([[1, 1j], [1j, 1]]) / np.sqrt(2)
        self.slopes = self.basis @ self.complexifier.conj().T
