//! Critical pairs by degree, under Gebauer and Möller's criteria.

use super::divisors::Divisors;
use super::packing::NONE;
use super::store::Store;
use super::symbolic::Request;
use crate::control::{Context, Result};
use std::collections::BTreeMap;

#[derive(Default)]
pub(super) struct Pairs {
    /// The earlier element comes first. A generator is paired with [`NONE`].
    waiting: BTreeMap<i128, Vec<[u32; 2]>>,
    count: usize,
    /// The elements whose leading monomials are minimal, ascending by age.
    pub minimal: Vec<u32>,
}

fn lcm(store: &Store, [i, j]: [u32; 2]) -> impl Iterator<Item = u64> {
    store.lead(i).iter().zip(store.lead(j)).map(|(&a, &b)| b + store.packing.excess(a, b))
}

impl Pairs {
    pub fn len(&self) -> usize {
        self.count
    }

    fn push(&mut self, degree: i128, pair: [u32; 2]) {
        self.waiting.entry(degree).or_default().push(pair);
        self.count += 1;
    }

    pub fn add_generator(&mut self, element: u32, store: &Store) {
        self.push(store.packing.degree(store.lead(element)), [NONE, element]);
    }

    /// Pairs a new element with one partner for each minimal generator of the quotient of the leading ideal by it.
    pub fn insert(&mut self, element: u32, store: &Store, divisors: &mut Divisors) {
        let (packing, lead) = (&store.packing, store.lead(element));
        let (mut partners, mut quotients, mut variables) = (Vec::new(), Vec::new(), vec![0; lead.len()]);
        let mut quotient = vec![0; lead.len()];
        // Most quotients are multiples of those that are variables, so they are dropped in passing.
        for &other in self.minimal.iter().rev() {
            let (theirs, mut ruled_out, mut coprime, mut occupied) = (store.lead(other), 0, true, 0);
            for ((q, variables), (&a, &b)) in quotient.iter_mut().zip(&variables).zip(theirs.iter().zip(lead)) {
                *q = packing.excess(a, b);
                (ruled_out, coprime) = (ruled_out | *q & variables, coprime && *q == a);
                occupied += usize::from(*q != 0);
            }
            // A coprime partner's quotient is a minimal leading monomial, so it could rule out no other partner.
            if ruled_out == 0 && !coprime {
                partners.push(other);
                quotients.extend_from_slice(&quotient);
                if occupied == 1 {
                    variables.iter_mut().zip(&quotient).for_each(|(mask, &q)| *mask |= packing.lone_variable(q));
                }
            }
        }
        // A divisor is lexicographically smaller than its multiples.
        let mut order: Vec<usize> = (0..partners.len()).collect();
        order.sort_by_key(|&i| packing.nth(&quotients, i));
        let mut kept: Vec<&[u64]> = Vec::new();
        for i in order {
            let quotient = packing.nth(&quotients, i);
            if !kept.iter().any(|smaller| packing.divides(smaller, quotient)) {
                kept.push(quotient);
                let pair = [partners[i], element];
                self.push(packing.degree(&lcm(store, pair).collect::<Vec<_>>()), pair);
            }
        }
        self.minimal.retain(|&other| {
            let redundant = packing.divides(lead, store.lead(other));
            if redundant {
                divisors.retire(other);
            }
            !redundant
        });
        self.minimal.push(element);
        divisors.insert(element, store);
    }

    /// Takes the pairs of the lowest degree.
    pub fn select(&mut self) -> Option<(i128, Vec<[u32; 2]>)> {
        self.waiting.pop_first().inspect(|(_, pairs)| self.count -= pairs.len())
    }
}

/// The rows for some pairs: of the multiples with one leading monomial, one reduces the others.
pub(super) fn request(pairs: &[[u32; 2]], store: &Store, divisors: &mut Divisors, cx: &Context) -> Result<Request> {
    let (mut request, mut halves, mut pace) = (Request::new(&store.packing), Vec::new(), cx.pace());
    for &[i, j] in pairs {
        pace.step(64 + store.elements.len() / 16)?;
        if i == NONE {
            let lead = request.leads.intern(store.lead(j));
            request.sources.push((lead, j));
            continue;
        }
        let m: Vec<u64> = lcm(store, [i, j]).collect();
        let splits = |k: u32| [i, j].iter().all(|&end| !lcm(store, [end, k]).eq(m.iter().copied()));
        if !divisors.any_since(j + 1, &m, store, &splits) {
            let lead = request.leads.intern(&m);
            halves.extend([(lead, i), (lead, j)]);
        }
    }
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
