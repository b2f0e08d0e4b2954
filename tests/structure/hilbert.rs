use super::tools::*;
use crate::support::{Random, assert_fails, cx, parse, ring};
use eliminant::{BigInt, ErrorKind};

#[test]
fn the_hilbert_function_counts_standard_monomials() {
    let (mut random, cx, r) = (Random(7), cx(), ring("2", "x y z w"));
    for round in 0..60 {
        let degree = 3 + round % 6;
        let monomials: Vec<_> = (0..round).map(|i| random_product(&mut random, &r, degree + i % 2)).collect();
        let basis = basis(&r, &(monomials.join(",") + if round == 0 { "0" } else { "" }));
        let weights: Vec<u64> = (0..4).map(|_| 1 + random.below(1 + round % 4)).collect();
        let (series, leads) =
            (basis.hilbert_series(&weights, &cx).unwrap(), basis.groebner().iter().map(lead).collect::<Vec<_>>());
        let mut expected = vec![BigInt::ZERO; 11];
        for m in cube(4, 11) {
            let degree = m.iter().zip(&weights).map(|(e, w)| e * w).sum::<u64>() as usize;
            if degree < 11 && !leads.iter().any(|lead| divides(lead, &m)) {
                expected[degree] += 1;
            }
        }
        let (values, polys) = (series.values(200, &cx).unwrap(), series.quasi_polynomial(&cx).unwrap());
        assert_eq!(values[..11], expected);
        for degree in [0, 1, 7, 10, 33, 198, 199] {
            assert_eq!(series.value(degree as u64, &cx).unwrap(), values[degree]);
        }
        for degree in (190..200).chain([1 << 62]) {
            let (poly, value) = (&polys[degree % polys.len()], series.value(degree as u64, &cx).unwrap());
            assert_eq!(poly.evaluate(&[poly.ring().constant(degree)], &cx).unwrap(), poly.ring().constant(value));
        }
        let plain = basis.hilbert_series(&[], &cx).unwrap();
        let hilbert = basis.hilbert(&cx).unwrap();
        assert_eq!(
            (plain.numerator(), plain.quasi_polynomial(&cx).unwrap()),
            (&hilbert.numerator, vec![hilbert.polynomial])
        );
    }
}

#[test]
fn known_series() {
    let (r, cx) = (ring("Q", "x y"), cx());
    let cusp = basis(&r, "x^3 - y^2").hilbert_series(&[2, 3], &cx).unwrap();
    assert_eq!(cusp.numerator().to_string(), "-t^6 + 1");
    assert_eq!(cusp.values(5, &cx).unwrap(), [1, 0, 1, 1, 1].map(BigInt::from));
    assert_eq!(shown(&cusp.quasi_polynomial(&cx).unwrap()), "1");
    let plane = basis(&r, "0").hilbert_series(&[1, 2], &cx).unwrap();
    assert_eq!(shown(&plane.quasi_polynomial(&cx).unwrap()), "1/2*t + 1, 1/2*t + 1/2");
    let nothing = basis(&r, "1").hilbert_series(&[1000003, 999983], &cx).unwrap();
    assert_eq!(
        (shown(&nothing.quasi_polynomial(&cx).unwrap()), nothing.value(5, &cx).unwrap()),
        ("0".into(), 0.into())
    );
    let coins = basis(&r, "0").hilbert_series(&[1000003, 999983], &cx).unwrap();
    assert_eq!(coins.value(1000003 * 999983, &cx).unwrap(), 2.into());
    assert_fails(coins.quasi_polynomial(&cx), ErrorKind::Limit, "too large");
    assert_fails(coins.values(1 << 60, &cx), ErrorKind::Limit, "too large");
    assert_fails(basis(&r, "x").hilbert_series(&[1], &cx), ErrorKind::BadArgument, "1 weights for 2");
    assert_fails(basis(&r, "x").hilbert_series(&[1, 0], &cx), ErrorKind::BadArgument, "weight 0");
}

#[test]
fn many_generators() {
    // A staircase whose corners all have the degree 300, and one more at the lcm of two neighbours.
    let (r, cx) = (ring("2", "x y"), cx());
    let staircase: Vec<_> = (0..=300).map(|i| monomial_text(&r, &[i, 300 - i])).collect();
    let numerator = basis(&r, &staircase.join(",")).hilbert(&cx).unwrap().numerator;
    assert_eq!(numerator, parse(numerator.ring(), "1 - 301*t^300 + 300*t^301"));
}
