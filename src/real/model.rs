//! Exact values for the variables of a store, put together from the points that different methods have found.

use super::algebra::{Polynomial, degrees, renumbered, vanishing_at};
use super::formula::{Formula, Mode, Node, Store};
use super::point::{Coordinate, minimal_polynomial, narrow, roots_above, sign};
use crate::arith::Rational;
use crate::coeff::Integers;
use crate::control::{AUTO, Context, Result, fail};
use crate::poly::{Coefficients, Order, Poly, Ring};
use crate::roots::RealRoot;
use rustc_hash::FxHashMap;
use std::cmp::Ordering;
use std::sync::Arc;

/// A variable without a value gets zero when it is first asked for.
#[derive(Clone)]
pub(crate) struct Model {
    /// The place of each variable among the coordinates.
    levels: FxHashMap<usize, usize>,
    point: Vec<Coordinate>,
    /// The variables of the coordinates' polynomials: each variable may bring one more, such as a primitive element.
    width: usize,
}

/// A real algebraic number by itself.
pub(crate) struct Exact {
    pub root: RealRoot,
    /// Its minimal polynomial, in `x`.
    pub polynomial: Poly,
    /// Its place among the real roots of that, from 0.
    pub place: usize,
}

impl Model {
    pub(crate) fn new(vars: usize) -> Model {
        Model { levels: FxHashMap::default(), point: Vec::new(), width: 2 * vars }
    }

    /// The first coordinates of a point of these variables.
    pub(crate) fn of_point(vars: usize, variables: &[usize], point: Vec<Coordinate>) -> Model {
        let mut model = Model::new(vars);
        model.append(variables.iter().copied().zip(0..point.len()), point);
        model
    }

    /// Adds a point, and the places in it of some further variables.
    pub(crate) fn append(&mut self, places: impl Iterator<Item = (usize, usize)>, point: Vec<Coordinate>) {
        let offset = self.point.len();
        self.levels.extend(places.map(|(var, place)| (var, offset + place)));
        for mut coordinate in point {
            if let Coordinate::Root(root) = &mut coordinate {
                root.poly = Arc::new(renumbered(&root.poly, self.width, &|level| offset + level));
            }
            self.point.push(coordinate);
        }
    }

    /// Adds the values of other variables.
    pub(crate) fn merge(&mut self, other: Model) {
        self.append(other.levels.into_iter(), other.point);
    }

    pub(crate) fn assign(&mut self, var: usize, value: Rational) {
        self.levels.insert(var, self.point.len());
        self.point.push(Coordinate::Rational(value));
    }

    fn level(&mut self, var: usize) -> usize {
        if !self.levels.contains_key(&var) {
            self.assign(var, Rational::ZERO);
        }
        self.levels[&var]
    }

    pub(crate) fn sign(&mut self, poly: &Polynomial, cx: &Context) -> Result<Ordering> {
        degrees(poly).into_iter().for_each(|(var, _)| _ = self.level(var));
        let moved = renumbered(poly, self.width, &|var| self.levels[&var]);
        sign(&mut self.point, &moved, cx)
    }

    /// Gives a further variable the root of a polynomial that is linear in it, and whose initial does not vanish.
    pub(crate) fn solve(&mut self, var: usize, linear: &Polynomial, cx: &Context) -> Result<()> {
        degrees(linear).into_iter().filter(|other| other.0 != var).for_each(|(other, _)| _ = self.level(other));
        self.levels.insert(var, self.point.len());
        let moved = renumbered(linear, self.width, &|var| self.levels[&var]);
        let Some(root) = roots_above(&mut self.point, &moved, cx)?.roots.pop() else {
            fail!(Internal, "a linear equation has no solution");
        };
        self.point.push(root);
        Ok(())
    }

    /// The truth of a formula without quantifiers.
    pub(crate) fn satisfies(&mut self, store: &Store, formula: Formula, cx: &Context) -> Result<bool> {
        let mut truths: FxHashMap<Formula, bool> = FxHashMap::default();
        let conjuncts = store.parts(Mode::All, formula);
        for conjunct in conjuncts {
            for part in store.reachable(conjunct, &|part| !truths.contains_key(&part)) {
                cx.check()?;
                let truth = match store.node(part) {
                    _ if truths.contains_key(&part) => continue,
                    Node::Atom(poly, signs) => signs.has(self.sign(&store.poly(*poly).poly, cx)?),
                    Node::Junction(mode, parts) => {
                        parts.iter().any(|part| truths[part] == mode.decisive()) == mode.decisive()
                    }
                    Node::Quantified(..) => unreachable!("quantifiers have been eliminated"),
                };
                truths.insert(part, truth);
            }
            if !truths[&conjunct] {
                return Ok(false);
            }
        }
        Ok(true)
    }

    pub(crate) fn value(&mut self, var: usize, digits: u64, cx: &Context) -> Result<Exact> {
        let level = self.level(var);
        let poly = match &self.point[level] {
            Coordinate::Rational(value) => vanishing_at(1, 0, value),
            Coordinate::Root(_) => minimal_polynomial(&mut self.point[..=level], cx)?.select(&[level]),
        };
        let ring = Ring::new(Coefficients::Rationals, &["x"], Order::default())?;
        let polynomial = ring.wrap::<Integers>(poly);
        let mut roots: Vec<_> = polynomial.real_roots_by(digits, AUTO, cx)?.into_iter().zip(0..).collect();
        let (base, own) = self.point.split_at_mut(level);
        let mut bits = 16;
        while roots.len() > 1 {
            narrow(base, &mut own[0], bits, cx)?;
            let [low, high] = own[0].bounds();
            roots.retain(|(root, _)| {
                let interval = root.interval();
                let [start, end] = interval.ends.map(|end| Rational::new(end, interval.denominator.clone()));
                low <= end && start <= high
            });
            bits *= 2;
        }
        let Some((root, place)) = roots.pop() else { fail!(Internal, "a coordinate is no root of its polynomial") };
        Ok(Exact { root, polynomial, place })
    }
}
