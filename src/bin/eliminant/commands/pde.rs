//! Linear differential and difference systems.

use super::module::{vector, vectors, with_variables};
use crate::options::Input;
use crate::report::{Report, parts};
use crate::session::{Session, refuse};
use clap::{Args, Subcommand};
use eliminant::{Context, FormCone, Grid, LinearForm, ModuleOrder, PdeSystem, Result, Ring, Unknowns};

#[derive(Subcommand)]
pub enum Command {
    /// Print the Janet basis of a linear PDE system, and the number of free constants
    #[command(
        after_help = "Algorithms: gerdt, buchberger, homogenized\nExample: echo 'diff(u,x), diff(v,y), diff(u,y) + diff(v,x)' | eliminant pde --vars x,y --functions u,v"
    )]
    Pde {
        #[command(flatten)]
        source: Source,
        #[command(flatten)]
        wanted: Wanted,
        /// Print instead the Taylor polynomials, to this degree, of the solution for each parametric derivative
        #[arg(long, value_name = "DEGREE", group = "instead")]
        series: Option<u64>,
        /// The point of the series [default: the origin]
        #[arg(long, value_name = "1,0", requires = "series", allow_hyphen_values = true)]
        at: Option<String>,
    },
    /// Print the Janet basis of a linear difference system, and the number of free constants
    #[command(
        after_help = "Algorithms: gerdt, buchberger, homogenized\nExample: echo 'u(n+1,k) = u(n,k)*(n+1)/(n+1-k), u(n,k+1) = u(n,k)*(n-k)/(k+1)' | eliminant difference --vars n,k --functions u"
    )]
    Difference {
        #[command(flatten)]
        source: Source,
        #[command(flatten)]
        wanted: Wanted,
    },
    /// Print the differential approximation of a difference scheme, one group a line
    #[command(
        after_help = "Example: echo '(u(n+1,j) - u(n,j))/tau + a*(u(n,j) - u(n,j-1))/h' | eliminant approximation --vars n,j --functions u --params a,tau,h --coordinates t,x --steps tau,h --center 0,1 --parabolic"
    )]
    Approximation {
        #[command(flatten)]
        source: Source,
        /// The coordinate along each index, time first
        #[arg(long, value_name = "t,x")]
        coordinates: String,
        /// The step along each index
        #[arg(long, value_name = "tau,h")]
        steps: String,
        /// The shifts to expand about, once backward shifts are gone [default: the earliest time, the middle in space]
        #[arg(long, value_name = "0,2", allow_hyphen_values = true)]
        center: Option<String>,
        /// The number of groups
        #[arg(long, value_name = "N", default_value_t = 2, conflicts_with = "parabolic")]
        groups: usize,
        /// Remove the derivatives by time from the second group
        #[arg(long)]
        parabolic: bool,
        /// Functions to substitute in the parabolic form
        #[arg(long, value_name = "f=u^2/2", requires = "parabolic")]
        define: Option<String>,
    },
}

#[derive(Args)]
pub struct Source {
    /// The unknown functions, the highest first
    #[arg(long, value_name = "u,v")]
    functions: String,
    /// Arbitrary functions on the right-hand sides
    #[arg(long, value_name = "f,g")]
    sources: Option<String>,
    /// orderly, elimination, or blocks(1,2) of functions; --order ranks the derivatives of one function
    #[arg(long, value_name = "RANKING", default_value = "orderly")]
    ranking: ModuleOrder,
    /// First eliminate these unknowns; what is left of discretised conservation laws is a difference scheme
    #[arg(long, value_name = "ux,uxx")]
    eliminate: Option<String>,
    #[command(flatten)]
    input: Input,
}

/// What to print of a system.
#[derive(Args)]
#[group(skip)]
pub struct Wanted {
    /// Add the multiplicative variables of each equation, after a tab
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
    reduce: Option<String>,
}

type Read = fn(&Ring, &Unknowns, &str, &Context) -> Result<PdeSystem>;

impl Source {
    /// Reads the system, and passes it to `work` after any elimination.
    fn with_system(
        &self,
        session: &Session,
        read: Read,
        work: impl FnOnce(&PdeSystem, &Context) -> Result<Report>,
    ) -> Result<Report> {
        if session.options.vars.is_none() {
            return refuse("name the independent variables, as in --vars x,y");
        }
        let (ring, _) = session.reader().polys("", &session.context)?;
        let mut unknowns = Unknowns::named(&self.functions)?.with_sources(self.sources.as_deref().unwrap_or(""))?;
        unknowns.ranking = self.ranking.clone();
        let system = session.with_text(&self.input, |text| read(&ring, &unknowns, text, &session.context))?;
        if system.equations().is_empty() {
            return refuse("the input is empty");
        }
        session.compute(|cx| match &self.eliminate {
            Some(names) => work(&system.eliminate(&Unknowns::named(names)?.functions, cx)?, cx),
            None => work(&system, cx),
        })
    }
}

impl Wanted {
    fn report(&self, system: &PdeSystem, cx: &Context) -> Result<Report> {
        let forms = |forms: Vec<LinearForm>| {
            forms.iter().map(|form| form.to_text(cx)).collect::<Result<Vec<_>>>().map(Report::from)
        };
        let cone = |FormCone { form, multiplicative_variables, .. }| match self.cones || self.parametric {
            true => Ok(with_variables(form.to_text(cx)?.into(), &multiplicative_variables, system.ring().variables())),
            false => form.to_text(cx).map(Report::from),
        };
        match self {
            Wanted { parametric: true, .. } => {
                system.parametric_derivatives(cx)?.into_iter().map(cone).collect::<Result<_>>().map(Report::List)
            }
            Wanted { hilbert: true, .. } => system.hilbert(cx).map(Report::from),
            Wanted { denominators: true, .. } => Ok(system.denominators(cx)?.into()),
            Wanted { compatibility: true, .. } => forms(system.compatibility(cx)?.equations()),
            Wanted { reduce: Some(text), .. } => forms(system.normal_forms(&system.parse_forms(text, cx)?, cx)?),
            _ => {
                let basis: Vec<Report> = system.janet(cx)?.into_iter().map(cone).collect::<Result<_>>()?;
                let count = match system.is_consistent(cx)? {
                    true => system.free_constants(cx)?.map_or("infinite".into(), |count| count.to_string()),
                    false => "none, as there is no solution".to_string(),
                };
                Ok(Report::Template(
                    "{basis}\nfree constants: {free_constants}",
                    parts! { basis: basis, free_constants: count },
                ))
            }
        }
    }
}

fn series(system: &PdeSystem, point: &str, degree: u64, cx: &Context) -> Result<Report> {
    let series = system.series_solutions(&system.ring().parse_list(point, cx)?, degree, cx)?;
    let solutions = series.derivatives.iter().zip(vectors(&series.solutions));
    let mut lines = solutions.map(|(name, row)| Ok((name.to_text(cx)?, vector(row)))).collect::<Result<Vec<_>>>()?;
    if series.particular.iter().any(|poly| !poly.is_zero()) {
        lines.push(("particular".into(), vector(&series.particular)));
    }
    Ok(Report::Record(lines))
}

impl Command {
    pub fn run(self, session: &Session) -> Result<Report> {
        match self {
            Command::Pde { source, wanted, series: degree, at } => {
                source.with_system(session, PdeSystem::differential, |system, cx| match degree {
                    Some(degree) => series(system, at.as_deref().unwrap_or(""), degree, cx),
                    None => wanted.report(system, cx),
                })
            }
            Command::Difference { source, wanted } => {
                source.with_system(session, PdeSystem::difference, |system, cx| wanted.report(system, cx))
            }
            Command::Approximation { source, coordinates, steps, center, groups, parabolic, define } => source
                .with_system(session, PdeSystem::difference, |system, cx| {
                    let mut grid = Grid::named(&coordinates, &steps)?;
                    grid.center = system.ring().parse_list(center.as_deref().unwrap_or(""), cx)?;
                    let mut forms = system.approximation(&grid, groups, cx)?;
                    for form in forms.iter_mut().filter(|_| parabolic) {
                        *form = form.parabolic_with(define.as_deref().unwrap_or(""), cx)?;
                    }
                    Ok(forms.iter().map(|form| form.groups().to_vec()).collect::<Vec<_>>().into())
                }),
        }
    }
}
