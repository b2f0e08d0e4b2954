//! A long text as a sum of pieces that fit into memory.
//!
//! The text is cut between terms. A bracket that is too long is read as a sum of its own, and the piece around it keeps
//! an empty pair of brackets in its place. Open brackets are kept on a stack.

use super::meaning::{self, Hole};
use super::scan::{Cut, next_cut};
use super::window::{Position, Window};
use crate::control::{Charge, Error, Result, fail};
use crate::poly::with_base;
use crate::stream::{Sum, Workspace};
use crate::text::entries::Entries;
use crate::text::grammar::{Lines, Reads};
use crate::text::lexer::{Kind, Lexer};
use crate::text::polynomial::Parser;

/// What an open bracket takes besides its text and its terms.
const LEVEL_BYTES: usize = 512;

/// The whole expression, or an open bracket.
struct Level<'a> {
    total: Sum<'a>,
    /// The piece that is being put together.
    text: String,
    /// The offset of each stretch of that text, and its place in the input.
    stretches: Vec<(usize, Position)>,
    holes: Vec<Hole<'a>>,
    /// Whether a hole has just been filled, so that the window starts with its closing bracket.
    is_resumed: bool,
    memory: Charge<'a>,
}

/// Fails unless a piece ends here. The last one may end with a semicolon.
fn expect_end(lexer: &mut Lexer, is_last: bool) -> Result<()> {
    if is_last {
        lexer.accept(Kind::Semicolon)?;
    }
    match lexer.token.kind {
        Kind::End => Ok(()),
        kind if kind.separates() => lexer.error(lexer.token, "a stream holds one polynomial, and no list"),
        _ => lexer.expected("an operator"),
    }
}

impl<'a> Level<'a> {
    fn new(space: &'a Workspace<'a>) -> Result<Self> {
        let total = Sum::zero(space)?;
        let memory = space.cx.charge(LEVEL_BYTES as f64)?;
        Ok(Level { total, text: String::new(), stretches: Vec::new(), holes: Vec::new(), is_resumed: false, memory })
    }

    /// Moves so many bytes from the window to the piece.
    fn take(&mut self, window: &mut Window, length: usize) {
        self.stretches.push((self.text.len(), window.start));
        self.text += &window.text[..length];
        self.is_resumed = false;
        window.advance(length);
    }

    /// Gives up memory while an inner bracket is read.
    fn park(&mut self) -> Result<()> {
        self.memory.set(LEVEL_BYTES + self.text.capacity())?;
        self.holes.last_mut().map_or(Ok(()), |hole| hole.value.park())?;
        self.total.park()
    }

    fn evaluate(&mut self, text: &str, is_last: bool, space: &'a Workspace<'a>) -> Result<()> {
        let lexer = Lexer::new(text)?;
        if self.holes.is_empty() {
            let in_memory = space.attempt(|cx| {
                with_base!(space.ring, d => {
                    let mut parser = Parser::new(lexer.clone(), &space.ring, d, cx)?;
                    let poly = parser.entry(Lines::Continue)?;
                    expect_end(parser.lexer(), is_last).map(|()| poly)
                })
            })?;
            if let Some(poly) = in_memory {
                return self.total.add(poly);
            }
        }
        self.total.park()?;
        let (value, mut rest) = meaning::evaluate(lexer, std::mem::take(&mut self.holes), space)?;
        expect_end(&mut rest, is_last)?;
        self.total.add_sum(value)
    }

    /// Adds the piece to the total, and starts the next.
    fn end_piece(&mut self, is_last: bool, space: &'a Workspace<'a>) -> Result<()> {
        let text = std::mem::take(&mut self.text);
        let stretches = std::mem::take(&mut self.stretches);
        self.evaluate(&text, is_last, space).map_err(|error| {
            let Some((position, cause)) = Position::of(&error) else { return error };
            let starts = stretches.iter().map(|&(offset, place)| (Position::START.after(&text[..offset]), place));
            let stretch = starts.take_while(|&(start, _)| start <= position).last();
            let position = stretch.map_or(position, |(start, place)| position.moved(start, place));
            Error::new(error.kind(), format!("{position}: {cause}"))
        })
    }
}

pub(super) fn read<'a>(window: &mut Window, space: &'a Workspace<'a>) -> Result<Sum<'a>> {
    if window.is_last && Lexer::new(&window.text)?.token.kind == Kind::End {
        fail!(Parse, "the input is empty");
    }
    let mut level = Level::new(space)?;
    let mut outer: Vec<Level> = Vec::new();
    loop {
        match next_cut(window, level.is_resumed, space.cx)? {
            Cut::Close(offset) => {
                level.take(window, offset);
                level.end_piece(false, space)?;
                let Some(around) = outer.pop() else { fail!(Parse, "{}: this bracket was never opened", window.start) };
                let value = std::mem::replace(&mut level, around).total;
                level.holes.push(Hole { offset: level.text.len(), value });
                level.is_resumed = true;
            }
            _ if window.is_last => {
                level.take(window, window.text.len());
                level.end_piece(true, space)?;
                if !outer.is_empty() {
                    fail!(Parse, "{}: expected a closing bracket, but the text ends", window.start);
                }
                return Ok(level.total);
            }
            Cut::Terms(offset) => {
                level.take(window, offset);
                level.end_piece(false, space)?;
                window.extend()?;
            }
            Cut::Open(offset) => {
                level.take(window, offset);
                level.park()?;
                outer.push(std::mem::replace(&mut level, Level::new(space)?));
            }
            Cut::Nothing => window.extend()?,
        }
    }
}
