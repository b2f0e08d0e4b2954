//! Bases of modules over operators with rational coefficients, from their bases modulo random primes.
//!
//! A completion over Q passes through integers far longer than those of its result. The reduced basis is unique, so its
//! images agree, and it costs only as many primes as it is long. It must also agree with the image at one more prime.

use super::free::Free;
use super::rows::{ModuleMonomial, SparseRow};
use crate::arith::Fp;
use crate::basis::ore::Action;
use crate::coeff::Integers;
use crate::control::{Context, ErrorKind, Result};
use crate::modular::{Driver, Fractions, Kernel, Outcome, Prime, PrimeImage, Residues, Schedule};
use crate::poly::sparse::Builder;
use crate::poly::{Coefficients, Poly, Ring, Sparse};
use std::time::Instant;

/// The first images that may prove unlucky before the caller turns to a sure method.
const ATTEMPTS: u32 = 4;

/// The reduced basis, ascending, with the leading monomial of each row.
pub(super) type Rows = Vec<(ModuleMonomial, SparseRow)>;

/// Completes rows over a prime field.
pub(super) type Completer<'a> = &'a (dyn Fn(&Free, &[SparseRow], &Context) -> Result<Rows> + Sync);

/// The leading monomial of each row of a basis, and all its monomials.
type Shape = Vec<(ModuleMonomial, Vec<ModuleMonomial>)>;

fn split(f: &Fp, basis: Rows) -> (Shape, Residues) {
    let split_row = |(lead, row): (ModuleMonomial, SparseRow)| {
        let mut monomials = Vec::new();
        let mut residues = Vec::new();
        for (component, entry) in &row {
            entry.value(f).num.for_each_term(|exponents, residue| {
                monomials.push((*component, exponents.to_vec()));
                residues.push(*residue);
            });
        }
        ((lead, monomials), residues)
    };
    basis.into_iter().map(split_row).unzip()
}

impl Free {
    pub(super) fn is_rational(&self) -> bool {
        *self.ring.coefficients() == Coefficients::Rationals && self.ring.parameters().is_empty()
    }

    /// This module and some of its rows over a prime field, unless the prime divides a denominator.
    pub(super) fn modulo(&self, f: &Fp, rows: &[SparseRow], cx: &Context) -> Result<Option<(Free, Vec<SparseRow>)>> {
        let coefficients = Coefficients::Modular(f.modulus().into());
        let ring =
            &Ring::assemble(coefficients, self.ring.variables().to_vec(), Vec::new(), self.ring.order().clone())?;
        let image = |entries: &[(usize, Poly)]| {
            let entries = entries.iter().map(|(place, entry)| Ok((*place, entry.to_ring(ring, cx)?)));
            entries.filter(|entry| !matches!(entry, Ok((_, poly)) if Poly::is_zero(poly))).collect::<Result<Vec<_>>>()
        };
        let operator = |(var, action): &(usize, Action)| match action {
            Action::Derivation(derivatives) => Ok((*var, Action::Derivation(image(derivatives)?))),
            Action::Shift(_) => Ok((*var, action.clone())),
        };
        let images = self.operators.iter().map(operator).collect::<Result<_>>().and_then(|operators| {
            let free = Free { ring: ring.clone(), operators, blocks: self.blocks.clone() };
            Ok((free, rows.iter().map(|row| image(row)).collect::<Result<_>>()?))
        });
        match images {
            Err(error) if error.kind() == ErrorKind::Undefined => Ok(None),
            images => images.map(Some),
        }
    }

    /// The basis of rows over Q; nothing, if one prime after another was unlucky.
    pub(super) fn lifted(&self, rows: &[SparseRow], complete: Completer, cx: &Context) -> Result<Option<Rows>> {
        let image = |prime: &Prime| {
            let Some((free, rows)) = self.modulo(&prime.field, rows, cx)? else { return Ok(None) };
            complete(&free, &rows, cx).map(|basis| Some(split(&prime.field, basis)))
        };
        Driver::random(cx).retry(ATTEMPTS, |driver| {
            let checking = driver.prime()?;
            let started = Instant::now();
            let Some((shape, residues)) = image(&checking)? else { return Ok(None) };
            let schedule = Schedule::ThreadEach { nanos: started.elapsed().as_nanos() as f64 };
            let _memory =
                cx.charge(residues.iter().map(|row| 16.0 * (row.len() * (4 + self.ring.vars())) as f64).sum())?;
            let further = |prime: &Prime| {
                Ok(match image(prime)? {
                    Some((own, residues)) if own == shape => Outcome::Image(residues),
                    Some(_) => Outcome::Stray,
                    None => Outcome::Rejected,
                })
            };
            let check = PrimeImage { field: checking.field, rows: residues };
            let Some(numbers) = driver.checked(&Kernel::new(&further, schedule), None, &check)? else {
                return Ok(None);
            };
            let rows = shape.into_iter().zip(numbers);
            cx.map(0.0, rows, |((lead, monomials), numbers)| Ok((lead, self.joined(&monomials, numbers, cx)?)))
                .map(Some)
        })
    }

    /// The row with these terms, which come component by component.
    fn joined(&self, monomials: &[ModuleMonomial], numbers: Fractions, cx: &Context) -> Result<SparseRow> {
        let vars = self.ring.vars();
        let denominator = Sparse::constant(&Integers, vars, numbers.denominator);
        let mut numerators = numbers.numerators.into_iter();
        let entry = |terms: &[ModuleMonomial]| {
            let mut builder = Builder::new(&Integers, vars);
            terms
                .iter()
                .zip(&mut numerators)
                .for_each(|((_, exponents), numerator)| builder.push(exponents, numerator));
            Ok((terms[0].0, self.ring.quotient(builder.finish(), denominator.clone(), cx)?))
        };
        monomials.chunk_by(|a, b| a.0 == b.0).map(entry).collect()
    }
}
