use super::Method;
use crate::coeff::tests::random_int;
use crate::coeff::{Domain, Integers};
use crate::control::{Context, ErrorKind, Rng};
use crate::poly::sparse::{Builder, Sparse};
use crate::poly::testing::{for_each_base, product_by_definition, random};

const METHODS: [Option<Method>; 5] =
    [None, Some(Method::Heap), Some(Method::Hash), Some(Method::Array), Some(Method::Kronecker)];

/// Variables, degree, and the terms of the two factors.
const SHAPES: [(usize, u64, usize, usize); 14] = [
    (0, 0, 1, 1),
    (1, 5, 3, 4),
    (1, 150, 200, 130),
    (1, 40000, 90, 120),
    (2, 12, 150, 100),
    (2, 300, 3, 400),
    (3, 40, 110, 90),
    (5, 3, 100, 100),
    (9, 200, 40, 50),
    (20, 30, 30, 40),
    (30, 30, 25, 20),
    (90, 7, 20, 25),
    (2, 1 << 61, 20, 20),
    (3, 127, 2, 3),
];

fn check<D: Domain>(d: &D, rng: &mut Rng, bits: usize, threads: usize) {
    let mut cx = Context::new();
    cx.set_threads(threads);
    for (vars, degree, m, n) in SHAPES {
        let (a, b) = (random(d, rng, vars, degree, m, bits), random(d, rng, vars, degree, n, bits));
        let product = product_by_definition(&a, &b);
        let wrong = product.add(&random(d, rng, vars, degree, 1, bits));
        let volume = (2.0 * degree as f64 + 1.0).powi(vars as i32);
        for method in METHODS {
            match method {
                Some(Method::Array | Method::Kronecker) if volume > 1e19 && a.len().min(b.len()) > 1 => {
                    assert_eq!(a.mul_by(&b, method, &cx).unwrap_err().kind(), ErrorKind::Unsupported);
                }
                Some(Method::Kronecker) if volume * bits as f64 > 1e6 => {}
                Some(Method::Array) if volume > 1e19 => {}
                _ => {
                    assert!(a.mul_by(&b, method, &cx).unwrap() == product, "{d:?} {method:?} {vars} {degree} {bits}");
                    if b.len() > 1 {
                        assert!(
                            product.divide_by(&b, method, &cx).unwrap().unwrap() == a,
                            "{d:?} {method:?} {vars} {degree} {bits}"
                        );
                        assert!(
                            wrong == product || degree > 200 || wrong.divide_by(&b, method, &cx).unwrap().is_none()
                        );
                    }
                }
            }
        }
    }
}

#[test]
fn every_method_matches_the_definition_and_divides_back() {
    let mut rng = Rng::new(1);
    for_each_base!(d => check(d, &mut rng, 70, 2));
}

#[test]
fn every_width_of_coefficient_is_accumulated_exactly() {
    let mut rng = Rng::new(2);
    for bits in [1, 27, 31, 59, 62, 63, 64, 116, 200, 340, 420] {
        check(&Integers, &mut rng, bits, 1);
    }
}

#[test]
fn large_products_do_not_depend_on_the_threads() {
    let (mut rng, mut one, mut many) = (Rng::new(3), Context::new(), Context::new());
    one.set_threads(1);
    many.set_threads(4);
    for (vars, degree) in [(1, 30000), (3, 15), (4, 30), (12, 40), (20, 20)] {
        let [a, b] = [900, 700].map(|terms| random(&Integers, &mut rng, vars, degree, terms, 40));
        let product = a.mul_by(&b, Some(Method::Heap), &one).unwrap();
        assert!(a.mul(&b, &one).unwrap() == product);
        for method in &METHODS[..if vars < 12 { 4 } else { 3 }] {
            assert!(a.mul_by(&b, *method, &many).unwrap() == product);
            assert!(product.divide_by(&a, *method, &many).unwrap().unwrap() == b);
        }
    }
}

/// Every monomial up to a total degree, or of just that degree, times a monomial, with a few left out.
fn dense<D: Domain>(d: &D, rng: &mut Rng, caps: &[u64], degree: u64, homogeneous: bool, bits: usize) -> Sparse<D> {
    let (mut builder, shift) = (Builder::new(d, caps.len()), rng.below(3));
    for mut index in 0..caps.iter().map(|cap| cap + 1).product() {
        let digit = |cap: &u64| {
            let exponent = index % (cap + 1);
            index /= cap + 1;
            exponent
        };
        let mut exponents: Vec<u64> = caps.iter().map(digit).collect();
        let total: u64 = exponents.iter().sum();
        exponents[0] += shift;
        if (total == degree || total < degree && !homogeneous) && rng.below(9) > 0 {
            builder.push(&exponents, d.embed(&random_int(rng, bits)));
        }
    }
    builder.finish()
}

#[test]
fn products_on_a_simplex_match_the_definition() {
    let (mut rng, cx) = (Rng::new(5), Context::new());
    let shapes: [(&[u64], u64); 7] = [
        (&[1, 1], 1),
        (&[19, 19], 19),
        (&[2, 30], 25),
        (&[9, 0, 3, 9], 10),
        (&[5; 4], 5),
        (&[2; 7], 3),
        (&[8, 8, 1], 30),
    ];
    for_each_base!(d => for ((caps, degree), homogeneous) in shapes.into_iter().flat_map(|s| [(s, false), (s, true)]) {
        let bits = [3, 24, 70][rng.below(3) as usize];
        let [a, b] = [degree, degree / 2 + 1].map(|degree| dense(d, &mut rng, caps, degree, homogeneous, bits));
        for (a, b) in [(&a, &b), (&b, &b)] {
            assert!(a.mul_by(b, Some(Method::Simplex), &cx).unwrap() == product_by_definition(a, b), "{d:?} {caps:?}");
        }
    });
}

#[test]
fn sums_of_products_match_the_definition() {
    let (mut rng, cx) = (Rng::new(6), Context::new());
    // The last degrees fill their fields, so that the products outgrow them.
    for_each_base!(d => for (vars, degree, bits) in [(1, 900, 5), (3, 9, 28), (3, 9, 31), (5, 4, 61), (4, 6, 63), (8, 127, 9)] {
        let mut pairs: Vec<_> =
            [(1, 700), (3, 40), (600, 2), (0, 5)].map(|(m, n)| [m, n].map(|len| random(d, &mut rng, vars, degree, len, bits))).into();
        pairs.push([pairs[1][1].clone(), pairs[1][0].clone().neg()]);
        let expected = pairs.iter().fold(pairs[0][0].zero_like(), |sum, [a, b]| sum.add(&product_by_definition(a, b)));
        let pairs: Vec<_> = pairs.iter().map(|[a, b]| (a, b)).collect();
        assert!(expected.sum_of_products(&pairs, &cx).unwrap() == expected, "{d:?} {vars} {bits}");
    });
}

#[test]
fn powers_are_repeated_products() {
    let (mut rng, cx) = (Rng::new(4), Context::new());
    for_each_base!(d => for (vars, degree, terms, exponent) in [(1, 3, 4, 45), (2, 2, 5, 13), (4, 9, 3, 11)] {
        let a = random(d, &mut rng, vars, degree, terms, 10);
        assert!(a.pow(exponent, &cx).unwrap() == (0..exponent).fold(a.one_like(), |power, _| product_by_definition(&power, &a)));
    });
}
