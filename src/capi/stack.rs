//! Whether the caller's stack has room for a computation. Overflowing it would end the host.

use std::cell::Cell;

/// With less than this left, work moves to a thread of ours: trades that thread's start against a wide margin.
const ROOM: usize = 512 << 10;

thread_local! {
    /// The lowest address of this thread's stack, or 0 if it is not known.
    static FLOOR: Cell<Option<usize>> = const { Cell::new(None) };
}

/// A coroutine's stack, which the system does not know, is taken to be large.
pub(super) fn is_short() -> bool {
    let floor = FLOOR.get().unwrap_or_else(find_floor);
    FLOOR.set(Some(floor));
    std::ptr::from_ref(&floor).addr().wrapping_sub(floor) < ROOM
}

#[cfg(target_os = "linux")]
fn find_floor() -> usize {
    let (mut attributes, mut floor, mut size) = (std::mem::MaybeUninit::uninit(), std::ptr::null_mut(), 0);
    // SAFETY: the attributes are read and destroyed only once they have been filled in.
    unsafe {
        if libc::pthread_getattr_np(libc::pthread_self(), attributes.as_mut_ptr()) == 0 {
            libc::pthread_attr_getstack(attributes.as_ptr(), &mut floor, &mut size);
            libc::pthread_attr_destroy(attributes.as_mut_ptr());
        }
    }
    floor.addr()
}

#[cfg(not(target_os = "linux"))]
fn find_floor() -> usize {
    0
}
