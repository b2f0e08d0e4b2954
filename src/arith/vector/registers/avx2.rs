//! AVX2 with FMA: four doubles to a register.

use crate::arith::vector::LANES;
use std::arch::x86_64::*;

pub(crate) type Register = __m256d;
/// The registers of one vector.
pub(crate) const PARTS: usize = 2;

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
        ]
    };
}
pub(crate) use parts;

intrinsics! {
    fn splat(value: f64) -> Register { _mm256_set1_pd(value) }
    fn add(a: Register, b: Register) -> Register { _mm256_add_pd(a, b) }
    fn sub(a: Register, b: Register) -> Register { _mm256_sub_pd(a, b) }
    fn mul(a: Register, b: Register) -> Register { _mm256_mul_pd(a, b) }
    /// ab + c, rounded once.
    fn mul_add(a: Register, b: Register, c: Register) -> Register { _mm256_fmadd_pd(a, b, c) }
    /// ab - c, rounded once.
    fn mul_sub(a: Register, b: Register, c: Register) -> Register { _mm256_fmsub_pd(a, b, c) }
    /// c - ab, rounded once.
    fn sub_product(a: Register, b: Register, c: Register) -> Register { _mm256_fnmadd_pd(a, b, c) }
    fn or(a: Register, b: Register) -> Register { _mm256_or_pd(a, b) }
    fn xor(a: Register, b: Register) -> Register { _mm256_xor_pd(a, b) }

    /// `value` in the lanes where `test` is negative, and zero in the others.
    fn if_negative(test: Register, value: Register) -> Register {
        _mm256_and_pd(_mm256_cmp_pd::<_CMP_LT_OQ>(test, _mm256_setzero_pd()), value)
    }

    /// For registers that hold words: adds the products of the signed low halves of `x` and `scalar`.
    fn mul_add_halves(sum: Register, x: Register, scalar: i32) -> Register {
        let product = _mm256_mul_epi32(_mm256_castpd_si256(x), _mm256_set1_epi32(scalar));
        _mm256_castsi256_pd(_mm256_add_epi64(_mm256_castpd_si256(sum), product))
    }

    fn add_words(a: Register, b: Register) -> Register {
        _mm256_castsi256_pd(_mm256_add_epi64(_mm256_castpd_si256(a), _mm256_castpd_si256(b)))
    }

    /// `word` in the lanes where the signed word of `a` is greater than that of `b`, and zero in the others.
    fn if_greater(a: Register, b: Register, word: u64) -> Register {
        let is_greater = _mm256_cmpgt_epi64(_mm256_castpd_si256(a), _mm256_castpd_si256(b));
        _mm256_castsi256_pd(_mm256_and_si256(is_greater, _mm256_set1_epi64x(word.cast_signed())))
    }

    /// In blocks of four by four.
    fn transpose(rows: [[Register; PARTS]; LANES]) -> [[Register; PARTS]; LANES] {
        let mut columns = rows;
        for (row, half) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
            let [a, b, c, d] =
                [rows[4 * row][half], rows[4 * row + 1][half], rows[4 * row + 2][half], rows[4 * row + 3][half]];
            let even = [_mm256_unpacklo_pd(a, b), _mm256_unpacklo_pd(c, d)];
            let odd = [_mm256_unpackhi_pd(a, b), _mm256_unpackhi_pd(c, d)];
            columns[4 * half][row] = _mm256_permute2f128_pd::<0x20>(even[0], even[1]);
            columns[4 * half + 1][row] = _mm256_permute2f128_pd::<0x20>(odd[0], odd[1]);
            columns[4 * half + 2][row] = _mm256_permute2f128_pd::<0x31>(even[0], even[1]);
            columns[4 * half + 3][row] = _mm256_permute2f128_pd::<0x31>(odd[0], odd[1]);
        }
        columns
    }
}
