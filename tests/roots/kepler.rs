use super::tools::Dice;
use crate::support::{assert_fails, cx, ring};
use eliminant::{ErrorKind, OrbitDistance, Result, orbit_distance};
use std::f64::consts::TAU;

type Vector = [f64; 3];

fn distance(text: &str) -> Result<OrbitDistance> {
    orbit_distance(&ring("Q", "x").parse_matrix(text, &cx())?, 10, &cx())
}

fn dot(a: Vector, b: Vector) -> f64 {
    (0..3).map(|k| a[k] * b[k]).sum()
}

fn unit_cross(a: Vector, b: Vector) -> Vector {
    let product = [[1, 2], [2, 0], [0, 1]].map(|[i, j]| a[i] * b[j] - a[j] * b[i]);
    product.map(|entry| entry / dot(product, product).sqrt())
}

/// The point at an angle, by the polar equation; `None` where an open orbit has none.
fn position([p, e1, e2, e3, n1, n2, n3]: [f64; 7], angle: f64) -> Option<Vector> {
    let first = unit_cross([n1, n2, n3], [0.31, 0.57, 0.83]);
    let second = unit_cross([n1, n2, n3], first);
    let direction = [0, 1, 2].map(|k| first[k] * angle.cos() + second[k] * angle.sin());
    let divisor = 1.0 + dot([e1, e2, e3], direction);
    (divisor > 0.0).then(|| direction.map(|entry| entry * p / divisor))
}

/// The least distance on a grid of angles, where each angle of the first orbit gets its best partner by ternary search.
fn sampled(orbits: [[f64; 7]; 2]) -> f64 {
    fn least(function: &dyn Fn(f64) -> f64) -> f64 {
        const STEPS: u32 = 120;
        let step = TAU / f64::from(STEPS);
        let values: Vec<f64> = (0..STEPS + 2).map(|k| function(f64::from(k) * step)).collect();
        let dips = (0..).zip(values.windows(3)).filter(|(_, v)| v[1].is_finite() && v[1] <= v[0].min(v[2]));
        let refined = dips.map(|(k, _)| {
            let mut range = [f64::from(k) * step, f64::from(k + 2) * step];
            for _ in 0..40 {
                let [a, b] = [1.0, 2.0].map(|share| range[0] + (range[1] - range[0]) * share / 3.0);
                range = if function(a) < function(b) { [range[0], b] } else { [a, range[1]] };
            }
            function(range[0])
        });
        refined.fold(f64::INFINITY, f64::min)
    }
    let between = |s, t| {
        let difference =
            position(orbits[0], s).zip(position(orbits[1], t)).map(|(x, y)| [0, 1, 2].map(|k| x[k] - y[k]));
        difference.map_or(f64::INFINITY, |difference| dot(difference, difference).sqrt())
    };
    least(&|s| least(&|t| between(s, t)))
}

#[test]
fn least_distances_agree_with_a_search_in_floats() {
    let mut dice = Dice::new(4);
    for trial in 0..12 {
        // Ellipses at first, and then hyperbolas too.
        let spread = if trial < 6 { 2 } else { 6 };
        let orbits = [0, 1].map(|_| {
            let mut row = [dice.between(1, 12), 0, 0, 0, dice.between(-3, 3), dice.between(-3, 3), dice.between(1, 3)];
            row[1..4].fill_with(|| dice.between(-spread, spread));
            row.map(|entry| entry as f64 / 4.0)
        });
        let found = distance(&format!("{orbits:?}")).unwrap();
        assert!((found.distance.to_f64() - sampled(orbits)).abs() < 1e-5, "{orbits:?}");
        assert!(found.critical.is_sorted_by(|a, b| a.distance.to_f64() <= b.distance.to_f64() + 1e-9));
        // On a torus there are as many saddles as extrema.
        assert!(trial >= 6 || found.critical.len() >= 4 && found.critical.len().is_multiple_of(2));
    }
}

#[test]
fn two_ellipses_may_have_twelve_critical_pairs() {
    let found =
        distance("[[0.827, 0.41, 0.058, 0, 0, 0, 1], [0.746, -0.613, 0.0074, 0.042, 0, -0.985, 0.174]]").unwrap();
    assert_eq!(found.critical.len(), 12);
    for pair in &found.critical {
        let difference = [0, 1, 2].map(|k| pair.first[k].to_f64() - pair.second[k].to_f64());
        assert!((dot(difference, difference).sqrt() - pair.distance.to_f64()).abs() < 1e-9);
    }
}

#[test]
fn special_positions_have_exact_distances() {
    for (orbits, least, pairs) in [
        // Inclined circles, circles in one plane, and one orbit twice.
        ("[[1, 0, 0, 0, 0, 0, 1], [3, 0, 0, 0, 0, 1, 1]]", "2", 8),
        ("[[1, 0, 0, 0, 0, 0, 1], [5/2, 0, 0, 7, 0, 0, -2]]", "1.5", 0),
        ("[[1, 2, 0, 0, 0, 0, 1], [1, 2, 0, 0, 0, 0, 3]]", "0", 0),
        // A circle within a parabola, and one that crosses a hyperbola.
        ("[[1, 0, 0, 0, 0, 0, 1], [6, 1, 0, 0, 0, 0, 1]]", "2", 2),
        ("[[2, 0, 0, 0, 0, 0, 1], [3, 2, 0, 0, 0, 0, 1]]", "0", 4),
    ] {
        let found = distance(orbits).unwrap();
        assert_eq!((found.distance.to_decimal(10).as_str(), found.critical.len()), (least, pairs), "{orbits}");
    }
}

#[test]
fn bad_orbits_are_refused() {
    for (orbits, kind, cause) in [
        ("[[1, 0, 0, 0, 0, 0, 1]]", ErrorKind::BadArgument, "two rows"),
        ("[[0, 0, 0, 0, 0, 0, 1], [1, 0, 0, 0, 0, 0, 1]]", ErrorKind::BadArgument, "rectum of the first"),
        ("[[1, 0, 0, 0, 0, 0, 1], [1, 0, 0, 0, 0, 0, 0]]", ErrorKind::BadArgument, "normal of the second"),
        ("[[1, x, 0, 0, 0, 0, 1], [1, 0, 0, 0, 0, 0, 1]]", ErrorKind::BadArgument, "rational number"),
        ("[[1, 2, 0, 0, 0, 0, 1], [2, 2, 0, 0, 0, 0, 1]]", ErrorKind::Unsupported, "same direction"),
    ] {
        assert_fails(distance(orbits), kind, cause);
    }
}
