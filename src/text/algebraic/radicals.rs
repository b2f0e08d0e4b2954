//! Roots of rational numbers, and how they depend on each other.
//!
//! A positive real radical lies in a field that such radicals generate only if it is a rational multiple of a product
//! of them (Mordell). So its minimal polynomial is t^k - c for the least such power k, and nothing needs to be factored.

use crate::arith::Int;
use crate::control::{Context, Result, fail};
use crate::poly::{Coefficients, Order, Ring, check_field_degree};

/// Powers of the numbers below this are taken out of a root. Larger ones stay, which only makes its name longer.
const TRIAL_DIVISORS: u64 = 1000;
/// Roots of longer numbers would be slow to compare, and are names that nobody could read.
const MAX_RADICAND_BITS: usize = 1 << 14;

/// The positive real root of an integer, or I times that of its magnitude. It is no root of a lower index, except that
/// the square root of a negative number stays one.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Root {
    pub radicand: Int,
    pub index: u64,
}

impl Root {
    pub(super) fn imaginary_unit() -> Root {
        Root { radicand: -&Int::ONE, index: 2 }
    }

    /// A name that is read as this number. Of the roots of negative numbers only I has one.
    pub(super) fn name(&self) -> String {
        match self.index {
            _ if *self == Root::imaginary_unit() => super::scan::IMAGINARY_UNIT.into(),
            2 => format!("sqrt({})", self.radicand),
            index => format!("root({},{index})", self.radicand),
        }
    }

    /// The same for the magnitude of the radicand.
    pub(super) fn real_part(&self) -> Root {
        let radicand = self.radicand.abs();
        Root { index: if radicand.is_one() { 1 } else { self.index }, radicand }
    }
}

/// A rational multiple of a root.
pub(super) struct Radical {
    pub numerator: Int,
    pub denominator: Int,
    pub root: Root,
}

fn exact_root(number: &Int, index: u64) -> Option<Int> {
    Some(number.root(index)).filter(|root| root.pow(index) == *number)
}

impl Radical {
    /// The root of the value of a text.
    pub(super) fn read(base: &str, index: u64, cx: &Context) -> Result<Radical> {
        let value = Ring::new(Coefficients::Rationals, &[""; 0], Order::Lex)?.parse(base, cx)?;
        let [numerator, denominator] =
            [value.numerator(), value.denominator()].map(|part| part.as_integer().unwrap_or_default());
        Radical::new(&numerator, &denominator, index, cx)
    }

    pub(super) fn new(numerator: &Int, denominator: &Int, mut index: u64, cx: &Context) -> Result<Radical> {
        let rational = Root { radicand: Int::ONE, index: 1 };
        if index == 1 || numerator.is_zero() {
            return Ok(Radical { numerator: numerator.clone(), denominator: denominator.clone(), root: rational });
        }
        if numerator.is_negative() && index > 2 {
            fail!(Parse, "systems differ on such a root of a negative number: write the sign outside, or use RootOf");
        }
        check_field_degree(index.into())?;
        if numerator.bits() + (denominator.bits() - 1) * index as usize > MAX_RADICAND_BITS {
            fail!(Limit, "the number under the root is too long: the limit is {MAX_RADICAND_BITS} bits");
        }
        let mut radicand = &numerator.abs() * &denominator.pow(index - 1);
        let mut outside = Int::ONE;
        loop {
            cx.check()?;
            for divisor in (2..TRIAL_DIVISORS).map(Int::from) {
                let power = divisor.pow(index);
                if power > radicand {
                    break;
                }
                while radicand.modulo(&power).is_zero() {
                    radicand = radicand.div_exact(&power);
                    outside = &outside * &divisor;
                }
            }
            let mut divisors = (2..=index).rev().filter(|&divisor| index.is_multiple_of(divisor));
            let Some((divisor, root)) = divisors.find_map(|divisor| Some((divisor, exact_root(&radicand, divisor)?)))
            else {
                break;
            };
            index /= divisor;
            radicand = root;
            if index == 1 {
                outside = &outside * &std::mem::replace(&mut radicand, Int::ONE);
                break;
            }
        }
        let root =
            if numerator.is_negative() { Root { radicand: -&radicand, index: 2 } } else { Root { radicand, index } };
        Ok(Radical { numerator: outside, denominator: denominator.clone(), root })
    }
}

/// A real root that generates a field, with its degree over the ones before it.
pub(super) struct Generator {
    pub root: Root,
    pub degree: u64,
    pub name: String,
}

/// The least power of a real root that lies in the field of the generators: its exponent, and its value as a text.
pub(super) fn least_power(root: &Root, generators: &[Generator], cx: &Context) -> Result<(u64, String)> {
    // All numbers are compared by this power, which is an integer for each of them.
    let indices = generators.iter().map(|generator| Int::from(generator.root.index));
    let common = indices.fold(Int::from(root.index), |common, index| common.lcm(&index)).to_u64().unwrap_or(u64::MAX);
    check_field_degree(common.into())?;
    let raised = |root: &Root, exponent: u64| root.radicand.pow(exponent * (common / root.index));
    let degree: u64 = generators.iter().map(|generator| generator.degree).product();
    for power in (1..root.index).filter(|&power| root.index.is_multiple_of(power)) {
        for mut digits in 0..degree {
            let mut product = raised(root, power);
            let mut divisors = String::new();
            for generator in generators {
                cx.check()?;
                let exponent = digits % generator.degree;
                digits /= generator.degree;
                product = &product * &raised(&generator.root, exponent);
                divisors += &format!("/{}^{exponent}", generator.name);
            }
            if let Some(integer) = exact_root(&product, common) {
                return Ok((power, format!("{integer}{divisors}")));
            }
        }
    }
    Ok((root.index, root.radicand.to_string()))
}
