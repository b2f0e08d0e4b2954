"""The field of a group, and the split torus over it."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

import eliminant as el


def power(base: Any, exponent: int, one: Any) -> Any:
    """By squaring, for a natural exponent of any size."""
    result = one
    for bit in f"{exponent:b}":
        result *= result
        if bit == "1":
            result *= base
    return result


def field_of(field: int | el.Ring) -> el.Ring:
    if not isinstance(field, el.Ring):
        if not hasattr(field, "__index__") or field < 2:
            raise el.BadArgumentError(f"the field is a prime power or a ring without variables, not {field!r}")
        return el.Ring(over=f"GF({int(field)})")
    if field.variables or field.coefficients == "Z" or field.coefficients.startswith("Z/"):
        raise el.BadArgumentError(f"{field} is not a field; give names as `params` for rational functions")
    return field


def size_of(field: el.Ring) -> int | None:
    """The number of elements, if that is finite: the least power of the characteristic that fixes the generators."""
    p = field.characteristic
    if not p or field.params:
        return None
    generators = list(field.algebraic_generators())
    size = p
    images = [power(generator, p, field(1)) for generator in generators]
    while images != generators:
        size *= p
        images = [power(image, p, field(1)) for image in images]
    return size


class Torus:
    """An element of the split torus, by its values on the basis of X. Their inverses are kept, as division is slow."""

    def __init__(self, values: Iterable[el.Poly], inverses: Iterable[el.Poly]) -> None:
        self.values = tuple(values)
        self.inverses = tuple(inverses)

    @staticmethod
    def along(cocharacter: Sequence[int], t: el.Poly, inverse: el.Poly) -> Torus:
        """The image of t under a vector of Y."""
        values = [t**k if k >= 0 else inverse**-k for k in cocharacter]
        return Torus(values, (inverse**k if k >= 0 else t**-k for k in cocharacter))

    def __call__(self, character: Sequence[int], scale: el.Poly) -> el.Poly:
        """The value of a vector of X, times a scalar."""
        for k, value, inverse in zip(character, self.values, self.inverses, strict=True):
            if k:
                base = value if k > 0 else inverse
                scale *= base if abs(k) == 1 else base ** abs(k)
        return scale

    def __mul__(self, other: Torus) -> Torus:
        values = (a * b for a, b in zip(self.values, other.values, strict=True))
        return Torus(values, (a * b for a, b in zip(self.inverses, other.inverses, strict=True)))

    def inverse(self) -> Torus:
        return Torus(self.inverses, self.values)

    def pulled_back(self, characters: Sequence[Sequence[int]], one: el.Poly) -> Torus:
        """The element whose values on the basis of X are those of this one on these vectors."""
        inverse = self.inverse()
        return Torus((self(row, one) for row in characters), (inverse(row, one) for row in characters))
