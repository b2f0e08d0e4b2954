//! Factors of univariate polynomials over Z: factors modulo a prime, lifted, and recombined.
//!
//! A few are recombined by trying subsets, as Zassenhaus did; many by van Hoeij's knapsack. A polynomial in x^k
//! is factored as one in x first, and its factors then regain the powers one prime of k at a time.

use super::degrees::{DegreeSieve, SplitImage};
use super::knapsack::{Classes, Knapsack, likely_precision};
use super::traces::{Bounds, Traces};
use super::{hensel, next_subset};
use crate::arith::number_theory::gcd_words;
use crate::arith::{Fp, Int, primes};
use crate::coeff::{Domain, Finite, Integers};
use crate::control::{Context, Result, fail};
use crate::poly::dense::Dense;
use crate::sort;

/// Primes compared for the fewest factors and for the degrees that a true factor can have.
const PRIMES: usize = 3;
/// Up to this many modular factors, subsets are quicker than a lattice.
const SUBSET_FACTORS: usize = 10;
/// Doublings of the precision before the lattice gives way to subsets.
const ROUNDS: usize = 10;
/// The coefficients that must leave a partition as it is, before the precision is first raised for its sake.
const PATIENCE: usize = 4;
/// Trades the precision that is wasted on a factor against lifting again.
const LIKELY_MARGIN: f64 = 1.15;

/// The factors of a primitive square-free polynomial with a positive leading coefficient.
pub(super) fn factors(poly: Vec<Int>, cx: &Context) -> Result<Vec<Vec<Int>>> {
    let n = poly.len() - 1;
    if poly[0].is_zero() && n > 1 {
        return Ok([vec![vec![Int::ZERO, Int::ONE]], factors(poly[1..].to_vec(), cx)?].concat());
    }
    let mut stride = (1..=n).filter(|&i| !poly[i].is_zero()).fold(0, |stride, i| gcd_words(stride, i as u64)) as usize;
    let mut factors = whole_factors(poly.into_iter().step_by(stride.max(1)).collect(), cx)?;
    while let Some(step) = (2..=stride).find(|&p| stride.is_multiple_of(p)) {
        stride /= step;
        let work = 1e3 * factors.iter().map(|factor| (step * factor.len()).pow(2) as f64).sum::<f64>();
        let parts = cx.map(work, factors, |factor| {
            let mut inflated = vec![Int::ZERO; (factor.len() - 1) * step + 1];
            inflated.iter_mut().step_by(step).zip(factor).for_each(|(place, c)| *place = c);
            whole_factors(inflated, cx)
        })?;
        factors = parts.into_iter().flatten().collect();
    }
    Ok(factors)
}

/// The same without a change of variable, for a polynomial that is x or not a multiple of it.
fn whole_factors(poly: Vec<Int>, cx: &Context) -> Result<Vec<Vec<Int>>> {
    let n = poly.len() - 1;
    let mut sieve = DegreeSieve::new(n);
    let mut images = Vec::new();
    for field in (3..1 << 40).filter(|&p| primes::is_prime(p)).map(Fp::new) {
        let image = Integers::reduce(&poly, &field);
        if image[0] == 0 && n > 1 {
            continue;
        }
        let Some(image) = SplitImage::new(Dense::new(&field, cx), image)? else { continue };
        sieve.sift(image.degrees());
        if sieve.proves_irreducible() {
            return Ok(vec![poly]);
        }
        images.push((field, image));
        if images.len() == PRIMES {
            break;
        }
    }
    let Some((field, image)) = images.into_iter().min_by_key(|(_, image)| image.degrees().count()) else {
        fail!(Internal, "no prime keeps the polynomial square-free")
    };
    let local = image.factors(Dense::new(&field, cx), &mut cx.rng())?;

    recombined(poly, local, &field, &sieve, cx)
}

/// The bits of a modulus that determines lc(f)/lc(g)·g for any factor g up to this degree, by Mignotte's bound.
fn sure_precision(poly: &[Int], degree: usize) -> f64 {
    Int::most_bits(poly) as f64 + (poly.len() as f64).log2() / 2.0 + degree as f64 + 2.0
}

/// The true factors, from coprime modular ones that each divide one of those.
///
/// Telling which belong together takes far less precision than Mignotte's bound, and so do most factors. So the
/// precision starts low, and modular factors that are known to belong together are lifted further as one.
fn recombined(
    poly: Vec<Int>,
    mut local: Vec<Vec<u64>>,
    field: &Fp,
    sieve: &DegreeSieve,
    cx: &Context,
) -> Result<Vec<Vec<Int>>> {
    // Of a factor and its cofactor, only the one of lower degree is formed.
    let enough = sure_precision(&poly, (poly.len() - 1) / 2);
    let mut bounds = Bounds::new(&poly);
    let mut knapsack = Knapsack::new(local.len());
    let mut bits = likely_precision(&mut bounds, local.len());
    for round in 0.. {
        let is_hopeless = round >= ROUNDS && bits > enough;
        let by_subsets = is_hopeless || (local.len() <= SUBSET_FACTORS && enough <= 2.0 * bits);
        let exponent = (if by_subsets { enough } else { bits } / (field.modulus() as f64).log2()).ceil() as u64;
        let lifted = &hensel::lift(&poly, &local, field, exponent, cx)?;
        let ring = &Finite::residues(Int::from(field.modulus()).pow(exponent));
        let candidates = Candidates { ring, lifted, cx };
        if by_subsets {
            return candidates.by_subsets(poly, sieve);
        }
        let test = |classes| candidates.by_classes(&poly, classes);
        let patience = PATIENCE << (2 * round).min(ROUNDS);
        if let Some(factors) =
            knapsack.solve(&mut Traces::new(ring, &poly, lifted), &mut bounds, patience, &test, cx)?
        {
            return Ok(factors);
        }
        bits *= 2.0;
        if let Some(classes) = knapsack.partition() {
            let base = Dense::new(field, cx);
            let product = |class: &Vec<usize>| base.product(&Vec::from_iter(class.iter().map(|&i| &local[i][..])));
            local = classes.iter().map(product).collect::<Result<_>>()?;
            knapsack = Knapsack::new(local.len());
            // These are probably the factors. The coefficients of each but the largest have their share of the bits.
            let degrees = sort::distinct((0..).zip(&local).map(|(i, factor)| (factor.len() - 1, i)).collect());
            let share = degrees.iter().rev().nth(1).map_or(0, |(degree, _)| *degree) as f64 / (poly.len() - 1) as f64;
            let likely = share * Int::most_bits(&poly) as f64 + poly[poly.len() - 1].bits() as f64;
            bits = bits.max(LIKELY_MARGIN * likely);
        }
    }
    fail!(Internal, "the precision cannot be doubled further")
}

struct Candidates<'a> {
    ring: &'a Finite,
    lifted: &'a [Vec<Int>],
    cx: &'a Context,
}

impl Candidates<'_> {
    fn degree(&self, members: &[usize]) -> usize {
        members.iter().map(|&i| self.lifted[i].len() - 1).sum()
    }

    /// The factor with these modular factors, and the cofactor, if they make one.
    fn divide(&self, poly: &[Int], members: &[usize]) -> Result<Option<[Vec<Int>; 2]>> {
        let (r, whole, leading) = (self.ring, Dense::new(&Integers, self.cx), &poly[poly.len() - 1]);
        let modulus = r.characteristic();
        let least = |residue: &Int| residue.symmetric_modulo(&modulus);
        let constant = least(&members.iter().fold(r.embed(leading), |product, &i| r.mul(&product, &self.lifted[i][0])));
        if constant.is_zero() || Integers.divide(&(leading * &poly[0]), &constant).is_none() {
            return Ok(None);
        }
        let ring = Dense::new(r, self.cx);
        let product = ring.scaled(
            ring.product(&members.iter().map(|&i| &self.lifted[i][..]).collect::<Vec<_>>())?,
            &r.embed(leading),
        );
        let factor = whole.normalized(product.iter().map(least).collect());
        // A false candidate would blow up in an exact division, and nearly always fails modulo a prime.
        let f = &primes::cached()[0];
        let (image, divisor) = (Integers::reduce(poly, f), Integers::reduce(&factor, f));
        if divisor.last() != Some(&0) && !Dense::new(f, self.cx).rem(image, &divisor)?.iter().all(|&c| c == 0) {
            return Ok(None);
        }
        Ok(whole.divide(poly.to_vec(), &factor)?.map(|cofactor| [factor, cofactor]))
    }

    /// The factors, if every class is one.
    fn by_classes(&self, poly: &[Int], mut classes: Classes) -> Result<Option<Vec<Vec<Int>>>> {
        sort::by_key(&mut classes, |class| self.degree(class));
        let mut factors = vec![poly.to_vec()];
        for class in &classes[..classes.len() - 1] {
            let Some(parts) = self.divide(&factors.pop().unwrap_or_default(), class)? else { return Ok(None) };
            factors.extend(parts);
        }
        Ok(Some(factors))
    }

    /// Tries subsets by size, or their complement where that has the smaller degree.
    fn by_subsets(&self, mut poly: Vec<Int>, sieve: &DegreeSieve) -> Result<Vec<Vec<Int>>> {
        let (mut left, mut factors, mut subset): (Vec<usize>, _, _) =
            ((0..self.lifted.len()).collect(), Vec::new(), vec![0]);
        while 2 * subset.len() <= left.len() {
            self.cx.check()?;
            let members: Vec<usize> = subset.iter().map(|&i| left[i]).collect();
            let (others, degree): (Vec<usize>, _) =
                (left.iter().copied().filter(|i| !members.contains(i)).collect(), self.degree(&members));
            let parts = match 2 * degree < poly.len() {
                _ if !sieve.allows(degree) => None,
                true => self.divide(&poly, &members)?,
                false => self.divide(&poly, &others)?.map(|[cofactor, factor]| [factor, cofactor]),
            };
            if let Some([factor, cofactor]) = parts {
                factors.push(factor);
                (poly, left, subset) = (cofactor, others, (0..subset.len()).collect());
            } else if !next_subset(&mut subset, left.len()) {
                subset = (0..=subset.len()).collect();
            }
        }
        factors.push(poly);
        Ok(factors)
    }
}
