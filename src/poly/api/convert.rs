//! Polynomials to and from lists of terms, and from one ring to another.

use super::Poly;
use crate::arith::Int;
use crate::coeff::{Domain, Integers};
use crate::control::{AUTO, Context, Result, fail};
use crate::poly::product::scalar_power;
use crate::poly::sparse::{Builder, add_exponents};
use crate::poly::{Base, Coefficients, Ring, Sparse, with_base};
use num_bigint::BigInt;

/// One term of a polynomial.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Term {
    /// One for each variable, then one for each parameter, then one for each algebraic generator.
    pub exponents: Vec<u64>,
    /// Of the coefficient; in `0..p` modulo a prime.
    pub numerator: BigInt,
    /// Of the coefficient; positive, and 1 except over Q and number fields.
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
        let symbols = self.names().len();
        add_exponents(exponents.iter().copied().max().unwrap_or(0), 0)?;
        cx.afford(8.0 * exponents.len() as f64 + coeffs.iter().map(|c| 40 + c.heap_bytes()).sum::<usize>() as f64)?;
        let mut builder = Builder::new(&Integers, symbols);
        coeffs.iter().enumerate().for_each(|(i, c)| builder.push(&exponents[i * symbols..][..symbols], c.clone()));
        self.image_of(builder.finish(), cx)
    }

    /// The image of a polynomial over Z in the symbols and the generators.
    fn image_of(&self, flat: Sparse<Integers>, cx: &Context) -> Result<Poly> {
        if self.coefficients().are_rational() {
            return Ok(self.wrap(flat));
        }
        with_base!(self, d => {
            // The highest power of each generator shows whether they can be afforded.
            for (index, &degree) in flat.degrees()[self.symbols().len()..].iter().enumerate() {
                let power = scalar_power(d, &self.coefficients().generator(d, index), degree, cx)?;
                cx.afford(flat.len() as f64 * d.heap_bytes(&power) as f64)?;
            }
            Ok(self.wrap(self.coefficients().gathered(d, &flat)))
        })
    }

    /// The inverse of [`Poly::flattened`], for any polynomials in the names. Nothing stands for the denominator 1.
    pub(crate) fn of_flattened(
        &self,
        num: Sparse<Integers>,
        den: Option<Sparse<Integers>>,
        cx: &Context,
    ) -> Result<Poly> {
        let num = self.image_of(num, cx)?;
        let Some(den) = den.map(|den| self.image_of(den, cx)).transpose()? else { return Ok(num) };
        with_base!(self, d => self.checked_quotient(num.value(d).num.clone(), den.value(d).num.clone(), cx))
    }

    /// The place of a name among the symbols and the generators.
    pub(crate) fn place_of(&self, name: &str) -> Option<usize> {
        self.find(name).or_else(|| Some(self.symbols().len() + self.find_generator(name)?))
    }

    /// The image of a polynomial over Z in the symbols and generators of this ring that have these names.
    pub(super) fn renamed(&self, flat: &Sparse<Integers>, names: &[String], cx: &Context) -> Result<Poly> {
        let sources = flat.occurring();
        if let Some(&missing) = sources.iter().find(|&&source| self.place_of(&names[source]).is_none()) {
            fail!(BadArgument, "unknown variable {}: the new ring does not have it", names[missing]);
        }
        cx.check()?;
        let targets: Vec<usize> = sources.iter().filter_map(|&source| self.place_of(&names[source])).collect();
        cx.afford(2.0 * flat.bytes() as f64 + flat.len() as f64 * self.names().len() as f64)?;
        let moved = flat.map_monomials(self.names().len(), |old, new| {
            sources.iter().zip(&targets).for_each(|(&s, &t)| new[t] = old[s])
        });
        self.image_of(moved, cx)
    }

    /// Fails unless numbers can be reduced or lifted to the other ring, and the generators that both have are the same.
    fn check_map_to(&self, target: &Ring, cx: &Context) -> Result<()> {
        let [from, to] = [self, target].map(Ring::coefficients);
        if let (Some(p), Some(q)) = (from.characteristic(), to.characteristic())
            && !Int::from(p).modulo(&q.into()).is_zero()
        {
            fail!(BadArgument, "there is no map from the integers modulo {p} to those modulo {q}");
        }
        let names = &self.names()[self.symbols().len()..];
        let shared = from.generators().iter().filter(|generator| target.find_generator(&generator.name).is_some());
        for generator in shared {
            if !target.renamed(&generator.relation, names, cx).is_ok_and(|value| value.is_zero()) {
                cx.check()?;
                let name = &generator.name;
                fail!(
                    BadArgument,
                    "there is no map from {} to {}: {name} is another number there",
                    from.name(),
                    to.name()
                );
            }
        }
        Ok(())
    }
}

impl Poly {
    /// The sum of terms of a ring, which may come in any order and repeat a monomial.
    pub fn from_terms(ring: &Ring, terms: &[Term], cx: &Context) -> Result<Poly> {
        if let Some(term) = terms.iter().find(|term| term.exponents.len() != ring.names().len()) {
            let count = ring.names().len();
            let kinds = if count > ring.symbols().len() { ", parameters and generators" } else { " and parameters" };
            fail!(BadArgument, "a term has {} exponents for {count} variables{kinds}", term.exponents.len());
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

    /// Visits the terms of the [`numerator`](Self::numerator) from largest to smallest, with the exponents of a [`Term`].
    pub(crate) fn for_each_term(&self, mut visit: impl FnMut(&[u64], Int)) {
        self.visit_terms(&mut visit);
    }

    fn visit_terms(&self, visit: &mut dyn FnMut(&[u64], Int)) {
        let ring = &self.ring;
        let mut exponents = vec![0; ring.names().len()];
        if let Coefficients::Extension(_) = ring.coefficients() {
            let [flat, _] = self.flattened();
            for i in ring.rows().sort(&flat) {
                flat.layout.unpack(flat.monomial(i), &mut exponents);
                visit(&exponents, flat.coeffs[i].clone());
            }
            return;
        }
        with_base!(ring, d => {
            let num = &self.value(d).num;
            for i in ring.rows().sort(num) {
                num.layout.unpack(num.monomial(i), &mut exponents);
                visit(&exponents, d.representative(&num.coeffs[i]).unwrap_or_default());
            }
        });
    }

    /// The [`numerator`](Self::numerator) and the denominator over Z, with the generators as the last variables.
    pub(crate) fn flattened(&self) -> [Sparse<Integers>; 2] {
        let coefficients = self.ring.coefficients();
        let parts = with_base!(self.ring, d => {
            [&self.value(d).num, &*self.value(d).denominator()].map(|part| coefficients.flattened(part))
        });
        let common = parts[0].1.lcm(&parts[1].1);
        parts.map(|(part, own)| part.scale(&common.div_exact(&own)))
    }

    /// Orders constants by their coordinates, and residues as integers.
    pub(crate) fn sort_key(&self) -> Vec<(Vec<u64>, Int)> {
        let mut terms = Vec::new();
        self.for_each_term(|exponents, coeff| terms.push((exponents.to_vec(), coeff)));
        terms
    }

    /// The value of an integer constant, or of a residue in `0..p`.
    pub(crate) fn as_integer(&self) -> Option<Int> {
        with_base!(self.ring, d => match self.stored_list(d) {
            Some([]) => Some(Int::ZERO),
            Some([number]) => d.representative(number),
            Some(_) => None,
            None => {
                let value = self.value(d);
                (value.den.is_none() && value.num.is_constant()).then(|| d.representative(&value.num.leading())).flatten()
            }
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
    /// Coefficients are reduced modulo a number, or lifted from one to `0..p`. A symbol may become the algebraic generator
    /// of its name, and a generator a symbol.
    pub fn to_ring(&self, ring: &Ring, cx: &Context) -> Result<Poly> {
        let [from, to] = [self.ring.coefficients(), ring.coefficients()];
        let same_base = from == to || (from.are_rational() && to.are_rational());
        let result = if same_base && self.ring.symbols() == ring.symbols() && self.ring.vars() == ring.vars() {
            self.clone().relabeled(ring)
        } else {
            if !same_base {
                self.ring.check_map_to(ring, cx)?;
            }
            let names = self.ring.names();
            let [num, den] = self.flattened();
            let [num, den] = [ring.renamed(&num, names, cx)?, ring.renamed(&den, names, cx)?];
            if den.is_zero() {
                fail!(Undefined, "division by zero: the denominator vanishes in the new ring");
            }
            with_base!(ring, d => {
                let den = den.value(d).num.clone();
                if let Some(&var) = den.occurring().first().filter(|&&var| var < ring.vars()) {
                    fail!(Undefined, "the variable {} would be in a denominator", ring.variables()[var]);
                }
                ring.quotient(num.value(d).num.clone(), den, cx)?
            })
        };
        if !ring.has_field() && !result.is_integral() {
            fail!(Undefined, "a coefficient is not an integer");
        }
        Ok(result)
    }
}
