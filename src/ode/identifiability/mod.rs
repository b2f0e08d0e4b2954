//! Structural identifiability of rational models: what their outputs determine of the parameters and the states.
//!
//! A [`model`] is solved modulo a random prime at a random point, which gives a [`trajectory`]. The rank of its
//! sensitivities decides [`local`] identifiability, and the other points with the same outputs decide the [`global`]
//! one. The coefficients of the [`input_output`] equations are the identifiable functions, which have simple
//! [`generators`].

mod by_weights;
mod circuit;
mod constraints;
mod fibre;
mod generators;
mod global;
mod graded;
mod input_output;
mod local;
mod model;
mod residues;
mod resultant;
mod subfield;
mod trajectory;

pub(crate) use model::Model;

use crate::arith::primes::LEAST_IMAGE_BITS;
use crate::control::{Context, Result, fail};
use crate::ode::fractions::{field_of, quotient};
use crate::poly::{Coefficients, Poly};
use constraints::{Kernel, coefficients};
use input_output::Elimination;
use local::Local;
use std::fmt;
use subfield::Point;
use trajectory::Trajectory;

/// How many values of a parameter or a state give the same outputs, for almost all true values and inputs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Identifiable {
    /// One.
    Globally,
    /// Finitely many, and more than one among the complex numbers.
    Locally,
    /// Infinitely many.
    No,
}

impl fmt::Display for Identifiable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Identifiable::Globally => "globally",
            Identifiable::Locally => "locally",
            Identifiable::No => "no",
        })
    }
}

/// The verdict on one parameter or state.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ModelVerdict {
    /// Its name in the model.
    pub name: String,
    /// How far the outputs determine it.
    pub identifiable: Identifiable,
}

/// What one experiment determines of a model.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Identifiability {
    /// The parameters in alphabetical order, and then the states in the order of their equations.
    pub verdicts: Vec<ModelVerdict>,
    /// A rational number: a lower bound on the probability that the random point gave every rank its generic value.
    pub probability: Poly,
    /// Always false, since the verdicts rest on a random point.
    pub proved: bool,
}

/// The functions of a model's parameters that enough experiments determine.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct IdentifiableFunctions {
    /// Each identifiable function is a rational function of these. The simplest come first.
    pub generators: Vec<Poly>,
    /// Whether one experiment was shown to be enough. If not, it still may be.
    pub single_experiment: bool,
    /// Always false, since the generators rest on a random point.
    pub proved: bool,
}

/// Why a proof is refused.
const AT_RANDOM: &str = "identifiability is decided at a random point, and";

impl Model {
    /// 1 - 10^-k for the largest k that Schwartz and Zippel's lemma allows.
    fn probability(&self, cx: &Context) -> Result<Poly> {
        let field_size = (LEAST_IMAGE_BITS as f64).exp2();
        let digits = (field_size / local::degree_of_bad_points(self).max(1.0)).log10().floor();
        if digits < 2.0 {
            fail!(Limit, "the model's size and degrees are too large for a probability of 0.99");
        }
        let scale = field_of(&Coefficients::Rationals, &[])?.constant(10).pow(digits as u64, cx)?;
        quotient(&scale.add_word(-1, cx)?, &scale, cx)
    }

    pub(crate) fn identifiability(&self, cx: &Context) -> Result<Identifiability> {
        cx.refuse_to_certify(AT_RANDOM)?;
        let probability = self.probability(cx)?;
        let mut trajectory = Trajectory::random(self, cx)?;
        let local = Local::new(&mut trajectory, cx)?;
        let is_global = global::globally_identifiable(trajectory, &local, cx)?;
        let verdict = |unknown: usize| match (is_global[unknown], local.is_identifiable[unknown]) {
            (true, _) => Identifiable::Globally,
            (false, true) => Identifiable::Locally,
            (false, false) => Identifiable::No,
        };
        let unknowns = self.parameters.clone().chain(0..self.states());
        let verdicts = unknowns
            .map(|unknown| ModelVerdict { name: self.names()[unknown].clone(), identifiable: verdict(unknown) })
            .collect();
        Ok(Identifiability { verdicts, probability, proved: false })
    }

    /// Whether one experiment determines every parameter, which is often far cheaper to see than the equations.
    fn has_unique_parameters(&self, mut trajectory: Trajectory, cx: &Context) -> Result<bool> {
        let local = Local::new(&mut trajectory, cx)?;
        let has_all = |verdicts: &[bool]| !verdicts[self.parameters.clone()].contains(&false);
        Ok(has_all(&local.is_identifiable) && has_all(&global::globally_identifiable(trajectory, &local, cx)?))
    }

    pub(crate) fn identifiable_functions(&self, cx: &Context) -> Result<IdentifiableFunctions> {
        cx.refuse_to_certify(AT_RANDOM)?;
        self.probability(cx)?;
        let field = field_of(&Coefficients::Rationals, &self.names()[self.parameters.clone()])?;
        let mut trajectory = Trajectory::random(self, cx)?;
        if self.parameters.is_empty() || self.has_unique_parameters(trajectory.clone(), cx)? {
            return Ok(IdentifiableFunctions {
                generators: field.generators_within(cx)?,
                single_experiment: true,
                proved: false,
            });
        }
        let point =
            Point { f: trajectory.f, values: self.parameters.clone().map(|leaf| trajectory.leaf(leaf, 0)).collect() };
        let mut elimination = Elimination::exact(trajectory.clone(), cx)?;
        let joint = elimination.joint_equation(cx)?;
        let mut single_experiment = joint.is_none();
        let equations = elimination.equations(cx)?;
        let mut ratios = Vec::new();
        for equation in equations.iter().chain(&joint) {
            let coefficients = coefficients(equation, self.parameters.clone(), cx)?;
            single_experiment = single_experiment
                && Kernel::new(&coefficients, &elimination.jets, &mut trajectory, cx)?.free.len() == 1;
            let simplest = coefficients[0].poly.clone();
            cx.afford(coefficients.len() as f64 * simplest.bytes() as f64)?;
            ratios.extend(coefficients.into_iter().skip(1).map(|coefficient| [coefficient.poly, simplest.clone()]));
        }
        let generators = generators::simplified(&field, ratios, &point, cx)?;
        Ok(IdentifiableFunctions { generators, single_experiment, proved: false })
    }

    pub(crate) fn input_output_equations(&self, cx: &Context) -> Result<Vec<Poly>> {
        Elimination::exact(Trajectory::random(self, cx)?, cx)?.named_equations(cx)
    }
}
