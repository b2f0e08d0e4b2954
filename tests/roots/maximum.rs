use super::tools::{Dice, float};
use crate::support::{assert_fails, cx, ring};
use eliminant::{ErrorKind, Poly, Result, isolate_maximum};

fn isolate(variables: &str, function: &str, point: &str) -> Result<Poly> {
    let ring = ring("Q", variables);
    isolate_maximum(&ring, &function.parse()?, &ring.parse_list(point, &cx())?, &cx())
}

/// Compares the value at the point with those at corners and at other points of the box.
fn assert_maximal(function: impl Fn(&[f64]) -> f64, point: &[f64], radius: &Poly) {
    let mut dice = Dice::new(3);
    for trial in 0..2000 {
        let mut offset = || {
            if trial % 2 == 0 {
                dice.between(0, 1) as f64 * 2.0 - 1.0
            } else {
                (dice.between(-50, 49) as f64 + 0.5) / 50.0
            }
        };
        let other: Vec<f64> = point.iter().map(|center| center + float(radius) * offset()).collect();
        assert!(function(&other) < function(point), "{other:?}");
    }
}

#[test]
fn polynomials_get_the_radius_of_the_papers_lemma() {
    // The other zero of the first is at 1/7.
    assert_eq!(isolate("x", "7*x^3 - x^2", "").unwrap().to_string(), "1/8");
    // 30·x²·y is at most r·(20·x² + 10·y²).
    assert_eq!(isolate("x y", "30*x^2*y - x^2 - y^2", "").unwrap().to_string(), "1/21");
    assert_eq!(isolate("x y", "5 - (x - 1/3)^2 - (y + 2)^2", "1/3, -2").unwrap().to_string(), "1");
}

#[test]
fn quotients_and_roots_are_smaller_throughout_the_box() {
    type Function = fn(&[f64]) -> f64;
    let cases: [(&str, &str, &str, &[f64], Function); 5] = [
        ("x", "x/(1 + x^2)", "1", &[1.0], |v| v[0] / (1.0 + v[0] * v[0])),
        ("x", "sqrt(2 + 9*x) + sqrt(8 - 36*x)/2", "", &[0.0], |v| {
            (2.0 + 9.0 * v[0]).sqrt() + (2.0 - 9.0 * v[0]).sqrt()
        }),
        ("x", "x*(2 - x^2)^(1/2)", "1", &[1.0], |v| v[0] * (2.0 - v[0] * v[0]).sqrt()),
        ("x", "-x^2 + 40*x^4/sqrt(3 - 20*x)", "", &[0.0], |v| {
            -v[0].powi(2) + 40.0 * v[0].powi(4) / (3.0 - 20.0 * v[0]).sqrt()
        }),
        ("x y", "sqrt(3 - x^2 + x*y^2) - sqrt(2 + y^2/(1 - 5*x))", "", &[0.0, 0.0], |v| {
            (3.0 - v[0] * v[0] + v[0] * v[1] * v[1]).sqrt() - (2.0 + v[1] * v[1] / (1.0 - 5.0 * v[0])).sqrt()
        }),
    ];
    for (variables, text, point, coordinates, function) in cases {
        let radius = isolate(variables, text, point).unwrap();
        assert!(float(&radius) > 0.03, "{text}: {radius}");
        assert_maximal(function, coordinates, &radius);
    }
}

#[test]
fn the_box_avoids_poles_and_branch_points_that_cancel() {
    assert_eq!(isolate("x", "-x^2*(1 - 9*x)/(1 - 9*x)", "").unwrap().to_string(), "1/10");
    assert_eq!(isolate("x", "sqrt(1 + 9*x)^2 - 9*x - x^2", "").unwrap().to_string(), "1/10");
}

/// The octahedron, where each vertex moves in a stereographic chart. Rotations are fixed as in the paper.
#[test]
fn six_points_on_the_sphere_are_locally_farthest_apart() {
    let names = ["p", "q", "r", "s", "t", "u", "v", "x", "y"];
    // The axis of each vertex, its sign, and the variables along the next two axes.
    let vertices = [
        (2, 1, [None, None]),
        (1, -1, [Some(0), None]),
        (0, 1, [Some(1), Some(2)]),
        (1, 1, [Some(6), Some(5)]),
        (0, -1, [Some(3), Some(4)]),
        (2, -1, [Some(7), Some(8)]),
    ];
    let pairs = || (0..6).flat_map(|j| (0..j).map(move |i| [i, j]));
    let texts = vertices.map(|(axis, sign, chart)| {
        let [a, b] = chart.map(|var| var.map_or("0", |var: usize| names[var]));
        let mut point = [format!("({sign})*(1 - {a}^2 - {b}^2)"), format!("2*{a}"), format!("2*{b}")];
        point.rotate_right(axis);
        point.map(|numerator| format!("({numerator}/(1 + {a}^2 + {b}^2))"))
    });
    let distance = |[i, j]: [usize; 2]| {
        format!("sqrt({})", [0, 1, 2].map(|k| format!("({} - {})^2", texts[i][k], texts[j][k])).join(" + "))
    };
    let radius = isolate(&names.join(" "), &pairs().map(distance).collect::<Vec<_>>().join(" + "), "").unwrap();
    // The paper claims 1/45.7, which its own constants do not give.
    assert_eq!(radius.to_string(), "1/56");
    let sum = |values: &[f64]| {
        let points = vertices.map(|(axis, sign, chart)| {
            let [a, b] = chart.map(|var| var.map_or(0.0, |var| values[var]));
            let mut point = [f64::from(sign) * (1.0 - a * a - b * b), 2.0 * a, 2.0 * b];
            point.rotate_right(axis);
            point.map(|numerator| numerator / (1.0 + a * a + b * b))
        });
        pairs().map(|[i, j]| (0..3).map(|k| (points[i][k] - points[j][k]).powi(2)).sum::<f64>().sqrt()).sum::<f64>()
    };
    assert!((sum(&[0.0; 9]) - 6.0 - 12.0 * 2f64.sqrt()).abs() < 1e-12);
    assert_maximal(sum, &[0.0; 9], &radius);
}

#[test]
fn other_points_and_functions_are_refused() {
    for (function, point, kind, cause) in [
        ("y - x^2", "", ErrorKind::Undefined, "derivative by y"),
        ("sqrt(2 + x) - sqrt(3 + x) - y^2", "", ErrorKind::Undefined, "derivative by x"),
        ("x^2 - y^2", "", ErrorKind::Undefined, "not negative definite"),
        ("-x^2 - y^4", "", ErrorKind::Undefined, "not negative definite"),
        ("1/x", "", ErrorKind::Undefined, "divisor is zero"),
        ("-sqrt(x^2 + y^2)", "", ErrorKind::Undefined, "not positive"),
        ("sqrt(1 + sqrt(1 + x))", "", ErrorKind::Unsupported, "nested"),
        ("1/(1 + sqrt(1 + x))", "", ErrorKind::Unsupported, "divisor"),
        ("cos(x)", "", ErrorKind::Unsupported, "only rational operations"),
        ("(1 + x)^(1/3)", "", ErrorKind::Unsupported, "exponent"),
        ("-x^2 - y^2", "0", ErrorKind::BadArgument, "each of the 2 variables"),
        ("-x^2 - y^2", "0, x", ErrorKind::BadArgument, "rational number"),
    ] {
        assert_fails(isolate("x y", function, point), kind, cause);
    }
}
