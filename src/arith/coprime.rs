//! Coprime bases of integers, which stand in for a factorisation. The cost is quadratic in the size of the base.

use super::Int;
use crate::control::{Context, Result};

/// Pairwise coprime integers above 1, such that each of these positive numbers is a product of their powers.
pub(crate) fn coprime_base(numbers: &[Int], cx: &Context) -> Result<Vec<Int>> {
    let mut base: Vec<Int> = Vec::new();
    let mut pending = numbers.to_vec();
    while let Some(mut number) = pending.pop() {
        cx.check()?;
        base.iter().for_each(|known| _ = remove_powers(&mut number, known));
        if number.is_one() {
            continue;
        }
        // A common factor splits both, which lowers the product of all the numbers in hand.
        match base.iter().map(|known| known.gcd(&number)).enumerate().find(|(_, common)| !common.is_one()) {
            Some((place, common)) => {
                let mut known = base.swap_remove(place);
                remove_powers(&mut known, &common);
                remove_powers(&mut number, &common);
                pending.extend([known, number, common]);
            }
            None => base.push(number),
        }
    }
    Ok(base)
}

/// Divides by a factor above 1 as often as that goes, and tells how often.
pub(crate) fn remove_powers(number: &mut Int, factor: &Int) -> u32 {
    let (quotient, remainder) = number.div_rem(factor);
    if !remainder.is_zero() {
        return 0;
    }
    // Squaring keeps the number of divisions logarithmic in the exponent.
    *number = quotient;
    let pairs = remove_powers(number, &(factor * factor));
    let (quotient, remainder) = number.div_rem(factor);
    if remainder.is_zero() {
        *number = quotient;
    }
    1 + 2 * pairs + u32::from(remainder.is_zero())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::control::Rng;

    #[test]
    fn numbers_are_products_of_a_coprime_base() {
        let mut rng = Rng::new(1);
        for _ in 0..50 {
            let mut power = || Int::from(1 + rng.below(40)).pow(rng.below(30));
            let numbers: Vec<Int> = (0..4).map(|_| &power() * &power()).collect();
            let base = coprime_base(&numbers, &Context::new()).unwrap();
            assert!((0..base.len()).all(|i| base[..i].iter().all(|other| other.gcd(&base[i]).is_one())));
            for number in numbers {
                let mut rest = number.clone();
                let powers = base.iter().map(|factor| factor.pow(remove_powers(&mut rest, factor).into()));
                assert_eq!(powers.fold(Int::ONE, |product, power| &product * &power), number);
            }
        }
    }
}
