//! Tables of sums of coefficient products, in the narrowest form that cannot overflow.
//!
//! Coefficients are lifted to Z, if their domain lifts. Word-size ones add into one, two or three words. Longer ones are cut into signed
//! digits short enough that their column sums need no carries until the end.

use crate::arith::Int;
use crate::coeff::{Domain, Lift};

/// Beyond this many digits GMP's products win.
const MAX_DIGITS: usize = 6;

#[derive(Clone, Copy)]
enum Form {
    Single,
    Double,
    Triple,
    Digits { count: usize, bits: usize },
    Plain,
}

/// The coefficients of two factors, prepared for their products.
pub(super) struct Factors<'a, D: Domain> {
    pub domain: &'a D,
    form: Form,
    words: [Vec<i64>; 2],
    plain: [&'a [D::Elem]; 2],
    bits: [usize; 2],
}

impl<'a, D: Domain> Factors<'a, D> {
    pub(super) fn new(domain: &'a D, plain: [&'a [D::Elem]; 2]) -> Self {
        // The least lifts of residues are a bit shorter than the modulus.
        let bits =
            plain.map(|c| c.iter().map(|c| domain.bits(c)).max().unwrap_or(0).saturating_sub(domain.is_field().into()));
        let overlap = plain[0].len().min(plain[1].len()).next_power_of_two().ilog2() as usize;
        let (longest, digit_bits) = (bits[0].max(bits[1]), (123 - overlap) / 2);
        let lift = domain.as_lift();
        let form = match bits[0] + bits[1] + overlap {
            _ if lift.is_none() || longest > MAX_DIGITS * digit_bits => Form::Plain,
            _ if longest > 63 => Form::Digits { count: longest.div_ceil(digit_bits), bits: digit_bits },
            ..=62 => Form::Single,
            63..=126 => Form::Double,
            _ => Form::Triple,
        };
        let (count, width) = match form {
            Form::Plain => (0, 0),
            Form::Digits { count, bits } => (count, bits),
            _ => (1, 63),
        };
        let words = plain.map(|coeffs| {
            let mut words = Vec::with_capacity(count * coeffs.len());
            for value in coeffs.iter().take_while(|_| count > 0).filter_map(|c| Some(lift?.lift(c))) {
                let (limbs, sign) = (value.magnitude(), if value.is_negative() { -1 } else { 1 });
                words.extend((0..count).map(|i| sign * Int::bit_field(&limbs, i * width, width) as i64));
            }
            words
        });
        Factors { domain, form, words, plain, bits }
    }

    /// Nanoseconds for one product.
    pub(super) fn cost(&self) -> f64 {
        match self.form {
            Form::Single => 0.9,
            Form::Double => 1.4,
            Form::Triple => 2.0,
            Form::Digits { count, .. } => 1.5 + 0.55 * (count * count) as f64,
            Form::Plain => self.domain.product_cost(self.bits[0] as f64, self.bits[1] as f64),
        }
    }

    /// The second factor's coefficients, if each is one word.
    pub(super) fn second_words(&self) -> Option<&[i64]> {
        matches!(self.form, Form::Single | Form::Double | Form::Triple).then_some(&self.words[1])
    }

    /// A bound on the length of a product.
    pub(super) fn product_bits(&self) -> usize {
        self.bits[0] + self.bits[1]
    }

    /// The memory of one sum.
    pub(super) fn slot_bytes(&self) -> usize {
        match self.form {
            Form::Single => 8,
            Form::Double => 16,
            Form::Triple => 24,
            Form::Digits { count, .. } => 16 * (2 * count - 1),
            Form::Plain => (64 + self.product_bits() / 8) * self.domain.convolution_stride(),
        }
    }
}

/// Numbered sums, all zero at first. Only the vector of the factors' form is in use.
pub(super) struct Table<'a, D: Domain> {
    factors: &'a Factors<'a, D>,
    slots: usize,
    single: Vec<i64>,
    double: Vec<i128>,
    triple: Vec<[u64; 3]>,
    plain: Vec<D::Sum>,
}

/// Adds `product(b, the b before it)` to each slot.
#[inline(always)]
fn scatter<T>(table: &mut [T], slots: &[u32], base: usize, b: &[i64], add: impl Fn(&mut T, i64, i64)) {
    let mut before = 0;
    for (&slot, &b) in slots.iter().zip(b) {
        add(&mut table[base.wrapping_add(slot as usize)], b, std::mem::replace(&mut before, b));
    }
}

#[inline(always)]
fn add_wide(sum: &mut [u64; 3], term: i128) {
    let (low, carry) = (u128::from(sum[0]) | u128::from(sum[1]) << 64).overflowing_add(term as u128);
    *sum = [low as u64, (low >> 64) as u64, sum[2].wrapping_add((term >> 127) as u64).wrapping_add(carry.into())];
}

#[inline(always)]
fn wide(a: i64, b: i64) -> i128 {
    i128::from(a) * i128::from(b)
}

fn add_digits<const N: usize>(table: &mut [i128], a: &[i64], b: &[i64], slots: &[u32], base: usize) {
    let a: [i64; N] = std::array::from_fn(|i| a[i]);
    for (&slot, b) in slots.iter().zip(b.as_chunks::<N>().0) {
        let columns = &mut table[base.wrapping_add(slot as usize) * (2 * N - 1)..][..2 * N - 1];
        for (k, column) in columns.iter_mut().enumerate() {
            let mut sum = *column;
            for i in k.saturating_sub(N - 1)..=k.min(N - 1) {
                sum += i128::from(a[i]) * i128::from(b[k - i]);
            }
            *column = sum;
        }
    }
}

/// Σ columns[k]·2^(k·bits), leaving the columns zero.
fn join_columns(columns: &mut [i128], bits: usize) -> Int {
    let (mut limbs, mut carry, mut pending, mut held, mut len) = ([0; 2 * MAX_DIGITS + 3], 0i128, 0u128, 0, 0);
    // Three more digits let the carry run out into the sign.
    for k in 0..columns.len() + 3 {
        carry += columns.get_mut(k).map_or(0, std::mem::take);
        pending |= (carry as u128 & ((1 << bits) - 1)) << held;
        (carry, held) = (carry >> bits, held + bits);
        if held >= 64 {
            (limbs[len], pending, held, len) = (pending as u64, pending >> 64, held - 64, len + 1);
        }
    }
    limbs[len] = (pending | (carry as u128) << held) as u64;
    Int::from_twos_complement(&mut limbs[..=len])
}

impl<'a, D: Domain> Table<'a, D> {
    pub(super) fn new(factors: &'a Factors<'a, D>) -> Self {
        Table { factors, slots: 0, single: Vec::new(), double: Vec::new(), triple: Vec::new(), plain: Vec::new() }
    }

    /// Makes room for this many sums.
    #[inline]
    pub(super) fn reserve(&mut self, slots: usize) {
        if slots <= self.slots {
            return;
        }
        self.slots = slots.max(self.slots + self.slots / 2);
        match self.factors.form {
            Form::Single => self.single.resize(self.slots, 0),
            Form::Double => self.double.resize(self.slots, 0),
            Form::Triple => self.triple.resize(self.slots, [0; 3]),
            Form::Digits { count, .. } => self.double.resize(self.slots * (2 * count - 1), 0),
            Form::Plain => self.plain.resize_with(self.slots, Default::default),
        }
    }

    /// Adds a[i]·b[j + k] to sum number `base + slots[k]`, in wrapping arithmetic, for every k.
    #[inline(always)]
    pub(super) fn add_row(&mut self, i: usize, j: usize, slots: &[u32], base: usize) {
        let (Factors { words: [a, b], .. }, at) = (self.factors, |slot: &u32| base.wrapping_add(*slot as usize));
        match self.factors.form {
            Form::Single | Form::Double | Form::Triple => self.add_words(slots, base, &b[j..], [a[i], 0]),
            Form::Digits { count, .. } => {
                let add =
                    [add_digits::<2>, add_digits::<3>, add_digits::<4>, add_digits::<5>, add_digits::<MAX_DIGITS>];
                add[count - 2](&mut self.double, &a[i * count..], &b[j * count..], slots, base);
            }
            Form::Plain => {
                let (d, [a, b]) = (self.factors.domain, self.factors.plain);
                slots.iter().zip(&b[j..]).for_each(|(slot, b)| d.add_mul(&mut self.plain[at(slot)], &a[i], b));
            }
        }
    }

    /// Adds two rows whose keys differ by one, with half the updates. `b` has a zero after each run of adjacent keys.
    #[inline]
    pub(super) fn add_adjacent_rows(&mut self, i: usize, slots: &[u32], base: usize, b: &[i64]) {
        self.add_words(slots, base, b, [self.factors.words[0][i], self.factors.words[0][i + 1]]);
    }

    #[inline(always)]
    fn add_words(&mut self, slots: &[u32], base: usize, b: &[i64], [a, next]: [i64; 2]) {
        match self.factors.form {
            Form::Single => scatter(&mut self.single, slots, base, b, |sum, b, before| *sum += a * b + next * before),
            Form::Double => {
                scatter(&mut self.double, slots, base, b, |sum, b, before| *sum += wide(a, b) + wide(next, before))
            }
            _ => scatter(&mut self.triple, slots, base, b, |sum, b, before| {
                add_wide(sum, wide(a, b) + wide(next, before))
            }),
        }
    }

    /// Returns a sum and leaves it zero.
    #[inline(always)]
    pub(super) fn take(&mut self, slot: usize) -> D::Elem {
        let sum = match self.factors.form {
            Form::Single => std::mem::take(&mut self.single[slot]).into(),
            Form::Double => std::mem::take(&mut self.double[slot]),
            _ => return self.take_long(slot),
        };
        if sum == 0 {
            self.factors.domain.zero()
        } else {
            self.factors.domain.embed_wide(sum as u128, (sum >> 127) as i64)
        }
    }

    fn take_long(&mut self, slot: usize) -> D::Elem {
        let d = self.factors.domain;
        let (low, high) = match self.factors.form {
            Form::Triple => {
                let [low, middle, high] = std::mem::take(&mut self.triple[slot]);
                (u128::from(low) | u128::from(middle) << 64, high as i64)
            }
            Form::Digits { count, bits } => {
                let columns = &mut self.double[slot * (2 * count - 1)..][..2 * count - 1];
                return if columns.iter().all(|&c| c == 0) {
                    d.zero()
                } else {
                    d.embed_owned(join_columns(columns, bits))
                };
            }
            _ => return d.take(&mut self.plain[slot]),
        };
        if low == 0 && high == 0 { d.zero() } else { d.embed_wide(low, high) }
    }
}
