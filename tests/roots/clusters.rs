use super::tools::{Dice, ends, sign, sub, x};
use crate::support::{assert_fails, cx, parse, ring};
use eliminant::{ErrorKind, Interval, Poly, Result, RootCluster, count_roots_in_disc, root_clusters};
use std::time::{Duration, Instant};

/// The first polynomial in z, and then the steps.
fn recurrence(text: &str) -> Vec<Poly> {
    ring("Q", "z w v").parse_list(text, &cx()).unwrap()
}

fn clusters(text: &str, repeat: u64) -> Result<Vec<RootCluster>> {
    let polys = recurrence(text);
    root_clusters(&polys[0], &polys[1..], 0, repeat, 10, &cx())
}

fn count(text: &str, repeat: u64, center: &str, radius: &str) -> Result<u64> {
    let polys = recurrence(text);
    count_roots_in_disc(&polys[0], &polys[1..], 0, repeat, &recurrence(center), &recurrence(radius)[0], &cx())
}

fn contains(outer: &Interval, inner: &Interval) -> bool {
    let [[a, b], [c, d]] = [outer, inner].map(|interval| ends(interval, &ring("Q", "x")));
    sign(&sub(&c, &a)) >= 0 && sign(&sub(&b, &d)) >= 0
}

/// Compares with the roots that isolation finds from the coefficients.
fn assert_clusters_of(found: &[RootCluster], poly: &Poly) {
    let roots = poly.complex_roots(120, &cx()).unwrap();
    for RootCluster { enclosure, multiplicity, .. } in found {
        let inside = roots
            .iter()
            .filter(|root| contains(&enclosure.re, &root.enclosure.re) && contains(&enclosure.im, &root.enclosure.im));
        assert_eq!(inside.map(|root| root.multiplicity).sum::<u64>(), *multiplicity, "{poly}");
        let [low, high] = ends(&enclosure.re, &ring("Q", "x"));
        assert_eq!(sign(&sub(&x("1/10^10"), &sub(&high, &low))), 1);
    }
    assert_eq!(Some(found.iter().map(|cluster| u128::from(cluster.multiplicity)).sum()), poly.total_degree());
}

#[test]
fn random_clusters_hold_the_isolated_roots() {
    let mut dice = Dice::new(7);
    for _ in 0..10 {
        let poly = dice.univariate();
        assert_clusters_of(&root_clusters(&poly, &[], 0, 1, 10, &cx()).unwrap(), &poly);
    }
}

#[test]
fn recurrences_have_the_roots_of_their_expansions() {
    // Mandelbrot's, two steps in turn, and one whose leading terms cancel.
    for (text, repeat) in
        [("z, z*w^2 + 1", 4), ("z, w^2 - z/3, w*z + 2", 2), ("z^2 + z, w^2 - z^4", 2), ("0, w^2 + z", 3)]
    {
        let polys = recurrence(text);
        let steps = (0..repeat).flat_map(|_| &polys[1..]);
        let expanded = steps.fold(polys[0].clone(), |value, step| step.substitute(&[(1, value)], &cx()).unwrap());
        assert_clusters_of(&clusters(text, repeat).unwrap(), &expanded);
    }
}

#[test]
fn a_mignotte_polynomial_has_one_cluster_of_two() {
    let found = clusters("z^32 - 2*(128*z - 1)^2", 1).unwrap();
    let pairs: Vec<_> = found.iter().filter(|cluster| cluster.multiplicity > 1).collect();
    assert_eq!((found.len(), pairs.len()), (31, 1));
    assert_eq!(pairs[0].enclosure.to_decimal(5), "0.0078125");
    assert!(clusters("7", 1).unwrap().is_empty());
}

#[test]
fn counts_agree_with_the_isolated_roots() {
    let mut dice = Dice::new(8);
    for _ in 0..15 {
        let poly = dice.univariate();
        let [re, im, radius] =
            [dice.between(-9, 9), dice.between(-9, 9), dice.between(1, 30)].map(|n| n as f64 / 8.0 + 0.001);
        let [center @ .., bound] = [re, im, radius].map(|value| x(&value.to_string()));
        let roots = poly.complex_roots(15, &cx()).unwrap();
        let inside =
            roots.iter().filter(|root| (root.center.re.to_f64() - re).hypot(root.center.im.to_f64() - im) < radius);
        let expected: u64 = inside.map(|root| root.multiplicity).sum();
        assert_eq!(count_roots_in_disc(&poly, &[], 0, 1, &center, &bound, &cx()).unwrap(), expected, "{poly}");
    }
}

#[test]
fn counts_need_no_expansion() {
    assert_eq!(count("z, z*w^2 + 1", 29, "", "3").unwrap(), (1 << 30) - 1);
    assert_eq!(count("z^1000000000 - 9*z^2 + 1", 1, "", "1/2").unwrap(), 2);
    assert_eq!(count("z^1000000000 - 9*z^2 + 1", 1, "1/3", "1/10").unwrap(), 1);
    assert_eq!(count("z^1000000000 - 9*z^2 + 1", 1, "0, 1/10", "2").unwrap(), 1_000_000_000);
}

#[test]
fn roots_near_the_circle_are_told_from_those_on_it() {
    assert_eq!(count("z^2 + 1", 1, "", "1 + 1/10^50").unwrap(), 2);
    assert_eq!(count("z^2 + 1", 1, "", "1 - 1/10^50").unwrap(), 0);
    assert_fails(count("z^2 + 1", 1, "", "1"), ErrorKind::Undefined, "on the circle");
    assert_fails(count("z^1000000 - 1", 1, "", "1"), ErrorKind::Limit, "near the circle");
}

#[test]
fn bad_polynomials_and_discs_are_refused() {
    assert_fails(clusters("0", 1), ErrorKind::Undefined, "zero polynomial");
    assert_fails(clusters("z, w - z", 1), ErrorKind::Undefined, "zero polynomial");
    assert_fails(clusters("z*w", 1), ErrorKind::BadArgument, "in z alone");
    assert_fails(clusters("z, w*v", 1), ErrorKind::BadArgument, "both w and v");
    assert_fails(clusters("z, w^2", 100), ErrorKind::Limit, "degree");
    assert_fails(count("z", 1, "", "0"), ErrorKind::BadArgument, "positive");
    assert_fails(count("z", 1, "1, 2, 3", "1"), ErrorKind::BadArgument, "3 parts");
    assert_fails(root_clusters(&parse(&ring("7", "z"), "z"), &[], 0, 1, 5, &cx()), ErrorKind::BadArgument, "rational");
}

#[test]
fn vast_work_ends_at_the_deadline() {
    for (text, repeat) in [("z, w + 1", u64::MAX), ("z, z*w^2 + 1", 12)] {
        let polys = recurrence(text);
        let mut cx = cx();
        cx.set_deadline(Some(Instant::now() + Duration::from_millis(50)));
        assert_eq!(root_clusters(&polys[0], &polys[1..], 0, repeat, 10, &cx).unwrap_err().kind(), ErrorKind::Limit);
    }
}
