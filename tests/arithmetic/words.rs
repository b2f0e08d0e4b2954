//! Products of words against their definitions, and expansions against the sums that they stand for.

use eliminant::WordProduct::{Shuffle, Stuffle};
use eliminant::{
    BigInt, Context, ErrorKind, Poly, Result, WordPolynomial, WordProduct, read_word_polynomial, read_words,
};
use std::f64::consts::PI;

fn read(text: &str) -> WordPolynomial {
    read_word_polynomial(text, &Context::new()).unwrap()
}

fn product(text: &str, product: WordProduct) -> Result<WordPolynomial> {
    WordPolynomial::product(&read_words(text, &Context::new())?, product, &Context::new())
}

/// The words of this weight, as lists of weights.
fn compositions(weight: u32) -> Vec<Vec<u32>> {
    let with_last = |last| compositions(weight - last).into_iter().map(move |start| [start, vec![last]].concat());
    if weight == 0 { vec![Vec::new()] } else { (1..=weight).flat_map(with_last).collect() }
}

fn spelled(word: &[u32]) -> String {
    word.iter().fold("1".into(), |text, weight| format!("{text}*y{weight}"))
}

/// With repetitions, by the recursion on first letters.
fn interleavings(u: &[u32], v: &[u32], product: WordProduct) -> Vec<Vec<u32>> {
    let ([a, u_tail @ ..], [b, v_tail @ ..]) = (u, v) else { return vec![[u, v].concat()] };
    let cases =
        [(*a, u_tail, v), (*b, u, v_tail)].into_iter().chain((product == Stuffle).then_some((a + b, u_tail, v_tail)));
    cases
        .flat_map(|(first, u, v)| interleavings(u, v, product).into_iter().map(move |w| [vec![first], w].concat()))
        .collect()
}

#[test]
fn products_follow_their_definitions() {
    for kind in [Shuffle, Stuffle] {
        for u in (0..=4).flat_map(compositions) {
            for v in compositions(5) {
                let words: Vec<_> = interleavings(&u, &v, kind).iter().map(|word| spelled(word)).collect();
                assert_eq!(
                    product(&format!("{}, {}", spelled(&u), spelled(&v)), kind).unwrap(),
                    read(&words.join("+"))
                );
            }
        }
    }
    assert_eq!(product("a/2 - 1, 4*b + 2/3", Shuffle).unwrap().to_string(), "2*a*b + 2*b*a + 1/3*a - 4*b - 2/3");
    assert_eq!(product("a^50, a^50", Shuffle).unwrap().to_string(), "100891344545564193334812497256*a^100");
    assert_eq!(WordPolynomial::product(&[], Stuffle, &Context::new()).unwrap().to_string(), "1");
    assert_eq!(product("a, b - b", Shuffle).unwrap().to_string(), "0");
}

#[test]
fn text_keeps_the_order_of_factors() {
    assert_eq!(read("(a + b)^2").to_string(), "a^2 + a*b + b*a + b^2");
    assert_eq!(read("x10 x2 - 0.5*x2*x10/(-2)^-1 + c - c").to_string(), "x2*x10 + x10*x2");
    assert_eq!(read("-b*a/3").terms(), [(vec!["b", "a"], BigInt::from(-1), BigInt::from(3))]);
}

#[test]
fn lyndon_words_and_factors_follow_their_definitions() {
    let cx = Context::new();
    // In the stuffle algebra, heavier letters are smaller.
    let is_lyndon = |word: &Vec<u32>| (1..word.len()).all(|i| word.iter().map(|a| !a).lt(word[i..].iter().map(|a| !a)));
    let mut expected: Vec<_> = (1..=9).flat_map(compositions).filter(is_lyndon).collect();
    expected.sort_by_key(|word| word.iter().map(|a| !a).collect::<Vec<_>>());
    let expected: Vec<_> = expected.iter().map(|word| read(&spelled(word))).collect();
    let letters: Vec<_> = (1..=9).map(|weight| format!("y{weight}")).collect();
    assert_eq!(WordPolynomial::lyndon_words(&letters, 9, Stuffle, &cx).unwrap(), expected);
    for word in compositions(8).iter().map(|word| read(&spelled(word))) {
        let factors = word.lyndon_factors(Stuffle, &cx).unwrap();
        let places: Vec<_> = factors.iter().map(|factor| expected.iter().position(|l| l == factor).unwrap()).collect();
        assert!(places.iter().rev().is_sorted());
        assert_eq!(read(&factors.iter().map(ToString::to_string).collect::<Vec<_>>().join("*")), word);
    }
    // Witt's formula gives 3, 3, 8, 18, 48 and 116 for the lengths up to 6.
    assert_eq!(WordPolynomial::lyndon_words(&["c", "a", "b"], 6, Shuffle, &cx).unwrap().len(), 196);
    assert_eq!(WordPolynomial::lyndon_words(&["a"], u64::MAX, Shuffle, &cx).unwrap(), [read("a")]);
    assert_eq!(WordPolynomial::lyndon_words(&["a", "b"], 0, Shuffle, &cx).unwrap(), []);
}

#[test]
fn an_expansion_in_lyndon_words_multiplies_out_to_its_source() {
    let cx = Context::new();
    let mixed = ["y1^3*y2/7 - 3*y2*y1*y3*y1 + 5", "(y1 + y2/2 - 1)^4"].map(String::from);
    for kind in [Shuffle, Stuffle] {
        for source in compositions(6).iter().map(|word| spelled(word)).chain(mixed.clone()).map(|text| read(&text)) {
            let expansion = source.in_lyndon_basis(kind, &cx).unwrap();
            assert!(expansion.variables.iter().all(|one| one.word.lyndon_factors(kind, &cx).unwrap().len() == 1));
            let mut sum = String::from("0");
            for term in expansion.polynomial.terms().unwrap() {
                let powers = expansion.variables.iter().zip(term.exponents);
                let factors: Vec<_> = powers.flat_map(|(one, power)| vec![one.word.clone(); power as usize]).collect();
                let words = WordPolynomial::product(&factors, kind, &cx).unwrap();
                sum += &format!(" + ({words})*({})/{}", term.numerator, term.denominator);
            }
            assert_eq!(read(&sum), source);
        }
    }
}

fn assert_zeta(words: &str, reduce: bool, expected: &str) {
    let cx = Context::new();
    let value = read(words).regularized_zeta(reduce, &cx).unwrap();
    assert_eq!(value, value.ring().parse(expected, &cx).unwrap(), "{words}");
}

#[test]
fn zeta_values_are_those_of_the_paper_and_of_euler() {
    // Corollary 3.
    assert_zeta("y1^2", false, "(euler^2 - zeta[2])/2");
    assert_zeta("y1^3", false, "(euler^3 - 3*euler*zeta[2] + 2*zeta[3])/6");
    assert_zeta("y1^4", true, "euler^4/24 - euler^2*zeta[2]/4 + euler*zeta[3]/3 + zeta[2]^2/40");
    // Corollary 2: ζ(1, s) is linear in γ, with coefficients in ζ(2) and the odd values.
    assert_zeta("y1*y2", true, "euler*zeta[2] - 2*zeta[3]");
    assert_zeta("y1*y4", true, "2/5*euler*zeta[2]^2 - 3*zeta[5] + zeta[2]*zeta[3]");
    assert_zeta("y3*y1*y3*y1", true, "2*6^4/(10*9*8*7*6*5*4*3*2)*zeta[2]^4");
    assert_zeta("y2*y1^7", true, "zeta[9]");
    // Zagier's dimensions need one generator in each of the weights 2, 3, 5, 7, 8, 9 and 10.
    assert_eq!(read("y10").regularized_zeta(true, &Context::new()).unwrap().ring().variables().len(), 7);
}

fn float(value: impl ToString) -> f64 {
    value.to_string().parse().unwrap()
}

/// The value at x of a series in x, whose constants are reduced and of a weight below 7.
fn evaluate(series: &[Poly], x: f64) -> f64 {
    let constant = |name: &String| match name.as_str() {
        "logN" => -x.ln(),
        "logt" => x.ln(),
        "euler" => 0.577_215_664_901_532_9,
        "zeta[2]" => PI * PI / 6.0,
        "zeta[3]" => 1.202_056_903_159_594_2,
        "zeta[5]" => 1.036_927_755_143_37,
        other => panic!("{other} is left"),
    };
    series.iter().rev().fold(0.0, |higher, coefficient| {
        let terms = coefficient.terms().unwrap().into_iter().map(|term| {
            let powers = coefficient.ring().variables().iter().zip(term.exponents);
            let monomial: f64 = powers.map(|(name, power)| constant(name).powi(power as i32)).product();
            monomial * float(term.numerator) / float(term.denominator)
        });
        higher * x + terms.sum::<f64>()
    })
}

/// The nested sum up to `end`, with the factor z^n at the outer index n.
fn nested_sum(word: &[u32], z: f64, end: i32) -> f64 {
    let mut sums = [vec![0.0; word.len()], vec![1.0]].concat();
    for n in 1..=end {
        for (i, &weight) in word.iter().enumerate() {
            sums[i] += sums[i + 1] * if i == 0 { z.powi(n) } else { 1.0 } / f64::from(n).powi(weight as i32);
        }
    }
    sums[0]
}

#[test]
fn expansions_agree_with_the_sums() {
    let cx = Context::new();
    for word in (0..=6).flat_map(compositions) {
        let polynomial = read(&format!("-2/3*{} + 1", spelled(&word)));
        let harmonic = evaluate(&polynomial.harmonic_asymptotics(10, true, &cx).unwrap(), 1.0 / 40.0);
        assert!((harmonic + 2.0 / 3.0 * nested_sum(&word, 1.0, 40) - 1.0).abs() < 1e-12, "{word:?}");
        let polylogarithm = evaluate(&polynomial.polylog_asymptotics(16, true, &cx).unwrap(), 0.1);
        assert!((polylogarithm + 2.0 / 3.0 * nested_sum(&word, 0.9, 500) - 1.0).abs() < 1e-12, "{word:?}");
    }
    let series = read("y1").harmonic_asymptotics(13, false, &cx).unwrap();
    assert_eq!([&series[11], &series[12]].map(Poly::to_string), ["0", "691/32760"]);
}

#[test]
fn bad_input_is_refused() {
    let cx = Context::new();
    let cases = [
        ("a +", ErrorKind::Parse),
        ("# nothing\n", ErrorKind::Parse),
        ("2e1", ErrorKind::Parse),
        ("[a, b]", ErrorKind::Parse),
        ("y1\n- y2", ErrorKind::Parse),
        ("1/y1", ErrorKind::Undefined),
        ("y1/0", ErrorKind::Undefined),
        ("a, b", ErrorKind::BadArgument),
        ("y0", ErrorKind::BadArgument),
        ("y1, z1", ErrorKind::BadArgument),
        ("y99999999999", ErrorKind::Limit),
        ("y2147483647, y2147483647, y2147483647", ErrorKind::Limit),
        ("y1^(2^62)", ErrorKind::Limit),
        ("2^(2^62)", ErrorKind::Limit),
        ("(y1 + y2)^100", ErrorKind::Limit),
    ];
    for (text, kind) in cases {
        assert_eq!(product(text, Stuffle).unwrap_err().kind(), kind, "{text}");
    }
    assert_eq!(read("2*a").lyndon_factors(Shuffle, &cx).unwrap_err().kind(), ErrorKind::BadArgument);
    assert_eq!(WordPolynomial::lyndon_words(&["a", "b"], 100, Shuffle, &cx).unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!(read("y13").regularized_zeta(true, &cx).unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!(read("y2").harmonic_asymptotics(0, false, &cx).unwrap_err().kind(), ErrorKind::BadArgument);
    assert_eq!(read("y2").polylog_asymptotics(usize::MAX, false, &cx).unwrap_err().kind(), ErrorKind::Limit);

    let mut tight = Context::new();
    tight.set_memory_budget(Some(1 << 20));
    let factors = read_words("a^15, b^15", &cx).unwrap();
    assert_eq!(WordPolynomial::product(&factors, Shuffle, &tight).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn the_text_of_a_word_keeps_to_the_budget() {
    let long = read_word_polynomial(&format!("({}*b)^2000", "a".repeat(1000)), &Context::new()).unwrap();
    let mut cx = Context::new();
    assert_eq!(long.to_text(&cx).unwrap().len(), 2000 * 1003 - 1);
    cx.set_memory_budget(Some(1 << 20));
    assert_eq!(long.to_text(&cx).unwrap_err().kind(), ErrorKind::Limit);
}
