"""Cellular automata and spin models on a finite graph, modulo its symmetries.

A lattice is an undirected graph of networkx, or anything that `networkx.Graph` takes, such as a list of edges. A state
gives each vertex one of the values 0 to q - 1, in the order of `list(graph)`.

>>> import networkx as nx
>>> cube = nx.cubical_graph()
>>> automorphisms(cube).order, count_state_orbits(cube)
(48, 22)
>>> ising_density(cube)
{-12: 2, -6: 16, -4: 30, -2: 48, 0: 64, 2: 48, 4: 30, 6: 16, 12: 2}
"""

from ._automata import Cycle, PhasePortrait, phase_portrait, reversible_rules
from ._graphs import buckyball, periodic_lattice
from ._ising import convex_intruders, ising_density, ising_magnetization
from ._orbits import StateOrbits
from ._rules import rule_polynomial, symmetric_rules
from ._symmetry import Automorphisms, automorphisms, count_state_orbits

__all__ = [
    "Automorphisms",
    "Cycle",
    "PhasePortrait",
    "StateOrbits",
    "automorphisms",
    "buckyball",
    "convex_intruders",
    "count_state_orbits",
    "ising_density",
    "ising_magnetization",
    "periodic_lattice",
    "phase_portrait",
    "reversible_rules",
    "rule_polynomial",
    "symmetric_rules",
]
