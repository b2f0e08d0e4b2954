//! The product of sparse polynomials: a chooser over five methods.

mod accumulator;
mod array;
mod hash;
pub(super) mod heap;
pub(super) mod keys;
pub(super) mod kronecker;
pub(super) mod listed;
mod merge;
mod output;
mod power;
pub(super) mod radix;
mod simplex;
mod sort;

pub(crate) use power::scalar_power;

use super::small::{SHORT_PRODUCT, product_of_terms};
use super::sparse::{Builder, Layout, Sparse, add_exponents};
use crate::arith::Int;
use crate::arith::convolution::transform_cost;
use crate::coeff::Domain;
use crate::control::{Context, Result, algorithms, fail};
use accumulator::Factors;
use array::Chunks;
use keys::{Key, Terms, View, Window, with_key};
use output::{Output, Queue};
use radix::Radix;
use simplex::Simplex;
use std::borrow::Cow;

algorithms! {
    /// For products, and for the products inside exact quotients.
    Method for "products and quotients" {
        Heap = "heap", Hash = "hash", Array = "array", Kronecker = "kronecker", Simplex = "simplex",
    }
}

/// Up to this many products, sorting them all is cheaper than preparing any method.
const TINY: usize = 40;
/// Longer coefficients need their memory declared, however few they are.
const TINY_BITS: usize = 1 << 12;
/// Every method first copies the key and the coefficient of each term into a form of its own.
const PREPARED_TERM_BYTES: f64 = 16.0;
/// Up to this many keys for each term of the factors, the dense arrays are a small multiple of input and result.
/// Beyond, Kronecker substitution has to be several times faster to be chosen.
const DENSE_ENOUGH: f64 = 48.0;
/// With fewer terms in a factor, no dense method pays for its estimate.
const FEW_TERMS: usize = 32;
/// Windows for each thread, so that an uneven one leaves none idle for long.
const TASKS_PER_THREAD: usize = 12;

/// Terms of a long result that are formed at a time, so that they are still in cache when they join it.
const WINDOW_TERMS: f64 = 16e3;
/// The most windows that are cut for that reason: each visits every row.
const MAX_WINDOWS: usize = 96;
/// Beyond this many keys for each product, no array pays.
const TOO_SPARSE: f64 = 2e3;

/// A sparse method, prepared for two lists of terms.
pub(super) struct Plan<'a, K, D: Domain> {
    terms: [View<'a, K, D::Elem>; 2],
    factors: Factors<'a, D>,
    chunks: Option<Chunks>,
    method: Method,
    /// Nanoseconds for the whole product.
    cost: f64,
    /// A bound on its terms.
    distinct: f64,
}

impl<'a, K: Key, D: Domain> Plan<'a, K, D> {
    pub(super) fn new(
        d: &'a D,
        mut terms: [View<'a, K, D::Elem>; 2],
        radix: &Radix,
        forced: Option<Method>,
    ) -> Result<Self> {
        if terms[0].len() > terms[1].len() {
            terms.swap(0, 1);
        }
        let factors = Factors::new(d, terms.map(|terms| terms.coeffs));
        let products = terms[0].len() as f64 * terms[1].len() as f64;
        let distinct = products.min(radix.size());
        let chunks =
            radix.is_compact().then(|| Chunks::new(terms.map(|t| t.keys), radix, factors.slot_bytes(), products));
        let costs = [
            (Method::Heap, products * (3.0 + 9.0 * (terms[0].len() as f64).log2())),
            (Method::Hash, products * 4.0 + distinct * 14.0),
            (Method::Array, chunks.as_ref().map_or(f64::INFINITY, Chunks::overhead)),
        ];
        let allowed =
            costs.into_iter().filter(|(method, cost)| forced.is_none_or(|f| f == *method) && cost.is_finite());
        let Some((method, overhead)) = allowed.min_by(|a, b| a.1.total_cmp(&b.1)) else { return too_sparse() };
        Ok(Plan {
            cost: overhead + products * factors.cost() + distinct.min(products / 4.0) * 8.0,
            distinct,
            terms,
            factors,
            chunks,
            method,
        })
    }

    /// The unit that windows are best cut at.
    pub(super) fn grain(&self) -> u64 {
        self.chunks.as_ref().filter(|_| self.method == Method::Array).map_or(1, |chunks| chunks.size)
    }

    /// The terms of the product minus `subtrahend` that lie in a window.
    pub(super) fn run(
        &self,
        window: &Window<K>,
        subtrahend: View<K, D::Elem>,
        cx: &Context,
    ) -> Result<Terms<K, D::Elem>> {
        let keys = self.terms.map(|terms| terms.keys);
        let all = keys[0].len() as f64 * keys[1].len() as f64;
        let chunks = self.chunks.as_ref().filter(|_| self.method == Method::Array);
        let mut tasks = chunks.map_or(1, |chunks| (chunks.pairs() / array::MAX_PAIRS) as usize + 1);
        if subtrahend.len() == 0 && window.high.is_none() && self.distinct > 4.0 * WINDOW_TERMS {
            tasks = tasks.max(((self.distinct / WINDOW_TERMS).min(self.cost / 4e5) as usize).min(MAX_WINDOWS));
        }
        let (mut work, mut pieces) = (self.cost, vec![window.clone()]);
        if tasks > 1 || cx.threads_for(work) > 1 {
            let products = hash::count_products(keys, window);
            work *= products as f64 / all;
            tasks = tasks.max((TASKS_PER_THREAD * cx.threads_for(work)).min((work / 1e5) as usize));
            pieces = window.split(hash::cuts(keys, window, products / tasks + 1).into_iter().map(|mut cut| {
                cut.words_mut()[0] = cut.words()[0] / self.grain() * self.grain();
                cut
            }));
        }
        let (memory, total) = (cx.charge(0.0)?, pieces.len());
        let form = |piece: &Window<K>, terms| {
            let mut out = Output::new(self.factors.domain, subtrahend.within(piece), terms, &memory);
            match (chunks, self.method) {
                (Some(chunks), _) => chunks.multiply(&self.factors, piece, &mut out, cx)?,
                (None, Method::Hash) => hash::multiply(keys, &self.factors, piece, &mut out, cx)?,
                (None, _) => heap::multiply(self.terms, piece, &mut out, cx)?,
            }
            out.finish()
        };
        if total == 1 {
            return cx.check().and_then(|()| form(window, Terms::default()));
        }
        let queue = Queue::new(total);
        cx.map(work, 0..total, |i| {
            if work > 1e8 {
                cx.report("multiplying", i, total)?;
            }
            form(&pieces[i], queue.lend()).map(|terms| queue.put(i, terms, cx))
        })?;
        Ok(queue.finish())
    }
}

pub(super) fn too_sparse<T>() -> Result<T> {
    fail!(Unsupported, "the degrees are too large for a dense method")
}

/// The box of exponents of a product.
struct Frame {
    radix: Radix,
    /// The least exponents of the two factors, and of the product.
    lows: [Vec<u64>; 3],
    spans: Vec<u64>,
}

impl Frame {
    fn new<D: Domain>(a: &Sparse<D>, b: &Sparse<D>) -> Result<Frame> {
        let ([a_low, mut spans], [b_low, mut low]) = (a.extremes(), b.extremes());
        for v in 0..a.vars() {
            let high = add_exponents(spans[v], low[v])?;
            low[v] = a_low[v] + b_low[v];
            spans[v] = high - low[v];
        }
        Ok(Frame { radix: Radix::new(&spans), lows: [a_low, b_low, low], spans })
    }

    /// The box from the origin whose keys are the product's packed monomials, if those serve as well.
    fn packed(&self) -> Option<Frame> {
        let spans: Vec<u64> = self.spans.iter().zip(&self.lows[2]).map(|(span, low)| span + low).collect();
        let layout = Layout::new(spans.len(), spans.iter().copied().max().unwrap_or(0));
        let lows = [0; 3].map(|_| vec![0; spans.len()]);
        self.radix.yields_to(layout).then(|| Frame { radix: Radix::packed(layout, &spans), lows, spans })
    }

    /// Nanoseconds for Kronecker substitution, raised where its memory would be out of proportion.
    fn dense_cost<D: Domain>(&self, a: &Sparse<D>, b: &Sparse<D>) -> f64 {
        let (size, terms) = (self.radix.size(), (a.len() + b.len()) as f64);
        let size = size * a.domain.convolution_stride() as f64;
        if size > 1e9 {
            return f64::INFINITY;
        }
        let bits = (a.max_bits() + b.max_bits()) as f64 + (a.len().min(b.len()) as f64).log2();
        (transform_cost(size, 3, bits) + 5.0 * size) * if self.radix.size() > DENSE_ENOUGH * terms { 3.0 } else { 1.0 }
    }
}

impl<D: Domain> Sparse<D> {
    pub(crate) fn mul(&self, other: &Self, cx: &Context) -> Result<Self> {
        self.mul_by(other, None, cx)
    }

    pub(crate) fn mul_by(&self, other: &Self, forced: Option<Method>, cx: &Context) -> Result<Self> {
        let (a, b) = if self.len() <= other.len() { (self, other) } else { (other, self) };
        if a.is_zero() {
            return Ok(a.clone());
        }
        let bits = a.max_bits() + b.max_bits();
        if bits as f64 > Int::MAX_BITS {
            fail!(Limit, "the result is too large: a coefficient would have {bits} bits");
        }
        if a.layout.is_listed() || b.layout.is_listed() {
            return listed::multiply(a, b, forced, cx);
        }
        let is_one_word = a.layout == b.layout && a.layout.words() == 1;
        if is_one_word && a.len() * b.len() <= SHORT_PRODUCT && bits < TINY_BITS && forced.is_none() {
            let mut product = Sparse::with_capacity(&a.domain, a.layout, 0);
            if product_of_terms([a, b], &mut product).is_some() {
                return cx.check().map(|()| product);
            }
        }
        if a.len() == 1 || (a.len() * b.len() <= TINY && bits < TINY_BITS && forced.is_none()) {
            cx.check()?;
            let growth = if a.domain.grows() { a.max_bits() / 8 * a.domain.convolution_stride() } else { 0 };
            cx.afford((a.len() * (b.bytes() + b.len() * growth)) as f64)?;
            return if a.len() == 1 { b.clone().scale(&a.coeffs[0]).shift_up(&a.exponents(0)) } else { a.mul_tiny(b) };
        }
        cx.afford(PREPARED_TERM_BYTES * (a.len() + b.len()) as f64)?;
        let (d, frame) = (&a.domain, Frame::new(a, b)?);
        let (dense_cost, size) = (frame.dense_cost(a, b), frame.radix.size());
        let wanted = forced.map_or(a.len() >= FEW_TERMS, |method| method == Method::Simplex);
        let simplex = if wanted { Simplex::new([a, b], &frame.lows, &frame.spans) } else { None };
        let simplex = simplex.filter(|simplex| forced.is_some() || simplex.cost() < dense_cost);
        let (forced, least) = (forced.filter(|_| !wanted || simplex.is_some()), 0.9 * a.len() as f64 * b.len() as f64);
        if let Some(simplex) = simplex.as_ref().filter(|simplex| forced.is_some() || simplex.cost() < least) {
            return simplex.multiply(cx);
        }
        let hashed = matches!(forced, None | Some(Method::Hash | Method::Heap))
            && (size > TOO_SPARSE * a.len() as f64 * b.len() as f64 || frame.radix.words() > 1);
        let packed = if hashed { frame.packed() } else { None };
        let dense_cost = if hashed { f64::INFINITY } else { dense_cost };
        let Frame { radix, lows: [a_low, b_low, low], .. } = packed.as_ref().unwrap_or(&frame);
        let dense = || {
            if radix.words() > 1 {
                return too_sparse();
            }
            let keys = [radix.encode(a, a_low, cx)?, radix.encode(b, b_low, cx)?];
            let terms = [View { keys: &keys[0], coeffs: &a.coeffs }, View { keys: &keys[1], coeffs: &b.coeffs }];
            radix.decode(d, kronecker::multiply(d, terms, cx)?, low, cx)
        };
        if forced.map_or(dense_cost < least, |method| method == Method::Kronecker) {
            return dense();
        }
        with_key!(radix.words(), K => {
            let keys: [Cow<[K]>; 2] = [radix.encode(a, a_low, cx)?, radix.encode(b, b_low, cx)?];
            let terms = [View { keys: &keys[0], coeffs: &a.coeffs }, View { keys: &keys[1], coeffs: &b.coeffs }];
            let plan = Plan::new(d, terms, radix, forced)?;
            if let Some(simplex) = simplex.filter(|simplex| simplex.cost() < plan.cost) {
                return simplex.multiply(cx);
            }
            if forced.is_none() && dense_cost < plan.cost {
                return dense();
            }
            radix.decode(d, plan.run(&Window::all(radix.words()), View::EMPTY, cx)?, low, cx)
        })
    }

    /// Forms every product in the packed layout, and sorts.
    fn mul_tiny(&self, other: &Self) -> Result<Self> {
        let mut layout = self.layout.wider(other.layout);
        loop {
            let (a, b, words) = (self.monomials_in(layout), other.monomials_in(layout), layout.words());
            let mut builder = Builder::with_capacity(&self.domain, layout, self.len() * other.len());
            let (mut monomial, mut seen) = (vec![0; words], 0);
            for (x, s) in a.chunks_exact(words).zip(&self.coeffs) {
                for (y, t) in b.chunks_exact(words).zip(&other.coeffs) {
                    monomial.iter_mut().zip(x.iter().zip(y)).for_each(|(sum, (x, y))| *sum = x + y);
                    seen = monomial.iter().fold(seen, |seen, word| seen | word);
                    builder.push_packed(&monomial, self.domain.mul(s, t));
                }
            }
            if seen & layout.guards() == 0 {
                return Ok(builder.finish());
            }
            layout = super::sparse::Layout::new(self.vars(), add_exponents(layout.max(), 1)?);
        }
    }

    /// A rough figure for the nanoseconds of a product, without preparing it.
    pub(crate) fn mul_cost(&self, other: &Self) -> f64 {
        let bits = [self, other].map(|poly| poly.coeffs.get(poly.len() / 2).map_or(0, |c| poly.domain.bits(c)) as f64);
        let each = if bits[0].max(bits[1]) < 64.0 && self.domain.convolution_stride() == 1 {
            3.0
        } else {
            self.domain.product_cost(bits[0], bits[1])
        };
        let sparse = self.len() as f64 * other.len() as f64 * each + 20.0 * (self.len() + other.len()) as f64;
        let dense = || Frame::new(self, other).map_or(sparse, |frame| frame.dense_cost(self, other));
        150.0 + if sparse < 2e4 || self.len().min(other.len()) < FEW_TERMS { sparse } else { sparse.min(dense()) }
    }

    /// The sum of the products of the pairs, as a polynomial like `self`.
    pub(crate) fn sum_of_products(&self, pairs: &[(&Self, &Self)], cx: &Context) -> Result<Self> {
        let pairs: Vec<_> = pairs.iter().filter(|(a, b)| !a.is_zero() && !b.is_zero()).map(|&(a, b)| [a, b]).collect();
        if pairs.is_empty() {
            return Ok(self.zero_like());
        }
        if let Some(sum) = merge::sum_of_products(&pairs, cx)? {
            return Ok(sum);
        }
        let work = pairs.iter().map(|[a, b]| 10.0 * a.len() as f64 * b.len() as f64).sum();
        Self::sum(cx.map(work, pairs, |[a, b]| a.mul(b, cx))?, cx)
    }

    /// The product of at least one polynomial, in a balanced tree.
    pub(crate) fn product(factors: &[Self], cx: &Context) -> Result<Self> {
        match factors {
            [only] => Ok(only.clone()),
            [a, b] => a.mul(b, cx),
            _ => {
                let (left, right) = factors.split_at(factors.len() / 2);
                Self::product(left, cx)?.mul(&Self::product(right, cx)?, cx)
            }
        }
    }
}

#[cfg(test)]
mod tests;
