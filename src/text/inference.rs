//! The variables of a text for which none were declared: the names in it, unless one may well mean something else.

use super::dialect::Spelling;
use super::dialect::singular::short_monomial;
use super::lexer::{Kind, TOKEN_WORK};
use super::outline::Outline;
use crate::control::{Context, Result};
use crate::poly::names::natural_order;
use crate::sort;
use rustc_hash::FxHashSet;

/// With numbers for arguments these look like indexed names, and as variables they would lose their value.
const FUNCTIONS: &str = "abs binomial cbrt cos exp factorial float fraction integer ln log mod power rational root sin \
                         sqrt surd tan";
/// A longer name is not tried as a product.
const MAX_PRODUCT_BYTES: usize = 48;

/// Whether a name is two or more others in a row, each perhaps with Singular's exponent, as `xy` or `x1x2` or `xy2`.
fn is_product(name: &str, known: impl Fn(&str) -> bool) -> bool {
    if name.len() > MAX_PRODUCT_BYTES {
        return false;
    }
    // Bit i says that a factor may start at byte i.
    let mut starts = 1u64;
    for (start, _) in name.char_indices() {
        if starts >> start & 1 == 0 {
            continue;
        }
        for end in (start + 1..=name.len()).filter(|&end| name.is_char_boundary(end) && known(&name[start..end])) {
            let next = name.len() - name[end..].trim_start_matches(|c: char| c.is_ascii_digit()).len();
            if start > 0 || next < name.len() {
                starts |= 1 << next;
            }
        }
    }
    starts >> name.len() == 1
}

/// Whether a name starts like Singular's `x2y`, a power and then another letter.
fn is_short_monomial(name: &str) -> bool {
    matches!(
        name.as_bytes(),
        [b'a'..=b'z', b'2'..=b'9', b'a'..=b'z'] | [b'a'..=b'z', b'2'..=b'9', b'a'..=b'z', b'2'..=b'9', ..]
    )
}

fn doubt(name: &str, known: impl Fn(&str) -> bool) -> Option<String> {
    const REMEDY: &str = "write '*' and '^' in products, or declare the variables";
    match name.split_once(['(', '[']) {
        Some((stem, _)) if FUNCTIONS.split(' ').any(|function| function.eq_ignore_ascii_case(stem)) => {
            Some(format!("{name} is not evaluated: write its value as a fraction, or declare it as a variable"))
        }
        Some((stem, _)) if name.ends_with(')') && !name.contains(',') && known(stem) => {
            Some(format!("{name} may be a variable or a multiple of {stem}: {REMEDY}"))
        }
        _ if is_short_monomial(name) || is_product(name, &known) => {
            Some(format!("{name} may be one variable or a product: {REMEDY}"))
        }
        _ => None,
    }
}

/// Whether a name is like `xy` or `uvw`, which nobody would give to one variable.
pub(super) fn is_run_of_unknowns(name: &str) -> bool {
    short_monomial(name).is_some_and(|powers| {
        powers.len() > 1
            && powers.is_sorted_by(|a, b| a.0 < b.0)
            && powers.iter().all(|(letter, _)| ("u"..="z").contains(letter))
    })
}

/// Whether a name may be a product that lacks its `*`, among some `known` names.
pub(super) fn looks_like_product(name: &str, known: impl Fn(&str) -> bool) -> bool {
    is_short_monomial(name) || is_run_of_unknowns(name) || is_product(name, known)
}

/// How well the names of a text fit Singular's short form.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum ShortForm {
    /// It has none but single letters, or something that the short form never has.
    No,
    /// Nothing rules it out, but its names may as well be words, as in `mu + nu`, or stand in a sum such as `x2 + x3`,
    /// whose terms Singular would print the other way round.
    Possible,
    Yes,
}

/// The short form has no `^`, no `*` between letters, and no letter twice in a monomial.
pub(super) fn short_form(outline: &Outline, is_known: impl Fn(&str) -> bool, cx: &Context) -> Result<ShortForm> {
    /// There are no more letters in ASCII, and Singular has no others.
    const MAX_LETTERS: usize = 52;
    let is_monomial = |name: &str| {
        let powers = short_monomial(name).filter(|powers| name.is_ascii() && powers.len() <= MAX_LETTERS);
        powers
            .is_some_and(|powers| (1..powers.len()).all(|i| powers[..i].iter().all(|earlier| earlier.0 != powers[i].0)))
    };
    let mut long = outline.names.keys().filter(|name| name.chars().nth(1).is_some()).peekable();
    if long.peek().is_none() || !long.all(|name| is_monomial(name) && !is_known(name)) {
        return Ok(ShortForm::No);
    }
    // A text in just x2 and x3 is as likely in two of the variables x1, x2, x3.
    let stem = |name: &str| {
        name.strip_suffix(|c: char| c.is_ascii_digit())
            .map(|rest| rest.trim_end_matches(|c: char| c.is_ascii_digit()).to_string())
    };
    let first_stem = outline.names.keys().next().and_then(|name| stem(name));
    let is_family =
        outline.names.len() > 1 && first_stem.is_some() && outline.names.keys().all(|name| stem(name) == first_stem);
    let is_sign = |name: &str| {
        (!is_family && name.contains(|c: char| c.is_ascii_digit()))
            || is_run_of_unknowns(name)
            || is_product(name, |letter| outline.names.contains_key(letter))
    };
    let mut has_sign = outline.names.keys().any(|name| is_sign(name));
    let mut ascends = false;
    let mut pace = cx.pace();
    for part in &outline.parts {
        let mut lexer = part.body.clone();
        // The letter and the number of the last name, if it is like x2 and in the same polynomial.
        let mut previous: Option<(&str, u64)> = None;
        while lexer.token.kind != Kind::End {
            pace.step(TOKEN_WORK)?;
            let token = lexer.advance()?;
            if token.kind.separates() || token.starts_line {
                previous = None;
            }
            // A coefficient with parameters is printed as (a+1)*x.
            let multiplies = lexer.token.kind == Kind::Times && !matches!(token.kind, Kind::Close(_));
            if multiplies || matches!(token.kind, Kind::Power | Kind::Superscript) {
                return Ok(ShortForm::No);
            }
            // The long form has 3*mu, and never 3mu.
            has_sign |= token.kind == Kind::Number && lexer.token.kind == Kind::Name && token.end == lexer.token.start;
            if token.kind == Kind::Name {
                let power =
                    short_monomial(lexer.spelling(token)).filter(|powers| powers.len() == 1).map(|powers| powers[0]);
                ascends |= previous.zip(power).is_some_and(|(before, after)| before.0 == after.0 && before.1 < after.1);
                previous = power.filter(|(_, exponent)| *exponent > 1);
            }
        }
    }
    Ok(if has_sign && !ascends { ShortForm::Yes } else { ShortForm::Possible })
}

/// Whether the text is in the short form, and says so by a label or by its layout.
fn is_short(outline: &Outline, parameters: &FxHashSet<&str>, is_refused: bool, cx: &Context) -> Result<bool> {
    let first = outline.start.spelling(outline.start.token);
    // People type `ideal I = x2 + x3` too, so these labels settle only what has no other reading.
    let is_labelled = first.starts_with("_[")
        || outline.labels.listing.is_some()
        || (is_refused && matches!(first, "ideal" | "poly"));
    if !is_labelled && outline.spelling != Spelling::MayBeShort {
        return Ok(false);
    }
    Ok(short_form(outline, |name| parameters.contains(name), cx)? == ShortForm::Yes)
}

/// The names that are not parameters, in natural order.
pub(super) fn variables(outline: &Outline, parameters: &FxHashSet<&str>, cx: &Context) -> Result<Vec<String>> {
    let is_parameter = |name: &str| parameters.contains(name);
    let known = |name: &str| outline.names.contains_key(name) || is_parameter(name);
    let names = || outline.names.iter().filter(|(name, _)| !is_parameter(name));
    let doubts = names().filter_map(|(name, &token)| Some((token, doubt(name, known)?)));
    let first_doubt = doubts.min_by_key(|(token, _)| token.start).filter(|_| outline.spelling != Spelling::Whole);
    let mut variables: Vec<String> = if is_short(outline, parameters, first_doubt.is_some(), cx)? {
        let letters = names().flat_map(|(name, _)| short_monomial(name).unwrap_or_else(|| vec![(name, 1)]));
        let letters: FxHashSet<&str> =
            letters.map(|(letter, _)| letter).filter(|letter| !is_parameter(letter)).collect();
        letters.into_iter().map(String::from).collect()
    } else if let Some((token, cause)) = first_doubt {
        return outline.start.error(token, &cause);
    } else {
        names().map(|(name, _)| name.to_string()).collect()
    };
    sort::by(&mut variables, |a, b| natural_order(a, b));
    Ok(variables)
}
