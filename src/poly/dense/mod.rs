//! Dense polynomials in one variable: vectors of coefficients, lowest first, with no leading zero.

mod division;
mod euclid;
mod exact;
mod modulus;
mod tree;

pub(crate) use euclid::Transition;
pub(crate) use modulus::Modulus;
pub(crate) use tree::Tree;

use crate::arith::Int;
use crate::coeff::{Domain, Field};
use crate::control::{Context, Result};

pub(crate) type Coeffs<D> = Vec<<D as Domain>::Elem>;

/// Below this length a Taylor shift is done by repeated synthetic division.
const SHIFT_BASE: usize = 48;

/// Coefficients that one inner product with the powers of a point evaluates, before the values are joined in pairs.
const VALUE_BASE: usize = 32;

/// The ring of dense polynomials over a domain, with the context that its operations run in.
pub(crate) struct Dense<'a, D> {
    pub domain: &'a D,
    pub cx: &'a Context,
}

impl<D> Copy for Dense<'_, D> {}

impl<D> Clone for Dense<'_, D> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<'a, D: Domain> Dense<'a, D> {
    pub(crate) fn new(domain: &'a D, cx: &'a Context) -> Self {
        Dense { domain, cx }
    }

    /// Without its leading zeros.
    pub(crate) fn stripped(self, a: &[D::Elem]) -> &[D::Elem] {
        &a[..a.iter().rposition(|c| !self.domain.is_zero(c)).map_or(0, |top| top + 1)]
    }

    pub(crate) fn trimmed(self, mut a: Coeffs<D>) -> Coeffs<D> {
        a.truncate(self.stripped(&a).len());
        a
    }

    /// a + x^shift·b.
    pub(crate) fn add_shifted(self, mut a: Coeffs<D>, b: &[D::Elem], shift: usize) -> Coeffs<D> {
        a.resize(a.len().max(shift + b.len()), self.domain.zero());
        a[shift..].iter_mut().zip(b).for_each(|(a, b)| *a = self.domain.add(a, b));
        self.trimmed(a)
    }

    pub(crate) fn add(self, a: Coeffs<D>, b: &[D::Elem]) -> Coeffs<D> {
        self.add_shifted(a, b, 0)
    }

    pub(crate) fn sub(self, mut a: Coeffs<D>, b: &[D::Elem]) -> Coeffs<D> {
        a.resize(a.len().max(b.len()), self.domain.zero());
        a.iter_mut().zip(b).for_each(|(a, b)| *a = self.domain.sub(a, b));
        self.trimmed(a)
    }

    pub(crate) fn scaled(self, mut a: Coeffs<D>, factor: &D::Elem) -> Coeffs<D> {
        self.domain.scale(&mut a, factor);
        self.trimmed(a)
    }

    pub(crate) fn mul(self, a: &[D::Elem], b: &[D::Elem]) -> Result<Coeffs<D>> {
        Ok(self.trimmed(self.domain.product(a, b, self.cx)?))
    }

    /// The first `len` coefficients of the product, zeros included.
    pub(crate) fn mul_low(self, a: &[D::Elem], b: &[D::Elem], len: usize) -> Result<Coeffs<D>> {
        let mut product = self.domain.product(&a[..a.len().min(len)], &b[..b.len().min(len)], self.cx)?;
        product.resize(len, self.domain.zero());
        Ok(product)
    }

    /// The product of any number of polynomials, in a balanced tree.
    pub(crate) fn product(self, factors: &[&[D::Elem]]) -> Result<Coeffs<D>> {
        match factors {
            [] => Ok(vec![self.domain.one()]),
            [only] => Ok(only.to_vec()),
            _ => self.mul(&self.product(&factors[..factors.len() / 2])?, &self.product(&factors[factors.len() / 2..])?),
        }
    }

    pub(crate) fn derivative(self, a: &[D::Elem]) -> Coeffs<D> {
        let d = self.domain;
        self.trimmed(a.iter().zip(0u64..).skip(1).map(|(c, i)| d.mul(c, &d.embed(&Int::from(i)))).collect())
    }

    pub(crate) fn evaluate(self, a: &[D::Elem], point: &D::Elem) -> D::Elem {
        a.iter().rev().fold(self.domain.zero(), |value, c| self.domain.add(&self.domain.mul(&value, point), c))
    }

    /// q^n·a(p/q) for degree n. Neighbouring blocks are joined in pairs, so over Z the products are balanced, and the
    /// cost is quasi-linear in the lengths of the polynomial and of the value.
    pub(crate) fn homogeneous_value(self, a: &[D::Elem], [p, q]: [&D::Elem; 2]) -> Result<D::Elem> {
        let (d, mut span) = (self.domain, VALUE_BASE.min(2 + (1 << 10) / (self.domain.bits(p) + self.domain.bits(q))));
        let (whole, mut pace) = (d.is_one(q), self.cx.pace());
        let weights = |len: usize| {
            let mut weights = d.powers(p, len);
            weights.iter_mut().rev().zip(d.powers(q, if whole { 0 } else { len })).for_each(|(w, s)| *w = d.mul(w, &s));
            weights
        };
        let (full, mut values) = (weights(span.min(a.len())), Vec::with_capacity(a.len().div_ceil(span)));
        for block in a.chunks(span) {
            pace.step(span * (8 + d.heap_bytes(&block[0])))?;
            values.push(if whole || block.len() == full.len() {
                d.dot(block, &full)
            } else {
                d.dot(block, &weights(block.len()))
            });
        }
        let mut powers = [p, q].map(|base| d.pow(base, if values.len() > 1 { span as u64 } else { 0 }));
        while values.len() > 1 {
            let mut joined = Vec::with_capacity(values.len().div_ceil(2));
            for (i, pair) in values.chunks_mut(2).enumerate() {
                pace.step(8 + 8 * d.heap_bytes(&pair[0]))?;
                let low = std::mem::take(&mut pair[0]);
                joined.push(match (pair.get(1), a.len().saturating_sub((2 * i + 1) * span)) {
                    (None, _) => low,
                    (Some(high), above) => {
                        let low = match above < span {
                            _ if whole => low,
                            true => d.mul(&low, &d.pow(q, above as u64)),
                            false => d.mul(&low, &powers[1]),
                        };
                        d.add(&low, &d.mul(high, &powers[0]))
                    }
                });
            }
            (values, span) = (joined, 2 * span);
            if values.len() > 1 {
                powers = powers.map(|power| d.mul(&power, &power));
            }
        }
        Ok(values.pop().unwrap_or_default())
    }

    /// Primitive with a positive leading coefficient over Z, monic over a field.
    pub(crate) fn normalized(self, mut a: Coeffs<D>) -> Coeffs<D> {
        let content = self.domain.content(a.iter().rev());
        if !a.is_empty() && !self.domain.is_one(&content) {
            self.domain.divide_all_exact(&mut a, &content);
        }
        a
    }

    /// a(x + shift), by halving: a = low + x^k·high gives low(x + shift) + (x + shift)^k·high(x + shift). It divides
    /// by nothing, so it holds in every characteristic. Costs O(M(n) log n).
    pub(crate) fn taylor_shift(self, a: &[D::Elem], shift: &D::Elem) -> Result<Coeffs<D>> {
        let d = self.domain;
        let base = |block: &[D::Elem]| {
            let mut block = block.to_vec();
            for i in 1..block.len() {
                (i - 1..block.len() - 1).rev().for_each(|j| block[j] = d.add(&block[j], &d.mul(&block[j + 1], shift)));
            }
            Ok(block)
        };
        let work = 100.0 * a.len() as f64;
        let mut blocks = self.cx.map(work, a.chunks(SHIFT_BASE), base)?;
        if blocks.len() > 1 {
            let mut power = base(&[vec![d.zero(); SHIFT_BASE], vec![d.one()]].concat())?;
            while blocks.len() > 1 {
                let join = |pair: &[Coeffs<D>]| {
                    Ok(self.add(self.mul(pair.get(1).map_or(&[], Vec::as_slice), &power)?, &pair[0]))
                };
                blocks = self.cx.map(work, blocks.chunks(2), join)?;
                if blocks.len() > 1 {
                    power = self.mul(&power, &power)?;
                }
            }
        }
        Ok(blocks.pop().unwrap_or_default())
    }
}

impl<F: Field> Dense<'_, F> {
    /// The product of x - root over the roots.
    pub(crate) fn with_roots(self, roots: &[F::Elem]) -> Result<Coeffs<F>> {
        let f = self.domain;
        if roots.len() > 64 {
            let (left, right) = roots.split_at(roots.len() / 2);
            return self.mul(&self.with_roots(left)?, &self.with_roots(right)?);
        }
        let (mut product, mut next) = (vec![f.one()], Vec::new());
        for root in roots {
            next.clear();
            next.push(f.zero());
            next.extend_from_slice(&product);
            f.sub_scaled(&mut next, &product, root);
            std::mem::swap(&mut product, &mut next);
        }
        Ok(product)
    }
}
