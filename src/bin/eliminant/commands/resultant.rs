//! Resultants, subresultants and Dixon resultants.

use crate::arguments::{InVariable, Input, Naturals, indices, list, naturals};
use crate::failure::{exactly, refuse};
use crate::report::{Report, parts};
use crate::session::Session;
use clap::{Args, Subcommand, ValueEnum};
use eliminant::{DixonFactor, Poly, Result};

const ALGORITHMS: &str = "Algorithms: classical, ducos, lean-ducos, half-gcd, modular, sparse, bezout, minors";

#[derive(Subcommand)]
pub enum Command {
    /// Eliminate a variable from two polynomials
    #[command(after_help = ALGORITHMS)]
    Resultant {
        /// Print this matrix instead
        #[arg(long, value_name = "NAME")]
        matrix: Option<Shape>,
        #[command(flatten)]
        arguments: InVariable,
    },
    /// Print the subresultants of two polynomials, from S0 up
    #[command(after_help = ALGORITHMS)]
    Subresultants(Subresultants),
    /// Print the Sturm-Habicht sequence of a polynomial, from H0 up
    #[command(after_help = ALGORITHMS)]
    SturmHabicht(InVariable),
    /// Eliminate n variables from n + 1 polynomials, and print the resultant's factors
    #[command(after_help = "Algorithms: expand, interpolate")]
    Dixon(Dixon),
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Shape {
    Sylvester,
    Bezout,
    HybridBezout,
}

#[derive(Args)]
pub struct Subresultants {
    /// Only these, each below both degrees
    #[arg(long, value_name = "0,1", value_parser = naturals::<usize>)]
    index: Option<Naturals<usize>>,
    /// Print only the principal coefficients, as s0, s1, ..
    #[arg(long)]
    principal: bool,
    /// Also print the cofactors u and v with u*a + v*b = S
    #[arg(long, conflicts_with = "principal")]
    cofactors: bool,
    #[command(flatten)]
    arguments: InVariable,
}

fn member(template: &'static str, index: usize, value: Poly) -> Report {
    Report::Template(template, parts! { index: index, value: value })
}

impl Subresultants {
    fn run(self, session: &Session) -> Result<Report> {
        let (polys, var) = self.arguments.read(session)?;
        let [a, b] = exactly(polys, "two polynomials")?;
        session.choose(|cx| {
            let chain = a.subresultants(&b, var, cx)?;
            let indices = self.index.unwrap_or_else(|| (0..chain.len()).collect());
            let (template, values) = match self.principal {
                true => ("s{index} = {value}", chain.principal_coefficients(&indices, cx)?),
                false => ("S{index} = {value}", chain.select(&indices, cx)?),
            };
            let lines = |(index, value)| {
                if !self.cofactors {
                    return Ok(member(template, index, value));
                }
                let (u, v) = chain.cofactors(index, cx)?;
                let parts = parts! { index: index, value: value, u: u, v: v };
                Ok(Report::Template("S{index} = {value}\nu{index} = {u}\nv{index} = {v}", parts))
            };
            indices.into_iter().zip(values).map(lines).collect()
        })
    }
}

#[derive(Args)]
pub struct Dixon {
    /// The variables to eliminate
    #[arg(long, value_name = "x,y", required = true, value_parser = list)]
    var: Vec<String>,
    /// Print the Dixon matrix instead
    #[arg(long)]
    matrix: bool,
    #[command(flatten)]
    input: Input,
}

fn factor(DixonFactor { polynomial, multiplicity, maybe_extraneous, .. }: DixonFactor) -> Report {
    Report::Template(
        if maybe_extraneous {
            "{polynomial}\t{multiplicity}\tmay be extraneous"
        } else {
            "{polynomial}\t{multiplicity}"
        },
        parts! { polynomial: polynomial, multiplicity: multiplicity, maybe_extraneous: maybe_extraneous },
    )
}

impl Dixon {
    fn run(self, session: &Session) -> Result<Report> {
        let names = self.var.join(",");
        let line = session.source(&self.input)?.to_text(&session.context)?.trim_end().lines().count().max(1);
        let (ring, polys) = session.polys(&self.input)?;
        let vars = indices("--var", &names, &ring, &session.context)?;
        if polys.len() != vars.len() + 1 {
            let needed = vars.len() + 1;
            let found = polys.len();
            return refuse(format!(
                "line {line}: eliminating {names} takes {needed} polynomials, but the input ends after {found}"
            ));
        }
        if self.matrix {
            let found = session.compute(|cx| ring.dixon_matrix(&polys, &vars, cx))?;
            let (rows, columns) = (found.row_monomials, found.column_monomials);
            let parts = parts! { matrix: found.matrix, row_monomials: rows, column_monomials: columns };
            return Ok(Report::Template("{matrix}", parts));
        }
        let found = session.choose(|cx| ring.dixon_resultant(&polys, &vars, cx))?;
        session.note_proof(found.proved);
        let factors: Report = found.factors.into_iter().map(factor).collect();
        Ok(Report::Template(
            if found.complete { "{factors}" } else { "{factors}\n# these factors may miss solutions" },
            parts! { factors: factors, rows: found.rows, columns: found.columns, complete: found.complete },
        ))
    }
}

impl Command {
    pub fn run(self, session: &Session) -> Result<Report> {
        match self {
            Command::Resultant { matrix, arguments } => {
                let (polys, var) = arguments.read(session)?;
                let [a, b] = exactly(polys, "two polynomials")?;
                let matrix = match matrix {
                    None => return session.choose(|cx| a.resultant(&b, var, cx)).map(Report::from),
                    Some(Shape::Sylvester) => Poly::sylvester_matrix,
                    Some(Shape::Bezout) => Poly::bezout_matrix,
                    Some(Shape::HybridBezout) => Poly::hybrid_bezout_matrix,
                };
                session.compute(|cx| matrix(&a, &b, var, cx)).map(Report::from)
            }
            Command::Subresultants(arguments) => arguments.run(session),
            Command::SturmHabicht(arguments) => {
                let (polys, var) = arguments.read(session)?;
                let [poly] = exactly(polys, "one polynomial")?;
                let sequence = session.choose(|cx| poly.sturm_habicht(var, cx))?.into_iter().enumerate();
                Ok(sequence.map(|(index, value)| member("H{index} = {value}", index, value)).collect())
            }
            Command::Dixon(arguments) => arguments.run(session),
        }
    }
}
