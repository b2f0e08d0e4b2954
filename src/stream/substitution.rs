//! Substitution in a sum, block by block.
//!
//! The image of Σ c_k·x^k is Σ image(c_k)·v^k, for one variable x with its value v after another. Every step is a
//! product of sums, so no image has to fit into memory. Integers go in last, by the usual kernel.

use super::arithmetic::{Tile, Tiling};
use super::sum::{Sum, slice};
use super::workspace::Workspace;
use crate::control::{Charge, Context, Result};
use crate::poly::{Fraction, POLY_BYTES, Poly, with_base};
use rustc_hash::FxHashMap;

/// The sums of so many variables may stay in memory while those of further ones are formed.
const UNPARKED_LEVELS: usize = 1;

/// A polynomial whose image is being added up.
struct Level<'a> {
    /// Its coefficients in the variable of this level that are still to come, each after its exponent.
    coefficients: Vec<(u64, Poly)>,
    total: Sum<'a>,
    /// The power of the variable before, of which it is the coefficient.
    exponent: u64,
    _memory: Charge<'a>,
}

struct Substitution<'a> {
    space: &'a Workspace<'a>,
    integers: Vec<(usize, Poly)>,
    others: Vec<(usize, Poly)>,
    tiling: Tiling,
    /// Powers of the other values, by their places and exponents; forgotten when they fill a block.
    powers: FxHashMap<(usize, u64), Sum<'a>>,
    power_bytes: u64,
}

impl<'a> Substitution<'a> {
    fn level(&self, poly: &Poly, depth: usize, exponent: u64, total: Sum<'a>) -> Result<Level<'a>> {
        let Workspace { ring, cx, .. } = self.space;
        let var = self.others[depth].0;
        with_base!(ring, d => {
            let Fraction { num, den } = poly.value(d);
            let count = (num.degree(var) + 1).min(num.len() as u64);
            let _memory = cx.charge(poly.bytes() as f64 + count as f64 * POLY_BYTES as f64)?;
            let coefficient = |(power, part)| match den {
                Some(den) => Ok((power, ring.quotient(part, (**den).clone(), cx)?)),
                None => Ok((power, ring.wrap(part))),
            };
            let coefficients = num.coefficients(var).into_iter().map(coefficient).collect::<Result<_>>()?;
            Ok(Level { coefficients, total, exponent, _memory })
        })
    }

    /// Adds the image of a polynomial in which only integers are still to be substituted.
    fn add_value(&mut self, total: &mut Sum<'a>, poly: Poly) -> Result<()> {
        if self.integers.is_empty() {
            return total.add(poly);
        }
        let value =
            |[terms, _]: &Tile, cx: &Context| slice(&poly, terms.clone(), self.space)?.substitute(&self.integers, cx);
        self.tiling.cover(total, [0..poly.term_count(), 0..1], &value)
    }

    /// Adds a sum times a power of the value at this depth.
    fn add_multiple(&mut self, total: &mut Sum<'a>, sum: Sum<'a>, depth: usize, exponent: u64) -> Result<()> {
        if exponent == 0 {
            return total.add_sum(sum);
        }
        if let Some(power) = self.powers.get_mut(&(depth, exponent)) {
            return total.add_product(sum, power.share()?);
        }
        if self.power_bytes > self.space.shares.block as u64 {
            self.powers.clear();
            self.power_bytes = 0;
        }
        let mut power = Sum::of(self.others[depth].1.clone(), self.space)?.power(exponent)?;
        let copy = power.share()?;
        self.power_bytes += power.size();
        self.powers.insert((depth, exponent), power);
        total.add_product(sum, copy)
    }

    /// The total plus the image of a block.
    fn add_image(&mut self, mut total: Sum<'a>, block: &Poly) -> Result<Sum<'a>> {
        if self.others.is_empty() {
            return self.add_value(&mut total, block.clone()).map(|()| total);
        }
        let mut level = self.level(block, 0, 0, total)?;
        let mut outer: Vec<Level> = Vec::new();
        loop {
            let depth = outer.len();
            match level.coefficients.pop() {
                Some((exponent, coefficient)) if depth + 1 == self.others.len() => {
                    let mut value = Sum::zero(self.space)?;
                    self.add_value(&mut value, coefficient)?;
                    self.add_multiple(&mut level.total, value, depth, exponent)?;
                }
                Some((exponent, coefficient)) => {
                    if depth >= UNPARKED_LEVELS {
                        level.total.park()?;
                    }
                    let inner = self.level(&coefficient, depth + 1, exponent, Sum::zero(self.space)?)?;
                    outer.push(std::mem::replace(&mut level, inner));
                }
                None => {
                    let Some(around) = outer.pop() else { return Ok(level.total) };
                    let inner = std::mem::replace(&mut level, around);
                    self.add_multiple(&mut level.total, inner.total, depth - 1, inner.exponent)?;
                }
            }
        }
    }
}

impl<'a> Sum<'a> {
    /// Replaces distinct variables by polynomials, all at once.
    pub(crate) fn substitute(self, values: Vec<(usize, Poly)>) -> Result<Sum<'a>> {
        let space = self.space;
        let (integers, others) = values.into_iter().partition(|(_, value)| value.as_integer().is_some());
        let tiling = Tiling::new(space);
        let mut substitution =
            Substitution { space, integers, others, tiling, powers: FxHashMap::default(), power_bytes: 0 };
        let mut total = Sum::zero(space)?;
        let mut done = 0;
        self.for_each_block(&mut |block| {
            space.cx.report("substituting in terms", done, 0)?;
            done += block.term_count();
            total = substitution.add_image(std::mem::replace(&mut total, Sum::zero(space)?), block)?;
            Ok(())
        })?;
        Ok(total)
    }
}
