//! Whether a factor of a Dixon resultant belongs to the system, or only to the minor.
//!
//! All its symbols but one get random values modulo a prime. If the factor and the system then still have a common
//! zero, which a Gröbner basis shows, the factor is almost surely a component of the projection.

use super::ranked::symbols;
use crate::arith::{Fp, primes};
use crate::basis::Basis;
use crate::coeff::{Field, Homomorphism};
use crate::control::{AUTO, Context, Result, Rng};
use crate::poly::images::first_reduction;
use crate::poly::{Base, BaseKind, Coefficients, Order, Poly, Ring};
use crate::resultant::DixonResultant;

/// Smaller fields have too few points to tell.
const MIN_FIELD_BITS: u64 = 10;
/// The bits of all the primes over which a common zero has to be seen.
const TOTAL_BITS: u64 = 45;

impl Ring {
    /// The irreducible factors of the Dixon resultant, which eliminates the variables `vars` from one more polynomials.
    ///
    /// Algorithms: `expand`, which is proved, and `interpolate`, over Q and prime fields of 32 to 63 bits.
    pub fn dixon_resultant(&self, polys: &[Poly], vars: &[usize], cx: &Context) -> Result<DixonResultant> {
        let mut resultant = self.dixon_factors(polys, vars, cx.algorithm(), cx)?;
        cx.map(1e5 * resultant.factors.len() as f64, &mut resultant.factors, |factor| {
            lifts(&factor.polynomial, polys, vars, cx).map(|lifts| factor.maybe_extraneous = !lifts)
        })?;
        Ok(resultant)
    }
}

fn lifts(factor: &Poly, polys: &[Poly], vars: &[usize], cx: &Context) -> Result<bool> {
    let given = factor.ring();
    let mut rng = cx.rng();
    let modulo = |f: &Fp| Coefficients::Modular(f.modulus().into());
    let question = Question { factor, polys, vars, cx };
    match given.base() {
        BaseKind::Integers(d) => {
            let mut candidates = std::iter::repeat_with(|| rng.word() >> 34 | 1 << 30);
            let f = Fp::new(candidates.find(|&n| primes::is_prime(n)).unwrap_or(2));
            question.ask(d, &Homomorphism::modulo(f), modulo(&f), &mut rng)
        }
        BaseKind::Algebraic(field) => {
            let reduction = first_reduction(field, 0, cx)?;
            question.ask(field, &reduction, modulo(&reduction.target), &mut rng)
        }
        BaseKind::Word(f) => question.ask(f, &Homomorphism::identity(f), modulo(f), &mut rng),
        BaseKind::Finite(f) => question.ask(f, &Homomorphism::identity(f), given.coefficients().clone(), &mut rng),
    }
}

struct Question<'a> {
    factor: &'a Poly,
    polys: &'a [Poly],
    vars: &'a [usize],
    cx: &'a Context,
}

impl Question<'_> {
    /// The answer in the target of the map, which `field` names.
    fn ask<D: Base, F: Base + Field>(
        &self,
        d: &D,
        map: &Homomorphism<D, F>,
        field: Coefficients,
        rng: &mut Rng,
    ) -> Result<bool> {
        let Question { factor, polys, vars, cx } = *self;
        let f = &map.target;
        let bits = f.size().bits() as u64;
        let degrees = factor.value(d).num.degrees();
        let last = symbols(factor).into_iter().min_by_key(|&symbol| degrees[symbol]);
        let kept: Vec<usize> = vars.iter().copied().chain(last).collect();
        let names = kept.iter().map(|&symbol| factor.ring().symbols()[symbol].clone()).collect();
        let ring = Ring::assemble(field, names, Vec::new(), Order::DegRevLex)?;
        let images: Option<Vec<_>> = polys.iter().chain([factor]).map(|poly| poly.value(d).num.mapped(map)).collect();
        let Some(images) = images.filter(|_| bits >= MIN_FIELD_BITS) else { return Ok(false) };
        for _ in 0..TOTAL_BITS.div_ceil(bits) {
            let free = (0..degrees.len()).filter(|symbol| !kept.contains(symbol));
            let point: Vec<_> = free.map(|symbol| (symbol, f.random(rng))).collect();
            let special = cx.map(0.0, &images, |image| Ok(ring.wrap(image.evaluate(&point).select(&kept))))?;
            if Basis::new_by(&ring, &special, AUTO, cx)?.groebner().first().is_some_and(Poly::is_constant) {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
