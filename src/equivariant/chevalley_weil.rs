//! The equivariant Hilbert series of the canonical ring of any curve, from its ramification data.
//!
//! Let G act on a curve X of genus at least 2, with |G| invertible, and let Y = X/G. By the Chevalley–Weil formula an
//! irreducible V occurs in H⁰(X, Ω^m), for m >= 1, this often:
//!
//!   δ + dim V·(2m - 1)(g_Y - 1) + Σ_Q Σ_d n_d·(m - d/e - ⌊(m - 1 - d + e)/e⌋).
//!
//! Q runs over the branch points, e is its index, n_d is the multiplicity of ζ_e^d as an eigenvalue of its monodromy
//! on V, and δ is 1 for m = 1 and the trivial V, else 0. Each coefficient costs one step a branch point.

use super::rational::Poles;
use super::{COEFFICIENT_BYTES, RationalSeries};
use crate::arith::Int;
use crate::control::{Context, Result, fail};
use num_bigint::BigInt;

/// Keeps every multiplicity of a series that fits in memory within 128 bits.
const MAX_SIZE: u64 = 1 << 31;

/// How a curve X covers its quotient by a finite group, as one irreducible representation V sees it.
///
/// ```
/// use eliminant::{BigInt, Context, Ramification};
///
/// // The hyperelliptic involution in genus 2 has six branch points, and acts on V as -1.
/// let odd = Ramification { quotient_genus: 0, dimension: 1, trivial: false, branch_points: vec![vec![0, 1]; 6] };
/// assert_eq!(odd.coefficients(4, &Context::new())?, [0, 2, 0, 4].map(BigInt::from));
/// # Ok::<(), eliminant::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ramification {
    /// The genus of the quotient.
    pub quotient_genus: u64,
    /// The dimension of V.
    pub dimension: u64,
    /// Whether V is the trivial representation.
    pub trivial: bool,
    /// For a branch point of index e, the multiplicities of ζ_e^0, .., ζ_e^(e-1) as eigenvalues on V of the
    /// automorphism that multiplies a local parameter at a point above it by ζ_e.
    pub branch_points: Vec<Vec<u64>>,
}

impl Ramification {
    fn check_shape(&self) -> Result<()> {
        let dimension = self.dimension;
        if dimension == 0 {
            fail!(BadArgument, "the dimension of an irreducible must be positive");
        }
        if dimension.max(self.quotient_genus) > MAX_SIZE {
            fail!(Limit, "the dimension and the genus of the quotient may be at most {MAX_SIZE}");
        }
        for (point, multiplicities) in (1..).zip(&self.branch_points) {
            if multiplicities.len() < 2 {
                fail!(
                    BadArgument,
                    "branch point {point} has index {}, but an index is at least 2",
                    multiplicities.len()
                );
            }
            let total: u128 = multiplicities.iter().map(|&count| u128::from(count)).sum();
            if total != u128::from(dimension) {
                fail!(BadArgument, "branch point {point} has {total} eigenvalues, but the dimension is {dimension}");
            }
        }
        if self.trivial && (dimension != 1 || self.branch_points.iter().any(|point| point[0] != 1)) {
            fail!(BadArgument, "the trivial representation has dimension 1, and 1 as its only eigenvalue");
        }
        Ok(())
    }

    /// Σ_Q value(Q)/e_Q, as a numerator and a positive denominator.
    fn sum_over_indices(&self, value: impl Fn(&[u64]) -> i128, cx: &Context) -> Result<(Int, Int)> {
        self.branch_points.iter().try_fold((Int::ZERO, Int::ONE), |(num, den), point| {
            let index = Int::from(point.len() as u64);
            let common = den.lcm(&index);
            let sum = &(&num * &common.div_exact(&den)) + &(&Int::from(value(point)) * &common.div_exact(&index));
            cx.check().map(|()| (sum, common))
        })
    }

    /// Σ_Q Σ_d n_d·d/e, after the checks that do not need the series.
    fn total_age(&self, cx: &Context) -> Result<i128> {
        self.check_shape()?;
        let (num, den) = self.sum_over_indices(|point| point.len() as i128 - 1, cx)?;
        if num <= &den * &Int::from(2 - 2 * self.quotient_genus as i64) {
            fail!(BadArgument, "by the Riemann–Hurwitz formula these indices give no curve of genus 2 or more");
        }
        let age = |point: &[u64]| (0..).zip(point).map(|(d, &count)| d * i128::from(count)).sum();
        let (num, den) = self.sum_over_indices(age, cx)?;
        let (age, remainder) = num.div_rem(&den);
        match age.to_u64() {
            Some(age) if remainder.is_zero() => Ok(age.into()),
            _ => fail!(BadArgument, "the eigenvalues are inconsistent: their product over all branch points is not 1"),
        }
    }

    pub(super) fn multiplicities(&self, terms: usize, cx: &Context) -> Result<Vec<Int>> {
        let age = self.total_age(cx)?;
        let trivial = i128::from(self.trivial);
        let dimension = i128::from(self.dimension);
        let euler = dimension * (i128::from(self.quotient_genus) - 1);
        let mut pace = cx.pace();
        let cause = "no irreducible has these eigenvalues";
        let hint = if dimension == 1 { ", unless it is declared trivial" } else { "" };
        if trivial + euler + age < 0 {
            fail!(BadArgument, "{cause}{hint}: its dual would have a negative multiplicity in degree 1");
        }
        // Data are refused alike however few terms are asked for.
        let checked = terms.max(self.branch_points.iter().map(|point| point.len() + 2).max().unwrap_or(0));
        cx.afford(8.0 * checked as f64)?;
        let mut series = Vec::with_capacity(checked);
        let mut value = -euler - age;
        series.push(Int::from(trivial));
        for m in 1..checked {
            pace.step(8 * (1 + self.branch_points.len()))?;
            // From m - 1 to m, the floor grows for the one d that is m - 1 modulo e.
            let growth = |point: &Vec<u64>| dimension - i128::from(point[(m - 1) % point.len()]);
            value += 2 * euler + self.branch_points.iter().map(growth).sum::<i128>();
            let multiplicity = value + if m == 1 { trivial } else { 0 };
            if multiplicity < 0 {
                fail!(BadArgument, "{cause}: its multiplicity in degree {m} would be {multiplicity}");
            }
            series.push(multiplicity.into());
        }
        series.truncate(terms);
        Ok(series)
    }

    /// The multiplicities of V in the degrees `0..terms` of the canonical ring.
    ///
    /// Data that cannot come from a curve of genus at least 2 are refused as far as counting shows it; that a group
    /// with this monodromy exists is not checked.
    pub fn coefficients(&self, terms: usize, cx: &Context) -> Result<Vec<BigInt>> {
        let _memory = cx.charge(terms as f64 * COEFFICIENT_BYTES)?;
        let mut pace = cx.pace();
        self.multiplicities(terms, cx)?.iter().map(|value| pace.step(32).map(|()| value.into())).collect()
    }

    /// The series of those multiplicities, in lowest terms.
    pub fn hilbert_series(&self, cx: &Context) -> Result<RationalSeries> {
        self.check_shape()?;
        let mut poles = Poles::of_binomials(&[1, 1]);
        self.branch_points.iter().for_each(|point| poles.include(&Poles::of_binomials(&[point.len()])));
        let denominator = poles.expand(cx)?;
        denominator.reduce(denominator.numerator(&self.multiplicities(denominator.terms(), cx)?, cx)?, cx)
    }
}
