//! Multiple zeta values in terms of a few of them, by the double shuffle relations.
//!
//! A product of two values is both a stuffle of sums and a shuffle of integrals. For y1 and a convergent word the
//! divergent terms of the two cancel, and the rest is a relation too (Hoffman). Weight by weight, the relations are
//! linear in the values of the Lyndon words, of which there are about 2^w/w, and they are solved by elimination.

use super::combination::{Combination, Letter, Word};
use super::lyndon;
use super::product::{WordProduct, letter_of, total_weight, weight_of};
use crate::arith::Int;
use crate::control::{AUTO, Context, Result, fail};
use crate::poly::{Coefficients, Order, Poly, Ring};
use crate::sort;
use rustc_hash::FxHashMap;

/// This weight takes seconds, and each further one several times as long.
const MAX_REDUCED_WEIGHT: u64 = 12;
/// The first factors of the products. Up to that weight they leave just the number of values that Zagier conjectured.
const MULTIPLIERS: [&[u32]; 4] = [&[1], &[2], &[3], &[2, 1]];

/// The letters of iterated integrals, which stand for dz/z and dz/(1 - z).
pub(super) const X0: Letter = 0;
pub(super) const X1: Letter = 1;
/// The words that start with it diverge.
pub(super) const Y1: Letter = letter_of(1);

/// Writes x0^(s - 1)·x1 for each letter of the weight s.
pub(super) fn as_integral(sum: &[Letter]) -> Vec<Letter> {
    sum.iter().flat_map(|&letter| std::iter::repeat_n(X0, weight_of(letter) as usize - 1).chain([X1])).collect()
}

/// The inverse, for a word that ends in x1.
pub(super) fn as_sum(integral: &[Letter]) -> Vec<Letter> {
    integral.split_inclusive(|&letter| letter == X1).map(|block| letter_of(block.len() as u32)).collect()
}

/// The name of the value of a word, such as `zeta[2,1]`.
pub(super) fn zeta_name(word: &[Letter]) -> String {
    format!("zeta[{}]", word.iter().map(|&letter| weight_of(letter).to_string()).collect::<Vec<_>>().join(","))
}

/// Sorts Lyndon words by weight, and the deep ones of a weight last.
pub(super) fn simplest_first(words: &mut [&[Letter]]) {
    sort::by_key(words, |word| (total_weight(word), word.len()));
}

/// The convergent words of a weight from 2 on, ascending.
fn convergent_words(weight: u64) -> Vec<Word> {
    let integral = |inner: u32| (0..weight).map(|place| ((2 * inner + 1) >> place) & 1).rev().collect::<Vec<_>>();
    sort::distinct((0..1 << (weight - 2)).map(|inner| Word(as_sum(&integral(inner)))).collect())
}

/// The values of all convergent words up to some weight, as polynomials in those that are left free.
pub(super) struct ZetaTable {
    ring: Ring,
    values: FxHashMap<Word, Poly>,
}

impl ZetaTable {
    pub(super) fn new(weight: u64, cx: &Context) -> Result<ZetaTable> {
        if weight > MAX_REDUCED_WEIGHT {
            fail!(Limit, "zeta values of the weight {weight} cannot be reduced; the limit is {MAX_REDUCED_WEIGHT}");
        }
        let ring = Ring::new(Coefficients::Rationals, &[""; 0], Order::DegRevLex)?;
        let mut table = ZetaTable { ring, values: FxHashMap::default() };
        (2..=weight).try_for_each(|weight| table.add_weight(weight, cx))?;
        Ok(table)
    }

    /// The names of the values that are left free, the simplest first.
    pub(super) fn generators(&self) -> &[String] {
        self.ring.variables()
    }

    /// For a convergent word within the weight of the table.
    pub(super) fn value(&self, word: &[Letter]) -> &Poly {
        &self.values[&Word(word.to_vec())]
    }

    /// For integer coefficients.
    fn evaluate(&self, sum: &Combination, cx: &Context) -> Result<Poly> {
        let term = |(word, count): (&Word, &Int)| self.values[word].mul_by(&self.ring.integer(count), AUTO, cx);
        self.ring.sum(&sum.terms.iter().map(term).collect::<Result<Vec<_>>>()?, cx)
    }

    fn move_to(&mut self, variables: &[String], cx: &Context) -> Result<()> {
        self.ring = Ring::new(Coefficients::Rationals, variables, Order::DegRevLex)?;
        self.values.values_mut().try_for_each(|value| value.to_ring(&self.ring, cx).map(|moved| *value = moved))
    }

    /// The value of a word that is not Lyndon, from those of the smaller words in the product of two parts of it.
    fn value_by_stuffle(&self, word: &Word, cx: &Context) -> Result<Poly> {
        let (head, tail) = word.0.split_at(lyndon::factors(&word.0)[0].len());
        let mut product = WordProduct::Stuffle.of_words(head, tail, cx)?;
        let multiplicity = self.ring.integer(&product.terms.remove(word).unwrap_or_default());
        let value = self.value(head).mul_by(self.value(tail), AUTO, cx)?.sub(&self.evaluate(&product, cx)?, cx)?;
        value.div_exact_by(&multiplicity, AUTO, cx)
    }

    /// The unknowns that the relations of a weight determine, which are the last possible ones, with their values.
    fn solve(&self, weight: u64, first_unknown: usize, cx: &Context) -> Result<Vec<(usize, Poly)>> {
        let mut solved: Vec<(usize, Poly)> = Vec::new();
        for multiplier in MULTIPLIERS {
            let u: Vec<Letter> = multiplier.iter().map(|&weight| letter_of(weight)).collect();
            let Some(rest @ 2..) = weight.checked_sub(total_weight(&u)) else { continue };
            for Word(v) in convergent_words(rest) {
                cx.report("relations of zeta values", solved.len(), self.ring.vars() - first_unknown)?;
                let shuffle = WordProduct::Shuffle.of_words(&as_integral(&u), &as_integral(&v), cx)?;
                let mut relation = WordProduct::Stuffle.of_words(&u, &v, cx)?;
                relation.add_multiple(&Int::from(-1i64), &shuffle.mapped(&as_sum, cx)?, cx)?;
                let relation = self.evaluate(&relation, cx)?.substitute(&solved, cx)?;
                let occurs = |&var: &usize| matches!(relation.degree(var), Ok(Some(1..)));
                let Some(pivot) = (first_unknown..self.ring.vars()).rev().find(occurs) else { continue };
                let monic = relation.div_exact_by(&relation.coefficient(pivot, 1, cx)?, AUTO, cx)?;
                let solution = [(pivot, self.ring.symbol(pivot).sub(&monic, cx)?)];
                for (_, value) in &mut solved {
                    *value = value.substitute(&solution, cx)?;
                }
                solved.extend(solution);
            }
        }
        Ok(solved)
    }

    fn add_weight(&mut self, weight: u64, cx: &Context) -> Result<()> {
        let words = convergent_words(weight);
        let is_lyndon = |word: &&Word| lyndon::factors(&word.0).len() == 1;
        let first_unknown = self.ring.vars();
        let mut variables = self.generators().to_vec();
        variables.extend(words.iter().filter(is_lyndon).map(|word| zeta_name(&word.0)));
        self.move_to(&variables, cx)?;
        let memory = cx.charge(0.0)?;
        for word in &words {
            let value = match self.ring.find(&zeta_name(&word.0)) {
                Some(unknown) => self.ring.symbol(unknown),
                None => self.value_by_stuffle(word, cx)?,
            };
            memory.grow(value.bytes())?;
            self.values.insert(word.clone(), value);
        }
        let solved = self.solve(weight, first_unknown, cx)?;
        for word in words {
            let value = self.values[&word].substitute(&solved, cx)?;
            self.values.insert(word, value);
        }
        let free = (0..variables.len()).filter(|&var| solved.iter().all(|(pivot, _)| *pivot != var));
        self.move_to(&free.map(|var| variables[var].clone()).collect::<Vec<_>>(), cx)
    }
}
