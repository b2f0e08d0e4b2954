//! Many rows of rational numbers, each reconstructed as soon as it can be and checked modulo a further prime.
//!
//! A residue times the denominator so far is either small, and then it is the numerator, or it reveals a further
//! factor. So the modulus need only exceed a numerator and one such factor, not a numerator and a whole denominator.
//! Neighbouring rows have much the same denominator, so each starts from that of the last.

use super::driver::{Reconstruction, Verdict};
use super::table::ResidueTable;
use super::{Driver, Fractions, Kernel, PrimeImage};
use crate::arith::Int;
use crate::arith::crt::Crt;
use crate::arith::number_theory::lehmer_matrix;
use crate::coeff::{Domain, Integers};
use crate::control::{Charge, Context, Result};

/// The bits by which a value must fall short of the modulus to be believed. A further prime checks it.
const MARGIN: usize = 36;
/// Residues that are combined at once: trades calls against work that is lost when a row fails.
const CHUNK: usize = 32;
/// Each round adds one prime for so many: trades needless primes against failed reconstructions.
const GROWTH: usize = 12;
/// A Euclidean step takes one word operation for so many bits: four products for each limb.
const BITS_AN_OPERATION: usize = 16;

/// A positive d such that d·(d·value mod m) is far below m. It shows as a large quotient in the Euclidean algorithm,
/// after Monagan, and Lehmer's steps never pass one.
fn denominator(value: &Int, modulus: &Int, cx: &Context) -> Result<Option<Int>> {
    // Each remainder is its cofactor times the value, modulo m.
    let mut remainders = [modulus.clone(), value.modulo(modulus)];
    let mut cofactors = [Int::ZERO, Int::ONE];
    let mut sum = <Integers as Domain>::Sum::default();
    let mut pace = cx.pace();
    while !remainders[1].is_zero() {
        pace.step(modulus.bits() / BITS_AN_OPERATION)?;
        let [larger, smaller] = &remainders;
        if larger.bits() > smaller.bits() + MARGIN {
            return Ok(Some(cofactors[1].abs()));
        }
        let step = match lehmer_matrix(larger, smaller) {
            Some(matrix) => matrix.map(|row| row.map(Int::from)),
            None => [[Int::ZERO, Int::ONE], [Int::ONE, -&larger.div_rem(smaller).0]],
        };
        for pair in [&mut remainders, &mut cofactors] {
            *pair = step.each_ref().map(|row| {
                row.iter().zip(&*pair).for_each(|(factor, value)| Integers.add_mul(&mut sum, factor, value));
                Integers.take(&mut sum)
            });
        }
    }
    Ok(None)
}

/// The images of one round, ready to be combined.
pub(super) struct Round<'a> {
    pub table: &'a ResidueTable<'a>,
    pub crt: Crt,
    pub cx: &'a Context,
}

impl Round<'_> {
    /// The row, if there are primes enough. `start` is a guess at a part of its denominator.
    pub(super) fn row(&self, row: usize, start: &Int) -> Result<Option<Fractions>> {
        let ResidueTable { fields, images, .. } = self.table;
        let modulus = self.crt.modulus();
        let len = images[0][row].len();
        let is_small = |value: &Int| value.bits() + MARGIN < modulus.bits();
        // The denominator so far, modulo each prime: multiplying residues by it is cheaper than multiplying integers.
        let mut scales: Vec<u64> = fields.iter().map(|f| f.embed(start)).collect();
        let mut numerators = Vec::with_capacity(len);
        // The further factors of the denominator, each with the number of numerators that were found without it.
        let mut factors = Vec::new();
        for first in (0..len).step_by(CHUNK) {
            let residue = |i: usize, j: usize| fields[i].times(images[i][row][first + j], scales[i]);
            // The factors that this chunk has revealed, which its values still lack.
            let mut extra = Int::ONE;
            for mut value in self.crt.combine(CHUNK.min(len - first), residue, self.cx)? {
                if !extra.is_one() {
                    value = (&value * &extra).symmetric_modulo(modulus);
                }
                if !is_small(&value) {
                    let Some(factor) = denominator(&value, modulus, self.cx)? else { return Ok(None) };
                    value = (&value * &factor).symmetric_modulo(modulus);
                    extra = &extra * &factor;
                    factors.push((numerators.len(), factor));
                }
                numerators.push(value);
            }
            if !extra.is_one() {
                scales.iter_mut().zip(fields).for_each(|(scale, f)| *scale = f.times(*scale, f.embed(&extra)));
            }
        }
        // From the back, so that each numerator is multiplied once, by all the factors that came after it.
        let mut scale = Int::ONE;
        let mut pace = self.cx.pace();
        while let Some((end, factor)) = factors.pop() {
            scale = &scale * &factor;
            let begin = factors.last().map_or(0, |(begin, _)| *begin);
            for numerator in &mut numerators[begin..end] {
                pace.step(modulus.bits())?;
                *numerator = &*numerator * &scale;
            }
        }
        self.in_lowest_terms(numerators, &scale * start).map(Some)
    }

    /// The guess may have had factors that the row does not need.
    fn in_lowest_terms(&self, mut numerators: Vec<Int>, mut denominator: Int) -> Result<Fractions> {
        let mut content = denominator.clone();
        let mut pace = self.cx.pace();
        for numerator in numerators.iter().rev() {
            if content.is_one() {
                break;
            }
            pace.step(self.crt.modulus().bits())?;
            content = content.gcd(numerator);
        }
        if !content.is_one() {
            Integers.divide_all_exact(&mut numerators, &content);
            denominator = denominator.div_exact(&content);
        }
        Ok(Fractions { numerators, denominator })
    }
}

/// Whether a row has the image that stands at its place in the check.
fn agrees(row: &Fractions, check: &PrimeImage, place: usize) -> bool {
    let f = &check.field;
    let scale = f.embed(&row.denominator);
    scale != 0 && row.numerators.iter().zip(&check.rows[place]).all(|(n, &c)| f.embed(n) == f.times(c, scale))
}

struct Checked<'a> {
    check: &'a PrimeImage,
    rows: Vec<Option<Fractions>>,
    /// For the rows that have been found.
    memory: Charge<'a>,
}

impl Checked<'_> {
    /// Fills in rows up to the first that needs more primes. False if one contradicts the check.
    fn fill(&mut self, round: &Round) -> Result<bool> {
        let Checked { check, rows, memory } = self;
        let done = rows.iter().take_while(|row| row.is_some()).count();
        let guess = rows[..done].iter().flatten().next_back().map_or(Int::ONE, |row| row.denominator.clone());
        let terms: usize = check.rows[done..].iter().map(Vec::len).sum();
        let nanos = terms as f64 * Crt::cost(round.table.len());
        // The rows are dealt to the threads in turn, so that all stop at about the same size.
        let threads = round.cx.threads_for(nanos);
        let mut shares: Vec<Vec<_>> = (0..threads).map(|_| Vec::new()).collect();
        for (i, open) in rows.iter_mut().enumerate().filter(|(_, row)| row.is_none()).enumerate() {
            shares[i % threads].push(open);
        }
        let agreements = round.cx.map(nanos, shares, |share| {
            let mut guess = guess.clone();
            for (place, slot) in share {
                let mut row = round.row(place, &guess)?;
                // A guess that has little to do with this row only lengthens its numerators.
                if row.is_none() && !guess.is_one() {
                    row = round.row(place, &Int::ONE)?;
                }
                let Some(row) = row else { break };
                if !agrees(&row, check, place) {
                    return Ok(false);
                }
                memory.grow(row.numerators.iter().map(|value| size_of::<Int>() + value.heap_bytes()).sum())?;
                guess = slot.insert(row).denominator.clone();
            }
            Ok(true)
        })?;
        Ok(!agreements.contains(&false))
    }
}

impl Reconstruction for Checked<'_> {
    fn advance(&mut self, table: &mut ResidueTable, cx: &Context) -> Result<Verdict> {
        let crt = Crt::new(&table.fields, cx)?;
        // The margin makes a false row too unlikely to blame on a lack of primes.
        if !self.fill(&Round { table, crt, cx })? {
            return Ok(Verdict::Refuted);
        }
        if self.rows.iter().all(Option::is_some) {
            return Ok(Verdict::Complete);
        }
        (0..self.rows.len()).filter(|&row| self.rows[row].is_some()).for_each(|row| table.finish_row(row));
        Ok(Verdict::Incomplete)
    }

    fn wanted(&self, table: &ResidueTable) -> usize {
        table.len().div_ceil(GROWTH).max(1)
    }
}

impl Driver<'_> {
    /// The rows of rational numbers that have the image `first`, if there is one, and those of the kernel.
    ///
    /// The image `check` takes no part in finding them, and they must agree with it. All images have its shape.
    /// Nothing if the attempt is given up.
    pub(crate) fn checked(
        &mut self,
        kernel: &Kernel,
        first: Option<PrimeImage>,
        check: &PrimeImage,
    ) -> Result<Option<Vec<Fractions>>> {
        let mut table = ResidueTable::shaped_like(check, self.cx)?;
        if let Some(first) = first {
            table.push(first);
        }
        let mut checked = Checked { check, rows: vec![None; check.rows.len()], memory: self.cx.charge(0.0)? };
        let complete = check.rows.is_empty() || self.run(kernel, &mut table, &mut checked)?;
        Ok(complete.then(|| checked.rows.into_iter().flatten().collect()))
    }
}
