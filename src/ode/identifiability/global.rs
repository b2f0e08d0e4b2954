//! Global identifiability: the fibre alone, or helped by input-output equations.
//!
//! The fibre is quick for most models, but with few outputs and many parameters its basis passes through very high
//! degrees. The coefficients of an input-output equation overdetermine the parameters, and leave little to the fibre;
//! but that equation can have millions of terms. Neither cost can be foreseen, so the two take turns.

use super::by_weights::EquationByWeights;
use super::constraints::{Kernel, coefficients};
use super::fibre::{Knowledge, unique_unknowns};
use super::input_output::{Elimination, Jet, Relation};
use super::local::Local;
use super::residues::{Image, image_of, residue, residue_ring, value_at};
use super::resultant::Determinant;
use super::trajectory::Trajectory;
use crate::arith::Fp;
use crate::basis::Basis;
use crate::coeff::Integers;
use crate::control::{AUTO, Context, Result};
use crate::ode::fractions::{add_product, product, quotient};
use crate::poly::{Order, Poly, Ring, Sparse};
use std::cell::RefCell;
use std::iter::successors;
use std::time::{Duration, Instant};

/// The first batch of constraints has this many for each parameter. More lower the degrees in F4, but are longer.
const FIRST_BATCH: usize = 4;

/// The first turns of the fibre and of the equations. A fibre that is quick at all mostly ends within them.
const FIRST_TURNS: [Duration; 2] = [Duration::from_millis(25), Duration::from_millis(200)];
/// Their second turns. A determinant that is cut off must start again, so the equations get a long one.
const SECOND_TURNS: [Duration; 2] = [Duration::from_millis(150), Duration::from_secs(30)];
/// From then on each turn of the fibre is as long as the last of the equations, and theirs grow by this factor.
const GROWTH: u32 = 4;

/// The way through input-output equations, which keeps its work from one turn to the next.
struct Learner<'a> {
    trajectory: Trajectory<'a>,
    local: &'a Local,
    knowledge: Knowledge,
    /// It starts again when more parameters are known, since numbers in their place make it far cheaper.
    elimination: Option<Elimination<'a>>,
    /// The outputs whose equations have not been used.
    unused: Vec<usize>,
    /// The outputs for which a determinant may still take the place of the equation.
    lazy: Vec<usize>,
    /// The inverse of a coefficient that each output has added. A turn may end after that, and before the output is
    /// used.
    has_inverse: Vec<bool>,
}

/// A polynomial in the parameters, in a ring whose last variables they are.
fn in_parameters(f: &Fp, poly: &Sparse<Integers>, ring: &Ring) -> Poly {
    let images: Vec<Image> = (ring.vars() - poly.vars()..ring.vars()).map(Image::Variable).collect();
    image_of(f, poly, &images, ring)
}

impl Learner<'_> {
    /// Whether a parameter might still turn out to have one value.
    fn has_open_parameters(&self) -> bool {
        self.trajectory
            .model
            .parameters
            .clone()
            .any(|leaf| self.local.is_identifiable[leaf] && !self.knowledge.is_fixed[leaf])
    }

    /// Adds constraints, and notes the parameters that they leave one value.
    fn add(&mut self, ring: &Ring, constraints: &[Poly], cx: &Context) -> Result<Basis> {
        let model = self.trajectory.model;
        let basis = Basis::new_by(ring, &[&self.knowledge.constraints, constraints].concat(), AUTO, cx)?;
        let variables: Vec<Poly> = (model.outputs.len()..ring.vars()).map(|var| ring.symbol(var)).collect();
        for (leaf, value) in model.parameters.clone().zip(basis.normal_forms(&variables, cx)?) {
            if value.is_constant() && !std::mem::replace(&mut self.knowledge.is_fixed[leaf], true) {
                self.elimination = None;
            }
        }
        self.knowledge.constraints = basis.groebner().to_vec();
        Ok(basis)
    }

    /// An inverse for each output, and then the parameters.
    fn constraint_ring(&self) -> Result<Ring> {
        let model = self.trajectory.model;
        residue_ring(&self.trajectory.f, model.outputs.len() + model.parameters.len(), Order::DegRevLex)
    }

    /// Every point of the fibre is generic, so no coefficient vanishes there.
    fn invert(&mut self, output: usize, coefficient: &Poly, cx: &Context) -> Result<()> {
        let inverse = product(coefficient, &coefficient.ring().symbol(output), cx)?.add_word(-1, cx)?;
        if !std::mem::replace(&mut self.has_inverse[output], true) {
            self.knowledge.constraints.push(inverse);
        }
        Ok(())
    }

    /// Adds so many constraints, of which the first are the simplest, while they may fix a parameter.
    fn add_in_batches(
        &mut self,
        ring: &Ring,
        count: usize,
        constraint: &(dyn Fn(usize) -> Result<Poly> + Sync),
        cx: &Context,
    ) -> Result<()> {
        let mut basis = self.add(ring, &[], cx)?;
        let mut batch = 0..count.min(FIRST_BATCH * self.trajectory.model.parameters.len());
        while !batch.is_empty() && self.has_open_parameters() {
            let constraints = basis.normal_forms(&cx.map(0.0, batch.clone(), constraint)?, cx)?;
            if !constraints.iter().all(Poly::is_zero) {
                basis = self.add(ring, &constraints, cx)?;
            }
            batch = batch.end..count.min(batch.end + 2 * batch.len());
        }
        Ok(())
    }

    /// Adds what the equation of an output says, from its simplest coefficients on.
    fn learn(&mut self, output: usize, equation: &Poly, jets: &[Jet], cx: &Context) -> Result<()> {
        let model = self.trajectory.model;
        let coefficients = coefficients(equation, model.parameters.clone(), cx)?;
        let kernel = Kernel::new(&coefficients, jets, &mut self.trajectory, cx)?;
        let ring = self.constraint_ring()?;
        let f = self.trajectory.f;
        let coefficient = |place: usize| in_parameters(&f, &coefficients[place].poly, &ring);
        let free = cx.map(0.0, &kernel.free, |&place| Ok(coefficient(place)))?;
        let constraint = |(place, weights): &(usize, Vec<u64>)| {
            let mut sum = coefficient(*place).neg();
            free.iter()
                .zip(weights)
                .try_for_each(|(free, &weight)| add_product(&mut sum, free, &residue(&ring, weight), cx))?;
            Ok(sum)
        };

        let simplest = free.last().expect("the equation itself lies in the kernel");
        self.invert(output, simplest, cx)?;
        self.add_in_batches(&ring, kernel.bound.len(), &|index| constraint(&kernel.bound[index]), cx)
    }

    /// Adds what a determinant says, from its highest weight down. False if only the whole equation will do.
    fn learn_by_weights(
        &mut self,
        output: usize,
        determinant: &Determinant,
        jets: &[Jet],
        cx: &Context,
    ) -> Result<bool> {
        let Some(mut equation) = EquationByWeights::new(determinant, jets, &mut self.trajectory, cx)? else {
            return Ok(false);
        };
        let f = self.trajectory.f;
        let parameters = self.trajectory.model.parameters.clone();
        let point: Vec<u64> = parameters.clone().map(|leaf| self.trajectory.leaf(leaf, 0)).collect();
        let ring = self.constraint_ring()?;
        let mut memory = cx.charge(0.0)?;
        let mut simplest = None;
        while self.has_open_parameters()
            && let Some(part) = equation.next_part(cx)?
        {
            let part = coefficients(part, parameters.clone(), cx)?;
            memory.set(equation.bytes())?;
            // Each coefficient is scaled to 1 at the trajectory, so all are equal on the fibre.
            let mut scaled = Vec::new();
            for coefficient in &part {
                let value = value_at(&f, &coefficient.poly, &point);
                if value != 0 {
                    let poly = in_parameters(&f, &coefficient.poly, &ring);
                    scaled.push(quotient(&poly, &residue(&ring, value), cx)?);
                }
            }
            let Some(first) = scaled.first() else { continue };
            let simplest: &Poly = simplest.get_or_insert_with(|| first.clone());
            self.invert(output, simplest, cx)?;
            let constraint = |index: usize| {
                let (_, left, right) = scaled[index].gcd_cofactors_by(simplest, AUTO, cx)?;
                left.sub(&right, cx)
            };
            self.add_in_batches(&ring, scaled.len(), &constraint, cx)?;
        }
        Ok(true)
    }

    /// Uses equations until they can fix no more parameters.
    fn learn_all(&mut self, cx: &Context) -> Result<()> {
        while !self.unused.is_empty() && self.has_open_parameters() {
            let elimination = match &mut self.elimination {
                Some(elimination) => elimination,
                none => none.insert(Elimination::specialised(self.trajectory.clone(), &self.knowledge.is_fixed, cx)?),
            };
            let (output, relation) = elimination.first_relation(&self.unused, &self.lazy, cx)?;
            let jets = elimination.jets.clone();
            let is_used = match relation {
                Relation::Equation(equation) => self.learn(output, &equation, &jets, cx).map(|()| true)?,
                Relation::Determinant(determinant) => self.learn_by_weights(output, &determinant, &jets, cx)?,
            };
            if is_used { &mut self.unused } else { &mut self.lazy }.retain(|&other| other != output);
        }
        Ok(())
    }

    fn unique_unknowns(&self, cx: &Context) -> Result<Vec<bool>> {
        unique_unknowns(&self.trajectory, self.local, &self.knowledge, cx)
    }
}

fn in_turns(learner: &RefCell<Learner>, cx: &Context) -> Result<Vec<bool>> {
    let fibre = |cx: &Context| learner.borrow().unique_unknowns(cx);
    let later = |&[_, last]: &[Duration; 2]| Some([last, last.saturating_mul(GROWTH)]);
    for [fibre_turn, learning_turn] in [FIRST_TURNS].into_iter().chain(successors(Some(SECOND_TURNS), later)) {
        if let Some(unique) = cx.within(fibre_turn, fibre)? {
            return Ok(unique);
        }
        let started = Instant::now();
        let is_done = cx.within(learning_turn, |cx| learner.borrow_mut().learn_all(cx))?.is_some();
        // A limit that was met before the time was up would only be met again.
        if is_done || started.elapsed() < learning_turn {
            break;
        }
    }
    learner.borrow_mut().elimination = None;
    fibre(cx)
}

/// Whether each unknown is globally identifiable.
pub(super) fn globally_identifiable(trajectory: Trajectory, local: &Local, cx: &Context) -> Result<Vec<bool>> {
    if !local.is_identifiable.contains(&true) {
        return Ok(local.is_identifiable.clone());
    }
    let knowledge = Knowledge { is_fixed: local.is_free.clone(), constraints: Vec::new() };
    let unused: Vec<usize> = (0..trajectory.model.outputs.len()).collect();
    let has_inverse = vec![false; trajectory.model.outputs.len()];
    let learner =
        Learner { trajectory, local, knowledge, elimination: None, lazy: unused.clone(), unused, has_inverse };
    let unique = in_turns(&RefCell::new(learner), cx)?;
    Ok(unique.iter().zip(&local.is_identifiable).map(|(unique, local)| *unique && *local).collect())
}
