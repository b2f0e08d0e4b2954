//! Algebraic numbers in a text: radicals, `I`, Maple's `RootOf`, and the fields of ring lines.
//!
//! The text is translated. Its field is built, or was given, and each number is replaced by its value as a polynomial in
//! the generators, which every later step knows how to read.

mod declared;
mod radicals;
mod scan;
mod tower;

use super::dialect::{Declaration, msolve};
use super::given::{Field, Known};
use super::lexer::Lexer;
use super::script;
use super::source::Source;
use crate::arith::Int;
use crate::control::{Context, Error, ErrorKind, Result, excerpt};
use crate::poly::Coefficients;
use scan::{Found, IMAGINARY_UNIT, Number, Shape};
use std::ops::Range;
use tower::Tower;

/// A text with none of these has nothing to translate, except perhaps `I`.
const SIGNS: [&str; 12] = ["qrt", "oot", "cbrt", "√", "∛", "^(", "^ ", "^{", "**", "ring", "GF", "Finite"];

/// Whether `I` is a number in this text even if nothing else in it is algebraic.
pub(super) fn may_have_imaginary_unit(text: &str, known: Known) -> bool {
    known.field.coefficients().is_some_and(is_number_field)
        && !known.has(IMAGINARY_UNIT)
        && text.contains(IMAGINARY_UNIT)
}

fn is_number_field(field: &Coefficients) -> bool {
    !field.generators().is_empty() && field.characteristic().is_none()
}

/// A part of the text, and what takes its place.
struct Replacement {
    span: Range<usize>,
    text: String,
}

/// A part of a text after replacements in it, which ascend. Every line keeps its number.
fn spliced(text: &str, span: Range<usize>, replacements: &[Replacement], cx: &Context) -> Result<String> {
    cx.afford((span.len() + replacements.iter().map(|replacement| replacement.text.len()).sum::<usize>()) as f64)?;
    let mut result = String::new();
    let mut copied = span.start;
    for Replacement { span, text: value } in replacements {
        let lines = "\n".repeat(text[span.clone()].matches('\n').count());
        result += &text[copied..span.start];
        // Without the space, the bracket could be taken for the index of a name before it.
        result += &if value.is_empty() { lines } else { format!(" ({value}{lines})") };
        copied = span.end;
    }
    Ok(result + &text[copied..span.end])
}

/// The ring of an msolve file, unless its two lines may as well be polynomials.
fn msolve_header<'a>(start: &Lexer<'a>) -> Option<(Declaration, Lexer<'a>)> {
    let is_characteristic = |numbers: &Coefficients| numbers.clone().checked().is_ok();
    msolve::header(start.clone()).filter(|(ring, _)| ring.coefficients.as_ref().is_none_or(is_characteristic))
}

/// Replaces the algebraic numbers of a source, and tells it their field. False if it has none.
pub(super) fn translate<'a>(source: &mut Source<'a>, known: Known, cx: &'a Context) -> Result<bool> {
    let text = &*source.text;
    if !may_have_imaginary_unit(text, known) && !SIGNS.iter().any(|sign| text.contains(sign)) {
        return Ok(false);
    }
    let start = source.lexer()?;
    let (declaration, statements) = match msolve_header(&start) {
        Some((header, body)) => (Some(header), vec![(body, script::Content::Items)]),
        None => script::read(start.clone(), known, cx).map(|script| (script.declaration, script.statements))?,
    };
    let declaration = declaration.as_ref();
    let is_declared = |name: &str| {
        let is_generator = |field: &Coefficients| field.generator_names().contains(&name);
        known.has(name)
            || declaration.is_some_and(|ring| ring.has(name))
            || known.field.coefficients().is_some_and(is_generator)
    };
    let Found { mut numbers, names } = scan::find(&statements, &is_declared, cx)?;
    let is_taken = |name: &str| is_declared(name) || names.contains(name);

    let given = known.field.coefficients();
    let written = declaration.and_then(|ring| ring.coefficients.as_ref());
    let extension = match declaration {
        Some(ring) => declared::field(ring, &start, known.field, &names, cx)?,
        None => None,
    };
    let field = extension.as_ref().or(given).or(written).unwrap_or(&Coefficients::Rationals).clone();
    if !is_number_field(&field) && numbers.iter().all(|number| matches!(number.shape, Shape::ImaginaryUnit)) {
        numbers.clear();
    }
    let minpoly = declaration.and_then(|ring| ring.minpoly.as_ref());
    if numbers.is_empty() && extension.is_none() && minpoly.is_none() {
        return Ok(false);
    }

    // A modulus only names the characteristic, whereas Q is a choice of field.
    let is_open = match known.field {
        Field::Open => matches!(field, Coefficients::Rationals | Coefficients::Modular(_)),
        Field::Given(_) => matches!(field, Coefficients::Modular(_)),
        Field::OfRing(_) => false,
    };
    let mut tower = Tower::new(field, is_open, &is_taken, cx);
    let mut warnings = Vec::new();
    let mut replacements = values(&numbers, &mut tower, &start, &mut warnings, cx)?;
    if let Some(minpoly) = minpoly {
        let place = replacements.partition_point(|replacement| replacement.span.start < minpoly.statement.start);
        replacements.insert(place, Replacement { span: minpoly.statement.clone(), text: String::new() });
    }
    let translated = spliced(text, 0..text.len(), &replacements, cx)?;
    let field = Some(tower.field).filter(|field| !field.generators().is_empty());
    source.warnings.extend(warnings);
    source.translate(translated, field, cx).map(|()| true)
}

/// The values of the numbers that stand in no other, in their order.
fn values(
    numbers: &[Number],
    tower: &mut Tower,
    start: &Lexer,
    warnings: &mut Vec<String>,
    cx: &Context,
) -> Result<Vec<Replacement>> {
    let text = start.slice(0..start.token.start + start.rest().len());
    let located = |number: &Number, error: Error| {
        let cause = format!("{}: {}", excerpt(&text[number.span.clone()]), error.message());
        if error.kind() == ErrorKind::Cancelled { error } else { start.locate(number.span.start, error.kind(), &cause) }
    };
    let radical_of = |number: &Number| match &number.shape {
        Shape::ImaginaryUnit => radicals::Radical::new(&-&Int::ONE, &Int::ONE, 2, cx).map(Some),
        Shape::Power { base, index, .. } => radicals::Radical::read(&text[base.clone()], *index, cx).map(Some),
        Shape::RootOf { .. } => Ok(None),
    };
    let memory = cx.charge(0.0)?;
    let radicals = cx.map(0.0, numbers, |number| radical_of(number).map_err(|error| located(number, error)))?;
    tower.adjoin_radicals(&radicals.iter().flatten().map(|radical| &radical.root).collect::<Vec<_>>())?;

    let mut replacements: Vec<Replacement> = Vec::new();
    let mut meanings = Vec::new();
    for (number, radical) in numbers.iter().zip(&radicals) {
        cx.check()?;
        let generators = tower.field.generators().len();
        let value = match (&number.shape, radical) {
            (Shape::RootOf { polynomial, options }, _) => {
                let outside = replacements.partition_point(|inner| inner.span.start < number.span.start);
                let mut inner = replacements.split_off(outside);
                inner.retain(|inner| inner.span.end <= polynomial.end);
                tower.root_of(&spliced(text, polynomial.clone(), &inner, cx)?, &text[options.clone()])
            }
            (Shape::Power { exponent, .. }, Some(radical)) if *exponent != 1 => {
                tower.radical(radical).map(|root| format!("({root})^({exponent})"))
            }
            (_, radical) => radical.as_ref().map_or(Ok(String::new()), |radical| tower.radical(radical)),
        };
        let value = value.map_err(|error| located(number, error))?;
        if matches!(number.shape, Shape::RootOf { .. }) && tower.field.generators().len() > generators {
            meanings.push((number, value.clone()));
        }
        memory.grow(value.len() + size_of::<Replacement>())?;
        replacements.push(Replacement { span: number.span.clone(), text: value });
    }
    warnings.extend(meanings.iter().map(|(number, name)| {
        let place = start.describe(number.span.start);
        let spelling = excerpt(&text[number.span.clone()]);
        format!("{place}: {spelling} is called {name} in results, which are over {}", tower.field)
    }));
    warnings.extend(
        tower
            .renamed
            .iter()
            .map(|(radical, name)| format!("{radical} is called {name} in results, which are over {}", tower.field)),
    );
    Ok(replacements)
}
