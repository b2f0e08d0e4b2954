//! Dixon resultants.

use crate::options::Input;
use crate::report::{Report, parts};
use crate::session::{Session, refuse};
use clap::Subcommand;
use eliminant::{DixonFactor, Reader, Result};

#[derive(Subcommand)]
pub enum Command {
    /// Eliminate n variables from n + 1 polynomials, and print the factors of the resultant with their multiplicities
    #[command(after_help = "Algorithms: expand, interpolate\n\
                            Example: echo 'x^2 + y^2 - c^2, (x - a)^2 + y^2 - b^2, 2*S - a*y' | eliminant dixon --eliminate x,y")]
    Dixon {
        /// The variables to eliminate
        #[arg(long, value_name = "x,y")]
        eliminate: String,
        /// Print the Dixon matrix instead
        #[arg(long)]
        matrix: bool,
        #[command(flatten)]
        input: Input,
    },
}

fn line(DixonFactor { polynomial, multiplicity, maybe_extraneous, .. }: DixonFactor) -> Report {
    let template =
        if maybe_extraneous { "{factor}\t{multiplicity}\tmay be extraneous" } else { "{factor}\t{multiplicity}" };
    Report::Template(
        template,
        parts! { factor: polynomial, multiplicity: multiplicity as i64, maybe_extraneous: maybe_extraneous },
    )
}

impl Command {
    pub fn run(self, session: &Session) -> Result<Report> {
        let Command::Dixon { eliminate, matrix, input } = self;
        let ((ring, polys), last_line) = session.with_text(&input, |text| {
            Ok((session.reader().polys(text, &session.context)?, text.trim_end().lines().count().max(1)))
        })?;
        let mut names = Reader::default();
        names.variables = Some(eliminate);
        let listed = names.polys("", &session.context)?.0;
        let vars: Vec<usize> = listed.variables().iter().map(|name| ring.index_of(name)).collect::<Result<_>>()?;
        if polys.len() != vars.len() + 1 {
            let (found, needed, names) = (polys.len(), vars.len() + 1, listed.variables().join(", "));
            return refuse(format!(
                "line {last_line}: eliminating {names} takes {needed} polynomials, but the input ends after {found}"
            ));
        }
        if matrix {
            let dixon = session.compute(|cx| ring.dixon_matrix(&polys, &vars, cx))?;
            let parts = parts! { matrix: dixon.matrix, row_monomials: dixon.row_monomials, column_monomials: dixon.column_monomials };
            return Ok(Report::Template("{matrix}", parts));
        }
        let found = session.compute(|cx| ring.dixon_resultant(&polys, &vars, cx))?;
        let template = match (found.complete, found.proved) {
            (true, true) => "{factors}",
            (true, false) => "{factors}\n# probable: checked at random points; --algorithm expand proves it",
            (false, true) => "{factors}\n# these factors may miss solutions",
            (false, false) => "{factors}\n# these factors may miss solutions, and were only checked at random points",
        };
        let factors: Vec<Report> = found.factors.into_iter().map(line).collect();
        let parts = parts! { factors: factors, rows: found.rows, columns: found.columns, complete: found.complete, proved: found.proved };
        Ok(Report::Template(template, parts))
    }
}
