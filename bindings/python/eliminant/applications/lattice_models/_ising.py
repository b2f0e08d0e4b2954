"""The exact density of states of the Ising model, and the convex intruders of an entropy.

The vertices are added one by one, and a spin is summed out once all its neighbours are in. For each setting of the w
spins that remain, one long integer holds the counts by broken bonds and raised spins as its digits. That costs
O(n 2^w) additions for n vertices, where w is about the lattice's circumference, so the 2^n states are never listed.
"""

from __future__ import annotations

import math
import numbers
from collections import Counter
from collections.abc import Mapping
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np

from ..._errors import BadArgumentError, LimitError
from .._arguments import whole_number
from .._watch import Watch
from ._graphs import Adjacency, Graph, adjacency_of

Exact: TypeAlias = int | Fraction
# The first vertices from which a narrow order is sought.
MOST_STARTS = 32
# Beyond this width the table cannot fit any memory.
MOST_WIDTH = 40
# What Python holds for an integer beside its digits, with the pointer to it.
INTEGER_BYTES = 40
# Logarithms that agree to this relative error are not trusted, and the powers are compared exactly.
LOGARITHM_TOLERANCE = 1e-9
MOST_POWER_BITS = 10**7


def exact(value: Any, name: str) -> Exact:
    if not isinstance(value, numbers.Rational):
        raise BadArgumentError(f"{name} must be an integer or a Fraction, not a {type(value).__name__}")
    return int(value.numerator) if value.denominator == 1 else Fraction(value)


def sweep_from(adjacency: Adjacency, start: int, watch: Watch) -> tuple[int, list[int]]:
    """The greatest width and the order of a sweep that greedily keeps few spins open."""
    missing = [len(row) for row in adjacency]
    # The keys are the vertices that are in, and those next to them, both from the oldest.
    added: dict[int, None] = {}
    candidates = {start: None}
    unseen = iter(range(len(adjacency)))
    width = greatest = 0

    def growth(vertex: int) -> int:
        return (missing[vertex] > 0) - sum(other in added and missing[other] == 1 for other in adjacency[vertex])

    while len(added) < len(adjacency) and greatest <= MOST_WIDTH:
        watch.check()
        vertex = min(candidates, key=growth) if candidates else next(one for one in unseen if one not in added)
        greatest = max(greatest, width + 1)
        width += growth(vertex)
        added[vertex] = None
        candidates.pop(vertex, None)
        for other in adjacency[vertex]:
            missing[other] -= 1
            if other not in added:
                candidates[other] = None
    return greatest, list(added)


def joint_counts(adjacency: Adjacency, by_spins: bool) -> dict[tuple[int, int], int]:
    """The number of states by the sums of s_i s_j over the edges and, if asked for, of s_i over the vertices."""
    watch = Watch()
    size = len(adjacency)
    edges = sum(map(len, adjacency)) // 2
    starts = range(0, size, math.ceil(size / MOST_STARTS))
    width, order = min(sweep_from(adjacency, start, watch) for start in starts)
    if width > MOST_WIDTH:
        raise LimitError(f"the lattice is too wide: no sweep was found that keeps at most {MOST_WIDTH} spins open")
    # No count exceeds 2^size, so digits never carry.
    digit_bytes = size // 8 + 1
    bond_bits = 8 * digit_bytes
    spin_bits = bond_bits * (edges + 1) if by_spins else 0
    total_bytes = digit_bytes * (edges + 1) * (size + 1 if by_spins else 1)
    watch.reserve(2 * (total_bytes + INTEGER_BYTES) << width, f"the counts for {width} open spins")

    table = [1]
    # The open vertices; bit k of a position in the table is the spin of the k-th.
    front: list[int] = []
    missing = [len(row) for row in adjacency]
    for vertex in order:
        neighbours = sum(1 << front.index(other) for other in adjacency[vertex] if other in front)
        front.append(vertex)
        for other in adjacency[vertex]:
            missing[other] -= 1
        kept = [bit for bit, other in enumerate(front) if missing[other]]
        settings = np.arange(2 * len(table))
        targets = sum(((settings >> bit & 1) << place for place, bit in enumerate(kept)), 0 * settings).tolist()
        summed = [0] * (1 << len(kept))
        for setting, counts in enumerate(table):
            watch.check()
            # With the new spin down its raised neighbours break their bonds, and with it up the others do.
            summed[targets[setting]] += counts << (bond_bits * (setting & neighbours).bit_count())
            shift = spin_bits + bond_bits * (~setting & neighbours).bit_count()
            summed[targets[setting + len(table)]] += counts << shift
        table = summed
        front = [front[bit] for bit in kept]

    digits = table[0].to_bytes(total_bytes, "little")
    found = {}
    for position in range(total_bytes // digit_bytes):
        if count := int.from_bytes(digits[position * digit_bytes : (position + 1) * digit_bytes], "little"):
            raised, broken = divmod(position, edges + 1)
            found[edges - 2 * broken, 2 * raised - size if by_spins else 0] = count
    return found


def counts_by_energy(lattice: Graph, coupling: Exact, field: Exact, by_spins: bool) -> Counter[tuple[Exact, int]]:
    coupling = exact(coupling, "the coupling")
    field = exact(field, "the field")
    counts: Counter[tuple[Exact, int]] = Counter()
    for (bonds, spins), count in joint_counts(adjacency_of(lattice), by_spins or field != 0).items():
        counts[exact(-coupling * bonds - field * spins, "the energy"), spins] += count
    return counts


def ising_density(lattice: Graph, coupling: Exact = 1, field: Exact = 0) -> dict[Exact, int]:
    """The number of states at each energy -coupling Σ s_i s_j - field Σ s_i with spins ±1, by increasing energy.

    >>> ising_density([(0, 1), (1, 2), (2, 0)], field=1)
    {-6: 1, 0: 4, 2: 3}
    """
    density: Counter[Exact] = Counter()
    for (energy, _), count in counts_by_energy(lattice, coupling, field, by_spins=False).items():
        density[energy] += count
    return dict(sorted(density.items()))


def ising_magnetization(lattice: Graph, coupling: Exact = 1, field: Exact = 0) -> dict[Exact, dict[int, int]]:
    """For each energy, as in `ising_density`, the number of states with each magnetisation Σ s_i.

    >>> ising_magnetization([(0, 1), (1, 2), (2, 0)])
    {-3: {-3: 1, 3: 1}, 1: {-1: 3, 1: 3}}
    """
    table: dict[Exact, dict[int, int]] = {}
    for (energy, spins), count in sorted(counts_by_energy(lattice, coupling, field, by_spins=True).items()):
        table.setdefault(energy, {})[spins] = count
    return table


def is_below_chord(before: int, count: int, after: int, ratio: Fraction) -> bool:
    """Whether count^(p + q) < before^p after^q, where p/q is the ratio of the next step in energy to the last."""
    p, q = ratio.as_integer_ratio()
    share = float(ratio / (1 + ratio))
    entropy = math.log(count)
    chord = share * math.log(before) + (1 - share) * math.log(after)
    if not math.isclose(entropy, chord, rel_tol=LOGARITHM_TOLERANCE):
        return entropy < chord
    if count <= min(before, after) or count >= max(before, after):
        return count < max(before, after)
    if (p + q) * count.bit_length() > MOST_POWER_BITS:
        raise LimitError("an entropy lies so near its chord that the exact comparison is too large")
    return bool(count ** (p + q) < before**p * after**q)


def convex_intruders(density: Mapping[Exact, int]) -> list[tuple[Exact, Exact]]:
    """The maximal intervals of energy on which the entropy, the logarithm of the density, is strictly convex.

    >>> convex_intruders({0: 1, 1: 10, 2: 20, 3: 100, 4: 101})
    [(1, 3)]
    """
    if not isinstance(density, Mapping):
        raise BadArgumentError("a density is a dictionary from energies to numbers of states")
    given = ((exact(energy, "an energy"), whole_number(count, "a count", 0)) for energy, count in density.items())
    levels = sorted(level for level in given if level[1])
    intervals: list[tuple[Exact, Exact]] = []
    for (low, before), (energy, count), (high, after) in zip(levels, levels[1:], levels[2:], strict=False):
        if is_below_chord(before, count, after, Fraction(high - energy) / (energy - low)):
            continues = bool(intervals) and intervals[-1][1] == energy
            intervals.append((intervals.pop()[0] if continues else low, high))
    return intervals
