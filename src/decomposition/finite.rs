//! The maximal ideals above an ideal whose quotient is a finite algebra, over any field.
//!
//! The factors of the characteristic polynomial of an element split the algebra, and a factor that occurs once gives a
//! field. Most algebras are fields already, which the degrees of such factors at a few points show.

use super::steps::Steps;
use crate::arith::primes;
use crate::basis::Basis;
use crate::control::{AUTO, Result, Rng, fail};
use crate::poly::{BaseKind, Coefficients, Order, Poly, Ring};

/// The points at which the degrees of factors are compared: trades their cost against that of the generic algebra.
const PATTERNS: usize = 8;
/// A random element splits an algebra or shows it to be a field about every second time, so this many never fail.
pub(super) const MAX_ELEMENTS: u64 = 200;
/// The random elements that are linear forms. Small fields have too few of those.
const LINEAR_ELEMENTS: u64 = 3;

/// The irreducible factors of the characteristic polynomial of an element, as their coefficients, lowest first.
pub(super) type Spectrum = Vec<(Vec<Poly>, u64)>;

/// A random constant, with more choices the greater `spread` is. In a small field it draws on the generators and the
/// parameters.
pub(super) fn random_constant(ring: &Ring, spread: u64, rng: &mut Rng, steps: &Steps) -> Result<Poly> {
    let mut constant = ring.constant(rng.below(2 * spread + 1) as i64 - spread as i64);
    if ring.has_characteristic_zero() {
        return Ok(constant);
    }
    for generator in ring.algebraic_generators() {
        for _ in 1..ring.coefficients().degree() {
            constant =
                constant.mul_by(&generator, AUTO, steps.cx)?.add_word(rng.below(2 * spread + 1) as i64, steps.cx)?;
        }
    }
    Ok(constant)
}

pub(super) fn random_combination(
    ring: &Ring,
    polys: &[Poly],
    spread: u64,
    rng: &mut Rng,
    steps: &Steps,
) -> Result<Poly> {
    let mut terms = Vec::new();
    for poly in polys {
        let mut factor = random_constant(ring, spread, rng, steps)?;
        // Over a small field with parameters, constants alone may give no element that generates a field.
        if spread > LINEAR_ELEMENTS && !ring.has_characteristic_zero() && !ring.parameters().is_empty() {
            let parameter = ring.symbol(ring.vars() + rng.below(ring.parameters().len() as u64) as usize);
            factor = factor.add(&parameter.pow(rng.below(spread.ilog2().into()), steps.cx)?, steps.cx)?;
        }
        terms.push(factor.mul_by(poly, AUTO, steps.cx)?);
    }
    ring.sum(&terms, steps.cx)
}

impl Steps<'_> {
    pub(super) fn spectrum(&self, basis: &Basis, element: &Poly) -> Result<Spectrum> {
        let ring = basis.ring();
        let name = ring.fresh_name("t");
        let characteristic = basis.multiplication_matrix(element, self.cx)?.charpoly_by(&name, AUTO, self.cx)?;
        let listed = |(factor, power): (Poly, u64)| Ok((self.moved(&factor.coefficients(0, self.cx)?, ring)?, power));
        characteristic.factor(self.cx)?.factors.into_iter().map(listed).collect()
    }

    /// The normal form of the value of a polynomial at an element, by Horner's rule.
    pub(super) fn value_at(&self, basis: &Basis, coefficients: &[Poly], element: &Poly) -> Result<Poly> {
        let cx = self.cx;
        let step = |value: Poly, next: &Poly| basis.normal_form(&value.mul_by(element, AUTO, cx)?.add(next, cx)?, cx);
        coefficients.iter().rev().try_fold(basis.ring().constant(0), step)
    }

    /// A basis at random values of its parameters and with other coefficients, unless a leading term vanishes there.
    fn specialized(
        &self,
        basis: &[Poly],
        coefficients: Coefficients,
        spread: u64,
        rng: &mut Rng,
    ) -> Result<Option<Basis>> {
        let ring = basis[0].ring();
        let target = Ring::assemble(coefficients, ring.variables().to_vec(), Vec::new(), Order::DegRevLex)?;
        let mut images = target.generators_within(self.cx)?;
        for _ in ring.parameters() {
            images.push(random_constant(&target, spread, rng, self)?);
        }
        let mut polys = Vec::new();
        for poly in basis {
            let image = poly.numerator().map(&target, &images, self.cx)?;
            if image.is_zero() || image.leading_exponents() != poly.leading_exponents() {
                return Ok(None);
            }
            polys.push(image);
        }
        Basis::proved(&target, &polys, self.cx).map(Some)
    }

    /// Whether images prove that the quotient by a basis in the order degrevlex is a field; false if they do not.
    ///
    /// A factor of a characteristic polynomial has, at every point, a degree that is a sum of those of the factors there.
    pub(super) fn is_shown_to_be_field(&self, basis: &[Poly]) -> Result<bool> {
        if basis.iter().all(|poly| poly.leading_exponents().iter().sum::<u64>() == 1) {
            return Ok(true);
        }
        let ring = basis[0].ring();
        let is_rational = matches!(ring.base(), BaseKind::Integers(_));
        let has_parameters = !ring.parameters().is_empty();
        let modular = primes::cached().iter().take(PATTERNS).map(|field| Coefficients::Modular(field.modulus().into()));
        // Over Q, some Galois groups hide from all primes; by Hilbert's theorem a rational point shows them.
        let own_points = if ring.has_characteristic_zero() { 1 } else { PATTERNS } * usize::from(has_parameters);
        let fields =
            modular.filter(|_| is_rational).chain(std::iter::repeat_n(ring.coefficients().clone(), own_points));

        let mut rng = Rng::new(0);
        let mut possible: Option<Vec<bool>> = None;
        let mut repeats = 0;
        for field in fields {
            let spread = if field.characteristic().is_some() { 1 << 30 } else { 50 };
            let Some(image) = self.specialized(basis, field, spread, &mut rng)? else { continue };
            let variables = image.ring().generators_within(self.cx)?;
            let form = random_combination(image.ring(), &variables, spread, &mut rng, self)?;
            let spectrum = self.spectrum(&image, &form)?;
            // Repeated factors that come again are no chance.
            if spectrum.iter().any(|(_, power)| *power > 1) {
                repeats += 1;
                if repeats == 2 {
                    break;
                }
                continue;
            }
            let sums = subset_sums(spectrum.iter().map(|(coefficients, _)| coefficients.len() - 1));
            let possible = possible.get_or_insert_with(|| sums.clone());
            possible.iter_mut().zip(sums).for_each(|(so_far, here)| *so_far &= here);
            if possible.iter().filter(|&&is_possible| is_possible).count() == 2 {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// For a proper ideal in the order degrevlex.
    pub(super) fn maximal_ideals(&self, basis: Basis) -> Result<Vec<Basis>> {
        let ring = &basis.ring().clone();
        let variables = ring.generators_within(self.cx)?;
        let mut found = Vec::new();
        // Each ideal comes with the number of elements that it is known to be settled by: their minimal polynomials
        // are irreducible. The variables come first, from the last, which has the simplest matrix.
        let mut pending = vec![(basis, 0usize)];
        let mut rng = Rng::new(0);
        let mut is_first = true;
        while let Some((basis, settled)) = pending.pop() {
            if !std::mem::take(&mut is_first) && self.is_shown_to_be_field(basis.groebner())? {
                found.push(basis);
                continue;
            }
            for tried in settled.. {
                let random = tried.saturating_sub(variables.len()) as u64;
                let element = match variables.iter().nth_back(tried) {
                    // A variable that the others give linearly tells nothing new.
                    Some(variable) if basis.groebner().iter().any(|poly| leads_with(poly, variable)) => continue,
                    Some(variable) => variable.clone(),
                    None if self.may_be_inseparable(&basis)? => {
                        found.extend(self.inseparable_maximal_ideals(basis)?);
                        break;
                    }
                    None if random < LINEAR_ELEMENTS => {
                        random_combination(ring, &variables, 1 + random, &mut rng, self)?
                    }
                    None if random < MAX_ELEMENTS => {
                        random_combination(ring, &basis.monomials(self.cx)?, random * random, &mut rng, self)?
                    }
                    None => fail!(Internal, "no element of a finite algebra has split it or generated it"),
                };
                let spectrum = self.spectrum(&basis, &element)?;
                if let [(_, 1)] = spectrum[..] {
                    found.push(basis);
                    break;
                }
                let values = spectrum.iter().map(|(factor, _)| self.value_at(&basis, factor, &element));
                let values = values.collect::<Result<Vec<_>>>()?;
                if values[0].is_zero() {
                    continue;
                }
                for (value, (_, power)) in values.into_iter().zip(spectrum) {
                    let part = self.sum(&basis, &[value])?;
                    if power == 1 { found.push(part) } else { pending.push((part, tried + 1)) }
                }
                break;
            }
        }
        Ok(found)
    }
}

fn leads_with(poly: &Poly, variable: &Poly) -> bool {
    poly.leading_exponents() == variable.leading_exponents()
}

/// For each number up to the total, whether it is a sum of some of these.
fn subset_sums(numbers: impl Iterator<Item = usize>) -> Vec<bool> {
    let mut sums = vec![true];
    for number in numbers {
        sums.resize(sums.len() + number, false);
        (number..sums.len()).rev().for_each(|sum| sums[sum] |= sums[sum - number]);
    }
    sums
}
