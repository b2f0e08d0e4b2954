//! Random polynomials, and the definition of the product, for the tests of every layer.

use super::sparse::{Builder, Sparse};
use crate::coeff::Domain;
use crate::coeff::tests::random_int;
use crate::control::Rng;

/// Up to `terms` terms with exponents up to `degree` and coefficients from integers of `bits` bits.
pub(crate) fn random<D: Domain>(
    d: &D,
    rng: &mut Rng,
    vars: usize,
    degree: u64,
    terms: usize,
    bits: usize,
) -> Sparse<D> {
    let mut builder = Builder::new(d, vars);
    for _ in 0..terms {
        let exponents: Vec<u64> = (0..vars).map(|_| rng.below(degree + 1)).collect();
        builder.push(&exponents, d.embed(&random_int(rng, bits)));
    }
    builder.finish()
}

pub(crate) fn product_by_definition<D: Domain>(a: &Sparse<D>, b: &Sparse<D>) -> Sparse<D> {
    let mut builder = Builder::new(&a.domain, a.vars());
    a.for_each_term(|x, s| {
        b.for_each_term(|y, t| {
            builder.push(&x.iter().zip(y).map(|(x, y)| x + y).collect::<Vec<_>>(), a.domain.mul(s, t))
        });
    });
    builder.finish()
}

/// Evaluates `$body` with `$d` as Z, tiny, medium and word-size prime fields, and a field of 255 bits.
macro_rules! for_each_base {
    ($d:ident => $body:expr) => {{
        use $crate::arith::{Fp, Int};
        use $crate::coeff::{Finite, Integers};
        let $d = &Integers;
        $body;
        for $d in &[2, 3, 32003, 1125899906842597, 9223372036854775783].map(Fp::new) {
            $body;
        }
        let $d = &Finite::residues(&(&Int::ONE << 255) - &19u64.into());
        $body;
    }};
}
pub(crate) use for_each_base;
