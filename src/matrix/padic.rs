//! Integer systems and determinants by Dixon's p-adic lifting.
//!
//! One elimination modulo p yields each further p-adic digit of a solution in O(n²). The solution's denominator divides
//! the determinant, and is usually nearly all of it, so a few primes give the rest. Hadamard's bound proves both.

use super::bounds::{MinorBounds, Outputs};
use super::field::FieldLu;
use crate::arith::crt::Crt;
use crate::arith::{Block, Domain, Field, Fp, Int, Integers, Reducer, primes};
use crate::control::{Context, Result, Rng};
use crate::poly::images::Bounds;

/// Primes tried before the matrix is left to another method as probably singular.
const TRIES: usize = 2;

/// A square matrix, row after row, that is regular modulo a prime.
pub(super) struct Lifting<'a> {
    entries: &'a [Int],
    size: usize,
    field: &'static Fp,
    lu: FieldLu<'a, Fp>,
    /// The matrix modulo enough other primes to tell each residual, which is as short as the entries.
    others: Vec<(Fp, Vec<u64>)>,
    cx: &'a Context,
}

fn hadamard(size: usize, entries: impl Iterator<Item = f64>) -> f64 {
    MinorBounds { size, outputs: Outputs::Cramer }.bits(&entries.collect::<Vec<_>>())[0] * (1.0 + 1e-9) + 0.01
}

/// Σ digits[i]·p^i, where `powers[k]` is p^(2^k).
fn from_digits(digits: &[u64], powers: &[Int]) -> Int {
    let Some(level) = (digits.len() - 1).checked_ilog2() else { return digits[0].into() };
    let (low, high) = digits.split_at(1 << level);
    &from_digits(low, powers) + &(&from_digits(high, powers) * &powers[level as usize])
}

impl<'a> Lifting<'a> {
    /// For right-hand sides of up to `side_bits` bits.
    pub(super) fn new(entries: &'a [Int], size: usize, side_bits: usize, cx: &'a Context) -> Result<Option<Self>> {
        let reducer = Reducer::new(entries);
        for field in &primes::cached()[..TRIES] {
            let lu = FieldLu::new(field, reducer.residues(field), size, size, cx)?;
            if lu.pivots.len() == size {
                let bits =
                    (entries.iter().map(Int::bits).max().unwrap_or(0) + size.ilog2() as usize + 1).max(side_bits) + 2;
                let others = primes::enough_for(bits as f64, |other| other.modulus() != field.modulus(), cx)?;
                cx.afford(8.0 * (others.len() * entries.len()) as f64)?;
                let others = others.into_iter().map(|other| (other, reducer.residues(&other))).collect();
                return Ok(Some(Lifting { entries, size, field, lu, others, cx }));
            }
        }
        Ok(None)
    }

    /// The least common denominator of the solution, and the numerators over it.
    pub(super) fn solve(&self, side: &[Int]) -> Result<(Int, Vec<Int>)> {
        let (n, cx, p) = (self.size, self.cx, self.field.modulus());
        let bound =
            hadamard(n, self.entries.chunks(n).zip(side).flat_map(|(row, b)| row.iter().chain([b])).map(Int::log2))
                .ceil();
        let steps = ((2.0 * bound + 2.0) / primes::IMAGE_BITS).ceil() as usize;
        let _memory = cx.charge(32.0 * (n * steps) as f64)?;
        let crt = Crt::new(&self.others.iter().map(|(f, _)| *f).collect::<Vec<_>>(), cx)?;
        let mut residuals: Vec<Vec<u64>> = self.others.iter().map(|(f, _)| Integers::reduce(side, f)).collect();
        let (mut residual, mut digits) = (Integers::reduce(side, self.field), vec![0; n * steps]);
        for step in 0..steps {
            cx.report("lifting", step, steps)?;
            let digit = self.lu.solve(&residual);
            crate::poly::images::set_lane(&mut digits, steps, step, digit.iter().copied());
            let work = 0.2 * (self.others.len() * n * n) as f64;
            cx.map(work, self.others.iter().zip(&mut residuals), |((f, matrix), residual)| {
                let digit: Vec<u64> = digit.iter().map(|&x| f.reduce(x.into())).collect();
                residual.iter_mut().zip(matrix.chunks(n)).for_each(|(r, row)| *r = f.minus(*r, f.dot(row, &digit)));
                f.scale(residual, &f.inv(&f.reduce(p.into())));
                Ok(())
            })?;
            residual = Integers::reduce(&crt.combine(n, |i, j| residuals[i][j], cx)?, self.field);
        }
        let powers: Vec<Int> =
            std::iter::successors(Some(Int::from(p)), |x| Some(x * x)).take(steps.ilog2() as usize + 1).collect();
        let (modulus, limit) = (Int::from(p).pow(steps as u64), &Int::ONE << bound as usize);
        let work = (n * steps) as f64 * 300.0;
        let mut values = cx.map(work, digits.chunks(steps), |digits| Ok(from_digits(digits, &powers)))?;
        // Once the denominator is complete, a value times it is already short.
        let (mut denominator, mut scales) = (Int::ONE, Vec::new());
        for (i, value) in values.iter_mut().enumerate() {
            cx.check()?;
            *value = (&*value * &denominator).symmetric_modulo(&modulus);
            if value.abs() > limit {
                let Some((num, den)) =
                    value.reconstruct_bounded(&modulus, &limit, &limit.div_rem(&denominator).0, cx)?
                else {
                    crate::control::fail!(Internal, "a p-adic solution exceeds its bound");
                };
                (*value, denominator) = (num, &denominator * &den);
                scales.push((i, den));
            }
        }
        scales.iter().for_each(|(end, scale)| Integers.scale(&mut values[..*end], scale));
        Ok((denominator, values))
    }

    pub(super) fn determinant(&self, rng: &mut Rng) -> Result<Int> {
        let (n, cx) = (self.size, self.cx);
        let (divisor, _) = self.solve(&(0..n).map(|_| Int::from(rng.below(64) as i64 - 32)).collect::<Vec<_>>())?;
        let bits = hadamard(n, self.entries.iter().map(Int::log2)) - divisor.log2() + 1.01;
        let (fields, reducer) = (primes::enough_for(bits, |f| f.embed(&divisor) != 0, cx)?, Reducer::new(self.entries));
        let residues = cx.map(0.05 * (fields.len() * n * n * n) as f64, fields.iter().enumerate(), |(i, f)| {
            cx.report("primes", i, fields.len())?;
            let determinant = match f.modulus() == self.field.modulus() {
                true => self.lu.determinant(),
                false => FieldLu::new(f, reducer.residues(f), n, n, cx)?.determinant(),
            };
            Ok(f.times(determinant, f.inv(&f.embed(&divisor))))
        })?;
        Ok(&Crt::new(&fields, cx)?.combine(1, |i, _| residues[i], cx)?[0] * &divisor)
    }
}

/// The product of integer matrices, row after row, from its images.
pub(super) fn modular_product([a, b]: [&[Int]; 2], block: Block, cx: &Context) -> Result<Vec<Int>> {
    let bits = [a, b].map(|entries| entries.iter().map(Int::bits).max().unwrap_or(0));
    let fields = primes::enough_for((bits[0] + bits[1]) as f64 + (block.inner as f64).log2() + 1.01, |_| true, cx)?;
    let (len, reducers) = (block.rows * block.columns, [a, b].map(Reducer::new));
    let _memory = cx.charge(8.0 * (fields.len() * len) as f64)?;
    let images = cx.map(0.1 * (fields.len() * len * block.inner) as f64, &fields, |f| {
        super::field::product(f, &reducers[0].residues(f), &reducers[1].residues(f), block, cx)
    })?;
    Crt::new(&fields, cx)?.combine(len, |i, j| images[i][j], cx)
}
