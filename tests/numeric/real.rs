use super::{Random, assert_refused, certifying, seeded};
use eliminant::ErrorKind::{BadArgument, Cancelled, Limit, Parse, Undefined, Unsupported};
use eliminant::{BigInt, real_digits, soft_round, soft_sign};

fn decimals(source: &str, digits: u64) -> Vec<String> {
    let found = real_digits(source, digits, &certifying()).unwrap();
    found.values.iter().map(|value| value.to_decimal(digits)).collect()
}

/// A random expression, and its value in hardware floats.
fn expression(random: &mut Random, depth: u32) -> (String, f64) {
    type Function = (&'static str, fn(f64) -> f64);
    let functions: [Function; 14] = [
        ("exp(sin(#))", |x| x.sin().exp()),
        ("log(1 + abs(#))", |x| x.abs().ln_1p()),
        ("sqrt(1 + (#)^2)", |x| x.hypot(1.0)),
        ("cos(#)", f64::cos),
        ("tan(sin(#))", |x| x.sin().tan()),
        ("sinh(cos(#))", |x| x.cos().sinh()),
        ("cosh(cos(#))", |x| x.cos().cosh()),
        ("tanh(#)", f64::tanh),
        ("asin(sin(#)/2)", |x| (x.sin() / 2.0).asin()),
        ("acos(sin(#)/2)", |x| (x.sin() / 2.0).acos()),
        ("atan(#)", f64::atan),
        ("(2 + cos(#))^(-5/7)", |x| (2.0 + x.cos()).powf(-5.0 / 7.0)),
        ("pi^sin(#)", |x| std::f64::consts::PI.powf(x.sin())),
        ("max(#, 1/3)", |x| x.max(1.0 / 3.0)),
    ];
    if depth == 0 {
        let numerator = random.below(60) as f64 - 29.5;
        return (format!("({numerator}/7)"), numerator / 7.0);
    }
    let (left, a) = expression(random, depth - 1);
    let (right, b) = expression(random, depth - 1);
    let (text, value) =
        if random.below(2) == 0 { (format!("{left} - {right}"), a - b) } else { (format!("{left}*{right}"), a * b) };
    let (pattern, function) = functions[random.below(14) as usize];
    (format!("({})", pattern.replace('#', &text)), function(value))
}

#[test]
fn random_expressions_agree_with_floats_and_with_more_digits() {
    let mut random = Random(1);
    for _ in 0..200 {
        let (text, expected) = expression(&mut random, 3);
        let [rough, fine] = [30, 300].map(|digits| real_digits(&text, digits, &seeded(1)).unwrap().values.remove(0));
        assert!((rough.to_f64() - expected).abs() < 1e-11 * (1.0 + expected.abs()), "{text}");
        assert_eq!(rough.to_decimal(30), fine.to_decimal(30), "{text}");
    }
}

#[test]
fn the_series_for_long_numbers_agree_with_mpfr_and_with_identities() {
    let values = "exp(1), exp(-1000/7), log(3), log(10^-50/3), sin(1/3), cos(-100/3), sin(10^30), atan(-1/7), atan(10^9), \
        3^(1/1001), (-2)^(1/999), pi";
    // Only the first is computed by MPFR's own functions.
    for (short, long) in decimals(values, 9000).iter().zip(decimals(values, 25_000)) {
        assert_eq!(short[..8990], long[..8990]);
    }
    let pairs = "pi, 16*atan(1/5) - 4*atan(1/239), exp(log(22/7)), 22/7, sin(3/7), 3*sin(1/7) - 4*sin(1/7)^3";
    for pair in decimals(pairs, 25_000).chunks(2) {
        assert_eq!(pair[0], pair[1]);
    }
    // The Feynman point.
    assert_eq!(&decimals("pi", 800)[0][763..769], "999999");
}

#[test]
fn cancellation_raises_the_precision() {
    let rump = "a := 77617, b := 33096, 333.75*b^6 + a^2*(11*a^2*b^2 - b^6 - 121*b^4 - 2) + 5.5*b^8 + a/(2*b)";
    assert_eq!(decimals(rump, 10), ["-0.8273960599"]);
    assert_eq!(decimals("exp(10^4) + 1/3 - exp(10^4), x := 10^-3000, (x - sin(x))/x^3", 5), ["0.33333", "0.16667"]);
    assert_eq!(decimals("(exp(10^4) + 1 - exp(10^4))^(10^6)", 3), ["1.00"]);
    // The logistic map at 4 doubles an angle, and loses two bits in each step.
    let orbit = format!("x := sin(1)^2\n{}x, sin(2^1000)^2", "x := 4*x*(1 - x)\n".repeat(1000));
    let found = decimals(&orbit, 20);
    assert_eq!(found[0], found[1]);
}

#[test]
fn zero_is_proved_for_radicals_only() {
    let zeros = "sqrt(2) + sqrt(3) - sqrt(5 + 2*sqrt(6)), (2 + sqrt(5))^(1/3) + (2 - sqrt(5))^(1/3) - 1, acos(1), sqrt(sqrt(2)^2 - 2)";
    assert_eq!(decimals(zeros, 15), ["0"; 4]);
    assert_eq!(decimals("sqrt(10^4000 + 1) - 10^2000", 3), ["5.00e-2001"]);
    let found = real_digits("sin(pi), 1", 15, &seeded(1)).unwrap();
    assert!(!found.proved && found.values[0].contains_zero() && found.values[0].to_f64().abs() < 1e-300);
    assert_refused(real_digits("sin(pi)", 15, &certifying()), Unsupported, "no proof that it is zero");
}

#[test]
fn soft_answers_keep_their_promises() {
    let cx = seeded(1);
    assert_eq!(
        soft_sign("sin(pi), sin(pi) + 2e-40, sin(pi) - 2e-40, 0, exp(10^6)", 40, &cx).unwrap(),
        [0, 1, -1, 0, 1]
    );
    let mut random = Random(2);
    for _ in 0..100 {
        let (text, value) = expression(&mut random, 2);
        let rounded = i64::try_from(&soft_round(&format!("1000*{text}"), &cx).unwrap()[0]).unwrap();
        assert!((rounded as f64 - 1000.0 * value).abs() < 0.500_001, "{text}");
    }
    let found = soft_round("((1 + sqrt(5))/2)^100/sqrt(5), 5*sin(pi/6), exp(-10^9)", &cx).unwrap();
    assert_eq!(found[0].to_string(), "354224848179261915075");
    assert!([2, 3].map(BigInt::from).contains(&found[1]) && found[2] == BigInt::ZERO);
}

#[test]
fn bad_expressions_are_refused() {
    let mut cx = seeded(1);
    for (source, kind, cause) in [
        ("1/(sqrt(2)^2 - 2)", Undefined, "division by zero"),
        ("0*log(-1)", Undefined, "logarithm"),
        ("1, asin(2)", Undefined, "expression 2"),
        ("tan(pi/2)", Limit, "rules out"),
        ("exp(exp(exp(5)))", Limit, "too large"),
        ("3^(2^61)", Limit, "too large"),
        ("exp(-10^7)", Limit, "beyond the range"),
        ("x + 1", BadArgument, "x has no value"),
        ("gamma(3)", Parse, "unknown function"),
        ("min(1)", Parse, "two arguments"),
        ("e := exp(1), 2e+1", Parse, "a multiple of e"),
        ("a := 1", Parse, "there is none"),
        ("a, a := 1", Parse, "after it was used"),
    ] {
        assert_refused(real_digits(source, 15, &cx), kind, cause);
    }
    assert_refused(real_digits("pi", 0, &cx), BadArgument, "at least 1");
    assert_refused(real_digits("pi", 1 << 63, &cx), Limit, "too many");
    cx.set_memory_budget(Some(1 << 20));
    assert_refused(real_digits("pi", 1_000_000, &cx), Limit, "memory");
    cx.cancel();
    assert_eq!(real_digits("pi", 15, &cx).unwrap_err().kind(), Cancelled);
}
