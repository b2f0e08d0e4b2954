//! Sign conditions, taken apart by factoring and by sums of squares.

use super::{Formula, Mode, PolyId, Signs, Store};
use crate::arith::Int;
use crate::control::{Context, Result};
use crate::real::algebra::{self, Polynomial, degrees, for_each_term, primitive, variable};
use std::sync::Arc;

/// Squares are completed in polynomials of at most this many terms.
const MOST_COMPLETED_TERMS: usize = 64;

/// A polynomial whose sign is plain to see.
enum Semidefinite {
    Positive,
    /// It is not negative, and vanishes where all of these do.
    Squares(Vec<Polynomial>),
}

/// Writes a polynomial with a positive leading coefficient as a sum of squares, if its monomials are squares or become
/// so as squares are completed: 4a(ax² + bx + c) = (2ax + b)² + (4ac - b²).
fn as_semidefinite(poly: &Polynomial, cx: &Context) -> Result<Option<Semidefinite>> {
    let mut squares = Vec::new();
    let mut rest = poly.clone();
    loop {
        let mut is_plain = true;
        for_each_term(&rest, |factors, c| is_plain &= !c.is_negative() && factors.iter().all(|f| f.1 % 2 == 0));
        if is_plain {
            let mut has_constant = false;
            for_each_term(&rest, |factors, _| has_constant |= factors.is_empty());
            if has_constant {
                return Ok(Some(Semidefinite::Positive));
            }
            let mut monomials = Vec::new();
            for_each_term(&rest, |factors, _| monomials.push(factors.to_vec()));
            for factors in monomials {
                let variables: Vec<_> = factors.iter().map(|factor| variable(poly.vars(), factor.0)).collect();
                squares.push(Polynomial::product(&variables, cx)?);
            }
            return Ok(Some(Semidefinite::Squares(squares)));
        }
        let occurring = degrees(&rest);
        if rest.len() > MOST_COMPLETED_TERMS || rest.leading().is_negative() || occurring.iter().any(|f| f.1 % 2 == 1) {
            return Ok(None);
        }
        let is_pivot = |&&(var, degree): &&(usize, u64)| degree == 2 && rest.initial(var).is_constant();
        let Some(&(var, _)) = occurring.iter().find(is_pivot) else { return Ok(None) };
        if rest.initial(var).leading().is_negative() {
            return Ok(None);
        }
        squares.push(rest.derivative(var));
        rest = primitive(algebra::discriminant(&rest, var, cx)?.neg());
    }
}

impl Store<'_> {
    /// The formula that a polynomial has one of these signs.
    pub(crate) fn condition(&mut self, poly: Polynomial, signs: Signs, cx: &Context) -> Result<Formula> {
        if poly.is_constant() {
            return Ok(Formula::constant(signs.has(poly.leading().cmp(&Int::ZERO))));
        }
        let (id, is_negated) = self.intern_poly(poly);
        let signs = signs.mirrored_if(is_negated);
        if let Some(&known) = self.conditions.get(&(id, signs)) {
            return Ok(known);
        }
        let powers = self.factorization(id, cx)?;
        let formula = self.condition_on_powers(&powers, signs, cx)?;
        self.conditions.insert((id, signs), formula);
        Ok(formula)
    }

    /// The same for a product, which is not multiplied out to be factored again.
    pub(crate) fn product_condition(
        &mut self,
        parts: &[&Polynomial],
        mut signs: Signs,
        cx: &Context,
    ) -> Result<Formula> {
        if parts.iter().any(|part| part.is_zero()) {
            return Ok(Formula::constant(signs.meets(Signs::ZERO)));
        }
        let mut powers: Vec<(PolyId, u64)> = Vec::new();
        for &part in parts {
            signs = signs.mirrored_if(part.leading().is_negative());
            if part.is_constant() {
                continue;
            }
            let id = self.intern_poly(part.clone()).0;
            for &(factor, count) in self.factorization(id, cx)?.iter() {
                match powers.iter_mut().find(|power| power.0 == factor) {
                    Some(power) => power.1 += count,
                    None => powers.push((factor, count)),
                }
            }
        }
        self.condition_on_powers(&powers, signs, cx)
    }

    fn factorization(&mut self, id: PolyId, cx: &Context) -> Result<Arc<[(PolyId, u64)]>> {
        if let Some(known) = self.factorizations.get(&id) {
            return Ok(known.clone());
        }
        self.check(cx)?;
        let found = algebra::factors(&self.poly(id).poly, cx)?;
        let powers: Arc<[_]> = found.into_iter().map(|(factor, count)| (self.intern_poly(factor).0, count)).collect();
        for &(factor, _) in powers.iter() {
            self.polys[factor.0 as usize].factors = vec![factor];
            self.factorizations.insert(factor, [(factor, 1)].into());
        }
        self.factorizations.insert(id, powers.clone());
        Ok(powers)
    }

    fn condition_on_powers(&mut self, powers: &[(PolyId, u64)], signs: Signs, cx: &Context) -> Result<Formula> {
        // A factor that never changes its sign matters only where it vanishes.
        let mut zeros = Vec::new();
        let mut changing = Vec::new();
        for &(factor, count) in powers {
            match as_semidefinite(&self.poly(factor).poly, cx)? {
                Some(Semidefinite::Positive) => {}
                Some(Semidefinite::Squares(squares)) => {
                    let equations = squares.into_iter().map(|square| self.condition(square, Signs::ZERO, cx));
                    let equations = equations.collect::<Result<Vec<_>>>()?;
                    zeros.push(self.and(equations));
                }
                None if count % 2 == 0 => zeros.push(self.with_signs(factor, Signs::ZERO)),
                None => changing.push(factor),
            }
        }
        let elsewhere = self.condition_on_factors(&changing, signs, cx)?;
        let mode = if signs.meets(Signs::ZERO) { Mode::Any } else { Mode::All };
        let mut parts: Vec<_> = zeros.into_iter().map(|zero| self.not_if(mode == Mode::All, zero)).collect();
        parts.push(elsewhere);
        Ok(self.junction(mode, parts))
    }

    /// The condition on a product of distinct irreducible polynomials of atoms.
    pub(crate) fn condition_on_factors(&mut self, factors: &[PolyId], signs: Signs, cx: &Context) -> Result<Formula> {
        match factors {
            [] => Ok(Formula::constant(signs.meets(Signs::POSITIVE))),
            [only] => Ok(self.with_signs(*only, signs)),
            _ if signs == Signs::NONE || signs == Signs::ANY => Ok(Formula::constant(signs == Signs::ANY)),
            _ if !signs.is_order() => {
                let parts = factors.iter().map(|&factor| self.with_signs(factor, signs)).collect();
                Ok(self.junction(if signs == Signs::ZERO { Mode::Any } else { Mode::All }, parts))
            }
            _ => {
                let polys: Vec<_> = factors.iter().map(|&factor| Polynomial::clone(&self.poly(factor).poly)).collect();
                let product = self.intern_poly(Polynomial::product(&polys, cx)?).0;
                self.polys[product.0 as usize].factors = factors.to_vec();
                Ok(self.with_signs(product, signs))
            }
        }
    }
}
