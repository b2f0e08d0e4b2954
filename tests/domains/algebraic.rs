//! Norms, minimal polynomials, primitive elements, splitting fields, absolute factors and embeddings.

use super::support::*;
use eliminant::{ErrorKind, Poly, Ring};

const FIELDS: [&str; 5] = [
    "Q(a: 3*a^3 - 2*a + 5/7)",
    "Q(a: a^2 - 2)(b: 2*b^2 - a*b + 3)",
    "GF(2^6)",
    "F_2(a: a^2 + a + 1)(b: b^3 + a)",
    "GF(101^3)",
];

/// A polynomial in one variable over the ground field, at a constant.
fn at(poly: &Poly, number: &Poly) -> Poly {
    let coefficients = poly.coefficients(0, &cx()).unwrap();
    let horner = |sum: Poly, c: &Poly| add(&mul(&sum, number), &c.to_ring(number.ring(), &cx()).unwrap());
    coefficients.iter().rev().fold(number.ring().constant(0), horner)
}

#[test]
fn norms_are_multiplicative_and_multiples() {
    for field in FIELDS {
        let mut source = Source::new(ring_with(field, "t", "x", "lex"));
        let [a, b] = [(); 2].map(|()| source.proper(1, 2));
        let b = b.div_exact(&parse(&source.ring, "t + a"), &cx()).unwrap();
        let norm = |poly: &Poly| poly.norm(&cx()).unwrap();
        assert_eq!(norm(&mul(&a, &b)), mul(&norm(&a), &norm(&b)));
        assert!(norm(&a).to_ring(&source.ring, &cx()).unwrap().try_div(&a, &cx()).unwrap().is_some());
    }
}

#[test]
fn minimal_polynomials_are_irreducible_and_vanish() {
    for field in FIELDS {
        let mut source = Source::new(ring(field, "x"));
        for number in [source.poly(0, 1), source.poly(0, 3), source.ring.constant(0), parse(&source.ring, "a")] {
            let minimal = number.minimal_polynomial("t", &cx()).unwrap();
            assert!(at(&minimal, &number).is_zero());
            assert!(matches!(minimal.factor(&cx()).unwrap().factors[..], [(_, 1)]));
        }
    }
    assert_fails(parse(&ring("Q", "x"), "x").minimal_polynomial("t", &cx()), ErrorKind::BadArgument, "not a number");
}

#[test]
fn a_primitive_element_gives_back_the_numbers() {
    for field in FIELDS.into_iter().chain(["F_2(a: a^2 + a + 1)(b: b^2 + b + a)(c: c^3 + c + 1)", "Q"]) {
        let ring = ring(field, "");
        let generators = ring.algebraic_generators();
        let found = ring.primitive_element(&generators, "t", &cx()).unwrap();
        let values: Vec<Poly> = found.expressions.iter().map(|expression| at(expression, &found.element)).collect();
        assert_eq!(values, generators);
    }
    // The sum of these two is rational.
    let ring = ring("Q(a: a^4 - 2)", "");
    let found = ring.primitive_element(&ring.parse_list("a^2, 1 - a^2", &cx()).unwrap(), "t", &cx()).unwrap();
    assert_eq!(found.minimal_polynomial.total_degree(), Some(2));
}

#[test]
fn splitting_fields_have_the_order_of_the_galois_group() {
    let cases = [
        ("Z", "x^4 - 2", 8),
        ("Z", "x^4 + x + 1", 24),
        ("Z", "x^5 - 2", 20),
        ("Z", "(3*x^2 - 2)^2*(x^2 - 6)*x", 2),
        ("Q(a: a^2 + a + 1)", "x^3 - 2", 3),
        ("2", "(x^2 + x + 1)^2*(x^3 + x + 1)", 6),
        ("Z", "2*x - 1", 1),
    ];
    for (field, text, degree) in cases {
        let poly = parse(&ring(field, "x"), text);
        let found = poly.splitting_field(&cx()).unwrap();
        assert_eq!(found.degree, degree, "{text}");
        let whole = poly.to_ring(&found.ring, &cx()).unwrap();
        let factors =
            found.roots.iter().map(|(root, count)| power(&add(&parse(&found.ring, "x"), &root.neg()), *count));
        assert_eq!(factors.fold(whole.leading_coefficient(&cx()).unwrap(), |a, b| mul(&a, &b)), whole);
    }
}

/// The product of the conjugates of a factor, by a resultant in the new generator.
fn product_of_conjugates(factor: &Poly, minimal: &Poly, ring: &Ring) -> Poly {
    let names = [minimal.ring().variables(), ring.variables()].concat();
    let field = minimal.ring().coefficients().clone();
    let larger = Ring::new(field, &names, eliminant::Order::Lex).unwrap();
    let monic = minimal.div_exact(&minimal.leading_coefficient(&cx()).unwrap(), &cx()).unwrap();
    let [monic, factor] = [&monic, factor].map(|poly| poly.to_ring(&larger, &cx()).unwrap());
    monic.resultant(&factor, 0, &cx()).unwrap().to_ring(ring, &cx()).unwrap()
}

#[test]
fn absolute_factors_multiply_to_the_polynomial() {
    // With the degree of each factor, and the number of its conjugates.
    let cases = [
        ("Q", "3*x^2 + 5*y^2", &[(1, 2)][..]),
        ("Q", "x^2 + y^2 - 1", &[(2, 1)]),
        ("Q", "(x^3 - 2)^2*(x + y)", &[(1, 1), (1, 3)]),
        ("Q", "(x^2 + y^3 + z)^2 - 2*(x*y + 1)^2", &[(3, 2)]),
        ("Q", "(x^2 + y^2 + 1)^3 - 5*(x*y + x)^3", &[(2, 3)]),
        ("Q", "x^4 + y^4", &[(1, 4)]),
        ("Q(a: a^2 + 1)", "x^4 + y^4", &[(1, 2), (1, 2)]),
        ("2", "(x^2 + y)^2 + (x^2 + y)*(y^2 + 1) + (y^2 + 1)^2", &[(2, 2)]),
        ("GF(9)", "x^4 + y^4 + 1", &[(4, 1)]),
    ];
    for (field, text, expected) in cases {
        let ring = ring(field, "x y z");
        let poly = parse(&ring, text);
        let found = poly.absolute_factors(&cx()).unwrap();
        let mut product = found.constant;
        let mut shapes = Vec::new();
        for factor in found.factors {
            let minimal = factor.minimal_polynomial.as_ref();
            shapes.push((factor.polynomial.total_degree().unwrap(), minimal.and_then(Poly::total_degree).unwrap_or(1)));
            let all = minimal.map(|minimal| product_of_conjugates(&factor.polynomial, minimal, &ring));
            product = mul(&product, &power(&all.unwrap_or(factor.polynomial), factor.multiplicity));
        }
        assert_eq!((&shapes[..], product), (expected, poly), "{text}");
    }
    let parametric = parse(&ring_with("Q", "t", "x", "lex"), "x^2 - t");
    assert_fails(parametric.absolute_factors(&cx()), ErrorKind::Unsupported, "the parameter t");
}

#[test]
fn embeddings_agree_with_floating_point() {
    let ring = ring("Q(a: a^2 - 2)(b: b^2 - a)", "");
    let found = ring.embeddings(&ring.parse_list("a*b + 1, b^2 - a", &cx()).unwrap(), 20, &cx()).unwrap();
    let fourth_root = 2f64.powf(0.25);
    let expected =
        [(true, -fourth_root, 0.0), (true, fourth_root, 0.0), (false, 0.0, -fourth_root), (false, 0.0, fourth_root)];
    assert_eq!(found.len(), expected.len());
    for (embedding, (is_real, re, im)) in found.iter().zip(expected) {
        let a = re * re - im * im;
        let boxes = [&embedding.generators[0], &embedding.generators[1], &embedding.values[0]];
        for (found, (re, im)) in boxes.into_iter().zip([(a, 0.0), (re, im), (a * re + 1.0, a * im)]) {
            assert!((found.re.to_f64() - re).abs() + (found.im.to_f64() - im).abs() < 1e-14);
        }
        assert_eq!(embedding.is_real, is_real);
        assert!(embedding.values[1].re.is_exact() && embedding.values[1].re.contains_zero());
    }
    let rationals = super::support::ring("Z", "x");
    assert_eq!(rationals.embeddings(&[], 5, &cx()).unwrap().len(), 1);
    assert_fails(super::support::ring("GF(4)", "").embeddings(&[], 5, &cx()), ErrorKind::BadArgument, "no embedding");
}
