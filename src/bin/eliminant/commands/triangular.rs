//! Triangular sets, and orders of variables for them.

use crate::arguments::{InVariable, Input, Last, one_of, values};
use crate::report::{Report, parts};
use crate::session::Session;
use clap::{Args, Subcommand};
use eliminant::{Poly, ProjectionHeuristic, Result, Ring, TriangularKind, TriangularSystem};

#[derive(Subcommand)]
pub enum Command {
    /// Decompose a system into triangular ones, each on a line
    #[command(after_help = "Algorithms: incremental, ducos, basis, primes")]
    Triangularize {
        /// Lazard-Wu's, Kalkbrener's, one inside the variable graph, or a disjoint one
        #[arg(long, value_name = "NAME", default_value = "complete")]
        #[arg(value_parser = one_of::<TriangularKind>(&["complete", "generic", "chordal", "thomas"]))]
        kind: TriangularKind,
        #[command(flatten)]
        system: System,
    },
    /// Print a Ritt-Wu characteristic set, the least main variable first
    CharacteristicSet(Input),
    /// Print the pseudo-remainder of the last polynomial by the triangular set before it
    PseudoRemainder(Last),
    /// Print which variables occur together, a chordal completion, and its order
    VariableGraph(Input),
    /// Print McCallum's projection along a variable
    Projection(InVariable),
    /// Print the order in which a cylindrical decomposition should project the variables
    ProjectionOrder {
        /// How to compare the orders
        #[arg(long, value_name = "NAME", default_value = "gmods")]
        #[arg(value_parser = one_of::<ProjectionHeuristic>(&["gmods", "mods", "brown", "sotd"]))]
        heuristic: ProjectionHeuristic,
        #[command(flatten)]
        input: Input,
    },
}

// Equations from the input, and inequations from an option.
#[derive(Args)]
pub struct System {
    /// Polynomials that must not vanish; may be repeated
    #[arg(long, value_name = "x,y-1", allow_hyphen_values = true)]
    nonzero: Vec<String>,
    #[command(flatten)]
    input: Input,
}

impl System {
    pub fn read(&self, session: &Session) -> Result<(Ring, Vec<Poly>, Vec<Poly>)> {
        session.options.refuse_integers();
        let ((ring, equations), mut inequations) = (session.polys_over_field(&self.input)?, Vec::new());
        for text in &self.nonzero {
            inequations.extend(values("--nonzero", Some(text), &ring, &session.context)?);
        }
        Ok((ring, equations, inequations))
    }
}

fn component(ring: &Ring, system: TriangularSystem) -> Report {
    let template = match (system.inequations.is_empty(), system.square_free) {
        (true, true) => "{equations} = 0",
        (false, true) => "{equations} = 0, {inequations} != 0",
        (true, false) => "{equations} = 0, inseparable",
        (false, false) => "{equations} = 0, {inequations} != 0, inseparable",
    };
    let parts = parts! {
        equations: system.equations,
        inequations: system.inequations,
        main_variables: Report::variables(ring, &system.main_variables),
        dimension: system.dimension,
        square_free: system.square_free,
    };
    Report::Template(template, parts)
}

impl Command {
    pub fn run(self, session: &Session) -> Result<Report> {
        match self {
            Command::Triangularize { kind, system } => {
                let (ring, equations, inequations) = system.read(session)?;
                let found = session.choose(|cx| ring.triangular_decomposition(&equations, &inequations, kind, cx))?;
                session.note_proof(found.proved);
                let template = match kind {
                    _ if found.components.is_empty() => "no solutions",
                    TriangularKind::Chordal => "order: {order}\n{components}",
                    _ => "{components}",
                };
                let components: Report = found.components.into_iter().map(|system| component(&ring, system)).collect();
                let order = Report::variables(&ring, &found.order);
                Ok(Report::Template(template, parts! { components: components, order: order }))
            }
            Command::CharacteristicSet(input) => {
                session.options.refuse_integers();
                let (ring, polys) = session.polys(&input)?;
                session.compute(|cx| ring.characteristic_set(&polys, cx)).map(Report::from)
            }
            Command::PseudoRemainder(input) => {
                let (_, set, polys) = input.read(session)?;
                session.compute(|cx| polys.iter().map(|poly| poly.pseudo_remainder(&set, cx)).collect())
            }
            Command::VariableGraph(input) => {
                let (ring, polys) = session.polys(&input)?;
                let graph = session.compute(|cx| ring.variable_graph(&polys, cx))?;
                let edge = |&(a, b): &(usize, usize)| Report::variables(&ring, &[a, b]);
                let [edges, fill] = [&graph.edges, &graph.fill].map(|pairs| pairs.iter().map(edge).collect::<Report>());
                Ok(Report::Record(parts! { edges: edges, fill: fill, order: Report::variables(&ring, &graph.order) }))
            }
            Command::Projection(arguments) => {
                let (polys, var) = arguments.read(session)?;
                session.compute(|cx| match polys.first() {
                    Some(first) => first.ring().mccallum_projection(&polys, var, cx).map(Report::from),
                    None => Ok(Report::List(Vec::new())),
                })
            }
            Command::ProjectionOrder { heuristic, input } => {
                let (ring, polys) = session.polys(&input)?;
                Ok(Report::variables(&ring, &session.compute(|cx| ring.projection_order(&polys, heuristic, cx))?))
            }
        }
    }
}
