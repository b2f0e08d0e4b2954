use super::{Random, assert_refused, certifying, seeded};
use eliminant::ErrorKind::{BadArgument, Limit, Undefined, Unsupported};
use eliminant::{BoxZeros, Coefficients, Interval, Order, Ring, SolveOptions};
use eliminant::{bisect, characteristic_bisection, real_digits, trisect};

/// The stable and the unstable point of period 5 of the Hénon map, from Vrahatis's survey.
const HENON: [[f64; 2]; 2] = [[0.5672405470221847, -0.1223202134278941], [0.2942106885737921, -0.4274862418615337]];

fn zeros(source: &str, within: &str, digits: u64) -> BoxZeros {
    bisect(source, within, digits, 100_000, &seeded(1)).unwrap()
}

fn decimals(points: &[Vec<Interval>], digits: u64) -> Vec<Vec<String>> {
    points.iter().map(|point| point.iter().map(|x| x.to_decimal(digits)).collect()).collect()
}

#[test]
fn trisection_finds_simple_multiple_and_rough_zeros() {
    let cx = seeded(1);
    for (function, within, zero, digits) in [
        ("exp(x) - 2", "[0, 1]", "log(2)", 3000),
        ("sin(x)", "[3, 4]", "pi", 100),
        ("x^3 - x^2 + x/3 - 1/27", "[0, 1]", "1/3", 60),
        ("(x - pi)^(1/3)", "x = [-10^9, 10^9]", "pi", 30),
        ("abs(x - 1/7) + 2*x - 2/7", "[0, 1]", "1/7", 30),
        ("x - exp(-100)", "[-1, 1]", "exp(-100)", 30),
        ("sin(x)", "[-1, 2]", "0", 30),
        ("x - 10^-100", "[0, 1]", "10^-100", 15),
        ("log(x) + 200", "[10^-200, 1]", "exp(-200)", 15),
        ("x*exp(1) - exp(1)/2", "[0, 1]", "sin(pi/6)", 30),
    ] {
        let expected = real_digits(zero, digits, &cx).unwrap().values[0].to_decimal(digits);
        let found = trisect(function, within, digits, &cx).unwrap().to_decimal(digits);
        assert_eq!(found.trim_end_matches('0'), expected.trim_end_matches('0'), "{function}");
    }
    assert_refused(trisect("tan(x)", "[1, 2]", 15, &cx), Undefined, "pole");
    assert_refused(trisect("x^2 + 1", "[-1, 2]", 15, &cx), BadArgument, "same sign");
    assert_refused(trisect("log(x)", "[-1, 2]", 15, &cx), Undefined, "logarithm");
    assert_refused(trisect("x^x + 1", "[-3/2, -1/2]", 15, &cx), Undefined, "general power");
    assert_refused(trisect("x", "[2, 1]", 15, &cx), BadArgument, "lower end");
    assert_refused(trisect("x + y", "[0, 1]", 15, &cx), BadArgument, "as many equations");
}

#[test]
fn boxes_hold_the_real_solutions_of_the_exact_solver() {
    let cx = seeded(1);
    let ring = Ring::new(Coefficients::Integers, &["x", "y"], Order::DegRevLex).unwrap();
    let mut random = Random(3);
    let mut count = 0;
    for _ in 0..12 {
        let mut cubic = || {
            let terms = ["1", "x", "y", "x^2", "x*y", "y^2", "x^3", "x*y^2", "y^3"];
            terms.map(|monomial| format!("({})*{monomial}", random.below(2001) as i64 - 1000)).join(" + ")
        };
        let system = format!("{}, {}", cubic(), cubic());
        let mut exact =
            ring.solve(&ring.parse_list(&system, &cx).unwrap(), &SolveOptions::default(), &cx).unwrap().real;
        exact.retain(|point| point.iter().all(|x| x.to_f64().abs() < 4.0));
        let found = zeros(&system, "[-4, 4]", 15);
        assert!(found.proved);
        assert_eq!(decimals(&found.zeros, 12), decimals(&exact, 12), "{system}");
        count += exact.len();
    }
    assert!(count > 12);
}

#[test]
fn every_function_has_its_derivative() {
    // Krawczyk's operator converges to the wrong digits, or not at all, with a wrong slope.
    for function in ["exp", "log", "sqrt", "sin", "cos", "tan", "sinh", "cosh", "tanh", "asin", "acos", "atan", "abs"] {
        let found = zeros(&format!("{function}(x^2) = {function}(4/9)"), "[0.1, 0.9]", 200);
        assert_eq!(decimals(&found.zeros, 200), [[format!("0.{}7", "6".repeat(199))]], "{function}");
    }
}

#[test]
fn zeros_on_faces_come_once_and_doubts_are_reported() {
    let found = zeros("sin(pi*x10), sin(pi*x2) = 0", "x2 = [0, 2], [-4, 4]", 15);
    assert!(found.proved && found.variables == ["x2", "x10"] && found.zeros.len() == 27);
    assert_eq!(zeros("sin(1/x)", "[0.001, 1]", 15).zeros.len(), 318);
    assert_eq!(zeros("sqrt(x) - 1", "[-5, 5]", 15).zeros.len(), 1);
    let found = zeros("(x - 3)*(x^2 - 2*x + 1)", "[-5, 5]", 15);
    assert!(!found.proved && found.zeros.len() == 1 && found.undecided.len() == 1);
    let [low, high] = [&found.undecided[0].low, &found.undecided[0].high].map(|corner| corner[0].to_f64());
    assert!(low <= 1.0 && 1.0 <= high && high - low < 1e-8);
    assert_eq!([15, 60].map(|digits| zeros("(x - 1/3)*(x - 1/3 - 10^-20)", "[0, 1]", digits).zeros.len()), [0, 2]);
    assert_refused(bisect("x^2", "[-1, 1]", 15, 1000, &certifying()), Unsupported, "no proof");
    assert_refused(bisect("x - y, y - x", "[-1, 1]", 15, 1000, &seeded(1)), Limit, "not be isolated");
    assert_refused(bisect("exp(exp(exp(x))) = 9", "[4, 5]", 15, 1000, &seeded(1)), Limit, "too large");
    assert_refused(bisect("x^x + 1", "[-3/2, -1/2]", 15, 1000, &seeded(1)), Undefined, "general power");
    assert_eq!(zeros("x^x - 4", "[1/2, 3]", 15).zeros.len(), 1);
    assert_refused(bisect("x, y", "x = [0, 1]", 15, 1000, &seeded(1)), BadArgument, "y needs one interval");
    assert_refused(bisect("x", "z = [0, 1]", 15, 1000, &seeded(1)), BadArgument, "no variable");
}

#[test]
fn the_periodic_points_of_the_henon_map_are_proved() {
    let step = "w := v - u^2, z := c*u - s*w, v := s*u + c*w, u := z\n";
    let system = format!("c := 0.24, s := sqrt(1 - c^2), u := x, v := y\n{}u = x, v = y", step.repeat(5));
    let found = zeros(&system, "x = [0.2, 0.6], y = [-0.5, 0]", 15);
    assert!(found.proved);
    for expected in HENON {
        assert!(found.zeros.iter().any(|zero| (0..2).all(|k| (zero[k].to_f64() - expected[k]).abs() < 1e-14)));
    }
}

#[test]
fn signs_alone_find_the_periodic_orbits_of_the_survey() {
    let mut henon = |p: &[f64]| {
        let (cosine, sine) = (0.24, (1.0 - 0.24 * 0.24f64).sqrt());
        let step = |[x, y]: [f64; 2], _| [cosine * x - sine * (y - x * x), sine * x + cosine * (y - x * x)];
        let [x, y] = (0..5).fold([p[0], p[1]], step);
        vec![(x - p[0]).signum(), (y - p[1]).signum()]
    };
    for (seed, expected) in (0..20).zip(HENON.iter().cycle()) {
        let found = characteristic_bisection(&mut henon, &expected.map(|x| [x - 0.05, x + 0.07]), 1e-13, &seeded(seed))
            .unwrap();
        assert!((0..2).all(|k| (found[k] - expected[k]).abs() < 1e-11), "{found:?}");
    }
    // One period of Duffing's oscillator, by the classical Runge–Kutta method.
    let mut duffing = |p: &[f64]| {
        let h = std::f64::consts::PI / 1000.0;
        let field = |t: f64, [x, v]: [f64; 2]| [v, x - x * x * x + 0.05 * (2.0 * t).cos()];
        let moved = |a: [f64; 2], by: f64, b: [f64; 2]| [a[0] + by * b[0], a[1] + by * b[1]];
        let end = (0..1000).map(|k| h * f64::from(k)).fold([p[0], p[1]], |state, t| {
            let a = field(t, state);
            let b = field(t + h / 2.0, moved(state, h / 2.0, a));
            let c = field(t + h / 2.0, moved(state, h / 2.0, b));
            let d = field(t + h, moved(state, h, c));
            moved(moved(moved(moved(state, h / 6.0, a), h / 3.0, b), h / 3.0, c), h / 6.0, d)
        });
        vec![end[0] - p[0], end[1] - p[1]]
    };
    for x in [-1.024572461190486, 0.9746253482044169] {
        let found =
            characteristic_bisection(&mut duffing, &[[x - 0.1, x + 0.2], [-0.1, 0.15]], 1e-11, &seeded(1)).unwrap();
        assert!((found[0] - x).abs() < 1e-8 && found[1].abs() < 1e-8, "{found:?}");
    }
}

#[test]
fn signs_alone_solve_random_systems() {
    let mut random = Random(4);
    let mut missed = Vec::new();
    for seed in 0..40 {
        let n = 1 + seed as usize % 4;
        let zero = Vec::from_iter((0..n).map(|_| 0.8 * random.float()));
        let matrix = Vec::from_iter((0..n * n).map(|_| random.float()));
        let mut function = |p: &[f64]| {
            let row = |row: &[f64]| (0..n).map(|k| row[k] * (p[k].exp() - zero[k].exp())).sum::<f64>().signum();
            matrix.chunks(n).map(row).collect()
        };
        match characteristic_bisection(&mut function, &vec![[-1.0, 1.0]; n], 1e-10, &seeded(seed)) {
            Ok(found) => assert!((0..n).all(|k| (found[k] - zero[k]).abs() < 1e-8), "{found:?}"),
            Err(error) => missed.push((n, error)),
        }
    }
    // From four variables on, some patterns have thin regions, and a polyhedron may not be found or not shrink.
    assert!(missed.len() < 5 && missed.iter().all(|(n, error)| *n == 4 && error.kind() == Undefined), "{missed:?}");
    let cx = seeded(1);
    assert_refused(characteristic_bisection(&mut |_| vec![1.0], &[[0.0, 1.0]], 1e-9, &cx), Undefined, "all patterns");
    assert_refused(characteristic_bisection(&mut |_| vec![], &[[0.0, 1.0]], 1e-9, &cx), BadArgument, "0 values");
    assert_refused(
        characteristic_bisection(&mut |_| vec![f64::NAN], &[[0.0, 1.0]], 1e-9, &cx),
        Undefined,
        "not a number",
    );
}
