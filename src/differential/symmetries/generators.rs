//! Polynomial and rational solutions of a determining system, by undetermined coefficients.
//!
//! The degree rises until the solutions fill the dimension. A pole can lie only where an initial vanishes, so the
//! denominators that are tried next are low powers of the product of their factors.

use crate::control::{Context, Result};
use crate::differential::ansatz::{combination, monomial_count, monomials, solve};
use crate::differential::chain::Chain;
use crate::differential::jets::{Jet, Jets};
use crate::differential::polynomial::{JetPoly, occurring};
use crate::differential::quotient::Quotient;
use rustc_hash::FxHashMap;

/// Poles of a higher order are rare, and each further order needs a larger ansatz.
const MAX_POLE_ORDER: u64 = 4;
/// A rational ansatz with more coefficients takes seconds, and is not tried.
const MAX_RATIONAL_COEFFICIENTS: f64 = 2000.0;

/// The components of a vector field.
pub(super) type Field = Vec<Quotient>;

/// A basis of the solutions with this denominator and numerators up to a degree.
fn solutions(chain: &Chain, denominator: &JetPoly, degree: u64, jets: &Jets, cx: &Context) -> Result<Vec<Field>> {
    let count = jets.unknowns.len();
    let monomials = monomials(&jets.variables(), degree, cx)?;
    let numerator =
        |place| combination(monomials.iter().enumerate().map(|(i, monomial)| (i * count + place, monomial)), cx);
    let numerators = (0..count).map(numerator).collect::<Result<Vec<_>>>()?;
    // A derivative of order k is kept as its numerator over the power k + 1 of the denominator, which needs no gcd.
    let mut derivatives = FxHashMap::default();
    for jet in occurring(chain.polys()).into_iter().filter(|&jet| jet >= Jet::UNKNOWN) {
        let mut value = numerators[jets.unknown(jet)].clone();
        let steps = (0..jets.vars()).flat_map(|var| std::iter::repeat_n(var, jets.order_in(jet, var) as usize));
        for (var, power) in steps.zip(1u64..) {
            let slope = denominator.total_derivative(var, jets, cx)?.mul(&JetPoly::constant(power), cx)?;
            value = value.total_derivative(var, jets, cx)?.mul(denominator, cx)?.sub(&value.mul(&slope, cx)?);
        }
        derivatives.insert(jet, value);
    }
    let mut conditions = Vec::new();
    for element in &chain.elements {
        let image = |jet: Jet| match derivatives.get(&jet) {
            Some(value) => value.mul(&denominator.pow(jets.order(element.leader) - jets.order(jet), cx)?, cx),
            None => Ok(JetPoly::zero()),
        };
        // On a linear form, this derivation is the substitution.
        conditions.push(element.poly.derive(image, cx)?);
    }
    let field = |solution: Vec<(usize, JetPoly)>| {
        let mut terms = vec![Vec::new(); count];
        let is_negative = solution.first().is_some_and(|(_, value)| value.first_coefficient().is_negative());
        for (number, value) in solution {
            let term = value.mul(&monomials[number / count], cx)?;
            terms[number % count].push(if is_negative { term.neg() } else { term });
        }
        terms.iter().map(|terms| Quotient::new(JetPoly::sum(terms, cx)?, denominator.clone(), cx)).collect()
    };
    solve(&conditions, count * monomials.len(), jets, cx)?.into_iter().map(field).collect()
}

/// The product of the distinct factors of the initials that hold a variable.
fn singular_locus(chain: &Chain, jets: &Jets, cx: &Context) -> Result<JetPoly> {
    let mut product = JetPoly::one();
    for poly in chain.polys() {
        for factor in poly.initial().factors(cx)? {
            if !factor.is_below(jets.last_variable()) && product.divide(&factor, cx)?.is_none() {
                product = product.mul(&factor, cx)?;
            }
        }
    }
    Ok(product)
}

/// Independent solutions of an orderly chain, whose degree exceeds that of their denominator by at most `degree`.
pub(super) fn generators(
    chain: &Chain,
    dimension: Option<usize>,
    degree: u64,
    jets: &Jets,
    cx: &Context,
) -> Result<Vec<Field>> {
    let Some(dimension) = dimension else { return solutions(chain, &JetPoly::one(), degree, jets, cx) };
    let mut found = Vec::new();
    for degree in 0..=degree {
        if found.len() == dimension {
            return Ok(found);
        }
        found = solutions(chain, &JetPoly::one(), degree, jets, cx)?;
    }
    let locus = singular_locus(chain, jets, cx)?;
    let mut locus_degree = 0;
    let variables = locus.jets().partition_point(|&jet| jet >= jets.last_variable());
    locus.for_each_term(|exponents, _| locus_degree = exponents[..variables].iter().sum::<u64>().max(locus_degree));
    for order in 1..=MAX_POLE_ORDER {
        let degree = degree.saturating_add(order * locus_degree);
        let size = monomial_count(jets.vars(), degree) * jets.unknowns.len() as f64;
        if found.len() == dimension || locus_degree == 0 || size > MAX_RATIONAL_COEFFICIENTS {
            break;
        }
        let more = solutions(chain, &locus.pow(order, cx)?, degree, jets, cx)?;
        if more.len() > found.len() {
            found = more;
        }
    }
    Ok(found)
}
