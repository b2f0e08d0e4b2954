//! Factors over a number field from those modulo a power of one prime ideal, after A. K. Lenstra.
//!
//! The image is factored over a prime field and lifted as over Z. A union of its factors belongs to a true one if its
//! coefficients are the residues of short elements. The trace tells that for nearly all unions, at the cost of a few
//! additions of words.

use super::ideal::{IdealPower, PrimeIdeal, PrimeIdeals, different};
use crate::arith::{Fp, Int};
use crate::coeff::{Algebraic, Domain, Integers, NumberField};
use crate::control::{Context, Result};
use crate::poly::dense::Dense;
use crate::poly::factor::degrees::{DegreeSieve, SplitImage};
use crate::poly::factor::{hensel, next_subset};

/// Images that are compared for the fewest factors; more of them while the best still has many.
const IMAGES: usize = 2;
const MORE_IMAGES: usize = 6;
const MANY_FACTORS: usize = 14;
/// Ideals that are tried before a polynomial is left undecided.
const IDEALS: usize = 24;
/// The reduced basis is longer than the expected coefficients by so many bits, and one more for each two degrees of the
/// field. A union passes if its trace lies within 2^-`NEAR_BITS` of the lattice.
const SPARE_BITS: usize = 16;
const NEAR_BITS: u32 = 8;
/// The unions that are tested by their trace, and those that may then fail, before a knapsack on the norm is faster.
const UNIONS: usize = 1 << 20;
const FALSE_TRACES: usize = 200;

/// A factor, up to a constant.
pub(super) struct Piece {
    pub coeffs: Vec<Algebraic>,
    /// Otherwise nothing is known.
    pub is_irreducible: bool,
}

/// The multiple with coprime integer coordinates.
fn integral(poly: &[Algebraic]) -> Vec<Algebraic> {
    let common = Algebraic::common_denominator(poly);
    let coordinates: Vec<Vec<Int>> = poly.iter().map(|c| c.numerators_over(&common)).collect();
    let content = Integers.content(coordinates.iter().flatten().filter(|value| !value.is_zero()));
    coordinates.into_iter().map(|numerators| Algebraic::new(numerators, content.clone())).collect()
}

fn split_at(ideal: &PrimeIdeal, poly: &[Algebraic], cx: &Context) -> Result<Option<SplitImage<Fp>>> {
    SplitImage::new(Dense::new(&ideal.residues, cx), ideal.images(poly))
}

/// Pieces whose product is a square-free polynomial, up to a constant.
pub(super) fn pieces(field: &NumberField, poly: &[Algebraic], cx: &Context) -> Result<Vec<Piece>> {
    let poly = integral(poly);
    let different = different(field, cx);
    let mut ideals = PrimeIdeals::new(field, &different);
    let mut sieve = DegreeSieve::new(poly.len() - 1);
    let mut images = Vec::new();
    for index in 0..IDEALS {
        let ideal = ideals.get(index, cx)?;
        let Some(image) = split_at(&ideal, &poly, cx)? else { continue };
        sieve.sift(image.degrees());
        if sieve.proves_irreducible() {
            return Ok(vec![Piece { coeffs: poly, is_irreducible: true }]);
        }
        images.push((image.degrees().count(), index, image));
        let has_few = images.iter().any(|(count, ..)| *count < MANY_FACTORS);
        if images.len() >= if has_few { IMAGES } else { MORE_IMAGES } {
            break;
        }
    }
    let undecided = |coeffs| Ok(vec![Piece { coeffs, is_irreducible: false }]);
    let Some((_, chosen, image)) = images.into_iter().min_by_key(|(count, ..)| *count) else { return undecided(poly) };
    let ideal = ideals.get(chosen, cx)?;
    let local = image.factors(Dense::new(&ideal.residues, cx), &mut cx.rng())?;
    let Some(found) = recombined(field, &poly, &different, &ideal, &local, &sieve, cx)? else { return undecided(poly) };

    let mut pieces = Vec::new();
    for Union { coeffs, members } in found {
        let coeffs = integral(&coeffs);
        let mut sieve = DegreeSieve::new(coeffs.len() - 1);
        sieve.sift(members.iter().map(|&i| local[i].len() - 1));
        for index in (0..IDEALS).filter(|&index| index != chosen) {
            if sieve.proves_irreducible() {
                break;
            }
            split_at(&ideals.get(index, cx)?, &coeffs, cx)?.inspect(|image| sieve.sift(image.degrees()));
        }
        pieces.push(Piece { coeffs, is_irreducible: sieve.proves_irreducible() });
    }
    Ok(pieces)
}

/// A factor, with the local factors that it holds.
struct Union {
    coeffs: Vec<Algebraic>,
    members: Vec<usize>,
}

/// Factors whose product is proved to be the polynomial, up to a constant.
fn recombined(
    field: &NumberField,
    poly: &[Algebraic],
    different: &Algebraic,
    ideal: &PrimeIdeal,
    local: &[Vec<u64>],
    sieve: &DegreeSieve,
    cx: &Context,
) -> Result<Option<Vec<Union>>> {
    let ring = Dense::new(field, cx);
    // A monic factor times the leading coefficient is integral, so with the different it has integer coordinates. They
    // are seldom longer than those of the whole.
    let whole = ring.scaled(poly.to_vec(), different);
    let leading = &whole[whole.len() - 1];
    let bits = whole.iter().map(|c| field.bits(c)).max().unwrap_or(0) + SPARE_BITS + field.degree() / 2;
    let Some(power) = IdealPower::new(field, ideal, bits, cx)? else { return Ok(None) };
    let image: Vec<Int> = poly.iter().map(|c| power.image(c)).collect();
    let lifted = hensel::lift(&image, local, &ideal.residues, power.exponent, cx)?;
    let search = Search::new(field, &power, &lifted, power.image(leading), bits, cx);
    let Some(found) = search.unions(sieve)? else { return Ok(None) };

    let product = ring.product(&found.iter().map(|union| &union.coeffs[..]).collect::<Vec<_>>())?;
    let expected = ring.scaled(whole.clone(), &field.pow(leading, found.len() as u64 - 1));
    Ok((product == expected).then_some(found))
}

struct Search<'a> {
    field: &'a NumberField,
    power: &'a IdealPower,
    lifted: &'a [Vec<Int>],
    /// The residue of the leading coefficient that every factor is given.
    leading: Int,
    /// For each lifted factor, the [fractions](IdealPower::fractions) of its trace times that.
    traces: Vec<Vec<u64>>,
    /// About those of the reduced basis.
    bits: usize,
    cx: &'a Context,
}

impl<'a> Search<'a> {
    fn new(
        field: &'a NumberField,
        power: &'a IdealPower,
        lifted: &'a [Vec<Int>],
        leading: Int,
        bits: usize,
        cx: &'a Context,
    ) -> Self {
        let trace = |factor: &Vec<Int>| power.fractions(&power.residues.mul(&factor[factor.len() - 2], &leading));
        Search { field, power, lifted, traces: lifted.iter().map(trace).collect(), leading, bits, cx }
    }

    fn has_short_trace(&self, members: impl Iterator<Item = usize> + Clone) -> bool {
        (0..self.field.degree()).all(|j| {
            let sum = members.clone().fold(0u64, |sum, i| sum.wrapping_add(self.traces[i][j]));
            sum.cast_signed().unsigned_abs().leading_zeros() >= NEAR_BITS
        })
    }

    /// The product of some lifted factors, if all its coefficients are short.
    fn union(&self, members: Vec<usize>) -> Result<Option<Union>> {
        let ring = Dense::new(&self.power.residues, self.cx);
        let product = ring.product(&members.iter().map(|&i| &self.lifted[i][..]).collect::<Vec<_>>())?;
        let short = |residue: &Int| {
            let element = self.power.shortest(&self.power.residues.mul(residue, &self.leading));
            (self.field.bits(&element) + NEAR_BITS as usize <= self.bits).then_some(element)
        };
        Ok(product.iter().map(short).collect::<Option<_>>().map(|coeffs| Union { coeffs, members }))
    }

    /// Tries subsets by size. Once there have been too many, the rest stays in one piece.
    fn unions(&self, sieve: &DegreeSieve) -> Result<Option<Vec<Union>>> {
        let mut left: Vec<usize> = (0..self.lifted.len()).collect();
        let mut subset = vec![0];
        let mut found = Vec::new();
        let mut false_traces = 0;
        for _ in 0..UNIONS {
            if 2 * subset.len() > left.len() || false_traces == FALSE_TRACES {
                break;
            }
            self.cx.check()?;
            let members = subset.iter().map(|&i| left[i]);
            let degree = members.clone().map(|i| self.lifted[i].len() - 1).sum();
            if sieve.allows(degree) && self.has_short_trace(members.clone()) {
                if let Some(union) = self.union(members.collect())? {
                    left.retain(|i| !union.members.contains(i));
                    subset = (0..subset.len()).collect();
                    found.push(union);
                    continue;
                }
                false_traces += 1;
            }
            if !next_subset(&mut subset, left.len()) {
                subset = (0..=subset.len()).collect();
            }
        }
        Ok(self.union(left)?.map(|rest| found.into_iter().chain([rest]).collect()))
    }
}
