//! The equivariant Hilbert series of a Fermat curve, as coefficients and as rational functions.

use super::canonical::Route;
use super::rational::Poles;
use super::symmetric::Molien;
use super::table::binomial_bits;
use super::{ADDITION_NANOS, COEFFICIENT_BYTES, FermatCurve, Irreducible, RationalSeries};
use crate::arith::Int;
use crate::control::{Context, Error, Result, fail};
use num_bigint::BigInt;
use std::str::FromStr;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// A graded representation of a curve's group.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FermatRing {
    /// The canonical ring, the sum of all H⁰(X, Ω^m).
    Canonical,
    /// The symmetric algebra on H⁰(X, Ω).
    Symmetric,
    /// The canonical ideal, the kernel of the map from the symmetric algebra onto the canonical ring.
    Ideal,
}

/// `canonical`, `symmetric` or `ideal`.
impl FromStr for FermatRing {
    type Err = Error;

    fn from_str(text: &str) -> Result<FermatRing> {
        Ok(match text {
            "canonical" => FermatRing::Canonical,
            "symmetric" => FermatRing::Symmetric,
            "ideal" => FermatRing::Ideal,
            _ => fail!(BadArgument, "'{text}' names no ring of a curve: use canonical, symmetric or ideal"),
        })
    }
}

/// Runs a job for each irreducible, on series of `terms` terms.
fn for_each<T: Send>(
    irreducibles: &[Irreducible],
    terms: usize,
    cx: &Context,
    job: impl Fn(&Irreducible) -> Result<T> + Sync,
) -> Result<Vec<T>> {
    let count = irreducibles.len();
    let done = AtomicUsize::new(0);
    cx.map(count as f64 * terms as f64 * 8.0 * ADDITION_NANOS, irreducibles, |irreducible| {
        let result = job(irreducible)?;
        cx.report("series of irreducibles", done.fetch_add(1, Relaxed) + 1, count).map(|()| result)
    })
}

fn difference(a: Vec<Int>, b: Vec<Int>) -> Vec<Int> {
    a.into_iter().zip(b).map(|(a, b)| &a - &b).collect()
}

impl FermatCurve {
    /// For each irreducible, its multiplicities in the degrees `0..terms`.
    ///
    /// Algorithms, for the canonical ring: `weights`, `chevalley-weil`.
    pub fn coefficients(
        &self,
        ring: FermatRing,
        irreducibles: &[Irreducible],
        terms: usize,
        cx: &Context,
    ) -> Result<Vec<Vec<BigInt>>> {
        self.check_own(irreducibles)?;
        let route = Route::forced(cx.algorithm())?.unwrap_or(Route::Weights);
        let bits = if ring == FermatRing::Canonical { 0.0 } else { binomial_bits(self.genus() as f64, terms as f64) };
        let _memory = cx.charge(irreducibles.len() as f64 * (terms as f64 + 1.0) * (COEFFICIENT_BYTES + bits / 2.0))?;
        let molien = (ring != FermatRing::Canonical).then(|| Molien::new(self, irreducibles, cx)).transpose()?;
        // An element of order e has each eigenvalue about g/e times, so most series are far smaller than the first.
        let expansion = molien.as_ref().map(|molien| molien.expand(&[Int::ONE], terms, bits / 4.0, cx)).transpose()?;
        for_each(irreducibles, terms, cx, |v| {
            let series = match &expansion {
                None => self.canonical(v, terms, route, cx)?,
                Some(expansion) if ring == FermatRing::Symmetric => expansion.series(v, cx)?,
                Some(expansion) => difference(expansion.series(v, cx)?, self.canonical(v, terms, route, cx)?),
            };
            let mut pace = cx.pace();
            series.into_iter().map(|value| pace.step(32 + value.heap_bytes()).map(|()| BigInt::from(&value))).collect()
        })
    }

    /// For each irreducible, the series of its multiplicities in lowest terms. The algorithms are those of
    /// [`coefficients`](Self::coefficients).
    pub fn hilbert_series(
        &self,
        ring: FermatRing,
        irreducibles: &[Irreducible],
        cx: &Context,
    ) -> Result<Vec<RationalSeries>> {
        self.check_own(irreducibles)?;
        let route = Route::forced(cx.algorithm())?.unwrap_or(Route::Weights);
        let memory = cx.charge(0.0)?;
        // Weights with a smaller stabiliser meet fewer poles, and a tight denominator leaves little to cancel.
        let mut plans = Vec::new();
        for stabiliser in [1, 2, 6] {
            let group: Vec<Irreducible> =
                irreducibles.iter().filter(|v| v.stabiliser() == stabiliser).copied().collect();
            if group.is_empty() {
                continue;
            }
            let molien = (ring != FermatRing::Canonical).then(|| Molien::new(self, &group, cx)).transpose()?;
            let mut poles = molien.as_ref().map_or_else(|| Ok(Poles::default()), |molien| molien.poles(cx))?;
            if ring != FermatRing::Symmetric {
                poles.include(&self.canonical_poles());
            }
            let bytes = group.len() as f64 * poles.degree() as f64 * (COEFFICIENT_BYTES + poles.bits() / 2.0);
            cx.afford(bytes).and_then(|()| memory.grow(bytes as usize))?;
            plans.push((group, molien, poles));
        }
        let mut results = rustc_hash::FxHashMap::default();
        for (group, molien, poles) in plans {
            let bits = poles.bits();
            let denominator = poles.expand(cx)?;
            let terms = denominator.terms();
            let expansion =
                molien.as_ref().map(|m| m.expand(&denominator.coefficients, terms, bits, cx)).transpose()?;
            let canonical = |v: &Irreducible| denominator.numerator(&self.canonical(v, terms, route, cx)?, cx);
            let series = for_each(&group, terms, cx, |v| {
                let numerator = match &expansion {
                    None => canonical(v)?,
                    Some(expansion) if ring == FermatRing::Symmetric => expansion.series(v, cx)?,
                    Some(expansion) => difference(expansion.series(v, cx)?, canonical(v)?),
                };
                denominator.reduce(numerator, cx)
            })?;
            results.extend(group.into_iter().zip(series));
        }
        Ok(irreducibles.iter().map(|v| results[v].clone()).collect())
    }
}
