//! Rational functions from a function of the caller's.

use super::call::run;
use super::handle::{IntoHandle, Object, borrow, export};
use super::raw::{Out, natural, place};
use super::state::ContextHandle;
use super::status::{ELIM_OK, ELIM_UNDEFINED};
use crate::Ring;
use crate::control::fail;
use std::ffi::c_void;

/// Given `data`, a prime, and a residue for each parameter, it writes the residue of each function there, from 0 to the
/// prime less 1. It returns `ELIM_OK`, or `ELIM_UNDEFINED` if it meets a division by zero; any other status ends the call.
pub type BlackBox =
    Option<unsafe extern "C" fn(data: *mut c_void, prime: i64, point: *const i64, values: *mut i64) -> i32>;

/// Recovers `count` rational functions of the parameters of a ring from their values modulo primes, as a list. The ring
/// is over Q, or modulo a prime from 2^29 to 2^63. The cost follows the numbers of terms, and the result is probable.
/// The black box is called on the caller's thread alone, and the call is never pending.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_reconstruct(
    context: Option<&ContextHandle>,
    ring: Option<&Object>,
    count: i64,
    black_box: BlackBox,
    data: *mut c_void,
    functions: Out<*mut Object>,
) -> i32 {
    run(context, |state| {
        let ring = borrow::<Ring>(ring, "ring")?;
        let count = natural(count, "count")?;
        let functions = place(functions, "functions")?;
        let Some(black_box) = black_box else { fail!(BadArgument, "'black_box' is NULL") };
        let mut cx = state.for_call();
        cx.set_threads(1);
        let data = data.expose_provenance();
        let evaluate = |prime: u64, point: &[u64]| {
            let mut values = vec![0u64; count];
            let data = std::ptr::with_exposed_provenance_mut(data);
            // SAFETY: the caller's function reads one word for each parameter, and writes `count`.
            match unsafe { black_box(data, prime.cast_signed(), point.as_ptr().cast(), values.as_mut_ptr().cast()) } {
                ELIM_OK => Ok(Some(values)),
                ELIM_UNDEFINED => Ok(None),
                status => fail!(Cancelled, "the black box ended the call with the status {status}"),
            }
        };
        functions.write(export(ring.reconstruct(count, evaluate, &cx)?.into_handle()));
        Ok(())
    })
}
