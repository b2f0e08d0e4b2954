//! How a step declares its memory.

use super::memory::show;
use super::{Context, Result, fail};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// Larger declarations are refused at once, so that their sums cannot wrap.
const MAX_BYTES: f64 = (isize::MAX / 1024) as f64;

/// Memory counted against the budget until this is dropped. Threads may share one.
#[must_use]
pub(crate) struct Charge<'a> {
    context: &'a Context,
    bytes: AtomicUsize,
}

impl Context {
    /// Declares memory that is about to be allocated. Estimates are floats, so that absurd sizes do not wrap.
    pub(crate) fn charge(&self, bytes: f64) -> Result<Charge<'_>> {
        let charge = Charge { context: self, bytes: AtomicUsize::new(0) };
        if bytes >= MAX_BYTES {
            fail!(Limit, "the result is too large: it needs about {} of memory", show(bytes));
        }
        charge.grow(bytes as usize)?;
        Ok(charge)
    }

    /// Fails unless this much memory could be declared now.
    pub(crate) fn afford(&self, bytes: f64) -> Result<()> {
        self.charge(bytes).map(drop)
    }
}

impl Charge<'_> {
    /// Declares more.
    pub(crate) fn grow(&self, bytes: usize) -> Result<()> {
        if bytes == 0 {
            return Ok(());
        }
        let earlier = self.bytes.fetch_add(bytes, Relaxed);
        self.context.shared.ledger.declare(bytes, earlier, self.context.budget)
    }

    /// Replaces the declaration by the present size of what it stands for.
    pub(crate) fn set(&mut self, bytes: usize) -> Result<()> {
        let before = *self.bytes.get_mut();
        if bytes > before {
            return self.grow(bytes - before);
        }
        self.context.shared.ledger.release(before - bytes);
        *self.bytes.get_mut() = bytes;
        Ok(())
    }
}

impl Drop for Charge<'_> {
    fn drop(&mut self) {
        if let bytes @ 1.. = *self.bytes.get_mut() {
            self.context.shared.ledger.release(bytes);
        }
    }
}
