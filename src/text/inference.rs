//! The variables of a text for which none were declared: the names in it, unless one may well mean something else.

use super::names::natural_order;
use super::outline::Outline;
use crate::control::Result;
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

/// The names that are not parameters, in natural order.
pub(super) fn variables(outline: &Outline, parameters: &FxHashSet<&str>) -> Result<Vec<String>> {
    let is_parameter = |name: &str| parameters.contains(name);
    let known = |name: &str| outline.names.contains_key(name) || is_parameter(name);
    let names = || outline.names.iter().filter(|(name, _)| !is_parameter(name));
    let doubts = names().filter_map(|(name, &token)| Some((token, doubt(name, known)?)));
    if let Some((token, cause)) = doubts.min_by_key(|(token, _)| token.start) {
        return outline.body.error(token, &cause);
    }
    let mut variables: Vec<String> = names().map(|(name, _)| name.to_string()).collect();
    variables.sort_unstable_by(|a, b| natural_order(a, b));
    Ok(variables)
}
