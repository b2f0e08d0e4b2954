"""Reading a lattice, and the lattices that networkx does not make."""

from __future__ import annotations

from itertools import product
from typing import Any, TypeAlias

import networkx as nx

from ..._errors import BadArgumentError
from .._arguments import whole_number
from .._watch import Watch

Graph: TypeAlias = Any
# The neighbours of each vertex, with the vertices numbered in the graph's order.
Adjacency: TypeAlias = list[list[int]]
VALENCES = {"hexagonal": 3, "square": 4, "triangular": 6}
# What networkx holds for a vertex with six edges.
VERTEX_BYTES = 2000


def adjacency_of(lattice: Graph) -> Adjacency:
    try:
        graph = lattice if isinstance(lattice, nx.Graph) else nx.Graph(lattice)
    except (nx.NetworkXException, TypeError, ValueError) as error:
        raise BadArgumentError(f"a lattice must be a graph of networkx or a list of edges: {error}") from None
    if graph.is_directed() or graph.is_multigraph() or nx.number_of_selfloops(graph):
        raise BadArgumentError("a lattice must be undirected, without loops or multiple edges")
    if not graph:
        raise BadArgumentError("a lattice needs a vertex")
    position = {vertex: index for index, vertex in enumerate(graph)}
    return [[position[other] for other in graph[vertex]] for vertex in graph]


def buckyball() -> Graph:
    """The truncated icosahedron, which is the graph of the molecule C60.

    >>> print(buckyball())
    Graph with 60 nodes and 90 edges
    """
    icosahedron = nx.icosahedral_graph()
    graph = nx.Graph()
    for corner, towards in icosahedron.to_directed().edges:
        graph.add_edge((corner, towards), (towards, corner))
        for beside in nx.common_neighbors(icosahedron, corner, towards):
            graph.add_edge((corner, towards), (corner, beside))
    return nx.convert_node_labels_to_integers(graph)


def periodic_lattice(tiling: str, rows: int, columns: int, *, shift: int = 0, klein: bool = False) -> Graph:
    """A "square", "triangular" or "hexagonal" lattice on a torus, with the vertices `(row, column)`.

    Each row is a cycle. Triangular rows are staggered, and hexagons lie as the bricks of a wall. The row after the last
    is the first, moved by `shift` columns; with `klein` it is also mirrored, which gives a Klein bottle.

    >>> print(periodic_lattice("hexagonal", 4, 6))
    Graph with 24 nodes and 36 edges
    """
    if not isinstance(tiling, str) or tiling not in VALENCES:
        raise BadArgumentError(f"the tiling must be one of: {', '.join(VALENCES)}")
    rows = whole_number(rows, "the number of rows", 1)
    columns = whole_number(columns, "the number of columns", 3)
    shift = whole_number(shift, "the shift", 0)
    watch = Watch()
    watch.reserve(rows * columns * VERTEX_BYTES, "the lattice")

    def vertex(row: int, column: int) -> tuple[int, int]:
        if row == rows:
            return 0, (shift - column if klein else shift + column) % columns
        return row, column % columns

    graph = nx.Graph()
    graph.add_nodes_from(product(range(rows), range(columns)))
    for row, column in product(range(rows), range(columns)):
        watch.check()
        graph.add_edge((row, column), vertex(row, column + 1))
        if tiling != "hexagonal" or (row + column) % 2 == 0:
            graph.add_edge((row, column), vertex(row + 1, column))
        if tiling == "triangular":
            graph.add_edge((row, column), vertex(row + 1, column + (1 if row % 2 else -1)))
    is_regular = all(degree == VALENCES[tiling] for _, degree in graph.degree)
    if nx.number_of_selfloops(graph) or not is_regular or (tiling == "hexagonal" and columns % 2):
        parity = "; the columns, and the rows plus the shift, must be even" if tiling == "hexagonal" else ""
        raise BadArgumentError(f"{rows} rows of {columns} do not close up to a {tiling} lattice{parity}")
    return graph
