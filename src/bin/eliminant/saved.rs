//! A result in the binary form, as `--save` writes it. `docs/storing.md` describes the record.
//!
//! What only says how a value is printed is a record of `$form`, `$text` and `value`.

use crate::failure::{misuse, refuse};
use crate::report::{Parts, Report};
use eliminant::{Basis, Context, Matrix, Poly, Result, Ring, Stored};
use std::path::Path;

const FORM: &str = "$form";
const TEXT: &str = "$text";

pub struct Saved {
    pub report: Report,
    pub proved: bool,
    /// The polynomials that must not vanish.
    pub conditions: Vec<Poly>,
    /// The basis of the ideal that the polynomials of the report generate, if it is known.
    pub basis: Option<Basis>,
}

fn record(parts: impl IntoIterator<Item = (&'static str, Stored)>) -> Stored {
    Stored::Record(parts.into_iter().map(|(name, part)| (name.into(), part)).collect())
}

fn stored(report: &Report, cx: &Context) -> Result<Stored> {
    let list = |items: &[Report]| items.iter().map(|item| stored(item, cx)).collect::<Result<_>>().map(Stored::List);
    let named = |parts: &Parts| {
        parts.iter().map(|(name, part)| Ok((*name, stored(part, cx)?))).collect::<Result<Vec<_>>>().map(record)
    };
    let formed = |form: &str, text: &str, value: Stored| {
        record([(FORM, Stored::Text(form.into())), (TEXT, Stored::Text(text.into())), ("value", value)])
    };
    Ok(match report {
        Report::Poly(poly) => Stored::Poly(poly.clone()),
        Report::Laurent(value) => Stored::Text(value.to_text(cx)?),
        Report::Matrix(matrix) => Stored::Matrix(matrix.clone()),
        Report::Text(text) => Stored::Text(text.clone()),
        Report::Number(number) => Stored::Integer((*number).into()),
        Report::Flag(flag) => Stored::Truth(*flag),
        Report::List(items) => list(items)?,
        Report::Record(parts) => named(parts)?,
        Report::Null => formed("null", "", Stored::List(Vec::new())),
        Report::Rows(matrix) => formed("rows", "", Stored::Matrix(matrix.clone())),
        Report::Joined(separator, items) => formed("joined", separator, list(items)?),
        Report::Template(template, parts) => formed("template", template, named(parts)?),
        Report::Phrase(template, value) => formed("phrase", template, stored(value, cx)?),
        Report::Either(forms) => formed("either", "", list(&forms[..])?),
    })
}

/// Reports borrow their names for ever, and the process ends with this one.
fn leaked(text: String) -> &'static str {
    text.leak()
}

fn formed(form: &str, text: &'static str, value: Report) -> Result<Report> {
    Ok(match (form, value) {
        ("null", _) => Report::Null,
        ("rows", Report::Matrix(matrix)) => Report::Rows(matrix),
        ("joined", Report::List(items)) => Report::Joined(text, items),
        ("template", Report::Record(parts)) => Report::Template(text, parts),
        ("phrase", value) => Report::phrase(text, value),
        ("either", Report::List(forms)) if let Ok(forms) = <[Report; 2]>::try_from(forms.clone()) => {
            Report::Either(forms.into())
        }
        _ => return refuse("the stored file is malformed: a result has an unknown form"),
    })
}

fn report(value: Stored, cx: &Context) -> Result<Report> {
    Ok(match value {
        Stored::Ring(ring) => ring.to_string().into(),
        Stored::Poly(poly) => poly.into(),
        Stored::Matrix(matrix) => matrix.into(),
        Stored::Basis(basis) => basis.groebner().to_vec().into(),
        Stored::Chain(chain) => chain.all(cx)?.into(),
        Stored::Integer(integer) => i128::try_from(&integer).map_or_else(|_| integer.into(), Report::Number),
        Stored::Text(text) => text.into(),
        Stored::Truth(truth) => truth.into(),
        Stored::List(items) => items.into_iter().map(|item| report(item, cx)).collect::<Result<_>>()?,
        Stored::Record(parts) => match &parts[..] {
            [(first, Stored::Text(form)), (_, Stored::Text(text)), (_, value)] if first == FORM => {
                formed(form, leaked(text.clone()), report(value.clone(), cx)?)?
            }
            _ => Report::Record(
                parts.into_iter().map(|(name, part)| Ok((leaked(name), report(part, cx)?))).collect::<Result<_>>()?,
            ),
        },
        _ => return refuse("the stored value has no text"),
    })
}

/// Refuses at once a place that a long computation could not be saved to.
pub fn check_place(path: &Path) {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
    if path.is_dir() || folder.is_some_and(|folder| !folder.is_dir()) {
        let cause = if path.is_dir() { "it is a folder" } else { "its folder does not exist" };
        misuse(format!("--save cannot write {}: {cause}", path.display()));
    }
}

impl Saved {
    /// From what a command has saved, or any other stored value.
    pub fn new(value: Stored, cx: &Context) -> Result<Saved> {
        let parts = match value {
            Stored::Record(parts) if parts.iter().map(|(name, _)| name).take(2).eq(["command", "result"]) => parts,
            Stored::Basis(basis) => {
                let parts = [("result", Stored::Basis(basis.clone())), ("basis", Stored::Basis(basis))];
                parts.map(|(name, part)| (name.into(), part)).into()
            }
            other => vec![("result".into(), other)],
        };
        let mut saved = Saved { report: Report::Null, proved: true, conditions: Vec::new(), basis: None };
        for (name, part) in parts {
            match (name.as_str(), part) {
                ("result", result) => saved.report = report(result, cx)?,
                ("proved", Stored::Truth(proved)) => saved.proved &= proved,
                ("conditions", conditions) => saved.conditions = report(conditions, cx)?.polys(),
                ("basis", Stored::Basis(basis)) => {
                    saved.proved &= basis.is_proved();
                    saved.basis = Some(basis);
                }
                _ => {}
            }
        }
        Ok(saved)
    }

    pub fn save(&self, command: &str, path: &Path, cx: &Context) -> Result<()> {
        let parts = [
            ("command", Stored::Text(command.into())),
            ("result", stored(&self.report, cx)?),
            ("proved", Stored::Truth(self.proved)),
            ("conditions", Stored::List(self.conditions.iter().cloned().map(Stored::Poly).collect())),
        ];
        let basis = self.basis.clone().map(|basis| ("basis", Stored::Basis(basis)));
        record(parts.into_iter().chain(basis)).save(path, cx).map(drop)
    }

    /// The polynomials of the result, if they have one ring and it holds no matrix.
    pub fn polys(&self) -> Option<(Ring, Vec<Poly>)> {
        let polys = self.report.polys();
        let ring = polys.first().map(Poly::ring).or(self.basis.as_ref().map(Basis::ring))?.clone();
        (self.matrices().is_empty() && polys.iter().all(|poly| *poly.ring() == ring)).then_some((ring, polys))
    }

    pub fn matrices(&self) -> Vec<Matrix> {
        let mut matrices = Vec::new();
        self.report.visit_values(&mut |value| {
            if let Report::Matrix(matrix) | Report::Rows(matrix) = value {
                matrices.push(matrix.clone());
            }
        });
        matrices
    }
}
