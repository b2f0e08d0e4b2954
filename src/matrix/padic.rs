//! Integer systems and determinants by Dixon's p-adic lifting.
//!
//! One elimination modulo p yields each further p-adic digit of a solution in O(n²). The solution's denominator divides
//! the determinant, and is usually nearly all of it, so a few primes give the rest. Hadamard's bound proves both.
//! The digits depend on one another, so each thread lifts modulo a prime of its own, and their results are combined.

use super::field::FieldLu;
use super::substitution::Substitution;
use crate::arith::crt::Crt;
use crate::arith::vector::panels::Panels;
use crate::arith::{Block, Fp, Int, Reducer, primes};
use crate::coeff::{Domain, Integers, Lift};
use crate::control::{Context, Result, Rng, fail};
use crate::modular::{Driver, Kernel, Outcome, Prime, Schedule};

/// Primes tried before the matrix is left to another method as probably singular.
const TRIES: usize = 2;
/// The most primes that are lifted side by side; each costs an elimination.
const MAX_WAYS: usize = 16;
/// The length of the entries of a random right-hand side, with their sign, and the largest weight of a random
/// combination: they trade digits to lift against the part of the determinant that the denominator misses.
pub(super) const SIDE_BITS: usize = 6;
const MAX_WEIGHT: u64 = 1 << 10;
/// Nanoseconds modulo one prime for a determinant, over the cube of the order, and for a product, over its volume.
const DETERMINANT_NANOS: f64 = 0.05;
const PRODUCT_NANOS: f64 = 0.1;

/// A square matrix, row after row, that is regular modulo some primes.
pub(super) struct Lifting<'a> {
    size: usize,
    reducer: Reducer<'a>,
    /// The squared lengths of the rows, and of the columns.
    norms: [Vec<Int>; 2],
    ways: Vec<(&'static Fp, Substitution)>,
    /// The matrix modulo enough other primes to tell each residual, which is as short as the entries.
    others: Vec<(Fp, Panels)>,
    cx: &'a Context,
}

fn squared_norms(entries: &[Int], size: usize, cx: &Context) -> Result<[Vec<Int>; 2]> {
    let (mut rows, mut columns): (_, Vec<_>) = (Vec::new(), (0..size).map(|_| Default::default()).collect());
    for row in entries.chunks(size) {
        cx.check()?;
        rows.push(Integers.dot(row, row));
        columns.iter_mut().zip(row).for_each(|(sum, entry)| Integers.add_mul(sum, entry, entry));
    }
    Ok([rows, columns.iter_mut().map(|sum| Integers.take(sum)).collect()])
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
        let (reducer, work) = (Reducer::new(entries), 0.1 * (size as f64).powi(3));
        let bits = (entries.iter().map(Int::bits).max().unwrap_or(0) + size.ilog2() as usize + 1).max(side_bits) + 2;
        let count = cx.threads_for(4.0 * work * (bits.div_ceil(50) as f64).powi(2)).min(MAX_WAYS);
        cx.afford(24.0 * (count * entries.len()) as f64)?;
        let mut ways = Vec::new();
        for fields in primes::cached()[..TRIES.max(count)].chunks(count) {
            let way = |f| {
                let lu = FieldLu::new(f, reducer.residues(f), size, size, cx)?;
                (lu.pivots.len() == size).then(|| Ok((f, lu.into_substitution()?))).transpose()
            };
            ways.extend(cx.map(4.0 * work, fields, way)?.into_iter().flatten());
            if !ways.is_empty() {
                break;
            }
        }
        if ways.is_empty() {
            return Ok(None);
        }
        let others =
            primes::enough_for(bits as f64, |other| ways.iter().all(|(f, _)| f.modulus() != other.modulus()), cx)?;
        cx.afford(8.0 * (others.len() * entries.len()) as f64)?;
        let work = 4.0 * (others.len() * entries.len()) as f64;
        let others = || cx.map(work, others, |other| Ok((other, Panels::new(&reducer.residues(&other), size))));
        let (norms, others) = cx.join(work, || squared_norms(entries, size, cx), others)?;
        Ok(Some(Lifting { size, reducer, norms, ways, others, cx }))
    }

    /// Hadamard's bound on the length of the determinant, also with `side` in place of any column.
    fn hadamard(&self, side: &[Int]) -> f64 {
        let [rows, columns] = &self.norms;
        let by_rows: f64 = rows.iter().zip(side).map(|(norm, b)| (norm + &(b * b)).log2()).sum();
        let shortest = columns.iter().map(Int::log2).fold(f64::MAX, f64::min);
        let by_columns =
            columns.iter().map(Int::log2).sum::<f64>() + (Integers.dot(side, side).log2() - shortest).max(0.0);
        by_rows.min(by_columns) / 2.0 * (1.0 + 1e-9) + 0.01
    }

    /// The solution modulo p^`steps` for one of the primes; or with `weights`, only its inner product with them.
    fn expand(&self, way: usize, side: &[Int], weights: Option<&[u64]>, steps: usize) -> Result<Vec<Int>> {
        let (n, cx, (field, lu)) = (self.size, self.cx, &self.ways[way]);
        let (p, count) = (field.modulus(), if weights.is_some() { 1 } else { n });
        let _memory = cx.charge(32.0 * (count * steps) as f64)?;
        let crt = Crt::new(&self.others.iter().map(|(f, _)| *f).collect::<Vec<_>>(), cx)?;
        let mut residuals: Vec<_> =
            self.others.iter().map(|(f, _)| (Integers::reduce(side, f), f.inv(&f.reduce(p.into())))).collect();
        let (mut residual, mut digits, mut carry) = (Integers::reduce(side, field), vec![0; count * steps], 0u128);
        for step in 0..steps {
            cx.report("lifting", step, steps)?;
            let (digit, mut product) = (lu.solve(field, &residual), vec![0; n]);
            match weights {
                Some(weights) => {
                    carry += digit.iter().zip(weights).map(|(&x, &w)| u128::from(x * w)).sum::<u128>();
                    (digits[step], carry) = ((carry % u128::from(p)) as u64, carry / u128::from(p));
                }
                None => crate::poly::images::set_lane(&mut digits, steps, step, digit.iter().copied()),
            }
            for ((f, matrix), (residual, inverse)) in self.others.iter().zip(&mut residuals) {
                cx.check()?;
                // Image primes differ by less than a factor of two.
                let digit: Vec<u64> = digit.iter().map(|&x| f.plus(x, 0)).collect();
                matrix.multiply(f, &digit, &mut product);
                residual.iter_mut().zip(&product).for_each(|(r, &c)| *r = f.minus(*r, c));
                f.scale(residual, inverse);
            }
            residual = match (&self.others[..], &residuals[..]) {
                ([(f, _)], [(only, _)]) => only.iter().map(|r| field.embed(&f.lift(r))).collect(),
                _ => Integers::reduce(&crt.combine(n, |i, j| residuals[i].0[j], cx)?, field),
            };
        }
        let powers: Vec<Int> =
            std::iter::successors(Some(Int::from(p)), |x| Some(x * x)).take(steps.ilog2() as usize + 1).collect();
        cx.map((count * steps) as f64 * 300.0, digits.chunks(steps), |digits| Ok(from_digits(digits, &powers)))
    }

    /// The least common denominator of what [`expand`](Self::expand) approximates, and the numerators over it.
    fn fractions(&self, side: &[Int], weights: Option<&[u64]>) -> Result<(Int, Vec<Int>)> {
        let (cx, growth) = (self.cx, weights.map_or(1, |weights| weights.iter().sum()));
        let bound = (self.hadamard(side) + (growth as f64).log2()).ceil();
        let steps = ((2.0 * bound + 2.0) / primes::IMAGE_BITS / self.ways.len() as f64).ceil() as usize;
        let work = (self.size * self.size) as f64 * steps as f64;
        let images = cx.map(work, 0..self.ways.len(), |way| self.expand(way, side, weights, steps))?;
        let (mut modulus, mut values) = (Int::ONE, Vec::new());
        for (image, (field, _)) in images.into_iter().zip(&self.ways) {
            let own = Int::from(field.modulus()).pow(steps as u64);
            values = match modulus.inverse_mod(&own).filter(|_| !values.is_empty()) {
                Some(inverse) => cx.map(1e3 * (image.len() * steps) as f64, values.iter().zip(&image), |(x, y)| {
                    Ok(x + &(&(&(y - x) * &inverse).modulo(&own) * &modulus))
                })?,
                None => image,
            };
            modulus = &modulus * &own;
        }
        // Once the denominator is complete, a value times it is already short.
        let (limit, mut denominator, mut scales) = (&Int::ONE << bound as usize, Int::ONE, Vec::new());
        for (i, value) in values.iter_mut().enumerate() {
            cx.check()?;
            *value = (&*value * &denominator).symmetric_modulo(&modulus);
            if value.abs() > limit {
                let Some((num, den)) =
                    value.reconstruct_bounded(&modulus, &limit, &limit.div_floor(&denominator), cx)?
                else {
                    fail!(Internal, "a p-adic solution exceeds its bound");
                };
                (*value, denominator) = (num, &denominator * &den);
                scales.push((i, den));
            }
        }
        scales.iter().for_each(|(end, scale)| Integers.scale(&mut values[..*end], scale));
        Ok((denominator, values))
    }

    /// The least common denominator of the solution, and the numerators over it.
    pub(super) fn solve(&self, side: &[Int]) -> Result<(Int, Vec<Int>)> {
        self.fractions(side, None)
    }

    /// A random combination of a random solution has nearly the denominator of the whole.
    pub(super) fn determinant(&self, rng: &mut Rng) -> Result<Int> {
        let n = self.size;
        let cx = self.cx;
        let side: Vec<Int> =
            (0..n).map(|_| Int::from(rng.below(1 << SIDE_BITS) as i64 - (1 << (SIDE_BITS - 1)))).collect();
        let weights: Vec<u64> = (0..n).map(|_| 1 + rng.below(MAX_WEIGHT)).collect();
        let (divisor, _) = self.fractions(&side, Some(&weights))?;
        // The images are those of the determinant over its known divisor, which is short.
        let bits = self.hadamard(&vec![Int::ZERO; n]) - divisor.log2();
        let image = |Prime { field: f, .. }: &Prime| {
            let known = f.embed(&divisor);
            if known == 0 {
                return Ok(Outcome::Rejected);
            }
            // The primes of the lifting have had their elimination.
            let determinant = match self.ways.iter().find(|(lifted, _)| lifted.modulus() == f.modulus()) {
                Some((_, lu)) => lu.determinant,
                None => FieldLu::new(f, self.reducer.residues(f), n, n, cx)?.determinant(),
            };
            Ok(Outcome::Image(vec![vec![f.times(determinant, f.inv(&known))]]))
        };
        let schedule = Schedule::SideBySide { nanos: DETERMINANT_NANOS * (n as f64).powi(3) };
        let kernel = Kernel::new(&image, schedule).rejecting_divisors(divisor.bits());
        let cofactor = Driver::listed(rng.clone(), cx).bounded(&kernel, 1, bits)?.integers(cx)?;
        Ok(&cofactor[0] * &divisor)
    }
}

/// The product of integer matrices, row after row, from its images.
pub(super) fn modular_product([a, b]: [&[Int]; 2], block: Block, cx: &Context) -> Result<Vec<Int>> {
    let [a_bits, b_bits] = [a, b].map(|entries| entries.iter().map(Int::bits).max().unwrap_or(0));
    // An entry is a sum of `inner` products.
    let bits = (a_bits + b_bits) as f64 + (block.inner as f64).log2();
    let len = block.rows * block.columns;
    let [a, b] = [a, b].map(Reducer::new);
    let image = |Prime { field: f, .. }: &Prime| {
        Ok(Outcome::Image(vec![super::field::product(f, &a.residues(f), &b.residues(f), block, cx)?]))
    };
    let schedule = Schedule::SideBySide { nanos: PRODUCT_NANOS * (len * block.inner) as f64 };
    Driver::listed(cx.rng(), cx).bounded(&Kernel::new(&image, schedule), len, bits)?.integers(cx)
}
