"""The finite groups of Lie type: the fixed points of a Frobenius map F of a simple, simply connected group.

Nothing here is read from a table. The Bruhat decomposition gives |G^F| = q^N |T^F| Σ q^l(w), with the sum over the
elements of the Weyl group that F fixes. That sum is a product over a chain of parabolic subgroups, with one small orbit
of a weight for each. A finite torus is the cokernel of wF - 1 on the weights, which a Smith form gives.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable
from functools import cached_property
from math import isqrt, prod
from typing import NamedTuple

import eliminant as el

from ._bruhat import Form, Word
from ._field import Torus, field_of, power
from ._group import ChevalleyGroup, Element
from ._roots import RootDatum, Vector, identity, invariant_factors

# The characteristic of the groups of Suzuki and Ree, whose symmetry exchanges long and short roots.
EXCEPTIONAL = {"2B2": 2, "2G2": 3, "2F4": 2}
# The classes of maximal tori are found by listing the Weyl group. Every such group has at most 256 roots.
MAX_WEYL_ORDER = 700_000


class Diagram:
    """A connected Dynkin diagram with a symmetry."""

    def __init__(self, name: str) -> None:
        parts = re.fullmatch(r"\s*\^?([23]?)([A-G])_?(\d{1,9})\s*", name) if isinstance(name, str) else None
        if not parts:
            raise el.BadArgumentError(f"{name!r} is not a simple type such as 'E8', '2A5' or '3D4'")
        self.twist = int(parts[1] or 1)
        letter = parts[2]
        rank = int(parts[3])
        self.name = f"{parts[1]}{letter}{rank}"
        self.datum = RootDatum(f"{letter}{rank}")
        nodes = list(range(rank))
        if self.twist == 1:
            self.symmetry = nodes
        elif self.name in EXCEPTIONAL or (self.twist == 2 and letter == "A" and rank > 1):
            self.symmetry = nodes[::-1]
        elif self.twist == 2 and letter == "D":
            self.symmetry = [*nodes[:-2], rank - 1, rank - 2]
        elif self.name == "2E6":
            self.symmetry = [5, 1, 4, 3, 2, 0]
        elif self.name == "3D4":
            self.symmetry = [2, 1, 3, 0]
        else:
            raise el.BadArgumentError(f"the diagram {letter}{rank} has no symmetry of order {self.twist}")

    def coset_lengths(self, orbits: list[frozenset[int]], omitted: frozenset[int]) -> Counter[int]:
        """The lengths of the shortest coset representatives of the fixed group of some orbits of nodes, modulo that of
        all but one. The longest element of each orbit is a generator."""
        start = tuple(int(i in omitted) for i in range(self.datum.rank))
        lengths = {start: 0}
        weights = [start]
        for weight in weights:
            for orbit in orbits:
                image = weight
                length = lengths[weight]
                while raising := [i for i in orbit if image[i] > 0]:
                    image = self.datum._reflected(image, raising[:1])
                    length += 1
                if image not in lengths:
                    lengths[image] = length
                    weights.append(image)
        return Counter(lengths.values())

    def order_factors(self) -> list[dict[int, int]]:
        """Polynomials in q, as the coefficient of each power, whose product is the order."""
        symmetry = self.symmetry
        orbits = list({frozenset((i, symmetry[i], symmetry[symmetry[i]])) for i in range(self.datum.rank)})
        supports = [frozenset(i for i, c in enumerate(root) if c) for root in self.datum.positive_roots]
        factors = [{len(supports): 1}, *({len(orbit): 1, 0: -1} for orbit in orbits)]
        while orbits:
            # The nodes that the fewest roots hold have few cosets.
            omitted = min(orbits, key=lambda orbit: sum(not orbit.isdisjoint(support) for support in supports))
            factors.append(self.coset_lengths(orbits, omitted))
            orbits.remove(omitted)
            supports = [support for support in supports if omitted.isdisjoint(support)]
        return factors


def order_polynomial(name: str) -> el.Poly:
    """The order of the finite group of a type such as "E8" or "3D4", as a polynomial in q.

    For the types of Suzuki and Ree, the field has q^2 elements.

    >>> el.applications.lie.order_polynomial("2B2")
    q^10 - q^8 + q^6 - q^4
    """
    ring = el.Ring("q", over="Z")
    factors = Diagram(name).order_factors()
    return el.mul([ring.from_terms([(k,) for k in factor], factor.values()) for factor in factors])


class MaximalTorus(NamedTuple):
    """A class of maximal tori of a finite group of Lie type."""

    # A shortest element of the Weyl group by which the most split torus is twisted to give it.
    word: Vector
    # The orders of its cyclic factors, each dividing the next.
    invariants: Vector
    # The order of its Weyl group, the F-centraliser of that element.
    weyl_order: int


class TwistedGroup:
    """The simply connected finite group of a type such as "2A5", "3D4", "2E6" or "2F4", or of a split one such as "E8".

    q is the usual parameter: "2A2" with q = 3 is SU(3, 3), whose matrices lie over GF(9). For the types "2B2", "2G2"
    and "2F4" it is the size of the field, an odd power of 2 or 3.

    >>> G = el.applications.lie.TwistedGroup("2A2", 5)
    >>> G.order, G.centre, G.order // 3 == G.simple_order
    (378000, (3,), True)
    """

    def __init__(self, name: str, q: int) -> None:
        self._diagram = diagram = Diagram(name)
        if isinstance(q, el.Ring):
            raise el.BadArgumentError("q is a prime power, and not a ring")
        p = field_of(q).characteristic
        self._q = q = int(q)
        datum = diagram.datum
        # F takes the i-th fundamental weight to this multiple of its image under the symmetry.
        self._scales = [q] * datum.rank
        if diagram.name in EXCEPTIONAL:
            root = isqrt(q // p)
            if p != EXCEPTIONAL[diagram.name] or p * root**2 != q:
                raise el.BadArgumentError(f"{diagram.name} needs an odd power of {EXCEPTIONAL[diagram.name]}, not {q}")
            # F is a similitude, so a long root needs the factor p to land on the direction of a short one.
            self._scales = [root * (p if norm == max(datum._norms) else 1) for norm in datum._norms[: datum.rank]]

    @cached_property
    def order(self) -> int:
        """The number of elements. It is the same for every isogeny type."""
        # For Suzuki and Ree only even powers of the square root of q occur.
        step = 2 if self._diagram.name in EXCEPTIONAL else 1
        factors = self._diagram.order_factors()
        return prod(sum(c * self._q ** (k // step) for k, c in factor.items()) for factor in factors)

    def _relations(self, letters: Iterable[int]) -> list[list[int]]:
        """The images of the fundamental weights under wF - 1."""
        datum = self._diagram.datum
        units = identity(datum.rank)
        backwards = list(letters)[::-1]
        images = [datum._reflected(units[image], backwards) for image in self._diagram.symmetry]
        return [[self._scales[i] * c - int(i == j) for j, c in enumerate(image)] for i, image in enumerate(images)]

    @cached_property
    def centre(self) -> Vector:
        """The orders of the cyclic factors of the centre."""
        return invariant_factors([*self._diagram.datum.cartan_matrix, *self._relations(())])

    @property
    def simple_order(self) -> int:
        """The order of the quotient by the centre. That is a simple group, except for A1 over 2 or 3 elements, for 2G2
        over 3, and for 2A2, B2, G2, 2B2 and 2F4 over 2."""
        return self.order // prod(self.centre)

    def maximal_torus(self, word: Iterable[int] = ()) -> Vector:
        """The orders of the cyclic factors of the maximal torus that is twisted by a word in the simple reflections."""
        return invariant_factors(self._relations(self._diagram.datum._letters(word)))

    def maximal_tori(self) -> list[MaximalTorus]:
        """One torus of each conjugacy class. These match the classes of the Weyl group under w -> s w F(s)^-1."""
        datum = self._diagram.datum
        if (size := prod(datum.degrees)) > MAX_WEYL_ORDER:
            raise el.LimitError(f"the Weyl group has {size} elements; the limit is {MAX_WEYL_ORDER}")
        # An element is the permutation of the roots as bytes, so that a product is one translation.
        reflections = list(map(bytes, datum._reflections))
        tables = [reflection.ljust(256) for reflection in reflections]
        elements = [bytes(range(len(datum._roots)))]
        words: dict[bytes, bytes] = {elements[0]: b""}
        for w in elements:
            for i, table in enumerate(tables):
                if (longer := w.translate(table)) not in words:
                    words[longer] = bytes([i + 1]) + words[w]
                    elements.append(longer)
        tori = []
        for first in elements:
            if (word := words.pop(first, None)) is None:
                continue
            members = [first]
            for w in members:
                for table, image in zip(tables, self._diagram.symmetry, strict=True):
                    conjugate = reflections[image].translate(w.ljust(256)).translate(table)
                    if words.pop(conjugate, None) is not None:
                        members.append(conjugate)
            tori.append(MaximalTorus(tuple(word), self.maximal_torus(word), size // len(members)))
        return tori

    @cached_property
    def ambient(self) -> ChevalleyGroup:
        """The split group that holds this one: over GF(q^2) or GF(q^3) if the diagram is twisted."""
        if self._diagram.name in EXCEPTIONAL:
            raise el.UnsupportedError("the groups of Suzuki and Ree have orders and tori here, but no elements")
        return ChevalleyGroup(self._diagram.datum, self._q**self._diagram.twist)

    @cached_property
    def _graph_map(self) -> list[tuple[int, int]]:
        """The image of each positive root under the symmetry, and the sign by which that acts on its root vector."""
        basis = self.ambient._basis
        images = [(image, 1) for image in self._diagram.symmetry]
        for (r, s), *_ in basis.pairs[len(images) :]:
            (r_image, r_sign), (s_image, s_sign) = images[r], images[s]
            sign = r_sign * s_sign * basis.constant(r_image, s_image) // basis.constant(r, s)
            images.append((basis.places[basis.codes[r_image] + basis.codes[s_image]], sign))
        return images

    def frobenius(self, g: Element) -> Element:
        """The image of an element of `ambient` under F, which takes x_i(t) to x_j(t^q) for the image j of a node i."""
        group = self.ambient
        if not isinstance(g, Element) or g.group != group:
            raise el.BadArgumentError("the element does not belong to the ambient group")
        symmetry = self._diagram.symmetry
        one = group.field(1)

        def image(word: Word) -> Word:
            return [(self._graph_map[r][0], power(t, self._q, one) * self._graph_map[r][1]) for r, t in word]

        u, h, letters, v = g._form
        sources = [symmetry.index(node) for node in range(len(symmetry))]
        torus = Torus(*([power(values[i], self._q, one) for i in sources] for values in (h.values, h.inverses)))
        return Element(group, Form(image(u), torus, tuple(symmetry[i] for i in letters), image(v))) * group.identity

    def __contains__(self, g: Element) -> bool:
        return self.frobenius(g) == g

    def __repr__(self) -> str:
        return f"TwistedGroup({self._diagram.name!r}, {self._q})"
