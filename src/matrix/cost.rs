//! What arithmetic on minors costs, for the choosers.

use crate::coeff::Domain;
use crate::poly::Sparse;

/// A rough figure for the nanoseconds of one product of two minors of each order k, and its division. A minor has as
/// many terms as its box of degrees, or as there are ways to choose them, allow.
pub(crate) fn minor_product_cost<D: Domain>(entries: &[&Sparse<D>]) -> impl Fn(f64) -> f64 + use<D> {
    let nonzero = entries.iter().filter(|entry| !entry.is_zero()).count().max(1) as f64;
    let terms = entries.iter().map(|entry| entry.len()).sum::<usize>() as f64 / nonzero;
    let (fill, field) = (nonzero / entries.len() as f64, !entries[0].domain.grows());
    let domain = entries[0].domain.clone();
    let stride = domain.convolution_stride() as f64;
    let bits = entries.iter().map(|entry| entry.max_bits()).sum::<usize>() as f64 / nonzero;
    // For each variable: the sum of its degrees, and the number of entries that hold it.
    let mut degrees = vec![(0.0f64, 0.0f64); entries[0].vars()];
    for entry in entries.iter().filter(|entry| !entry.is_constant()) {
        for ((sum, count), degree) in degrees.iter_mut().zip(entry.degrees()).filter(|(_, degree)| *degree > 0) {
            (*sum, *count) = (*sum + degree as f64, *count + 1.0);
        }
    }
    degrees.retain(|&(_, count)| count > 0.0);
    let all = entries.len() as f64;
    move |k| {
        let degree = |k: f64, (sum, count): (f64, f64)| k * sum / count * (1.0 - (1.0 - count / all).powf(k));
        let volume = |k: f64| degrees.iter().map(|&variable| 1.0 + degree(k, variable)).product::<f64>();
        let size = volume(k).min((terms * (1.0 + fill * (k - 1.0) / 2.7)).powf(k));
        let bits = if field { bits } else { k * (bits + (k * terms).log2() / 2.0) };
        let each = if bits < 62.0 && stride == 1.0 { 2.0 } else { domain.product_cost(bits, bits) };
        400.0
            + 60.0 * stride * size
            + (size * size * each).min(crate::arith::convolution::transform_cost(
                stride * volume(2.0 * k),
                5,
                2.0 * bits,
            ))
    }
}
