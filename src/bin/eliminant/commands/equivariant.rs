//! Equivariant Hilbert series of curves.

use crate::report::{Report, parts};
use crate::session::{Session, refuse};
use clap::{ArgGroup, Args, Subcommand};
use eliminant::{BigInt, Context, FermatCurve, FermatRing, Irreducible, Ramification, RationalSeries, Result};

#[derive(Subcommand)]
pub enum Command {
    /// Print how often each irreducible of a Fermat curve's group occurs in each degree of a ring
    #[command(after_help = "Algorithms: weights, chevalley-weil\nExample: eliminant fermat 6 --ring ideal --terms 8")]
    Fermat(Fermat),
    /// Print how often an irreducible occurs in each degree of any curve's canonical ring, from its ramification
    #[command(
        after_help = "Example: eliminant chevalley-weil --branch 1,0 --branch 1,0,0 --branch 1,0,0,0,0,0,0 --trivial"
    )]
    ChevalleyWeil(ChevalleyWeil),
}

#[derive(Args)]
#[command(group = ArgGroup::new("what").required(true))]
pub struct Fermat {
    /// The degree of the curve x^N + y^N + 1 = 0, at least 4
    n: u64,
    /// The series of the canonical ring, the symmetric algebra or the canonical ideal
    #[arg(long, group = "what", value_name = "canonical|symmetric|ideal")]
    ring: Option<FermatRing>,
    /// Print the first K coefficients instead of the rational function
    #[arg(long, value_name = "K", conflicts_with_all = ["characters", "ramification"])]
    terms: Option<usize>,
    /// Print the character table instead, in a primitive N-th root of unity z
    #[arg(long, group = "what")]
    characters: bool,
    /// Print the eigenvalues at the three branch points instead, as chevalley-weil takes them
    #[arg(long, group = "what")]
    ramification: bool,
    /// Only this irreducible; may be repeated [default: all]
    #[arg(long, value_name = "0,1,triv", allow_hyphen_values = true)]
    irreducible: Vec<String>,
}

#[derive(Args)]
pub struct ChevalleyWeil {
    /// The genus of the quotient curve
    #[arg(long, value_name = "G", default_value_t = 0)]
    genus: u64,
    /// A branch point of index e: how often each of the e powers of a root of unity is an eigenvalue of its monodromy
    #[arg(long, value_name = "N0,N1,..", value_parser = multiplicities)]
    branch: Vec<Multiplicities>,
    /// The dimension of the irreducible [default: the number of eigenvalues at a branch point]
    #[arg(long, value_name = "D")]
    dimension: Option<u64>,
    /// The irreducible is the trivial representation
    #[arg(long)]
    trivial: bool,
    /// Print the first K coefficients instead of the rational function
    #[arg(long, value_name = "K")]
    terms: Option<usize>,
}

/// Under this name clap takes the list for one value.
type Multiplicities = Vec<u64>;

fn multiplicities(text: &str) -> std::result::Result<Multiplicities, &'static str> {
    text.split(',').map(|count| count.trim().parse().map_err(|_| "expected natural numbers between commas")).collect()
}

fn quotient(series: RationalSeries) -> Report {
    Report::Template(
        "({numerator})/({denominator})",
        parts! { numerator: series.numerator, denominator: series.denominator },
    )
}

fn row(coefficients: Vec<BigInt>) -> Report {
    Report::Joined(" ", coefficients.into_iter().map(|value| value.to_string().into()).collect())
}

fn labelled(irreducibles: &[Irreducible], rows: impl IntoIterator<Item = Report>) -> Vec<(String, Report)> {
    irreducibles.iter().map(Irreducible::to_string).zip(rows).collect()
}

fn character_table(curve: FermatCurve, irreducibles: &[Irreducible], cx: &Context) -> Result<Report> {
    let classes = curve.conjugacy_classes(cx)?;
    let elements: Vec<_> = classes.iter().map(|class| class.representative).collect();
    let values = curve.characters(irreducibles, &elements, cx)?;
    let rows = values.entries().chunks(classes.len()).map(|row| row.to_vec().into());
    let mut table = parts! {
        classes: elements.iter().map(ToString::to_string).collect::<Vec<_>>(),
        sizes: classes.iter().map(|class| class.size as i64).collect::<Vec<_>>(),
    };
    table.extend(labelled(irreducibles, rows));
    Ok(Report::Record(table))
}

fn branch_points(data: Ramification) -> Report {
    let point = |counts: Vec<u64>| Report::Joined(",", counts.into_iter().map(|count| (count as i64).into()).collect());
    Report::Joined(" ", data.branch_points.into_iter().map(point).collect())
}

impl Fermat {
    fn run(self, cx: &Context) -> Result<Report> {
        let curve = FermatCurve::new(self.n)?;
        let chosen = match &self.irreducible[..] {
            [] => curve.irreducibles(cx)?,
            labels => labels.iter().map(|label| curve.parse_irreducible(label)).collect::<Result<_>>()?,
        };
        let rows: Vec<Report> = match (self.ring, self.terms) {
            (Some(ring), Some(terms)) => curve.coefficients(ring, &chosen, terms, cx)?.into_iter().map(row).collect(),
            (Some(ring), None) => curve.hilbert_series(ring, &chosen, cx)?.into_iter().map(quotient).collect(),
            (None, _) if self.characters => return character_table(curve, &chosen, cx),
            (None, _) => curve.ramification(&chosen, cx)?.into_iter().map(branch_points).collect(),
        };
        Ok(Report::Record(labelled(&chosen, rows)))
    }
}

impl ChevalleyWeil {
    fn run(self, cx: &Context) -> Result<Report> {
        let eigenvalues =
            self.branch.first().map(|point| point.iter().fold(0u64, |sum, &count| sum.saturating_add(count)));
        let Some(dimension) = self.dimension.or(eigenvalues).or(self.trivial.then_some(1)) else {
            return refuse("without a --branch, give the --dimension of the irreducible or say that it is --trivial");
        };
        let data =
            Ramification { quotient_genus: self.genus, dimension, trivial: self.trivial, branch_points: self.branch };
        match self.terms {
            Some(terms) => data.coefficients(terms, cx).map(row),
            None => data.hilbert_series(cx).map(quotient),
        }
    }
}

impl Command {
    pub fn run(self, session: &Session) -> Result<Report> {
        session.compute(|cx| match self {
            Command::Fermat(command) => command.run(cx),
            Command::ChevalleyWeil(command) => command.run(cx),
        })
    }
}
