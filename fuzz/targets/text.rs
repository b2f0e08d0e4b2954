//! Any bytes through every reader. What is read must print as text that reads back to the same value.

#![no_main]

mod limits;

use eliminant::{
    Bits, Circuit, Coefficients, Construction, Context, Division, ElementaryFunction, ErrorKind, ModuleOrder,
    OperatorAlgebra, Order, PdeSystem, Reader, Result, Ring, Unknowns,
};
use std::fmt::{Debug, Display};
use std::str::FromStr;
use std::time::Instant;

/// Runs a call under the limits. It may fail, but not with an internal error.
fn attempt<T>(name: &str, call: impl FnOnce(&Context) -> Result<T>) -> Option<T> {
    let mut cx = Context::new();
    cx.set_threads(1);
    cx.set_seed(Some(1));
    cx.set_memory_budget(Some(limits::BUDGET));
    cx.set_deadline(Some(Instant::now() + limits::TIMEOUT));
    let result = limits::watched(name, || call(&cx));
    result.inspect_err(|error| assert_ne!(error.kind(), ErrorKind::Internal, "{name}: {error}")).ok()
}

fn reads_back<T: PartialEq + Debug>(
    value: &T,
    print: impl FnOnce(&T, &Context) -> Result<String>,
    read: impl FnOnce(&str, &Context) -> Result<T>,
) {
    let Some(text) = attempt("printing", |cx| print(value, cx)) else { return };
    match attempt("reading back", |cx| Ok(read(&text, cx))) {
        Some(Err(error)) => assert_eq!(error.kind(), ErrorKind::Limit, "{text}: {error}"),
        again => assert_eq!(again.and_then(Result::ok).as_ref(), Some(value), "{text}"),
    }
}

fn setting<T: FromStr<Err = eliminant::Error> + Display + PartialEq + Debug>(text: &str) -> Option<T> {
    let value = attempt(std::any::type_name::<T>(), |_| text.parse::<T>())?;
    reads_back(&value, |value, _| Ok(value.to_string()), |text, _| text.parse());
    Some(value)
}

fn polynomials(text: &str, reader: &Reader) {
    for poly in attempt("polynomials", |cx| reader.polys(text, cx)).into_iter().flat_map(|read| read.1).take(8) {
        reads_back(&poly, |poly, cx| poly.to_text(cx), |text, cx| poly.ring().parse(text, cx));
    }
    for matrix in attempt("matrices", |cx| reader.matrices(text, cx)).into_iter().flatten().take(8) {
        reads_back(&matrix, |matrix, cx| matrix.to_text(cx), |text, cx| matrix.ring().parse_matrix(text, cx));
    }
}

fn operators(text: &str, reader: &Reader) {
    let (table, source) = text.split_once('|').unwrap_or(("", text));
    let Some((algebra, matrices)) = attempt("operators", |cx| reader.operators(table, source, cx)) else {
        attempt("a table", |cx| reader.operators(text, "dx", cx));
        return;
    };
    for operator in matrices.iter().flat_map(|matrix| matrix.entries()).take(8) {
        reads_back(
            operator,
            |operator, cx| operator.to_text(cx),
            |text, cx| OperatorAlgebra::parse(&algebra, text, cx),
        );
    }
}

fn equations(text: &str, ring: &Ring) {
    let unknowns = Unknowns::named("u,v").and_then(|unknowns| unknowns.with_sources("f")).unwrap();
    for read in [PdeSystem::differential, PdeSystem::difference] {
        let Some(system) = attempt("equations", |cx| read(ring, &unknowns, text, cx)) else { continue };
        for form in system.equations().iter().take(8) {
            let Some(printed) = attempt("printing", |cx| form.to_text(cx)) else { continue };
            let again = |text: &str, cx: &Context| system.parse_forms(text, cx)?[0].to_text(cx);
            reads_back(&printed, |text, _| Ok(text.clone()), again);
        }
    }
}

fn others(text: &str, ring: &Ring) {
    if let Some(order) = setting::<Order>(text) {
        attempt("a ring", |_| Ring::new(Coefficients::Rationals, &["x", "y"], order));
    }
    setting::<Coefficients>(text);
    setting::<Division>(text);
    attempt("an order of components", |_| text.parse::<ModuleOrder>());
    attempt("bits", |_| text.parse::<Bits>());
    attempt("a circuit", |_| text.parse::<Circuit>());
    attempt("a function", |_| text.parse::<ElementaryFunction>());
    attempt("a list", |cx| ring.parse_list(text, cx));
    attempt("a construction", |cx| Construction::parse(text, cx));
    attempt("a certificate", |cx| eliminant::check_incidence("collinear(A,B,C), collinear(A,D,E)", text, cx));
    attempt("a theorem", |cx| eliminant::check_incidence(text, "[A, B, D][A, C, E] = [A, B, E][A, C, D]", cx));
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    // The last byte chooses the ring; a line break chooses Q without parameters.
    let Some((&last, bytes)) = data.split_last() else { return };
    let Some(text) = attempt("decoding", |cx| eliminant::read_text(bytes, cx)) else { return };
    let (choice, mut reader) = (usize::from(last ^ b'\n'), Reader::default());
    reader.coefficients =
        [None, Some(2u128), Some(101), Some((1 << 89) - 1)][choice & 3].map(|p| Coefficients::Modular(p.into()));
    reader.parameters = ["", "z"][choice >> 2 & 1].into();
    polynomials(&text, &reader);
    operators(&text, &reader);
    reader.variables = Some(["x,y", "x"][choice >> 3 & 1].into());
    let Some((ring, _)) = attempt("a ring", |cx| reader.polys("1/3", cx)) else { return };
    equations(&text, &ring);
    others(&text, &ring);
});
