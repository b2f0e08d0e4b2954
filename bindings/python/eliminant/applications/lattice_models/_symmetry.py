"""The automorphism group of a graph, and Burnside's count of the orbits of states.

Individualisation and refinement, after McKay, gives a chain of stabilisers. Its order is known without listing the
group. The search is exponential at worst, and takes a few refinements for each generator on ordinary lattices.
Burnside's count visits every element, at O(n log n) each for n vertices.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..._errors import LimitError
from .._arguments import whole_number
from .._watch import Watch
from ._graphs import Adjacency, Graph, adjacency_of

Array: TypeAlias = NDArray[Any]
# The colour of each vertex. Colours count from 0, in an order that does not depend on the vertices' numbers.
Colouring: TypeAlias = list[int]
# The entries of the permutations that NumPy takes at once; they should fit the cache.
BLOCK_ENTRIES = 1 << 16
# Burnside's count is refused beyond this product of order and vertices, which is hours of work.
MOST_ENTRIES = 10**11


@dataclass(frozen=True)
class Automorphisms:
    """A group of permutations of the vertices. Each generator lists the positions of the vertices' images."""

    order: int
    generators: list[tuple[int, ...]]


class Level(NamedTuple):
    """A link of the chain: for each image of `point`, a row that gives it and fixes the points of later levels."""

    point: int
    transversal: Array


def refine(adjacency: Adjacency, colours: Colouring, watch: Watch) -> tuple[Colouring, int]:
    """The coarsest equitable colouring below this one, and a hash of it that isomorphisms keep."""
    count = len(set(colours))
    while True:
        watch.check()
        views = [(own, *sorted(colours[other] for other in row)) for own, row in zip(colours, adjacency, strict=True)]
        classes = sorted(Counter(views).items())
        rank = {view: index for index, (view, _) in enumerate(classes)}
        colours = [rank[view] for view in views]
        if len(classes) == count:
            return colours, hash(tuple(classes))
        count = len(classes)


def individualize(adjacency: Adjacency, colours: Colouring, vertex: int, watch: Watch) -> tuple[Colouring, int]:
    return refine(adjacency, [*colours[:vertex], -1, *colours[vertex + 1 :]], watch)


def target_cell(colours: Colouring) -> list[int]:
    """The vertices of the first largest class, or none if all have different colours."""
    sizes = np.bincount(colours)
    chosen = int(sizes.argmax())
    return [vertex for vertex, colour in enumerate(colours) if colour == chosen] if sizes[chosen] > 1 else []


class Chain:
    """The stabiliser chain, smallest group first."""

    def __init__(self, adjacency: Adjacency, watch: Watch) -> None:
        self.adjacency = adjacency
        self.watch = watch
        self.generators: list[Array] = []
        self.levels: list[Level] = []
        self.rows_held = 0
        # The colourings that arise from always singling out the first vertex of the target cell, with their hashes.
        self.path = [refine(adjacency, [0] * len(adjacency), watch)]
        while cell := target_cell(self.path[-1][0]):
            self.hold_row()
            self.path.append(individualize(adjacency, self.path[-1][0], cell[0], watch))
        for depth in reversed(range(len(self.path) - 1)):
            self.levels.append(self.level(depth))
        self.order = math.prod(len(level.transversal) for level in self.levels)

    def hold_row(self) -> None:
        self.rows_held += 1
        self.watch.reserve(16 * self.rows_held * len(self.adjacency), "the stabiliser chain")

    def level(self, depth: int) -> Level:
        point, *candidates = target_cell(self.path[depth][0])
        reaching = {point: np.arange(len(self.adjacency))}
        for candidate in candidates:
            if candidate not in reaching and (found := self.search(depth, candidate)) is not None:
                self.generators.append(found)
                self.close_orbit(reaching)
        return Level(point, np.array(list(reaching.values())))

    def close_orbit(self, reaching: dict[int, Array]) -> None:
        queue = list(reaching)
        for vertex in queue:
            self.watch.check()
            for generator in self.generators:
                image = int(generator[vertex])
                if image not in reaching:
                    self.hold_row()
                    reaching[image] = generator[reaching[vertex]]
                    queue.append(image)

    def search(self, depth: int, candidate: int) -> Array | None:
        """An automorphism that fixes the path's vertices before `depth`, and takes the next one to the candidate."""
        stack = [(depth, self.path[depth][0], candidate)]
        while stack:
            depth, parent, vertex = stack.pop()
            colours, invariant = individualize(self.adjacency, parent, vertex, self.watch)
            if invariant != self.path[depth + 1][1]:
                continue
            # Pairing off each class in order is the only choice at a leaf, and often succeeds long before one.
            images = np.empty(len(colours), np.intp)
            images[np.argsort(self.path[depth + 1][0], kind="stable")] = np.argsort(colours, kind="stable")
            if self.preserves_edges(images.tolist()):
                return images
            if depth + 2 < len(self.path):
                stack += [(depth + 1, colours, other) for other in reversed(target_cell(colours))]
        return None

    def preserves_edges(self, images: list[int]) -> bool:
        rows = zip(self.adjacency, images, strict=True)
        return all({images[other] for other in row} == set(self.adjacency[image]) for row, image in rows)

    def elements(self) -> Iterator[Array]:
        """The whole group, in blocks of rows."""
        size = len(self.adjacency)
        block = np.arange(size)[None, :]
        outer = [level.transversal for level in self.levels]
        while outer and block.size * len(outer[0]) <= BLOCK_ENTRIES:
            block = outer.pop(0)[:, block].reshape(-1, size)
        for factors in product(*outer):
            self.watch.check()
            coset = np.arange(size)
            for factor in factors:
                coset = factor[coset]
            yield coset[block]


def count_cycles(permutations: Array) -> Array:
    """For each row. Doubling the steps finds the least entry of every cycle."""
    rows, size = permutations.shape
    step = (permutations + size * np.arange(rows)[:, None]).ravel()
    least = np.arange(step.size)
    for _ in range((size - 1).bit_length()):
        least = np.minimum(least, least[step])
        step = step[step]
    counts: Array = (least == np.arange(step.size)).reshape(rows, size).sum(axis=1)
    return counts


def automorphisms(lattice: Graph) -> Automorphisms:
    """The order of the graph's automorphism group, and fewer generators than it has vertices.

    >>> automorphisms([("a", "b"), ("b", "c")])
    Automorphisms(order=2, generators=[(2, 1, 0)])
    """
    chain = Chain(adjacency_of(lattice), Watch())
    return Automorphisms(chain.order, [tuple(generator.tolist()) for generator in chain.generators])


def count_state_orbits(lattice: Graph, q: int = 2) -> int:
    """The number of states with q values at a vertex, up to automorphisms. The states are not listed.

    >>> count_state_orbits([(0, 1), (1, 2), (2, 0)], q=3)
    10
    """
    q = whole_number(q, "the number of values", 1)
    chain = Chain(adjacency_of(lattice), Watch())
    size = len(chain.adjacency)
    if chain.order * size > MOST_ENTRIES:
        raise LimitError(f"Burnside's lemma would visit about 10^{math.log10(chain.order):.0f} automorphisms")
    by_cycles = np.zeros(size + 1, np.int64)
    for block in chain.elements():
        by_cycles += np.bincount(count_cycles(block), minlength=size + 1)
    fixed: int = sum(count * q**cycles for cycles, count in enumerate(by_cycles.tolist()) if count)
    return fixed // chain.order
