//! Rows of rational numbers from their images, over one denominator for each row.
//!
//! A residue times the denominator so far is either small, and then it is the numerator, or it reveals a further
//! factor. So the modulus need only exceed a numerator and one such factor, not a numerator and a whole denominator.
//! Neighbouring rows have much the same denominator, so each starts from that of the last.

use crate::arith::crt::Crt;
use crate::arith::number_theory::lehmer_matrix;
use crate::arith::{Domain, Fp, Int, Integers};
use crate::basis::f4::Coeffs;
use crate::control::{Charge, Context, Result};

/// The bits by which a value must fall short of the modulus to be believed. A further prime checks it.
const MARGIN: usize = 36;
/// Residues that are combined at once: trades calls against work that is lost when a row fails.
const CHUNK: usize = 32;

/// In lowest terms, with a positive denominator.
pub(crate) struct Row {
    pub numerators: Vec<Int>,
    pub denominator: Int,
}

pub(crate) struct Reconstruction<'a> {
    pub fields: &'a [Fp],
    pub images: &'a [Coeffs<u64>],
    pub crt: Crt,
    /// An image that takes no part.
    pub check: &'a (Fp, Coeffs<u64>),
    pub cx: &'a Context,
}

/// A positive d such that d·(d·value mod m) is far below m. It shows as a large quotient in the Euclidean algorithm,
/// after Monagan, and Lehmer's steps never pass one.
fn denominator(value: &Int, modulus: &Int, cx: &Context) -> Result<Option<Int>> {
    let (mut r, mut t, mut pace) = ([modulus.clone(), value.modulo(modulus)], [Int::ZERO, Int::ONE], cx.pace());
    let mut sum = <Integers as Domain>::Sum::default();
    while !r[1].is_zero() {
        pace.step(modulus.bits() / 16)?;
        if r[0].bits() > r[1].bits() + MARGIN {
            return Ok(Some(t[1].abs()));
        }
        let step = lehmer_matrix(&r[0], &r[1]).map(|matrix| matrix.map(|row| row.map(Int::from)));
        let step = step.unwrap_or_else(|| [[Int::ZERO, Int::ONE], [Int::ONE, -&r[0].div_rem(&r[1]).0]]);
        for pair in [&mut r, &mut t] {
            *pair = step.each_ref().map(|row| {
                row.iter().zip(&*pair).for_each(|(factor, value)| Integers.add_mul(&mut sum, factor, value));
                Integers.take(&mut sum)
            });
        }
    }
    Ok(None)
}

impl Reconstruction<'_> {
    /// The row over a multiple of `start`, if there are primes enough.
    fn row(&self, row: usize, start: &Int) -> Result<Option<Row>> {
        let (modulus, len) = (self.crt.modulus(), self.check.1[row].len());
        let is_small = |value: &Int| value.bits() + MARGIN < modulus.bits();
        let mut scales: Vec<u64> = self.fields.iter().map(|f| f.embed(start)).collect();
        // The factors, each with the number of numerators that were found without it.
        let (mut numerators, mut factors) = (Vec::with_capacity(len), Vec::new());
        for first in (0..len).step_by(CHUNK) {
            let residue = |i: usize, j: usize| self.fields[i].times(self.images[i][row][first + j], scales[i]);
            let mut extra = Int::ONE;
            for mut value in self.crt.combine(CHUNK.min(len - first), residue, self.cx)? {
                if !extra.is_one() {
                    value = (&value * &extra).symmetric_modulo(modulus);
                }
                if !is_small(&value) {
                    let Some(factor) = denominator(&value, modulus, self.cx)? else { return Ok(None) };
                    (value, extra) = ((&value * &factor).symmetric_modulo(modulus), &extra * &factor);
                    factors.push((numerators.len(), factor));
                }
                numerators.push(value);
            }
            if !extra.is_one() {
                scales.iter_mut().zip(self.fields).for_each(|(scale, f)| *scale = f.times(*scale, f.embed(&extra)));
            }
        }
        let (mut scale, mut pace) = (Int::ONE, self.cx.pace());
        while let Some((end, factor)) = factors.pop() {
            scale = &scale * &factor;
            for numerator in &mut numerators[factors.last().map_or(0, |factor| factor.0)..end] {
                pace.step(modulus.bits())?;
                *numerator = &*numerator * &scale;
            }
        }
        let mut denominator = &scale * start;
        let mut content = denominator.clone();
        for numerator in numerators.iter().rev() {
            if content.is_one() {
                break;
            }
            pace.step(modulus.bits())?;
            content = content.gcd(numerator);
        }
        if !content.is_one() {
            Integers.divide_all_exact(&mut numerators, &content);
            denominator = denominator.div_exact(&content);
        }
        Ok(Some(Row { numerators, denominator }))
    }

    fn agrees(&self, row: &Row, place: usize) -> bool {
        let (f, scale) = (&self.check.0, self.check.0.embed(&row.denominator));
        scale != 0 && row.numerators.iter().zip(&self.check.1[place]).all(|(n, &c)| f.embed(n) == f.times(c, scale))
    }

    /// Fills in rows up to the first that needs more primes. False if one contradicts the check.
    pub fn advance(&self, rows: &mut [Option<Row>], memory: &Charge) -> Result<bool> {
        let done = rows.iter().take_while(|row| row.is_some()).count();
        let guess = rows[..done].iter().flatten().next_back().map_or(Int::ONE, |row| row.denominator.clone());
        let terms: usize = self.check.1[done..].iter().map(Vec::len).sum();
        let nanos = terms as f64 * Crt::cost(self.fields.len());
        // Each thread takes every so-manieth row, so that all stop at about the same size.
        let mut shares: Vec<Vec<_>> = (0..self.cx.threads_for(nanos)).map(|_| Vec::new()).collect();
        for (i, open) in rows.iter_mut().enumerate().filter(|(_, row)| row.is_none()).enumerate() {
            let threads = shares.len();
            shares[i % threads].push(open);
        }
        let verdicts = self.cx.map(nanos, shares, |share| {
            let mut guess = guess.clone();
            for (place, slot) in share {
                let mut row = self.row(place, &guess)?;
                if row.is_none() && !guess.is_one() {
                    row = self.row(place, &Int::ONE)?;
                }
                let Some(row) = row else { break };
                if !self.agrees(&row, place) {
                    return Ok(false);
                }
                memory.grow(row.numerators.iter().map(|value| 8 + value.heap_bytes()).sum())?;
                guess = slot.insert(row).denominator.clone();
            }
            Ok(true)
        })?;
        Ok(!verdicts.contains(&false))
    }
}
