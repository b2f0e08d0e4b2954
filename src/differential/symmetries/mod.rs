//! Lie point symmetries: the determining system, its Janet basis, the generators and the structure constants.

mod determining;
mod generators;
mod structure;

pub use structure::StructureConstant;

use super::ansatz::combination;
use super::chain::Chain;
use super::elementary::Elementary;
use super::jets::{Jet, Jets};
use super::linear::{degrees_in_unknowns, janet_basis};
use super::naming::Naming;
use super::polynomial::JetPoly;
use super::quotient::Quotient;
use super::system::DifferentialSystem;
use crate::control::{Context, Result, fail};
use crate::poly::{Order, Poly};
use generators::{Field, generators};

/// The Lie algebra of the point symmetries of a system.
///
/// A field has the components `xi1`, .. along the independent variables and `eta1`, .. along the unknowns.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LieSymmetries {
    /// The linear equations for the components, as the prolongation gives them.
    pub determining_equations: Vec<Poly>,
    /// Their Janet basis.
    pub basis: Vec<Poly>,
    /// `None` if it is infinite.
    pub dimension: Option<usize>,
    /// The dimension, if that is finite. For a homogeneous linear system, the dimension of what is left without the
    /// symmetries that add a solution, if that is finite. The generators and constants are then those of this part.
    pub finite_part: Option<usize>,
    /// Independent symmetries, linear in the operators `D_x` with rational coefficients. They are a basis of the finite
    /// part if there are as many as that.
    pub generators: Vec<Poly>,
    /// Of the finite part, for a basis that starts with the generators.
    pub structure_constants: Vec<StructureConstant>,
}

/// A completed linear system for the components.
struct Completed {
    chain: Chain,
    basis: Vec<JetPoly>,
    dimension: Option<usize>,
}

impl Completed {
    fn new(equations: Vec<JetPoly>, fields: &Jets, cx: &Context) -> Result<Completed> {
        let system = DifferentialSystem {
            jets: fields.clone(),
            elementary: Elementary::default(),
            equations,
            inequations: Vec::new(),
        };
        let chain = system.generic_cases(cx)?.pop().expect("a homogeneous system has the solution zero").chain;
        let (basis, count) = janet_basis(&chain, fields, cx)?;
        let Ok(dimension) = count.map(usize::try_from).transpose() else {
            fail!(Limit, "the dimension does not fit a word")
        };
        Ok(Completed { chain, basis, dimension })
    }

    /// For a homogeneous linear system in so many variables, the symmetries without those that add a solution. `None`
    /// unless all symmetries map fibres to fibres by affine maps, since only then is that a complement.
    fn without_superposition(&self, vars: usize, fields: &Jets, cx: &Context) -> Result<Option<Completed>> {
        let mut equations = self.basis.clone();
        for (place, &component) in fields.unknowns.iter().enumerate() {
            // Euler's equation says that the component is homogeneous of degree 1 in the unknowns.
            let mut euler = JetPoly::of(component);
            for var in vars..fields.vars() {
                let slope = fields.raised(component, var, 1)?;
                euler = euler.sub(&JetPoly::of(slope).mul(&JetPoly::of(fields.coordinate(var)), cx)?);
                for other in vars..fields.vars() {
                    let must_vanish = if place < vars { slope } else { fields.raised(slope, other, 1)? };
                    if !self.chain.remainder(&JetPoly::of(must_vanish), fields, cx)?.is_zero() {
                        return Ok(None);
                    }
                }
            }
            equations.extend((place >= vars).then_some(euler));
        }
        Ok(Some(Completed::new(equations, fields, cx)?).filter(|part| part.dimension.is_some()))
    }
}

/// Each field as a sum of operators.
fn as_operators(found: &[Field], fields: &Jets, cx: &Context) -> Result<Vec<Poly>> {
    let operators: Vec<Jet> = (0..fields.vars()).map(Jet::marker).collect();
    let name = |jet: Jet| {
        if jet < Jet::MARKER { fields.name(jet) } else { format!("D_{}", fields.ring.variables()[jet.number()]) }
    };
    let naming = Naming::new(&operators, &[fields.variables(), fields.parameters()].concat(), Order::Lex, name)?;
    let operator = |field: &Field| {
        let term = |(var, component): (usize, &Quotient)| {
            Ok(Quotient { num: combination([(var, &component.num)].into_iter(), cx)?, den: component.den.clone() })
        };
        naming.fraction(&Quotient::sum(field.iter().enumerate().map(term).collect::<Result<_>>()?, cx)?, cx)
    };
    found.iter().map(operator).collect()
}

impl DifferentialSystem {
    /// The point symmetries of the most general component, for generic parameters. Generators are sought among the
    /// polynomials up to a degree, and then with poles where the Janet basis is singular.
    pub fn symmetries(&self, degree: u64, cx: &Context) -> Result<LieSymmetries> {
        self.check_rational("a search for symmetries")?;
        let jets = &self.jets;
        if let Some(function) =
            jets.declared().find(|&jet| jet < Jet::UNKNOWN || jets.arguments(jet).len() < jets.vars())
        {
            fail!(Unsupported, "symmetries need unknowns of all the variables, and {} is not one", jets.name(function));
        }
        let fields = determining::field_jets(jets)?;
        let equations = determining::determining_equations(&self.general_case(cx)?.chain, jets, &fields, cx)?;
        let whole = Completed::new(equations.clone(), &fields, cx)?;
        let is_linear = self.equations.iter().all(|equation| degrees_in_unknowns(equation) == [1, 1]);
        let part = match whole.dimension {
            None if is_linear => whole.without_superposition(jets.vars(), &fields, cx)?,
            _ => None,
        };
        let part = part.as_ref().unwrap_or(&whole);
        let found = generators(&part.chain, part.dimension, degree, &fields, cx)?;
        let structure_constants = match part.dimension {
            Some(2..) => structure::structure_constants(&part.chain, &found, &fields, cx)?,
            _ => Vec::new(),
        };
        let naming = Naming::of(equations.iter().chain(&whole.basis), &fields)?;
        Ok(LieSymmetries {
            determining_equations: naming.polys(&equations),
            basis: naming.polys(&whole.basis),
            dimension: whole.dimension,
            finite_part: part.dimension,
            generators: as_operators(&found, &fields, cx)?,
            structure_constants,
        })
    }
}
