//! The Hilbert class polynomial, whose roots are the j-invariants with complex multiplication by one order.
//!
//! There is a root j((-b + √D)/2a) for each reduced form (a, b, c) of discriminant D. It comes from Dedekind's η, in
//! balls, so the rounding of the coefficients to integers is proved. With h forms, the coefficients have about
//! √|D|·log²|D| bits, and the cost is O(h²) products of that length. Weber's cube root of j needs a third of the bits.

use crate::arith::Int;
use crate::arith::number_theory::gcd_words;
use crate::control::{Context, Result, fail};
use crate::poly::{Coefficients, Order, Poly, Ring};
use crate::roots::number::{Ball, ComplexBall, Float, Unary};
use std::f64::consts::{LN_2, PI};

/// The reduced forms are found in about |D|/12 steps.
pub(super) const MAX_DISCRIMINANT: u64 = 100_000_000;
/// One exponential of more bits would keep a cancel waiting.
const MAX_PRECISION: f64 = 131_072.0;
/// |j - 1/q| is below this on the fundamental domain.
const J_EXCESS: f64 = 2079.0;
/// Bits for the rounding errors of one root and of the product. Too few would only cost a second pass.
const GUARD_BITS: f64 = 96.0;

/// The modular function whose values are the roots.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Invariant {
    J,
    /// Weber's γ₂. Its values generate the same field as those of j, unless 3 divides the discriminant.
    CubeRootOfJ,
}

/// A reduced primitive form with b >= 0.
struct Form {
    a: u64,
    b: u64,
    c: u64,
    /// Whether it is its own inverse, so that its root is real. Any other also stands for (a, -b, c).
    is_ambiguous: bool,
    /// -log₂|q|, for q = exp(2πi·(-b + √D)/2a).
    decay: f64,
}

/// For the discriminant -`size`.
fn reduced_forms(size: u64, cx: &Context) -> Result<Vec<Form>> {
    let mut forms = Vec::new();
    for a in 1..=(size / 3).isqrt() {
        cx.check()?;
        for b in (size % 2..=a).step_by(2).filter(|b| (b * b + size).is_multiple_of(4 * a)) {
            let c = (b * b + size) / (4 * a);
            if c >= a && gcd_words(gcd_words(a, b), c) == 1 {
                let decay = PI * (size as f64).sqrt() / (a as f64 * LN_2);
                forms.push(Form { a, b, c, is_ambiguous: b == 0 || b == a || a == c, decay });
            }
        }
    }
    Ok(forms)
}

fn cube(z: &ComplexBall) -> ComplexBall {
    &(z * z) * z
}

fn quotient(dividend: &ComplexBall, divisor: &ComplexBall) -> Result<ComplexBall> {
    match divisor.inverse() {
        Some(inverse) => Ok(dividend * &inverse),
        None => fail!(Internal, "a value of the eta function is not told from zero"),
    }
}

/// The product of all 1 - qⁿ, by Euler's series in the pentagonal numbers k(3k ± 1)/2, for |q| = 2^-decay.
fn euler_function(q: &ComplexBall, decay: f64, precision: i64, cx: &Context) -> Result<ComplexBall> {
    // The terms that are left out add up to less than twice the first of them.
    let tail = Ball::new(Float::zero(precision), 2 - precision);
    let mut sum = &ComplexBall::integer(1, precision) + &ComplexBall { re: tail.clone(), im: tail };
    let mut q_to_k = q.clone();
    let mut term = q.clone();
    for k in 1u64.. {
        cx.check()?;
        let bits_left = precision - ((k * (3 * k - 1) / 2) as f64 * decay) as i64;
        if bits_left <= 0 {
            break;
        }
        // A small term needs few bits.
        let [lower, step, q] =
            [term, q_to_k, q.clone()].map(|z| z.shortened(precision.min(bits_left + GUARD_BITS as i64)));
        let upper = &lower * &step;
        let pair = &lower + &upper;
        sum = if k % 2 == 1 { &sum - &pair } else { &sum + &pair };
        q_to_k = &step * &q;
        term = &(&upper * &step) * &q_to_k;
    }
    Ok(sum)
}

/// γ₂ = (256w³ + 1)/w for w = (η(2τ)/η(τ))⁸, at the form or at its inverse. `radical` is √|D|.
fn cube_root_of_j(&Form { a, b, c, decay, .. }: &Form, pi: &Ball, radical: &Ball, cx: &Context) -> Result<ComplexBall> {
    let precision = pi.precision();
    let times_pi = |numerator: u64| pi * &Ball::fraction(&numerator.into(), &(3 * a).into(), precision);
    let modulus = (&times_pi(1) * radical).negated().apply(Unary::Exp);
    // The conjugates of γ₂ belong to equivalent forms in which 3 divides b and not a. Each shift of τ by 1 on the way
    // there turns the cube root of q by a third of the circle.
    let shifts = b * (a + (a * a - 1) * c) % 3;
    let angle = times_pi(b + 2 * a * shifts);
    let coordinate = |function| cx.check().map(|()| &modulus * &angle.apply(function));
    let cube_root_of_q = ComplexBall { re: coordinate(Unary::Cos)?, im: coordinate(Unary::Sin)? };
    let q = cube(&cube_root_of_q);
    let doubled = euler_function(&(&q * &q), 2.0 * decay, precision, cx)?;
    let mut power = quotient(&doubled, &euler_function(&q, decay, precision, cx)?)?;
    for _ in 0..3 {
        power = &power * &power;
    }
    let w = &cube_root_of_q * &power;
    quotient(&(&(&cube(&w) * &ComplexBall::integer(256, precision)) + &ComplexBall::integer(1, precision)), &w)
}

/// The one integer in a ball, unless the ball is too wide to tell.
fn only_integer(ball: &Ball) -> Option<Int> {
    let nearest = || &(&ball.middle.to_dyadic().in_units(-1) + &Int::ONE) >> 1;
    (ball.is_finite() && ball.error() < -2.0).then(nearest)
}

/// The coefficients, lowest first, if the precision is enough.
fn expand(size: u64, forms: &[Form], invariant: Invariant, precision: i64, cx: &Context) -> Result<Option<Vec<Int>>> {
    let integer = |value: u64| Ball::integer(&value.into(), precision);
    let pi = &integer(1).apply(Unary::Atan) * &integer(4);
    let radical = integer(size).apply(Unary::Sqrt);
    // From the leading coefficient down.
    let mut product = vec![integer(1)];
    for (done, form) in forms.iter().enumerate() {
        cx.report("class polynomial", done, forms.len())?;
        let cube_root = cube_root_of_j(form, &pi, &radical, cx)?;
        let root = if invariant == Invariant::J { cube(&cube_root) } else { cube_root };
        let factor = if form.is_ambiguous {
            vec![root.re.negated()]
        } else {
            vec![(&root.re + &root.re).negated(), root.norm()]
        };
        let known = product.len();
        product.resize(known + factor.len(), integer(0));
        for i in (0..known).rev() {
            cx.check()?;
            for (offset, coefficient) in factor.iter().enumerate() {
                product[i + offset + 1] = &product[i + offset + 1] + &(&product[i] * coefficient);
            }
        }
    }
    Ok(product.iter().rev().map(only_integer).collect())
}

/// The coefficients for the discriminant -`size`, lowest first.
pub(super) fn class_coefficients(size: u64, invariant: Invariant, cx: &Context) -> Result<Vec<Int>> {
    let forms = reduced_forms(size, cx)?;
    // No coefficient exceeds the product of all 1 + |root|.
    let root_bits = |form: &Form| {
        let j_bits = form.decay + (1.0 + J_EXCESS * (-form.decay).exp2()).log2();
        let bits = if invariant == Invariant::J { j_bits } else { j_bits / 3.0 };
        bits + (1.0 + (-bits).exp2()).log2()
    };
    let height: f64 = forms.iter().map(|form| root_bits(form) * if form.is_ambiguous { 1.0 } else { 2.0 }).sum();
    let mut precision = height + GUARD_BITS;
    while precision <= MAX_PRECISION {
        // Two coefficients for each form, as balls and as integers, and the temporaries of one root.
        let _memory = cx.charge((4.0 * forms.len() as f64 + 64.0) * (precision / 8.0 + 64.0))?;
        if let Some(coefficients) = expand(size, &forms, invariant, precision as i64, cx)? {
            return Ok(coefficients);
        }
        precision *= 1.5;
    }
    fail!(Limit, "the class polynomial of -{size} needs {precision:.0} bits of precision; the limit is {MAX_PRECISION}")
}

/// The Hilbert class polynomial of the imaginary quadratic order of this discriminant, in Z\[x\].
pub fn hilbert_class_polynomial(discriminant: i64, cx: &Context) -> Result<Poly> {
    if discriminant >= 0 || discriminant.rem_euclid(4) > 1 {
        fail!(BadArgument, "a discriminant must be negative, and 0 or 1 modulo 4, which {discriminant} is not");
    }
    if discriminant.unsigned_abs() > MAX_DISCRIMINANT {
        fail!(Limit, "the discriminant {discriminant} is too large; the limit is -{MAX_DISCRIMINANT}");
    }
    let coefficients = class_coefficients(discriminant.unsigned_abs(), Invariant::J, cx)?;
    let exponents: Vec<u64> = (0..coefficients.len() as u64).collect();
    Ring::new(Coefficients::Integers, &["x"], Order::DegRevLex)?.collect_terms(&exponents, &coefficients, cx)
}
