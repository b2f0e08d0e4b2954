//! How the memory budget is divided, and what all polynomials of one calculation share.

use super::keys::Keys;
use super::tape::Scratch;
use crate::arith::Int;
use crate::control::{Context, ErrorKind, Result, fail};
use crate::poly::Ring;

/// What stands for the budget where the context has none.
const DEFAULT_BUDGET: usize = 1 << 30;
/// Below this, the shares would hold only a few terms.
const MIN_BUDGET: usize = 256 << 10;
/// A block, and the buffers of a merge, each take this part of the budget. About eight are in use at once.
const PARTS: usize = 64;
/// A kernel may declare this part at most. It takes up to three times what it declares, as its vectors grow.
const KERNEL_PART: usize = 5;
/// Trades the number of runs against the time for which sorting a block reaches no checkpoint.
const MAX_BLOCK: usize = 4 << 20;
/// The bytes of one read or write: trades calls of the system against the number of runs in a merge.
const BUFFERS: [usize; 2] = [1 << 10, 1 << 16];
/// The runs in a merge, where the least buffer allows so many.
const FAN_IN: usize = 64;

/// Sizes in bytes that keep a calculation within its budget.
#[derive(Clone, Copy)]
pub(crate) struct Shares {
    /// Of a polynomial that is held in memory.
    pub block: usize,
    /// Of a tape that is being read or written; a power of two.
    pub buffer: usize,
    /// Of all that is declared while a kernel runs.
    kernel: usize,
}

impl Shares {
    pub(crate) fn new(cx: &Context) -> Result<Shares> {
        let budget = cx.memory_budget().unwrap_or(DEFAULT_BUDGET);
        if budget < MIN_BUDGET {
            fail!(Limit, "the memory budget of {budget} bytes is too small: a stream needs {MIN_BUDGET}");
        }
        let block = (budget / PARTS).min(MAX_BLOCK);
        let buffer = (1usize << (block / FAN_IN).ilog2()).clamp(BUFFERS[0], BUFFERS[1]);
        Ok(Shares { block, buffer, kernel: budget / KERNEL_PART })
    }

    /// The most runs in one merge.
    pub(super) fn fan_in(self) -> usize {
        self.block / self.buffer
    }
}

pub(crate) struct Workspace<'a> {
    /// Over Q or Z/n, and without parameters.
    pub ring: Ring,
    pub cx: &'a Context,
    pub shares: Shares,
    pub(super) scratch: &'a Scratch<'a>,
    pub(super) keys: Keys,
    pub(super) modulus: Option<Int>,
    /// The context with the kernels' share as its budget.
    kernel: Context,
}

impl<'a> Workspace<'a> {
    pub(crate) fn new(ring: Ring, scratch: &'a Scratch<'a>, shares: Shares, cx: &'a Context) -> Self {
        let mut kernel = cx.clone();
        kernel.set_memory_budget(Some(shares.kernel));
        let keys = Keys::new(&ring);
        let modulus = ring.coefficients().characteristic().map(Int::from);
        Workspace { ring, cx, shares, scratch, keys, modulus, kernel }
    }

    /// The result of a step in memory, or nothing if it is too large for that.
    pub(crate) fn attempt<T>(&self, step: impl FnOnce(&Context) -> Result<T>) -> Result<Option<T>> {
        match step(&self.kernel) {
            // A deadline fails again here, and a limit on sizes does when the step cannot be divided any further.
            Err(error) if error.kind() == ErrorKind::Limit => self.cx.check().map(|()| None),
            outcome => outcome.map(Some),
        }
    }
}
