//! Monomial ideals, as intersections of irreducible ones: those that powers of variables generate.
//!
//! The generators are added one at a time. A component that lacks the new one splits into one for each of its variables,
//! and of those only the least are kept. The cost is the square of the number of components on the way.

use super::steps::Steps;
use crate::basis::Basis;
use crate::control::{Context, Result};
use crate::poly::order::divides;
use crate::poly::{Poly, Ring};
use crate::sort;

/// The exponent of each variable among the generators, or [`ABSENT`].
type Irreducible = Vec<u64>;
const ABSENT: u64 = u64::MAX;
/// The copies of all exponents that a decomposition holds at one time.
const COPIES: f64 = 3.0;

/// The exponents of the generators, if all are monomials.
pub(super) fn exponents_of(generators: &[Poly], cx: &Context) -> Result<Option<Vec<Vec<u64>>>> {
    if generators.iter().any(|poly| poly.term_count() != 1) {
        return Ok(None);
    }
    let width = generators.first().map_or(0, |poly| poly.ring().symbols().len());
    cx.afford(COPIES * generators.len() as f64 * (width * size_of::<u64>()) as f64)?;
    cx.map(0.0, generators, |poly| Ok(poly.leading_exponents())).map(Some)
}

fn irreducible_components(generators: &[Vec<u64>], vars: usize, cx: &Context) -> Result<Vec<Irreducible>> {
    let mut generators = generators.to_vec();
    sort::by_cached_key(&mut generators, |monomial| monomial.iter().filter(|&&exponent| exponent > 0).count());
    let mut components = vec![vec![ABSENT; vars]];
    let mut pace = cx.pace();
    for monomial in generators {
        let holds = |component: &Irreducible| component.iter().zip(&monomial).any(|(own, exponent)| own <= exponent);
        let (kept, lacking): (Vec<Irreducible>, Vec<Irreducible>) = components.into_iter().partition(holds);
        components = kept;
        let unchanged = components.len();
        for var in (0..vars).filter(|&var| monomial[var] > 0) {
            cx.afford(((components.len() + lacking.len()) * size_of::<u64>() * (vars + 3)) as f64)?;
            let lowered = lacking.iter().map(|component| {
                let mut lowered = component.clone();
                lowered[var] = monomial[var];
                lowered
            });
            let lowered = sort::distinct(lowered.collect());
            // The ideal with the lower exponents holds the other. A new one can only hold one with the same exponent here.
            let rivals = components[..unchanged].iter().filter(|component| component[var] == monomial[var]);
            let rivals = Vec::from_iter(rivals.chain(&lowered).cloned());
            for candidate in lowered {
                pace.step(rivals.len() + vars)?;
                if !rivals.iter().any(|rival| *rival != candidate && divides(&candidate, rival)) {
                    components.push(candidate);
                }
            }
        }
    }
    Ok(components)
}

fn support(component: &Irreducible) -> Vec<usize> {
    (0..component.len()).filter(|&var| component[var] != ABSENT).collect()
}

impl Steps<'_> {
    fn of_monomials(&self, ring: &Ring, monomials: &[Vec<u64>]) -> Result<Basis> {
        self.basis(ring, &Vec::from_iter(monomials.iter().map(|exponents| ring.monomial(exponents))))
    }

    fn of_variables(&self, ring: &Ring, vars: &[usize]) -> Result<Basis> {
        self.basis(ring, &Vec::from_iter(vars.iter().map(|&var| ring.symbol(var))))
    }

    /// By descending dimension.
    pub(super) fn monomial_primes(&self, ring: &Ring, generators: &[Vec<u64>]) -> Result<Vec<Basis>> {
        let square_free =
            Vec::from_iter(generators.iter().map(|monomial| monomial.iter().map(|&e| e.min(1)).collect()));
        let mut supports =
            Vec::from_iter(irreducible_components(&square_free, ring.vars(), self.cx)?.iter().map(support));
        sort::by_key(&mut supports, |vars| (vars.len(), vars.clone()));
        supports.iter().map(|vars| self.of_variables(ring, vars)).collect()
    }

    /// Primary components and their primes, by descending dimension. Each joins the irreducible ones with its variables.
    pub(super) fn monomial_components(&self, ring: &Ring, generators: &[Vec<u64>]) -> Result<Vec<[Basis; 2]>> {
        let mut components = irreducible_components(generators, ring.vars(), self.cx)?;
        sort::by_cached_key(&mut components, |component| (support(component).len(), support(component)));
        let mut found = Vec::new();
        for group in components.chunk_by(|a, b| support(a) == support(b)) {
            let vars = support(&group[0]);
            let mut monomials = vec![vec![0; ring.vars()]];
            for component in group {
                // The intersection has the least common multiples with each power.
                let (kept, lacking): (Vec<Vec<u64>>, _) =
                    monomials.into_iter().partition(|monomial| vars.iter().any(|&var| monomial[var] >= component[var]));
                monomials = kept;
                for (monomial, &var) in lacking.iter().flat_map(|monomial| vars.iter().map(move |var| (monomial, var)))
                {
                    self.cx.check()?;
                    let mut multiple = monomial.clone();
                    multiple[var] = component[var];
                    if !monomials.iter().any(|other| divides(other, &multiple)) {
                        monomials.retain(|other| !divides(&multiple, other));
                        monomials.push(multiple);
                    }
                }
            }
            found.push([self.of_monomials(ring, &monomials)?, self.of_variables(ring, &vars)?]);
        }
        Ok(found)
    }
}
