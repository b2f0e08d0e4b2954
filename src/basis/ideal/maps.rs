//! Maps from a polynomial ring to a quotient of another: their kernels, and the members of their images.
//!
//! Both come from the graph of the map, in an order that eliminates the variables of the target.

use super::Ideal;
use crate::basis::groebner::Basis;
use crate::control::{AUTO, Context, Result};
use crate::poly::{Order, Poly, Ring};

/// An estimate for a variable of the source, with its name and its place in the orders of two rings.
const VARIABLE_BYTES: f64 = 512.0;

/// Whether a polynomial is a polynomial in some others.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SubalgebraMembership {
    /// The answer.
    pub member: bool,
    /// That polynomial, with a variable for each of the others; zero if there is none.
    pub expression: Poly,
    /// False if the answer rests on a basis that is only probable.
    pub proved: bool,
}

struct Graph {
    /// With the variables of the target, and then those of the source under names of their own.
    joint: Ring,
    generators: Vec<Poly>,
    source: Ring,
}

impl Graph {
    fn new(relations: &Ideal, images: &[Poly], stem: &str, cx: &Context) -> Result<Graph> {
        let target = &relations.ring;
        images.iter().try_for_each(|image| target.check_same(image.ring()))?;
        cx.afford(VARIABLE_BYTES * images.len() as f64)?;
        let coefficients = target.over_fractions()?.coefficients().clone();
        let names = |stem: &str| Vec::from_iter((1..=images.len()).map(|index| format!("{stem}{index}")));
        let source = Ring::with_parameters(coefficients.clone(), target.parameters(), &names(stem), Order::DegRevLex)?;
        let blocks = vec![(Order::DegRevLex, target.vars()), (Order::DegRevLex, images.len())];
        // No name that can be read has a quote.
        let variables = [target.variables(), &names("'")].concat();
        let joint = Ring::assemble(coefficients, variables, target.parameters().to_vec(), Order::Block(blocks))?;
        let mut generators = cx.map(0.0, &relations.generators, |relation| relation.to_ring(&joint, cx))?;
        let memory = cx.charge(0.0)?;
        for (index, image) in images.iter().enumerate() {
            let equation = joint.symbol(target.vars() + index).sub(&image.to_ring(&joint, cx)?, cx)?;
            memory.grow(equation.term_count() * joint.vars())?;
            generators.push(equation);
        }
        Ok(Graph { joint, generators, source })
    }

    fn target_variables(&self) -> Vec<usize> {
        (0..self.joint.vars() - self.source.vars()).collect()
    }

    /// For a polynomial without the variables of the target.
    fn in_source(&self, poly: &Poly, cx: &Context) -> Result<Poly> {
        let zeros = self.target_variables().into_iter().map(|_| self.source.constant(0));
        poly.map(&self.source, &Vec::from_iter(zeros.chain(self.source.generators_within(cx)?)), cx)
    }
}

impl Ideal {
    /// The relations among some polynomials modulo this ideal: the kernel of the map that takes the i-th variable of a new
    /// ring to the i-th of them. Those variables are `stem` with the numbers from 1, by degrevlex.
    pub fn map_kernel(&self, images: &[Poly], stem: &str, cx: &Context) -> Result<Basis> {
        let graph = Graph::new(self, images, stem, cx)?;
        let members = Ideal::new(&graph.joint, &graph.generators)?.eliminate_by(&graph.target_variables(), AUTO, cx)?;
        let kernel = Basis::restored(
            &graph.source,
            &graph.source,
            cx.map(0.0, members.groebner(), |g| graph.in_source(g, cx))?,
            cx,
        )?;
        if members.is_proved() {
            return Ok(kernel);
        }
        let ideal = self.clone();
        let images = images.to_vec();
        let stem = stem.to_string();
        Ok(kernel.resting_on(move |cx| ideal.map_kernel(&images, &stem, &cx.certifying())))
    }

    /// Whether `poly` is a polynomial in `generators` modulo this ideal. Its variables are as for
    /// [`map_kernel`](Self::map_kernel).
    pub fn subalgebra_membership(
        &self,
        generators: &[Poly],
        poly: &Poly,
        stem: &str,
        cx: &Context,
    ) -> Result<SubalgebraMembership> {
        Ok(self.subalgebra_memberships(generators, std::slice::from_ref(poly), stem, cx)?.swap_remove(0))
    }

    /// The same for each of several polynomials, from one basis.
    pub(crate) fn subalgebra_memberships(
        &self,
        generators: &[Poly],
        polys: &[Poly],
        stem: &str,
        cx: &Context,
    ) -> Result<Vec<SubalgebraMembership>> {
        polys.iter().try_for_each(|poly| self.ring.check_same(poly.ring()))?;
        let graph = Graph::new(self, generators, stem, cx)?;
        let basis = Basis::new_by(&graph.joint, &graph.generators, AUTO, cx)?;
        cx.map(0.0, polys, |poly| {
            let form = basis.normal_form(&poly.to_ring(&graph.joint, cx)?, cx)?;
            let degrees =
                graph.target_variables().into_iter().map(|var| form.degree(var)).collect::<Result<Vec<_>>>()?;
            let member = degrees.iter().all(|degree| degree.unwrap_or(0) == 0);
            let expression = if member { graph.in_source(&form, cx)? } else { graph.source.constant(0) };
            Ok(SubalgebraMembership { member, expression, proved: basis.is_proved() })
        })
    }
}
