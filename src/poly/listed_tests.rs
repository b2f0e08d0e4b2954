//! The listed form of monomials against the full form, on the same polynomials.

use super::sparse::{Builder, LISTED_MAX, Layout};
use super::testing::{for_each_base, product_by_definition};
use super::{Base, Coefficients, Order, Poly, Ring, Sparse};
use crate::coeff::tests::random_int;
use crate::control::{Context, Rng};
use std::hash::BuildHasher;

const VARS: usize = 300;

/// The variables that may occur, the factors of a term, their greatest exponent, and the terms.
type Shape = (u64, u64, u64, usize);

const SHAPES: [Shape; 9] = [
    (300, 1, 1, 1),
    (300, 2, 3, 4),
    (3, 3, 4, 12),
    (40, 2, 2, 15),
    (300, 1, 1, 60),
    (100, 3, 9, 30),
    (300, 8, 2, 12),
    (300, 2, LISTED_MAX, 8),
    (300, 2, 1 << 61, 8),
];

fn random<D: Base>(d: &D, rng: &mut Rng, (used, factors, max, terms): Shape) -> Sparse<D> {
    let mut builder = Builder::new(d, VARS);
    for _ in 0..terms {
        let mut exponents = vec![0; VARS];
        for _ in 0..factors {
            exponents[(rng.below(used) * (VARS as u64 / used)) as usize] = rng.below(max + 1);
        }
        builder.push(&exponents, d.embed(&random_int(rng, 70)));
    }
    let poly = builder.finish();
    if poly.is_zero() { poly.one_like() } else { poly }
}

fn full<D: Base>(poly: &Sparse<D>) -> Sparse<D> {
    let mut copy = poly.clone();
    copy.set_layout(Layout::new(VARS, poly.layout.max()));
    copy
}

fn check_operations<D: Base>(d: &D, rng: &mut Rng) {
    let cx = &Context::new();
    for shape in SHAPES {
        let (a, b) = (random(d, rng, shape), random(d, rng, shape));
        let (full_a, full_b) = (full(&a), full(&b));
        assert!(a.layout.is_listed() || shape.2 > LISTED_MAX);
        assert_eq!(a, full_a);
        assert_eq!(rustc_hash::FxBuildHasher.hash_one(&a), rustc_hash::FxBuildHasher.hash_one(&full_a));
        assert_eq!(a.sub(&b), full_a.sub(&full_b));
        assert_eq!(a.add(&full_b), full_a.add(&full_b));

        let product = a.mul(&b, cx).unwrap();
        assert_eq!(product, product_by_definition(&full_a, &full_b));
        assert_eq!(product, a.mul(&full_b, cx).unwrap());
        assert_eq!(product.extremes(), full(&product).extremes());
        assert_eq!(product.divide(&b, cx).unwrap().as_ref(), Some(&a));
        assert_eq!(full(&product).divide(&b, cx).unwrap().as_ref(), Some(&a));
        let wrong = product.add(&a);
        assert_eq!(wrong.divide(&b, cx).unwrap(), full(&wrong).divide(&full_b, cx).unwrap());

        let shift = b.exponents(0);
        let shifted = a.clone().shift_up(&shift).unwrap();
        assert_eq!(shifted, full_a.clone().shift_up(&shift).unwrap());
        assert_eq!(shifted.extremes(), full(&shifted).extremes());
        assert_eq!(shifted.shift_down(&shift), a);
        assert_eq!(a.split_leading(VARS / 2), full_a.split_leading(VARS / 2));
        let reversed: Vec<usize> = (VARS / 8..VARS).rev().collect();
        assert_eq!(a.select(&reversed), full_a.select(&reversed));
        for var in a.occurring().into_iter().take(3) {
            assert_eq!(a.derivative(var), full_a.derivative(var));
            assert_eq!(a.coefficients(var), full_a.coefficients(var));
            assert_eq!(a.initial(var), full_a.initial(var));
            if a.degree(var) < 100 {
                let values = [(var, d.embed(&3u64.into()))];
                assert_eq!(a.evaluate(&values), full_a.evaluate(&values));
                assert_eq!(a.assemble(var, a.dense_coefficients(var, cx).unwrap()), a);
            }
        }
    }
}

#[test]
fn both_forms_give_the_same_results() {
    let rng = &mut Rng::new(1);
    for_each_base!(d => check_operations(d, rng));
}

fn check_gcds<D: Base>(d: &D, rng: &mut Rng) {
    let cx = &Context::new();
    for shape in [(300, 2, 3, 4), (3, 3, 4, 6), (75, 1, 1, 300), (75, 2, 2, 40), (100, 3, 5, 20)] {
        let common = random(d, rng, shape);
        let p = random(d, rng, shape);
        // These two are coprime, and have the same variables.
        let q = p.add(&p.one_like());
        let [a, b] = [&p, &q].map(|part| part.mul(&common, cx).unwrap());
        let [gcd, a_part, b_part] = a.gcd_cofactors(&b, cx).unwrap();
        assert_eq!(gcd.clone().normalized(), common.clone().normalized());
        assert_eq!([a_part, b_part].map(|part| part.mul(&gcd, cx).unwrap()), [a.clone(), b]);
        assert!(p.gcd(&q, cx).unwrap().is_one());
        assert_eq!(a.gcd(&common, cx).unwrap().normalized(), common.normalized());
    }
}

#[test]
fn gcds_are_the_planted_factors() {
    let rng = &mut Rng::new(2);
    for_each_base!(d => check_gcds(d, rng));
}

/// A polynomial of a ring over Z or Q, in either form.
fn both(ring: &Ring, rng: &mut Rng, shape: Shape) -> [Poly; 2] {
    let poly = random(&crate::coeff::Integers, rng, shape);
    [ring.wrap(poly.clone()), ring.wrap(full(&poly))]
}

#[test]
fn orders_see_no_difference() {
    let (cx, rng) = (&Context::new(), &mut Rng::new(3));
    let names: Vec<String> = (0..VARS).map(|i| format!("x{i}")).collect();
    let weights = (0..VARS as u64).map(|i| 1 + i * i * i).collect();
    let blocks = vec![(Order::DegLex, 100), (Order::DegRevLex, 200)];
    for order in [Order::Lex, Order::DegLex, Order::DegRevLex, Order::Weighted(weights), Order::Block(blocks)] {
        let ring = Ring::new(Coefficients::Rationals, &names, order).unwrap();
        for shape in SHAPES {
            let poly = random(&crate::coeff::Integers, rng, shape);
            let sorted = ring.rows().sort(&poly);
            let descends = |&i: &usize, &j: &usize| ring.rows().compare(&poly.exponents(i), &poly.exponents(j)).is_gt();
            assert!(sorted.is_sorted_by(descends));
            assert_eq!(ring.rows().leading_term(&poly), sorted[0]);
            let poly = ring.wrap(poly);
            assert_eq!(ring.parse(&poly.to_string(), cx).unwrap(), poly);
        }
    }
}

#[test]
fn remainders_are_those_of_a_ring_without_the_absent_variables() {
    let (cx, rng) = (&Context::new(), &mut Rng::new(4));
    let names: Vec<String> = (0..VARS).map(|i| format!("x{i}")).collect();
    let used: Vec<&String> = names.iter().step_by(VARS / 5).collect();
    for coefficients in [Coefficients::Integers, Coefficients::Rationals, Coefficients::Modular(32003.into())] {
        for order in [Order::Lex, Order::DegLex, Order::DegRevLex] {
            let source = Ring::new(Coefficients::Integers, &names, order.clone()).unwrap();
            let wide = Ring::new(coefficients.clone(), &names, order.clone()).unwrap();
            let narrow = Ring::new(coefficients.clone(), &used, order).unwrap();
            for _ in 0..10 {
                let operands = [(5, 4, 4, 20), (5, 2, 2, 3)].map(|shape| both(&source, rng, shape));
                let [in_wide, in_narrow] = [&wide, &narrow].map(|ring| {
                    let [a, b] = operands.each_ref().map(|[poly, _]| poly.to_ring(ring, cx).unwrap());
                    format!("{:?}", a.div_rem(&b, cx).unwrap())
                });
                assert_eq!(in_wide, in_narrow);
            }
        }
    }
}

#[test]
fn substitution_sees_no_difference() {
    let (cx, rng) = (&Context::new(), &mut Rng::new(5));
    let names: Vec<String> = (0..VARS).map(|i| format!("x{i}")).collect();
    let ring = Ring::new(Coefficients::Rationals, &names, Order::DegRevLex).unwrap();
    for count in [1, 5, 50] {
        let [listed, full] = both(&ring, rng, (60, 3, 3, 40));
        let value = |i: usize| ring.parse(&format!("{}*x{}/{} + 1/2", i % 3, 5 * (i / 2), 1 + i % 4), cx).unwrap();
        let values: Vec<_> = (0..count).map(|i| (5 * i, value(i))).collect();
        assert_eq!(listed.substitute(&values, cx).unwrap(), full.substitute(&values, cx).unwrap());
    }
}
