//! Factors of univariate polynomials over Z: factors modulo a prime, lifted, and recombined.
//!
//! A few are recombined by trying subsets, as Zassenhaus did; many by van Hoeij's knapsack. A polynomial in x^k
//! is factored as one in x first, and its factors then regain the powers one prime of k at a time.

use super::degrees::{DegreeSieve, SplitImage};
use super::knapsack::Knapsack;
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
const DOUBLINGS: u32 = 8;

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

    // Mignotte's bound for lc(f)/lc(g)·g, which is only ever formed for deg g <= n/2.
    let bits =
        poly.iter().map(Int::bits).max().unwrap_or(0) as f64 + (n as f64 + 1.0).log2() / 2.0 + (n / 2) as f64 + 2.0;
    let mut knapsack = (local.len() > SUBSET_FACTORS).then(|| Knapsack::new(&poly, local.len()));
    for doubling in 0.. {
        let exponent = ((bits / (field.modulus() as f64).log2()).ceil() as u64) << doubling;
        let (lifted, ring) = (
            hensel::lift(&poly, &local, &field, exponent, cx)?,
            Finite::residues(Int::from(field.modulus()).pow(exponent)),
        );
        let candidates = Candidates { ring: &ring, lifted: &lifted, cx };
        let Some(knapsack) = knapsack.as_mut().filter(|_| doubling < DOUBLINGS) else {
            return candidates.by_subsets(poly, &sieve);
        };
        if let Some(factors) =
            knapsack.solve(&poly, &lifted, &ring, &|classes| candidates.by_classes(&poly, classes), cx)?
        {
            return Ok(factors);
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
    fn by_classes(&self, poly: &[Int], mut classes: Vec<Vec<usize>>) -> Result<Option<Vec<Vec<Int>>>> {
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
