//! Constructions with order: inequalities, betweenness, insides and convexity.
//!
//! They are about real figures alone, in which no length is negative. A claim is proved if the hypotheses and its
//! negation have no real solution, and a solution is a counterexample. So there is no verdict between the two.

use super::construction::{Construction, Operation};
use super::counterexample::{Named, Placement};
use super::figure::{Conditions, Figure, Value};
use super::plane::Vector;
use super::prove::{Proof, Verdict};
use super::real_point::{Coordinate, DIGITS};
use crate::coeff::Integers;
use crate::control::{AUTO, Result, fail};
use crate::poly::Poly;
use crate::real::algebra::{Polynomial, renumbered, variable};
use crate::real::formula::{Formula, Mode, Signs, Store};
use crate::real::model::Exact;
use crate::real::qe::{Memory, eliminate};
use crate::real::sat::satisfy;

/// The functions and relations that make a construction one with order.
const ORDERED: [&str; 8] = ["<", "<=", ">", ">=", "<>", "between", "inside", "convex"];

impl Construction {
    pub(super) fn has_order(&self) -> bool {
        let mut steps = self.statements.iter().flat_map(|statement| &statement.code);
        steps.any(|step| matches!(&step.operation, Operation::Call(name, _) if ORDERED.contains(&name.as_str())))
    }
}

impl Figure<'_> {
    /// That these triangles all turn the same way, and none is flat.
    fn turning_alike(&self, triangles: &[[&Vector; 3]]) -> Result<Conditions> {
        let first = self.plane.orientation(triangles[0])?;
        let agrees = |&other: &[&Vector; 3]| {
            Ok((first.mul_by(&self.plane.orientation(other)?, AUTO, self.plane.0)?, Signs::POSITIVE))
        };
        triangles.iter().map(agrees).collect()
    }

    /// The claims of order. Lengths that are compared with each other need no roots.
    pub(super) fn of_order(&self, name: &str, values: &[Value]) -> Result<Option<Value>> {
        let plane = self.plane;
        let relation = Signs::RELATIONS.into_iter().find(|&signs| signs != Signs::ZERO && signs.symbol() == name);
        let points = super::functions::all_points(values).unwrap_or_default();
        Ok(Some(Value::Order(match (name, relation, values, &points[..]) {
            (_, Some(signs), [Value::Number(a), Value::Number(b)] | [Value::Length(a), Value::Length(b)], _) => {
                vec![(a.sub(b, plane.0)?, signs)]
            }
            ("<>", _, _, [a, b]) => vec![(plane.squared_distance(a, b)?, Signs::NONZERO)],
            ("between", _, _, &[a, p, b]) => {
                let opposed = plane.dot(&plane.between(p, a)?, &plane.between(p, b)?)?;
                vec![(plane.orientation([a, p, b])?, Signs::ZERO), (opposed, Signs::NEGATIVE)]
            }
            ("inside", _, [Value::Point(p), Value::Circle(c)], _) => vec![(plane.power(p, c)?, Signs::NEGATIVE)],
            ("inside", _, _, &[p, a, b, c]) => self.turning_alike(&[[a, b, c], [p, a, b], [p, b, c], [p, c, a]])?,
            // Each side has all other corners on the same hand.
            ("convex", _, _, [_, _, _, ..]) => {
                let count = points.len();
                plane.0.afford(64.0 * (count as f64).powi(2))?;
                let corner = |place: usize| points[place % count];
                let triangles = (0..count).flat_map(|side| (2..count).map(move |step| [side, side + 1, side + step]));
                self.turning_alike(&triangles.map(|places| places.map(corner)).collect::<Vec<_>>())?
            }
            _ => return Ok(None),
        })))
    }

    fn parts(&self, value: &Poly, vars: usize) -> [Polynomial; 2] {
        let value = value.value(&Integers);
        [&value.num, &*value.denominator()].map(|part| renumbered(part, vars, &|var| var))
    }

    fn formula(&self, store: &mut Store, mode: Mode, conditions: &[(Poly, Signs)]) -> Result<Formula> {
        let mut atoms = Vec::new();
        for (value, signs) in conditions {
            let [num, den] = self.parts(value, store.vars);
            atoms.push(store.product_condition(
                &[&num, &den][..1 + usize::from(signs.is_order())],
                *signs,
                self.plane.0,
            )?);
        }
        Ok(store.junction(mode, atoms))
    }

    /// What every real figure of the construction meets.
    fn hypotheses(&self, store: &mut Store) -> Result<Formula> {
        let with = |values: &mut dyn Iterator<Item = &Poly>, signs| {
            values.map(|value| (value.clone(), signs)).collect::<Conditions>()
        };
        let equations = with(&mut self.equations.iter().map(|equation| &equation.0), Signs::ZERO);
        let roots = with(&mut self.roots.iter().map(|root| &root.1).chain(&self.non_negative), Signs::NONNEGATIVE);
        let mut parts =
            vec![self.formula(store, Mode::All, &[equations, roots, self.inequalities.clone()].concat())?];
        for requirement in self.requirements.iter().filter(|requirement| !requirement.parts.is_empty()) {
            parts.push(self.formula(store, Mode::Any, &with(&mut requirement.parts.iter(), Signs::NONZERO))?);
        }
        Ok(store.and(parts))
    }

    /// What some values are in a real figure in which a claim fails, if there is one. One in general position is preferred.
    pub(super) fn real_figure(&self, claim: &[(Poly, Signs)], wanted: &[Named]) -> Result<Option<Placement>> {
        let cx = self.plane.0;
        let symbols: Vec<usize> = (0..self.symbols.len()).collect();
        let mut store = Store::new(symbols.len() + 1, cx)?;
        let hypotheses = self.hypotheses(&mut store)?;
        let holds = self.formula(&mut store, Mode::All, claim)?;
        let fails = store.not(holds);
        let any = store.and([hypotheses, fails]);
        let measures: Conditions =
            self.degeneracies()?.into_iter().map(|degeneracy| (degeneracy.measure, Signs::NONZERO)).collect();
        let is_general = self.formula(&mut store, Mode::All, &measures)?;
        let general = store.and([any, is_general]);
        let mut memory = Memory::default();
        // Elimination refutes sooner than the search for a model does, as it uses symmetries and square roots.
        let mut exists = |formula| {
            let sentence = store.quantified(Mode::Any, &symbols, formula);
            eliminate(&mut store, &mut memory, sentence, AUTO, cx).map(|truth| truth == Formula::TRUE)
        };
        if !exists(any)? {
            return Ok(None);
        }
        let chosen = if exists(general)? { general } else { any };
        let Some(model) = satisfy(&mut store, chosen, cx)? else {
            fail!(Internal, "a figure that exists was not found")
        };
        let coordinate = |value: &Poly| {
            let [num, den] = self.parts(value, store.vars);
            let mut model = model.clone();
            model.solve(symbols.len(), &variable(store.vars, symbols.len()).mul(&den, cx)?.sub(&num), cx)?;
            let Exact { root, polynomial, .. } = model.value(symbols.len(), DIGITS, cx)?;
            let [lower, upper] = root.interval().ends(polynomial.ring(), cx)?;
            Ok(Coordinate { polynomial, lower, upper })
        };
        let place = |(name, values): &Named| Ok((name.clone(), values.iter().map(coordinate).collect::<Result<_>>()?));
        wanted.iter().map(place).collect::<Result<_>>().map(Some)
    }

    /// A claim that no figure meets.
    pub(super) fn never(&self) -> Conditions {
        vec![(self.field.constant(1), Signs::ZERO)]
    }

    pub(super) fn prove_with_order(&self, equations: &[Poly]) -> Result<Proof> {
        let zeros = equations.iter().map(|poly| (poly.clone(), Signs::ZERO));
        let claim: Conditions = zeros.chain(self.claimed_order.clone()).collect();
        let choices: Vec<Named> =
            self.choices.iter().map(|choice| (choice.name.clone(), choice.values.clone())).collect();
        let counterexample = self.real_figure(&claim, &choices)?;
        if counterexample.is_none() && self.real_figure(&self.never(), &[])?.is_none() {
            fail!(Undefined, "the construction is impossible: no real figure meets the assumptions");
        }
        let mut statements: Vec<String> = Vec::new();
        let required = self.requirements.iter().map(|requirement| requirement.words.clone());
        for words in required.chain(self.non_negative_texts.iter().map(|text| format!("{text} is not negative"))) {
            if !words.is_empty() && !statements.contains(&words) {
                statements.push(words);
            }
        }
        Ok(Proof {
            verdict: if counterexample.is_some() { Verdict::False } else { Verdict::Proved },
            conditions: Vec::new(),
            statements,
            holds_on: Vec::new(),
            fails_on: Vec::new(),
            explanation: Vec::new(),
            counterexample: counterexample.unwrap_or_default(),
        })
    }
}
