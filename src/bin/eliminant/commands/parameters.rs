//! The special values of parameters, and constructible sets.

use super::decomposition::ideal;
use super::triangular::System;
use crate::arguments::{Input, before_last, indices, list};
use crate::failure::refuse;
use crate::report::{Report, parts};
use crate::session::Session;
use clap::{Args, Subcommand};
use eliminant::{Constructible, Context, Error, LocallyClosed, Poly, Result, Ring};

#[derive(Subcommand)]
pub enum Command {
    /// Print the primes of the values of the parameters at which the number of solutions may change
    DiscriminantVariety(System),
    /// Print the union of sets `[ZERO] [NOT ALL ZERO]`, one a line, as the fewest disjoint ones
    Constructible(Sets),
}

#[derive(Args)]
pub struct Sets {
    /// Take the union of the last N sets away from that of the others
    #[arg(long, value_name = "N", conflicts_with = "intersect")]
    minus: Option<usize>,
    /// Intersect the union of the last N sets with that of the others
    #[arg(long, value_name = "N")]
    intersect: Option<usize>,
    /// Then project along these variables
    #[arg(long, value_name = "x,y", value_parser = list)]
    project: Option<String>,
    #[command(flatten)]
    input: Input,
}

/// The texts of the equations of a set, and of the polynomials that do not all vanish on it.
fn piece(line: &str) -> Result<[&str; 2]> {
    let mut depth = 0;
    let end = line.find(|symbol: char| {
        depth += i64::from(symbol == '[') - i64::from(symbol == ']');
        depth == 0
    });
    let (zero, rest) = line.split_at(end.filter(|_| line.starts_with('[')).map_or(0, |end| end + 1));
    let not_all_zero = if rest.is_empty() { "[1]" } else { rest.trim_start() };
    match [zero, not_all_zero].map(|text| text.strip_prefix('[')?.strip_suffix(']')) {
        [Some(zero), Some(not_all_zero)] => Ok([zero, not_all_zero]),
        _ => refuse("expected a set such as [x*y, x + z] or [x*y] [x, z]"),
    }
}

fn in_set(index: usize) -> impl Fn(Error) -> Error {
    move |error| Error::new(error.kind(), format!("in set {}: {error}", index + 1))
}

impl Sets {
    fn read(&self, session: &Session) -> Result<(Ring, Vec<[Vec<Poly>; 2]>)> {
        let cx = &session.context;
        let text = session.text(&self.input)?;
        let uncommented = text.lines().flat_map(|line| line.split('#').next().unwrap_or_default().split(';'));
        let lines = uncommented.map(str::trim).filter(|line| !line.is_empty());
        let pieces =
            lines.enumerate().map(|(index, line)| piece(line).map_err(in_set(index))).collect::<Result<Vec<_>>>()?;
        let lists = Vec::from_iter(pieces.iter().flatten().copied().filter(|list| !list.trim().is_empty()));
        let (ring, _) = session.reader().polys(&lists.join(", "), cx)?;
        let parsed =
            |[zero, not_all_zero]: [&str; 2]| Ok([ring.parse_list(zero, cx)?, ring.parse_list(not_all_zero, cx)?]);
        let sets = pieces.into_iter().enumerate().map(|(index, texts)| parsed(texts).map_err(in_set(index)));
        Ok((ring.clone(), sets.collect::<Result<_>>()?))
    }

    fn run(self, session: &Session) -> Result<Report> {
        session.options.refuse_integers();
        let (ring, sets) = self.read(session)?;
        let (first, last) = sets.split_at(before_last(sets.len(), self.minus.or(self.intersect).unwrap_or(0))?);
        let vars =
            self.project.as_deref().map(|names| indices("--project", names, &ring, &session.context)).transpose()?;
        let union = |sets: &[[Vec<Poly>; 2]], cx: &Context| {
            let add = |union: Constructible, [zero, not_all_zero]: &[Vec<Poly>; 2]| {
                union.union(&Constructible::new(&ring, zero, not_all_zero, cx)?, cx)
            };
            sets.iter().try_fold(Constructible::new(&ring, &[], &[], cx)?, add)
        };
        let pieces = session.compute(|cx| {
            let combine =
                if self.intersect.is_some() { Constructible::intersection } else { Constructible::difference };
            let mut set = combine(&union(first, cx)?, &union(last, cx)?, cx)?;
            if let Some(vars) = &vars {
                set = set.projection(vars, cx)?;
            }
            session.note_proof(set.is_proved());
            set.pieces(cx)
        })?;
        let line = |LocallyClosed { zero, not_all_zero, .. }| {
            Report::Template("{zero}\t{not_all_zero}", parts! { zero: zero, not_all_zero: not_all_zero })
        };
        Ok(pieces.into_iter().map(line).collect())
    }
}

/// What `solve` prints for a ring with parameters.
pub fn generic_solution(session: &Session, ring: &Ring, equations: &[Poly]) -> Result<Report> {
    let found = session.compute(|cx| ring.generic_solution(equations, cx))?;
    session.note_proof(found.proved);
    let template = match found.dimension {
        ..0 => "no solutions: the dimension is {dimension}\n{exceptions}",
        0 => "solutions: {count}\n{components}\n{exceptions}",
        1.. => "infinitely many solutions: the dimension is {dimension}\n{components}\n{exceptions}",
    };
    let parts = parts! {
        dimension: found.dimension,
        variables: ring.variables().to_vec(),
        count: found.count,
        components: Report::from_iter(found.components.iter().map(|basis| Report::phrase("{} = 0", ideal(basis)))),
        exceptions: Report::from_iter(found.exceptions.iter().map(|basis| Report::phrase("except where {} = 0", ideal(basis)))),
    };
    Ok(Report::Template(template, parts))
}

impl Command {
    pub fn run(self, session: &Session) -> Result<Report> {
        match self {
            Command::DiscriminantVariety(system) => {
                let (ring, equations, inequations) = system.read(session)?;
                let found = session.compute(|cx| ring.discriminant_variety(&equations, &inequations, cx))?;
                session.note_proof(found.proved);
                Ok(found.components.iter().map(ideal).collect())
            }
            Command::Constructible(sets) => sets.run(session),
        }
    }
}
