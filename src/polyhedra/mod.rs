//! Integer hulls of rational polyhedra.
//!
//! `hull` reduces a polyhedron to a polytope, `search` that to polygons, and `polygon` solves those. `cone` and `convex`
//! convert between vertices and facets. `periodic` follows a hull as a parameter grows.

mod cone;
mod convex;
mod hull;
mod linear;
mod periodic;
mod polygon;
mod search;
mod vectors;

pub use periodic::{PeriodicHull, PeriodicVertices};

use crate::arith::Int;
use crate::control::{Context, Result, excerpt, fail};
use crate::real::RealFormula;
use num_bigint::{BigInt, Sign};
use vectors::{Vector, negative};

/// It bounds the depth of the search. Long before, only special polyhedra finish.
const MOST_VARIABLES: usize = 64;

/// Linear constraints on points with integer coordinates.
///
/// ```
/// use eliminant::{Context, Polyhedron, RealFormula};
///
/// let cx = Context::new();
/// let formula = RealFormula::parse("x >= 0, y >= 0, 2*x + 2*y < 7", &cx)?;
/// let hull = Polyhedron::from_formula(&formula, &cx)?.integer_hull(&cx)?;
/// assert_eq!(hull.relations(), ["x >= 0", "y >= 0", "x + y <= 3"]);
/// # Ok::<(), eliminant::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Polyhedron {
    variables: Vec<String>,
    constraints: Vec<Vector>,
}

/// The convex hull of the integer points of a polyhedron. Without any such point, only `variables` is not empty.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct IntegerHull {
    /// The names of the coordinates.
    pub variables: Vec<String>,
    /// In lexicographic order. If there are lines, they are one integer point of each least face.
    pub vertices: Vec<Vec<BigInt>>,
    /// The extreme directions in which it is unbounded, each primitive, in lexicographic order.
    pub rays: Vec<Vec<BigInt>>,
    /// The lattice of the directions in which it is unbounded both ways, in Hermite form.
    pub lines: Vec<Vec<BigInt>>,
    /// Rows a_1, .., a_d, b that stand for a·x <= b, in lexicographic order. None is redundant.
    pub facets: Vec<Vec<BigInt>>,
    /// Rows that stand for a·x = b. The last variable of each is in no other, and in no facet.
    pub equations: Vec<Vec<BigInt>>,
}

fn check_dimension(dimension: usize) -> Result<()> {
    if dimension > MOST_VARIABLES {
        fail!(Limit, "a polyhedron may have at most {MOST_VARIABLES} variables, but this has {dimension}");
    }
    Ok(())
}

/// A hull shows no names, so a constant or a product that became a further coordinate would go unnoticed.
fn check_names(variables: &[String]) -> Result<()> {
    for name in variables {
        if ["pi", "Pi", "π"].contains(&name.as_str()) {
            fail!(Parse, "a polyhedron has rational coefficients, and {name} is not rational");
        }
        let is_variable = |rest: &str| variables.iter().any(|other| other == rest);
        if variables.iter().any(|first| name.strip_prefix(first.as_str()).is_some_and(is_variable)) {
            fail!(
                Parse,
                "{} looks like a product of two variables, which is not linear; rename it if it is a variable",
                excerpt(name)
            );
        }
    }
    Ok(())
}

impl Polyhedron {
    /// From rows a_1, .., a_d, b that stand for a·x <= b.
    pub fn new(variables: &[impl AsRef<str>], inequalities: &[Vec<BigInt>]) -> Result<Polyhedron> {
        let dimension = variables.len();
        check_dimension(dimension)?;
        let constraint = |row: &Vec<BigInt>| {
            if row.len() != dimension + 1 {
                fail!(BadArgument, "an inequality in {dimension} variables cannot have {} numbers", row.len());
            }
            Ok([Int::from(&row[dimension])]
                .into_iter()
                .chain(row[..dimension].iter().map(|a| -&Int::from(a)))
                .collect())
        };
        let constraints = inequalities.iter().map(constraint).collect::<Result<_>>()?;
        Ok(Polyhedron { variables: variables.iter().map(|name| name.as_ref().into()).collect(), constraints })
    }

    /// From a conjunction of linear equations and inequalities, which may be strict, with rational coefficients. The
    /// coordinates are its variables in the order of their names, with x2 before x10.
    pub fn from_formula(formula: &RealFormula, cx: &Context) -> Result<Polyhedron> {
        check_dimension(formula.free.len())?;
        let variables: Vec<String> = formula.free.iter().map(|&var| formula.terms.names[var].clone()).collect();
        check_names(&variables)?;
        Ok(Polyhedron { variables, constraints: linear::constraints(formula, cx)? })
    }

    /// The convex hull of its integer points. In a fixed dimension, the cost is polynomial in the length of the input.
    pub fn integer_hull(&self, cx: &Context) -> Result<IntegerHull> {
        let hull = hull::integer_hull(self.variables.len() + 1, &self.constraints, cx)?;
        let coordinates = |vector: &Vector| vector[1..].iter().map(BigInt::from).collect();
        let row =
            |constraint: &Vector| negative(&constraint[1..]).iter().chain(&constraint[..1]).map(BigInt::from).collect();
        Ok(IntegerHull {
            variables: self.variables.clone(),
            vertices: hull.vertices.iter().map(coordinates).collect(),
            rays: hull.rays.iter().map(coordinates).collect(),
            lines: hull.lines.iter().map(coordinates).collect(),
            facets: hull.facets.iter().map(row).collect(),
            equations: hull.equations.iter().map(|equation| row(&negative(equation))).collect(),
        })
    }

    /// The vertices of the integer hull in the other variables, for all large integer values of the named one.
    pub fn periodic_hull(&self, parameter: &str, cx: &Context) -> Result<PeriodicHull> {
        let parameter = parameter.trim();
        if parameter.is_empty() || parameter.contains(',') {
            fail!(BadArgument, "a periodic hull needs the name of exactly one parameter");
        }
        let Some(place) = self.variables.iter().position(|name| name == parameter) else {
            fail!(BadArgument, "the parameter '{}' does not occur in the inequalities", excerpt(parameter));
        };
        let Polyhedron { mut variables, mut constraints } = self.clone();
        variables.remove(place);
        let rates: Vec<Int> = constraints.iter_mut().map(|row| row.remove(place + 1)).collect();
        periodic::periodic_hull(variables, parameter, &constraints, &rates, cx)
    }
}

impl IntegerHull {
    /// The equations and then the facets, as texts such as `2*x + 5*y <= 64`. An empty hull has `false` alone, and the
    /// whole space has `true`.
    pub fn relations(&self) -> Vec<String> {
        let equations = self.equations.iter().map(|row| self.relation(row, ["=", "="]));
        let relations: Vec<String> =
            equations.chain(self.facets.iter().map(|row| self.relation(row, ["<=", ">="]))).collect();
        if relations.is_empty() { vec![(!self.vertices.is_empty()).to_string()] } else { relations }
    }

    /// The second sign serves if the row is negated, so that it starts with a positive coefficient.
    fn relation(&self, row: &[BigInt], signs: [&str; 2]) -> String {
        let is_negated = row.iter().map(BigInt::sign).find(|&sign| sign != Sign::NoSign) == Some(Sign::Minus);
        let mut text = String::new();
        for (coefficient, name) in row.iter().zip(&self.variables).filter(|(a, _)| a.sign() != Sign::NoSign) {
            if !text.is_empty() {
                text += if (coefficient.sign() == Sign::Minus) == is_negated { " + " } else { " - " };
            }
            if coefficient.bits() > 1 {
                text += &format!("{}*", Int::from(coefficient).abs());
            }
            text += name;
        }
        let bound = row.last().map_or(Int::ZERO, Int::from);
        format!("{text} {} {}", signs[usize::from(is_negated)], if is_negated { -&bound } else { bound })
    }
}
