//! Differential polynomials over Z.
//!
//! Each is a sparse polynomial in just the derivatives that it holds, the highest first. So its monomials stay a word
//! or two long however many derivatives a computation meets, and its leader is its first variable. An operation on two
//! of them first rewrites both in the union of their derivatives, which is linear in their lengths.

use super::jets::{Jet, Jets};
use crate::arith::Int;
use crate::coeff::Integers;
use crate::control::{AUTO, Context, Result};
use crate::poly::{Coefficients, Order, Poly, Ring, Sparse};
use crate::resultant::Chain;
use crate::sort;
use std::borrow::Cow;
use std::cmp::Reverse;

type Terms = Sparse<Integers>;

/// What a polynomial takes apart from its terms and derivatives.
const HEADER_BYTES: usize = 160;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct JetPoly {
    /// Descending, and each occurs.
    jets: Vec<Jet>,
    terms: Terms,
}

/// The distinct ones, descending.
pub(crate) fn descending(jets: impl IntoIterator<Item = Jet>) -> Vec<Jet> {
    let mut jets: Vec<Jet> = jets.into_iter().collect();
    jets.sort_unstable_by_key(|&jet| Reverse(jet));
    jets.dedup();
    jets
}

/// The derivatives in some polynomials, descending.
pub(crate) fn occurring<'a>(polys: impl IntoIterator<Item = &'a JetPoly>) -> Vec<Jet> {
    descending(polys.into_iter().flat_map(|poly| &poly.jets).copied())
}

fn place(jets: &[Jet], jet: Jet) -> usize {
    jets.partition_point(|&other| other > jet)
}

fn times(terms: Terms, factor: &Terms, cx: &Context) -> Result<Terms> {
    if factor.is_one() || terms.is_zero() { Ok(terms) } else { terms.mul(factor, cx) }
}

/// Whether a polynomial that no variable divides is plainly irreducible: it is a·v + b, where a or b is one term.
fn is_plainly_irreducible(terms: &Terms, degrees: &[u64]) -> bool {
    (0..degrees.len()).filter(|&var| degrees[var] == 1).any(|var| {
        let count = terms.exponents_of(var).filter(|&exponent| exponent == 1).count();
        count == 1 || count + 1 == terms.len()
    })
}

impl JetPoly {
    /// From terms in these descending derivatives, of which some may not occur.
    fn new(jets: &[Jet], terms: Terms) -> JetPoly {
        let present = terms.occurring();
        if present.len() == jets.len() {
            return JetPoly { jets: jets.to_vec(), terms };
        }
        JetPoly { jets: present.iter().map(|&var| jets[var]).collect(), terms: terms.select(&present) }
    }

    pub(crate) fn constant(value: impl Into<Int>) -> JetPoly {
        JetPoly { jets: Vec::new(), terms: Sparse::constant(&Integers, 0, value.into()) }
    }

    pub(crate) fn zero() -> JetPoly {
        JetPoly::constant(0i64)
    }

    pub(crate) fn one() -> JetPoly {
        JetPoly::constant(1i64)
    }

    pub(crate) fn of(jet: Jet) -> JetPoly {
        JetPoly { jets: vec![jet], terms: Sparse::power_of(&Integers, 1, 0, 1) }
    }

    /// The numerator of a polynomial over Z or Q whose symbols stand for these descending derivatives.
    pub(crate) fn from_poly(poly: &Poly, jets: &[Jet]) -> JetPoly {
        JetPoly::new(jets, poly.value(&Integers).num.clone())
    }

    /// In a ring over Z or Q that has a symbol for each derivative.
    pub(crate) fn to_poly(&self, ring: &Ring, symbol: impl Fn(Jet) -> usize) -> Poly {
        let targets: Vec<usize> = self.jets.iter().map(|&jet| symbol(jet)).collect();
        ring.wrap(self.terms.clone().spread(&targets, ring.symbols().len()))
    }

    /// The same polynomial in other derivatives, which must be distinct.
    pub(crate) fn renamed(&self, image: impl Fn(Jet) -> Result<Jet>) -> Result<JetPoly> {
        let images = self.jets.iter().map(|&jet| image(jet)).collect::<Result<Vec<_>>>()?;
        let jets = descending(images.iter().copied());
        let targets: Vec<usize> = images.iter().map(|&jet| place(&jets, jet)).collect();
        Ok(JetPoly { terms: self.terms.clone().spread(&targets, jets.len()), jets })
    }

    /// Its terms in a list of derivatives that includes its own.
    fn among(&self, jets: &[Jet]) -> Cow<'_, Terms> {
        if jets.len() == self.jets.len() {
            return Cow::Borrowed(&self.terms);
        }
        let targets: Vec<usize> = self.jets.iter().map(|&jet| place(jets, jet)).collect();
        Cow::Owned(self.terms.clone().spread(&targets, jets.len()))
    }

    pub(crate) fn jets(&self) -> &[Jet] {
        &self.jets
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.terms.is_zero()
    }

    pub(crate) fn as_number(&self) -> Option<Int> {
        self.jets.is_empty().then(|| self.terms.leading())
    }

    pub(crate) fn first_coefficient(&self) -> Int {
        self.terms.leading()
    }

    /// Each term, as its coefficient and its monomial.
    pub(crate) fn monomials(&self, cx: &Context) -> Result<Vec<(Int, JetPoly)>> {
        cx.afford(self.term_count() as f64 * (HEADER_BYTES + size_of_val(&self.jets[..])) as f64)?;
        let term = |(i, coefficient): (usize, &Int)| {
            cx.check()?;
            let monomial = Sparse::term(&Integers, &self.terms.exponents(i), Int::ONE);
            Ok((coefficient.clone(), JetPoly::new(&self.jets, monomial)))
        };
        self.terms.coeffs.iter().enumerate().map(term).collect()
    }

    pub(crate) fn term_count(&self) -> usize {
        self.terms.len()
    }

    pub(crate) fn bytes(&self) -> usize {
        HEADER_BYTES + size_of_val(&self.jets[..]) + self.terms.bytes()
    }

    /// Calls `visit` with the exponents of [`jets`](Self::jets) and the coefficient of each term.
    pub(crate) fn for_each_term<'a>(&'a self, visit: impl FnMut(&[u64], &'a Int)) {
        self.terms.for_each_term(visit);
    }

    pub(crate) fn leader(&self) -> Option<Jet> {
        self.jets.first().copied()
    }

    /// Whether it holds only what ranks below a bound.
    pub(crate) fn is_below(&self, bound: Jet) -> bool {
        self.leader() < Some(bound)
    }

    fn find(&self, jet: Jet) -> Option<usize> {
        Some(place(&self.jets, jet)).filter(|&var| self.jets.get(var) == Some(&jet))
    }

    pub(crate) fn degree_in(&self, jet: Jet) -> u64 {
        self.find(jet).map_or(0, |var| self.terms.degree(var))
    }

    /// In the leader.
    pub(crate) fn degree(&self) -> u64 {
        if self.jets.is_empty() { 0 } else { self.terms.exponents_of(0).next().unwrap_or(0) }
    }

    /// Ritt's rank, and then the length.
    pub(crate) fn rank(&self) -> (Option<Jet>, u64, usize) {
        (self.leader(), self.degree(), self.term_count())
    }

    pub(crate) fn coefficient(&self, jet: Jet, exponent: u64) -> JetPoly {
        match self.find(jet) {
            Some(var) => JetPoly::new(&self.jets, self.terms.coefficient(var, exponent)),
            None if exponent == 0 => self.clone(),
            None => JetPoly::zero(),
        }
    }

    pub(crate) fn initial(&self) -> JetPoly {
        self.leader().map_or_else(|| self.clone(), |leader| self.coefficient(leader, self.degree()))
    }

    pub(crate) fn partial(&self, jet: Jet) -> JetPoly {
        self.find(jet).map_or_else(JetPoly::zero, |var| JetPoly::new(&self.jets, self.terms.derivative(var)))
    }

    pub(crate) fn separant(&self) -> JetPoly {
        self.leader().map_or_else(JetPoly::zero, |leader| self.partial(leader))
    }

    /// The coefficients of the monomials in the derivatives that pass a test.
    pub(crate) fn coefficients_by(&self, is_split: impl Fn(Jet) -> bool, cx: &Context) -> Result<Vec<JetPoly>> {
        let (split, kept): (Vec<usize>, Vec<usize>) = (0..self.jets.len()).partition(|&var| is_split(self.jets[var]));
        let jets: Vec<Jet> = kept.iter().map(|&var| self.jets[var]).collect();
        let kept_after: Vec<usize> = (split.len()..self.jets.len()).collect();
        let groups = self.terms.select(&[&split[..], &kept].concat()).split_leading(split.len());
        groups.into_iter().map(|(_, part)| cx.check().map(|()| JetPoly::new(&jets, part.select(&kept_after)))).collect()
    }

    pub(crate) fn neg(&self) -> JetPoly {
        JetPoly { jets: self.jets.clone(), terms: self.terms.clone().neg() }
    }

    /// Without its numerical content, and with a positive first term.
    pub(crate) fn normalized(self) -> JetPoly {
        if self.is_zero() { self } else { JetPoly { terms: self.terms.normalized(), ..self } }
    }

    pub(crate) fn sum(parts: &[JetPoly], cx: &Context) -> Result<JetPoly> {
        if parts.is_empty() {
            return Ok(JetPoly::zero());
        }
        let jets = occurring(parts);
        cx.afford(parts.iter().map(|part| part.term_count() as f64).sum::<f64>() * jets.len() as f64)?;
        let aligned = parts.iter().map(|part| cx.check().map(|()| part.among(&jets).into_owned()));
        Ok(JetPoly::new(&jets, Sparse::sum(aligned.collect::<Result<_>>()?, cx)?))
    }

    pub(crate) fn add(&self, other: &JetPoly) -> JetPoly {
        let jets = occurring([self, other]);
        JetPoly::new(&jets, self.among(&jets).add(&other.among(&jets)))
    }

    pub(crate) fn sub(&self, other: &JetPoly) -> JetPoly {
        let jets = occurring([self, other]);
        JetPoly::new(&jets, self.among(&jets).sub(&other.among(&jets)))
    }

    pub(crate) fn mul(&self, other: &JetPoly, cx: &Context) -> Result<JetPoly> {
        if self.is_zero() || other.is_zero() {
            return Ok(JetPoly::zero());
        }
        let jets = occurring([self, other]);
        Ok(JetPoly { terms: self.among(&jets).mul(&other.among(&jets), cx)?, jets })
    }

    pub(crate) fn pow(&self, exponent: u64, cx: &Context) -> Result<JetPoly> {
        Ok(JetPoly::new(&self.jets, self.terms.pow(exponent, cx)?))
    }

    /// The exact quotient, if there is one.
    pub(crate) fn divide(&self, divisor: &JetPoly, cx: &Context) -> Result<Option<JetPoly>> {
        if divisor.jets.iter().any(|&jet| self.find(jet).is_none()) {
            return Ok(self.is_zero().then(JetPoly::zero));
        }
        Ok(self.terms.divide(&divisor.among(&self.jets), cx)?.map(|terms| JetPoly::new(&self.jets, terms)))
    }

    /// The gcd, and the two polynomials divided by it.
    pub(crate) fn gcd_cofactors(&self, other: &JetPoly, cx: &Context) -> Result<[JetPoly; 3]> {
        let jets = occurring([self, other]);
        Ok(self.among(&jets).gcd_cofactors(&other.among(&jets), cx)?.map(|terms| JetPoly::new(&jets, terms)))
    }

    /// The distinct irreducible factors of a non-zero polynomial, normalised.
    pub(crate) fn factors(&self, cx: &Context) -> Result<Vec<JetPoly>> {
        let [lowest, highest] = self.terms.extremes();
        let dividing = self.jets.iter().zip(&lowest).filter(|(_, exponent)| **exponent > 0);
        let mut factors: Vec<JetPoly> = dividing.map(|(&jet, _)| JetPoly::of(jet)).collect();
        if self.term_count() > 1 {
            let rest = self.terms.clone().shift_down(&lowest).normalized();
            let degrees: Vec<u64> = highest.iter().zip(&lowest).map(|(high, low)| high - low).collect();
            if is_plainly_irreducible(&rest, &degrees) {
                factors.push(JetPoly::new(&self.jets, rest));
            } else {
                let mut found: Vec<Terms> = rest.factors(cx)?.into_iter().map(|(factor, _)| factor).collect();
                // They are found in an order that depends on random choices, and the cases follow their order.
                if found.len() > 1 {
                    let exponents =
                        |factor: &Terms| Vec::from_iter((0..factor.len()).map(|term| factor.exponents(term)));
                    sort::by_cached_key(&mut found, |factor| (exponents(factor), factor.coeffs.clone()));
                }
                factors.extend(found.into_iter().map(|factor| JetPoly::new(&self.jets, factor)));
            }
        }
        Ok(factors)
    }

    /// Without the factors that hold only what ranks below a bound, and normalised.
    pub(crate) fn primitive(&self, bound: Jet, cx: &Context) -> Result<JetPoly> {
        let above = self.jets.partition_point(|&jet| jet >= bound);
        if above == self.jets.len() || above == 0 {
            return Ok(self.clone().normalized());
        }
        let mut parts: Vec<Terms> = self.terms.split_leading(above).into_iter().map(|(_, part)| part).collect();
        sort::by_key(&mut parts, |part| Reverse(part.len()));
        let mut content = parts.pop().expect("a polynomial with a leader has terms");
        while let Some(part) = parts.pop().filter(|_| !content.is_constant()) {
            [content, _, _] = content.gcd_cofactors(&part, cx)?;
        }
        if content.is_constant() {
            return Ok(self.clone().normalized());
        }
        let quotient = self.terms.divide(&content, cx)?.expect("the content divides every coefficient");
        Ok(JetPoly::new(&self.jets, quotient.normalized()))
    }

    /// The image under the derivation that has these values on the derivatives.
    pub(crate) fn derive(&self, mut image: impl FnMut(Jet) -> Result<JetPoly>, cx: &Context) -> Result<JetPoly> {
        let images = self.jets.iter().map(|&jet| image(jet)).collect::<Result<Vec<_>>>()?;
        let jets = occurring(images.iter().chain([self]));
        cx.afford(self.bytes() as f64 * images.iter().filter(|image| !image.is_zero()).count() as f64)?;
        let terms = self.among(&jets);
        let mut parts = vec![terms.zero_like()];
        for (&jet, image) in self.jets.iter().zip(&images).filter(|(_, image)| !image.is_zero()) {
            cx.check()?;
            parts.push(times(terms.derivative(place(&jets, jet)), &image.among(&jets), cx)?);
        }
        Ok(JetPoly::new(&jets, Sparse::sum(parts, cx)?))
    }

    /// By an independent variable. Markers are constants.
    pub(crate) fn total_derivative(&self, var: usize, jets: &Jets, cx: &Context) -> Result<JetPoly> {
        let image = |jet: Jet| match !(Jet::ELEMENTARY..Jet::MARKER).contains(&jet) {
            true => Ok(JetPoly::constant(i64::from(jet == jets.coordinate(var)))),
            false => jets.raised(jet, var, 1).map(JetPoly::of),
        };
        self.derive(image, cx)
    }

    /// By each independent variable so many times.
    pub(crate) fn prolonged(&self, orders: &[u64], jets: &Jets, cx: &Context) -> Result<JetPoly> {
        let mut poly = self.clone();
        for (var, &order) in orders.iter().enumerate() {
            for _ in 0..order {
                if poly.is_zero() {
                    break;
                }
                poly = poly.total_derivative(var, jets, cx)?;
            }
        }
        Ok(poly)
    }

    /// The remainder by a polynomial in its leader, up to a number. Each step multiplies only by the part of the
    /// initial that the coefficient to be removed lacks.
    pub(crate) fn pseudo_remainder(&self, divisor: &JetPoly, cx: &Context) -> Result<JetPoly> {
        let jets = occurring([self, divisor]);
        let var = place(&jets, divisor.jets[0]);
        let terms = self.among(&jets);
        let mut rest = terms.dense_coefficients(var, cx)?;
        let mut tail = divisor.among(&jets).dense_coefficients(var, cx)?;
        let initial = tail.pop().expect("the divisor has a leader");
        while let Some(top) = (rest.len() > tail.len()).then(|| rest.pop()).flatten() {
            cx.check()?;
            if top.is_zero() {
                continue;
            }
            let mut quotient = top;
            if !initial.is_one() {
                let [_, missing, cofactor] = initial.gcd_cofactors(&quotient, cx)?;
                quotient = cofactor;
                rest = rest.into_iter().map(|part| times(part, &missing, cx)).collect::<Result<_>>()?;
            }
            let shift = rest.len() - tail.len();
            for (part, coefficient) in rest[shift..].iter_mut().zip(&tail).filter(|(_, other)| !other.is_zero()) {
                *part = part.sub(&coefficient.mul(&quotient, cx)?);
            }
        }
        Ok(JetPoly::new(&jets, terms.assemble(var, rest)).normalized())
    }

    /// With integers in the place of some derivatives.
    pub(crate) fn specialized(&self, value: impl Fn(Jet) -> Option<Int>, cx: &Context) -> Result<JetPoly> {
        let values: Vec<_> = self.jets.iter().enumerate().filter_map(|(var, &jet)| Some((var, value(jet)?))).collect();
        let bits =
            values.iter().map(|(var, value)| self.terms.degree(*var) as f64 * value.bits().saturating_sub(1) as f64);
        cx.afford(bits.sum::<f64>() / 4.0 * self.term_count() as f64)?;
        Ok(JetPoly::new(&self.jets, self.terms.evaluate(&values)))
    }
}

/// The subresultants of a polynomial and one of lower degree in its leader, fetched as they are needed.
pub(crate) struct Subresultants<'a> {
    jets: Vec<Jet>,
    higher: Poly,
    lower: &'a JetPoly,
    chain: Chain,
    leader: Jet,
}

impl<'a> Subresultants<'a> {
    pub(crate) fn new(higher: &JetPoly, lower: &'a JetPoly, cx: &Context) -> Result<Self> {
        let jets = occurring([higher, lower]);
        let names = (0..jets.len()).map(|var| format!("v{var}")).collect();
        let ring = Ring::assemble(Coefficients::Integers, names, Vec::new(), Order::Lex)?;
        let leader = higher.jets[0];
        let [higher, second] = [higher, lower].map(|poly| ring.wrap(poly.among(&jets).into_owned()));
        let chain = higher.subresultants(&second, place(&jets, leader), cx)?;
        Ok(Subresultants { jets, higher, lower, chain, leader })
    }

    /// The one of this formal degree, which is at most that of the lower polynomial.
    pub(crate) fn get(&self, index: u64, cx: &Context) -> Result<JetPoly> {
        if index == self.lower.degree_in(self.leader) {
            return Ok(self.lower.clone());
        }
        Ok(JetPoly::from_poly(&self.chain.get_by(index as usize, AUTO, cx)?, &self.jets))
    }

    /// The pseudo-quotient of the higher polynomial by a subresultant.
    pub(crate) fn cofactor(&self, divisor: &JetPoly, cx: &Context) -> Result<JetPoly> {
        let divisor = self.higher.ring().wrap(divisor.among(&self.jets).into_owned());
        let (quotient, _) = self.higher.pseudo_div_rem(&divisor, place(&self.jets, self.leader), cx)?;
        Ok(JetPoly::from_poly(&quotient, &self.jets))
    }
}
