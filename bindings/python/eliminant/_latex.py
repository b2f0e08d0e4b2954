"""LaTeX for notebooks."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import TYPE_CHECKING

from ._terms import integer_terms

if TYPE_CHECKING:
    from ._poly import Poly

# A browser takes too long to set more terms than this, so the notebook shows their text instead.
MAX_TERMS = 500
GREEK = """alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi chi psi
omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"""


def name(text: str) -> str:
    """x1, x_1 and x[1] get a subscript, and Greek letters their signs."""
    match = re.fullmatch(r"([^\W\d_]+)(?:_?(\d+)|_(\w+)|\[(.*)\])?('*)", unicodedata.normalize("NFC", text))
    if not match:
        return r"\mathrm{" + text.replace("_", r"\_") + "}"
    stem = match[1]
    index = match[2] or match[3] or match[4]
    letters = "\\" + stem if stem in GREEK.split() else stem if len(stem) == 1 else rf"\mathrm{{{stem}}}"
    subscript = "_{" + index.replace("_", ",") + "}" if index else ""
    return "{" + letters + subscript + match[5] + "}" if match[5] else letters + subscript


def monomial(names: Sequence[str], exponents: Sequence[int]) -> str:
    powers = zip(names, exponents, strict=False)
    return " ".join(name(one) + f"^{{{exponent}}}" * (exponent != 1) for one, exponent in powers if exponent)


def number(value: int | Fraction) -> str:
    # Decimal prints integers of any length.
    numerator = Decimal(abs(value.numerator))
    magnitude = f"{numerator}" if value.denominator == 1 else rf"\frac{{{numerator}}}{{{Decimal(value.denominator)}}}"
    return "-" * (value < 0) + magnitude


def total(terms: Iterable[tuple[str, str]]) -> str:
    """The sum of coefficients times monomials."""
    pieces = [(factor[:-1] if powers and factor in ("1", "-1") else factor + " ") + powers for factor, powers in terms]
    return " + ".join(piece.strip() for piece in pieces).replace("+ -", "- ") or "0"


def expanded(poly: Poly) -> str:
    """The numerator, in all symbols."""
    terms = zip(*integer_terms(poly), strict=True)
    return total((number(coefficient), monomial(poly.ring._symbols, row)) for row, coefficient in terms)


def constant(value: Poly, is_factor: bool) -> str:
    """A coefficient that holds parameters or algebraic numbers."""
    denominator = value.denominator()
    if denominator != 1:
        return rf"\frac{{{expanded(value)}}}{{{expanded(denominator)}}}"
    return rf"\left({expanded(value)}\right)" if is_factor and len(integer_terms(value)[1]) > 1 else expanded(value)


def poly(value: Poly) -> str:
    terms = []
    for row, coefficient in value.terms():
        factor = number(coefficient) if isinstance(coefficient, int | Fraction) else constant(coefficient, any(row))
        terms.append((factor, monomial(value.ring.variables, row)))
    return total(terms)


def table(rows: Iterable[Iterable[Poly]], columns: str, brackets: tuple[str, str]) -> str:
    body = r" \\ ".join(" & ".join(map(poly, row)) for row in rows)
    return rf"\left{brackets[0]}\begin{{array}}{{{columns}}}{body}\end{{array}}\right{brackets[1]}"


def is_short(polys: Iterable[Poly]) -> bool:
    return sum(max(one._term_count(), 1) for one in polys) <= MAX_TERMS
