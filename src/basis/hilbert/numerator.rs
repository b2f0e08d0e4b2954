//! The numerator of the Hilbert series of a monomial ideal.
//!
//! An ideal is split by a median power p of its most frequent variable: N(I) = N(I + p) + t^deg(p)·N(I : p), after
//! Bigatti. Ideals in disjoint variables multiply, and each is met once. The worst case is exponential.
//!
//! Monomials are polarised into bit sets, with one bit for each power of a variable that occurs, set in its multiples.
//! Divisibility is then inclusion, a least common multiple is a union, and I : p clears the bits of p.

use crate::arith::Int;
use crate::basis::bits::{has, ones};
use crate::basis::monomials::leading::{self, Powers};
use crate::coeff::Integers;
use crate::control::{Context, Result};
use crate::poly::Sparse;
use crate::poly::sparse::{Builder, add_exponents};
use rustc_hash::FxHashMap;

/// The memory for a numerator that is kept, apart from its terms.
const ENTRY_BYTES: usize = 256;

/// A polynomial in t.
pub(in crate::basis) type Numerator = Sparse<Integers>;

/// Up to so many generators, the sum over all their subsets is cheaper than a split.
const FEW: usize = 4;
/// Smaller ideals are computed again sooner than they are stored and found.
const REMEMBERED: usize = 12;

/// Minimal generators, one after another.
type Ideal = Vec<u64>;

/// What the bits stand for. Those of one variable are consecutive, and ascend with the exponent.
struct Polarisation {
    words: usize,
    /// For each bit, the first bit of its variable.
    first: Vec<usize>,
    /// For each bit and one more, the degree of the bits before it.
    degrees: Vec<u128>,
}

enum Task {
    /// Pushes the numerator.
    Evaluate(Ideal),
    /// Replaces so many numerators by their product.
    Multiply(usize),
    /// Replaces N(I : p) and N(I + p) by N(I), for p of this degree.
    Join(u64, Option<Ideal>),
}

/// The part of the bits `start..end` that lies in one word.
fn range_in(place: usize, start: usize, end: usize) -> u64 {
    let below =
        |bit: usize| u64::MAX.checked_shl(bit.saturating_sub(64 * place).min(64) as u32).map_or(u64::MAX, |m| !m);
    below(end) & !below(start)
}

impl Polarisation {
    fn new(ideal: &[Powers], weights: &[u64], cx: &Context) -> Result<(Polarisation, Ideal)> {
        let mut powers: Vec<(usize, u64)> = ideal.iter().flatten().copied().collect();
        powers.sort_unstable();
        powers.dedup();
        let words = powers.len().div_ceil(64).max(1);
        let mut first = Vec::new();
        let mut degrees = vec![0];
        for run in powers.chunk_by(|a, b| a.0 == b.0) {
            let start = first.len();
            let before = degrees[first.len()];
            first.extend(run.iter().map(|_| start));
            degrees.extend(run.iter().map(|&(var, e)| before + u128::from(e) * u128::from(weights[var])));
        }
        cx.afford(8.0 * words as f64 * ideal.len() as f64)?;
        let mut sets = vec![0; words * ideal.len()];
        let mut pace = cx.pace();
        for (monomial, set) in ideal.iter().zip(sets.chunks_exact_mut(words)) {
            pace.step(words + 16 * monomial.len())?;
            for power in monomial {
                let last = powers.partition_point(|other| other < power);
                (first[last] / 64..=last / 64).for_each(|place| set[place] |= range_in(place, first[last], last + 1));
            }
        }
        Ok((Polarisation { words, first, degrees }, sets))
    }

    fn degree(&self, set: impl Iterator<Item = u64>) -> Result<u64> {
        let mut degree = 0;
        for (place, mut word) in set.enumerate() {
            while word != 0 {
                let carried = word.wrapping_add(word & word.wrapping_neg());
                let [start, end] = [word, carried].map(|word| 64 * place + word.trailing_zeros() as usize);
                degree += self.degrees[end] - self.degrees[start];
                word &= carried;
            }
        }
        add_exponents(degree.min(1 << 63) as u64, 0)
    }

    /// Inclusion and exclusion.
    fn sum_over_subsets(&self, ideal: &[u64]) -> Result<Numerator> {
        let mut builder = Builder::new(&Integers, 1);
        let count = ideal.len() / self.words;
        for subset in (0..1u32 << count).rev() {
            let members = (0..count).filter(|i| subset >> i & 1 == 1);
            let lcm =
                (0..self.words).map(|place| members.clone().fold(0, |lcm, i| lcm | ideal[i * self.words + place]));
            builder.push(&[self.degree(lcm)?], Int::from(1 - 2 * i64::from(subset.count_ones() % 2)));
        }
        Ok(builder.finish())
    }

    /// For each variable that occurs, its lowest bit that does. It is set in every generator with that variable.
    fn markers(&self, ideal: &[u64]) -> Vec<u64> {
        let mut union = vec![0; self.words];
        let mut markers = vec![0; self.words];
        let mut previous = usize::MAX;
        ideal.chunks_exact(self.words).for_each(|set| union.iter_mut().zip(set).for_each(|(all, word)| *all |= word));
        ones(union).for_each(|bit| {
            if std::mem::replace(&mut previous, self.first[bit]) != self.first[bit] {
                markers[bit / 64] |= 1 << (bit % 64);
            }
        });
        markers
    }

    /// The minimal generators of I : p, for p with the bits `start..end`.
    fn quotient(&self, ideal: &[u64], start: usize, end: usize, cx: &Context) -> Result<Ideal> {
        let words = self.words;
        let mut pace = cx.pace();
        let mut sets = ideal.to_vec();
        let mut lowered = Vec::new();
        for (i, set) in sets.chunks_exact_mut(words).enumerate() {
            let mut lost = 0;
            for (word, place) in set[start / 64..end.div_ceil(64)].iter_mut().zip(start / 64..) {
                lost += (*word & range_in(place, start, end)).count_ones();
                *word &= !range_in(place, start, end);
            }
            // A generator that keeps the variable stays minimal, and divides no other.
            if self.first.get(end) != Some(&self.first[start]) || !has(set, end) {
                lowered.push((!lost, i));
            }
        }
        // Of the others, one can come to divide only those that have lost less.
        lowered.sort_unstable();
        let mut kept = Ideal::new();
        let mut redundant = vec![false; ideal.len() / words];
        for run in lowered.chunk_by(|a, b| a.0 == b.0) {
            let earlier = kept.len();
            for &(_, i) in run {
                pace.step(1 + earlier)?;
                let set = &sets[i * words..][..words];
                redundant[i] = match *set {
                    [word] => kept[..earlier].iter().any(|other| other & !word == 0),
                    _ => kept[..earlier].chunks_exact(words).any(|a| a.iter().zip(set).all(|(a, b)| a & !b == 0)),
                };
                kept.extend(set.iter().filter(|_| !redundant[i]));
            }
        }
        let minimal = sets.chunks_exact(words).zip(redundant).filter(|(_, redundant)| !redundant);
        Ok(minimal.flat_map(|(set, _)| set).copied().collect())
    }

    /// Plans the product over the parts that share no variable, or if there is just one, its split.
    fn plan(&self, ideal: Ideal, tasks: &mut Vec<Task>, cx: &Context) -> Result<()> {
        let markers = self.markers(&ideal);
        let sets = ideal.chunks_exact(self.words);
        let bits: Vec<usize> = ones(markers.iter().copied()).collect();
        let mut offsets = vec![0];
        markers.iter().enumerate().for_each(|(i, word)| offsets.push(offsets[i] + word.count_ones() as usize));
        let number =
            |bit: usize| offsets[bit / 64] + (markers[bit / 64] & !(u64::MAX << (bit % 64))).count_ones() as usize;
        let mut parents: Vec<usize> = (0..bits.len()).collect();
        let mut counts = vec![0; bits.len()];
        let mut homes = Vec::with_capacity(sets.len());
        let mut classes = bits.len();
        for set in sets.clone() {
            let mut home = None;
            let mut mixed = false;
            ones(set.iter().zip(&markers).map(|(a, b)| a & b)).for_each(|bit| {
                let var = number(bit);
                counts[var] += 1;
                mixed = home.is_some();
                let home = *home.get_or_insert(var);
                if mixed && classes > 1 {
                    let [a, b] = [home, var].map(|var| leading::root(&mut parents, var));
                    parents[b] = a;
                    classes -= usize::from(a != b);
                }
            });
            let home = home.unwrap_or(0);
            counts[home] -= usize::from(!mixed);
            homes.push((home, mixed));
        }
        if classes > 1 {
            let mut parts = vec![Ideal::new(); bits.len()];
            sets.zip(homes).for_each(|(set, (home, _))| parts[leading::root(&mut parents, home)].extend(set));
            tasks.push(Task::Multiply(classes));
            tasks.extend(parts.into_iter().filter(|part| !part.is_empty()).map(Task::Evaluate));
            return Ok(());
        }
        // The middle one of the most frequent variables tends to cut a chain in halves.
        let most = counts.iter().max();
        let frequent: Vec<usize> = (0..bits.len()).filter(|&var| Some(&counts[var]) == most).collect();
        let start = bits[frequent[frequent.len() / 2]];
        let limit = self.first.partition_point(|&first| first <= start);
        let height = |set: &[u64]| -> u32 {
            (start / 64..=(limit - 1) / 64).map(|place| (set[place] & range_in(place, start, limit)).count_ones()).sum()
        };
        let mixed = sets.clone().zip(homes).filter(|(set, (_, mixed))| *mixed && has(set, start));
        let mut heights: Vec<u32> = mixed.map(|(set, _)| height(set)).collect();
        let middle = heights.len() / 2;
        let end = start + *heights.select_nth_unstable(middle).1 as usize;
        let pivot = (0..self.words).map(|place| range_in(place, start, end));
        let sum = sets.filter(|set| !has(set, end - 1)).flatten().copied().chain(pivot.clone()).collect();
        let quotient = self.quotient(&ideal, start, end, cx)?;
        let join = Task::Join(self.degree(pivot)?, (ideal.len() >= REMEMBERED * self.words).then_some(ideal));
        tasks.extend([join, Task::Evaluate(sum), Task::Evaluate(quotient)]);
        Ok(())
    }

    fn numerator(&self, ideal: Ideal, cx: &Context) -> Result<Numerator> {
        let mut known = FxHashMap::<Ideal, Numerator>::default();
        let mut values = Vec::<Numerator>::new();
        let mut held = 8 * ideal.len();
        let mut memory = cx.charge(0.0)?;
        let mut pace = cx.pace();
        let mut tasks = vec![Task::Evaluate(ideal)];
        while let Some(task) = tasks.pop() {
            let value = match task {
                Task::Evaluate(ideal) => {
                    held -= 8 * ideal.len();
                    if ideal.len() <= FEW * self.words {
                        self.sum_over_subsets(&ideal)?
                    } else if let Some(value) = known.get(&ideal) {
                        value.clone()
                    } else {
                        memory.set(held + 32 * ideal.len())?;
                        cx.report("Hilbert series", known.len(), 0)?;
                        let before = tasks.len();
                        self.plan(ideal, &mut tasks, cx)?;
                        for task in &tasks[before..] {
                            if let Task::Evaluate(ideal) | Task::Join(_, Some(ideal)) = task {
                                held += 8 * ideal.len();
                            }
                        }
                        continue;
                    }
                }
                Task::Multiply(count) => product(values.split_off(values.len() - count), cx)?,
                Task::Join(degree, ideal) => {
                    let (sum, quotient) = values.pop().zip(values.pop()).expect("both halves of a split have run");
                    let value = sum.add(&quotient.shift_up(&[degree])?);
                    if let Some(ideal) = ideal {
                        held += ENTRY_BYTES + value.bytes();
                        known.insert(ideal, value.clone());
                    }
                    value
                }
            };
            pace.step(64 + value.len())?;
            values.push(value);
        }
        Ok(values.swap_remove(0))
    }
}

/// In pairs, so that long factors meet in few and balanced products.
fn product(factors: Vec<Numerator>, cx: &Context) -> Result<Numerator> {
    let mut queue = std::collections::VecDeque::from(factors);
    loop {
        match (queue.pop_front(), queue.pop_front()) {
            (Some(a), Some(b)) => queue.push_back(a.mul(&b, cx)?),
            (last, _) => return Ok(last.unwrap_or_else(|| Sparse::constant(&Integers, 1, Int::ONE))),
        }
    }
}

/// The numerator over Π(1 - t^w) for the quotient by minimal generators, where the variables have these weights.
pub(in crate::basis) fn numerator(ideal: &[Powers], weights: &[u64], cx: &Context) -> Result<Numerator> {
    let factor = |part: Vec<Powers>| {
        let (polarisation, sets) = Polarisation::new(&part, weights, cx)?;
        polarisation.numerator(sets, cx)
    };
    product(leading::independent_parts(ideal.to_vec()).into_iter().map(factor).collect::<Result<_>>()?, cx)
}
