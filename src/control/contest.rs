//! Methods that take turns under a growing time limit, where the cost of none can be foreseen.

use super::{Context, ErrorKind, Result};
use std::time::{Duration, Instant};

/// The time of a first turn, and the factor from one round to the next: trades the work that is repeated against the
/// time that a slow method takes from a fast one.
const FIRST_TURN: Duration = Duration::from_millis(40);
const GROWTH: u32 = 4;

impl Context {
    /// The result of a method, unless it needs more than this time or meets another limit.
    pub(crate) fn within<T>(&self, time: Duration, method: impl FnOnce(&Context) -> Result<T>) -> Result<Option<T>> {
        let mut limited = self.clone();
        limited.set_deadline([self.deadline(), Instant::now().checked_add(time)].into_iter().flatten().min());
        match method(&limited) {
            Err(error) if error.kind() == ErrorKind::Limit => self.check().map(|()| None),
            result => result.map(Some),
        }
    }

    /// The result of whichever method ends first, so both must lead to the same. `special` is expected to win where it
    /// applies, and gets more time. It gives nothing where it does not, and `general` then goes on alone.
    pub(crate) fn contest<T>(
        &self,
        special: &dyn Fn(&Context) -> Result<Option<T>>,
        general: &dyn Fn(&Context) -> Result<T>,
    ) -> Result<T> {
        let mut turn = FIRST_TURN;
        loop {
            let started = Instant::now();
            match self.within(GROWTH * turn, special)? {
                Some(Some(result)) => return Ok(result),
                // A limit that it has met before its time was up would only be met again.
                None if started.elapsed() >= GROWTH * turn => {}
                _ => return general(self),
            }
            if let Some(result) = self.within(2 * turn, general)? {
                return Ok(result);
            }
            turn *= GROWTH;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn endless<T>(cx: &Context) -> Result<T> {
        loop {
            cx.check()?;
            std::thread::yield_now();
        }
    }

    #[test]
    fn the_method_that_ends_wins() {
        let cx = Context::new();
        assert_eq!(cx.contest(&|_| Ok(Some(1)), &endless).unwrap(), 1);
        assert_eq!(cx.contest(&endless, &|_| Ok(2)).unwrap(), 2);
        assert_eq!(cx.contest(&|_| Ok(None), &|_| Ok(3)).unwrap(), 3);
    }

    #[test]
    fn the_limits_of_the_caller_end_a_contest() {
        let mut cx = Context::new();
        cx.set_deadline(Some(Instant::now() + Duration::from_millis(20)));
        assert_eq!(cx.contest::<()>(&endless, &endless).unwrap_err().kind(), ErrorKind::Limit);
        let cx = Context::new();
        cx.cancel();
        assert_eq!(cx.contest::<()>(&endless, &endless).unwrap_err().kind(), ErrorKind::Cancelled);
    }
}
