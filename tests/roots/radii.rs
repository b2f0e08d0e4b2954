use super::tools::*;
use crate::support::{assert_fails, cx, forced, ring};
use eliminant::{ErrorKind, Poly};

const RULES: [&str; 6] = ["lagrange", "kioustelidis", "stefanescu", "lagrange-sum", "weighted", "auto"];

fn bound(poly: &Poly, rule: &str) -> Poly {
    poly.positive_root_bound(&forced(rule)).unwrap()
}

#[test]
fn the_recomputed_table_of_bounds() {
    let laguerre = |n| recurrence(n, "1 - x", |k| [format!("({} - x)/{}", 2 * k + 1, k + 1), format!("{k}/{}", k + 1)]);
    for (poly, bounds, largest) in [
        (laguerre(8), [376321.0, 128.0, 64.0], 22.8631),
        (laguerre(120), [1.945e206, 28800.0, 14400.0], 453.253),
        (chebyshev(8, "x"), [2.41421, 2.82843, 2f64.sqrt()], 0.980785),
        (chebyshev(120, "x"), [27917.33, 10.9545, 5.47723], 0.999914),
        (chebyshev(8, "2*x"), [2.32288, 2.64575, 1.32288], 0.939693),
        (chebyshev(120, "2*x"), [25864.44, 10.9087, 5.45436], 0.999663),
    ] {
        for (rule, expected) in RULES.iter().zip(bounds) {
            assert_near(float(&bound(&poly, rule)), expected, if expected > 1e200 { 1e-3 } else { 1e-5 });
        }
        assert_near(poly.real_roots(8, &cx()).unwrap().last().unwrap().interval().to_f64(), largest, 1e-5);
    }
    let best = float(&bound(&x("x^15 + x^13 + x^12 + 2*x^6 - 5*x^5 - 3*x^2 + 2*x - 6"), "weighted"));
    assert!((1.109956..1.3467).contains(&best));
    assert_eq!(bound(&x("-x^2 - 1"), "auto"), x("0"));
}

#[test]
fn no_root_exceeds_a_bound() {
    let mut dice = Dice::new(3);
    for _ in 0..150 {
        let poly = dice.univariate();
        let Some(largest) = poly.real_roots(1, &cx()).unwrap().pop() else { continue };
        for rule in RULES {
            assert!(largest.sign_of(&sub(&bound(&poly, rule), &x("x")), &cx()).unwrap() >= 0, "{rule}: {poly}");
        }
    }
}

#[test]
fn radii_hold_the_magnitudes_of_the_roots() {
    let mut dice = Dice::new(4);
    for _ in 0..40 {
        let (poly, digits) = (dice.univariate(), dice.between(1, 8));
        let roots = poly.complex_roots(14, &cx()).unwrap();
        let size = |root: &eliminant::ComplexRoot| root.center.re.to_f64().hypot(root.center.im.to_f64());
        let mut sizes: Vec<f64> = roots.iter().flat_map(|root| vec![size(root); root.multiplicity as usize]).collect();
        sizes.sort_by(f64::total_cmp);
        let radii = poly.root_radii(digits as u64, &cx()).unwrap();
        assert_eq!(radii.len(), sizes.len());
        for (radius, size) in radii.iter().zip(sizes) {
            let [low, high] = ends(radius, poly.ring()).map(|end| float(&end));
            assert!(low <= size && size <= high && high - low <= size * 0.1f64.powi(digits as i32), "{poly}");
        }
    }
    assert_fails(x("x").root_radii(9, &cx()), ErrorKind::Limit, "at most 8 digits");
}

/// The bound for a system with one equation of the given degree for each edge, over blocks of these sizes.
fn graph(sizes: &[usize], edges: &[(usize, usize, u32)]) -> (u64, u64) {
    let names: Vec<String> = (0..edges.len()).map(|i| format!("x{i}")).collect();
    let (ring, mut next) = (ring("Z", &names.join(" ")), 0..);
    let blocks: Vec<Vec<usize>> = sizes.iter().map(|&size| next.by_ref().take(size).collect()).collect();
    let equation =
        |&(a, b, degree): &(usize, usize, u32)| format!("(x{}*x{})^{degree} - 1", blocks[a - 1][0], blocks[b - 1][0]);
    let equations = ring.parse_list(&edges.iter().map(equation).collect::<Vec<_>>().join(","), &cx()).unwrap();
    let found = ring.multihomogeneous_bezout(&equations, &blocks, &cx()).unwrap();
    (found.number.try_into().unwrap(), found.orientations.unwrap().try_into().unwrap())
}

#[test]
fn bezout_numbers_of_the_paper() {
    assert_eq!(graph(&[2, 1, 2, 1], &[(1, 2, 1), (1, 3, 2), (1, 4, 2), (2, 3, 3), (2, 4, 1), (3, 4, 1)]), (48, 4));
    let edges = [12, 13, 15, 24, 25, 34, 35, 45].map(|edge| (edge / 10, edge % 10, 1));
    assert_eq!(graph(&[1, 1, 2, 2, 2], &edges), (6, 6));
    let cycle: Vec<_> = (1..=200).map(|i| (i, i % 200 + 1, 1)).collect();
    assert_eq!(graph(&[1; 200], &cycle), (2, 2));
}

#[test]
fn bezout_numbers_are_coefficients() {
    let (mut dice, ring) = (Dice::new(5), ring("Z", "a b c d e"));
    let blocks = [vec![0, 3], vec![1], vec![2, 4]];
    for _ in 0..30 {
        let degrees: Vec<[i64; 3]> = (0..5).map(|_| [(); 3].map(|()| dice.between(0, 3))).collect();
        let equations: Vec<String> =
            degrees.iter().map(|[i, j, k]| format!("a^{i}*c^{k} + d^{i} + b^{j} + 1")).collect();
        let found =
            ring.multihomogeneous_bezout(&ring.parse_list(&equations.join(","), &cx()).unwrap(), &blocks, &cx());
        let expanded =
            ring.parse(&product(degrees.iter().map(|[i, j, k]| format!("{i}*a + {j}*b + {k}*c"))), &cx()).unwrap();
        let term = expanded.terms().unwrap().into_iter().find(|term| term.exponents == [2, 1, 2, 0, 0]);
        assert_eq!(found.unwrap().number, term.map_or(0.into(), |term| term.numerator));
    }
    let bezout =
        |count: usize, blocks: &[Vec<usize>]| ring.multihomogeneous_bezout(&ring.generators()[..count], blocks, &cx());
    assert_fails(bezout(4, &blocks), ErrorKind::BadArgument, "as many equations as variables");
    assert_fails(bezout(5, &blocks[..2]), ErrorKind::BadArgument, "c is in no block");
    assert_fails(bezout(5, &[vec![0, 0]]), ErrorKind::BadArgument, "a occurs twice");
}
