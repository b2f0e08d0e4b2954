//! A result, in a form that prints both as text and as JSON.

use eliminant::{BigInt, Hilbert, Laurent, Matrix, Poly, Ring};

/// The names are the keys in JSON, so they are never data.
pub type Parts = Vec<(&'static str, Report)>;

#[derive(Clone)]
pub enum Report {
    Poly(Poly),
    Laurent(Laurent),
    Matrix(Matrix),
    /// A matrix with each row on a line. Bare rows would not read back: `[a, b]` alone is a list of polynomials.
    Rows(Matrix),
    /// A string in JSON. Integers of any size go here, as not every reader of JSON keeps them exact.
    Text(String),
    /// An index, a dimension, an exponent, or a count of things in memory.
    Number(i128),
    Flag(bool),
    /// What is infinite or absent, for JSON alone.
    Null,
    /// One item a line; in brackets where it is part of a line.
    List(Vec<Report>),
    /// An array in JSON, and otherwise the items with this between them.
    Joined(&'static str, Vec<Report>),
    /// `name: value` lines, with spaces for underscores; an object in JSON.
    Record(Parts),
    /// An object in JSON. The text is the template with each `{name}` filled in; a part that is alone on its line may
    /// take any number of lines.
    Template(&'static str, Parts),
    /// The template filled in with this, for each `{}`. JSON has the value alone.
    Phrase(&'static str, Box<Report>),
    /// The text, and the JSON.
    Either(Box<[Report; 2]>),
}

/// [`Parts`] from `name: value` pairs.
macro_rules! parts {
    ($($name:ident: $value:expr),+ $(,)?) => {
        vec![$((stringify!($name), $crate::report::Report::from($value))),+]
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
    Laurent => Report::Laurent,
    Matrix => Report::Matrix,
    Hilbert => |Hilbert { numerator, polynomial, dimension, degree, .. }| Report::Record(
        parts! { numerator: numerator, polynomial: polynomial, dimension: dimension, degree: degree }
    ),
    String => Report::Text,
    &str => |text: &str| Report::Text(text.into()),
    BigInt => |value: BigInt| Report::Text(value.to_string()),
    bool => Report::Flag,
    i64 => |value: i64| Report::Number(value.into()),
    u64 => |value: u64| Report::Number(value.into()),
    usize => |value| Report::Number(value as i128),
}

impl<T: Into<Report>> From<Vec<T>> for Report {
    fn from(items: Vec<T>) -> Report {
        items.into_iter().collect()
    }
}

impl<T: Into<Report>> From<Option<T>> for Report {
    fn from(item: Option<T>) -> Report {
        item.map_or(Report::Null, T::into)
    }
}

impl<T: Into<Report>> FromIterator<T> for Report {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Report {
        Report::List(items.into_iter().map(T::into).collect())
    }
}

impl Report {
    pub fn joined<T: Into<Report>>(separator: &'static str, items: impl IntoIterator<Item = T>) -> Report {
        Report::Joined(separator, items.into_iter().map(T::into).collect())
    }

    pub fn phrase(template: &'static str, value: impl Into<Report>) -> Report {
        Report::Phrase(template, Box::new(value.into()))
    }

    pub fn either(text: impl Into<Report>, json: impl Into<Report>) -> Report {
        Report::Either(Box::new([text.into(), json.into()]))
    }

    /// Visits the parts that hold no others, as JSON has them.
    pub fn visit_values(&self, visit: &mut dyn FnMut(&Report)) {
        match self {
            Report::List(items) | Report::Joined(_, items) => items.iter().for_each(|item| item.visit_values(visit)),
            Report::Record(parts) | Report::Template(_, parts) => {
                parts.iter().for_each(|(_, part)| part.visit_values(visit))
            }
            Report::Phrase(_, value) => value.visit_values(visit),
            Report::Either(forms) => forms[1].visit_values(visit),
            value => visit(value),
        }
    }

    /// The polynomials in it, outside any matrices.
    pub fn polys(&self) -> Vec<Poly> {
        let mut polys = Vec::new();
        self.visit_values(&mut |value| {
            polys.extend(if let Report::Poly(poly) = value { Some(poly.clone()) } else { None })
        });
        polys
    }

    /// A list on one line.
    pub fn vector<T: Into<Report>>(items: impl IntoIterator<Item = T>) -> Report {
        Report::phrase("{}", items.into_iter().collect::<Report>())
    }

    /// The rows of a matrix.
    pub fn vectors(matrix: &Matrix) -> Vec<Report> {
        let row = |i| &matrix.entries()[i * matrix.columns()..][..matrix.columns()];
        (0..matrix.rows()).map(|i| Report::vector(row(i).iter().cloned())).collect()
    }

    /// The names of some variables.
    pub fn variables(ring: &Ring, vars: &[usize]) -> Report {
        Report::vector(vars.iter().map(|&var| ring.variables()[var].clone()))
    }

    /// An element of a basis, and after a tab its multiplicative variables if they are `wanted`.
    pub fn cone(element: impl Into<Report>, ring: &Ring, vars: &[usize], wanted: bool) -> Report {
        if !wanted {
            return element.into();
        }
        let parts = parts! { element: element.into(), multiplicative_variables: Report::variables(ring, vars) };
        Report::Template("{element}\t{multiplicative_variables}", parts)
    }
}
