use super::tools::*;
use crate::support::{add, assert_fails, cx, mul, ring, ring_with};
use eliminant::{Basis, ErrorKind, Interval, Poly, Ring, SolutionSet, SolveOptions};

fn solve(ring: &Ring, system: &str, digits: u64, complex: bool) -> SolutionSet {
    let mut options = SolveOptions::default();
    (options.digits, options.complex) = (digits, complex);
    ring.solve(&ring.parse_list(system, &cx()).unwrap(), &options, &cx()).unwrap()
}

fn shown(points: &[Vec<Interval>], digits: u64) -> Vec<String> {
    points.iter().map(|point| point.iter().map(|x| x.to_decimal(digits)).collect::<Vec<_>>().join(" ")).collect()
}

/// Checks exactly that the representation solves the system, and that each real root of it lies in one box.
#[track_caller]
fn assert_boxes(ring: &Ring, system: &str, solutions: &SolutionSet) {
    let found = solutions.representation.as_ref().unwrap();
    let (f, slope, line) = (&found.polynomial, &found.denominator, found.polynomial.ring());
    let inverse = slope.extended_gcd(f, 0, &cx()).unwrap().1;
    let values: Vec<Poly> = found.numerators.iter().map(|g| mul(g, &inverse).div_rem(f, &cx()).unwrap().1).collect();
    for equation in ring.parse_list(system, &cx()).unwrap() {
        let sum = equation.terms().unwrap().iter().fold(line.constant(0), |sum, term| {
            let number = line
                .constant(term.numerator.clone())
                .div_exact(&line.constant(term.denominator.clone()), &cx())
                .unwrap();
            add(&sum, &values.iter().zip(&term.exponents).fold(number, |p, (x, &e)| mul(&p, &x.pow(e, &cx()).unwrap())))
        });
        assert!(sum.div_rem(f, &cx()).unwrap().1.is_zero(), "{system}");
    }
    let roots = f.real_roots(5, &cx()).unwrap();
    assert_eq!(roots.len(), solutions.real.len(), "{system}");
    for root in roots {
        let holds = |(interval, x): (&Interval, &Poly)| {
            let [low, high] = ends(interval, line).map(|end| root.sign_of(&sub(x, &end), &cx()).unwrap());
            low >= 0 && high <= 0
        };
        assert_eq!(solutions.real.iter().filter(|point| point.iter().zip(&values).all(holds)).count(), 1, "{system}");
    }
}

#[test]
fn each_box_holds_a_solution() {
    let (mut dice, space) = (Dice::new(8), ring("Q", "x y z"));
    for round in 0..12 {
        let mut quadric = |lead: &str| {
            ["x*y", "y*z", "x", "y", "z", "1"]
                .iter()
                .fold(lead.to_string(), |p, m| format!("{p} + {}*{m}", dice.between(-4, 4)))
        };
        let system = format!("({})^{}, {}, {}", quadric("x^2"), 1 + round % 4 / 3, quadric("y^2"), quadric("z^2"));
        let solutions = solve(&space, &system, 12, true);
        assert_boxes(&space, &system, &solutions);
        let count = solutions.representation.unwrap().polynomial.total_degree().unwrap() as usize;
        assert_eq!(solutions.real.len() + solutions.complex.len(), count);
        for (point, equation) in
            solutions.complex.iter().flat_map(|point| system.split(',').map(move |equation| (point, equation)))
        {
            let plane = ring("Q", "x y z i");
            let number = |part: &Interval| ends(part, &plane)[0].clone();
            let values: Vec<_> = point
                .iter()
                .map(|x| add(&number(&x.re), &mul(&number(&x.im), &plane.generators()[3])))
                .enumerate()
                .collect();
            let value = plane.parse(equation, &cx()).unwrap().substitute(&values, &cx()).unwrap();
            let parts = value
                .div_rem(&plane.parse("i^2 + 1", &cx()).unwrap(), &cx())
                .unwrap()
                .1
                .coefficients(3, &cx())
                .unwrap();
            assert!(parts.iter().all(|part| float(part).abs() < 1e-9), "{system}");
        }
    }
}

#[test]
fn zeros_ties_and_clusters() {
    let plane = ring("Z", "x t");
    for (system, expected) in [
        ("x^2 - 2, t^2 - 2", &["-1.41 -1.41", "-1.41 1.41", "1.41 -1.41", "1.41 1.41"][..]),
        ("x*t, x^2 + t^2 - 3", &["-1.73 0", "0 -1.73", "0 1.73", "1.73 0"]),
        ("(3*x - 1)^2, (t - x)^3", &["0.333 0.333"]),
        ("10^90*x - t, t^2 - 5", &["-2.24e-90 -2.24", "2.24e-90 2.24"]),
        ("(x^2 - 2)*(10^50*x^2 - 2*10^50 - 1), t - 1", &["-1.41 1.00", "-1.41 1.00", "1.41 1.00", "1.41 1.00"]),
        ("x^2 + 1, t", &[]),
    ] {
        let solutions = solve(&plane, system, 3, false);
        assert_eq!(shown(&solutions.real, 3), expected, "{system}");
        assert!(solutions.proved && solutions.complex.is_empty());
        assert_boxes(&plane, system, &solutions);
    }
    let complex = solve(&plane, "x^2 + 4, t", 3, true).complex;
    assert_eq!(complex.concat().iter().map(|x| x.to_decimal(3)).collect::<Vec<_>>(), ["-2.00*i", "0", "2.00*i", "0"]);
    assert_eq!(solve(&ring("Z", ""), "0", 3, true).real.len(), 1);
}

#[test]
fn other_dimensions() {
    for (system, dimension) in [("x, x - 1", -1), ("x*y, x*z", 2), ("0", 3), ("x - y, y - z^2", 1)] {
        for coefficients in ["Q", "2"] {
            let solutions = solve(&ring(coefficients, "x y z"), system, 5, false);
            assert!(
                solutions.dimension == dimension && solutions.representation.is_none() && solutions.real.is_empty()
            );
        }
    }
}

#[test]
fn points_in_prime_fields_agree_with_a_search() {
    let mut dice = Dice::new(9);
    for round in 0..24 {
        let p = [2, 3, 5, 7][round % 4];
        let space = ring(&p.to_string(), "x y z");
        let mut cubic = |x: &str| {
            format!("{x}*({x} - 1)*({x} + {}) + {}*x*y + {}*z", dice.between(0, 4), dice.between(0, 1), round % 3 / 2)
        };
        let system = [cubic("x"), cubic("y"), cubic("z")].join(", ");
        let equations = space.parse_list(&system, &cx()).unwrap();
        let all = (0..p * p * p).map(|k| [k / p / p, k / p % p, k % p].map(|c| space.constant(c)).to_vec());
        let expected: Vec<_> =
            all.filter(|point| equations.iter().all(|f| f.evaluate(point, &cx()).unwrap().is_zero())).collect();
        assert_eq!(solve(&space, &system, 5, false).points, expected, "{system} modulo {p}");
    }
    let large = ring("2^255-19", "x y");
    assert_eq!(
        solve(&large, "x^2 - 9, (y - x - 4)*(y^2 - 2)", 5, false).points[0],
        [large.constant(3), large.constant(7)]
    );
}

#[test]
fn the_real_forest_ruth_schemes() {
    let (ring, conditions) = (ring("Q", "c1 c2 c3 c4 d1 d2 d3 d4"), include_str!("../../examples/forest-ruth.txt"));
    let system = format!("{conditions}d4 = 1/3");
    let schemes = solve(&ring, &system, 19, false);
    assert_boxes(&ring, &system, &schemes);
    let first: Vec<String> = schemes.real.iter().map(|scheme| scheme[0].to_decimal(18)).collect();
    assert!(
        ["-3.79357804524758883", "0.215291546204744457"].iter().all(|c1| first.contains(&c1.to_string())),
        "{first:?}"
    );
    let root = 3f64.sqrt();
    let seventh = [
        0.0,
        (3.0 + 2.0 * root) / 12.0,
        0.5,
        (3.0 - 2.0 * root) / 12.0,
        (3.0 - root) / 6.0,
        root / 3.0,
        -root / 3.0,
        (3.0 + root) / 6.0,
    ];
    let is_seventh =
        |scheme: &Vec<Interval>| scheme.iter().zip(seventh).all(|(x, expected)| (x.to_f64() - expected).abs() < 1e-14);
    assert!(solve(&ring, &format!("{conditions}c3 = 1/2"), 15, false).real.iter().any(is_seventh));
    assert_eq!(solve(&ring, conditions, 5, false).dimension, 1);
}

#[test]
fn a_proof_on_request() {
    let space = ring("Q", "x y z");
    let (system, mut sure) = (space.parse_list("x^4 - y - 1, y^3 - z - 2, z^3 - x*y - 3", &cx()).unwrap(), cx());
    sure.set_certify(true);
    let solutions = space.solve(&system, &SolveOptions::default(), &sure).unwrap();
    let degree = Basis::new(&space, &system, &cx()).unwrap().hilbert(&cx()).unwrap().degree;
    assert!(solutions.proved && degree == solutions.representation.unwrap().polynomial.total_degree().unwrap().into());
}

#[test]
fn bad_input() {
    let (mut options, parametric, finite) = (SolveOptions::default(), ring_with("Q", "a", "x", "lex"), ring("5", "x"));
    assert_fails(parametric.solve(&parametric.generators(), &options, &cx()), ErrorKind::Unsupported, "parameters");
    assert_fails(finite.solve(&[x("x")], &options, &cx()), ErrorKind::BadArgument, "different rings");
    options.complex = true;
    assert_fails(finite.solve(&finite.generators(), &options, &cx()), ErrorKind::BadArgument, "not residues");
}

#[test]
fn split_and_multiple_solutions() {
    let names = "a b c d e f";
    let cube = names.split(' ').map(|name| format!("{name}^2 - {name}")).collect::<Vec<_>>().join(",");
    let found = solve(&ring("Q", names), &cube, 3, false);
    let mut corners = shown(&found.real, 3);
    corners.dedup();
    assert_eq!(corners.len(), 64);
    assert!(corners.iter().flat_map(|corner| corner.split(' ')).all(|x| x == "0" || x == "1"));
    assert_eq!(solve(&ring("2", names), &cube, 3, false).points.len(), 64);
    let plane = ring("Q", "x y");
    assert_eq!(shown(&solve(&plane, "x^1000, (y - 2)^200", 3, false).real, 3), ["0 2"]);
}

#[test]
fn dimensions_without_a_basis_over_the_rationals() {
    let space = ring("Q", "u w x y z");
    let curve = "x^5*y + y^4*z + z^5 - 7*x*u + 1, x^3*z^2 + y^5 - 3*x*y*z + u^4 - 2, u^3*x - y^2*z^2 + 5*z - x";
    for (more, dimension) in [("0", 2), ("w - x*y*z*u", 1), ("w*(x - y), w*(w - 1)", 1)] {
        assert_eq!(solve(&space, &format!("{curve}, {more}"), 3, false).dimension, dimension, "{more}");
    }
}
