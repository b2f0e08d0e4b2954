//! Whether a factor of a Dixon resultant belongs to the system, or only to the minor.
//!
//! All its symbols but one get random values modulo a prime. If the factor and the system then still have a common
//! zero, which a Gröbner basis shows, the factor is almost surely a component of the projection.

use super::ranked::symbols;
use crate::arith::{Int, primes};
use crate::basis::Basis;
use crate::control::{AUTO, Context, Result};
use crate::poly::{Base, Coefficients, Order, Poly, Ring, with_base};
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
    let (given, mut rng) = (factor.ring(), cx.rng());
    let prime = match given.coefficients() {
        Coefficients::Modular(p) => p.clone(),
        _ => std::iter::repeat_with(|| rng.word() >> 34 | 1 << 30).find(|&n| primes::is_prime(n)).unwrap_or(2).into(),
    };
    let (bits, degrees) = (prime.bits(), with_base!(given, d => factor.value(d).num.degrees()));
    let last = symbols(factor).into_iter().min_by_key(|&symbol| degrees[symbol]);
    let kept: Vec<usize> = vars.iter().copied().chain(last).collect();
    let names = kept.iter().map(|&symbol| given.symbols()[symbol].clone()).collect();
    let ring = Ring::assemble(Coefficients::Modular(prime), names, Vec::new(), Order::DegRevLex)?;
    for _ in (0..TOTAL_BITS.div_ceil(bits)).filter(|_| bits >= MIN_FIELD_BITS) {
        let free = (0..degrees.len()).filter(|symbol| !kept.contains(symbol));
        let point: Vec<(usize, Int)> = free.map(|symbol| (symbol, rng.word().into())).collect();
        let special = cx.map(0.0, polys.iter().chain([factor]), |poly| {
            Ok(with_base!(&ring, f => at(f, poly, &point, &kept, &ring)))
        })?;
        if Basis::new_by(&ring, &special, AUTO, cx)?.groebner().first().is_some_and(Poly::is_constant) {
            return Ok(false);
        }
    }
    Ok(bits >= MIN_FIELD_BITS)
}

fn at<F: Base>(f: &F, poly: &Poly, point: &[(usize, Int)], kept: &[usize], ring: &Ring) -> Poly {
    let values: Vec<_> = point.iter().map(|(symbol, value)| (*symbol, f.embed(value))).collect();
    ring.wrap(with_base!(poly.ring(), d => poly.value(d).num.embed(f)).evaluate(&values).select(kept))
}
