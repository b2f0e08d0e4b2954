//! Dense products over an extension, by Kronecker substitution into the ring under it.

use super::Domain;
use crate::arith::convolution::Sums;
use crate::control::{Context, Result};

/// Nanoseconds that the substitution takes for each slot of a result, transforms included.
const NANOS_A_SLOT: f64 = 14.0;
/// The same for a call, whatever its size.
const FIXED_NANOS: f64 = 1500.0;

/// An extension in which a product, before it is reduced, has `stride` coordinates over the base.
pub(super) struct Spread<'a, B: Domain, E> {
    pub base: &'a B,
    pub stride: usize,
    /// Writes the coordinates of an element into zeros.
    pub write: &'a (dyn Fn(&E, &mut [B::Elem]) + Sync),
    /// Reduces a product, whose coordinates it may use as scratch.
    pub fold: &'a (dyn Fn(&mut [B::Elem]) -> E + Sync),
}

/// Whether the substitution beats the definition, at `nanos` a product.
pub(super) fn pays<E>(operands: &[&[E]], sums: Sums, stride: usize, nanos: f64) -> bool {
    let lengths = || sums.iter().copied().flatten().map(|&(i, j)| (operands[i].len() as f64, operands[j].len() as f64));
    let products: f64 = lengths().map(|(a, b)| a * b).sum();
    let slots = lengths().map(|(a, b)| a + b).sum::<f64>() * stride as f64;
    products * nanos > slots * NANOS_A_SLOT + FIXED_NANOS
}

impl<B: Domain, E: Send + Sync> Spread<'_, B, E> {
    pub(super) fn convolve(&self, operands: &[&[E]], sums: Sums, cx: &Context) -> Result<Vec<Vec<E>>> {
        let slots = operands.iter().map(|operand| operand.len() * self.stride).sum::<usize>();
        let _memory = cx.charge(3.0 * (slots * size_of::<B::Elem>()) as f64)?;
        let mut pace = cx.pace();
        let mut spread = Vec::with_capacity(operands.len());
        for operand in operands {
            let mut slots = vec![self.base.zero(); operand.len() * self.stride];
            for (element, slots) in operand.iter().zip(slots.chunks_mut(self.stride)) {
                pace.step(self.stride)?;
                (self.write)(element, slots);
            }
            // An element fills its slots only up to the middle, so that products end where their last slots do.
            slots.truncate(slots.len().saturating_sub(self.stride / 2));
            spread.push(slots);
        }
        let products = self.base.convolve(&spread.iter().map(Vec::as_slice).collect::<Vec<_>>(), sums, cx)?;
        let mut results = Vec::with_capacity(products.len());
        for mut product in products {
            let mut result = Vec::with_capacity(product.len() / self.stride);
            for slots in product.chunks_mut(self.stride) {
                pace.step(self.stride * self.stride)?;
                result.push((self.fold)(slots));
            }
            results.push(result);
        }
        Ok(results)
    }
}
