//! The rings of Sage, and those of Magma, whose notation it took over.

use super::{Declaration, arguments, characteristic, items, names_with_ranges, residues, unwrapped};
use crate::control::{Result, excerpt, fail};
use crate::poly::{Coefficients, MAX_SYMBOLS, Order};
use crate::text::lexer::Comments;
use crate::text::names::split;

/// The numbers that `QQ`, `GF(7)`, `ZZ/7` and their like stand for; `None` if the text is nothing of the kind.
pub(in crate::text) fn coefficients(text: &str) -> Option<Result<Coefficients>> {
    let text = unwrapped(text);
    Some(match text {
        "QQ" | "RationalField()" | "Rationals()" | "Rational Field" => Ok(Coefficients::Rationals),
        "ZZ" | "IntegerRing()" | "Integers()" | "Integer Ring" => Ok(Coefficients::Integers),
        "RR" | "CC" | "QQbar" => characteristic(text),
        _ => {
            let number = |functions: [&str; 2], prefixes: [&str; 2]| {
                let called = functions.iter().find_map(|name| arguments(text, name));
                called.or_else(|| prefixes.iter().find_map(|prefix| text.strip_prefix(prefix)))
            };
            let size = number(["GF", "FiniteField"], ["GF ", "Finite Field of size "]);
            size.map(characteristic).or_else(|| number(["Zmod", "Integers"], ["ZZ/", "ZZ /"]).map(residues))?
        }
    })
}

/// Reads `R.<x, y> = QQ[]`, `R = PolynomialRing(QQ, 'x, y', order='lex')` or `R<x, y> := PolynomialRing(K, 2)`.
pub(in crate::text) fn ring_line(line: &str) -> Option<Result<Declaration>> {
    let (left, right) = line.split_once('=')?;
    let is_magma = left.ends_with(':');
    let left = left.trim_end_matches(':').trim();
    let (name, generators) = match left.strip_suffix('>').and_then(|left| left.split_once('<')) {
        Some((name, generators)) => (name.trim_end_matches(['.', ' ']), Some(generators)),
        None => (left, None),
    };
    let called = arguments(right, "PolynomialRing").or_else(|| arguments(right, "polynomial_ring"));
    let given = match called {
        Some(called) => items(called),
        None => vec![right.trim().strip_suffix("[]").filter(|_| generators.is_some())?],
    };
    let ring = ring(&given, generators, is_magma);
    // Oscar names the ring and then its generators.
    let name = name.split(',').next().map(|name| name.trim().into());
    Some(ring.map(|ring| Declaration { name, ..ring }))
}

fn ring(arguments: &[&str], generators: Option<&str>, is_magma: bool) -> Result<Declaration> {
    let Some((numbers, options)) = arguments.split_first() else { fail!(Parse, "the ring has no coefficients") };
    let mut ring = Declaration::over(coefficients(numbers).unwrap_or_else(|| characteristic(numbers))?);
    let mut variables = generators.map(names_with_ranges).transpose()?;
    let mut count = None;
    if is_magma {
        ring.order = Some(Order::Lex);
        ring.comments = Comments::Slashes;
    }
    for &option in options {
        let (key, value) = option.split_once('=').map_or(("", option), |(key, value)| (key.trim(), value.trim()));
        match (key, value.parse::<usize>()) {
            ("" | "n", Ok(number)) => count = Some(number),
            ("order", _) => ring.order = Some(unwrapped(value).parse()?),
            ("", _) if is_magma => ring.order = Some(unwrapped(value).parse()?),
            ("" | "names", _) if generators.is_none() => {
                // Between single quotes, 'x, y' has been cut at its comma.
                let names = split(&unwrapped(value).replace(['\'', '"', ':'], ""))?;
                variables.get_or_insert_default().extend(names);
            }
            ("" | "names" | "implementation" | "sparse", _) => {}
            _ => fail!(Unsupported, "the option {} of a ring is not supported", excerpt(option)),
        }
    }
    ring.variables = Some(match (variables, count) {
        (Some(names), Some(count @ 2..=MAX_SYMBOLS)) if names.len() == 1 && generators.is_none() => {
            names_with_ranges(&format!("{}0..{}", names[0], count - 1))?
        }
        (Some(names), Some(count)) if names.len() != count => {
            fail!(Parse, "the ring is said to have {count} variables, but it names {}", names.len())
        }
        (Some(names), _) => names,
        (None, _) => fail!(Parse, "the ring does not name its variables: write them as in R.<x, y> = QQ[]"),
    });
    Ok(ring)
}

/// Reads `of Multivariate Polynomial Ring in x, y over Rational Field`, which Sage prints after an ideal.
pub(in crate::text) fn printed_ring(line: &str) -> Result<Declaration> {
    let Some((variables, numbers)) =
        line.split_once("Polynomial Ring in ").and_then(|(_, rest)| rest.split_once(" over "))
    else {
        fail!(Parse, "expected a ring such as Multivariate Polynomial Ring in x, y over Rational Field");
    };
    let numbers = coefficients(numbers).unwrap_or_else(|| characteristic(numbers))?;
    Ok(Declaration { variables: Some(split(variables)?), ..Declaration::over(numbers) })
}
