//! Any bytes through the readers of polynomials, matrices and settings. What is read must print as text that reads back
//! to the same value.

#![no_main]

mod limits;
mod reading;

use eliminant::{Bits, Circuit, Coefficients, Division, ElementaryFunction, ModuleOrder, Order, Reader, Ring};
use reading::{attempt, decode, reads_back};
use std::fmt::{Debug, Display};
use std::str::FromStr;

fn setting<T: FromStr<Err = eliminant::Error> + Display + PartialEq + Debug>(text: &str) -> Option<T> {
    let value = attempt(std::any::type_name::<T>(), |_| text.parse::<T>())?;
    reads_back(&value, |value, _| Ok(value.to_string()), |text, _| text.parse());
    Some(value)
}

fn polynomials(text: &str, reader: &Reader) {
    for poly in attempt("polynomials", |cx| reader.polys(text, cx)).into_iter().flat_map(|read| read.1).take(8) {
        reads_back(&poly, |poly, cx| poly.to_text(cx), |text, cx| poly.ring().parse(text, cx));
    }
    attempt("rational functions", |cx| reader.fractions(text, cx));
    for matrix in attempt("matrices", |cx| reader.matrices(text, cx)).into_iter().flatten().take(8) {
        reads_back(&matrix, |matrix, cx| matrix.to_text(cx), |text, cx| matrix.ring().parse_matrix(text, cx));
    }
}

fn others(text: &str) {
    if let Some(order) = setting::<Order>(text) {
        attempt("a ring", |_| Ring::new(Coefficients::Rationals, &["x", "y"], order));
    }
    setting::<Coefficients>(text);
    setting::<Division>(text);
    attempt("an order of components", |_| text.parse::<ModuleOrder>());
    attempt("bits", |_| text.parse::<Bits>());
    attempt("a circuit", |_| text.parse::<Circuit>());
    attempt("a function", |_| text.parse::<ElementaryFunction>());
    let mut reader = Reader::default();
    reader.variables = Some(text.into());
    attempt("names", |cx| reader.polys("", cx));
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((text, reader)) = decode(data) else { return };
    attempt("warnings", |cx| reader.warnings(&text, cx));
    polynomials(&text, &reader);
    others(&text);
});
