//! Rings whose first block of variables is to be eliminated, and the way there and back.
//!
//! The second block keeps the order of the original ring, so the elements of the reduced basis that are free of the
//! first block are the reduced basis of the result as they stand.

use super::Derivation;
use crate::basis::groebner::Basis;
use crate::basis::monomials::leading::Powers;
use crate::control::{Context, Result};
use crate::poly::{Fraction, Order, Poly, Ring, Sparse, with_base};

#[derive(Clone)]
pub(super) struct Arrangement {
    /// The original ring, which may be over Z.
    given: Ring,
    ring: Ring,
    /// For each symbol of `ring`, its index in `given`, unless it is new.
    sources: Vec<Option<usize>>,
    /// The size of the first block.
    dropped: usize,
}

/// The order on the variables that are kept.
fn restricted(order: &Order, kept: &[bool]) -> Order {
    fn select<T: Copy>(row: &[T], kept: &[bool]) -> Vec<T> {
        row.iter().zip(kept).filter(|(_, kept)| **kept).map(|(weight, _)| *weight).collect()
    }
    match order {
        Order::Lex | Order::DegLex | Order::DegRevLex => order.clone(),
        Order::Weighted(weights) => Order::Weighted(select(weights, kept)),
        Order::Matrix(rows) => Order::Matrix(rows.iter().map(|row| select(row, kept)).collect()),
        Order::Block(blocks) => {
            let mut rest = kept;
            let mut parts = Vec::new();
            for (order, size) in blocks {
                let own;
                (own, rest) = rest.split_at(*size);
                parts.push((restricted(order, own), own.iter().filter(|&&kept| kept).count()));
            }
            parts.retain(|&(_, size)| size > 0);
            Order::Block(parts)
        }
    }
}

/// The polynomial in `ring`, whose symbol i is the present symbol `sources[i]`. No other symbol occurs.
fn moved(poly: &Poly, ring: &Ring, sources: &[Option<usize>], cx: &Context) -> Result<Poly> {
    let mut map = |old: &[u64], new: &mut [u64]| {
        new.iter_mut().zip(sources).for_each(|(exponent, source)| *exponent = source.map_or(0, |source| old[source]));
    };
    cx.check()?;
    with_base!(ring, d => {
        let value = poly.value(d);
        cx.afford(2.0 * value.num.bytes() as f64)?;
        let [num, den] = [&value.num, &*value.denominator()].map(|part| part.map_monomials(sources.len(), &mut map));
        Ok(ring.wrap(Fraction::coprime(num, den)))
    })
}

impl Arrangement {
    fn new(given: &Ring, mut sources: Vec<Option<usize>>, dropped: usize, order: Order) -> Result<Arrangement> {
        // No name that can be read is a single quote.
        let name = |source: &Option<usize>| source.map_or("'".into(), |var| given.variables()[var].clone());
        let coefficients = given.over_fractions()?.coefficients().clone();
        let variables = sources.iter().map(name);
        let ring = Ring::assemble(coefficients, variables.collect(), given.parameters().to_vec(), order)?;
        sources.extend((given.vars()..given.symbols().len()).map(Some));
        Ok(Arrangement { given: given.clone(), ring, sources, dropped })
    }

    /// With these variables first.
    pub fn eliminating(given: &Ring, vars: &[usize]) -> Result<Arrangement> {
        let mut kept = vec![true; given.vars()];
        vars.iter().for_each(|&var| kept[var] = false);
        let (rest, first): (Vec<usize>, Vec<usize>) = (0..given.vars()).partition(|&var| kept[var]);
        // Weights that make the generators homogeneous are worth keeping.
        let first_order = match given.order() {
            Order::Weighted(weights) => Order::Weighted(first.iter().map(|&var| weights[var]).collect()),
            _ => Order::DegRevLex,
        };
        let order = match (first.len(), rest.len()) {
            (0, _) => given.order().clone(),
            (_, 0) => first_order,
            (dropped, left) => Order::Block(vec![(first_order, dropped), (restricted(given.order(), &kept), left)]),
        };
        Arrangement::new(given, first.iter().chain(&rest).copied().map(Some).collect(), first.len(), order)
    }

    /// With a new variable first.
    pub fn with_tag(given: &Ring) -> Result<Arrangement> {
        let order = Order::Block(vec![(Order::DegRevLex, 1), (given.order().clone(), given.vars())]);
        Arrangement::new(given, [None].into_iter().chain((0..given.vars()).map(Some)).collect(), 1, order)
    }

    /// With a new variable first, in the cheapest order, which eliminates nothing.
    pub fn graded_with_tag(given: &Ring) -> Result<Arrangement> {
        Arrangement::new(given, [None].into_iter().chain((0..given.vars()).map(Some)).collect(), 1, Order::DegRevLex)
    }

    pub fn ring(&self) -> &Ring {
        &self.ring
    }

    /// The first variable.
    pub fn tag(&self) -> Poly {
        with_base!(self.ring, d => self.ring.wrap(Sparse::power_of(d, self.sources.len(), 0, 1)))
    }

    pub fn lift(&self, poly: &Poly, cx: &Context) -> Result<Poly> {
        moved(poly, &self.ring, &self.sources, cx)
    }

    pub fn lift_all(&self, polys: &[Poly], cx: &Context) -> Result<Vec<Poly>> {
        polys.iter().map(|poly| self.lift(poly, cx)).collect()
    }

    /// The members of the ideal of lifted generators that are free of the first block, in the original ring.
    pub fn eliminate(&self, generators: &[Poly], steps: &Derivation) -> Result<Basis> {
        self.restrict(&steps.complete(&self.ring, generators)?, steps.cx)
    }

    /// The same from their basis.
    pub fn restrict(&self, whole: &Basis, cx: &Context) -> Result<Basis> {
        let ring = self.given.over_fractions()?;
        let count = whole.leading.partition_point(|lead| lead.first().is_none_or(|power| power.0 >= self.dropped));
        let mut places = vec![None; ring.symbols().len()];
        self.sources.iter().enumerate().for_each(|(place, source)| _ = source.map(|var| places[var] = Some(place)));
        let groebner = whole.groebner()[..count].iter().map(|g| moved(g, &ring, &places, cx)).collect::<Result<_>>()?;
        let renamed = |lead: &Powers| lead.iter().filter_map(|&(var, e)| Some((self.sources[var]?, e))).collect();
        let leading = whole.leading[..count].iter().map(renamed).collect();
        Ok(Basis { given: self.given.clone(), ring, groebner, leading, proof: None })
    }
}
