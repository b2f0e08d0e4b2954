//! The geometry prover.

use super::triangular::System;
use crate::options::Input;
use crate::report::{Report, parts};
use crate::session::{Session, refuse};
use clap::Subcommand;
use eliminant::{Branch, Construction, Context, Finding, GeometryAnswer, Poly, Proof, Result, Ring, Verdict};
use std::path::PathBuf;

#[derive(Subcommand)]
pub enum Command {
    /// Decide whether the last polynomial vanishes where the others do: proved, partly, false or unknown
    #[command(after_help = "Example: echo 'u*x - u, y - x^2, y - 1' | eliminant prove --params u")]
    Prove(System),
    /// Print the conditions on the parameters that the last polynomial needs to vanish with the others
    #[command(after_help = "Example: echo 'x^2 - u, x - v' | eliminant discover --params u,v")]
    Discover(System),
    /// Carry out a construction, and answer its question: prove, locus or discover
    #[command(after_help = "Example: echo 'point A B C; H = orthocenter(A, B, C)\n\
                            prove collinear(H, centroid(A, B, C), circumcenter(A, B, C))' | eliminant geometry")]
    Geometry(Input),
    /// Prove the last incidence from the others by a certificate of brackets
    #[command(after_help = "Example: eliminant brackets examples/pappus.txt")]
    Brackets {
        /// Check the certificate in this file instead
        #[arg(long, value_name = "FILE")]
        check: Option<PathBuf>,
        #[command(flatten)]
        input: Input,
    },
}

/// One line for each item, which is its own entry in JSON too.
fn each<T: Into<Report>>(template: &'static str, items: Vec<T>) -> Vec<Report> {
    items.into_iter().map(|item| Report::Template(template, parts! { value: item.into() })).collect()
}

fn proof_report(proof: Proof, coordinates: Vec<Report>) -> Report {
    let template = match (proof.verdict, proof.conditions.is_empty()) {
        (Verdict::Contradictory, true) => "unknown\nthe hypotheses are contradictory",
        (Verdict::Contradictory, false) => "unknown\nthe hypotheses are contradictory wherever\n{conditions}",
        (Verdict::False, _) => "{verdict}",
        _ => "{verdict}\n{statements}\n{conditions}\n{holds_on}\n{fails_on}\n{coordinates}",
    };
    let has_symbols = !proof.conditions.is_empty() || proof.verdict == Verdict::Partly;
    let parts = parts! {
        verdict: proof.verdict.to_string(),
        statements: proof.statements,
        conditions: each("{value} != 0", proof.conditions),
        holds_on: each("holds on {value}", proof.holds_on),
        fails_on: each("fails on {value}", proof.fails_on),
        coordinates: if has_symbols { coordinates } else { Vec::new() },
    };
    Report::Template(template, parts)
}

fn branch(equations: Vec<Poly>, words: Option<String>) -> Report {
    let template = match (equations.len(), &words) {
        (0, _) => "no condition",
        (_, Some(_)) => "{equations} = 0: {words}",
        _ => "{equations} = 0",
    };
    let equations = Report::Joined(" = ", equations.into_iter().map(Report::from).collect());
    Report::Template(template, parts! { equations: equations, words: words.unwrap_or_default() })
}

fn alternatives(branches: Vec<Report>, coordinates: Vec<Report>) -> Report {
    let template = if branches.is_empty() { "never" } else { "{branches}\n{coordinates}" };
    Report::Template(template, parts! { branches: branches, coordinates: coordinates })
}

fn answer_report(GeometryAnswer { finding, coordinates, .. }: GeometryAnswer) -> Result<Report> {
    let meaning = |(name, values): (String, Vec<Poly>)| {
        let template = if values.len() == 1 { "where {name} = {values}" } else { "where {name} = ({values})" };
        Report::Template(
            template,
            parts! { name: name, values: Report::Joined(", ", values.into_iter().map(Report::from).collect()) },
        )
    };
    let list = |branches: Vec<Branch>| branches.into_iter().map(|found| branch(found.equations, found.words)).collect();
    let coordinates = coordinates.into_iter().map(meaning).collect();
    match finding {
        Finding::Proof(proof) => Ok(proof_report(proof, coordinates)),
        Finding::Locus(branches) => Ok(alternatives(list(branches), Vec::new())),
        Finding::Hypotheses(branches) => Ok(alternatives(list(branches), coordinates)),
        _ => refuse("the command cannot print this kind of answer"),
    }
}

/// `Ring::prove` or `Ring::discover`.
type Question<T> = fn(&Ring, &[Poly], &[Poly], &Poly, &Context) -> Result<T>;

fn ask<T>(session: &Session, system: &System, question: Question<T>) -> Result<T> {
    let (ring, polys, inequations) = system.read(session)?;
    let Some((conclusion, hypotheses)) = polys.split_last() else {
        return refuse("expected the hypotheses and then a conclusion");
    };
    session.compute(|cx| question(&ring, hypotheses, &inequations, conclusion, cx))
}

fn brackets(session: &Session, check: Option<PathBuf>, theorem: &str) -> Result<Report> {
    let certificate =
        check.map(|file| session.with_text(&Input { file: Some(file) }, |text| Ok(text.to_string()))).transpose()?;
    let found = session.compute(|cx| match &certificate {
        Some(certificate) => eliminant::check_incidence(theorem, certificate, cx).map(Some),
        None => eliminant::prove_incidence(theorem, cx),
    })?;
    let Some(proof) = found else {
        return Ok(Report::Template("{verdict}", parts! { verdict: "unknown".to_string() }));
    };
    let (verdict, template) = match proof.realized {
        true => ("proved", "{verdict}\n{conditions}\n{certificate}"),
        false => (
            "unknown",
            "{verdict}\n# no figure was found that meets the conditions of this proof\n{conditions}\n{certificate}",
        ),
    };
    let certificate: Vec<String> = proof.certificate.lines().map(String::from).collect();
    Ok(Report::Template(
        template,
        parts! { verdict: verdict.to_string(), conditions: each("# {value}", proof.conditions), certificate: certificate },
    ))
}

impl Command {
    pub fn run(self, session: &Session) -> Result<Report> {
        match self {
            Command::Prove(system) => Ok(proof_report(ask(session, &system, Ring::prove)?, Vec::new())),
            Command::Discover(system) => {
                let found = ask(session, &system, Ring::discover)?;
                Ok(alternatives(found.into_iter().map(|equations| branch(equations, None)).collect(), Vec::new()))
            }
            Command::Geometry(input) => {
                let construction = session.with_text(&input, |text| Construction::parse(text, &session.context))?;
                answer_report(session.compute(|cx| construction.answer(cx))?)
            }
            Command::Brackets { check, input } => {
                session.with_text(&input, |theorem| brackets(session, check, theorem))
            }
        }
    }
}
