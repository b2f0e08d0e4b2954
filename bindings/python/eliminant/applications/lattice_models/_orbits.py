"""The orbits of all states under the automorphisms.

A state is coded by its values as digits, and a table holds for each code the least code known in its orbit. One pass
with an automorphism t turns the minimum over a set S into that over S and tS. So about log2 |G| passes, chosen along
the stabiliser chain, reach the whole group G. The table takes four bytes for each of the q^n states.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Hashable, Iterator, Sequence
from typing import TypeVar

import numpy as np

from ..._errors import BadArgumentError, LimitError
from .._arguments import whole_number
from .._watch import Watch
from ._graphs import Graph, adjacency_of
from ._symmetry import Array, Chain

Value = TypeVar("Value", bound=Hashable)
# Codes are words of this length.
CODE_BITS = 32
# The codes, and the rows of values, that NumPy takes at once; they should fit the cache.
BLOCK_CODES = 1 << 16
BLOCK_ROWS = 1 << 11
# A code and a size, and the copies made while they are collected.
ORBIT_BYTES = 32


def doubling_steps(chain: Chain) -> Iterator[Array]:
    """Automorphisms t1, t2, .. such that every one is a product .. t2^e2 t1^e1 with exponents 0 and 1."""
    for point, transversal in chain.levels:
        reached = np.zeros(len(chain.adjacency), bool)
        reached[point] = True
        while reached.sum() < len(transversal):
            images = transversal[:, reached]
            best = (~reached[images]).sum(axis=1).argmax()
            reached[images[best]] = True
            yield transversal[best]


def digit_sums(weights: Array, q: int) -> Array:
    """The sum of digit times weight, for every code with that many digits."""
    sums = np.zeros(1, np.int64)
    for weight in weights:
        sums = (weight * np.arange(q)[:, None] + sums).ravel()
    return sums


class StateOrbits:
    """The orbits of the states with q values at a vertex. They are numbered from 0, and `sizes` is an array.

    >>> orbits = StateOrbits([(0, 1), (1, 2), (2, 3), (3, 0)])
    >>> len(orbits), orbits.sizes.tolist()
    (6, [1, 4, 4, 2, 4, 1])
    >>> orbits.index([0, 1, 0, 1]), orbits.state(3)
    (3, (1, 0, 1, 0))
    """

    def __init__(self, lattice: Graph, q: int = 2) -> None:
        self.q = whole_number(q, "the number of values", 2)
        self._adjacency = adjacency_of(lattice)
        size = len(self._adjacency)
        if size > CODE_BITS or self.q**size > 1 << CODE_BITS:
            raise LimitError(f"{size} vertices have over 2^{CODE_BITS} states to list; count_state_orbits counts them")
        watch = Watch()
        self._chain = Chain(self._adjacency, watch)
        self._places = self.q ** np.arange(size, dtype=np.int64)
        self._reserve(watch, self.q**size // self._chain.order)
        self._table = np.arange(self.q**size, dtype=np.uint32)
        for step in doubling_steps(self._chain):
            self._take_minimum(step, watch)
        self._codes, self.sizes = self._number_orbits(watch)

    def _reserve(self, watch: Watch, orbits: int, extra_bytes: int = 0) -> None:
        states = self.q ** len(self._adjacency)
        watch.reserve(4 * states + (ORBIT_BYTES + extra_bytes) * orbits, "the table of states")

    def _take_minimum(self, automorphism: Array, watch: Watch) -> None:
        # The code of the composite state is linear in the digits, so it is a sum over the low and the high ones.
        weights = self._places[np.argsort(automorphism)]
        split = int((self._places * self.q <= BLOCK_CODES).sum()) or 1
        low = digit_sums(weights[:split], self.q)
        for block, high in zip(self._table.reshape(-1, len(low)), digit_sums(weights[split:], self.q), strict=True):
            watch.check()
            np.minimum(block, self._table[high:].take(low), out=block)

    def _number_orbits(self, watch: Watch) -> tuple[Array, Array]:
        """Replaces each least code in the table by its orbit's number, and gives those codes and the orbits' sizes."""
        starts = range(0, len(self._table), BLOCK_CODES)
        codes = []
        count = 0
        for start in starts:
            watch.check()
            block = self._table[start : start + BLOCK_CODES]
            least = block.astype(np.intp)
            own = np.flatnonzero(least == np.arange(start, start + len(block)))
            block[own] = np.arange(count, count + len(own))
            # A least code is never later than its states, so its number is in place.
            block[:] = self._table.take(least)
            codes.append(start + own)
            count += len(own)
            self._reserve(watch, count)
        sizes = np.zeros(count, np.int64)
        for start in starts:
            watch.check()
            np.add.at(sizes, self._table[start : start + BLOCK_CODES], 1)
        return np.concatenate(codes), sizes

    def _values(self, orbits: Array | slice) -> Array:
        """A row of values for each of these orbits."""
        codes = self._codes[orbits, None]
        values: Array = (codes >> np.arange(len(self._places))) & 1 if self.q == 2 else codes // self._places % self.q
        return values

    def _blocks(self, watch: Watch) -> Iterator[slice]:
        for start in range(0, len(self), BLOCK_ROWS):
            watch.check()
            yield slice(start, start + BLOCK_ROWS)

    def _indices(self, states: Array) -> Array:
        indices: Array = self._table[states @ self._places].astype(np.intp)
        return indices

    def __len__(self) -> int:
        return len(self.sizes)

    def state(self, orbit: int) -> tuple[int, ...]:
        """One state of the orbit with this number."""
        if whole_number(orbit, "the orbit's number", 0) >= len(self):
            raise BadArgumentError(f"there are only {len(self)} orbits")
        return tuple(self._values(slice(orbit, orbit + 1))[0].tolist())

    def index(self, state: Sequence[int]) -> int:
        """The number of the orbit that holds a state."""
        values = [whole_number(value, "a value", 0) for value in state]
        if len(values) != len(self._places) or max(values) >= self.q:
            raise BadArgumentError(f"a state has {len(self._places)} values, from 0 to {self.q - 1}")
        return int(self._indices(np.array(values)))

    def density(self, observable: Callable[[tuple[int, ...]], Value]) -> dict[Value, int]:
        """The number of states for each value of a function, such as a Hamiltonian, that is constant on orbits.

        It is called on one state of each orbit and on its images under the generators, which must agree.

        >>> StateOrbits([(0, 1), (1, 2), (2, 0)], q=3).density(lambda state: len(set(state)))
        {1: 3, 2: 18, 3: 6}
        """
        watch = Watch()
        generators = [generator.tolist() for generator in self._chain.generators]
        counts: Counter[Value] = Counter()
        for block in self._blocks(watch):
            for state, size in zip(self._values(block).tolist(), self.sizes[block].tolist(), strict=True):
                watch.check()
                value = observable(tuple(state))
                if any(observable(tuple(state[vertex] for vertex in images)) != value for images in generators):
                    raise BadArgumentError(f"the function is not constant on the orbit of {tuple(state)}")
                counts[value] += size
        return dict(counts)
