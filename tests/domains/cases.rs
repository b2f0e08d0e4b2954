//! The inputs that each kind of domain makes hard, and the errors.

use super::support::*;
use eliminant::{Basis, Coefficients, ErrorKind, Matrix, Order, Poly, Ring, SolveOptions};

fn factors(poly: &Poly) -> Vec<(String, u64)> {
    let found = poly.factor(&cx()).unwrap().factors;
    found.iter().map(|(factor, multiplicity)| (factor.to_string(), *multiplicity)).collect()
}

fn simple(texts: &[&str]) -> Vec<(String, u64)> {
    texts.iter().map(|text| (text.to_string(), 1)).collect()
}

#[test]
fn coefficients_print_as_reduced_polynomials_in_the_generators() {
    let ring = ring("Q(a: a^2 + 1)", "x y");
    assert_eq!(parse(&ring, "x^2*(1 + a^5) + a^3*y").to_string(), "(a + 1)*x^2 - a*y");
    assert_eq!(parse(&ring, "x/(1 + a) + 1/a").to_string(), "-(1/2*a - 1/2)*x - a");
    assert_eq!(parse(&ring, "x/2 + a/3").denominator().to_string(), "6");
    assert_eq!(ring.to_string(), "Q(a: a^2 + 1)[x, y]");
    let ring = ring_with("Q(a: 2*a^2 - 1)", "t", "x", "lex");
    assert_eq!(parse(&ring, "x*(2*t^2 - 1)/(t - a)").to_string(), "(2*t + 2*a)*x");
    assert_eq!(parse(&ring, "x/(2*a*t + 1)").to_string(), "a/(t + a)*x");
}

#[test]
fn chosen_polynomials_are_the_first_irreducible_ones() {
    let text = |name: &str| name.parse::<Coefficients>().unwrap().to_string();
    assert_eq!(text("GF(2^8)"), "F_2(a: a^8 + a^4 + a^3 + a + 1)");
    assert_eq!(text("GF(9)"), "F_3(a: a^2 + 1)");
    assert_eq!([text("GF(7)"), text("Z/7"), text("Z/12")], ["7", "7", "Z/12"]);
    // The product in the standard of AES: {57}·{83} = {c1}.
    let field = ring("GF(256)", "");
    assert_eq!(parse(&field, "(a^6 + a^4 + a^2 + a + 1)*(a^7 + a + 1)").to_string(), "a^7 + a^6 + 1");
}

#[test]
fn bad_domains_are_refused_with_their_cause() {
    let refused = |text: &str, kind, cause| assert_fails(text.parse::<Coefficients>(), kind, cause);
    refused("Q(a: a^4 + 4)", ErrorKind::BadArgument, "has the factor a^2 - 2*a + 2");
    refused("Q(a: a^2 - 2)(b: b^2 - 8)", ErrorKind::BadArgument, "has the factor b - 2*a");
    refused("F_2(a: a^2 + 1)", ErrorKind::BadArgument, "has the factor a + 1");
    refused("Q(a: 5)", ErrorKind::BadArgument, "exactly one variable");
    refused("Q(a: a^2 + 1)(a: a^2 - 2)", ErrorKind::BadArgument, "algebraic number");
    refused("Q(a: a^100000 + 2)", ErrorKind::Limit, "degree 100000");
    refused("Z/12(a: a^2 + 1)", ErrorKind::Unsupported, "not prime");
    refused("GF(12)", ErrorKind::BadArgument, "no power of a prime");
    refused("Z/1", ErrorKind::BadArgument, "less than 2");
    assert_fails(Ring::new("GF(4)".parse().unwrap(), &["a"], Order::Lex), ErrorKind::BadArgument, "algebraic number");
}

#[test]
fn mixing_domains_names_both() {
    let [a, b] = ["Q(a: a^2 + 1)", "Q(a: a^2 - 2)"].map(|field| parse(&ring(field, "x"), "x + a"));
    assert_fails(a.mul(&b, &cx()), ErrorKind::BadArgument, "Q(a: a^2 + 1) and Q(a: a^2 - 2)");
    assert_fails(a.to_ring(b.ring(), &cx()), ErrorKind::BadArgument, "from Q(a: a^2 + 1) to Q(a: a^2 - 2)");
    assert_fails(a.gcd(&parse(&ring("7", "x"), "x"), &cx()), ErrorKind::BadArgument, "and F_7");
}

#[test]
fn maps_between_rings_are_homomorphisms() {
    let moved = |poly: &Poly, field: &str, variables: &str| poly.to_ring(&ring(field, variables), &cx()).unwrap();
    let flat = parse(&ring("Q", "x a"), "a^3*x + a^2/2");
    let gaussian = moved(&flat, "Q(a: a^2 + 1)", "x");
    assert_eq!(gaussian.to_string(), "-a*x - 1/2");
    assert_eq!(moved(&gaussian, "GF(9)", "x").to_string(), "2*a*x + 1");
    assert_eq!(moved(&gaussian, "Q(a: a^2 + 1)(b: b^2 - a)", "x").to_string(), "-a*x - 1/2");
    assert_eq!(moved(&gaussian, "Q", "a x").to_string(), "-a*x - 1/2");
    assert_eq!(moved(&parse(&ring("Z/12", "x"), "7*x + 9"), "3", "x").to_string(), "x");
}

#[test]
fn inseparable_polynomials_have_their_roots_taken() {
    for field in ["GF(4)", "GF(2^8)", "GF(2^40)", "GF(2^70)"] {
        let ring = ring(field, "x y");
        let poly = parse(&ring, "(x + a*y + a^3)^4*(x*y + a)^6*(x^2 + a*y)");
        let mut found = factors(&poly);
        found.sort_by_key(|(_, multiplicity)| *multiplicity);
        let expected = [("x^2 + a*y", 1), ("x + a*y + a^3", 4), ("x*y + a", 6)];
        assert_eq!(found, expected.map(|(text, multiplicity)| (parse(&ring, text).to_string(), multiplicity)));
    }
    // A parameter has no square root, so this is irreducible although its derivative vanishes.
    assert_eq!(factors(&parse(&ring_with("GF(4)", "t", "x", "lex"), "x^2 + a*t")), simple(&["x^2 + t*a"]));
}

#[test]
fn known_factorisations_over_extensions() {
    assert_eq!(factors(&parse(&ring("Q(i: i^2 + 1)", "x y"), "x^2 + y^2")), simple(&["x - i*y", "x + i*y"]));
    let degrees = |field: &str, variables: &str, text: &str| {
        let found = parse(&ring(field, variables), text).factor(&cx()).unwrap().factors;
        found.iter().map(|(factor, _)| factor.total_degree().unwrap()).collect::<Vec<_>>()
    };
    assert_eq!(degrees("Q(a: a^2 - 2)(b: b^2 - 3)", "x", "x^4 - 10*x^2 + 1"), [1; 4]);
    assert_eq!(degrees("Q(a: a^3 - 2)", "x y", "x^3 - 2*y^3"), [1, 2]);
    assert_eq!(degrees("Q(a: a^8 - a - 1)", "x", "x^8 - x - 1"), [1, 7]);
    assert_eq!(degrees("Q(a: a^16 + 1)", "x", "x^8 + 1"), [1; 8]);
    assert_eq!(degrees("GF(16)", "x", "x^16 - x"), [1; 16]);
    // The norm of a line over GF(16): over GF(4) its conjugates pair up.
    assert_eq!(degrees("GF(4)", "x y", "x^4 + x*y^3 + y^4"), [2, 2]);
}

#[test]
fn primes_that_divide_the_discriminant_or_a_denominator_are_passed_over() {
    // The first primes of the modular methods are the largest below 2^50 that are 1 modulo 2^26.
    let is_prime = |n: &u64| Ring::new(Coefficients::Modular((*n).into()), &["x"], Order::Lex).is_ok();
    let first: Vec<String> =
        (1..1 << 24).rev().map(|k| k << 26 | 1).filter(is_prime).take(4).map(|p| p.to_string()).collect();
    let product = first.join("*");
    for minimal in [format!("a^2 - {product}"), format!("a^2 - 5*({product})^2"), format!("{product}*a^3 - 2")] {
        let ring = ring(&format!("Q(a: {minimal})"), "x y");
        let common = parse(&ring, &format!("x^2*y + a/({product})*x + y + a^2"));
        let [a, b] =
            [format!("{product}*x*y + a"), "x - a*y + 1".into()].map(|text| mul(&common, &parse(&ring, &text)));
        assert_eq!(a.gcd(&b, &cx()).unwrap(), common);
        assert_eq!(a.factor(&cx()).unwrap().factors.len(), 2);
    }
    // (1 + √5)/2 is integral, and has a denominator in the basis 1, √5.
    let ring = ring("Q(a: a^2 - 5)", "x");
    assert_eq!(factors(&parse(&ring, "x^2 - x - 1")), simple(&["x - 1/2*a - 1/2", "x + 1/2*a - 1/2"]));
}

#[test]
fn bases_with_parameters_agree_with_the_direct_completion() {
    for field in ["Q(a: a^2 - 2)", "Q(a: a^3 - a - 1)"] {
        let ring = ring_with(field, "t", "x y", "degrevlex");
        let generators = ring.parse_list("x^2 + a*t*y - 1, x*y^2 - (t + a)*x + a", &cx()).unwrap();
        let basis = |name| Basis::new(&ring, &generators, &forced(name)).unwrap();
        assert_eq!(basis("f4").groebner(), basis("buchberger").groebner());
    }
}

#[test]
fn solutions_are_those_in_the_field() {
    let points = |field: &str, system: &str| {
        let ring = ring(field, "x y");
        let found = ring.solve(&ring.parse_list(system, &cx()).unwrap(), &SolveOptions::default(), &cx()).unwrap();
        found.points.iter().map(|point| format!("{}, {}", point[0], point[1])).collect::<Vec<_>>()
    };
    assert_eq!(points("Q(i: i^2 + 1)", "x^2 + 1, (y - x)*(y^2 - 2)"), ["-i, -i", "i, i"]);
    assert_eq!(points("GF(4)", "x^2 + x + 1, y - x^2").len(), 2);
    assert_eq!(points("GF(4)", "x^4 - x, y^4 - y").len(), 16);
}

#[test]
fn a_zero_divisor_reveals_a_factor_of_the_modulus() {
    let ring = ring("Z/15", "x y");
    let poly = |text: &str| parse(&ring, text);
    assert_eq!(poly("(3*x + 1)*(5*x + 1) + 1/2").to_string(), "8*x + 9");
    assert_fails(ring.parse("x/6", &cx()), ErrorKind::Undefined, "the factor 3");
    assert_fails(poly("x^2").div_rem(&poly("10*x + 1"), &cx()), ErrorKind::Undefined, "the factor 5");
    assert_eq!(
        poly("x^2 - 1").gcd(&poly("x^2 + 3*x + 2"), &cx()).map_err(|e| e.message().contains("factor 3")),
        Err(true)
    );
    assert_eq!(poly("x^2 - 1").gcd(&poly("x^2 + x - 2"), &cx()).unwrap(), poly("x - 1"));
    let basis = |text: &str| Basis::new(&ring, &ring.parse_list(text, &cx()).unwrap(), &cx());
    assert_eq!(basis("2*x - y, x*y - 4").unwrap().groebner(), [poly("x + 7*y"), poly("y^2 + 7")]);
    assert_fails(basis("x - y, x + 4*y"), ErrorKind::Undefined, "the factor 5");
    let matrix = |text: &str| ring.parse_matrix(text, &cx()).unwrap();
    assert_eq!(matrix("[[3, 5], [5, 3]]").det(&cx()).unwrap(), poly("-1"));
    let (inverse, denominator): (Matrix, Poly) = matrix("[[3, 1], [2, 1]]").inverse(&cx()).unwrap();
    assert_eq!((inverse, denominator), (matrix("[[1, -1], [-2, 3]]"), poly("1")));
    assert_fails(matrix("[[3, 0], [0, 1]]").rank(&cx()), ErrorKind::Undefined, "the factor 3");
    assert_fails(poly("x^2 - 1").factor(&cx()), ErrorKind::Unsupported, "15 is not prime");
    // Degrees do not add up: this square has lost its y.
    let four = super::support::ring("Z/4", "x y");
    assert_eq!(parse(&four, "x^2").div_exact(&parse(&four, "x + 2*y"), &cx()).unwrap(), parse(&four, "x + 2*y"));
}
