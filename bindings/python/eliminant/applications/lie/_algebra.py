"""The Chevalley basis over Z: structure constants, and the action of the root elements and of the Weyl group on it.

The signs are those for which every extraspecial pair has a positive constant. The others follow by induction on the
height from the Jacobi identity, as in Carter's Simple Groups of Lie Type. It costs O(N^2) steps for N roots.
"""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from functools import cached_property
from math import prod
from typing import NamedTuple

from ._roots import RootDatum, dot

# Roots are added as integers with one digit for each coefficient. No sum of two roots overflows such a digit.
BASE = 32


class Move(NamedTuple):
    """x(t) adds factor · t^power times the coordinate `source` of a vector to the coordinate `target`."""

    source: int
    target: int
    power: int
    factor: int


class WeylLift(NamedTuple):
    """An element of the normaliser of the torus that takes e[r] to signs[r] · e[images[r]]."""

    images: list[int]
    signs: list[int]

    def __matmul__(self, other: WeylLift) -> WeylLift:
        signs = [sign * self.signs[image] for image, sign in zip(other.images, other.signs, strict=True)]
        return WeylLift([self.images[image] for image in other.images], signs)


class ChevalleyBasis:
    """Roots are their places in the datum: the positive ones come first, and the simple ones first among those."""

    def __init__(self, datum: RootDatum) -> None:
        self.datum = datum
        self.count = len(datum.positive_roots)
        weights = [BASE**i for i in range(datum.rank)]
        self.codes = [dot(root, weights) for root in datum._roots]
        self.places = {code: place for place, code in enumerate(self.codes)}
        self.constants: dict[tuple[int, int], int] = {}
        # For each positive root, the pairs of positive roots with that sum. The first is the extraspecial one.
        self.pairs: list[list[tuple[int, int]]] = [[] for _ in range(self.count)]
        for r in range(self.count):
            for s in range(r + 1, self.count):
                if (total := self.places.get(self.codes[r] + self.codes[s])) is not None:
                    self.pairs[total].append((r, s))
        for total in range(datum.rank, self.count):
            self.fix_signs(total)
        self.known_moves: dict[int, list[Move]] = {}

    def sum(self, r: int, s: int) -> int | None:
        return self.places.get(self.codes[r] + self.codes[s])

    def string(self, r: int, s: int) -> Iterator[int]:
        """The roots s + r, s + 2r, .."""
        following = self.sum(r, s)
        while following is not None:
            yield following
            following = self.sum(r, following)

    def fix_signs(self, total: int) -> None:
        negative = self.datum._negative
        norms = self.datum._norms

        def cross_term(r: int, s: int, u: int, v: int) -> Fraction:
            middle = self.sum(r, s)
            return Fraction(0) if middle is None else Fraction(self.constant(r, s) * self.constant(u, v), norms[middle])

        (a, b), *others = self.pairs[total]
        self.constants[a, b] = 1 + len(list(self.string(negative(a), b)))
        for r, s in others:
            # The Jacobi identity for r, s and -a.
            rest = cross_term(s, negative(a), r, negative(b)) + cross_term(negative(a), r, s, negative(b))
            self.constants[r, s] = int(rest * norms[total] / self.constants[a, b])

    def constant(self, r: int, s: int) -> int:
        """The N with [e[r], e[s]] = N e[r + s], or 0 if r + s is no root."""
        if (total := self.sum(r, s)) is None:
            return 0
        if r > s:
            return -self.constant(s, r)
        negative = self.datum._negative
        norms = self.datum._norms
        if s < self.count:
            return self.constants[r, s]
        if r >= self.count:
            return -self.constant(negative(r), negative(s))
        # Around three roots with sum zero, a constant over the norm of the third root is the same.
        if total < self.count:
            return self.constant(s, negative(total)) * norms[total] // norms[r]
        return self.constant(negative(total), r) * norms[total] // norms[s]

    def root_moves(self, r: int, sources: range) -> Iterator[Move]:
        """Those of x[r] = exp(t ad e[r]) from these roots to other roots, apart from that from -r."""
        for source in sources:
            factor = 1
            previous = source
            for power, target in enumerate(self.string(r, source), 1):
                factor = factor * self.constant(r, previous) // power
                yield Move(source, target, power, factor)
                previous = target

    def positive_moves(self, r: int) -> list[Move]:
        """Those of a positive root among positive roots. Higher sources come first, so they can be made in place."""
        if r not in self.known_moves:
            self.known_moves[r] = list(self.root_moves(r, range(self.count)[::-1]))
        return self.known_moves[r]

    def adjoint_moves(self, r: int) -> Iterator[Move]:
        """All those of x[r] on the Lie algebra, whose coordinates are the roots and then a basis of Y."""
        roots = range(2 * self.count)
        opposite = self.datum._negative(r)
        yield from self.root_moves(r, roots)
        yield Move(opposite, r, 2, -1)
        for j, (value, entry) in enumerate(zip(self.datum._characters[r], self.datum._cocharacters[r], strict=True)):
            yield Move(len(roots) + j, r, 1, -value)
            yield Move(opposite, len(roots) + j, 1, entry)

    def reflection_sign(self, r: int, s: int) -> int:
        """The sign with which n[r] takes e[s] to the vector of the reflected root."""
        if s in (r, self.datum._negative(r)):
            return -1
        below = list(self.string(self.datum._negative(r), s))
        above = list(self.string(r, s))
        string = [*reversed(below), s, *above]
        # The string is a module of sl(2) with divided powers as its basis, up to the signs of the constants along it.
        start, end = sorted((len(below), len(above)))
        return (-1 if len(below) % 2 else 1) * prod(
            1 if self.constant(r, root) > 0 else -1 for root in string[start:end]
        )

    @cached_property
    def reflections(self) -> list[WeylLift]:
        """n[i] for each simple root."""
        permutations = enumerate(self.datum._reflections)
        return [
            WeylLift(images, [self.reflection_sign(i, s) for s in range(len(images))]) for i, images in permutations
        ]

    @cached_property
    def inverse_reflections(self) -> list[WeylLift]:
        return [WeylLift(images, [signs[image] for image in images]) for images, signs in self.reflections]

    def lift(self, letters: list[int] | tuple[int, ...]) -> WeylLift:
        """The product of the n[i]."""
        product = WeylLift(list(range(2 * self.count)), [1] * (2 * self.count))
        for i in letters:
            product @= self.reflections[i]
        return product

    def reduced_word(self, images: list[int]) -> tuple[int, ...]:
        """Of the element that permutes the roots so: the word that is least when read from its end."""
        letters = []
        while (i := next((i for i in range(self.datum.rank) if images[i] >= self.count), None)) is not None:
            letters.append(i)
            images = [images[image] for image in self.datum._reflections[i]]
        return tuple(reversed(letters))
