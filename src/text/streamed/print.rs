//! A sum on disk as text, term by term, in the form that a polynomial in memory has.

use crate::arith::{Int, Rational};
use crate::control::{Error, ErrorKind, Result, fail};
use crate::stream::{Sum, Workspace};
use crate::text::digits;
use std::io::{self, Write};

/// The bytes of one write: trades calls of the system against memory.
const MAX_BUFFER: usize = 1 << 16;

pub(super) fn failure(name: &str, error: &io::Error) -> Error {
    use io::ErrorKind::{FileTooLarge, QuotaExceeded, StorageFull};
    let is_full = matches!(error.kind(), StorageFull | QuotaExceeded | FileTooLarge);
    Error::new(if is_full { ErrorKind::Limit } else { ErrorKind::BadArgument }, format!("cannot write {name}: {error}"))
}

/// Appends a term without its sign.
fn push_term(text: &mut Vec<u8>, coefficient: &Rational, exponents: &[u64], space: &Workspace) -> Result<()> {
    let start = text.len();
    if coefficient.num.bits() > 1 || !coefficient.den.is_one() {
        digits::write(&coefficient.num, text, space.cx)?;
    }
    if !coefficient.den.is_one() {
        text.push(b'/');
        digits::write(&coefficient.den, text, space.cx)?;
    }
    for (name, &exponent) in space.ring.variables().iter().zip(exponents).filter(|(_, exponent)| **exponent > 0) {
        if text.len() > start {
            text.push(b'*');
        }
        match name.as_bytes() {
            &[letter] => text.push(letter),
            letters => text.extend_from_slice(letters),
        }
        if let digit @ 2..=9 = exponent {
            text.extend_from_slice(&[b'^', b'0' + digit as u8]);
        } else if exponent > 1 {
            text.push(b'^');
            Int::from(exponent).write_magnitude(text);
        }
    }
    if text.len() == start {
        text.push(b'1');
    }
    Ok(())
}

/// Writes one line, and returns the number of its terms.
pub(super) fn write(sum: Sum, is_integral: bool, output: &mut dyn Write, name: &str, space: &Workspace) -> Result<u64> {
    let mut terms = sum.into_terms()?;
    let buffer = space.shares.block.min(MAX_BUFFER);
    let _memory = space.cx.charge(2.0 * buffer as f64)?;
    let mut text = Vec::new();
    let mut exponents = vec![0; space.ring.vars()];
    let mut count = 0;
    while let Some(coefficient) = terms.next_term(&mut exponents)? {
        if is_integral && !coefficient.den.is_one() {
            fail!(Undefined, "a coefficient is not an integer");
        }
        match (count, coefficient.num.is_negative()) {
            (0, false) => {}
            (0, true) => text.push(b'-'),
            (_, false) => text.extend_from_slice(b" + "),
            (_, true) => text.extend_from_slice(b" - "),
        }
        push_term(&mut text, &coefficient, &exponents, space)?;
        count += 1;
        if text.len() >= buffer {
            space.cx.report("writing terms", count, 0)?;
            output.write_all(&text).map_err(|error| failure(name, &error))?;
            text.clear();
        }
    }
    text.extend_from_slice(if count == 0 { b"0\n" } else { b"\n" });
    output.write_all(&text).and_then(|()| output.flush()).map_err(|error| failure(name, &error))?;
    Ok(count as u64)
}
