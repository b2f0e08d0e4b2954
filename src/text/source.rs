//! From what a person pasted to a text that the lexer can take: one dimension, no markup and no equation numbers.

use super::decode::{join_continued_lines, with_line_feeds};
use super::dialect::{Spelling, latex, numbering, pretty};
use super::given::Known;
use super::lexer::Lexer;
use crate::control::{Charge, Context, Result};
use crate::poly::Coefficients;
use std::borrow::Cow;

pub(super) struct Source<'a> {
    pub text: Cow<'a, str>,
    pub spelling: Spelling,
    /// What was left as it is, or changed, though it may have been meant otherwise.
    pub warnings: Vec<String>,
    /// The field in whose generators its algebraic numbers have been written.
    pub field: Option<Coefficients>,
    is_translation: bool,
    _memory: Option<Charge<'a>>,
}

impl<'a> Source<'a> {
    pub(super) fn new(text: &'a str, known: Known, cx: &'a Context) -> Result<Self> {
        let mut text = with_line_feeds(text);
        let mut spelling = Spelling::Open;
        let mut warnings = Vec::new();
        let mut is_translation = false;
        if let Some(joined) = join_continued_lines(&text) {
            text = joined.into();
        }
        if let Some(unnumbered) = numbering::without_numbers(&text, &mut warnings, cx)? {
            text = unnumbered.into();
        }
        if latex::is_latex(&text, cx)? {
            text = latex::translate(&text, known, cx)?.into();
            spelling = Spelling::Whole;
            is_translation = true;
        } else if let Some(flat) = pretty::flatten(&text, known, &mut warnings, cx)? {
            text = flat.text.into();
            spelling = flat.spelling;
            is_translation = true;
        }
        let memory = if let Cow::Owned(copy) = &text { Some(cx.charge(copy.len() as f64)?) } else { None };
        Ok(Source { text, spelling, warnings, field: None, is_translation, _memory: memory })
    }

    pub(super) fn translate(&mut self, text: String, field: Option<Coefficients>, cx: &'a Context) -> Result<()> {
        self._memory = Some(cx.charge(text.len() as f64)?);
        self.text = text.into();
        self.field = field;
        self.is_translation = true;
        Ok(())
    }

    pub(super) fn lexer(&self) -> Result<Lexer<'_>> {
        Lexer::of(&self.text, self.is_translation)
    }
}
