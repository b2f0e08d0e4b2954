//! Evaluation, interpolation and modular arithmetic. Integers of any size arrive as constant polynomials.

use super::call::compute;
use super::handle::{Object, get, get_list, integer};
use super::raw::{Out, natural};
use super::state::ContextHandle;
use crate::control::{Context, Result, fail};
use crate::{Poly, Ring};

fn remainders(ring: &Ring, images: &[Poly], moduli: &[Poly], cx: &Context) -> Result<Poly> {
    if images.len() != moduli.len() {
        fail!(BadArgument, "there are {} moduli for {} images", moduli.len(), images.len());
    }
    let pairs = images.iter().zip(moduli).map(|(image, modulus)| Ok((image.clone(), integer(modulus, "moduli")?)));
    ring.chinese_remainder(&pairs.collect::<Result<Vec<_>>>()?, cx)
}

/// The list of the values with a variable replaced by each of the list `points`.
#[unsafe(no_mangle)]
pub extern "C" fn elim_poly_evaluate_many(
    context: Option<&ContextHandle>,
    poly: Option<&Object>,
    var: i64,
    points: Option<&Object>,
    values: Out<*mut Object>,
) -> i32 {
    compute(context, values, || {
        let (poly, var, points) =
            (get::<Poly>(poly, "poly")?, natural::<usize>(var, "var")?, get_list::<Poly>(points, "points")?);
        Ok(move |cx: &Context| poly.evaluate_many(var, &points, cx))
    })
}

/// The polynomial of least degree in a variable that takes the list `values` at the list of distinct constant `points`.
#[unsafe(no_mangle)]
pub extern "C" fn elim_poly_interpolate(
    context: Option<&ContextHandle>,
    ring: Option<&Object>,
    var: i64,
    points: Option<&Object>,
    values: Option<&Object>,
    poly: Out<*mut Object>,
) -> i32 {
    compute(context, poly, || {
        let (ring, var, points, values) = (
            get::<Ring>(ring, "ring")?,
            natural::<usize>(var, "var")?,
            get_list::<Poly>(points, "points")?,
            get_list::<Poly>(values, "values")?,
        );
        Ok(move |cx: &Context| ring.interpolate(var, &points, &values, cx))
    })
}

/// The polynomial whose value at (2^k, 3^k, 5^k, ..) is item k of the list `values`. It needs twice as many values as
/// it has terms; modulo p, each monomial at (2, 3, 5, ..) must be below p.
#[unsafe(no_mangle)]
pub extern "C" fn elim_poly_interpolate_sparse(
    context: Option<&ContextHandle>,
    ring: Option<&Object>,
    values: Option<&Object>,
    poly: Out<*mut Object>,
) -> i32 {
    compute(context, poly, || {
        let (ring, values) = (get::<Ring>(ring, "ring")?, get_list::<Poly>(values, "values")?);
        Ok(move |cx: &Context| ring.interpolate_sparse(&values, cx))
    })
}

/// The polynomial of `ring` with the least integer coefficients that is congruent to each of the list `images` modulo
/// its item of `moduli`, which are coprime integer constants of any ring over Z or Q.
#[unsafe(no_mangle)]
pub extern "C" fn elim_poly_chinese_remainder(
    context: Option<&ContextHandle>,
    ring: Option<&Object>,
    images: Option<&Object>,
    moduli: Option<&Object>,
    poly: Out<*mut Object>,
) -> i32 {
    compute(context, poly, || {
        let (ring, images, moduli) =
            (get::<Ring>(ring, "ring")?, get_list::<Poly>(images, "images")?, get_list::<Poly>(moduli, "moduli")?);
        Ok(move |cx: &Context| remainders(&ring, &images, &moduli, cx))
    })
}

/// The polynomial over Q with the small fractions that are congruent to the coefficients. The modulus is an integer
/// constant of any ring over Z or Q.
#[unsafe(no_mangle)]
pub extern "C" fn elim_poly_reconstruct_rationals(
    context: Option<&ContextHandle>,
    poly: Option<&Object>,
    modulus: Option<&Object>,
    result: Out<*mut Object>,
) -> i32 {
    compute(context, result, || {
        let (poly, modulus) = (get::<Poly>(poly, "poly")?, get::<Poly>(modulus, "modulus")?);
        Ok(move |cx: &Context| poly.reconstruct_rationals(&integer(&modulus, "modulus")?, cx))
    })
}
