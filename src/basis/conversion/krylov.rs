//! The minimal polynomial of the last variable t, and the other variables as functions of t, after Wiedemann.
//!
//! For a random linear form λ on the quotient, the series of the λ(v·t^k) is a fraction N_v/μ. If μ has the degree D of
//! the quotient, the powers of t span it and v = N_v/N_1. Multiplication by t mostly shifts standard monomials; with r
//! products that are not standard, the cost is 2rD², and for many of them [`Coordinates`] first reduce r. Chance
//! affects only the time.

use super::blocks::{Coordinates, MIN_DENSE_ROWS};
use super::products::Products;
use super::staircase::Staircase;
use crate::basis::f4::{F4, Image};
use crate::coeff::Substitute;
use crate::control::{Context, Result, Rng};
use crate::poly::dense::{Dense, Modulus};

/// A form misses a factor of μ of degree d with a chance of p^-d, which matters only in tiny fields.
const DRAWS: usize = 256;

pub(in crate::basis) struct Krylov<E> {
    pub minimal: Vec<E>,
    /// If the powers of t span the quotient: N_v for each variable, and last N_1.
    pub numerators: Option<Vec<Vec<E>>>,
}

/// For a random form λ: the λ(v·t^k) for k below `size` for each variable v, and last twice as many λ(t^k).
fn sequences<F: Substitute>(
    f: &F,
    table: &Products<F>,
    size: usize,
    rng: &mut Rng,
    cx: &Context,
) -> Result<Vec<Vec<F::Elem>>> {
    let (shifts, variables) = table.products.split_at(size);
    let nanos = table.rows.iter().map(Vec::len).sum::<usize>() as f64 * f.cost() / 2.0;
    let mut form: Vec<F::Elem> = (0..size).map(|_| f.random(rng)).collect();
    let mut sequences = vec![Vec::new(); variables.len() + 1];
    for k in 0..2 * size {
        cx.report("powers", k, 2 * size)?;
        sequences[variables.len()].push(form[0].clone());
        for (sequence, &variable) in sequences.iter_mut().zip(variables).filter(|_| k < size) {
            sequence.push(table.value(f, variable, &form));
        }
        let parts = shifts.chunks(if cx.threads_for(nanos) == 1 { size } else { size.div_ceil(64) });
        let shifted = |part: &[_]| Ok(part.iter().map(|&product| table.value(f, product, &form)).collect::<Vec<_>>());
        form = cx.map(nanos, parts, shifted)?.concat();
    }
    Ok(sequences)
}

impl<E: Clone> Krylov<E> {
    /// For a degrevlex basis, in at least one variable and not of the unit ideal.
    pub fn new<F: Substitute<Elem = E>>(f4: &mut F4<F>, basis: Image<E>, staircase: &Staircase) -> Result<Option<Self>>
    where
        E: Send + Sync,
    {
        let f = f4.f;
        let cx = f4.cx;
        let vars = basis.shape.vars;
        let size = staircase.len();
        let wanted = (0..size).map(|place| (vars - 1, place)).chain((0..vars).map(|var| (var, 0)));
        let Some(table) = Products::new(f4, basis, staircase, wanted)? else { return Ok(None) };
        let coordinates = match table.rows.len() >= MIN_DENSE_ROWS {
            true => Coordinates::new(f, &table, size, &mut f4.rng, cx)?,
            false => None,
        };
        let ring = Dense::new(f, cx);
        for _ in 0..DRAWS {
            let sequences = match &coordinates {
                Some(coordinates) => coordinates.sequences(f, size, &mut f4.rng, cx)?,
                None => sequences(f, &table, size, &mut f4.rng, cx)?,
            };
            let Some(minimal) = ring.minimal_polynomial(&sequences[vars], 0)? else { continue };
            if minimal.len() == size + 1 {
                let numerator = |sequence: &Vec<E>| {
                    let reversed = ring.trimmed(sequence[..size].iter().rev().cloned().collect());
                    Ok(ring.mul(&minimal, &reversed)?.into_iter().skip(size).collect())
                };
                let numerators = Some(sequences.iter().map(numerator).collect::<Result<_>>()?);
                return Ok(Some(Krylov { minimal, numerators }));
            }
            // A lower degree may be bad luck with the form. It is not if the polynomial vanishes at t, by Horner's rule.
            let mut value = vec![f.zero(); size];
            for coeff in minimal.iter().rev() {
                cx.check()?;
                value = table.multiply(f, 0, &value);
                value[0] = f.add(&value[0], coeff);
            }
            if value.iter().all(|c| f.is_zero(c)) {
                return Ok(Some(Krylov { minimal, numerators: None }));
            }
        }
        // An empty polynomial says nothing, and so sends callers to their other methods.
        Ok(Some(Krylov { minimal: Vec::new(), numerators: None }))
    }

    /// Each variable times `scale` as a polynomial in t, with D coefficients.
    pub fn variables<F: Substitute<Elem = E>>(&self, ring: Dense<F>, scale: &[E]) -> Result<Option<Vec<Vec<E>>>> {
        let Some((unit, numerators)) = self.numerators.as_deref().and_then(<[_]>::split_last) else { return Ok(None) };
        let Some(inverse) = ring.inverse_mod(unit.clone(), &self.minimal)? else { return Ok(None) };
        let modulus = Modulus::new(ring, self.minimal.clone())?;
        let factor = modulus.mul(&inverse, scale)?;
        let variable = |numerator: &Vec<E>| {
            let mut coeffs = modulus.mul(numerator, &factor)?;
            coeffs.resize(modulus.degree(), ring.domain.zero());
            Ok(coeffs)
        };
        numerators.iter().map(variable).collect::<Result<_>>().map(Some)
    }
}
