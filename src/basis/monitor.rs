//! How a running completion tells of its work, so that another method can be tried or it can be given up.

use crate::control::Result;

/// What an engine tells of its reductions.
pub(super) enum Event {
    /// About so many word products are next.
    Work(usize),
    /// A remainder has a smaller total degree than what was reduced.
    DegreeFall,
}

impl Event {
    pub fn work(&self) -> usize {
        if let Event::Work(amount) = self { *amount } else { 0 }
    }
}

/// Hears the events, and may stop the engine with an error.
pub(super) type Monitor<'a> = &'a (dyn Fn(Event) -> Result<()> + Sync);

pub(super) const UNWATCHED: Monitor = &|_| Ok(());
