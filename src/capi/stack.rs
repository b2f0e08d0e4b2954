//! Whether the caller's stack has room for a computation. Overflowing it would end the host.

use crate::control::stack_floor;
use std::cell::Cell;

/// With less than this left, work moves to a thread of ours: trades that thread's start against a wide margin.
const ROOM: usize = 512 << 10;

thread_local! {
    /// The lowest address of this thread's stack, or 0 if it is not known.
    static FLOOR: Cell<Option<usize>> = const { Cell::new(None) };
}

/// A coroutine's stack, which the system does not know, is taken to be large.
pub(super) fn is_short() -> bool {
    let floor = FLOOR.get().unwrap_or_else(stack_floor);
    FLOOR.set(Some(floor));
    std::ptr::from_ref(&floor).addr().wrapping_sub(floor) < ROOM
}
