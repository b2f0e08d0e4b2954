//! The structure constants of a Lie algebra that a determining system of finite type defines, after Reid.
//!
//! A solution is known by its parametric derivatives at a regular point. Those of a bracket need only Taylor
//! polynomials of one order more, so the system need not be solved. One echelon form writes all brackets in the basis.

use super::generators::Field;
use crate::control::{AUTO, Context, Error, Result, Rng};
use crate::differential::chain::Chain;
use crate::differential::jets::{Jet, Jets};
use crate::differential::naming::Naming;
use crate::differential::polynomial::{JetPoly, descending};
use crate::differential::quotient::Quotient;
use crate::differential::series::Expansion;
use crate::matrix::Matrix;
use crate::poly::{Order, Poly};
use rustc_hash::FxHashMap;

/// A non-zero coefficient in the bracket of two elements of a basis, which count from 0.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct StructureConstant {
    /// The left operand.
    pub first: usize,
    /// The right operand, which is later than the left.
    pub second: usize,
    /// The element that has the coefficient.
    pub element: usize,
    /// A number, or a fraction in the parameters.
    pub value: Poly,
}

/// The parametric derivatives of a chain that has finitely many, ascending.
fn parametric_derivatives(chain: &Chain, jets: &Jets, cx: &Context) -> Result<Vec<Jet>> {
    let mut found = Vec::new();
    let mut level = jets.unknowns.clone();
    while !level.is_empty() {
        cx.check()?;
        level.retain(|&jet| chain.divisor(jet, jets).is_none());
        found.extend(level.iter().rev());
        let next = level.iter().flat_map(|&jet| (0..jets.vars()).map(move |var| jets.raised(jet, var, 1)));
        level = descending(next.collect::<Result<Vec<_>>>()?);
    }
    Ok(found)
}

/// A point at which no initial vanishes, and so no solution has a pole: the origin, or else one from ever larger cubes.
fn regular_point(chain: &Chain, jets: &Jets, cx: &Context) -> Result<FxHashMap<Jet, Quotient>> {
    // A generator of its own, so that the constants do not depend on a seed.
    let mut rng = Rng::new(0);
    let mut size = 0;
    'points: loop {
        cx.check()?;
        size += 1;
        let coordinate = |variable| (variable, JetPoly::constant(rng.below(size)).into());
        let point: FxHashMap<Jet, Quotient> = jets.variables().into_iter().map(coordinate).collect();
        for poly in chain.polys() {
            if Quotient::value(&poly.initial(), |jet| point.get(&jet), cx)?.num.is_zero() {
                continue 'points;
            }
        }
        return Ok(point);
    }
}

/// A field with the first derivatives of its components.
struct Differentiated {
    field: Field,
    jacobian: Vec<Vec<Quotient>>,
}

impl Differentiated {
    fn new(field: Field, jets: &Jets, cx: &Context) -> Result<Self> {
        let gradient =
            |component: &Quotient| (0..jets.vars()).map(|var| component.total_derivative(var, jets, cx)).collect();
        Ok(Differentiated { jacobian: field.iter().map(gradient).collect::<Result<_>>()?, field })
    }

    fn bracket(&self, other: &Differentiated, cx: &Context) -> Result<Field> {
        let component = |k: usize| {
            let mut terms = Vec::new();
            for j in 0..self.field.len() {
                terms.push(self.field[j].mul(&other.jacobian[k][j], cx)?);
                terms.push(other.field[j].mul(&self.jacobian[k][j], cx)?.neg());
            }
            Quotient::sum(terms, cx)
        };
        (0..self.field.len()).map(component).collect()
    }
}

/// For the basis that starts with some independent solutions, and goes on with solutions that have one parametric
/// derivative 1 and the others 0.
pub(super) fn structure_constants(
    chain: &Chain,
    known: &[Field],
    jets: &Jets,
    cx: &Context,
) -> Result<Vec<StructureConstant>> {
    let parametric = parametric_derivatives(chain, jets, cx)?;
    let dimension = parametric.len();
    let point = regular_point(chain, jets, cx)?;
    let naming = Naming::new(&[], &jets.parameters(), Order::Lex, |jet| jets.name(jet))?;
    let memory = cx.charge(0.0)?;
    let mut entries = Vec::new();
    let mut columns = 0;
    // Appends the parametric derivatives of a field as a column.
    let mut append = |field: &Field, entries: &mut Vec<(usize, usize, Poly)>| {
        for (row, &jet) in parametric.iter().enumerate() {
            cx.check()?;
            let derivative = field[jets.unknown(jet)].prolonged(&jets.orders(jet), jets, cx)?;
            if !derivative.num.is_zero() {
                let [num, den] =
                    [&derivative.num, &derivative.den].map(|part| Quotient::value(part, |jet| point.get(&jet), cx));
                let value = num?.mul(&den?.inverse(cx)?, cx)?;
                memory.grow(value.num.bytes())?;
                entries.push((row, columns, naming.fraction(&value, cx)?));
            }
        }
        columns += 1;
        Ok::<_, Error>(())
    };
    let mut spanning = known.to_vec();
    if known.len() < dimension {
        let precision = parametric.iter().map(|&jet| jets.order(jet) + 2).max().unwrap_or(0);
        let mut expansion = Expansion::new(chain, point.clone(), jets, cx)?;
        let general =
            jets.unknowns.iter().map(|&unknown| expansion.taylor(unknown, precision)).collect::<Result<Field>>()?;
        for &jet in &parametric {
            let part = |series: &Quotient| Quotient::new(series.num.coefficient(jet, 1), series.den.clone(), cx);
            spanning.push(general.iter().map(part).collect::<Result<_>>()?);
        }
    }
    for field in &spanning {
        append(field, &mut entries)?;
    }
    let pivots =
        Matrix::sparse(&naming.ring, dimension, spanning.len(), entries.clone(), cx)?.echelon_by(AUTO, cx)?.pivots;
    let basis = pivots.iter().map(|&column| Differentiated::new(spanning[column].clone(), jets, cx));
    let basis = basis.collect::<Result<Vec<_>>>()?;
    let mut pairs = Vec::new();
    for first in 0..dimension {
        for second in first + 1..dimension {
            append(&basis[first].bracket(&basis[second], cx)?, &mut entries)?;
            pairs.push((first, second));
        }
    }
    let echelon =
        Matrix::sparse(&naming.ring, dimension, spanning.len() + pairs.len(), entries, cx)?.echelon_by(AUTO, cx)?;
    let mut constants = Vec::new();
    for (column, (first, second)) in (spanning.len()..).zip(pairs) {
        for element in 0..dimension {
            let entry = echelon.matrix.entry(element, column)?;
            if !entry.is_zero() {
                let value = entry.div_exact_by(&echelon.denominator, AUTO, cx)?;
                constants.push(StructureConstant { first, second, element, value });
            }
        }
    }
    Ok(constants)
}
