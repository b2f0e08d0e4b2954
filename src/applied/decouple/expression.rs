//! Nested expressions, built from the leaves up.
//!
//! Only the outermost sum is kept apart, so that constants can still be collected and scales moved. What lies inside its
//! terms is text already.

use super::quotient::{Quotient, over, terms, times};
use crate::control::{Context, Result};
use crate::poly::Poly;

/// A constant times some factors over some others. A factor is a power of a variable, or a sum in brackets.
pub(super) struct Product {
    coefficient: Poly,
    above: Vec<String>,
    below: Vec<String>,
}

pub(super) struct Expression {
    terms: Vec<Product>,
    constant: Poly,
}

fn bracketed_if_sum(text: String) -> String {
    let mut depth = 0;
    let is_sum = text.chars().any(|character| {
        depth += i32::from(character == '(') - i32::from(character == ')');
        character == ' ' && depth == 0
    });
    if is_sum { format!("({text})") } else { text }
}

impl Product {
    pub(super) fn number(coefficient: Poly) -> Product {
        Product { coefficient, above: Vec::new(), below: Vec::new() }
    }

    pub(super) fn times(mut self, other: Product, cx: &Context) -> Result<Product> {
        self.coefficient = times(&self.coefficient, &other.coefficient, cx)?;
        self.above.extend(other.above);
        self.below.extend(other.below);
        Ok(self)
    }

    pub(super) fn inverse(self) -> Result<Product> {
        Ok(Product { coefficient: self.coefficient.reciprocal()?, above: self.below, below: self.above })
    }

    /// Whether it has a minus sign, and the text behind that.
    fn signed_text(self, cx: &Context) -> Result<(bool, String)> {
        let Product { coefficient, mut above, mut below } = self;
        let numerator = coefficient.numerator();
        let is_negative = numerator.to_text(cx)?.trim_start_matches('(').starts_with('-');
        let numerator = if is_negative { numerator.neg() } else { numerator }.to_text(cx)?;
        if numerator != "1" || above.is_empty() {
            above.insert(0, bracketed_if_sum(numerator));
        }
        let denominator = bracketed_if_sum(coefficient.denominator().to_text(cx)?);
        let is_compound = denominator.contains(['*', '/']);
        if denominator != "1" {
            below.insert(0, denominator);
        }
        let above = above.join("*");
        let text = match &below[..] {
            [] => above,
            [only] if !is_compound => format!("{above}/{only}"),
            _ => format!("{above}/({})", below.join("*")),
        };
        Ok((is_negative, text))
    }
}

impl Expression {
    pub(super) fn new(constant: Poly, terms: Vec<Product>) -> Expression {
        Expression { terms, constant }
    }

    fn of_polynomial(poly: &Poly, cx: &Context) -> Result<Expression> {
        let mut sum = Expression::new(poly.ring().constant(0), Vec::new());
        for (exponents, coefficient) in terms(poly, cx)? {
            let powers = exponents.iter().zip(poly.ring().variables()).filter(|(exponent, _)| **exponent > 0);
            let power = |(&exponent, name): (&u64, &String)| {
                if exponent == 1 { name.clone() } else { format!("{name}^{exponent}") }
            };
            let above: Vec<String> = powers.map(power).collect();
            if above.is_empty() {
                sum.constant = coefficient;
            } else {
                sum.terms.push(Product { coefficient, above, below: Vec::new() });
            }
        }
        Ok(sum)
    }

    pub(super) fn of_quotient(Quotient { num, den }: &Quotient, cx: &Context) -> Result<Expression> {
        if den.is_constant() {
            return Expression::of_polynomial(&over(num, den, cx)?, cx);
        }
        let above = Expression::of_polynomial(num, cx)?.into_product(cx)?;
        let below = Expression::of_polynomial(den, cx)?.into_product(cx)?;
        Ok(Expression::new(num.ring().constant(0), vec![above.times(below.inverse()?, cx)?]))
    }

    pub(super) fn plus(mut self, other: Expression, cx: &Context) -> Result<Expression> {
        self.constant = self.constant.add(&other.constant, cx)?;
        self.terms.extend(other.terms);
        Ok(self)
    }

    /// The constant comes last.
    fn into_terms(mut self) -> Vec<Product> {
        let is_shown = !self.constant.is_zero() || self.terms.is_empty();
        self.terms.extend(is_shown.then(|| Product::number(self.constant)));
        self.terms
    }

    /// A sum becomes one factor, from which the common factor of its coefficients is taken out.
    pub(super) fn into_product(self, cx: &Context) -> Result<Product> {
        let ring = self.constant.ring().clone();
        let mut terms = self.into_terms();
        if terms.len() == 1 {
            return Ok(terms.remove(0));
        }
        // That factor is the content of any polynomial with these coefficients.
        let marked = |(degree, term): (u64, &Product)| times(&term.coefficient, &ring.monomial(&[degree]), cx);
        let marked = (0..).zip(terms.iter().rev()).map(marked).collect::<Result<Vec<_>>>()?;
        let (coefficient, _) = ring.sum(&marked, cx)?.content(cx)?;
        for term in &mut terms {
            term.coefficient = over(&term.coefficient, &coefficient, cx)?;
        }
        let text = Expression::new(ring.constant(0), terms).into_text(cx)?;
        Ok(Product { coefficient, above: vec![format!("({text})")], below: Vec::new() })
    }

    pub(super) fn into_text(self, cx: &Context) -> Result<String> {
        let mut text = String::new();
        for term in self.into_terms() {
            cx.check()?;
            let (is_negative, magnitude) = term.signed_text(cx)?;
            text += match (text.is_empty(), is_negative) {
                (true, false) => "",
                (true, true) => "-",
                (false, false) => " + ",
                (false, true) => " - ",
            };
            text += &magnitude;
        }
        Ok(text)
    }
}
