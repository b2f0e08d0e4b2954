//! Short polynomials in one variable over Z.

use super::euclid::{self, filled, trimmed};
use super::{Plain, SHORT};
use crate::arith::{Fp, Int, primes};
use crate::coeff::{Domain, Integers, Lift};
use crate::control::Context;
use crate::poly::dense::Dense;

/// Up to this length of the shorter factor, products in two words beat any packing.
const CLASSICAL_LENGTH: usize = 32;

/// The bits of the longest value, if all are inline.
#[inline]
fn word_bits(values: &[Int]) -> Option<u32> {
    Int::are_inline(values).then(|| Int::most_bits(values) as u32)
}

#[inline]
fn word(value: &Int) -> i64 {
    value.small().unwrap_or_default()
}

/// Whether the division is exact; nothing if a step leaves two words.
fn divides_in_words(divisor: &[Int], dividend: &[Int]) -> Option<bool> {
    word_bits(divisor).zip(word_bits(dividend)).filter(|_| dividend.len() <= SHORT)?;
    let mut rest = [0i128; SHORT];
    rest.iter_mut().zip(dividend).for_each(|(slot, c)| *slot = word(c).into());
    let (leading, lower) = divisor.split_last()?;
    for top in (lower.len()..dividend.len()).rev() {
        let numerator = i64::try_from(rest[top]).ok()?;
        let quotient = numerator.checked_div(word(leading))?;
        if quotient * word(leading) != numerator {
            return Some(false);
        }
        for (slot, c) in rest[top - lower.len()..].iter_mut().zip(lower) {
            *slot = slot.checked_sub(i128::from(quotient) * i128::from(word(c)))?;
        }
    }
    Some(rest[..lower.len()].iter().all(|&c| c == 0))
}

/// The monic gcd of the images, if both keep their degree.
fn image_gcd(f: &Fp, [a, b]: [&[Int]; 2], cx: &Context) -> Option<Vec<u64>> {
    if [a, b].iter().any(|poly| f.embed(&poly[poly.len() - 1]) == 0) {
        return None;
    }
    if a.len().max(b.len()) > SHORT {
        return Dense::new(f, cx).gcd(Integers::reduce(a, f), Integers::reduce(b, f)).ok();
    }
    let [first, second] = &mut [[0; SHORT]; 2];
    let image = |buffer, poly: &[Int]| filled(buffer, poly.iter().map(|c| f.embed(c)));
    match euclid::gcd(f, image(first, a), image(second, b)) {
        [_] => Some(vec![1]),
        gcd => Some(Dense::new(f, cx).normalized(gcd.to_vec())),
    }
}

impl Plain for Integers {
    #[inline]
    fn heap_total(values: &[Int]) -> usize {
        if Int::are_inline(values) { 0 } else { values.iter().map(Int::heap_bytes).sum() }
    }

    #[inline]
    fn append_sums(&self, a: &[Int], b: &[Int], subtract: bool, out: &mut Vec<Int>) {
        match subtract {
            true => out.extend(a.iter().zip(b).map(|(a, b)| a - b)),
            false => out.extend(a.iter().zip(b).map(|(a, b)| a + b)),
        }
    }

    #[inline]
    fn append_multiples(&self, values: &[Int], factor: &Int, out: &mut Vec<Int>) {
        out.extend(values.iter().map(|value| value * factor));
    }

    fn append_product(&self, a: &[Int], b: &[Int], out: &mut Vec<Int>) -> Option<()> {
        let shorter = a.len().min(b.len());
        if shorter > CLASSICAL_LENGTH || a.len().max(b.len()) > SHORT {
            return None;
        }
        let sum_bits = word_bits(a)? + word_bits(b)? + shorter.ilog2() + 1;
        if sum_bits < i64::BITS {
            let mut sums = [0i64; SHORT + CLASSICAL_LENGTH];
            for (shift, factor) in a.iter().map(word).enumerate() {
                sums[shift..].iter_mut().zip(b).for_each(|(sum, c)| *sum += factor * word(c));
            }
            out.extend(sums[..a.len() + b.len() - 1].iter().map(|&sum| Int::from(sum)));
            return Some(());
        }
        let coefficient = |k: usize| {
            let first = (k + 1).saturating_sub(b.len());
            let pairs = a[first..].iter().zip(b[..=k - first].iter().rev());
            Int::from(pairs.map(|(a, b)| i128::from(word(a)) * i128::from(word(b))).sum::<i128>())
        };
        (sum_bits < i128::BITS).then(|| out.extend((0..a.len() + b.len() - 1).map(coefficient)))
    }

    fn value_at(&self, coeffs: &[Int], point: &Int, cx: &Context) -> Option<Int> {
        let by_halves = || Dense::new(self, cx).homogeneous_value(coeffs, [point, &Int::ONE]).ok();
        Int::polynomial_value(coeffs, point).or_else(by_halves)
    }

    /// One prime bounds the degree from above, and usually holds the gcd, which two divisions then prove.
    fn append_gcd(&self, a: &[Int], b: &[Int], out: &mut Vec<Int>, cx: &Context) -> Option<()> {
        let f = &primes::cached()[0];
        let image = image_gcd(f, [a, b], cx)?;
        let content = self.content(a.iter().rev().chain(b)).abs();
        if image.len() == 1 {
            out.push(content);
            return Some(());
        }
        let ring = Dense::new(self, cx);
        let leading = f.embed(&a[a.len() - 1].gcd(&b[b.len() - 1]));
        let candidate = ring.normalized(image.iter().map(|&c| f.lift(&f.times(c, leading))).collect());
        let divides = |poly: &[Int]| {
            let in_general = || Some(ring.divide(poly.to_vec(), &candidate).ok()?.is_some());
            divides_in_words(&candidate, poly).or_else(in_general) == Some(true)
        };
        (divides(a) && divides(b)).then(|| self.append_multiples(&candidate, &content, out))
    }

    /// From as many primes as Hadamard's bound asks for.
    fn short_resultant(&self, a: &[Int], b: &[Int]) -> Option<Int> {
        if a.len().max(b.len()) > SHORT {
            return None;
        }
        if let ([a0, a1], [b0, b1]) = (a, b) {
            return Some(&(a1 * b0) - &(a0 * b1));
        }
        let norm_bits = |poly: &[Int]| self.dot(poly, poly).bits();
        let bits = (norm_bits(a) * (b.len() - 1) + norm_bits(b) * (a.len() - 1)) / 2 + 2;
        from_images(bits, |f| {
            let [first, second] = &mut [[0; SHORT]; 2];
            let image = |buffer, poly: &[Int]| trimmed(filled(buffer, poly.iter().map(|c| f.embed(c))));
            let images = [image(first, a), image(second, b)];
            let [a_image, b_image] = Some(images).filter(|[x, y]| x.len() == a.len() && y.len() == b.len())?;
            Some(euclid::resultant(f, a_image, b_image))
        })
    }
}

/// An integer of at most so many bits, sign included, by Garner's method. `image` gives it modulo a prime as a
/// numerator and a denominator, so that each prime takes one inversion.
pub(crate) fn from_images(bits: usize, image: impl Fn(&Fp) -> Option<[u64; 2]>) -> Option<Int> {
    let fields = primes::cached().get(..bits.div_ceil(primes::LEAST_IMAGE_BITS))?;
    // Its digits, each of the least magnitude, where each prime is the base of the next place.
    let mut digits = [0i64; primes::CACHED];
    for (place, f) in fields.iter().enumerate() {
        let [num, den] = image(f)?;
        let mut known = 0;
        let mut weight = 1;
        for (digit, below) in digits.iter().zip(&fields[..place]) {
            known = f.plus(known, f.times(weight, f.embed_word(*digit)));
            weight = f.times(weight, f.plus(below.modulus() - f.modulus(), 0));
        }
        digits[place] = word(&f.lift(&f.divide(&f.minus(num, f.times(known, den)), &f.times(den, weight))?));
    }
    let horner = |value: Int, (digit, f): (&i64, &Fp)| &(&value * &f.modulus().into()) + &(*digit).into();
    Some(digits.iter().zip(fields).rev().fold(Int::ZERO, horner))
}
