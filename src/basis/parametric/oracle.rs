//! The basis modulo a prime at numerical values of the parameters: traced at one point, and replayed at the others.

use crate::arith::Fp;
use crate::basis::conversion::Groebner;
use crate::basis::f4::{Coeffs, F4, Image, Mode, Shape, Trace};
use crate::basis::lift::Calculation;
use crate::basis::monitor::UNWATCHED;
use crate::coeff::{Domain, Field, Homomorphism};
use crate::control::{Charge, Context, Result, Rng};
use crate::poly::images::{Support, coefficients_in};
use crate::poly::{Base, Poly, Ring, Sparse};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// The generators as monomials in the variables, whose coefficients are polynomials in the parameters.
pub(super) struct System<D: Base> {
    shape: Arc<Shape>,
    coeffs: Vec<Sparse<D>>,
    support: Support,
}

impl<D: Base> System<D> {
    pub fn new(d: &D, ring: &Ring, generators: &[Poly], cx: &Context) -> Result<System<D>> {
        let (vars, parameters) = (ring.vars(), Vec::from_iter(ring.vars()..ring.symbols().len()));
        let (mut numbers, mut monomials, mut rows, mut coeffs) =
            (FxHashMap::default(), Vec::new(), Vec::new(), Vec::new());
        for generator in generators.iter().filter(|generator| !generator.is_zero()) {
            cx.check()?;
            let number = |(exponents, coeff): (Vec<u64>, Sparse<D>)| {
                coeffs.push(coeff.select(&parameters));
                *numbers.entry(exponents).or_insert_with_key(|new: &Vec<u64>| {
                    monomials.push(new.clone());
                    monomials.len() as u32 - 1
                })
            };
            rows.push(generator.value(d).num.split_leading(vars).into_iter().map(number).collect());
        }
        let support = Support::new(&coeffs.iter().collect::<Vec<_>>(), &Vec::from_iter(0..parameters.len()), cx)?;
        Ok(System { shape: Arc::new(Shape { vars, monomials, rows: rows.into() }), coeffs, support })
    }

    /// Unless the prime or the first point is unlucky.
    pub fn oracle<'a>(
        &'a self,
        map: &'a Homomorphism<D, Fp>,
        ring: &'a Ring,
        spend: Spend<'a>,
        rng: &mut Rng,
        cx: &'a Context,
    ) -> Result<Option<Oracle<'a>>> {
        let mut serial = cx.clone();
        serial.set_threads(1);
        let f = &map.target;
        let Some(coeffs) = coefficients_in(map, &self.coeffs.iter().collect::<Vec<_>>()) else { return Ok(None) };
        let source = Source { f, shape: &self.shape, support: &self.support, coeffs, ring, serial };
        let (point, mut traces) = (source.random_point(rng), Vec::new());
        let Some(first) = source.basis(&point, Mode::Learn { traces: &mut traces, random: false }, rng.word(), cx)?
        else {
            return Ok(None);
        };
        let bytes = traces.iter().map(Trace::bytes).sum::<usize>();
        let kept = first.coeffs.iter().map(|row| (0..row.len()).filter(|&i| row[i] != 0).collect()).collect();
        let (nanos, _memory) = (REPLAY_NANOS + bytes / 2, cx.charge(bytes as f64)?);
        Ok(Some(Oracle { source, traces, shape: first.shape, kept, nanos, spend, cx, _memory }))
    }
}

/// What a replay takes besides its arithmetic.
const REPLAY_NANOS: usize = 20_000;

/// Hears the nanoseconds of each replay, and may stop the work with an error.
pub(super) type Spend<'a> = &'a (dyn Fn(usize) -> Result<()> + Sync);

struct Source<'a> {
    f: &'a Fp,
    shape: &'a Arc<Shape>,
    support: &'a Support,
    coeffs: Vec<u64>,
    ring: &'a Ring,
    serial: Context,
}

impl Source<'_> {
    fn random_point(&self, rng: &mut Rng) -> Vec<u64> {
        self.support.exponents.iter().map(|_| self.f.random_unit(rng)).collect()
    }

    fn basis(&self, point: &[u64], mode: Mode, seed: u64, cx: &Context) -> Result<Option<Image<u64>>> {
        let terms = self.support.monomials_at(self.f, point);
        let mut values =
            self.support.spans.iter().map(|span| self.f.dot(&terms[span.clone()], &self.coeffs[span.clone()]));
        let coeffs: Coeffs<u64> = self.shape.rows.iter().map(|row| values.by_ref().take(row.len()).collect()).collect();
        if coeffs.iter().flatten().any(|coeff| self.f.is_zero(coeff)) {
            return Ok(None);
        }
        let calculation = Groebner { order: self.ring.rows(), forced: None };
        calculation.run(&mut F4::new(self.f, mode, seed, UNWATCHED, cx), Image { shape: self.shape.clone(), coeffs })
    }
}

pub(super) struct Oracle<'a> {
    source: Source<'a>,
    traces: Vec<Trace>,
    shape: Arc<Shape>,
    /// For each element, the places in `shape` of its terms that are not zero. The leading one is first.
    kept: Vec<Vec<usize>>,
    /// An estimate for one point.
    pub nanos: usize,
    spend: Spend<'a>,
    pub cx: &'a Context,
    _memory: Charge<'a>,
}

impl<'a> Oracle<'a> {
    /// The monomials of each element.
    pub fn monomials(&self) -> Vec<Vec<Vec<u64>>> {
        let rows = self.shape.rows.iter().zip(&self.kept);
        rows.map(|(row, kept)| kept.iter().map(|&i| self.shape.monomials[row[i] as usize].clone()).collect()).collect()
    }

    /// The number of terms of each element.
    pub fn lengths(&self) -> impl Iterator<Item = usize> + Clone {
        self.kept.iter().map(Vec::len)
    }

    fn select(&self, image: Option<Image<u64>>) -> Option<Coeffs<u64>> {
        let rows = image.filter(|image| image.shape == self.shape)?.coeffs;
        let select = |(row, kept): (&Vec<u64>, &Vec<usize>)| {
            let values: Vec<u64> = kept.iter().map(|&i| row[i]).collect();
            (values.iter().filter(|&&c| c != 0).count() == row.iter().filter(|&&c| c != 0).count()).then_some(values)
        };
        rows.iter().zip(&self.kept).map(select).collect()
    }

    /// The coefficients of the monic elements, unless the point is unlucky.
    pub fn at(&self, point: &[u64]) -> Result<Option<Coeffs<u64>>> {
        (self.spend)(self.nanos)?;
        Ok(self.select(self.source.basis(point, Mode::Replay(&self.traces), 0, &self.source.serial)?))
    }

    /// The same by a whole run, which does not inherit the luck of the trace.
    pub fn afresh(&self, point: &[u64], rng: &mut Rng) -> Result<Option<Coeffs<u64>>> {
        Ok(self.select(self.source.basis(point, Mode::Exact, rng.word(), self.cx)?))
    }
}
