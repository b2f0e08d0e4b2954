//! The logical words and signs of a formula, in our spelling and in those of Mathematica, Redlog and QEPCAD B.

use super::super::lexer::{Kind, Lexer, TOKEN_WORK, Token};
use crate::control::{Context, Result};
use crate::real::formula::{Mode, Signs};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Word {
    Relation(Signs),
    Constant(bool),
    Not,
    Connective(Connective),
    Quantifier(Mode),
}

impl Word {
    /// Whether it can start a formula.
    pub(super) fn is_prefix(self) -> bool {
        !matches!(self, Word::Relation(_) | Word::Connective(_))
    }
}

/// From the loosest to the tightest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Connective {
    /// Between the items of a list, which must all hold.
    Comma,
    Iff,
    Follows,
    Implies,
    Or,
    And,
}

/// Longer signs stand before those that they start with.
const SIGNS: &[(&[&str], Word)] = &[
    (&["<==>", "<=>", "<->", "⇔", "↔", "⟺", "⧦"], Word::Connective(Connective::Iff)),
    (&["==>", "=>", "->", "⇒", "→", "⟹"], Word::Connective(Connective::Implies)),
    (&["<==", "⇐", "←"], Word::Connective(Connective::Follows)),
    (&["&&", "/\\", "&", "∧"], Word::Connective(Connective::And)),
    (&["||", "\\/", "∨"], Word::Connective(Connective::Or)),
    (&["<>", "!=", "/=", "≠"], Word::Relation(Signs::NONZERO)),
    (&["<=", "≤", "⩽", "≦"], Word::Relation(Signs::NONPOSITIVE)),
    (&[">=", "≥", "⩾", "≧"], Word::Relation(Signs::NONNEGATIVE)),
    (&["==", "="], Word::Relation(Signs::ZERO)),
    (&["<"], Word::Relation(Signs::NEGATIVE)),
    (&[">"], Word::Relation(Signs::POSITIVE)),
    (&["!", "~", "¬"], Word::Not),
    (&["∃"], Word::Quantifier(Mode::Any)),
    (&["∀"], Word::Quantifier(Mode::All)),
];

const NAMES: &[(&[&str], Word)] = &[
    (&["and", "AND", "And"], Word::Connective(Connective::And)),
    (&["or", "OR", "Or"], Word::Connective(Connective::Or)),
    (&["implies", "IMPLIES", "impl", "Implies"], Word::Connective(Connective::Implies)),
    (&["repl"], Word::Connective(Connective::Follows)),
    (&["iff", "IFF", "equiv", "Equivalent"], Word::Connective(Connective::Iff)),
    (&["not", "NOT", "Not"], Word::Not),
    (&["true", "True", "TRUE"], Word::Constant(true)),
    (&["false", "False", "FALSE"], Word::Constant(false)),
    (&["exists", "EXISTS", "Exists"], Word::Quantifier(Mode::Any)),
    (&["forall", "FORALL", "ForAll"], Word::Quantifier(Mode::All)),
];

/// Redlog's quantifiers, which are ordinary names unless a bracket follows.
const CALLED: &[(&[&str], Word)] = &[(&["ex"], Word::Quantifier(Mode::Any)), (&["all"], Word::Quantifier(Mode::All))];

#[derive(Clone, Copy, Debug)]
pub(super) struct Item {
    pub token: Token,
    pub word: Option<Word>,
    /// For an opening bracket: the place of the one that closes it.
    pub partner: usize,
    /// For a bracket: whether it holds a logical word, and so is no part of an expression.
    pub is_logical: bool,
}

impl Item {
    pub(super) fn opens(&self) -> bool {
        matches!(self.token.kind, Kind::Open(_))
    }
}

/// Makes the lexer go on from a position.
pub(super) fn seek(lexer: &mut Lexer, position: usize) -> Result<()> {
    lexer.token = Token { kind: Kind::Comma, start: position, end: position, starts_line: false };
    lexer.advance().map(drop)
}

fn word_at(lexer: &Lexer) -> Option<(Word, usize)> {
    let rest = lexer.rest();
    let find = |table: &[(&[&str], Word)], matches: &dyn Fn(&str) -> bool| {
        table
            .iter()
            .find_map(|(spellings, word)| Some((*word, spellings.iter().find(|spelling| matches(spelling))?.len())))
    };
    if lexer.token.kind != Kind::Name {
        return find(SIGNS, &|sign| rest.starts_with(sign));
    }
    let name = lexer.stem(lexer.token);
    let is_called = rest[name.len()..].trim_start().starts_with('(');
    find(NAMES, &|word| word == name).or_else(|| find(CALLED, &|word| is_called && word == name))
}

/// Consumes the sign of a relation, if one comes next on the line.
pub(in crate::text) fn relation(lexer: &mut Lexer) -> Result<Option<Signs>> {
    let Some((Word::Relation(signs), length)) = word_at(lexer).filter(|_| !lexer.token.starts_line) else {
        return Ok(None);
    };
    seek(lexer, lexer.token.start + length).map(|()| Some(signs))
}

/// The tokens of a text, with its end.
pub(super) fn items(mut lexer: Lexer, cx: &Context) -> Result<Vec<Item>> {
    let mut items: Vec<Item> = Vec::new();
    let mut open: Vec<usize> = Vec::new();
    let mut pace = cx.pace();
    cx.afford((size_of::<Item>() * lexer.rest().len()) as f64 / 2.0)?;
    loop {
        pace.step(TOKEN_WORK)?;
        let mut item = Item { token: lexer.token, word: None, partner: 0, is_logical: false };
        if let Some((word, length)) = word_at(&lexer) {
            item.token = Token { kind: Kind::Other('='), end: item.token.start + length, ..item.token };
            item.word = Some(word);
            seek(&mut lexer, item.token.end)?;
        } else {
            lexer.advance()?;
        }
        match (item.token.kind, open.last()) {
            (Kind::Open(_), _) => open.push(items.len()),
            (Kind::Close(close), Some(&start)) if items[start].token.kind == Kind::Open(close) => {
                items[start].partner = items.len();
                item.is_logical = items[start].is_logical;
                open.pop();
            }
            (Kind::Close(_), _) => return lexer.error(item.token, "this bracket closes none of its kind"),
            (Kind::End, Some(&start)) => return lexer.error(items[start].token, "this bracket is never closed"),
            (Kind::End, None) => {
                items.push(item);
                return Ok(items);
            }
            _ => {}
        }
        if let Some(&outer) = open.last().filter(|_| item.word.is_some() || item.is_logical) {
            items[outer].is_logical = true;
        }
        items.push(item);
    }
}
