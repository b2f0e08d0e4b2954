//! Boolean systems and circuits.

use super::ideal::split_last;
use crate::options::Input;
use crate::report::{Report, parts};
use crate::session::Session;
use clap::{Args, Subcommand};
use eliminant::{Bits, BooleanIdeal, Circuit, CircuitPolynomials, Coefficients, Result};

#[derive(Subcommand)]
pub enum Command {
    /// Print the reduced Gröbner basis over F_2 with x^2 = x, or count or list the solutions
    #[command(after_help = "Algorithms: f4, points\nExample: echo 'x*y + x + 1' | eliminant boolean")]
    Boolean {
        #[command(flatten)]
        question: Question,
        #[command(flatten)]
        input: Input,
    },
    /// Print the Boolean system of a Hadamard/Toffoli circuit, or its unitary matrix
    #[command(after_help = "A row for each qubit, with H, C for a control, N for a target, and 1 for a bare wire.\n\
                            Example: echo 'H C / 1 N' | eliminant circuit --matrix")]
    Circuit {
        /// Print the integer matrix that is the unitary one times sqrt(2)^hadamards
        #[arg(long, conflicts_with = "from")]
        matrix: bool,
        /// Print one entry of that matrix, for this input state
        #[arg(long, value_name = "BITS", requires = "to")]
        from: Option<Bits>,
        /// The output state of the entry
        #[arg(long, value_name = "BITS", requires = "from")]
        to: Option<Bits>,
        #[command(flatten)]
        input: Input,
    },
}

#[derive(Args)]
#[group(multiple = false)]
pub struct Question {
    /// Print the number of solutions
    #[arg(long)]
    count: bool,
    /// Print the first N solutions, with a digit for each variable
    #[arg(long, value_name = "N")]
    solutions: Option<usize>,
    /// Print the normal forms of the last N polynomials modulo the others
    #[arg(long, value_name = "N")]
    reduce: Option<usize>,
}

impl Command {
    pub fn run(self, session: &Session) -> Result<Report> {
        match self {
            Command::Boolean { question, input } => {
                let mut reader = session.reader();
                reader.coefficients.get_or_insert(Coefficients::Modular(2.into()));
                let (ring, polys) = session.with_text(&input, |text| reader.polys(text, &session.context))?;
                let (generators, last) = split_last(&polys, question.reduce.unwrap_or(0))?;
                let ideal = BooleanIdeal::new(&ring, generators)?;
                session.compute(|cx| {
                    Ok(match question {
                        Question { count: true, .. } => ideal.count_solutions(cx)?.to_string().into(),
                        Question { solutions: Some(limit), .. } => {
                            ideal.solutions(limit, cx)?.iter().map(Bits::to_string).collect::<Vec<_>>().into()
                        }
                        Question { reduce: Some(_), .. } => ideal.normal_forms(last, cx)?.into(),
                        _ => ideal.groebner(cx)?.into(),
                    })
                })
            }
            Command::Circuit { matrix, from, to, input } => {
                let circuit: Circuit = session.with_text(&input, str::parse)?;
                let hadamards = circuit.hadamards();
                session.compute(|cx| {
                    Ok(Report::Record(match from.zip(to) {
                        Some((from, to)) => {
                            parts! { hadamards: hadamards, amplitude: circuit.amplitude(&from, &to, cx)?.to_string() }
                        }
                        None if matrix => parts! { hadamards: hadamards, matrix: circuit.matrix(cx)? },
                        None => {
                            let CircuitPolynomials { equations, phase, .. } = circuit.polynomials(cx)?;
                            parts! { equations: equations, phase: phase }
                        }
                    }))
                })
            }
        }
    }
}
