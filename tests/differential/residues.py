"""Operations over Z/n, against the images of FLINT's results over Z."""

from typing import Any

from inputs import Make
from with_flint import determinant

MODULI = [4, 6, 12, 64, 1001, 3**20, 2**32, 2**63, 2**64, 2**64 + 1, 10**40]


def residues(make: Make) -> None:
    case = make(variables=(1, 1, 2, 3), moduli=[0])
    modulus, case.fractions = case.rng.choice(MODULI), False
    case.ring = case.library.call("ring_new", f"Z/{modulus}", "", ",".join(case.names), "lex")

    def congruent(ours: Any, theirs: Any) -> bool:
        return all(c.numer() % modulus == 0 for c in (ours - theirs).coeffs())

    a, b = case.pair(3, 6)
    assert congruent(case.ours("poly_mul", a, b), a * b), modulus
    assert congruent(case.ours("poly_pow", a, 3), a**3), modulus
    side = case.rng.choice([1, 2, 3, 4, 7])
    rows = case.matrix(side, side)
    assert congruent(case.ours("matrix_det", rows), determinant(case, rows)), modulus
    # Monic operands keep their degrees modulo n.
    a, b = (poly + case.x ** (poly.degrees()[0] + 1 if poly else 1) for poly in case.pair(1, 3))
    assert congruent(case.ours("poly_resultant", a, b, 0), a.resultant(b, "x")), modulus


CHECKS = [residues]
