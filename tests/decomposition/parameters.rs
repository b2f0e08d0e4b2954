//! Each case is checked at every point of a grid. Over a small field that has all the special values.

use crate::support::{Random, assert_fails, cx, ring, ring_with};
use crate::tools::{cube, ideal, lead, list, shown};
use eliminant::{Basis, Constructible, ErrorKind, Ideal, LocallyClosed, Matrix, Poly, Ring};

const SIDE: u64 = 5;

fn points(dimension: usize) -> impl Iterator<Item = Vec<i64>> {
    cube(dimension, SIDE).map(|point| point.into_iter().map(|value| value as i64 - 2).collect())
}

fn vanish(polys: &[Poly], point: &[i64]) -> bool {
    polys.iter().all(|poly| poly.evaluate_words(point, &cx()).unwrap().is_zero())
}

fn lies_in(piece: &LocallyClosed, point: &[i64]) -> bool {
    vanish(&piece.zero, point) && !vanish(&piece.not_all_zero, point)
}

fn only<'a, T>(cases: &'a [T], values: fn(&T) -> &LocallyClosed, point: &[i64]) -> &'a T {
    let found: Vec<&T> = cases.iter().filter(|case| lies_in(values(case), point)).collect();
    assert_eq!(found.len(), 1, "{point:?}");
    found[0]
}

fn specialized(polys: &[Poly], plain: &Ring, point: &[i64]) -> Vec<Poly> {
    let images = [plain.generators(), point.iter().map(|&value| plain.constant(value)).collect()].concat();
    polys.iter().map(|poly| poly.map(plain, &images, &cx()).unwrap()).collect()
}

/// Rings with the parameters a and b and without them, and systems in the first.
fn systems() -> Vec<(Ring, Ring, Vec<Poly>)> {
    let mut random = Random(7);
    let mut systems = Vec::new();
    for (field, order) in [("5", "degrevlex"), ("Q", "lex"), ("Q", "degrevlex")] {
        let given = ring_with(field, "a b", "x y", order);
        let plain = ring_with(field, "", "x y", order);
        let mut texts = Vec::from(
            [
                "a*x^2 + b*y, b*x + a*y - 1",
                "x^2 + y^2 - a, x*y - b",
                "a*x*y + b, (a - b)*x^2 - y, a*y^2 - x",
                "(a^2 - b)*x + a*b, a*y^2 + b*y",
            ]
            .map(String::from),
        );
        let mut term = || {
            let coefficient = ["a", "b", "1", "(a - 1)", "(a + b)", "2"][random.below(6) as usize];
            format!("{coefficient}*{}", ["x^2", "x*y", "x", "y", "1"][random.below(5) as usize])
        };
        texts.extend((0..6).map(|_| format!("{} + {} - {}, {} - {}", term(), term(), term(), term(), term())));
        systems.extend(texts.iter().map(|text| (given.clone(), plain.clone(), list(&given, text))));
    }
    systems
}

#[test]
fn each_segment_specialises_to_a_basis() {
    for (given, plain, generators) in systems() {
        let cases = Ideal::new(&given, &generators).unwrap().comprehensive_system(&cx()).unwrap().cases;
        for point in points(2) {
            let segment = only(&cases, |segment| &segment.values, &point);
            let images = specialized(&segment.basis, &plain, &point);
            let direct = Basis::new(&plain, &specialized(&generators, &plain, &point), &cx()).unwrap();
            let leads = |polys: &[Poly]| polys.iter().map(lead).collect::<Vec<_>>();
            let case = format!("{} at {point:?}", shown(&generators));
            assert_eq!(
                [leads(&images), leads(&segment.basis)],
                [leads(direct.groebner()), leads(direct.groebner())],
                "{case}"
            );
            assert!(crate::tools::contains(&direct, &images), "{case}");
        }
    }
}

#[test]
fn triangular_cells_have_each_solution_once() {
    for (given, plain, equations) in systems().into_iter().take(4) {
        let inequations = list(&given, "x - a");
        let cells = given.comprehensive_triangular_decomposition(&equations, &inequations, &cx()).unwrap().cases;
        for (values, point) in points(2).flat_map(|values| points(2).map(move |point| (values.clone(), point))) {
            let solves = |equations: &[Poly], inequations: &[Poly]| {
                let is_regular =
                    specialized(inequations, &plain, &values).into_iter().all(|poly| !vanish(&[poly], &point));
                is_regular && vanish(&specialized(equations, &plain, &values), &point)
            };
            let systems = &only(&cells, |cell| &cell.values, &values).systems;
            let count = systems.iter().filter(|system| solves(&system.equations, &system.inequations)).count();
            assert_eq!(count, usize::from(solves(&equations, &inequations)), "{} at {values:?}", shown(&equations));
        }
    }
}

#[test]
fn the_generic_count_holds_outside_the_exceptions() {
    for (given, plain, equations) in systems().into_iter().skip(20) {
        let generic = given.generic_solution(&equations, &cx()).unwrap();
        if generic.dimension > 0 {
            assert_fails(given.discriminant_variety(&equations, &[], &cx()), ErrorKind::Undefined, "dimension");
            continue;
        }
        let discriminant = given.discriminant_variety(&equations, &[], &cx()).unwrap().components;
        for point in points(2) {
            let is_among = |primes: &[Basis]| primes.iter().any(|prime| vanish(prime.groebner(), &point));
            let zeros = Ideal::new(&plain, &specialized(&equations, &plain, &point)).unwrap().radical(&cx()).unwrap();
            let hilbert = zeros.hilbert(&cx()).unwrap();
            let is_generic = hilbert.dimension == generic.dimension && hilbert.degree == generic.count.into();
            assert!(
                is_generic || is_among(&discriminant) && is_among(&generic.exceptions),
                "{} at {point:?}",
                shown(&equations)
            );
        }
    }
}

#[test]
fn linear_systems_have_every_case_of_their_rank() {
    let given = ring_with("Q", "a b", "x y z", "degrevlex");
    let plain = ring("Q", "x y z");
    let equations = list(&given, "a*x + y + z - 1, x + a*y + z - b, x + y + a*z - b^2");
    let matrix = given.jacobian(&equations, &cx()).unwrap().to_ring(&ring("Q", "a b"), &cx()).unwrap();
    let ranks = matrix.rank_cases(&cx()).unwrap().cases;
    let cases = given.linear_cases(&equations, &cx()).unwrap().cases;
    for point in points(2) {
        let entries = matrix.entries().iter().map(|entry| entry.evaluate_words(&point, &cx()).unwrap()).collect();
        let rank = Matrix::new(matrix.ring(), 3, 3, entries).unwrap().rank(&cx()).unwrap();
        assert_eq!(only(&ranks, |case| &case.values, &point).rank, rank);
        let case = only(&cases, |case| &case.values, &point);
        let images = specialized(&equations, &plain, &point);
        assert_eq!(case.dimension, Ideal::new(&plain, &images).unwrap().dimension(&cx()).unwrap().dimension);
        let solution = specialized(&case.solution, &plain, &point);
        assert!(case.dimension < 0 || images.iter().all(|image| image.evaluate(&solution, &cx()).unwrap().is_zero()));
    }
    assert_fails(given.linear_cases(&list(&given, "x*y"), &cx()), ErrorKind::BadArgument, "not linear");
}

#[test]
fn constructible_sets_follow_their_points() {
    let ring = &ring("Q", "x y z");
    let descriptions =
        [["x*y", "z"], ["x - y", "x, z - 1"], ["", "x*y - z"], ["x^2 - z, y", "1"], ["x*(y - 1), x*z", "y"]];
    let new =
        |[zero, others]: [&str; 2]| Constructible::new(ring, &list(ring, zero), &list(ring, others), &cx()).unwrap();
    let has = |[zero, others]: [&str; 2], point: &[i64]| {
        vanish(&list(ring, zero), point) && !vanish(&list(ring, others), point)
    };
    for (first, second) in descriptions.into_iter().flat_map(|first| descriptions.map(|second| (first, second))) {
        let [a, b] = [first, second].map(new);
        let [union, common, rest] =
            [a.union(&b, &cx()), a.intersection(&b, &cx()), a.difference(&b, &cx())].map(Result::unwrap);
        let pieces = [&union, &common, &rest].map(|set| set.pieces(&cx()).unwrap());
        for point in points(3) {
            let counts = pieces.each_ref().map(|pieces| pieces.iter().filter(|piece| lies_in(piece, &point)).count());
            let [in_a, in_b] = [first, second].map(|set| has(set, &point));
            assert_eq!(
                counts,
                [in_a || in_b, in_a && in_b, in_a && !in_b].map(usize::from),
                "{first:?} {second:?} {point:?}"
            );
        }
        assert_eq!(rest.union(&common, &cx()).unwrap().pieces(&cx()).unwrap(), a.pieces(&cx()).unwrap());
    }
    // A point is in the projection if its fibre has a zero outside the hole.
    for [zero, hole] in [["x*z - y", "1"], ["x*z^2 + y*z", "z"], ["x*z - 1, y*z - x", "z - 1"]] {
        let pieces = new([zero, hole]).projection(&[2], &cx()).unwrap().pieces(&cx()).unwrap();
        for point in points(2) {
            let fibre = ideal(ring, &format!("{zero}, x - ({}), y - ({})", point[0], point[1]));
            let is_empty = fibre.radical_membership(&list(ring, hole)[0], &cx()).unwrap().member;
            assert_eq!(
                pieces.iter().any(|piece| lies_in(piece, &[point[0], point[1], 0])),
                !is_empty,
                "{zero} {point:?}"
            );
        }
    }
}
