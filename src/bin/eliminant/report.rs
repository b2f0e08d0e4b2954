//! Results, and their two printed forms.

use eliminant::{Context, Hilbert, Matrix, Poly, Result};
use serde_json::Value;

pub enum Report {
    Poly(Poly),
    Matrix(Matrix),
    /// A string in JSON. Integers of any size go here, as not every reader of JSON keeps them exact.
    Text(String),
    /// An index, a count or a dimension.
    Number(i64),
    Flag(bool),
    /// One item a line; in brackets where it is part of a line.
    List(Vec<Report>),
    /// One item of a JSON array each, on one line with this between them.
    Joined(&'static str, Vec<Report>),
    /// `name: value` lines; an object in JSON.
    Record(Vec<(String, Report)>),
    /// An object in JSON. The text is the template with each `{name}` filled in; a part that is alone on its line may
    /// take any number of lines.
    Template(&'static str, Vec<(String, Report)>),
}

/// Named parts from `name: value` pairs, for [`Report::Record`] and [`Report::Template`].
macro_rules! parts {
    ($($name:ident: $value:expr),+ $(,)?) => {
        vec![$((stringify!($name).to_string(), $crate::report::Report::from($value))),+]
    };
}
pub(crate) use parts;

macro_rules! report_from {
    ($($type:ty => $wrap:expr),+ $(,)?) => {$(
        impl From<$type> for Report {
            fn from(value: $type) -> Report {
                $wrap(value)
            }
        }
    )+};
}

report_from! {
    Poly => Report::Poly,
    Matrix => Report::Matrix,
    Hilbert => |Hilbert { numerator, polynomial, dimension, degree, .. }| Report::Record(
        parts! { numerator: numerator, polynomial: polynomial, dimension: dimension, degree: degree.to_string() }
    ),
    String => Report::Text,
    bool => Report::Flag,
    i64 => Report::Number,
    usize => |value| Report::Number(value as i64),
}

impl<T: Into<Report>> From<Vec<T>> for Report {
    fn from(items: Vec<T>) -> Report {
        Report::List(items.into_iter().map(T::into).collect())
    }
}

impl Report {
    fn inline(&self, cx: &Context) -> Result<String> {
        let all = |items: &[Report]| items.iter().map(|item| item.inline(cx)).collect::<Result<Vec<_>>>();
        Ok(match self {
            Report::Poly(poly) => poly.to_text(cx)?,
            Report::Matrix(matrix) => matrix.to_text(cx)?,
            Report::Text(text) => text.clone(),
            Report::Number(number) => number.to_string(),
            Report::Flag(flag) => flag.to_string(),
            Report::List(items) => format!("[{}]", all(items)?.join(", ")),
            Report::Joined(separator, items) => all(items)?.join(separator),
            Report::Record(_) | Report::Template(..) => {
                let mut lines = Vec::new();
                self.lines(cx, &mut |line| {
                    lines.push(line);
                    Ok(())
                })?;
                lines.join(", ")
            }
        })
    }

    /// Passes the lines on as they are printed, so that a long result is never held as text.
    pub fn lines(&self, cx: &Context, emit: &mut dyn FnMut(String) -> Result<()>) -> Result<()> {
        match self {
            Report::List(items) => items.iter().try_for_each(|item| item.lines(cx, emit)),
            Report::Record(parts) => {
                parts.iter().try_for_each(|(name, part)| emit(format!("{name}: {}", part.inline(cx)?)))
            }
            Report::Template(template, parts) => template.lines().try_for_each(|line| {
                let part = |name: &str| parts.iter().find(|(known, _)| known == name).map(|(_, part)| part);
                if let Some(part) = line.strip_prefix('{').and_then(|rest| part(rest.strip_suffix('}')?)) {
                    return part.lines(cx, emit);
                }
                let piece = |(i, piece)| {
                    part(piece).filter(|_| i % 2 == 1).map_or_else(|| Ok(piece.into()), |part| part.inline(cx))
                };
                emit(line.split(['{', '}']).enumerate().map(piece).collect::<Result<String>>()?)
            }),
            _ => emit(self.inline(cx)?),
        }
    }

    pub fn json(&self, cx: &Context) -> Result<Value> {
        match self {
            Report::Poly(_) | Report::Text(_) => self.inline(cx).map(Value::from),
            Report::Number(number) => Ok((*number).into()),
            Report::Flag(flag) => Ok((*flag).into()),
            Report::Matrix(matrix) => {
                let row = |i| (0..matrix.columns()).map(|j| matrix.entry(i, j)?.to_text(cx)).collect::<Result<Value>>();
                (0..matrix.rows()).map(row).collect()
            }
            Report::List(items) | Report::Joined(_, items) => items.iter().map(|item| item.json(cx)).collect(),
            Report::Record(parts) | Report::Template(_, parts) => {
                parts.iter().map(|(name, part)| Ok((name, part.json(cx)?))).collect()
            }
        }
    }
}
