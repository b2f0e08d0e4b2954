//! Boolean systems and circuits in the C ABI.

use super::call::compute;
use super::handle::{Object, borrow, get_list, record};
use super::raw::{Out, natural, text};
use super::state::ContextHandle;
use crate::control::{Context, Result};
use crate::{Bits, BooleanIdeal, Circuit, CircuitPolynomials, Poly, Ring};
use std::ffi::c_char;

fn ideal(ring: Option<&Object>, generators: Option<&Object>) -> Result<BooleanIdeal> {
    BooleanIdeal::new(borrow::<Ring>(ring, "ring")?, &get_list::<Poly>(generators, "generators")?)
}

/// The reduced Groebner basis where x^2 = x, as an ascending list without those equations. The ring is modulo 2.
/// Algorithms: f4, points.
#[unsafe(no_mangle)]
pub extern "C" fn elim_boolean_groebner(
    context: Option<&ContextHandle>,
    ring: Option<&Object>,
    generators: Option<&Object>,
    polys: Out<*mut Object>,
) -> i32 {
    compute(context, polys, || {
        let ideal = ideal(ring, generators)?;
        Ok(move |cx: &Context| ideal.groebner(cx))
    })
}

/// The normal forms of a list of polynomials modulo the generators and all x^2 + x. The ring is modulo 2.
#[unsafe(no_mangle)]
pub extern "C" fn elim_boolean_normal_forms(
    context: Option<&ContextHandle>,
    ring: Option<&Object>,
    generators: Option<&Object>,
    polys: Option<&Object>,
    normal_forms: Out<*mut Object>,
) -> i32 {
    compute(context, normal_forms, || {
        let (ideal, polys) = (ideal(ring, generators)?, get_list::<Poly>(polys, "polys")?);
        Ok(move |cx: &Context| ideal.normal_forms(&polys, cx))
    })
}

/// The number of solutions of a system modulo 2 in which every variable of the ring is 0 or 1.
#[unsafe(no_mangle)]
pub extern "C" fn elim_boolean_count_solutions(
    context: Option<&ContextHandle>,
    ring: Option<&Object>,
    generators: Option<&Object>,
    count: Out<*mut Object>,
) -> i32 {
    compute(context, count, || {
        let ideal = ideal(ring, generators)?;
        Ok(move |cx: &Context| ideal.count_solutions(cx))
    })
}

/// The first solutions of a system modulo 2, `limit` at the most, as a list of texts with a digit for each variable.
#[unsafe(no_mangle)]
pub extern "C" fn elim_boolean_solutions(
    context: Option<&ContextHandle>,
    ring: Option<&Object>,
    generators: Option<&Object>,
    limit: i64,
    solutions: Out<*mut Object>,
) -> i32 {
    compute(context, solutions, || {
        let (ideal, limit) = (ideal(ring, generators)?, natural(limit, "limit")?);
        Ok(move |cx: &Context| {
            let solutions = ideal.solutions(limit, cx)?;
            cx.afford(128.0 * solutions.len() as f64)?;
            cx.map(0.0, solutions, |bits| Ok(bits.to_string()))
        })
    })
}

/// The Boolean system of a Hadamard/Toffoli circuit, as a record: `ring`, `equations` and `phase`. The circuit is a
/// table such as "H C / 1 N", with a row for each qubit; C is a control, N a target, and 1 a bare wire.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_circuit_polynomials(
    context: Option<&ContextHandle>,
    circuit: *const c_char,
    system: Out<*mut Object>,
) -> i32 {
    compute(context, system, || {
        // SAFETY: the caller's promise.
        let circuit: Circuit = unsafe { text(circuit, "circuit") }?.parse()?;
        Ok(move |cx: &Context| {
            let CircuitPolynomials { ring, equations, phase } = circuit.polynomials(cx)?;
            Ok(record! { ring: ring, equations: equations, phase: phase })
        })
    })
}

/// The unitary matrix of a circuit, as a record: an integer `matrix`, to be divided by the square root of 2 to the
/// power `hadamards`. Rows are outputs and columns inputs, with the first qubit as the highest digit.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_circuit_matrix(
    context: Option<&ContextHandle>,
    circuit: *const c_char,
    unitary: Out<*mut Object>,
) -> i32 {
    compute(context, unitary, || {
        // SAFETY: the caller's promise.
        let circuit: Circuit = unsafe { text(circuit, "circuit") }?.parse()?;
        Ok(move |cx: &Context| Ok(record! { matrix: circuit.matrix(cx)?, hadamards: circuit.hadamards() }))
    })
}

/// One entry of the matrix of a circuit, between states such as "0110", as a record: the integer `amplitude`, to be
/// divided by the square root of 2 to the power `hadamards`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_circuit_amplitude(
    context: Option<&ContextHandle>,
    circuit: *const c_char,
    input: *const c_char,
    output: *const c_char,
    amplitude: Out<*mut Object>,
) -> i32 {
    compute(context, amplitude, || {
        // SAFETY: the caller's promise.
        let (circuit, input, output) =
            unsafe { (text(circuit, "circuit")?, text(input, "input")?, text(output, "output")?) };
        let (circuit, input, output) = (circuit.parse::<Circuit>()?, input.parse::<Bits>()?, output.parse::<Bits>()?);
        Ok(move |cx: &Context| {
            Ok(record! { amplitude: circuit.amplitude(&input, &output, cx)?, hadamards: circuit.hadamards() })
        })
    })
}
