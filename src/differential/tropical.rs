//! Tropical values of ordinary differential polynomials, after Boulier, Falkensteiner, Noordman and León Sánchez.
//!
//! If a series has the support S, its k-th derivative has the valuation min {s - k : s in S, s ≥ k}. The terms of an
//! equation can cancel only if the least of their valuations occurs twice. The cost is that of the prolongations.

use super::jets::Jet;
use super::naming::Naming;
use super::polynomial::JetPoly;
use super::system::DifferentialSystem;
use crate::control::{Context, Result, fail};
use crate::poly::Poly;

/// A differential polynomial at some supports.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tropicalization {
    /// An equation, or a derivative of one.
    pub polynomial: Poly,
    /// The valuation of each of its terms in the unknowns, in lexicographic order; `None` is infinity.
    pub valuations: Vec<Option<u64>>,
    /// Whether the least is infinite or occurs twice. If not, no solution has these supports.
    pub vanishes: bool,
}

impl DifferentialSystem {
    fn valuations(&self, poly: &JetPoly, supports: &[Vec<u64>]) -> Vec<Option<u64>> {
        let jets = &self.jets;
        let of_symbol = |&jet: &Jet| match jet >= Jet::UNKNOWN {
            true => {
                supports[jets.unknown(jet)].iter().filter_map(|exponent| exponent.checked_sub(jets.order(jet))).min()
            }
            false => Some(u64::from(jet == jets.last_variable())),
        };
        let symbols: Vec<Option<u64>> = poly.jets().iter().map(of_symbol).collect();
        let unknowns = poly.jets().partition_point(|&jet| jet >= Jet::UNKNOWN);
        let mut valuations = Vec::new();
        let mut previous = None;
        poly.for_each_term(|exponents, _| {
            // The terms of one monomial in the unknowns are adjacent, and the last has the least power of the variable.
            if previous.replace(exponents[..unknowns].to_vec()).as_deref() == Some(&exponents[..unknowns]) {
                valuations.pop();
            }
            let mut factors = exponents.iter().zip(&symbols).filter(|(exponent, _)| **exponent > 0);
            valuations.push(
                factors.try_fold(0u64, |sum, (&exponent, &value)| {
                    Some(sum.saturating_add(exponent.saturating_mul(value?)))
                }),
            );
        });
        valuations
    }

    /// Each equation and so many of its derivatives, at the supports of one polynomial in the independent variable for
    /// each unknown. All vanish if a power series solution has exactly those supports.
    pub fn tropicalize(&self, supports: &[Poly], derivatives: u64, cx: &Context) -> Result<Vec<Tropicalization>> {
        self.check_ordinary("a tropicalisation")?;
        self.check_rational("a tropicalisation")?;
        let jets = &self.jets;
        if supports.len() != jets.unknowns.len() || jets.declared().count() != supports.len() {
            fail!(BadArgument, "there are {} supports, and each function must be an unknown with one", supports.len());
        }
        jets.raised(jets.unknowns[0], 0, derivatives)?;
        let exponents = |support: &Poly| {
            jets.ring.check_same(&support.ring().over_fractions()?)?;
            let mut exponents = Vec::new();
            support.for_each_term(|term, _| exponents.push(term[0]));
            Ok(exponents)
        };
        let supports = supports.iter().map(exponents).collect::<Result<Vec<_>>>()?;
        let mut polys = Vec::new();
        let memory = cx.charge(0.0)?;
        for equation in &self.equations {
            polys.push(equation.clone());
            for _ in 0..derivatives {
                cx.check()?;
                let derivative = polys[polys.len() - 1].total_derivative(0, jets, cx)?;
                memory.grow(derivative.bytes())?;
                polys.push(derivative);
            }
        }
        let naming = Naming::of(&polys, jets)?;
        let tropicalization = |poly: &JetPoly| {
            cx.check()?;
            let valuations = self.valuations(poly, &supports);
            let least = valuations.iter().flatten().min();
            if valuations.iter().flatten().any(|&value| i64::try_from(value).is_err()) {
                fail!(Limit, "a valuation does not fit a word");
            }
            let vanishes = valuations.iter().flatten().filter(|&value| Some(value) == least).count() != 1;
            Ok(Tropicalization { polynomial: naming.poly(poly), valuations, vanishes })
        };
        polys.iter().map(tropicalization).collect()
    }
}
