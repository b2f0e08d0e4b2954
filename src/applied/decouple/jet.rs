//! What the derivatives of a fraction F at one point say about its splitting.
//!
//! F splits between two sets of variables just if F_yz/(F_y·F_z) = q'(F)/q(F) for all y in the one and z in the other,
//! where q is a polynomial of degree at most 2. So at a point, all those pairs have one ratio. Any two cuts of the
//! variables separate a common pair, so no second ratio can belong to a cut. Ratios are computed only as they are asked
//! for: about 2n of them if there is no cut, and at most n²/2.

use super::quotient::{Quotient, less_product, over, support, times};
use crate::control::{Charge, Context, Result};
use crate::poly::{POLY_BYTES, Poly};
use crate::sort;
use rustc_hash::FxHashMap;

/// The derivative of a polynomial by one variable, with the variables that it still has.
struct Partial {
    poly: Poly,
    support: Vec<usize>,
}

/// A fraction with the first derivatives of its numerator and denominator, which serve for all points.
pub(super) struct Derivatives<'a> {
    fraction: &'a Quotient,
    variables: &'a [usize],
    partials: Vec<[Partial; 2]>,
    memory: Charge<'a>,
    cx: &'a Context,
}

/// What was seen at a point.
pub(super) enum Finding {
    /// The point is a pole, or a first derivative vanishes there.
    Singular,
    /// This proves that the fraction does not split.
    Connected,
    Cut(Cut),
}

/// Groups of variables, between which all pairs have one ratio. If the fraction splits, it does so between groups.
pub(super) struct Cut {
    pub groups: Vec<Vec<usize>>,
    pub value: Poly,
    pub ratio: Poly,
}

/// The values at a point. Variables are places in the list of those that occur.
struct Jet<'a> {
    derivatives: &'a Derivatives<'a>,
    point: &'a [i64],
    value: Poly,
    den: Poly,
    gradient: Vec<Poly>,
    den_gradient: Vec<Poly>,
    ratios: FxHashMap<(usize, usize), Poly>,
    memory: Charge<'a>,
}

impl<'a> Derivatives<'a> {
    pub(super) fn new(fraction: &'a Quotient, variables: &'a [usize], cx: &'a Context) -> Result<Self> {
        let mut derivatives = Derivatives { fraction, variables, partials: Vec::new(), memory: cx.charge(0.0)?, cx };
        for &var in variables {
            let partial = |poly: &Poly| {
                let poly = poly.derivative(var, cx)?;
                derivatives.memory.grow(POLY_BYTES + poly.bytes())?;
                Ok(Partial { support: support(&poly), poly })
            };
            derivatives.partials.push([partial(&fraction.num)?, partial(&fraction.den)?]);
        }
        Ok(derivatives)
    }

    pub(super) fn examine(&self, point: &[i64]) -> Result<Finding> {
        let cx = self.cx;
        let Some(value) = self.fraction.value(point, cx)? else { return Ok(Finding::Singular) };
        let den = self.fraction.den.evaluate_words(point, cx)?;
        let mut gradient = Vec::new();
        let mut den_gradient = Vec::new();
        for [above, below] in &self.partials {
            let slope = below.poly.evaluate_words(point, cx)?;
            gradient.push(over(&less_product(&above.poly.evaluate_words(point, cx)?, &value, &slope, cx)?, &den, cx)?);
            den_gradient.push(slope);
        }
        if gradient.iter().any(Poly::is_zero) {
            return Ok(Finding::Singular);
        }
        let ratios = FxHashMap::default();
        let mut jet =
            Jet { derivatives: self, point, value, den, gradient, den_gradient, ratios, memory: cx.charge(0.0)? };
        // A cut separates the first variable from some other.
        let mut tried = Vec::new();
        for other in 1..self.variables.len() {
            let ratio = jet.ratio(0, other)?;
            if tried.contains(&ratio) {
                continue;
            }
            let groups = jet.groups(&ratio)?;
            if groups.len() > 1 {
                return Ok(Finding::Cut(Cut { groups, value: jet.value, ratio }));
            }
            tried.push(ratio);
        }
        Ok(Finding::Connected)
    }
}

impl Jet<'_> {
    /// F_ij/(F_i·F_j), where F = P/Q and Q·F_ij = P_ij - F·Q_ij - F_i·Q_j - F_j·Q_i.
    fn ratio(&mut self, i: usize, j: usize) -> Result<Poly> {
        let Derivatives { variables, partials, cx, .. } = self.derivatives;
        cx.check()?;
        let pair = (i.min(j), i.max(j));
        if let Some(known) = self.ratios.get(&pair) {
            return Ok(known.clone());
        }
        let second = |partial: &Partial| match partial.support.binary_search(&variables[j]) {
            Ok(_) => partial.poly.derivative(variables[j], cx)?.evaluate_words(self.point, cx),
            Err(_) => Ok(self.value.ring().constant(0)),
        };
        let mut ratio = second(&partials[i][0])?;
        let subtracted = [
            (&self.value, &second(&partials[i][1])?),
            (&self.gradient[i], &self.den_gradient[j]),
            (&self.gradient[j], &self.den_gradient[i]),
        ];
        for (a, b) in subtracted.into_iter().filter(|(_, b)| !b.is_zero()) {
            ratio = less_product(&ratio, a, b, cx)?;
        }
        if !ratio.is_zero() {
            ratio = over(&ratio, &times(&times(&self.gradient[i], &self.gradient[j], cx)?, &self.den, cx)?, cx)?;
        }
        self.memory.grow(POLY_BYTES + ratio.bytes())?;
        self.ratios.insert(pair, ratio.clone());
        Ok(ratio)
    }

    /// The components of the graph that joins two variables unless they have this ratio, by their first variables.
    fn groups(&mut self, ratio: &Poly) -> Result<Vec<Vec<usize>>> {
        let variables = self.derivatives.variables;
        let mut unreached: Vec<usize> = (0..variables.len()).collect();
        let mut groups = Vec::new();
        while !unreached.is_empty() {
            let mut group = vec![unreached.remove(0)];
            let mut visited = 0;
            while let Some(&member) = group.get(visited) {
                for other in std::mem::take(&mut unreached) {
                    if self.ratio(member, other)? == *ratio { &mut unreached } else { &mut group }.push(other);
                }
                visited += 1;
            }
            groups.push(sort::distinct(group.into_iter().map(|place| variables[place]).collect()));
        }
        Ok(groups)
    }
}
