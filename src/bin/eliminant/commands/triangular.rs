//! Triangular sets, and orders of variables for them.

use super::poly::InVariable;
use crate::options::Input;
use crate::report::{Report, parts};
use crate::session::{Session, refuse};
use clap::{Args, Subcommand};
use eliminant::{Poly, ProjectionHeuristic, Result, Ring, TriangularKind, TriangularSystem};

/// Equations from the input, and inequations from an option.
#[derive(Args)]
pub struct System {
    /// Polynomials that must not vanish
    #[arg(long, value_name = "'x, y-1'", allow_hyphen_values = true)]
    nonzero: Vec<String>,
    #[command(flatten)]
    input: Input,
}

impl System {
    pub fn read(&self, session: &Session) -> Result<(Ring, Vec<Poly>, Vec<Poly>)> {
        let ((ring, equations), mut inequations) = (session.polys_over_field(&self.input)?, Vec::new());
        for text in &self.nonzero {
            inequations.extend(
                ring.parse_list(text, &session.context).or_else(|error| refuse(format!("in --nonzero: {error}")))?,
            );
        }
        Ok((ring, equations, inequations))
    }
}

#[derive(Subcommand)]
pub enum Command {
    /// Decompose a system into triangular ones, each on a line
    #[command(after_help = "Algorithms: incremental, ducos, basis\n\
                            Example: echo 'x*z - y^2, x^2 - y' | eliminant triangularize --kind generic")]
    Triangularize {
        /// complete (Lazard-Wu), generic (Kalkbrener), chordal, or thomas (disjoint)
        #[arg(long, default_value = "complete")]
        kind: TriangularKind,
        #[command(flatten)]
        system: System,
    },
    /// Print a Ritt-Wu characteristic set, the least main variable first
    #[command(after_help = "Example: echo 'x^2 + y^2 - 1, x*y - 2' | eliminant characteristic-set")]
    CharacteristicSet(Input),
    /// Print the pseudo-remainder of the last polynomial by the triangular set before it
    #[command(after_help = "Example: echo 'y^2 - 2, y*x - 1, x^3' | eliminant pseudo-remainder")]
    PseudoRemainder(Input),
    /// Print which variables occur together, the edges that make that graph chordal, and its elimination order
    #[command(after_help = "Example: echo 'a*b - 1, b*c - 1, c*d - 1, d*a - 1' | eliminant variable-graph")]
    VariableGraph(Input),
    /// Print McCallum's projection along a variable
    #[command(after_help = "Example: echo 'x^2 + y^2 - 1, x - y' | eliminant projection --var x")]
    Projection(InVariable),
    /// Print the variables in the order in which a cylindrical decomposition should project them
    #[command(
        after_help = "Example: echo 'z^3 + y^3 + y - x^4, y^3 - x' | eliminant projection-order --heuristic brown"
    )]
    ProjectionOrder {
        /// gmods, mods, brown or sotd
        #[arg(long, default_value = "gmods")]
        heuristic: ProjectionHeuristic,
        #[command(flatten)]
        input: Input,
    },
}

fn names(ring: &Ring, vars: &[usize], separator: &'static str) -> Report {
    Report::Joined(separator, vars.iter().map(|&var| ring.variables()[var].clone().into()).collect())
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
        main_variables: names(ring, &system.main_variables, ","),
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
                let found = session.compute(|cx| ring.triangular_decomposition(&equations, &inequations, kind, cx))?;
                session.note_proof(found.proved);
                let components: Vec<_> = found.components.into_iter().map(|system| component(&ring, system)).collect();
                let template = match kind {
                    _ if components.is_empty() => "no solution",
                    TriangularKind::Chordal => "order: {order}\n{components}",
                    _ => "{components}",
                };
                Ok(Report::Template(
                    template,
                    parts! { components: components, order: names(&ring, &found.order, ","), proved: found.proved },
                ))
            }
            Command::CharacteristicSet(input) => {
                let (ring, polys) = session.polys(&input)?;
                session.compute(|cx| ring.characteristic_set(&polys, cx)).map(Report::from)
            }
            Command::PseudoRemainder(input) => {
                let (_, polys) = session.polys(&input)?;
                let Some((poly, set)) = polys.split_last() else {
                    return refuse("expected a triangular set and then a polynomial");
                };
                session.compute(|cx| poly.pseudo_remainder(set, cx)).map(Report::from)
            }
            Command::VariableGraph(input) => {
                let (ring, polys) = session.polys(&input)?;
                let graph = session.compute(|cx| ring.variable_graph(&polys, cx))?;
                let edges = |pairs: &[(usize, usize)]| {
                    pairs.iter().map(|&(a, b)| names(&ring, &[a, b], "-")).collect::<Vec<_>>()
                };
                Ok(Report::Record(
                    parts! { edges: edges(&graph.edges), fill: edges(&graph.fill), order: names(&ring, &graph.order, ",") },
                ))
            }
            Command::Projection(arguments) => {
                let (polys, var) = arguments.read(session)?;
                let Some(first) = polys.first() else { return Ok(polys.into()) };
                session.compute(|cx| first.ring().mccallum_projection(&polys, var, cx)).map(Report::from)
            }
            Command::ProjectionOrder { heuristic, input } => {
                let (ring, polys) = session.polys(&input)?;
                Ok(names(&ring, &session.compute(|cx| ring.projection_order(&polys, heuristic, cx))?, ","))
            }
        }
    }
}
