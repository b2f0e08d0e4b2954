//! The critical pairs that wait, by degree, and the rows that they ask for.

use super::divisors::Divisors;
use super::store::Store;
use super::symbolic::Request;
use crate::basis::monomials::pairs::{partners, splits};
use crate::basis::monomials::{NONE, Packing};
use crate::control::{Context, Result};
use std::collections::BTreeMap;

/// Two elements, the earlier first. A generator is paired with [`NONE`].
pub(super) type Pair = [u32; 2];

pub(super) struct Pairs {
    /// Only elements with the same leading exponent of this variable are paired.
    component: Option<usize>,
    waiting: BTreeMap<i128, Vec<Pair>>,
    count: usize,
    /// The elements whose leading monomials are minimal, ascending by age.
    pub minimal: Vec<u32>,
}

fn lcm(store: &Store, [i, j]: Pair) -> Vec<u64> {
    store.lead(i).iter().zip(store.lead(j)).map(|(&a, &b)| store.fields.lcm(a, b)).collect()
}

impl Pairs {
    pub fn new(component: Option<usize>) -> Pairs {
        Pairs { component, waiting: BTreeMap::new(), count: 0, minimal: Vec::new() }
    }

    pub fn len(&self) -> usize {
        self.count
    }

    fn push(&mut self, degree: i128, pair: Pair) {
        self.waiting.entry(degree).or_default().push(pair);
        self.count += 1;
    }

    pub fn add_generator(&mut self, element: u32, store: &Store) {
        self.push(store.order.degree(store.lead(element)), [NONE, element]);
    }

    /// Pairs a new element with its partners, and retires the elements that it makes redundant.
    pub fn insert(&mut self, element: u32, store: &Store, divisors: &mut Divisors, cx: &Context) -> Result<()> {
        let lead = store.lead(element);
        // Of two partners that would do, the later is further reduced.
        let latest_first = self.minimal.iter().rev().map(|&other| (other as usize, store.lead(other)));
        let field = self.component.map(|var| store.fields.layout.locate(var));
        let is_near = |other: &[u64]| field.as_ref().is_none_or(|field| field.exponent(other) == field.exponent(lead));
        for partner in partners(&store.fields, lead, latest_first.filter(|other| is_near(other.1)), true, cx)? {
            let pair = [partner as u32, element];
            self.push(store.order.degree(&lcm(store, pair)), pair);
        }
        self.minimal.retain(|&other| {
            let redundant = store.fields.divides(lead, store.lead(other));
            if redundant {
                divisors.retire(other);
            }
            !redundant
        });
        self.minimal.push(element);
        divisors.insert(element, store);
        Ok(())
    }

    /// Takes the pairs of the lowest degree.
    pub fn select(&mut self) -> Option<(i128, Vec<Pair>)> {
        self.waiting.pop_first().inspect(|(_, pairs)| self.count -= pairs.len())
    }
}

/// The rows for some pairs: of the multiples with one leading monomial, one reduces the others.
pub(super) fn request(pairs: &[Pair], store: &Store, divisors: &mut Divisors, cx: &Context) -> Result<Request> {
    let mut request = Request::new(&store.fields);
    let mut halves = Vec::new();
    let mut pace = cx.pace();
    for &[i, j] in pairs {
        pace.step(64 + store.elements.len() / 16)?;
        if i == NONE {
            let lead = request.leads.intern(store.lead(j));
            request.sources.push((lead, j));
            continue;
        }
        let lcm = lcm(store, [i, j]);
        let ends = [store.lead(i), store.lead(j)];
        if !divisors.any_since(j + 1, &lcm, store, &|later| splits(&store.fields, store.lead(later), ends, &lcm)) {
            let lead = request.leads.intern(&lcm);
            halves.extend([(lead, i), (lead, j)]);
        }
    }
    // Pairs with one lcm often share an element, whose multiple is needed once.
    halves.sort_unstable();
    halves.dedup();
    request.reducers = vec![NONE; request.leads.len()];
    for same in halves.chunk_by(|a, b| a.0 == b.0) {
        let (&(lead, reducer), others) = same.split_last().expect("a chunk is not empty");
        request.reducers[lead as usize] = reducer;
        request.sources.extend(others);
    }
    Ok(request)
}
