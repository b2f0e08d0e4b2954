//! msolve's files: a line of variables, a line with the characteristic, and then polynomials between commas.

use super::Declaration;
use crate::arith::Int;
use crate::control::Result;
use crate::poly::{Coefficients, MAX_SYMBOLS};
use crate::text::digits::MAX_MODULUS_TEXT;
use crate::text::lexer::{Kind, Lexer};
use num_bigint::BigInt;

/// A longer number under a single name is a polynomial rather than a characteristic, and is not tested for primality.
const MAX_CHARACTERISTIC_BITS: usize = 64;

/// Reads a line of names and a line with one natural number, if more follows.
pub(in crate::text) fn header(mut lexer: Lexer) -> Option<(Declaration, Lexer)> {
    let mut variables = Vec::new();
    while variables.is_empty() || (variables.len() <= MAX_SYMBOLS && lexer.accept(Kind::Comma).ok()?) {
        let name = lexer.advance().ok()?;
        if name.kind != Kind::Name || (name.starts_line && !variables.is_empty()) {
            return None;
        }
        variables.push(lexer.name(name).into());
    }
    let number = lexer.advance().ok().filter(|number| number.kind == Kind::Number && number.starts_line)?;
    let digits = lexer.spelling(number).as_bytes();
    let fits = digits.len() <= MAX_MODULUS_TEXT
        && digits.iter().all(u8::is_ascii_digit)
        && lexer.token.starts_line
        && lexer.token.kind != Kind::End;
    if !fits {
        return None;
    }
    let characteristic = Int::from_decimal(digits);
    let coefficients = (!characteristic.is_zero()).then(|| Coefficients::Modular(BigInt::from(&characteristic)));
    Some((
        Declaration { coefficients, variables: Some(variables), ..Declaration::over(Coefficients::Rationals) },
        lexer,
    ))
}

/// Whether those two lines, at `start`, are a header, given the names in what follows them without commas. One name, a
/// number and more may as well be polynomials on lines of their own.
pub(in crate::text) fn is_header(
    start: &Lexer,
    header: &Declaration,
    mut names: impl Iterator<Item = impl AsRef<str>>,
) -> Result<bool> {
    let Some([name]) = header.variables.as_deref() else { return Ok(true) };
    let is_characteristic = match &header.coefficients {
        Some(Coefficients::Modular(p)) => p.bits() <= MAX_CHARACTERISTIC_BITS as u64 && Int::from(p).is_prime(),
        _ => true,
    };
    if !is_characteristic || names.any(|other| other.as_ref() != name) {
        return Ok(false);
    }
    let cause = "the first two lines may be polynomials or an msolve header: separate polynomials by commas, or end \
                 the msolve file with a comma";
    start.error(start.token, cause)
}
