"""Split reductive groups over a field, given by their Chevalley generators. The conventions are Carter's."""

from __future__ import annotations

import operator
from collections.abc import Iterable
from functools import cached_property
from math import prod
from typing import TYPE_CHECKING

import eliminant as el

from ._algebra import ChevalleyBasis
from ._bruhat import Arithmetic, Form, Word
from ._field import Torus, field_of, power, size_of
from ._roots import RootDatum, RootLike, Vector, identity

if TYPE_CHECKING:
    from eliminant._types import PolyLike

# The structure constants take time and memory that grow with the square of this.
MAX_POSITIVE_ROOTS = 2500


class ChevalleyGroup:
    """The points of a split reductive group over a field.

    datum: a `RootDatum`, or a Cartan type for the simply connected group.
    field: a prime power, or a ring without variables. That may be Q, a number field, or a field of rational functions.

    >>> G = el.applications.lie.ChevalleyGroup("A1", 7)
    >>> G.x(-1, 2)
    x1(4) h(3) n1 x1(4)
    >>> G.order
    336
    """

    datum: RootDatum
    field: el.Ring
    identity: Element

    def __init__(self, datum: RootDatum | str, field: int | el.Ring) -> None:
        self.datum = datum if isinstance(datum, RootDatum) else RootDatum(datum)
        self.field = field_of(field)
        if (count := len(self.datum.positive_roots)) > MAX_POSITIVE_ROOTS:
            raise el.LimitError(f"there are {count} positive roots; the limit is {MAX_POSITIVE_ROOTS}")
        self._basis = ChevalleyBasis(self.datum)
        self._arithmetic = Arithmetic(self._basis, self.field)
        self.identity = Element(self, Form((), self._arithmetic.unit, (), ()))

    @cached_property
    def order(self) -> int:
        """The number of elements, over a finite field."""
        if (q := size_of(self.field)) is None:
            raise el.UndefinedError(f"the field {self.field} is infinite")
        return prod((q**degree - 1 for degree in self.datum.degrees), start=int(q ** len(self.datum.positive_roots)))

    def structure_constant(self, r: RootLike, s: RootLike) -> int:
        """The integer N with [e_r, e_s] = N e_(r + s) in the Chevalley basis, or 0 if r + s is not a root."""
        return self._basis.constant(self.datum._place(r), self.datum._place(s))

    def _unit(self, t: PolyLike) -> el.Poly:
        if not (value := self.field(t)):
            raise el.UndefinedError("the parameter of a torus element must not be zero")
        return value

    def _with(self, **parts: Word | Torus | tuple[int, ...]) -> Element:
        return Element(self, self.identity._form._replace(**parts))  # type: ignore[arg-type]

    def x(self, root: RootLike, t: PolyLike) -> Element:
        """The root element x_r(t) = exp(t e_r)."""
        place = self.datum._place(root)
        if not (value := self.field(t)):
            return self.identity
        if place < self._basis.count:
            return self._with(u=((place, value),))
        opposite = self.datum._roots[self.datum._negative(place)]
        outer = self.x(opposite, 1 / value)
        return outer * self.n(opposite, -1 / value) * outer

    def h(self, root: RootLike, t: PolyLike) -> Element:
        """The torus element h_r(t) = n_r(t) n_r(-1), the value at t of the coroot of r."""
        value = self._unit(t)
        return self._with(h=self._arithmetic.coroot(self.datum._place(root), value, 1 / value))

    def n(self, root: RootLike, t: PolyLike = 1) -> Element:
        """The element n_r(t) = x_r(t) x_-r(-1/t) x_r(t), which stands for the reflection in r."""
        place = self.datum._place(root)
        value = self._unit(t)
        if place >= self._basis.count:
            place = self.datum._negative(place)
            value = -1 / value
        # It is conjugate to that of a simple root, by the reflections that lead down to it.
        letters = []
        while place >= self.datum.rank:
            letter, lower, _ = self.datum._descents[self.datum._roots[place]]
            letters.append(letter)
            place = self.datum._places[lower]
        value *= self._basis.lift(letters).signs[place]
        simple = self._with(h=self._arithmetic.coroot(place, value, 1 / value), letters=(place,))
        conjugator = self._with(letters=tuple(letters))
        return conjugator * simple * conjugator.inverse() if letters else simple

    def torus(self, values: Iterable[PolyLike]) -> Element:
        """The torus element with these values on the basis of X. Unless the group is simply connected, the h_r(t) do
        not generate all of these."""
        units = [self._unit(value) for value in values]
        if len(units) != self.datum.dimension:
            raise el.BadArgumentError(f"a torus element has {self.datum.dimension} values, but {len(units)} are given")
        return self._with(h=Torus(units, (1 / unit for unit in units)))

    def unipotent(self, factors: Iterable[tuple[RootLike, PolyLike]]) -> Element:
        """The product of the x_r(t) for these pairs (r, t) with positive roots. It is far quicker than one by one."""
        word = [(self.datum._place(root), self.field(t)) for root, t in factors]
        if negative := [place for place, _ in word if place >= self._basis.count]:
            raise el.BadArgumentError(f"the root {self.datum._roots[negative[0]]} is not positive")
        return self._with(u=word) * self.identity

    def weyl(self, word: Iterable[int]) -> Element:
        """The product of the n_i for a word in the simple reflections, which need not be reduced."""
        return self.identity * self._with(letters=tuple(self.datum._letters(word)))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, ChevalleyGroup) and self.field is other.field and self.datum == other.datum

    def __hash__(self) -> int:
        return hash(self.datum)

    def __repr__(self) -> str:
        return f"ChevalleyGroup({self.datum}, {self.field})"


class Element:
    """An element of a `ChevalleyGroup`, in its unique form u h n(w) v. It has `*`, `**`, `==` and a hash.

    u and v are products of root elements in the order of the positive roots, and v has only roots that w makes
    negative. n(w) is the product of the n_i for a reduced word of w. In print, xk belongs to the k-th positive root.
    """

    group: ChevalleyGroup

    def __init__(self, group: ChevalleyGroup, form: Form) -> None:
        self.group = group
        self._form = form

    @property
    def left(self) -> dict[Vector, el.Poly]:
        """The roots of u with their parameters, where those are not zero."""
        return {self.group.datum._roots[root]: t for root, t in self._form.u}

    @property
    def torus(self) -> tuple[el.Poly, ...]:
        """The values of h on the basis of X."""
        return self._form.h.values

    @property
    def word(self) -> tuple[int, ...]:
        """A reduced word of w, which names the Bruhat cell. It depends on w alone."""
        return tuple(letter + 1 for letter in self._form.letters)

    @property
    def right(self) -> dict[Vector, el.Poly]:
        """The roots of v with their parameters, where those are not zero."""
        return {self.group.datum._roots[root]: t for root, t in self._form.v}

    def inverse(self) -> Element:
        """The inverse, in normal form."""
        return Element(self.group, self.group._arithmetic.inverse(self._form))

    def __mul__(self, other: Element) -> Element:
        if not isinstance(other, Element):
            return NotImplemented
        if self.group != other.group:
            raise el.BadArgumentError("the elements belong to different groups")
        return Element(self.group, self.group._arithmetic.product(self._form, other._form))

    def __pow__(self, exponent: int) -> Element:
        exponent = operator.index(exponent)
        result: Element = power(self if exponent >= 0 else self.inverse(), abs(exponent), self.group.identity)
        return result

    def adjoint_matrix(self) -> el.Matrix:
        """The matrix on the Lie algebra, acting on columns. Its basis is the e_r of the positive roots, those of their
        negatives in the same order, and then the basis of Y."""
        group = self.group
        datum = group.datum
        roots = 2 * group._basis.count
        size = roots + datum.dimension
        # A row is a polynomial with the entries as its coefficients, so that a row operation is one call.
        ring = group.field.adjoin_variables(["_column"])
        rows = [ring.gens[0] ** column for column in range(size)]

        def multiply(word: Word) -> None:
            for root, t in reversed(word):
                before = rows.copy()
                scale = ring(t)
                for source, target, exponent, factor in group._basis.adjoint_moves(root):
                    if factor:
                        rows[target] += scale**exponent * factor * before[source]

        u, h, letters, v = self._form
        multiply(v)
        w = group._basis.lift(letters)
        before = rows.copy()
        for root in range(roots):
            image, scale = group._arithmetic.passed_left(h, w, root, group.field(1))
            rows[image] = ring(scale) * before[root]
        for j, unit in enumerate(identity(datum.dimension)):
            terms = zip(datum._reflected(unit, letters), before[roots:], strict=True)
            rows[roots + j] = sum((row * entry for entry, row in terms), ring(0))
        multiply(u)
        entries = [list(map(group.field, row.coefficients("_column"))) for row in rows]
        return el.Matrix([row + [group.field(0)] * (size - len(row)) for row in entries])

    def _key(self) -> tuple[object, ...]:
        return self._form.letters, self._form.h.values, self._form.u, self._form.v

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Element) and self.group == other.group and self._key() == other._key()

    def __hash__(self) -> int:
        return hash(str(self))

    def __repr__(self) -> str:
        u, h, letters, v = self._form
        left, right = ([f"x{root + 1}({t})" for root, t in word] for word in (u, v))
        values = list(map(str, h.values))
        torus = [f"h({', '.join(values)})"] if set(values) - {"1"} else []
        return " ".join([*left, *torus, *(f"n{letter + 1}" for letter in letters), *right]) or "1"
