//! The extensions that a ring line declares: by Singular's `minpoly`, or by the size of a finite field.

use crate::arith::Int;
use crate::control::{Context, ErrorKind, Result, excerpt, fail};
use crate::poly::{Coefficients, Order, Ring};
use crate::text::dialect::Declaration;
use crate::text::dialect::singular::short_monomial;
use crate::text::given::Field;
use crate::text::lexer::Lexer;
use rustc_hash::FxHashSet;
use std::borrow::Cow;

/// The field of a ring line, if it has a generator. One that is given must agree with it, and is returned instead.
pub(super) fn field(
    ring: &Declaration,
    start: &Lexer,
    given: Field,
    names: &FxHashSet<Cow<str>>,
    cx: &Context,
) -> Result<Option<Coefficients>> {
    match (&ring.minpoly, &ring.coefficients) {
        (Some(minpoly), Some(ground)) => {
            let found = by_minpoly(ring, ground, start.slice(minpoly.value.clone()), given, cx);
            found.map_err(|error| match error.kind() {
                ErrorKind::Cancelled => error,
                kind => start.locate(minpoly.statement.start, kind, &format!("minpoly: {}", error.message())),
            })
        }
        (None, Some(Coefficients::Modular(size))) if matches!(given, Field::Open) => {
            let is_prime = Coefficients::Modular(size.clone()).checked().is_ok();
            if is_prime { Ok(None) } else { by_size(ring, &size.into(), names, cx).map(Some) }
        }
        _ => Ok(None),
    }
}

fn by_minpoly(
    ring: &Declaration,
    ground: &Coefficients,
    polynomial: &str,
    given: Field,
    cx: &Context,
) -> Result<Option<Coefficients>> {
    let minimal = Ring::new(ground.clone(), &ring.parameters, Order::Lex)?.parse(polynomial, cx)?;
    // That is how Singular says that there is none.
    if minimal.is_zero() {
        return Ok(None);
    }
    if ring.parameters.len() != 1 {
        fail!(Parse, "the ring must have exactly one parameter, as in ring r = (0,a),x,dp;");
    }
    let field = Coefficients::adjoin(&minimal, cx)?;
    match given {
        Field::Open => Ok(Some(field)),
        Field::Given(given) if given == ground => Ok(Some(field)),
        Field::Given(given) | Field::OfRing(given) => {
            if given.ground() != field.ground() || !given.generators().starts_with(field.generators()) {
                fail!(BadArgument, "the file is over {}, but the ring is over {}", field.name(), given.name());
            }
            Ok(Some(given.clone()))
        }
    }
}

/// Each system has its own table of generators, so a polynomial that holds one is understood only over GF(4), which
/// has just one minimal polynomial.
fn by_size(ring: &Declaration, size: &Int, names: &FxHashSet<Cow<str>>, cx: &Context) -> Result<Coefficients> {
    let field = Coefficients::of_size(size, cx)?;
    let Some(chosen) = field.generators().first() else { return Ok(field) };
    let is_variable = |name: &str| ring.variables.iter().flatten().any(|variable| variable == name);
    let name = match &ring.parameters[..] {
        // Sage's name for it.
        [] if is_variable(&chosen.name) => format!("z{}", chosen.degree),
        [] => chosen.name.clone(),
        [name] if ring.names_generator => name.clone(),
        _ => fail!(Unsupported, "a ring line over {} elements cannot have parameters", excerpt(&size.to_string())),
    };
    let holds_generator = |word: &Cow<str>| {
        let has_letter = |powers: Vec<(&str, u64)>| powers.iter().any(|(letter, _)| *letter == name);
        *word == name || (!is_variable(word) && short_monomial(word).is_some_and(has_letter))
    };
    if size.to_u64() != Some(4) && names.iter().any(holds_generator) {
        let size = excerpt(&size.to_string());
        let remedy = "give its minimal polynomial, by minpoly or with the coefficients";
        fail!(Unsupported, "the generator {name} of GF({size}) is another number in each system: {remedy}");
    }
    let line = Ring::new(field.ground().clone(), &[&name], Order::Lex)?;
    Coefficients::adjoin_irreducible(&line.parse(&chosen.text.replace(&chosen.name, &name), cx)?, cx)
}
