//! Horner's rule on limbs, which spares a short polynomial an allocation for each step.

use super::Int;

/// The longest value, in limbs. The rule takes quadratic time, so halving is faster beyond.
const MAX_LIMBS: usize = 48;

impl Int {
    /// The value of a polynomial, lowest coefficient first, if those and the point are inline and the value is short.
    pub(crate) fn polynomial_value(coeffs: &[Int], point: &Int) -> Option<Int> {
        let point = point.small()?;
        let mut rest = coeffs;
        let mut wide = 0i128;
        while let (Some((top, lower)), Ok(word)) = (rest.split_last(), i64::try_from(wide)) {
            wide = i128::from(word) * i128::from(point) + i128::from(top.small()?);
            rest = lower;
        }
        if rest.is_empty() {
            return Some(wide.into());
        }
        let magnitude = point.unsigned_abs();
        if (magnitude.checked_ilog2().unwrap_or(0) as usize + 1) * rest.len() > 64 * (MAX_LIMBS - 4) {
            return None;
        }
        // For a negative point, the odd powers change their signs instead.
        let is_flipped = |power: usize| point < 0 && power % 2 == 1;
        let start = if is_flipped(rest.len()) { -wide } else { wide };
        // In two's complement: unsigned limbs, and a signed one above them.
        let mut limbs = [0; MAX_LIMBS];
        limbs[0] = start as u64;
        let mut len = 1;
        let mut top = (start >> 64) as i64;
        for (power, coeff) in rest.iter().enumerate().rev() {
            let mut carry = i128::from(if is_flipped(power) { -coeff.small()? } else { coeff.small()? });
            for limb in &mut limbs[..len] {
                carry += (u128::from(*limb) * u128::from(magnitude)).cast_signed();
                *limb = carry as u64;
                carry >>= 64;
            }
            carry += i128::from(top) * i128::from(magnitude);
            if i64::try_from(carry).is_err() {
                limbs[len] = carry as u64;
                len += 1;
                carry >>= 64;
            }
            top = carry as i64;
        }
        limbs[len] = top.cast_unsigned();
        Some(Int::from_twos_complement(&mut limbs[..=len]))
    }
}
