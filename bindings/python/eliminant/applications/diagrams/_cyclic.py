"""Cyclic graphs as a user writes them, by the names of the edges around each vertex."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

import networkx as nx

from ..._errors import BadArgumentError
from .._arguments import whole_number
from ._darts import (
    ON_BOUNDARY,
    Darts,
    canonical,
    components_of,
    cycles_of,
    dual,
    faces_of,
    genus_of,
    loop_label,
    splice,
    successors,
    union,
)


def texts(values: Iterable[str], name: str) -> tuple[str, ...]:
    listed = tuple(values) if isinstance(values, Iterable) and not isinstance(values, str) else (values,)
    if not all(isinstance(value, str) for value in listed):
        raise BadArgumentError(f"{name} must be texts")
    return listed


def corner_marks(mark: str | Sequence[str], valence: int) -> tuple[str, ...]:
    marks = (mark,) * valence if isinstance(mark, str) else texts(mark, "marks")
    if len(marks) != valence:
        raise BadArgumentError(f"a vertex with {valence} edges needs one mark, or one for each edge")
    return marks


def edge_names(cycles: Iterable[Iterable[Hashable]], name: str) -> list[tuple[Hashable, ...]]:
    try:
        listed = [tuple(cycle) for cycle in cycles]
        hash(tuple(listed))
    except TypeError:
        raise BadArgumentError(f"{name} must be a list of lists of the names of edges") from None
    if not all(listed):
        raise BadArgumentError(f"each item of {name} needs an edge")
    return listed


class CyclicGraph:
    """A graph on an oriented surface. It is immutable, and equal to any isomorphic one with the same boundary points.

    vertices: for each vertex, the names of its edges clockwise. Every name occurs twice, here or in the boundary.
    boundary: for each component of the boundary, the edges that end on it, clockwise as around a disc that holds the
        graph. These points are numbered from 0 in the order given.
    labels: for the name of an edge, the label of its first end; by default "". The other end has the dual label. Those
        that differ in a final + and - are dual, and any other is its own dual.
    marks: for each vertex its kind, as a text. A list with a text for each edge also limits its rotations.
    loops: the label of each closed edge without a vertex.

    >>> theta = CyclicGraph(["abc", "cba"])
    >>> theta.genus, theta.faces, CyclicGraph(["abc", "abc"]).genus
    (0, [2, 2, 2], 1)
    """

    __slots__ = ("_darts",)
    _darts: Darts

    def __init__(
        self,
        vertices: Iterable[Iterable[Hashable]] = (),
        boundary: Iterable[Iterable[Hashable]] = (),
        *,
        labels: Mapping[Any, str] | None = None,
        marks: Iterable[str | Sequence[str]] | None = None,
        loops: Iterable[str] = (),
    ) -> None:
        stars = edge_names(vertices, "the vertices")
        rims = edge_names(boundary, "the boundary")
        names = [name for cycle in stars + rims for name in cycle]
        ends: dict[Hashable, list[int]] = {}
        for dart, name in enumerate(names):
            ends.setdefault(name, []).append(dart)
        labels = {} if labels is None else labels
        if not isinstance(labels, Mapping) or labels.keys() - ends.keys():
            raise BadArgumentError("the labels must be a dictionary whose keys are names of edges")
        texts(labels.values(), "labels")
        mate = [0] * len(names)
        label = [""] * len(names)
        for name, pair in ends.items():
            if len(pair) != 2:
                raise BadArgumentError(f"the edge {name!r} must have 2 ends, and has {len(pair)}")
            first, second = pair
            mate[first], mate[second] = second, first
            label[first] = labels.get(name, "")
            label[second] = dual(label[first])

        kinds = [""] * len(stars) if marks is None else list(marks)
        if len(kinds) != len(stars):
            raise BadArgumentError(f"there are {len(stars)} vertices, and marks for {len(kinds)}")
        mark = [one for kind, star in zip(kinds, stars, strict=True) for one in corner_marks(kind, len(star))]
        numbers = iter(range(len(names)))
        cycles = tuple(tuple(next(numbers) for _ in cycle) for cycle in stars + rims)
        following = successors(cycles[: len(stars)])
        turn = tuple(following.get(dart, ON_BOUNDARY) for dart in range(len(names)))
        mark += [""] * (len(names) - len(mark))
        closed = tuple(map(loop_label, texts(loops, "loops")))
        self._darts = canonical(Darts(tuple(mate), turn, tuple(label), tuple(mark), cycles[len(stars) :], closed))

    @staticmethod
    def _of(darts: Darts) -> CyclicGraph:
        """From darts that are canonical."""
        graph = object.__new__(CyclicGraph)
        graph._darts = darts
        return graph

    @staticmethod
    def planar(graph: Any, label: str = "") -> CyclicGraph:
        """A graph of networkx on the sphere; a `PlanarEmbedding` keeps its own cyclic orders.

        Every edge has the label. If that is not its own dual, the graph must be bipartite, and the edges run from the
        side of each component's first vertex.

        >>> import networkx as nx
        >>> CyclicGraph.planar(nx.cubical_graph()).faces
        [4, 4, 4, 4, 4, 4]
        """
        embedding = graph
        if not isinstance(graph, nx.PlanarEmbedding):
            if not isinstance(graph, nx.Graph) or graph.is_directed() or graph.is_multigraph():
                raise BadArgumentError("give an undirected graph of networkx without multiple edges")
            is_planar, embedding = nx.check_planarity(graph)
            if not is_planar or nx.number_of_selfloops(graph):
                raise BadArgumentError("the graph must be planar, and without loops")
        vertices = list(graph)
        if dual(*texts([label], "labels")) != label:
            if not nx.is_bipartite(graph):
                raise BadArgumentError(f"the label {label!r} has a direction, and the graph is not bipartite")
            depth: dict[Any, int] = {}
            for vertex in vertices:
                if vertex not in depth:
                    depth |= nx.single_source_shortest_path_length(graph, vertex)
            vertices.sort(key=lambda vertex: depth[vertex] % 2)
        stars = [[frozenset((one, other)) for other in embedding.neighbors_cw_order(one)] for one in vertices]
        return CyclicGraph(stars, labels={name: label for star in stars for name in star})

    @property
    def genus(self) -> int:
        """The sum of the genera of the components, each boundary being closed by a disc."""
        return genus_of(self._darts)

    @property
    def valences(self) -> list[int]:
        """The number of edges at each vertex, in increasing order."""
        return sorted(map(len, cycles_of(self._darts.turn, self._darts.inner)))

    @property
    def faces(self) -> list[int]:
        """The number of edges around each face of each component, in increasing order."""
        return sorted(map(len, faces_of(self._darts)))

    @property
    def boundary(self) -> tuple[tuple[str, ...], ...]:
        """The labels of the points on each component of the boundary."""
        return self._darts.boundary_labels

    @property
    def loops(self) -> tuple[str, ...]:
        """The labels of the closed edges, with + for either direction."""
        return self._darts.loops

    def components(self) -> list[CyclicGraph]:
        """The parts that edges and boundaries connect. Each loop is one."""
        parts = []
        for component in components_of(self._darts):
            members = set(component)
            rims = tuple(cycle for cycle in self._darts.boundary if cycle[0] in members)
            parts.append(CyclicGraph._of(canonical(self._darts._replace(boundary=rims, loops=()), component)))
        return parts + [CyclicGraph(loops=[label]) for label in self.loops]

    def mirror(self) -> CyclicGraph:
        """With the opposite orientation: all cyclic orders are reversed, and so is the list of each boundary's points.

        Every label becomes its dual, and the marks stay.
        """
        darts = self._darts
        turn = list(darts.turn)
        for dart in darts.inner:
            turn[darts.turn[dart]] = dart
        boundary = tuple(cycle[::-1] for cycle in darts.boundary)
        mirrored = darts._replace(turn=tuple(turn), label=tuple(map(dual, darts.label)), boundary=boundary)
        return CyclicGraph._of(canonical(mirrored))

    def __or__(self, other: CyclicGraph) -> CyclicGraph:
        """The disjoint union. The boundary points of the second are numbered after those of the first."""
        if not isinstance(other, CyclicGraph):
            return NotImplemented
        return CyclicGraph._of(canonical(union(self._darts, other._darts)))

    def glue(self, pairs: Iterable[tuple[int, int]]) -> CyclicGraph:
        """Glues the boundary to itself around these pairs of points, whose labels must be dual.

        The edges fuse, and those that close become `loops`. A boundary that has no point left is closed by a disc. Each
        other one starts at the point that had the least number, and they are in the order of those.

        >>> star = CyclicGraph(["abc"], ["abc"])
        >>> (star | star).glue([(0, 5), (1, 4), (2, 3)]) == CyclicGraph(["abc", "cba"])
        True
        >>> CyclicGraph([], ["aa"]).glue([(0, 1)]).loops
        ('',)
        """
        darts = self._darts
        ends = darts.ends
        partner: dict[int, int] = {}
        for pair in edge_names(pairs, "the pairs"):
            points = [whole_number(point, "a boundary point", 0) for point in pair]
            if len(points) != 2 or points[0] == points[1] or max(points) >= len(ends) or partner.keys() & points:
                raise BadArgumentError(f"{pair} is not a pair of unused points among the {len(ends)} of the boundary")
            first, second = points
            if darts.label[first] != dual(darts.label[second]):
                raise BadArgumentError(f"the labels {darts.label[first]!r} and {darts.label[second]!r} are not dual")
            partner |= {first: second, second: first}

        # A walk along the boundary crosses over wherever it meets a glued point.
        following = successors(darts.boundary)
        kept = [dart for dart in ends if dart not in partner]
        for dart in kept:
            while following[dart] in partner:
                following[dart] = following[partner[following[dart]]]
        joints = [(first, second) for first, second in partner.items() if first < second]
        return CyclicGraph._of(splice(darts, joints, cycles_of(following, kept)))

    def __eq__(self, other: object) -> bool:
        return self._darts == other._darts if isinstance(other, CyclicGraph) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._darts)

    def __repr__(self) -> str:
        darts = self._darts
        stars = cycles_of(darts.turn, darts.inner)
        name: dict[int, int] = {}
        labels = {}
        for dart in (dart for cycle in stars + darts.boundary for dart in cycle):
            if dart not in name:
                name[dart] = name[darts.mate[dart]] = len(name) // 2
                if darts.label[dart]:
                    labels[name[dart]] = darts.label[dart]
        corners = [[darts.mark[dart] for dart in star] for star in stars]
        marks = [row[0] if len(set(row)) == 1 else row for row in corners] if any(darts.mark) else []
        parts = [str([[name[dart] for dart in cycle] for cycle in cycles]) for cycles in (stars, darts.boundary)]
        keywords = {"labels": labels, "marks": marks, "loops": list(darts.loops)}
        shown = parts[: 2 if darts.boundary else 1] + [f"{key}={value}" for key, value in keywords.items() if value]
        return f"CyclicGraph({', '.join(shown)})"
