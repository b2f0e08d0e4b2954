//! The search for linear coordinates in which a leading ideal is quasi-stable, that is, has a finite Pommaret basis.
//!
//! In degrevlex that holds just if each variable x is filter-regular once the later ones are zero. So the variables are
//! mended from the last to the first, each in a smaller ring than the one before, as by Bermejo and Gimenez: by an
//! exchange, a sum, and then ever more general linear forms. Each trial costs a basis, and is checked.

use crate::basis::ideal::Derivation;
use crate::basis::monomials::leading::{self, Powers};
use crate::control::{AUTO, Context, Result, Rng};
use crate::poly::{Poly, Ring};
use crate::sort;

/// Trials for one variable. In a large field the last ones all but never fail; a small one may have no way at all.
pub(super) const TRIALS: usize = 16;
/// The first of them, which bring in no new numbers.
pub(super) const SPARSE_TRIALS: usize = 2;

/// For a minimal generator u·x^e whose last variable is x: the earlier variables y with no u·y^s in the ideal.
fn obstacles(generator: &Powers, ideal: &[Powers]) -> Vec<usize> {
    let Some((&(last, _), rest)) = generator.split_last() else { return Vec::new() };
    let rest = rest.to_vec();
    let mut open = vec![true; last];
    let mut count = last;
    for other in ideal {
        let mut excess = other.iter().rev().filter(|&&(var, e)| var >= last || e > leading::exponent(&rest, var));
        if let (Some(&(var, _)), None) = (excess.next().filter(|power| power.0 < last), excess.next()) {
            count -= usize::from(std::mem::replace(&mut open[var], false));
        }
        if count == 0 {
            return Vec::new();
        }
    }
    super::indices(&open)
}

/// The first generator among those that are `wanted` that has obstacles, and those.
pub(super) fn obstruction<'a>(
    ideal: &'a [Powers],
    wanted: impl Fn(&Powers) -> bool,
    cx: &Context,
) -> Result<Option<(&'a Powers, Vec<usize>)>> {
    // Powers of one variable come first, since each removes an obstacle for all generators.
    let mut sorted = ideal.to_vec();
    sort::by_word(&mut sorted, |m| m.len() as u64);
    for generator in ideal.iter().filter(|generator| wanted(generator)) {
        cx.check()?;
        let found = obstacles(generator, &sorted);
        if !found.is_empty() {
            return Ok(Some((generator, found)));
        }
    }
    Ok(None)
}

/// Exchanges `var` with `partner`, and then adds to `var` these multiples of the variables before it.
pub(super) struct Change {
    var: usize,
    partner: usize,
    multiples: Vec<(usize, Poly)>,
}

impl Change {
    fn sum(&self, forms: &[Poly], cx: &Context) -> Result<Poly> {
        let zero = forms[self.var].ring().constant(0);
        self.multiples.iter().try_fold(zero, |sum, (var, scalar)| sum.add(&scalar.mul_by(&forms[*var], AUTO, cx)?, cx))
    }

    /// The polynomials in the new coordinates.
    pub fn apply(&self, polys: &[Poly], variables: &[Poly], cx: &Context) -> Result<Vec<Poly>> {
        let mut values = vec![(self.partner, variables[self.var].add(&self.sum(variables, cx)?, cx)?)];
        values.extend((self.partner != self.var).then(|| (self.var, variables[self.partner].clone())));
        cx.map(0.0, polys, |poly| poly.substitute(&values, cx))
    }

    /// Turns forms for the present coordinates into those for the new ones.
    pub fn track(&self, forms: &mut [Poly], cx: &Context) -> Result<()> {
        forms.swap(self.var, self.partner);
        forms[self.var] = forms[self.var].sub(&self.sum(forms, cx)?, cx)?;
        Ok(())
    }
}

pub(super) struct Search<'a> {
    pub variables: Vec<Poly>,
    /// The coefficients of the changes are polynomials in this, or else integers.
    parameter: Option<Poly>,
    /// With a fixed seed, so that the coordinates depend on the ideal alone.
    rng: Rng,
    steps: &'a Derivation<'a>,
}

/// A degrevlex basis of forms, with its leading monomials.
pub(super) type Graded = Vec<(Poly, Powers)>;

impl<'a> Search<'a> {
    /// The search in a degrevlex ring, and the basis in that ring.
    pub fn over(ring: &Ring, parameter: Option<Poly>, basis: &Graded, steps: &'a Derivation) -> Result<(Self, Graded)> {
        let basis = steps.cx.map(0.0, basis, |(form, lead)| Ok((form.to_ring(ring, steps.cx)?, lead.clone())))?;
        Ok((
            Search {
                variables: ring.generators_within(steps.cx)?[..ring.vars()].to_vec(),
                parameter,
                rng: Rng::new(0),
                steps,
            },
            basis,
        ))
    }

    /// From a set that grows with `trial`.
    fn scalar(&mut self, trial: usize) -> Result<Poly> {
        let ring = self.variables[0].ring();
        let cx = self.steps.cx;
        let bound = 1i64 << trial;
        let mut integer = || ring.constant(self.rng.below(2 * bound as u64 + 1) as i64 - bound);
        let Some(parameter) = &self.parameter else { return Ok(integer()) };
        (0..trial / 2).try_fold(integer(), |sum, _| sum.mul_by(parameter, AUTO, cx)?.add(&integer(), cx))
    }

    /// A change of one variable by all those before it.
    pub fn general(&mut self, var: usize, trial: usize) -> Result<Change> {
        // In a tiny field, the only good forms may lack the variable itself.
        let partner = if trial > TRIALS / 4 { self.rng.below(var as u64 + 1) as usize } else { var };
        let multiples = (0..var).map(|other| Ok((other, self.scalar(trial)?))).collect::<Result<_>>()?;
        Ok(Change { var, partner, multiples })
    }

    fn candidate(&mut self, var: usize, obstacles: &[usize], trial: usize) -> Result<Change> {
        let one = self.variables[0].ring().constant(1);
        Ok(match trial {
            0 => Change { var, partner: obstacles[obstacles.len() - 1], multiples: Vec::new() },
            1 => Change { var, partner: var, multiples: obstacles.iter().map(|&other| (other, one.clone())).collect() },
            _ => self.general(var, trial)?,
        })
    }

    fn complete(&self, forms: &[Poly]) -> Result<Graded> {
        let basis = self.steps.complete(self.variables[0].ring(), forms)?;
        Ok(basis.groebner.iter().cloned().zip(basis.leading.iter().cloned()).collect())
    }

    /// The changes that make the leading ideal of a homogeneous degrevlex basis quasi-stable, unless the trials run out.
    ///
    /// For each variable from the last, `visit` sees the generators of the final leading ideal that have no later one.
    pub fn straighten(
        &mut self,
        mut basis: Graded,
        trials: usize,
        visit: &mut dyn FnMut(usize, &[Powers]) -> Result<()>,
    ) -> Result<Option<Vec<Change>>> {
        let cx = self.steps.cx;
        let vars = self.variables.len();
        let mut changes = Vec::new();
        let leads = |basis: &Graded| basis.iter().map(|(_, lead)| lead.clone()).collect::<Vec<_>>();
        for var in (0..vars).rev() {
            let has_variable = |lead: &Powers| leading::exponent(lead, var) > 0;
            if let Some((_, obstacles)) = obstruction(&leads(&basis), has_variable, cx)? {
                let zeros: Vec<_> = (var + 1..vars).map(|later| (later, basis[0].0.ring().constant(0))).collect();
                let forms = cx.map(0.0, &basis, |(form, _)| form.substitute(&zeros, cx))?;
                let mut trials = 0..trials;
                loop {
                    let Some(trial) = trials.next() else { return Ok(None) };
                    let change = self.candidate(var, &obstacles, trial)?;
                    basis = self.complete(&change.apply(&forms, &self.variables, cx)?)?;
                    if obstruction(&leads(&basis), has_variable, cx)?.is_none() {
                        changes.push(change);
                        break;
                    }
                }
            }
            visit(var, &leads(&basis))?;
            basis.retain(|(_, lead)| !has_variable(lead));
        }
        Ok(Some(changes))
    }
}
