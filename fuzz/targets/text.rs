//! Any bytes through the readers of polynomials, matrices, streams and settings. What is read must print as text that
//! reads back to the same value.

#![no_main]

mod limits;
mod reading;

use eliminant::{
    Bits, Circuit, Coefficients, Division, ElementaryFunction, Expansion, LocalOrder, ModuleOrder, Order, Reader, Ring,
};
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

/// The readers that the command has, and C has not.
fn further_shapes(text: &str, reader: &Reader) {
    attempt("rows", |cx| reader.rows(text, cx));
    attempt("a matrix of rational functions", |cx| reader.fraction_matrices(text, cx));
    attempt("Laurent polynomials", |cx| reader.laurent_polys(text, cx));
    attempt("a Laurent matrix", |cx| reader.laurent_matrix(text, cx));
}

/// What follows a `|` is the substitutions.
fn stream(text: &str, reader: &Reader) {
    /// The least budget of a stream, and the length of a text that it then cuts several times.
    const LEAST_BUDGET: usize = 256 << 10;
    const LONG: usize = 4 << 10;
    /// A long text is slow, so only one length in so many is repeated.
    const RARITY: usize = 32;
    let (source, substitutions) = text.split_once('|').unwrap_or((text, ""));
    let mut expansion = Expansion::default();
    expansion.reader = reader.clone();
    expansion.substitutions = substitutions.into();
    let expand = |source: &str| {
        attempt("a stream", |cx| {
            let mut cx = cx.clone();
            cx.set_memory_budget(Some(LEAST_BUDGET));
            expansion.write(source.as_bytes(), std::io::sink(), &cx)
        })
    };
    if expand(source).is_some() && source.len() % RARITY == RARITY / 2 {
        expand(&vec![source; LONG / source.len()].join(" + "));
    }
}

fn others(text: &str) {
    if let Some(order) = setting::<Order>(text) {
        attempt("a ring", |_| Ring::new(Coefficients::Rationals, &["x", "y"], order));
    }
    // `FromStr` has no limits, and the search for a large field can be long.
    if let Some(coefficients) = attempt("coefficients", |cx| Coefficients::parse(text, cx)) {
        reads_back(&coefficients, |coefficients, _| Ok(coefficients.to_string()), Coefficients::parse);
    }
    attempt("a generator", |cx| Coefficients::Rationals.extended(text, cx));
    attempt("a local order", |_| text.parse::<LocalOrder>());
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
    further_shapes(&text, &reader);
    stream(&text, &reader);
    others(&text);
});
