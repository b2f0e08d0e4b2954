//! Points, counts, optima, numbers and pictures, against values that are known by hand or by `solve`.

use super::elimination::{assert_equivalent, qe};
use crate::support::{Random, assert_fails, cx, parse, ring, ring_with};
use eliminant::{ErrorKind, Optimization, RealFormula, RealValue, SolveOptions};
use std::cmp::Ordering;

fn formula(text: &str) -> RealFormula {
    RealFormula::parse(text, &cx()).unwrap()
}

fn equations(point: &[RealValue]) -> String {
    point.iter().map(|value| format!("{} = {} and ", value.name, value.exact)).collect()
}

fn number(text: &str) -> RealValue {
    RealValue::parse(text, 10, &cx()).unwrap()
}

#[test]
fn each_component_has_a_point() {
    let set = "(x^2 + y^2 - 1)*((x - 3)^2 + y^2 - 1) = 0 or (x^2 - 50)^2 + (y - x)^2 = 0 or x*y < -30";
    let found = formula(set).points(5, &cx()).unwrap();
    let holds = |point: &[RealValue], part: &str| qe(&format!("exists x, y: {}({part})", equations(point))) == "true";
    assert!(!found.finite && found.points.iter().all(|point| holds(point, set)));
    for component in
        ["x^2 + y^2 = 1", "(x - 3)^2 + y^2 = 1", "x = y > 7", "x = y < -7", "x*y < -30 < 0 < x", "x*y < -30 < 0 < y"]
    {
        assert!(found.points.iter().any(|point| holds(point, component)), "{component}");
    }
}

#[test]
fn finitely_many_solutions_are_all_found() {
    let exact = |text: &str| {
        let found = formula(text).points(5, &cx()).unwrap();
        assert!(found.finite);
        found.points.iter().map(|point| equations(point)).collect::<Vec<_>>()
    };
    assert_eq!(exact("x^2 + y^2 = 5, x*y = 2, x > y"), ["x = -1 and y = -2 and ", "x = 2 and y = 1 and "]);
    assert_eq!(exact("x^4 + y^4 + 2 <= 4*x*y"), ["x = -1 and y = -1 and ", "x = 1 and y = 1 and "]);
    assert_eq!(exact("x^2 + y^2 < 0"), [""; 0]);
    let system = ["x^2 + y^2 + z^2 - 9", "x*y*z + x - 1", "x^3 - y^2 + z + 2"];
    let space = ring("Q", "x y z");
    let solved = space.solve(&system.map(|text| parse(&space, text)), &SolveOptions::default(), &cx()).unwrap();
    let positive = solved.real.iter().filter(|point| point[1].to_f64() > 0.0).count();
    assert!(positive > 0 && positive < solved.real.len());
    assert_eq!(exact(&format!("{} = 0, y > 0", system.join(" = 0, "))).len(), positive);
}

#[test]
fn regions_have_the_number_of_solutions_at_their_points() {
    let mut random = Random(5);
    for text in [
        "x^3 + a*x + b = 0",
        "x^2 + y^2 = 1 and x*y = a and x > b",
        "a*x^2 = b*x and x^2 <= a + 2",
        "x^2 + (y - a)^2 <= b",
    ] {
        let regions = formula(text).classify("a, b", &cx()).unwrap();
        for _ in 0..16 {
            let at = format!("a = {}/2 and b = {}/2", random.below(7) as i64 - 3, random.below(5) as i64 - 2);
            let found = formula(&format!("exists a, b: {at} and {text}")).points(1, &cx()).unwrap();
            let count = if found.finite { found.points.len().to_string() } else { "infinite".into() };
            let own =
                regions.iter().filter(|region| qe(&format!("exists a, b: {at} and ({})", region.formula)) == "true");
            assert_eq!(own.map(|region| &region.count).collect::<Vec<_>>(), [&count], "{text} at {at}");
        }
    }
    assert_fails(formula("x = a").classify("b", &cx()), ErrorKind::BadArgument, "'b' is not a free variable");
}

#[test]
fn the_network_of_schloegl_has_three_steady_states_inside_a_cusp() {
    let network = eliminant::mass_action("2 x <-> 3 x, 3, 1; x <-> 0, a, b", &cx()).unwrap();
    let regions =
        formula(&format!("{} = 0, x > 0, a > 0, b > 0", network.equations[0])).classify("a,b", &cx()).unwrap();
    assert_eq!(regions.iter().map(|region| &*region.count).collect::<Vec<_>>(), ["0", "1", "2", "3"]);
    assert_equivalent(&regions[3].formula, "a > 0 and b > 0 and 9*a^2 - 4*a^3 + 54*a*b - 27*b^2 - 108*b > 0");
}

#[test]
fn optima_are_exact() {
    for (text, infimum, supremum) in [
        ("x^2 + x*y + 2*y^2, x + 4*y >= 16, 3*x + 2*y >= 18, x >= 0, y >= 0", ("46", true), ("infinity", false)),
        ("x^2 + (x*y - 1)^2", ("0", false), ("infinity", false)),
        ("x*y*z, x^2 + y^2 + z^2 = 3", ("-1", true), ("1", true)),
        ("x, x^2 < 2", ("root(x^2 - 2, 1)", false), ("root(x^2 - 2, 2)", false)),
        ("x^3 - x", ("-infinity", false), ("infinity", false)),
        ("x, x^2 < 0", ("infinity", false), ("-infinity", false)),
        ("1/(1 + x^2)", ("0", false), ("1", true)),
        // No multiplier exists at the cusp.
        ("x, y^2 = x^3 and x <= 1", ("0", true), ("1", true)),
        ("sqrt(x^2 + y^2), exists t: x = t + 1 and y = 1 - t and abs(t) <= 1", ("root(x^2 - 2, 2)", true), ("2", true)),
        (
            "x^4 + y^4 + z^4 + w^4 - 4*x*y*z*w + (x - 1)^2 + (y - 1)^2 + (z - w)^2, x^2 + y^2 + z^2 + w^2 <= 0",
            ("2", true),
            ("2", true),
        ),
    ] {
        let problem = Optimization::parse(text, &cx()).unwrap();
        for (found, expected) in [(problem.minimize(5, &cx()), infimum), (problem.maximize(5, &cx()), supremum)] {
            let found = found.unwrap();
            assert_eq!((&*found.exact, found.attained), expected, "{text}");
            if found.attained {
                let check = format!("exists x, y, z, w: {}{} = {text}", equations(&found.point), found.exact);
                assert_eq!(qe(&check), "true", "{check}");
            }
        }
    }
}

#[test]
fn critical_points_give_an_optimum_beyond_a_decomposition() {
    let found =
        Optimization::parse("x^4 + y^4 + z^4 - 4*x*y*z + x + y + z", &cx()).unwrap().minimize(10, &cx()).unwrap();
    let (mut point, mut value) = ([-1.0f64, -1.2, 1.0], 0.0);
    for _ in 0..2000 {
        let [x, y, z] = point;
        value = x.powi(4) + y.powi(4) + z.powi(4) - 4.0 * x * y * z + x + y + z;
        point = [(x, y * z), (y, x * z), (z, x * y)]
            .map(|(own, others)| own - 0.02 * (4.0 * own.powi(3) - 4.0 * others + 1.0));
    }
    assert!(found.attained && (found.value.parse::<f64>().unwrap() - value).abs() < 1e-8, "{} {value}", found.value);
}

#[test]
fn algebraic_numbers_are_values() {
    assert_eq!(number("sqrt(2) + sqrt(3)").exact, number("sqrt(5 + 2*sqrt(6))").exact);
    assert_eq!(number("cbrt(2 + sqrt(5)) + cbrt(2 - sqrt(5))").exact, "1");
    assert_eq!(number(&number("1/root(t^3 - t - 1, 1)").exact).exact, "root(x^3 + x^2 - 1, 1)");
    let point = ["sqrt(2)", "sqrt(8)"].map(|text| number(text).root);
    let plane = ring("Q", "x y");
    for (poly, sign) in [("2*x - y", 0), ("x*y - 4 + 1/10^40", 1), ("x + y - 3*2^(0)*1.4142135623730951", -1)] {
        assert_eq!(parse(&plane, poly).sign_at(&point, &cx()).unwrap(), sign, "{poly}");
    }
    let quotient = parse(&ring_with("Q", "y", "x", "lex"), "(x + 1)/y").value_at(&point, &cx()).unwrap();
    assert_eq!(quotient.compare(&number("1/2 + sqrt(2)/4").root, &cx()).unwrap(), Ordering::Equal);
    assert_eq!(point[0].compare(&point[1], &cx()).unwrap(), Ordering::Less);
    assert_fails(parse(&plane, "x").sign_at(&point[..1], &cx()), ErrorKind::BadArgument, "has 1 coordinates");
    assert_fails(RealValue::parse("sqrt(1 - sqrt(2))", 5, &cx()), ErrorKind::Undefined, "even root");
    assert_fails(RealValue::parse("x + 1", 5, &cx()), ErrorKind::BadArgument, "the variable 'x'");
}

#[test]
fn a_picture_has_the_area_of_its_set() {
    let svg = formula("1 < x^2 + y^2 <= 4 or (x - 2.5)^2 + y^2 = 0").draw("-3,3,-3,3", false, &cx()).unwrap();
    let mut pixels = 0.0;
    for polygon in svg.lines().filter_map(|line| line.strip_prefix("<polygon class=\"in\" points=\"")) {
        let numbers: Vec<f64> =
            polygon.trim_end_matches("\"/>").split([' ', ',']).map(|n| n.parse().unwrap()).collect();
        let next = |place: usize| numbers[place % numbers.len()];
        pixels +=
            (0..numbers.len()).step_by(2).map(|i| next(i) * next(i + 3) - next(i + 1) * next(i + 2)).sum::<f64>().abs()
                / 2.0;
    }
    assert!((pixels / 6400.0 - 3.0 * std::f64::consts::PI).abs() < 0.02, "{pixels}");
    let count = |class: &str| svg.matches(&format!("class=\"{class}\"")).count();
    assert!(count("on") >= 2 && count("off") == 2 && count("dot") == 1 && count("hole") == 0, "{svg}");
    assert_fails(formula("x > 0").draw("", false, &cx()), ErrorKind::BadArgument, "two free variables");
    assert_fails(formula("x > y").draw("1,0,0,1", false, &cx()), ErrorKind::BadArgument, "four decimals");
}
