//! Reading rational functions: the grammar of polynomials, in which anything may divide.

use super::entries::Entries;
use super::list::read_list;
use super::market;
use super::matrix::read_matrices;
use super::outline::Outline;
use super::read::{Reader, outlined};
use crate::control::{Context, Result};
use crate::matrix::Matrix;
use crate::poly::{Poly, Ring};
use rustc_hash::FxHashSet;

/// Values in which variables may divide, and the conditions under which their text has a meaning.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Conditional<T> {
    /// The ring that polynomials with these names would have.
    pub ring: Ring,
    /// Over the [field of fractions](Ring::fraction_field) of that ring.
    pub values: Vec<T>,
    /// Polynomials of the ring that must not vanish: the irreducible factors of all that the text divides by, even where
    /// they cancel.
    pub conditions: Vec<Poly>,
}

/// Entries, and what they have been divided by.
type Divided<T> = Result<(Vec<T>, Vec<Poly>)>;

fn list<'a>(entries: &mut dyn Entries<'a>, outline: &Outline<'a>) -> Divided<Poly> {
    entries.take_divisors();
    Ok((read_list(entries, outline)?, entries.take_divisors()))
}

fn matrices<'a>(entries: &mut dyn Entries<'a>, outline: &Outline<'a>) -> Divided<Matrix> {
    entries.take_divisors();
    Ok((read_matrices(entries, outline)?, entries.take_divisors()))
}

impl Reader {
    fn conditional<T>(
        &self,
        text: &str,
        is_matrix: bool,
        shape: for<'a> fn(&mut dyn Entries<'a>, &Outline<'a>) -> Divided<T>,
        cx: &Context,
    ) -> Result<Conditional<T>> {
        let given = self.given()?;
        let known = if is_matrix { given.known_to_matrix() } else { given.known() };
        outlined(text, known, cx, |outline| {
            let ring = self.ring(&given, &outline, cx)?;
            let (values, divisors) = ring.fraction_field()?.read(&outline, shape, cx)?;
            let (ring, _) = self.narrow(&outline, ring, Vec::new())?;
            let mut conditions = Vec::new();
            let mut factored = FxHashSet::default();
            let mut seen = FxHashSet::default();
            for divisor in divisors.into_iter().filter(|divisor| factored.insert(divisor.clone())) {
                let factors = divisor.to_ring(&ring, cx)?.factor(cx)?.factors.into_iter().map(|(factor, _)| factor);
                conditions.extend(factors.filter(|factor| seen.insert(factor.clone())));
            }
            Ok(Conditional { ring, values, conditions })
        })
    }

    /// Reads any number of rational functions. An equation stands for the difference of its sides.
    ///
    /// ```
    /// use eliminant::{Context, Reader};
    ///
    /// let read = Reader::default().fractions("(x^2 - 1)/(x - 1) + 1/y", &Context::new())?;
    /// assert_eq!(read.values[0].to_string(), "(x*y + y + 1)/y");
    /// assert_eq!(read.conditions.len(), 2);
    /// # Ok::<(), eliminant::Error>(())
    /// ```
    pub fn fractions(&self, text: &str, cx: &Context) -> Result<Conditional<Poly>> {
        self.conditional(text, false, list, cx)
    }

    /// Reads any number of matrices of rational functions.
    pub fn fraction_matrices(&self, text: &str, cx: &Context) -> Result<Conditional<Matrix>> {
        if !market::has_banner(text) {
            return self.conditional(text, true, matrices, cx);
        }
        let file = market::File::new(text, cx)?;
        let Conditional { ring, values, conditions } = self.fractions(&file.values, cx)?;
        Ok(Conditional { values: file.matrices(&ring.fraction_field()?, values, cx)?, ring, conditions })
    }
}
