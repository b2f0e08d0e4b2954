//! The slice operations of [`Field`](crate::arith::Field) for word-size primes. Ragged ends are scalar or padded.

use super::{LANES, Lanes, Simd, kernel};
use crate::arith::Fp;

#[inline(always)]
fn lanes(slice: &[u64], start: usize) -> &Lanes {
    slice[start..].first_chunk().expect("a whole vector")
}

#[inline(always)]
fn lanes_mut(slice: &mut [u64], start: usize) -> &mut Lanes {
    slice[start..].first_chunk_mut().expect("a whole vector")
}

/// Up to a vector's worth from `start`, padded with zeros.
#[inline(always)]
pub(crate) fn padded(slice: &[u64], start: usize) -> Lanes {
    let rest = slice.get(start..).unwrap_or_default();
    rest.first_chunk().copied().unwrap_or_else(|| std::array::from_fn(|i| rest.get(i).copied().unwrap_or(0)))
}

#[inline(always)]
fn total(f: &Fp, lanes: Lanes) -> u64 {
    f.reduce(lanes.iter().map(|&lane| u128::from(lane)).sum())
}

kernel! {
    pub(crate) fn scale<s: S>(f: &Fp, values: &mut [u64], factor: u64) {
        let ((vectors, tail), m) = (values.as_chunks_mut(), s.constant(factor));
        for v in vectors {
            *v = s.store(s.scale(s.load(v), m));
        }
        tail.iter_mut().for_each(|value| *value = f.times(*value, factor));
    }
}

#[inline(always)]
fn combined<S: Simd, const N: usize>(s: S, target: &Lanes, sources: [&Lanes; N], factors: &[S::M; N]) -> Lanes {
    let mut terms = [s.splat(0); N];
    for (term, source) in terms.iter_mut().zip(sources) {
        *term = s.load(source);
    }
    s.store(s.add_scaled(s.load(target), terms, factors))
}

/// `target += Σ factor·source`, for at least one vector. The stores are aligned, apart from a first and a last vector
/// that overlap the others, and so are computed before them and stored after.
#[inline(always)]
fn accumulate<S: Simd, const N: usize>(s: S, target: &mut [u64], sources: [&[u64]; N], factors: [S::M; N]) {
    let (last, head) = (target.len() - LANES, target.as_ptr().addr().wrapping_neg() % 64 / 8);
    let ends = [
        combined(s, lanes(target, 0), std::array::from_fn(|k| lanes(sources[k], 0)), &factors),
        combined(s, lanes(target, last), std::array::from_fn(|k| lanes(sources[k], last)), &factors),
    ];
    let body = target[head..].as_chunks_mut().0;
    let sources: [&[Lanes]; N] = std::array::from_fn(|k| &sources[k][head..].as_chunks().0[..body.len()]);
    for (i, t) in body.iter_mut().enumerate() {
        *t = combined(s, t, std::array::from_fn(|k| &sources[k][i]), &factors);
    }
    *lanes_mut(target, 0) = ends[0];
    *lanes_mut(target, last) = ends[1];
}

kernel! {
    /// For a target of at least one vector, and a source as long.
    pub(crate) fn sub_scaled<s: S>(f: &Fp, target: &mut [u64], source: &[u64], factor: u64) {
        accumulate(s, target, [source], [s.constant(f.neg(&factor))]);
    }
}

kernel! {
    /// As [`sub_scaled`], for two sources in one pass.
    pub(crate) fn sub_scaled_twice<s: S>(f: &Fp, target: &mut [u64], sources: [&[u64]; 2], factors: [u64; 2]) {
        accumulate(s, target, sources, [s.constant(f.neg(&factors[0])), s.constant(f.neg(&factors[1]))]);
    }
}

kernel! {
    pub(crate) fn mul_each<s: S>(f: &Fp, target: &mut [u64], source: &[u64]) {
        let len = target.len().min(source.len());
        let ((targets, tail), (sources, source_tail)) = (target[..len].as_chunks_mut(), source[..len].as_chunks());
        for (t, x) in targets.iter_mut().zip(sources) {
            *t = s.store(s.mul(s.load(t), s.load(x)));
        }
        tail.iter_mut().zip(source_tail).for_each(|(t, &x)| *t = f.times(*t, x));
    }
}

/// The sum of the products of every `step`-th vector of `a` and `b`, in two chains to hide their latency.
#[inline(always)]
fn strided_dot<S: Simd>(s: S, a: &[u64], b: &[u64], step: usize, count: usize) -> S::V {
    let mut sums = [s.empty_sum(); 2];
    for pair in 0..count / 2 {
        for (k, sum) in sums.iter_mut().enumerate() {
            let start = (2 * pair + k) * step;
            *sum = s.mul_add(*sum, s.load(lanes(a, start)), s.load(lanes(b, start)));
        }
        if (pair + 1) % S::FOLD == 0 {
            sums = [s.fold(sums[0]), s.fold(sums[1])];
        }
    }
    if count % 2 == 1 {
        sums[0] = s.mul_add(sums[0], s.load(lanes(a, (count - 1) * step)), s.load(lanes(b, (count - 1) * step)));
    }
    s.reduce_both(sums)
}

kernel! {
    fn dot_vectors<s: S>(f: &Fp, a: &[u64], b: &[u64], count: usize) -> u64 {
        total(f, s.store(strided_dot(s, a, b, LANES, count)))
    }
}

pub(crate) fn dot(f: &Fp, a: &[u64], b: &[u64]) -> u64 {
    let len = a.len().min(b.len());
    let count = if f.level == super::Level::Portable || len < 4 * LANES { 0 } else { len / LANES };
    let mut sum = Default::default();
    a[count * LANES..len].iter().zip(&b[count * LANES..len]).for_each(|(a, b)| f.add_mul(&mut sum, a, b));
    f.plus(f.take(&mut sum), if count == 0 { 0 } else { dot_vectors(f, a, b, count) })
}

kernel! {
    /// Montgomery's trick down the columns; `invert` inverts the one row of their products.
    pub(crate) fn invert_rows<s: S>(f: &Fp, rows: &mut [Lanes], invert: &dyn Fn(&mut [u64])) {
        let (mut prefixes, mut product) = (Vec::with_capacity(rows.len()), s.splat(1));
        for row in rows.iter() {
            prefixes.push(s.store_raw(product));
            product = s.mul(product, s.load(row));
        }
        let mut inverse = s.store(product);
        invert(&mut inverse);
        let mut inverse = s.load(&inverse);
        for (row, prefix) in rows.iter_mut().zip(&prefixes).rev() {
            (*row, inverse) = (s.store(s.mul(inverse, s.load_raw(prefix))), s.mul(inverse, s.load(row)));
        }
    }
}

kernel! {
    pub(crate) fn mul_lanes<s: S>(f: &Fp, rows: &mut [u64], factors: &[u64]) {
        let (width, (vectors, tail)) = (factors.len(), factors.as_chunks());
        for (column, factor) in vectors.iter().enumerate() {
            let m = s.multiplier(s.load(factor));
            for row in rows.chunks_exact_mut(width) {
                let v = lanes_mut(row, column * LANES);
                *v = s.store(s.scale(s.load(v), m));
            }
        }
        for row in rows.chunks_exact_mut(width).filter(|_| !tail.is_empty()) {
            row[width - tail.len()..].iter_mut().zip(tail).for_each(|(v, &factor)| *v = f.times(*v, factor));
        }
    }
}

kernel! {
    pub(crate) fn sub_mul_lanes<s: S>(f: &Fp, target: &mut [u64], source: &[u64], factors: &[u64]) {
        let (width, (vectors, tail)) = (factors.len(), factors.as_chunks());
        let len = target.len().min(source.len());
        let (target, source) = (&mut target[..len], &source[..len]);
        for (column, factor) in vectors.iter().enumerate() {
            let m = s.multiplier(s.load(factor));
            for start in (column * LANES..len).step_by(width) {
                let t = lanes_mut(target, start);
                *t = s.store(s.sub(s.load(t), s.scale(s.load(lanes(source, start)), m)));
            }
        }
        for (lane, &factor) in (width - tail.len()..).zip(tail) {
            (lane..len).step_by(width).for_each(|i| target[i] = f.minus(target[i], f.times(source[i], factor)));
        }
    }
}

kernel! {
    pub(crate) fn sub_dot_lanes<s: S>(f: &Fp, target: &mut [u64], a: &[u64], b: &[u64]) {
        let (width, len) = (target.len(), a.len().min(b.len()));
        if len == 0 {
            return;
        }
        let (vectors, tail) = target.as_chunks_mut();
        for (column, t) in vectors.iter_mut().enumerate() {
            let start = column * LANES;
            *t = s.store(s.sub(s.load(t), strided_dot(s, &a[start..], &b[start..], width, len / width)));
        }
        for (lane, t) in (width - tail.len()..).zip(tail) {
            let mut sum = Default::default();
            (lane..len).step_by(width).for_each(|i| f.add_mul(&mut sum, &a[i], &b[i]));
            *t = f.minus(*t, f.take(&mut sum));
        }
    }
}

/// Adds to `partial[k]` the k-th powers of `C` vectors of terms, whose chains of products overlap in time.
#[inline(always)]
fn advance<S: Simd, const C: usize>(s: S, values: &mut [u64], ratios: &[u64], partial: &mut [Lanes]) {
    let (mut current, mut steps) = ([s.splat(0); C], [s.constant(0); C]);
    for c in 0..C {
        current[c] = s.load(&padded(values, c * LANES));
        steps[c] = s.multiplier(s.load(&padded(ratios, c * LANES)));
    }
    for sum in partial {
        let mut running = s.load_raw(sum);
        for c in 0..C {
            running = s.add(running, current[c]);
            current[c] = s.scale(current[c], steps[c]);
        }
        *sum = s.store_raw(running);
    }
    for (chunk, value) in values.chunks_mut(LANES).zip(current) {
        chunk.copy_from_slice(&s.store(value)[..chunk.len()]);
    }
}

kernel! {
    pub(crate) fn power_sums<s: S>(f: &Fp, values: &mut [u64], ratios: &[u64], sums: &mut [u64]) {
        for sums in sums.chunks_mut(64) {
            let partial = &mut [[0; LANES]; 64][..sums.len()];
            for (values, ratios) in values.chunks_mut(4 * LANES).zip(ratios.chunks(4 * LANES)) {
                if values.len() > LANES {
                    advance::<S, 4>(s, values, ratios, partial);
                } else {
                    advance::<S, 1>(s, values, ratios, partial);
                }
            }
            for (sum, lanes) in sums.iter_mut().zip(partial) {
                *sum = total(f, s.store(s.load_raw(lanes)));
            }
        }
    }
}
