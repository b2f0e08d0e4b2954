use super::tools::*;
use crate::support::{add, cx, forced, mul};
use eliminant::{ComplexRoot, Poly};

fn disc(root: &ComplexRoot) -> [Poly; 3] {
    [&root.center.re, &root.center.im, &root.radius].map(|part| ends(part, x("0").ring())[0].clone())
}

fn norm(re: &Poly, im: &Poly) -> Poly {
    add(&mul(re, re), &mul(im, im))
}

/// |p(re + i·im)|², exactly.
fn squared_value(poly: &Poly, re: &Poly, im: &Poly) -> Poly {
    let horner =
        |(a, b): (Poly, Poly), c: &Poly| (add(&sub(&mul(&a, re), &mul(&b, im)), c), add(&mul(&a, im), &mul(&b, re)));
    let (a, b) = poly.coefficients(0, &cx()).unwrap().iter().rev().fold((x("0"), x("0")), horner);
    norm(&a, &b)
}

/// The discs are disjoint, as many as the distinct roots, and each holds a root: one lies within n·|p/p'| of any point.
#[track_caller]
fn assert_discs(poly: &Poly, digits: u64, algorithm: &str) {
    let roots = poly.complex_roots(digits, &forced(algorithm)).unwrap();
    let discs: Vec<[Poly; 3]> = roots.iter().map(disc).collect();
    for (part, multiplicity) in poly.square_free(&cx()).unwrap().factors {
        let own: Vec<_> = roots.iter().zip(&discs).filter(|(root, _)| root.multiplicity == multiplicity).collect();
        assert_eq!(Some(own.len() as u128), part.total_degree(), "{poly}");
        let slope = part.derivative(0, &cx()).unwrap();
        for (_, [re, im, radius]) in own {
            if im.is_zero() {
                assert!(sign(&at(&part, &sub(re, radius))) * sign(&at(&part, &add(re, radius))) <= 0, "{poly}");
                continue;
            }
            let reach = mul(&squared_value(&part, re, im), &x(&format!("{}^2", part.total_degree().unwrap())));
            assert!(sign(&sub(&mul(&squared_value(&slope, re, im), &mul(radius, radius)), &reach)) >= 0, "{poly}");
            assert!(float(radius) < float(&norm(re, im)).sqrt() * 0.1f64.powi(digits as i32));
        }
    }
    for (i, [a, b, r]) in discs.iter().enumerate() {
        for [c, d, s] in &discs[..i] {
            assert!(sign(&sub(&norm(&sub(a, c), &sub(b, d)), &mul(&add(r, s), &add(r, s)))) > 0, "{poly}");
        }
    }
}

#[test]
fn random_polynomials() {
    let mut dice = Dice::new(2);
    for _ in 0..50 {
        assert_discs(&dice.univariate(), dice.between(1, 40) as u64, "auto");
    }
}

#[test]
fn clusters_and_scales() {
    for text in [
        "x^2 + 1",
        "(x^2 + 1)*(x^2 + 1 + 1/2^300)^2",
        "(x^2 + 1)^3 + 1/2^500",
        "x^20 + 2*(1000*x - 1)^2",
        "(x^2 + 2^4000)*(x^2 + x/2^3000 + 1/2^6000)*(x^3 - 2)",
        "x^32 - 1",
        &product((1..=10).map(|k| format!("x^2 - 2*{k}*x + {k}^2 + 1"))),
    ] {
        let poly = x(text);
        if text.contains("4000") {
            let roots = poly.complex_roots(3, &cx()).unwrap();
            assert_eq!((roots.len(), roots[6].enclosure.to_decimal(3).as_str()), (7, "1.15e602*i"));
        } else {
            assert_discs(&poly, 8, "auto");
        }
    }
}

#[test]
fn a_value_that_rounds_to_zero_at_a_tiny_root() {
    for bits in [60, 104, 200, 400] {
        for digits in [3, 12, 30] {
            assert_discs(&x(&format!("2^{bits}*x^2*(2*x^4 - x^2 + 1)^2 + 1")), digits, "auto");
        }
    }
}

#[test]
fn the_sure_method() {
    for text in [
        "x^2 + 1",
        "x^5 - x - 1",
        "x^8 + 1",
        "(x^2 + 1)^2 + 1/2^60",
        "x^4 + 2*(1000*x - 1)^2",
        "(x^2 + 2^80)*(2^90*x^2 + 1)",
        "(x^2 - 2*x + 2)^2*(3*x - 1)*(x^2 - 2)",
    ] {
        assert_discs(&x(text), 20, "subdivision");
    }
}

#[test]
fn order_and_decimals() {
    let roots = x("(x^3 - 8)*(x^2 + 4)*(x^2 + 1)^2").complex_roots(3, &cx()).unwrap();
    let shown: Vec<String> = roots.iter().map(|root| root.enclosure.to_decimal(3)).collect();
    assert_eq!(shown, ["2", "-1.00 - 1.73*i", "-1.00 + 1.73*i", "-1.00*i", "1.00*i", "-2.00*i", "2.00*i"]);
}
