//! Polynomials to and from lists of terms, and from one ring to another.

use super::Poly;
use crate::arith::{Domain, Int, Integers};
use crate::control::{AUTO, Context, Result, fail};
use crate::poly::sparse::{Builder, add_exponents};
use crate::poly::{Base, Coefficients, Ring, Sparse, with_base};
use num_bigint::BigInt;

/// One term of a polynomial.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Term {
    /// One for each variable, then one for each parameter.
    pub exponents: Vec<u64>,
    /// Of the coefficient; in `0..p` modulo a prime.
    pub numerator: BigInt,
    /// Of the coefficient; positive, and 1 except over Q.
    pub denominator: BigInt,
}

impl Ring {
    /// The monomial with these exponents of the first symbols.
    pub(crate) fn monomial(&self, exponents: &[u64]) -> Poly {
        let mut exponents = exponents.to_vec();
        exponents.resize(self.symbols().len(), 0);
        with_base!(self, d => self.wrap(Sparse::term(d, &exponents, d.one())))
    }

    /// The sum of the terms with these coefficients, and one row of exponents each.
    pub(crate) fn collect_terms(&self, exponents: &[u64], coeffs: &[Int], cx: &Context) -> Result<Poly> {
        let symbols = self.symbols().len();
        add_exponents(exponents.iter().copied().max().unwrap_or(0), 0)?;
        cx.afford(8.0 * exponents.len() as f64 + coeffs.iter().map(|c| 40 + c.heap_bytes()).sum::<usize>() as f64)?;
        with_base!(self, d => {
            let mut builder = Builder::new(d, symbols);
            coeffs.iter().enumerate().for_each(|(i, c)| builder.push(&exponents[i * symbols..][..symbols], d.embed(c)));
            Ok(self.wrap(builder.finish()))
        })
    }
}

impl Poly {
    /// The sum of terms of a ring, which may come in any order and repeat a monomial.
    pub fn from_terms(ring: &Ring, terms: &[Term], cx: &Context) -> Result<Poly> {
        if let Some(term) = terms.iter().find(|term| term.exponents.len() != ring.symbols().len()) {
            fail!(
                BadArgument,
                "a term has {} exponents for {} variables and parameters",
                term.exponents.len(),
                ring.symbols().len()
            );
        }
        let denominators: Vec<Int> = terms.iter().map(|term| Int::from(&term.denominator)).collect();
        if denominators.contains(&Int::ZERO) {
            fail!(Undefined, "division by zero: a term has the denominator 0");
        }
        let common = denominators.iter().try_fold(Int::ONE, |common, den| cx.check().map(|()| common.lcm(den)))?;
        cx.afford(terms.len() as f64 * common.heap_bytes() as f64)?;
        let scaled = |(term, den): (&Term, &Int)| &Int::from(&term.numerator) * &common.div_exact(den);
        let coeffs: Vec<Int> = terms.iter().zip(&denominators).map(scaled).collect();
        let exponents: Vec<u64> = terms.iter().flat_map(|term| &term.exponents).copied().collect();
        ring.collect_terms(&exponents, &coeffs, cx)?.div_exact_by(&ring.integer(&common), AUTO, cx)
    }

    /// Visits the terms of the numerator from largest to smallest.
    pub(crate) fn for_each_term(&self, mut visit: impl FnMut(&[u64], Int)) {
        let mut exponents = vec![0; self.ring.symbols().len()];
        with_base!(self.ring, d => {
            let num = &self.value(d).num;
            for i in self.ring.rows().sort(num) {
                num.layout.unpack(num.monomial(i), &mut exponents);
                visit(&exponents, d.representative(&num.coeffs[i]));
            }
        });
    }

    /// The value of an integer constant, or of a residue in `0..p`.
    pub(crate) fn as_integer(&self) -> Option<Int> {
        with_base!(self.ring, d => {
            let value = self.value(d);
            (value.den.is_none() && value.num.is_constant()).then(|| d.representative(&value.num.leading()))
        })
    }

    /// The terms from largest to smallest. If parameters occur in the denominator, ask its numerator instead.
    pub fn terms(&self) -> Result<Vec<Term>> {
        let Some(common) = self.denominator().as_integer() else {
            fail!(Unsupported, "the denominator holds parameters: take the terms of the numerator and the denominator");
        };
        let mut terms = Vec::with_capacity(self.term_count());
        self.for_each_term(|exponents, coeff| {
            let gcd = coeff.gcd(&common);
            let [numerator, denominator] = [&coeff, &common].map(|value| BigInt::from(&value.div_exact(&gcd)));
            terms.push(Term { exponents: exponents.to_vec(), numerator, denominator });
        });
        Ok(terms)
    }

    /// The same polynomial in another ring. Names are matched, so variables may move or become parameters.
    /// Coefficients are reduced modulo a prime, or lifted from one to `0..p`.
    pub fn to_ring(&self, ring: &Ring, cx: &Context) -> Result<Poly> {
        let coefficients = [self.ring.coefficients(), ring.coefficients()];
        let modulus = coefficients.map(|c| if let Coefficients::Modular(p) = c { Some(p) } else { None });
        if let [Some(p), Some(q)] = modulus
            && p != q
        {
            fail!(BadArgument, "there is no map from the integers modulo {p} to those modulo {q}");
        }
        let same_layout =
            modulus[0] == modulus[1] && self.ring.symbols() == ring.symbols() && self.ring.vars() == ring.vars();
        let result = if same_layout {
            self.clone().relabeled(ring)
        } else {
            let [num, den] =
                with_base!(self.ring, d => [&self.value(d).num, &*self.value(d).denominator()].map(lifted));
            let [num, den] = [self.renamed(&num, ring, cx)?, self.renamed(&den, ring, cx)?];
            with_base!(ring, d => {
                let den = den.embed(d);
                if den.is_zero() {
                    fail!(Undefined, "division by zero: the denominator vanishes in the new ring");
                }
                if let Some(&var) = den.occurring().first().filter(|&&var| var < ring.vars()) {
                    fail!(Undefined, "the variable {} would be in a denominator", ring.variables()[var]);
                }
                ring.quotient(num.embed(d), den, cx)?
            })
        };
        if !ring.has_field() && !result.is_integral() {
            fail!(Undefined, "a coefficient is not an integer");
        }
        Ok(result)
    }

    fn renamed(&self, part: &Sparse<Integers>, ring: &Ring, cx: &Context) -> Result<Sparse<Integers>> {
        let (sources, names) = (part.occurring(), self.ring.symbols());
        if let Some(&missing) = sources.iter().find(|&&source| ring.find(&names[source]).is_none()) {
            fail!(BadArgument, "unknown variable {}: the new ring does not have it", names[missing]);
        }
        cx.check()?;
        let targets: Vec<usize> = sources.iter().filter_map(|&source| ring.find(&names[source])).collect();
        if ring.symbols().len() >= crate::poly::sparse::LISTED_FROM {
            return part.select(&sources).widened(&targets, ring.symbols().len(), cx);
        }
        cx.afford(2.0 * part.bytes() as f64 + part.len() as f64 * ring.symbols().len() as f64)?;
        Ok(part.map_monomials(ring.symbols().len(), |old, new| {
            sources.iter().zip(&targets).for_each(|(&s, &t)| new[t] = old[s])
        }))
    }
}

fn lifted<D: Base>(poly: &Sparse<D>) -> Sparse<Integers> {
    poly.with_coeffs(&Integers, poly.coeffs.iter().map(|c| poly.domain.representative(c)))
}
