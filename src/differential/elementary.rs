//! Exponentials, logarithms, sines, cosines and roots of the independent variables, as a tower of symbols.
//!
//! Each symbol comes with the equations that give its derivatives, or with an algebraic one. Evident relations are
//! built in: an argument is split into terms, and all rational multiples of a term share the symbol of a common part.
//! So exp(x + 2y) is exp(x)·exp(y)², and sin 2x is 2·sin x·cos x. Other relations are not sought.

use super::chain::{Chain, Element};
use super::jets::{Jet, Jets};
use super::naming::Naming;
use super::polynomial::JetPoly;
use super::quotient::Quotient;
use crate::arith::{Int, Rational};
use crate::control::{Context, Result, excerpt, fail};
use rustc_hash::FxHashMap;

/// A name holds those of the functions inside it, so without a limit deep nesting would take quadratic memory.
const MAX_NAME_BYTES: usize = 1000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Family {
    Exponential,
    Angle,
    Logarithm,
    Root,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Elementary {
    /// The equations of the symbols, which are coherent by construction.
    pub chain: Chain,
    /// Into how many parts the symbol of an argument divides it. The key holds the argument's text.
    parts: FxHashMap<(Family, String), Int>,
    /// Whether a symbol turned out to need a finer part, so that the text must be read again.
    pub is_outdated: bool,
    /// The family of each symbol, and whether its argument divides by more than a number. Such a sum is not split.
    made: Vec<(Family, bool)>,
    /// Whether the argument of a symbol holds another.
    is_nested: bool,
}

fn text(value: &Quotient, jets: &Jets, cx: &Context) -> Result<String> {
    let naming = Naming::of([&value.num, &value.den], jets)?;
    let bracketed = |part: &JetPoly, is_bare: bool| {
        naming.poly(part).to_text(cx).map(|text| if is_bare { text } else { format!("({text})") })
    };
    if value.den == JetPoly::one() {
        return bracketed(&value.num, true);
    }
    let is_atom = value.den.as_number().is_some() || value.den.leader().map(JetPoly::of).as_ref() == Some(&value.den);
    Ok(format!("{}/{}", bracketed(&value.num, value.num.term_count() == 1)?, bracketed(&value.den, is_atom)?))
}

/// An argument as a sum of rational multiples: of monomials if it is a polynomial, and otherwise of one fraction.
fn multiples(argument: &Quotient, cx: &Context) -> Result<Vec<(Rational, Quotient)>> {
    if let Some(den) = argument.den.as_number() {
        let terms = argument.num.monomials(cx)?.into_iter();
        return Ok(terms.map(|(num, monomial)| (Rational::new(num, den.clone()), monomial.into())).collect());
    }
    let base = Quotient { num: argument.num.clone().normalized(), den: argument.den.clone().normalized() };
    let num = argument.num.first_coefficient().div_exact(&base.num.first_coefficient());
    let den = argument.den.first_coefficient().div_exact(&base.den.first_coefficient());
    Ok(vec![(Rational::new(num, den), base)])
}

/// The cosine and the sine of the sum of two angles.
fn turned(a: &[JetPoly; 2], b: &[JetPoly; 2], cx: &Context) -> Result<[JetPoly; 2]> {
    Ok([a[0].mul(&b[0], cx)?.sub(&a[1].mul(&b[1], cx)?), a[0].mul(&b[1], cx)?.add(&a[1].mul(&b[0], cx)?)])
}

impl Elementary {
    /// No symbols, but the parts that have been found necessary.
    pub(crate) fn restarted(&self) -> Elementary {
        Elementary { parts: self.parts.clone(), ..Elementary::default() }
    }

    /// Whether the symbols may have a relation that is not built in. None is known among exponentials and angles of
    /// distinct monomials, one logarithm and one root.
    pub(crate) fn may_be_related(&self) -> bool {
        let members = |family: Family| self.made.iter().filter(|(other, _)| *other == family).count();
        let has_kin = |&(family, is_fraction): &(Family, bool)| {
            (is_fraction || matches!(family, Family::Logarithm | Family::Root)) && members(family) > 1
        };
        self.is_nested || self.made.iter().any(has_kin)
    }

    fn record(&mut self, family: Family, argument: &Quotient) {
        self.made.push((family, argument.den.as_number().is_none()));
        self.is_nested |= !argument.is_below(Jet::ELEMENTARY);
    }

    /// Into how many parts an argument is divided, and how many of them make a multiple of it.
    fn divide(&mut self, family: Family, argument: String, ratio: &Rational) -> Result<(Int, i64)> {
        let parts = self.parts.entry((family, argument)).or_insert_with(|| ratio.den.clone());
        let missing = ratio.den.div_exact(&ratio.den.gcd(parts));
        if !missing.is_one() {
            *parts = &*parts * &missing;
            self.is_outdated = true;
            fail!(Unsupported, "this function needs a finer part of its argument than the system has");
        }
        Ok((parts.clone(), (&ratio.num * parts).div_exact(&ratio.den).to_word()?))
    }

    fn define(&mut self, poly: JetPoly, jets: &Jets, cx: &Context) -> Result<()> {
        let leader = poly.jets()[0];
        let reduced = self.chain.reduce_below(&poly, leader, jets, cx)?.unwrap_or(poly);
        if reduced.leader() != Some(leader) {
            fail!(Undefined, "{} is not defined: it divides by zero", excerpt(&jets.name(jets.function(leader))));
        }
        self.chain.insert(Element::new(reduced.primitive(leader, cx)?));
        Ok(())
    }

    /// Gives a symbol the derivative `outer`·d`inner`.
    fn differential(
        &mut self,
        symbol: Jet,
        outer: &Quotient,
        inner: &Quotient,
        jets: &Jets,
        cx: &Context,
    ) -> Result<()> {
        for var in 0..jets.vars() {
            let slope = outer.mul(&inner.total_derivative(var, jets, cx)?, cx)?;
            self.define(slope.den.mul(&JetPoly::of(jets.raised(symbol, var, 1)?), cx)?.sub(&slope.num), jets, cx)?;
        }
        Ok(())
    }

    /// The symbol of this name, and whether it is new.
    fn symbol(name: &str, jets: &mut Jets) -> Result<(Jet, bool)> {
        if name.len() > MAX_NAME_BYTES {
            fail!(Limit, "the text of {} is longer than {MAX_NAME_BYTES} bytes", excerpt(name));
        }
        match jets.find(name) {
            Some(jet) => Ok((jet, false)),
            None => Ok((jets.declare(name, Jet::ELEMENTARY, (0..jets.vars()).collect())?, true)),
        }
    }

    pub(crate) fn exp(&mut self, argument: &Quotient, jets: &mut Jets, cx: &Context) -> Result<Quotient> {
        let mut product = Quotient::from(JetPoly::one());
        for (ratio, base) in multiples(argument, cx)? {
            let (parts, count) = self.divide(Family::Exponential, text(&base, jets, cx)?, &ratio)?;
            let part = Quotient::new(base.num, base.den.mul(&JetPoly::constant(parts), cx)?, cx)?;
            let (symbol, is_new) = Elementary::symbol(&format!("exp({})", text(&part, jets, cx)?), jets)?;
            let value = Quotient::from(JetPoly::of(symbol));
            if is_new {
                self.record(Family::Exponential, &part);
                self.differential(symbol, &value, &part, jets, cx)?;
            }
            product = product.mul(&value.pow(count, cx)?, cx)?;
        }
        Ok(product)
    }

    pub(crate) fn log(&mut self, argument: &Quotient, jets: &mut Jets, cx: &Context) -> Result<Quotient> {
        if argument.num.is_zero() {
            fail!(Undefined, "zero has no logarithm");
        }
        if argument.num == argument.den {
            return Ok(JetPoly::zero().into());
        }
        let (symbol, is_new) = Elementary::symbol(&format!("log({})", text(argument, jets, cx)?), jets)?;
        if is_new {
            self.record(Family::Logarithm, argument);
            self.differential(symbol, &argument.inverse(cx)?, argument, jets, cx)?;
        }
        Ok(JetPoly::of(symbol).into())
    }

    /// The cosine and the sine.
    pub(crate) fn angle(&mut self, argument: &Quotient, jets: &mut Jets, cx: &Context) -> Result<[JetPoly; 2]> {
        let mut total = [JetPoly::one(), JetPoly::zero()];
        for (ratio, base) in multiples(argument, cx)? {
            let (parts, count) = self.divide(Family::Angle, text(&base, jets, cx)?, &ratio)?;
            let part = Quotient::new(base.num, base.den.mul(&JetPoly::constant(parts), cx)?, cx)?;
            let written = text(&part, jets, cx)?;
            let (cosine, is_new) = Elementary::symbol(&format!("cos({written})"), jets)?;
            let cos = JetPoly::of(cosine);
            let sin = JetPoly::of(Elementary::symbol(&format!("sin({written})"), jets)?.0);
            if is_new {
                self.record(Family::Angle, &part);
                self.define(sin.pow(2, cx)?.add(&cos.pow(2, cx)?).sub(&JetPoly::one()), jets, cx)?;
                self.differential(cosine, &sin.neg().into(), &part, jets, cx)?;
            }
            let mut step = [cos, if count < 0 { sin.neg() } else { sin }];
            let mut rest = count.unsigned_abs();
            while rest > 0 {
                if rest % 2 == 1 {
                    total = turned(&total, &step, cx)?;
                }
                rest /= 2;
                if rest > 0 {
                    step = turned(&step, &step, cx)?;
                }
            }
        }
        Ok(total)
    }

    /// A power whose exponent is not an integer.
    pub(crate) fn power(
        &mut self,
        base: &Quotient,
        exponent: &Quotient,
        jets: &mut Jets,
        cx: &Context,
    ) -> Result<Quotient> {
        let (Some(num), Some(den)) = (exponent.num.as_number(), exponent.den.as_number()) else {
            // A rational summand of the exponent gives an algebraic factor, so that x^(a - 1) is x^a over x.
            let logarithm = self.log(base, jets, cx)?;
            let mut product = Quotient::from(JetPoly::one());
            for (Rational { num, den }, part) in multiples(exponent, cx)? {
                let ratio = Quotient::new(JetPoly::constant(num), JetPoly::constant(den), cx)?;
                let factor = match (part.num == part.den, ratio.num.as_number(), ratio.den == JetPoly::one()) {
                    (true, Some(whole), true) => base.pow(whole.to_word()?, cx)?,
                    (true, ..) => self.power(base, &ratio, jets, cx)?,
                    _ => self.exp(&logarithm.mul(&ratio.mul(&part, cx)?, cx)?, jets, cx)?,
                };
                product = product.mul(&factor, cx)?;
            }
            return Ok(product);
        };
        let written = text(base, jets, cx)?;
        let (parts, count) = self.divide(Family::Root, written.clone(), &Rational::new(num, den))?;
        let index = parts.to_word()?.unsigned_abs();
        let name = if index == 2 { format!("sqrt({written})") } else { format!("root({written},{index})") };
        let (symbol, is_new) = Elementary::symbol(&name, jets)?;
        if is_new {
            let relation = base.den.mul(&JetPoly::of(symbol).pow(index, cx)?, cx)?.sub(&base.num);
            if relation.factors(cx)?.iter().all(|factor| factor.degree_in(symbol) < index) {
                fail!(Unsupported, "{} is a root of a power, and has several readings: simplify it", excerpt(&name));
            }
            self.record(Family::Root, base);
            self.define(relation, jets, cx)?;
        }
        Quotient::from(JetPoly::of(symbol)).pow(count, cx)
    }
}
