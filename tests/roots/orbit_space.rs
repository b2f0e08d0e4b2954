use super::tools::{Dice, sign};
use crate::support::{assert_fails, cx, parse, ring};
use eliminant::{ErrorKind, OrbitSpace, Poly, Result, Stratum, orbit_space};

fn space(variables: &str, invariants: &str) -> Result<OrbitSpace> {
    let ring = ring("Q", variables);
    orbit_space(&ring, &ring.parse_list(invariants, &cx())?, &cx())
}

fn sign_at(poly: &Poly, point: &[Poly]) -> i32 {
    sign(&poly.evaluate(point, &cx()).unwrap())
}

fn ranks(space: &OrbitSpace) -> Vec<usize> {
    space.strata.iter().map(|stratum| stratum.rank).collect()
}

const PLANE_PAIRS: &str = "a^2 + b^2, a*c + b*d, c^2 + d^2";
const CIRCLE_PAIRS: &str = "a^2 + b^2 + c^2 + d^2, a^2 + b^2 - c^2 - d^2, 2*b*c - 2*a*d, 2*a*c + 2*b*d";

#[test]
fn two_vectors_of_the_plane_have_the_papers_strata() {
    let found = space("a b c d", PLANE_PAIRS).unwrap();
    let z = found.gradient.ring();
    let list = |text| z.parse_list(text, &cx()).unwrap();
    assert_eq!(found.gradient.to_string(), "[[4*z1, 2*z2, 0], [2*z2, z1 + z3, 2*z2], [0, 2*z2, 4*z3]]");
    assert_eq!(found.inequalities, list("z1 + z3, z1^2 - 2*z2^2 + 6*z1*z3 + z3^2, (z1 + z3)*(z1*z3 - z2^2)"));
    assert_eq!(ranks(&found), [0, 2, 3]);
    assert_eq!(found.strata[1].equations, list("z2^2 - z1*z3"));
    assert_eq!(found.strata[1].positive, list("z1 + z3, z1^2 + 4*z1*z3 + z3^2"));
    assert!(found.relations.is_empty() && found.proved);
}

#[test]
fn the_papers_other_groups_have_their_strata() {
    assert_eq!(ranks(&space("a b c", "a^2 + b^2, c^2").unwrap()), [0, 1, 1, 2]);
    let cone = space("a b c d", CIRCLE_PAIRS).unwrap();
    assert_eq!(cone.relations, [parse(cone.gradient.ring(), "z1^2 - z2^2 - z3^2 - z4^2")]);
    assert_eq!(ranks(&cone), [0, 3]);
}

#[test]
fn each_point_maps_into_one_stratum_of_the_rank_of_its_jacobian() {
    let mut dice = Dice::new(5);
    for (variables, text) in [
        ("a b c d", PLANE_PAIRS),
        ("a b c d", CIRCLE_PAIRS),
        ("a b c", "a + b + c, a*b + a*c + b*c, a*b*c"),
        ("a b c", "a^2 + b^2 + c^2, a*b*c, a^4 + b^4 + c^4"),
        ("a b", "a^2 + b^2, a^3 - 3*a*b^2, 3*a^2*b - b^3"),
    ] {
        let ring = ring("Q", variables);
        let invariants = ring.parse_list(text, &cx()).unwrap();
        let jacobian = ring.jacobian(&invariants, &cx()).unwrap();
        let found = space(variables, text).unwrap();
        for _ in 0..60 {
            let point: Vec<Poly> = ring.variables().iter().map(|_| ring.constant(dice.between(-2, 2))).collect();
            let at_point =
                |polys: &[Poly]| polys.iter().map(|poly| poly.evaluate(&point, &cx()).unwrap()).collect::<Vec<_>>();
            let image: Vec<Poly> =
                at_point(&invariants).iter().map(|z| z.to_ring(found.gradient.ring(), &cx()).unwrap()).collect();
            let holds = |stratum: &&Stratum| {
                stratum.equations.iter().all(|f| sign_at(f, &image) == 0)
                    && stratum.positive.iter().all(|f| sign_at(f, &image) > 0)
            };
            let differential =
                eliminant::Matrix::new(&ring, invariants.len(), point.len(), at_point(jacobian.entries())).unwrap();
            let homes: Vec<usize> = found.strata.iter().filter(holds).map(|stratum| stratum.rank).collect();
            assert_eq!(homes, [differential.rank(&cx()).unwrap()], "{text} at {point:?}");
        }
    }
}

#[test]
fn the_inequalities_of_the_symmetric_group_say_that_all_roots_are_real() {
    let found = space("a b c", "a + b + c, a*b + a*c + b*c, a*b*c").unwrap();
    let mut dice = Dice::new(6);
    for _ in 0..200 {
        let [p, q, r] = [0; 3].map(|_| dice.between(-5, 5));
        let roots = parse(&ring("Q", "t"), &format!("t^3 - ({p})*t^2 + ({q})*t - ({r})")).real_roots(1, &cx()).unwrap();
        let point = [p, q, r].map(|value| found.gradient.ring().constant(value));
        let is_inside = found.inequalities.iter().all(|f| sign_at(f, &point) >= 0);
        assert_eq!(is_inside, roots.iter().map(|root| root.multiplicity()).sum::<u64>() == 3);
    }
}

#[test]
fn lists_that_are_not_fundamental_are_refused() {
    assert_fails(space("a b", ""), ErrorKind::BadArgument, "at least one");
    assert_fails(space("a b", "a + b, a^3 + b^3"), ErrorKind::BadArgument, "invariants 1 and 2");
    let modular = ring("5", "a");
    assert_fails(orbit_space(&modular, &modular.generators(), &cx()), ErrorKind::BadArgument, "rational coefficients");
}
