//! Any bytes as operators, tables of derivations, and differential and difference systems. What is read must print as
//! text that reads back to the same value.

#![no_main]

mod limits;
mod reading;

use eliminant::{Context, OperatorAlgebra, PdeSystem, Reader, Ring, Unknowns};
use reading::{attempt, decode, reads_back};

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

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((text, mut reader)) = decode(data) else { return };
    reader.variables.get_or_insert("x,y".into());
    attempt("warnings", |cx| reader.equation_warnings(&text, cx));
    if let Some((ring, _)) = attempt("a ring", |cx| reader.polys("1/3", cx)) {
        equations(&text, &ring);
    }
    reader.variables = None;
    operators(&text, &reader);
});
