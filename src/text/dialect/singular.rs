//! Singular: its ring lines, its listings `I[1]=..`, and its short form `x2y` of x²·y.

use super::{Declaration, characteristic, items, names_with_ranges, residues, unwrapped};
use crate::control::{Result, excerpt, fail};
use crate::poly::sparse::MAX_EXPONENT;
use crate::poly::{Coefficients, Order};
use crate::text::given::Known;
use crate::text::lexer::{Comments, Lexer};

/// Reads `ring r = 0, (x, y), dp`, if the line starts like that.
pub(in crate::text) fn ring_line(line: &str) -> Option<Result<Declaration>> {
    let (name, definition) = line.strip_prefix("ring")?.strip_prefix(char::is_whitespace)?.split_once('=')?;
    // Without a name, `ring` is a variable on the left of an equation.
    if name.trim().is_empty() || !name.trim().chars().all(|c| c.is_alphanumeric() || matches!(c, '_' | '@')) {
        return None;
    }
    let declared = match items(definition)[..] {
        [coefficients, variables, order] => ring(coefficients, variables, order),
        // The newer form, `ring r = QQ[x, y]`.
        _ => super::macaulay2::ring_line(definition)
            .unwrap_or_else(|| fail!(Parse, "a ring line has three parts, as in ring r = 0, (x, y), dp;")),
    };
    Some(declared.map(|ring| Declaration { name: Some(name.trim().into()), comments: Comments::Slashes, ..ring }))
}

fn ring(coefficients: &str, variables: &str, order: &str) -> Result<Declaration> {
    let coefficients = unwrapped(coefficients);
    let (numbers, mut parameters) = coefficients.split_once(',').unwrap_or((coefficients, ""));
    let numbers = match numbers.trim() {
        "integer" if parameters.is_empty() => Coefficients::Integers,
        "integer" if parameters.trim().parse::<u64>().is_ok() => residues(std::mem::take(&mut parameters))?,
        numbers => super::sage::coefficients(numbers).unwrap_or_else(|| {
            // Without the name of a generator, the number is no size of a field.
            let numbers = characteristic(numbers)?;
            if parameters.is_empty() { Ok(numbers.checked()?.0) } else { Ok(numbers) }
        })?,
    };
    let variables = names_with_ranges(unwrapped(variables))?;
    Ok(Declaration {
        order: Some(order_of(order, variables.len())?),
        variables: Some(variables),
        parameters: names_with_ranges(parameters)?,
        names_generator: true,
        ..Declaration::over(numbers)
    })
}

/// A block without a size, as in `(dp(2), lp)`, takes the variables that the others leave.
fn order_of(text: &str, variables: usize) -> Result<Order> {
    // `c` and `C` order the components of a module.
    let blocks: Vec<&str> = items(unwrapped(text)).into_iter().filter(|block| !matches!(*block, "c" | "C")).collect();
    if let [whole] = blocks[..]
        && !matches!(whole.parse(), Ok(Order::Block(_)))
    {
        return whole.parse();
    }
    let is_sized = |block: &&str| block.ends_with(')');
    let sized: Vec<&str> = blocks.iter().copied().filter(is_sized).collect();
    let covered = match format!("({})", sized.join(",")).parse() {
        Ok(Order::Block(blocks)) => blocks.iter().fold(0usize, |total, (_, size)| total.saturating_add(*size)),
        _ => 0,
    };
    let rest = variables.saturating_sub(covered);
    let blocks: Vec<String> = blocks
        .iter()
        .map(|block| if is_sized(block) { block.to_string() } else { format!("{block}({rest})") })
        .collect();
    match format!("({})", blocks.join(",")).parse()? {
        Order::Block(blocks) if blocks.len() == 1 && blocks[0].1 == variables => Ok(blocks[0].0.clone()),
        Order::Block(blocks) if blocks.is_empty() => fail!(Parse, "'{}' orders no variables", excerpt(text)),
        order => Ok(order),
    }
}

/// The numbers of rows and columns in the name `m[2][3]` of a declared matrix.
pub(in crate::text) fn matrix_size(name: &str) -> Option<[usize; 2]> {
    let (rows, columns) = name.split_once('[')?.1.strip_suffix(']')?.split_once("][")?;
    Some([rows.parse().ok()?, columns.parse().ok()?])
}

/// The `I` of a text that starts with `I[1]=` or `I[1,1]=`.
pub(in crate::text) fn listing<'a>(lexer: &Lexer<'a>) -> Option<&'a str> {
    let name = lexer.spelling(lexer.token);
    let stem = name.strip_suffix("[1]").or_else(|| name.strip_suffix("[1,1]"))?;
    let is_assigned =
        lexer.rest()[name.len()..].trim_start().strip_prefix('=').is_some_and(|rest| !rest.starts_with('='));
    is_assigned.then_some(stem)
}

/// The same, where the declared names show that `I[1]` is no variable. `Out[1]` is Mathematica's.
pub(in crate::text) fn certain_listing<'a>(lexer: &Lexer<'a>, known: Known) -> Option<&'a str> {
    let stem = listing(lexer)?;
    let is_declared = known.names.iter().any(|name| name.split_once('[').is_some_and(|(own, _)| own == stem));
    (known.is_complete && !is_declared && stem != "Out").then_some(stem)
}

/// The letters of `x2y`, each with its exponent. Singular writes no exponent 0 or 1, so `x1` is a name.
pub(in crate::text) fn short_monomial(name: &str) -> Option<Vec<(&str, u64)>> {
    let mut powers = Vec::new();
    let mut rest = name;
    while let Some(first) = rest.chars().next() {
        let (letter, tail) = rest.split_at(first.len_utf8());
        rest = tail.trim_start_matches(|c: char| c.is_ascii_digit());
        let exponent = match &tail[..tail.len() - rest.len()] {
            _ if !first.is_alphabetic() => return None,
            "" => 1,
            digits if digits.starts_with('0') => return None,
            digits => digits.parse().ok().filter(|exponent| (2..=MAX_EXPONENT).contains(exponent))?,
        };
        powers.push((letter, exponent));
    }
    Some(powers)
}
