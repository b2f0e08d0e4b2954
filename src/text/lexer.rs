//! Tokens, in the spellings of the common algebra systems and of print.

use crate::control::{Error, ErrorKind, Result};
use crate::poly::names::{name_end, normal_form};
use std::borrow::Cow;

const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// Digits, perhaps with a decimal point and a power of ten.
    Number,
    /// With its indices, as in `x[1]`, `x(1)` and `x_{1}`.
    Name,
    Superscript,
    Plus,
    Minus,
    Times,
    Divide,
    Power,
    Equals,
    /// `:=`.
    Assign,
    /// With the bracket that closes it.
    Open(u8),
    Close(u8),
    Comma,
    Semicolon,
    Colon,
    End,
}

impl Kind {
    pub(super) fn starts_operand(self) -> bool {
        matches!(self, Kind::Number | Kind::Name | Kind::Open(_))
    }

    pub(super) fn ends_operand(self) -> bool {
        matches!(self, Kind::Number | Kind::Name | Kind::Close(_) | Kind::Superscript)
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token {
    pub kind: Kind,
    pub start: usize,
    pub end: usize,
    /// Whether a line ends between this token and the one before.
    pub starts_line: bool,
}

/// The tokens of a text, with one of look-ahead.
#[derive(Clone)]
pub(super) struct Lexer<'a> {
    text: &'a str,
    pub token: Token,
}

impl<'a> Lexer<'a> {
    pub(super) fn new(text: &'a str) -> Result<Self> {
        let mut lexer = Lexer { text, token: Token { kind: Kind::End, start: 0, end: 0, starts_line: true } };
        lexer.advance()?;
        Ok(lexer)
    }

    pub(super) fn spelling(&self, token: Token) -> &'a str {
        &self.text[token.start..token.end]
    }

    /// A name without the spaces and braces of its indices.
    pub(super) fn name(&self, token: Token) -> Cow<'a, str> {
        normal_form(self.spelling(token))
    }

    pub(super) fn superscript_digits(&self, token: Token) -> Vec<u8> {
        self.spelling(token)
            .chars()
            .filter_map(|c| SUPERSCRIPTS.iter().position(|&s| s == c))
            .map(|d| b'0' + d as u8)
            .collect()
    }

    /// An error of any kind, with the line and column of a position.
    #[cold]
    pub(super) fn locate(&self, position: usize, kind: ErrorKind, cause: &str) -> Error {
        let before = self.text[..position].trim_start_matches('\u{feff}');
        let line = 1 + before.matches(['\n', '\r']).count() - before.matches("\r\n").count();
        let column = 1 + before.rsplit(['\n', '\r']).next().map_or(0, |line| line.chars().count());
        Error::new(kind, format!("line {line}, column {column}: {cause}"))
    }

    #[cold]
    pub(super) fn error<T>(&self, token: Token, cause: &str) -> Result<T> {
        Err(self.locate(token.start, ErrorKind::Parse, cause))
    }

    /// The error for a look-ahead token that is not what the grammar needs.
    #[cold]
    pub(super) fn expected<T>(&self, what: &str) -> Result<T> {
        let found = match self.token.kind {
            Kind::End => "the text ends".into(),
            _ => format!("found '{}'", self.spelling(self.token).chars().take(20).collect::<String>()),
        };
        self.error(self.token, &format!("expected {what}, but {found}"))
    }

    /// Consumes the look-ahead token if it is of this kind.
    #[inline]
    pub(super) fn accept(&mut self, kind: Kind) -> Result<bool> {
        if self.token.kind == kind { self.advance().map(|_| true) } else { Ok(false) }
    }

    pub(super) fn expect(&mut self, kind: Kind, what: &str) -> Result<()> {
        if self.accept(kind)? { Ok(()) } else { self.expected(what) }
    }

    /// The kind of the token after the look-ahead.
    pub(super) fn second(&self) -> Result<Kind> {
        let mut ahead = self.clone();
        ahead.advance().map(|_| ahead.token.kind)
    }

    #[inline]
    fn byte(&self, at: usize) -> u8 {
        self.text.as_bytes().get(at).copied().unwrap_or(0)
    }

    #[inline]
    fn skip(&self, mut at: usize, wanted: impl Fn(u8) -> bool) -> usize {
        while at < self.text.len() && wanted(self.byte(at)) {
            at += 1;
        }
        at
    }

    fn skip_chars(&self, at: usize, wanted: impl Fn(char) -> bool) -> usize {
        self.text[at..].find(|c| !wanted(c)).map_or(self.text.len(), |offset| at + offset)
    }

    fn number_end(&self, start: usize) -> usize {
        let mut end = self.skip(start, |b| b.is_ascii_digit());
        if self.byte(end) == b'.' {
            end = self.skip(end + 1, |b| b.is_ascii_digit());
        }
        let digits = end + 1 + usize::from(matches!(self.byte(end + 1), b'+' | b'-'));
        if matches!(self.byte(end), b'e' | b'E') && self.byte(digits).is_ascii_digit() {
            end = self.skip(digits, |b| b.is_ascii_digit());
        }
        end
    }

    fn comment_end(&self, start: usize, close: &str) -> Result<usize> {
        let end = self.text[start + 2..].find(close).map(|length| start + length + 4);
        end.ok_or_else(|| self.locate(start, ErrorKind::Parse, "this comment is never closed"))
    }

    /// Returns the look-ahead token and reads the next.
    pub(super) fn advance(&mut self) -> Result<Token> {
        let (mut start, mut starts_line) = (self.token.end, false);
        let (kind, end) = loop {
            let single = |kind| (kind, start + 1);
            start = match (self.byte(start), self.byte(start + 1)) {
                _ if start == self.text.len() => break (Kind::End, start),
                (b'0'..=b'9', _) | (b'.', b'0'..=b'9') => break (Kind::Number, self.number_end(start)),
                (b'a'..=b'z' | b'A'..=b'Z' | b'_', _) => break (Kind::Name, name_end(self.text, start)),
                (b'*', b'*') => break (Kind::Power, start + 2),
                (b'=', b'=') => break (Kind::Equals, start + 2),
                (b':', b'=') => break (Kind::Assign, start + 2),
                (b'#', _) | (b'/', b'/') if self.byte(start) == b'#' || !self.is_floor_division(start) => {
                    self.skip(start, |b| b != b'\n' && b != b'\r')
                }
                (b'(', b'*') => self.comment_end(start, "*)")?,
                (b'/', b'*') => self.comment_end(start, "*/")?,
                // A terminal's colour code.
                (0x1b, b'[') => {
                    let end = self.skip(start + 2, |b| b.is_ascii_digit() || b == b';');
                    end + usize::from(self.byte(end).is_ascii_alphabetic())
                }
                // PARI's name for a result.
                (b'%', b'0'..=b'9') if starts_line || self.token.kind == Kind::End => {
                    let end = self.skip(start + 1, |b| b.is_ascii_digit() || b == b' ');
                    if self.byte(end) != b'=' {
                        return Err(self.locate(start, ErrorKind::Parse, "unexpected character '%'"));
                    }
                    end + 1
                }
                (b'+', _) => break single(Kind::Plus),
                (b'-', _) => break single(Kind::Minus),
                (b'*', _) => break single(Kind::Times),
                (b'/', _) => break single(Kind::Divide),
                (b'^', _) => break single(Kind::Power),
                (b'=', _) => break single(Kind::Equals),
                (b'(', _) => break single(Kind::Open(b')')),
                (b'[', _) => break single(Kind::Open(b']')),
                (b'{', _) => break single(Kind::Open(b'}')),
                (close @ (b')' | b']' | b'}'), _) => break single(Kind::Close(close)),
                (b',', _) => break single(Kind::Comma),
                (b';', _) => break single(Kind::Semicolon),
                (b':', _) => break single(Kind::Colon),
                (b'\n' | b'\r', _) => {
                    starts_line = true;
                    start + 1
                }
                // 0x1a is the end-of-file mark of DOS.
                (b' ' | b'\t' | 0x0b | 0x0c | 0x1a, _) => start + 1,
                _ => {
                    let c = self.text[start..].chars().next().unwrap_or_default();
                    let end = start + c.len_utf8();
                    match c {
                        '−' | '–' | '‐' | '‑' | '‒' | '－' => break (Kind::Minus, end),
                        '·' | '⋅' | '×' | '∗' | '∙' => break (Kind::Times, end),
                        '÷' | '⁄' | '∕' => break (Kind::Divide, end),
                        'ˆ' => break (Kind::Power, end),
                        '\u{85}' | '\u{2028}' | '\u{2029}' => starts_line = true,
                        _ if c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}'..='\u{200f}' | '\u{2060}') => {}
                        _ if SUPERSCRIPTS.contains(&c) => {
                            break (Kind::Superscript, self.skip_chars(start, |c| SUPERSCRIPTS.contains(&c)));
                        }
                        _ if c.is_alphabetic() => break (Kind::Name, name_end(self.text, start)),
                        char::REPLACEMENT_CHARACTER => {
                            return Err(self.locate(
                                start,
                                ErrorKind::Parse,
                                "these bytes are not text: save the file as UTF-8",
                            ));
                        }
                        _ => return Err(self.locate(start, ErrorKind::Parse, &format!("unexpected character {c:?}"))),
                    }
                    end
                }
            };
        };
        Ok(std::mem::replace(&mut self.token, Token { kind, start, end, starts_line }))
    }

    /// `//` starts a comment in Singular, but divides in Julia and Python. Only where it could follow an operand on its
    /// line might it divide, and there it is left to fail as two slashes.
    fn is_floor_division(&self, at: usize) -> bool {
        self.token.kind.ends_operand() && !self.text[self.token.end..at].contains(['\n', '\r'])
    }
}
