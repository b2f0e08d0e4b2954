//! Runs of normal Euclidean steps, in which the degree falls by one, without an inversion.
//!
//! With l the leading coefficient of b, a step forms l²·a - (q₁x + q₀)·b, which is a known multiple of the remainder.
//! The multiples are divided out once, at the end. A step costs three products a coefficient, and one reduction.

use super::{Aligned, LANES, Lanes, Simd, kernel, slices::padded};
use crate::arith::Fp;

/// The steps from the remainders (r₋₁, r₀) to (r_(k-1), r_k).
pub(crate) struct NormalSteps<E> {
    /// The number k.
    pub steps: usize,
    /// For each lane, the product of the leading coefficients of r₁ to r_(k-2).
    pub inner: Vec<E>,
}

/// What the polynomials of a descent are multiples of the remainders by.
struct Multiples<S: Simd> {
    pair: [S::V; 2],
    /// The product of the leading coefficients so far, as a numerator and a denominator.
    inner: [S::V; 2],
}

/// a·b over the level's short divisor, settled.
#[inline(always)]
fn times<S: Simd>(s: S, a: S::V, b: S::V) -> S::V {
    s.settle(s.reduce_short(s.mul_add(s.empty_sum(), a, b)))
}

impl<S: Simd> Multiples<S> {
    /// From the two leading coefficients of a and of b, the factors of a, b and x·b in step number `step`, from 0.
    #[inline(always)]
    fn advance(&mut self, s: S, step: usize, a: [S::V; 2], b: [S::V; 2]) -> [S::V; 3] {
        let (top, lead) = (s.settle(a[0]), s.settle(b[0]));
        let (square, minus) = (times(s, lead, lead), s.sub(s.splat(0), lead));
        let low = s.settle(s.reduce_short(s.mul_add(s.mul_add(s.empty_sum(), a[1], minus), b[1], top)));
        if step >= 2 {
            self.inner = [times(s, self.inner[0], top), times(s, self.inner[1], self.pair[0])];
        }
        self.pair = [self.pair[1], times(s, self.pair[0], square)];
        [square, low, times(s, top, minus)]
    }

    #[inline(always)]
    fn store(&self, s: S) -> [Lanes; 4] {
        [s.store(self.pair[0]), s.store(self.pair[1]), s.store(self.inner[1]), s.store(self.inner[0])]
    }
}

kernel! {
    /// For one pair of polynomials. Gives the steps taken, and the multiples.
    fn single<s: S>(f: &Fp, pair: &mut [Vec<u64>; 2], limit: usize) -> (usize, [Lanes; 4]) {
        // A vector of zeros comes first, so that x·b is b read from one place before.
        let mut buffers = [0; 2].map(|_| vec![Aligned([0; LANES]); pair[0].len() / LANES + 2]);
        for (buffer, poly) in buffers.iter_mut().zip(&*pair) {
            for (i, vector) in buffer[1..].iter_mut().enumerate() {
                vector.0 = s.store_raw(s.load(&padded(poly, i * LANES)));
            }
        }
        let [mut a, mut b] = buffers.each_mut().map(|buffer| Aligned::words(buffer));
        let mut multiples = Multiples::<S> { pair: [s.splat(1); 2], inner: [s.splat(1); 2] };
        let (mut n, mut steps) = (pair[1].len() - 1, 0);
        while steps < limit && s.store(s.settle(s.load_raw(&[b[LANES + n]; LANES])))[0] != 0 {
            let tops = [s.load_raw(&[a[LANES + n + 1]; LANES]), s.load_raw(&[a[LANES + n]; LANES])];
            let leads = [s.load_raw(&[b[LANES + n]; LANES]), s.load_raw(&[b[LANES + n - 1]; LANES])];
            let (factors, count) = (multiples.advance(s, steps, tops, leads), n.div_ceil(LANES));
            let sources = b[LANES..].as_chunks().0[..count].iter().zip(&b[LANES - 1..].as_chunks().0[..count]);
            // From the top, so that the next step's factors need not wait.
            for (x, (y, z)) in a[LANES..].as_chunks_mut().0[..count].iter_mut().zip(sources).rev() {
                *x = s.store_raw(s.short_sum(&factors, &[s.load_raw(x), s.load_raw(y), s.load_raw(z)]));
            }
            (a, b, n, steps) = (b, a, n - 1, steps + 1);
        }
        for (poly, words) in pair.iter_mut().zip([a, b]) {
            poly.truncate(poly.len() - steps);
            for (target, vector) in poly.chunks_mut(LANES).zip(words[LANES..].as_chunks().0) {
                target.copy_from_slice(&s.store(s.settle(s.load_raw(vector)))[..target.len()]);
            }
        }
        (steps, multiples.store(s))
    }
}

kernel! {
    /// For rows of `width` vectors. The first vector decides the number of steps; the multiples come in four rows.
    fn lockstep<s: S>(f: &Fp, pair: [&mut [Lanes]; 2], width: usize, limit: usize) -> (usize, Vec<Lanes>) {
        let (mut limit, mut results, degree) = (limit, vec![[0; LANES]; 4 * width], pair[1].len() / width - 1);
        let ([upper, lower], mut buffers) = (pair, [0; 2].map(|_| vec![s.splat(0); degree + 2]));
        for column in 0..width {
            let [mut a, mut b] = buffers.each_mut().map(|buffer| &mut buffer[..]);
            for (buffer, rows) in [(&mut *a, &*upper), (&mut *b, &*lower)] {
                for (vector, row) in buffer.iter_mut().zip(rows.chunks_exact(width)) {
                    *vector = s.load(&row[column]);
                }
            }
            let (mut multiples, mut n) = (Multiples::<S> { pair: [s.splat(1); 2], inner: [s.splat(1); 2] }, degree);
            while degree - n < limit && (column > 0 || n == degree || s.store(s.settle(b[n])) != [0; LANES]) {
                let factors = multiples.advance(s, degree - n, [a[n + 1], a[n]], [b[n], b[n - 1]]);
                for j in (1..n).rev() {
                    a[j] = s.short_sum(&factors, &[a[j], b[j], b[j - 1]]);
                }
                a[0] = s.short_sum(&factors[..2], &[a[0], b[0]]);
                (a, b, n) = (b, a, n - 1);
            }
            limit = degree - n;
            for (buffer, rows) in [(&a[..n + 2], &mut *upper), (&b[..=n], &mut *lower)] {
                for (&vector, row) in buffer.iter().zip(rows.chunks_exact_mut(width)) {
                    row[column] = s.store(s.settle(vector));
                }
            }
            for (i, lanes) in multiples.store(s).into_iter().enumerate() {
                results[i * width + column] = lanes;
            }
        }
        (limit, results)
    }
}

/// See [`Field::normal_steps`].
pub(crate) fn normal_steps(
    f: &Fp,
    pair: &mut [Vec<u64>; 2],
    regular: &mut [bool],
    limit: usize,
) -> Option<NormalSteps<u64>> {
    let (width, steps, mut rows) = match regular.len() {
        1 if regular[0] => {
            let (steps, multiples) = single(f, pair, limit);
            (1, steps, multiples.map(|lanes| lanes[0]).to_vec())
        }
        width if width.is_multiple_of(LANES) => {
            let (steps, multiples) =
                lockstep(f, pair.each_mut().map(|rows| rows.as_chunks_mut().0), width / LANES, limit);
            pair.iter_mut().for_each(|rows| rows.truncate(rows.len() - steps * width));
            (width, steps, multiples.into_flattened())
        }
        _ => return None,
    };
    let (inverses, inner) = rows.split_at_mut(3 * width);
    // A leading coefficient that was zero has made a multiple zero.
    inverses.chunks(width).for_each(|row| regular.iter_mut().zip(row).for_each(|(regular, c)| *regular &= *c != 0));
    f.invert_all(inverses);
    pair.iter_mut().zip(inverses.chunks(width)).for_each(|(rows, inverse)| f.mul_lanes(rows, inverse));
    f.mul_each(inner, &inverses[2 * width..]);
    Some(NormalSteps { steps, inner: inner.to_vec() })
}
