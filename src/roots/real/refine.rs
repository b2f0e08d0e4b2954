//! Abbott's quadratic interval refinement: a secant step picks one cell of a grid, and two signs confirm it.
//!
//! The grid is squared after each success and coarsened after each failure, down to bisection.

use crate::control::{Context, Result};
use crate::roots::number::{Dyadic, Float};
use crate::roots::univariate::Univariate;

/// The accuracy of a value beyond what the next secant step needs.
const GUARD_BITS: i64 = 24;

/// An interval that holds one simple root, which is not an end.
#[derive(Clone, Debug)]
pub(crate) struct Bracket {
    pub low: Dyadic,
    pub high: Dyadic,
}

impl Bracket {
    /// The bits that the ends have in common; they have one sign.
    pub(crate) fn accuracy(&self) -> i64 {
        self.low.top().min(self.high.top()) - 1 - (&self.high - &self.low).top()
    }

    /// Narrows it to this relative accuracy, for a polynomial without a dyadic root.
    pub(crate) fn refine(&mut self, poly: &Univariate, bits: i64, cx: &Context) -> Result<()> {
        if self.accuracy() >= bits {
            return Ok(());
        }
        let low = poly.nonzero_value(&self.low, None, cx)?;
        let high = poly.nonzero_value(&self.high, low.top().map(|top| top - 32), cx)?;
        let mut secant = Secant { poly, floor: None, bracket: self, values: [low, high], cx };
        while (secant.bracket.high.top() - secant.bracket.low.top()).abs() > 1 {
            let middle = Dyadic::power_of_two((secant.bracket.high.top() + secant.bracket.low.top()).div_euclid(2) - 1);
            let middle = if secant.bracket.low.is_negative() { -&middle } else { middle };
            secant.cut(middle.askew(true), 0)?;
        }
        let target = secant.bracket.low.top().min(secant.bracket.high.top()) - 1 - bits;
        let known = secant.bracket.accuracy();
        // The values at the ends are known to few bits, which bounds the first grid.
        secant.narrow(target, (known / 2).clamp(2, 16))
    }
}

/// A bracket with the values at its ends.
pub(super) struct Secant<'a> {
    pub poly: &'a Univariate,
    /// For a model, the size of its error: no smaller value has a sign.
    pub floor: Option<i64>,
    pub bracket: &'a mut Bracket,
    pub values: [Float; 2],
    pub cx: &'a Context,
}

impl Secant<'_> {
    /// Moves an end to a point, whose value is first computed to `bits` below those at the ends. Tells whether the
    /// root lies above the point, if that can be told.
    pub(super) fn cut(&mut self, point: Dyadic, bits: i64) -> Result<Option<bool>> {
        if point <= self.bracket.low || point >= self.bracket.high {
            return Ok(Some(point <= self.bracket.low));
        }
        let error = self.values[0].top().min(self.values[1].top()).unwrap_or(0) - bits - GUARD_BITS;
        let value = match self.floor {
            Some(floor) => self.poly.signed_value(&point, error, floor, self.cx)?,
            None => Some(self.poly.nonzero_value(&point, Some(error), self.cx)?),
        };
        Ok(value.map(|value| {
            let above = value.is_negative() == self.values[0].is_negative();
            *(if above { &mut self.bracket.low } else { &mut self.bracket.high }) = point;
            self.values[usize::from(!above)] = value;
            above
        }))
    }

    /// Narrows the bracket to a width below 2^target, or as far as a model allows. The first grid has 2^gain cells.
    pub(super) fn narrow(&mut self, target: i64, mut gain: i64) -> Result<()> {
        loop {
            self.cx.check()?;
            let width = &self.bracket.high - &self.bracket.low;
            let missing = width.top() - target;
            if missing <= 0 {
                return Ok(());
            }
            gain = gain.min(missing + 1);
            let unit = width.top() - 1 - gain;
            let [low, high] = self.values.each_ref().map(|v| v.rounded(gain + 32));
            let share = if gain > 1 { (&low / &(&low - &high)).to_dyadic() } else { Dyadic::power_of_two(-1) };
            // The grid has the odd multiples of half a cell, so it misses the short fractions that roots lie near.
            let guess = &(&self.bracket.low + &(&share * &width)).floor(unit) + &Dyadic::power_of_two(unit - 1);
            // The next secant needs the new values to twice the gain, but not beyond the target.
            let bits = (3 * gain).min(missing);
            let Some(above) = self.cut(guess.clone(), bits)? else { return Ok(()) };
            let cell = Dyadic::power_of_two(unit);
            let Some(beyond) = self.cut(if above { &guess + &cell } else { &guess - &cell }, bits)? else {
                return Ok(());
            };
            gain = if above == beyond { (gain / 2).max(1) } else { 2 * gain };
        }
    }
}
