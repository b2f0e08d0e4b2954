"""Local rules that do not depend on the order of a vertex's neighbours, as tables over all neighbourhoods."""

from __future__ import annotations

import math
import re
from collections.abc import Callable
from itertools import combinations, combinations_with_replacement, product
from typing import TypeAlias

import numpy as np

from ..._errors import BadArgumentError, LimitError
from ..._poly import Poly
from ..._ring import Ring
from .._arguments import whole_number
from .._watch import Watch
from ._graphs import Adjacency
from ._symmetry import Array

# The new value of a vertex, from its own and those of its neighbours in increasing order.
LocalMap: TypeAlias = Callable[[int, tuple[int, ...]], int]
Rule: TypeAlias = int | str | LocalMap
BIRTH_AND_SURVIVAL = re.compile(r"B([0-9]*)/S([0-9]*)", re.IGNORECASE)
# A rule is called on each neighbourhood, so a table of this size takes seconds.
MOST_NEIGHBOURHOODS = 10**6
# There are two million rules of this valence, and four times as many for each further neighbour.
MOST_LISTED_VALENCE = 10
# The polynomial of a rule has up to 2^(valence + 1) terms.
MOST_POLYNOMIAL_VALENCE = 18


def local_map(rule: Rule, valence: int, q: int) -> LocalMap:
    if callable(rule):
        return rule
    if q != 2:
        raise BadArgumentError("a rule for more than two values must be a function")
    if isinstance(rule, str):
        lists = BIRTH_AND_SURVIVAL.fullmatch(rule)
        if lists is None:
            raise BadArgumentError(f"{rule[:60]!r} is not a rule such as 'B3/S23'")
        number = sum(1 << (2 * int(count) + own) for own in (0, 1) for count in set(lists[own + 1]))
    else:
        number = whole_number(rule, "a rule's number", 0)
    if number.bit_length() > 2 * (valence + 1):
        raise BadArgumentError(f"the rule speaks of more than the {valence} neighbours that a vertex has at most")
    return lambda own, neighbours: (number >> (2 * sum(neighbours) + own)) & 1


class Neighbourhoods:
    """Numbers the neighbourhoods that a lattice allows, so that a rule is a table."""

    def __init__(self, adjacency: Adjacency, q: int) -> None:
        degrees = {len(row) for row in adjacency}
        self.q = q
        self.valence = max(degrees)
        # A key has the own value as its last digit, and before it how many neighbours have each value.
        count = q * sum(math.comb(degree + q - 1, degree) for degree in degrees)
        if count > MOST_NEIGHBOURHOODS or q * (self.valence + 1) ** q > np.iinfo(np.int64).max:
            raise LimitError(f"a rule for {q} values and {self.valence} neighbours is too large to tabulate")
        weights = [q * (self.valence + 1) ** value for value in range(q)]
        by_key = {
            own + sum(weights[value] for value in neighbours): (own, neighbours)
            for degree in degrees
            for own, neighbours in product(range(q), combinations_with_replacement(range(q), degree))
        }
        self.keys = np.array(sorted(by_key))
        self.cases = [by_key[key] for key in sorted(by_key)]
        self.weights = np.array(weights)
        # Short rows are filled up with a further vertex, of weight zero.
        self.neighbours = np.array([row + [len(adjacency)] * (self.valence - len(row)) for row in adjacency], np.intp)

    def table(self, rule: Rule, watch: Watch) -> Array:
        function = local_map(rule, self.valence, self.q)
        values = []
        for case in self.cases:
            watch.check()
            value = function(*case)
            if value not in range(self.q):
                raise BadArgumentError(f"the rule gives {value!r} for {case}, and not a value from 0 to {self.q - 1}")
            values.append(value)
        return np.array(values, np.int64)

    def of(self, states: Array) -> Array:
        """The number of the neighbourhood of each vertex, in each row of values."""
        weights = np.zeros((len(self.neighbours) + 1, len(states)), np.int64)
        weights[:-1] = self.weights[states.T]
        numbers: Array = self.keys.searchsorted(states + weights[self.neighbours].sum(axis=1).T)
        return numbers


def symmetric_rules(valence: int) -> list[int]:
    """The numbers of the binary rules, with only the lesser of two that differ by exchanging 0 and 1.

    >>> len(symmetric_rules(3))
    136
    """
    valence = whole_number(valence, "the valence", 0)
    if valence > MOST_LISTED_VALENCE:
        raise LimitError(f"the rules for more than {MOST_LISTED_VALENCE} neighbours are too many to list")
    bits = 2 * (valence + 1)
    rules = np.arange(1 << bits)
    # Exchanging the values reverses the table and complements it.
    exchanged = sum((~rules >> bit & 1) << (bits - 1 - bit) for bit in range(bits))
    return [int(rule) for rule in rules[rules <= exchanged]]


def rule_polynomial(rule: Rule, valence: int) -> Poly:
    """A binary rule as a polynomial modulo 2. The last variable is the vertex, and the others are its neighbours.

    >>> rule_polynomial("B123/S0", 3)
    x1*x2*x3 + x1*x2 + x1*x3 + x2*x3 + x1 + x2 + x3 + x4
    """
    valence = whole_number(valence, "the valence", 0)
    if valence > MOST_POLYNOMIAL_VALENCE:
        raise LimitError(f"the polynomial for more than {MOST_POLYNOMIAL_VALENCE} neighbours is too large")
    watch = Watch()
    neighbourhoods = Neighbourhoods([list(range(valence))], 2)
    table = zip(neighbourhoods.cases, neighbourhoods.table(rule, watch).tolist(), strict=True)
    values = {(own, sum(neighbours)): value for (own, neighbours), value in table}
    exponents = []
    for power, degree in product((0, 1), range(valence + 1)):
        # By Möbius inversion, a coefficient is the sum of the values at the points below its monomial.
        below = product(range(power + 1), range(degree + 1))
        if sum(math.comb(degree, count) * values[own, count] for own, count in below) % 2:
            for chosen in combinations(range(valence), degree):
                watch.check()
                exponents.append([*(int(index in chosen) for index in range(valence)), power])
    ring = Ring([f"x{index + 1}" for index in range(valence + 1)], mod=2)
    return ring.from_terms(exponents, [1] * len(exponents))
