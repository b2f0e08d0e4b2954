//! Another frame and another order of the symbols, for a proof from assumptions that takes long as it is written.
//!
//! Neither changes the families of a figure, but both decide the size of their chains. A triangle has 27 sets of
//! trisectors, while one side and the point where two trisectors meet leave only 3 figures. So the frame is the one in
//! which the equations are shortest, and the least symbols are those that leave the fewest figures. These are counted
//! at one point modulo a prime. That only guides the choice: the proof itself is exact in every arrangement.

use super::construction::{Action, Construction, Statement};
use super::figure::{Figure, Role, Symbol};
use crate::control::{Context, Result, Rng};
use crate::decomposition::Steps;
use crate::matrix::matching;
use crate::poly::{Order, Poly, Ring};
use crate::sort;
use crate::triangular::ranked::{normalized, symbols};
use crate::triangular::space::Space;

/// So many declared points are tried in the frame, and among the least symbols.
const POINTS: usize = 8;

/// An order for the symbols of the equations.
#[derive(PartialEq)]
pub(super) struct Arrangement {
    /// The largest first.
    pub order: Vec<usize>,
    /// How many of those are expected to depend on the others.
    pub dependent: usize,
}

/// What one value of the free symbols modulo a prime tells of an arrangement.
#[derive(Clone, Copy)]
pub(super) struct Count {
    pub figures: u64,
    /// Whether the claim holds in some of them, and not in all.
    pub seems_partly: bool,
}

impl Count {
    /// For free symbols above which there are no figures, or infinitely many.
    const POOR: Count = Count { figures: u64::MAX, seems_partly: false };
}

impl Figure<'_> {
    /// The symbols of the frame and then those of a group come least, and as many of them are free as seems possible.
    fn arrangement(&self, group: &[usize], frame: &[String]) -> Result<Arrangement> {
        let supports = Vec::from_iter(self.equations.iter().map(|(poly, _)| symbols(poly)));
        let mut order = sort::distinct(supports.concat());
        sort::by_key(&mut order, |i| (!frame.contains(&self.symbols[*i].owner), !group.contains(i)));
        order.reverse();
        // A symbol is dependent if it can have an equation of its own, beside those of the larger dependent ones.
        let occurrences = |symbol| (0..supports.len()).filter(|&i| supports[i].contains(symbol)).collect();
        let pattern = Vec::from_iter(order.iter().map(occurrences));
        let matched = matching(&pattern, supports.len(), self.plane.0)?;
        let dependent = Vec::from_iter(matched.into_iter().flatten().map(|place| order[place]));
        sort::by_key(&mut order, |symbol| !dependent.contains(symbol));
        Ok(Arrangement { order, dependent: dependent.len() })
    }

    /// The roots that depend on the frame and on one more point alone, such as the sides of a triangle.
    fn roots_of(&self, point: &String, frame: &[String]) -> Vec<usize> {
        let is_placed = |symbol: &Symbol| {
            symbol.role == Role::Declared && (symbol.owner == *point || frame.contains(&symbol.owner))
        };
        let only_root = |(poly, _): &(Poly, usize)| {
            let mut others = symbols(poly);
            others.retain(|&i| !is_placed(&self.symbols[i]));
            others.pop().filter(|&i| others.is_empty() && self.symbols[i].role == Role::Root)
        };
        self.equations.iter().filter_map(only_root).collect()
    }

    /// The order as written, and those in which the roots of a point, or its coordinates, come least.
    pub(super) fn arrangements(&self) -> Result<Vec<Arrangement>> {
        // Assumptions that are identities bring no equation, and do not ask for general position.
        if !self.has_assumptions {
            return Ok(Vec::new());
        }
        let points = self.construction.declared_points();
        let (frame, others) = points.split_at(points.len().min(2));
        let mut groups = vec![Vec::new()];
        groups.extend(others.iter().map(|name| self.roots_of(name, frame)));
        groups.extend(others.iter().map(|name| self.latest_first(|symbol| symbol.owner == *name)));
        let mut found = Vec::new();
        for group in groups {
            let arrangement = self.arrangement(&group, frame)?;
            if !found.contains(&arrangement) {
                found.push(arrangement);
            }
        }
        Ok(found)
    }

    /// Counts the figures in general position above one value of the free symbols.
    pub(super) fn count(&self, claim: &[Poly], arrangement: &Arrangement) -> Result<Count> {
        let cx = self.plane.0;
        let ring = self.ring()?;
        let space = Space::new(&ring, arrangement.order.clone(), arrangement.dependent)?;
        let [equations, mut nonzero] = self.system(&ring, usize::MAX)?;
        let degeneracies = self.not_assumed(self.degeneracies()?)?;
        nonzero.extend(self.numerators(&ring, degeneracies.iter().map(|degeneracy| &degeneracy.measure)));

        let mut rng = Rng::new(0);
        let point = Vec::from_iter((space.unknowns..ring.vars()).map(|i| (i, space.image.constant(rng.word()))));
        let names = space.ring.variables()[..space.unknowns].to_vec();
        let image = &Ring::assemble(space.image.coefficients().clone(), names, Vec::new(), Order::DegRevLex)?;
        let special = |poly: Poly| space.reduced(&poly).substitute(&point, cx)?.to_ring(image, cx);
        let equations = cx.map(0.0, space.import(&equations)?, special)?;
        let mut divisors = Vec::new();
        for poly in cx.map(0.0, space.import(&nonzero)?, special)? {
            if poly.is_zero() {
                return Ok(Count::POOR);
            }
            if !poly.is_constant() && !divisors.contains(&normalized(&poly)) {
                divisors.push(normalized(&poly));
            }
        }
        let steps = Steps::new(cx);
        let basis = steps.basis(image, &equations)?;
        let basis = steps.saturate(basis, &divisors)?.0;
        let all = basis.hilbert(cx)?;
        if all.dimension != 0 {
            return Ok(Count::POOR);
        }
        let claim = cx.map(0.0, space.import(&self.numerators(&ring, claim))?, special)?;
        let holding = steps.sum(&basis, &claim)?.hilbert(cx)?;
        let seems_partly = holding.dimension == 0 && holding.degree < all.degree;
        Ok(Count { figures: u64::try_from(all.degree).unwrap_or(u64::MAX), seems_partly })
    }
}

impl Construction {
    fn declared_points(&self) -> Vec<String> {
        let declarations = self.statements.iter().filter(|statement| statement.action == Action::Points);
        declarations.flat_map(|statement| statement.names.iter().cloned()).take(POINTS).collect()
    }

    /// The same with two points declared before all else, so that they fix the frame.
    fn with_first(&self, names: Vec<String>) -> Construction {
        let mut statements = self.statements.clone();
        for statement in statements.iter_mut().filter(|statement| statement.action == Action::Points) {
            statement.names.retain(|name| !names.contains(name));
        }
        statements.insert(0, Statement { line: statements[0].line, action: Action::Points, names, code: Vec::new() });
        Construction { source: self.source.clone(), statements }
    }

    /// The same in the frame in which the equations have the fewest terms.
    pub(super) fn in_best_frame(&self, cx: &Context) -> Result<Construction> {
        let size = |construction: &Construction| -> Result<usize> {
            let (figure, _) = Figure::unsolved(construction, cx)?;
            let equations = figure.numerators(&figure.ring()?, figure.equations.iter().map(|(poly, _)| poly));
            Ok(equations.iter().map(Poly::term_count).sum())
        };
        let points = self.declared_points();
        let mut best = (size(self)?, self.clone());
        for (i, origin) in points.iter().enumerate() {
            for second in &points[i + 1..] {
                let moved = self.with_first(vec![origin.clone(), second.clone()]);
                let terms = size(&moved)?;
                if terms < best.0 {
                    best = (terms, moved);
                }
            }
        }
        Ok(best.1)
    }
}
