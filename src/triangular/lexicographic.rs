//! Finitely many solutions, from a lexicographic Gröbner basis, after Lazard.
//!
//! By the theorem of Gianni and Kalkbrener, above a partial solution the next coordinate is a root of the first element
//! of the basis whose initial does not vanish there. So no gcd is needed, except to tell where an initial vanishes.

use super::link::{initial, leader, normalized, symbols};
use super::solver::{Solver, UNBOUNDED};
use super::tower::Tower;
use crate::basis::Basis;
use crate::control::Result;
use crate::poly::{Coefficients, Order, Poly, Ring};

impl Solver<'_> {
    fn basis(&self, field: &Coefficients, order: Order, polys: &[Poly]) -> Result<Basis> {
        let (variables, parameters) = self.space.ring.variables().split_at(self.space.unknowns);
        let ring = Ring::assemble(field.clone(), variables.to_vec(), parameters.to_vec(), order)?;
        let polys: Vec<Poly> = polys.iter().map(|poly| poly.to_ring(&ring, self.cx)).collect::<Result<_>>()?;
        Basis::new(&ring, &polys, self.cx)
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
    pub(super) fn by_basis(&self, equations: &[Poly]) -> Result<Option<(Vec<Tower>, bool)>> {
        let (space, cx) = (self.space, self.cx);
        // An image tells cheaply whether to go on: in a positive dimension, the lexicographic basis can be vast.
        if self.basis(space.image.coefficients(), Order::DegRevLex, equations)?.hilbert(cx)?.dimension > 0 {
            return Ok(None);
        }
        let field = if space.ring.has_field() { space.ring.coefficients() } else { &Coefficients::Rationals };
        let basis = self.basis(field, Order::Lex, equations)?;
        let mut levels = vec![Vec::new(); space.unknowns];
        for poly in basis.groebner() {
            let poly = normalized(&poly.numerator().to_ring(&space.ring, cx)?);
            let Some((var, _)) = space.leader(&poly) else { return Ok(Some((Vec::new(), basis.is_proved()))) };
            levels[var].push(poly);
        }
        if !levels.iter().enumerate().all(|(var, level)| level.last().is_some_and(|p| space.is_unit(&initial(p, var))))
        {
            return Ok(None);
        }
        let mut towers = vec![Tower::default()];
        for (var, level) in levels.iter().enumerate().rev() {
            towers = self.each(towers, &|tower| {
                let (mut pending, mut found) = (vec![tower], Vec::new());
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
        Ok(Some((towers, basis.is_proved())))
    }
}
