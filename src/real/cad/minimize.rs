//! A short union of sign conditions that holds on some cells and on no others.
//!
//! Each conjunction grows greedily from one cell until it excludes all the others, and is then relaxed. A greedy cover
//! picks among those. The complement is tried as well.

use super::decomposition::Cell;
use crate::control::{Context, Result};
use crate::real::formula::Signs;
use crate::sort;

/// Conjunctions are grown from this many cells that are already covered, for the sake of a better choice.
const EXTRA_SEEDS: usize = 24;
/// The most pairs of inseparable cells that are reported.
const MOST_CONFLICTS: usize = 32;

/// Conditions on polynomials, by their places.
pub(super) type Cube = Vec<(usize, Signs)>;

pub(super) struct Cover {
    /// Whether the union is that of the other cells.
    pub is_negated: bool,
    pub cubes: Vec<Cube>,
}

#[derive(Clone, PartialEq)]
struct CellSet(Vec<u64>);

impl CellSet {
    fn of(cells: &[&Cell], is_member: impl Fn(&Cell) -> bool) -> CellSet {
        let word = |chunk: &[&Cell]| chunk.iter().zip(0..).map(|(cell, bit)| u64::from(is_member(cell)) << bit).sum();
        CellSet(cells.chunks(64).map(word).collect())
    }

    fn and(&self, other: &CellSet) -> CellSet {
        CellSet(self.0.iter().zip(&other.0).map(|(a, b)| a & b).collect())
    }

    fn without(&self, other: &CellSet) -> CellSet {
        CellSet(self.0.iter().zip(&other.0).map(|(a, b)| a & !b).collect())
    }

    fn common(&self, other: &CellSet) -> u32 {
        self.0.iter().zip(&other.0).map(|(a, b)| (a & b).count_ones()).sum()
    }

    fn has(&self, cell: usize) -> bool {
        self.0[cell / 64] >> (cell % 64) & 1 == 1
    }

    fn first(&self) -> Option<usize> {
        self.0.iter().position(|&word| word != 0).map(|word| 64 * word + self.0[word].trailing_zeros() as usize)
    }
}

struct Atom {
    poly: usize,
    signs: Signs,
    cost: usize,
    /// The cells inside on all of which it holds.
    covered: CellSet,
    /// The cells outside that it does not exclude.
    admitted: CellSet,
}

struct Problem<'a> {
    atoms: Vec<Atom>,
    inside: CellSet,
    outside: CellSet,
    cx: &'a Context,
}

/// A conjunction, by the places of its atoms.
struct Candidate {
    atoms: Vec<usize>,
    covered: CellSet,
    cost: usize,
}

/// The cover, or else pairs of cells that no signs separate. `costs` has the length of an atom on each polynomial.
pub(super) fn shortest_cover<'c>(
    inside: &[&'c Cell],
    outside: &[&'c Cell],
    costs: &[usize],
    cx: &Context,
) -> Result<std::result::Result<Cover, Vec<[&'c Cell; 2]>>> {
    let direct = Problem::new(inside, outside, costs, cx)?;
    let mut conflicts = Vec::new();
    for (place, &cell) in inside.iter().enumerate() {
        cx.check()?;
        let exact = direct.atoms.iter().filter(|atom| atom.signs == cell.signs[atom.poly]);
        conflicts.extend(direct.admitted(exact).first().map(|other| [inside[place], outside[other]]));
        if conflicts.len() == MOST_CONFLICTS {
            break;
        }
    }
    if !conflicts.is_empty() {
        return Ok(Err(conflicts));
    }
    let (cost, cubes) = direct.solve(inside)?;
    let (negated_cost, negated) = Problem::new(outside, inside, costs, cx)?.solve(outside)?;
    Ok(Ok(if cost <= negated_cost {
        Cover { is_negated: false, cubes }
    } else {
        Cover { is_negated: true, cubes: negated }
    }))
}

impl<'a> Problem<'a> {
    fn new(inside: &[&Cell], outside: &[&Cell], costs: &[usize], cx: &'a Context) -> Result<Self> {
        cx.afford((costs.len() * (inside.len() + outside.len())) as f64)?;
        let mut atoms = Vec::new();
        for (poly, &cost) in costs.iter().enumerate() {
            cx.check()?;
            for signs in Signs::RELATIONS {
                let covered = CellSet::of(inside, |cell| cell.signs[poly].is_within(signs));
                let admitted = CellSet::of(outside, |cell| cell.signs[poly].meets(signs));
                atoms.push(Atom { poly, signs, cost, covered, admitted });
            }
        }
        Ok(Problem { atoms, inside: CellSet::of(inside, |_| true), outside: CellSet::of(outside, |_| true), cx })
    }

    fn admitted<'s>(&self, atoms: impl Iterator<Item = &'s Atom>) -> CellSet {
        atoms.fold(self.outside.clone(), |set, atom| set.and(&atom.admitted))
    }

    fn is_implicant(&self, atoms: &[usize]) -> bool {
        self.admitted(atoms.iter().map(|&atom| &self.atoms[atom])).first().is_none()
    }

    fn covered(&self, atoms: &[usize]) -> CellSet {
        atoms.iter().fold(self.inside.clone(), |set, &atom| set.and(&self.atoms[atom].covered))
    }

    /// A conjunction that holds on a seed and on many wanted cells. `thrift` is the weight of an atom's length.
    fn grow(&self, seed: usize, wanted: &CellSet, thrift: f64) -> Result<Candidate> {
        let usable: Vec<usize> = (0..self.atoms.len()).filter(|&atom| self.atoms[atom].covered.has(seed)).collect();
        let mut kept = wanted.clone();
        let mut admitted = self.outside.clone();
        let mut chosen = Vec::new();
        while admitted.first().is_some() {
            self.cx.check()?;
            let [good, bad] = [kept.common(&kept), admitted.common(&admitted)].map(f64::from);
            // Quinlan's information gain, and where that says nothing, the number of cells excluded.
            let score = |&atom: &usize| {
                let atom = &self.atoms[atom];
                let [still_good, still_bad] =
                    [kept.common(&atom.covered), admitted.common(&atom.admitted)].map(f64::from);
                let gain = still_good * ((still_good / (still_good + still_bad)).ln() - (good / (good + bad)).ln());
                (still_bad < bad)
                    .then(|| (gain.max(0.0) + 1e-3 * (1.0 - still_bad / bad)) / (atom.cost as f64).powf(thrift))
            };
            let scored = usable.iter().rev().filter_map(|atom| Some((score(atom)?, *atom)));
            let (_, best) = scored.max_by(|a, b| a.0.total_cmp(&b.0)).expect("the seed is in no conflict");
            kept = kept.and(&self.atoms[best].covered);
            admitted = admitted.and(&self.atoms[best].admitted);
            chosen.push(best);
        }
        self.relax(&mut chosen, &usable)?;
        let cost = chosen.iter().map(|&atom| self.atoms[atom].cost).sum();
        Ok(Candidate { covered: self.covered(&chosen), atoms: chosen, cost })
    }

    /// Drops the atoms that are not needed, and exchanges others for ones that cover more or are shorter.
    fn relax(&self, chosen: &mut Vec<usize>, usable: &[usize]) -> Result<()> {
        for _ in 0..2 {
            sort::by_key(chosen, |&atom| self.atoms[atom].cost);
            for place in (0..chosen.len()).rev() {
                self.cx.check()?;
                let before = self.covered(chosen);
                let old = chosen.remove(place);
                if self.is_implicant(chosen) {
                    continue;
                }
                let admitted = self.admitted(chosen.iter().map(|&atom| &self.atoms[atom]));
                let covered = self.covered(chosen);
                let count = before.common(&before);
                let serves = |&&atom: &&usize| {
                    admitted.common(&self.atoms[atom].admitted) == 0
                        && before.common(&self.atoms[atom].covered) == count
                };
                let merit = |&&atom: &&usize| (!covered.common(&self.atoms[atom].covered), self.atoms[atom].cost);
                chosen.insert(place, usable.iter().filter(serves).min_by_key(merit).copied().unwrap_or(old));
            }
        }
        Ok(())
    }

    /// The length and the conjunctions of a cover.
    fn solve(&self, inside: &[&Cell]) -> Result<(usize, Vec<Cube>)> {
        // Cells of a high dimension give conjunctions that take in their boundaries.
        let mut seeds: Vec<usize> = (0..inside.len()).collect();
        sort::by_key(&mut seeds, |&cell| inside[cell].path.iter().filter(|&&place| place % 2 == 1).count());
        let mut pool: Vec<Candidate> = Vec::new();
        for thrift in [0.25, 1.0] {
            let mut open = self.inside.clone();
            for &seed in &seeds {
                if open.has(seed) {
                    pool.push(self.grow(seed, &open, thrift)?);
                    open = open.without(&pool[pool.len() - 1].covered);
                }
            }
        }
        if pool.iter().all(|candidate| candidate.covered != self.inside) {
            for &seed in seeds.iter().step_by(seeds.len().div_ceil(EXTRA_SEEDS).max(1)) {
                pool.push(self.grow(seed, &self.inside, 0.5)?);
            }
        }
        let covers = [0.0, 1.0].map(|thrift| self.pick(&pool, thrift));
        let cost = |cover: &Vec<&Candidate>| cover.iter().map(|candidate| candidate.cost).sum::<usize>();
        let best = covers.into_iter().min_by_key(cost).unwrap_or_default();
        let cube = |candidate: &&Candidate| {
            candidate.atoms.iter().map(|&a| (self.atoms[a].poly, self.atoms[a].signs)).collect()
        };
        Ok((cost(&best), best.iter().map(cube).collect()))
    }

    fn pick<'p>(&self, pool: &'p [Candidate], thrift: f64) -> Vec<&'p Candidate> {
        let mut cover: Vec<&Candidate> = Vec::new();
        let mut open = self.inside.clone();
        while open.first().is_some() {
            let merit = |c: &Candidate| f64::from(open.common(&c.covered)) / (c.cost as f64 + 1.0).powf(thrift + 0.01);
            let best = pool.iter().max_by(|a, b| merit(a).total_cmp(&merit(b))).expect("the pool covers every cell");
            open = open.without(&best.covered);
            cover.push(best);
        }
        sort::by_key(&mut cover, |candidate| candidate.cost);
        for place in (0..cover.len()).rev() {
            let left = cover.remove(place);
            if cover.iter().fold(left.covered.clone(), |own, other| own.without(&other.covered)).first().is_some() {
                cover.insert(place, left);
            }
        }
        cover
    }
}
