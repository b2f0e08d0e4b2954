//! Factors in several variables: a univariate image is factored, its factors are grouped, and the groups are lifted.
//!
//! Over Z a random image nearly always splits as the polynomial does. Over a finite field it splits further, and its
//! factors are grouped by lifting them in each other variable alone. A small field is extended first, and conjugate
//! factors are multiplied at the end.

use super::series::Series;
use super::{integer, kronecker, leading, sparse_hensel};
use crate::arith::{Field, Fp, Int, Integers, primes};
use crate::control::{Context, Result, Rng};
use crate::poly::dense::{Coeffs, Dense};
use crate::poly::images::{ImageField, lift_divisors, with_field};
use crate::poly::sparse::Builder;
use crate::poly::{Base, Sparse};
use crate::sort;

/// Points, primes and extensions tried before Kronecker's method takes over.
const ATTEMPTS: u32 = 24;

/// The factors of a square-free polynomial that is primitive and separable in `main`.
pub(super) fn factors<D: Base>(poly: &Sparse<D>, main: usize, cx: &Context) -> Result<Vec<Sparse<D>>> {
    let order: Vec<usize> = [main].into_iter().chain(poly.occurring().into_iter().filter(|&var| var != main)).collect();
    let (compact, mut rng) = (poly.select(&order), cx.rng());
    let size = 64.0 * compact.degrees().iter().map(|&degree| degree as f64).sum::<f64>().powf(1.5);
    let mut attempts = (0..ATTEMPTS).map(|attempt| match poly.domain.is_field() {
        true => with_field!(&ImageField::choose(&poly.domain.kind(), size, attempt, &mut rng, cx)?, f => over_field(&compact, f, attempt, &mut rng, cx)),
        false => over_integers(&compact, attempt, &mut rng, cx),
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

fn over_integers<D: Base>(
    poly: &Sparse<D>,
    attempt: u32,
    rng: &mut Rng,
    cx: &Context,
) -> Result<Option<Vec<Sparse<D>>>> {
    let (whole, range) = (poly.embed(&Integers), 64 << (2 * attempt));
    let point: Vec<Int> =
        (0..poly.vars()).map(|_| Int::from((2 + rng.below(range) as i64) * [1, -1][rng.below(2) as usize])).collect();
    cx.afford(
        poly.len() as f64
            * poly.degrees().iter().map(|&degree| degree as f64).sum::<f64>()
            * (1.0 + f64::from(attempt) / 4.0),
    )?;
    let (image, field) = (
        whole.evaluate(&except(&point, 0)).to_dense(0, cx)?,
        ImageField::primes(attempt).next().unwrap_or(primes::cached()[0]),
    );
    if !is_regular(Dense::new(&field, cx), &Integers::reduce(&image, &field), poly.degree(0))? {
        return Ok(None);
    }
    // The largest factor is left to the division.
    let mut local = integer::factors(Dense::new(&Integers, cx).normalized(image), cx)?;
    sort::by_key(&mut local, Vec::len);
    local.pop();
    if local.is_empty() {
        return Ok(Some(vec![poly.clone()]));
    }
    // The factors travel as the coefficients of one more variable.
    let (vars, shifted): (_, Vec<usize>) = (poly.vars() + 1, (1..=poly.vars()).collect());
    let reduce = |f: &Fp| {
        let (ring, reduced) = (Dense::new(f, cx), whole.embed(f));
        let monic: Vec<_> =
            local.iter().map(|factor| ring.normalized(ring.trimmed(Integers::reduce(factor, f)))).collect();
        let intact = reduced.len() == whole.len() && monic.iter().map(Vec::len).eq(local.iter().map(Vec::len));
        intact.then(|| (reduced, Integers::reduce(&point, f), monic))
    };
    let Some((reduced, at, monic)) = reduce(&field) else { return Ok(None) };
    let Some(shares) = leading::shares(poly, &reduced, &at, &monic, cx)? else { return Ok(None) };
    let lift = |f: &Fp, rng: &mut Rng| {
        let Some((reduced, at, monic)) = reduce(f) else { return Ok(None) };
        let lifted = sparse_hensel::lift(&reduced, &at, &monic, shares.iter().map(|s| s.embed(f)).collect(), rng, cx)?;
        Ok(lifted.map(|lifted| {
            Sparse::zero(f, vars).assemble(0, lifted.into_iter().map(|factor| factor.spread(&shifted, vars)).collect())
        }))
    };
    let Some(first) = lift(&field, rng)? else { return Ok(None) };
    let test = |all: Sparse<Integers>| {
        let candidates: Vec<_> =
            all.dense_coefficients(0, cx)?.iter().map(|factor| factor.select(&shifted).embed(&poly.domain)).collect();
        let complete = candidates.iter().map(|c| c.degree(0) as usize + 1).eq(local.iter().map(Vec::len));
        if complete { check(poly, candidates, cx) } else { Ok(None) }
    };
    lift_divisors(&[poly], first, attempt, &lift, test, cx)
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

/// The product of each orbit of the Frobenius map; `None` if a conjugate is missing.
fn norms<F: Field>(f: &F, mut factors: Vec<Sparse<F>>, cx: &Context) -> Result<Option<Vec<Sparse<F>>>> {
    let (p, mut norms) = (f.characteristic(), Vec::new());
    while let Some(first) = factors.pop() {
        let (mut norm, mut conjugate) = (first.clone(), first.clone());
        loop {
            conjugate.coeffs.iter_mut().for_each(|c| *c = f.pow_big(c, &p));
            if conjugate == first {
                break;
            }
            let Some(index) = factors.iter().position(|factor| *factor == conjugate) else { return Ok(None) };
            factors.swap_remove(index);
            // Term by term: this rare case does not justify compiling the fast products for extensions.
            cx.check()?;
            cx.afford((norm.len() * conjugate.bytes()) as f64 * 3.0)?;
            let mut product = Builder::new(f, norm.vars());
            norm.for_each_term(|x, s| {
                conjugate.for_each_term(|y, t| {
                    product.push(&x.iter().zip(y).map(|(x, y)| x + y).collect::<Vec<_>>(), f.mul(s, t))
                })
            });
            norm = product.finish();
        }
        norms.push(norm);
    }
    Ok(Some(norms))
}

fn over_field<D: Base, F: Field>(
    poly: &Sparse<D>,
    f: &F,
    attempt: u32,
    rng: &mut Rng,
    cx: &Context,
) -> Result<Option<Vec<Sparse<D>>>> {
    let (ring, image, extended) = (Dense::new(f, cx), poly.embed(f), !F::LIFTS);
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
    sort::by_key(&mut local, Vec::len);
    local.truncate(local.len() - usize::from(!extended));
    let Some(shares) = leading::shares(poly, &image, &point, &local, cx)? else { return Ok(None) };
    let shares = shares.iter().map(|share| share.embed(f)).collect();
    let Some(lifted) = sparse_hensel::lift(&image, &point, &local, shares, rng, cx)? else { return Ok(None) };
    if !lifted.iter().map(|factor| factor.degree(0) as usize + 1).eq(local.iter().map(Vec::len)) {
        return Ok(None);
    }
    let Some(candidates) = (if extended { norms(f, lifted, cx)? } else { Some(lifted) }) else { return Ok(None) };
    let candidates: Vec<Sparse<D>> = candidates.iter().map(|candidate| candidate.embed(&poly.domain)).collect();
    check(poly, candidates, cx)
}
