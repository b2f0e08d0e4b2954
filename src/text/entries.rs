//! What lists and matrices ask of a language: to read one entry, with the names that a script has defined.

use super::grammar::{Lines, Reads};
use super::lexer::Kind;
use crate::control::{Context, Result};
use crate::poly::{Poly, Ring};
use rustc_hash::FxHashMap;

/// Reads the entries of lists and matrices.
pub(super) trait Entries<'a>: Reads<'a> {
    fn ring(&self) -> &Ring;
    fn context(&self) -> &Context;
    fn definitions(&mut self) -> &mut Definitions;
    /// Reads `sum`, or `sum = sum` as their difference.
    fn entry(&mut self, lines: Lines) -> Result<Poly>;
    /// From now on a monomial may divide, if the language has such quotients.
    fn invert_variables(&mut self) {}
    /// What the entries have been divided by since the last call, other than numbers. The first call starts the list.
    fn take_divisors(&mut self) -> Vec<Poly> {
        Vec::new()
    }
    /// Whether a colon within a line separates entries. Where any name may be a variable, `f: x` may be a label.
    fn colon_separates(&self) -> bool {
        false
    }
}

/// The polynomials that a script has given names.
#[derive(Default)]
pub(super) struct Definitions {
    /// Each value, and its place in the list until it is used.
    values: FxHashMap<String, (Poly, Option<usize>)>,
    /// The places of those that later entries have used. They were steps on the way, and are left out of the list.
    used: Vec<usize>,
}

impl Definitions {
    /// The value of a name, for use in another entry.
    pub(super) fn take(&mut self, name: &str) -> Option<Poly> {
        let (value, place) = self.values.get_mut(name)?;
        self.used.extend(place.take());
        Some(value.clone())
    }

    /// Removes from a list the values that later entries have used.
    pub(super) fn drop_used(&mut self, list: &mut Vec<Poly>) {
        self.used.sort_unstable();
        let mut places = 0..;
        list.retain(|_| places.next().is_some_and(|place| self.used.binary_search(&place).is_err()));
    }
}

/// Reads the value of a definition, which has this place in the list.
pub(super) fn define(entries: &mut dyn Entries, name: &str, place: usize) -> Result<Poly> {
    let value = entries.entry(Lines::Continue)?;
    if entries.lexer().token.kind.separates() {
        entries.lexer().advance()?;
    }
    entries.lexer().expect(Kind::End, "an operator or the end of the statement")?;
    entries.definitions().values.insert(name.into(), (value.clone(), Some(place)));
    Ok(value)
}
