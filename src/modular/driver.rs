//! The loop over the primes, and the loop over the attempts.

use super::primes::Supply;
use super::table::ResidueTable;
use super::{Kernel, Outcome, Prime, PrimeImage, RandomPrimes, listed_primes};
use crate::arith::Fp;
use crate::control::{Context, Result, Rng, fail};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// An attempt is given up once the strays outnumber the images by more than this: trades the images that are spent on
/// a bad first prime against the chance to give up on a good one.
const STRAY_LEAD: usize = 3;

/// What a reconstruction makes of the images so far.
pub(super) enum Verdict {
    Complete,
    /// It needs more primes.
    Incomplete,
    /// More primes will not help.
    Refuted,
}

/// A way from residues back to numbers, which also says when to stop.
pub(super) trait Reconstruction {
    /// Called whenever the table has grown.
    fn advance(&mut self, table: &mut ResidueTable, cx: &Context) -> Result<Verdict>;

    /// The primes to add in the next round, at least one.
    fn wanted(&self, table: &ResidueTable) -> usize;

    /// The number of primes in all, if that is known beforehand.
    fn total(&self) -> Option<usize> {
        None
    }
}

type PrimeFilter<'a> = Box<dyn FnMut(&Fp) -> Result<bool> + 'a>;

pub(crate) struct Driver<'a> {
    supply: Supply,
    /// Passes over primes before they count as drawn.
    filter: Option<PrimeFilter<'a>>,
    pub(super) cx: &'a Context,
}

impl<'a> Driver<'a> {
    /// With the [listed primes](listed_primes), for a result that a bound or a test decides. The first of them are at
    /// hand, and all suit transforms. The seeds of the images are drawn from `seeds`.
    pub(crate) fn listed(seeds: Rng, cx: &'a Context) -> Self {
        Self::listed_from(listed_primes(0), seeds, cx)
    }

    /// The same for a caller that counts its own attempts, since each chooses more than primes, and that has used the
    /// first listed prime of this one.
    pub(crate) fn after_first_listed(attempt: u32, cx: &'a Context) -> Self {
        Self::listed_from(listed_primes(attempt).skip(1), cx.rng(), cx)
    }

    /// The same for a caller that has used none of them.
    pub(crate) fn listed_for(attempt: u32, cx: &'a Context) -> Self {
        Self::listed_from(listed_primes(attempt), cx.rng(), cx)
    }

    fn listed_from(fields: impl Iterator<Item = Fp> + 'static, seeds: Rng, cx: &'a Context) -> Self {
        Driver { supply: Supply::Listed { fields: Box::new(fields), seeds }, filter: None, cx }
    }

    /// With random primes, for a result that rests on their luck.
    pub(crate) fn random(cx: &'a Context) -> Self {
        Driver { supply: Supply::Random(RandomPrimes::new(cx)), filter: None, cx }
    }

    /// Takes only the primes that the filter accepts, such as those that split in a number field.
    pub(crate) fn preferring(self, filter: impl FnMut(&Fp) -> Result<bool> + 'a) -> Self {
        Driver { filter: Some(Box::new(filter)), ..self }
    }

    /// The next prime, for an image that starts or checks an attempt.
    pub(crate) fn prime(&mut self) -> Result<Prime> {
        let Some(prime) = self.draw(1)?.pop() else { fail!(Limit, "the supply of primes ran out") };
        Ok(prime)
    }

    /// The result of the first attempt that has one. Each starts from other primes.
    pub(crate) fn retry<T>(
        mut self,
        attempts: u32,
        mut attempt: impl FnMut(&mut Self) -> Result<Option<T>>,
    ) -> Result<Option<T>> {
        for number in 0..attempts {
            self.supply.start(number);
            if let Some(result) = attempt(&mut self)? {
                return Ok(Some(result));
            }
        }
        Ok(None)
    }

    /// Adds images to the table until the reconstruction is complete. False if the attempt is given up.
    pub(super) fn run(
        &mut self,
        kernel: &Kernel,
        table: &mut ResidueTable,
        reconstruction: &mut dyn Reconstruction,
    ) -> Result<bool> {
        let mut examined = 0;
        let mut strays = 0;
        let mut rejected_in_a_row = 0;
        loop {
            // A round of bad primes alone has brought nothing to look at.
            if table.len() > examined {
                examined = table.len();
                match reconstruction.advance(table, self.cx)? {
                    Verdict::Complete => return Ok(true),
                    Verdict::Refuted => return Ok(false),
                    Verdict::Incomplete => {}
                }
            }
            let count = kernel.schedule.round(reconstruction.wanted(table), self.cx);
            table.reserve(count)?;
            let primes = self.draw(count)?;
            let outcomes = self.images(kernel, &primes, table, reconstruction.total())?;
            for (prime, outcome) in primes.iter().zip(outcomes) {
                rejected_in_a_row = if matches!(outcome, Outcome::Rejected) { rejected_in_a_row + 1 } else { 0 };
                match outcome {
                    Outcome::Image(rows) => table.push(PrimeImage { field: prime.field, rows }),
                    Outcome::Stray => strays += 1,
                    Outcome::Rejected => {}
                }
            }
            // Bad primes are rare, so a shape that most primes contradict has come from one.
            let outvoted = strays > table.len() + STRAY_LEAD;
            if outvoted || rejected_in_a_row > kernel.rejections || primes.is_empty() {
                return Ok(false);
            }
        }
    }

    /// Fewer than `count` at the end of the list. Finding many takes long, so each passes a checkpoint.
    fn draw(&mut self, count: usize) -> Result<Vec<Prime>> {
        let mut primes = Vec::with_capacity(count);
        while primes.len() < count
            && let Some(prime) = self.supply.draw()
        {
            self.cx.check()?;
            if self.filter.as_mut().map_or(Ok(true), |accepts| accepts(&prime.field))? {
                primes.push(prime);
            }
        }
        Ok(primes)
    }

    /// One round, in the order of its primes.
    fn images(
        &self,
        kernel: &Kernel,
        primes: &[Prime],
        table: &ResidueTable,
        total: Option<usize>,
    ) -> Result<Vec<Outcome>> {
        let cx = self.cx;
        let done = AtomicUsize::new(table.len());
        cx.map(kernel.schedule.nanos(primes.len()), primes, |prime| {
            cx.report("primes", done.fetch_add(1, Relaxed), total.unwrap_or(0))?;
            let mut outcome = (kernel.image)(prime)?;
            if let Outcome::Image(rows) = &mut outcome {
                table.drop_finished_rows(rows);
            }
            Ok(outcome)
        })
    }
}
