"""Operations over rational functions, against FLINT's on numerators and denominators."""

import re
from dataclasses import dataclass
from itertools import product
from math import prod
from typing import Any

from inputs import Case, Make
from with_flint import coefficients, determinant, numeric


@dataclass(repr=False)
class Quotient:
    """Of two of FLINT's polynomials. It is never reduced."""

    top: Any
    bottom: Any

    def __add__(self, other: "Quotient") -> "Quotient":
        if self.bottom == other.bottom:
            return Quotient(self.top + other.top, self.bottom)
        common = self.bottom.gcd(other.bottom)
        top = self.top * (other.bottom / common) + other.top * (self.bottom / common)
        return Quotient(top, self.bottom / common * other.bottom)

    def __neg__(self) -> "Quotient":
        return Quotient(-self.top, self.bottom)

    def __sub__(self, other: "Quotient") -> "Quotient":
        return self + -other

    def __mul__(self, other: "Quotient") -> "Quotient":
        return Quotient(self.top * other.top, self.bottom * other.bottom)

    def __truediv__(self, other: "Quotient") -> "Quotient":
        return self * other**-1

    def __pow__(self, k: int) -> "Quotient":
        return Quotient(self.top**k, self.bottom**k) if k >= 0 else Quotient(self.bottom**-k, self.top**-k)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Quotient) and self.top * other.bottom == other.top * self.bottom

    def __repr__(self) -> str:
        return f"({self.top})/({self.bottom})"


class Parameters:
    """Moves a case to a ring in x alone, in which its other variables are parameters."""

    def __init__(self, make: Make) -> None:
        self.case = case = make(variables=(2, 2, 3))
        case.ring = case.library.call("ring_new", str(case.modulus or "Q"), ",".join(case.names[1:]), "x", "lex")

    def denominator(self) -> Any:
        case = self.case
        return case.poly(2, 2).compose(case.one, *case.peer.gens()[1:]) or case.one

    def read(self, text: str) -> Quotient:
        """Borrows Python's grammar."""
        case = self.case
        names = {name: Quotient(x, case.one) for name, x in zip(case.names, case.peer.gens(), strict=True)}
        names["number"] = lambda value: Quotient(case.peer.constant(value), case.one)
        return eval(re.sub(r"(?<![\d^])\d+", r"number(\g<0>)", text).replace("^", "**"), names)

    def ours(self, name: str, *arguments: Any) -> Any:
        case = self.case

        def handle(value: Any) -> Any:
            return case.library.call("poly_parse", case.ring, str(value)) if isinstance(value, Quotient) else value

        return case.ours(name, *map(handle, arguments), read=self.read)


def fraction_arithmetic(make: Make) -> None:
    field = Parameters(make)
    case = field.case
    a, b = (Quotient(poly, field.denominator()) for poly in case.pair(2, 3))
    assert field.ours("poly_add", a, b) == a + b and field.ours("poly_mul", a, b) == a * b
    if a.top and b.top:
        # Over the field, the gcd is the monic associate of that of the numerators.
        common = a.top.gcd(b.top)
        assert field.ours("poly_gcd", a, b) == Quotient(common, coefficients(case, common)[-1])
        scale = a.bottom ** int(b.top.degrees()[0]) * b.bottom ** int(a.top.degrees()[0])
        assert field.ours("poly_resultant", a, b, 0) == Quotient(a.top.resultant(b.top, "x"), scale)


def fraction_determinants(make: Make) -> None:
    field = Parameters(make)
    case = field.case
    side = case.rng.randint(1, 3)
    rows, scales = case.matrix(side, side), [field.denominator() for _ in range(side)]
    scaled = [[Quotient(entry, scale) for entry in row] for row, scale in zip(rows, scales, strict=True)]
    assert field.ours("matrix_det", scaled) == Quotient(determinant(case, rows), prod(scales))


def partial_fractions(make: Make) -> None:
    """They add up, and each is proper over a power of an irreducible factor."""
    field = Parameters(make)
    case = field.case
    whole = Quotient(case.nonzero(3, 4), field.denominator() ** 2 * field.denominator())
    parts = field.ours("poly_partial_fractions", whole, "y")
    total = parts["polynomial"]
    assert total.bottom.degrees()[1] == 0
    for part in parts["fractions"]:
        numerator, factor = part["numerator"], part["factor"]
        assert numerator.bottom.degrees()[1] == 0 and numerator.top.degrees()[1] < factor.top.degrees()[1]
        # FLINT's wrapper cannot sort factors over the larger fields.
        assert case.modulus > 2**31 or [k for f, k in factor.top.factor()[1] if f.degrees()[1]] == [1]
        total += numerator / factor ** part["exponent"]
    assert total == whole


def value_at(case: Case, poly: Any, point: tuple[int, ...]) -> Any:
    return poly.compose(*(case.one * coordinate for coordinate in point))


def rank_cases(make: Make) -> None:
    """At each small point just one case holds, and has the rank of the matrix there."""
    case = make(variables=(2,), moduli=[0, 0, 2, 3, 5, 257])
    case.wide = case.fractions = False
    a = case.matrix(case.rng.randint(1, 3), case.rng.randint(1, 3))
    cases = case.ours("matrix_rank_cases", a)["cases"]
    for point in product(range(-1, 2), repeat=2):
        ranks = [
            found["rank"]
            for found in cases
            if not any(value_at(case, poly, point) for poly in found["zero"])
            and any(value_at(case, poly, point) for poly in found["not_all_zero"])
        ]
        assert ranks == [numeric(case, [[value_at(case, entry, point) for entry in row] for row in a]).rank()], point


CHECKS = [fraction_arithmetic, fraction_determinants, partial_fractions, rank_cases]
