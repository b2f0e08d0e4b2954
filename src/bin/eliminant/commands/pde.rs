//! Linear differential and difference systems.

use super::module::ALGORITHMS;
use crate::arguments::{Input, Precision, list, values};
use crate::failure::{in_option, refuse};
use crate::report::{Report, parts};
use crate::session::Session;
use clap::{Args, Subcommand};
use eliminant::{
    BigInt, Context, DifferentialSystem, Error, ErrorKind, FormCone, FormTerm, Grid, LinearForm, ModuleOrder,
    PdeSystem, Poly, Result, Ring, Unknowns,
};

const OTHERS: [&str; 7] = ["terms", "cones", "parametric", "hilbert", "denominators", "compatibility", "normal_form"];

#[derive(Subcommand)]
pub enum Command {
    /// Print the Janet basis of a linear PDE system, and the number of free constants
    #[command(after_help = ALGORITHMS)]
    #[command(mut_arg("precision", |precision| precision.requires("series").conflicts_with_all(OTHERS)))]
    Pde {
        #[command(flatten)]
        source: Source,
        #[command(flatten)]
        wanted: Wanted,
        /// Print instead the power series of the solution for each parametric derivative
        #[arg(long, group = "instead")]
        series: bool,
        #[command(flatten)]
        precision: Precision,
        /// The point of the series [default: the origin]
        #[arg(long, value_name = "1,0", value_parser = list, allow_hyphen_values = true)]
        #[arg(requires = "series", conflicts_with_all = OTHERS)]
        at: Option<String>,
    },
    /// Print the Janet basis of a linear difference system, and its free constants
    #[command(after_help = ALGORITHMS)]
    Difference {
        #[command(flatten)]
        source: Source,
        #[command(flatten)]
        wanted: Wanted,
    },
    /// Print the differential approximation of a difference scheme, one group a line
    Approximation {
        #[command(flatten)]
        source: Source,
        #[command(flatten)]
        expansion: Expansion,
    },
}

#[derive(Args)]
pub struct Source {
    /// The unknown functions of the --vars, the highest first
    #[arg(long, value_name = "u,v", value_parser = list)]
    functions: String,
    /// Arbitrary functions on the right-hand sides
    #[arg(long, value_name = "f,g", value_parser = list)]
    sources: Option<String>,
    /// orderly, elimination, or blocks(1,2) of functions; --order ranks the derivatives of one function
    #[arg(long, value_name = "RANKING", default_value = "orderly")]
    ranking: ModuleOrder,
    /// First eliminate these unknowns; what is left of discretized conservation laws is a difference scheme
    #[arg(long, value_name = "ux,uxx", value_parser = list)]
    eliminate: Option<String>,
    #[command(flatten)]
    input: Input,
}

type Read = fn(&Ring, &Unknowns, &str, &Context) -> Result<PdeSystem>;

impl Source {
    /// The ring of the independent variables, and the text of the input.
    fn given(&self, session: &Session) -> Result<(Ring, String)> {
        Ok((session.declared_ring("the independent variables")?, session.algebraic_text(&self.input)?))
    }

    /// Reads the system, and passes it to `work` after any elimination.
    fn with_system(
        &self,
        session: &Session,
        read: Read,
        work: impl FnOnce(&PdeSystem, &Context) -> Result<Report>,
    ) -> Result<Report> {
        let (ring, text) = self.given(session)?;
        self.with_text(session, &ring, &text, read, work)
    }

    fn with_text(
        &self,
        session: &Session,
        ring: &Ring,
        text: &str,
        read: Read,
        work: impl FnOnce(&PdeSystem, &Context) -> Result<Report>,
    ) -> Result<Report> {
        let mut unknowns = Unknowns::named(&self.functions)?.with_sources(self.sources.as_deref().unwrap_or(""))?;
        unknowns.ranking = self.ranking.clone();
        let system = read(ring, &unknowns, text, &session.context)?;
        if system.equations().is_empty() {
            return refuse("the input is empty");
        }
        session.choose(|cx| match &self.eliminate {
            Some(names) => work(&system.eliminate(&Unknowns::named(names)?.functions, cx)?, cx),
            None => work(&system, cx),
        })
    }

    /// The basis of a system with elementary functions, or with unknowns of fewer variables. `None` if it is no such
    /// system.
    fn general_basis(&self, session: &Session, ring: &Ring, text: &str, by_terms: bool) -> Result<Option<Report>> {
        if self.sources.is_some() || self.eliminate.is_some() || session.options.algorithm.is_some() {
            return Ok(None);
        }
        let system = DifferentialSystem::parse(ring, &self.functions, "", &self.ranking, text, &session.context);
        let is_read = system.is_ok();
        let case = match system.and_then(|system| session.compute(|cx| system.janet_cases(false, cx))) {
            Ok(mut cases) => cases.pop(),
            Err(error) if has_stopped(&error) || is_read && error.kind() == ErrorKind::Unsupported => {
                return Err(error);
            }
            Err(_) => return Ok(None),
        };
        let Some(case) = case else {
            let one = ring.constant(1);
            let explicit = || term_report(None, vec![0; ring.variables().len()], one.clone(), one.clone());
            let element = if by_terms { Report::from_iter([explicit()]) } else { one.clone().into() };
            return Ok(Some(basis_report(Report::from_iter([element]), false, None)));
        };
        session.assume(&case.inequations);
        let basis = if by_terms { case.terms.into_iter().map(terms_report).collect() } else { case.basis.into() };
        Ok(Some(basis_report(basis, true, case.free_constants)))
    }
}

// What to print of a system.
#[derive(Args)]
#[group(skip)]
pub struct Wanted {
    /// Add the multiplicative variables of each element, after a tab
    #[arg(long, group = "instead")]
    cones: bool,
    /// Print instead the cones of parametric derivatives; each is a free function of the variables after the tab
    #[arg(long, group = "instead")]
    parametric: bool,
    /// Print instead the Hilbert series of the parametric derivatives
    #[arg(long, group = "instead")]
    hilbert: bool,
    /// Print instead the polynomials that the basis assumes not to vanish
    #[arg(long, group = "instead")]
    denominators: bool,
    /// Print instead the compatibility conditions of the sources, or of right-hand sides f1, f2, ..
    #[arg(long, group = "instead")]
    compatibility: bool,
    /// Print instead the normal forms of these expressions
    #[arg(long, value_name = "EXPRESSIONS", group = "instead", allow_hyphen_values = true)]
    normal_form: Option<String>,
    /// In JSON, give each equation as a list of its terms
    #[arg(long, requires = "json", conflicts_with_all = ["hilbert", "denominators"])]
    terms: bool,
}

impl Wanted {
    fn form(&self, form: &LinearForm, cx: &Context) -> Result<Report> {
        if !self.terms {
            return form.to_text(cx).map(Report::from);
        }
        form.terms(cx).map(terms_report)
    }

    fn is_plain_basis(&self) -> bool {
        !(self.cones || self.parametric || self.hilbert || self.denominators || self.compatibility)
            && self.normal_form.is_none()
    }

    fn report(&self, system: &PdeSystem, cx: &Context) -> Result<Report> {
        let forms = |forms: Vec<LinearForm>| forms.iter().map(|form| self.form(form, cx)).collect();
        let cone = |FormCone { form, multiplicative_variables: vars, .. }| {
            Ok(Report::cone(self.form(&form, cx)?, system.ring(), &vars, self.cones || self.parametric))
        };
        match self {
            Wanted { parametric: true, .. } => system.parametric_derivatives(cx)?.into_iter().map(cone).collect(),
            Wanted { hilbert: true, .. } => system.hilbert(cx).map(Report::from),
            Wanted { denominators: true, .. } => Ok(system.denominators(cx)?.into()),
            Wanted { compatibility: true, .. } => forms(system.compatibility(cx)?.equations()),
            Wanted { normal_form: Some(text), .. } => {
                forms(system.normal_forms(&in_option("--normal-form", system.parse_forms(text, cx))?, cx)?)
            }
            _ => {
                let basis: Report = system.janet(cx)?.into_iter().map(cone).collect::<Result<_>>()?;
                let consistent = system.is_consistent(cx)?;
                let count = if consistent { system.free_constants(cx)? } else { None };
                Ok(basis_report(basis, consistent, count))
            }
        }
    }
}

fn term_report(function: Option<String>, orders: Vec<u64>, numerator: Poly, denominator: Poly) -> Report {
    let orders: Report = orders.into_iter().map(|order| Report::Number(order.into())).collect();
    let function = function.map_or(Report::Null, Report::Text);
    Report::Record(parts! { function: function, orders: orders, numerator: numerator, denominator: denominator })
}

fn terms_report(terms: Vec<FormTerm>) -> Report {
    terms.into_iter().map(|term| term_report(term.function, term.orders, term.numerator, term.denominator)).collect()
}

fn has_stopped(error: &Error) -> bool {
    matches!(error.kind(), ErrorKind::Limit | ErrorKind::Cancelled)
}

fn basis_report(basis: Report, consistent: bool, count: Option<BigInt>) -> Report {
    let template = match (consistent, &count) {
        (true, Some(_)) => "{basis}\nfree constants: {free_constants}",
        (true, None) => "{basis}\nfree constants: infinite",
        (false, _) => "{basis}\nfree constants: none, as there are no solutions",
    };
    Report::Template(template, parts! { basis: basis, consistent: consistent, free_constants: count })
}

fn series(system: &PdeSystem, point: Option<&str>, precision: usize, cx: &Context) -> Result<Report> {
    let Some(degree) = precision.checked_sub(1) else { return refuse("the precision must be at least 1") };
    let series = system.series_solutions(&values("--at", point, system.ring(), cx)?, degree as u64, cx)?;
    let line = |(derivative, solution): (&LinearForm, Report)| {
        let parts = parts! { derivative: derivative.to_text(cx)?, series: solution };
        Ok(Report::Template("{derivative}: {series}", parts))
    };
    let lines: Report =
        series.derivatives.iter().zip(Report::vectors(&series.solutions)).map(line).collect::<Result<_>>()?;
    let homogeneous = series.particular.iter().all(|poly| poly.is_zero());
    Ok(Report::Template(
        if homogeneous { "{solutions}" } else { "{solutions}\nparticular: {particular}" },
        parts! { solutions: lines, particular: series.particular },
    ))
}

#[derive(Args)]
pub struct Expansion {
    /// The coordinate along each index, time first
    #[arg(long, value_name = "t,x", value_parser = list)]
    coordinates: String,
    /// The step along each index
    #[arg(long, value_name = "tau,h", value_parser = list)]
    steps: String,
    /// The shifts to expand about, once backward shifts are gone [default: the earliest time, the middle in space]
    #[arg(long, value_name = "0,2", value_parser = list, allow_hyphen_values = true)]
    center: Option<String>,
    /// The number of groups
    #[arg(long, value_name = "N", default_value_t = 2, conflicts_with_all = ["parabolic", "set"])]
    groups: usize,
    /// Remove the derivatives by time from the second group
    #[arg(long)]
    parabolic: bool,
    /// Functions and their values in the parabolic form; may be repeated
    #[arg(long, value_name = "f=u^2/2", requires = "parabolic")]
    set: Vec<String>,
}

impl Expansion {
    fn report(&self, system: &PdeSystem, cx: &Context) -> Result<Report> {
        let mut grid = Grid::named(&self.coordinates, &self.steps)?;
        grid.center = values("--center", self.center.as_deref(), system.ring(), cx)?;
        let mut forms = system.approximation(&grid, self.groups, cx)?;
        for form in forms.iter_mut().filter(|_| self.parabolic) {
            *form = form.parabolic_with(&self.set.join(","), cx)?;
        }
        Ok(forms.iter().map(|form| form.groups().to_vec()).collect())
    }
}

impl Command {
    pub fn run(self, session: &Session) -> Result<Report> {
        session.options.refuse_integers();
        if !matches!(&self, Command::Pde { wanted, .. } | Command::Difference { wanted, .. } if !wanted.compatibility) {
            session.refuse_algorithm()?;
        }
        match self {
            Command::Pde { source, wanted, series: false, .. } => {
                let (ring, text) = source.given(session)?;
                match source
                    .with_text(session, &ring, &text, PdeSystem::differential, |system, cx| wanted.report(system, cx))
                {
                    Err(refusal) if wanted.is_plain_basis() && !has_stopped(&refusal) => {
                        source.general_basis(session, &ring, &text, wanted.terms)?.ok_or(refusal)
                    }
                    report => report,
                }
            }
            Command::Pde { source, precision: Precision { precision }, at, .. } => {
                source.with_system(session, PdeSystem::differential, |system, cx| {
                    series(system, at.as_deref(), precision, cx)
                })
            }
            Command::Difference { source, wanted } => {
                source.with_system(session, PdeSystem::difference, |system, cx| wanted.report(system, cx))
            }
            Command::Approximation { source, expansion } => {
                source.with_system(session, PdeSystem::difference, |system, cx| expansion.report(system, cx))
            }
        }
    }
}
