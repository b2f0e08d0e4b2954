//! Single rational numbers. Polynomials over Q do not use them: those keep one denominator for all terms.

use super::Int;
use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Div, Mul, Neg, Sub};

/// In lowest terms, with a positive denominator.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Rational {
    pub num: Int,
    pub den: Int,
}

impl Rational {
    pub(crate) const ZERO: Rational = Rational { num: Int::ZERO, den: Int::ONE };
    pub(crate) const ONE: Rational = Rational { num: Int::ONE, den: Int::ONE };

    /// The denominator is not zero.
    #[inline]
    pub(crate) fn new(num: Int, den: Int) -> Rational {
        if den.is_one() {
            return Rational { num, den };
        }
        let common = num.gcd(&den);
        let common = if den.is_negative() { -&common } else { common };
        Rational { num: num.div_exact(&common), den: den.div_exact(&common) }
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.num.is_zero()
    }

    pub(crate) fn sign(&self) -> Ordering {
        self.num.cmp(&Int::ZERO)
    }

    pub(crate) fn bits(&self) -> usize {
        self.num.bits() + self.den.bits()
    }

    /// The caller has checked that the result fits in memory.
    pub(crate) fn pow(&self, exponent: u64) -> Rational {
        Rational { num: self.num.pow(exponent), den: self.den.pow(exponent) }
    }

    /// For guesses only.
    pub(crate) fn to_f64(&self) -> f64 {
        match (self.num.small(), self.den.small()) {
            (Some(num), Some(den)) => num as f64 / den as f64,
            _ => f64::from(self.sign() as i8) * (self.num.log2() - self.den.log2()).exp2(),
        }
    }

    /// The number with the least denominator, and then the least magnitude, strictly between two bounds. `None` is
    /// infinite. It follows the continued fractions of the bounds as far as they agree.
    pub(crate) fn simplest_between(low: Option<&Rational>, high: Option<&Rational>) -> Rational {
        let Some(low) = low.filter(|low| low.sign().is_ge()) else {
            return match high.filter(|high| high.sign().is_le()) {
                Some(high) => -&Rational::simplest_between(Some(&-high), low.map(|low| -low).as_ref()),
                None => Rational::ZERO,
            };
        };
        // The bounds are a/b and c/d, and the convergents p/q.
        let [mut a, mut b] = [low.num.clone(), low.den.clone()];
        let [mut c, mut d] = high.map_or([Int::ONE, Int::ZERO], |high| [high.num.clone(), high.den.clone()]);
        let mut p = [Int::ZERO, Int::ONE];
        let mut q = [Int::ONE, Int::ZERO];
        loop {
            let whole = a.div_floor(&b);
            let next = &whole + &Int::ONE;
            if &next * &d < c {
                return Rational { num: &(&next * &p[1]) + &p[0], den: &(&next * &q[1]) + &q[0] };
            }
            p = [p[1].clone(), &(&whole * &p[1]) + &p[0]];
            q = [q[1].clone(), &(&whole * &q[1]) + &q[0]];
            [a, b, c, d] = [d.clone(), &c - &(&whole * &d), b.clone(), &a - &(&whole * &b)];
        }
    }
}

impl From<Int> for Rational {
    fn from(num: Int) -> Rational {
        Rational { num, den: Int::ONE }
    }
}

impl From<i64> for Rational {
    fn from(num: i64) -> Rational {
        Int::from(num).into()
    }
}

impl Ord for Rational {
    fn cmp(&self, other: &Rational) -> Ordering {
        if self.den == other.den {
            self.num.cmp(&other.num)
        } else {
            (&self.num * &other.den).cmp(&(&other.num * &self.den))
        }
    }
}

impl PartialOrd for Rational {
    fn partial_cmp(&self, other: &Rational) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Add for &Rational {
    type Output = Rational;

    #[inline]
    fn add(self, other: &Rational) -> Rational {
        if self.den == other.den {
            return Rational::new(&self.num + &other.num, self.den.clone());
        }
        Rational::new(&(&self.num * &other.den) + &(&other.num * &self.den), &self.den * &other.den)
    }
}

impl Sub for &Rational {
    type Output = Rational;

    fn sub(self, other: &Rational) -> Rational {
        self + &-other
    }
}

impl Mul for &Rational {
    type Output = Rational;

    fn mul(self, other: &Rational) -> Rational {
        Rational::new(&self.num * &other.num, &self.den * &other.den)
    }
}

impl Div for &Rational {
    type Output = Rational;

    fn div(self, other: &Rational) -> Rational {
        Rational::new(&self.num * &other.den, &self.den * &other.num)
    }
}

impl Neg for &Rational {
    type Output = Rational;

    fn neg(self) -> Rational {
        Rational { num: -&self.num, den: self.den.clone() }
    }
}

impl fmt::Display for Rational {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.den.is_one() { write!(f, "{}", self.num) } else { write!(f, "{}/{}", self.num, self.den) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_simplest_number_is_the_first_that_a_search_meets() {
        let fraction = |num: i64, den: i64| Rational::new(num.into(), den.into());
        for (a, b) in (-20..20).flat_map(|a| (a + 1..21).map(move |b| (a, b))) {
            let (low, high) = (fraction(a, 7), fraction(b, 7));
            let all = (1..20).flat_map(|den| (0..60).flat_map(move |num| [fraction(num, den), fraction(-num, den)]));
            let first = all.into_iter().find(|x| low < *x && *x < high).unwrap();
            assert_eq!(Rational::simplest_between(Some(&low), Some(&high)), first);
        }
    }
}
