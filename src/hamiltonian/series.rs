//! Poisson series: finite sums of c·cos(k·q) and c·sin(k·q), with integer vectors k and polynomials c.
//!
//! A polynomial is the series with the one harmonic k = 0. A product costs one product of coefficients for each pair of
//! waves, and the coefficients of a whole sum of products are added at once, over one denominator.

use crate::control::{AUTO, Context, Result, fail};
use crate::poly::{Poly, Ring};
use std::collections::BTreeMap;

/// What a term takes besides its coefficient and its harmonic.
const TERM_BYTES: usize = 384;
/// A guess at the time for a pair of terms in a product of coefficients. It only decides whether threads are used.
const PAIR_NANOS: f64 = 20.0;

/// cos(k·q) or sin(k·q).
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Wave {
    /// In a series it is empty for k = 0, and otherwise its first entry that is not zero is positive.
    pub harmonic: Vec<i32>,
    pub is_sine: bool,
}

impl Wave {
    /// The form that a series holds, and whether that has the opposite sign; nothing for sin 0.
    fn canonical(mut self) -> Option<(Wave, bool)> {
        let Some(&first) = self.harmonic.iter().find(|&&k| k != 0) else {
            return (!self.is_sine).then(|| (Wave::default(), false));
        };
        self.harmonic.iter_mut().for_each(|k| *k *= first.signum());
        let is_negated = self.is_sine && first < 0;
        Some((self, is_negated))
    }

    /// The wave of the sum of the harmonics, or of their difference, in a product.
    fn combined(&self, other: &Wave, sign: i64) -> Result<Wave> {
        let entries = self.harmonic.iter().zip(&other.harmonic).map(|(&a, &b)| i64::from(a) + sign * i64::from(b));
        Ok(Wave { harmonic: entries.map(multiple).collect::<Result<_>>()?, is_sine: self.is_sine != other.is_sine })
    }

    /// The cosine for the sine, and the sine for the cosine.
    pub(super) fn conjugate(&self) -> Wave {
        Wave { harmonic: self.harmonic.clone(), is_sine: !self.is_sine }
    }
}

/// An entry of a harmonic. The bound is symmetric, so it can be negated.
pub(super) fn multiple(k: i64) -> Result<i32> {
    if k.unsigned_abs() > i32::MAX as u64 {
        fail!(Limit, "an angle has the multiple {k}; the limit is {}", i32::MAX);
    }
    Ok(k as i32)
}

/// No coefficient is zero.
#[derive(Clone, Debug, Default)]
pub(super) struct Series(BTreeMap<Wave, Poly>);

impl From<Poly> for Series {
    fn from(poly: Poly) -> Series {
        Series((!poly.is_zero()).then(|| (Wave::default(), poly)).into_iter().collect())
    }
}

impl Series {
    /// The sum of any terms.
    pub(super) fn of_terms(terms: Vec<(Wave, Poly)>, cx: &Context) -> Result<Series> {
        let mut groups: BTreeMap<Wave, Vec<Poly>> = BTreeMap::new();
        for (wave, coefficient) in terms {
            cx.check()?;
            if let Some((wave, is_negated)) = wave.canonical() {
                groups.entry(wave).or_default().push(if is_negated { coefficient.neg() } else { coefficient });
            }
        }
        let mut series = Series::default();
        for (wave, parts) in groups {
            let sum = if let [part] = &parts[..] { part.clone() } else { parts[0].ring().sum(&parts, cx)? };
            if !sum.is_zero() {
                series.0.insert(wave, sum);
            }
        }
        Ok(series)
    }

    pub(super) fn terms(&self) -> impl Iterator<Item = (&Wave, &Poly)> {
        self.0.iter()
    }

    pub(super) fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn bytes(&self) -> usize {
        self.terms().map(|(wave, c)| TERM_BYTES + size_of_val(&wave.harmonic[..]) + c.bytes()).sum()
    }

    /// The coefficient of the harmonic 0.
    pub(super) fn mean(&self, ring: &Ring) -> Poly {
        self.0.get(&Wave::default()).cloned().unwrap_or_else(|| ring.constant(0))
    }

    /// The same, if there is no other harmonic.
    pub(super) fn as_poly(&self, ring: &Ring) -> Option<Poly> {
        self.0.keys().all(|wave| wave.harmonic.is_empty()).then(|| self.mean(ring))
    }

    /// The series with an image in the place of each coefficient.
    pub(super) fn map(&self, image: &dyn Fn(&Poly) -> Result<Poly>, cx: &Context) -> Result<Series> {
        cx.afford(self.bytes() as f64)?;
        let terms = self.terms().map(|(wave, c)| cx.check().and_then(|()| Ok((wave.clone(), image(c)?))));
        Series::of_terms(terms.collect::<Result<_>>()?, cx)
    }

    pub(super) fn neg(&self) -> Series {
        Series(self.terms().map(|(wave, c)| (wave.clone(), c.neg())).collect())
    }

    pub(super) fn sum(parts: &[&Series], cx: &Context) -> Result<Series> {
        let terms = parts.iter().flat_map(|part| part.terms()).map(|(wave, c)| (wave.clone(), c.clone()));
        Series::of_terms(terms.collect(), cx)
    }

    /// The partial derivative by a variable, which is the angle of this index if it has one.
    pub(super) fn derivative(&self, name: &str, angle: Option<usize>, cx: &Context) -> Result<Series> {
        let mut terms = Vec::new();
        for (wave, c) in self.terms() {
            terms.push((wave.clone(), c.derivative_by(name, cx)?));
            if let Some(&k) = angle.and_then(|index| wave.harmonic.get(index)) {
                terms.push((wave.conjugate(), c.scale(i64::from(if wave.is_sine { k } else { -k }), cx)?));
            }
        }
        terms.retain(|(_, c)| !c.is_zero());
        Series::of_terms(terms, cx)
    }

    pub(super) fn mul(&self, other: &Series, cx: &Context) -> Result<Series> {
        Series::dot(&[[self, other]], cx)
    }

    /// The sum of the products of some pairs.
    pub(super) fn dot(pairs: &[[&Series; 2]], cx: &Context) -> Result<Series> {
        let count: f64 = pairs.iter().map(|[a, b]| a.0.len() as f64 * b.0.len() as f64).sum();
        let memory = cx.charge(2.0 * count * TERM_BYTES as f64)?;
        let size = |series: &Series| series.terms().map(|(_, c)| c.term_count() as f64).sum::<f64>();
        let nanos = PAIR_NANOS * pairs.iter().map(|[a, b]| size(a) * size(b)).sum::<f64>();
        let factors = pairs.iter().flat_map(|[a, b]| a.terms().flat_map(|x| b.terms().map(move |y| [x, y])));
        let products = cx.map(nanos, factors.collect::<Vec<_>>(), |[left, right]| {
            let terms = product(left, right, cx)?;
            memory.grow(terms.iter().map(|(wave, c)| size_of_val(&wave.harmonic[..]) + c.bytes()).sum())?;
            Ok(terms)
        })?;
        Series::of_terms(products.into_iter().flatten().collect(), cx)
    }
}

/// The product of two terms, as one or two terms.
fn product((u, a): (&Wave, &Poly), (v, b): (&Wave, &Poly), cx: &Context) -> Result<Vec<(Wave, Poly)>> {
    let whole = a.mul_by(b, AUTO, cx)?;
    if u.harmonic.is_empty() || v.harmonic.is_empty() {
        return Ok(vec![(if u.harmonic.is_empty() { v } else { u }.clone(), whole)]);
    }
    // 2 sin u sin v = cos(u - v) - cos(u + v) and 2 cos u sin v = sin(u + v) - sin(u - v). The others have no minus.
    let half = whole.div_exact_by(&whole.ring().constant(2), AUTO, cx)?;
    let of_sum = if u.is_sine && v.is_sine { half.neg() } else { half.clone() };
    let of_difference = if !u.is_sine && v.is_sine { half.neg() } else { half };
    Ok(vec![(u.combined(v, 1)?, of_sum), (u.combined(v, -1)?, of_difference)])
}

/// k·ω for the harmonic k.
pub(super) fn combination(harmonic: &[i32], values: &[Poly], ring: &Ring, cx: &Context) -> Result<Poly> {
    let terms = harmonic.iter().zip(values).filter(|(k, _)| **k != 0).map(|(&k, value)| value.scale(k.into(), cx));
    ring.sum(&terms.collect::<Result<Vec<_>>>()?, cx)
}
