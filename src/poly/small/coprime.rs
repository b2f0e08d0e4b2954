//! A quick proof that two small polynomials share no factor but a term, as most numerators and denominators do.
//!
//! Along the line x_i = c_i·t, a polynomial becomes the values of its homogeneous parts. If neither operand loses its
//! highest or lowest part there, neither does their gcd. So if the images share only a power of t, the gcd is
//! homogeneous, and if they share nothing it is constant. Fixing one variable after another extends that to a term.

use super::SHORT;
use super::euclid;
use crate::arith::{Fp, primes};
use crate::coeff::identified_ref;
use crate::poly::{Base, BaseKind, Sparse};

/// The most variables, and the most terms of both operands, that are worth the try.
const MAX_VARS: usize = 8;
const MAX_TERMS: usize = 2000;
/// In a smaller field the images share a factor too often.
const MIN_MODULUS: u64 = 1 << 10;
/// Any values do, but these have no pattern that an input would share.
const DIRECTION: [u64; MAX_VARS] = [
    0x9e37_79b9_7f4a_7c15,
    0xbf58_476d_1ce4_e5b9,
    0x94d0_49bb_1331_11eb,
    0x2545_f491_4f6c_dd1d,
    0xd6e8_feb8_6659_fd93,
    0xa076_1d64_78bd_642f,
    0xe703_7ed1_a0b4_28db,
    0x8ebc_6af0_9c88_c6e3,
];

/// The powers of each coordinate of the direction, as far as they have been needed.
struct Powers<'a> {
    f: &'a Fp,
    table: [[u64; SHORT]; MAX_VARS],
    known: [usize; MAX_VARS],
}

impl Powers<'_> {
    #[inline]
    fn get(&mut self, var: usize, exponent: usize) -> u64 {
        let row = &mut self.table[var];
        while self.known[var] < exponent {
            let next = self.known[var] + 1;
            row[next] =
                if next == 1 { self.f.reduce(DIRECTION[var].into()) } else { self.f.times(row[next - 1], row[1]) };
            self.known[var] = next;
        }
        row[exponent]
    }
}

struct Image<'a> {
    /// Without the power of t that divides it.
    coeffs: &'a mut [u64],
    has_constant_term: bool,
    /// As bits, the variables that divide every term of the polynomial.
    divisors: u32,
}

/// The image on the line where the first `fixed` variables are constant, unless it is long or loses an end.
fn image<'a, D: Base>(
    poly: &Sparse<D>,
    residue: &impl Fn(&D::Elem) -> u64,
    fixed: usize,
    powers: &mut Powers,
    buffer: &'a mut euclid::Buffer,
) -> Option<Image<'a>> {
    let f = powers.f;
    let mut lowest = usize::MAX;
    let mut highest = 0;
    let mut divisors = u32::MAX;
    let exponents = &mut [0; MAX_VARS][..poly.vars()];
    for (term, coeff) in poly.coeffs.iter().enumerate() {
        poly.layout.unpack(poly.monomial(term), exponents);
        if exponents.iter().any(|&exponent| exponent >= SHORT as u64) {
            return None;
        }
        let mut value = residue(coeff);
        let mut occurring = 0;
        for (var, &exponent) in exponents.iter().enumerate().filter(|(_, exponent)| **exponent > 0) {
            value = f.times(value, powers.get(var, exponent as usize));
            occurring |= 1 << var;
        }
        let degree = exponents[fixed..].iter().sum::<u64>() as usize;
        let slot = buffer.get_mut(degree)?;
        *slot = f.plus(*slot, value);
        lowest = lowest.min(degree);
        highest = highest.max(degree);
        divisors &= occurring;
    }
    let keeps_ends = buffer[lowest] != 0 && buffer[highest] != 0;
    keeps_ends.then(|| Image { coeffs: &mut buffer[lowest..=highest], has_constant_term: lowest == 0, divisors })
}

fn on_lines<D: Base>(f: &Fp, [a, b]: [&Sparse<D>; 2], residue: impl Fn(&D::Elem) -> u64) -> Option<bool> {
    let mut powers = Powers { f, table: [[0; SHORT]; MAX_VARS], known: [0; MAX_VARS] };
    for fixed in 0..=a.vars() {
        let [first, second] = &mut [[0; SHORT]; 2];
        let a = image(a, &residue, fixed, &mut powers, first)?;
        let b = image(b, &residue, fixed, &mut powers, second)?;
        if euclid::gcd(f, a.coeffs, b.coeffs).len() > 1 {
            return None;
        }
        if a.has_constant_term || b.has_constant_term {
            return Some(a.divisors & b.divisors != 0);
        }
    }
    None
}

/// If the gcd of two non-zero polynomials is proved to be one term, whether that holds a variable.
pub(crate) fn common_term<D: Base>(a: &Sparse<D>, b: &Sparse<D>) -> Option<bool> {
    if a.vars() > MAX_VARS || a.len() + b.len() > MAX_TERMS {
        return None;
    }
    match a.domain.kind() {
        BaseKind::Integers(_) => {
            let f = &primes::cached()[0];
            on_lines::<crate::coeff::Integers>(f, [identified_ref(a), identified_ref(b)], |c| f.embed(c))
        }
        BaseKind::Word(f) if f.modulus() >= MIN_MODULUS => {
            on_lines::<Fp>(&f, [identified_ref(a), identified_ref(b)], |&c| c)
        }
        _ => None,
    }
}
