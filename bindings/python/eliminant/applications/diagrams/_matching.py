"""Where a connected diagram occurs in another, and how two can overlap.

The image of one dart decides those of all others, so the occurrences of a pattern with m darts among n take O(m n).
Two patterns may overlap in several separate pieces. Each piece is decided by one pair of darts, and the overlaps are
the compatible sets of pieces.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import TypeAlias

from .._watch import Watch
from ._darts import ON_BOUNDARY, Darts, cycles_of, dual, genus_of, splice, union

# Takes the darts at some vertices of one diagram to those of another.
Match: TypeAlias = dict[int, int]


def grow(pattern: Darts, target: Darts, seed: tuple[int, int], whole: bool) -> Match | None:
    """The match that follows from one pair of darts. Unless it is to be `whole`, it stops at the target's boundary."""
    match: Match = {}
    taken = set()
    pending = [seed]
    while pending:
        dart, image = pending.pop()
        if dart in match:
            if match[dart] != image:
                return None
            continue
        if image in taken or pattern.label[dart] != target.label[image] or pattern.mark[dart] != target.mark[image]:
            return None
        match[dart] = image
        taken.add(image)
        pending.append((pattern.turn[dart], target.turn[image]))
        if (mate := pattern.inner_mate(dart)) is not None:
            if (image_mate := target.inner_mate(image)) is not None:
                pending.append((mate, image_mate))
            elif whole:
                return None
    return match


def occurrence(pattern: Darts, target: Darts) -> Match | None:
    first = pattern.inner[0]
    return next(filter(None, (grow(pattern, target, (first, image), whole=True) for image in target.inner)), None)


def replace(target: Darts, pattern: Darts, match: Match, replacement: Darts) -> Darts:
    """Cuts out an occurrence, and glues in a diagram that has the pattern's boundary."""
    legs = [match[pattern.mate[end]] for end in pattern.ends]
    offset = len(target.mate)
    joints = [(leg, end + offset) for leg, end in zip(legs, replacement.ends, strict=True)]
    return splice(union(target, replacement), joints, target.boundary, match.values())


def shared_parts(first: Darts, second: Darts, watch: Watch) -> Iterator[Match]:
    """Every way to identify some vertices of the second with vertices of the first."""
    pieces: dict[tuple[int, int], Match] = {}
    for dart in second.inner:
        for image in first.inner:
            watch.check()
            if piece := grow(second, first, (dart, image), whole=False):
                pieces[min(piece.items())] = piece
    listed = list(pieces.values())
    stack: list[tuple[int, Match]] = [(0, {})]
    while stack:
        watch.check()
        start, shared = stack.pop()
        taken = set(shared.values())
        for index, piece in enumerate(listed[start:], start):
            if shared.keys().isdisjoint(piece) and taken.isdisjoint(piece.values()):
                stack.append((index + 1, shared | piece))
                yield shared | piece


def amalgam(first: Darts, second: Darts, shared: Match) -> tuple[Darts, Match, Match]:
    """The union along shared vertices, with the occurrence of each. Its free edges end on a boundary in their face."""
    of_first = {dart: number for number, dart in enumerate(first.inner)}
    own = [dart for dart in second.inner if dart not in shared]
    of_second = {dart: of_first[image] for dart, image in shared.items()}
    of_second |= {dart: number for number, dart in enumerate(own, len(of_first))}
    count = len(of_first) + len(own)
    mate: dict[int, int] = {}
    turn = [0] * count
    label = [""] * count
    mark = [""] * count
    for darts, match in ((first, of_first), (second, of_second)):
        for dart, image in match.items():
            turn[image] = match[darts.turn[dart]]
            label[image] = darts.label[dart]
            mark[image] = darts.mark[dart]
            if (other := darts.inner_mate(dart)) is not None:
                mate[image] = match[other]

    legs = [dart for dart in range(count) if dart not in mate]
    following = {}
    for leg in legs:
        dart = turn[leg]
        while dart in mate:
            dart = turn[mate[dart]]
        following[leg] = dart
    for end, leg in enumerate(legs, count):
        mate |= {leg: end, end: leg}
    joined = Darts(
        tuple(mate[dart] for dart in range(len(mate))),
        tuple(turn + [ON_BOUNDARY] * len(legs)),
        tuple(label + [dual(label[leg]) for leg in legs]),
        tuple(mark + [""] * len(legs)),
        tuple(tuple(mate[leg] for leg in cycle) for cycle in cycles_of(following, legs)),
    )
    return joined, of_first, of_second


def overlaps(first: Darts, second: Darts, watch: Watch) -> Iterator[tuple[Darts, Match, Match]]:
    """The diagrams on the sphere that two occurrences with a common vertex fill, with those occurrences."""
    for shared in shared_parts(first, second, watch):
        overlap = amalgam(first, second, shared)
        if genus_of(overlap[0]) == 0:
            yield overlap
