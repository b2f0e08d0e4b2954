"""Kornyak's tables, and agreement with listing all states and all automorphisms."""

import math
import random
from collections import Counter
from fractions import Fraction
from itertools import product

import networkx as nx
import numpy as np
import pytest

import eliminant as el
from eliminant.applications import lattice_models as lm

DODECAHEDRON = nx.dodecahedral_graph()
SMALL = [
    nx.empty_graph(1),
    nx.empty_graph(4),
    nx.star_graph(4),
    nx.cycle_graph(7),
    nx.disjoint_union(nx.cycle_graph(3), nx.cycle_graph(4)),
    *(nx.gnp_random_graph(6, 0.4, seed) for seed in range(8)),
]


def listed_automorphisms(graph):
    position = {vertex: index for index, vertex in enumerate(graph)}
    found = nx.isomorphism.GraphMatcher(graph, graph).isomorphisms_iter()
    return [tuple(position[images[vertex]] for vertex in graph) for images in found]


@pytest.mark.parametrize(
    ("graph", "order", "orbits"),
    [
        (nx.tetrahedral_graph(), 24, 5),
        (nx.cubical_graph(), 48, 22),
        (nx.icosahedral_graph(), 120, 82),
        (DODECAHEDRON, 120, 9436),
        (lm.periodic_lattice("hexagonal", 4, 6), 48, 355353),
        (lm.periodic_lattice("hexagonal", 4, 6, klein=True), 16, 1054756),
        (lm.periodic_lattice("triangular", 6, 4), 96, 180070),
        (lm.periodic_lattice("square", 5, 5), 200, 172112),
        (lm.buckyball(), 120, 9607679885269312),
    ],
)
def test_table_1(graph, order, orbits):
    assert lm.automorphisms(graph).order == order
    assert lm.count_state_orbits(graph) == orbits
    if len(graph) <= 20:
        assert len(lm.StateOrbits(graph)) == orbits


def test_the_icosahedral_group_has_a_centre_and_so_is_not_s5():
    graph = nx.icosahedral_graph()
    generators = np.array(lm.automorphisms(graph).generators)
    elements = np.array(listed_automorphisms(graph))
    assert sum((element[generators] == generators[:, element]).all() for element in elements) == 2


def test_groups_of_all_graphs_on_six_vertices():
    for graph in nx.graph_atlas_g()[53:209]:
        group = lm.automorphisms(graph)
        elements = listed_automorphisms(graph)
        assert group.order == len(elements) and set(group.generators) <= set(elements)


def test_groups_that_refinement_alone_does_not_find():
    rooks = nx.cartesian_product(nx.complete_graph(4), nx.complete_graph(4))
    steps = [(0, 1), (1, 0), (1, 1)]
    shrikhande = nx.Graph(((a, b), ((a + c) % 4, (b + d) % 4)) for a, b in rooks for c, d in steps)
    known = [
        (nx.disjoint_union(rooks, shrikhande), 1152 * 192),
        (nx.hoffman_singleton_graph(), 252000),
        (nx.frucht_graph(), 1),
        (nx.hypercube_graph(6), 64 * 720),
        (nx.complete_graph(22), math.factorial(22)),
    ]
    for graph, order in known:
        shuffled = nx.empty_graph(random.Random(1).sample(list(graph), len(graph)))
        shuffled.add_edges_from(graph.edges)
        assert lm.automorphisms(shuffled).order == order
    assert lm.count_state_orbits(nx.hypercube_graph(5)) == 1228158
    assert lm.count_state_orbits(nx.complete_graph(8), q=5) == math.comb(12, 4)
    assert lm.StateOrbits(nx.complete_graph(18)).sizes.tolist() == [math.comb(18, k) for k in range(19)]


@pytest.mark.parametrize("graph", SMALL)
@pytest.mark.parametrize("q", [2, 3])
def test_portraits_against_following_every_state(graph, q):
    chance = random.Random(len(graph.edges))
    table = {}

    def rule(own, neighbours):
        return table.setdefault((own, neighbours), chance.randrange(q))

    orbits = lm.StateOrbits(graph, q)
    portrait = lm.phase_portrait(orbits, rule)
    states = list(product(range(q), repeat=len(graph)))
    step = {s: tuple(rule(s[v], tuple(sorted(s[w] for w in graph[v]))) for v in graph) for s in states}
    elements = listed_automorphisms(graph)
    assert len(orbits) == lm.count_state_orbits(graph, q)
    for number, size in enumerate(orbits.sizes):
        members = {tuple(orbits.state(number)[v] for v in element) for element in elements}
        assert len(members) == size and {orbits.index(state) for state in members} == {number}
    basins = Counter()
    periodic = Counter()
    for start in states:
        times = {}
        state = start
        while state not in times:
            times[state] = len(times)
            state = step[state]
        number = orbits.index(start)
        cycle = portrait.cycles[portrait.attractors[number]]
        assert portrait.successors[number] == orbits.index(step[start])
        assert (portrait.transients[number], cycle.period) == (times[state], len(times) - times[state])
        assert orbits.index(state) in cycle.orbits
        basins[cycle] += 1
        periodic[cycle] += state == start
    assert all((cycle.basin, cycle.isolated) == (basins[cycle], basins[cycle] == periodic[cycle]) for cycle in basins)
    gardens = set(states) - set(step.values())
    assert set(portrait.gardens_of_eden) == set(map(orbits.index, gardens))
    assert bool(lm.reversible_rules(orbits, [rule])) == (not gardens)


def test_rule_86_on_the_dodecahedron():
    portrait = lm.phase_portrait(DODECAHEDRON, 86)
    assert Counter(cycle.period for cycle in portrait.cycles if cycle.isolated) == {2: 25, 4: 25, 6: 17, 10: 1}
    limits = {1: 1, 2: 8, 4: 24, 6: 24, 10: 5, 12: 4, 20: 1, 22: 2, 30: 1}
    assert Counter(cycle.period for cycle in portrait.cycles if not cycle.isolated) == limits
    assert (len(portrait.gardens_of_eden), portrait.transients.max(), portrait.longest_trajectory) == (3693, 53, 57)

    # The paper has 3636 influxes and a length of 41, so these are found again from all states, without our orbits.
    states = np.arange(1 << 20, dtype=np.int32)
    step = np.zeros_like(states)
    for vertex in DODECAHEDRON:
        has_live_neighbour = states & sum(1 << other for other in DODECAHEDRON[vertex]) != 0
        step |= ((states >> vertex & 1) ^ has_live_neighbour) << vertex
    is_reached = np.bincount(step, minlength=len(states)) > 0
    least = states[~is_reached]
    for element in listed_automorphisms(DODECAHEDRON):
        least = least[sum((least >> vertex & 1) << image for vertex, image in enumerate(element)) >= least]
    assert len(least) == 3693
    lengths = []
    for state in least.tolist():
        seen = set()
        while state not in seen:
            seen.add(state)
            state = int(step[state])
        lengths.append(len(seen))
    assert max(lengths) == 57


def test_reversible_rules():
    assert [len(lm.symmetric_rules(k)) for k in range(6)] == [2 ** (2 * k + 1) + 2**k for k in range(6)]
    assert lm.reversible_rules(nx.tetrahedral_graph()) == [43, 51, 77, 85, 170, 178, 204, 212]
    assert lm.reversible_rules(nx.cubical_graph()) == [51, 85, 170, 204]
    assert lm.reversible_rules(DODECAHEDRON) == [85, 170]
    assert lm.reversible_rules(lm.periodic_lattice("hexagonal", 4, 6)) == [85, 170]


def test_the_three_forms_of_the_papers_rules():
    x1, x2, x3, x4 = el.Ring("x1, x2, x3, x4", mod=2).gens
    e1, e2, e3 = x1 + x2 + x3, x1 * x2 + x1 * x3 + x2 * x3, x1 * x2 * x3
    rules = [
        (86, "B123/S0", x4 + e3 + e2 + e1),
        (85, "B0123/S", x4 + 1),
        (170, "B/S0123", x4),
        (43, "B0/S012", x4 * (e2 + e1) + e3 + e2 + e1 + 1),
        (51, "B02/S02", e1 + 1),
        (77, "B013/S1", x4 * (e2 + e1 + 1) + e3 + e2 + 1),
        (178, "B2/S023", x4 * (e2 + e1 + 1) + e3 + e2),
        (204, "B13/S13", e1),
        (212, "B123/S3", x4 * (e2 + e1) + e3 + e2 + e1),
    ]
    for number, text, polynomial in rules:
        assert lm.rule_polynomial(number, 3) == lm.rule_polynomial(text, 3) == polynomial
    assert lm.rule_polynomial(0, 0) == 0


@pytest.mark.parametrize("graph", SMALL)
def test_ising_against_the_hamiltonian(graph):
    coupling, field = Fraction(-3, 2), 1

    def energy(state):
        spins = [2 * value - 1 for value in state]
        return -coupling * sum(spins[a] * spins[b] for a, b in graph.edges) - field * sum(spins)

    states = list(product((0, 1), repeat=len(graph)))
    density = Counter(map(energy, states))
    assert lm.ising_density(graph, coupling, field) == lm.StateOrbits(graph).density(energy) == density
    table = lm.ising_magnetization(graph, coupling, field)
    flat = {(level, spins): count for level, row in table.items() for spins, count in row.items()}
    assert flat == Counter((energy(state), 2 * sum(state) - len(graph)) for state in states)


def test_convex_intruders():
    density = lm.ising_density(DODECAHEDRON)
    assert list(density.items())[:5] == [(-30, 2), (-24, 40), (-22, 60), (-20, 144), (-18, 800)]
    assert lm.convex_intruders(density) == [(-24, -18), (-16, -12)]
    circle = lm.ising_density(nx.cycle_graph(24))
    assert circle == {2 * broken - 24: 2 * math.comb(24, broken) for broken in range(0, 25, 2)}
    assert lm.convex_intruders(circle) == []
    # On the chord, and below it by less than floating point sees.
    assert lm.convex_intruders({0: 1, 1: 10**30, 3: 10**90}) == []
    assert lm.convex_intruders({0: 1, 1: 10**30, 3: 10**90 + 1}) == [(0, 3)]


def test_moments_of_the_buckyball():
    density = lm.ising_density(lm.buckyball())
    # A product of bonds averages to zero unless each vertex occurs evenly, and the shortest cycle has five bonds.
    moments = [sum(count * energy**power for energy, count in density.items()) for power in range(6)]
    assert moments == [2**60 * mean for mean in (1, 0, 90, 0, 3 * 90**2 - 2 * 90, -12 * math.factorial(5))]


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: lm.automorphisms(5), el.BadArgumentError, "list of edges"),
        (lambda: lm.automorphisms([]), el.BadArgumentError, "needs a vertex"),
        (lambda: lm.automorphisms([(0, 0)]), el.BadArgumentError, "loops"),
        (lambda: lm.automorphisms(nx.DiGraph([(0, 1)])), el.BadArgumentError, "undirected"),
        (lambda: lm.count_state_orbits(nx.complete_graph(20)), el.LimitError, "10\\^18 automorphisms"),
        (lambda: lm.StateOrbits(lm.buckyball()), el.LimitError, "states to list"),
        (lambda: lm.StateOrbits([(0, 1)]).index([0, 2]), el.BadArgumentError, "from 0 to 1"),
        (lambda: lm.StateOrbits([(0, 1)]).density(lambda state: state[0]), el.BadArgumentError, "not constant"),
        (lambda: lm.phase_portrait([(0, 1)], "B3/S23"), el.BadArgumentError, "neighbours"),
        (lambda: lm.phase_portrait([(0, 1)], "life"), el.BadArgumentError, "not a rule"),
        (lambda: lm.phase_portrait([(0, 1)], lambda own, others: 2), el.BadArgumentError, "gives 2"),
        (lambda: lm.phase_portrait(lm.StateOrbits([(0, 1)], 3), 1), el.BadArgumentError, "function"),
        (lambda: lm.ising_density([(0, 1)], 0.5), el.BadArgumentError, "Fraction"),
        (lambda: lm.ising_density(nx.complete_graph(50)), el.LimitError, "too wide"),
        (lambda: lm.periodic_lattice("hexagonal", 3, 6), el.BadArgumentError, "even"),
        (lambda: lm.periodic_lattice("square", 2**63, 5), el.LimitError, "memory"),
        (lambda: lm.symmetric_rules(2**63), el.LimitError, "too many"),
    ],
)
def test_refusals(call, error, message):
    with pytest.raises(error, match=message):
        call()


@pytest.mark.parametrize("limit", [{"memory": 1000}, {"timeout": 1e-6}])
@pytest.mark.parametrize("function", [lm.StateOrbits, lm.ising_magnetization])
def test_limits(function, limit):
    with el.options(**limit), pytest.raises(el.LimitError, match=next(iter(limit))):
        function(DODECAHEDRON)
