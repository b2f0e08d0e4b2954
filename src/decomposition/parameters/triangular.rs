//! Comprehensive triangular decompositions.
//!
//! With the parameters as the least variables, each simple system of a Thomas decomposition has solutions above all the
//! values that its lower part allows, and only there. The cells are the intersections of those sets and their complements.

use super::system::{Cases, System};
use crate::control::{AUTO, Context, Result};
use crate::decomposition::constructible::{Formula, Levels, LocallyClosed, Space};
use crate::decomposition::steps::{Steps, flattened};
use crate::poly::{Order, Poly, Ring};
use crate::triangular::ranked::leader;
use crate::triangular::space::check_unknowns;
use crate::triangular::{TriangularKind, TriangularSystem};

/// Values of the parameters, and the solutions at all of them.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TriangularCell {
    /// In a ring whose variables are the parameters.
    pub values: LocallyClosed,
    /// At each of the values these become simple systems, with the same main variables and degrees, whose solutions are
    /// disjoint and make up those of the input. There are none if it has no solution.
    pub systems: Vec<TriangularSystem>,
}

impl Ring {
    /// Triangular systems for the points at which all the equations vanish and no inequation does, for every value of the
    /// parameters.
    pub fn comprehensive_triangular_decomposition(
        &self,
        equations: &[Poly],
        inequations: &[Poly],
        cx: &Context,
    ) -> Result<Cases<TriangularCell>> {
        check_unknowns(self.symbols().len())?;
        let steps = &Steps::without_guesses(cx);
        let system = System::new(self, equations, inequations, steps)?;
        let flat = flattened(self, Order::Lex)?;
        let equations = steps.moved(&system.equations, &flat)?;
        let inequations = steps.moved(&[&system.inequations[..], &system.denominators].concat(), &flat)?;
        let thomas = flat.triangular_decomposition_by(&equations, &inequations, TriangularKind::Thomas, AUTO, cx)?;

        let mut space = Space::new(&system.base, steps)?;
        let values_where = |zero: &[Poly], nonzero: &[Poly]| -> Result<Levels> {
            let closed = steps.basis(&system.base, zero)?;
            let holes =
                nonzero.iter().map(|poly| steps.sum(&closed, std::slice::from_ref(poly))).collect::<Result<_>>()?;
            Ok(vec![vec![closed], holes])
        };
        let defined = space.levels(&Formula::Set(&values_where(&[], &system.denominators)?))?;
        let mut cells = vec![(defined, Vec::new())];
        for simple in thomas.components {
            let is_lower = |poly: &Poly| leader(poly).is_none_or(|(var, _)| var >= self.vars());
            let (zero, equations): (Vec<Poly>, Vec<Poly>) = simple.equations.iter().cloned().partition(is_lower);
            let (nonzero, inequations): (Vec<Poly>, Vec<Poly>) = simple.inequations.iter().cloned().partition(is_lower);
            let allowed = values_where(&zero, &nonzero)?;
            let upper = TriangularSystem {
                dimension: self.vars() - equations.len(),
                main_variables: simple.main_variables[zero.len()..].to_vec(),
                equations: steps.moved(&equations, &system.ring)?,
                inequations: steps.moved(&inequations, &system.ring)?,
                square_free: simple.square_free,
            };
            for (cell, systems) in std::mem::take(&mut cells) {
                let inside = space.levels(&Formula::Set(&cell).intersection(Formula::Set(&allowed)))?;
                if inside.is_empty() {
                    cells.push((cell, systems));
                    continue;
                }
                let outside = space.levels(&Formula::Set(&cell).difference(Formula::Set(&allowed)))?;
                cells.push((inside, [&systems[..], std::slice::from_ref(&upper)].concat()));
                cells.extend((!outside.is_empty()).then_some((outside, systems)));
            }
        }
        let mut cases = Vec::new();
        for (cell, systems) in cells {
            let pieces = space.pieces(&cell, &system.base)?.into_iter();
            cases.extend(pieces.map(|values| TriangularCell { values, systems: systems.clone() }));
        }
        crate::sort::by_key(&mut cases, |case| case.values.zero.len());
        Ok(Cases { cases, proved: thomas.proved && steps.is_proved() })
    }
}
