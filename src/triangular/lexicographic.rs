//! Finitely many solutions, from a lexicographic Gröbner basis, after Lazard.
//!
//! By the theorem of Gianni and Kalkbrener, above a partial solution the next coordinate is a root of the first element
//! of the basis whose initial does not vanish there. So no gcd is needed, except to tell where an initial vanishes.

use super::ranked::{initial, leader, normalized, symbols};
use super::regular_chain::RegularChain;
use super::solver::{Solver, UNBOUNDED};
use crate::basis::Basis;
use crate::control::{AUTO, ErrorKind, Result};
use crate::poly::{Coefficients, Order, Poly, Ring};

/// Up to this many solutions, linear algebra changes the order sooner than a completion is likely to end.
const FGLM_DEGREE: u32 = 1 << 11;

impl Solver<'_> {
    /// The polynomials in a ring of the unknowns over a field.
    pub(super) fn over(&self, field: &Coefficients, order: Order, polys: &[Poly]) -> Result<(Ring, Vec<Poly>)> {
        let (variables, parameters) = self.space.ring.variables().split_at(self.space.unknowns);
        let ring = Ring::assemble(field.clone(), variables.to_vec(), parameters.to_vec(), order)?;
        let polys = polys.iter().map(|poly| poly.to_ring(&ring, self.cx)).collect::<Result<_>>()?;
        Ok((ring, polys))
    }

    /// The lexicographic basis and whether it is proved, unless an image shows infinitely many zeros: then it can be
    /// vast.
    fn lexicographic_basis(&self, equations: &[Poly]) -> Result<Option<(Basis, bool)>> {
        let (space, mut cx) = (self.space, self.cx.clone());
        let (ring, mut polys) = self.over(space.field(), Order::Lex, equations)?;
        if let Some(basis) = Basis::at_once(&ring, &polys, &cx)? {
            return Ok(Some((basis, true)));
        }
        let is_plain = ring.parameters().is_empty() && !cx.certifies();
        let reduced: Vec<Poly> = equations.iter().map(|equation| space.reduced(equation)).collect();
        let (graded, images) = self.over(space.image.coefficients(), Order::DegRevLex, &reduced)?;
        cx.set_algorithm(is_plain.then_some("f4"));
        let image = Basis::new_by(&graded, &images, AUTO, &cx)?;
        let hilbert = image.hilbert(self.cx)?;
        if hilbert.dimension > 0 {
            return Ok(None);
        }
        let by_fglm = is_plain && hilbert.degree <= FGLM_DEGREE.into();
        let is_reused = by_fglm && !space.ring.has_characteristic_zero();
        if is_reused {
            polys = self.over(space.field(), Order::Lex, image.groebner())?.1;
        }
        cx.set_algorithm(by_fglm.then_some("fglm"));
        let basis = match Basis::new_by(&ring, &polys, AUTO, &cx) {
            // The prime of the image has hidden infinitely many zeros.
            Err(error) if error.kind() == ErrorKind::Unsupported => return Ok(None),
            basis => basis?,
        };
        let proved = basis.is_proved() && (!is_reused || image.is_proved());
        Ok(Some((basis, proved)))
    }

    /// Whether a basis is likely to be quicker than resultants: they win in two variables, with parameters, and on
    /// systems that are triangular already.
    pub(super) fn prefers_basis(&self, equations: &[Poly]) -> bool {
        let unknowns = self.space.unknowns;
        let mut leaders: Vec<usize> = equations.iter().filter_map(leader).map(|(var, _)| var).collect();
        leaders.sort_unstable();
        leaders.dedup();
        unknowns > 2
            && equations.len() >= unknowns
            && leaders.len() < unknowns
            && equations.iter().flat_map(symbols).all(|symbol| symbol < unknowns)
    }

    /// Chains for all the zeros, and whether the basis is proved; `None` unless the zeros are finitely many.
    pub(super) fn by_basis(&self, equations: &[Poly]) -> Result<Option<(Vec<RegularChain>, bool)>> {
        let (space, cx) = (self.space, self.cx);
        let Some((basis, proved)) = self.lexicographic_basis(equations)? else { return Ok(None) };
        let mut levels = vec![Vec::new(); space.unknowns];
        for poly in basis.groebner() {
            let poly = normalized(&poly.numerator().to_ring(&space.ring, cx)?);
            let Some((var, _)) = space.leader(&poly) else { return Ok(Some((Vec::new(), proved))) };
            levels[var].push(poly);
        }
        if !levels.iter().enumerate().all(|(var, level)| level.last().is_some_and(|p| space.is_unit(&initial(p, var))))
        {
            return Ok(None);
        }
        let mut chains = vec![RegularChain::default()];
        for (var, level) in levels.iter().enumerate().rev() {
            chains = self.each(chains, &|chain| {
                let (mut pending, mut found) = (vec![chain], Vec::new());
                for poly in level {
                    let regular;
                    [pending, regular] = self.partition([&initial(poly, var)], pending)?;
                    for base in regular {
                        for part in self.attach(&base, poly, var)? {
                            found.extend(self.square_free(UNBOUNDED, part)?);
                        }
                    }
                }
                Ok(found)
            })?;
        }
        Ok(Some((chains, proved)))
    }
}
