//! The Hilbert series of a monomial ideal, and what follows from it.
//!
//! Over (1-t)^n, a Janet cone with vertex u and k non-multiplicative variables has the series t^deg(u)·(1-t)^k. The
//! cones are far too many to add one by one, so they are split in bulk by a power p of the most frequent variable:
//! N(I) = N(I + p) + t^deg(p)·N(I : p), after Bigatti. Ideals in disjoint variables multiply, and each is met once.

use super::leading::{self, MAX_DEPTH, Powers, independent_parts};
use crate::arith::{Int, Integers};
use crate::control::{Charge, Context, Result, fail};
use crate::poly::sparse::add_exponents;
use crate::poly::{Coefficients, Order, Poly, Ring, Sparse};
use num_bigint::BigInt;
use rustc_hash::FxHashMap;

/// The Hilbert series of the quotient by a leading ideal, where every variable has degree 1.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Hilbert {
    /// In Q\[t\]: the series is this over (1-t)^n, for n variables.
    pub numerator: Poly,
    /// In Q\[t\]: the dimension of the part of degree t, for all large t.
    pub polynomial: Poly,
    /// The Krull dimension; -1 for the unit ideal.
    pub dimension: i64,
    /// The multiplicity. In dimension 0 it counts the solutions with their multiplicities; 0 for the unit ideal.
    pub degree: BigInt,
}

type Numerator = Sparse<Integers>;

struct Splitting<'a> {
    known: FxHashMap<Vec<Powers>, Numerator>,
    memory: Charge<'a>,
    cx: &'a Context,
}

/// A power outside the ideal that divides a generator, for several minimal generators that are connected.
fn pivot(ideal: &[Powers]) -> (usize, u64) {
    let mut powers: Vec<(usize, u64)> = ideal.iter().filter(|m| m.len() > 1).flatten().copied().collect();
    powers.sort_unstable();
    let runs: Vec<_> = powers.chunk_by(|a, b| a.0 == b.0).collect();
    let most = runs.iter().map(|run| run.len()).max();
    // The middle one of the most frequent variables tends to cut a chain in halves.
    let frequent: Vec<_> = runs.into_iter().filter(|run| Some(run.len()) == most).collect();
    let run = frequent[frequent.len() / 2];
    run[run.len() / 2]
}

impl Splitting<'_> {
    /// For minimal generators.
    fn numerator(&mut self, ideal: Vec<Powers>, depth: usize) -> Result<Numerator> {
        if depth > MAX_DEPTH {
            fail!(Limit, "the leading ideal is too intricate for its Hilbert series: it splits over {MAX_DEPTH} deep");
        }
        let mut product = Sparse::constant(&Integers, 1, Int::ONE);
        for part in independent_parts(ideal) {
            product = product.mul(&self.connected(part, depth)?, self.cx)?;
        }
        Ok(product)
    }

    fn connected(&mut self, mut ideal: Vec<Powers>, depth: usize) -> Result<Numerator> {
        let one = Sparse::constant(&Integers, 1, Int::ONE);
        if let [monomial] = &ideal[..] {
            let degree = add_exponents(leading::degree(monomial).min(1 << 63) as u64, 0)?;
            return Ok(one.sub(&Sparse::power_of(&Integers, 1, 0, degree)));
        }
        ideal.sort_unstable();
        if let Some(known) = self.known.get(&ideal) {
            return Ok(known.clone());
        }
        self.memory.grow(leading::bytes(&ideal))?;
        self.cx.report("Hilbert series", self.known.len(), 0)?;
        let (var, exponent) = pivot(&ideal);
        let lower = |&(v, e): &(usize, u64)| (v, if v == var { e.saturating_sub(exponent) } else { e });
        let quotient = ideal.iter().map(|m| m.iter().map(lower).filter(|power| power.1 > 0).collect()).collect();
        let inside = self.numerator(leading::minimalize(quotient, self.cx)?, depth + 1)?.shift_up(&[exponent])?;
        let sum = ideal.iter().filter(|m| leading::exponent(m, var) < exponent).cloned();
        let numerator = self.numerator(sum.chain([vec![(var, exponent)]]).collect(), depth + 1)?.add(&inside);
        self.memory.grow(128 + numerator.bytes())?;
        self.known.insert(ideal, numerator.clone());
        Ok(numerator)
    }
}

impl Hilbert {
    /// For the minimal generators of an ideal in so many variables.
    pub(super) fn of(ideal: &[Powers], vars: usize, cx: &Context) -> Result<Hilbert> {
        let mut splitting = Splitting { known: FxHashMap::default(), memory: cx.charge(0.0)?, cx };
        let numerator = splitting.numerator(ideal.to_vec(), 0)?;
        let expansion = expand_at_one(&numerator, vars, cx)?;
        let codimension = expansion.iter().position(|c| !c.is_zero());
        let ring = Ring::assemble(Coefficients::Rationals, vec!["t".into()], Vec::new(), Order::default())?;
        Ok(Hilbert {
            polynomial: polynomial(&expansion[codimension.unwrap_or(vars)..vars], &ring, cx)?,
            numerator: ring.wrap(numerator),
            dimension: codimension.map_or(-1, |codimension| (vars - codimension) as i64),
            degree: codimension.map_or_else(BigInt::default, |codimension| (&expansion[codimension]).into()),
        })
    }
}

/// The coefficients of (1-t)^0, .., (1-t)^vars in the numerator, from t^e = Σ (-1)^k·C(e, k)·(1-t)^k.
fn expand_at_one(numerator: &Numerator, vars: usize, cx: &Context) -> Result<Vec<Int>> {
    let (mut expansion, mut pace) = (vec![Int::ZERO; vars + 1], cx.pace());
    for (e, coeff) in numerator.exponents_of(0).zip(&numerator.coeffs) {
        let mut term = coeff.clone();
        for (k, sum) in (0..=e).zip(&mut expansion) {
            pace.step(16 + term.heap_bytes())?;
            *sum = &*sum + &term;
            term = -&(&term * &Int::from(e - k)).div_exact(&Int::from(k + 1));
        }
    }
    Ok(expansion)
}

/// The Hilbert polynomial of a series with these coefficients of 1/(1-t)^d, .., 1/(1-t), by Horner's rule on the
/// binomials C(t + j, j), and over the denominator (d-1)!.
fn polynomial(poles: &[Int], ring: &Ring, cx: &Context) -> Result<Poly> {
    let d = poles.len() as f64;
    let _memory = cx.charge(d * d * (d + 1.0).log2() / 2.0)?;
    let constant = |value: Int| Sparse::constant(&Integers, 1, value);
    let (mut sum, mut factorial) = (constant(Int::ZERO), Int::ONE);
    for (j, pole) in (0..poles.len() as u64).rev().zip(poles) {
        cx.check()?;
        sum = sum.clone().shift_up(&[1])?.add(&sum.scale(&Int::from(j + 1))).add(&constant(pole * &factorial));
        factorial = &factorial * &Int::from(j.max(1));
    }
    ring.quotient(sum, constant(factorial), cx)
}
