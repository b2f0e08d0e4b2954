//! Monomial orders as text.

use super::lexer::{Kind, Lexer};
use crate::basis::{LocalBlock, LocalOrder};
use crate::control::{Error, ErrorKind, Result, excerpt};
use crate::poly::Order;
use std::fmt;
use std::str::FromStr;

const FORMS: &str = "lex, deglex, degrevlex, weighted(1,2,3), block(degrevlex:2,lex:1) or matrix([[1,1],[0,-1]])";
/// Singular's and Sage's names for orders in which some variable is below 1.
const LOCAL_ORDERS: [&str; 10] =
    ["ls", "rs", "ds", "Ds", "ws", "Ws", "neglex", "negdeglex", "negdegrevlex", "negweighted"];
const LOCAL_FORMS: &str = "negdegrevlex, negdeglex, neglex, negweighted(1,2,3) or block(degrevlex:2,negdegrevlex:1)";
/// A short name is expanded to a square matrix for no more variables than this, since no context limits that work.
pub(super) const MAX_MATRIX_VARIABLES: usize = 200;

/// All of a text.
fn read_whole<T>(text: &str, read: impl Fn(&mut Lexer) -> Option<T>) -> Option<T> {
    // The space keeps `weighted(1,2)` from being taken for an indexed name.
    let spaced = text.replace('(', " (").replace('[', " [");
    let mut lexer = Lexer::new(&spaced).ok()?;
    read(&mut lexer).filter(|_| lexer.token.kind == Kind::End)
}

impl FromStr for Order {
    type Err = Error;

    fn from_str(text: &str) -> Result<Order> {
        read_whole(text, |lexer| read_order(lexer, true)).ok_or_else(|| {
            let is_local = text.split(|c: char| !c.is_alphabetic()).any(|word| LOCAL_ORDERS.contains(&word));
            let fault = if is_local {
                "has a local order, which only a standard basis takes"
            } else {
                "is not a monomial order"
            };
            Error::new(ErrorKind::BadArgument, format!("'{}' {fault}: use {FORMS}", excerpt(text)))
        })
    }
}

impl FromStr for LocalOrder {
    type Err = Error;

    fn from_str(text: &str) -> Result<LocalOrder> {
        let global = || Some(vec![LocalBlock { order: text.parse().ok()?, is_negated: false, size: None }]);
        read_whole(text, read_local_blocks).or_else(global).map(LocalOrder).ok_or_else(|| {
            Error::new(
                ErrorKind::BadArgument,
                format!("'{}' is not a local or mixed order: use {LOCAL_FORMS}", excerpt(text)),
            )
        })
    }
}

/// One block, `block(..)`, or Singular's list of blocks.
fn read_local_blocks(lexer: &mut Lexer) -> Option<Vec<LocalBlock>> {
    if lexer.spelling(lexer.token) == "block" {
        lexer.advance().ok()?;
    } else if lexer.token.kind != Kind::Open(b')') {
        return Some(vec![read_local_block(lexer)?]);
    }
    read_list(lexer, |lexer| {
        let block = read_local_block(lexer)?;
        let size = if lexer.accept(Kind::Colon).ok()? { read_number(lexer)? } else { block.size? };
        Some(LocalBlock { size: Some(size), ..block })
    })
}

fn read_local_block(lexer: &mut Lexer) -> Option<LocalBlock> {
    let start = lexer.clone();
    let name = lexer.advance().ok().map(|name| lexer.spelling(name))?;
    let (order, is_negated) = match name {
        "negdegrevlex" | "ds" => (Order::DegRevLex, true),
        "negdeglex" | "Ds" => (Order::DegLex, true),
        "neglex" | "ls" => (Order::Lex, true),
        "negweighted" | "ws" => (Order::Weighted(read_list(lexer, read_number)?), true),
        _ if named(name).is_some() => (named(name)?, false),
        _ => {
            *lexer = start;
            (read_order(lexer, false)?, false)
        }
    };
    let size = match &order {
        Order::Weighted(weights) => Some(weights.len()),
        Order::Matrix(rows) => rows.first().map(Vec::len),
        _ if lexer.token.kind == Kind::Open(b')') => {
            Some(<[usize; 1]>::try_from(read_list(lexer, read_number)?).ok()?[0])
        }
        _ => None,
    };
    Some(LocalBlock { order, is_negated, size })
}

/// The orders that have no arguments, by their names here and in Singular, Maple, Macaulay2, Magma and Mathematica.
fn named(name: &str) -> Option<Order> {
    Some(match name.to_lowercase().as_str() {
        "lex" | "plex" | "lp" | "lexicographic" => Order::Lex,
        // Singular tells these two apart by the capital.
        "dp" if name == "Dp" => Order::DegLex,
        "dp" if name == "dp" => Order::DegRevLex,
        "deglex" | "grlex" | "glex" | "degreelexicographic" => Order::DegLex,
        "degrevlex" | "grevlex" | "tdeg" | "drl" | "degreereverselexicographic" => Order::DegRevLex,
        _ => return None,
    })
}

fn read_order(lexer: &mut Lexer, outermost: bool) -> Option<Order> {
    if outermost && lexer.token.kind == Kind::Open(b')') {
        return read_list(lexer, read_singular_block).map(Order::Block);
    }
    let start = lexer.clone();
    let name = lexer.advance().ok().map(|name| lexer.spelling(name))?;
    if let Some(order) = named(name).filter(|_| !matches!(lexer.token.kind, Kind::Open(_))) {
        return Some(order);
    }
    Some(match name.to_lowercase().as_str() {
        "weighted" => Order::Weighted(read_list(lexer, read_number)?),
        "block" if outermost => Order::Block(read_list(lexer, |lexer| {
            let order = read_order(lexer, false)?;
            lexer.expect(Kind::Colon, "").ok()?;
            Some((order, read_number(lexer)?))
        })?),
        "matrix" => {
            Order::Matrix(read_list(lexer, |lexer| read_list(lexer, |lexer| read_list(lexer, read_number)))?.concat())
        }
        _ => {
            *lexer = start;
            let (order, size) = read_singular_block(lexer)?;
            if named(name).is_some() { Some(Order::Block(vec![(order, size)])).filter(|_| outermost)? } else { order }
        }
    })
}

/// Singular's `dp(2)`, `wp(1,2)`, `Wp(1,2)` or `M(1,1,0,-1)`, and the number of its variables.
fn read_singular_block(lexer: &mut Lexer) -> Option<(Order, usize)> {
    let name = lexer.advance().ok().map(|name| lexer.spelling(name))?;
    let numbers: Vec<i64> = read_list(lexer, read_number)?;
    let count = numbers.len();
    match name {
        "wp" => {
            Some((Order::Weighted(numbers.iter().map(|&weight| weight.try_into().ok()).collect::<Option<_>>()?), count))
        }
        // By weight, and then lexicographic.
        "Wp" if count <= MAX_MATRIX_VARIABLES => {
            let units = (0..count.saturating_sub(1)).map(|row| (0..count).map(|var| i64::from(var == row)).collect());
            Some((Order::Matrix(std::iter::once(numbers.clone()).chain(units).collect()), count))
        }
        "M" if count > 0 && count.isqrt().pow(2) == count => {
            Some((Order::Matrix(numbers.chunks(count.isqrt()).map(<[i64]>::to_vec).collect()), count.isqrt()))
        }
        _ if count == 1 => Some((named(name)?, numbers[0].try_into().ok()?)),
        _ => None,
    }
}

fn read_number<T: FromStr>(lexer: &mut Lexer) -> Option<T> {
    let sign = if lexer.accept(Kind::Minus).ok()? { "-" } else { "" };
    let digits = lexer.advance().ok()?;
    format!("{sign}{}", lexer.spelling(digits)).parse().ok()
}

fn read_list<T>(lexer: &mut Lexer, item: impl Fn(&mut Lexer) -> Option<T>) -> Option<Vec<T>> {
    let (Kind::Open(close), mut items) = (lexer.advance().ok()?.kind, Vec::new()) else { return None };
    while !lexer.accept(Kind::Close(close)).ok()? {
        if !items.is_empty() {
            lexer.expect(Kind::Comma, "").ok()?;
        }
        items.push(item(lexer)?);
    }
    Some(items)
}

fn joined<T>(items: &[T], show: impl Fn(&T) -> String) -> String {
    items.iter().map(show).collect::<Vec<_>>().join(",")
}

/// The blocks of nested block orders, in a row.
fn flattened(blocks: &[(Order, usize)]) -> String {
    joined(
        blocks,
        |(order, size)| if let Order::Block(inner) = order { flattened(inner) } else { format!("{order}:{size}") },
    )
}

impl fmt::Display for Order {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Order::Lex => f.write_str("lex"),
            Order::DegLex => f.write_str("deglex"),
            Order::DegRevLex => f.write_str("degrevlex"),
            Order::Weighted(weights) => write!(f, "weighted({})", joined(weights, u64::to_string)),
            Order::Block(blocks) => write!(f, "block({})", flattened(blocks)),
            Order::Matrix(rows) => {
                write!(f, "matrix([{}])", joined(rows, |row| format!("[{}]", joined(row, i64::to_string))))
            }
        }
    }
}
