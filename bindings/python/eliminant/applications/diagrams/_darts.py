"""Graphs on surfaces as permutations of darts: gluing, faces, and a canonical numbering.

A dart is one end of an edge, at a vertex or on the boundary. Gluing is linear in the number of darts. So is the
numbering, except that a component without a boundary is tried from each of its darts, which is quadratic at worst.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple, TypeAlias

from .._watch import Watch

Cycles: TypeAlias = tuple[tuple[int, ...], ...]
# What a walk sees at a dart: the places in it of the mate and of the next dart, the label and the mark.
Sight: TypeAlias = tuple[int, int, str, str]
# The `turn` of a dart on the boundary.
ON_BOUNDARY = -1
OPPOSITE = {"+": "-", "-": "+"}


class Darts(NamedTuple):
    """The first four have an entry for each dart.

    mate: the other end of its edge, which has the dual label.
    turn: the next dart clockwise around its vertex.
    mark: the name of its vertex, or of this corner of it.
    boundary: the darts on each component of the boundary, clockwise.
    loops: the label of each edge that is closed in itself.
    """

    mate: tuple[int, ...]
    turn: tuple[int, ...]
    label: tuple[str, ...]
    mark: tuple[str, ...]
    boundary: Cycles
    loops: tuple[str, ...] = ()

    @property
    def ends(self) -> list[int]:
        return [dart for cycle in self.boundary for dart in cycle]

    @property
    def inner(self) -> list[int]:
        return [dart for dart, following in enumerate(self.turn) if following != ON_BOUNDARY]

    @property
    def boundary_labels(self) -> tuple[tuple[str, ...], ...]:
        return tuple(tuple(self.label[dart] for dart in cycle) for cycle in self.boundary)

    def inner_mate(self, dart: int) -> int | None:
        mate = self.mate[dart]
        return None if self.turn[mate] == ON_BOUNDARY else mate


def dual(label: str) -> str:
    return label[:-1] + OPPOSITE[label[-1]] if label[-1:] in OPPOSITE else label


def loop_label(label: str) -> str:
    """A loop has no direction, so a label and its dual give the same."""
    return min(label, dual(label))


def successors(cycles: Iterable[Sequence[int]]) -> dict[int, int]:
    return {cycle[place - 1]: dart for cycle in cycles for place, dart in enumerate(cycle)}


def cycles_of(permutation: Mapping[int, int] | Sequence[int], darts: Iterable[int]) -> Cycles:
    """The cycles through these darts, each from the first of them that it holds."""
    seen = set()
    cycles = []
    for dart in darts:
        cycle = []
        while dart not in seen:
            seen.add(dart)
            cycle.append(dart)
            dart = permutation[dart]
        if cycle:
            cycles.append(tuple(cycle))
    return tuple(cycles)


def union(first: Darts, second: Darts) -> Darts:
    """The darts of the second follow those of the first."""
    offset = len(first.mate)
    return Darts(
        first.mate + tuple(dart + offset for dart in second.mate),
        first.turn + tuple(dart if dart == ON_BOUNDARY else dart + offset for dart in second.turn),
        first.label + second.label,
        first.mark + second.mark,
        first.boundary + tuple(tuple(dart + offset for dart in cycle) for cycle in second.boundary),
        first.loops + second.loops,
    )


def splice(darts: Darts, joints: Iterable[tuple[int, int]], boundary: Cycles, dropped: Iterable[int] = ()) -> Darts:
    """Removes pairs of darts and fuses their edges. The dropped darts, whole edges, go too. The result is canonical."""
    mate = list(darts.mate)
    loops = list(darts.loops)
    gone = set(dropped)
    for first, second in joints:
        gone |= {first, second}
        left = mate[first]
        right = mate[second]
        if left == second:
            loops.append(loop_label(darts.label[first]))
        mate[left] = right
        mate[right] = left
    fused = darts._replace(mate=tuple(mate), boundary=boundary, loops=tuple(loops))
    return canonical(fused, (dart for dart in range(len(mate)) if dart not in gone))


def walk(darts: Darts, order: list[int]) -> Iterator[Sight]:
    """Breadth first from the darts in `order`, to which it adds those that it reaches."""
    mate, turn, label, mark, *_ = darts
    place = {dart: index for index, dart in enumerate(order)}
    place[ON_BOUNDARY] = ON_BOUNDARY
    for dart in order:
        for reached in (mate[dart], turn[dart]):
            if reached not in place:
                place[reached] = len(order)
                order.append(reached)
        yield place[mate[dart]], place[turn[dart]], label[dart], mark[dart]


def component_of(darts: Darts, dart: int) -> list[int]:
    """The darts that edges and vertices connect with this one."""
    order = [dart]
    for _ in walk(darts, order):
        pass
    return order


def least_walk(darts: Darts, component: list[int]) -> list[Sight]:
    watch = Watch()
    least = list(walk(darts, component[:1]))
    for start in component[1:]:
        watch.check()
        sights = walk(darts, [start])
        for index, sight in enumerate(sights):
            if sight != least[index]:
                if sight < least[index]:
                    least[index:] = [sight, *sights]
                break
    return least


def canonical(darts: Darts, present: Iterable[int] | None = None) -> Darts:
    """Numbered so that graphs are equal if an isomorphism keeps each boundary dart. Those come first, in order."""
    order = darts.ends
    sights = list(walk(darts, order))
    seen = set(order)
    closed = []
    for dart in range(len(darts.mate)) if present is None else present:
        if dart not in seen:
            component = component_of(darts, dart)
            seen.update(component)
            closed.append(least_walk(darts, component))
    for part in sorted(closed):
        offset = len(sights)
        sights += [(mate + offset, turn + offset, label, mark) for mate, turn, label, mark in part]
    numbers = iter(range(len(sights)))
    boundary = tuple(tuple(next(numbers) for _ in cycle) for cycle in darts.boundary if cycle)
    mates, turns, labels, marks = zip(*sights, strict=True) if sights else ((), (), (), ())
    return Darts(mates, turns, labels, marks, boundary, tuple(sorted(darts.loops)))


def capped_turn(darts: Darts) -> list[int]:
    """The rotation once each boundary component has shrunk to a vertex, which is seen from behind."""
    turn = list(darts.turn)
    for dart, following in successors(darts.boundary).items():
        turn[following] = dart
    return turn


def faces_of(darts: Darts) -> Cycles:
    turn = capped_turn(darts)
    return cycles_of([turn[mate] for mate in darts.mate], range(len(turn)))


def components_of(darts: Darts) -> list[list[int]]:
    capped = darts._replace(turn=tuple(capped_turn(darts)))
    seen: set[int] = set()
    components = []
    for dart in range(len(darts.mate)):
        if dart not in seen:
            component = component_of(capped, dart)
            seen.update(component)
            components.append(component)
    return components


def genus_of(darts: Darts) -> int:
    """The sum over the components, by Euler's formula."""
    vertices = len(cycles_of(darts.turn, darts.inner)) + len(darts.boundary)
    characteristic = vertices - len(darts.mate) // 2 + len(faces_of(darts))
    return len(components_of(darts)) - characteristic // 2
