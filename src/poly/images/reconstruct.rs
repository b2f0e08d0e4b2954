//! Proved results from images: the degrees and the coefficients are bounded beforehand, so nothing is guessed.
//!
//! A field that is too small for the points, or too large for a word, is lifted to Z, computed there, and reduced. An
//! extension is first [covered](Cover) by polynomials.

use super::cover::Cover;
use super::{Grid, Place, Probe, Problem, Solver, Support, polytope};
use crate::arith::crt::Crt;
use crate::arith::{Fp, Int, Reducer, primes};
use crate::coeff::{Domain, Integers, Lift};
use crate::control::{Context, Result, Rng, fail};
use crate::modular::{Driver, Kernel, Outcome, Prime, RESIDUE_BYTES, Schedule};
use crate::poly::sparse::Builder;
use crate::poly::{Base, BaseKind, Sparse};

/// What is known of the outputs from the inputs' sizes. Absent inputs count as minus infinity.
pub(crate) trait Bounds: Sync {
    /// A bound on any output's degree, given the inputs' degrees for the same weights, which may be negative.
    fn degree(&self, inputs: &[f64]) -> f64;
    /// For each output, a bound on the logarithm of its coefficients, given those of the inputs' 1-norms.
    fn bits(&self, inputs: &[f64]) -> Vec<f64>;
    /// For each of so many outputs, its degree as a homogeneous polynomial in the inputs.
    fn orders(&self, outputs: usize) -> Vec<usize>;
}

/// The logarithm of the Euclidean norm of a row, from those of its entries. By Hadamard's inequality on the unit
/// torus, the sum of these over the rows bounds every coefficient of a determinant.
pub(crate) fn hadamard_bits(row: impl Iterator<Item = f64> + Clone) -> f64 {
    let top = row.clone().fold(f64::NEG_INFINITY, f64::max);
    if top.is_finite() { top + row.map(|bits| (2.0 * (bits - top)).exp2()).sum::<f64>().log2() / 2.0 } else { 0.0 }
}

/// The bound on `sign` times the outputs' degree in a set of variables.
pub(super) fn extent(support: &Support, bounds: &dyn Bounds, set: &[usize], sign: f64) -> f64 {
    let weight = |term: usize| sign * set.iter().map(|&var| support.exponents[var][term] as f64).sum::<f64>();
    let degrees: Vec<f64> =
        support.spans.iter().map(|span| span.clone().map(weight).fold(f64::NEG_INFINITY, f64::max)).collect();
    let bound = bounds.degree(&degrees).max(-1e18);
    (bound + 1e-6 + 1e-12 * bound.abs()).floor()
}

/// Attempts with fresh points in a field that the caller gave, before it is lifted to Z.
const ATTEMPTS: usize = 3;
/// What a term of an output takes besides its residues and the limbs of a long coefficient.
const TERM_BYTES: usize = 16;
/// Nanoseconds to turn one residue into a term.
const TERM_NANOS: f64 = 10.0;
/// Nanoseconds to map a term of a cover back, for each prime in its coefficient.
const FOLD_NANOS: f64 = 100.0;
/// Nanoseconds to prepare an image, whatever its size.
const IMAGE_NANOS: f64 = 8e3;
/// A field serves a grid if it has so many elements for each node of a variable.
const ELEMENTS_A_NODE: f64 = 4.0;
/// The field products of sparse interpolation for each point: to advance a term of the inputs, to solve for a term of
/// an output, and for the tree of nodes that all outputs share.
const PRODUCTS_AN_INPUT_TERM: f64 = 2.0;
const PRODUCTS_AN_OUTPUT_TERM: f64 = 4e3;
const PRODUCTS_A_NODE: f64 = 6e3;
/// The search for the monomials takes degrees below this, and at most so many steps.
const MAX_SPARSE_DEGREE: u64 = 1 << 40;
const MAX_SEARCH_STEPS: f64 = 5e7;
/// It pays from this many variables, and against a method that takes this many nanoseconds.
const SPARSE_DIMENSION: usize = 3;
const SPARSE_NANOS: f64 = 3e7;

pub(crate) struct Reconstruction<'a, D: Domain> {
    model: &'a Sparse<D>,
    cover: Option<Cover<D>>,
    problem: &'a dyn Problem<Fp>,
    bounds: &'a dyn Bounds,
    vars: Vec<usize>,
    support: Support,
    coeffs: Vec<Int>,
    degrees: Vec<u64>,
    bits: Vec<f64>,
    /// The outputs' possible monomials, when they are interpolated on those rather than on a grid.
    monomials: Option<Support>,
    /// Fixes the points.
    seed: Option<u64>,
}

/// The variables that occur, the monomials in them, and the least lifts of the coefficients, for a domain that lifts.
fn lifted_terms<D: Domain>(inputs: &[&Sparse<D>], cx: &Context) -> Result<(Vec<usize>, Support, Vec<Int>)> {
    let mut occurs = vec![false; inputs[0].vars()];
    for var in inputs.iter().filter(|input| !input.is_constant()).flat_map(|input| input.occurring()) {
        occurs[var] = true;
    }
    let vars: Vec<usize> = (0..occurs.len()).filter(|&var| occurs[var]).collect();
    let support = Support::new(inputs, &vars, cx)?;
    let Some(lift) = inputs[0].domain.as_lift() else { fail!(Internal, "an extension was not covered") };
    Ok((vars, support, inputs.iter().flat_map(|input| &input.coeffs).map(|c| lift.lift(c)).collect()))
}

impl<'a, D: Base> Reconstruction<'a, D> {
    /// For at least one input.
    pub(crate) fn new(
        inputs: &[&'a Sparse<D>],
        problem: &'a dyn Problem<Fp>,
        bounds: &'a dyn Bounds,
        cx: &Context,
    ) -> Result<Self> {
        cx.afford(TERM_BYTES as f64 * problem.outputs() as f64)?;
        let model = inputs[0];
        if model.domain.convolution_stride() > 1 {
            let terms = inputs.iter().map(|input| input.len() * (TERM_BYTES + 8 * input.layout.words())).sum::<usize>();
            cx.afford(2.0 * (terms * model.domain.convolution_stride()) as f64)?;
        }
        let cover = Cover::new(inputs);
        let (vars, support, coeffs) = match &cover {
            Some(cover) => lifted_terms(&cover.inputs.iter().collect::<Vec<_>>(), cx)?,
            None => lifted_terms(inputs, cx)?,
        };
        let norm = |span: &std::ops::Range<usize>| match &coeffs[span.clone()] {
            [only] => only.log2(),
            terms => terms.iter().fold(Int::ZERO, |sum, c| &sum + &c.abs()).log2(),
        };
        let bits = bounds.bits(&support.spans.iter().map(norm).collect::<Vec<_>>());
        let degrees =
            cx.map(0.0, 0..vars.len(), |var| Ok(extent(&support, bounds, &[var], 1.0).clamp(0.0, 1e18) as u64))?;
        Ok(Reconstruction {
            model,
            cover,
            problem,
            bounds,
            vars,
            support,
            coeffs,
            degrees,
            bits,
            monomials: None,
            seed: None,
        })
    }

    /// The variables that occur.
    pub(crate) fn dimension(&self) -> usize {
        self.vars.len()
    }

    /// The bounds on the outputs' degrees in the variables that occur.
    pub(crate) fn degrees(&self) -> &[u64] {
        &self.degrees
    }

    /// Takes a grid of these degrees, which are at least its own, and the points of every other run with this seed.
    pub(crate) fn on_grid(self, degrees: &[u64], seed: u64) -> Self {
        Reconstruction { degrees: degrees.to_vec(), monomials: None, seed: Some(seed), ..self }
    }

    /// The coefficients that are interpolated for one output.
    pub(crate) fn volume(&self) -> f64 {
        self.monomials
            .as_ref()
            .map_or_else(|| self.degrees.iter().map(|&degree| degree as f64 + 1.0).product(), |m| m.terms() as f64)
    }

    pub(crate) fn is_sparse(&self) -> bool {
        self.monomials.is_some()
    }

    /// The memory of all the images.
    pub(crate) fn bytes(&self) -> f64 {
        RESIDUE_BYTES as f64 * self.volume() * self.problem.outputs() as f64 * self.fields().1
    }

    /// The prime field of the base, if it has enough elements for the points.
    fn own_field(&self) -> Option<Fp> {
        let f = match self.model.domain.kind() {
            BaseKind::Word(f) => f,
            BaseKind::Finite(field) => field.word_base()?,
            _ => return None,
        };
        let needed = if self.monomials.is_some() {
            self.volume().powi(2)
        } else {
            ELEMENTS_A_NODE * self.degrees.iter().copied().max().unwrap_or(0) as f64
        };
        (f.modulus() as f64 >= needed).then_some(f)
    }

    /// The field that images are taken in, or one like it, and how many fields.
    fn fields(&self) -> (Fp, f64) {
        let lifted = || {
            (primes::cached()[0], ((self.bits.iter().copied().fold(0.0, f64::max) + 1.0) / primes::IMAGE_BITS).ceil())
        };
        self.own_field().map_or_else(lifted, |f| (f, 1.0))
    }

    fn sparse_point_cost(&self, f: &Fp) -> f64 {
        let inputs = PRODUCTS_AN_INPUT_TERM * self.support.terms() as f64;
        let outputs = PRODUCTS_AN_OUTPUT_TERM * self.problem.outputs() as f64;
        (self.problem.work() + inputs + outputs + PRODUCTS_A_NODE) * f.cost()
    }

    /// Nanoseconds for [`run`](Self::run).
    pub(crate) fn cost(&self) -> f64 {
        let (f, count) = self.fields();
        let outputs = self.problem.outputs();
        let image = match self.monomials {
            Some(_) => self.volume() * self.sparse_point_cost(&f),
            None => Grid::cost(&self.support, &self.degrees, self.problem.work(), outputs, &f),
        };
        let remaindering = self
            .bits
            .iter()
            .map(|bits| Crt::cost((bits / primes::IMAGE_BITS).min(count - 1.0) as usize + 1))
            .sum::<f64>();
        let folding = self.cover.as_ref().map_or(0.0, |_| outputs as f64 * FOLD_NANOS * count);
        count * (image + IMAGE_NANOS) + self.volume() * (remaindering + folding)
    }

    /// Moves to sparse interpolation if that costs less than `limit` nanoseconds, and tells whether it did.
    pub(crate) fn go_sparse(&mut self, limit: f64, cx: &Context) -> Result<bool> {
        let (f, count) = self.fields();
        if !self.vars.is_empty() && self.degrees.iter().all(|&degree| degree < MAX_SPARSE_DEGREE) {
            let steps = (limit / count / self.sparse_point_cost(&f)).min(MAX_SEARCH_STEPS) as usize;
            self.monomials = polytope::monomials(&self.support, self.bounds, steps, cx)?;
            if self.cost() > limit {
                self.monomials = None;
            }
        }
        Ok(self.monomials.is_some())
    }

    /// Moves to sparse interpolation if that beats both the grid and a `rival` method. With few variables, or little
    /// work at all, looking for the monomials does not pay.
    pub(crate) fn consider_sparse(&mut self, rival: f64, cx: &Context) -> Result<()> {
        let limit = self.cost().min(rival);
        if self.dimension() >= SPARSE_DIMENSION && limit > SPARSE_NANOS {
            self.go_sparse(limit, cx).map(drop)
        } else {
            Ok(())
        }
    }

    /// The outputs.
    pub(crate) fn run(&self, cx: &Context) -> Result<Vec<Sparse<D>>> {
        let Some(cover) = &self.cover else { return self.run_over(self.model, cx) };
        let outputs = self.run_over(&cover.inputs[0], cx)?;
        let orders = self.bounds.orders(outputs.len());
        let nanos = FOLD_NANOS * self.volume() * outputs.len() as f64;
        cx.map(nanos, outputs.into_iter().zip(orders), |(output, order)| {
            cover.image(&self.model.domain, &output, order, cx)
        })
    }

    /// The outputs as polynomials like this one, over a domain that lifts.
    fn run_over<T: Domain>(&self, model: &Sparse<T>, cx: &Context) -> Result<Vec<Sparse<T>>> {
        let d = &model.domain;
        let outputs = self.problem.outputs();
        // The terms and one image, in floats since the volume may be absurd.
        let mut memory = cx.charge((TERM_BYTES + RESIDUE_BYTES) as f64 * self.volume() * outputs as f64)?;
        let volume = self.volume() as usize;
        let points = match &self.monomials {
            Some(monomials) => Points::Progression(monomials),
            None => Points::Grid(Grid::new(&self.support, &self.degrees)),
        };
        // Where the coefficient of a term of an output stands in an image.
        let on_grid = if let Points::Grid(grid) = &points { Some(grid.index(outputs)) } else { None };
        let place = |output, term| on_grid.as_ref().map_or(output * volume + term, |place| place(output, term));
        let mut rng = self.seed.map_or_else(|| cx.rng(), Rng::new);
        if let Some(f) = self.own_field() {
            for _ in 0..ATTEMPTS {
                if let Some(residues) = self.image(&points, &f, &Integers::reduce(&self.coeffs, &f), &mut rng, cx)? {
                    let output = |i| {
                        let coeffs = (0..volume).map(|term| d.embed_owned(residues[place(i, term)].into()));
                        Ok(self.polynomial(model, &points, coeffs.collect()))
                    };
                    return cx.map(TERM_NANOS * residues.len() as f64, 0..outputs, output);
                }
            }
        }

        // From here on the driver declares the images.
        memory.set(TERM_BYTES * volume * outputs)?;
        let reducer = Reducer::new(&self.coeffs);
        let image = |prime: &Prime| {
            let image = self.image(&points, &prime.field, &reducer.residues(&prime.field), &mut prime.rng(), cx)?;
            Ok(image.map_or(Outcome::Rejected, |residues| Outcome::Image(vec![residues])))
        };
        let bits = self.bits.iter().copied().fold(0.0, f64::max);
        // An unlucky prime divides an input coefficient or an output, so there are only so many.
        let unlucky_bits = (bits as usize).saturating_add(self.coeffs.iter().map(Int::bits).sum());
        let schedule = Schedule::SideBySide { nanos: self.cost() / self.fields().1 };
        let kernel = Kernel::new(&image, schedule).rejecting_divisors(unlucky_bits);
        let table = Driver::listed(rng, cx).bounded(&kernel, volume * outputs, bits)?;

        // Each output takes only the primes that its own bound needs, and neighbours that need as many go together.
        let counts: Vec<usize> = self.bits.iter().map(|&bits| table.primes_for(bits)).collect();
        let mut results = Vec::with_capacity(outputs);
        for run in counts.chunk_by(|a, b| a == b) {
            let first = results.len();
            let values =
                table.integers_at(run[0], run.len() * volume, |j| place(first + j / volume, j % volume), cx)?;
            memory.grow(values.iter().map(|value| TERM_BYTES + value.heap_bytes()).sum())?;
            let mut values = values.into_iter().map(|value| d.embed_owned(value));
            results.extend(run.iter().map(|_| self.polynomial(model, &points, values.by_ref().take(volume).collect())));
        }
        Ok(results)
    }

    /// The coefficients of all outputs in a field, from those of the inputs; nothing if the field or a point is unlucky.
    fn image(&self, points: &Points, f: &Fp, coeffs: &[u64], rng: &mut Rng, cx: &Context) -> Result<Option<Vec<u64>>> {
        // Constants are their own values, and there is nothing to interpolate.
        if self.vars.is_empty() {
            let value = |span: &std::ops::Range<usize>| if span.is_empty() { 0 } else { coeffs[span.start] };
            let values = || self.support.spans.iter().map(value).collect();
            let (image, lucky) = self.problem.images_at(f, Place { corner: &[], start: 0 }, &values, 1, cx)?;
            return Ok(lucky[0].then_some(image));
        }
        match points {
            Points::Grid(grid) => grid.interpolate(f, coeffs, self.problem, rng, cx),
            Points::Progression(monomials) => {
                let probe = Probe { f, support: &self.support, coeffs, problem: self.problem, cx };
                let start = probe.random_point(rng);
                let ratio = probe.random_point(rng);
                // Along the progression each monomial is multiplied by its value at the ratio, which must tell it apart.
                let nodes = monomials.monomials_at(f, &ratio);
                let Some(solver) = Solver::new(probe.ring(), monomials, &nodes)? else { return Ok(None) };
                solver.solve(probe.progression(&start, &self.support.monomials_at(f, &ratio)), &start)
            }
        }
    }

    /// The output with these coefficients, one for each monomial that was interpolated.
    fn polynomial<T: Domain>(&self, model: &Sparse<T>, points: &Points, coeffs: Vec<T::Elem>) -> Sparse<T> {
        let d = &model.domain;
        let monomials = match points {
            Points::Grid(grid) => return grid.polynomial(d, &self.vars, model.vars(), coeffs),
            Points::Progression(monomials) => monomials,
        };
        let mut builder = Builder::new(d, model.vars());
        let mut exponents = vec![0; model.vars()];
        for (term, coeff) in coeffs.into_iter().enumerate().filter(|(_, coeff)| !d.is_zero(coeff)) {
            self.vars.iter().zip(&monomials.exponents).for_each(|(&var, column)| exponents[var] = column[term]);
            builder.push(&exponents, coeff);
        }
        builder.finish()
    }
}

/// Where the problem is evaluated.
enum Points<'a> {
    Grid(Grid<'a>),
    /// A geometric progression, with one point for each of these monomials.
    Progression(&'a Support),
}
