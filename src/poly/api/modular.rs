//! The ways back from images, for callers that compute their own: Chinese remaindering, rational reconstruction, and
//! Ben-Or and Tiwari's sparse interpolation.

use super::Poly;
use crate::arith::{Fp, Int, primes};
use crate::coeff::{Domain, Field, Finite, Integers};
use crate::control::{AUTO, Context, Result, fail};
use crate::poly::dense::{Dense, Tree};
use crate::poly::{BaseKind, Coefficients, Ring, Sparse};
use num_bigint::BigInt;

/// Sparse interpolation over Z starts with a prime of at most this length, since long ones are slow to find.
const FIRST_PRIME_BITS: usize = 1 << 10;
/// A primality test has no checkpoint.
const MAX_PRIME_BITS: usize = 1 << 13;

/// Joins images and their moduli in a balanced tree.
fn join(images: &[(Sparse<Integers>, Int)], cx: &Context) -> Result<(Sparse<Integers>, Int)> {
    if let [(image, modulus)] = images {
        return Ok((
            image.with_coeffs(&Integers, image.coeffs.iter().map(|c| c.symmetric_modulo(modulus))),
            modulus.clone(),
        ));
    }
    let ((left, right), work) = (images.split_at(images.len() / 2), 300.0 * (images.len() * images[0].0.len()) as f64);
    let ((a, m), (b, n)) = cx.join(work, || join(left, cx), || join(right, cx))?;
    let Some(inverse) = m.inverse_mod(&n) else { fail!(Undefined, "the moduli are not coprime") };
    // However short the coefficients are now, they become as long as the modulus.
    let joined_bytes = (a.len() + b.len()) as f64 * (m.bits() + n.bits()) as f64 / 8.0;
    cx.afford(4.0 * (a.bytes() + b.bytes()) as f64 + joined_bytes)?;
    let (difference, modulus) = (b.sub(&a), &m * &n);
    let steps = cx.map(work, &difference.coeffs, |c| Ok(&(c * &inverse).symmetric_modulo(&n) * &m))?;
    let sum = a.add(&difference.with_coeffs(&Integers, steps));
    let reduced = cx.map(work, &sum.coeffs, |c| Ok(c.symmetric_modulo(&modulus)))?;
    Ok((sum.with_coeffs(&Integers, reduced), modulus))
}

/// The first primes, one for each variable.
fn bases(count: usize, cx: &Context) -> Result<Vec<Int>> {
    cx.map(0.0, (2..).filter(|&p| primes::is_prime(p)).take(count), |p| Ok(p.into()))
}

/// The exponents of a product of the bases.
fn exponents_of(mut value: Int, bases: &[Int]) -> Option<Vec<u64>> {
    let mut exponents = vec![0; bases.len()];
    for (base, exponent) in bases.iter().zip(&mut exponents) {
        while let Some(quotient) = Integers.divide(&value, base).filter(|_| !value.is_zero()) {
            (value, *exponent) = (quotient, *exponent + 1);
        }
    }
    value.is_one().then_some(exponents)
}

/// The roots of the recurrence of the values, and the amplitude of each.
fn geometric_sums<F: Field>(f: &F, values: &[Int], cx: &Context) -> Result<Option<Vec<(Int, Int)>>> {
    let (ring, values): (_, Vec<_>) = (Dense::new(f, cx), values.iter().map(|value| f.embed(value)).collect());
    let Some(recurrence) = ring.minimal_polynomial(&values, 0)? else { return Ok(None) };
    let roots = ring.roots(&recurrence, &mut cx.rng())?;
    let tree = Tree::new(ring, &roots)?;
    let amplitudes = tree.solve_power_sums(&values, &tree.weights()?)?;
    let natural = |c: &F::Elem| f.digits(c).swap_remove(0);
    Ok((roots.len() + 1 == recurrence.len())
        .then(|| roots.iter().map(natural).zip(amplitudes.iter().map(natural)).collect()))
}

impl Ring {
    /// The polynomial of this ring, with the integer coefficients of least magnitude, that is congruent to each image
    /// modulo the number beside it. The moduli are positive and coprime; the images are in any rings with these names.
    pub fn chinese_remainder(&self, images: &[(Poly, BigInt)], cx: &Context) -> Result<Poly> {
        let integers = Ring::assemble(Coefficients::Integers, self.symbols().to_vec(), Vec::new(), Default::default())?;
        let lift = |(image, modulus): &(Poly, BigInt)| match Int::from(modulus) {
            modulus if modulus < Int::ONE => fail!(BadArgument, "the modulus {modulus} is not positive"),
            modulus => Ok((image.to_ring(&integers, cx)?.value(&Integers).num.clone(), modulus)),
        };
        if images.is_empty() {
            return Ok(self.constant(0));
        }
        integers.wrap(join(&images.iter().map(lift).collect::<Result<Vec<_>>>()?, cx)?.0).to_ring(self, cx)
    }

    /// The polynomial whose k-th value is taken at (2^k, 3^k, 5^k, ..), with the first primes, for k = 0, 1, ...
    ///
    /// It needs twice as many values as it has terms, and modulo p, the value of each monomial at (2, 3, 5, ..) must be
    /// below p. The result takes all the values; it is the only such polynomial with at most half as many terms.
    pub fn interpolate_sparse(&self, values: &[Poly], cx: &Context) -> Result<Poly> {
        values.iter().try_for_each(|value| self.check_same(&value.ring))?;
        self.check_domain()?;
        let common =
            values.iter().try_fold(Int::ONE, |common, value| Some(common.lcm(&value.denominator().as_integer()?)));
        let scaled = |common: &Int| {
            values
                .iter()
                .map(|value| {
                    Some(&value.numerator().as_integer()? * &common.div_exact(&value.denominator().as_integer()?))
                })
                .collect::<Option<Vec<Int>>>()
        };
        if let Coefficients::Extension(_) = self.coefficients() {
            fail!(Unsupported, "sparse interpolation needs Z, Q or a prime field, not {}", self.coefficients().name());
        }
        let Some((numbers, common)) =
            common.as_ref().and_then(scaled).zip(common).filter(|_| self.parameters().is_empty())
        else {
            fail!(BadArgument, "sparse interpolation needs numbers as values, and a ring without parameters");
        };
        let (bases, longest) = (bases(self.vars(), cx)?, numbers.iter().map(Int::bits).max().unwrap_or(0));
        // A root is at most about as long as the growth from one value to the next; a longer prime is tried on failure.
        let mut bits = (2 * longest / numbers.len().max(1) + 64).min(FIRST_PRIME_BITS);
        for attempt in 0..24 {
            let terms = match self.base() {
                BaseKind::Word(f) => geometric_sums::<Fp>(f, &numbers, cx)?,
                BaseKind::Finite(f) => geometric_sums(f, &numbers, cx)?,
                BaseKind::Integers(_) | BaseKind::Algebraic(_) => {
                    geometric_sums(&Finite::residues(next_prime(bits, cx)?), &numbers, cx)?
                }
            };
            let monomials =
                terms.iter().flatten().map(|(root, _)| exponents_of(root.clone(), &bases)).collect::<Option<Vec<_>>>();
            if let Some((terms, monomials)) = terms.zip(monomials) {
                let (roots, amplitudes): (Vec<Int>, Vec<Int>) = terms.into_iter().unzip();
                let exact = if self.has_characteristic_zero() {
                    exact_amplitudes(&roots, &numbers, cx)?
                } else {
                    Some((amplitudes, Int::ONE))
                };
                if let Some((coeffs, den)) = exact {
                    return self.collect_terms(&monomials.concat(), &coeffs, cx)?.div_exact_by(
                        &self.integer(&(&den * &common)),
                        AUTO,
                        cx,
                    );
                }
            }
            if !self.has_characteristic_zero() || (attempt > 0 && bits > longest + 64) {
                break;
            }
            if bits >= MAX_PRIME_BITS {
                fail!(Limit, "no polynomial was found whose monomials at (2, 3, 5, ..) are below 2^{MAX_PRIME_BITS}");
            }
            bits = (2 * bits).min(MAX_PRIME_BITS);
        }
        fail!(Undefined, "no polynomial with at most {} terms takes these values: give more values", values.len() / 2)
    }
}

/// A random prime of this length.
fn next_prime(bits: usize, cx: &Context) -> Result<Int> {
    let mut candidate = &(&Int::ONE << bits) + &(cx.rng().word() >> 2 | 1).into();
    while !candidate.is_prime() {
        cx.check()?;
        candidate = &candidate + &2u64.into();
    }
    Ok(candidate)
}

/// The numerators and the common denominator of the c with Σ c[i]·roots[i]^k = values[k], if that holds for every k.
fn exact_amplitudes(roots: &[Int], values: &[Int], cx: &Context) -> Result<Option<(Vec<Int>, Int)>> {
    let (ring, count, linear): (_, _, Vec<[Int; 2]>) =
        (Dense::new(&Integers, cx), roots.len(), roots.iter().map(|root| [-root, Int::ONE]).collect());
    let recurrence = ring.product(&linear.iter().map(|factor| &factor[..]).collect::<Vec<_>>())?;
    let product = Integers.product(&values.iter().rev().cloned().collect::<Vec<_>>(), &recurrence, cx)?;
    if product.iter().take(values.len()).skip(count).any(|c| !c.is_zero()) {
        return Ok(None);
    }
    let (numerator, slope) = (product.get(values.len()..).unwrap_or_default(), ring.derivative(&recurrence));
    let fractions = cx.map(1e3 * (count * count) as f64, roots, |root| {
        let (num, den) = (ring.evaluate(numerator, root), ring.evaluate(&slope, root));
        let gcd = num.gcd(&den);
        Ok((num.div_exact(&gcd), den.div_exact(&gcd)))
    })?;
    let common = fractions.iter().fold(Int::ONE, |common, (_, den)| common.lcm(den));
    Ok(Some((fractions.iter().map(|(num, den)| num * &common.div_exact(den)).collect(), common)))
}

impl Poly {
    /// Replaces each integer coefficient by the fraction that is congruent to it and has numerator and denominator at
    /// most sqrt(modulus/2). The result is over Q.
    pub fn reconstruct_rationals(&self, modulus: &BigInt, cx: &Context) -> Result<Poly> {
        let (ring, modulus, mut fractions, mut exponents) = (&self.ring, Int::from(modulus), Vec::new(), Vec::new());
        if modulus <= Int::ONE || !self.is_integral() || !ring.coefficients().generators().is_empty() {
            fail!(BadArgument, "rational reconstruction needs integer coefficients and a modulus above 1");
        }
        // A term is copied, and its numerator and denominator are together as long as the modulus.
        let term_bytes = 8 * ring.symbols().len() + size_of::<super::Term>() + 2 * modulus.bits() / 8;
        cx.afford(self.term_count() as f64 * term_bytes as f64)?;
        self.for_each_term(|monomial, coeff| {
            exponents.push(monomial.to_vec());
            fractions.push(coeff);
        });
        let terms = cx.map(
            20.0 * (fractions.len() * modulus.bits()) as f64,
            exponents.into_iter().zip(fractions),
            |(exponents, coeff)| {
                let Some((num, den)) = coeff.reconstruct_rational(&modulus, cx)? else {
                    fail!(Undefined, "a coefficient is congruent to no small fraction: the modulus is too small")
                };
                Ok(super::Term { exponents, numerator: (&num).into(), denominator: (&den).into() })
            },
        )?;
        let rational = Ring::assemble(
            Coefficients::Rationals,
            ring.variables().to_vec(),
            ring.parameters().to_vec(),
            ring.order().clone(),
        )?;
        Poly::from_terms(&rational, &terms, cx)
    }
}
