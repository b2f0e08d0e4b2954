//! Chooses how to complete the generators of an ideal.
//!
//! Small systems end in a first [`classical`](super::classical) attempt, and are proved. Others go to F4, at many
//! values if there are parameters. A change of order can cost far more than a direct completion, as for generators that are
//! nearly a lexicographic basis already, so the two race.

mod certify;

use super::classical::FIRST_ALLOWANCE;
use super::conversion::{Change, Groebner, is_graded};
use super::lift::Modular;
use super::monitor::{Monitor, UNWATCHED};
use super::problem::{Method, Problem, Reduced};
use crate::control::{Result, fail};

impl Problem<'_> {
    pub fn solve(&self) -> Result<Reduced> {
        match (self.method, self.ring.parameters()) {
            (Some(Method::Gerdt | Method::Buchberger), _) => return self.classical(),
            (None, [_, ..]) => return self.parametric(),
            (Some(Method::F4), [_, ..]) if self.can_interpolate() => {
                return self.or_classical(self.interpolated(&|_| Ok(()))?);
            }
            (Some(_), [_, ..]) => {
                fail!(
                    Unsupported,
                    "a basis over parameters needs gerdt or buchberger, or f4 over Q or a prime of 30 to 63 bits"
                )
            }
            (Some(_), []) => return self.or_classical(self.modular(UNWATCHED)?),
            (None, []) => {}
        }
        if let Some(basis) = self.attempt(FIRST_ALLOWANCE, false)? {
            return Ok(basis);
        }
        if self.sure && self.ring.has_characteristic_zero() {
            return self.race(&|monitor| self.certified(monitor));
        }
        if is_graded(self.ring.rows(), self.ring.vars()) {
            return self.or_classical(self.modular(UNWATCHED)?);
        }
        self.race(&|monitor| self.modular(monitor))
    }

    fn or_classical(&self, basis: Option<Reduced>) -> Result<Reduced> {
        basis.map_or_else(|| Problem { method: None, ..*self }.classical(), Ok)
    }

    /// By F4; nothing if one prime after another was unlucky.
    pub fn modular(&self, monitor: Monitor) -> Result<Option<Reduced>> {
        let forced = match self.method {
            Some(Method::Fglm) => Some(Change::Fglm),
            Some(Method::Hilbert) => Some(Change::Hilbert),
            _ => None,
        };
        let modular = Modular { rings: [self.ring; 2], exact: self.sure, monitor, cx: self.cx };
        let answer = modular.evaluate(&Groebner { order: self.ring.rows(), forced }, self.generators)?;
        Ok(answer.map(|answer| Reduced {
            leading: answer.shape.leading(),
            groebner: answer.polys,
            proved: answer.proved,
        }))
    }
}
