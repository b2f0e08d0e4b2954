//! The prime factors of an integer, as far as they are cheap to find.
//!
//! Trial division takes the small ones, and Brent's form of Pollard's rho method finds a factor p in about √p products.

use super::Int;
use crate::control::{Context, Result};
use crate::sort;

const TRIAL_LIMIT: u64 = 1 << 12;
/// The steps of the rho method on a number of one word, which trade time against factors of about twice as many bits.
/// Longer numbers get fewer.
const RHO_STEPS: usize = 1 << 21;
/// The steps that share one gcd.
const BATCH: usize = 64;

/// The distinct factors of some integers, ascending.
#[derive(Debug, Default)]
pub(crate) struct IntegerFactors {
    pub primes: Vec<Int>,
    /// Those that have resisted.
    pub composites: Vec<Int>,
}

/// A proper factor of a composite number that has no small one.
fn rho(number: &Int, cx: &Context) -> Result<Option<Int>> {
    let mut steps_left = RHO_STEPS / number.bits().div_ceil(64);
    'walks: for increment in (1u64..).map(Int::from) {
        let next = |value: &Int| (&(value * value) + &increment).modulo(number);
        let mut hare = Int::from(2u64);
        // The tortoise waits at each power of two, and the hare meets it modulo a factor once that exceeds the cycle.
        for length in (0..).map(|doubling| BATCH << doubling) {
            let tortoise = hare.clone();
            for _ in 0..length / BATCH {
                cx.check()?;
                let Some(rest) = steps_left.checked_sub(BATCH) else { break 'walks };
                steps_left = rest;
                let mut differences = Vec::with_capacity(BATCH);
                for _ in 0..BATCH {
                    hare = next(&hare);
                    differences.push(&hare - &tortoise);
                }
                let product = differences.iter().fold(Int::ONE, |product, next| (&product * next).modulo(number));
                if product.gcd(number).is_one() {
                    continue;
                }
                // One batch may hold all the factors, which single steps mostly separate.
                let mut divisors = differences.iter().map(|difference| difference.gcd(number));
                match divisors.find(|divisor| !divisor.is_one() && divisor != number) {
                    Some(divisor) => return Ok(Some(divisor)),
                    None => continue 'walks,
                }
            }
        }
    }
    Ok(None)
}

fn perfect_root(number: &Int, cx: &Context) -> Result<Option<Int>> {
    for degree in 2..=number.bits() as u64 / u64::from(TRIAL_LIMIT.ilog2()) {
        cx.check()?;
        let root = number.root(degree);
        if root.pow(degree) == *number {
            return Ok(Some(root));
        }
    }
    Ok(None)
}

/// For positive numbers.
pub(crate) fn factors_of(numbers: &[Int], cx: &Context) -> Result<IntegerFactors> {
    let mut found = IntegerFactors::default();
    let mut pending = Vec::new();
    for mut number in sort::distinct(numbers.to_vec()) {
        for divisor in (2..TRIAL_LIMIT).map(Int::from) {
            while !number.is_one() && number.modulo(&divisor).is_zero() {
                cx.check()?;
                number = number.div_exact(&divisor);
                found.primes.push(divisor.clone());
            }
        }
        pending.push(number);
    }
    while let Some(number) = pending.pop() {
        cx.check()?;
        if number.is_one() {
            continue;
        }
        // What the numbers share is split off first, so that no factor is searched for twice.
        let others = found.primes.iter().chain(&found.composites).chain(&pending);
        let shared = others.map(|other| number.gcd(other)).find(|common| !common.is_one() && *common != number);
        let divisor = match shared {
            Some(common) => Some(common),
            None if number.is_prime() => {
                found.primes.push(number);
                continue;
            }
            None if found.composites.contains(&number) => continue,
            None => perfect_root(&number, cx)?.map_or_else(|| rho(&number, cx), |root| Ok(Some(root)))?,
        };
        match divisor {
            Some(divisor) => pending.extend([number.div_exact(&divisor), divisor]),
            None => found.composites.push(number),
        }
    }
    Ok(IntegerFactors { primes: sort::distinct(found.primes), composites: sort::distinct(found.composites) })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn small_middling_and_repeated_factors_are_found() {
        let [small, middling, word, mersenne] =
            [4099, 1_000_003, 2_147_483_647, (1 << 61) - 1].map(Int::from as fn(u64) -> Int);
        let numbers = [&(&small * &middling) * &word, &mersenne.pow(3) * &Int::from(12u64)];
        let found = factors_of(&numbers, &Context::new()).unwrap();
        assert_eq!(found.primes, [Int::from(2u64), Int::from(3u64), small, middling, word, mersenne]);
        assert!(found.composites.is_empty());
    }
}
