//! The algebraic Thomas decomposition, after Bächler, Gerdt, Lange-Hegermann and Robertz.
//!
//! A system is a triangular candidate and a queue of conditions. Whenever a step needs an initial or a subresultant
//! coefficient not to vanish, the case that it does becomes a system of its own, so the results are disjoint.

use super::gcd::Candidates;
use super::ranked::{RankedPoly, bytes, degree, factors, normalized, primitive};
use super::regular_chain::RegularChain;
use super::space::Space;
use crate::control::{AUTO, Context, Result, fail};
use crate::poly::Poly;
use crate::sort;
use std::sync::Arc;

#[derive(Clone, Default)]
struct Simple {
    equations: RegularChain,
    /// On variables without an equation. Those on one variable are square-free and have no common root.
    inequations: Vec<Arc<RankedPoly>>,
    /// The conditions still to be worked in.
    zero: Vec<Poly>,
    nonzero: Vec<Poly>,
}

/// The treatment of one condition, with the cases that it has put aside.
struct Step<'a> {
    space: &'a Space,
    cx: &'a Context,
    system: Simple,
    condition: Poly,
    is_equation: bool,
    cases: Vec<Simple>,
}

impl Step<'_> {
    fn reduce(&self, poly: &Poly) -> Result<Poly> {
        Ok(normalized(&self.system.equations.remainder(poly, self.cx)?))
    }

    fn is_nonzero(&self, poly: &Poly) -> bool {
        let known = self.system.inequations.iter().map(|element| &element.poly).chain(&self.system.nonzero);
        self.space.is_unit(poly) || known.into_iter().any(|other| other == poly)
    }

    fn open_factors(&self, poly: &Poly) -> Result<Vec<Poly>> {
        let all = if self.space.is_unit(poly) { Vec::new() } else { factors(poly, self.cx)? };
        Ok(all.into_iter().filter(|factor| !self.is_nonzero(factor)).collect())
    }

    /// Goes on where a reduced non-zero polynomial does not vanish; where it does, the condition is treated anew.
    fn require(&mut self, poly: &Poly) -> Result<()> {
        for factor in self.open_factors(poly)? {
            let mut case = self.system.clone();
            if self.is_equation { &mut case.zero } else { &mut case.nonzero }.push(self.condition.clone());
            case.zero.push(factor.clone());
            self.cases.push(case);
            self.system.nonzero.push(factor);
        }
        Ok(())
    }

    /// The gcd with an element whose initial does not vanish, in the first case that the equations leave open.
    fn gcd(&mut self, candidates: &Candidates, element: &RankedPoly) -> Result<Poly> {
        for index in 0.. {
            let Some((coefficient, candidate)) = candidates.get(index, self.cx)? else { break };
            let coefficient = self.reduce(&coefficient)?;
            if !coefficient.is_zero() {
                return self.require(&coefficient).map(|()| candidate);
            }
        }
        Ok(element.poly.clone())
    }

    /// An element divided by its gcd with a polynomial, and the degree of that gcd.
    fn divide(&mut self, element: &RankedPoly, poly: &Poly) -> Result<(Poly, u64)> {
        let gcd = self.gcd(&Candidates::new(&element.reduce(poly, self.cx)?, element, false, self.cx)?, element)?;
        match degree(&gcd, element.var) {
            0 => Ok((element.poly.clone(), 0)),
            common => Ok((element.poly.pseudo_div_rem(&gcd, element.var, self.cx)?.0, common)),
        }
    }

    /// A polynomial whose initial does not vanish, reduced; `None` if that shows the system to have no solution.
    fn tidy(&self, poly: &Poly, var: usize) -> Result<Option<RankedPoly>> {
        let lower = self.system.equations.lowest(self.system.equations.find(var).0);
        let reduced = lower.remainder(poly, self.cx)?;
        if reduced.is_zero() || degree(&reduced, var) < degree(poly, var) {
            return Ok(None);
        }
        Ok(Some(RankedPoly::new(primitive(&reduced, var, self.cx)?, var)))
    }

    fn square_free(&mut self, var: usize) -> Result<Poly> {
        let element = RankedPoly::new(self.condition.clone(), var);
        self.require(&element.initial)?;
        if element.degree == 1 {
            return Ok(element.poly);
        }
        let (part, common) = self.divide(&element, &element.poly.derivative(var, self.cx)?)?;
        // The quotient lacks the roots whose multiplicity p divides.
        if let Some(p) = self.space.characteristic().filter(|&p| common >= p) {
            let name = &self.space.ring.variables()[var];
            fail!(
                Unsupported,
                "the characteristic {p} is too small for a Thomas decomposition: a polynomial may be inseparable in {name}. \
                 Simple systems are found if the characteristic exceeds every degree that is met; regular chains always are"
            );
        }
        Ok(part)
    }

    /// Makes this the equation of its variable, and tells whether the system may still have solutions.
    fn set_equation(&mut self, poly: &Poly, var: usize) -> Result<bool> {
        let Some(element) = self.tidy(poly, var)?.filter(|element| element.degree > 0) else { return Ok(false) };
        let (index, replaced) = self.system.equations.find(var);
        let end = index + usize::from(replaced.is_some());
        self.system.equations.0.splice(index..end, [Arc::new(element)]);
        let Simple { inequations, nonzero, equations, .. } = &mut self.system;
        nonzero.extend(inequations.extract_if(.., |element| element.var == var).map(|element| element.poly.clone()));
        for poly in nonzero.iter().filter(|poly| degree(poly, var) > 0) {
            if equations.remainder(poly, self.cx)?.is_zero() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn equation(&mut self, var: usize) -> Result<bool> {
        let Some(element) = self.system.equations.find(var).1.cloned() else {
            let part = self.square_free(var)?;
            return self.set_equation(&part, var);
        };
        let candidates = Candidates::new(&self.condition, &element, false, self.cx)?;
        let resultant = self.reduce(&candidates.resultant(self.cx)?)?;
        if !resultant.is_zero() {
            self.system.zero.extend([self.condition.clone(), resultant]);
            return Ok(true);
        }
        let gcd = self.gcd(&candidates, &element)?;
        self.set_equation(&gcd, var)
    }

    fn inequation(&mut self, var: usize) -> Result<bool> {
        if let Some(element) = self.system.equations.find(var).1.cloned() {
            let (quotient, common) = self.divide(&element, &self.condition.clone())?;
            return Ok(common == 0 || self.set_equation(&quotient, var)?);
        }
        let part = self.square_free(var)?;
        let mut part = self.tidy(&part, var)?;
        for other in self.system.inequations.clone().iter().filter(|other| other.var == var) {
            if let Some(element) = part.take_if(|element| element.degree > 0) {
                let quotient = self.divide(&element, &other.poly)?.0;
                part = self.tidy(&quotient, var)?;
            }
        }
        let is_alive = part.is_some();
        self.system.inequations.extend(part.filter(|element| element.degree > 0).map(Arc::new));
        Ok(is_alive)
    }

    /// Works the condition in, and tells whether the system may still have solutions.
    fn run(&mut self) -> Result<bool> {
        let reduced = self.reduce(&self.condition)?;
        if reduced.is_zero() {
            return Ok(self.is_equation);
        }
        let mut factors = self.open_factors(&reduced)?;
        sort::by_cached_key(&mut factors, |factor| self.space.rank(factor));
        if let [factor] = &factors[..]
            && let Some((var, _)) = self.space.leader(factor)
        {
            self.condition = factor.clone();
            return if self.is_equation { self.equation(var) } else { self.inequation(var) };
        }
        for factor in factors {
            if self.is_equation {
                let mut case = self.system.clone();
                case.zero.push(factor.clone());
                self.cases.push(case);
            }
            self.system.nonzero.push(factor);
        }
        Ok(!self.is_equation)
    }
}

/// The cases of a system after its simplest condition, equations going first.
fn advance(space: &Space, mut system: Simple, cx: &Context) -> Result<Vec<Simple>> {
    let is_equation = !system.zero.is_empty();
    let queue = if is_equation { &mut system.zero } else { &mut system.nonzero };
    let simplest = (0..queue.len()).min_by_key(|&i| space.rank(&queue[i])).unwrap_or(0);
    let condition = queue.remove(simplest);
    let mut step = Step { space, cx, system, condition, is_equation, cases: Vec::new() };
    let is_alive = step.run()?;
    Ok(is_alive.then_some(step.system).into_iter().chain(step.cases).collect())
}

/// The equations and the inequations of disjoint simple systems, by ascending main variable.
pub(super) fn decompose(
    space: &Space,
    zero: Vec<Poly>,
    nonzero: Vec<Poly>,
    cx: &Context,
) -> Result<Vec<(RegularChain, Vec<Poly>)>> {
    let (mut pending, mut found) = (vec![Simple { zero, nonzero, ..Simple::default() }], Vec::new());
    let mut memory = cx.charge(0.0)?;
    while !pending.is_empty() {
        found.extend(pending.extract_if(.., |system| system.zero.is_empty() && system.nonzero.is_empty()));
        cx.report("simple systems", found.len(), 0)?;
        let size = |system: &Simple| bytes(system.equations.polys().chain(&system.zero).chain(&system.nonzero));
        memory.set(pending.iter().chain(&found).map(size).sum())?;
        let work = RegularChain::work(pending.iter().map(|system| &system.equations));
        pending = cx.map(work, pending, |system| advance(space, system, cx))?.into_iter().flatten().collect();
    }
    sort::by_key(&mut found, |system| system.equations.height());
    cx.map(0.0, found, |mut system| {
        let mut chain = RegularChain::default();
        let tidy = |poly: &Poly, var, lower: &RegularChain| primitive(&lower.remainder(poly, cx)?, var, cx);
        for element in &system.equations.0 {
            chain.0.push(Arc::new(RankedPoly::new(tidy(&element.poly, element.var, &chain)?, element.var)));
        }
        sort::by_key(&mut system.inequations, |element| std::cmp::Reverse(element.var));
        let product = |run: &[Arc<RankedPoly>]| {
            let product = run[1..]
                .iter()
                .try_fold(run[0].poly.clone(), |product, element| product.mul_by(&element.poly, AUTO, cx))?;
            tidy(&product, run[0].var, &chain)
        };
        let inequations = system.inequations.chunk_by(|a, b| a.var == b.var).map(product).collect::<Result<_>>()?;
        Ok((chain, inequations))
    })
}
