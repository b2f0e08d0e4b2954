//! Inverses in a number field: one linear system, solved without fractions in a small degree and p-adically beyond.

use super::{Algebraic, NumberField};
use crate::arith::{Int, primes};
use crate::coeff::{Domain, Integers, left_inverse};
use crate::control::Context;

/// Up to this degree, elimination on integers beats lifting and a rational reconstruction.
const ELIMINATION_DEGREE: usize = 12;

/// Nothing for zero.
pub(super) fn inverse(field: &NumberField, a: &Algebraic) -> Option<Algebraic> {
    let numerator = Algebraic::new(a.numerators().to_vec(), Int::ONE);
    let inverse = match a.numerators() {
        [] => return None,
        [rational] => Algebraic::new(vec![Int::ONE], rational.clone()),
        _ if field.degree() <= ELIMINATION_DEGREE => first_inverse_row(&multiplication_matrix(field, &numerator))?,
        _ => by_lifting(field, &numerator)?,
    };
    Some(field.mul(&inverse, &field.embed(a.denominator())))
}

/// The coordinates of an integral element times each element of the basis.
fn multiplication_matrix(field: &NumberField, a: &Algebraic) -> Vec<Vec<Int>> {
    let row = |i: usize| {
        let unit = Algebraic::new([vec![Int::ZERO; i], vec![Int::ONE]].concat(), Int::ONE);
        let mut row = field.mul(a, &unit).numerators().to_vec();
        row.resize(field.degree(), Int::ZERO);
        row
    };
    (0..field.degree()).map(row).collect()
}

/// The weights that combine the rows of a square matrix to the first unit vector, by Bareiss's elimination.
pub(crate) fn first_inverse_row(products: &[Vec<Int>]) -> Option<Algebraic> {
    let size = products.len();
    let equation = |i: usize| products.iter().map(|row| row[i].clone()).chain([Int::from(u64::from(i == 0))]).collect();
    let mut rows: Vec<Vec<Int>> = (0..size).map(equation).collect();
    let mut previous = Int::ONE;
    for k in 0..size {
        let pivot = (k..size).find(|&i| !rows[i][k].is_zero())?;
        rows.swap(k, pivot);
        let (upper, lower) = rows.split_at_mut(k + 1);
        let pivot_row = &upper[k];
        for row in lower {
            for j in k + 1..=size {
                row[j] = (&(&row[j] * &pivot_row[k]) - &(&row[k] * &pivot_row[j])).div_exact(&previous);
            }
        }
        previous = pivot_row[k].clone();
    }
    // By Cramer's rule, the unknowns times the determinant are integers.
    let mut numerators = vec![Int::ZERO; size];
    for (k, row) in rows.iter().enumerate().rev() {
        let known = Integers.dot(&row[k + 1..size], &numerators[k + 1..]);
        numerators[k] = (&(&row[size] * &previous) - &known).div_exact(&row[k]);
    }
    Some(Algebraic::new(numerators, previous))
}

/// Newton's iteration x ← x·(2 - a·x) from the inverse modulo a prime, until the reconstructed fractions invert a.
fn by_lifting(field: &NumberField, a: &Algebraic) -> Option<Algebraic> {
    let products = multiplication_matrix(field, a);
    // Only the primes that divide the norm fail.
    let (mut modulus, mut coordinates) = primes::image_primes().find_map(|f| {
        let inverse = left_inverse(&f, products.iter().map(|row| Integers::reduce(row, &f)).collect())?;
        Some((Int::from(f.modulus()), inverse[0].iter().map(|&residue| Int::from(residue)).collect::<Vec<_>>()))
    })?;
    let two = field.embed(&2u64.into());
    let unlimited = Context::new();
    loop {
        if let Some(candidate) = fractions(&coordinates, &modulus, &unlimited)
            && field.is_one(&field.mul(&candidate, a))
        {
            return Some(candidate);
        }
        let approximation = Algebraic::new(coordinates, Int::ONE);
        let better = field.mul(&approximation, &field.sub(&two, &field.mul(a, &approximation)));
        modulus = &modulus * &modulus;
        coordinates = better.numerators().iter().map(|value| value.modulo(&modulus)).collect();
    }
}

/// The element over one short denominator that has these residues as its coordinates.
fn fractions(residues: &[Int], modulus: &Int, cx: &Context) -> Option<Algebraic> {
    let mut denominator = Int::ONE;
    for residue in residues {
        let (_, further) = (residue * &denominator).modulo(modulus).reconstruct_rational(modulus, cx).ok()??;
        denominator = &denominator * &further;
        if 2 * denominator.bits() > modulus.bits() {
            return None;
        }
    }
    let numerators = residues.iter().map(|residue| (residue * &denominator).symmetric_modulo(modulus)).collect();
    Some(Algebraic::new(numerators, denominator))
}
