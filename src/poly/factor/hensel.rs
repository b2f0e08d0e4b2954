//! Quadratic Hensel lifting of a factorisation from modulo p to modulo a power of p, over a tree of products.

use crate::arith::{Fp, Int};
use crate::coeff::{Domain, Finite, Integers};
use crate::control::{Context, Result};
use crate::poly::dense::{Dense, Modulus};

type Coefficients = Vec<Int>;

pub(super) fn reduced(ring: &Finite, poly: &[Int]) -> Coefficients {
    poly.iter().map(|c| ring.embed(c)).collect()
}

/// Lifts monic coprime factors of `poly` modulo p to modulo p^`exponent`.
pub(super) fn lift(
    poly: &[Int],
    factors: &[Vec<u64>],
    field: &Fp,
    exponent: u64,
    cx: &Context,
) -> Result<Vec<Coefficients>> {
    let p = Int::from(field.modulus());
    let mut exponents: Vec<u64> = std::iter::successors(Some(exponent), |&e| (e > 1).then(|| e.div_ceil(2))).collect();
    exponents.reverse();
    let _memory = cx.charge((poly.len() * p.bits()) as f64 * exponent as f64 * 4.0)?;
    let (top, rings): (_, Vec<_>) =
        (Finite::residues(p.pow(exponent)), exponents.iter().map(|&e| Finite::residues(p.pow(e))).collect());
    split(Dense::new(&top, cx).normalized(reduced(&top, poly)), factors, field, &rings, cx)
}

fn split(
    poly: Coefficients,
    factors: &[Vec<u64>],
    field: &Fp,
    rings: &[Finite],
    cx: &Context,
) -> Result<Vec<Coefficients>> {
    if factors.len() == 1 {
        return Ok(vec![poly]);
    }
    let degree_before = |i: usize| factors[..i].iter().map(|factor| factor.len() - 1).sum::<usize>();
    let middle = (1..factors.len()).min_by_key(|&i| (2 * degree_before(i)).abs_diff(poly.len() - 1)).unwrap_or(1);
    let (base, (left, right)) = (Dense::new(field, cx), factors.split_at(middle));
    let product = |factors: &[Vec<u64>]| base.product(&factors.iter().map(Vec::as_slice).collect::<Vec<_>>());
    let (g, h) = (product(left)?, product(right)?);
    let [_, s, t] = base.extended_gcd(g.clone(), h.clone())?;
    let [mut g, mut h, mut s, mut t] =
        [g, h, s, t].map(|poly| poly.into_iter().map(Int::from).collect::<Coefficients>());
    // Each correction is a multiple of the old modulus, so it is computed modulo the quotient of the two.
    let whole = Dense::new(&Integers, cx);
    for (step, pair) in rings.windows(2).enumerate() {
        let (old, new) = (pair[0].characteristic(), &pair[1]);
        let small = Finite::residues(new.characteristic().div_exact(&old));
        let ring = Dense::new(&small, cx);
        let excess = |difference: Coefficients| {
            ring.trimmed(difference.iter().map(|c| small.embed(&c.div_exact(&old))).collect())
        };
        let moduli = [Modulus::new(ring, reduced(&small, &g))?, Modulus::new(ring, reduced(&small, &h))?];
        let inverses = [reduced(&small, &t), reduced(&small, &s)];
        let correct = |targets: [&mut Coefficients; 2], error: Coefficients| {
            for ((target, modulus), inverse) in targets.into_iter().zip(&moduli).zip(&inverses) {
                let correction = modulus.mul(&modulus.reduce(error.clone())?, inverse)?;
                *target = whole.add(std::mem::take(target), &whole.scaled(correction, &old));
            }
            Ok(())
        };
        let error = excess(whole.sub(reduced(new, &poly), &whole.mul(&g, &h)?));
        correct([&mut g, &mut h], error)?;
        if step + 2 < rings.len() {
            let sum = Integers.convolve(&[&s, &g, &t, &h], &[&[(0, 1), (2, 3)]], cx)?.concat();
            correct([&mut t, &mut s], excess(whole.sub(vec![Int::ONE], &sum)))?;
        }
    }
    let work = 1e3 * (poly.len() * rings.len()) as f64;
    let (left, right) = cx.join(work, || split(g, left, field, rings, cx), || split(h, right, field, rings, cx))?;
    Ok([left, right].concat())
}
