//! The part of a long text that is in memory, and its place in the whole.

use crate::control::{Charge, Context, Error, Result, fail};
use crate::stream::Shares;

/// Trades the overhead of a piece against the time for which scanning it reaches no checkpoint.
const MAX_STEP: usize = 1 << 19;
/// The copies of the text that exist at once: the bytes as they arrive, the window, and the piece that is cut from it.
const COPIES: usize = 3;

/// Appends so many bytes of the input, or all that are left.
pub(super) type Source<'s> = &'s mut dyn FnMut(usize, &mut Vec<u8>) -> Result<()>;

/// A line and a column, counted from 1 as the lexer does.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Position {
    line: u64,
    column: u64,
}

impl Position {
    pub(super) const START: Position = Position { line: 1, column: 1 };

    /// The position at the end of a text that starts here.
    pub(super) fn after(self, text: &str) -> Position {
        let Some(last_break) = text.rfind(['\n', '\r']) else {
            return Position {
                column: self.column + text.trim_start_matches('\u{feff}').chars().count() as u64,
                ..self
            };
        };
        let lone_returns = text.matches('\r').count() - text.matches("\r\n").count();
        let breaks = text.bytes().filter(|&byte| byte == b'\n').count() + lone_returns;
        Position { line: self.line + breaks as u64, column: text[last_break..].chars().count() as u64 }
    }

    /// The position with which a message of the lexer starts, and the cause after it.
    pub(super) fn of(error: &Error) -> Option<(Position, &str)> {
        let (line, rest) = error.message().strip_prefix("line ")?.split_once(", column ")?;
        let (column, cause) = rest.split_once(": ")?;
        Some((Position { line: line.parse().ok()?, column: column.parse().ok()? }, cause))
    }

    /// Where it lies once the text from `old` on, which holds it, has been moved to `new`.
    pub(super) fn moved(self, old: Position, new: Position) -> Position {
        let column = if self.line == old.line { new.column + (self.column - old.column) } else { self.column };
        Position { line: new.line + (self.line - old.line), column }
    }
}

impl std::fmt::Display for Position {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "line {}, column {}", self.line, self.column)
    }
}

/// For an error in a text that the user has not written.
pub(super) fn without_position(error: Error) -> Error {
    Position::of(&error).map_or_else(|| error.clone(), |(_, cause)| Error::new(error.kind(), cause))
}

pub(super) struct Window<'s> {
    source: Source<'s>,
    pub text: String,
    /// Where the text starts in the input.
    pub start: Position,
    /// Whether the input ends with the text.
    pub is_last: bool,
    /// The bytes after the text, of a character that has not arrived in full.
    partial: Vec<u8>,
    step: usize,
    arrived: usize,
    memory: Charge<'s>,
    cx: &'s Context,
}

impl<'s> Window<'s> {
    pub(super) fn new(source: Source<'s>, shares: Shares, cx: &'s Context) -> Result<Self> {
        let mut window = Window {
            source,
            text: String::new(),
            start: Position::START,
            is_last: false,
            partial: Vec::new(),
            step: (shares.block / COPIES).min(MAX_STEP),
            arrived: 0,
            memory: cx.charge(0.0)?,
            cx,
        };
        window.extend().map(|()| window)
    }

    /// Reads on. A text that could not be cut is doubled, so that scanning it again and again takes linear time.
    pub(super) fn extend(&mut self) -> Result<()> {
        self.cx.report("reading bytes", self.arrived, 0)?;
        let count = self.step.max(self.text.len());
        if let Err(error) = self.memory.set(COPIES * (self.text.len() + count)) {
            fail!(Limit, "{}: no '+' or '-' divides the text from here on, and {error}", self.start);
        }
        let mut bytes = std::mem::take(&mut self.partial);
        let wanted = bytes.len() + count;
        bytes.reserve_exact(count);
        (self.source)(count, &mut bytes)?;
        self.arrived += count;
        self.is_last = bytes.len() < wanted;
        let valid = match str::from_utf8(&bytes) {
            Err(fault) if fault.error_len().is_none() && !self.is_last => fault.valid_up_to(),
            _ => bytes.len(),
        };
        self.partial = bytes.split_off(valid);
        // The lexer refuses the character that stands for a faulty byte, except in a comment.
        self.text += &String::from_utf8_lossy(&bytes);
        Ok(())
    }

    /// Drops so many bytes from the start of the text.
    pub(super) fn advance(&mut self, length: usize) {
        self.start = self.start.after(&self.text[..length]);
        self.text.drain(..length);
    }
}
