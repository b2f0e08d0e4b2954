use super::kronecker;
use crate::coeff::Domain;
use crate::control::{Context, Rng};
use crate::poly::testing::{for_each_base, random};
use crate::poly::{Base, Sparse};

fn planted<D: Base>(d: &D, rng: &mut Rng, (vars, degree, terms): (usize, u64, usize), cx: &Context) {
    let parts: Vec<_> =
        [1, 1, 1 + rng.below(4)].iter().map(|&e| random(d, rng, vars, degree, terms, 12).pow(e, cx).unwrap()).collect();
    let poly = Sparse::product(&parts, cx).unwrap();
    if poly.is_constant() {
        return;
    }
    let expand = |powers: &[(Sparse<D>, u64)]| {
        Sparse::product(&powers.iter().map(|(f, e)| f.pow(*e, cx).unwrap()).collect::<Vec<_>>(), cx).unwrap()
    };
    let (factors, square_free) = (poly.factors(cx).unwrap(), poly.square_free(cx).unwrap());
    assert!(
        expand(&factors) == poly.clone().normalized() && expand(&square_free) == expand(&factors),
        "{d:?} {poly:?}"
    );
    for (part, multiplicity) in &square_free {
        assert!(
            *part
                == expand(
                    &factors.iter().filter(|(_, e)| e == multiplicity).map(|(f, _)| (f.clone(), 1)).collect::<Vec<_>>()
                )
        );
    }
    // Factoring the planted parts one by one must give the same count, and Kronecker's method must find nothing more.
    let count = |poly: &Sparse<D>| poly.factors(cx).unwrap().iter().map(|(_, e)| e).sum::<u64>();
    assert_eq!(count(&poly), parts.iter().map(count).sum::<u64>(), "{d:?} {poly:?}");
    for (factor, _) in factors.iter().filter(|_| vars > 1 && (degree + 1).pow(vars as u32) <= 27) {
        assert_eq!(kronecker::factors(factor, cx).unwrap().len(), 1, "{d:?} {factor:?}");
    }
}

#[test]
fn planted_factors_are_found_and_irreducible() {
    let (mut rng, mut cx) = (Rng::new(1), Context::new());
    cx.set_seed(Some(1));
    for_each_base!(d => for shape in [(1, 12, 9), (2, 2, 4), (2, 4, 6), (3, 2, 4), (5, 2, 4)].repeat(if d.bits(&d.one()) > 64 { 1 } else { 4 }) {
        planted(d, &mut rng, shape, &cx);
    });
}

#[test]
fn kroneckers_method_splits_a_product() {
    let (mut rng, cx, d) = (Rng::new(2), Context::new(), &crate::coeff::Integers);
    let poly = random(d, &mut rng, 2, 2, 5, 6)
        .mul(&random(d, &mut rng, 2, 3, 5, 6), &cx)
        .unwrap()
        .square_free(&cx)
        .unwrap()
        .remove(0)
        .0;
    assert_eq!(kronecker::factors(&poly, &cx).unwrap().len(), poly.factors(&cx).unwrap().len());
}
