//! Faugère's F4 in the Boolean ring.
//!
//! No order is admissible there, so this is a completion in F_2[x] with the equations x² + x left implicit, as by
//! Gerdt and Zinin: the pair of g with x² + x is the product x·g. Gebauer and Möller's criteria discard pairs.

use super::echelon::Echelon;
use super::matrix::{Matrix, normal_forms};
use super::table::{Monomial, ONE, Table, Terms, is_subset};
use crate::control::{Charge, Result};
use std::collections::BTreeMap;

/// The tasks of one matrix: trades building the same reducers again against rows that a low element would have spared.
const BATCH: usize = 1 << 13;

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

fn degree(terms: &[Monomial], table: &Table) -> u32 {
    terms.iter().map(|&m| table.degree(m)).max().unwrap_or(0)
}

impl<'a> Completion<'a> {
    pub fn new<'t: 'a>(generators: &'a [Terms], table: &Table<'t>) -> Result<Self> {
        let mut tasks = BTreeMap::<u32, Vec<Task>>::new();
        for (i, terms) in generators.iter().enumerate() {
            tasks.entry(degree(terms, table)).or_default().push(Task::Generator(i));
        }
        Ok(Completion {
            generators,
            elements: Vec::new(),
            leads: Vec::new(),
            tasks,
            cost: 0.0,
            memory: table.cx.charge(0.0)?,
        })
    }

    /// The minimal elements, shortest first.
    fn divisors(&self) -> Vec<&[Monomial]> {
        let mut divisors: Vec<&[Monomial]> = self.elements.iter().filter(|g| g.minimal).map(|g| &g.terms[..]).collect();
        divisors.sort_by_key(|terms| terms.len());
        divisors
    }

    /// Whether a later element lies between the two, with smaller least common multiples.
    fn has_chain(&self, [a, b, lcm]: [&[u64]; 3], later: usize) -> bool {
        let spans = |x: &[u64], y: &[u64]| x.iter().zip(y).zip(lcm).all(|((x, y), lcm)| x | y == *lcm);
        let mut leads = self.leads[(later + 1) * lcm.len()..].chunks_exact(lcm.len());
        leads.any(|lead| lead[0] & !lcm[0] == 0 && is_subset(lead, lcm) && !spans(a, lead) && !spans(b, lead))
    }

    /// The multiples to be reduced for some tasks.
    fn multiples(&self, tasks: &[Task], table: &mut Table) -> Result<Vec<(Monomial, &[Monomial])>> {
        let (mut generators, mut products, mut pace) = (Vec::new(), Vec::new(), table.cx.pace());
        for &task in tasks {
            pace.step(self.leads.len())?;
            match task {
                Task::Generator(i) => generators.push((ONE, &self.generators[i][..])),
                Task::Square(i, var) if self.elements[i].minimal => products.push((table.monomial([var])?, i)),
                Task::Square(..) => {}
                Task::Pair(i, j) => {
                    let [a, b] = [i, j].map(|i| self.elements[i].terms[0]);
                    let lcm = table.product(a, b)?;
                    if !self.has_chain([a, b, lcm].map(|m| table.set(m)), j) {
                        products.extend([(table.without(b, a)?, i), (table.without(a, b)?, j)]);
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
    fn insert(&mut self, terms: Terms, table: &Table) -> Result<()> {
        let (new, lead, lead_degree) = (self.elements.len(), table.set(terms[0]), table.degree(terms[0]));
        let excess = degree(&terms, table) - lead_degree;
        // Of the pairs with the same or a larger lcm, the first serves for all, and a coprime one needs no work.
        let mut partners = Vec::new();
        for (i, (old, other)) in self.elements.iter_mut().zip(self.leads.chunks_exact(lead.len())).enumerate() {
            if old.minimal {
                let extra: u32 = other.iter().zip(lead).map(|(a, b)| (a & !b).count_ones()).sum();
                partners.push((extra, other.iter().zip(lead).any(|(a, b)| a & b != 0), i));
                old.minimal = !is_subset(lead, other);
            }
        }
        if partners.iter().all(|&(_, overlaps, _)| !overlaps) {
            partners.clear();
        }
        partners.sort_unstable();
        let (mut extras, mut pace) = (Vec::<u64>::new(), table.cx.pace());
        for (extra, overlaps, i) in partners {
            pace.step(1 + extras.len())?;
            let other = &self.leads[i * lead.len()..][..lead.len()];
            if !extras.chunks_exact(lead.len()).any(|known| is_subset(known, other)) {
                extras.extend(other.iter().zip(lead).map(|(a, b)| a & !b));
                if overlaps {
                    let degree = lead_degree + extra + excess.max(self.elements[i].excess);
                    self.tasks.entry(degree).or_default().push(Task::Pair(i, new));
                }
            }
        }
        // A leading variable alone is coprime to the rest of x·g, which then reduces to zero.
        if lead_degree > 1 {
            let squares = table.variables(terms[0]).map(|var| Task::Square(new, var));
            self.tasks.entry(lead_degree + excess + 1).or_default().extend(squares);
        }
        self.memory.grow(64 + 4 * terms.len() + 48 * (extras.len() / lead.len() + lead_degree as usize))?;
        self.cost += 30.0 * new as f64 + 4.0 * terms.len() as f64;
        self.leads.extend(lead);
        self.elements.push(Element { terms, excess, minimal: true });
        table.cx.check()
    }

    /// The reduced basis, ascending, unless the work so far would exceed `allowance` nanoseconds. It can be resumed.
    pub fn run(&mut self, allowance: f64, table: &mut Table) -> Result<Option<Vec<Terms>>> {
        let cx = table.cx;
        while let Some((&degree, tasks)) = self.tasks.first_key_value() {
            cx.report("Boolean basis", self.elements.len(), 0)?;
            let count = tasks.len().min(BATCH);
            let multiples = self.multiples(&tasks[..count], table)?;
            let Some(matrix) = Matrix::new(&multiples, &self.divisors(), allowance - self.cost, table)? else {
                return Ok(None);
            };
            let (rows, words) = (multiples.len() as f64, matrix.words() as f64);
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
            found.into_iter().try_for_each(|terms| self.insert(terms, table))?;
        }
        let divisors = self.divisors();
        let tails = normal_forms(&divisors.iter().map(|terms| &terms[1..]).collect::<Vec<_>>(), &divisors, table)?;
        let mut basis: Vec<Terms> =
            divisors.iter().zip(tails).map(|(terms, tail)| [&terms[..1], &tail].concat()).collect();
        basis.sort_unstable_by(|a, b| table.compare(a[0], b[0]));
        Ok(Some(basis))
    }
}
