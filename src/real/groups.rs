//! Conjuncts that share no variable are solved apart.

use super::formula::{Formula, Store};
use crate::sort;

/// The places of the conjuncts that these variables link, in groups from the smallest on, and of those without any.
pub(crate) fn connected(store: &Store, conjuncts: &[Formula], variables: &[usize]) -> (Vec<Vec<usize>>, Vec<usize>) {
    let mut users: Vec<Vec<usize>> = vec![Vec::new(); store.vars];
    let mut is_linking = vec![false; store.vars];
    variables.iter().for_each(|&var| is_linking[var] = true);
    let linking = |place: usize| store.free_variables(conjuncts[place]).iter().filter(|&&var| is_linking[var]);
    (0..conjuncts.len()).for_each(|place| linking(place).for_each(|&var| users[var].push(place)));
    let (inside, outside): (Vec<usize>, Vec<usize>) =
        (0..conjuncts.len()).partition(|&place| linking(place).next().is_some());
    let mut is_grouped = vec![false; conjuncts.len()];
    let mut groups = Vec::new();
    for start in inside {
        let mut group = Vec::new();
        let mut pending = vec![start];
        while let Some(place) = pending.pop() {
            if !std::mem::replace(&mut is_grouped[place], true) {
                group.push(place);
                linking(place).for_each(|&var| pending.append(&mut users[var]));
            }
        }
        groups.extend((!group.is_empty()).then(|| sort::distinct(group)));
    }
    sort::by_key(&mut groups, |group| {
        group.iter().map(|&place| store.size(conjuncts[place])).fold(0, u64::saturating_add)
    });
    (groups, outside)
}
