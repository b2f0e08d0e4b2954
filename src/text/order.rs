//! Monomial orders as text.

use super::lexer::{Kind, Lexer};
use crate::control::{Error, ErrorKind, Result, excerpt};
use crate::poly::Order;
use std::fmt;
use std::str::FromStr;

const FORMS: &str = "lex, deglex, degrevlex, weighted(1,2,3), block(degrevlex:2,lex:1) or matrix([[1,1],[0,-1]])";

impl FromStr for Order {
    type Err = Error;

    fn from_str(text: &str) -> Result<Order> {
        let read = || {
            // The space keeps `weighted(1,2)` from being taken for an indexed name.
            let spaced = text.replace('(', " (").replace('[', " [");
            let mut lexer = Lexer::new(&spaced).ok()?;
            read_order(&mut lexer, true).filter(|_| lexer.token.kind == Kind::End)
        };
        read().ok_or_else(|| {
            Error::new(ErrorKind::BadArgument, format!("'{}' is not a monomial order: use {FORMS}", excerpt(text)))
        })
    }
}

fn read_order(lexer: &mut Lexer, outermost: bool) -> Option<Order> {
    let name = lexer.advance().ok()?;
    Some(match lexer.spelling(name).to_lowercase().as_str() {
        "lex" | "plex" => Order::Lex,
        "deglex" | "grlex" => Order::DegLex,
        "degrevlex" | "grevlex" | "tdeg" => Order::DegRevLex,
        "weighted" => Order::Weighted(read_list(lexer, read_number)?),
        "block" if outermost => Order::Block(read_list(lexer, |lexer| {
            let order = read_order(lexer, false)?;
            lexer.expect(Kind::Colon, "").ok()?;
            Some((order, read_number(lexer)?))
        })?),
        "matrix" => {
            Order::Matrix(read_list(lexer, |lexer| read_list(lexer, |lexer| read_list(lexer, read_number)))?.concat())
        }
        _ => return None,
    })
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
