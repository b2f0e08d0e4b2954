//! The chooser over the schemes, and the state that each keeps between requests.

use super::Request;
use super::bezout;
use super::ducos::{Descent, Step};
use super::half_gcd::Quotients;
use super::modular::{Restarts, Subresultants};
use crate::arith::convolution::integer_product_cost;
use crate::arith::{BigFp, Domain, Field, Fp};
use crate::control::{Context, Result, algorithms, fail};
use crate::matrix::bareiss::Elimination;
use crate::matrix::determinant::{minor_product_cost, minors_allowance};
use crate::poly::arithmetic::{Arithmetic, Polynomials, Scalars};
use crate::poly::dense::Dense;
use crate::poly::images::Reconstruction;
use crate::poly::{Base, BaseKind, Sparse};
use std::collections::BTreeMap;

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
    /// The coefficients of the operand of larger degree, then of the other.
    operands: [Vec<Sparse<D>>; 2],
    /// Whether all of them are numbers.
    univariate: bool,
    scalar_descent: Option<Descent<D::Elem>>,
    descent: Option<Descent<Sparse<D>>>,
    elimination: Option<Elimination<Sparse<D>>>,
    restarts: Restarts,
    word_quotients: Option<Quotients<Fp>>,
    big_quotients: Option<Quotients<BigFp>>,
}

/// Hands the coefficients of a request, in its order, to the sink.
fn deliver<D: Base>(request: &Request, mut values: impl Iterator<Item = Sparse<D>>, sink: Sink<D>) -> Result<()> {
    request
        .indices
        .iter()
        .try_for_each(|&k| sink(k, request.principal, values.by_ref().take(request.powers(k).count()).collect()))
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
        let mut found = BTreeMap::new();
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
    pub(super) fn new(operands: [Vec<Sparse<D>>; 2]) -> Self {
        let univariate = operands.iter().flatten().all(Sparse::is_constant);
        Engine {
            operands,
            univariate,
            scalar_descent: None,
            descent: None,
            elimination: None,
            restarts: Restarts::default(),
            word_quotients: None,
            big_quotients: None,
        }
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
        let [m, n] = self.operands.each_ref().map(|list| list.len() - 1);
        let (product, bits) =
            (minor_product_cost(inputs), inputs.iter().map(|c| c.max_bits()).max().unwrap_or(0) as f64 + 2.0);
        let cost = |order: f64| {
            if self.univariate { 40.0 + integer_product_cost(order * bits, order * bits) } else { product(order) }
        };
        let first = ((m - n + 1) * n) as f64 * cost(((m - n + 1) as f64).sqrt());
        first + (lowest + 1..n).map(|k| 6.0 * k as f64 * cost((m + n - 2 * k) as f64)).sum::<f64>()
    }

    fn over_field<F: Field>(
        operands: &[Vec<Sparse<D>>; 2],
        f: &F,
        cache: &mut Option<Quotients<F>>,
        request: &Request,
        sink: Sink<D>,
        cx: &Context,
    ) -> Result<()> {
        let (ring, model) = (Dense::new(f, cx), &operands[0][0]);
        let images = || {
            operands.each_ref().map(|list| list.iter().map(|c| f.embed_owned(c.domain.lift(&c.leading()))).collect())
        };
        let quotients = cache.take().map_or_else(|| Quotients::new(ring, images()), Ok)?;
        let values = cache.insert(quotients).coefficients(ring, request)?;
        deliver(request, values.iter().map(|c| model.constant_like(model.domain.embed_owned(f.lift(c)))), sink)
    }

    /// Computes at least what is requested; with `speculate`, it also prepares for later requests.
    pub(super) fn compute(&mut self, request: &Request, speculate: bool, sink: Sink<D>, cx: &Context) -> Result<()> {
        let (forced, model) = (Scheme::forced(cx)?, self.operands[0][0].zero_like());
        let (ring, [a, b], degrees) =
            (Polynomials(&model, cx), &self.operands, self.operands.each_ref().map(|list| list.len() - 1));
        match (forced, model.domain.kind()) {
            (Some(Scheme::Classical), _) => return self.by_descent(Step::Classical, request, sink, cx),
            (Some(Scheme::Ducos), _) => return self.by_descent(Step::Ducos, request, sink, cx),
            (Some(Scheme::LeanDucos), _) => return self.by_descent(Step::Lean, request, sink, cx),
            (Some(Scheme::Bezout), _) => {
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
            (None | Some(Scheme::HalfGcd), BaseKind::Word(f)) if self.univariate => {
                return Self::over_field(&self.operands, &f, &mut self.word_quotients, request, sink, cx);
            }
            (None | Some(Scheme::HalfGcd), BaseKind::Big(f)) if self.univariate => {
                return Self::over_field(&self.operands, &f, &mut self.big_quotients, request, sink, cx);
            }
            _ => {}
        }
        let inputs: Vec<&Sparse<D>> = a.iter().chain(b).collect();
        let restarts = (speculate && self.univariate).then_some(&self.restarts);
        let problem = Subresultants { degrees, request, half_gcd: forced == Some(Scheme::HalfGcd), restarts };
        let mut images = Reconstruction::new(&inputs, &problem, &problem);
        let direct = if forced.is_none() { self.descent_cost(&inputs, request.indices[0]) } else { f64::INFINITY };
        if forced.map_or(!self.univariate && degrees[0] <= MINORS_DEGREE && degrees[1] > 1, |scheme| {
            scheme == Scheme::Minors
        }) {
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
        if forced == Some(Scheme::Sparse) && !images.go_sparse(f64::MAX, cx)? && images.dimension() > 0 {
            fail!(Unsupported, "the subresultants may have too many terms for sparse interpolation");
        }
        if forced.is_none() {
            images.consider_sparse(direct, cx)?;
        }
        if forced.is_none() && (direct < images.cost() || images.volume() > 1e9) {
            return self.by_descent(Step::Lean, request, sink, cx);
        }
        // A long request goes in parts, which repeat the Euclidean steps but hold few images at a time.
        let parts = (images.bytes() / IMAGE_BYTES).ceil().clamp(1.0, 64.0) as usize;
        if parts == 1 || request.indices.len() < 4 {
            return deliver(request, images.run(cx)?.into_iter(), sink);
        }
        for indices in request.indices.chunks(request.indices.len().div_ceil(parts)) {
            let part = Request { indices: indices.to_vec(), principal: request.principal };
            let problem = Subresultants { request: &part, ..problem };
            let mut part_images = Reconstruction::new(&inputs, &problem, &problem);
            if images.is_sparse() {
                part_images.go_sparse(f64::MAX, cx)?;
            }
            deliver(&part, part_images.run(cx)?.into_iter(), sink)?;
        }
        Ok(())
    }
}
