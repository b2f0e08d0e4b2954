use super::{Random, assert_refused, certifying, seeded};
use eliminant::ErrorKind::{BadArgument, Undefined, Unsupported};
use eliminant::{NumericInterpolant, interpolate_black_box, interpolate_numeric};
use std::f64::consts::TAU;

/// In descending order.
type Terms = Vec<(Vec<u64>, [f64; 2])>;

fn polynomial(random: &mut Random, count: usize, bounds: &[u64]) -> Terms {
    let mut term =
        |_| (bounds.iter().map(|&bound| random.below(bound)).collect(), [2.0 + random.float(), random.float()]);
    let mut terms = Terms::from_iter((0..count).map(&mut term));
    terms.sort_unstable_by(|a, b| b.0.cmp(&a.0));
    terms.dedup_by(|a, b| a.0 == b.0);
    terms
}

/// From the argument of each monomial, in turns.
fn value(terms: &Terms, turns: impl Fn(&[u64]) -> f64) -> [f64; 2] {
    terms.iter().fold([0.0; 2], |[re, im], (exponents, [a, b])| {
        let (sine, cosine) = (TAU * turns(exponents)).sin_cos();
        [re + a * cosine - b * sine, im + a * sine + b * cosine]
    })
}

#[track_caller]
fn assert_recovered(found: &NumericInterpolant, terms: &Terms, error: f64) {
    assert_eq!(found.terms.len(), terms.len());
    for (term, (exponents, [re, im])) in found.terms.iter().zip(terms) {
        assert_eq!(&term.exponents, exponents);
        assert!((term.coefficient.re.to_f64() - re).hypot(term.coefficient.im.to_f64() - im) < error);
    }
}

/// As a text with so many significant digits.
fn samples(terms: &Terms, orders: &[u64], steps: &[u64], count: u64, digits: usize) -> String {
    let sample = |s: u64| {
        let turns = |e: &[u64]| (0..e.len()).map(|k| (e[k] * steps[k] * s % orders[k]) as f64 / orders[k] as f64).sum();
        let [re, im] = value(terms, turns);
        format!("{re:.digits$e} + ({im:.digits$e})*i\n")
    };
    (0..count).map(sample).collect()
}

#[test]
fn rounded_samples_give_back_their_polynomial() {
    let mut random = Random(5);
    let orders = [101, 103, 107];
    for (count, values, digits) in [(0, 4, 14), (1, 2, 14), (3, 6, 14), (5, 10, 14), (10, 60, 9), (50, 400, 12)] {
        let terms = polynomial(&mut random, count, &orders);
        let text = samples(&terms, &orders, &[37, 58, 81], values, digits);
        let found = interpolate_numeric(&text, "101, 103, 107", "37, 58, 81", digits as u64 - 1, &seeded(1)).unwrap();
        assert_recovered(&found, &terms, 0.1f64.powi(digits as i32 - 6));
    }
}

#[test]
fn too_little_data_is_refused_and_never_misread() {
    let mut random = Random(6);
    let orders = [1009, 1013];
    let mut recovered = 0;
    for _ in 0..300 {
        let count = 1 + random.below(8) as usize;
        let terms = polynomial(&mut random, count, &orders);
        let digits = 3 + random.below(10);
        let text = samples(&terms, &orders, &[1, 1], 2 * count as u64 + random.below(6), digits as usize);
        match interpolate_numeric(&text, "1009, 1013", "", digits, &seeded(1)) {
            Ok(found) => {
                assert_recovered(&found, &terms, 0.1);
                recovered += 1;
            }
            Err(error) => assert_eq!(error.kind(), Undefined),
        }
    }
    assert!(recovered > 80, "{recovered}");
    let cx = seeded(1);
    assert_refused(interpolate_numeric("1, 2", "4, 6", "", 9, &cx), BadArgument, "coprime");
    assert_refused(interpolate_numeric("1, 2", "5", "10", 9, &cx), BadArgument, "coprime");
    assert_refused(interpolate_numeric("1, 2", "0", "", 9, &cx), BadArgument, "positive");
    assert_refused(interpolate_numeric("1, x", "5", "", 9, &cx), BadArgument, "the name x");
    assert_refused(interpolate_numeric("1, 1/0", "5", "", 9, &cx), BadArgument, "undefined");
    assert_refused(interpolate_numeric("1, 2, 4, 8", "5", "", 9, &cx), Undefined, "no sparse polynomial");
    assert_refused(interpolate_numeric("1, 1", "5", "", 9, &certifying()), Unsupported, "cannot be certified");
}

#[test]
fn a_noisy_black_box_gives_back_its_polynomial() {
    let mut random = Random(7);
    for (count, variables, degree, digits) in [(0, 1, 5, 10), (8, 1, 100_000, 10), (12, 30, 50, 6), (60, 4, 1000, 10)] {
        let terms = polynomial(&mut random, count, &vec![degree + 1; variables]);
        let noise = if count == 0 { 0.0 } else { 0.1f64.powi(digits) };
        let mut function = |x: &[[f64; 2]]| {
            let turns = |e: &[u64]| e.iter().zip(x).map(|(&e, x)| e as f64 * x[1].atan2(x[0]) / TAU).sum();
            value(&terms, turns).map(|part| part + noise * random.float())
        };
        let degrees = vec![degree; variables];
        let found = interpolate_black_box(&mut function, &degrees, 100, digits as u64, &seeded(1)).unwrap();
        assert_recovered(&found, &terms, 1e5 * noise);
        if count == 8 {
            let too_low = interpolate_black_box(&mut function, &[100], 8, 10, &seeded(1));
            assert_refused(too_low, Undefined, "no polynomial");
        }
    }
    assert_refused(interpolate_black_box(&mut |_| [f64::NAN; 2], &[3], 5, 9, &seeded(1)), BadArgument, "not finite");
}
