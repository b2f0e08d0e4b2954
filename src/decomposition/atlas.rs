//! The regular chains of one prime, which between them describe nearly all of its zeros.
//!
//! In the reduced lexicographic basis of a prime, take for each main variable any element of the least degree in it.
//! That is a regular chain whose saturated ideal is the prime. Most zeros of one initial are an accident of the choice,
//! and have a far higher degree than the prime. Further choices cover those, and leave only the zeros that all initials
//! of one variable have in common.

use super::fibration::distinct_factors;
use super::shadow::Shadow;
use super::steps::{Steps, is_unit};
use crate::basis::Basis;
use crate::control::{AUTO, Result};
use crate::poly::{Order, Poly};
use crate::sort;
use crate::triangular::ranked::{RankedPoly, bytes, factors, leader};

/// Every combination of choices is a chain. Beyond this many, the zeros of an initial are described by their own primes.
const MAX_CHAINS: usize = 64;
/// So they are if its factors have at most this degree, which leaves their primes about as simple as the given one.
const PLAIN_DEGREE: u128 = 1;

pub(super) struct Atlas {
    prime: Basis,
    /// The choices for each main variable, the least first.
    levels: Vec<Vec<Poly>>,
    /// The chains miss just those zeros of the prime at which all polynomials of one of these lists vanish.
    pub borders: Vec<Vec<Poly>>,
}

/// The reduced lexicographic basis by main variables, from the least up.
fn levels(prime: &Basis, steps: &Steps) -> Result<Vec<Vec<RankedPoly>>> {
    let ring = prime.ring();
    let mut levels = Vec::from_iter((0..ring.vars()).map(|_| Vec::new()));
    for poly in steps.in_ring(prime, &ring.ordered(Order::Lex)?)?.groebner() {
        let poly = poly.numerator();
        if let Some((var, _)) = leader(&poly) {
            levels[var].push(RankedPoly::new(poly, var));
        }
    }
    Ok(levels.into_iter().rev().filter(|level| !level.is_empty()).collect())
}

/// The places of up to `room` initials, of which each seems to leave fewer common zeros with the prime.
///
/// Any choice is right, so what the shadow tells needs no proof.
fn choose(prime: &Basis, initials: &[Poly], room: usize, steps: &Steps) -> Result<Vec<usize>> {
    let cx = steps.cx;
    let mut chosen = vec![0];
    if initials.len() == 1
        || room == 1
        || factors(&initials[0], cx)?.iter().all(|factor| factor.total_degree() <= Some(PLAIN_DEGREE))
    {
        return Ok(chosen);
    }
    let guesses = &Steps::new(cx);
    let shadow = Shadow::new(prime.ring(), guesses)?;
    let mut missed = shadow.basis(&[prime.groebner(), &initials[..1]].concat(), guesses)?;
    for (place, initial) in initials.iter().enumerate().skip(1) {
        if chosen.len() == room || is_unit(&missed) {
            break;
        }
        let image = [shadow.of(initial, cx)?];
        if guesses.contains(&missed, &image)? {
            continue;
        }
        let smaller = guesses.sum(&missed, &image)?;
        let [before, after] = [missed.hilbert(cx)?, smaller.hilbert(cx)?];
        // A saturation tells fewer zeros from lower multiplicities, but where most of them go it is not worth its cost.
        let is_much_smaller = after.dimension < before.dimension || &after.degree + &after.degree < before.degree;
        if is_much_smaller || !is_unit(&guesses.saturate(missed.clone(), &image)?.0) {
            missed = smaller;
            chosen.push(place);
        }
    }
    Ok(chosen)
}

fn square_free_part(poly: &Poly, steps: &Steps) -> Result<Poly> {
    let one = poly.ring().constant(1);
    factors(poly, steps.cx)?.iter().try_fold(one, |product, factor| product.mul_by(factor, AUTO, steps.cx))
}

impl Atlas {
    /// For a prime in the order degrevlex.
    pub fn new(prime: &Basis, steps: &Steps) -> Result<Atlas> {
        let mut atlas = Atlas { prime: prime.clone(), levels: Vec::new(), borders: Vec::new() };
        let ring = prime.ring();
        let mut room = MAX_CHAINS;
        for mut level in levels(prime, steps)? {
            let least = level.iter().map(|element| element.degree).min();
            level.retain(|element| Some(element.degree) == least);
            sort::by_cached_key(&mut level, |element| (element.initial.total_degree(), bytes([&element.initial])));
            let initials = steps.moved(&Vec::from_iter(level.iter().map(|element| element.initial.clone())), ring)?;
            let chosen = choose(prime, &initials, room, steps)?;
            room /= chosen.len();
            atlas.levels.push(chosen.iter().map(|&place| level[place].poly.clone()).collect());
            if let [only] = chosen[..] {
                let factors = distinct_factors(&initials[only..=only], ring, steps)?;
                atlas.borders.extend(factors.into_iter().map(|factor| vec![factor]));
            } else {
                atlas.borders.push(steps.cx.map(0.0, chosen, |place| square_free_part(&initials[place], steps))?);
            }
        }
        Ok(atlas)
    }

    /// Whether one of the chains holds the generic point of a prime.
    pub fn holds(&self, prime: &Basis, steps: &Steps) -> Result<bool> {
        let mut holds = steps.includes(prime, &self.prime)?;
        for border in &self.borders {
            holds = holds && !steps.contains(prime, border)?;
        }
        Ok(holds)
    }

    pub fn chains(&self) -> Vec<Vec<Poly>> {
        self.levels.iter().fold(vec![Vec::new()], |chains, level| {
            let with =
                |poly: &Poly| Vec::from_iter(chains.iter().map(|chain| [chain, std::slice::from_ref(poly)].concat()));
            level.iter().flat_map(with).collect()
        })
    }
}
