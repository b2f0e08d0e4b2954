//! Kernels of the Hermite form over Z, on square triangular bases of lattices of full rank.
//!
//! Most pivots of a form are 1, and the columns above those are zero, so every loop passes over zeros.

use super::Rows;
use crate::arith::Int;
use crate::control::{Context, Result};

/// `target -= factor·source`, in the places where the source is not zero.
pub(super) fn sub_multiple(target: &mut [Int], source: &[Int], factor: &Int) {
    if !factor.is_zero() {
        for (entry, other) in target.iter_mut().zip(source).filter(|(_, other)| !other.is_zero()) {
            *entry = &*entry - &(factor * other);
        }
    }
}

/// g, u and v with u·a + v·b = g, the gcd, for a positive a.
fn bezout(a: &Int, b: &Int) -> [Int; 3] {
    let gcd = a.gcd(b);
    let modulus = a.div_exact(&gcd);
    let v = if modulus.is_one() { Int::ZERO } else { b.div_exact(&gcd).inverse_mod(&modulus).unwrap_or_default() };
    let u = (&gcd - &(&v * b)).div_exact(a);
    [gcd, u, v]
}

/// Rows that are zero before their positive diagonal entry.
pub(super) struct Triangle(pub Rows<Int>);

impl Triangle {
    /// The multiples of a number in every coordinate.
    pub(super) fn scalar(order: usize, value: &Int) -> Triangle {
        let row = |i: usize| (0..order).map(|j| if i == j { value.clone() } else { Int::ZERO }).collect();
        Triangle((0..order).map(row).collect())
    }

    /// The vectors u for which u·`numerators` is a multiple of the positive `denominator`.
    pub(super) fn clearing(numerators: &[Int], denominator: &Int, cx: &Context) -> Result<Triangle> {
        let mut rows = vec![Vec::new(); numerators.len()];
        // The gcd of the denominator and the later numerators, and weights that combine those to it.
        let mut reached = denominator.clone();
        let mut weights = vec![Int::ZERO; numerators.len()];
        for (j, numerator) in numerators.iter().enumerate().rev() {
            cx.check()?;
            let [gcd, u, v] = bezout(&reached, numerator);
            let multiple = -&numerator.div_exact(&gcd);
            rows[j] = weights.iter().map(|weight| (weight * &multiple).modulo(denominator)).collect();
            rows[j][j] = reached.div_exact(&gcd);
            weights.iter_mut().for_each(|weight| *weight = (&*weight * &u).modulo(denominator));
            weights[j] = v;
            reached = gcd;
        }
        Triangle(rows).normalized(cx)
    }

    pub(super) fn determinant(&self) -> Int {
        self.0.iter().enumerate().fold(Int::ONE, |product, (i, row)| &product * &row[i])
    }

    /// Adds a vector to the lattice, which holds `modulus` times every unit vector. That keeps the entries below it, as
    /// in the method of Domich, Kannan and Trotter.
    pub(super) fn insert(&mut self, mut vector: Vec<Int>, modulus: &Int, cx: &Context) -> Result<()> {
        for (j, row) in self.0.iter_mut().enumerate() {
            let entry = vector[j].symmetric_modulo(modulus);
            if entry.is_zero() {
                continue;
            }
            cx.check()?;
            let (quotient, remainder) = entry.div_rem(&row[j]);
            if remainder.is_zero() {
                sub_multiple(&mut vector[j + 1..], &row[j + 1..], &quotient);
                continue;
            }
            let [gcd, u, v] = bezout(&row[j], &entry);
            let [pivot_part, entry_part] = [&row[j], &entry].map(|value| value.div_exact(&gcd));
            for (above, below) in row[j + 1..].iter_mut().zip(&mut vector[j + 1..]) {
                let kept = (&(&u * above) + &(&v * below)).modulo(modulus);
                *below = (&(&pivot_part * below) - &(&entry_part * above)).modulo(modulus);
                *above = kept;
            }
            row[j] = gcd;
        }
        Ok(())
    }

    /// Brings each entry above a pivot into the range from zero up to that.
    pub(super) fn normalized(mut self, cx: &Context) -> Result<Triangle> {
        for i in (0..self.0.len()).rev() {
            cx.check()?;
            let (upper, lower) = self.0.split_at_mut(i + 1);
            for (j, below) in (i + 1..).zip(lower) {
                let (quotient, _) = upper[i][j].div_rem(&below[j]);
                sub_multiple(&mut upper[i][j..], &below[j..], &quotient);
            }
        }
        Ok(self)
    }

    /// For each row, the places and values of its entries after the diagonal.
    fn tails(&self) -> Vec<Vec<(usize, &Int)>> {
        let rows = self.0.iter().enumerate();
        rows.map(|(i, row)| row.iter().enumerate().skip(i + 1).filter(|(_, entry)| !entry.is_zero()).collect())
            .collect()
    }

    /// The coordinates in this basis of vectors of its lattice.
    pub(super) fn coordinates(&self, vectors: Rows<Int>, cx: &Context) -> Result<Rows<Int>> {
        let tails = self.tails();
        cx.map(200.0 * (vectors.len() * tails.len()) as f64, vectors, |mut vector| {
            for (j, tail) in tails.iter().enumerate() {
                vector[j] = vector[j].div_exact(&self.0[j][j]);
                tail.iter().for_each(|&(k, entry)| vector[k] = &vector[k] - &(&vector[j] * entry));
            }
            Ok(vector)
        })
    }

    /// The lattice whose vectors have these coordinates in another basis.
    pub(super) fn in_basis(self, basis: &Triangle, cx: &Context) -> Result<Triangle> {
        let rows = cx.map(0.0, self.0, |weights| {
            let mut vector = vec![Int::ZERO; weights.len()];
            weights.iter().zip(&basis.0).for_each(|(weight, row)| sub_multiple(&mut vector, row, &-weight));
            Ok(vector)
        })?;
        Triangle(rows).normalized(cx)
    }
}
