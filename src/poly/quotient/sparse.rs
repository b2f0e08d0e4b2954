//! Exact division in windows of keys.
//!
//! In each window the quotient found so far is multiplied by the divisor with a fast, threaded product, and subtracted.
//! What is left comes only from the window's own quotient terms and the divisor's first few, and is divided the same
//! way, or at last through a heap. So a division costs little more than its product.

use crate::coeff::Domain;
use crate::control::{Charge, Context, Result};
use crate::poly::product::heap::Frontier;
use crate::poly::product::keys::{Key, Terms, View, Window};
use crate::poly::product::radix::Radix;
use crate::poly::product::{Method, Plan};

/// While the quotient or the divisor has fewer terms, the heap is small and beats preparing products.
const HEAP_TERMS: usize = 12;
/// Trades the share of the work that is left inside the windows against their preparation.
const WINDOWS: usize = 24;
/// The fewest terms of the dividend in a window.
const WINDOW_TERMS: usize = 48;

type Quotient<K, D> = Terms<K, <D as Domain>::Elem>;

/// The quotient so far, and the last key settled if it stopped early.
type Partial<K, D> = (Quotient<K, D>, Option<K>);

pub(super) struct Division<'a, K, D: Domain> {
    domain: &'a D,
    divisor: View<'a, K, D::Elem>,
    /// Of the divisor's leading coefficient, if that is a unit.
    inverse: Option<D::Elem>,
    radix: &'a Radix,
    /// Those of the quotient.
    spans: &'a [u64],
    forced: Option<Method>,
    memory: Charge<'a>,
    cx: &'a Context,
}

impl<'a, K: Key, D: Domain> Division<'a, K, D> {
    pub(super) fn new(
        domain: &'a D,
        divisor: View<'a, K, D::Elem>,
        radix: &'a Radix,
        spans: &'a [u64],
        forced: Option<Method>,
        cx: &'a Context,
    ) -> Result<Self> {
        let inverse = domain.divide(&domain.one(), &divisor.coeffs[0]);
        Ok(Division { domain, divisor, inverse, radix, spans, forced, memory: cx.charge(0.0)?, cx })
    }

    pub(super) fn run(&self, dividend: View<K, D::Elem>) -> Result<Option<Quotient<K, D>>> {
        self.solve(dividend, &K::zero(self.radix.words()))
    }

    /// The key of the quotient term that cancels this key, if it lies in the quotient's box.
    #[inline]
    fn quotient_key(&self, key: &K) -> Option<K> {
        let mut quotient = key.clone();
        for (word, leading) in quotient.words_mut().iter_mut().zip(self.divisor.keys[0].words()) {
            *word = word.checked_sub(*leading)?;
        }
        self.radix.is_within(quotient.words(), self.spans).then_some(quotient)
    }

    /// The quotient whose product with the divisor agrees with `dividend` on all keys from `low` up.
    fn solve(&self, dividend: View<K, D::Elem>, low: &K) -> Result<Option<Quotient<K, D>>> {
        let Some(first) = dividend.keys.first() else { return Ok(Some(Terms::default())) };
        let Some(first) = self.quotient_key(first) else { return Ok(None) };
        let divisor = self.divisor.slice(0..self.divisor.keys.partition_point(|key| first.plus(key) >= *low));
        let small =
            divisor.len() <= HEAP_TERMS || dividend.len() < 2 * WINDOW_TERMS || self.forced == Some(Method::Heap);
        let limit = if small { usize::MAX } else { HEAP_TERMS };
        let Some((mut quotient, stop)) = self.by_heap(dividend, divisor, low, limit)? else { return Ok(None) };
        let mut rest = Window { low: low.clone(), high: stop };
        let step = (dividend.len() / (divisor.len() / 4).clamp(1, WINDOWS)).max(WINDOW_TERMS);
        while rest.high.as_ref().is_some_and(|high| high > low) {
            let plan = Plan::new(self.domain, [quotient.view(), divisor], self.radix, self.forced)?;
            let cuts = dividend.within(&rest).keys.get(step).into_iter().flat_map(|cut| {
                let mut aligned = cut.clone();
                aligned.words_mut()[0] = cut.words()[0] / plan.grain() * plan.grain();
                // An aligned cut spares a chunk being formed twice, unless it would take in most of what is left.
                let near = dividend.within(&Window { low: aligned.clone(), high: Some(cut.clone()) }).len() < step;
                Some(if near { aligned } else { cut.clone() })
            });
            let window = rest.split(cuts).swap_remove(0);
            let mut residue = plan.run(&window, dividend, self.cx)?;
            residue.coeffs.iter_mut().for_each(|c| *c = self.domain.neg(c));
            // Recursion must shrink the problem, or the heap takes over.
            let found = match 2 * residue.keys.len() < dividend.len() {
                true => self.solve(residue.view(), &window.low)?,
                false => self.by_heap(residue.view(), divisor, &window.low, usize::MAX)?.map(|(terms, _)| terms),
            };
            let Some(mut found) = found else { return Ok(None) };
            quotient.append(&mut found);
            rest.high = Some(window.low);
        }
        Ok(Some(quotient))
    }

    /// As [`solve`](Self::solve), but stops at `limit` quotient terms, and then also gives the last key it settled.
    fn by_heap(
        &self,
        dividend: View<K, D::Elem>,
        divisor: View<K, D::Elem>,
        low: &K,
        limit: usize,
    ) -> Result<Option<Partial<K, D>>> {
        let (d, mut quotient, mut read, mut undeclared) = (self.domain, Terms::default(), 0, 0);
        let (mut frontier, mut sum, mut pace) =
            (Frontier::new(&divisor.keys[1..], low.clone()), D::Sum::default(), self.cx.pace());
        while let Some(key) = dividend.keys.get(read).max(frontier.peek()).cloned() {
            while let Some((i, j)) = frontier.pop_equal(&key, &quotient.keys) {
                pace.step(8 + d.heap_bytes(&quotient.coeffs[j]))?;
                d.add_mul(&mut sum, &divisor.coeffs[i + 1], &quotient.coeffs[j]);
            }
            let (zero, product) = (d.zero(), d.take(&mut sum));
            let present = dividend.keys.get(read) == Some(&key);
            let coeff = if present { &dividend.coeffs[read] } else { &zero };
            read += usize::from(present);
            if *coeff == product {
                continue;
            }
            let left = d.sub(coeff, &product);
            let coeff = self
                .inverse
                .as_ref()
                .map_or_else(|| d.divide(&left, &divisor.coeffs[0]), |inverse| Some(d.mul(&left, inverse)));
            let (Some(monomial), Some(coeff)) = (self.quotient_key(&key), coeff) else { return Ok(None) };
            undeclared += 16 * key.words().len() + d.heap_bytes(&coeff);
            if undeclared > 1 << 16 {
                self.memory.grow(std::mem::take(&mut undeclared))?;
            }
            quotient.push(monomial, coeff);
            if quotient.keys.len() == limit {
                return Ok(Some((quotient, Some(key))));
            }
            frontier.offer(0, &quotient.keys);
        }
        Ok(Some((quotient, None)))
    }
}
