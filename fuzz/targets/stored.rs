//! Any bytes through the reader of the binary form, as they are and with a length and a checksum that fit. What is read
//! must print, and must be written as bytes that read back to the same bytes.

#![no_main]

mod limits;

use eliminant::{Context, ErrorKind, Result, Stored};
use std::time::Instant;

const HEADER_BYTES: usize = 20;
const CHECKSUM_BYTES: usize = 4;

fn attempt<T>(name: &str, call: impl FnOnce(&Context) -> Result<T>) -> Option<T> {
    let mut cx = Context::new();
    cx.set_threads(1);
    cx.set_deadline(Some(Instant::now() + limits::TIMEOUT));
    cx.set_memory_budget(Some(limits::BUDGET));
    let result = limits::watched(name, || call(&cx));
    result.inspect_err(|error| assert_ne!(error.kind(), ErrorKind::Internal, "{name}: {error}")).ok()
}

/// A random change never passes the checksum, so the decoder would not be reached without this.
fn repaired(bytes: &[u8]) -> Option<Vec<u8>> {
    let value = bytes.get(HEADER_BYTES..bytes.len().checked_sub(CHECKSUM_BYTES)?)?;
    let length = bytes.len() as u64;
    let mut file = [b"\x89ELIM\r\n\x1a", &1u32.to_le_bytes()[..], &length.to_le_bytes(), value].concat();
    file.extend(crc32fast::hash(&file).to_le_bytes());
    Some(file)
}

/// A value that was accepted must serve like any other.
fn exercise(value: &Stored) {
    match value {
        Stored::Poly(poly) => _ = attempt("a square", |cx| poly.mul(poly, cx)?.to_text(cx)),
        Stored::Matrix(matrix) => _ = attempt("a matrix", |cx| matrix.to_text(cx).and(matrix.rank(cx))),
        Stored::Basis(basis) => {
            attempt("a normal form", |cx| basis.normal_form(&basis.ring().parse("1", cx)?, cx));
        }
        Stored::Chain(chain) => _ = attempt("a chain", |cx| chain.all(cx)),
        Stored::List(items) => items.iter().take(4).for_each(exercise),
        Stored::Record(parts) => parts.iter().take(8).for_each(|(_, part)| exercise(part)),
        _ => {}
    }
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    attempt("the envelope", |cx| Stored::from_bytes(data, cx));
    let Some(value) = repaired(data).and_then(|file| attempt("reading", |cx| Stored::from_bytes(&file, cx))) else {
        return;
    };
    if let Some(written) = attempt("writing", |cx| value.to_bytes(cx)) {
        let rewrite = |cx: &Context| {
            let read = Stored::from_bytes(&written, cx);
            read.inspect_err(|error| assert_ne!(error.kind(), ErrorKind::Parse, "{error}"))?.to_bytes(cx)
        };
        assert!(attempt("rewriting", rewrite).is_none_or(|again| again == written));
    }
    exercise(&value);
});
