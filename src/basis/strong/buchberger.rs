//! Buchberger's algorithm over Z (Kandri-Rody and Kapur; Lichtblau).
//!
//! A pair has an S-polynomial, in which the leading terms cancel, and a G-polynomial, whose leading coefficient is their
//! gcd. The first make a basis of the leading ideal, and the second make it strong. Gebauer and Möller's criteria hold for
//! the S-polynomials with whole terms in the place of monomials. Nothing bounds the coefficients on the way, unless the
//! ideal holds a constant.

use super::reduction::{Element, Reducer, Remainders};
use crate::arith::Int;
use crate::basis::monomials::{Heap, Monomial, Monomials, Ordered};
use crate::control::Result;
use crate::sort;

#[derive(Clone, PartialEq)]
struct Term {
    monomial: Monomial,
    coefficient: Int,
}

impl Term {
    fn divides(&self, other: &Term, table: &Monomials) -> bool {
        table.divides(self.monomial, other.monomial) && other.coefficient.modulo(&self.coefficient).is_zero()
    }
}

#[derive(Clone, Copy)]
enum Source {
    Generator(usize),
    Pair([usize; 2]),
}

struct Completion<'a, 'b> {
    reducer: &'b mut Reducer<'a>,
    /// The generators and the G-polynomials. At equal monomials they go first, since they lower leading coefficients.
    gcds: Heap<Source>,
    syzygies: Heap<[usize; 2]>,
    /// The elements that have been active, and for each of all whether its tail may be reducible.
    history: Vec<usize>,
    stale: Vec<bool>,
}

impl Completion<'_, '_> {
    fn leading_term(&self, index: usize) -> Term {
        Term {
            monomial: self.reducer.leading_monomial(index),
            coefficient: self.reducer.leading_coefficient(index).clone(),
        }
    }

    fn lcm(&mut self, pair: [usize; 2]) -> Result<Term> {
        let [a, b] = pair.map(|index| self.leading_term(index));
        Ok(Term {
            monomial: self.reducer.table.lcm(a.monomial, b.monomial)?,
            coefficient: a.coefficient.lcm(&b.coefficient),
        })
    }

    fn insert(&mut self, mut element: Element) -> Result<()> {
        if element.coefficients[0].is_negative() {
            element.coefficients.iter_mut().for_each(Int::negate);
        }
        let new = self.reducer.store(element)?;
        let lead = self.leading_term(new);
        let mut partners: Vec<(usize, Term)> = Vec::new();
        self.stale.resize(new + 1, false);
        for old in self.reducer.active.clone() {
            self.reducer.cx.check()?;
            let lcm = self.lcm([old, new])?;
            let table = &self.reducer.table;
            if lcm.coefficient != lead.coefficient && lcm.coefficient != *self.reducer.leading_coefficient(old) {
                self.gcds.push(lcm.monomial, Source::Pair([old, new]), table);
            }
            // Criteria M and F: only the least lcms are kept, and each once.
            if !partners.iter().any(|(_, other)| other.divides(&lcm, table)) {
                partners.retain(|(_, other)| !lcm.divides(other, table));
                partners.push((old, lcm));
            }
            let tail = &self.reducer.elements[old].monomials[1..];
            self.stale[old] = self.stale[old] || tail.iter().any(|&monomial| table.divides(lead.monomial, monomial));
        }
        let table = &self.reducer.table;
        for (old, lcm) in partners {
            let other = self.leading_term(old);
            if !(table.coprime(other.monomial, lead.monomial) && other.coefficient.gcd(&lead.coefficient).is_one()) {
                self.syzygies.push(lcm.monomial, [old, new], table);
            }
        }
        let needed = self.reducer.active.iter().copied().filter(|&old| !lead.divides(&self.leading_term(old), table));
        self.reducer.active = needed.chain([new]).collect();
        self.history.push(new);
        Ok(())
    }

    fn refresh(&mut self, index: usize) -> Result<()> {
        if std::mem::take(&mut self.stale[index]) {
            self.reducer.reduce_tail(index, Remainders::Least)?;
        }
        Ok(())
    }

    /// Adds the combination of a pair with these factors, and this leading monomial on both sides.
    fn combine(&mut self, pair: [usize; 2], factors: [Int; 2], monomial: Monomial) -> Result<()> {
        pair.into_iter().try_for_each(|index| self.refresh(index))?;
        pair.into_iter()
            .zip(factors)
            .try_for_each(|(index, factor)| self.reducer.add_multiple(&factor, index, monomial, 0))
    }

    fn add_g_polynomial(&mut self, pair: [usize; 2], monomial: Monomial) -> Result<()> {
        let [a, b] = pair.map(|index| self.reducer.leading_coefficient(index).clone());
        let gcd = a.gcd(&b);
        // An element that has been replaced leaves this work to the pairs of its successor.
        let are_active = pair.iter().all(|index| self.reducer.active.contains(index));
        let least = self.reducer.reducer_of(monomial).map(|index| self.reducer.leading_coefficient(index));
        if !are_active || least.is_some_and(|least| *least <= gcd) {
            return Ok(());
        }
        let period = b.div_exact(&gcd);
        let first = a.div_exact(&gcd).inverse_mod(&period).expect("they are coprime").symmetric_modulo(&period);
        let second = (&gcd - &(&first * &a)).div_exact(&b);
        self.combine(pair, [first, second], monomial)
    }

    fn add_s_polynomial(&mut self, pair: [usize; 2]) -> Result<()> {
        let lcm = self.lcm(pair)?;
        // Criterion B, with the elements that came after the pair.
        for place in self.history.partition_point(|&index| index <= pair[1])..self.history.len() {
            let third = self.history[place];
            let table = &self.reducer.table;
            if table.divides(self.reducer.leading_monomial(third), lcm.monomial)
                && self.leading_term(third).divides(&lcm, table)
                && self.lcm([pair[0], third])? != lcm
                && self.lcm([pair[1], third])? != lcm
            {
                return Ok(());
            }
        }
        let [first, second] = pair.map(|index| lcm.coefficient.div_exact(self.reducer.leading_coefficient(index)));
        self.combine(pair, [first, -&second], lcm.monomial)
    }

    /// Adds the next polynomial to the reducer, unless it is needless. False if there is none.
    fn add_next(&mut self) -> Result<bool> {
        let table = &self.reducer.table;
        let is_gcd_next = match (self.gcds.items().first(), self.syzygies.items().first()) {
            (Some(gcd), Some(syzygy)) => table.compare(gcd.0, syzygy.0).is_le(),
            (gcd, _) => gcd.is_some(),
        };
        if is_gcd_next {
            match self.gcds.pop(table).expect("it has a top") {
                (monomial, Source::Generator(index)) => self.reducer.add_multiple(&Int::ONE, index, monomial, 0)?,
                (monomial, Source::Pair(pair)) => self.add_g_polynomial(pair, monomial)?,
            }
            return Ok(true);
        }
        let Some((_, pair)) = self.syzygies.pop(table) else { return Ok(false) };
        self.add_s_polynomial(pair).map(|()| true)
    }
}

/// Leaves the reduced strong basis of some elements as the active ones of an unused reducer, ascending.
pub(super) fn complete(reducer: &mut Reducer, generators: &[usize]) -> Result<()> {
    let cx = reducer.cx;
    let mut gcds = Heap::smallest_first();
    for &index in generators {
        gcds.push(reducer.leading_monomial(index), Source::Generator(index), &reducer.table);
    }
    let syzygies = Heap::smallest_first();
    let mut completion = Completion { reducer, gcds, syzygies, history: Vec::new(), stale: Vec::new() };
    let mut degree = 0;
    while completion.add_next()? {
        cx.report("strong basis", completion.history.len(), 0)?;
        let remainder = completion.reducer.finish(Element::default(), Remainders::Least)?;
        let Some(&leading) = remainder.monomials.first() else { continue };
        completion.insert(remainder)?;
        // Long coefficients in the tails would pass into every later remainder.
        let next = completion.reducer.table.degree(leading);
        if std::mem::replace(&mut degree, next) != next {
            for index in ascending(completion.reducer) {
                completion.refresh(index)?;
            }
        }
    }
    reducer.active = ascending(reducer);
    reducer.active.clone().into_iter().try_for_each(|index| reducer.reduce_tail(index, Remainders::Natural))
}

fn ascending(reducer: &Reducer) -> Vec<usize> {
    let mut active = reducer.active.clone();
    sort::by(&mut active, |&a, &b| reducer.table.compare(reducer.leading_monomial(a), reducer.leading_monomial(b)));
    active
}
