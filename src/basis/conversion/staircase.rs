//! The monomials outside a monomial ideal, where they are finitely many.

use crate::arith::Int;
use crate::basis::hilbert::Hilbert;
use crate::basis::monomials::Table;
use crate::basis::monomials::leading::{self, Powers};
use crate::control::{Context, Result};
use crate::poly::order::Rows;
use crate::sort;
use rustc_hash::FxHashSet;

/// Where the pure powers leave room for more monomials than this, they are counted before they are listed.
const COUNTED: f64 = 1e7;
/// An estimate for a monomial, besides two words for each variable.
const MONOMIAL_BYTES: usize = 128;

pub(in crate::basis) struct Staircase {
    /// Ascending.
    pub monomials: Vec<Vec<u64>>,
    /// The same, numbered by their places.
    places: Table,
}

impl Staircase {
    /// For minimal generators; nothing if there are more than `limit` monomials, or infinitely many.
    pub fn new(ideal: &[Powers], vars: usize, order: &Rows, limit: usize, cx: &Context) -> Result<Option<Staircase>> {
        let mut monomials = Vec::new();
        let mut places = Table::new(vars);
        if ideal.iter().any(Vec::is_empty) {
            return Ok(Some(Staircase { monomials, places }));
        }
        // The quotient is finite just if the ideal holds a power of each variable.
        if ideal.iter().filter(|m| m.len() == 1).count() < vars {
            return Ok(None);
        }
        if ideal.iter().filter(|m| m.len() == 1).map(|m| m[0].1 as f64).product::<f64>() > COUNTED {
            let count = Int::from(&Hilbert::of(ideal, vars, cx)?.degree).log2().exp2();
            if count > 2.0 * limit as f64 && limit != usize::MAX {
                return Ok(None);
            }
            cx.afford(count * (MONOMIAL_BYTES + 16 * vars) as f64)?;
        }
        let generators: FxHashSet<&Powers> = ideal.iter().collect();
        let memory = cx.charge(0.0)?;
        // By degree, so a monomial's divisors are all known before it. It is met once, through its last variable.
        monomials.push(vec![0; vars]);
        places.intern(&monomials[0]);
        let mut next = 0;
        while let Some(mut m) = monomials.get(next).cloned() {
            cx.report("monomials", next, 0)?;
            for var in m.iter().rposition(|&e| e > 0).unwrap_or(0)..vars {
                m[var] += 1;
                let mut divisor_is_outside = |lower: usize| {
                    m[lower] == 0 || {
                        m[lower] -= 1;
                        let outside = places.find(&m).is_some();
                        m[lower] += 1;
                        outside
                    }
                };
                if (0..var).all(&mut divisor_is_outside) && !generators.contains(&leading::powers(m.iter().copied())) {
                    memory.grow(MONOMIAL_BYTES + 16 * vars)?;
                    places.intern(&m);
                    monomials.push(m.clone());
                }
                m[var] -= 1;
            }
            places.check_size()?;
            if monomials.len() > limit {
                return Ok(None);
            }
            next += 1;
        }
        sort::by(&mut monomials, |a, b| order.compare(a, b));
        places = Table::with_capacity(vars, monomials.len());
        for m in &monomials {
            places.intern(m);
        }
        Ok(Some(Staircase { monomials, places }))
    }

    pub fn len(&self) -> usize {
        self.monomials.len()
    }

    pub fn place(&self, m: &[u64]) -> Option<usize> {
        self.places.find(m).map(|place| place as usize)
    }
}
