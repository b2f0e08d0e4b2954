//! Proved results from images: the degrees and the coefficients are bounded beforehand, so nothing is guessed.
//!
//! A field that is too small for the points, or too large for a word, is lifted to Z, computed there, and reduced.

use super::{Grid, Place, Probe, Problem, Solver, Support, polytope};
use crate::arith::crt::Crt;
use crate::arith::{Domain, Field, Fp, Int, Integers, Reducer, primes};
use crate::control::{Context, Result, Rng, fail};
use crate::poly::sparse::Builder;
use crate::poly::{Base, BaseKind, Sparse};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// What is known of the outputs from the inputs' sizes. Absent inputs count as minus infinity.
pub(crate) trait Bounds: Sync {
    /// A bound on any output's degree, given the inputs' degrees for the same weights, which may be negative.
    fn degree(&self, inputs: &[f64]) -> f64;
    /// For each output, a bound on the logarithm of its coefficients, given those of the inputs' 1-norms.
    fn bits(&self, inputs: &[f64]) -> Vec<f64>;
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

pub(crate) struct Reconstruction<'a, D: Domain> {
    model: &'a Sparse<D>,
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

impl<'a, D: Base> Reconstruction<'a, D> {
    /// For at least one input.
    pub(crate) fn new(
        inputs: &[&'a Sparse<D>],
        problem: &'a dyn Problem<Fp>,
        bounds: &'a dyn Bounds,
        cx: &Context,
    ) -> Result<Self> {
        let mut occurs = vec![false; inputs[0].vars()];
        inputs
            .iter()
            .filter(|input| !input.is_constant())
            .flat_map(|input| input.occurring())
            .for_each(|var| occurs[var] = true);
        let vars: Vec<usize> = (0..occurs.len()).filter(|&var| occurs[var]).collect();
        cx.afford(16.0 * problem.outputs() as f64)?;
        let support = Support::new(inputs, &vars, cx)?;
        let coeffs: Vec<Int> =
            inputs.iter().flat_map(|input| input.coeffs.iter().map(|c| input.domain.lift(c))).collect();
        let norm = |span: &std::ops::Range<usize>| match &coeffs[span.clone()] {
            [only] => only.log2(),
            terms => terms.iter().fold(Int::ZERO, |sum, c| &sum + &c.abs()).log2(),
        };
        let bits = bounds.bits(&support.spans.iter().map(norm).collect::<Vec<_>>());
        let degrees =
            cx.map(0.0, 0..vars.len(), |var| Ok(extent(&support, bounds, &[var], 1.0).clamp(0.0, 1e18) as u64))?;
        Ok(Reconstruction {
            model: inputs[0],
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
        8.0 * self.volume() * self.problem.outputs() as f64 * self.fields().1
    }

    /// The base itself, if it has enough elements for the points.
    fn own_field(&self) -> Option<Fp> {
        let BaseKind::Word(f) = self.model.domain.kind() else { return None };
        let needed = if self.monomials.is_some() {
            self.volume().powi(2)
        } else {
            4.0 * self.degrees.iter().copied().max().unwrap_or(0) as f64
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
        (self.problem.work() + 2.0 * self.support.terms() as f64 + 4e3 * (1.5 + self.problem.outputs() as f64))
            * f.cost()
    }

    /// Nanoseconds for [`run`](Self::run).
    pub(crate) fn cost(&self) -> f64 {
        let ((f, count), outputs) = (self.fields(), self.problem.outputs());
        let image = match self.monomials {
            Some(_) => self.volume() * self.sparse_point_cost(&f),
            None => Grid::cost(&self.support, &self.degrees, self.problem.work(), outputs, &f),
        };
        let remaindering = self
            .bits
            .iter()
            .map(|bits| Crt::cost((bits / primes::IMAGE_BITS).min(count - 1.0) as usize + 1))
            .sum::<f64>();
        count * (image + 8e3) + self.volume() * remaindering
    }

    /// Moves to sparse interpolation if that costs less than `limit` nanoseconds, and tells whether it did.
    pub(crate) fn go_sparse(&mut self, limit: f64, cx: &Context) -> Result<bool> {
        let (f, count) = self.fields();
        if !self.vars.is_empty() && self.degrees.iter().all(|degree| degree >> 40 == 0) {
            let steps = (limit / count / self.sparse_point_cost(&f)).min(5e7) as usize;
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
        if self.dimension() >= 3 && limit > 3e7 { self.go_sparse(limit, cx).map(drop) } else { Ok(()) }
    }

    /// The outputs.
    pub(crate) fn run(&self, cx: &Context) -> Result<Vec<Sparse<D>>> {
        let (d, outputs) = (&self.model.domain, self.problem.outputs());
        let mut memory = cx.charge(24.0 * self.volume() * outputs as f64)?;
        let (grid, volume) =
            (self.monomials.is_none().then(|| Grid::new(&self.support, &self.degrees)), self.volume() as usize);
        let index = grid.as_ref().map(|grid| grid.index(outputs));
        let index = |output, term| index.as_ref().map_or(output * volume + term, |index| index(output, term));
        let image = |f: &Fp, coeffs: &[u64], rng: &mut Rng| match (&grid, &self.monomials) {
            _ if self.vars.is_empty() => {
                let value = |span: &std::ops::Range<usize>| if span.is_empty() { 0 } else { coeffs[span.start] };
                let values = || self.support.spans.iter().map(value).collect();
                let (image, lucky) = self.problem.images_at(f, Place { corner: &[], start: 0 }, &values, 1, cx)?;
                Ok(lucky[0].then_some(image))
            }
            (Some(grid), _) => grid.interpolate(f, coeffs, self.problem, rng, cx),
            (None, monomials) => {
                let (probe, monomials) = (
                    Probe { f, support: &self.support, coeffs, problem: self.problem, cx },
                    monomials.as_ref().unwrap_or(&self.support),
                );
                let (start, ratio) = (probe.random_point(rng), probe.random_point(rng));
                let [nodes, ratios] = [monomials, &self.support].map(|support| support.monomials_at(f, &ratio));
                Solver::new(probe.ring(), monomials, &nodes)?
                    .map_or(Ok(None), |solver| solver.solve(probe.progression(&start, &ratios), &start))
            }
        };
        let polynomial = |coeffs: Vec<D::Elem>| match (&grid, &self.monomials) {
            (None, Some(monomials)) => {
                let (mut builder, mut exponents) = (Builder::new(d, self.model.vars()), vec![0; self.model.vars()]);
                for (term, coeff) in coeffs.into_iter().enumerate().filter(|(_, coeff)| !d.is_zero(coeff)) {
                    self.vars.iter().zip(&monomials.exponents).for_each(|(&var, column)| exponents[var] = column[term]);
                    builder.push(&exponents, coeff);
                }
                builder.finish()
            }
            (grid, _) => grid.as_ref().map_or_else(
                || self.model.zero_like(),
                |grid| grid.polynomial(d, &self.vars, self.model.vars(), coeffs),
            ),
        };
        let (mut rng, work) = (self.seed.map_or_else(|| cx.rng(), Rng::new), self.cost());
        if let Some(f) = self.own_field() {
            for _ in 0..ATTEMPTS {
                if let Some(residues) = image(&f, &Integers::reduce(&self.coeffs, &f), &mut rng)? {
                    let output = |i| {
                        Ok(polynomial((0..volume).map(|term| d.embed_owned(residues[index(i, term)].into())).collect()))
                    };
                    return cx.map(10.0 * residues.len() as f64, 0..outputs, output);
                }
            }
        }

        let needed = |bits: f64| bits.max(0.0) * (1.0 + 1e-9) + 1.01;
        let goal = needed(self.bits.iter().copied().fold(0.0, f64::max));
        cx.afford(8.0 * (volume * outputs) as f64 * goal / 49.0)?;
        memory.set(8 * volume * outputs * (goal as usize / 49 + 3))?;
        // An unlucky prime divides an input coefficient or an output, so there are only so many.
        let limit = 64 + (2.0 * goal + self.coeffs.iter().map(Int::bits).sum::<usize>() as f64) as usize / 49;
        let (reducer, done, mut supply) =
            (Reducer::new(&self.coeffs), AtomicUsize::new(0), primes::image_primes().take(limit));
        let (mut fields, mut images, mut covered) = (Vec::new(), Vec::new(), vec![0.0]);
        while let Some(missing) = covered.last().map(|bits| goal - bits).filter(|&missing| missing > 0.0) {
            let batch =
                supply.by_ref().take((missing / 50.0).ceil() as usize).map(|f| cx.check().map(|()| (f, rng.word())));
            let batch: Vec<(Fp, u64)> = batch.collect::<Result<_>>()?;
            if batch.is_empty() || goal > 2e7 {
                fail!(Limit, "the supply of primes ran out for coefficients of {goal:.0} bits");
            }
            let results = cx.map(work, &batch, |(f, seed)| {
                cx.report("primes", done.fetch_add(1, Relaxed), (goal / 50.0).ceil() as usize)?;
                image(f, &reducer.residues(f), &mut Rng::new(*seed))
            })?;
            for ((f, _), residues) in batch.into_iter().zip(results).filter_map(|(prime, image)| Some((prime, image?)))
            {
                covered.push(covered[fields.len()] + (f.modulus() as f64).log2());
                fields.push(f);
                images.push(residues);
            }
        }
        let counts: Vec<usize> =
            self.bits.iter().map(|&bits| covered.partition_point(|&have| have < needed(bits))).collect();
        let (mut results, mut first) = (Vec::with_capacity(outputs), 0);
        for run in counts.chunk_by(|a, b| a == b) {
            let crt = Crt::new(&fields[..run[0]], cx)?;
            let values =
                crt.combine(run.len() * volume, |i, j| images[i][index(first + j / volume, j % volume)], cx)?;
            memory.grow(values.iter().map(|value| 16 + value.heap_bytes()).sum())?;
            let mut values = values.into_iter().map(|value| d.embed_owned(value));
            results.extend(run.iter().map(|_| polynomial(values.by_ref().take(volume).collect())));
            first += run.len();
        }
        Ok(results)
    }
}
