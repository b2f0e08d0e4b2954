"""Rewriting of diagrams by relations, the test of confluence, and Knuth and Bendix's completion.

Diagrams are ordered by the total weight of their vertices, which gluing respects. A relation replaces its heaviest
diagram, so rewriting ends. The heaviest term is always taken first, so that each diagram is rewritten once, after all
its coefficients have met. The number of terms may grow exponentially with the vertices.
"""

from __future__ import annotations

import heapq
from collections.abc import Iterable, Iterator, Mapping
from itertools import combinations_with_replacement
from typing import NamedTuple

from ..._errors import BadArgumentError, Error, LimitError, UnsupportedError
from ..._poly import Poly
from .._arguments import whole_number
from .._watch import Watch
from ._category import Category, Morphism, Terms, reserve_terms
from ._cyclic import CyclicGraph, texts
from ._darts import Darts, canonical, component_of, cycles_of, genus_of
from ._matching import Match, occurrence, overlaps, replace


class Rule(NamedTuple):
    left: Darts
    right: Terms


class Obstruction(NamedTuple):
    """A diagram that two rules rewrite differently, and the difference of the reduced results, which should be zero."""

    overlap: CyclicGraph
    difference: dict[CyclicGraph, Poly]


class Presentation:
    """A category modulo relations. Each is a morphism that is to be zero, made of planar diagrams.

    Its heaviest diagram must be the only one of that weight, be connected, have a vertex, and have an invertible
    coefficient. A vertex weighs 1, or the most that `weights` gives to one of its marks.

    >>> category = Category(el.Ring("d, b"), loop="d")
    >>> bigon = category.vertex(2, 1) @ category.vertex(1, 2)
    >>> Presentation(category, [bigon - "b" * category.identity()]).evaluate(bigon.trace())
    d*b
    """

    def __init__(
        self, category: Category, relations: Iterable[Morphism], weights: Mapping[str, int] | None = None
    ) -> None:
        if not isinstance(category, Category) or not isinstance(weights, Mapping | None):
            raise BadArgumentError("a presentation needs a Category, and its weights are a dictionary")
        self.category = category
        weights = weights or {}
        self._weights = {mark: whole_number(weights[mark], "a weight", 1) for mark in texts(weights, "marks")}
        self._rules: list[Rule] = []
        for relation in relations:
            terms = self._terms_of(relation)
            if any(map(genus_of, terms)):
                raise BadArgumentError("the diagrams of a relation must be planar")
            if terms:
                self._insert(self._orient(terms))

    def _terms_of(self, value: Morphism | CyclicGraph) -> Terms:
        morphism = self.category.diagram(value) if isinstance(value, CyclicGraph) else value
        if not isinstance(morphism, Morphism):
            raise BadArgumentError(f"a {type(value).__name__} is not a Morphism")
        morphism._check_category(self.category)
        return morphism._terms

    def _weight(self, darts: Darts) -> int:
        vertices = cycles_of(darts.turn, darts.inner)
        return sum(max(self._weights.get(darts.mark[dart], 1) for dart in vertex) for vertex in vertices)

    def _orient(self, terms: Terms) -> Rule:
        left, *others = sorted(terms, key=self._weight, reverse=True)
        shown = CyclicGraph._of(left)
        if others and self._weight(others[0]) == self._weight(left):
            raise UnsupportedError(f"a relation has no heaviest diagram: {shown} ties with another")
        if not left.inner:
            raise UnsupportedError(f"a relation has no vertex to rewrite: it says that ({terms[left]})*{shown} is zero")
        if len(component_of(left, left.inner[0])) < len(left.mate):
            raise UnsupportedError(f"the heaviest diagram of a relation is not connected: {shown}")
        if len(left.boundary) > 1 or any(map(genus_of, terms)):
            raise UnsupportedError(f"a relation does not lie in a disc: that for {shown}")
        try:
            factor = self.category.ring(-1 / terms[left])
        except Error:
            message = f"the coefficient {terms[left]} of {shown} has no inverse; make its names `params` of the ring"
            raise UnsupportedError(message) from None
        return Rule(left, {darts: factor * terms[darts] for darts in others})

    def _insert(self, rule: Rule) -> None:
        # Rules that branch less are tried first, which keeps sums short.
        self._rules.append(rule)
        self._rules.sort(key=lambda rule: (len(rule.right), len(rule.left.mate)))

    def _relation(self, rule: Rule) -> Terms:
        return {rule.left: self.category.ring(1)} | {darts: -value for darts, value in rule.right.items()}

    def _apply(self, rule: Rule, darts: Darts, match: Match, factor: Poly, terms: Terms) -> list[Darts]:
        """Adds a multiple of the rewritten diagram to the terms, and gives the diagrams that this touches."""
        add = self.category._add
        return [add(terms, replace(darts, rule.left, match, new), factor * value) for new, value in rule.right.items()]

    def _reduce(self, terms: Terms, watch: Watch) -> Terms:
        pending = dict(terms)
        heap = sorted((-self._weight(darts), darts) for darts in pending)
        reduced: Terms = {}
        while heap:
            _, darts = heapq.heappop(heap)
            reserve_terms(watch, len(heap) + len(reduced), darts)
            if (coefficient := pending.pop(darts, None)) is None:
                continue
            for rule in self._rules:
                if match := occurrence(rule.left, darts):
                    for lighter in self._apply(rule, darts, match, coefficient, pending):
                        heapq.heappush(heap, (-self._weight(lighter), lighter))
                    break
            else:
                reduced[darts] = coefficient
        return reduced

    def _differences(self, first: Rule, second: Rule, watch: Watch) -> Iterator[tuple[Darts, Terms]]:
        one = self.category.ring(1)
        for darts, first_match, second_match in overlaps(first.left, second.left, watch):
            difference: Terms = {}
            self._apply(first, darts, first_match, one, difference)
            self._apply(second, darts, second_match, -one, difference)
            if reduced := self._reduce(difference, watch):
                yield canonical(darts), reduced

    @property
    def relations(self) -> list[Morphism]:
        """Without inputs, and with the coefficient 1 on the diagram that each rewrites."""
        points = (tuple(rule.left.label[dart] for dart in rule.left.ends) for rule in self._rules)
        pairs = zip(points, self._rules, strict=True)
        return [Morphism(self.category, (), labels, self._relation(rule)) for labels, rule in pairs]

    def reduce(self, morphism: Morphism) -> Morphism:
        """An equal morphism to which no rule applies. It is unique for planar diagrams and confluent rules."""
        if not isinstance(morphism, Morphism):
            raise BadArgumentError(f"a {type(morphism).__name__} is not a Morphism; Category.diagram makes one")
        terms = self._reduce(self._terms_of(morphism), Watch())
        return Morphism(self.category, morphism.inputs, morphism.outputs, terms)

    def evaluate(self, closed: Morphism | CyclicGraph) -> Poly:
        """The value of a diagram without a boundary, if the rules remove all its vertices."""
        return self.reduce(self.category.diagram(closed) if isinstance(closed, CyclicGraph) else closed).scalar()

    def obstructions(self) -> list[Obstruction]:
        """The overlaps of the rules that do not resolve. The coefficients are conditions on the ring's variables."""
        watch = Watch()
        return [
            Obstruction(CyclicGraph._of(darts), {CyclicGraph._of(term): value for term, value in difference.items()})
            for first, second in combinations_with_replacement(self._rules, 2)
            for darts, difference in self._differences(first, second, watch)
        ]

    def is_confluent(self) -> bool:
        """Whether every planar diagram has one reduced form, whatever the order of the steps."""
        found = self.obstructions()
        if found and all(len(obstruction.overlap.boundary) > 1 for obstruction in found):
            raise UnsupportedError("undecided: the only overlaps that do not resolve have holes, which may be filled")
        return not found

    def complete(self, most_rules: int = 100) -> Presentation:
        """A confluent presentation of the same category. It gives up after making `most_rules` rules."""
        most_rules = whole_number(most_rules, "the number of rules", 1)
        watch = Watch()
        result = Presentation(self.category, [], self._weights)
        equations = [self._relation(rule) for rule in self._rules]
        for _ in range(most_rules + 1):
            equations = [reduced for terms in equations if (reduced := result._reduce(terms, watch))]
            if not equations:
                return result
            rule = result._take_lightest(equations)
            outdated = [old for old in result._rules if occurrence(rule.left, old.left)]
            equations += map(result._relation, outdated)
            result._rules = [old for old in result._rules if old not in outdated]
            result._insert(rule)
            for other in result._rules:
                equations += [difference for _, difference in result._differences(rule, other, watch)]
        raise LimitError(f"the completion has not ended after {most_rules} rules, and may never end")

    def _take_lightest(self, equations: list[Terms]) -> Rule:
        """Removes the lightest equation that makes a rule. The others wait, since later rules may reduce them."""
        equations.sort(key=lambda terms: max(map(self._weight, terms)))
        refusals = []
        for index, terms in enumerate(equations):
            try:
                rule = self._orient(terms)
            except UnsupportedError as refusal:
                refusals.append(refusal)
            else:
                del equations[index]
                return rule
        raise UnsupportedError(f"the completion cannot go on, since {refusals[0]}")
