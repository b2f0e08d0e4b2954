//! Monomials as numbers in a mixed radix, fitted to one product or quotient.
//!
//! Keys add as monomials multiply and compare lexicographically, and are as short as the degrees allow: usually one
//! word, which is then also an index into a dense array.

use super::keys::{Key, Terms};
use crate::coeff::Domain;
use crate::control::{Context, Result};
use crate::poly::sparse::{Layout, MAX_EXPONENT, Sparse};
use std::borrow::Cow;

/// Terms converted one digit after another, while they stay in the first-level cache.
const BLOCK: usize = 512;
/// Terms converted by one thread at a time.
const TASK: usize = 32 * BLOCK;

/// The most keys in a table of conversions, which stays in the first-level cache.
const TABLE_KEYS: u64 = 1 << 12;

#[derive(Clone, Copy)]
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

impl Digit {
    /// This digit and those before it in its word, as one number.
    #[inline]
    fn prefix(&self, word: u64) -> u64 {
        ((u128::from(word << 1) * u128::from(self.magic)) >> 64) as u64 >> self.shift
    }
}

/// Visits a column of each of two tables, given by its first entry on and the length of a row.
#[inline(always)]
fn zip_columns<T>((targets, step): (&mut [T], usize), (sources, stride): (&[u64], usize), visit: impl Fn(&mut T, u64)) {
    if step == 1 && stride == 1 {
        targets.iter_mut().zip(sources).for_each(|(target, &source)| visit(target, source));
    } else {
        targets.chunks_mut(step).zip(sources.chunks(stride)).for_each(|(row, source)| visit(&mut row[0], source[0]));
    }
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

    /// Whether packed monomials serve as well as these keys, once an array is out of the question. They need no
    /// conversion, which is worth a few more words where one is not enough anyway.
    pub(crate) fn yields_to(&self, layout: Layout) -> bool {
        layout.words() <= if self.words == 1 { 1 } else { self.words.max(4) }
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
    pub(crate) fn encode<'a, K: Key, D: Domain>(
        &self,
        poly: &'a Sparse<D>,
        low: &[u64],
        cx: &Context,
    ) -> Result<Cow<'a, [K]>> {
        self.encode_packed(poly.layout, &poly.monomials, low, cx)
    }

    #[inline(never)]
    fn encode_packed<'a, K: Key>(
        &self,
        layout: Layout,
        monomials: &'a [u64],
        low: &[u64],
        cx: &Context,
    ) -> Result<Cow<'a, [K]>> {
        let (words, mask) = (layout.words(), layout.max());
        let same = (self.layout == Some(layout) || low.len() == 1) && low.iter().all(|&exponent| exponent == 0);
        if let Some(keys) = K::cast(monomials, words).filter(|_| same) {
            return Ok(Cow::Borrowed(keys));
        }
        let (mut keys, work) = (cx.defaults::<K>(monomials.len() / words)?, (monomials.len() * low.len()) as f64);
        cx.map(work, keys.chunks_mut(TASK).zip(monomials.chunks(TASK * words)), |(keys, monomials)| {
            for (keys, monomials) in keys.chunks_mut(BLOCK).zip(monomials.chunks(BLOCK * words)) {
                keys.fill(K::zero(self.words));
                for word in (0..words).filter(|_| same) {
                    zip_columns((keys, 1), (&monomials[word..], words), |key, packed| key.words_mut()[word] = packed);
                }
                for digit in self.digits.iter().filter(|_| !same) {
                    let ((word, shift), low, target, stride) =
                        (layout.position(digit.var), low[digit.var], digit.word, digit.stride);
                    zip_columns((keys, 1), (&monomials[word..], words), |key, packed| {
                        key.words_mut()[target] += ((packed >> shift & mask) - low) * stride;
                    });
                }
            }
            Ok(())
        })?;
        Ok(Cow::Owned(keys))
    }

    /// Whether no digit of the key exceeds its variable's span.
    #[inline]
    pub(crate) fn is_within(&self, key: &[u64], spans: &[u64]) -> bool {
        let (mut word, mut above) = (0, 0);
        self.digits.iter().all(|digit| {
            let prefix = digit.prefix(key[digit.word]);
            let value = if digit.word == word { prefix - above * digit.radix } else { prefix };
            (word, above) = (digit.word, prefix);
            value <= spans[digit.var]
        })
    }

    /// The polynomial with these terms, times the monomial `low`.
    pub(crate) fn decode<K: Key, D: Domain>(
        &self,
        domain: &D,
        Terms { keys, coeffs }: Terms<K, D::Elem>,
        low: &[u64],
        cx: &Context,
    ) -> Result<Sparse<D>> {
        let max = self.digits.iter().map(|digit| low[digit.var] + digit.span).chain(low.iter().copied()).max();
        let layout = self.layout.unwrap_or_else(|| Layout::new(low.len(), max.unwrap_or(0).min(MAX_EXPONENT)));
        let monomials = self.decode_words(K::flatten(keys, self.words), layout, low, cx)?;
        Ok(Sparse { domain: domain.clone(), layout, monomials, coeffs })
    }

    /// A digit is its prefix minus a multiple of the prefix before, so a packed word is a sum of multiples of prefixes.
    fn decode_words(&self, mut keys: Vec<u64>, layout: Layout, low: &[u64], cx: &Context) -> Result<Vec<u64>> {
        let (len, words, mut base) = (keys.len() / self.words, layout.words(), Vec::new());
        layout.pack(low, &mut base);
        if self.layout.is_some() || low.len() == 1 {
            if base.iter().any(|&word| word != 0) {
                keys.iter_mut().zip(base.iter().cycle()).for_each(|(word, base)| *word += base);
            }
            return Ok(keys);
        }
        let mut multiples: Vec<(&Digit, usize, u64)> = Vec::with_capacity(self.digits.len() + words);
        for digit in &self.digits {
            let (word, shift) = layout.position(digit.var);
            let correction = (digit.radix << shift).wrapping_neg();
            match multiples.last_mut().filter(|(before, ..)| before.word == digit.word) {
                Some((_, target, multiple)) if *target == word => *multiple = multiple.wrapping_add(correction),
                Some(&mut (before, ..)) => multiples.push((before, word, correction)),
                None => {}
            }
            multiples.push((digit, word, 1 << shift));
        }
        let convert = |keys: &[u64], monomials: &mut [u64]| {
            match base[..] {
                [only] => monomials.fill(only),
                _ => monomials.iter_mut().zip(base.iter().cycle()).for_each(|(word, &base)| *word = base),
            }
            for &(&digit, word, multiple) in &multiples {
                zip_columns((&mut monomials[word..], words), (&keys[digit.word..], self.words), |packed, key| {
                    *packed = packed.wrapping_add(digit.prefix(key).wrapping_mul(multiple));
                });
            }
        };
        let work = (len * multiples.len()) as f64;
        // Sorted keys seldom change their leading digits, and a table converts the others.
        let size = self.strides().find(|&stride| stride <= TABLE_KEYS.min(len as u64 / 16));
        if let Some(size) =
            size.filter(|&size| words == 1 && self.words == 1 && self.size() < len as f64 * size as f64 / 16.0)
        {
            let mut table = vec![0; size as usize];
            convert(&(0..size).collect::<Vec<_>>(), &mut table);
            cx.map(len as f64, keys.chunks_mut(TASK), |keys| {
                let (mut first, mut upper) = (u64::MAX - size, [0]);
                for key in keys {
                    if key.wrapping_sub(first) >= size {
                        first = *key / size * size;
                        convert(&[first], &mut upper);
                    }
                    *key = (upper[0] - base[0]).wrapping_add(table[(*key - first) as usize]);
                }
                Ok(())
            })?;
            return Ok(keys);
        }
        if words == self.words {
            cx.map(work, keys.chunks_mut(TASK * words), |keys| {
                let mut copy = Vec::new();
                for block in keys.chunks_mut(BLOCK * words) {
                    block.clone_into(&mut copy);
                    convert(&copy, block);
                }
                Ok(())
            })?;
            return Ok(keys);
        }
        let _memory = cx.charge(8.0 * len as f64 * words as f64)?;
        let mut monomials = cx.defaults(len * words)?;
        cx.map(work, keys.chunks(TASK * self.words).zip(monomials.chunks_mut(TASK * words)), |(keys, monomials)| {
            keys.chunks(BLOCK * self.words).zip(monomials.chunks_mut(BLOCK * words)).for_each(|(k, m)| convert(k, m));
            Ok(())
        })?;
        Ok(monomials)
    }
}
