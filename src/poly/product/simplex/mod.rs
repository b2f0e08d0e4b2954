//! Products that are dense up to a total degree, by evaluation and interpolation on the simplex of their exponents.
//!
//! A set of exponents that is closed downwards is also a set of points that determines a polynomial with that support
//! (van der Hoeven and Schost). One variable at a time, an upper triangular matrix leads to Newton's basis; then lower
//! ones lead to the values. For N monomials of degree up to d, each prime costs O(N·d), where Kronecker substitution
//! works on a box that is up to n! times larger in n variables.

mod shape;
mod sweeps;

use crate::arith::crt::Crt;
use crate::arith::vector::{Aligned, LANES};
use crate::arith::{Fp, Int, Reducer, primes};
use crate::coeff::{Domain, Lift};
use crate::control::{Context, Result};
use crate::poly::sparse::{Layout, Sparse};
use shape::Shape;
use sweeps::Sweeps;

/// Beyond this degree the quadratic transforms lose, and their matrices leave the cache.
const MAX_DEGREE: u64 = 1000;
/// Each variable is a level of recursion and a table of the size of the array.
const MAX_VARIABLES: usize = 24;
/// Places are counted in 32 bits.
const MAX_VECTORS: usize = 1 << 30;

/// A product, prepared as far as its cost.
pub(super) struct Simplex<'a, D: Domain> {
    factors: [&'a Sparse<D>; 2],
    /// The least exponents of the two factors, and of the product.
    lows: &'a [Vec<u64>; 3],
    spans: &'a [u64],
    vars: Vec<usize>,
    /// For homogeneous factors, a variable whose exponent follows from the others.
    implied: Option<usize>,
    shape: Shape,
    /// The domain itself, if it is a field that the vector kernels take, and has points enough.
    own: Option<Fp>,
    bits: f64,
}

impl<'a, D: Domain> Simplex<'a, D> {
    /// Nothing, unless at least two exponents vary independently and the degrees are moderate.
    pub(super) fn new(factors: [&'a Sparse<D>; 2], lows: &'a [Vec<u64>; 3], spans: &'a [u64]) -> Option<Self> {
        let mut vars: Vec<usize> = (0..spans.len()).filter(|&var| spans[var] > 0).collect();
        if factors[0].domain.as_lift().is_none()
            || !(2..=MAX_VARIABLES).contains(&vars.len())
            || spans.iter().any(|&span| span > MAX_DEGREE)
        {
            return None;
        }
        let [(a_least, a_most), (b_least, b_most)] = [0, 1].map(|i| {
            let mut range = (u64::MAX, 0);
            factors[i].for_each_term(|exponents, _| {
                let degree = vars.iter().map(|&var| exponents[var] - lows[i][var]).sum();
                range = (range.0.min(degree), range.1.max(degree));
            });
            range
        });
        let implied = vars.pop_if(|_| a_least == a_most && b_least == b_most);
        let shape = Shape::new(vars.iter().map(|&var| spans[var] as usize).collect(), (a_most + b_most) as usize);
        let [a, b] = factors;
        let own = a
            .domain
            .characteristic()
            .to_u64()
            .filter(|_| !a.domain.has_zero_divisors())
            .filter(|p| (sweeps::order(&shape.caps) as u64..1 << 50).contains(p));
        let bits = (a.max_bits() + b.max_bits()) as f64 + (a.len().min(b.len()) as f64).log2() + 1.01;
        (vars.len() >= 2 && shape.size() < MAX_VECTORS).then(|| Simplex {
            factors,
            lows,
            spans,
            vars,
            implied,
            shape,
            own: own.map(Fp::new),
            bits,
        })
    }

    fn primes(&self) -> f64 {
        if self.own.is_some() { 1.0 } else { (self.bits / primes::IMAGE_BITS).ceil() }
    }

    /// Nanoseconds for one matrix in all variables.
    fn sweep_cost(&self) -> f64 {
        let Shape { caps, total, .. } = &self.shape;
        let length =
            (*total as f64 / (caps.len() + 1) as f64).min(caps.iter().sum::<usize>() as f64 / caps.len() as f64 / 2.0);
        let each = 2.5 * primes::cached()[0].cost().powf(1.5) / 0.28f64.sqrt();
        self.shape.size() as f64 * caps.len() as f64 * (5.0 + each * (8.0 + length))
    }

    /// Nanoseconds for the product.
    pub(super) fn cost(&self) -> f64 {
        let (vectors, primes) = (self.shape.size() as f64, self.primes());
        let set_up = 3e3 + 12.0 * (sweeps::order(&self.shape.caps) as f64).powi(2);
        let terms = (self.factors[0].len() + self.factors[1].len()) as f64;
        let each = if self.own.is_some() { 5.0 } else { 10.0 + Crt::cost(primes as usize) };
        primes * (4.0 * self.sweep_cost() + set_up + 50.0 * vectors + 3.0 * terms) + 6.0 * vectors * each + 30.0 * terms
    }

    /// The place of each term of a factor.
    fn places(&self, factor: usize) -> Vec<usize> {
        let (low, mut places) = (&self.lows[factor], Vec::with_capacity(self.factors[factor].len()));
        self.factors[factor].for_each_term(|exponents, _| {
            places.push(self.shape.place(self.vars.iter().map(|&var| (exponents[var] - low[var]) as usize)));
        });
        places
    }

    /// The product modulo each of the primes, in the order of the shape.
    fn images(&self, fields: &[Fp], cx: &Context) -> Result<Vec<Vec<Aligned>>> {
        let (shape, work) = (&self.shape, self.sweep_cost());
        let sweeps = Sweeps::new(shape, work, cx)?;
        let lifts = self.factors.map(|factor| {
            factor.coeffs.iter().filter_map(|c| Some(factor.domain.as_lift()?.lift(c))).collect::<Vec<Int>>()
        });
        let (reducers, places) = (lifts.each_ref().map(|lifts| Reducer::new(lifts)), [0, 1].map(|i| self.places(i)));
        cx.map(4.0 * work * fields.len() as f64, fields, |f| {
            let [forward, inverse] = sweeps::matrices(f, sweeps::order(&shape.caps));
            let values = |i: usize| {
                let mut data = cx.defaults::<Aligned>(shape.size())?;
                let words = Aligned::words(&mut data);
                places[i].iter().zip(reducers[i].residues(f)).for_each(|(&place, residue)| words[place] = residue);
                sweeps.apply(f, &forward, words.as_chunks_mut().0).map(|()| data)
            };
            let (mut a, mut b) = match std::ptr::eq(self.factors[0], self.factors[1]) {
                true => values(0).map(|values| (values.clone(), values))?,
                false => cx.join(2.0 * work, || values(0), || values(1))?,
            };
            f.mul_each(Aligned::words(&mut a), Aligned::words(&mut b));
            drop(b);
            sweeps.apply(f, &inverse, Aligned::words(&mut a).as_chunks_mut().0).map(|()| a)
        })
    }

    /// The monomials within the bounds, ascending, and their places.
    fn monomials(&self, layout: Layout) -> (Vec<u64>, Vec<usize>) {
        let (shape, last, low) = (&self.shape, self.vars.len() - 1, &self.lows[2]);
        let (mut monomials, mut places, mut exponents) = (Vec::new(), Vec::new(), low.clone());
        shape.walk(&mut Vec::new(), last, (0, shape.total), &mut |path, (start, bound)| {
            self.vars.iter().zip(path).for_each(|(&var, &exponent)| exponents[var] = low[var] + exponent as u64);
            let least = self.implied.map_or(0, |var| bound.saturating_sub(self.spans[var] as usize));
            for exponent in least..=shape.caps[last].min(bound) {
                exponents[self.vars[last]] = low[self.vars[last]] + exponent as u64;
                self.implied.into_iter().for_each(|var| exponents[var] = low[var] + (bound - exponent) as u64);
                layout.pack(&exponents, &mut monomials);
                places.push(LANES * start + exponent);
            }
        });
        (monomials, places)
    }

    pub(super) fn multiply(&self, cx: &Context) -> Result<Sparse<D>> {
        let (d, low) = (&self.factors[0].domain, &self.lows[2]);
        let layout =
            Layout::new(low.len(), low.iter().zip(self.spans).map(|(low, span)| low + span).max().unwrap_or(0));
        let copies = 2.0 * self.primes() + 2.0 * layout.words() as f64 + self.vars.len() as f64 / 8.0 + 6.0;
        let _memory = cx.charge(64.0 * self.shape.size() as f64 * copies)?;
        let fields = self.own.map_or_else(|| primes::enough_for(self.bits, |_| true, cx), |f| Ok(vec![f]))?;
        let (images, (monomials, places)) =
            cx.join(self.cost(), || self.images(&fields, cx), || Ok(self.monomials(layout)))?;
        let residue = |i: usize, term: usize| images[i][places[term] / LANES].0[places[term] % LANES];
        let values = match self.own {
            Some(_) => (0..places.len()).map(|term| Int::from(residue(0, term))).collect(),
            None => Crt::new(&fields, cx)?.combine(places.len(), residue, cx)?,
        };
        let (mut product, mut pace) = (Sparse::with_capacity(d, layout, values.len()), cx.pace());
        for (monomial, value) in monomials.chunks_exact(layout.words()).zip(values).rev() {
            pace.step(4)?;
            let coeff = d.embed_owned(value);
            if !d.is_zero(&coeff) {
                product.push(monomial, coeff);
            }
        }
        product.monomials.shrink_to_fit();
        product.coeffs.shrink_to_fit();
        Ok(product)
    }
}
