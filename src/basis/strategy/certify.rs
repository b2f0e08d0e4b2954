//! Proofs of lifted bases in characteristic zero.
//!
//! Over Q and in an order by total degree, the matrices of F4 are audited modulo enough primes. Otherwise the proof is
//! Arnold's. Let F be homogeneous, and G have leading monomials that the ideal of F has modulo some prime. If F and G
//! together complete to no other leading monomials, then G is a Gröbner basis and F lies in its ideal. The converse
//! inclusion follows by counting: in each degree, F spans no less over Q than modulo the prime, where it spans as much
//! as G. Both proofs need homogeneous input, so other generators are homogenised first.

use super::MATRIX_NANOS;
use crate::basis::classical::normal_forms;
use crate::basis::conversion::is_graded;
use crate::basis::f4::is_by_total_degree;
use crate::basis::hilbert::Hilbert;
use crate::basis::homogenize::{MAX_HOMOGENIZED_VARIABLES, is_homogeneous, moved};
use crate::basis::lift::Modular;
use crate::basis::monitor::Monitor;
use crate::basis::problem::{Method, Problem, Reduced};
use crate::control::Result;
use crate::poly::{Order, Poly, Ring};

impl Problem<'_> {
    /// The proved basis, unless the candidate fails.
    pub fn certified(&self, monitor: Monitor) -> Result<Option<Reduced>> {
        if self.generators.iter().all(is_homogeneous) {
            if self.ring.coefficients().are_rational() && is_by_total_degree(self.ring.rows(), self.ring.vars()) {
                let modular = Modular { rings: [self.ring; 2], exact: false, monitor, cx: self.cx };
                return Ok(self.cx.in_pool(MATRIX_NANOS, || modular.audited(self.generators))?.map(Reduced::from));
            }
            let candidate = Problem { sure: false, ..*self }.modular(monitor)?;
            return self.confirmed(candidate, self.generators, monitor);
        }
        if !is_graded(self.ring.rows(), self.ring.vars()) {
            return self.converted(monitor);
        }
        if self.ring.vars() > MAX_HOMOGENIZED_VARIABLES {
            return Ok(None);
        }
        self.homogenized(monitor, &|problem| problem.certified(monitor))
    }

    /// The candidate, if it is a Gröbner basis whose ideal holds the members.
    fn confirmed(&self, candidate: Option<Reduced>, members: &[Poly], monitor: Monitor) -> Result<Option<Reduced>> {
        let Some(candidate) = candidate else { return Ok(None) };
        let generators = &[&candidate.groebner[..], members].concat();
        let completed = Problem { generators, method: Some(Method::Buchberger), ..*self }.direct(monitor)?;
        Ok((completed.leading == candidate.leading).then_some(completed))
    }

    /// In an order that is not by degree, a proved degrevlex basis decides both inclusions.
    fn converted(&self, monitor: Monitor) -> Result<Option<Reduced>> {
        let cx = self.cx;
        let coefficients = self.ring.coefficients().clone();
        let ring = &Ring::assemble(coefficients, self.ring.variables().to_vec(), Vec::new(), Order::DegRevLex)?;
        let reordered = |polys: &[Poly]| polys.iter().map(|poly| moved(poly, ring, &|_| None)).collect::<Vec<_>>();
        let Some(graded) = Problem { ring, generators: &reordered(self.generators), ..*self }.certified(monitor)?
        else {
            return Ok(None);
        };
        let Some(candidate) = Problem { sure: false, ..*self }.modular(monitor)? else { return Ok(None) };
        let remainders = normal_forms(ring, &graded.groebner, &reordered(&candidate.groebner), cx)?;
        if !remainders.iter().all(Poly::is_zero) {
            return Ok(None);
        }
        // Members of the ideal that leave no more standard monomials than its degree are a basis of it.
        let known = Hilbert::of(&graded.leading, ring.vars(), cx)?;
        let found = Hilbert::of(&candidate.leading, ring.vars(), cx)?;
        if (found.dimension, found.degree) == (0, known.degree) {
            return Ok(Some(Reduced { proved: true, ..candidate }));
        }
        self.confirmed(Some(candidate), self.generators, monitor)
    }
}
