//! Linear relaxations, by the simplex method of Dutertre and de Moura. Each monomial is an unknown of its own.
//!
//! The tableau outlasts a question, so the next starts from the last basis. Bland's rule makes it end.

use super::origins::Origins;
use crate::arith::Rational;
use crate::control::{Context, Result};
use crate::poly::sparse::Factor;
use crate::real::algebra::for_each_term;
use crate::real::formula::{PolyId, Signs, Store};
use rustc_hash::FxHashMap;

/// So many pivots go to the sparsest column before Bland's rule takes over.
const FREE_PIVOTS: usize = 200;

/// `real` + `delta`·δ for an infinitesimal δ, which makes a strict bound a weak one.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Number {
    real: Rational,
    delta: Rational,
}

impl Number {
    const ZERO: Number = Number { real: Rational::ZERO, delta: Rational::ZERO };

    fn add_multiple(&mut self, factor: &Rational, other: &Number) {
        self.real = &self.real + &(factor * &other.real);
        if !other.delta.is_zero() {
            self.delta = &self.delta + &(factor * &other.delta);
        }
    }

    fn less(&self, other: &Number) -> Number {
        Number { real: &self.real - &other.real, delta: &self.delta - &other.delta }
    }
}

struct Column {
    value: Number,
    /// The lower and the upper one.
    bounds: [Option<(Number, Origins)>; 2],
    /// If it is basic.
    row: Option<usize>,
}

/// A basic column as a combination of others, which ascend.
struct Row {
    basic: usize,
    entries: Vec<(usize, Rational)>,
}

#[derive(Default)]
pub(super) struct Simplex {
    columns: Vec<Column>,
    rows: Vec<Row>,
    monomials: FxHashMap<Vec<Factor>, usize>,
    forms: FxHashMap<PolyId, usize>,
}

impl Row {
    fn entry(&self, column: usize) -> Option<&Rational> {
        self.entries.binary_search_by_key(&column, |entry| entry.0).ok().map(|place| &self.entries[place].1)
    }

    fn add_multiple(&mut self, factor: &Rational, other: &[(usize, Rational)]) {
        let mut own = std::mem::take(&mut self.entries).into_iter().peekable();
        for (column, entry) in other {
            self.entries.extend(std::iter::from_fn(|| own.next_if(|next| next.0 < *column)));
            let product = factor * entry;
            let sum = own.next_if(|next| next.0 == *column).map_or_else(|| product.clone(), |old| &old.1 + &product);
            self.entries.extend((!sum.is_zero()).then_some((*column, sum)));
        }
        self.entries.extend(own);
    }
}

impl Simplex {
    fn new_column(&mut self) -> usize {
        self.columns.push(Column { value: Number::ZERO, bounds: [None, None], row: None });
        self.columns.len() - 1
    }

    fn monomial(&mut self, factors: &[Factor]) -> usize {
        self.monomials.get(factors).copied().unwrap_or_else(|| {
            let column = self.new_column();
            self.monomials.insert(factors.to_vec(), column);
            column
        })
    }

    /// The column of a polynomial without a constant term.
    fn form(&mut self, store: &Store, form: PolyId) -> usize {
        if let Some(&known) = self.forms.get(&form) {
            return known;
        }
        let mut terms = Vec::new();
        for_each_term(&store.poly(form).poly, |factors, c| {
            terms.push((self.monomial(factors), Rational::from(c.clone())))
        });
        let basic = if let [(only, _)] = terms[..] { only } else { self.new_column() };
        if terms.len() > 1 {
            let mut row = Row { basic, entries: Vec::new() };
            let mut value = Number::ZERO;
            for (column, coefficient) in terms {
                value.add_multiple(&coefficient, &self.columns[column].value);
                match self.columns[column].row {
                    Some(place) => row.add_multiple(&coefficient, &self.rows[place].entries),
                    None => row.add_multiple(&coefficient, &[(column, Rational::ONE)]),
                }
            }
            self.columns[basic] = Column { value, bounds: [None, None], row: Some(self.rows.len()) };
            self.rows.push(row);
        }
        self.forms.insert(form, basic);
        basic
    }

    pub(super) fn clear_bounds(&mut self) {
        self.columns.iter_mut().for_each(|column| column.bounds = [None, None]);
    }

    /// Requires that the column, less a threshold, has one of these signs. An inequation is passed over.
    fn bound(&mut self, column: usize, threshold: &Rational, signs: Signs, origins: &Origins) {
        for (side, excluded, inward) in [(0, Signs::NEGATIVE, 1), (1, Signs::POSITIVE, -1)] {
            if !signs.meets(excluded) {
                let delta = Rational::from(if signs.meets(Signs::ZERO) { 0 } else { inward });
                let number = Number { real: threshold.clone(), delta };
                let old = &mut self.columns[column].bounds[side];
                if old.as_ref().is_none_or(|old| if side == 0 { old.0 < number } else { number < old.0 }) {
                    *old = Some((number, origins.clone()));
                }
            }
        }
    }

    pub(super) fn require(&mut self, store: &Store, (poly, signs): (PolyId, Signs), origins: &Origins) {
        let column = self.form(store, store.poly(poly).form);
        self.bound(column, &store.poly(poly).threshold, signs, origins);
    }

    pub(super) fn require_of_monomial(
        &mut self,
        factors: &[Factor],
        threshold: &Rational,
        signs: Signs,
        origins: &Origins,
    ) {
        let column = self.monomial(factors);
        self.bound(column, threshold, signs, origins);
    }

    /// The monomials, in the order in which they came.
    pub(super) fn monomials(&self) -> Vec<Vec<Factor>> {
        let mut all: Vec<_> = self.monomials.iter().collect();
        crate::sort::by_key(&mut all, |monomial| *monomial.1);
        all.into_iter().map(|monomial| monomial.0.clone()).collect()
    }

    /// The side on which a column is out of its bounds, with that bound.
    fn violation(&self, column: usize) -> Option<(usize, &(Number, Origins))> {
        let Column { value, bounds: [low, high], .. } = &self.columns[column];
        let below = low.as_ref().filter(|low| *value < low.0).map(|low| (0, low));
        below.or(high.as_ref().filter(|high| *value > high.0).map(|high| (1, high)))
    }

    /// Moves a column that is not basic.
    fn shift(&mut self, column: usize, change: &Number) {
        self.columns[column].value.add_multiple(&Rational::ONE, change);
        for row in &self.rows {
            if let Some(entry) = row.entry(column) {
                self.columns[row.basic].value.add_multiple(entry, change);
            }
        }
    }

    fn pivot(&mut self, place: usize, entering: usize) {
        let row = &mut self.rows[place];
        let leaving = std::mem::replace(&mut row.basic, entering);
        let factor = &Rational::from(-1) / row.entry(entering).expect("the pivot is in the row");
        // This is zero, and has -1 at the entering column.
        let mut zero = Row { basic: entering, entries: Vec::new() };
        zero.add_multiple(&factor, &row.entries);
        zero.add_multiple(&-&factor, &[(leaving, Rational::ONE)]);
        row.entries = zero.entries.iter().filter(|entry| entry.0 != entering).cloned().collect();
        for row in &mut self.rows {
            if let Some(entry) = row.entry(entering).cloned() {
                row.add_multiple(&entry, &zero.entries);
            }
        }
        self.columns[entering].row = self.columns[leaving].row.take();
    }

    /// The origins of a conflict, if the bounds have one.
    pub(super) fn conflict(&mut self, cx: &Context) -> Result<Option<Origins>> {
        for column in 0..self.columns.len() {
            if let [Some(low), Some(high)] = &self.columns[column].bounds
                && low.0 > high.0
            {
                return Ok(Some(low.1.with(&high.1)));
            }
            if let (None, Some((_, bound))) = (self.columns[column].row, self.violation(column)) {
                self.shift(column, &bound.0.less(&self.columns[column].value));
            }
        }
        for pivots in 0.. {
            cx.check()?;
            let is_free = pivots < FREE_PIVOTS;
            let violated =
                self.rows.iter().enumerate().filter_map(|(place, row)| Some((place, row, self.violation(row.basic)?)));
            let Some((place, row, (side, bound))) =
                violated.min_by_key(|(_, row, _)| if is_free { row.entries.len() } else { row.basic })
            else {
                break;
            };
            // The bound that stops a column from moving the basic one inwards.
            let blocking = |(column, entry): &(usize, Rational)| {
                let Column { value, bounds, .. } = &self.columns[*column];
                bounds[usize::from((side == 0) == entry.sign().is_gt())].as_ref().filter(|bound| bound.0 == *value)
            };
            let movable = row.entries.iter().filter(|entry| blocking(entry).is_none());
            let uses = |column: usize| self.rows.iter().filter(|row| row.entry(column).is_some()).count();
            let Some((entering, entry)) = movable.min_by_key(|entry| if is_free { uses(entry.0) } else { entry.0 })
            else {
                return Ok(Some(
                    row.entries.iter().filter_map(blocking).fold(bound.1.clone(), |all, one| all.with(&one.1)),
                ));
            };
            let entering = *entering;
            let mut change = Number::ZERO;
            change.add_multiple(&(&Rational::ONE / entry), &bound.0.less(&self.columns[row.basic].value));
            self.shift(entering, &change);
            self.pivot(place, entering);
            cx.afford(self.rows.iter().map(|row| 64 * row.entries.len()).sum::<usize>() as f64)?;
        }
        Ok(None)
    }

    /// After no conflict was found: the values of the variables that occur linearly.
    pub(super) fn values(&self) -> Vec<(usize, Rational)> {
        let mut delta = Rational::ONE;
        for Column { value, bounds: [low, high], .. } in &self.columns {
            let slacks = [low.as_ref().map(|low| value.less(&low.0)), high.as_ref().map(|high| high.0.less(value))];
            for slack in slacks.into_iter().flatten().filter(|slack| slack.delta.sign().is_lt()) {
                delta = delta.min(&slack.real / &-&slack.delta);
            }
        }
        let value = |column: usize| &self.columns[column].value.real + &(&delta * &self.columns[column].value.delta);
        let linear = |(factors, &column): (&Vec<Factor>, &usize)| {
            if let [(var, 1)] = factors[..] { Some((var, value(column))) } else { None }
        };
        let mut values: Vec<_> = self.monomials.iter().filter_map(linear).collect();
        crate::sort::by_key(&mut values, |value| value.0);
        values
    }
}
