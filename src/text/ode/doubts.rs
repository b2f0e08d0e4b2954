//! A warning about equations in which every name that is no function is a parameter.

use crate::control::{Context, Result, excerpt};
use crate::text::doubts::PRODUCT_REMEDY;
use crate::text::inference::looks_like_product;
use crate::text::lexer::{Kind, Lexer, TOKEN_WORK};
use crate::text::postfix::MAX_FACTOR_LETTERS;
use crate::text::read::Reader;
use rustc_hash::FxHashSet;

impl Reader {
    /// What may well have been meant otherwise in differential or difference equations, a model or a Hamiltonian.
    ///
    /// That is the first name such as `xy` that looks like a product, unless the reader declares it. The reader's
    /// variables are the independent ones. Show the warnings to the person who gave the text.
    ///
    /// ```
    /// use eliminant::{Context, Reader};
    ///
    /// let warnings = Reader::default().equation_warnings("xy' = 2y", &Context::new())?;
    /// assert!(warnings[0].starts_with("line 1, column 1: xy is read as one name"));
    /// # Ok::<(), eliminant::Error>(())
    /// ```
    pub fn equation_warnings(&self, text: &str, cx: &Context) -> Result<Vec<String>> {
        let given = self.given()?;
        // The reader of the equations reports what the lexer refuses.
        let Ok(mut lexer) = Lexer::new(text) else { return Ok(Vec::new()) };
        let mut known: FxHashSet<&str> = given.known().names.iter().map(String::as_str).collect();
        let mut candidates = Vec::new();
        let mut pace = cx.pace();
        while lexer.token.kind != Kind::End {
            pace.step(TOKEN_WORK)?;
            let Ok(token) = lexer.advance() else { return Ok(Vec::new()) };
            let spelling = lexer.spelling(token);
            let stem = spelling.split(['(', '\'']).next().unwrap_or(spelling);
            let is_called = spelling.contains('(') || lexer.token.kind == Kind::Open(b')');
            let is_function = is_called && stem.chars().count() > MAX_FACTOR_LETTERS;
            if token.kind == Kind::Name && !is_function && known.insert(stem) {
                candidates.push((stem, token.start));
            }
        }
        for (name, position) in candidates {
            pace.step(TOKEN_WORK * name.len())?;
            if looks_like_product(name, |factor| known.contains(factor)) {
                let place = lexer.describe(position);
                return Ok(vec![format!("{place}: {} is read as one name; {PRODUCT_REMEDY}", excerpt(name))]);
            }
        }
        Ok(Vec::new())
    }
}
