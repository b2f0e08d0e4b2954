//! Global identifiability: the fibre alone, or helped by input-output equations.
//!
//! The fibre is quick for most models, but with few outputs and many parameters its basis passes through very high
//! degrees. The coefficients of an input-output equation overdetermine the parameters, and leave little to the fibre;
//! but that equation can have millions of terms. Neither cost can be foreseen, so the two take turns.

use super::constraints::{Kernel, coefficients};
use super::fibre::{Knowledge, unique_unknowns};
use super::input_output::{Elimination, Jet};
use super::local::Local;
use super::residues::{Image, image_of, residue, residue_ring};
use super::trajectory::Trajectory;
use crate::basis::Basis;
use crate::control::{AUTO, Context, Result};
use crate::ode::fractions::{add_product, product};
use crate::poly::{Order, Poly, Ring};
use std::cell::RefCell;
use std::iter::successors;
use std::time::{Duration, Instant};

/// The first batch of constraints has this many for each parameter. More lower the degrees in F4, but are longer.
const FIRST_BATCH: usize = 4;

/// The first turns of the fibre and of the equations. A fibre that is quick at all mostly ends within them.
const FIRST_TURNS: [Duration; 2] = [Duration::from_millis(25), Duration::from_millis(100)];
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
    /// The inverse of a coefficient that each output has added. A turn may end after that, and before the output is
    /// used.
    has_inverse: Vec<bool>,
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

    /// Adds what the equation of an output says, from its simplest coefficients on.
    fn learn(&mut self, output: usize, equation: &Poly, jets: &[Jet], cx: &Context) -> Result<()> {
        let model = self.trajectory.model;
        let coefficients = coefficients(equation, model.parameters.clone(), cx)?;
        let kernel = Kernel::new(&coefficients, jets, &mut self.trajectory, cx)?;
        let f = self.trajectory.f;
        let inverses = model.outputs.len();
        let ring = residue_ring(&f, inverses + model.parameters.len(), Order::DegRevLex)?;
        let images: Vec<Image> = (inverses..ring.vars()).map(Image::Variable).collect();
        let coefficient = |place: usize| image_of(&f, &coefficients[place].poly, &images, &ring);
        let free = cx.map(0.0, &kernel.free, |&place| Ok(coefficient(place)))?;
        let constraint = |(place, weights): &(usize, Vec<u64>)| {
            let mut sum = coefficient(*place).neg();
            free.iter()
                .zip(weights)
                .try_for_each(|(free, &weight)| add_product(&mut sum, free, &residue(&ring, weight), cx))?;
            Ok(sum)
        };

        // Every point of the fibre is generic, so no coefficient vanishes there.
        let simplest = free.last().expect("the equation itself lies in the kernel");
        let inverse = product(simplest, &ring.symbol(output), cx)?.add_word(-1, cx)?;
        if !std::mem::replace(&mut self.has_inverse[output], true) {
            self.knowledge.constraints.push(inverse);
        }
        let mut basis = self.add(&ring, &[], cx)?;
        let mut rest = &kernel.bound[..];
        let mut size = FIRST_BATCH * model.parameters.len();
        while !rest.is_empty() && self.has_open_parameters() {
            let batch;
            (batch, rest) = rest.split_at(size.min(rest.len()));
            size *= 2;
            let constraints = basis.normal_forms(&cx.map(0.0, batch, constraint)?, cx)?;
            if !constraints.iter().all(Poly::is_zero) {
                basis = self.add(&ring, &constraints, cx)?;
            }
        }
        Ok(())
    }

    /// Uses equations until they can fix no more parameters.
    fn learn_all(&mut self, cx: &Context) -> Result<()> {
        while !self.unused.is_empty() && self.has_open_parameters() {
            let elimination = match &mut self.elimination {
                Some(elimination) => elimination,
                none => none.insert(Elimination::specialised(self.trajectory.clone(), &self.knowledge.is_fixed, cx)?),
            };
            let (output, equation) = elimination.first_equation(&self.unused, cx)?;
            let jets = elimination.jets.clone();
            self.learn(output, &equation, &jets, cx)?;
            self.unused.retain(|&other| other != output);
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
        if let Some(unique) = cx.within(fibre_turn, &fibre)? {
            return Ok(unique);
        }
        let started = Instant::now();
        let is_done = cx.within(learning_turn, &|cx| learner.borrow_mut().learn_all(cx))?.is_some();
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
    let unused = (0..trajectory.model.outputs.len()).collect();
    let has_inverse = vec![false; trajectory.model.outputs.len()];
    let learner = Learner { trajectory, local, knowledge, elimination: None, unused, has_inverse };
    let unique = in_turns(&RefCell::new(learner), cx)?;
    Ok(unique.iter().zip(&local.is_identifiable).map(|(unique, local)| *unique && *local).collect())
}
