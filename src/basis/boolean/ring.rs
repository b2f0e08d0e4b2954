//! Arithmetic in the Boolean ring: monomials are bit sets in a table, and polynomials are lists of their numbers.

use crate::arith::Fp;
use crate::basis::bits::{self, has, ones};
use crate::basis::monomials::{Monomial, Ordered, Table};
use crate::control::{Charge, Context, Result};
use crate::poly::sparse::{Builder, Layout};
use crate::poly::{BaseKind, Order, Poly, Ring};
use std::cmp::Ordering;

/// The cost of converting a term.
const EXPORT_NANOS: f64 = 20.0;

/// Distinct monomials. Where the order matters, the leading one is first.
pub(super) type Terms = Vec<Monomial>;

/// The empty product.
pub(super) const ONE: Monomial = 0;

/// An estimate of what is kept for each monomial besides the table: its parity, and its column in a matrix.
const MONOMIAL_BYTES: usize = 8;

pub(super) struct BooleanRing<'a> {
    pub ring: &'a Ring,
    /// Variable i is bit i % 64 of word i / 64.
    table: Table,
    /// The set that is being looked up.
    wanted: Vec<u64>,
    /// For each monomial, whether it has come up an odd number of times; all false between two sums.
    odd: Vec<bool>,
    memory: Charge<'a>,
    pub cx: &'a Context,
}

impl Ordered for BooleanRing<'_> {
    /// In the order of the ring.
    fn compare(&self, a: Monomial, b: Monomial) -> Ordering {
        let differences = self.set(a).iter().zip(self.set(b)).filter(|(a, b)| a != b);
        let lex =
            || differences.clone().next().map_or(Ordering::Equal, |(a, b)| a.reverse_bits().cmp(&b.reverse_bits()));
        let by_degree = || self.degree(a).cmp(&self.degree(b));
        match self.ring.order() {
            Order::Lex => lex(),
            Order::DegLex => by_degree().then_with(lex),
            Order::DegRevLex => {
                by_degree().then_with(|| differences.clone().next_back().map_or(Ordering::Equal, |(a, b)| b.cmp(a)))
            }
            _ => {
                let weigh = |row: &[(usize, i64)], m| row.iter().filter(|w| self.has(m, w.0)).map(|w| w.1).sum::<i64>();
                let mut orderings = self.ring.rows().rows.iter().map(|row| weigh(row, a).cmp(&weigh(row, b)));
                orderings.find(|ordering| ordering.is_ne()).unwrap_or(Ordering::Equal)
            }
        }
    }
}

impl<'a> BooleanRing<'a> {
    /// For a ring over F_2 without parameters.
    pub fn new(ring: &'a Ring, cx: &'a Context) -> Result<BooleanRing<'a>> {
        let words = ring.vars().div_ceil(64).max(1);
        let mut boolean = BooleanRing {
            ring,
            table: Table::new(words),
            wanted: vec![0; words],
            odd: Vec::new(),
            memory: cx.charge(0.0)?,
            cx,
        };
        // The first number goes to 1.
        boolean.monomial([])?;
        Ok(boolean)
    }

    /// The monomials so far.
    pub fn len(&self) -> usize {
        self.table.len()
    }

    #[inline]
    pub fn set(&self, m: Monomial) -> &[u64] {
        self.table.get(m)
    }

    pub fn variables(&self, m: Monomial) -> impl Iterator<Item = usize> {
        ones(self.set(m).iter().copied())
    }

    pub fn has(&self, m: Monomial, var: usize) -> bool {
        has(self.set(m), var)
    }

    pub fn degree(&self, m: Monomial) -> u32 {
        self.set(m).iter().map(|word| word.count_ones()).sum()
    }

    /// Makes room for what goes with a monomial that has just been interned, if it is new.
    #[inline(always)]
    fn admit(&mut self, m: Monomial) -> Result<Monomial> {
        if m as usize == self.odd.len() {
            self.odd.push(false);
            self.table.reserve(MONOMIAL_BYTES, &mut self.memory, self.cx)?;
        }
        Ok(m)
    }

    pub fn monomial(&mut self, variables: impl IntoIterator<Item = usize>) -> Result<Monomial> {
        self.wanted.fill(0);
        variables.into_iter().for_each(|var| bits::insert(&mut self.wanted, var));
        let m = self.table.intern(&self.wanted);
        self.admit(m)
    }

    #[inline]
    fn combine(&mut self, a: Monomial, b: Monomial, rule: impl Fn(u64, u64) -> u64) -> Result<Monomial> {
        let m = match (self.table.get(a), self.table.get(b)) {
            // A set of up to 64 variables stays in a register.
            (&[a], &[b]) => self.table.intern(&[rule(a, b)]),
            (a, b) => {
                self.wanted.iter_mut().zip(a.iter().zip(b)).for_each(|(word, (&a, &b))| *word = rule(a, b));
                self.table.intern(&self.wanted)
            }
        };
        self.admit(m)
    }

    /// Also the least common multiple.
    #[inline]
    pub fn product(&mut self, a: Monomial, b: Monomial) -> Result<Monomial> {
        self.combine(a, b, |a, b| a | b)
    }

    /// The variables of `a` that are not in `b`.
    pub fn without(&mut self, a: Monomial, b: Monomial) -> Result<Monomial> {
        self.combine(a, b, |a, b| a & !b)
    }

    /// Keeps the first of each monomial that occurs an odd number of times.
    pub fn cancel(&mut self, terms: &mut Terms) {
        terms.iter().for_each(|&m| self.odd[m as usize] ^= true);
        terms.retain(|&m| std::mem::take(&mut self.odd[m as usize]));
    }

    /// The leading monomial stays first if it shares no variable with the multiplier.
    pub fn multiple(&mut self, multiplier: Monomial, terms: &[Monomial]) -> Result<Terms> {
        let mut multiple = terms.to_vec();
        if multiplier != ONE {
            for m in &mut multiple {
                *m = self.product(multiplier, *m)?;
            }
            self.cancel(&mut multiple);
        }
        Ok(multiple)
    }

    /// Adds a·b to `sum`.
    pub fn add_product(&mut self, sum: &mut Terms, a: &[Monomial], b: &[Monomial]) -> Result<()> {
        let mut pace = self.cx.pace();
        let mut memory = self.cx.charge(0.0)?;
        let mut settled = sum.len();
        for &multiplier in a {
            pace.step(1 + 8 * b.len())?;
            sum.extend(self.multiple(multiplier, b)?);
            // Cancelling only when the list has doubled keeps both the time and the memory linear.
            if sum.len() > 2 * settled {
                self.cancel(sum);
                settled = sum.len();
                memory.set(16 * settled)?;
            }
        }
        self.cancel(sum);
        Ok(())
    }

    fn field(&self) -> &'a Fp {
        let BaseKind::Word(field) = self.ring.base() else { unreachable!("Boolean rings are over F_2") };
        field
    }

    /// The remainders modulo all x² + x, with their terms in any order.
    pub fn import(&mut self, polys: &[Poly]) -> Result<Vec<Terms>> {
        let mut exponents = vec![0; self.ring.vars()];
        let mut pace = self.cx.pace();
        let field = self.field();
        let mut import = |poly: &Poly| {
            let num = &poly.value(field).num;
            let mut terms = Terms::new();
            for term in 0..num.len() {
                pace.step(16 + exponents.len())?;
                num.layout.unpack(num.monomial(term), &mut exponents);
                terms.push(self.monomial((0..exponents.len()).filter(|&var| exponents[var] > 0))?);
            }
            self.cancel(&mut terms);
            Ok(terms)
        };
        polys.iter().map(&mut import).collect()
    }

    pub fn export(&self, polys: &[Terms]) -> Result<Vec<Poly>> {
        let layout = Layout::new(self.ring.vars(), 1);
        let count = polys.iter().map(Vec::len).sum::<usize>() as f64;
        let _memory = self.cx.charge((count + self.len() as f64) * 8.0 * (layout.words() + 1) as f64)?;
        let mut packed = vec![0; self.len() * layout.words()];
        let mut pace = self.cx.pace();
        for (m, words) in packed.chunks_exact_mut(layout.words()).enumerate() {
            pace.step(16 + words.len())?;
            self.variables(m as Monomial)
                .map(|var| layout.position(var))
                .for_each(|(word, shift)| words[word] |= 1 << shift);
        }
        self.cx.map(EXPORT_NANOS * count, polys, |terms| {
            let mut builder = Builder::with_capacity(self.field(), layout, terms.len());
            terms
                .iter()
                .for_each(|&m| builder.push_packed(&packed[m as usize * layout.words()..][..layout.words()], 1));
            Ok(self.ring.wrap(builder.finish()))
        })
    }
}
