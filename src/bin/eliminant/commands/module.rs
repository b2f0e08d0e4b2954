//! Submodules of free modules, syzygies, cofactors and resolutions.

use crate::options::Input;
use crate::report::{Report, parts};
use crate::session::{Session, refuse};
use clap::{Args, Subcommand};
use eliminant::{Betti, Context, Matrix, ModuleOrder, Poly, Result, Submodule};
use std::collections::BTreeMap;

#[derive(Subcommand)]
pub enum Command {
    /// Print the Janet basis of the module that the rows of a matrix generate
    #[command(
        after_help = "Algorithms: gerdt, buchberger, homogenized\nExample: echo '[[x, 1], [y, 0]]' | eliminant module --module-order pot"
    )]
    Module {
        #[command(flatten)]
        wanted: Wanted,
        #[command(flatten)]
        input: Input,
    },
    /// Print generators of the syzygies of polynomials, or of the rows of a matrix
    #[command(after_help = "Example: echo 'x, y, z' | eliminant syzygies")]
    Syzygies(Input),
    /// Write the last polynomial, or row of a matrix, as a combination of the others and a normal form
    #[command(after_help = "Example: echo 'x^2 - y, x*y - 1, y^3 - 1' | eliminant lift")]
    Lift {
        /// Lift the last N
        #[arg(long, value_name = "N", default_value_t = 1)]
        last: usize,
        #[command(flatten)]
        input: Input,
    },
    /// Print a free resolution of the quotient by polynomials or rows, one matrix a line; minimal if they are homogeneous
    #[command(after_help = "Example: echo 'x*z - y^2, y*w - z^2, x*w - y*z' | eliminant resolution")]
    Resolution(Input),
    /// Print the Betti table of the quotient by homogeneous polynomials or rows: column i of row r counts degree i + r
    #[command(after_help = "Example: echo 'x*z - y^2, y*w - z^2, x*w - y*z' | eliminant betti")]
    Betti(Input),
}

/// What to print of a module.
#[derive(Args)]
pub struct Wanted {
    /// top (term over position), pot, or blocks(1,2); the first component is the largest
    #[arg(long, value_name = "ORDER", default_value = "top")]
    module_order: ModuleOrder,
    /// Add the multiplicative variables of each row, after a tab
    #[arg(long, group = "instead")]
    cones: bool,
    /// Print the reduced Gröbner basis instead
    #[arg(long, group = "instead")]
    groebner: bool,
    /// Print the normal forms of the last N rows modulo the others instead
    #[arg(long, value_name = "N", group = "instead")]
    reduce: Option<usize>,
}

pub fn vectors(matrix: &Matrix) -> impl Iterator<Item = &[Poly]> {
    (0..matrix.rows()).map(|i| &matrix.entries()[i * matrix.columns()..][..matrix.columns()])
}

pub fn vector(entries: &[Poly]) -> Report {
    Report::Template(
        "[{vector}]",
        parts! { vector: Report::Joined(", ", entries.iter().cloned().map(Report::from).collect()) },
    )
}

/// The first rows of a matrix, and the last so many.
pub fn split_last(matrix: &Matrix, last: usize) -> Result<[Matrix; 2]> {
    let Some(first) = matrix.rows().checked_sub(last) else {
        return refuse(format!("expected at least {last} polynomials or rows, but the input has {}", matrix.rows()));
    };
    let (upper, lower) = matrix.entries().split_at(first * matrix.columns());
    let part = |rows, entries: &[Poly]| Matrix::new(matrix.ring(), rows, matrix.columns(), entries.to_vec());
    Ok([part(first, upper)?, part(last, lower)?])
}

/// One row a line; a row with one entry is just that polynomial.
pub fn rows(matrix: &Matrix) -> Vec<Report> {
    vectors(matrix).map(|row| if let [entry] = row { entry.clone().into() } else { vector(row) }).collect()
}

pub fn lifted(lift: &eliminant::Lift) -> Report {
    let pairs = vectors(&lift.cofactors).zip(rows(&lift.remainders));
    Report::List(
        pairs
            .map(|(cofactors, rest)| Report::Record(parts! { cofactors: cofactors.to_vec(), remainder: rest }))
            .collect(),
    )
}

/// A report followed by a tab and the names of some variables.
pub fn with_variables(element: Report, variables: &[usize], names: &[String]) -> Report {
    let names: Vec<String> = variables.iter().map(|&var| names[var].clone()).collect();
    Report::Template("{element}\t{multiplicative}", parts! { element: element, multiplicative: names })
}

impl Wanted {
    pub fn report(
        &self,
        matrix: &Matrix,
        complete: &dyn Fn(&Matrix, &ModuleOrder, &Context) -> Result<Submodule>,
        cx: &Context,
    ) -> Result<Report> {
        let [generators, others] = split_last(matrix, self.reduce.unwrap_or(0))?;
        let module = complete(&generators, &self.module_order, cx)?;
        if self.groebner || self.reduce.is_some() {
            return Ok(
                rows(&if self.groebner { module.groebner(cx)? } else { module.normal_forms(&others, cx)? }).into()
            );
        }
        let janet = module.janet(cx)?;
        let line = |(row, variables): (Report, &Vec<usize>)| match self.cones {
            true => with_variables(row, variables, module.ring().variables()),
            false => row,
        };
        Ok(Report::List(rows(&janet.rows).into_iter().zip(&janet.multiplicative_variables).map(line).collect()))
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
    let line = |counts: Vec<usize>| Report::Joined(" ", counts.into_iter().map(Report::from).collect());
    let rows = rows.into_iter().map(|(row, counts)| (row.to_string(), line(counts)));
    Report::Record(rows.chain([("total".into(), line(totals))]).collect())
}

impl Command {
    pub fn run(self, session: &Session) -> Result<Report> {
        let (Command::Module { input, .. }
        | Command::Lift { input, .. }
        | Command::Syzygies(input)
        | Command::Resolution(input)
        | Command::Betti(input)) = &self;
        let matrix = session.with_text(input, |text| session.reader().rows(text, &session.context))?;
        session.compute(|cx| match &self {
            Command::Module { wanted, .. } => wanted.report(&matrix, &Submodule::new, cx),
            Command::Syzygies(_) => Ok(Report::List(vectors(&matrix.syzygies(cx)?).map(vector).collect())),
            Command::Lift { last, .. } => {
                let [generators, rows] = split_last(&matrix, *last)?;
                Ok(lifted(&generators.lift(&rows, cx)?))
            }
            Command::Resolution(_) => Ok(matrix.resolution(cx)?.maps.into()),
            Command::Betti(_) => Ok(table(&matrix.betti(cx)?)),
        })
    }
}
