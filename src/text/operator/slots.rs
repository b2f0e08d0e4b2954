//! Derivatives that name the slots of a function, and not its variables: Maple's `D[1, 2](u)` and `(D@@2)(u)`, and
//! Mathematica's `Derivative[1, 1][u]`.

use crate::control::Result;
use crate::text::lexer::{Kind, Lexer, Token};

/// Maple prints no more brackets before the operator than `((D@@2)(u))(x)` has.
const MAX_BRACKETS: usize = 2;

pub(in crate::text) struct SlotDerivative {
    /// The name of the operator.
    pub operator: Token,
    pub function: Token,
    /// Slots, counted from 1, each with the order of its derivative.
    pub orders: Vec<(u64, u64)>,
    /// How many slots the notation says that the function has, if it does.
    pub slots: Option<usize>,
}

pub(in crate::text) fn natural(lexer: &mut Lexer) -> Result<u64> {
    match lexer.spelling(lexer.token).parse::<u32>() {
        Ok(value) => lexer.advance().map(|_| value.into()),
        Err(_) => lexer.expected("a whole number below 2^32"),
    }
}

/// Reads such a derivative up to its arguments, from its first token, which has just been read. If the text is anything
/// else, it leaves the lexer as it is. `is_free` tells that a name is not the user's own, as `D` often is.
pub(in crate::text) fn read(
    first: Token,
    lexer: &mut Lexer,
    is_free: impl Fn(&str) -> bool,
) -> Result<Option<SlotDerivative>> {
    let mut ahead = lexer.clone();
    let mut operator = first;
    let mut open = 0;
    while operator.kind == Kind::Open(b')') && open < MAX_BRACKETS {
        open += 1;
        operator = ahead.advance()?;
    }
    let stem = ahead.spelling(operator).split('[').next().unwrap_or("");
    if !matches!(stem, "D" | "Derivative") || !is_free(&ahead.name(operator)) || !is_free(stem) {
        return Ok(None);
    }
    ahead.shorten(operator, stem.len())?;
    let mut derivative = SlotDerivative { operator, function: operator, orders: vec![(1, 1)], slots: Some(1) };
    if ahead.token.kind == Kind::Open(b']')
        && ahead.second()? == Kind::Number
        && !read_indices(&mut ahead, stem, &mut derivative)?
    {
        return Ok(None);
    }
    if ahead.accept(Kind::Other('@'))? {
        ahead.expect(Kind::Other('@'), "'@@' and the number of times")?;
        let times = natural(&mut ahead)?;
        derivative.orders.iter_mut().for_each(|(_, order)| *order = order.saturating_mul(times));
    }
    while open > 0 && ahead.accept(Kind::Close(b')'))? {
        open -= 1;
    }
    let Kind::Open(close @ (b')' | b']')) = ahead.advance()?.kind else { return Ok(None) };
    derivative.function = ahead.advance()?;
    if derivative.function.kind != Kind::Name || !ahead.accept(Kind::Close(close))? {
        return Ok(None);
    }
    for _ in 0..open {
        // Brackets that hold more than this are ordinary ones.
        if !ahead.accept(Kind::Close(b')'))? {
            return Ok(None);
        }
    }
    *lexer = ahead;
    Ok(Some(derivative))
}

/// Reads `[1, 2$3]` after `D`, which lists slots, or `[2, 0]` after `Derivative`, which has an order for each. False if
/// it is no such list, as in Mathematica's `D[2 u[x], x]`.
fn read_indices(lexer: &mut Lexer, stem: &str, derivative: &mut SlotDerivative) -> Result<bool> {
    derivative.orders.clear();
    lexer.advance()?;
    while derivative.orders.is_empty() || lexer.accept(Kind::Comma)? {
        let Ok(number) = natural(lexer) else { return Ok(false) };
        let times = if lexer.accept(Kind::Other('$'))? { natural(lexer)? } else { 1 };
        let next_slot = derivative.orders.len() as u64 + 1;
        derivative.orders.push(if stem == "D" { (number, times) } else { (next_slot, number) });
    }
    derivative.slots = (stem != "D").then_some(derivative.orders.len());
    lexer.accept(Kind::Close(b']'))
}
