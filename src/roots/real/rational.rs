//! The rational roots of a square-free integer polynomial, by Loos's method: roots modulo a prime, lifted by Newton's
//! iteration, and confirmed by division.

use crate::arith::{Fp, Int, primes};
use crate::coeff::{Domain, Integers};
use crate::control::{Context, Result, fail};
use crate::poly::dense::Dense;
use crate::roots::number::Dyadic;

/// Up to here, trying every residue is faster than splitting x^p - x.
const SEARCHED: u64 = 1 << 14;
/// Short fractions are recognised while the modulus has at most this many bits; the others wait for the bound.
const EARLY_BITS: usize = 512;
/// Lifting a residue to the bound is dear when that is long, so this many more primes may first rule all out.
const SECOND_OPINIONS: usize = 12;
/// Lifting is cheap until the modulus has this many bits, so it goes at least this far.
const WORD_MODULUS_BITS: usize = 60;

/// A numerator and a positive denominator.
pub(crate) type Ratio = (Int, Int);

/// The roots modulo a prime, if the degree stays and all are simple.
fn simple_roots(poly: &[Int], field: &Fp, cx: &Context) -> Result<Option<Vec<u64>>> {
    let p = field.modulus();
    let image = Integers::reduce(poly, field);
    let ring = Dense::new(field, cx);
    if image.last() == Some(&0) {
        return Ok(None);
    }
    let slope = ring.derivative(&image);
    if p >= SEARCHED {
        let roots = ring.roots(&image, &mut cx.rng())?;
        let slopes = cx.map(0.0, &roots, |root| Ok(ring.evaluate(&slope, root)))?;
        return Ok((!slopes.contains(&0)).then_some(roots));
    }
    let roots = zeros(&image, &(0..p).collect::<Vec<_>>(), p, cx)?;
    Ok(zeros(&slope, &roots, p, cx)?.is_empty().then_some(roots))
}

/// Those of the points at which a polynomial vanishes modulo a small prime. Floats hold the residues exactly.
fn zeros(poly: &[u64], points: &[u64], p: u64, cx: &Context) -> Result<Vec<u64>> {
    const ROUNDER: f64 = (3u64 << 51) as f64;
    // x^p = x folds the exponents, and two steps of Horner's rule fit between reductions.
    let mut folded = vec![0; poly.len().min(p as usize).next_multiple_of(2)];
    for (i, c) in poly.iter().enumerate() {
        folded[if i < p as usize { i } else { 1 + (i - 1) % (p as usize - 1) }] += c;
    }
    let floats = points.iter().map(|&x| x as f64).collect::<Vec<_>>();
    let mut values = vec![0.0; points.len()];
    let modulus = p as f64;
    let inverse = 1.0 / p as f64;
    for pair in folded.chunks(2).rev() {
        cx.check()?;
        let low = (pair[0] % p) as f64;
        let high = (pair[1] % p) as f64;
        for (value, x) in values.iter_mut().zip(&floats) {
            let sum = (*value * x + high) * x + low;
            *value = sum - ((sum * inverse + ROUNDER) - ROUNDER) * modulus;
        }
    }
    Ok(points.iter().zip(values).filter(|(_, value)| *value == 0.0).map(|(&x, _)| x).collect())
}

/// Newton's step for each root, to the next modulus.
fn lift(poly: &[Int], roots: &[Int], modulus: &Int, cx: &Context) -> Result<Vec<Int>> {
    let image: Vec<Int> = poly.iter().map(|c| c.modulo(modulus)).collect();
    let step = |root: &Int| {
        let mut value = Int::ZERO;
        let mut slope = Int::ZERO;
        let mut pace = cx.pace();
        if let (Some(m), Some(x)) = (modulus.to_u64().filter(|m| m >> 62 == 0), root.to_u64()) {
            // Shoup's products by the fixed x, which stay below 2m.
            let ratio = ((u128::from(x) << 64) / u128::from(m)) as u64;
            let times = |a: u64| {
                a.wrapping_mul(x).wrapping_sub(m.wrapping_mul(((u128::from(a) * u128::from(ratio)) >> 64) as u64))
            };
            let times = |a: u64| times(a).min(times(a).wrapping_sub(m));
            let horner = |(v, s): (u64, u64), c: &Int| (times(v) + c.small().unwrap_or(0) as u64, times(s) + v);
            let (v, s) = image.iter().rev().fold((0, 0), horner);
            (value, slope) = (v.into(), s.into());
        } else {
            for c in image.iter().rev() {
                slope = (&(&slope * root) + &value).modulo(modulus);
                value = (&(&value * root) + c).modulo(modulus);
                pace.step(modulus.bits() / 4)?;
            }
        }
        let inverse = slope.inverse_mod(modulus).unwrap_or_default();
        Ok((root - &(&value * &inverse)).modulo(modulus))
    };
    cx.map((roots.len() * poly.len()) as f64 * modulus.bits() as f64 / 8.0, roots, step)
}

/// The quotient by denominator·x - numerator, if it divides.
fn deflate(poly: &[Int], (numerator, denominator): &Ratio, cx: &Context) -> Result<Option<Vec<Int>>> {
    let divides = |a: &Int, b: &Int| !a.is_zero() && b.modulo(a).is_zero();
    if !divides(numerator, &poly[0]) || !divides(denominator, &poly[poly.len() - 1]) {
        return Ok(None);
    }
    // No coefficient of a true quotient exceeds the sum of the polynomial's.
    let longest = poly.iter().map(Int::bits).max().unwrap_or(0) + poly.len().ilog2() as usize + 1;
    let mut quotient = Vec::<Int>::with_capacity(poly.len());
    let mut pace = cx.pace();
    for c in poly.iter().rev() {
        let sum = quotient.last().map_or_else(|| c.clone(), |last| c + &(last * numerator));
        pace.step(8 + sum.bits() / 16)?;
        let next = if denominator.is_one() { Some(sum) } else { Integers.divide(&sum, denominator) };
        match next.filter(|next| next.bits() <= longest) {
            Some(next) => quotient.push(next),
            None => return Ok(None),
        }
    }
    let exact = quotient.pop().is_some_and(|remainder| remainder.is_zero());
    quotient.reverse();
    Ok(exact.then_some(quotient))
}

/// Divides the rational roots out of a primitive square-free polynomial, and returns them. Unless `all` holds, long
/// ones whose denominator is not a power of two may stay.
pub(crate) fn remove_rational_roots(poly: &mut Vec<Int>, all: bool, cx: &Context) -> Result<Vec<Ratio>> {
    let mut found = Vec::new();
    if poly.len() > 1 && poly[0].is_zero() {
        found.push((poly.remove(0), Int::ONE));
    }
    let start = (poly.len() as u64).clamp(16, SEARCHED / 8);
    let small = std::iter::successors(Some(start), |&p| (p + 1 + p / 8..SEARCHED).find(|&n| primes::is_prime(n)));
    let mut fields = small.skip(1).map(Fp::new).chain(std::iter::once(()).flat_map(|()| primes::image_primes()));
    let mut next_roots = |poly: &[Int]| {
        for field in fields.by_ref() {
            if let Some(roots) = simple_roots(poly, &field, cx)? {
                return Ok((Int::from(field.modulus()), roots.into_iter().map(Int::from).collect::<Vec<_>>()));
            }
        }
        fail!(Limit, "no prime keeps the roots of the polynomial apart")
    };
    let (mut modulus, mut roots) = if poly.len() > 2 { next_roots(poly)? } else { Default::default() };
    let mut opinions = 0;
    while !roots.is_empty() && poly.len() > 2 {
        // A root times `multiple` is an integer, which Fujiwara's bound limits.
        let degree = poly.len() - 1;
        let leading = poly[poly.len() - 1].abs();
        let twos = Dyadic::from(leading.clone()).exponent as usize;
        let multiple = if all { leading.clone() } else { &Int::ONE << twos };
        let radius = (0..degree).map(|i| (poly[i].bits() + 1).saturating_sub(leading.bits()).div_ceil(degree - i));
        let needed = multiple.bits() + radius.max().unwrap_or(0) + 4;
        if modulus.bits() > WORD_MODULUS_BITS && needed > EARLY_BITS && opinions < SECOND_OPINIONS {
            opinions += 1;
            if next_roots(poly)?.1.is_empty() {
                break;
            }
            continue;
        }
        modulus = &modulus * &modulus;
        let last = modulus.bits() >= needed && (all || modulus.bits() > WORD_MODULUS_BITS);
        let mut left = Vec::new();
        for root in lift(poly, &roots, &modulus, cx)? {
            let early = if modulus.bits() <= EARLY_BITS { root.reconstruct_rational(&modulus, cx)? } else { None };
            let integer = (!last).then(|| (root.symmetric_modulo(&modulus), Int::ONE));
            let bounded = last.then(|| {
                let numerator = (&root * &multiple).symmetric_modulo(&modulus);
                let common = numerator.gcd(&multiple);
                (numerator.div_exact(&common), multiple.div_exact(&common))
            });
            let mut candidates = [bounded, integer, early].into_iter().flatten();
            loop {
                let Some(ratio) = candidates.next() else { break left.push(root) };
                if let Some(quotient) = deflate(poly, &ratio, cx)? {
                    *poly = quotient;
                    break found.push(ratio);
                }
            }
        }
        roots = if last { Vec::new() } else { left };
    }
    if let [constant, leading] = &poly[..] {
        found.push(if leading.is_negative() { (constant.clone(), -leading) } else { (-constant, leading.clone()) });
        *poly = vec![Int::ONE];
    }
    Ok(found)
}
