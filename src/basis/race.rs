//! A race between a method that keeps running and fresh attempts of another, which get a share of its work.
//!
//! Where neither cost can be foreseen, this spends a bounded multiple of the smaller. The allowance of the attempts
//! grows geometrically, so those that fail cost little more than the last. Both must lead to the same result.

use super::monitor::{Event, Monitor};
use crate::control::{Context, ErrorKind, Result, fail};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

/// Runs `work`, unless it exceeds an allowance or meets a limit. If `steady`, it is not given up before a degree falls.
pub(super) fn attempt<T>(
    allowance: usize,
    steady: bool,
    cx: &Context,
    work: impl FnOnce(Monitor) -> Result<T>,
) -> Result<Option<T>> {
    let spent = AtomicUsize::new(0);
    let steady = AtomicBool::new(steady);
    let result = work(&|event| {
        // A direct completion has one thread, so its events need no locked sums.
        spent.store(spent.load(Relaxed).saturating_add(event.work()), Relaxed);
        if matches!(event, Event::DegreeFall) {
            steady.store(false, Relaxed);
        }
        if spent.load(Relaxed) > allowance && !steady.load(Relaxed) {
            fail!(Limit, "given up");
        }
        Ok(())
    });
    match result {
        Err(error) if error.kind() == ErrorKind::Limit && !steady.load(Relaxed) => cx.check().map(|()| None),
        result => result.map(Some),
    }
}

pub(super) struct Race<T> {
    /// The work of the running method that earns an attempt one unit.
    patience: usize,
    /// The factor between two allowances.
    growth: usize,
    /// That of the next attempt; out of reach while one runs.
    allowance: AtomicUsize,
    spent: AtomicUsize,
    found: OnceLock<T>,
}

impl<T> Race<T> {
    pub fn new(allowance: usize, patience: usize, growth: usize) -> Self {
        Race { patience, growth, allowance: allowance.into(), spent: AtomicUsize::new(0), found: OnceLock::new() }
    }

    /// The work of the running method so far.
    pub fn spent(&self) -> usize {
        self.spent.load(Relaxed)
    }

    /// Counts work of the running method, makes an attempt if one is due, and fails once one has succeeded.
    pub fn spend(&self, work: usize, attempt: impl FnOnce(usize) -> Result<Option<T>>) -> Result<()> {
        let earned = self.spent.fetch_add(work, Relaxed).saturating_add(work) / self.patience;
        if let Ok(allowance) = self.allowance.fetch_update(Relaxed, Relaxed, |due| (earned > due).then_some(usize::MAX))
        {
            match attempt(allowance)? {
                Some(result) => _ = self.found.set(result),
                None => self.allowance.store(allowance.saturating_mul(self.growth), Relaxed),
            }
        }
        if self.found.get().is_some() {
            fail!(Cancelled, "overtaken");
        }
        Ok(())
    }

    /// The winner's result. If the running method has given up or met a limit, the other goes on without bound.
    pub fn finish(self, result: Result<Option<T>>, unbounded: impl FnOnce() -> Result<T>) -> Result<T> {
        match (self.found.into_inner(), result) {
            (Some(result), _) | (None, Ok(Some(result))) => Ok(result),
            (None, Err(error)) if error.kind() != ErrorKind::Limit => Err(error),
            _ => unbounded(),
        }
    }
}
