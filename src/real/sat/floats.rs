//! A formula in floating point, for guessing solutions. Nothing here decides anything.

use crate::arith::Rational;
use crate::poly::sparse::Factor;
use crate::real::algebra::for_each_term;
use crate::real::formula::{Formula, Mode, Node, Signs, Store};
use rustc_hash::FxHashMap;

/// A formula that is larger than this when written out is not guessed at.
const MOST_TERMS: u64 = 200_000;
/// Nor is one with higher powers than this, or nested deeper than this.
const HIGHEST_POWER: u64 = 64;
const MAX_DEPTH: usize = 64;

pub(super) struct FloatAtom {
    /// The variables are numbered by their places among those of the formula.
    pub terms: Vec<(f64, Vec<Factor>)>,
    pub signs: Signs,
    pub variables: Vec<usize>,
}

pub(super) enum Tree {
    Atom(usize),
    Junction(Mode, Vec<Tree>),
}

pub(super) struct FloatFormula {
    pub variables: Vec<usize>,
    pub atoms: Vec<FloatAtom>,
    pub conjuncts: Vec<Tree>,
}

impl FloatAtom {
    pub(super) fn value(&self, point: &[f64]) -> f64 {
        self.terms
            .iter()
            .map(|(c, factors)| factors.iter().fold(*c, |value, &(var, e)| value * power(point[var], e)))
            .sum()
    }

    /// The coefficients in one variable up to the square, if there are no higher ones.
    pub(super) fn along(&self, point: &[f64], own: usize) -> Option<[f64; 3]> {
        let mut coefficients = [0.0; 3];
        for (coefficient, factors) in &self.terms {
            let degree = factors.iter().find(|factor| factor.0 == own).map_or(0, |factor| factor.1);
            let others = factors.iter().filter(|factor| factor.0 != own);
            *coefficients.get_mut(degree as usize)? +=
                others.fold(*coefficient, |value, &(var, e)| value * power(point[var], e));
        }
        Some(coefficients)
    }

    /// The derivatives by its variables.
    pub(super) fn gradient(&self, point: &[f64]) -> Vec<f64> {
        let mut gradient = vec![0.0; self.variables.len()];
        for (coefficient, factors) in &self.terms {
            for &(own, degree) in factors {
                let lowered = |value, &(var, e): &Factor| value * power(point[var], e - u64::from(var == own));
                gradient[self.variables.partition_point(|&var| var < own)] +=
                    factors.iter().fold(coefficient * degree as f64, lowered);
            }
        }
        gradient
    }
}

fn power(base: f64, exponent: u64) -> f64 {
    if exponent == 1 { base } else { base.powi(exponent as i32) }
}

impl Tree {
    pub(super) fn atoms(&self, found: &mut Vec<usize>) {
        match self {
            Tree::Atom(atom) => found.push(*atom),
            Tree::Junction(_, parts) => parts.iter().for_each(|part| part.atoms(found)),
        }
    }

    /// The sum of the penalties of the atoms in the best choice of cases.
    pub(super) fn penalty(&self, of_atom: &impl Fn(usize) -> f64) -> f64 {
        match self {
            Tree::Atom(atom) => of_atom(*atom),
            Tree::Junction(Mode::All, parts) => parts.iter().map(|part| part.penalty(of_atom)).sum(),
            Tree::Junction(Mode::Any, parts) => {
                parts.iter().map(|part| part.penalty(of_atom)).fold(f64::INFINITY, f64::min)
            }
        }
    }
}

impl FloatFormula {
    pub(super) fn new(store: &Store, formula: Formula) -> Option<FloatFormula> {
        let mut own = FloatFormula {
            variables: store.free_variables(formula).to_vec(),
            atoms: Vec::new(),
            conjuncts: Vec::new(),
        };
        let mut places = FxHashMap::default();
        for part in store.flat_parts(Mode::All, formula) {
            let tree = (store.size(formula) <= MOST_TERMS).then(|| own.tree(store, part, &mut places, 0))??;
            own.conjuncts.push(tree);
        }
        Some(own)
    }

    fn tree(
        &mut self,
        store: &Store,
        formula: Formula,
        places: &mut FxHashMap<Formula, usize>,
        depth: usize,
    ) -> Option<Tree> {
        match store.node(formula) {
            Node::Junction(mode, parts) if depth < MAX_DEPTH => {
                let parts = parts.iter().map(|&part| self.tree(store, part, places, depth + 1));
                Some(Tree::Junction(*mode, parts.collect::<Option<_>>()?))
            }
            &Node::Atom(poly, signs) if store.poly(poly).total_degree <= HIGHEST_POWER => {
                Some(Tree::Atom(*places.entry(formula).or_insert_with(|| {
                    let place = |var: usize| self.variables.partition_point(|&other| other < var);
                    let mut terms = Vec::new();
                    for_each_term(&store.poly(poly).poly, |factors, coefficient| {
                        let factors = factors.iter().map(|&(var, exponent)| (place(var), exponent)).collect();
                        terms.push((Rational::from(coefficient.clone()).to_f64(), factors));
                    });
                    let variables = store.free_variables(formula).iter().map(|&var| place(var)).collect();
                    self.atoms.push(FloatAtom { terms, signs, variables });
                    self.atoms.len() - 1
                })))
            }
            _ => None,
        }
    }
}

/// The simplest fraction within a distance of a finite number.
pub(super) fn nearby(value: f64, distance: f64) -> Rational {
    use crate::roots::number::Dyadic;
    let [middle, radius] = [value, distance].map(|part| Dyadic::from_f64(part, 0));
    Rational::simplest_between(Some(&(&(&middle - &radius)).into()), Some(&(&(&middle + &radius)).into()))
}
