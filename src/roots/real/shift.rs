//! The Taylor shift p(x + 1) over Z.
//!
//! Horner's rule, twelve coefficients at a time, on planes that each hold one digit of every coefficient. A plane is
//! touched only once the numbers have grown into it. Costs n²/2 additions of numbers that grow by n bits.

use crate::arith::vector::pascal::{DIGIT_BITS, ROWS, pascal};
use crate::arith::{Fp, Int};
use crate::control::{Context, Result};

pub(super) struct Shifter<'a> {
    /// Any small field, for its vector level.
    level: Fp,
    pub cx: &'a Context,
}

fn digit(value: &Int, plane: usize) -> i64 {
    let digit = Int::bit_field(&value.magnitude(), plane * DIGIT_BITS, DIGIT_BITS) as i64;
    if value.is_negative() { -digit } else { digit }
}

/// The number with these signed digits, lowest first.
fn assemble(digits: impl Iterator<Item = i64>, limbs: &mut Vec<u64>) -> Int {
    let mut pending = 0i128;
    let mut position = 0;
    limbs.clear();
    for digit in digits {
        pending += i128::from(digit) << position;
        position += DIGIT_BITS;
        if position >= 64 {
            limbs.push(pending as u64);
            (pending, position) = (pending >> 64, position - 64);
        }
    }
    limbs.extend([pending as u64, (pending >> 64) as u64]);
    Int::from_twos_complement(limbs)
}

impl<'a> Shifter<'a> {
    pub(super) fn new(cx: &'a Context) -> Self {
        Shifter { level: Fp::new(3), cx }
    }

    /// The estimated nanoseconds for this many coefficients of this many bits.
    pub(super) fn cost(len: usize, bits: i64) -> f64 {
        let len = len as f64;
        let digits = (bits as f64 + len / 2.0) / DIGIT_BITS as f64;
        len * (digits * (len / 30.0 + 8.0) + 50.0)
    }

    /// The coefficients of p(x + 1), lowest first.
    pub(super) fn shift(&self, coeffs: &[Int]) -> Result<Vec<Int>> {
        let spare = coeffs.len().next_power_of_two().ilog2() as usize + 2;
        let most = coeffs.iter().enumerate().map(|(i, c)| c.bits() + i).max().unwrap_or(0);
        let stride = 4 + coeffs.len().next_multiple_of(ROWS);
        let planes = (most + spare).div_ceil(DIGIT_BITS);
        let _memory = self.cx.charge(16.0 * stride as f64 * planes as f64)?;
        let mut digits = vec![0i64; stride * planes];
        let mut scratch = vec![0i64; 3 * stride];
        let (carries, scratch) = scratch.split_at_mut(stride);
        let (first, second) = scratch.split_at_mut(stride);
        // `reach` is the greatest length plus degree among the coefficients that have been taken in.
        let mut len = 4;
        let mut reach = 0;
        let mut pace = self.cx.pace();
        for (index, block) in coeffs.chunks(ROWS).enumerate().rev() {
            let longest = block.iter().map(Int::bits).max().unwrap_or(0);
            reach = block.iter().zip(index * ROWS..).map(|(c, i)| c.bits() + i).fold(reach, usize::max);
            len += ROWS;
            carries[..len].fill(0);
            let active = (reach - index * ROWS + spare).div_ceil(DIGIT_BITS);
            for (number, plane) in digits.chunks_exact_mut(stride).take(active).enumerate() {
                let mut low = [0; ROWS];
                if number * DIGIT_BITS < longest {
                    low.iter_mut().zip(block).for_each(|(low, c)| *low = digit(c, number));
                    for start in 0..ROWS - 1 {
                        for j in (start..ROWS - 1).rev() {
                            low[j] += low[j + 1];
                        }
                    }
                }
                pascal(&self.level, &mut plane[..len], &low, carries, [&mut *first, &mut *second]);
                pace.step(len)?;
            }
        }
        let mut limbs = Vec::new();
        let coefficient = |i: usize| {
            pace.step(planes)?;
            Ok(assemble(digits[4 + i..].iter().step_by(stride).copied(), &mut limbs))
        };
        (0..coeffs.len()).map(coefficient).collect()
    }
}
