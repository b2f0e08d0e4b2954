//! Inverses in an extension, by Euclid's algorithm on short vectors. Costs O(k²) for degree k.

use crate::coeff::Field;

/// The inverse of a modulo an irreducible polynomial of higher degree, lowest coefficient first; nothing for zero.
pub(super) fn inverse_modulo<F: Field>(f: &F, a: &[F::Elem], modulus: &[F::Elem]) -> Option<Vec<F::Elem>> {
    let trim = |poly: &mut Vec<F::Elem>| while poly.pop_if(|top| f.is_zero(top)).is_some() {};
    // Each remainder is its cofactor times a.
    let mut remainders = [modulus.to_vec(), a.to_vec()];
    let mut cofactors = [vec![f.zero(); modulus.len()], vec![f.zero(); modulus.len()]];
    cofactors[1][0] = f.one();
    trim(&mut remainders[1]);
    loop {
        let [dividend, divisor] = &mut remainders;
        let [target, source] = &mut cofactors;
        let inverse = f.inv(divisor.last()?);
        if divisor.len() == 1 {
            f.scale(source, &inverse);
            trim(source);
            return Some(std::mem::take(source));
        }
        while let Some(shift) = dividend.len().checked_sub(divisor.len()) {
            let factor = f.mul(&dividend[dividend.len() - 1], &inverse);
            f.sub_scaled(&mut dividend[shift..], divisor, &factor);
            f.sub_scaled(&mut target[shift..], source, &factor);
            trim(dividend);
        }
        remainders.swap(0, 1);
        cofactors.swap(0, 1);
    }
}
