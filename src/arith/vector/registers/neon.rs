//! NEON, which every aarch64 processor has: two doubles to a register.

use crate::arith::vector::LANES;
use std::arch::aarch64::*;

pub(crate) type Register = float64x2_t;
/// The registers of one vector.
pub(crate) const PARTS: usize = 4;

/// The array of the values of an expression for each register of a vector.
macro_rules! parts {
    ($i:ident => $body:expr) => {
        [
            {
                let $i = 0;
                $body
            },
            {
                let $i = 1;
                $body
            },
            {
                let $i = 2;
                $body
            },
            {
                let $i = 3;
                $body
            },
        ]
    };
}
pub(crate) use parts;

intrinsics! {
    fn splat(value: f64) -> Register { vdupq_n_f64(value) }
    fn add(a: Register, b: Register) -> Register { vaddq_f64(a, b) }
    fn sub(a: Register, b: Register) -> Register { vsubq_f64(a, b) }
    fn mul(a: Register, b: Register) -> Register { vmulq_f64(a, b) }
    /// ab + c, rounded once.
    fn mul_add(a: Register, b: Register, c: Register) -> Register { vfmaq_f64(c, a, b) }
    /// ab - c, rounded once. The negation merges into the sum that takes the result.
    fn mul_sub(a: Register, b: Register, c: Register) -> Register { vnegq_f64(vfmsq_f64(c, a, b)) }
    /// c - ab, rounded once.
    fn sub_product(a: Register, b: Register, c: Register) -> Register { vfmsq_f64(c, a, b) }

    fn or(a: Register, b: Register) -> Register {
        vreinterpretq_f64_u64(vorrq_u64(vreinterpretq_u64_f64(a), vreinterpretq_u64_f64(b)))
    }

    fn xor(a: Register, b: Register) -> Register {
        vreinterpretq_f64_u64(veorq_u64(vreinterpretq_u64_f64(a), vreinterpretq_u64_f64(b)))
    }

    /// `value` in the lanes where `test` is negative, and zero in the others.
    fn if_negative(test: Register, value: Register) -> Register {
        vreinterpretq_f64_u64(vandq_u64(vcltzq_f64(test), vreinterpretq_u64_f64(value)))
    }

    /// For registers that hold words: adds the products of the signed low halves of `x` and `scalar`.
    fn mul_add_halves(sum: Register, x: Register, scalar: i32) -> Register {
        vreinterpretq_f64_s64(vmlal_n_s32(vreinterpretq_s64_f64(sum), vmovn_s64(vreinterpretq_s64_f64(x)), scalar))
    }

    fn add_words(a: Register, b: Register) -> Register {
        vreinterpretq_f64_u64(vaddq_u64(vreinterpretq_u64_f64(a), vreinterpretq_u64_f64(b)))
    }

    /// `word` in the lanes where the signed word of `a` is greater than that of `b`, and zero in the others.
    fn if_greater(a: Register, b: Register, word: u64) -> Register {
        let is_greater = vcgtq_s64(vreinterpretq_s64_f64(a), vreinterpretq_s64_f64(b));
        vreinterpretq_f64_u64(vandq_u64(is_greater, vdupq_n_u64(word)))
    }

    /// In blocks of two by two.
    fn transpose(rows: [[Register; PARTS]; LANES]) -> [[Register; PARTS]; LANES] {
        let mut columns = rows;
        for row in 0..PARTS {
            for part in 0..PARTS {
                let upper = rows[2 * row][part];
                let lower = rows[2 * row + 1][part];
                columns[2 * part][row] = vzip1q_f64(upper, lower);
                columns[2 * part + 1][row] = vzip2q_f64(upper, lower);
            }
        }
        columns
    }
}
