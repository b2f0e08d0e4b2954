//! Factors in several variables: a univariate image is factored, its factors are grouped, and the groups are lifted.
//!
//! In characteristic zero a random image nearly always splits as the polynomial does. Over a finite field it splits further, and its
//! factors are grouped by lifting them in each other variable alone. A small field is extended first, and conjugate
//! factors are multiplied at the end.

use super::series::Series;
use super::{kronecker, leading, sparse_hensel};
use crate::arith::Int;
use crate::coeff::{Domain, Field, Homomorphism, identified, identified_ref};
use crate::control::{Context, Result, Rng};
use crate::poly::dense::{Coeffs, Dense};
use crate::poly::images::{DivisorImage, ImageField, first_reduction, lift_divisors, with_field};
use crate::poly::{Base, BaseKind, Sparse};

/// Points, primes and extensions tried before Kronecker's method takes over.
const ATTEMPTS: u32 = 24;
/// The first points have coordinates up to this. Each attempt takes four times the range.
const FIRST_RANGE: u64 = 64;

/// The factors of a square-free polynomial that is primitive and separable in `main`.
pub(super) fn factors<D: Base>(poly: &Sparse<D>, main: usize, cx: &Context) -> Result<Vec<Sparse<D>>> {
    let order: Vec<usize> = [main].into_iter().chain(poly.occurring().into_iter().filter(|&var| var != main)).collect();
    let (compact, mut rng) = (poly.select(&order), cx.rng());
    let size = 64.0 * compact.degrees().iter().map(|&degree| degree as f64).sum::<f64>().powf(1.5);
    let mut attempts = (0..ATTEMPTS).map(|attempt| match poly.domain.kind() {
        BaseKind::Integers(d) => by_lifting(&d, identified_ref(&compact), attempt, &mut rng, cx).map(identified),
        BaseKind::Algebraic(d) => by_lifting(&d, identified_ref(&compact), attempt, &mut rng, cx).map(identified),
        BaseKind::Word(f) => over_finite(&f, identified_ref(&compact), size, attempt, &mut rng, cx).map(identified),
        BaseKind::Finite(f) => over_finite(&f, identified_ref(&compact), size, attempt, &mut rng, cx).map(identified),
    });
    let found = attempts.find_map(Result::transpose).unwrap_or_else(|| kronecker::factors(&compact, cx))?;
    Ok(found.into_iter().map(|factor| factor.spread(&order, poly.vars())).collect())
}

/// The primitive parts of the candidates and what is left, if they all divide.
fn check<D: Base>(poly: &Sparse<D>, candidates: Vec<Sparse<D>>, cx: &Context) -> Result<Option<Vec<Sparse<D>>>> {
    let (mut factors, mut rest) = (Vec::new(), poly.clone());
    for candidate in candidates {
        if candidate.degree(0) == 0 {
            return Ok(None);
        }
        let factor = candidate.div_exact(&candidate.content_in(0, cx)?, cx)?;
        let Some(quotient) = rest.divide(&factor, cx)? else { return Ok(None) };
        factors.push(factor);
        rest = quotient;
    }
    factors.extend((!rest.is_constant()).then_some(rest));
    Ok(Some(factors))
}

/// The values of all variables but the main one and `kept`.
pub(super) fn except<E: Clone>(point: &[E], kept: usize) -> Vec<(usize, E)> {
    point.iter().cloned().enumerate().filter(|&(var, _)| var != 0 && var != kept).collect()
}

/// The polynomial in the main variable and `var`, with the others at the point, as a series around it.
pub(super) fn series_in<F: Field>(image: &Sparse<F>, point: &[F::Elem], var: usize, cx: &Context) -> Result<Series<F>> {
    let len = image.degree(var) as usize + 1;
    let table = sparse_hensel::in_two_variables(&image.evaluate(&except(point, var)), var, len, cx)?;
    Dense::new(&image.domain, cx).expand_at(&table.iter().map(Sparse::leading).collect::<Vec<_>>(), len, &point[var])
}

fn is_regular<F: Field>(ring: Dense<F>, image: &[F::Elem], degree: u64) -> Result<bool> {
    Ok(ring.stripped(image).len() as u64 == degree + 1 && ring.gcd(image.to_vec(), ring.derivative(image))?.len() == 1)
}

/// The lifts of some factors of the polynomial's value at a point. They travel as the coefficients of one more variable.
struct LiftedFactors<'a, D: Domain> {
    poly: &'a Sparse<D>,
    point: Vec<D::Elem>,
    local: Vec<Coeffs<D>>,
    /// The leading coefficient that each is given.
    shares: Vec<Sparse<D>>,
    cx: &'a Context,
}

/// A polynomial, a point, and monic factors of its value there.
type Reduced<F> = (Sparse<F>, Coeffs<F>, Vec<Coeffs<F>>);

impl<D: Domain> LiftedFactors<'_, D> {
    /// Nothing, if a term or a degree is lost.
    fn reduced<F: Field>(&self, map: &Homomorphism<D, F>) -> Option<Reduced<F>> {
        let ring = Dense::new(&map.target, self.cx);
        let monic = |factor: &Coeffs<D>| {
            let image = ring.trimmed(map.images(factor)?);
            (image.len() == factor.len()).then(|| ring.normalized(image))
        };
        let image = self.poly.mapped(map).filter(|image| image.len() == self.poly.len())?;
        Some((image, map.images(&self.point)?, self.local.iter().map(monic).collect::<Option<_>>()?))
    }
}

impl<D: Domain> DivisorImage<D> for LiftedFactors<'_, D> {
    fn image<F: Field>(&self, map: &Homomorphism<D, F>, rng: &mut Rng) -> Result<Option<Sparse<F>>> {
        let Some((image, point, monic)) = self.reduced(map) else { return Ok(None) };
        let Some(shares) = self.shares.iter().map(|share| share.mapped(map)).collect() else { return Ok(None) };
        let Some(lifted) = sparse_hensel::lift(&image, &point, &monic, shares, rng, self.cx)? else { return Ok(None) };
        let vars = image.vars() + 1;
        let shifted: Vec<usize> = (1..vars).collect();
        let factors = lifted.into_iter().map(|factor| factor.spread(&shifted, vars)).collect();
        Ok(Some(Sparse::zero(&map.target, vars).assemble(0, factors)))
    }
}

/// One attempt over Z or a number field.
fn by_lifting<D: Base>(
    d: &D,
    poly: &Sparse<D>,
    attempt: u32,
    rng: &mut Rng,
    cx: &Context,
) -> Result<Option<Vec<Sparse<D>>>> {
    let range = FIRST_RANGE << (2 * attempt);
    let mut coordinate = || Int::from((2 + rng.below(range) as i64) * [1, -1][rng.below(2) as usize]);
    let point: Vec<D::Elem> = (0..poly.vars()).map(|_| d.embed_owned(coordinate())).collect();
    let total_degree: f64 = poly.degrees().iter().map(|&degree| degree as f64).sum();
    cx.afford(poly.len() as f64 * total_degree * (1.0 + f64::from(attempt) / 4.0))?;
    let value = poly.evaluate(&except(&point, 0));
    let reduction = first_reduction(d, attempt, cx)?;
    let Some(residues) = reduction.images(&value.to_dense(0, cx)?) else { return Ok(None) };
    if !is_regular(Dense::new(&reduction.target, cx), &residues, poly.degree(0))? {
        return Ok(None);
    }
    // The largest factor is left to the division.
    let mut local = cx.map(0.0, super::univariate(&value, 0, cx)?, |factor| factor.to_dense(0, cx))?;
    crate::sort::by_key(&mut local, Vec::len);
    local.pop();
    if local.is_empty() {
        return Ok(Some(vec![poly.clone()]));
    }
    let mut kernel = LiftedFactors { poly, point, local, shares: Vec::new(), cx };
    let Some((image, at, monic)) = kernel.reduced(&reduction) else { return Ok(None) };
    let Some(shares) = leading::shares(poly, &reduction, &image, &at, &monic, cx)? else { return Ok(None) };
    kernel.shares = shares;
    let Some(first) = kernel.image(&reduction, rng)? else { return Ok(None) };
    let shifted: Vec<usize> = (1..=poly.vars()).collect();
    let test = |all: Sparse<D>| {
        let candidates: Vec<_> = all.dense_coefficients(0, cx)?.iter().map(|factor| factor.select(&shifted)).collect();
        let complete = candidates.iter().map(|c| c.degree(0) as usize + 1).eq(kernel.local.iter().map(Vec::len));
        if complete { check(poly, candidates, cx) } else { Ok(None) }
    };
    lift_divisors(&[poly], first, attempt, &kernel, test, cx)
}

/// The products of the local factors that lifting in some variable shows to belong together.
fn grouped<F: Field>(
    image: &Sparse<F>,
    point: &[F::Elem],
    mut local: Vec<Coeffs<F>>,
    attempt: u32,
    rng: &mut Rng,
    cx: &Context,
) -> Result<Option<Vec<Coeffs<F>>>> {
    let ring = Dense::new(&image.domain, cx);
    for var in 1..image.vars() {
        if local.len() == 1 {
            break;
        }
        let mut series = series_in(image, point, var, cx)?;
        let len = series.len();
        series.resize(if attempt == 0 { len + 3 } else { 2 * len }, Vec::new());
        let Some(lifted) = ring.lift_factors(series.clone(), &local)? else { return Ok(None) };
        let product = |class: &Vec<usize>| ring.product(&class.iter().map(|&i| &local[i][..]).collect::<Vec<_>>());
        local = ring.group_factors(&series, len - 1, &lifted, rng)?.iter().map(product).collect::<Result<_>>()?;
    }
    Ok(Some(local))
}

/// The product of each orbit of the Frobenius map over the subfield of this size; `None` if a conjugate is missing.
fn norms<F: Field>(subfield: &Int, mut factors: Vec<Sparse<F>>, cx: &Context) -> Result<Option<Vec<Sparse<F>>>> {
    let mut norms = Vec::new();
    while let Some(first) = factors.pop() {
        let mut norm = first.clone();
        let mut conjugate = first.clone();
        loop {
            conjugate.coeffs.iter_mut().for_each(|c| *c = first.domain.pow_big(c, subfield));
            if conjugate == first {
                break;
            }
            let Some(index) = factors.iter().position(|factor| *factor == conjugate) else { return Ok(None) };
            norm = norm.mul(&factors.swap_remove(index), cx)?;
        }
        norms.push(norm);
    }
    Ok(Some(norms))
}

/// One attempt over a finite field, in an extension if it has fewer than `size` elements.
fn over_finite<D: Base + Field>(
    d: &D,
    poly: &Sparse<D>,
    size: f64,
    attempt: u32,
    rng: &mut Rng,
    cx: &Context,
) -> Result<Option<Vec<Sparse<D>>>> {
    with_field!(&ImageField::choose(d, size, attempt, rng, cx)?, map => over_field(poly, map, attempt, rng, cx))
}

fn over_field<D: Base + Field, F: Field>(
    poly: &Sparse<D>,
    map: &Homomorphism<D, F>,
    attempt: u32,
    rng: &mut Rng,
    cx: &Context,
) -> Result<Option<Vec<Sparse<D>>>> {
    let f = &map.target;
    let ring = Dense::new(f, cx);
    let Some(image) = poly.mapped(map) else { return Ok(None) };
    let point: Vec<F::Elem> = (0..poly.vars()).map(|_| f.random_unit(rng)).collect();
    let univariate = image.evaluate(&except(&point, 0)).to_dense(0, cx)?;
    if !is_regular(ring, &univariate, poly.degree(0))? {
        return Ok(None);
    }
    let local = ring.irreducible_factors(ring.normalized(univariate), rng)?;
    let Some(mut local) = grouped(&image, &point, local, attempt, rng, cx)? else { return Ok(None) };
    if local.len() == 1 {
        return Ok(Some(vec![poly.clone()]));
    }
    crate::sort::by_key(&mut local, Vec::len);
    local.truncate(local.len() - usize::from(!map.extends));
    let Some(shares) = leading::shares(poly, map, &image, &point, &local, cx)? else { return Ok(None) };
    let Some(shares) = shares.iter().map(|share| share.mapped(map)).collect() else { return Ok(None) };
    let Some(lifted) = sparse_hensel::lift(&image, &point, &local, shares, rng, cx)? else { return Ok(None) };
    if !lifted.iter().map(|factor| factor.degree(0) as usize + 1).eq(local.iter().map(Vec::len)) {
        return Ok(None);
    }
    let candidates = if map.extends { norms(&poly.domain.size(), lifted, cx)? } else { Some(lifted) };
    let descended = |candidates: Vec<Sparse<F>>| candidates.iter().map(|c| c.pulled_back(&poly.domain, map)).collect();
    candidates.and_then(descended).map_or(Ok(None), |candidates| check(poly, candidates, cx))
}
