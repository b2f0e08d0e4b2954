//! The determining equations of the point symmetries of a differential system.
//!
//! A field Σ ξᵢ·∂/∂xᵢ + Σ ηₐ·∂/∂uₐ has the characteristics Qₐ = ηₐ - Σ ξᵢ·∂uₐ/∂xᵢ. It is a symmetry if they solve the
//! linearised equations on each solution. After reduction by a chain, that is an identity in the derivatives of the uₐ
//! that are left, and each of its coefficients is a linear equation for the ξᵢ and ηₐ.

use crate::basis::ModuleOrder;
use crate::control::{Context, Result, fail};
use crate::differential::chain::Chain;
use crate::differential::jets::{Function, Jet, Jets, MAX_VARIABLES};
use crate::differential::polynomial::JetPoly;
use crate::poly::{Coefficients, Order, Ring};
use crate::sort;
use rustc_hash::FxHashMap;

/// The symbols of the fields. The variables are the independent ones and the unknowns of a system, and the unknowns are
/// the components `xi1`, .. and `eta1`, .., with primes if the system has taken those names.
pub(super) fn field_jets(jets: &Jets) -> Result<Jets> {
    let coordinates: Vec<String> = jets.variables().iter().chain(&jets.unknowns).map(|&jet| jets.name(jet)).collect();
    if coordinates.len() > MAX_VARIABLES {
        fail!(Limit, "symmetries take at most {MAX_VARIABLES} variables and unknowns together");
    }
    let component = |stem: &str, number: usize| {
        let mut name = format!("{stem}{number}");
        while jets.find(&name).is_some() {
            name.push('\'');
        }
        Function { name, arguments: (0..coordinates.len()).collect() }
    };
    let along_variables = (1..=jets.vars()).map(|number| component("xi", number));
    let components: Vec<Function> =
        along_variables.chain((1..=jets.unknowns.len()).map(|number| component("eta", number))).collect();
    let ring = Ring::assemble(Coefficients::Rationals, coordinates, jets.ring.parameters().to_vec(), Order::DegRevLex)?;
    Jets::new(&ring, &components, &[], &ModuleOrder::default())
}

/// Polynomials in the derivatives of a system, in which markers stand for the derivatives of the components.
struct Prolongation<'a> {
    jets: &'a Jets,
    fields: &'a Jets,
    /// What each marker stands for, and the reverse.
    components: Vec<Jet>,
    markers: FxHashMap<Jet, Jet>,
    cx: &'a Context,
}

impl Prolongation<'_> {
    fn marker(&mut self, component: Jet) -> JetPoly {
        JetPoly::of(*self.markers.entry(component).or_insert_with(|| {
            self.components.push(component);
            Jet::marker(self.components.len() - 1)
        }))
    }

    /// The components depend on the unknowns, so the chain rule applies to them.
    fn total_derivative(&mut self, poly: &JetPoly, var: usize) -> Result<JetPoly> {
        let (jets, fields, cx) = (self.jets, self.fields, self.cx);
        let image = |jet: Jet| {
            if jet < Jet::MARKER {
                return JetPoly::of(jet).total_derivative(var, jets, cx);
            }
            let component = self.components[jet.number()];
            let mut terms = vec![self.marker(fields.raised(component, var, 1)?)];
            for (place, &unknown) in jets.unknowns.iter().enumerate() {
                let slope = JetPoly::of(jets.raised(unknown, var, 1)?);
                terms.push(self.marker(fields.raised(component, jets.vars() + place, 1)?).mul(&slope, cx)?);
            }
            JetPoly::sum(&terms, cx)
        };
        poly.derive(image, cx)
    }

    /// The derivative of a characteristic that corresponds to a derivative of its unknown.
    fn characteristic(&mut self, jet: Jet) -> Result<JetPoly> {
        let (jets, fields) = (self.jets, self.fields);
        let mut poly = self.marker(fields.unknowns[jets.vars() + jets.unknown(jet)]);
        for var in 0..jets.vars() {
            let slope = JetPoly::of(jets.raised(jets.function(jet), var, 1)?);
            poly = poly.sub(&self.marker(fields.unknowns[var]).mul(&slope, self.cx)?);
        }
        for var in 0..jets.vars() {
            for _ in 0..jets.order_in(jet, var) {
                poly = self.total_derivative(&poly, var)?;
            }
        }
        Ok(poly)
    }
}

/// Distinct and ascending, in the symbols of the fields.
pub(super) fn determining_equations(chain: &Chain, jets: &Jets, fields: &Jets, cx: &Context) -> Result<Vec<JetPoly>> {
    if let Some(element) = chain.elements.iter().find(|element| jets.order(element.leader) == 0) {
        let name = jets.name(element.leader);
        fail!(
            Unsupported,
            "the system determines {name} without a derivative: eliminate it before asking for symmetries"
        );
    }
    let mut prolongation = Prolongation { jets, fields, components: Vec::new(), markers: FxHashMap::default(), cx };
    let mut equations = Vec::new();
    for poly in chain.polys() {
        let variation = |jet| if jet < Jet::UNKNOWN { Ok(JetPoly::zero()) } else { prolongation.characteristic(jet) };
        let condition = chain.remainder(&poly.derive(variation, cx)?, jets, cx)?;
        let in_fields = |jet: Jet| match jet >= Jet::MARKER {
            true => Ok(prolongation.components[jet.number()]),
            false => Ok(fields.find(&jets.name(jet)).expect("the fields have the variables, unknowns and parameters")),
        };
        for coefficient in condition.coefficients_by(|jet| jet < Jet::MARKER && jets.order(jet) > 0, cx)? {
            let equation = coefficient.renamed(in_fields)?.primitive(Jet::UNKNOWN, cx)?;
            cx.check()?;
            if !equations.contains(&equation) {
                equations.push(equation);
            }
        }
    }
    sort::by_key(&mut equations, JetPoly::rank);
    Ok(equations)
}
