//! Results, and their two printed forms.

use eliminant::{Context, Matrix, Poly, Result};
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
            Report::Record(_) | Report::Template(..) => self.lines(cx)?.join(", "),
        })
    }

    pub fn lines(&self, cx: &Context) -> Result<Vec<String>> {
        let mut lines = Vec::new();
        match self {
            Report::List(items) => items.iter().try_for_each(|item| item.lines(cx).map(|more| lines.extend(more)))?,
            Report::Record(parts) => {
                return parts.iter().map(|(name, part)| Ok(format!("{name}: {}", part.inline(cx)?))).collect();
            }
            Report::Template(template, parts) => {
                let part = |name: &str| parts.iter().find(|(known, _)| known == name).map(|(_, part)| part);
                for line in template.lines() {
                    if let Some(part) = line.strip_prefix('{').and_then(|rest| part(rest.strip_suffix('}')?)) {
                        lines.extend(part.lines(cx)?);
                        continue;
                    }
                    let piece = |(i, piece)| {
                        part(piece).filter(|_| i % 2 == 1).map_or_else(|| Ok(piece.into()), |part| part.inline(cx))
                    };
                    lines.push(line.split(['{', '}']).enumerate().map(piece).collect::<Result<String>>()?);
                }
            }
            _ => lines.push(self.inline(cx)?),
        }
        Ok(lines)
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
