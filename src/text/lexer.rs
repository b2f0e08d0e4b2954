//! Tokens, in the spellings of the common algebra systems and of print.

use crate::control::{Error, ErrorKind, Result};
use crate::poly::names::{name_end, normal_form};
use std::borrow::Cow;
use std::ops::Range;

const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
/// The work of passing over one token, in the units of a pace.
pub(super) const TOKEN_WORK: usize = 16;
/// How much of the text a message repeats.
const QUOTED_CHARACTERS: usize = 20;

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
    /// With the bracket that closes it. Angle brackets hold lists and matrices, and never a sum.
    Open(u8),
    Close(u8),
    Comma,
    Semicolon,
    Colon,
    /// `&&` or `∧`.
    And,
    /// A character that means nothing in an expression, but may in the words around one.
    Other(char),
    End,
}

impl Kind {
    pub(super) fn starts_operand(self) -> bool {
        matches!(self, Kind::Number | Kind::Name | Kind::Open(b')' | b']' | b'}'))
    }

    /// Whether it stands between the items of a list.
    pub(super) fn separates(self) -> bool {
        matches!(self, Kind::Comma | Kind::Semicolon | Kind::Colon | Kind::And)
    }

    /// The number of open brackets after this token.
    pub(super) fn depth_after(self, before: usize) -> usize {
        match self {
            Kind::Open(_) => before + 1,
            Kind::Close(_) => before.saturating_sub(1),
            _ => before,
        }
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

/// What else starts a comment, in a text whose ring line tells which system it is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Comments {
    /// Only what cannot be arithmetic.
    Common,
    /// `//` anywhere, as in Singular and Magma.
    Slashes,
    /// `--`, as in Macaulay2.
    Dashes,
}

/// The number of line endings in a text, of any system.
pub(super) fn line_breaks(text: &str) -> usize {
    text.matches(['\n', '\r']).count() - text.matches("\r\n").count()
}

/// The tokens of a text, with one of look-ahead.
#[derive(Clone)]
pub(super) struct Lexer<'a> {
    text: &'a str,
    pub token: Token,
    /// Where the token before the look-ahead ends.
    pub consumed: usize,
    pub comments: Comments,
    /// Whether the text is printed in the short form, where `2e3` is 2·e³ and only a float has a power of ten.
    pub is_short: bool,
    /// Whether the text is a translation that has the lines of the user's, but not its columns.
    is_translation: bool,
}

impl<'a> Lexer<'a> {
    pub(super) fn new(text: &'a str) -> Result<Self> {
        Lexer::of(text, false)
    }

    pub(super) fn of(text: &'a str, is_translation: bool) -> Result<Self> {
        let token = Token { kind: Kind::End, start: 0, end: 0, starts_line: true };
        let mut lexer = Lexer { text, token, consumed: 0, comments: Comments::Common, is_short: false, is_translation };
        lexer.advance()?;
        Ok(lexer)
    }

    /// The same tokens, as if the text ended at `end`, where a token starts or ends.
    pub(super) fn until(&self, end: usize) -> Self {
        let mut lexer = Lexer { text: &self.text[..end], ..self.clone() };
        if lexer.token.start >= end {
            lexer.token = Token { kind: Kind::End, start: end, end, starts_line: false };
        }
        lexer
    }

    /// The same tokens, with the end of the text on its last line that is not blank.
    pub(super) fn trimmed(&self) -> Self {
        self.until(self.text.trim_end().len())
    }

    /// The text from the look-ahead token on.
    pub(super) fn rest(&self) -> &'a str {
        &self.text[self.token.start..]
    }

    pub(super) fn slice(&self, range: Range<usize>) -> &'a str {
        &self.text[range]
    }

    /// Whether the look-ahead token is this word.
    pub(super) fn is_at(&self, word: &str) -> bool {
        self.spelling(self.token) == word
    }

    /// Whether a bracket directly follows a name that has just been read.
    pub(super) fn is_call(&self, name: Token) -> bool {
        matches!(self.token.kind, Kind::Open(b')' | b']' | b'}')) && self.token.start == name.end
    }

    /// Cuts a name that has just been read at `length` bytes, and goes on from there. To the lexer, `sin(1)` is one
    /// name with an index.
    pub(super) fn shorten(&mut self, name: Token, length: usize) -> Result<Token> {
        self.token = Token { end: name.start + length, ..name };
        self.advance()
    }

    pub(super) fn spelling(&self, token: Token) -> &'a str {
        &self.text[token.start..token.end]
    }

    /// The part of a name before its indices.
    pub(super) fn stem(&self, token: Token) -> &'a str {
        self.spelling(token).split(['(', '[']).next().unwrap_or("")
    }

    /// A name without the spaces and braces of its indices.
    pub(super) fn name(&self, token: Token) -> Cow<'a, str> {
        normal_form(self.spelling(token))
    }

    /// A number or a superscript, in ASCII.
    pub(super) fn digits(&self, token: Token) -> Cow<'a, str> {
        if token.kind != Kind::Superscript {
            return self.spelling(token).into();
        }
        let values = self.spelling(token).chars().filter_map(|c| SUPERSCRIPTS.iter().position(|&s| s == c));
        values.map(|value| char::from(b'0' + value as u8)).collect()
    }

    /// A position in words.
    #[cold]
    pub(super) fn describe(&self, position: usize) -> String {
        let before = self.text[..position].trim_start_matches('\u{feff}');
        let line = 1 + line_breaks(before);
        if self.is_translation {
            let rest = self.text[position..].lines().next().unwrap_or("");
            return match rest.trim() {
                "" => format!("line {line}"),
                rest => format!("line {line}, at '{}'", rest.chars().take(QUOTED_CHARACTERS).collect::<String>()),
            };
        }
        let column = 1 + before.rsplit(['\n', '\r']).next().map_or(0, |line| line.chars().count());
        format!("line {line}, column {column}")
    }

    /// An error of any kind, with the line and column of a position.
    #[cold]
    pub(super) fn locate(&self, position: usize, kind: ErrorKind, cause: &str) -> Error {
        Error::new(kind, format!("{}: {cause}", self.describe(position)))
    }

    /// Adds the position of a token to an error of the arithmetic. A parse error has its own.
    #[inline]
    pub(super) fn at<T>(&self, token: Token, result: Result<T>) -> Result<T> {
        result.map_err(|error| match error.kind() {
            ErrorKind::Parse | ErrorKind::Cancelled => error,
            kind => self.locate(token.start, kind, error.message()),
        })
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
            Kind::Other(_) | Kind::Open(b'>') | Kind::Close(b'>') => return self.stray(self.token),
            _ => format!("found '{}'", self.spelling(self.token).chars().take(QUOTED_CHARACTERS).collect::<String>()),
        };
        self.error(self.token, &format!("expected {what}, but {found}"))
    }

    /// The error for a character that has no place here.
    #[cold]
    pub(super) fn stray<T>(&self, token: Token) -> Result<T> {
        let character = self.spelling(token).chars().next().unwrap_or_default();
        let advice = match character {
            char::REPLACEMENT_CHARACTER => {
                return self.error(token, "these bytes are not text: save the file as UTF-8");
            }
            '<' | '>' | '≤' | '≥' | '≠' | '!' => {
                ": only equations can be read, and no inequalities; real-points and qe take those"
            }
            '/' => ": write '/' to divide, or put the comment on a line of its own",
            _ => "",
        };
        self.error(token, &format!("unexpected character {character:?}{advice}"))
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
        } else if self.is_short {
            return end;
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
        let mut start = self.token.end;
        let mut starts_line = false;
        let (kind, end) = loop {
            let single = |kind| (kind, start + 1);
            start = match (self.byte(start), self.byte(start + 1)) {
                _ if start == self.text.len() => break (Kind::End, start),
                (b'0'..=b'9', _) | (b'.', b'0'..=b'9') => break (Kind::Number, self.number_end(start)),
                (b'a'..=b'z' | b'A'..=b'Z' | b'_', _) => break (Kind::Name, name_end(self.text, start)),
                (b'*', b'*') => break (Kind::Power, start + 2),
                (b'=', b'=') => break (Kind::Equals, start + 2),
                (b':', b'=') => break (Kind::Assign, start + 2),
                (b'&', b'&') => break (Kind::And, start + 2),
                (b'=', b'>') => break (Kind::Other('='), start + 2),
                (b'/', b'/') if self.may_divide(start) => break (self.two_slashes(start), start + 2),
                (b'#', _) | (b'/', b'/') => self.line_end(start),
                (b'-', b'-') if self.comments == Comments::Dashes => self.line_end(start),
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
                        break single(Kind::Other('%'));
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
                (b'<', _) => break single(Kind::Open(b'>')),
                (close @ (b')' | b']' | b'}' | b'>'), _) => break single(Kind::Close(close)),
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
                        '∧' => break (Kind::And, end),
                        '⟨' | '\u{2329}' | '\u{3008}' => break (Kind::Open(b'>'), end),
                        '⟩' | '\u{232a}' | '\u{3009}' => break (Kind::Close(b'>'), end),
                        '\u{85}' | '\u{2028}' | '\u{2029}' => starts_line = true,
                        _ if c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}'..='\u{200f}' | '\u{2060}') => {}
                        _ if SUPERSCRIPTS.contains(&c) => {
                            break (Kind::Superscript, self.skip_chars(start, |c| SUPERSCRIPTS.contains(&c)));
                        }
                        _ if c.is_alphabetic() => break (Kind::Name, name_end(self.text, start)),
                        _ => break (Kind::Other(c), end),
                    }
                    end
                }
            };
        };
        self.consumed = self.token.end;
        Ok(std::mem::replace(&mut self.token, Token { kind, start, end, starts_line }))
    }

    fn line_end(&self, at: usize) -> usize {
        self.skip(at, |b| b != b'\n' && b != b'\r')
    }

    /// `//` starts a comment in Singular, but divides in Julia. Only after an operand on its line might it divide.
    fn may_divide(&self, at: usize) -> bool {
        self.comments != Comments::Slashes
            && self.token.kind.ends_operand()
            && !self.text[self.token.end..at].contains(['\n', '\r'])
    }

    /// Julia prints `1//2` without spaces. With any, it may as well be a comment, and is refused.
    fn two_slashes(&self, at: usize) -> Kind {
        let divisor_follows = self.text[at + 2..].starts_with(|c: char| c.is_alphanumeric() || c == '(' || c == '-');
        if self.token.end == at && divisor_follows { Kind::Divide } else { Kind::Other('/') }
    }
}
