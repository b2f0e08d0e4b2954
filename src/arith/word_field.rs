//! Prime fields below 2^63. Elements are plain residues, reduced with Möller and Granlund's precomputed reciprocal.

use super::{Int, Level};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Fp {
    p: u64,
    shift: u32,
    /// floor((2^128 - 1) / (p << shift)) - 2^64.
    reciprocal: u64,
    /// Of the largest order that is a power of two.
    root_of_unity: u64,
    pub(crate) level: Level,
    pub(super) montgomery: Montgomery,
}

/// Constants for Montgomery products with R = 2^52.
#[derive(Clone, Copy, Debug, Default)]
#[cfg_attr(not(target_arch = "x86_64"), allow(dead_code))]
pub(super) struct Montgomery {
    /// 1/p modulo 2^64.
    pub inverse: u64,
    /// R, R² and 2^48·R modulo p.
    pub powers: [u64; 3],
}

impl Montgomery {
    pub(super) fn new(field: &Fp) -> Montgomery {
        let p = field.modulus();
        let inverse = (0..5).fold(p, |x, _| x.wrapping_mul(2u64.wrapping_sub(p.wrapping_mul(x))));
        let r = field.reduce(1 << 52);
        Montgomery { inverse, powers: [r, field.times(r, r), field.times(r, field.reduce(1 << 48))] }
    }
}

/// An unreduced sum of products of residues.
#[derive(Clone, Copy, Default)]
pub(crate) struct WideSum {
    low: u128,
    high: u64,
}

impl Fp {
    /// `p` is a prime below 2^63.
    pub(crate) fn new(p: u64) -> Fp {
        Fp::with_level(p, Level::current())
    }

    pub(crate) fn with_level(p: u64, level: Level) -> Fp {
        let mut field = Fp::residue_ring(p);
        let non_residue = (2..p).find(|&a| field.power(a, (p - 1) / 2) != 1).unwrap_or(1);
        field.root_of_unity = field.power(non_residue, (p - 1) >> field.two_adicity());
        if p % 2 == 1 && p >> Level::MAX_BITS == 0 {
            field.level = level;
        }
        field.montgomery = Montgomery::new(&field);
        field
    }

    /// Scalar arithmetic modulo any n in `2..2^63`, for testing primality.
    pub(super) fn residue_ring(n: u64) -> Fp {
        let shift = n.leading_zeros();
        let reciprocal = (u128::MAX / u128::from(n << shift)) as u64;
        Fp { p: n, shift, reciprocal, root_of_unity: 1, level: Level::Portable, montgomery: Montgomery::default() }
    }

    #[inline]
    pub(crate) fn modulus(&self) -> u64 {
        self.p
    }

    pub(crate) fn two_adicity(&self) -> u32 {
        (self.p - 1).trailing_zeros()
    }

    /// A root of unity of order 2^`log`, where `log` is at most the two-adicity. Each is the square of the next.
    pub(crate) fn root_of_unity(&self, log: u32) -> u64 {
        (log..self.two_adicity()).fold(self.root_of_unity, |root, _| self.times(root, root))
    }

    /// The quotient and remainder of n < p·2^64.
    #[inline(always)]
    pub(super) fn div_rem(&self, n: u128) -> (u64, u64) {
        let (n, d) = (n << (self.shift & 63), self.p << self.shift);
        let estimate = (u128::from(self.reciprocal) * (n >> 64)).wrapping_add(n);
        let q = ((estimate >> 64) as u64).wrapping_add(1);
        let r = (n as u64).wrapping_sub(q.wrapping_mul(d));
        let over = r > estimate as u64;
        let (q, r) = (q.wrapping_sub(u64::from(over)), std::hint::select_unpredictable(over, r.wrapping_add(d), r));
        if r >= d { (q + 1, (r - d) >> self.shift) } else { (q, r >> self.shift) }
    }

    /// The residue of high·2^64 + low, for a reduced `high`.
    #[inline(always)]
    fn fold(&self, high: u64, low: u64) -> u64 {
        self.div_rem(u128::from(high) << 64 | u128::from(low)).1
    }

    #[inline(always)]
    pub(crate) fn reduce(&self, n: u128) -> u64 {
        let high = (n >> 64) as u64;
        self.fold(if high < self.p { high } else { self.fold(0, high) }, n as u64)
    }

    #[inline(always)]
    pub(crate) fn plus(&self, a: u64, b: u64) -> u64 {
        (a + b).min((a + b).wrapping_sub(self.p))
    }

    #[inline(always)]
    pub(crate) fn minus(&self, a: u64, b: u64) -> u64 {
        a.wrapping_sub(b).min(a.wrapping_sub(b).wrapping_add(self.p))
    }

    #[inline(always)]
    pub(crate) fn times(&self, a: u64, b: u64) -> u64 {
        self.div_rem(u128::from(a) * u128::from(b)).1
    }

    /// a·2^64, which [`over_radix`](Self::over_radix) undoes.
    #[inline(always)]
    pub(super) fn times_radix(&self, a: u64) -> u64 {
        self.fold(a, 0)
    }

    /// Montgomery's reduction n/2^64, for n < p·2^64 and an odd p.
    #[inline(always)]
    pub(super) fn over_radix(&self, n: u128) -> u64 {
        let multiple = u128::from((n as u64).wrapping_mul(self.montgomery.inverse)) * u128::from(self.p);
        self.minus((n >> 64) as u64, (multiple >> 64) as u64)
    }

    #[inline(always)]
    pub(crate) fn neg(&self, a: &u64) -> u64 {
        self.minus(0, *a)
    }

    pub(crate) fn power(&self, a: u64, exponent: u64) -> u64 {
        let mut power = if exponent == 0 { 1 } else { a };
        for bit in (0..exponent.checked_ilog2().unwrap_or(0)).rev() {
            power = self.times(power, power);
            if exponent >> bit & 1 == 1 {
                power = self.times(power, a);
            }
        }
        power
    }

    /// The length of the modulus.
    #[inline]
    pub(crate) fn modulus_bits(&self) -> usize {
        64 - self.shift as usize
    }

    #[inline]
    pub(crate) fn embed(&self, value: &Int) -> u64 {
        let residue = match value.small().map(i64::unsigned_abs) {
            Some(magnitude) if magnitude < self.p => magnitude,
            _ => value.magnitude().iter().rev().fold(0, |high, &limb| self.fold(high, limb)),
        };
        std::hint::select_unpredictable(value.is_negative(), self.minus(0, residue), residue)
    }

    #[inline]
    pub(crate) fn embed_wide(&self, low: u128, high: i64) -> u64 {
        // The complement of a negative x is -x - 1.
        let mask = i128::from(high >> 63) as u128;
        let (low, top) = (low ^ mask, (high ^ (high >> 63)) as u64);
        let residue = match top {
            0 => self.reduce(low),
            _ => self.fold(self.reduce(u128::from(top) << 64 | low >> 64), low as u64),
        };
        std::hint::select_unpredictable(high < 0, self.p - 1 - residue, residue)
    }

    #[inline(always)]
    pub(crate) fn add_mul(&self, sum: &mut WideSum, a: &u64, b: &u64) {
        let (low, carry) = sum.low.overflowing_add(u128::from(*a) * u128::from(*b));
        *sum = WideSum { low, high: sum.high + u64::from(carry) };
    }

    #[inline]
    pub(crate) fn take(&self, sum: &mut WideSum) -> u64 {
        let WideSum { low, high } = std::mem::take(sum);
        self.embed_wide(low, high as i64)
    }

    /// The sum of at most `count` products, in as few words as that allows.
    #[inline]
    pub(crate) fn short_dot(&self, pairs: impl Iterator<Item = (u64, u64)>, count: usize) -> u64 {
        let sum_bits = 2 * self.modulus_bits() + count.next_power_of_two().ilog2() as usize;
        if sum_bits <= 64 {
            return self.reduce(pairs.map(|(a, b)| a * b).sum::<u64>().into());
        }
        if sum_bits <= 128 {
            return self.reduce(pairs.map(|(a, b)| u128::from(a) * u128::from(b)).sum());
        }
        let mut sum = WideSum::default();
        pairs.for_each(|(a, b)| self.add_mul(&mut sum, &a, &b));
        self.take(&mut sum)
    }

    /// The binary extended gcd, which keeps a·s = ±v·2^k, a·r = ∓u·2^k and p = u·s + v·r, and divides by 2^k last.
    pub(crate) fn inv(&self, a: &u64) -> u64 {
        if *a <= 1 {
            return *a;
        }
        let (mut k, mut negative) = (a.trailing_zeros(), false);
        let (mut u, mut v, mut r, mut s) = (self.p, a >> k, 0u64, 1u64);
        while u != v {
            let (swap, twos) = (u < v, u.wrapping_sub(v).trailing_zeros());
            (u, v) = (u.abs_diff(v) >> twos, u.min(v));
            (r, s) = (r + s, std::hint::select_unpredictable(swap, r, s) << twos);
            (k, negative) = (k + twos, negative != swap);
        }
        for bits in [k / 2, k - k / 2] {
            let multiple = s.wrapping_mul(self.montgomery.inverse).wrapping_neg() & ((1 << bits) - 1);
            s = ((u128::from(s) + u128::from(multiple) * u128::from(self.p)) >> bits) as u64;
        }
        if negative { self.p - s } else { s }
    }

    /// Nanoseconds for a product inside a slice operation.
    pub(crate) fn cost(&self) -> f64 {
        match self.level {
            Level::Ifma => 0.28,
            Level::Doubles => 0.48,
            Level::Portable => 1.5,
        }
    }
}
