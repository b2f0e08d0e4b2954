//! How each kind of node finds its next homogeneous part.

use super::Grading;
use super::dot::dot;
use super::node::{Parts, Power, State};
use super::relaxed::convolution;
use crate::control::{AUTO, Context, Result};
use crate::poly::{Poly, with_base};
use rustc_hash::FxHashMap;

pub(super) enum Rule {
    /// The parts that are not zero, ascending by degree.
    Polynomial(Vec<(u128, Poly)>),
    Sum,
    Difference,
    Product,
    /// With the inverse of the constant term.
    Inverse(Poly),
    /// Of the other operands for these variables in the first; or of all in this polynomial, which needs no part of
    /// theirs to vanish.
    Substitution(Vec<usize>, Option<Vec<Group>>),
    /// The two factors that start with coprime `left`, which is monic, and `right`, whose inverse modulo it is given.
    /// Later parts of the first have a lower degree than `left`.
    Split {
        left: Poly,
        right: Poly,
        inverse: Poly,
    },
    /// The solution for `var` that starts with a root of `modulus`, for which `var` itself then stands. `inverse` is
    /// that of the derivative there.
    Implicit {
        var: usize,
        modulus: Poly,
        inverse: Poly,
    },
}

/// The exponents of the substituted variables in some terms, the degree of the rest of them, and that rest.
pub(super) type Group = (Vec<u64>, u128, Poly);

/// The terms of a polynomial, grouped for substituting these variables.
pub(super) fn groups(poly: &Poly, vars: &[usize], grading: &Grading, cx: &Context) -> Result<Vec<Group>> {
    let mut groups = vec![(Vec::new(), poly.clone())];
    for &var in vars {
        for (exponents, rest) in std::mem::take(&mut groups) {
            with_base!(grading.ring, d => for (exponent, c) in rest.value(d).num.coefficients(var) {
                cx.check()?;
                let c = grading.ring.quotient(c, rest.value(d).denominator().into_owned(), cx)?;
                groups.push(([&exponents[..], &[exponent]].concat(), c));
            });
        }
    }
    let mut graded = Vec::new();
    for (exponents, rest) in groups {
        graded.extend(grading.parts(&rest, cx)?.into_iter().map(|(degree, part)| (exponents.clone(), degree, part)));
    }
    Ok(graded)
}

/// Two exponent vectors that sum to one of total degree at least 2, in few steps from the variables.
fn halves(exponents: &[u64]) -> [Vec<u64>; 2] {
    let occurring: Vec<usize> = (0..exponents.len()).filter(|&i| exponents[i] > 0).collect();
    let share = |(i, &e): (usize, &u64)| {
        if occurring.len() == 1 { e / 2 } else { e * u64::from(i < occurring[occurring.len() / 2]) }
    };
    let first: Vec<u64> = exponents.iter().enumerate().map(share).collect();
    [exponents.iter().zip(&first).map(|(e, f)| e - f).collect(), first]
}

/// Extends a product of powers of `values` to `count` parts. The recursion halves the exponents.
fn extend_power(
    powers: &mut FxHashMap<Vec<u64>, Power>,
    exponents: &[u64],
    values: &[Parts],
    count: usize,
    grading: &Grading,
    cx: &Context,
) -> Result<()> {
    let known = powers.get(exponents).map_or(0, |power| power.parts.len());
    let ring = &grading.ring;
    if known >= count {
        return Ok(());
    }
    let parts = match exponents.iter().position(|&e| e > 0) {
        None => (known..count).map(|k| ring.constant(u8::from(k == 0))).collect(),
        Some(i) if exponents[i] == 1 && exponents[i + 1..].iter().all(|&e| e == 0) => values[i][known..count].to_vec(),
        Some(_) => {
            let halves = halves(exponents);
            halves.iter().try_for_each(|half| extend_power(powers, half, values, count, grading, cx))?;
            let mut squares = powers.get(exponents).map(|power| power.squares.clone()).unwrap_or_default();
            let factors = halves.each_ref().map(|half| &powers[half].parts[..]);
            let parts = (known..count).map(|k| convolution(factors, k, &mut squares, grading, cx));
            let parts: Parts = parts.collect::<Result<_>>()?;
            powers.entry(exponents.to_vec()).or_default().squares = squares;
            parts
        }
    };
    powers.entry(exponents.to_vec()).or_default().parts.extend(parts);
    Ok(())
}

impl Rule {
    /// The next part of each output. `state` stays valid if it fails.
    pub(super) fn next(
        &self,
        grading: &Grading,
        operands: &[Parts],
        state: &mut State,
        cx: &Context,
    ) -> Result<Vec<Poly>> {
        let ring = &grading.ring;
        let [own, second] = &state.outputs;
        let k = own.len();
        let mut product = |a: &[Poly], b: &[Poly]| convolution([a, b], k, &mut state.squares, grading, cx);
        Ok(vec![match self {
            Rule::Polynomial(parts) => match parts.binary_search_by_key(&(k as u128), |part| part.0) {
                Ok(index) => parts[index].1.clone(),
                Err(_) => ring.constant(0),
            },
            Rule::Sum => operands[0][k].add(&operands[1][k], cx)?,
            Rule::Difference => operands[0][k].sub(&operands[1][k], cx)?,
            Rule::Product => product(&operands[0], &operands[1])?,
            Rule::Inverse(inverse) if k == 0 => inverse.clone(),
            Rule::Inverse(inverse) => product(own, &operands[0])?.mul_by(&inverse.neg(), AUTO, cx)?,
            Rule::Split { left, right, .. } if k == 0 => return Ok(vec![left.clone(), right.clone()]),
            Rule::Split { left, right, inverse } => {
                let missing = operands[0][k].sub(&product(own, second)?, cx)?;
                let first = missing.mul_by(inverse, AUTO, cx)?.div_rem(left, cx)?.1;
                let second = missing.sub(&first.mul_by(right, AUTO, cx)?, cx)?.div_exact_by(left, AUTO, cx)?;
                return Ok(vec![first, second]);
            }
            Rule::Substitution(_, Some(groups)) => substituted(groups, operands, k, grading, state, cx)?,
            Rule::Substitution(vars, None) => {
                let all = cx.map(0.0, &operands[0][..=k], |part| groups(part, vars, grading, cx))?;
                substituted(&all.concat(), &operands[1..], k, grading, state, cx)?
            }
            Rule::Implicit { var, modulus, inverse } => {
                implicit(&operands[0], *var, [modulus, inverse], grading, state, cx)?
            }
        }])
    }
}

fn substituted(
    groups: &[Group],
    values: &[Parts],
    k: usize,
    grading: &Grading,
    state: &mut State,
    cx: &Context,
) -> Result<Poly> {
    let reaching =
        || groups.iter().filter(|group| group.1 <= k as u128).map(|(e, degree, rest)| (e, k - *degree as usize, rest));
    for (exponents, index, _) in reaching() {
        extend_power(&mut state.powers, exponents, values, index + 1, grading, cx)?;
    }
    dot(&grading.ring, reaching().map(|(exponents, index, rest)| (rest, &state.powers[exponents].parts[index])), cx)
}

/// Part k of the equation at the solution so far is what the derivative times the new part must cancel. The powers of
/// the solution are first taken without that part, and their last parts are then discarded.
fn implicit(
    equation: &[Poly],
    var: usize,
    [modulus, inverse]: [&Poly; 2],
    grading: &Grading,
    state: &mut State,
    cx: &Context,
) -> Result<Poly> {
    let ring = &grading.ring;
    let k = state.outputs[0].len();
    let reduced = |poly: &Poly| poly.div_rem(modulus, cx).map(|(_, remainder)| remainder);
    if k == 0 {
        return reduced(&ring.symbol(var));
    }
    let present = equation[..=k].iter().filter(|part| !part.is_zero());
    let groups = cx.map(0.0, present, |part| groups(part, &[var], grading, cx))?.concat();
    let mut solution = [std::mem::take(&mut state.outputs[0])];
    solution[0].push(ring.constant(0));
    let residual = substituted(&groups, &solution, k, grading, state, cx);
    [state.outputs[0]] = solution;
    state.outputs[0].pop();
    for power in state.powers.values_mut() {
        power.parts.truncate(k);
    }
    for part in state.powers.values_mut().filter_map(|power| power.parts.last_mut()) {
        *part = reduced(part)?;
    }
    reduced(&reduced(&residual?)?.mul_by(&inverse.neg(), AUTO, cx)?)
}
