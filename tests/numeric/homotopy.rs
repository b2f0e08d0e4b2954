use super::{Random, assert_refused, certifying, seeded};
use eliminant::ErrorKind::{BadArgument, Limit, Undefined, Unsupported};
use eliminant::{
    BigInt, Coefficients, ComplexBox, Context, HomotopySolutions, NearestSingularity, Order, Result, Ring,
};
use eliminant::{homotopy_solve, nearest_singularity, series_singularity};

const OJIKA: &str = "x^2 + y - 3, x + y^2/8 - 3/2";

fn ring(names: &str) -> Ring {
    Ring::new(Coefficients::Rationals, &Vec::from_iter(names.split(' ')), Order::DegRevLex).unwrap()
}

fn solve(names: &str, system: &str, digits: u64, cx: &Context) -> Result<HomotopySolutions> {
    let ring = ring(names);
    homotopy_solve(&ring, &ring.parse_list(system, cx)?, digits, cx)
}

fn decimals(point: &[ComplexBox], digits: u64) -> Vec<String> {
    point.iter().map(|x| x.to_decimal(digits)).collect()
}

/// Compares the digits and the real solutions with those of the exact solver, for a system without singular solutions.
fn assert_exact(names: &str, system: &str, digits: u64, seed: u64) -> HomotopySolutions {
    let cx = seeded(seed);
    let ring = ring(names);
    let mut options = eliminant::SolveOptions::default();
    (options.complex, options.digits) = (true, digits);
    let exact = ring.solve(&ring.parse_list(system, &cx).unwrap(), &options, &cx).unwrap();
    let found = solve(names, system, digits, &cx).unwrap();
    let real = exact.real.iter().map(|point| point.iter().map(|x| x.to_decimal(digits)).collect());
    let short = |point: Vec<String>| Vec::from_iter(point.iter().map(|x| x.replace(['0', '.'], "")));
    let mut expected = Vec::from_iter(real.chain(exact.complex.iter().map(|point| decimals(point, digits))).map(short));
    let mut own = Vec::from_iter(found.solutions.iter().map(|point| short(decimals(point, digits))));
    expected.sort_unstable();
    own.sort_unstable();
    assert_eq!((own, found.real), (expected, exact.real.len() as u64), "{system}");
    assert!(found.singular.is_empty() && found.failed == 0, "{system}");
    assert_eq!(found.solutions.len() as u64 + found.diverged, found.paths);
    assert_eq!(found.proved, found.diverged == 0);
    found
}

#[test]
fn random_sparse_systems_have_the_solutions_of_the_exact_solver() {
    let mut random = Random(8);
    let mut diverged = 0;
    for seed in 0..40 {
        let mut equation = |name: &str| {
            let mut text = format!("{}*{name} + {}", 1 + random.below(99), 1 + random.below(99));
            for _ in 0..3 {
                let [x, y, z] = [3, 2, 2].map(|bound| random.below(bound));
                text += &format!(" - {}/7*x^{x}*y^{y}*z^{z}", 1 + random.below(999));
            }
            text
        };
        diverged += assert_exact("x y z", &["x", "y", "z"].map(&mut equation).join(", "), 20, seed).diverged;
    }
    assert!(diverged > 100);
}

fn cyclic(n: usize) -> (String, String) {
    let product =
        |start: usize, length: usize| Vec::from_iter((start..start + length).map(|k| format!("x{}", k % n))).join("*");
    let sums = (1..n).map(|length| Vec::from_iter((0..n).map(|start| product(start, length))).join(" + "));
    let system = format!("{}, {} - 1", Vec::from_iter(sums).join(", "), product(0, n));
    (Vec::from_iter((0..n).map(|k| format!("x{k}"))).join(" "), system)
}

#[test]
fn structured_and_badly_scaled_systems_are_solved() {
    let (names, system) = cyclic(5);
    assert_eq!(assert_exact(&names, &system, 15, 1).solutions.len(), 70);
    assert_exact("x y", "x^2 + y^2 - 3, x^3*y - 7", 500, 1);
    assert_exact("x y", "x^2 - 3*10^400, y^2 - x/10^900", 15, 1);
    assert_exact("x y", "x*(x - 3), y*(y^2 + x + 2)", 15, 1);
    assert_exact("x", "(x - 1)*(x - 10^9)*(x + 10^-9)*(x - 1 - 10^-5)", 15, 1);
    assert_exact("x", "x^60 - x - 1", 15, 1);
    assert_exact("x y", "x + y, x + y + 1", 15, 1);
    assert_exact("x", "5", 15, 1);
}

#[test]
fn five_hundred_paths_give_as_many_proofs() {
    // Katsura's system has as many solutions as paths.
    let n = 9i32;
    let sum = |m: i32| {
        let terms = (m - n..=n).map(|l| format!("x{}*x{}", l.abs(), (m - l).abs()));
        format!("{} - x{m}, ", Vec::from_iter(terms).join(" + "))
    };
    let names = Vec::from_iter((0..=n).map(|k| format!("x{k}")));
    let system = format!("{}2*({}) - x0 - 1", String::from_iter((0..n).map(sum)), names.join(" + "));
    let mut cx = seeded(1);
    cx.set_threads(2);
    let found = solve(&names.join(" "), &system, 15, &cx).unwrap();
    assert!(found.proved && found.solutions.len() == 512 && found.real == 120);
}

#[test]
fn singular_ends_are_counted_and_never_certified() {
    for seed in 0..10 {
        for (system, regular, point, paths, diverged) in [
            (OJIKA, 1, ["1", "2"], 3, 0),
            ("x^3, y^2", 0, ["0", "0"], 6, 0),
            ("29/16*x^3 - 2*x*y, y - x^2", 0, ["0", "0"], 3, 3),
            ("(x - 3)^4*(x + 2), x*y - 6", 1, ["3", "2"], 4, 5),
        ] {
            let found = solve("x y", system, 15, &seeded(seed)).unwrap();
            let ends = Vec::from_iter(found.singular.iter().map(|end| (decimals(&end.point, 15), end.paths)));
            assert_eq!(ends, [(point.map(String::from).to_vec(), paths)], "{system}");
            assert_eq!(
                (found.solutions.len(), found.diverged, found.failed, found.proved),
                (regular, diverged, 0, false)
            );
        }
    }
    let (names, curves) = cyclic(4);
    let found = solve(&names, &curves, 15, &seeded(1)).unwrap();
    assert!(found.solutions.is_empty() && !found.singular.is_empty());
    assert_refused(solve(&names, &curves, 15, &certifying()), Undefined, "dimension 1");
    let found = solve("x y", OJIKA, 15, &certifying()).unwrap();
    assert!(found.proved && found.singular.is_empty());
    assert_eq!(Vec::from_iter(found.solutions.iter().map(|point| point[1].re.to_f64())), [-6.0, 2.0]);
}

#[test]
fn what_floats_cannot_resolve_is_reported_as_failed() {
    let wilkinson = Vec::from_iter((1..=20).map(|k| format!("(x - {k})"))).join("*");
    let found = solve("x", &wilkinson, 15, &seeded(1)).unwrap();
    assert!(!found.proved && found.failed > 0 && found.singular.is_empty());
    assert!(found.solutions.iter().all(|point| point[0].re.to_f64().fract() == 0.0));
    assert_eq!(solve("x", &wilkinson, 15, &certifying()).unwrap().real, 20);
}

#[test]
fn bad_systems_are_refused() {
    let cx = seeded(1);
    assert_refused(solve("x y", "x + y", 15, &cx), BadArgument, "as many equations");
    assert_refused(solve("x y", "x, 0", 15, &cx), BadArgument, "equation 2 is zero");
    assert_refused(solve("x y", "x^9999 - 1, y^9999 - 1", 15, &cx), Limit, "paths");
    assert_refused(solve("x", "x^(2^40) - 1", 15, &cx), Limit, "degree");
    assert_refused(solve("x", "x", 0, &cx), BadArgument, "digits");
}

fn nearest(names: &str, system: &str, start: &str, along: &str, terms: usize) -> Result<NearestSingularity> {
    let cx = seeded(1);
    let ring = ring(names);
    nearest_singularity(&ring, &ring.parse_list(system, &cx)?, ring.index_of("t")?, start, along, terms, &cx)
}

fn distance(found: &ComplexBox, [re, im]: [f64; 2]) -> f64 {
    (found.re.to_f64() - re).hypot(found.im.to_f64() - im)
}

#[test]
fn the_table_of_the_square_root_is_reproduced() {
    let cx = seeded(1);
    let line = ring("t");
    for (terms, error) in [(16, -1.0 / 3255.0), (32, 1.0 / 205_065.0), (64, -1.0 / 26_043_255.0), (512, 0.0)] {
        let found = nearest("t x", "x^2 - 1 + t", "1", "0", terms).unwrap();
        let n = terms as f64;
        assert!(distance(&found.ratio, [2.0 * (n + 1.0) / (2.0 * n - 1.0), 0.0]) < 1e-13);
        assert!(distance(&found.singularity, [1.0 + error, 0.0]) < 1e-13);
        // The series of sqrt(1 - t), by the binomial theorem.
        let mut fraction = [BigInt::from(1), BigInt::from(1)];
        let mut series = String::from("1");
        for k in 1..=terms as i64 + 1 {
            fraction = [&fraction[0] * (2 * k - 3), &fraction[1] * (2 * k)];
            series += &format!(" + ({})/{}*t^{k}", fraction[0], fraction[1]);
        }
        let found = series_singularity(&line.parse(&series, &cx).unwrap(), 0, &cx).unwrap();
        assert!(distance(&found.singularity, [1.0 + error, 0.0]) < 2e-15);
    }
    for place in [2.0, 0.5, 1e-9, 1e12] {
        let found = nearest("t x", &format!("x^2 - {place} + t"), &f64::sqrt(place).to_string(), "0", 512).unwrap();
        assert!(distance(&found.singularity, [place, 0.0]) < 1e-12 * place);
    }
    assert!(distance(&nearest("t x", "x^2 + t^2 + 1", "i", "0, i/2", 512).unwrap().singularity, [0.0, 1.0]) < 1e-9);
    assert!(distance(&nearest("t x", "x*(3 - t) - 1", "0.3", "0", 64).unwrap().singularity, [3.0, 0.0]) < 1e-12);
}

#[test]
fn ojikas_triple_root_is_located_as_in_the_paper() {
    const START: f64 = 0.955647336181678;
    let position = |[re, im]: [f64; 2]| [START + (1.0 - START) * re, (1.0 - START) * im];
    // The paper's figures are those of the squares. The others are from Cauchy's formula in mpmath.
    for (power, ratio, limit) in [
        (2, [1.02651922311, 2.9197228e-5], [0.99997295801, 8.484367e-6]),
        (1, [1.01977010466, -2.04399485e-4], [1.00015987393, 3.4101313e-5]),
    ] {
        let start = format!("(-0.917153159675641 - 0.398534919043474*i)*(1 - t)^{power}");
        let system =
            format!("{start}*(x^2 - 1) + t^{power}*(x^2 + y - 3), {start}*(y^2 - 1) + t^{power}*(x + y^2/8 - 3/2)");
        let found = nearest("i t x y", &system, "1, 1", &format!("0, {START}"), 64).unwrap();
        assert!(
            distance(&found.ratio, position(ratio)) < 1e-11 && distance(&found.singularity, position(limit)) < 1e-11
        );
    }
}

#[test]
fn paths_without_one_nearest_singularity_are_refused() {
    for along in ["0", "0, 0.3"] {
        assert_refused(nearest("t x", "x^2 - (t - 1)^4", "1", along, 64), Undefined, "no singularity is seen");
    }
    assert_refused(nearest("t x", "x^2 + t^2 - 1", "1", "0", 64), Undefined, "do not settle");
    assert_refused(nearest("t x", "x^2 + t - 1", "1", "0, 2", 64), Undefined, "singular or infinite");
    assert_refused(nearest("t x", "x^2 + t", "0", "0", 64), Undefined, "no regular solution");
    assert_refused(nearest("t x", "x^2 + t - 1", "1", "0", 65), BadArgument, "power of two");
    assert_refused(nearest("t x", "x^2 + t - 1", "1, 2", "0", 64), BadArgument, "2 coordinates");
    assert_refused(series_singularity(&ring("t").constant(1), 0, &certifying()), Unsupported, "cannot be certified");
}

#[test]
fn a_float_has_the_same_decimal_for_all_sufficient_digits() {
    let found = nearest("x t", "x^2 + t - 2", "1.4", "0", 16).unwrap();
    // The first count is found by division, and the second from the end of the expansion.
    let [short, long] = [200, 1_000_000].map(|digits| found.ratio.re.to_decimal(digits));
    assert_eq!(short.trim_end_matches('0'), long.trim_end_matches('0'));
    assert!(short.starts_with("2."), "{short}");
}
