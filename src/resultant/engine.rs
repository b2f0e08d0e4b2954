//! The chooser over the schemes, and the state that each keeps between requests.

use super::cofactors::{self, Cofactors};
use super::ducos::{Descent, Step};
use super::half_gcd::Quotients;
use super::modular::Subresultants;
use super::restarts::Restarts;
use super::resume;
use super::{Request, bezout};
use crate::coeff::{Domain, Field, identified, identified_ref};
use crate::control::{Algorithm, Context, Result, algorithms, fail};
use crate::matrix::bareiss::Elimination;
use crate::matrix::cost::minor_product_cost;
use crate::matrix::determinant::minors_allowance;
use crate::poly::arithmetic::{Arithmetic, Polynomials, Scalars};
use crate::poly::dense::Dense;
use crate::poly::images::Reconstruction;
use crate::poly::{Base, Sparse, with_finite_field};
use rustc_hash::FxHashMap;
use std::any::Any;

algorithms! {
    /// `Minors` expands the hybrid Bézout matrix, where `Bezout` eliminates it.
    Scheme for "subresultants" {
        Classical = "classical", Ducos = "ducos", LeanDucos = "lean-ducos", HalfGcd = "half-gcd",
        Modular = "modular", Sparse = "sparse", Bezout = "bezout", Minors = "minors",
    }
}

/// Up to this degree, the 2^m minors of the Bézout matrix are worth a try.
const MINORS_DEGREE: usize = 16;
/// Subresultants that a descent passes on its way are kept up to this size in all.
const SPARE_BYTES: usize = 32 << 20;
/// The images of a request are held until it is complete, so they may take this much; a descent needs no such room.
const IMAGE_BYTES: f64 = 48e6;

/// Receives S_k, lowest coefficient first, or its principal coefficient alone if the flag is set.
pub(super) type Sink<'a, D> = &'a mut dyn FnMut(usize, bool, Vec<Sparse<D>>) -> Result<()>;

pub(super) struct Engine<D: Domain> {
    /// The operand of larger degree in `var`, then the other.
    wholes: [Sparse<D>; 2],
    var: usize,
    /// Their coefficients, once a scheme has needed them.
    operands: [Vec<Sparse<D>>; 2],
    /// Whether all of those are numbers.
    univariate: bool,
    scalar_descent: Option<Descent<D::Elem>>,
    descent: Option<Descent<Sparse<D>>>,
    elimination: Option<Elimination<Sparse<D>>>,
    restarts: Option<Restarts>,
    /// [`Quotients`] over the base's own field.
    quotients: Option<Box<dyn Any + Send>>,
}

/// Hands the coefficients of a request, in its order, to the sink.
fn deliver<D: Base>(request: &Request, mut values: impl Iterator<Item = Sparse<D>>, sink: Sink<D>) -> Result<()> {
    request
        .indices
        .iter()
        .try_for_each(|&k| sink(k, request.principal, values.by_ref().take(request.powers(k).count()).collect()))
}

/// Chooses between a grid and sparse interpolation, and tells whether that beats `direct` nanoseconds or is forced.
fn prefers_images<D: Base>(
    images: &mut Reconstruction<D>,
    forced: Option<Scheme>,
    direct: f64,
    cx: &Context,
) -> Result<bool> {
    match forced {
        Some(Scheme::Sparse) if !images.go_sparse(f64::MAX, cx)? && images.dimension() > 0 => {
            fail!(Unsupported, "the subresultants may have too many terms for sparse interpolation")
        }
        Some(_) => Ok(true),
        None => images.consider_sparse(direct, cx).map(|()| images.cost() <= direct && images.volume() <= 1e9),
    }
}

fn descend<A: Arithmetic>(
    ring: &A,
    [a, b]: [&[A::Value]; 2],
    state: &mut Option<Descent<A::Value>>,
    step: Step,
    request: &Request,
    emit: &mut dyn FnMut(usize, bool, Vec<A::Value>) -> Result<()>,
) -> Result<()> {
    let resumable = state.take().filter(|descent| request.indices.last() < Some(&descent.reached()));
    let (mut descent, mut spare) = (resumable.map_or_else(|| Descent::new(ring, a, b), Ok)?, 0);
    let mut passed = descent.reached();
    while passed > request.indices[0] {
        ring.context().report("subresultants", b.len() - 1 - passed, b.len() - 1 - request.indices[0])?;
        let mut found = FxHashMap::default();
        descent.advance(ring, step, &mut |k, subresultant| {
            let wanted = request.indices.binary_search(&k).is_ok();
            spare += if wanted && !request.principal { 0 } else { ring.total_bytes(subresultant) };
            let kept = if spare <= SPARE_BYTES || (wanted && !request.principal) {
                subresultant
            } else {
                subresultant.get(k..).unwrap_or_default()
            };
            found.insert(k, (kept.len() < subresultant.len(), kept.to_vec()));
            Ok(())
        })?;
        for k in descent.reached()..passed {
            let (principal, coefficients) = found.remove(&k).unwrap_or_default();
            emit(k, principal, coefficients)?;
        }
        passed = descent.reached();
    }
    *state = Some(descent);
    Ok(())
}

impl<D: Base> Engine<D> {
    pub(super) fn new(wholes: [Sparse<D>; 2], var: usize) -> Self {
        Engine {
            univariate: wholes.iter().all(|whole| whole.occurring() == [var]),
            wholes,
            var,
            operands: [Vec::new(), Vec::new()],
            scalar_descent: None,
            descent: None,
            elimination: None,
            restarts: None,
            quotients: None,
        }
    }

    /// Splits the operands into their coefficients, and returns their degrees.
    fn split(&mut self, cx: &Context) -> Result<[usize; 2]> {
        if self.operands[0].is_empty() {
            let [a, b] = &self.wholes;
            self.operands = [a.dense_coefficients(self.var, cx)?, b.dense_coefficients(self.var, cx)?];
        }
        Ok(self.operands.each_ref().map(|list| list.len() - 1))
    }

    fn by_descent(&mut self, step: Step, request: &Request, sink: Sink<D>, cx: &Context) -> Result<()> {
        let ([a, b], model) = (&self.operands, &self.operands[0][0]);
        if !self.univariate {
            return descend(&Polynomials(model, cx), [a, b], &mut self.descent, step, request, sink);
        }
        let [a, b] = [a, b].map(|list| list.iter().map(Sparse::leading).collect::<Vec<_>>());
        let mut emit = |k, principal, values: Vec<D::Elem>| {
            sink(k, principal, values.into_iter().map(|c| model.constant_like(c)).collect())
        };
        descend(&Scalars(&model.domain, cx), [&a, &b], &mut self.scalar_descent, step, request, &mut emit)
    }

    /// Nanoseconds for a descent from the top to this index.
    fn descent_cost(&self, inputs: &[&Sparse<D>], lowest: usize) -> f64 {
        // A descent divides by leading coefficients, which in Z/n need not be units.
        if self.wholes[0].domain.has_zero_divisors() {
            return f64::MAX;
        }
        let [m, n] = self.operands.each_ref().map(|list| list.len() - 1);
        let (product, bits) =
            (minor_product_cost(inputs), inputs.iter().map(|c| c.max_bits()).max().unwrap_or(0) as f64 + 2.0);
        let cost = |order: f64| {
            if self.univariate {
                40.0 + self.wholes[0].domain.product_cost(order * bits, order * bits)
            } else {
                product(order)
            }
        };
        let first = ((m - n + 1) * n) as f64 * cost(((m - n + 1) as f64).sqrt());
        first + (lowest + 1..n).map(|k| 6.0 * k as f64 * cost((m + n - 2 * k) as f64)).sum::<f64>()
    }

    /// Reads values off the quotients, for operands in one variable over the finite field `f`, which is their domain.
    fn over_field<F: Field>(
        &mut self,
        f: &F,
        read: impl FnOnce(&Quotients<F>, Dense<F>) -> Result<Vec<F::Elem>>,
        cx: &Context,
    ) -> Result<Vec<D::Elem>> {
        let ring = Dense::new(f, cx);
        let dense = |i: usize| identified_ref::<_, Sparse<F>>(&self.wholes[i]).to_dense(self.var, cx);
        let known = self.quotients.take().and_then(|quotients| quotients.downcast().ok());
        let quotients = known.map_or_else(|| Quotients::new(ring, [dense(0)?, dense(1)?]).map(Box::new), Ok)?;
        let values = read(&quotients, ring);
        self.quotients = Some(quotients);
        values.map(identified)
    }

    /// The u and v with u·a + v·b = S_k. The schemes that use no images all leave it to the classical chain.
    pub(super) fn cofactors(&mut self, index: usize, algorithm: Algorithm, cx: &Context) -> Result<[Sparse<D>; 2]> {
        let forced = Scheme::forced(algorithm)?;
        let model = self.wholes[0].zero_like();
        let var = self.var;
        let degrees = self.wholes.each_ref().map(|whole| whole.degree(var) as usize);
        let problem = Cofactors { degrees, index, half_gcd: forced == Some(Scheme::HalfGcd) };
        if self.univariate
            && matches!(forced, None | Some(Scheme::HalfGcd))
            && let Some(mut u) = with_finite_field!(&model.domain.kind(), f => self.over_field(f, |all, ring| all.cofactors(ring, index), cx)?)
        {
            let v = u.split_off(problem.lengths()[0]);
            return Ok([u, v].map(|dense| model.undense(var, dense)));
        }
        if matches!(forced, None | Some(Scheme::HalfGcd | Scheme::Modular | Scheme::Sparse)) {
            self.split(cx)?;
            let inputs: Vec<&Sparse<D>> = self.operands.iter().flatten().collect();
            let direct = 3.0 * self.descent_cost(&inputs, index);
            let mut images = Reconstruction::new(&inputs, &problem, &problem, cx)?;
            if prefers_images(&mut images, forced, direct, cx)? {
                let mut u = images.run(cx)?;
                let v = u.split_off(problem.lengths()[0]);
                return Ok([u, v].map(|coefficients| model.assemble(var, coefficients)));
            }
        }
        cofactors::by_descent(&self.wholes[0], &self.wholes[1], var, index as u64, cx)
    }

    /// Computes at least what is requested; with `speculate`, it also prepares for later requests.
    pub(super) fn compute(
        &mut self,
        request: &Request,
        speculate: bool,
        sink: Sink<D>,
        algorithm: Algorithm,
        cx: &Context,
    ) -> Result<()> {
        let forced = Scheme::forced(algorithm)?;
        let model = self.wholes[0].zero_like();
        if self.univariate
            && matches!(forced, None | Some(Scheme::HalfGcd))
            && let Some(values) = with_finite_field!(&model.domain.kind(), f => self.over_field(f, |all, ring| all.coefficients(ring, request), cx)?)
        {
            return deliver(request, values.into_iter().map(|c| model.constant_like(c)), sink);
        }
        let (degrees, ring, [a, b]) = (self.split(cx)?, Polynomials(&model, cx), &self.operands);
        match forced {
            Some(Scheme::Classical) => return self.by_descent(Step::Classical, request, sink, cx),
            Some(Scheme::Ducos) => return self.by_descent(Step::Ducos, request, sink, cx),
            Some(Scheme::LeanDucos) => return self.by_descent(Step::Lean, request, sink, cx),
            Some(Scheme::Bezout) => {
                // The neighbour above is one step short of the same elimination.
                let above = request
                    .indices
                    .last()
                    .map(|k| k + 1)
                    .filter(|&k| speculate && k < degrees[1] && self.elimination.is_none());
                let mut indices = above.into_iter().chain(request.indices.iter().rev().copied());
                return indices
                    .try_for_each(|k| sink(k, false, bezout::by_elimination(&ring, a, b, k, &mut self.elimination)?));
            }
            _ => {}
        }
        let inputs: Vec<&Sparse<D>> = a.iter().chain(b).collect();
        let half_gcd = forced == Some(Scheme::HalfGcd);
        let problem = Subresultants { degrees, request, half_gcd, restarts: None, resuming: false };
        let mut images = Reconstruction::new(&inputs, &problem, &problem, cx)?;
        let direct = if forced.is_none() { self.descent_cost(&inputs, request.indices[0]) } else { f64::INFINITY };
        if let Some(restarts) = self.restarts.as_ref().filter(|_| matches!(forced, None | Some(Scheme::Modular)))
            && let Some(values) = resume::resume(restarts, problem, &inputs, &images, direct, cx)?
        {
            return deliver(request, values.into_iter(), sink);
        }
        if forced.map_or(
            !self.univariate && !model.domain.has_zero_divisors() && degrees[0] <= MINORS_DEGREE && degrees[1] > 1,
            |scheme| scheme == Scheme::Minors,
        ) {
            let allowance = if forced.is_some() { f64::INFINITY } else { minors_allowance(images.cost(), direct) };
            let mut found = Vec::new();
            for &k in &request.indices {
                // Each index costs a fraction of the one below it.
                match bezout::by_minors(&ring, a, b, k, if found.is_empty() { allowance } else { f64::INFINITY })? {
                    Some(subresultant) => found.push((k, subresultant)),
                    None if forced.is_some() => fail!(Unsupported, "the degree is too high for expansion by minors"),
                    None => break,
                }
            }
            if !found.is_empty() {
                return found.into_iter().try_for_each(|(k, subresultant)| sink(k, false, subresultant));
            }
        }
        if !prefers_images(&mut images, forced, direct, cx)? {
            return self.by_descent(Step::Lean, request, sink, cx);
        }
        // A long request goes in parts, which repeat the Euclidean steps but hold few images at a time.
        let parts = (images.bytes() / IMAGE_BYTES).ceil().clamp(1.0, 64.0) as usize;
        if speculate
            && parts == 1
            && let Some((restarts, values)) = resume::start(problem, &inputs, &images, cx)?
        {
            self.restarts = Some(restarts);
            return deliver(request, values.into_iter(), sink);
        }
        if parts == 1 || request.indices.len() < 4 {
            return deliver(request, images.run(cx)?.into_iter(), sink);
        }
        for indices in request.indices.chunks(request.indices.len().div_ceil(parts)) {
            let part = Request { indices: indices.to_vec(), principal: request.principal };
            let problem = Subresultants { request: &part, ..problem };
            let mut part_images = Reconstruction::new(&inputs, &problem, &problem, cx)?;
            if images.is_sparse() {
                part_images.go_sparse(f64::MAX, cx)?;
            }
            deliver(&part, part_images.run(cx)?.into_iter(), sink)?;
        }
        Ok(())
    }
}
