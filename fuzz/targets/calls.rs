//! Sequences of C calls, on each other's results. None may crash, ignore its limits, or report an internal error, and a
//! result must not change with the seed or the algorithm. `TRACE=1` prints the calls of an input.
//!
//! An input that is printable text spells its calls out, as `written` describes. Any other bytes choose them.

#![no_main]
// The generated declarations give every buffer one type.
#![allow(clashing_extern_declarations)]

mod arguments;
mod limits;
mod written;

use arguments::Session;
use eliminant as _;
use std::ffi::{CStr, CString, c_char, c_void};

type Handle = *mut c_void;
type Call = (&'static str, fn(&mut Session));

unsafe extern "C" {
    fn elim_context_new(context: *mut Handle) -> i32;
    fn elim_context_free(context: Handle);
    fn elim_context_set_threads(context: Handle, threads: i64) -> i32;
    fn elim_context_set_seed(context: Handle, seed: i64) -> i32;
    fn elim_context_set_timeout(context: Handle, seconds: f64) -> i32;
    fn elim_context_set_memory_budget(context: Handle, bytes: i64) -> i32;
    fn elim_context_set_algorithm(context: Handle, name: *const c_char) -> i32;
    fn elim_context_message(context: Handle, buffer: *mut c_char, capacity: i64, size: *mut i64) -> i32;
    fn elim_kind(context: Handle, handle: Handle, kind: *mut i32) -> i32;
    fn elim_print(context: Handle, handle: Handle, buffer: *mut c_char, capacity: i64, size: *mut i64) -> i32;
    fn elim_basis_groebner(context: Handle, basis: Handle, polys: *mut Handle) -> i32;
    fn elim_module_groebner(context: Handle, module: Handle, rows: *mut Handle) -> i32;
    fn elim_release(handle: Handle);
}

const CALLS: &[Call] = include!(concat!(env!("OUT_DIR"), "/calls.rs"));
const INTERNAL_ERROR: i32 = 7;
/// Words in the names of the functions whose results may depend on the algorithm.
const CHOOSERS: &str = "fflu triangular root_bound real_roots lift kernel syzygies parametrize intersection resolution";

/// The text that a function writes to a buffer, if it is short.
fn filled(write: impl FnOnce(*mut c_char, i64, *mut i64) -> i32) -> Option<String> {
    let mut buffer = [0; 1 << 13];
    let status = write(buffer.as_mut_ptr().cast(), buffer.len() as i64, &mut 0);
    assert_ne!(status, INTERNAL_ERROR, "printing");
    (status == 0).then(|| CStr::from_bytes_until_nul(&buffer).unwrap().to_string_lossy().into())
}

// SAFETY, for all blocks below: the context lives as long as the session, and the pool holds every handle until then.
impl Session<'_> {
    fn message(&self) -> String {
        filled(|buffer, capacity, size| unsafe { elim_context_message(self.context, buffer, capacity, size) })
            .unwrap_or_default()
    }

    fn kind(&self, handle: Handle) -> i32 {
        let mut kind = 0;
        unsafe { elim_kind(self.context, handle, &mut kind) };
        kind
    }

    /// A value as text, with a basis or a module as its Gröbner basis. Whether it is proved does not show.
    fn text_of(&self, handle: Handle) -> Option<String> {
        let mut part = std::ptr::null_mut();
        let text = limits::watched("printing", || unsafe {
            let shown = match self.kind(handle) {
                arguments::BASIS => (elim_basis_groebner(self.context, handle, &mut part), part).1,
                arguments::MODULE => (elim_module_groebner(self.context, handle, &mut part), part).1,
                _ => handle,
            };
            filled(|buffer, capacity, size| elim_print(self.context, shown, buffer, capacity, size))
        });
        unsafe { elim_release(part) };
        text.map(|text| text.replace("proved: 0", "proved: 1"))
    }

    fn attempt(&mut self, algorithm: &str, seed: i64, call: &dyn Fn(Handle, *mut Handle) -> i32) -> Option<Handle> {
        let (mut result, name) = (std::ptr::null_mut(), CString::new(algorithm).unwrap());
        self.shown(algorithm);
        let status = limits::watched(self.function, || unsafe {
            elim_context_set_seed(self.context, seed);
            elim_context_set_algorithm(self.context, name.as_ptr());
            let status = call(self.context, &mut result);
            elim_context_set_algorithm(self.context, c"auto".as_ptr());
            status
        });
        assert_ne!(self.shown(status), INTERNAL_ERROR, "{}: {}", self.function, self.message());
        (!result.is_null()).then(|| self.pool.push((self.kind(result), result))).map(|()| result)
    }

    /// Makes a call, and perhaps again with another seed and another algorithm.
    fn invoke(&mut self, call: &dyn Fn(Handle, *mut Handle) -> i32) {
        let first = self.attempt("auto", 1, call);
        if self.depth > 1 {
            return;
        }
        let (expected, choice) = (first.and_then(|result| self.text_of(result)), self.byte());
        if choice < 128 {
            return;
        }
        // A function that has algorithms lists them when it is given another.
        let message = self.attempt("?", 2, call).map_or_else(|| self.message(), |_| String::new());
        let names: Vec<&str> = message.split_once("choose from ").map_or("auto", |list| list.1).split(", ").collect();
        let algorithm = names[choice % names.len()];
        let again = self.attempt(algorithm, 2, call).and_then(|result| self.text_of(result));
        let fixed = algorithm == "auto" || !CHOOSERS.split(' ').any(|word| self.function.contains(word));
        if let (Some(expected), Some(again), true) = (expected, again, fixed) {
            assert_eq!(expected, again, "{} by {algorithm}", self.function);
        }
    }
}

fn chosen_calls(context: Handle, input: &[u8]) -> Session<'_> {
    let mut session = Session::new(context, input);
    for _ in 0..4 {
        let choice = session.byte() | session.byte() << 8;
        session.call(CALLS[choice % CALLS.len()].0, &[]);
        if session.input.is_empty() {
            break;
        }
    }
    session
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let mut context = std::ptr::null_mut();
    // SAFETY: the context is made first and freed last, and every handle of the pool is released once.
    unsafe {
        elim_context_new(&mut context);
        elim_context_set_threads(context, 1);
        elim_context_set_timeout(context, limits::TIMEOUT.as_secs_f64());
        elim_context_set_memory_budget(context, limits::BUDGET as i64);
        let session = match written::Fields::new(input) {
            Some(fields) => written::run(context, fields),
            None => chosen_calls(context, input),
        };
        session.pool.iter().for_each(|entry| elim_release(entry.1));
        elim_context_free(context);
    }
});
