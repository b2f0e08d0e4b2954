//! Products and powers of sums, by the usual kernels on tiles whose results fit into memory.
//!
//! How far terms collapse cannot be foreseen, so the size of a tile follows the results of those before it. A tile
//! that the kernels refuse for want of memory is divided.

use super::sum::{Sum, slice};
use super::workspace::Workspace;
use crate::arith::Int;
use crate::control::{AUTO, Context, Result, fail};
use crate::poly::{Poly, with_base};
use std::ops::Range;

/// A power that needs more than this on disk is refused at once.
const MAX_POWER_BYTES: f64 = 1e14;
/// The least that a term takes in memory.
const TERM_BYTES: usize = 16;
/// The most by which a tile is larger than the one before, and by which it is smaller than one that was refused.
const TILE_GROWTH: f64 = 4.0;

/// Ranges of terms of two polynomials.
pub(super) type Tile = [Range<usize>; 2];

/// The most pairs of terms in the next tile.
pub(super) struct Tiling(f64);

impl Tiling {
    pub(super) fn new(space: &Workspace) -> Tiling {
        Tiling((space.shares.block / TERM_BYTES) as f64)
    }

    /// Adds the values of tiles that cover a whole.
    pub(super) fn cover(
        &mut self,
        total: &mut Sum,
        whole: Tile,
        value: &dyn Fn(&Tile, &Context) -> Result<Poly>,
    ) -> Result<()> {
        let space = total.space;
        let mut tiles = vec![whole];
        while let Some(tile) = tiles.pop() {
            space.cx.check()?;
            let pairs = tile[0].len() as f64 * tile[1].len() as f64;
            if pairs > self.0.max(1.0) {
                let longer = usize::from(tile[1].len() > tile[0].len());
                let middle = tile[longer].start.midpoint(tile[longer].end);
                let mut halves = [tile.clone(), tile];
                halves[0][longer].start = middle;
                halves[1][longer].end = middle;
                tiles.extend(halves);
            } else if let Some(value) = space.attempt(|cx| value(&tile, cx))? {
                // Halving leaves tiles between half the limit and the limit, so this aims at one or two blocks.
                let fitting = pairs * 2.0 * space.shares.block as f64 / (value.bytes() + 1) as f64;
                self.0 = fitting.min(self.0.max(pairs * TILE_GROWTH));
                total.add(value)?;
            } else if pairs > 1.0 {
                self.0 = pairs / TILE_GROWTH;
                tiles.push(tile);
            } else {
                // One pair of terms may use all of the budget.
                total.add(value(&tile, space.cx)?)?;
            }
        }
        Ok(())
    }
}

/// The natural logarithm of binomial(n + k, k).
fn log_binomial(n: f64, k: usize) -> f64 {
    (1..=k).map(|i| (n / i as f64).ln_1p()).sum()
}

/// Whether the multinomial expansion of a power has fewer terms than repeated products may form.
fn has_few_collisions(base: &Poly, exponent: u64) -> bool {
    let terms = base.term_count();
    let e = exponent as f64;
    let vars = with_base!(base.ring(), d => base.value(d).num.occurring().len());
    let degree = base.total_degree().unwrap_or(0) as f64;
    log_binomial(e, terms - 1) <= (terms as f64 * e).ln() + log_binomial(e * degree, vars)
}

fn refuse_hopeless_power(base: &Poly, exponent: u64, space: &Workspace) -> Result<()> {
    // Modulo a small or a composite number, most multinomial coefficients may vanish.
    let may_collapse =
        space.modulus.as_ref().is_some_and(|n| *n <= exponent.into() || space.ring.check_domain().is_err());
    let least = || with_base!(space.ring, d => base.value(d).num.least_power_bytes(exponent as f64));
    if !may_collapse && least() > MAX_POWER_BYTES {
        fail!(Limit, "the result is too large: this power would take more than {} TB", MAX_POWER_BYTES / 1e12);
    }
    Ok(())
}

impl<'a> Sum<'a> {
    pub(crate) fn add_product(&mut self, a: Sum<'a>, b: Sum<'a>) -> Result<()> {
        let space = self.space;
        // The smaller factor is read again for each block of the larger.
        let (outer, mut inner) = if a.size() >= b.size() { (a, b) } else { (b, a) };
        let mut tiling = Tiling::new(space);
        let mut blocks = 0;
        outer.for_each_block(&mut |a| {
            inner.share()?.for_each_block(&mut |b| {
                blocks += 1;
                space.cx.report("multiplying blocks", blocks, 0)?;
                let product = |[rows, columns]: &Tile, cx: &Context| {
                    slice(a, rows.clone(), space)?.mul_by(&slice(b, columns.clone(), space)?, AUTO, cx)
                };
                let whole = [0..a.term_count(), 0..b.term_count()];
                tiling.cover(self, whole, &product)
            })
        })
    }

    pub(crate) fn times(self, other: Sum<'a>) -> Result<Sum<'a>> {
        let mut product = Sum::zero(self.space)?;
        product.add_product(self, other).map(|()| product)
    }

    /// 0^0 is 1.
    pub(crate) fn power(mut self, exponent: u64) -> Result<Sum<'a>> {
        let space = self.space;
        match exponent {
            0 => return Sum::of(space.ring.integer(&Int::ONE), space),
            1 => return Ok(self),
            _ => {}
        }
        let (head, is_all) = self.head()?;
        if is_all && head.term_count() <= 1 {
            return Sum::of(head.pow(exponent, space.cx)?, space);
        }
        if is_all && let Some(power) = space.attempt(|cx| head.pow(exponent, cx))? {
            return Sum::of(power, space);
        }
        refuse_hopeless_power(&head, exponent, space)?;
        if is_all && has_few_collisions(&head, exponent) {
            return Sum::binomial_power(&head, exponent, space);
        }
        drop(head);
        let mut power = self.share()?;
        for _ in 1..exponent {
            power = power.times(self.share()?)?;
        }
        Ok(power)
    }

    /// Σ binomial(e, k)·u^k·v^(e - k) for the two halves of the terms, which forms each term of a multinomial expansion
    /// just once. The halves of v are taken in turn, so the depth is the logarithm of the number of terms.
    fn binomial_power(base: &Poly, exponent: u64, space: &'a Workspace<'a>) -> Result<Sum<'a>> {
        let terms = base.term_count();
        let mut u = Sum::of(slice(base, terms / 2..terms, space)?, space)?;
        let mut v = Sum::of(slice(base, 0..terms / 2, space)?, space)?;
        let mut total = Sum::zero(space)?;
        let mut u_power = Sum::of(space.ring.integer(&Int::ONE), space)?;
        let mut binomial = Int::ONE;
        for k in 0..=exponent {
            space.cx.check()?;
            if k > 0 {
                u_power = u_power.times(u.share()?)?;
                binomial = (&binomial * &(exponent - k + 1).into()).div_exact(&k.into());
            }
            let coefficient = space.ring.integer(&binomial);
            if !coefficient.is_zero() {
                total.park()?;
                u_power.park()?;
                let v_power = v.share()?.power(exponent - k)?.times(Sum::of(coefficient, space)?)?;
                total.add_product(u_power.share()?, v_power)?;
            }
        }
        Ok(total)
    }
}
