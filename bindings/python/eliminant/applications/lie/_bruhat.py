"""Products in Bruhat normal form u h n(w) v, from the Steinberg relations.

Unipotent words are not collected by the commutator formula, whose cost is hard to bound. An element u of U is instead
known by the images u(H) of a few vectors H of the Cartan subalgebra, chosen so that no root vanishes on them all. The
coordinate of u(H) at the first root r of u is -r(H) times its parameter, so the factors can be taken off one by one.
This holds in every characteristic. A product costs O(N^2) operations in the field for N roots and each vector H.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple, TypeAlias

import eliminant as el

from ._algebra import ChevalleyBasis, WeylLift
from ._field import Torus
from ._roots import identity

# A product of root elements: the place of each root, and its parameter.
Word: TypeAlias = Sequence[tuple[int, el.Poly]]


class Form(NamedTuple):
    """u h n(w) v, where the letters are a reduced word of w."""

    u: Word
    h: Torus
    letters: tuple[int, ...]
    v: Word


class Arithmetic:
    """The tables of one group."""

    def __init__(self, basis: ChevalleyBasis, field: el.Ring) -> None:
        self.basis = basis
        self.datum = basis.datum
        self.field = field
        self.zero = field(0)
        self.one = field(1)
        self.unit = Torus([self.one] * self.datum.dimension, [self.one] * self.datum.dimension)
        self.probes = self.choose_probes()
        values = {sign * value for probe in self.probes for value in probe if value for sign in (1, -1)}
        self.reciprocals = {value: 1 / field(value) for value in values}

    def choose_probes(self) -> list[list[int]]:
        """The values of the positive roots on each vector H. The height serves alone unless the characteristic divides
        one; fundamental coweights cover the rest, since the coefficients of a root have no common factor."""
        roots = self.datum.positive_roots
        p = self.field.characteristic
        candidates = [list(map(sum, roots)), *map(list, zip(*roots, strict=True))]
        candidates = [[value % p if p else value for value in probe] for probe in candidates]
        probes = []
        missed = list(range(len(roots)))
        while missed:
            probe = max(candidates, key=lambda probe: sum(probe[r] != 0 for r in missed))
            probes.append(probe)
            missed = [r for r in missed if not probe[r]]
        return probes

    def coroot(self, root: int, t: el.Poly, inverse: el.Poly) -> Torus:
        return Torus.along(self.datum._cocharacters[root], t, inverse)

    def passed_left(self, h: Torus, w: WeylLift, root: int, t: el.Poly) -> tuple[int, el.Poly]:
        """The conjugate of x[root](t) by h w."""
        image = w.images[root]
        return image, h(self.datum._characters[image], t * w.signs[root])

    def product(self, a: Form, b: Form) -> Form:
        """In normal form. The words of the operands may be in any order."""
        basis = self.basis
        w = basis.lift(a.letters)
        # First the torus element of b moves to the left, past the unipotent middle and past w.
        inverse = b.h.inverse()
        middle = Unipotent(self, [(r, inverse(self.datum._characters[r], t)) for r, t in (*a.v, *b.u)])
        rows = [self.datum._reflected(row, a.letters) for row in identity(self.datum.dimension)]
        h = a.h * b.h.pulled_back(rows, self.one)
        u = list(a.u)
        for i in b.letters:
            # The middle is x[i](t) times an element that n[i] keeps in U.
            t = middle.take(i)
            middle.reflect(i)
            if w.images[i] < basis.count:
                u.append(self.passed_left(h, w, i, t))
                w @= basis.reflections[i]
                continue
            shorter = w @ basis.inverse_reflections[i]
            if t:
                # In SL(2), n x(t) n = x(s) h(s) n x(s) for s = -1/t.
                s = -1 / t
                u.append(self.passed_left(h, shorter, i, s))
                h *= self.coroot(shorter.images[i], s, -t)
                middle.multiply(i, s)
            else:
                w = shorter
                h *= self.coroot(w.images[i], -self.one, -self.one)
        # The factors whose roots w keeps positive pass to the left too. Sums of the other roots are never among them,
        # so they can be taken off first.
        roots = range(basis.count)
        right = Unipotent(self, [*middle.word(roots), *b.v]) if b.v else middle
        u += (self.passed_left(h, w, r, t) for r, t in right.word(r for r in roots if w.images[r] < basis.count))
        v = right.word(r for r in roots if w.images[r] >= basis.count)
        return Form(Unipotent(self, u).word(roots), h, basis.reduced_word(w.images), v)

    def inverse(self, a: Form) -> Form:
        # n(w^-1) n(w) is the product of the h[r](-1) over the positive roots that w makes negative.
        images = self.basis.lift(a.letters).images
        inverted = [self.datum._cocharacters[r] for r in range(self.basis.count) if images[r] >= self.basis.count]
        parities = [sum(coroot[j] for coroot in inverted) % 2 for j in range(self.datum.dimension)]
        left = Form(inverse_word(a.v), Torus.along(parities, -self.one, -self.one), a.letters[::-1], ())
        return self.product(left, Form((), a.h.inverse(), (), inverse_word(a.u)))


def inverse_word(word: Word) -> Word:
    return [(r, -t) for r, t in reversed(word)]


class Unipotent:
    """An element u of U, as the values of the positive roots on each H, and the coordinates of each u(H) - H."""

    def __init__(self, arithmetic: Arithmetic, word: Word) -> None:
        self.arithmetic = arithmetic
        self.probes = arithmetic.probes
        self.images = [[arithmetic.zero] * len(probe) for probe in self.probes]
        for root, t in reversed(word):
            self.multiply(root, t)

    def multiply(self, root: int, t: el.Poly) -> None:
        """By x[root](t) from the left."""
        if not t:
            return
        scales: dict[tuple[int, int], el.Poly] = {}
        zero = self.arithmetic.zero
        for source, target, power, factor in self.arithmetic.basis.positive_moves(root):
            if (scale := scales.get((power, factor))) is None:
                scale = scales[power, factor] = t**power * factor
            for image in self.images:
                # Coordinates that were never touched are the very same zero, which is quick to see.
                if image[source] is not zero:
                    image[target] += scale * image[source]
        for probe, image in zip(self.probes, self.images, strict=True):
            if probe[root]:
                image[root] -= t * probe[root]

    def take(self, root: int) -> el.Poly:
        """Takes the factor of a root off the left, and returns its parameter. It must not be a sum of those left."""
        probe, image = next(pair for pair in zip(self.probes, self.images, strict=True) if pair[0][root])
        if image[root] is self.arithmetic.zero:
            return image[root]
        t = -image[root] * self.arithmetic.reciprocals[probe[root]]
        self.multiply(root, -t)
        for image in self.images:
            image[root] = self.arithmetic.zero
        return t

    def word(self, roots: Iterable[int]) -> Word:
        """Takes these factors off in turn."""
        return tuple((root, t) for root in roots if (t := self.take(root)))

    def reflect(self, i: int) -> None:
        """Replaces u, which has no factor at the simple root, by n[i]^-1 u n[i]."""
        count = self.arithmetic.basis.count
        zero = self.arithmetic.zero
        sources, signs = self.arithmetic.basis.reflections[i]
        sources = [*sources[:i], i, *sources[i + 1 : count]]
        self.probes = [[probe[source] for source in sources] for probe in self.probes]
        self.images = [[image[source] for source in sources] for image in self.images]
        negated = [r for r in range(count) if signs[r] < 0]
        for probe, image in zip(self.probes, self.images, strict=True):
            probe[i] = -probe[i]
            for r in negated:
                if image[r] is not zero:
                    image[r] = -image[r]
