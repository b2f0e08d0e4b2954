//! Monomials as numbers in a mixed radix, fitted to one product or quotient.
//!
//! Keys add as monomials multiply and compare lexicographically, and are as short as the degrees allow: usually one
//! word, which is then also an index into a dense array.

use super::keys::{Key, Terms};
use crate::arith::Domain;
use crate::control::{Context, Result, prefer_huge_pages};
use crate::poly::sparse::{Layout, Sparse};
use std::mem::MaybeUninit;

struct Digit {
    var: usize,
    word: usize,
    radix: u64,
    /// The greatest value that the digit takes.
    span: u64,
    stride: u64,
    /// Division by the stride is a product by this and a shift, for keys below 2^63.
    magic: u64,
    shift: u32,
}

/// One digit for each variable whose exponent varies.
pub(crate) struct Radix {
    digits: Vec<Digit>,
    words: usize,
    /// The layout that the keys are the packed monomials of, if any.
    layout: Option<Layout>,
}

impl Radix {
    /// For exponents that exceed their least value by at most `spans`.
    pub(crate) fn new(spans: &[u64]) -> Radix {
        let (mut digits, mut words, mut stride) = (Vec::with_capacity(spans.len()), 1, 1u64);
        for (var, span) in spans.iter().enumerate().rev().filter(|(_, span)| **span > 0) {
            if stride.checked_mul(span + 1).is_none_or(|size| size > 1 << 63) {
                (words, stride) = (words + 1, 1);
            }
            let shift = stride.next_power_of_two().ilog2();
            let magic = (1u128 << (63 + shift)).div_ceil(stride.into()) as u64;
            digits.push(Digit { var, word: words, radix: span + 1, span: *span, stride, magic, shift });
            stride *= span + 1;
        }
        digits.reverse();
        digits.iter_mut().for_each(|digit| digit.word = words - digit.word);
        Radix { digits, words, layout: None }
    }

    /// The radix whose keys are packed monomials.
    pub(crate) fn packed(layout: Layout, spans: &[u64]) -> Radix {
        let digit = |(var, &span): (usize, &u64)| {
            let (word, shift) = layout.position(var);
            Digit {
                var,
                word,
                radix: (layout.max() + 1).saturating_mul(2),
                span,
                stride: 1 << shift,
                magic: 1 << 63,
                shift,
            }
        };
        Radix { digits: spans.iter().enumerate().map(digit).collect(), words: layout.words(), layout: Some(layout) }
    }

    /// Whether the keys can index an array.
    pub(crate) fn is_compact(&self) -> bool {
        self.words == 1 && self.layout.is_none()
    }

    pub(crate) fn words(&self) -> usize {
        self.words
    }

    /// The number of keys.
    pub(crate) fn size(&self) -> f64 {
        self.digits.iter().map(|digit| digit.radix as f64).product()
    }

    /// The values of one unit of each digit, descending, and the number of keys before them; for keys of one word.
    pub(crate) fn strides(&self) -> impl Iterator<Item = u64> + '_ {
        self.digits
            .first()
            .map(|top| top.stride * top.radix)
            .into_iter()
            .chain(self.digits.iter().map(|digit| digit.stride))
    }

    /// The keys of a polynomial's monomials, divided by the monomial `low`.
    #[inline(never)]
    pub(crate) fn encode<K: Key, D: Domain>(&self, poly: &Sparse<D>, low: &[u64]) -> Vec<K> {
        if let Some(layout) = self.layout {
            let mut offset = Vec::new();
            layout.pack(low, &mut offset);
            let key = |monomial: &[u64]| {
                let mut key = K::zero(self.words);
                key.words_mut().iter_mut().zip(monomial).zip(&offset).for_each(|((word, own), low)| *word = own - low);
                key
            };
            return poly.monomials_in(layout).chunks_exact(self.words).map(key).collect();
        }
        let fields: Vec<_> =
            self.digits.iter().map(|d| (poly.layout.position(d.var), low[d.var], d.word, d.stride)).collect();
        let (mask, mut keys) = (poly.layout.max(), Vec::with_capacity(poly.len()));
        prefer_huge_pages(&keys);
        keys.extend(poly.monomials.chunks_exact(poly.layout.words()).map(|monomial| {
            let mut key = K::zero(self.words);
            for &((word, shift), low, target, stride) in &fields {
                key.words_mut()[target] += ((monomial[word] >> shift & mask) - low) * stride;
            }
            key
        }));
        keys
    }

    /// Calls `visit(index of the digit, its variable, its value)` for every digit.
    #[inline]
    fn for_each_digit(&self, key: &[u64], mut visit: impl FnMut(usize, usize, u64)) {
        let (mut word, mut above) = (0, 0);
        for (i, digit) in self.digits.iter().enumerate() {
            if digit.word != word {
                (word, above) = (digit.word, 0);
            }
            let quotient = ((u128::from(key[word] << 1) * u128::from(digit.magic)) >> 64) as u64 >> digit.shift;
            visit(i, digit.var, quotient - above * digit.radix);
            above = quotient;
        }
    }

    /// Whether no digit of the key exceeds its variable's span.
    #[inline]
    pub(crate) fn is_within(&self, key: &[u64], spans: &[u64]) -> bool {
        let mut within = true;
        self.for_each_digit(key, |_, var, value| within &= value <= spans[var]);
        within
    }

    /// The polynomial with the terms of consecutive windows, times the monomial `low`.
    pub(crate) fn decode<K: Key, D: Domain>(
        &self,
        domain: &D,
        mut parts: Vec<Terms<K, D::Elem>>,
        low: &[u64],
        cx: &Context,
    ) -> Result<Sparse<D>> {
        let max = self.digits.iter().map(|digit| low[digit.var] + digit.span).chain(low.iter().copied()).max();
        let layout = Layout::new(low.len(), max.unwrap_or(0).min(crate::poly::sparse::MAX_EXPONENT));
        let (len, words) = (parts.iter().map(|part| part.keys.len()).sum::<usize>(), layout.words());
        let _memory = cx.charge(8.0 * len as f64 * words as f64)?;
        let mut base = Vec::new();
        layout.pack(low, &mut base);
        let positions: Vec<(usize, u32)> = self.digits.iter().map(|digit| layout.position(digit.var)).collect();
        let pack = |key: &[u64]| {
            let mut packed = base[0];
            self.for_each_digit(key, |i, _, value| packed += value << positions[i].1);
            packed
        };
        if let ([Terms { keys, coeffs }], 1) = (&mut parts[..], words)
            && let Some(keys) = K::as_plain(keys)
        {
            if low.len() > 1 || low.first() != Some(&0) {
                cx.map(4.0 * len as f64, keys.chunks_mut(1 << 14), |keys| {
                    keys.iter_mut().for_each(|key| *key = pack(&[*key]));
                    Ok(())
                })?;
            }
            return Ok(Sparse {
                domain: domain.clone(),
                layout,
                monomials: std::mem::take(keys),
                coeffs: std::mem::take(coeffs),
            });
        }
        let mut monomials = vec![0; len * words];
        prefer_huge_pages(&monomials);
        let (mut jobs, mut rest) = (Vec::new(), &mut monomials[..]);
        for keys in parts.iter().flat_map(|part| part.keys.chunks(1 << 14)) {
            jobs.extend(rest.split_off_mut(..keys.len() * words).map(|monomials| (keys, monomials)));
        }
        cx.map(4.0 * len as f64, jobs, |(keys, monomials)| {
            for (key, monomial) in keys.iter().zip(monomials.chunks_exact_mut(words)) {
                if let [only] = monomial {
                    *only = pack(key.words());
                } else {
                    monomial.copy_from_slice(&base);
                    self.for_each_digit(key.words(), |i, _, value| monomial[positions[i].0] += value << positions[i].1);
                }
            }
            Ok(())
        })?;
        let coeffs = if let [only] = &mut parts[..] {
            std::mem::take(&mut only.coeffs)
        } else {
            concatenate(parts.into_iter().map(|part| part.coeffs).collect(), cx)?
        };
        Ok(Sparse { domain: domain.clone(), layout, monomials, coeffs })
    }
}

/// Joins vectors on two threads: most of the time goes to the first touch of each page.
fn concatenate<E: Send>(parts: Vec<Vec<E>>, cx: &Context) -> Result<Vec<E>> {
    let len = parts.iter().map(Vec::len).sum();
    let mut whole = Vec::with_capacity(len);
    prefer_huge_pages(&whole);
    let mut rest = whole.spare_capacity_mut();
    let jobs: Vec<_> =
        parts.into_iter().map(|part| (rest.split_off_mut(..part.len()).unwrap_or_default(), part)).collect();
    // A join has no checkpoint, at which the values that have moved would leak.
    let (mut first, fill) = (jobs, |jobs: Vec<(&mut [MaybeUninit<E>], Vec<E>)>| {
        jobs.into_iter()
            .for_each(|(places, part)| places.iter_mut().zip(part).for_each(|(p, value)| _ = p.write(value)));
        Ok(())
    });
    let second = first.split_off(first.len() / 2);
    cx.join(3.0 * len as f64, || fill(first), || fill(second))?;
    // SAFETY: the jobs have written the first `len` places.
    unsafe { whole.set_len(len) };
    Ok(whole)
}
