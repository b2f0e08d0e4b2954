"""Westbury's paper has no computed values, so these are the axioms and known results from other fields."""

import random
from collections import Counter
from functools import reduce
from itertools import combinations, permutations, product
from operator import matmul

import networkx as nx
import numpy as np
import pytest

import eliminant as el
from eliminant.applications.diagrams import Category, CyclicGraph, Presentation

PLAIN = Category(el.Ring("d"), loop="d")
STRAND = PLAIN.identity()


def pairings(points):
    if not points:
        yield []
    for index in range(1, len(points)):
        for rest in pairings(points[1:index] + points[index + 1 :]):
            yield [(points[0], points[index]), *rest]


def star(valence):
    return CyclicGraph([range(valence)], [range(valence)])


def polygon(category, sides):
    legs = [f"leg {k}" for k in range(sides)]
    return category.diagram(CyclicGraph([[legs[k], k, (k - 1) % sides] for k in range(sides)], [legs]))


def rotations(morphism, count):
    return sum((morphism.rotate(step) for step in range(1, count)), morphism).bend(0)


def trivalent(category, bigon, triangle, square_trees, square_arcs, pentagon_trees, pentagon_forests):
    merge, split = category.vertex(2, 1), category.vertex(1, 2)
    square = square_trees * rotations(split @ merge, 2) + square_arcs * rotations(category.identity(2), 2)
    pentagon = pentagon_trees * rotations((split | category.identity()) @ split @ merge, 5)
    pentagon += pentagon_forests * rotations(split.bend(0) | category.cup(), 5)
    values = [0 * category.vertex(0, 1), bigon * category.cup(), triangle * split.bend(0), square, pentagon]
    return Presentation(category, [polygon(category, sides) - value for sides, value in enumerate(values, 1)])


def sl3_spider(loop, bigon):
    category = Category(loop.ring, loop)
    merge, split = category.vertex(["+", "+"], ["-"]), category.vertex(["-"], ["+", "+"])
    labels = {"a": "+", "b": "-", "c": "+", "d": "-", "w": "+", "x": "-", "y": "+", "z": "+"}
    square = category.diagram(CyclicGraph(["awz", "bxw", "cyx", "dzy"], ["abcd"], labels=labels))
    arcs = category.cup(["-"]) | category.cup(["-"])
    relations = [merge @ split - bigon * category.identity(["-"]), square - arcs - category.cup(["-", "+"])]
    return Presentation(category, relations)


def test_harer_zagier_numbers():
    assert Counter(star(8).glue(pairs).genus for pairs in pairings(list(range(8)))) == {0: 14, 1: 70, 2: 21}


def test_rooted_maps_by_genus():
    """Tutte's 54 planar maps with three edges, and Walsh and Lehman's 20 on the torus."""
    maps = set()
    for turn in permutations(range(6)):
        cycles = nx.simple_cycles(nx.DiGraph(enumerate(turn)))
        # A leg to the boundary marks the root's corner.
        vertices = [[name for dart in cycle for name in ["root"] * (dart == 0) + [dart // 2]] for cycle in cycles]
        maps.add(CyclicGraph(vertices, [["root"]]))
    assert Counter(graph.genus for graph in maps if len(graph.components()) == 1) == {0: 54, 1: 20}


def test_equality_and_gluing_of_random_graphs():
    chance = random.Random(1)
    for _ in range(40):
        names = chance.sample([*range(9)] * 2, 18)
        cycles = [names[:3], names[3:5], names[5:9], names[9:10]]
        graph = CyclicGraph(cycles, [names[10:15], names[15:]])
        moved = [cycle[1:] + cycle[:1] for cycle in chance.sample(cycles, 4)]
        assert graph == CyclicGraph(moved, [names[10:15], names[15:]]) == graph.mirror().mirror() == eval(repr(graph))
        assert graph.mirror().genus == graph.genus == sum(part.genus for part in graph.components())
        a, b, c, d = chance.sample(range(8), 4)
        both = graph.glue([(a, b), (c, d)])
        assert both == graph.glue([(d, c), (b, a)])
        # The points have other numbers after one gluing, so all second ones are tried.
        stepwise = (graph.glue([(a, b)]).glue([pair]) for pair in combinations(range(6), 2))
        assert (both.genus, both.faces, both.loops) in ((one.genus, one.faces, one.loops) for one in stepwise)


def test_gluing_of_boundaries():
    assert list(map(len, star(6).glue([(0, 3)]).boundary)) == [2, 2]
    assert (star(3) | star(3)).glue([(2, 3)]) == CyclicGraph(["abx", "xcd"], ["abcd"])
    cylinder = CyclicGraph([], ["ab", "ba"], labels={"a": "V-", "b": "W"})
    assert cylinder.glue([(0, 3), (1, 2)]) == CyclicGraph(loops=["W", "V+"])
    # A collar closes a boundary with one more face.
    inward = [[k, ("side", (k - 1) % 5), ("side", k)] for k in range(5)]
    wheel = (star(5) | CyclicGraph(inward, [range(4, -1, -1)])).glue([(k, 9 - k) for k in range(5)])
    assert wheel == CyclicGraph.planar(nx.wheel_graph(6))


def test_labels_and_marks_limit_symmetry():
    crossing = PLAIN.vertex(2, 2, ["over", "under"] * 2)
    assert crossing.rotate(2) == crossing != crossing.rotate(1)
    assert PLAIN.vertex(2, 2).rotate(1) == PLAIN.vertex(2, 2)
    oriented = PLAIN.vertex(["V+"], ["W", "U-"]).rotate()
    assert (oriented.inputs, oriented.outputs) == (("W",), ("U-", "V-"))


def test_axioms():
    def generic(inputs, outputs, name):
        marks = [f"{name}{k}" for k in range(len(inputs + outputs))]
        return PLAIN.vertex(inputs, outputs, marks) - "d" * PLAIN.vertex(inputs, outputs, name)

    x, y, z = ["V+", "W"], ["V-"], ["W", "V+", "V+"]
    f, g, h = generic(x, y, "f"), generic(z, x, "g"), generic(y, z, "h")
    assert (f @ g) @ h == f @ (g @ h) and (f | g) | h == f | (g | h)
    assert (f | g) @ (g | h) == (f @ g) | (g @ h)
    assert PLAIN.identity(y) @ f == f == f @ PLAIN.identity(x) == f | PLAIN.identity(0) == f.rotate(3)
    assert f.rotate(-1).rotate() == f and not f - f
    loop = g @ h @ f
    assert loop.trace() == (f @ g @ h).trace() == loop.rotate(2).trace()
    assert loop.trace() == PLAIN.cap(x) @ (loop | PLAIN.identity(["W", "V-"])) @ PLAIN.cup(x)


def test_meander_determinant():
    arcs = ({point: pair for pair in pairs for point in pair} for pairs in pairings([*range(6)]))
    graphs = (CyclicGraph([], [[arc[point] for point in range(6)]]) for arc in arcs)
    basis = [PLAIN.diagram(graph, 3) for graph in graphs if graph.genus == 0]
    gram = el.Matrix([[(a @ b).trace().scalar() for b in basis] for a in basis])
    assert gram.det() ** 2 == PLAIN.ring("d^5*(d^2 - 1)^4*(d^2 - 2)") ** 2


def test_kauffman_bracket():
    category = Category(el.Ring(params="A"), loop="-A^2 - 1/A^2")
    A = category.ring("A")
    one = category.identity()
    crossing = category.vertex(2, 2, ["over", "under"] * 2)
    skein = Presentation(category, [crossing - A * (one | one) - 1 / A * (category.cup() @ category.cap())])
    assert skein.is_confluent()
    left, right = crossing | one, one | crossing
    assert not skein.reduce(left @ right @ left - right @ left @ right)
    figure_eight = left @ (one | crossing.rotate()) @ left @ (one | crossing.rotate())
    assert skein.evaluate(figure_eight.trace()) == (-(A**2) - A**-2) * (A**8 - A**4 + 1 - A**-4 + A**-8)
    # A rule whose right side lacks a symmetry of its left side disagrees with itself.
    assert not Presentation(category, [category.vertex(2, 2) - (one | one)]).is_confluent()


@pytest.mark.parametrize("sides", [4, 6, 8])
def test_the_sl3_spider_counts_edge_colourings(sides):
    ring = el.Ring()
    prism = nx.circular_ladder_graph(sides)
    value = sl3_spider(ring(3), 2).evaluate(CyclicGraph.planar(prism, "+"))
    colourings = [{}]
    lines = nx.line_graph(prism)
    for edge in nx.bfs_tree(lines, next(iter(lines))):
        choices = product(colourings, range(3))
        colourings = [old | {edge: new} for old, new in choices if all(old.get(near) != new for near in lines[edge])]
    assert value == len(colourings)


def test_kuperbergs_spiders_are_confluent():
    q = el.Ring(params="q")("q")
    assert sl3_spider(q**2 + 1 + q**-2, -q - 1 / q).is_confluent()
    assert not sl3_spider(q**2 + q**-2, -q - 1 / q).is_confluent()
    category = Category(q.ring, q**5 + q**4 + q + 1 + 1 / q + q**-4 + q**-5)
    values = [-(q**3 + q**2 + q + 1 / q + q**-2 + q**-3), q**2 + 1 + q**-2, -q - 1 / q, q + 1 + 1 / q]
    assert trivalent(category, *values, 1, -1).is_confluent()
    assert not trivalent(category, *values, -1, -1).is_confluent()


def test_g2_values_are_contractions_of_the_cross_product():
    cross = np.zeros((7, 7, 7), np.int64)
    for k in range(7):
        a, b, c = k, (k + 1) % 7, (k + 3) % 7
        cross[[a, b, c], [b, c, a], [c, a, b]] = 1
    cross -= cross.transpose(1, 0, 2)
    spider = trivalent(Category(el.Ring(), 7), -6, 3, -2, 3, 1, -1)
    for graph in (nx.tetrahedral_graph(), nx.cubical_graph(), nx.circular_ladder_graph(5), nx.dodecahedral_graph()):
        embedding = nx.check_planarity(graph)[1]
        number = {frozenset(edge): index for index, edge in enumerate(graph.edges)}
        stars = [[number[frozenset((one, other))] for other in embedding.neighbors_cw_order(one)] for one in graph]
        operands = [part for edges in stars for part in (cross, edges)]
        contraction = int(np.einsum(*operands, [], optimize=("greedy", 10**7)))
        assert spider.evaluate(CyclicGraph(stars)) == contraction


def test_completion_finds_the_symmetric_group():
    category = Category(el.Ring(), loop=1)
    one = category.identity(["+"])
    a, b = (category.vertex(["+"], ["+"], name) for name in "ab")
    given = Presentation(category, [a @ a - one, b @ b @ b - one, a @ b @ a @ b - one], {"b": 3})
    assert not given.is_confluent()
    complete = given.complete()
    assert complete.is_confluent()
    forms = set()
    for word in product([(a, (1, 0, 2)), (b, (1, 2, 0)), (one, (0, 1, 2))], repeat=4):
        morphisms, factors = zip(*word, strict=True)
        element = reduce(lambda left, right: tuple(left[k] for k in right), factors)
        forms.add((element, *complete.reduce(reduce(matmul, morphisms)).terms))
    assert len(forms) == len({form for _, form in forms}) == 6
    assert not any(map(complete.reduce, given.relations))
    with pytest.raises(el.LimitError, match="after 3 rules"):
        given.complete(most_rules=3)


DOT = PLAIN.vertex(1, 1)
TREE = PLAIN.vertex(1, 2) @ PLAIN.vertex(2, 1)


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: CyclicGraph(["aab"]), el.BadArgumentError, "'b' must have 2 ends"),
        (lambda: CyclicGraph([1]), el.BadArgumentError, "list of lists"),
        (lambda: CyclicGraph(["aa"], labels={"b": "V"}), el.BadArgumentError, "names of edges"),
        (lambda: CyclicGraph(["aa"], marks=[["x"]]), el.BadArgumentError, "one for each edge"),
        (lambda: CyclicGraph.planar(nx.petersen_graph()), el.BadArgumentError, "planar"),
        (lambda: CyclicGraph.planar(nx.cycle_graph(3), "+"), el.BadArgumentError, "bipartite"),
        (lambda: star(3).glue([(0, 1), (1, 2)]), el.BadArgumentError, "unused"),
        (lambda: CyclicGraph(["ab"], ["ab"], labels={"a": "V"}).glue([(0, 1)]), el.BadArgumentError, "not dual"),
        (lambda: STRAND @ TREE, el.BadArgumentError, "not the outputs"),
        (lambda: STRAND + TREE, el.BadArgumentError, "same inputs"),
        (lambda: STRAND | Category(PLAIN.ring, 1).identity(), el.BadArgumentError, "different categories"),
        (lambda: DOT.trace().scalar(), el.BadArgumentError, "vertices remain"),
        (lambda: PLAIN.identity(2**63), el.LimitError, "memory"),
        (lambda: Category(PLAIN.ring, {"V": 1}).identity().trace(), el.BadArgumentError, "no value"),
        (lambda: Category(PLAIN.ring, {"+": 1, "-": 2}), el.BadArgumentError, "are equal"),
        (lambda: Presentation(PLAIN, [TREE - TREE.rotate()]), el.UnsupportedError, "ties"),
        (lambda: Presentation(PLAIN, [DOT | DOT]), el.UnsupportedError, "not connected"),
        (lambda: Presentation(PLAIN, [STRAND]), el.UnsupportedError, "no vertex"),
        (lambda: Presentation(PLAIN, ["d" * DOT]), el.UnsupportedError, "no inverse"),
        (lambda: Presentation(PLAIN, [PLAIN.diagram(CyclicGraph(["abab"]))]), el.BadArgumentError, "planar"),
        (lambda: Presentation(PLAIN, [DOT, DOT - STRAND]).complete(), el.UnsupportedError, "cannot go on"),
    ],
)
def test_refusals(call, error, message):
    with pytest.raises(error, match=message):
        call()


@pytest.mark.parametrize("limit", [{"memory": 5000}, {"timeout": 1e-6}])
def test_limits(limit):
    spider = trivalent(PLAIN, *range(1, 7))
    dodecahedron = PLAIN.diagram(CyclicGraph.planar(nx.dodecahedral_graph()))
    with el.options(**limit), pytest.raises(el.LimitError, match=next(iter(limit))):
        spider.reduce(dodecahedron)
