"""The free linear spherical category: combinations of diagrams in a rectangle, with a value for each loop.

The boundary of a diagram runs clockwise: its outputs on the top from the left, then its inputs on the bottom from the
right. Every operation glues diagrams pair by pair, and collects those that are isomorphic.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import product
from typing import TYPE_CHECKING, TypeAlias

from ..._errors import BadArgumentError
from ..._poly import Poly
from ..._ring import Ring
from .._arguments import whole_number
from .._watch import Watch
from ._cyclic import CyclicGraph, texts
from ._darts import Darts, canonical, dual, loop_label, splice, union

if TYPE_CHECKING:
    from ..._types import PolyLike

# The labels of strands from left to right, or a number of strands with the label "".
Strands: TypeAlias = int | Sequence[str]
# Canonical diagrams without loops, with coefficients that are not zero.
Terms: TypeAlias = dict[Darts, Poly]
# What Python holds for a dart, and for a term beside its darts.
DART_BYTES = 100
TERM_BYTES = 600


def labels_of(strands: Strands) -> tuple[str, ...]:
    if isinstance(strands, str):
        raise BadArgumentError(f"strands are a number or a list of labels, such as [{strands[:60]!r}]")
    if isinstance(strands, Iterable):
        return texts(strands, "labels")
    count = whole_number(strands, "the number of strands", 0)
    Watch().reserve(TERM_BYTES * count, "the strands")
    return ("",) * count


def duals(labels: Sequence[str]) -> tuple[str, ...]:
    """The strands after half a turn."""
    return tuple(map(dual, reversed(labels)))


def reserve_terms(watch: Watch, count: int, sample: Darts) -> None:
    watch.check()
    watch.reserve(count * (TERM_BYTES + DART_BYTES * len(sample.mate)), "the diagrams")


class Category:
    """Makes diagrams with coefficients in a ring.

    loop: the value of a closed edge, or a dictionary with one for each label.

    >>> category = Category(el.Ring("n"), loop={"V+": "n"})
    >>> category.identity(["V+", "V-"]).trace().scalar()
    n^2
    """

    def __init__(self, ring: Ring, loop: PolyLike | Mapping[str, PolyLike]) -> None:
        if not isinstance(ring, Ring):
            raise BadArgumentError(f"the coefficients need an eliminant.Ring, not a {type(ring).__name__}")
        self.ring = ring
        self._any_loop = None if isinstance(loop, Mapping) else ring(loop)
        self._loops: dict[str, Poly] = {}
        if isinstance(loop, Mapping):
            for label in texts(loop, "labels"):
                if self._loops.setdefault(loop_label(label), ring(loop[label])) != ring(loop[label]):
                    raise BadArgumentError(f"in a spherical category the loops {label!r} and {dual(label)!r} are equal")

    def _add(self, terms: Terms, darts: Darts, coefficient: Poly) -> Darts:
        """Adds a term, with its loops turned into their values, and gives its key."""
        for label in darts.loops:
            value = self._loops.get(label, self._any_loop)
            if value is None:
                raise BadArgumentError(f"a loop with the label {label!r} has closed, and has no value")
            coefficient *= value
        key = darts._replace(loops=())
        if key in terms:
            coefficient += terms.pop(key)
        if coefficient:
            terms[key] = coefficient
        return key

    def _collect(self, summands: Iterable[tuple[Darts, Poly]]) -> Terms:
        watch = Watch()
        terms: Terms = {}
        for darts, coefficient in summands:
            self._add(terms, darts, coefficient)
            reserve_terms(watch, len(terms), darts)
        return terms

    def diagram(self, graph: CyclicGraph, inputs: int = 0) -> Morphism:
        """A graph with at most one boundary, whose last points are the inputs."""
        if not isinstance(graph, CyclicGraph) or len(graph.boundary) > 1:
            raise BadArgumentError("a diagram is a CyclicGraph whose boundary has at most one component")
        labels = graph.boundary[0] if graph.boundary else ()
        top = len(labels) - whole_number(inputs, "the number of inputs", 0)
        if top < 0:
            raise BadArgumentError(f"the boundary has only {len(labels)} points")
        return Morphism(self, duals(labels[top:]), labels[:top], self._collect([(graph._darts, self.ring(1))]))

    def vertex(self, inputs: Strands, outputs: Strands, mark: str | Sequence[str] = "") -> Morphism:
        """A generator. With one mark it equals its rotations, as far as the labels allow.

        A list has a mark for each edge, clockwise from the top left. Only the rotations that keep it leave the vertex
        as it is, so that ["over", "under", "over", "under"] makes a crossing.
        """
        bottom = duals(labels_of(inputs))
        labels = dict(enumerate(map(dual, labels_of(outputs) + bottom)))
        return self.diagram(CyclicGraph([labels], [labels], labels=labels, marks=[mark]), len(bottom))

    def cup(self, strands: Strands = 1) -> Morphism:
        """Nested arcs without inputs. The outputs are the strands, and then their duals in reverse order."""
        labels = dict(enumerate(labels_of(strands)))
        return self.diagram(CyclicGraph([], [[*labels, *reversed(labels)]] if labels else [], labels=labels))

    def cap(self, strands: Strands = 1) -> Morphism:
        """Nested arcs without outputs. The inputs are the outputs of `cup`."""
        cup = self.cup(strands)
        return cup.bend(len(cup.outputs))

    def identity(self, strands: Strands = 1) -> Morphism:
        """Parallel strands. For none it is the empty diagram, which stands for 1."""
        cup = self.cup(strands)
        return cup.bend(len(cup.outputs) // 2)


class Morphism:
    """A linear combination of diagrams from the strands `inputs` to the strands `outputs`. A `Category` makes one.

    `f @ g` puts f on top of g, and `f | g` puts it on the left. `+`, `-`, and `*` by a coefficient work too, and `==`
    compares diagrams up to isomorphism, without any relation.

    >>> category = Category(el.Ring("d"), loop="d")
    >>> strand = category.identity()
    >>> (category.cap() | strand) @ (strand | category.cup()) == strand
    True
    """

    def __init__(self, category: Category, inputs: tuple[str, ...], outputs: tuple[str, ...], terms: Terms) -> None:
        self.category = category
        self.inputs = inputs
        self.outputs = outputs
        self._terms = terms

    @property
    def terms(self) -> dict[CyclicGraph, Poly]:
        """The coefficient of each diagram."""
        return {CyclicGraph._of(darts): coefficient for darts, coefficient in self._terms.items()}

    def scalar(self) -> Poly:
        """The coefficient, for a multiple of the empty diagram."""
        if self.inputs or self.outputs or any(darts.mate for darts in self._terms):
            raise BadArgumentError("this is not a multiple of the empty diagram: it has a boundary, or vertices remain")
        return next(iter(self._terms.values()), self.category.ring(0))

    def _with(self, summands: Iterable[tuple[Darts, Poly]]) -> Morphism:
        return Morphism(self.category, self.inputs, self.outputs, self.category._collect(summands))

    def _check_category(self, category: Category) -> None:
        if category is not self.category:
            raise BadArgumentError("the morphisms were made by different categories")

    def _products(self, other: Morphism, join: Callable[[Darts, list[int], list[int]], Darts]) -> Terms:
        """`join` is given the union of two diagrams, and the boundary darts of each."""
        self._check_category(other.category)

        def summands() -> Iterator[tuple[Darts, Poly]]:
            for (first, a), (second, b) in product(self._terms.items(), other._terms.items()):
                both = union(first, second)
                count = len(first.ends)
                yield join(both, both.ends[:count], both.ends[count:]), a * b

        return self.category._collect(summands())

    def __matmul__(self, other: Morphism) -> Morphism:
        if not isinstance(other, Morphism):
            return NotImplemented
        if self.inputs != other.outputs:
            raise BadArgumentError(f"the inputs {list(self.inputs)} are not the outputs {list(other.outputs)} below")
        top = len(self.outputs)
        middle = len(self.inputs)

        def join(both: Darts, upper: list[int], lower: list[int]) -> Darts:
            joints = zip(reversed(upper[top:]), lower[:middle], strict=True)
            return splice(both, joints, ((*upper[:top], *lower[middle:]),))

        return Morphism(self.category, other.inputs, self.outputs, self._products(other, join))

    def __or__(self, other: Morphism) -> Morphism:
        if not isinstance(other, Morphism):
            return NotImplemented
        top = len(self.outputs)

        def join(both: Darts, left: list[int], right: list[int]) -> Darts:
            return splice(both, [], ((*left[:top], *right, *left[top:]),))

        terms = self._products(other, join)
        return Morphism(self.category, self.inputs + other.inputs, self.outputs + other.outputs, terms)

    def bend(self, inputs: int) -> Morphism:
        """The same diagrams with this number of inputs. Strands move between top and bottom on the right."""
        labels = self.outputs + duals(self.inputs)
        top = len(labels) - whole_number(inputs, "the number of inputs", 0)
        if top < 0:
            raise BadArgumentError(f"the boundary has only {len(labels)} points")
        return Morphism(self.category, duals(labels[top:]), labels[:top], self._terms)

    def rotate(self, steps: int = 1) -> Morphism:
        """Turned anticlockwise: at each step, the first point of the boundary becomes the last."""
        labels = self.outputs + duals(self.inputs)
        if not isinstance(steps, int):
            raise BadArgumentError(f"the number of steps must be an integer, not a {type(steps).__name__}")
        shift = steps % max(len(labels), 1)
        boundary = ((*range(shift, len(labels)), *range(shift)),)
        terms = self.category._collect(
            (canonical(darts._replace(boundary=boundary)), value) for darts, value in self._terms.items()
        )
        return Morphism(self.category, (), labels[shift:] + labels[:shift], terms).bend(len(self.inputs))

    def trace(self) -> Morphism:
        """Joins each output to its input. On the sphere it does not matter on which side."""
        if self.inputs != self.outputs:
            raise BadArgumentError("a trace needs the same inputs and outputs")
        return self.category.cap(self.inputs) @ self.bend(0)

    def __add__(self, other: Morphism) -> Morphism:
        if not isinstance(other, Morphism):
            return NotImplemented
        self._check_category(other.category)
        if (self.inputs, self.outputs) != (other.inputs, other.outputs):
            raise BadArgumentError("the terms of a sum must have the same inputs and the same outputs")
        return self._with([*self._terms.items(), *other._terms.items()])

    def __sub__(self, other: Morphism) -> Morphism:
        return self + -other if isinstance(other, Morphism) else NotImplemented

    def __mul__(self, coefficient: PolyLike) -> Morphism:
        factor = self.category.ring(coefficient)
        return self._with((darts, factor * value) for darts, value in self._terms.items())

    def __rmul__(self, coefficient: PolyLike) -> Morphism:
        return self * coefficient

    def __neg__(self) -> Morphism:
        return self * -1

    def __bool__(self) -> bool:
        return bool(self._terms)

    def __eq__(self, other: object) -> bool:
        return vars(self) == vars(other) if isinstance(other, Morphism) else NotImplemented

    def __repr__(self) -> str:
        return " + ".join(f"({coefficient})*{graph}" for graph, coefficient in self.terms.items()) or "0"
