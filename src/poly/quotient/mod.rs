//! The exact quotient of sparse polynomials: a chooser over the sparse division and Kronecker substitution.

mod listed;
mod remainder;
mod sparse;

pub(crate) use listed::divide_listed_with_remainder;
pub(crate) use remainder::divide_with_remainder;

use super::dense::Dense;
use super::product::keys::{View, with_key};
use super::product::radix::Radix;
use super::product::{Method, kronecker, too_sparse};
use super::sparse::Sparse;
use crate::arith::convolution::{integer_product_cost, transform_cost};
use crate::coeff::Domain;
use crate::control::{Context, Result, fail};
use sparse::Division;
use std::borrow::Cow;

impl<D: Domain> Sparse<D> {
    /// The quotient by a non-zero polynomial, if there is no remainder.
    pub(crate) fn divide(&self, divisor: &Self, cx: &Context) -> Result<Option<Self>> {
        self.divide_by(divisor, None, cx)
    }

    /// The quotient by a polynomial that is known to divide.
    pub(crate) fn div_exact(&self, divisor: &Self, cx: &Context) -> Result<Self> {
        if divisor.is_constant() && !divisor.is_zero() {
            self.domain.check_regular(&divisor.coeffs[0])?;
            return cx.check().map(|()| self.clone().unscale(&divisor.coeffs[0]));
        }
        match if divisor.is_zero() { None } else { self.divide(divisor, cx)? } {
            Some(quotient) => Ok(quotient),
            None => fail!(Internal, "a division that must be exact left a remainder"),
        }
    }

    pub(crate) fn divide_by(&self, divisor: &Self, forced: Option<Method>, cx: &Context) -> Result<Option<Self>> {
        let (a, b, d, forced) = (self, divisor, &self.domain, forced.filter(|&method| method != Method::Simplex));
        cx.check()?;
        if a.is_zero() {
            return Ok(Some(a.clone()));
        }
        if d.has_zero_divisors() {
            return a.divide_term_by_term(b, cx);
        }
        // The least and greatest exponents of a product are the sums of its factors'.
        let ([a_low, a_high], [b_low, b_high]) = (a.layout.shared_extremes(&a.monomials, cx)?, b.extremes());
        let spans: Vec<u64> = a_high.iter().zip(&a_low).map(|(high, low)| high - low).collect();
        let low: Option<Vec<u64>> = a_low.iter().zip(&b_low).map(|(a, b)| a.checked_sub(*b)).collect();
        let quotient_spans: Option<Vec<u64>> =
            (0..a.vars()).map(|v| spans[v].checked_sub(b_high[v] - b_low[v])).collect();
        let (Some(low), Some(quotient_spans)) = (low, quotient_spans) else { return Ok(None) };
        if b.len() == 1 {
            let mut quotient = a.clone().shift_down(&b_low);
            return Ok(d.divide_all(&mut quotient.coeffs, &b.coeffs[0]).then_some(quotient));
        }
        let volume: f64 = quotient_spans.iter().map(|&span| span as f64 + 1.0).product();
        if !d.is_field() && d.divide(&a.coeffs[a.len() - 1], &b.coeffs[b.len() - 1]).is_none() {
            return Ok(None);
        }
        if volume > 1e6 && a.len() < 1000 && a.refuted_at_one(b) {
            return Ok(None);
        }
        if a.layout.is_listed() || b.layout.is_listed() {
            return listed::divide(a, b, [&a_high, &b_high], forced, cx);
        }
        let radix = Radix::new(&spans);
        if forced
            .map_or_else(|| a.prefers_dense_quotient(b, radix.size(), volume), |method| method == Method::Kronecker)
        {
            if radix.words() > 1 {
                return too_sparse();
            }
            let _memory = cx.charge(24.0 * radix.size())?;
            let keys: [Cow<[u64]>; 2] = [radix.encode(a, &a_low, cx)?, radix.encode(b, &b_low, cx)?];
            if keys[0][a.len() - 1] < keys[1][b.len() - 1] {
                return Ok(None);
            }
            let dividend = kronecker::spread(d, View { keys: &keys[0], coeffs: &a.coeffs }, cx)?.into_owned();
            let divisor = kronecker::spread(d, View { keys: &keys[1], coeffs: &b.coeffs }, cx)?;
            let Some(quotient) = Dense::new(d, cx).divide(dividend, &divisor)? else { return Ok(None) };
            let terms = kronecker::gather(d, quotient, keys[0][0] - keys[1][0], cx)?;
            let valid = terms.keys.iter().all(|&key| radix.is_within(&[key], &quotient_spans));
            return valid.then(|| radix.decode(d, terms, &low, cx)).transpose();
        }
        // Where no array could hold the keys, the dividend's own packing is as good, and needs no conversion.
        let unchanged = radix.yields_to(a.layout) && radix.size() > 300.0 * a.len() as f64 && forced.is_none();
        let (radix, b, [a_low, b_low]) = match unchanged {
            true => {
                let raised =
                    if low.iter().all(|&e| e == 0) { Cow::Borrowed(b) } else { Cow::Owned(b.clone().shift_up(&low)?) };
                (Radix::packed(a.layout, &spans), raised, [0; 2].map(|_| vec![0; a.vars()]))
            }
            false => (radix, Cow::Borrowed(b), [a_low, b_low]),
        };
        with_key!(radix.words(), K => {
            let keys: [Cow<[K]>; 2] = [radix.encode(a, &a_low, cx)?, radix.encode(&b, &b_low, cx)?];
            let divisor = View { keys: &keys[1], coeffs: &b.coeffs };
            let division = Division::new(d, divisor, &radix, &quotient_spans, forced, cx)?;
            let terms = cx.in_pool(50.0 * a.len() as f64, || division.run(View { keys: &keys[0], coeffs: &a.coeffs }))?;
            terms.map(|terms| radix.decode(d, terms, &low, cx)).transpose()
        })
    }

    /// The quotient over Z/n, where the degrees of factors need not add up. The divisor must lead with a unit.
    fn divide_term_by_term(&self, divisor: &Self, cx: &Context) -> Result<Option<Self>> {
        let d = &self.domain;
        d.check_regular(&divisor.coeffs[0])?;
        let leading = divisor.exponents(0);
        let mut rest = self.clone();
        let mut quotient = super::sparse::Builder::new(d, self.vars());
        let memory = cx.charge(0.0)?;
        while !rest.is_zero() {
            cx.check()?;
            cx.afford(2.0 * (rest.bytes() + divisor.bytes()) as f64)?;
            let gaps: Option<Vec<u64>> =
                rest.exponents(0).iter().zip(&leading).map(|(a, b)| a.checked_sub(*b)).collect();
            let Some((gaps, coeff)) = gaps.zip(d.divide(&rest.coeffs[0], &divisor.coeffs[0])) else { return Ok(None) };
            rest = rest.sub(&divisor.clone().scale(&coeff).shift_up(&gaps)?);
            memory.grow(8 * (1 + rest.layout.words()) + d.heap_bytes(&coeff))?;
            quotient.push(&gaps, coeff);
        }
        Ok(Some(quotient.finish()))
    }

    /// Whether the values with every variable at one rule out an exact quotient. It spares a sparse dividend of huge
    /// degree a quotient that would only end with the memory.
    fn refuted_at_one(&self, divisor: &Self) -> bool {
        let d = &self.domain;
        let [a, b] = [self, divisor].map(|poly| poly.coeffs.iter().fold(d.zero(), |sum, c| d.add(&sum, c)));
        if d.is_zero(&b) { !d.is_zero(&a) } else { d.divide(&a, &b).is_none() }
    }

    /// `size` and `volume` count the boxes of the dividend and of the quotient, which is taken to be as dense as the divisor.
    fn prefers_dense_quotient(&self, divisor: &Self, size: f64, volume: f64) -> bool {
        if size > 32.0 * self.len() as f64 || divisor.len() < 8 {
            return false;
        }
        let (bits, short) = (self.max_bits() as f64, divisor.max_bits() as f64);
        let own: f64 = divisor.degrees().iter().map(|&degree| degree as f64 + 1.0).product();
        let products = (volume * divisor.len() as f64 / own * divisor.len() as f64).max(self.len() as f64);
        // The series of a divisor's inverse swells in a number field.
        if self.domain.is_field() && self.domain.grows() {
            return false;
        }
        let stride = self.domain.convolution_stride() as f64;
        let (each, dense) = match self.domain.is_field() {
            true => (
                if bits < 64.0 && stride == 1.0 { 2.0 } else { self.domain.product_cost(bits, bits) },
                2.5 * transform_cost(size * stride, 3, 2.0 * bits + 16.0),
            ),
            false => {
                let each =
                    (1.5 + (short.max(bits - short) / 64.0).powi(2)).min(integer_product_cost(short, bits - short));
                let products = (1.5 + 0.4 * (size / 128.0).log2().max(0.0)).min(3.0);
                (each, products * (transform_cost(size, 3, bits + 16.0) + 30.0 * size))
            }
        };
        dense < products * each + 100.0 * volume
    }
}
