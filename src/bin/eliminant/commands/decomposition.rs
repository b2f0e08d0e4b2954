//! Prime and primary components.

use crate::arguments::Input;
use crate::print;
use crate::report::{Report, parts};
use crate::session::{Session, tell};
use clap::Subcommand;
use eliminant::{AbsolutePrime, Basis, Components, Context, Ideal, PrimaryComponent, Result};

#[derive(Subcommand)]
pub enum Command {
    /// Print the minimal primes of an ideal, each as soon as it is found
    MinimalPrimes {
        /// Split them over the algebraic closure; a minimal polynomial follows a prime that stands for its conjugates
        #[arg(long)]
        absolute: bool,
        #[command(flatten)]
        input: Input,
    },
    /// Print the associated primes of an ideal, the embedded ones last
    AssociatedPrimes(Input),
    /// Print each primary component of an ideal, a tab, and its prime
    Primary(Input),
    /// Print the part of an ideal of each dimension, the greatest first
    Equidimensional(Input),
}

type Listener<'a, T> = &'a mut dyn FnMut(&T) -> Result<()>;
type Search<'a, T> = &'a dyn Fn(Listener<T>, &Context) -> Result<Components<T>>;

/// An ideal on one line.
pub fn ideal(basis: &Basis) -> Report {
    Report::vector(basis.groebner().iter().cloned())
}

fn primary(component: &PrimaryComponent) -> Report {
    let parts =
        parts! { primary: ideal(&component.primary), prime: ideal(&component.prime), embedded: component.embedded };
    Report::Template("{primary}\t{prime}", parts)
}

fn absolute(component: &AbsolutePrime) -> Report {
    let generator = component.minimal_polynomial.as_ref().map(|minimal| minimal.ring().variables()[0].clone());
    let template = if generator.is_some() { "{prime}\t{generator}: {minimal_polynomial}" } else { "{prime}" };
    let parts = parts! {
        prime: ideal(&component.absolute),
        conjugates: component.conjugates,
        generator: generator,
        minimal_polynomial: component.minimal_polynomial.clone(),
    };
    Report::Template(template, parts)
}

/// The lines of all components, with the reason if there is none.
fn listed<T>(components: &[T], line: &dyn Fn(&T) -> Report) -> Report {
    if components.is_empty() {
        tell("the ideal is the unit ideal: it has no zeros, and so no components");
    }
    components.iter().map(line).collect()
}

/// Prints each component when it is found, so that a timeout leaves those that are known. JSON and files are whole.
fn streamed<T>(session: &Session, search: Search<T>, line: &dyn Fn(&T) -> Report) -> Result<Report> {
    let is_streamed = !session.options.json && session.options.save.is_none();
    let mut listener =
        |component: &T| if is_streamed { print::at_once(&line(component), &session.context) } else { Ok(()) };
    let found = session.compute(|cx| search(&mut listener, cx))?;
    session.note_proof(found.proved);
    let lines = listed(&found.components, line);
    Ok(if is_streamed { Report::List(Vec::new()) } else { lines })
}

impl Command {
    pub fn run(self, session: &Session) -> Result<Report> {
        session.options.refuse_integers();
        let (Command::MinimalPrimes { input, .. }
        | Command::AssociatedPrimes(input)
        | Command::Primary(input)
        | Command::Equidimensional(input)) = &self;
        let (ring, generators) = session.polys_over_field(input)?;
        if generators.iter().all(|generator| generator.is_zero()) {
            tell("the ideal is the zero ideal, which is prime");
        }
        let given = Ideal::new(&ring, &generators)?;
        let components =
            |listener: Listener<PrimaryComponent>, cx: &Context| given.primary_decomposition_with(false, listener, cx);
        match self {
            Command::MinimalPrimes { absolute: false, .. } => {
                streamed(session, &|listener, cx| given.minimal_primes_with(false, listener, cx), &ideal)
            }
            Command::MinimalPrimes { absolute: true, .. } => {
                let found = session.compute(|cx| given.absolute_primes(cx))?;
                session.note_proof(found.proved);
                Ok(listed(&found.components, &absolute))
            }
            Command::AssociatedPrimes(_) => streamed(session, &components, &|component| ideal(&component.prime)),
            Command::Primary(_) => streamed(session, &components, &primary),
            Command::Equidimensional(_) => {
                let found = session.compute(|cx| given.equidimensional_parts(cx))?;
                session.note_proof(found.proved);
                Ok(listed(&found.components, &ideal))
            }
        }
    }
}
