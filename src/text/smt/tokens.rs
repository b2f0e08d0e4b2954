//! The tokens of SMT-LIB 2.

use crate::control::{Error, ErrorKind, Result, excerpt};
use crate::text::lexer::line_breaks;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token<'a> {
    Open,
    Close,
    /// Without its bars. Keywords are among these.
    Symbol(&'a str),
    Number(&'a str),
    /// With its quotes.
    Text(&'a str),
    End,
}

pub(super) struct Tokens<'a> {
    text: &'a str,
    /// Where the last token starts and ends.
    pub start: usize,
    pub end: usize,
}

impl<'a> Tokens<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        // The end of the text is then on its last line that is not blank.
        Tokens { text: text.trim_end(), start: 0, end: 0 }
    }

    /// The text from a position to the end of the last token.
    pub(super) fn since(&self, position: usize) -> &'a str {
        &self.text[position..self.end]
    }

    pub(super) fn error_at<T>(&self, position: usize, kind: ErrorKind, cause: &str) -> Result<T> {
        let line = 1 + line_breaks(&self.text[..position]);
        Err(Error::new(kind, format!("line {line}: {cause}")))
    }

    /// Refuses what SMT-LIB has and we lack.
    pub(super) fn unsupported<T>(&self, what: &str, name: &str) -> Result<T> {
        self.error_at(self.start, ErrorKind::Unsupported, &format!("the {what} '{}' is not supported", excerpt(name)))
    }

    /// The error for the last token.
    pub(super) fn expected<T>(&self, what: &str) -> Result<T> {
        let found = match self.since(self.start) {
            "" => "the text ends".into(),
            token => format!("found '{}'", excerpt(token)),
        };
        self.error_at(self.start, ErrorKind::Parse, &format!("expected {what}, but {found}"))
    }

    pub(super) fn next(&mut self) -> Result<Token<'a>> {
        let mut rest = &self.text[self.end..];
        loop {
            rest = rest.trim_start_matches(|c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{1a}'));
            match rest.strip_prefix(';') {
                Some(comment) => rest = comment.trim_start_matches(|c| c != '\n' && c != '\r'),
                None => break,
            }
        }
        self.start = self.text.len() - rest.len();
        let (token, length) = match rest.chars().next() {
            None => (Token::End, 0),
            Some('(') => (Token::Open, 1),
            Some(')') => (Token::Close, 1),
            Some(quote @ ('|' | '"')) => {
                let mut length = 0;
                // In a string, two quotes stand for one.
                while length == 0 || (quote == '"' && rest[length..].starts_with('"')) {
                    let Some(inside) = rest[length + 1..].find(quote) else {
                        return self.error_at(self.start, ErrorKind::Parse, &format!("this {quote} is never closed"));
                    };
                    length += inside + 2;
                }
                (if quote == '|' { Token::Symbol(&rest[1..length - 1]) } else { Token::Text(&rest[..length]) }, length)
            }
            Some(_) => {
                let word = rest.split(|c: char| c.is_whitespace() || "()|\";".contains(c)).next().unwrap_or(rest);
                // Solvers also take a sign, which the standard leaves to symbols.
                let digits = word.strip_prefix('-').unwrap_or(word);
                let is_number = digits.starts_with(|c: char| c.is_ascii_digit())
                    && digits.replacen('.', "", 1).bytes().all(|byte| byte.is_ascii_digit());
                (if is_number { Token::Number(word) } else { Token::Symbol(word) }, word.len())
            }
        };
        self.end = self.start + length;
        Ok(token)
    }

    pub(super) fn peek(&self) -> Result<Token<'a>> {
        Tokens { ..*self }.next()
    }

    pub(super) fn expect(&mut self, token: Token) -> Result<()> {
        match self.next()? {
            found if found == token => Ok(()),
            _ => self.expected(if token == Token::Open { "'('" } else { "')'" }),
        }
    }

    /// Consumes a closing bracket, if one comes next.
    pub(super) fn closes(&mut self) -> Result<bool> {
        if self.peek()? == Token::Close { self.next().map(|_| true) } else { Ok(false) }
    }

    pub(super) fn symbol(&mut self) -> Result<&'a str> {
        if let Token::Symbol(name) = self.next()? { Ok(name) } else { self.expected("a symbol") }
    }

    /// Passes over all up to and with the bracket that closes the present list.
    pub(super) fn skip_rest(&mut self) -> Result<()> {
        let mut depth = 1usize;
        while depth > 0 {
            match self.next()? {
                Token::Open => depth += 1,
                Token::Close => depth -= 1,
                Token::End => return self.expected("')'"),
                _ => {}
            }
        }
        Ok(())
    }
}
