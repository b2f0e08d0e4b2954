use super::oracles::{list, system, texts};
use crate::support::{Random, assert_fails, cx, ring};
use eliminant::ProjectionHeuristic::{Brown, Gmods, Mods, Sotd};
use eliminant::{ErrorKind, Poly, Ring, TriangularKind};

/// That the order is perfect, and that no equation of the decomposition leaves the graph. Returns the added edges.
fn assert_stays_inside(ring: &Ring, polys: &[Poly]) -> usize {
    let graph = ring.variable_graph(polys, &cx()).unwrap();
    let adjacent = |a: usize, b: usize| {
        a == b || [&graph.edges, &graph.fill].iter().any(|edges| edges.contains(&(a.min(b), a.max(b))))
    };
    for (i, &var) in graph.order.iter().enumerate() {
        let later: Vec<usize> = graph.order[i..].iter().copied().filter(|&other| adjacent(var, other)).collect();
        assert!(later.iter().all(|&a| later.iter().all(|&b| adjacent(a, b))));
    }
    let found = ring.triangular_decomposition(polys, &[], TriangularKind::Chordal, &cx()).unwrap();
    assert_eq!(found.order, graph.order);
    for component in found.components {
        let edges = ring.variable_graph(&component.equations, &cx()).unwrap().edges;
        assert!(edges.into_iter().all(|(a, b)| adjacent(a, b)), "{:?}", texts(polys));
    }
    graph.fill.len()
}

#[test]
fn chordal_decompositions_stay_inside_the_graph() {
    let six = ring("Q", "x1 x2 x3 x4 x5 x6");
    let bm483 = "100*x3 - x1 - x1^2*x4/10^5 + x1*x4/10^5 + x6/5, -5*x2^2*x3/10^6 + 5*x2*x3/10^6 + x5/10, \
                 100*x4 - x2 - x2^2*x3/10^5 + x2*x3/10^5 + x5/5, -5*x1^2*x4/10^6 + 5*x1*x4/10^6 + x6/10, x1 - 100*x3, x2 - 100*x4";
    assert_eq!(assert_stays_inside(&six, &list(&six, bm483)), 0);
    assert_eq!(assert_stays_inside(&six, &list(&six, "x2^2 + x1, x3^5 - x1, x3^10*x4 + x2")), 0);
    let cycle = "x1*x2 - 1, x2^2 - x3, x3*x4 - 2, x4 + x5^2, x5*x6 - x6, x6^2 - x1";
    assert_eq!(assert_stays_inside(&six, &list(&six, cycle)), 3);
    let (mut random, field) = (Random(5), ring("7", "x1 x2 x3 x4 x5 x6"));
    for _ in 0..40 {
        let local = |i: usize| {
            let window = ring("7", &format!("x{} x{}", 1 + i, 1 + (i + 1 + random.below(2) as usize) % 6));
            system(&mut random, &window, 1)[0].to_ring(&field, &cx()).unwrap()
        };
        assert_stays_inside(&field, &(0..5).map(local).collect::<Vec<_>>());
    }
}

#[test]
fn projections_and_their_orders() {
    let ring = ring("Z", "x1 x2 x3");
    let polys = list(&ring, "x3^3 + x2^3 + x2 - x1^4, x2^3 - x1");
    let measures = [
        ([2, 0, 1], 2233, 43),
        ([2, 1, 0], 3731, 62),
        ([0, 2, 1], 4147, 58),
        ([1, 2, 0], 28379, 170),
        ([0, 1, 2], 29403, 169),
        ([1, 0, 2], 81549, 280),
    ];
    for (order, expected_mods, expected_sotd) in measures {
        let (mut set, mut mods, mut sotd) = (polys.clone(), 1, 0);
        for var in order {
            mods *= 1 + 2 * set.iter().map(|poly| poly.degree(var).unwrap().unwrap()).sum::<u64>();
            sotd += set.iter().flat_map(|poly| poly.terms().unwrap()).flat_map(|term| term.exponents).sum::<u64>();
            if (order, var) == ([2, 0, 1], 1) {
                let mut last = texts(&set);
                last.sort();
                assert_eq!(last, ["x2", "x2^11 - x2^2 - 1", "x2^2 + 1"]);
            }
            set = ring.mccallum_projection(&set, var, &cx()).unwrap();
        }
        assert_eq!((mods, sotd), (expected_mods, expected_sotd));
    }
    for (heuristic, order) in [(Gmods, [2, 0, 1]), (Mods, [2, 0, 1]), (Sotd, [2, 0, 1]), (Brown, [2, 1, 0])] {
        assert_eq!(ring.projection_order(&polys, heuristic, &cx()).unwrap(), order);
        assert_eq!(ring.projection_order(&[], heuristic, &cx()).unwrap(), [0, 1, 2]);
    }
    assert_fails(
        crate::support::ring("Z", "a b c d e f g h i").projection_order(&[], Mods, &cx()),
        ErrorKind::Limit,
        "use gmods",
    );
}
