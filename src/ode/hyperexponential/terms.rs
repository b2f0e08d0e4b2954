//! From the expression of a hyperexponential function to its logarithmic derivative.

use crate::arith::Int;
use crate::control::{Context, Result, fail};
use crate::ode::equations::{Expression, Semantics, Symbol, on_line};
use crate::ode::fractions::{inverse, named, product, quotient, rational};
use crate::poly::{Poly, Ring};

/// The function `factor`·exp(∫`rate`), up to a constant factor.
struct Term {
    factor: Poly,
    /// Nothing for a rational function, which is then known exactly.
    rate: Option<Poly>,
    /// For `int(R)` and its multiples, which only `exp` takes. The factor is then the integrand.
    is_integral: bool,
}

struct Terms<'a> {
    field: &'a Ring,
    variable: &'a str,
    cx: &'a Context,
}

impl Terms<'_> {
    fn derivative(&self, function: &Poly) -> Result<Poly> {
        function.derivative_by(self.variable, self.cx)
    }

    fn logarithmic_derivative(&self, term: &Term) -> Result<Poly> {
        term.check_function()?;
        if term.factor.is_zero() {
            fail!(Undefined, "zero has no logarithmic derivative");
        }
        let own = quotient(&self.derivative(&term.factor)?, &term.factor, self.cx)?;
        term.rate.as_ref().map_or(Ok(own.clone()), |rate| rate.add(&own, self.cx))
    }

    fn exponential(&self, rate: Poly) -> Term {
        Term { factor: self.field.constant(1), rate: Some(rate), is_integral: false }
    }

    fn is_constant(&self, term: &Term) -> Result<bool> {
        Ok(term.is_rational() && self.derivative(&term.factor)?.is_zero())
    }
}

impl Term {
    fn rational(factor: Poly) -> Term {
        Term { factor, rate: None, is_integral: false }
    }

    fn is_rational(&self) -> bool {
        self.rate.is_none() && !self.is_integral
    }

    fn check_function(&self) -> Result<()> {
        if self.is_integral {
            fail!(Parse, "int(..) can stand only as a summand inside exp(..)");
        }
        Ok(())
    }
}

impl Semantics for Terms<'_> {
    type Value = Term;

    fn number(&mut self, fraction: &[Int; 2]) -> Result<Term> {
        rational(self.field, fraction, self.cx).map(Term::rational)
    }

    fn symbol(&mut self, symbol: &Symbol, mut arguments: Vec<Term>) -> Result<Term> {
        if symbol.is_plain() {
            return named(self.field, &symbol.name).map(Term::rational);
        }
        let is_integral = ["int", "integrate"].contains(&&symbol.name[..]);
        if is_integral && arguments.len() == 2 && arguments[1].factor == named(self.field, self.variable)? {
            arguments.pop();
        }
        let Some(argument) = arguments.pop().filter(|_| arguments.is_empty() && symbol.order == 0) else {
            return symbol.undeclared();
        };
        match &symbol.name[..] {
            "sqrt" => Ok(self.exponential(quotient(
                &self.logarithmic_derivative(&argument)?,
                &self.field.constant(2),
                self.cx,
            )?)),
            "exp" if argument.is_integral => Ok(self.exponential(argument.factor)),
            "exp" if argument.is_rational() => Ok(self.exponential(self.derivative(&argument.factor)?)),
            _ if is_integral && argument.is_rational() => Ok(Term { is_integral, ..argument }),
            name if is_integral || name == "exp" => fail!(Parse, "the argument of {name} must be a rational function"),
            _ => symbol.undeclared(),
        }
    }

    fn negate(&mut self, a: Term) -> Result<Term> {
        Ok(Term { factor: a.factor.neg(), ..a })
    }

    fn add(&mut self, a: Term, b: Term) -> Result<Term> {
        // Constant factors such as exp(1) have been dropped, so even equal rates do not allow a sum.
        if a.rate.is_some() || b.rate.is_some() {
            fail!(Unsupported, "only rational functions can be added: write the function as one product");
        }
        let is_integral = a.is_integral || b.is_integral;
        let summand =
            |term: Term| if is_integral && !term.is_integral { self.derivative(&term.factor) } else { Ok(term.factor) };
        Ok(Term { factor: summand(a)?.add(&summand(b)?, self.cx)?, rate: None, is_integral })
    }

    fn multiply(&mut self, a: Term, b: Term) -> Result<Term> {
        for (term, other) in [(&a, &b), (&b, &a)] {
            if term.is_integral && !self.is_constant(other)? {
                term.check_function()?;
            }
        }
        let rate = match (a.rate, b.rate) {
            (Some(a), Some(b)) => Some(a.add(&b, self.cx)?),
            (a, b) => a.or(b),
        };
        Ok(Term { factor: product(&a.factor, &b.factor, self.cx)?, rate, is_integral: a.is_integral || b.is_integral })
    }

    fn invert(&mut self, a: Term) -> Result<Term> {
        a.check_function()?;
        Ok(Term { factor: inverse(&a.factor)?, rate: a.rate.map(|rate| rate.neg()), ..a })
    }

    fn raise(&mut self, a: Term, exponent: u64) -> Result<Term> {
        a.check_function()?;
        let rate = a.rate.map(|rate| product(&rate, &self.field.constant(exponent), self.cx)).transpose()?;
        Ok(Term { factor: a.factor.pow(exponent, self.cx)?, rate, ..a })
    }

    fn power(&mut self, base: Term, exponent: Term) -> Result<Term> {
        if !self.is_constant(&exponent)? {
            fail!(Unsupported, "an exponent cannot depend on {}: write exp(..)", self.variable);
        }
        Ok(self.exponential(product(&self.logarithmic_derivative(&base)?, &exponent.factor, self.cx)?))
    }
}

/// H'/H, in a field that has the variable and the parameters.
pub(super) fn logarithmic_derivative(
    function: &Expression,
    line: usize,
    field: &Ring,
    variable: &str,
    cx: &Context,
) -> Result<Poly> {
    let mut terms = Terms { field, variable, cx };
    let term = function.evaluate(&mut terms, cx)?;
    on_line(line, terms.logarithmic_derivative(&term))
}
