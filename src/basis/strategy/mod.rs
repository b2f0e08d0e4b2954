//! Chooses how to complete the generators of an ideal.
//!
//! Small systems end in a first [`classical`](super::classical) attempt, and are proved. Others go to F4, at many
//! values if there are parameters. A change of order can cost far more than a direct completion, as for generators that are
//! nearly a lexicographic basis already, so the two race.

mod certify;

use super::classical::{FIRST_ALLOWANCE, MAX_JANET_VARIABLES};
use super::conversion::{Change, Groebner, is_graded};
use super::lift::{Answer, Modular};
use super::monitor::{Event, Monitor, UNWATCHED};
use super::problem::{Method, Problem, Reduced};
use crate::control::{Result, fail};
use crate::poly::BaseKind;
use std::ops::RangeInclusive;

/// With so many variables the Janet tree costs far more than the reductions, which alone count as work.
const WIDE_TREES: RangeInclusive<usize> = 12..=MAX_JANET_VARIABLES;
/// What a system that needs matrices is taken to cost. That is enough to share even its short steps among threads.
const MATRIX_NANOS: f64 = 1e7;
/// In a finite field, a unit of work takes about so many times longer without matrices.
const MATRIX_DISCOUNT: usize = 6;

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
        if let Some(basis) = self.attempt(self.first_allowance(), false)? {
            return Ok(basis);
        }
        if self.sure && self.ring.has_characteristic_zero() {
            return self.race(&|monitor| self.certified(monitor));
        }
        if is_graded(self.ring.rows(), self.ring.vars()) {
            return self.or_classical(self.modular(UNWATCHED)?);
        }
        let discount = if self.ring.has_characteristic_zero() { 1 } else { MATRIX_DISCOUNT };
        self.race(&|monitor| self.modular(&|event| monitor(Event::Work(event.work() / discount))))
    }

    /// In a finite field F4 proves small bases too, so a direct attempt is worth only what it saves.
    fn first_allowance(&self) -> usize {
        let has_matrices =
            matches!(self.ring.base(), BaseKind::Word(_)) && is_graded(self.ring.rows(), self.ring.vars());
        match has_matrices && WIDE_TREES.contains(&self.ring.vars()) {
            true => FIRST_ALLOWANCE / self.ring.vars().pow(2),
            false => FIRST_ALLOWANCE,
        }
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
        let calculation = Groebner { order: self.ring.rows(), forced };
        let answer = self.cx.in_pool(MATRIX_NANOS, || modular.evaluate(&calculation, self.generators))?;
        Ok(answer.map(Reduced::from))
    }
}

impl From<Answer> for Reduced {
    fn from(answer: Answer) -> Reduced {
        Reduced { leading: answer.shape.leading(), groebner: answer.polys, proved: answer.proved }
    }
}
