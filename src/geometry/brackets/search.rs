//! The search for a certificate, as a system of linear equations in the exponents of the brackets.
//!
//! The system is solved over Z: a rational solution proves only that powers of the two sides agree. The sign is one
//! more exponent, taken modulo 2.

use super::{Bracket, Equation, Incidence, Relation, Theorem, sorted};
use crate::control::{Context, Result};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeMap;

/// A certificate repeats an equation for each of its powers, and may be this long.
const MAX_LENGTH: u64 = 10_000;

/// In the order of elimination. The last kind records which equations a row is the product of.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Column {
    Bracket(Bracket),
    Sign,
    Equation(usize),
}

/// A product of brackets, by their exponents.
type Exponents = BTreeMap<Column, i64>;

fn exponents([left, right]: &Equation) -> Exponents {
    let mut row = Exponents::new();
    for (bracket, exponent) in left.iter().map(|b| (b, 1)).chain(right.iter().map(|b| (b, -1))) {
        let (bracket, is_odd) = sorted(*bracket);
        *row.entry(Column::Bracket(bracket)).or_default() += exponent;
        *row.entry(Column::Sign).or_default() ^= i64::from(is_odd);
    }
    row.retain(|_, exponent| *exponent != 0);
    row
}

/// Subtracts the multiple of `pivot` that leaves the least leading entry; `None` on overflow.
fn reduce(row: &mut Exponents, pivot: &Exponents) -> Option<()> {
    let quotient = row.first_key_value()?.1.checked_div(*pivot.first_key_value()?.1)?;
    for (column, entry) in pivot {
        match row.get(column).unwrap_or(&0).checked_sub(quotient.checked_mul(*entry)?)? {
            0 => row.remove(column),
            rest => row.insert(*column, rest),
        };
    }
    Some(())
}

fn leading(row: &Exponents) -> Option<Column> {
    row.keys().next().copied().filter(|column| !matches!(column, Column::Equation(_)))
}

/// The equations that an incidence gives, each with a bracket that must not be zero for it to give the incidence back.
fn equations(Incidence { relation, points: p }: &Incidence, count: usize) -> Vec<(Equation, Option<Bracket>)> {
    let mut found = Vec::new();
    match relation {
        Relation::Collinear => {
            let others = || (0..count).filter(|point| !p.contains(point));
            for (d, e) in others().flat_map(|d| others().filter(move |&e| e > d).map(move |e| (d, e))) {
                for [a, b, c] in [0, 1, 2].map(|i| [p[i], p[(i + 1) % 3], p[(i + 2) % 3]]) {
                    found.push(([vec![[a, b, d], [a, c, e]], vec![[a, b, e], [a, c, d]]], Some([a, d, e])));
                }
            }
        }
        Relation::Concurrent => {
            for [a, b, c, d, e, f] in [0, 2, 4].map(|shift| std::array::from_fn(|i| p[(i + shift) % 6])) {
                found.push(([vec![[a, b, f], [c, d, e]], vec![[a, b, e], [c, d, f]]], None));
            }
        }
        Relation::Conic => {
            for (i, j) in (0..6).flat_map(|j| (0..j).map(move |i| (i, j))) {
                let rest = (0..6).filter(|&k| k != i && k != j).map(|k| p[k]).collect::<Vec<_>>();
                let e = p[i];
                let f = p[j];
                for [a, b, c, d] in [0, 1, 2].map(|k| [rest[3], rest[k], rest[(k + 1) % 3], rest[(k + 2) % 3]]) {
                    let sides = [
                        vec![[a, c, e], [b, d, e], [a, b, f], [c, d, f]],
                        vec![[a, b, e], [c, d, e], [a, c, f], [b, d, f]],
                    ];
                    found.push((sides, None));
                }
            }
        }
    }
    found
}

/// The shortest certificate that is met, without the brackets that `is_zero` names.
pub(super) fn certificate(
    theorem: &Theorem,
    is_zero: &dyn Fn(&Bracket) -> bool,
    cx: &Context,
) -> Result<Option<Vec<Equation>>> {
    let is_usable = |equation: &Equation| !equation.iter().flatten().any(is_zero);
    // The exponent of the sign counts modulo 2.
    let mut square_of_sign = Exponents::new();
    square_of_sign.insert(Column::Sign, 2);
    let mut pivots = FxHashMap::default();
    pivots.insert(Column::Sign, square_of_sign);
    let mut used = Vec::new();
    let mut seen = FxHashSet::default();
    let mut pace = cx.pace();
    let memory = cx.charge(0.0)?;
    for (equation, _) in theorem.hypotheses.iter().flat_map(|hypothesis| equations(hypothesis, theorem.points)) {
        let mut row = exponents(&equation);
        pace.step(256)?;
        if !is_usable(&equation) || !seen.insert(row.clone()) {
            continue;
        }
        row.insert(Column::Equation(used.len()), 1);
        used.push(equation);
        // Euclid's algorithm on the leading entries keeps the lattice, not only its span.
        while let Some(column) = leading(&row) {
            pace.step(16 * row.len())?;
            let Some(pivot) = pivots.get_mut(&column) else {
                memory.grow(128 * row.len())?;
                pivots.insert(column, row);
                break;
            };
            if (row[&column].unsigned_abs(), row.len()) < (pivot[&column].unsigned_abs(), pivot.len()) {
                std::mem::swap(&mut row, pivot);
            }
            if reduce(&mut row, pivot).is_none() {
                break;
            }
        }
    }
    if pivots[&Column::Sign][&Column::Sign].abs() == 1 {
        // The equations give 1 = -1, so one of their brackets is zero, and anything would follow.
        return Ok(None);
    }
    let mut best: Option<(u64, Exponents, Equation)> = None;
    for (goal, cofactor) in equations(&theorem.conclusion, theorem.points) {
        cx.check()?;
        if !is_usable(&goal) || cofactor.as_ref().is_some_and(is_zero) {
            continue;
        }
        let mut row = exponents(&goal);
        while let Some(column) = leading(&row) {
            if pivots.get(&column).and_then(|pivot| reduce(&mut row, pivot)).is_none() || leading(&row) == Some(column)
            {
                break;
            }
        }
        let length = row.values().fold(0u64, |sum, power| sum.saturating_add(power.unsigned_abs()));
        if leading(&row).is_none() && length < best.as_ref().map_or(MAX_LENGTH, |best| best.0) {
            best = Some((length, row, goal));
        }
    }
    Ok(best.map(|(_, row, goal)| {
        let steps = row.into_iter().filter_map(|(column, power)| {
            let Column::Equation(index) = column else { return None };
            let [left, right] = used[index].clone();
            Some(std::iter::repeat_n(
                if power < 0 { [left, right] } else { [right, left] },
                power.unsigned_abs() as usize,
            ))
        });
        steps.flatten().chain([goal]).collect()
    }))
}
