//! Reading Laurent polynomials: the grammar of polynomials, in which a term may also be divided by variables.

use super::entries::Entries;
use super::given::Known;
use super::list::{only, read_list};
use super::matrix::read_matrices;
use super::outline::Outline;
use super::read::{Reader, outlined};
use crate::control::{Context, Result};
use crate::matrix::Matrix;
use crate::poly::{Laurent, Poly, Ring};

/// The entries that these two give may have a monomial in their denominators, so they must not leave this file.
fn list_of_fractions<'a>(entries: &mut dyn Entries<'a>, outline: &Outline<'a>) -> Result<Vec<Poly>> {
    entries.invert_variables();
    read_list(entries, outline)
}

fn matrix_of_fractions<'a>(entries: &mut dyn Entries<'a>, outline: &Outline<'a>) -> Result<Matrix> {
    entries.invert_variables();
    only(read_matrices(entries, outline)?, "matrix")
}

fn converted(fractions: &[Poly], cx: &Context) -> Result<Vec<Laurent>> {
    let memory = cx.charge(0.0)?;
    cx.map(0.0, fractions, |fraction| {
        memory.grow(fraction.bytes() + 8 * fraction.ring().vars())?;
        Laurent::of_fraction(fraction, cx)
    })
}

fn in_rows(entries: Vec<Laurent>, shape: &Matrix) -> Vec<Vec<Laurent>> {
    let mut entries = entries.into_iter();
    (0..shape.rows()).map(|_| entries.by_ref().take(shape.columns()).collect()).collect()
}

impl Ring {
    /// Reads one Laurent polynomial, such as `x^-2 + y/x`.
    pub fn parse_laurent(&self, text: &str, cx: &Context) -> Result<Laurent> {
        outlined(text, Known::ring(self), cx, |outline| {
            Laurent::of_fraction(&only(self.read(&outline.over_lines(), list_of_fractions, cx)?, "polynomial")?, cx)
        })
    }

    /// Reads a matrix of Laurent polynomials, and returns its rows.
    pub fn parse_laurent_matrix(&self, text: &str, cx: &Context) -> Result<Vec<Vec<Laurent>>> {
        let matrix = outlined(text, Known::ring(self), cx, |outline| self.read(&outline, matrix_of_fractions, cx))?;
        Ok(in_rows(converted(matrix.entries(), cx)?, &matrix))
    }
}

impl Reader {
    /// Reads any number of Laurent polynomials, and returns them with their ring.
    pub fn laurent_polys(&self, text: &str, cx: &Context) -> Result<(Ring, Vec<Laurent>)> {
        let given = self.given()?;
        outlined(text, given.known(), cx, |outline| {
            let ring = self.ring(&given, &outline, cx)?;
            let fractions = ring.read(&outline, list_of_fractions, cx)?;
            self.narrow_laurent(&outline, ring, &fractions, cx)
        })
    }

    /// Reads a matrix of Laurent polynomials, and returns its rows with their ring.
    pub fn laurent_matrix(&self, text: &str, cx: &Context) -> Result<(Ring, Vec<Vec<Laurent>>)> {
        let given = self.given()?;
        outlined(text, given.known_to_matrix(), cx, |outline| {
            let ring = self.ring(&given, &outline, cx)?;
            let matrix = ring.read(&outline, matrix_of_fractions, cx)?;
            let (ring, entries) = self.narrow_laurent(&outline, ring, matrix.entries(), cx)?;
            Ok((ring, in_rows(entries, &matrix)))
        })
    }

    /// Moves to Z where polynomials with the same coefficients would.
    fn narrow_laurent(
        &self,
        outline: &Outline,
        ring: Ring,
        fractions: &[Poly],
        cx: &Context,
    ) -> Result<(Ring, Vec<Laurent>)> {
        let values = converted(fractions, cx)?;
        let (ring, _) = self.narrow(outline, ring, values.iter().map(|value| value.part().clone()).collect())?;
        let values = values.into_iter().map(|value| value.relabeled(&ring)).collect();
        Ok((ring, values))
    }
}
