//! The square-free factors of a determinant by sparse interpolation, after Jinadu and Monagan.
//!
//! They make the images monic in one variable, and so must interpolate rational functions. Here the images are taken
//! along parallel lines a + z·b. A factor R then has the same leading coefficient on every line, so the constant term of
//! its monic image is R(a) up to one number, and plain polynomial interpolation will do. For t terms in the longest
//! factor it takes a few times t lines, whatever the size of the determinant.
//!
//! Factors are accepted when they explain the determinant along two more lines, each modulo a fresh random prime.

use super::lines::{Lines, Plan};
use super::{Factors, degree_bound, occurring};
use crate::arith::vector::LANES;
use crate::arith::{Fp, primes};
use crate::coeff::{Domain, Field, Integers};
use crate::control::{Context, Result, Rng};
use crate::matrix::Matrix;
use crate::modular::{Driver, Fractions, Kernel, Numbers, Outcome, Prime, PrimeImage, Residues, Schedule};
use crate::poly::factor::Powers;
use crate::poly::images::{Images, Probe, Problem, Support, lane, set_lane};
use crate::poly::{Base, BaseKind, Coefficients, Order, Poly, Ring, Sparse, with_base};

/// Attempts with other primes and points before the determinant is expanded after all.
const ATTEMPTS: u32 = 4;
const CHECKS: usize = 2;
/// Lines of a higher degree cost more than they can save.
const MAX_DEGREE: u128 = 1 << 16;
/// The primes of one attempt, some four thousand, may make up a modulus of this length.
const MAX_BITS: f64 = 2e5;

pub(super) struct Interpolator<'a> {
    ring: &'a Ring,
    /// Factors in the symbols from here on alone are not wanted.
    parameters: usize,
    /// The base, unless that is Z.
    field: Option<Fp>,
    rng: Rng,
    cx: &'a Context,
}

/// What the known factors leave of a determinant along a random line.
struct Survey {
    /// Of each known factor.
    multiplicities: Vec<u64>,
    /// The degree of the rest, and of the wanted part of it.
    degrees: [u64; 2],
    /// The degree and the multiplicity of each square-free factor of that part.
    shape: Vec<(u64, u64)>,
}

/// The values of the unknown square-free factors at a point.
struct BlackBox<'a> {
    lines: Lines<'a>,
    direction: Vec<u64>,
    /// Moves a line in the variables but not in the parameters; `None` if there is no content to remove.
    shift: Option<Vec<u64>>,
    survey: &'a Survey,
}

fn random_point(f: &Fp, count: usize, rng: &mut Rng) -> Vec<u64> {
    (0..count).map(|_| f.random_unit(rng)).collect()
}

/// A random step in those of the symbols `vars` that come before the parameters.
fn random_shift(f: &Fp, vars: &[usize], parameters: usize, rng: &mut Rng) -> Vec<u64> {
    vars.iter().map(|&var| if var < parameters { f.random_unit(rng) } else { 0 }).collect()
}

fn shifted(f: &Fp, point: &[u64], shift: &[u64]) -> Vec<u64> {
    point.iter().zip(shift).map(|(a, b)| f.add(a, b)).collect()
}

fn shape(pieces: &[(Sparse<Fp>, u64)]) -> Vec<(u64, u64)> {
    pieces.iter().map(|(piece, multiplicity)| (piece.degree(0), *multiplicity)).collect()
}

impl BlackBox<'_> {
    fn pieces(&self, f: &Fp, point: &[u64], direction: &[u64], cx: &Context) -> Result<Option<Powers<Fp>>> {
        let image = |point: &[u64]| self.lines.quotient(point, direction, &self.survey.multiplicities);
        let Some(mut rest) = image(point)?.filter(|rest| !rest.is_zero()) else { return Ok(None) };
        if let Some(shift) = &self.shift {
            let Some(other) = image(&shifted(f, point, shift))? else { return Ok(None) };
            [_, rest, _] = rest.gcd_cofactors(&other, cx)?;
        }
        rest.square_free(cx).map(Some)
    }
}

impl Problem<Fp> for BlackBox<'_> {
    fn outputs(&self) -> usize {
        self.survey.shape.len()
    }

    fn work(&self) -> f64 {
        self.lines.work()
    }

    fn images(&self, f: &Fp, values: Vec<u64>, width: usize, cx: &Context) -> Result<Images<Fp>> {
        let (mut outputs, mut lucky) = (vec![0; self.outputs() * width], vec![false; width]);
        let all = cx.map(self.work() * width as f64, 0..width, |i| {
            self.pieces(f, &lane(&values, width, i), &self.direction, cx)
        })?;
        for (i, pieces) in all.into_iter().enumerate() {
            if let Some(pieces) = pieces.filter(|pieces| shape(pieces) == self.survey.shape) {
                set_lane(&mut outputs, width, i, pieces.iter().map(|(piece, _)| piece.coefficient(0, 0).leading()));
                lucky[i] = true;
            }
        }
        Ok((outputs, lucky))
    }
}

/// The square-free factors that a survey has found to be missing.
struct Unknowns<'a> {
    plan: Plan,
    survey: Survey,
    vars: &'a [usize],
    parameters: usize,
    cx: &'a Context,
}

impl Unknowns<'_> {
    /// The factors modulo a prime, monic, on the monomials of an earlier image if there is one.
    fn image(&self, f: &Fp, earlier: Option<&[Sparse<Fp>]>, rng: &mut Rng) -> Result<Option<Vec<Sparse<Fp>>>> {
        let Unknowns { ref plan, ref survey, vars, parameters, cx } = *self;
        let count = vars.len();
        let [whole, wanted] = survey.degrees;
        // One node more than the degree, and then whole vectors.
        let nodes: Vec<u64> = (0..(whole + 1).next_multiple_of(LANES as u64)).collect();
        let shift = (whole > wanted).then(|| random_shift(f, vars, parameters, rng));
        let direction = random_point(f, count, rng);
        let problem = BlackBox { lines: Lines::new(plan, f, &nodes, cx)?, direction, shift, survey };
        // The black box takes the point itself, so its inputs are the coordinates.
        let coordinates: Vec<_> = (0..count).map(|i| Sparse::power_of(f, count, i, 1)).collect();
        let support = Support::new(&coordinates.iter().collect::<Vec<_>>(), &(0..count).collect::<Vec<_>>(), cx)?;
        let probe = Probe { f, support: &support, coeffs: &vec![1; count], problem: &problem, cx };
        let found = if let Some(shapes) = earlier {
            let shapes: Vec<_> = shapes.iter().map(|shape| shape.with_coeffs(f, vec![1; shape.len()])).collect();
            // A factor that has lost a term may have been made monic by another one.
            probe.on_shapes(&shapes, rng)?.filter(|found| found.iter().zip(&shapes).all(|(a, b)| a.len() == b.len()))
        } else {
            // A line along each axis bounds the degrees in its variable.
            let point = random_point(f, count, rng);
            let mut degrees = Vec::new();
            for axis in 0..count {
                let direction: Vec<u64> = (0..count).map(|i| u64::from(i == axis)).collect();
                let Some(pieces) = problem.pieces(f, &point, &direction, cx)? else { return Ok(None) };
                degrees.push(pieces.iter().map(|(piece, _)| piece.degree(0)).max().unwrap_or(0));
            }
            let all = 0..problem.outputs();
            probe.ben_or_tiwari(&[all], &degrees, rng)?.map(|(_, found)| found)
        };
        Ok(found.map(|found| found.into_iter().map(Sparse::normalized).collect()))
    }
}

fn residues(factors: &[Sparse<Fp>]) -> Residues {
    factors.iter().map(|factor| factor.coeffs.clone()).collect()
}

impl<'a> Interpolator<'a> {
    /// `None` if the ring's field is too small for random points, or too large for a word.
    pub(super) fn new(ring: &'a Ring, parameters: usize, cx: &'a Context) -> Option<Self> {
        let field = match ring.base() {
            BaseKind::Integers(_) => None,
            BaseKind::Word(f) if f.modulus() >> 31 != 0 => Some(*f),
            _ => return None,
        };
        Some(Interpolator { ring, parameters, field, rng: cx.rng(), cx })
    }

    fn random_field(&mut self) -> Fp {
        self.field.unwrap_or_else(|| random_prime(&mut self.rng))
    }

    fn point(&mut self, f: &Fp, count: usize) -> Vec<u64> {
        random_point(f, count, &mut self.rng)
    }

    /// A matrix at a random point modulo a prime.
    pub(super) fn value(&mut self, matrix: &Matrix) -> Result<Matrix> {
        let (f, vars) = (self.random_field(), (0..self.ring.vars()).collect::<Vec<_>>());
        let ring = Ring::assemble(Coefficients::Modular(f.modulus().into()), vec!["x".into()], Vec::new(), Order::Lex)?;
        let (support, coeffs) = with_base!(self.ring, d => {
            let entries: Vec<_> = matrix.entries().iter().map(|entry| &entry.value(d).num).collect();
            (Support::new(&entries, &vars, self.cx)?, entries.iter().flat_map(|entry| &entry.coeffs).map(|c| f.embed(&d.representative(c).unwrap_or_default())).collect::<Vec<_>>())
        });
        let (monomials, zero) = (support.monomials_at(&f, &self.point(&f, vars.len())), ring.constant(0));
        let entry = |span: &std::ops::Range<usize>| match span.is_empty() {
            true => zero.clone(),
            false => ring.constant(f.dot(&monomials[span.clone()], &coeffs[span.clone()])),
        };
        Matrix::new(&ring, matrix.rows(), matrix.columns(), support.spans.iter().map(entry).collect())
    }

    /// `None` if the line is unlucky.
    fn survey(&mut self, block: &Matrix, known: &[Poly], vars: &[usize]) -> Result<Option<Survey>> {
        let (cx, f, bound) = (self.cx, self.random_field(), degree_bound(block));
        let degree = known.iter().filter_map(Poly::total_degree).fold(bound, u128::max) as u64;
        let (plan, nodes) = (Plan::new(block, known, vars, cx)?, (0..=degree).collect::<Vec<_>>());
        let (lines, point, direction) =
            (Lines::new(&plan, &f, &nodes, cx)?, self.point(&f, vars.len()), self.point(&f, vars.len()));
        let mut images = cx.map(0.0, lines.values(&point, &direction)?, |values| lines.interpolate(values))?;
        if images[0].is_zero() || images[1..].iter().any(Sparse::is_constant) {
            return Ok(None);
        }
        let (mut rest, mut multiplicities) = (images.remove(0), vec![0; known.len()]);
        for (image, multiplicity) in images.iter().zip(&mut multiplicities) {
            while let Some(quotient) = rest.divide(image, cx)? {
                (rest, *multiplicity) = (quotient, *multiplicity + 1);
            }
        }
        let whole = rest.degree(0);
        if vars.last() >= Some(&self.parameters) {
            let elsewhere = shifted(&f, &point, &random_shift(&f, vars, self.parameters, &mut self.rng));
            let Some(other) = lines.quotient(&elsewhere, &direction, &multiplicities)? else { return Ok(None) };
            [_, rest, _] = rest.gcd_cofactors(&other, cx)?;
        }
        Ok(Some(Survey { multiplicities, degrees: [whole, rest.degree(0)], shape: shape(&rest.square_free(cx)?) }))
    }

    /// The candidates with their multiplicities, if they explain the determinant.
    fn check(&mut self, block: &Matrix, candidates: Vec<Poly>, vars: &[usize]) -> Result<Option<Vec<(Poly, u64)>>> {
        let mut agreed = None;
        for _ in 0..CHECKS {
            match self.survey(block, &candidates, vars)? {
                Some(Survey { multiplicities, degrees: [_, 0], .. })
                    if agreed.as_ref().is_none_or(|m| *m == multiplicities) =>
                {
                    agreed = Some(multiplicities);
                }
                _ => return Ok(None),
            }
        }
        Ok(agreed.map(|multiplicities| candidates.into_iter().zip(multiplicities).collect()))
    }

    /// One attempt at coprime polynomials, and their powers that make up the determinant.
    fn attempt(
        &mut self,
        block: &Matrix,
        known: &[Poly],
        vars: &[usize],
        driver: &mut Driver,
    ) -> Result<Option<Vec<(Poly, u64)>>> {
        let Interpolator { ring, parameters, cx, .. } = *self;
        let Some(mut survey) = self.survey(block, known, vars)? else { return Ok(None) };
        // Known factors that do not divide this determinant need not be evaluated along every line.
        let present = known.iter().zip(&survey.multiplicities).filter(|(_, multiplicity)| **multiplicity > 0);
        let mut known: Vec<Poly> = present.map(|(factor, _)| factor.clone()).collect();
        survey.multiplicities.retain(|&multiplicity| multiplicity > 0);
        if survey.shape.is_empty() {
            return self.check(block, known, vars);
        }
        let unknowns = Unknowns { plan: Plan::new(block, &known, vars, cx)?, survey, vars, parameters, cx };
        let field = match self.field {
            Some(field) => field,
            None => driver.prime()?.field,
        };
        let Some(first) = unknowns.image(&field, None, &mut self.rng)? else { return Ok(None) };
        // Over a prime field the image is the result.
        if self.field.is_some() {
            known.extend(first.into_iter().map(|factor| ring.wrap(factor.spread(vars, ring.vars()))));
            return self.check(block, known, vars);
        }
        let on_known_terms = |prime: &Prime| {
            let image = unknowns.image(&prime.field, Some(&first), &mut prime.rng())?;
            Ok(image.map_or(Outcome::Stray, |factors| Outcome::Image(residues(&factors))))
        };
        // A monic factor times its least common denominator is primitive.
        let primitive = |(shape, row): (&Sparse<Fp>, &Fractions)| {
            ring.wrap(shape.with_coeffs(&Integers, row.numerators.iter().cloned()).spread(vars, ring.vars()))
        };
        let verify = |rows: &[Fractions]| {
            self.check(block, known.iter().cloned().chain(first.iter().zip(rows).map(primitive)).collect(), vars)
        };
        let kernel = Kernel::new(&on_known_terms, Schedule::OneByOne);
        driver.verified(&kernel, PrimeImage { field, rows: residues(&first) }, Numbers::Rationals, MAX_BITS, verify)
    }

    /// Multiplies the factors by those of a determinant, and tells whether it found them.
    pub(super) fn factor(&mut self, block: &Matrix, factors: &mut Factors) -> Result<bool> {
        let bound = degree_bound(block);
        if !(1..=MAX_DEGREE).contains(&bound) {
            return Ok(false);
        }
        let vars = occurring(block.entries());
        let generators: Vec<Poly> = vars.iter().map(|&var| self.ring.symbol(var)).collect();
        let fits = |poly: &&Poly| {
            poly.total_degree() <= Some(bound)
                && occurring(std::slice::from_ref(poly)).iter().all(|var| vars.contains(var))
        };
        let others = factors.0.iter().map(|(factor, _)| factor).filter(|factor| factor.term_count() > 1);
        let known: Vec<Poly> = generators.iter().chain(others).filter(fits).cloned().collect();
        let driver = Driver::listed(Rng::new(self.rng.word()), self.cx);
        let Some(powers) = driver.retry(ATTEMPTS, |driver| self.attempt(block, &known, &vars, driver))? else {
            return Ok(false);
        };
        powers.iter().try_for_each(|(poly, multiplicity)| factors.multiply(poly, *multiplicity, self.cx))?;
        Ok(true)
    }
}

/// A prime of 62 bits.
pub(super) fn random_prime(rng: &mut Rng) -> Fp {
    Fp::new(std::iter::repeat_with(|| rng.word() >> 2 | 1 << 61 | 1).find(|&n| primes::is_prime(n)).unwrap_or(2))
}
