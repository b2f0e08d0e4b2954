//! The minimal primes of an ideal, from the greatest dimension down.
//!
//! A [`Branch`] is split by factors and solved for variables for as long as that is cheap. Then its shadow tells whether it
//! can still hold a minimal prime, and its basis may have further factors. What is left is taken over the field of its
//! independent variables, where it is finite, and the zeros of the leading coefficients there are further branches
//! (Gianni, Trager and Zacharias). Branches wait their turn by height, so a prime is minimal if it holds no earlier one.

use super::branch::{Branch, Solved};
use super::fibration::{Fibration, contraction_data};
use super::monomial;
use super::shadow::Shadow;
use super::steps::{Steps, is_unit};
use super::toric::rank_of_saturated_lattice;
use crate::basis::Basis;
use crate::control::Result;
use crate::poly::{Poly, Ring};
use crate::sort;
use crate::triangular::ranked::{bytes, factors, initial, normalized, symbols};
use std::collections::BTreeMap;

/// The terms that a substitution may make before the branch has been looked at in the shadow, and after its basis has
/// shown no factor: they trade the growth of the equations against the cost of bases in more variables.
const EARLY_TERMS: f64 = 40.0;
const LATE_TERMS: f64 = 2000.0;

/// A prime, as the saturation of some generators by some polynomials.
struct Candidate {
    generators: Vec<Poly>,
    divisors: Vec<Poly>,
}

enum Task {
    Check(Candidate),
    /// With the basis of the shadows of its equations.
    Complete(Branch, Basis),
    Simplify(Branch),
}

struct Search<'a> {
    ring: &'a Ring,
    generators: &'a [Poly],
    steps: &'a Steps<'a>,
    shadow: Shadow,
    /// By height. Among equals, candidates come first, and then the latest branch.
    tasks: BTreeMap<(usize, bool, isize), Task>,
    serial: isize,
    /// The shadows of the primes that have been found.
    found: Vec<Vec<Poly>>,
}

impl Search<'_> {
    fn schedule(&mut self, height: usize, task: Task) {
        self.serial += 1;
        let is_branch = !matches!(task, Task::Check(_));
        self.tasks.insert((height, is_branch, if is_branch { -self.serial } else { self.serial }), task);
    }

    fn add_branches(&mut self, branches: Vec<Branch>) {
        for mut branch in branches {
            if branch.settle() {
                self.schedule(branch.least_height, Task::Simplify(branch));
            }
        }
    }

    /// Adds the prime of a branch that these generators and divisors give in the variables that are not solved for.
    fn add_candidate(&mut self, branch: &Branch, height: usize, [mut generators, mut divisors]: [Vec<Poly>; 2]) {
        let height = height + branch.solved.len();
        if !(branch.least_height..=branch.greatest_height).contains(&height) {
            return;
        }
        generators.extend(branch.solved.iter().map(|solved| solved.poly.clone()));
        for divisor in branch.solved.iter().flat_map(|solved| &solved.divisors) {
            if !divisors.contains(divisor) {
                divisors.push(divisor.clone());
            }
        }
        // These lie in the prime too, and leave less to be removed.
        if !divisors.is_empty() {
            generators.extend_from_slice(self.generators);
        }
        self.schedule(height, Task::Check(Candidate { generators, divisors }));
    }

    fn simplify(&mut self, mut branch: Branch) -> Result<()> {
        let steps = self.steps;
        let cx = steps.cx;
        let pivot = branch.pivot(&branch.equations, steps)?.filter(|pivot| pivot.cost <= EARLY_TERMS);
        let is_sure = pivot.as_ref().is_some_and(|pivot| pivot.is_unit);
        if !is_sure && !branch.products.is_empty() {
            let size = |factors: &Vec<Poly>| (factors.len(), factors.iter().map(Poly::term_count).sum::<usize>());
            sort::by_key(&mut branch.products, size);
            let factors = branch.products.remove(0);
            self.add_branches(branch.cases(&factors));
        } else if branch.products.is_empty() && branch.equations.len() <= 1 {
            self.add_candidate(&branch, branch.equations.len(), [branch.equations.clone(), Vec::new()]);
        } else if let Some(pivot) = pivot.filter(|pivot| is_sure || pivot.cost == 0.0) {
            self.add_branches(branch.solve(&pivot, cx)?);
        } else {
            let image = self.shadow.basis(&branch.equations, steps)?;
            if self.may_hold_a_new_prime(&mut branch, &image)? {
                self.schedule(branch.least_height, Task::Complete(branch, image));
            }
        }
        Ok(())
    }

    /// Raises the least height by the basis of the shadows of the equations, and compares that with all that is known.
    fn may_hold_a_new_prime(&self, branch: &mut Branch, image: &Basis) -> Result<bool> {
        let steps = self.steps;
        let cx = steps.cx;
        branch.least_height = branch.least_height.max(branch.solved.len() + steps.height(image)?);
        if is_unit(image) || branch.least_height > branch.greatest_height {
            return Ok(false);
        }
        if image.normal_forms(&self.shadow.of_all(&branch.nonzero(), cx)?, cx)?.iter().any(Poly::is_zero) {
            return Ok(false);
        }
        Ok(true)
    }

    /// Whether all of a branch lies in the zeros of a prime that has been found.
    fn lies_in_a_known_prime(&self, branch: &Branch, image: &Basis) -> Result<bool> {
        let cx = self.steps.cx;
        let solved = branch.solved.iter().map(|solved| Ok((self.shadow.of(&solved.poly, cx)?, solved.var)));
        let solved = solved.collect::<Result<Vec<_>>>()?;
        'primes: for prime in &self.found {
            for poly in prime {
                let value =
                    solved.iter().try_fold(poly.clone(), |value, (by, var)| Solved::applied(by, *var, &value, cx))?;
                if !image.normal_form(&value, cx)?.is_zero() {
                    continue 'primes;
                }
            }
            return Ok(true);
        }
        Ok(false)
    }

    /// Splits a branch of binomials by which variables are zero, until its lattice tells that it is prime.
    fn split_binomials(&mut self, branch: &Branch) -> Result<bool> {
        let is_binomial =
            |poly: &Poly| poly.term_count() == 2 && symbols(poly).iter().all(|&var| var < self.ring.vars());
        if !branch.equations.iter().all(is_binomial) {
            return Ok(false);
        }
        let Some(rank) = rank_of_saturated_lattice(&branch.equations, self.steps.cx)? else { return Ok(false) };
        let vars = sort::distinct(branch.equations.iter().flat_map(symbols).collect());
        let variables = Vec::from_iter(vars.into_iter().map(|var| self.ring.symbol(var)));
        self.add_candidate(branch, rank, [branch.equations.clone(), variables.clone()]);
        self.add_branches(branch.cases(&variables));
        Ok(true)
    }

    fn complete(&mut self, mut branch: Branch, image: Basis) -> Result<()> {
        let steps = self.steps;
        let cx = steps.cx;
        if self.lies_in_a_known_prime(&branch, &image)? || self.split_binomials(&branch)? {
            return Ok(());
        }
        let mut basis =
            if self.shadow.is_exact() { image.clone() } else { steps.basis(self.ring, &branch.equations)? };
        if self.split_by_members(&branch, &basis)? {
            return Ok(());
        }

        // Components that other branches have, or on which a solved equation means nothing, are removed.
        let nonzero = branch.nonzero();
        let (image, needed) = steps.saturate(image, &self.shadow.of_all(&nonzero, cx)?)?;
        if !needed.is_empty() {
            let before = branch.least_height;
            if !self.may_hold_a_new_prime(&mut branch, &image)? || self.lies_in_a_known_prime(&branch, &image)? {
                return Ok(());
            }
            let needed = Vec::from_iter(needed.into_iter().map(|place| nonzero[place].clone()));
            basis = if self.shadow.is_exact() { image } else { steps.saturate(basis, &needed)?.0 };
            if branch.least_height > before || basis.groebner().len() <= branch.equations.len() {
                branch.equations.clear();
                if branch.require(basis.groebner(), cx)? {
                    self.add_branches(vec![branch]);
                }
                return Ok(());
            }
            if self.split_by_members(&branch, &basis)? {
                return Ok(());
            }
        }
        self.split_by_fibre(branch, &basis)
    }

    /// Goes on with a member of the ideal of a branch that has factors, or that can be solved for a variable.
    fn split_by_members(&mut self, branch: &Branch, basis: &Basis) -> Result<bool> {
        let cx = self.steps.cx;
        let members = Vec::from_iter(basis.groebner().iter().map(normalized));
        // With the equations of the basis in the place of its own, a branch does not find the same again.
        let mut next = branch.clone();
        let mut has_changed = false;
        for member in members.iter().filter(|member| !branch.equations.contains(member)) {
            let parts = factors(member, cx)?;
            // A factor of an element of a reduced basis is no member.
            if parts.len() > 1 || parts[0].total_degree() < member.total_degree() {
                has_changed = true;
                if !next.require_one_of(parts) {
                    return Ok(true);
                }
            }
        }
        if has_changed {
            self.add_branches(vec![next]);
            return Ok(true);
        }
        let candidates = [&branch.equations[..], &members].concat();
        let Some(pivot) = branch.pivot(&candidates, self.steps)?.filter(|pivot| pivot.cost <= LATE_TERMS) else {
            return Ok(false);
        };
        // The initial must be no member, or the case in which it vanishes would be the whole branch again.
        let leading = initial(&pivot.poly, pivot.var);
        for factor in if leading.is_constant() { Vec::new() } else { factors(&leading, cx)? } {
            if self.steps.contains(basis, &[factor])? {
                return Ok(false);
            }
        }
        self.add_branches(branch.solve(&pivot, cx)?);
        Ok(true)
    }

    /// For a basis that is saturated by all that is not zero in its branch.
    fn split_by_fibre(&mut self, mut branch: Branch, basis: &Basis) -> Result<()> {
        let steps = self.steps;
        let height = steps.height(basis)?;
        let fibration = Fibration::finite(basis, steps)?;
        let initials = fibration.initials(self.ring, steps)?;
        let generators = fibration.generators(steps)?;
        if steps.is_shown_to_be_field(&generators)? {
            self.add_candidate(&branch, height, [basis.groebner().to_vec(), initials.clone()]);
        } else {
            for maximal in steps.maximal_ideals(steps.basis(&fibration.generic, &generators)?)? {
                let [generators, divisors] = contraction_data(&maximal, self.ring, steps)?;
                self.add_candidate(&branch, height, [[&generators, basis.groebner()].concat(), divisors]);
            }
        }
        if basis.groebner().len() <= branch.equations.len() {
            branch.equations = basis.groebner().iter().map(normalized).collect();
        }
        self.add_branches(branch.cases(&initials));
        Ok(())
    }

    /// The prime of a candidate, if it is minimal and new.
    fn check(&mut self, Candidate { generators, divisors }: Candidate) -> Result<Option<Basis>> {
        let steps = self.steps;
        let cx = steps.cx;
        let (image, needed) =
            steps.saturate(self.shadow.basis(&generators, steps)?, &self.shadow.of_all(&divisors, cx)?)?;
        if is_unit(&image) {
            return Ok(None);
        }
        for known in &self.found {
            if steps.contains(&image, known)? {
                return Ok(None);
            }
        }
        self.found.push(image.groebner().to_vec());
        if self.shadow.is_exact() {
            return Ok(Some(image));
        }
        let needed = Vec::from_iter(needed.into_iter().map(|place| divisors[place].clone()));
        Ok(Some(steps.saturate(steps.basis(self.ring, &generators)?, &needed)?.0))
    }
}

impl Steps<'_> {
    /// Reports the minimal primes up to a height, of generators in a ring over a field with the order degrevlex, for as
    /// long as `report` gives true.
    pub(super) fn find_primes(
        &self,
        ring: &Ring,
        generators: &[Poly],
        greatest_height: usize,
        report: &mut dyn FnMut(Basis) -> Result<bool>,
    ) -> Result<()> {
        let cx = self.cx;
        let generators = &Vec::from_iter(generators.iter().filter(|poly| !poly.is_zero()).cloned());
        if let Some(exponents) = monomial::exponents_of(generators, cx)? {
            for prime in self.monomial_primes(ring, &exponents)? {
                if prime.groebner().len() > greatest_height || !report(prime)? {
                    break;
                }
            }
            return Ok(());
        }
        let shadow = Shadow::new(ring, self)?;
        let mut search =
            Search { ring, generators, steps: self, shadow, tasks: BTreeMap::new(), serial: 0, found: Vec::new() };
        let mut root = Branch { greatest_height: greatest_height.min(ring.vars()), ..Branch::default() };
        if root.require(generators, cx)? {
            search.add_branches(vec![root]);
        }
        let mut memory = cx.charge(0.0)?;
        while let Some((_, task)) = search.tasks.pop_first() {
            cx.report("components", search.found.len(), 0)?;
            // Branches share most of their polynomials.
            memory.set(bytes(search.found.iter().flatten()) + search.tasks.len() * 64 * generators.len())?;
            match task {
                Task::Simplify(branch) => search.simplify(branch)?,
                Task::Complete(branch, image) => search.complete(branch, image)?,
                Task::Check(candidate) => {
                    if let Some(prime) = search.check(candidate)?
                        && !report(prime)?
                    {
                        break;
                    }
                }
            }
        }
        Ok(())
    }

    /// All of them.
    pub(crate) fn minimal_primes(&self, ring: &Ring, generators: &[Poly]) -> Result<Vec<Basis>> {
        let mut primes = Vec::new();
        self.find_primes(ring, generators, usize::MAX, &mut |prime| {
            primes.push(prime);
            Ok(true)
        })?;
        Ok(primes)
    }
}
