"""Processor times of the applications to discrete structures, at their papers' sizes. Each answer is checked.

Usage: python benches/discrete.py, with eliminant[applications] installed.
"""

import time
from collections.abc import Callable

import networkx as nx

from eliminant.applications import abelian_words, lattice_models

# Keränen's counts for the lengths 107 to 118.
LAST_COUNTS = [840479, 1679287, 2301836, 2302465, 3157227, 3154210, 4306159, 8466798, 11575001, 5779271, 7866918, 0]


def periods_of_all_rules() -> list[int]:
    orbits = lattice_models.StateOrbits(nx.dodecahedral_graph())
    portraits = {rule: lattice_models.phase_portrait(orbits, rule) for rule in lattice_models.symmetric_rules(3)}
    return [len(portraits), max(cycle.period for cycle in portraits[86].cycles)]


def end_of_the_tree() -> list[int]:
    counts = abelian_words.count_extensions("abcdacbabdabacdacbcdad", "abcd", 118)
    return list(counts.values())[-len(LAST_COUNTS) :]


def measure(name: str, work: Callable[[], object], expected: object) -> None:
    start = time.process_time()
    found = work()
    if found != expected:
        raise SystemExit(f"{name}: {found} is not {expected}")
    print(f"{name:<32}{time.process_time() - start:8.2f} s", flush=True)


if __name__ == "__main__":
    torus = lattice_models.periodic_lattice("square", 5, 5)
    buckyball = lattice_models.buckyball()
    measure("orbits on the torus", lambda: len(lattice_models.StateOrbits(torus)), 172112)
    measure("portraits of all rules", periods_of_all_rules, [136, 30])
    measure("Ising model on the buckyball", lambda: sum(lattice_models.ising_density(buckyball).values()), 2**60)
    measure("proof for sigma109", lambda: abelian_words.sigma109().counterexample(), None)
    measure("tree of the unfavourable factor", end_of_the_tree, LAST_COUNTS)
