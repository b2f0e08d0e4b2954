use super::Method;
use crate::arith::{Int, primes};
use crate::coeff::{Domain, Integers};
use crate::control::{Context, Rng};
use crate::poly::testing::{for_each_base, random};
use crate::poly::{Base, Sparse};

const METHODS: [Option<Method>; 4] = [None, Some(Method::Dense), Some(Method::Zippel), Some(Method::BenOrTiwari)];

fn planted<D: Base>(d: &D, rng: &mut Rng, (vars, degree, terms, bits): (usize, u64, usize, usize), cx: &Context) {
    let [g, a, b] =
        [0; 3].map(|_| rng.below(terms as u64) as usize + 1).map(|terms| random(d, rng, vars, degree, terms, bits));
    let (a, b) = (g.mul(&a, cx).unwrap(), g.mul(&b, cx).unwrap());
    let expected = a.gcd_by(&b, (vars as u64 * degree <= 6).then_some(Method::Remainders), cx).unwrap();
    let [gcd, s, t] = &expected;
    assert!(gcd.mul(s, cx).unwrap() == a && gcd.mul(t, cx).unwrap() == b);
    assert!(g.is_zero() || gcd.divide(&g, cx).unwrap().is_some(), "{d:?} {vars} {degree}");
    for method in METHODS.into_iter().filter(|&method| vars < 5 || method != Some(Method::Dense)) {
        assert!(a.gcd_by(&b, method, cx).unwrap() == expected, "{d:?} {method:?} {vars} {degree}");
    }
}

#[test]
fn every_method_finds_planted_gcds() {
    let (mut rng, mut cx) = (Rng::new(1), Context::new());
    cx.set_seed(Some(1));
    let shapes = [
        (1, 6, 5, 70),
        (1, 90, 60, 130),
        (2, 3, 6, 4),
        (2, 12, 30, 60),
        (3, 2, 5, 3),
        (3, 5, 20, 90),
        (4, 3, 9, 8),
        (7, 4, 10, 30),
    ];
    for_each_base!(d => for shape in shapes.repeat(if d.bits(&d.one()) > 64 { 1 } else { 4 }) {
        planted(d, &mut rng, shape, &cx);
    });
}

#[test]
fn a_product_of_our_own_first_primes_is_survived() {
    let (mut rng, cx) = (Rng::new(2), Context::new());
    let unlucky = primes::image_primes().take(40).fold(Int::ONE, |product, f| &product * &f.modulus().into());
    for vars in 1..=4 {
        let [g, a, other] =
            [0; 3].map(|_| random(&Integers, &mut rng, vars, 3, 5, 10).add(&Sparse::power_of(&Integers, vars, 0, 4)));
        let multiple = other.scale(&unlucky);
        // Cofactors that agree modulo each prime, then a gcd that loses terms modulo each.
        for (g, b) in [(g.clone(), a.add(&g.constant_like(unlucky.clone()))), (g.add(&multiple), a.add(&a.one_like()))]
        {
            for method in METHODS {
                let [gcd, ..] = g.mul(&a, &cx).unwrap().gcd_by(&g.mul(&b, &cx).unwrap(), method, &cx).unwrap();
                assert!(gcd.normalized() == g.clone().normalized(), "{vars} {method:?}");
            }
        }
    }
}

#[test]
fn short_cofactors_of_a_long_gcd_are_found_whatever_their_leading_coefficients_share() {
    let (mut rng, cx) = (Rng::new(3), Context::new());
    for_each_base!(d => for shared in [1, 2] {
        let [g, a, b] = [60, 3, 3].map(|terms| random(d, &mut rng, 5, 2, terms, 20));
        // The cofactors' leading coefficients in each variable have this many terms in common.
        let top = random(d, &mut rng, 5, 2, shared, 20).add(&g.constant_like(d.embed(&Int::from(shared as u64 - 1))));
        let top = top.shift_up(&[3; 5]).unwrap();
        let [a, b] = [a.add(&top), b.add(&top)];
        let expected = g.mul(&a.gcd(&b, &cx).unwrap(), &cx).unwrap().normalized();
        let [gcd, ..] = g.mul(&a, &cx).unwrap().gcd_by(&g.mul(&b, &cx).unwrap(), Some(Method::BenOrTiwari), &cx).unwrap();
        assert!(gcd.normalized() == expected, "{d:?} {shared}");
    });
}
