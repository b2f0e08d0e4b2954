"""Phase portraits of cellular automata modulo symmetry.

A symmetric rule commutes with the automorphisms, so it maps orbits to orbits, and one step from one state of each gives
that map. Peeling off the orbits without a predecessor leaves its cycles. A cycle of orbits may return to a rotated
state, so true periods come from following one state of each cycle.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from .._watch import Watch
from ._graphs import Graph
from ._orbits import BLOCK_ROWS, StateOrbits
from ._rules import Neighbourhoods, Rule, symmetric_rules
from ._symmetry import Array

# The arrays and lists that a portrait holds for an orbit, if every orbit is a cycle.
PORTRAIT_BYTES = 300


class Cycle(NamedTuple):
    """A class of periodic trajectories under the automorphisms.

    orbits: the numbers of the orbits that it visits, in turn.
    period: that of each of its states, which is a multiple of the number of orbits.
    basin: the number of states that end in the class, with its own.
    isolated: whether those are only its own. Otherwise it is a limit cycle.
    """

    orbits: tuple[int, ...]
    period: int
    basin: int
    isolated: bool


@dataclass(frozen=True, eq=False)
class PhasePortrait:
    """The dynamics on orbits. Each array has an entry for each orbit.

    successors: the orbit after one step.
    transients: the steps before a cycle is reached.
    attractors: the position of that cycle in `cycles`.
    gardens_of_eden: the numbers of the orbits whose states have no predecessor.
    """

    orbits: StateOrbits = field(repr=False)
    successors: Array
    transients: Array
    attractors: Array
    gardens_of_eden: Array
    cycles: list[Cycle] = field(repr=False)

    @property
    def trajectory_classes(self) -> int:
        """The cycles, and the trajectories from a Garden of Eden, up to automorphisms."""
        return len(self.cycles) + len(self.gardens_of_eden)

    @property
    def longest_trajectory(self) -> int:
        """The most different states on one trajectory."""
        periods = np.array([cycle.period for cycle in self.cycles])
        return int((self.transients + periods[self.attractors]).max())


def orbits_of(lattice: Graph | StateOrbits) -> StateOrbits:
    return lattice if isinstance(lattice, StateOrbits) else StateOrbits(lattice)


def transient_layers(successors: Array, watch: Watch) -> list[Array]:
    """The orbits outside the cycles, each in a later layer than its predecessors."""
    waiting = np.bincount(successors, minlength=len(successors))
    layers = []
    layer = np.flatnonzero(waiting == 0)
    while len(layer):
        watch.check()
        layers.append(layer)
        targets, counts = np.unique(successors[layer], return_counts=True)
        waiting[targets] -= counts
        layer = targets[waiting[targets] == 0]
    return layers


def cycles_of(successors: Array, periodic: Array, watch: Watch) -> list[tuple[int, ...]]:
    following = dict(zip(periodic.tolist(), successors[periodic].tolist(), strict=True))
    cycles = []
    for orbit in periodic.tolist():
        cycle = []
        while orbit in following:
            watch.check()
            cycle.append(orbit)
            orbit = following.pop(orbit)
        if cycle:
            cycles.append(tuple(cycle))
    return cycles


def periods_of(starts: Array, neighbourhoods: Neighbourhoods, table: Array, watch: Watch) -> list[int]:
    """The steps after which each of these periodic states returns."""
    periods = np.zeros(len(starts), np.int64)
    running = np.arange(len(starts))
    states = starts
    while len(running):
        watch.check()
        states = table[neighbourhoods.of(states)]
        periods[running] += 1
        is_away = (states != starts[running]).any(axis=1)
        states = states[is_away]
        running = running[is_away]
    return [int(period) for period in periods]


def phase_portrait(lattice: Graph | StateOrbits, rule: Rule) -> PhasePortrait:
    """All trajectories of an automaton, up to the automorphisms of its lattice.

    A binary rule is a text such as "B3/S23", or a number whose bit 2 k + v is the new value of a vertex with the value
    v and k live neighbours. Any rule may be a function of the vertex's value and the sorted tuple of its neighbours'.
    Give `StateOrbits` for the lattice to have more than two values, or to share that work between rules.

    >>> import networkx as nx
    >>> phase_portrait(nx.tetrahedral_graph(), 86).cycles
    [Cycle(orbits=(0,), period=1, basin=10, isolated=False), Cycle(orbits=(2,), period=2, basin=6, isolated=True)]
    """
    watch = Watch()
    orbits = orbits_of(lattice)
    orbits._reserve(watch, len(orbits), PORTRAIT_BYTES)
    neighbourhoods = Neighbourhoods(orbits._adjacency, orbits.q)
    table = neighbourhoods.table(rule, watch)
    successors = np.empty(len(orbits), np.intp)
    for block in orbits._blocks(watch):
        successors[block] = orbits._indices(table[neighbourhoods.of(orbits._values(block))])

    layers = transient_layers(successors, watch)
    is_periodic = np.ones(len(orbits), bool)
    for layer in layers:
        is_periodic[layer] = False
    visits = cycles_of(successors, np.flatnonzero(is_periodic), watch)
    attractors = np.empty(len(orbits), np.intp)
    for position, visited in enumerate(visits):
        attractors[list(visited)] = position
    transients = np.zeros(len(orbits), np.int64)
    for layer in reversed(layers):
        attractors[layer] = attractors[successors[layer]]
        transients[layer] = transients[successors[layer]] + 1

    firsts = np.array([visited[0] for visited in visits])
    periods = []
    for start in range(0, len(firsts), BLOCK_ROWS):
        periods += periods_of(orbits._values(firsts[start : start + BLOCK_ROWS]), neighbourhoods, table, watch)
    basins = np.zeros(len(visits), np.int64)
    np.add.at(basins, attractors, orbits.sizes)
    attracted = np.bincount(attractors).tolist()
    cycles = [
        Cycle(visited, period, basin, count == len(visited))
        for visited, period, basin, count in zip(visits, periods, basins.tolist(), attracted, strict=True)
    ]
    gardens = layers[0] if layers else np.zeros(0, np.intp)
    return PhasePortrait(orbits, successors, transients, attractors, gardens, cycles)


def reversible_rules(lattice: Graph | StateOrbits, rules: Iterable[Rule] | None = None) -> list[Rule]:
    """Those of the rules that permute the states; by default, of all `symmetric_rules` of the largest valence.

    >>> import networkx as nx
    >>> reversible_rules(nx.cubical_graph())
    [51, 85, 170, 204]
    """
    watch = Watch()
    orbits = orbits_of(lattice)
    neighbourhoods = Neighbourhoods(orbits._adjacency, orbits.q)
    # Most rules fail on the first block, so its neighbourhoods are kept.
    first = neighbourhoods.of(orbits._values(slice(BLOCK_ROWS)))

    def is_reversible(rule: Rule) -> bool:
        # A permutation of the orbits is onto the states, and so one to one.
        table = neighbourhoods.table(rule, watch)
        is_reached = np.zeros(len(orbits), bool)
        for block in orbits._blocks(watch):
            images = orbits._indices(table[neighbourhoods.of(orbits._values(block)) if block.start else first])
            if (orbits.sizes[images] != orbits.sizes[block]).any() or is_reached[images].any():
                return False
            is_reached[images] = True
        return bool(is_reached.all())

    candidates: Iterable[Rule] = symmetric_rules(neighbourhoods.valence) if rules is None else rules
    return [rule for rule in candidates if is_reversible(rule)]
