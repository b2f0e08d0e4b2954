"""The polynomials and matrices of python-flint, by their terms and entries."""

from fractions import Fraction
from typing import Any

import flint

from ._errors import BadArgumentError
from ._matrix import Matrix
from ._poly import Poly
from ._ring import Ring

ORDERS = ("lex", "deglex", "degrevlex")
# Its types for residues of one word go up to here.
WORD_MODULUS = 2**64


def number(value: Any) -> int | Fraction:
    return Fraction(int(value.p), int(value.q)) if isinstance(value, flint.fmpq) else int(value)


def ring_of(value: Any, variables: Any = (), order: str = "degrevlex") -> Ring:
    prefix = type(value).__name__.rpartition("_")[0]
    if prefix in ("fmpz", "fmpq"):
        return Ring(variables, over="Z" if prefix == "fmpz" else "Q", order=order)
    if prefix not in ("nmod", "fmpz_mod"):
        raise BadArgumentError(f"a {type(value).__name__} is not over Z, Q or Z/n")
    modulus = int(value.modulus() if hasattr(value, "modulus") else value.context().modulus())
    return Ring(
        variables, over=str(modulus) if flint.fmpz(modulus).is_probable_prime() else f"Z/{modulus}", order=order
    )


def from_flint(value: Any) -> Any:
    """A polynomial in one variable has the variable x."""
    kind = type(value).__name__.rpartition("_")[2]
    if kind == "mpoly":
        context = value.context()
        ring = ring_of(value, context.names(), context.ordering().value)
        return ring.from_terms(value.monoms(), list(map(number, value.coeffs())))
    if kind == "poly":
        ring = ring_of(value, "x")
        return ring.from_terms([(power,) for power in range(len(value))], list(map(number, value.coeffs())))
    if kind == "mat":
        ring = ring_of(value)
        entries = list(map(number, value.entries()))
        polys = list(map(ring, entries)) if ring.coefficients == "Q" else entries
        return Matrix._from_entries(ring, (value.nrows(), value.ncols()), list(polys))
    if isinstance(value, flint.fmpz | flint.fmpq | flint.nmod | flint.fmpz_mod):
        return number(value)
    raise BadArgumentError(f"a {type(value).__name__} is not an exact number, a polynomial or a matrix")


def check_plain(ring: Ring) -> None:
    if ring._symbols != ring.variables:
        raise BadArgumentError(f"python-flint has no polynomials with the coefficients of {ring!r}")


def rational(value: int | Fraction) -> Any:
    return flint.fmpq(value.numerator, value.denominator)


def poly_to_flint(poly: Poly) -> Any:
    ring = poly.ring
    check_plain(ring)
    order = ring.order if ring.order in ORDERS else "lex"
    if modulus := ring.characteristic:
        contexts = flint.nmod_mpoly_ctx if modulus < WORD_MODULUS else flint.fmpz_mod_mpoly_ctx
        return contexts.get(ring.variables, modulus=modulus, ordering=order).from_dict(dict(poly.terms()))
    if ring.coefficients == "Z":
        return flint.fmpz_mpoly_ctx.get(ring.variables, order).from_dict(dict(poly.terms()))
    return flint.fmpq_mpoly_ctx.get(ring.variables, order).from_dict({row: rational(c) for row, c in poly.terms()})


def matrix_to_flint(matrix: Matrix) -> Any:
    entries = matrix._numbers()
    if any(isinstance(entry, Poly) for entry in entries):
        raise BadArgumentError("python-flint has only matrices of numbers")
    modulus = matrix.ring.characteristic
    if modulus >= WORD_MODULUS:
        return flint.fmpz_mod_mat(*matrix.shape, entries, flint.fmpz_mod_ctx(modulus))
    if modulus:
        return flint.nmod_mat(*matrix.shape, entries, modulus)
    if matrix.ring.coefficients == "Z":
        return flint.fmpz_mat(*matrix.shape, entries)
    return flint.fmpq_mat(*matrix.shape, list(map(rational, entries)))
