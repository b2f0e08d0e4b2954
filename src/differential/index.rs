//! The differentiation index and the hidden constraints of a differential-algebraic system.
//!
//! Let e be the highest order in which an unknown occurs, or 1 if that is 0. Its lower derivatives belong to the state.
//! The index is the least k such that the equations with k of their derivatives fix each derivative of order e as a
//! function of the state. By the implicit function theorem that is a question of rank, about the Jacobian matrix in the
//! derivatives from order e up. Gaussian elimination answers it modulo each regular chain of the system.

use super::chain::{Chain, Element};
use super::decomposition::Goal;
use super::jets::Jet;
use super::naming::Naming;
use super::polynomial::{JetPoly, occurring};
use super::splitting::Case;
use super::system::DifferentialSystem;
use crate::control::{Context, Result};
use crate::poly::Poly;
use crate::sort;

/// One regular chain of a differential-algebraic system.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct DaeComponent {
    /// The differentiation index at its generic points; `None` if no number of derivatives determines the motion.
    pub index: Option<u64>,
    /// How many initial values are free; `None` if a whole function is.
    pub degrees_of_freedom: Option<u64>,
    /// Its equations in the state alone, which initial values must satisfy.
    pub constraints: Vec<Poly>,
    /// Those of them that are not among the given equations.
    pub hidden_constraints: Vec<Poly>,
}

impl DifferentialSystem {
    /// The row of an equation in the Jacobian matrix. Its markers ascend with the excess of the order over that of e.
    fn linearized(&self, equation: &JetPoly, orders: &[u64], cx: &Context) -> Result<JetPoly> {
        let marker = |jet: Jet| {
            let unknown = self.jets.unknown(jet);
            let excess = self.jets.order(jet).checked_sub(orders[unknown])?;
            Some(JetPoly::of(Jet::marker(excess as usize * orders.len() + unknown)))
        };
        equation
            .derive(|jet| Ok((jet >= Jet::UNKNOWN).then(|| marker(jet)).flatten().unwrap_or_else(JetPoly::zero)), cx)
    }

    fn index_on(&self, chain: &Chain, orders: &[u64], cx: &Context) -> Result<Option<u64>> {
        let jets = &self.jets;
        let constants = jets.unknowns.iter().filter(|&&unknown| jets.arguments(unknown).is_empty());
        let mut equations = self.equations.clone();
        for &constant in constants {
            equations.push(JetPoly::of(jets.raised(constant, 0, 1)?));
        }
        let mut echelon = Chain::default();
        // Each round that is not the last finds a constraint, and there are no more than the state has coordinates.
        for index in 0..=orders.iter().sum() {
            for equation in &mut equations {
                if index > 0 {
                    *equation = equation.total_derivative(0, jets, cx)?;
                }
                let mut row = chain.remainder(&self.linearized(equation, orders, cx)?, jets, cx)?;
                while let Some(pivot) = row.leader().and_then(|leader| echelon.find(leader)) {
                    row = chain
                        .remainder(&row.pseudo_remainder(&pivot.poly, cx)?, jets, cx)?
                        .primitive(Jet::MARKER, cx)?;
                }
                if !row.is_zero() {
                    echelon.insert(Element::new(row.primitive(Jet::MARKER, cx)?));
                }
            }
            if (0..orders.len()).all(|unknown| echelon.find(Jet::marker(unknown)).is_some()) {
                return Ok(Some(index));
            }
        }
        Ok(None)
    }

    /// The equations of a case and their derivatives, as far as they lie in the state.
    fn constraints(&self, case: &Case, orders: &[u64], cx: &Context) -> Result<Vec<JetPoly>> {
        let jets = &self.jets;
        let mut found = Vec::new();
        for element in case.chain.elements.iter().filter(|element| element.leader >= Jet::UNKNOWN) {
            for times in 0..orders[jets.unknown(element.leader)].saturating_sub(jets.order(element.leader)) {
                found.push(case.chain.reduced_prolongation(
                    element,
                    jets.raised(element.leader, 0, times)?,
                    jets,
                    cx,
                )?);
            }
        }
        sort::by_key(&mut found, JetPoly::leader);
        Ok(found)
    }

    /// The index and the constraints on each regular chain of an ordinary system, the most general first. The ranking
    /// of the system only orders the unknowns.
    pub fn dae_components(&self, cx: &Context) -> Result<Vec<DaeComponent>> {
        self.check_ordinary("the index")?;
        let mut orders = vec![1; self.jets.unknowns.len()];
        for jet in occurring(&self.equations).into_iter().filter(|&jet| jet >= Jet::UNKNOWN) {
            let order = &mut orders[self.jets.unknown(jet)];
            *order = self.jets.order(jet).max(*order);
        }
        // In this ranking the whole state lies below all else, so the chain starts with the constraints.
        let jets = self.jets.levelled(&orders);
        let moved = |jet: Jet| jets.raised(jets.function(jet), 0, self.jets.order(jet));
        let renamed = |polys: &[JetPoly]| polys.iter().map(|poly| poly.renamed(moved)).collect::<Result<Vec<_>>>();
        let system = DifferentialSystem {
            equations: renamed(&self.equations)?,
            inequations: renamed(&self.inequations)?,
            elementary: self.elementary.clone(),
            jets: jets.clone(),
        };
        let given: Vec<JetPoly> = system.equations.iter().map(|equation| equation.clone().normalized()).collect();
        let cases = system.cases(Goal::Regular, cx)?;
        let mut components = Vec::new();
        for case in &cases {
            let leaders = case.chain.elements.iter().map(|element| element.leader).filter(|&jet| jet >= Jet::UNKNOWN);
            let leaders: Vec<Jet> = leaders.collect();
            let is_determined = leaders.len() == orders.len();
            let constraints = system.constraints(case, &orders, cx)?;
            let naming = Naming::of(&constraints, &jets)?;
            let hidden = constraints.iter().filter(|poly| !given.contains(poly));
            components.push(DaeComponent {
                index: if is_determined { system.index_on(&case.chain, &orders, cx)? } else { None },
                degrees_of_freedom: is_determined.then(|| leaders.iter().map(|&leader| jets.order(leader)).sum()),
                hidden_constraints: hidden.map(|poly| naming.poly(poly)).collect(),
                constraints: naming.polys(&constraints),
            });
        }
        Ok(components)
    }
}
