//! The gcd from univariate images.
//!
//! With γ the gcd of the leading coefficients in the main variable, γ times the monic gcd of the images is the image of
//! a polynomial; so is either operand divided by that monic gcd. Whichever of the three is smallest is interpolated.
//! When γ is long, so are all three. But it is usually the gcd's own leading coefficient, up to a term, and then the
//! cofactors divided by it are polynomials too: sparse interpolation tries those as well.

use super::Method;
use crate::arith::{Domain, Field, Fp, Integers};
use crate::control::{Context, Result, Rng};
use crate::poly::dense::Dense;
use crate::poly::images::{self, Grid, ImageField, Images, Probe, Problem, Support, euclid, with_field};
use crate::poly::{Base, Sparse, with_prime_field};

/// Up to this many monomials in the operands' boxes for each of their terms, a grid beats sparse interpolation.
const DENSE_ENOUGH: f64 = 100.0;

/// The gcd of polynomials in one variable over a field.
pub(super) fn univariate<D: Base>(a: &Sparse<D>, b: &Sparse<D>, cx: &Context) -> Result<Sparse<D>> {
    fn over<D: Base, F: Field>(f: &F, a: &Sparse<D>, b: &Sparse<D>, cx: &Context) -> Result<Sparse<D>> {
        let (image, other) = (a.embed(f), b.embed(f).to_dense(0, cx)?);
        Ok(image.undense(0, Dense::new(f, cx).gcd(image.to_dense(0, cx)?, other)?).embed(&a.domain))
    }
    with_prime_field!(&a.domain.kind(), f => over(f, a, b, cx)).unwrap_or_else(|| super::remainders::gcd(a, b, cx))
}

/// The gcd and the cofactors, if the candidate divides both operands.
fn divided<D: Base>([a, b]: [&Sparse<D>; 2], candidate: Sparse<D>, cx: &Context) -> Result<Option<[Sparse<D>; 3]>> {
    let (a, b) =
        cx.join(30.0 * (a.len() + b.len()) as f64, || a.divide(&candidate, cx), || b.divide(&candidate, cx))?;
    Ok(a.zip(b).map(|(a, b)| [candidate, a, b]))
}

/// One attempt for primitive polynomials in one variable over Z, whose gcd has at most this degree.
pub(super) fn univariate_by_primes<D: Base>(
    operands: [&Sparse<D>; 2],
    degree: u64,
    attempt: u32,
    cx: &Context,
) -> Result<Option<[Sparse<D>; 3]>> {
    let (d, [a, b]) = (&operands[0].domain, operands);
    let gamma = d.lift(&a.coeffs[0]).gcd(&d.lift(&b.coeffs[0]));
    let image = |f: &Fp, _: &mut Rng| {
        let gcd = univariate(&a.embed(f), &b.embed(f), cx)?.scale(&f.embed(&gamma));
        Ok((gcd.degree(0) == degree).then_some(gcd))
    };
    let first = ImageField::primes(attempt).next().map(|f| image(&f, &mut cx.rng())).transpose()?;
    let Some(first) = first.flatten() else { return Ok(None) };
    let check = |candidate: Sparse<Integers>| divided(operands, candidate.normalized().embed(d), cx);
    images::lift_divisors(&operands, first, attempt, &image, check, cx)
}

/// The inputs are the coefficients of the two operands, then γ, and γ without the terms that divide it.
/// Target 0 is the gcd; 1 and 2 are the cofactors, and 3 and 4 the cofactors over that last input.
struct GcdImages {
    /// The numbers of coefficients of the operands and of the gcd.
    lengths: [usize; 3],
    targets: Vec<usize>,
}

impl GcdImages {
    fn rows(&self, target: usize) -> usize {
        if target == 0 { self.lengths[2] } else { self.lengths[(target - 1) % 2] + 1 - self.lengths[2] }
    }
}

impl<F: Field> Problem<F> for GcdImages {
    fn outputs(&self) -> usize {
        self.targets.iter().map(|&target| self.rows(target)).sum()
    }

    fn work(&self) -> f64 {
        let [m, n, _] = self.lengths.map(|len| len as f64);
        1.5 * m * n + 30.0 * (m + n)
    }

    fn images(&self, f: &F, values: Vec<F::Elem>, width: usize, cx: &Context) -> Result<Images<F>> {
        let ([m, n, g], ring) = (self.lengths.map(|len| len * width), Dense::new(f, cx));
        let (operands, (gamma, primitive)) = ([&values[..m], &values[m..m + n]], values[m + n..].split_at(width));
        let usable = |i: usize| operands.iter().all(|rows| !f.is_zero(&rows[rows.len() - width + i]));
        let mut together = None;
        if width > 1 && self.lengths[0].min(self.lengths[1]) < euclid::LOCKSTEP_DEGREE {
            let pair = if m >= n { [0, 1] } else { [1, 0] }.map(|i| operands[i].to_vec());
            let mut regular: Vec<bool> = (0..width).map(usable).collect();
            let mut gcd = euclid::remainders(f, pair, &mut regular, self.lengths[2] - 1, &mut |_| true, cx)?;
            let mut inverse = gcd[gcd.len() - width..].to_vec();
            f.invert_all(&mut inverse);
            f.mul_lanes(&mut gcd, &inverse);
            together = (gcd.len() == g).then_some((gcd, regular));
        }
        let (gcd, lucky) = images::complete_lanes(together, [self.lengths[2], width], |i| {
            let [a, b] = operands.map(|rows| images::lane(rows, width, i));
            Ok(usable(i).then(|| ring.gcd(a, b)).transpose()?.filter(|image| image.len() == self.lengths[2]))
        })?;
        let (mut rows, mut quotients) = (Vec::new(), [None, None]);
        for &target in &self.targets {
            let start = rows.len();
            if target == 0 {
                rows.extend_from_slice(&gcd);
                f.mul_lanes(&mut rows[start..], gamma);
                continue;
            }
            let operand = operands[(target - 1) % 2];
            if let Some(known) = quotients[(target - 1) % 2].replace(start) {
                rows.extend_from_within(known..known + self.rows(target) * width);
            } else if width == 1 && lucky[0] {
                rows.extend(ring.quotient(operand, &gcd)?);
            } else {
                let mut quotient = operand.to_vec();
                euclid::divide(f, &mut quotient, &gcd, &vec![f.one(); width]);
                rows.extend(quotient.drain(g - width..));
            }
            if target > 2 {
                let mut inverse = primitive.to_vec();
                f.invert_all(&mut inverse);
                f.mul_lanes(&mut rows[start..], &inverse);
            }
        }
        Ok((rows, lucky))
    }
}

/// For operands in several variables that are primitive in the main one.
pub(super) struct Task<'a, D: Domain> {
    operands: [&'a Sparse<D>; 2],
    /// The main variable, then the others.
    order: Vec<usize>,
    inputs: Vec<Sparse<D>>,
    support: Support,
    lengths: [usize; 3],
    /// For each target, bounds on its degrees in the other variables.
    degrees: [Vec<u64>; 3],
    method: Method,
    cx: &'a Context,
}

/// Which target was found, and its coefficients in the main variable.
type Found<F> = Option<(usize, Vec<Sparse<F>>)>;

impl<'a, D: Base> Task<'a, D> {
    pub(super) fn new(
        operands: [&'a Sparse<D>; 2],
        main: usize,
        bounds: &[u64],
        forced: Option<Method>,
        cx: &'a Context,
    ) -> Result<Self> {
        let (a, b) = (operands[0].dense_coefficients(main, cx)?, operands[1].dense_coefficients(main, cx)?);
        let (lengths, gamma) =
            ([a.len(), b.len(), bounds[main] as usize + 1], a[a.len() - 1].gcd(&b[b.len() - 1], cx)?);
        let (others, [a_degrees, b_degrees, extra]): (Vec<usize>, _) = (
            (0..bounds.len()).filter(|&var| var != main).collect(),
            [operands[0], operands[1], &gamma].map(Sparse::degrees),
        );
        let of_gcd = others.iter().map(|&v| (bounds[v] + extra[v]).min(a_degrees[v]).min(b_degrees[v])).collect();
        let of_cofactor = |own: &[u64]| others.iter().map(|&v| own[v] - bounds[v] + extra[v].min(bounds[v])).collect();
        let volume = |degrees: &[u64]| degrees.iter().map(|&degree| degree as f64 + 1.0).product::<f64>();
        let dense =
            volume(&a_degrees) + volume(&b_degrees) <= DENSE_ENOUGH * (operands[0].len() + operands[1].len()) as f64;
        let method = forced.unwrap_or(if dense || others.len() <= 1 { Method::Dense } else { Method::BenOrTiwari });
        let primitive = gamma.clone().shift_down(&gamma.extremes()[0]).normalized();
        let inputs: Vec<_> = a.into_iter().chain(b).chain([gamma, primitive]).collect();
        let support = Support::new(&inputs.iter().collect::<Vec<_>>(), &others, cx)?;
        let degrees = [of_gcd, of_cofactor(&a_degrees), of_cofactor(&b_degrees)];
        Ok(Task { operands, order: [&[main], &others[..]].concat(), inputs, support, lengths, degrees, method, cx })
    }

    fn volume(&self, target: usize) -> f64 {
        let rows = GcdImages { lengths: self.lengths, targets: Vec::new() }.rows(target);
        self.degrees[target].iter().map(|&degree| degree as f64 + 1.0).product::<f64>() * (rows as f64).sqrt()
    }

    /// One image of a target: the smallest, or the one of an earlier image, whose monomials are then reused.
    fn image<F: Field>(&self, f: &F, earlier: Option<&(usize, Vec<Sparse<Fp>>)>, rng: &mut Rng) -> Result<Found<F>> {
        let (cx, vars) = (self.cx, self.order.len() - 1);
        let smallest = (0..3).min_by(|&s, &t| self.volume(s).total_cmp(&self.volume(t))).unwrap_or(0);
        let (target, racing) =
            (earlier.map_or(smallest, |(target, _)| *target), self.method == Method::BenOrTiwari && earlier.is_none());
        let entrants = if self.inputs[self.inputs.len() - 1].len() > 1 { 5 } else { 3 };
        let problem =
            GcdImages { lengths: self.lengths, targets: if racing { (0..entrants).collect() } else { vec![target] } };
        let coeffs = images::coefficients_in(f, &self.inputs.iter().collect::<Vec<_>>());
        let probe = Probe { f, support: &self.support, coeffs: &coeffs, problem: &problem, cx };
        let parts = match (self.method, earlier) {
            (Method::Dense, _) => {
                let (rows, all) = (problem.rows(target), (0..vars).collect::<Vec<_>>());
                cx.afford(16.0 * self.volume(target) * (rows as f64).sqrt())?;
                let grid = Grid::new(&self.support, &self.degrees[target]);
                let index = grid.index(rows);
                let row = |values: &[F::Elem], i| {
                    grid.polynomial(f, &all, vars, (0..grid.volume()).map(|m| values[index(i, m)].clone()).collect())
                };
                grid.interpolate(f, &coeffs, &problem, rng, cx)?
                    .map(|values| (0..rows).map(|i| row(&values, i)).collect())
            }
            (_, Some((_, shapes))) => probe
                .on_shapes(&shapes.iter().map(|s| s.with_coeffs(f, vec![f.one(); s.len()])).collect::<Vec<_>>(), rng)?,
            (Method::Zippel, None) => probe.zippel(&self.degrees[target], rng)?,
            _ => {
                let families: Vec<_> = (0..entrants)
                    .scan(0, |end, t| Some(std::mem::replace(end, *end + problem.rows(t))..*end))
                    .collect();
                let degrees: Vec<u64> =
                    (0..vars).map(|v| self.degrees.iter().fold(0, |most, degrees| degrees[v].max(most))).collect();
                return probe.ben_or_tiwari(&families, &degrees, rng);
            }
        };
        Ok(parts.map(|parts| (target, parts)))
    }

    /// Joins coefficients in the main variable, which comes first in the result.
    fn joined<T: Domain>(&self, parts: &[Sparse<T>]) -> Sparse<T> {
        let mut builder = crate::poly::sparse::Builder::new(&parts[0].domain, self.order.len());
        let mut monomial = vec![0; self.order.len()];
        for (power, part) in parts.iter().enumerate().rev() {
            monomial[0] = power as u64;
            part.for_each_term(|exponents, coeff| {
                monomial[1..].copy_from_slice(exponents);
                builder.push(&monomial, coeff.clone());
            });
        }
        builder.finish()
    }

    /// The gcd and the cofactors, if the candidate for a target passes the divisions.
    fn check(&self, target: usize, candidate: Sparse<D>) -> Result<Option<[Sparse<D>; 3]>> {
        let (cx, main) = (self.cx, self.order[0]);
        let mut candidate = candidate.normalized().spread(&self.order, self.order.len());
        if candidate.is_zero()
            || candidate.degree(main) as usize + 1
                != (GcdImages { lengths: self.lengths, targets: Vec::new() }).rows(target)
        {
            return Ok(None);
        }
        if !self.inputs[self.inputs.len() - 2].is_constant() {
            candidate = candidate.div_exact(&candidate.content_in(main, cx)?, cx)?;
        }
        if target == 0 {
            return divided(self.operands, candidate, cx);
        }
        let own = (target - 1) % 2;
        let Some(gcd) = self.operands[own].divide(&candidate, cx)? else { return Ok(None) };
        let other = self.operands[1 - own].divide(&gcd, cx)?;
        Ok(other.map(|other| if own == 0 { [gcd, candidate, other] } else { [gcd, other, candidate] }))
    }

    /// One attempt; `None` on bad luck.
    pub(super) fn run(&self, field: &ImageField, attempt: u32, rng: &mut Rng) -> Result<Option<[Sparse<D>; 3]>> {
        let d = &self.operands[0].domain;
        if d.is_field() {
            let found = with_field!(field, f => self.image(f, None, rng)?.map(|(target, parts)| (target, self.joined(&parts).embed(d))));
            return found.map_or(Ok(None), |(target, candidate)| self.check(target, candidate));
        }
        let Some(first) = ImageField::primes(attempt).next().map(|f| self.image(&f, None, rng)).transpose()?.flatten()
        else {
            return Ok(None);
        };
        let image = |f: &Fp, rng: &mut Rng| Ok(self.image(f, Some(&first), rng)?.map(|(_, parts)| self.joined(&parts)));
        let check = |candidate: Sparse<Integers>| self.check(first.0, candidate.embed(d));
        images::lift_divisors(&self.operands, self.joined(&first.1), attempt, &image, check, self.cx)
    }
}
