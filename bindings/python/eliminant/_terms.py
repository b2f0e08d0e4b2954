"""Polynomials term by term. Exponents and limbs cross in bulk, without text."""

from __future__ import annotations

import sys
from array import array
from collections.abc import Iterable, Sequence
from itertools import chain
from typing import TYPE_CHECKING

from . import _native
from ._errors import BadArgumentError

if TYPE_CHECKING:
    from ._poly import Poly
    from ._ring import Ring

Exponents = tuple[int, ...]
LIMB_BYTES = 8


def zeros(count: int, code: str = "q") -> array[int]:
    """At least one word, so that the array has an address."""
    return array(code, [0]) * max(count, 1)


def to_limbs(integers: Sequence[int]) -> tuple[array[int], array[int]]:
    """The signed number of limbs of each integer, and all those limbs."""
    try:
        limbs = array("Q", [abs(n) for n in integers if n])
        return array("q", [(n > 0) - (n < 0) for n in integers]), limbs
    except OverflowError:
        counts = [(n.bit_length() + 63) // 64 for n in integers]
        pieces = (abs(n).to_bytes(LIMB_BYTES * count, sys.byteorder) for n, count in zip(integers, counts, strict=True))
        sizes = array("q", [-count if n < 0 else count for n, count in zip(integers, counts, strict=True)])
        return sizes, array("Q", b"".join(pieces))


def from_limbs(sizes: Sequence[int], limbs: array[int]) -> list[int]:
    if len(limbs) == len(sizes) and all(sizes):
        return [size * limb for size, limb in zip(sizes, limbs, strict=True)]
    data = limbs.tobytes()
    integers = []
    start = 0
    for size in sizes:
        end = start + LIMB_BYTES * abs(size)
        magnitude = int.from_bytes(data[start:end], sys.byteorder)
        integers.append(-magnitude if size < 0 else magnitude)
        start = end
    return integers


def flat_terms(poly: Poly) -> tuple[array[int], list[int]]:
    """The exponents of the terms of the numerator, one term after another, and their coefficients."""
    counts = zeros(1)
    limb_count = _native.call("poly_size", None, None, poly, counts)
    count = counts[0]
    width = len(poly.ring._symbols)
    exponents = zeros(count * width)
    sizes = zeros(count)
    limbs = zeros(limb_count, "Q")
    _native.call("poly_terms", None, None, poly, exponents, sizes, limbs, count, limb_count)
    del exponents[count * width :]
    return exponents, from_limbs(sizes[:count], limbs)


def integer_terms(poly: Poly) -> tuple[list[Exponents], list[int]]:
    """The terms of the numerator, largest first. A row has an exponent for each variable, parameter and generator."""
    exponents, coefficients = flat_terms(poly)
    width = len(poly.ring._symbols)
    rows: list[Exponents] = list(zip(*[iter(exponents)] * width, strict=True)) if width else [()] * len(coefficients)
    return rows, coefficients


def from_integer_terms(ring: Ring, rows: Iterable[Sequence[int]], coefficients: Sequence[int]) -> Poly:
    """The inverse of `integer_terms`, for terms in any order."""
    try:
        exponents = array("q", chain.from_iterable(rows))
    except (OverflowError, TypeError):
        raise BadArgumentError("an exponent must be an integer that fits 64 bits") from None
    if len(exponents) != len(coefficients) * len(ring._symbols):
        raise BadArgumentError(f"each term needs {len(ring._symbols)} exponents")
    sizes, limbs = to_limbs(coefficients)
    arrays = (one or zeros(1) for one in (exponents, sizes, limbs))
    poly: Poly = _native.call("poly_from_terms", None, ring, ring, *arrays, len(coefficients))
    return poly
