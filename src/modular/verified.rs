//! Numbers of unknown size, which are guessed as soon as the images allow and then put to the caller's test.
//!
//! The primes that are spent follow the size of the result, which is often far below any bound on it.

use super::checked::Round;
use super::driver::{Reconstruction, Verdict};
use super::table::ResidueTable;
use super::{Driver, Fractions, Kernel, PrimeImage};
use crate::arith::Int;
use crate::arith::crt::Crt;
use crate::control::{Context, Result};

/// Integers this many bits shorter than the modulus are taken to have stabilised: trades needless primes against
/// needless tests.
const STABLE_BITS: usize = 10;
/// Each round adds one prime for so many: trades needless primes against combining all of them again.
const GROWTH: usize = 3;

/// What the residues are images of.
#[derive(Clone, Copy)]
pub(crate) enum Numbers {
    Integers,
    /// Found by Wang's method, which leaves no margin and so needs the fewest primes for short fractions.
    Rationals,
    /// Long rows of fractions with much the same denominator, found with a margin and one denominator at a time.
    CommonDenominator,
}

/// The values themselves, if one more prime is unlikely to change them.
fn stable_integers(values: Vec<Int>, modulus: &Int) -> Option<Fractions> {
    let longest = values.iter().map(Int::bits).max().unwrap_or(0);
    (longest + STABLE_BITS < modulus.bits()).then_some(Fractions { numerators: values, denominator: Int::ONE })
}

/// The fractions that are congruent to the values, with both parts below the square root of half the modulus.
fn balanced_fractions(values: Vec<Int>, modulus: &Int, cx: &Context) -> Result<Option<Fractions>> {
    let mut fractions = Vec::with_capacity(values.len());
    let mut common = Int::ONE;
    for value in values {
        let Some((numerator, denominator)) = value.reconstruct_rational(modulus, cx)? else { return Ok(None) };
        common = common.lcm(&denominator);
        // Most residues are congruent to some such fraction, but false ones have unrelated denominators.
        if common.bits() > modulus.bits() {
            return Ok(None);
        }
        fractions.push((numerator, denominator));
    }
    let numerators = fractions.iter().map(|(numerator, own)| numerator * &common.div_exact(own)).collect();
    Ok(Some(Fractions { numerators, denominator: common }))
}

struct Verified<'a> {
    numbers: Numbers,
    max_bits: f64,
    accepts: &'a mut dyn FnMut(&[Fractions]) -> Result<bool>,
    /// The last candidate that failed the test.
    refuted: Option<Vec<Fractions>>,
}

impl Verified<'_> {
    /// Nothing, if some row plainly needs more primes.
    fn candidate(&self, table: &ResidueTable, cx: &Context) -> Result<Option<Vec<Fractions>>> {
        let round = Round { table, crt: Crt::new(&table.fields, cx)?, cx };
        let modulus = round.crt.modulus();
        let mut candidate = Vec::new();
        for (row, first) in table.images[0].iter().enumerate() {
            let values = || round.crt.combine(first.len(), |i, j| table.images[i][row][j], cx);
            let guess = match self.numbers {
                Numbers::Integers => stable_integers(values()?, modulus),
                Numbers::Rationals => balanced_fractions(values()?, modulus, cx)?,
                Numbers::CommonDenominator => round.row(row, &Int::ONE)?,
            };
            let Some(guess) = guess else { return Ok(None) };
            candidate.push(guess);
        }
        Ok(Some(candidate))
    }
}

impl Reconstruction for Verified<'_> {
    fn advance(&mut self, table: &mut ResidueTable, cx: &Context) -> Result<Verdict> {
        if let Some(candidate) = self.candidate(table, cx)? {
            // A wrong candidate that further primes confirm is not short of primes: the images are of something else.
            if self.refuted.as_ref() == Some(&candidate) {
                return Ok(Verdict::Refuted);
            }
            if (self.accepts)(&candidate)? {
                return Ok(Verdict::Complete);
            }
            self.refuted = Some(candidate);
        }
        Ok(if table.bits() > self.max_bits { Verdict::Refuted } else { Verdict::Incomplete })
    }

    fn wanted(&self, table: &ResidueTable) -> usize {
        table.len().div_ceil(GROWTH)
    }
}

impl Driver<'_> {
    /// What `verify` makes of the first candidate that it accepts, from the image `first` and those of the kernel.
    ///
    /// Nothing if the attempt is given up, at the latest when the product of the primes has passed 2^`max_bits`.
    pub(crate) fn verified<T>(
        &mut self,
        kernel: &Kernel,
        first: PrimeImage,
        numbers: Numbers,
        max_bits: f64,
        mut verify: impl FnMut(&[Fractions]) -> Result<Option<T>>,
    ) -> Result<Option<T>> {
        let mut result = None;
        let accepts = &mut |candidate: &[Fractions]| {
            result = verify(candidate)?;
            Ok(result.is_some())
        };
        let mut table = ResidueTable::shaped_like(&first, self.cx)?;
        table.push(first);
        self.run(kernel, &mut table, &mut Verified { numbers, max_bits, accepts, refuted: None })?;
        Ok(result)
    }
}
