//! Equivariant Hilbert series of curves.

use crate::arguments::{Naturals, naturals, one_of};
use crate::failure::misuse;
use crate::report::{Report, parts};
use crate::session::Session;
use clap::{ArgGroup, Args, Subcommand};
use eliminant::{Context, FermatCurve, FermatRing, Irreducible, Ramification, RationalSeries, Result};

#[derive(Subcommand)]
pub enum Command {
    /// Print how often each irreducible occurs in each degree of a Fermat curve's ring
    #[command(after_help = "Algorithms: weights, chevalley-weil")]
    Fermat(Fermat),
    /// Print how often an irreducible occurs in each degree of any canonical ring
    ChevalleyWeil(ChevalleyWeil),
}

#[derive(Args)]
#[command(group = ArgGroup::new("what").required(true))]
pub struct Fermat {
    /// The degree of the curve x^N + y^N + 1 = 0, at least 4
    n: u64,
    /// The series of the canonical ring, the symmetric algebra or the canonical ideal
    #[arg(long, group = "what", value_name = "NAME")]
    #[arg(value_parser = one_of::<FermatRing>(&["canonical", "symmetric", "ideal"]))]
    ring: Option<FermatRing>,
    /// Print the first K coefficients instead of the rational function
    #[arg(long, value_name = "K", conflicts_with_all = ["dimensions", "characters", "ramification"])]
    terms: Option<usize>,
    /// Print the dimensions of the irreducibles instead
    #[arg(long, group = "what")]
    dimensions: bool,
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
    /// At a branch point of index e, how often each e-th root of unity is an eigenvalue; may be repeated
    #[arg(long, value_name = "1,0,0", value_parser = naturals::<u64>)]
    branch: Vec<Naturals<u64>>,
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

fn quotient(series: RationalSeries) -> Report {
    let parts = parts! { numerator: series.numerator, denominator: series.denominator };
    Report::Template("({numerator})/({denominator})", parts)
}

fn labelled<T: Into<Report>>(irreducibles: &[Irreducible], values: impl IntoIterator<Item = T>) -> Report {
    let line = |(irreducible, value): (&Irreducible, T)| {
        Report::Template("{irreducible}: {value}", parts! { irreducible: irreducible.to_string(), value: value.into() })
    };
    irreducibles.iter().zip(values).map(line).collect()
}

fn character_table(curve: FermatCurve, irreducibles: &[Irreducible], cx: &Context) -> Result<Report> {
    let classes = curve.conjugacy_classes(cx)?;
    let elements: Vec<_> = classes.iter().map(|class| class.representative).collect();
    let parts = parts! {
        classes: elements.iter().map(ToString::to_string).collect::<Report>(),
        sizes: classes.iter().map(|class| class.size).collect::<Report>(),
        characters: labelled(irreducibles, Report::vectors(&curve.characters(irreducibles, &elements, cx)?)),
    };
    Ok(Report::Template("classes: {classes}\nsizes: {sizes}\n{characters}", parts))
}

fn branch_points(data: Ramification) -> Report {
    Report::joined(" ", data.branch_points.into_iter().map(|counts| Report::joined(",", counts)))
}

impl Fermat {
    fn report(&self, cx: &Context) -> Result<Report> {
        let curve = FermatCurve::new(self.n)?;
        let chosen = match &self.irreducible[..] {
            [] => curve.irreducibles(cx)?,
            labels => labels.iter().map(|label| curve.parse_irreducible(label)).collect::<Result<_>>()?,
        };
        Ok(match (self.ring, self.terms) {
            (Some(ring), Some(terms)) => {
                let rows = curve.coefficients(ring, &chosen, terms, cx)?;
                labelled(&chosen, rows.into_iter().map(|row| Report::joined(" ", row)))
            }
            (Some(ring), None) => labelled(&chosen, curve.hilbert_series(ring, &chosen, cx)?.into_iter().map(quotient)),
            (None, _) if self.dimensions => labelled(&chosen, chosen.iter().map(Irreducible::dimension)),
            (None, _) if self.characters => character_table(curve, &chosen, cx)?,
            (None, _) => labelled(&chosen, curve.ramification(&chosen, cx)?.into_iter().map(branch_points)),
        })
    }
}

impl ChevalleyWeil {
    fn report(self, cx: &Context) -> Result<Report> {
        let eigenvalues =
            self.branch.first().map(|point| point.iter().fold(0u64, |sum, &count| sum.saturating_add(count)));
        let Some(dimension) = self.dimension.or(eigenvalues).or(self.trivial.then_some(1)) else {
            misuse("without a --branch, give the --dimension of the irreducible or say that it is --trivial");
        };
        let data =
            Ramification { quotient_genus: self.genus, dimension, trivial: self.trivial, branch_points: self.branch };
        match self.terms {
            Some(terms) => Ok(Report::joined(" ", data.coefficients(terms, cx)?)),
            None => data.hilbert_series(cx).map(quotient),
        }
    }
}

impl Command {
    pub fn run(self, session: &Session) -> Result<Report> {
        session.options.refuse_ring();
        match self {
            Command::Fermat(command) => match command.ring {
                Some(FermatRing::Canonical | FermatRing::Ideal) => session.choose(|cx| command.report(cx)),
                _ => session.compute(|cx| command.report(cx)),
            },
            Command::ChevalleyWeil(command) => session.compute(|cx| command.report(cx)),
        }
    }
}
