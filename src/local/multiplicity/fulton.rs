//! Fulton's algorithm in n variables, from *Towards Extending Fulton's Algorithm for Computing Intersection
//! Multiplicities Beyond the Bivariate Case*, by Moreno Maza and Sandford.
//!
//! Rewriting that keeps the local ideal makes one polynomial divisible by a variable, and the multiplicity is additive
//! in factors. Both steps also keep whether the origin is isolated, so a finite answer needs no hypothesis.

use super::Multiplicity;
use crate::arith::Int;
use crate::control::{AUTO, Context, Result};
use crate::poly::{Poly, with_base};
use crate::sort;

/// The memory for a polynomial, apart from its terms.
const POLY_BYTES: usize = 200;

/// As many polynomials as variables, whose multiplicity counts `weight` times.
struct System {
    polys: Vec<Poly>,
    vars: Vec<usize>,
    weight: Int,
}

/// The polynomial with these variables set to zero.
fn restricted(poly: &Poly, vars: &[usize], cx: &Context) -> Result<Poly> {
    vars.iter().try_fold(poly.clone(), |poly, &var| poly.coefficient(var, 0, cx))
}

fn power(poly: &Poly, var: usize, exponent: u64, cx: &Context) -> Result<Poly> {
    poly.ring().symbol(var).pow(exponent, cx)
}

impl System {
    /// Takes a power of a variable out of one polynomial, and returns the smaller system in which it stands for it.
    fn split(&mut self, cx: &Context) -> Result<Option<System>> {
        for (i, poly) in self.polys.iter().enumerate() {
            let [lowest, _] = with_base!(poly.ring(), d => poly.value(d).num.extremes());
            let Some(&var) = self.vars.iter().rev().find(|&&var| lowest[var] > 0) else { continue };
            let others = self.polys.iter().enumerate().filter(|&(j, _)| j != i);
            let smaller = System {
                polys: others.map(|(_, other)| restricted(other, &[var], cx)).collect::<Result<_>>()?,
                vars: self.vars.iter().copied().filter(|&other| other != var).collect(),
                weight: &self.weight * &Int::from(lowest[var]),
            };
            self.polys[i] = poly.div_exact_by(&power(poly, var, lowest[var], cx)?, AUTO, cx)?;
            return Ok(Some(smaller));
        }
        Ok(None)
    }

    /// One step of Euclid's algorithm towards a triangular shape, for a system that does not split; false if no pivot
    /// is a local unit or a divisor.
    ///
    /// On the space of the first j variables, among the polynomials that vanish on that of the first j - 1, all but one
    /// are to vanish. For j = n - 1 that makes one divisible by the last variable.
    fn rewrite(&mut self, cx: &Context) -> Result<bool> {
        let mut rest: Vec<usize> = (0..self.polys.len()).collect();
        for (j, &var) in self.vars.iter().enumerate() {
            let mut live = Vec::new();
            for i in std::mem::take(&mut rest) {
                let image = restricted(&self.polys[i], &self.vars[j + 1..], cx)?;
                match image.degree(var)? {
                    Some(degree) => live.push((degree, i, image.coefficient(var, degree, cx)?)),
                    None => rest.push(i),
                }
            }
            if live.len() < 2 {
                continue;
            }
            sort::by_key(&mut live, |(degree, i, _)| (*degree, self.polys[*i].term_count()));
            for (low, pivot, initial) in &live {
                let is_unit = !restricted(initial, &self.vars, cx)?.is_zero();
                for (high, i, leading) in live.iter().filter(|(high, i, _)| high >= low && i != pivot) {
                    let (scaled, factor) = match leading.try_div_by(initial, AUTO, cx)? {
                        Some(quotient) => (self.polys[*i].clone(), quotient),
                        None if is_unit => (self.polys[*i].mul_by(initial, AUTO, cx)?, leading.clone()),
                        None => continue,
                    };
                    let multiple = factor.mul_by(&power(initial, var, high - low, cx)?, AUTO, cx)?.mul_by(
                        &self.polys[*pivot],
                        AUTO,
                        cx,
                    )?;
                    self.polys[*i] = scaled.sub(&multiple, cx)?.content(cx)?.1;
                    return Ok(true);
                }
            }
            break;
        }
        Ok(false)
    }
}

/// The multiplicity of the origin for as many polynomials as variables, or `None` if the algorithm gives up, which
/// it also does once it has handled `budget` bytes.
pub(super) fn fulton(polys: &[Poly], mut budget: f64, cx: &Context) -> Result<Option<Multiplicity>> {
    let degree = |poly: &Poly| Int::from(poly.total_degree().unwrap_or(0) as i128);
    let bezout = polys.iter().fold(Int::ONE, |product, poly| &product * &degree(poly));
    let mut total = Int::ZERO;
    let mut pending = vec![System { polys: polys.to_vec(), vars: (0..polys.len()).collect(), weight: Int::ONE }];
    while let Some(mut system) = pending.pop() {
        let origin = cx.map(0.0, &system.polys, |poly| restricted(poly, &system.vars, cx))?;
        budget -=
            system.polys.iter().map(|p| with_base!(p.ring(), d => POLY_BYTES + p.value(d).num.bytes())).sum::<usize>()
                as f64;
        if !origin.iter().all(Poly::is_zero) {
            continue;
        }
        if system.vars.is_empty() {
            total = &total + &system.weight;
        }
        // No isolated point exceeds Bézout's bound.
        if system.polys.iter().any(Poly::is_zero) || total > bezout {
            return Ok(Some(None));
        }
        match system.split(cx)? {
            _ if budget < 0.0 => return Ok(None),
            Some(smaller) => pending.extend([system, smaller]),
            None if system.vars.is_empty() => {}
            None if system.rewrite(cx)? => pending.push(system),
            None => return Ok(None),
        }
    }
    Ok(Some(Some(total)))
}
