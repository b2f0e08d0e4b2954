//! One real figure of a construction, to draw.
//!
//! A figure in general position is a counterexample to a claim that never holds, so the same search finds it.

use super::construction::Construction;
use super::counterexample::Named;
use super::figure::{Figure, Value};
use crate::control::{Context, Result, fail};
use crate::poly::Poly;

/// A point, a line or a circle of a figure.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Shape {
    /// "point", "line" or "circle".
    pub kind: String,
    /// Its name, or else the text that made it.
    pub name: String,
    /// x and y of a point; of a line, those of a point on it and of its direction; of a circle, those of its centre,
    /// and the square of its radius. They are rational numbers that are exact, or right to 20 digits.
    pub values: Vec<Poly>,
}

impl Construction {
    /// The named points, and all lines and circles, of one real figure in general position that meets the assumptions.
    /// It is the same at every call.
    pub fn sketch(&self, cx: &Context) -> Result<Vec<Shape>> {
        let (figure, _) = Figure::new(self, cx)?;
        let mut kinds = vec!["point"; figure.points.len()];
        let mut wanted: Vec<Named> = figure.points.iter().map(|(name, point)| (name.clone(), point.to_vec())).collect();
        for (name, curve) in &figure.curves {
            let (kind, values) = match curve {
                Value::Line(line) => ("line", [&line.base[..], &line.direction].concat()),
                Value::Circle(circle) => {
                    ("circle", [&circle.center[..], std::slice::from_ref(&circle.square)].concat())
                }
                _ => continue,
            };
            kinds.push(kind);
            wanted.push((name.clone(), values));
        }
        let never = [figure.field.constant(1)];
        let placement = match figure.inequalities.is_empty() {
            true => figure.realize(&never, &wanted, &figure.analyze(&never)?)?,
            false => figure.real_figure(&figure.never(), &wanted)?,
        };
        let Some(placement) = placement else {
            fail!(Undefined, "no real figure was found that meets the assumptions");
        };
        let shapes = kinds.into_iter().zip(placement).map(|(kind, (name, coordinates))| Shape {
            kind: kind.into(),
            name,
            values: coordinates.into_iter().map(|coordinate| coordinate.lower).collect(),
        });
        Ok(shapes.collect())
    }
}
