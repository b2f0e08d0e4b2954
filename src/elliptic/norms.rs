//! The elements of a given norm N in an imaginary quadratic field, as Bröker and Stevenhagen search for them.
//!
//! An ideal of norm N is c·(M, r - ω), where N = c²M and r is a root modulo M of the minimal polynomial of the field's
//! generator ω. The factors of N give all such ideals, and Cornacchia's algorithm finds the generator of any that has
//! one. A field costs a square root modulo each prime of N, and half a run of Euclid's algorithm for each ideal.

use super::field::QuadraticField;
use super::radicals::Radicals;
use crate::arith::Int;
use crate::arith::residues::kronecker;
use crate::control::{Context, Result};

/// The ideals that are tried in one field. A number with many factors has far more, and the next field does as well.
const IDEALS_A_FIELD: usize = 1 << 12;

/// A power ℓ^e that divides N exactly.
struct PrimePower {
    prime: Int,
    exponent: u64,
    power: Int,
    /// 1 modulo this power, and 0 modulo the others.
    idempotent: Int,
    /// For an odd prime.
    squares: Option<Radicals>,
}

/// The ideals whose norm is one of those powers.
struct LocalIdeals {
    /// The roots r, each times the idempotent: two where ℓ splits, one where it ramifies, and a stand-in where it is
    /// inert.
    roots: Vec<Int>,
    /// The least exponent of ℓ in c. The greatest is e/2.
    least_content: u64,
    count: usize,
}

pub(super) struct NormEquation {
    norm: Int,
    factors: Vec<PrimePower>,
}

/// The odd primes of a discriminant -`size`, if it is that of a field.
fn ramified_primes(size: u64) -> Option<Vec<u64>> {
    if size % 4 != 3 && size % 16 != 4 && size % 16 != 8 {
        return None;
    }
    let mut rest = size >> size.trailing_zeros();
    let mut primes = Vec::new();
    let mut divisor = 3;
    while divisor * divisor <= rest {
        if rest.is_multiple_of(divisor) {
            rest /= divisor;
            if rest.is_multiple_of(divisor) {
                return None;
            }
            primes.push(divisor);
        }
        divisor += 2;
    }
    primes.extend((rest > 1).then_some(rest));
    Some(primes)
}

/// Cornacchia's x and y with x² + size·y² = 4M, from a square root of -`size` modulo 4M.
fn cornacchia(size: u64, norm: &Int, root: &Int) -> Option<[Int; 2]> {
    let target = norm << 2;
    let bound = target.sqrt();
    let mut previous = norm << 1;
    let mut x = root.modulo(&previous);
    while x > bound {
        let remainder = previous.modulo(&x);
        previous = std::mem::replace(&mut x, remainder);
    }
    let (square, remainder) = (&target - &(&x * &x)).div_rem(&size.into());
    let y = square.sqrt();
    (remainder.is_zero() && &y * &y == square).then_some([x, y])
}

impl PrimePower {
    /// In the field of discriminant -`size`, where ω has the trace `size % 2`.
    fn ideals(&self, size: u64, cx: &Context) -> Result<LocalIdeals> {
        let trace = Int::from(size % 2);
        let minimal = |r: &Int| &(r * &(r - &trace)) + &size.div_ceil(4).into();
        let root = match &self.squares {
            Some(squares) => {
                let half = &(&self.prime + &Int::ONE) >> 1;
                squares.scalar_sqrt(&-&Int::from(size), cx)?.map(|radical| &(&trace + &radical) * &half)
            }
            None => [Int::ZERO, Int::ONE].into_iter().find(|r| minimal(r).modulo(&self.prime).is_zero()),
        };
        let is_ramified = Int::from(size).modulo(&self.prime).is_zero();
        let mut root = match root {
            Some(root) if !is_ramified => root,
            _ => {
                let roots = vec![&root.unwrap_or_default() * &self.idempotent];
                return Ok(LocalIdeals { roots, least_content: self.exponent / 2, count: 1 });
            }
        };
        // Newton's method doubles the digits of a simple root.
        for _ in 0..self.exponent.next_power_of_two().ilog2() {
            let slope = (&(&root << 1) - &trace).inverse_mod(&self.power).unwrap_or_default();
            root = (&root - &(&minimal(&root) * &slope)).modulo(&self.power);
        }
        let roots = vec![&root * &self.idempotent, &(&trace - &root) * &self.idempotent];
        Ok(LocalIdeals { roots, least_content: 0, count: self.exponent as usize + 1 })
    }
}

impl NormEquation {
    /// `primes` are those of the norm.
    pub(super) fn new(norm: &Int, primes: Vec<Int>) -> NormEquation {
        let prime_power = |prime: Int| {
            let mut rest = norm.clone();
            let mut exponent = 0;
            while rest.modulo(&prime).is_zero() {
                rest = rest.div_exact(&prime);
                exponent += 1;
            }
            let power = prime.pow(exponent);
            let idempotent = &rest * &rest.inverse_mod(&power).unwrap_or_default();
            let squares = (prime.small() != Some(2)).then(|| Radicals::square(&QuadraticField::new(&prime)));
            PrimePower { prime, exponent, power, idempotent, squares }
        };
        NormEquation { norm: norm.clone(), factors: primes.into_iter().map(prime_power).collect() }
    }

    /// Whether -`size` is the discriminant of a field, and N passes the tests for a norm that need no square root.
    fn may_be_solvable(&self, size: u64) -> bool {
        let discriminant = -&Int::from(size);
        // A norm is a square modulo each ramified prime, and has each inert one an even number of times.
        ramified_primes(size).is_some_and(|primes| primes.iter().all(|&q| kronecker(&self.norm, &q.into()) >= 0))
            && self
                .factors
                .iter()
                .all(|factor| factor.exponent % 2 == 0 || kronecker(&discriminant, &factor.prime) >= 0)
    }

    /// The first trace that is `wanted` of an element of norm N, if -`size` is the discriminant of a field.
    pub(super) fn find_trace(&self, size: u64, wanted: &dyn Fn(&Int) -> bool, cx: &Context) -> Result<Option<Int>> {
        if !self.may_be_solvable(size) {
            return Ok(None);
        }
        let locals = self.factors.iter().map(|factor| factor.ideals(size, cx)).collect::<Result<Vec<_>>>()?;
        let count = locals.iter().fold(1, |count, local| IDEALS_A_FIELD.min(count * local.count));
        for mut index in 0..count {
            let mut content = Int::ONE;
            let mut root = Int::ZERO;
            // Each digit of the index chooses among the ideals over one prime.
            for (factor, local) in self.factors.iter().zip(&locals) {
                let digit = index % local.count;
                index /= local.count;
                content = &content * &factor.prime.pow(local.least_content + digit as u64 / 2);
                root = &root + &local.roots[digit % 2];
            }
            cx.check()?;
            let primitive_norm = self.norm.div_exact(&(&content * &content));
            let Some([x, y]) = cornacchia(size, &primitive_norm, &(&(&root << 1) - &(size % 2).into())) else {
                continue;
            };
            // The generator is (x + y√D)/2 times any unit.
            let thrice = &y * &Int::from(3u64);
            let traces = match size {
                3 => vec![&(&x + &thrice) >> 1, &(&x - &thrice) >> 1, x],
                4 => vec![&y << 1, x],
                _ => vec![x],
            };
            for trace in traces.iter().map(|trace| trace * &content).flat_map(|trace| [-&trace, trace]) {
                cx.check()?;
                if wanted(&trace) {
                    return Ok(Some(trace));
                }
            }
        }
        Ok(None)
    }
}
