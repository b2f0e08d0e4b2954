//! Rows of Pascal's triangle on digits that leave room for carries: the inner loop of a Taylor shift.
//!
//! The loops are plain ones, which the compiler turns into the vectors of each level.

use super::kernel;
use crate::arith::Fp;

/// The rows between two carries.
pub(crate) const ROWS: usize = 12;
/// What is left of a signed word after growth by that many bits, and one addition.
pub(crate) const DIGIT_BITS: usize = 49;

/// `to` = `from`·(1 + x)^4, where `from` starts with four zeros that `to` lacks.
#[inline(always)]
fn four_rows(to: &mut [i64], from: &[i64]) {
    let len = to.len();
    let [a, b, c, d, e] = [&from[..len], &from[1..][..len], &from[2..][..len], &from[3..][..len], &from[4..][..len]];
    for j in 0..len {
        to[j] = a[j] + e[j] + 4 * (b[j] + d[j] + c[j]) + 2 * c[j];
    }
}

kernel! {
    /// Replaces one digit of every coefficient by that of `plane`·(1 + x)^ROWS + `low`, and passes the carries on.
    ///
    /// `plane` starts with four zeros and ends with `ROWS`; each half of `scratch` starts with four and is as long.
    /// The field gives only the level.
    pub(crate) fn pascal<s: S>(
        level: &Fp,
        plane: &mut [i64],
        low: &[i64; ROWS],
        carries: &mut [i64],
        scratch: [&mut [i64]; 2],
    ) {
        let ([first, second], len) = (scratch, plane.len());
        four_rows(&mut first[4..len], plane);
        four_rows(&mut second[4..len], first);
        four_rows(&mut first[4..len], second);
        for (digit, low) in first[4..].iter_mut().zip(low) {
            *digit += low;
        }
        for ((digit, sum), carry) in plane[4..].iter_mut().zip(&first[4..]).zip(carries) {
            let sum = sum + *carry;
            *carry = (sum + (1 << (DIGIT_BITS - 1))) >> DIGIT_BITS;
            *digit = sum - (*carry << DIGIT_BITS);
        }
    }
}
