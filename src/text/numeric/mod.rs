//! The numeric operations that start from a text.

mod read;

use crate::control::{Context, Result, fail};
use crate::numeric::hardware::Complex;
use crate::numeric::real::program::Program;
use crate::numeric::real::{self, GUARD_BITS};
use crate::numeric::{self, BoxZeros, NearestSingularity, NumericInterpolant, RealDigits, sparse, zeros};
use crate::poly::{Poly, Ring};
use crate::roots::Interval;
use crate::roots::number::{Ball, bits_for};
use num_bigint::BigInt;

/// Encloses each of some real expressions, to so many significant digits.
///
/// An expression has rational and decimal numbers, `pi`, the four operations, powers, and the functions `exp`, `log`,
/// `sqrt`, `sin`, `cos`, `tan`, `sinh`, `cosh`, `tanh`, `asin`, `acos`, `atan`, `abs`, `min` and `max`. An item such as
/// `a := sqrt(2)` names a value for the later ones.
///
/// ```
/// use eliminant::{Context, real_digits};
///
/// let found = real_digits("exp(pi*sqrt(163)) - 640320^3 - 744", 5, &Context::new())?;
/// assert_eq!(found.values[0].to_decimal(5), "-7.4993e-13");
/// # Ok::<(), eliminant::Error>(())
/// ```
pub fn real_digits(source: &str, digits: u64, cx: &Context) -> Result<RealDigits> {
    let (program, outputs) = read::expressions(source, cx)?;
    let _memory = cx.charge(program.bytes as f64)?;
    real::digits(&program, &outputs, digits, cx)
}

/// For each expression as [`real_digits`] takes them, its sign as 1 or -1, or else 0 if its magnitude is below
/// 10^-digits. Each answer is proved; a small number may get either.
pub fn soft_sign(source: &str, digits: u64, cx: &Context) -> Result<Vec<i64>> {
    let (program, outputs) = read::expressions(source, cx)?;
    let _memory = cx.charge(program.bytes as f64)?;
    real::signs(&program, &outputs, digits, cx)
}

/// For each expression as [`real_digits`] takes them, an integer within 1/2 + 2^-60 of it.
pub fn soft_round(source: &str, cx: &Context) -> Result<Vec<BigInt>> {
    let (program, outputs) = read::expressions(source, cx)?;
    let _memory = cx.charge(program.bytes as f64)?;
    real::integers(&program, &outputs, cx)
}

/// The ends of the interval of each variable of a square system.
fn ranges(system: &Program, equations: usize, within: &str, bits: i64, cx: &Context) -> Result<Vec<[Ball; 2]>> {
    if equations != system.names.len() {
        fail!(BadArgument, "there must be as many equations as variables, not {equations} and {}", system.names.len());
    }
    let (program, intervals) = read::intervals(within, cx)?;
    if let Some(stranger) = intervals.iter().flat_map(|(name, _)| name).find(|name| !system.names.contains(name)) {
        fail!(BadArgument, "{stranger} has an interval, but is no variable of the equations");
    }
    let mut ends = Vec::new();
    for variable in &system.names {
        cx.check()?;
        let named =
            |wanted: Option<&String>| Vec::from_iter(intervals.iter().filter(|(name, _)| name.as_ref() == wanted));
        match (&named(Some(variable))[..], &named(None)[..]) {
            ([(_, own)], _) | ([], [(_, own)]) => ends.extend(own),
            _ => fail!(BadArgument, "{variable} needs one interval, as in {variable} = [0, 1]"),
        }
    }
    let ends = real::significant(&program, &ends, bits + GUARD_BITS, cx)?;
    let range = |(pair, variable): (&[Ball], &String)| {
        if pair[0].upper().compare(&pair[1].lower()).is_ge() {
            fail!(BadArgument, "the interval of {variable} needs a lower end and then a greater one");
        }
        // Ends that cannot be written out are refused before the work.
        real::ends(&pair[0], cx)?;
        real::ends(&pair[1], cx)?;
        Ok([pair[0].clone(), pair[1].clone()])
    };
    ends.chunks(2).zip(&system.names).map(range).collect()
}

/// A zero of a function of one variable, which has opposite signs at the ends of an interval such as `[0, pi]`.
///
/// The function is written as for [`real_digits`]. The zero may be multiple, and the function need not be smooth.
pub fn trisect(source: &str, within: &str, digits: u64, cx: &Context) -> Result<Interval> {
    let bits = bits_for(digits)?;
    let (mut program, outputs) = read::expressions(source, cx)?;
    let _memory = cx.charge(program.bytes as f64)?;
    let [output] = outputs[..] else { fail!(BadArgument, "trisection takes one function, not {}", outputs.len()) };
    let ranges = ranges(&program, 1, within, bits, cx)?;
    zeros::trisection(&mut program, output, &ranges[0], bits, cx)
}

/// All real zeros of n functions of n variables in a box, each with a proof.
///
/// The functions or equations are written as for [`real_digits`]. The box is a list such as `x = [0, pi], [-1, 1]`, where
/// an interval without a name serves all other variables. At most so many `boxes` are examined.
///
/// ```
/// use eliminant::{Context, bisect};
///
/// let found = bisect("sin(x) = y, x = 2*y", "[-10, 10]", 15, 100_000, &Context::new())?;
/// assert!(found.proved && found.zeros.len() == 3);
/// assert_eq!(found.zeros[2][0].to_decimal(6), "1.89549");
/// # Ok::<(), eliminant::Error>(())
/// ```
pub fn bisect(source: &str, within: &str, digits: u64, boxes: u64, cx: &Context) -> Result<BoxZeros> {
    let bits = bits_for(digits)?;
    let (mut program, outputs) = read::expressions(source, cx)?;
    let _memory = cx.charge(program.bytes as f64)?;
    let ranges = ranges(&program, outputs.len(), within, bits, cx)?;
    zeros::all_zeros(&mut program, &outputs, &ranges, bits, boxes, cx)
}

/// The sparse polynomial with some rounded complex values, which are right to so many `digits` of the largest.
///
/// The values are those at x_k = exp(2πi·s·r_k/p_k) for s = 0, 1, and so on. `orders` lists the p_k, which are coprime and
/// exceed the degrees. `steps` lists the r_k, or is empty if all are 1. A polynomial of t terms needs at least 2t values.
pub fn interpolate_numeric(
    source: &str,
    orders: &str,
    steps: &str,
    digits: u64,
    cx: &Context,
) -> Result<NumericInterpolant> {
    let orders = read::words(orders, "the orders", cx)?;
    let steps = if steps.trim().is_empty() { vec![1; orders.len()] } else { read::words(steps, "the steps", cx)? };
    sparse::from_samples(&read::complex_numbers(source, cx)?, &orders, &steps, digits, cx)
}

/// Estimates the nearest value of the variable `var` at which a path of solutions is singular.
///
/// `start` lists the other coordinates near a regular solution. `along` is the value of `var` there, and optionally a
/// second one to which the path is followed first. In those texts and in the equations, `i` is the imaginary unit. The
/// series is found up to the degree `terms` + 1, for a power of two.
pub fn nearest_singularity(
    ring: &Ring,
    equations: &[Poly],
    var: usize,
    start: &str,
    along: &str,
    terms: usize,
    cx: &Context,
) -> Result<NearestSingularity> {
    let way: [Complex; 2] = match read::complex_numbers(along, cx)?[..] {
        [only] => [only, only],
        [from, to] => [from, to],
        _ => fail!(BadArgument, "a path is followed along one value of its variable, or from one to a second"),
    };
    numeric::path_singularity(ring, equations, var, &read::complex_numbers(start, cx)?, way, terms, cx)
}
