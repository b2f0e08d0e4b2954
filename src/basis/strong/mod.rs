//! Strong Gröbner bases over Z and Z/n: the leading term of every member, with its coefficient, is a multiple of that of
//! an element. An ideal over Z/n is one over Z that holds n.

mod buchberger;
mod reduction;

use super::conversion::is_graded;
use super::groebner::Basis;
use super::ideal::Ideal;
use super::monomials::leading::{minimalize, powers};
use crate::arith::{Int, factors_of};
use crate::control::{Context, Result, fail};
use crate::poly::{Coefficients, Order, Poly, Ring};
use crate::sort;
use num_bigint::BigInt;
use reduction::{Element, Reducer, Remainders};

/// The primes modulo which a system over Z has other leading monomials than over Q.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct UnluckyPrimes {
    /// Ascending.
    pub primes: Vec<BigInt>,
    /// Numbers that were too hard to factor. Any other such prime divides one of them.
    pub unfactored: Vec<BigInt>,
}

/// A polynomial over Z or Z/n in a ring over Z with the same variables.
fn lifted(poly: &Poly, integral: &Ring) -> Poly {
    let [numerator, _] = poly.flattened();
    integral.wrap(numerator)
}

/// A reducer whose active elements are the basis, in a ring over Z.
fn completed<'a>(ring: &Ring, generators: &[Poly], cx: &'a Context) -> Result<Reducer<'a>> {
    let mut generators = generators.to_vec();
    // An order by degree finds short coefficients far sooner, and any constant that bounds them.
    if !is_graded(ring.rows(), ring.vars()) && ring.vars() > 1 {
        let graded = ring.ordered(Order::DegRevLex)?;
        generators.extend(elements(&completed(&graded, &generators, cx)?, ring));
    }
    let mut reducer = Reducer::new(ring, cx)?;
    let imported = generators.iter().map(|poly| reducer.import(poly)).collect::<Result<Vec<_>>>()?;
    buchberger::complete(&mut reducer, &imported)?;
    Ok(reducer)
}

fn elements(reducer: &Reducer, ring: &Ring) -> Vec<Poly> {
    reducer.active.iter().map(|&index| reducer.export(&reducer.elements[index], ring)).collect()
}

impl Ideal {
    /// The ring over Z, and the basis there.
    fn strongly_completed<'a>(&self, cx: &'a Context) -> Result<(Ring, Reducer<'a>)> {
        let ring = self.ring();
        let coefficients = ring.coefficients();
        if !matches!(coefficients, Coefficients::Integers | Coefficients::Modular(_) | Coefficients::Residues(_)) {
            fail!(Unsupported, "a strong basis needs coefficients in Z or Z/n, and not in {}", coefficients.name());
        }
        if !ring.parameters().is_empty() {
            fail!(Unsupported, "a strong basis needs a ring without parameters");
        }
        let integral = ring.over(&Coefficients::Integers)?;
        let modulus = coefficients.characteristic().map(|modulus| integral.constant(modulus.clone()));
        let generators = Vec::from_iter(self.generators().iter().map(|poly| lifted(poly, &integral)).chain(modulus));
        let reducer = completed(&integral, &generators, cx)?;
        Ok((integral, reducer))
    }

    /// The reduced strong Gröbner basis over Z or Z/n, ascending. It is proved.
    ///
    /// Leading coefficients are positive, and divide n. Any other coefficient is the least that is not negative modulo the
    /// leading coefficient of each element whose leading monomial divides its own.
    ///
    /// ```
    /// use eliminant::{Coefficients, Context, Ideal, Order, Ring};
    ///
    /// let cx = Context::new();
    /// let ring = Ring::new(Coefficients::Integers, &["x", "y"], Order::DegRevLex)?;
    /// let basis = Ideal::new(&ring, &ring.parse_list("2*x, 3*y", &cx)?)?.strong_basis(&cx)?;
    /// assert_eq!(basis, ring.parse_list("3*y, 2*x, x*y", &cx)?);
    /// # Ok::<(), eliminant::Error>(())
    /// ```
    pub fn strong_basis(&self, cx: &Context) -> Result<Vec<Poly>> {
        let (integral, reducer) = self.strongly_completed(cx)?;
        let images = cx.map(0.0, elements(&reducer, &integral), |poly| poly.to_ring(self.ring(), cx))?;
        Ok(images.into_iter().filter(|poly| !poly.is_zero()).collect())
    }

    /// The remainders by the [`strong_basis`](Self::strong_basis). They are equal for congruent polynomials, and so zero
    /// only for members.
    pub fn strong_normal_forms(&self, polys: &[Poly], cx: &Context) -> Result<Vec<Poly>> {
        polys.iter().try_for_each(|poly| self.ring().check_same(poly.ring()))?;
        let (integral, mut reducer) = self.strongly_completed(cx)?;
        let normal_form = |poly: &Poly| {
            if !poly.is_zero() {
                let index = reducer.import(&lifted(poly, &integral))?;
                reducer.add_multiple(&Int::ONE, index, reducer.leading_monomial(index), 0)?;
            }
            let remainder = reducer.finish(Element::default(), Remainders::Natural)?;
            reducer.export(&remainder, &integral).to_ring(self.ring(), cx)
        };
        polys.iter().map(normal_form).collect()
    }

    /// The primes modulo which generators over Z have another leading ideal than over Q. Modulo all others, the solutions
    /// have the same dimension and degree. The result is proved.
    pub fn unlucky_primes(&self, cx: &Context) -> Result<UnluckyPrimes> {
        if *self.ring().coefficients() != Coefficients::Integers {
            fail!(
                Unsupported,
                "unlucky primes need coefficients in Z, and not in {}",
                self.ring().coefficients().name()
            );
        }
        let (integral, reducer) = self.strongly_completed(cx)?;
        let basis = elements(&reducer, &integral);
        let leading =
            reducer.active.iter().map(|&index| powers(reducer.table.exponents(reducer.leading_monomial(index))));
        let generic = sort::distinct(minimalize(leading.collect(), cx)?);
        // Modulo a prime that divides no leading coefficient, the basis stays one (Pauer).
        let suspects = Vec::from_iter(reducer.active.iter().map(|&index| reducer.leading_coefficient(index).clone()));
        let factors = factors_of(&suspects, cx)?;
        let mut primes = Vec::new();
        for prime in factors.primes.iter().map(BigInt::from) {
            let field = integral.over(&Coefficients::Modular(prime.clone()))?;
            let image = Basis::proved(&field, &cx.map(0.0, &basis, |poly| poly.to_ring(&field, cx))?, cx)?;
            if sort::distinct(image.leading.to_vec()) != generic {
                primes.push(prime);
            }
        }
        Ok(UnluckyPrimes { primes, unfactored: factors.composites.iter().map(BigInt::from).collect() })
    }
}
