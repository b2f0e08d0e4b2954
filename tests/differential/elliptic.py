"""Elliptic curves and class polynomials, against PARI."""

import flint
from extensions import Extension
from inputs import BOUNDARY_PRIMES, Make

# The j-invariants with complex multiplication by an order of class number 1. Each is supersingular at half the primes.
SINGULAR_MODULI = [0, 1728, -3375, 8000, -32768, 54000, 287496, -884736, -12288000, 16581375, -884736000]


def supersingular_invariants(make: Make) -> str:
    """Over small fields random invariants are supersingular often enough."""
    field = Extension(make, (1,), [2, 3, 5, 7, 11, 13, 37, 101, 257, 32003, *BOUNDARY_PRIMES], degrees=[2, 2, 3])
    case = field.case
    invariant = field.rng.choice([field.number(), f"({field.rng.choice(SINGULAR_MODULI)})"])
    if "a" not in invariant and field.rng.random() < 0.5:
        case.ring = case.library.call("ring_new", str(field.modulus), "", "x", "lex")
    return field.in_pari(f"ellissupersingular(K({invariant}))=={int(field.ours('poly_is_supersingular', invariant))}")


def curves_of_an_order(make: Make) -> str:
    case = make(variables=(1,), moduli=[0])
    points = case.rng.randint(2, 2 ** case.rng.choice([4, 8, 16, 32, 48]))
    curve = case.ours("curve_of_order", case.one * points, "", read=int)
    return f"isprime({curve['p']})&&ellcard(ellinit([{curve['a']},{curve['b']}],{curve['p']}))=={points}"


def class_polynomials(make: Make) -> str:
    """Those of orders that are not maximal too. FLINT and PARI compute them by different methods."""
    case = make(variables=(1,), moduli=[0])
    discriminant = -4 * case.rng.randint(1, case.rng.choice([30, 30, 500])) + case.rng.randint(0, 1)
    ours = case.ours("hilbert_class_polynomial", discriminant)
    assert [ours[(k,)] for k in range(ours.degrees()[0] + 1)] == flint.fmpz_poly.hilbert_class_poly(
        discriminant
    ).coeffs()
    return f"polclass({discriminant})=={ours}"


CHECKS = [supersingular_invariants, curves_of_an_order, class_polynomials]
