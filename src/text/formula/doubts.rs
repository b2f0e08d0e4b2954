//! Warnings about the free variables of a formula, which are variables just because they occur.

use super::super::doubts::{PRODUCT_REMEDY, constants};
use super::super::inference::looks_like_product;
use super::super::names;
use super::Reader;
use crate::control::{Context, ErrorKind, Result, excerpt};
use crate::real::RealFormula;
use crate::sort;
use rustc_hash::FxHashSet;

impl RealFormula {
    /// What may well have been meant otherwise in a formula, or in the text of an [`Optimization`](crate::Optimization).
    ///
    /// These are free variables with names such as `pi` and `xy`, unless `parameters` lists them between commas. Show
    /// the warnings to the person who gave the text. One that cannot be read gives none.
    ///
    /// ```
    /// use eliminant::{Context, RealFormula};
    ///
    /// let warnings = RealFormula::warnings("x^2 < pi", "", &Context::new())?;
    /// assert!(warnings[0].starts_with("line 1, column 7: pi is read as a variable"));
    /// # Ok::<(), eliminant::Error>(())
    /// ```
    pub fn warnings(text: &str, parameters: &str, cx: &Context) -> Result<Vec<String>> {
        let as_formula = || Reader::new(text, cx).and_then(|mut reader| reader.formula().map(|_| reader));
        let as_optimization = || Reader::new(text, cx).and_then(|mut reader| reader.optimization().map(|_| reader));
        match as_formula().or_else(|_| as_optimization()) {
            Ok(reader) => reader.doubts(parameters),
            Err(error) if matches!(error.kind(), ErrorKind::Cancelled | ErrorKind::Limit) => Err(error),
            // The reader reports what is wrong with the text.
            Err(_) => Ok(Vec::new()),
        }
    }
}

impl Reader<'_, '_> {
    /// Each kind is reported once, where it first occurs.
    fn doubts(&self, parameters: &str) -> Result<Vec<String>> {
        let expressions = &self.expressions;
        let all: FxHashSet<&str> = expressions.terms.names.iter().map(String::as_str).collect();
        let declared: FxHashSet<&str> = names::pieces(parameters, |c| c == ',').map(str::trim).collect();
        let free = expressions.free.iter().map(|&var| expressions.terms.names[var].as_str());
        let undeclared: Vec<_> =
            free.zip(&expressions.first_uses).filter(|(name, _)| !declared.contains(name)).collect();

        let mut doubts = Vec::new();
        let mut numbers = Vec::new();
        for (constant, meaning) in constants(all.iter().copied()) {
            if let Some(&(_, &position)) = undeclared.iter().find(|(name, _)| *name == constant) {
                let remedy = "a formula has only real algebraic numbers, so rename it if a variable is meant";
                doubts.push((position, format!("{constant} is read as a variable, and not as {meaning}; {remedy}")));
                numbers.push(constant);
            }
        }
        for &(name, &position) in undeclared.iter().filter(|(name, _)| !numbers.contains(name)) {
            expressions.cx.check()?;
            if looks_like_product(name, |factor| all.contains(factor)) {
                doubts.push((position, format!("{} is read as one variable; {PRODUCT_REMEDY}", excerpt(name))));
                break;
            }
        }
        sort::by_key(&mut doubts, |&(position, _)| position);
        Ok(doubts.iter().map(|(position, words)| format!("{}: {words}", self.lexer.describe(*position))).collect())
    }
}
