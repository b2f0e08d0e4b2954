//! Submodules of free modules, syzygies, cofactors and resolutions.

use crate::arguments::{Input, Last, before_last};
use crate::report::{Report, parts};
use crate::session::Session;
use clap::{Args, Subcommand};
use eliminant::{Betti, Context, Lift, Matrix, ModuleOrder, Poly, Result, Submodule};
use std::collections::BTreeMap;

pub const ALGORITHMS: &str = "Algorithms: gerdt, buchberger, homogenized, f4";

#[derive(Subcommand)]
pub enum Command {
    /// Print the Janet basis of the module that the rows of a matrix generate
    #[command(after_help = ALGORITHMS)]
    ModuleJanet {
        #[command(flatten)]
        wanted: Wanted,
        #[command(flatten)]
        input: Input,
    },
    /// Print a matrix whose rows generate the syzygies of polynomials or rows
    Syzygies(Input),
    /// Write the last polynomial or row as a combination of the others and a remainder
    Lift(Last),
    /// Print a free resolution of the quotient by polynomials or rows, one matrix a line
    #[command(after_help = ALGORITHMS)]
    Resolution(Input),
    /// Print the Betti table of the quotient by homogeneous polynomials or rows
    #[command(after_help = ALGORITHMS)]
    Betti(Input),
}

// What to print of a module.
#[derive(Args)]
pub struct Wanted {
    /// top (term over position), pot, or blocks(1,2); the first component is the largest
    #[arg(long, value_name = "ORDER", default_value = "top")]
    module_order: ModuleOrder,
    /// Add the multiplicative variables of each element, after a tab
    #[arg(long, group = "instead")]
    cones: bool,
    /// Print the reduced Gröbner basis instead
    #[arg(long, group = "instead")]
    groebner: bool,
    /// Print the Hilbert series of the quotient instead
    #[arg(long, group = "instead")]
    hilbert: bool,
    /// Print the normal form of the last row modulo the others instead
    #[arg(long, group = "instead")]
    reduce: bool,
    /// Reduce the last N, and not only the last one
    #[arg(long, value_name = "N", requires = "reduce", conflicts_with_all = ["cones", "groebner", "hilbert"])]
    last: Option<usize>,
}

/// The first rows of a matrix, and the last so many.
pub fn split_last(matrix: &Matrix, last: usize) -> Result<[Matrix; 2]> {
    let first = before_last(matrix.rows(), last)?;
    let (upper, lower) = matrix.entries().split_at(first * matrix.columns());
    let part = |rows, entries: &[Poly]| Matrix::new(matrix.ring(), rows, matrix.columns(), entries.to_vec());
    Ok([part(first, upper)?, part(last, lower)?])
}

/// Each row by itself. In text, the rows of one column are just polynomials, as they were read.
pub fn rows(matrix: &Matrix) -> Vec<Report> {
    match (matrix.columns(), Report::vectors(matrix)) {
        (1, rows) => matrix.entries().iter().zip(rows).map(|(entry, row)| Report::either(entry.clone(), row)).collect(),
        (_, rows) => rows,
    }
}

/// All rows, one a line, in a form that reads back.
fn elements(matrix: Matrix) -> Report {
    if matrix.columns() == 1 { rows(&matrix).into() } else { Report::Rows(matrix) }
}

pub fn lifted(lift: &Lift) -> Report {
    let pairs = Report::vectors(&lift.cofactors).into_iter().zip(rows(&lift.remainders));
    pairs.map(|(cofactors, rest)| Report::Record(parts! { cofactors: cofactors, remainder: rest })).collect()
}

impl Wanted {
    pub fn report(
        &self,
        session: &Session,
        matrix: &Matrix,
        complete: &dyn Fn(&Matrix, &ModuleOrder, &Context) -> Result<Submodule>,
    ) -> Result<Report> {
        let [generators, others] = split_last(matrix, self.last.unwrap_or(self.reduce.into()))?;
        session.choose(|cx| {
            let module = complete(&generators, &self.module_order, cx)?;
            session.note_proof(module.is_proved());
            self.describe(&module, &others, cx)
        })
    }

    fn describe(&self, module: &Submodule, others: &Matrix, cx: &Context) -> Result<Report> {
        Ok(match self {
            Wanted { groebner: true, .. } => elements(module.groebner(cx)?),
            Wanted { hilbert: true, .. } => module.hilbert(cx)?.into(),
            Wanted { reduce: true, .. } => elements(module.normal_forms(others, cx)?),
            Wanted { cones: false, .. } => elements(module.janet(cx)?.rows),
            Wanted { cones: true, .. } => {
                let janet = module.janet(cx)?;
                let cones = rows(&janet.rows).into_iter().zip(&janet.multiplicative_variables);
                cones.map(|(row, vars)| Report::cone(row, module.ring(), vars, true)).collect()
            }
        })
    }
}

/// The rows that are not zero, and the totals.
fn table(numbers: &[Betti]) -> Report {
    let columns = numbers.last().map_or(0, |betti| betti.index + 1);
    let (mut rows, mut totals) = (BTreeMap::new(), vec![0; columns]);
    for betti in numbers {
        rows.entry(betti.degree - betti.index as i64).or_insert_with(|| vec![0; columns])[betti.index] = betti.count;
        totals[betti.index] += betti.count;
    }
    let line = |(row, counts): (i64, Vec<usize>)| {
        Report::Template("{row}: {counts}", parts! { row: row, counts: Report::joined(" ", counts) })
    };
    let rows: Report = rows.into_iter().map(line).collect();
    Report::Template("{rows}\ntotal: {total}", parts! { rows: rows, total: Report::joined(" ", totals) })
}

impl Command {
    pub fn run(self, session: &Session) -> Result<Report> {
        session.options.refuse_integers();
        let (Command::ModuleJanet { input, .. }
        | Command::Lift(Last { input, .. })
        | Command::Syzygies(input)
        | Command::Resolution(input)
        | Command::Betti(input)) = &self;
        let matrix = session.reader().rows(&session.algebraic_text(input)?, &session.context)?;
        match self {
            Command::ModuleJanet { wanted, .. } => wanted.report(session, &matrix, &Submodule::new),
            Command::Syzygies(_) => session.compute(|cx| matrix.syzygies(cx)).map(Report::Rows),
            Command::Lift(Last { last, .. }) => {
                let [generators, rows] = split_last(&matrix, last)?;
                Ok(lifted(&session.compute(|cx| generators.lift(&rows, cx))?))
            }
            Command::Resolution(_) => {
                let found = session.choose(|cx| matrix.resolution(cx))?;
                Ok(Report::Template(
                    "{maps}",
                    parts! { maps: found.maps, minimal: found.minimal, degrees: found.degrees },
                ))
            }
            Command::Betti(_) => Ok(table(&session.choose(|cx| matrix.betti(cx))?)),
        }
    }
}
