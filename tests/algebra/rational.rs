//! Rational functions and maps between rings.

use super::support::*;
use eliminant::{BigInt, ErrorKind, Poly, Reader, Ring};

const FIELDS: [&str; 5] = ["Q", "2", "32003", "GF(3^2)", "Q(a: a^2 + 1)"];

/// A fraction in s and t, whose denominator has a repeated factor and shares others with its like.
fn fraction(random: &mut Random, field: &Ring) -> Poly {
    let names = field.with_parameters_as_variables(&["s", "t"]).unwrap();
    let numerator = random.poly(&names, &[5, 2], 4);
    let factors = ["s", "s + t", "s^2 + t", "t + 1", "s*t - 1", "s^2 + s + 1"];
    let [a, b, c] = [0; 3].map(|_| factors[random.below(6) as usize]);
    parse(field, &format!("({numerator})/(({a})^2*({b})*({c}))"))
}

fn quotient(a: &Poly, b: &Poly) -> Poly {
    a.div_exact(b, &cx()).unwrap()
}

#[test]
fn arithmetic_agrees_with_cross_multiplication() {
    let mut random = Random(1);
    for field in FIELDS.map(|field| ring_with(field, "s t", "", "degrevlex")) {
        for _ in 0..25 {
            let [f, g] = [0; 2].map(|_| fraction(&mut random, &field));
            let [a, b, c, d] = [f.numerator(), f.denominator(), g.numerator(), g.denominator()];
            assert_eq!(add(&f, &g), quotient(&add(&mul(&a, &d), &mul(&b, &c)), &mul(&b, &d)));
            assert_eq!(mul(&f, &g), quotient(&mul(&a, &c), &mul(&b, &d)));
            assert_eq!(add(&add(&f, &g), &g.neg()), f);
            let by_s = |value: &Poly| value.derivative_by("s", &cx()).unwrap();
            assert_eq!(by_s(&mul(&f, &g)), add(&mul(&by_s(&f), &g), &mul(&f, &by_s(&g))));
        }
    }
}

#[test]
fn partial_fractions_and_factors_give_the_function_back() {
    let mut random = Random(2);
    for field in FIELDS.map(|field| ring_with(field, "s t", "", "degrevlex")) {
        let names = field.with_parameters_as_variables(&["s", "t"]).unwrap();
        let degree = |poly: Poly| poly.to_ring(&names, &cx()).unwrap().degree(0).unwrap().unwrap_or(0);
        for _ in 0..8 {
            let f = fraction(&mut random, &field);
            let parts = f.partial_fractions("s", &cx()).unwrap();
            assert_eq!(degree(parts.polynomial.denominator()), 0);
            let mut sum = parts.polynomial;
            for part in parts.fractions {
                assert!(degree(part.numerator.numerator()) < degree(part.factor.clone()));
                assert_eq!(degree(part.numerator.denominator()), 0);
                sum = add(&sum, &quotient(&part.numerator, &part.factor.pow(part.exponent, &cx()).unwrap()));
            }
            assert_eq!(sum, f);
            if !f.is_zero() {
                let found = f.factor_fraction(&cx()).unwrap();
                let powers = found.factors.iter().map(|(factor, exponent)| format!("*({factor})^({exponent})"));
                assert_eq!(parse(&field, &format!("({}){}", found.constant, powers.collect::<String>())), f);
            }
        }
    }
}

#[test]
fn maps_agree_with_reading_the_text_again() {
    let source = ring_with("Q", "s t", "x y", "lex");
    let f = parse(&source, "(s*x^2 - y)/(t + 1) + 1/2");
    let values = source.parse_list("x + s, 1/s", &cx()).unwrap();
    assert_eq!(
        f.substitute_names(&["y", "t"], &values, &cx()).unwrap(),
        parse(&source, "(s*x^2 - x - s)/(1/s + 1) + 1/2")
    );
    let renamed = f.rename(&["x", "t"], &["t", "u"]).unwrap();
    assert_eq!(renamed, parse(&ring_with("Q", "s u", "t y", "lex"), "(s*t^2 - y)/(u + 1) + 1/2"));
    for other in [
        source.adjoin_variables(&["z"]),
        source.with_variables_as_parameters(&["y"]),
        source.with_parameters_as_variables(&["s"]),
        source.fraction_field(),
    ] {
        let other = other.unwrap();
        let image = f.to_ring(&other, &cx()).unwrap();
        assert_eq!(image, parse(&other, &f.to_string()));
        assert_eq!(image.to_ring(&source, &cx()).unwrap(), f);
    }
    let target = ring("7", "u");
    let map = |images: &str| f.map(&target, &target.parse_list(images, &cx()).unwrap(), &cx());
    assert_eq!(map("u + 1, u, 3, 1").unwrap(), parse(&target, "(3*(u + 1)^2 - u + 1)/2"));
    assert_eq!(map("u, u, 3, 6").unwrap_err().kind(), ErrorKind::Undefined);
    assert_eq!(map("u").unwrap_err().kind(), ErrorKind::BadArgument);
    assert!(source.adjoin_variables(&["s"]).is_err() && f.rename(&["x"], &["y"]).is_err());
}

#[test]
fn denominators_are_conditions_even_where_they_cancel() {
    let read = Reader::default().fractions("(x^2 - 1)/(x + 1), 1/(y/x)", &cx()).unwrap();
    let texts = |polys: &[Poly]| polys.iter().map(Poly::to_string).collect::<Vec<_>>();
    assert_eq!(texts(&read.values), ["x - 1", "x/y"]);
    let mut conditions = texts(&read.conditions);
    conditions.sort();
    assert_eq!(conditions, ["x", "x + 1", "y"]);
    assert_fails(Reader::default().fractions("1/(x - x)", &cx()), ErrorKind::Undefined, "zero");
}

#[test]
fn a_black_box_gives_its_functions_away() {
    for coefficients in ["Q", "2305843009213693951"] {
        let field = ring_with(coefficients, "s t u", "", "degrevlex");
        let texts = "(10^30*s^7 - t*u + 1/3)/(s*t + u^2), 0, 5/7, 1/(s*t*u), s^40 - u";
        let functions = field.parse_list(texts, &cx()).unwrap();
        let evaluate = |prime: u64, point: &[u64]| {
            let residues = ring(&prime.to_string(), "");
            let point: Vec<Poly> = point.iter().map(|&residue| residues.constant(BigInt::from(residue))).collect();
            let value = |f: &Poly| f.map(&residues, &point, &cx()).ok()?.to_string().parse().ok();
            Ok(functions.iter().map(value).collect())
        };
        assert_eq!(field.reconstruct(functions.len(), evaluate, &cx()).unwrap(), functions);
        assert!(field.reconstruct(1, |_, _| Ok(None), &cx()).is_err());
    }
}
