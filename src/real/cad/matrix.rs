//! A formula without its quantifiers, over the polynomials of a table, and its truth at a partial point.

use super::table::{Id, Table};
use crate::control::{Context, Result};
use crate::real::algebra::renumbered;
use crate::real::formula::{Formula, Mode, Node, PolyId, Signs, Store};
use crate::sort;
use rustc_hash::FxHashMap;
use std::cmp::Ordering;

pub(super) enum Gate {
    /// On the product of these.
    Atom(Vec<Id>, Signs),
    /// The parts that are cheapest to project come first.
    Junction(Mode, Vec<usize>),
}

/// What it costs to explain a truth value by a gate: its last level, whether that is no equation, and its size.
type Cost = (usize, bool, u64, u64);

#[derive(Default)]
pub(super) struct Matrix {
    gates: Vec<Gate>,
    costs: Vec<Cost>,
    /// The least number of coordinates that can settle each gate.
    needs: Vec<usize>,
    values: Vec<Option<bool>>,
    /// For each number of coordinates, the gates that it has settled.
    settled: Vec<Vec<usize>>,
    /// The last evaluation that has visited each gate.
    visits: Vec<u64>,
    evaluations: u64,
}

/// Atoms that force a truth value.
pub(super) struct Implicant {
    pub polys: Vec<Id>,
    /// Whether they describe a closed set.
    pub is_closed: bool,
    /// The places, among the parts of the whole, of those that they come from.
    pub parts: Vec<usize>,
}

/// The sign of a polynomial at the point, or `None` if that has too few coordinates.
pub(super) type SignOf<'s> = &'s mut dyn FnMut(Id) -> Result<Option<Ordering>>;

impl Matrix {
    /// The conjunction of formulas, whose quantifiers are passed over. No variable is both bound and free, or bound twice.
    pub(super) fn new(
        store: &Store,
        conjuncts: &[Formula],
        order: &[usize],
        table: &mut Table,
        cx: &Context,
    ) -> Result<(Matrix, Vec<usize>)> {
        let levels: FxHashMap<usize, usize> = order.iter().copied().zip(0..).collect();
        let mut matrix = Matrix::default();
        let mut gates: FxHashMap<Formula, usize> = FxHashMap::default();
        let mut polys: FxHashMap<PolyId, (Id, bool)> = FxHashMap::default();
        for &conjunct in conjuncts {
            for part in store.reachable(conjunct, &|part| !gates.contains_key(&part)) {
                cx.check()?;
                let gate = match store.node(part) {
                    _ if gates.contains_key(&part) => continue,
                    Node::Quantified(_, _, body) => gates[body],
                    Node::Junction(mode, parts) => {
                        matrix.junction(*mode, parts.iter().map(|part| gates[part]).collect())
                    }
                    Node::Atom(poly, signs) => {
                        let mut signs = *signs;
                        let mut ids = Vec::new();
                        for &factor in &store.poly(*poly).factors {
                            let (id, is_negated) = *polys.entry(factor).or_insert_with(|| {
                                let moved = renumbered(&store.poly(factor).poly, order.len(), &|var| levels[&var]);
                                let is_negated = moved.leading().is_negative();
                                (table.intern(moved.normalized()), is_negated)
                            });
                            signs = signs.mirrored_if(is_negated);
                            ids.push(id);
                        }
                        matrix.atom(ids, signs, table)
                    }
                };
                gates.insert(part, gate);
            }
        }
        let roots: Vec<usize> = conjuncts.iter().map(|conjunct| gates[conjunct]).collect();
        matrix.junction(Mode::All, roots.clone());
        matrix.settled = vec![Vec::new(); order.len() + 1];
        Ok((matrix, roots))
    }

    fn push(&mut self, gate: Gate, cost: Cost, need: usize) -> usize {
        self.gates.push(gate);
        self.costs.push(cost);
        self.needs.push(need);
        self.values.push(None);
        self.visits.push(0);
        self.gates.len() - 1
    }

    fn atom(&mut self, mut ids: Vec<Id>, signs: Signs, table: &Table) -> usize {
        sort::by_key(&mut ids, |&id| table[id].level);
        let level = table[ids[ids.len() - 1]].level;
        let degree =
            ids.iter().filter(|&&id| table[id].level == level).map(|&id| table[id].degree).fold(0, u64::saturating_add);
        let size = ids.iter().map(|&id| table[id].total_degree.saturating_mul(table[id].poly.len() as u64));
        let cost = (level, signs.is_order(), degree, size.fold(0, u64::saturating_add));
        let need = table[ids[0]].level + 1;
        self.push(Gate::Atom(ids, signs), cost, need)
    }

    fn junction(&mut self, mode: Mode, mut parts: Vec<usize>) -> usize {
        sort::by_key(&mut parts, |&part| self.costs[part]);
        let combined = |a: Cost, b: Cost| (a.0.max(b.0), a.1 || b.1, a.2.saturating_add(b.2), a.3.saturating_add(b.3));
        let cost = parts.iter().map(|&part| self.costs[part]).fold((0, false, 0, 0), combined);
        let need = parts.iter().map(|&part| self.needs[part]).min().unwrap_or(0);
        self.push(Gate::Junction(mode, parts), cost, need)
    }

    /// Forgets what the last of so many coordinates has settled.
    pub(super) fn retract(&mut self, coordinates: usize) {
        for gate in self.settled[coordinates].drain(..) {
            self.values[gate] = None;
        }
    }

    /// The truth of the whole, if the signs at a point with so many coordinates settle it.
    pub(super) fn evaluate(&mut self, coordinates: usize, sign_of: SignOf) -> Result<Option<bool>> {
        self.evaluations += 1;
        let whole = self.gates.len() - 1;
        // A gate, the place of its next part, and whether a part before that is open.
        let mut pending = vec![(whole, 0, false)];
        'gates: while let Some((gate, mut place, mut is_open)) = pending.pop() {
            let value = match &self.gates[gate] {
                _ if self.values[gate].is_some() => continue,
                Gate::Atom(ids, signs) => sign_of_product(ids, sign_of)?.map(|sign| signs.has(sign)),
                Gate::Junction(mode, parts) => loop {
                    let Some(&part) = parts.get(place) else { break (!is_open).then_some(!mode.decisive()) };
                    match self.values[part] {
                        Some(value) if value == mode.decisive() => break Some(value),
                        Some(_) => {}
                        None if self.visits[part] == self.evaluations || self.needs[part] > coordinates => {
                            is_open = true
                        }
                        None => {
                            pending.extend([(gate, place, is_open), (part, 0, false)]);
                            continue 'gates;
                        }
                    }
                    place += 1;
                },
            };
            self.visits[gate] = self.evaluations;
            self.values[gate] = value;
            self.settled[coordinates].extend(value.map(|_| gate));
        }
        Ok(self.values[whole])
    }

    /// Why the whole has the truth value that it has just been found to have.
    pub(super) fn implicant(&mut self, sign_of: SignOf) -> Result<Implicant> {
        self.evaluations += 1;
        let whole = self.gates.len() - 1;
        let mut implicant = Implicant { polys: Vec::new(), is_closed: true, parts: Vec::new() };
        let mut pending = vec![whole];
        while let Some(gate) = pending.pop() {
            if std::mem::replace(&mut self.visits[gate], self.evaluations) == self.evaluations {
                continue;
            }
            let value = self.values[gate];
            match &self.gates[gate] {
                Gate::Atom(ids, signs) => {
                    let held = if value == Some(true) { *signs } else { !*signs };
                    implicant.is_closed &= held.meets(Signs::ZERO);
                    for (place, &id) in ids.iter().enumerate() {
                        // A factor that vanishes is reason enough.
                        if sign_of(id)? == Some(Ordering::Equal) {
                            implicant.polys.truncate(implicant.polys.len() - place);
                            implicant.polys.push(id);
                            break;
                        }
                        implicant.polys.push(id);
                    }
                }
                Gate::Junction(mode, parts) => {
                    let count = if value == Some(mode.decisive()) { 1 } else { parts.len() };
                    pending.extend(parts.iter().filter(|&&part| self.values[part] == value).take(count));
                    if gate == whole {
                        implicant.parts.clone_from(&pending);
                    }
                }
            }
        }
        Ok(implicant)
    }
}

fn sign_of_product(ids: &[Id], sign_of: SignOf) -> Result<Option<Ordering>> {
    let mut product = Ordering::Greater;
    for &id in ids {
        match sign_of(id)? {
            Some(Ordering::Less) => product = product.reverse(),
            Some(Ordering::Greater) => {}
            other => return Ok(other),
        }
    }
    Ok(Some(product))
}
