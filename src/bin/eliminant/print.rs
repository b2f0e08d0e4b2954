//! Writes a report as text or as JSON, piece by piece, so that a long result is never held as text.

use crate::report::{Parts, Report, parts};
use crate::saved::Saved;
use eliminant::{Context, Error, ErrorKind, Result};
use std::io::{self, BufWriter, Write};

/// A result that is shorter is printed whole or not at all.
const BUFFER: usize = 1 << 16;

struct Printer<'a> {
    out: &'a mut dyn Write,
    cx: &'a Context,
}

/// A reader that has closed the pipe wants no more, which is no failure.
fn written(outcome: io::Result<()>) -> Result<()> {
    outcome.map_err(|error| match error.kind() {
        io::ErrorKind::BrokenPipe => std::process::exit(0),
        _ => Error::new(ErrorKind::Limit, format!("cannot write the result: {error}")),
    })
}

fn part<'a>(parts: &'a Parts, name: &str) -> Option<&'a Report> {
    parts.iter().find(|(known, _)| *known == name).map(|(_, part)| part)
}

impl Printer<'_> {
    fn put(&mut self, text: &str) -> Result<()> {
        written(self.out.write_all(text.as_bytes()))
    }

    /// The items between a first and a last text, with a separator.
    fn sequence<T>(
        &mut self,
        [first, separator, last]: [&str; 3],
        items: impl IntoIterator<Item = T>,
        print: impl Fn(&mut Self, T) -> Result<()>,
    ) -> Result<()> {
        self.put(first)?;
        for (i, item) in items.into_iter().enumerate() {
            self.put(if i > 0 { separator } else { "" })?;
            print(self, item)?;
        }
        self.put(last)
    }

    fn named(&mut self, (name, value): &(&str, Report)) -> Result<()> {
        self.put(&format!("{}: ", name.replace('_', " ")))?;
        self.inline(value)
    }

    fn filled(&mut self, template: &str, parts: &Parts) -> Result<()> {
        template.split(['{', '}']).enumerate().try_for_each(|(i, piece)| match part(parts, piece) {
            Some(value) if i % 2 == 1 => self.inline(value),
            _ => self.put(piece),
        })
    }

    fn inline(&mut self, report: &Report) -> Result<()> {
        match report {
            Report::Poly(poly) => self.put(&poly.to_text(self.cx)?),
            Report::Laurent(value) => self.put(&value.to_text(self.cx)?),
            Report::Matrix(matrix) | Report::Rows(matrix) => self.put(&matrix.to_text(self.cx)?),
            Report::Text(text) => self.put(text),
            Report::Number(number) => self.put(&number.to_string()),
            Report::Flag(flag) => self.put(&flag.to_string()),
            Report::Null => self.put("null"),
            Report::List(items) => self.sequence(["[", ", ", "]"], items, Self::inline),
            Report::Joined(separator, items) => self.sequence(["", separator, ""], items, Self::inline),
            Report::Record(parts) => self.sequence(["", ", ", ""], parts, Self::named),
            Report::Template(template, parts) => self.filled(template, parts),
            Report::Phrase(template, value) => {
                let (before, after) = template.split_once("{}").unwrap_or_default();
                self.sequence([before, "", after], [&**value], Self::inline)
            }
            Report::Either(forms) => self.inline(&forms[0]),
        }
    }

    fn lines(&mut self, report: &Report) -> Result<()> {
        match report {
            Report::List(items) => items.iter().try_for_each(|item| self.lines(item)),
            Report::Rows(matrix) => self.sequence(["[", ",\n ", "]\n"], &Report::vectors(matrix), Self::inline),
            Report::Record(parts) => self.sequence(["", "\n", "\n"], parts, Self::named),
            Report::Template(template, parts) => template.lines().try_for_each(|line| {
                match line.strip_prefix('{').and_then(|rest| part(parts, rest.strip_suffix('}')?)) {
                    Some(value) => self.lines(value),
                    None => self.filled(line, parts).and_then(|()| self.put("\n")),
                }
            }),
            Report::Either(forms) => self.lines(&forms[0]),
            _ => self.inline(report).and_then(|()| self.put("\n")),
        }
    }

    fn string(&mut self, text: &str) -> Result<()> {
        written(serde_json::to_writer(&mut self.out, text).map_err(io::Error::from))
    }

    fn json(&mut self, report: &Report) -> Result<()> {
        match report {
            Report::Poly(poly) => self.string(&poly.to_text(self.cx)?),
            Report::Laurent(value) => self.string(&value.to_text(self.cx)?),
            Report::Text(text) => self.string(text),
            Report::Number(_) | Report::Flag(_) | Report::Null => self.inline(report),
            Report::Matrix(matrix) | Report::Rows(matrix) => self.json(&Report::List(Report::vectors(matrix))),
            Report::List(items) | Report::Joined(_, items) => self.sequence(["[", ",", "]"], items, Self::json),
            Report::Record(parts) | Report::Template(_, parts) => {
                self.sequence(["{", ",", "}"], parts, |printer, (name, value)| {
                    printer.string(name).and_then(|()| printer.put(":"))?;
                    printer.json(value)
                })
            }
            Report::Phrase(_, value) => self.json(value),
            Report::Either(forms) => self.json(&forms[1]),
        }
    }
}

fn to_standard_output(cx: &Context, print: impl FnOnce(&mut Printer) -> Result<()>) -> Result<()> {
    let mut out = BufWriter::with_capacity(BUFFER, io::stdout().lock());
    let outcome = print(&mut Printer { out: &mut out, cx }).and_then(|()| written(out.flush()));
    // Dropping the writer would print what a failure has left in its buffer.
    let _unprinted = out.into_parts();
    outcome
}

/// What [`text`] would print.
pub fn to_text(report: &Report, cx: &Context) -> Result<String> {
    let mut bytes = Vec::new();
    Printer { out: &mut bytes, cx }.lines(report)?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}

pub fn text(report: &Report, cx: &Context) -> Result<()> {
    to_standard_output(cx, |printer| printer.lines(report))
}

/// A part of the result, while the work goes on.
pub fn at_once(report: &Report, cx: &Context) -> Result<()> {
    crate::system::write_error(crate::progress::eraser().as_bytes());
    text(report, cx)
}

pub fn json(result: &Saved, cx: &Context) -> Result<()> {
    let mut parts = parts! { result: result.report.clone(), proved: result.proved };
    parts
        .extend(parts! { conditions: result.conditions.clone() }.into_iter().filter(|_| !result.conditions.is_empty()));
    to_standard_output(cx, |printer| printer.json(&Report::Record(parts)).and_then(|()| printer.put("\n")))
}
