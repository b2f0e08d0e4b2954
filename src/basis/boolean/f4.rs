//! Faugère's F4 in the Boolean ring.
//!
//! No order is admissible there, so this is a completion in F_2[x] with the equations x² + x left implicit, as by
//! Gerdt and Zinin: the pair of g with x² + x is the product x·g. Gebauer and Möller's criteria discard pairs.

use super::echelon::Echelon;
use super::matrix::{Matrix, normal_forms};
use super::ring::{BooleanRing, ONE, Terms};
use crate::basis::monomials::{BitSets, Monomial, Ordered, Packing, pairs};
use crate::control::{Charge, Result};
use crate::sort;
use std::collections::BTreeMap;

/// The tasks of one matrix: trades building the same reducers again against rows that a low element would have spared.
const BATCH: usize = 1 << 13;
/// Estimates for an element without its terms, and for a task in a list that may have doubled.
const ELEMENT_BYTES: usize = 64;
const TASK_BYTES: usize = 48;
/// Nanoseconds to insert an element: for each earlier one, and for each of its terms.
const PAIRING_COST: f64 = 30.0;
const TERM_COST: f64 = 4.0;

#[derive(Clone, Copy)]
enum Task {
    Generator(usize),
    /// An element and a variable of its leading monomial.
    Square(usize, usize),
    /// An earlier element and a later one.
    Pair(usize, usize),
}

struct Element {
    terms: Terms,
    /// By how much the degree of the polynomial exceeds that of its leading monomial.
    excess: u32,
    /// Whether no later leading monomial divides its own.
    minimal: bool,
}

pub(super) struct Completion<'a> {
    generators: &'a [Terms],
    elements: Vec<Element>,
    /// The bits of each leading monomial, one after another.
    leads: Vec<u64>,
    /// By the degree of their polynomials.
    tasks: BTreeMap<u32, Vec<Task>>,
    /// An estimate of the nanoseconds so far.
    cost: f64,
    memory: Charge<'a>,
}

fn degree(terms: &[Monomial], boolean: &BooleanRing) -> u32 {
    terms.iter().map(|&m| boolean.degree(m)).max().unwrap_or(0)
}

impl<'a> Completion<'a> {
    pub fn new<'t: 'a>(generators: &'a [Terms], boolean: &BooleanRing<'t>) -> Result<Self> {
        let mut tasks = BTreeMap::<u32, Vec<Task>>::new();
        for (i, terms) in generators.iter().enumerate() {
            tasks.entry(degree(terms, boolean)).or_default().push(Task::Generator(i));
        }
        Ok(Completion {
            generators,
            elements: Vec::new(),
            leads: Vec::new(),
            tasks,
            cost: 0.0,
            memory: boolean.cx.charge(0.0)?,
        })
    }

    /// The minimal elements, shortest first.
    fn divisors(&self) -> Vec<&[Monomial]> {
        let mut divisors: Vec<&[Monomial]> = self.elements.iter().filter(|g| g.minimal).map(|g| &g.terms[..]).collect();
        sort::by_word(&mut divisors, |terms| terms.len() as u64);
        divisors
    }

    /// Whether an element after `later` splits the pair of these leading monomials.
    fn is_chained(&self, ends: [&[u64]; 2], lcm: &[u64], later: usize) -> bool {
        let mut leads = self.leads[(later + 1) * lcm.len()..].chunks_exact(lcm.len());
        // The first word rules out nearly all.
        leads.any(|lead| BitSets.word_divides(lead[0], lcm[0]) && pairs::splits(&BitSets, lead, ends, lcm))
    }

    /// The multiples to be reduced for some tasks.
    fn multiples(&self, tasks: &[Task], boolean: &mut BooleanRing) -> Result<Vec<(Monomial, &[Monomial])>> {
        let mut generators = Vec::new();
        let mut products = Vec::new();
        let mut pace = boolean.cx.pace();
        for &task in tasks {
            pace.step(self.leads.len())?;
            match task {
                Task::Generator(i) => generators.push((ONE, &self.generators[i][..])),
                Task::Square(i, var) if self.elements[i].minimal => products.push((boolean.monomial([var])?, i)),
                Task::Square(..) => {}
                Task::Pair(i, j) => {
                    let [a, b] = [i, j].map(|i| self.elements[i].terms[0]);
                    let lcm = boolean.product(a, b)?;
                    if !self.is_chained([boolean.set(a), boolean.set(b)], boolean.set(lcm), j) {
                        products.extend([(boolean.without(b, a)?, i), (boolean.without(a, b)?, j)]);
                    }
                }
            }
        }
        products.sort_unstable();
        products.dedup();
        generators.extend(products.into_iter().map(|(multiplier, i)| (multiplier, &self.elements[i].terms[..])));
        Ok(generators)
    }

    /// For an element whose leading monomial is not a multiple of an earlier one.
    fn insert(&mut self, terms: Terms, boolean: &BooleanRing) -> Result<()> {
        let new = self.elements.len();
        let lead = boolean.set(terms[0]);
        let lead_degree = boolean.degree(terms[0]);
        let excess = degree(&terms, boolean) - lead_degree;
        let earlier = self.leads.chunks_exact(lead.len());
        let candidates = earlier.clone().enumerate().filter(|&(i, _)| self.elements[i].minimal);
        let partners = pairs::partners(&BitSets, lead, candidates, true, boolean.cx)?;
        for &i in &partners {
            let partner = &self.elements[i];
            let lcm_degree: u32 =
                boolean.set(partner.terms[0]).iter().zip(lead).map(|(a, b)| (a | b).count_ones()).sum();
            self.tasks.entry(lcm_degree + excess.max(partner.excess)).or_default().push(Task::Pair(i, new));
        }
        for (old, other) in self.elements.iter_mut().zip(earlier) {
            old.minimal = old.minimal && !BitSets.divides(lead, other);
        }
        // A leading variable alone is coprime to the rest of x·g, which then reduces to zero.
        if lead_degree > 1 {
            let squares = boolean.variables(terms[0]).map(|var| Task::Square(new, var));
            self.tasks.entry(lead_degree + excess + 1).or_default().extend(squares);
        }
        self.memory.grow(ELEMENT_BYTES + 4 * terms.len() + TASK_BYTES * (partners.len() + lead_degree as usize))?;
        self.cost += PAIRING_COST * new as f64 + TERM_COST * terms.len() as f64;
        self.leads.extend(lead);
        self.elements.push(Element { terms, excess, minimal: true });
        boolean.cx.check()
    }

    /// The reduced basis, ascending, unless the work so far would exceed `allowance` nanoseconds. It can be resumed.
    pub fn run(&mut self, allowance: f64, boolean: &mut BooleanRing) -> Result<Option<Vec<Terms>>> {
        let cx = boolean.cx;
        while let Some((&degree, tasks)) = self.tasks.first_key_value() {
            cx.report("Boolean basis", self.elements.len(), 0)?;
            let count = tasks.len().min(BATCH);
            let multiples = self.multiples(&tasks[..count], boolean)?;
            let Some(matrix) = Matrix::new(&multiples, &self.divisors(), allowance - self.cost, boolean)? else {
                return Ok(None);
            };
            let rows = multiples.len() as f64;
            let words = matrix.words() as f64;
            let cost = self.cost + matrix.cost + rows * words * rows.min(64.0 * words) / 64.0;
            if cost > allowance {
                return Ok(None);
            }
            self.cost = cost;
            self.tasks.entry(degree).or_default().drain(..count);
            self.tasks.retain(|_, tasks| !tasks.is_empty());
            let mut echelon = Echelon::default();
            echelon.extend(matrix.remainders(cx)?, matrix.words(), cx)?;
            let found = matrix.polynomials(echelon.reduced(cx)?, cx)?;
            if found.last().is_some_and(|terms| terms[0] == ONE) {
                return Ok(Some(vec![vec![ONE]]));
            }
            found.into_iter().try_for_each(|terms| self.insert(terms, boolean))?;
        }
        let divisors = self.divisors();
        let tails = normal_forms(&divisors.iter().map(|terms| &terms[1..]).collect::<Vec<_>>(), &divisors, boolean)?;
        let mut basis: Vec<Terms> =
            divisors.iter().zip(tails).map(|(terms, tail)| [&terms[..1], &tail].concat()).collect();
        sort::by(&mut basis, |a, b| boolean.compare(a[0], b[0]));
        Ok(Some(basis))
    }
}
