//! The geometry prover.

use super::call::compute;
use super::handle::{Object, Record, get, get_list, record};
use super::raw::{Out, text};
use super::state::ContextHandle;
use crate::control::{Context, Result};
use crate::{
    BracketProof, Branch, Construction, Coordinate, Finding, Poly, Proof, Ring, check_incidence, prove_incidence,
};
use std::ffi::c_char;

fn read_statement(
    [ring, hypotheses, inequations, conclusion]: [Option<&Object>; 4],
) -> Result<(Ring, Vec<Poly>, Vec<Poly>, Poly)> {
    Ok((
        get(ring, "ring")?,
        get_list(hypotheses, "hypotheses")?,
        get_list(inequations, "inequations")?,
        get(conclusion, "conclusion")?,
    ))
}

fn proof_record(proof: Proof) -> Record {
    let number = |value: Coordinate| record! { polynomial: value.polynomial, lower: value.lower, upper: value.upper };
    let place = |(name, values): (String, Vec<Coordinate>)| {
        record! { name: name, values: values.into_iter().map(number).collect::<Vec<_>>() }
    };
    record! {
        verdict: proof.verdict.to_string(),
        conditions: proof.conditions,
        statements: proof.statements,
        holds_on: proof.holds_on,
        fails_on: proof.fails_on,
        explanation: proof.explanation,
        counterexample: proof.counterexample.into_iter().map(place).collect::<Vec<_>>(),
    }
}

fn bracket_record(proof: Option<BracketProof>) -> Record {
    let verdict = if proof.as_ref().is_some_and(|proof| proof.realized) { "proved" } else { "unknown" };
    let (certificate, conditions) = proof.map(|proof| (proof.certificate, proof.conditions)).unwrap_or_default();
    record! { verdict: verdict.to_string(), certificate: certificate, conditions: conditions }
}

/// Decides whether a conclusion vanishes where the hypotheses do and the inequations do not, for generic parameters.
/// The record has `verdict`, one of proved, partly, false and contradictory; `conditions`, polynomials that must not
/// vanish; `statements`, conditions in words, for constructions; and after partly the chains `holds_on` and `fails_on`.
/// Its `explanation` and `counterexample` are empty, except from `elim_construction_answer`.
#[unsafe(no_mangle)]
pub extern "C" fn elim_prove(
    context: Option<&ContextHandle>,
    ring: Option<&Object>,
    hypotheses: Option<&Object>,
    inequations: Option<&Object>,
    conclusion: Option<&Object>,
    proof: Out<*mut Object>,
) -> i32 {
    compute(context, proof, || {
        let (ring, hypotheses, inequations, conclusion) = read_statement([ring, hypotheses, inequations, conclusion])?;
        Ok(move |cx: &Context| ring.prove(&hypotheses, &inequations, &conclusion, cx).map(proof_record))
    })
}

/// The conditions on the parameters without which a conclusion cannot hold, as a list of alternatives. Each is a list
/// of polynomials that must vanish.
#[unsafe(no_mangle)]
pub extern "C" fn elim_discover(
    context: Option<&ContextHandle>,
    ring: Option<&Object>,
    hypotheses: Option<&Object>,
    inequations: Option<&Object>,
    conclusion: Option<&Object>,
    alternatives: Out<*mut Object>,
) -> i32 {
    compute(context, alternatives, || {
        let (ring, hypotheses, inequations, conclusion) = read_statement([ring, hypotheses, inequations, conclusion])?;
        Ok(move |cx: &Context| ring.discover(&hypotheses, &inequations, &conclusion, cx))
    })
}

/// Carries out a geometric construction, given as text, and answers its question. The record has `question`, one of
/// prove, locus and discover; `finding`, a record as from `elim_prove` or else a list of branches with `equations` and
/// `words`; and `coordinates`, a list of records with `name` and `values` that explain the symbols.
/// A verdict can also be unknown. Partly and unknown come with sentences in `explanation`. False always comes with a real
/// figure in `counterexample`, and partly may: a list of records with `name` and `values`, where each value is the only
/// root of its `polynomial` between `lower` and `upper`, which are equal if it is rational.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_construction_answer(
    context: Option<&ContextHandle>,
    construction: *const c_char,
    answer: Out<*mut Object>,
) -> i32 {
    use super::handle::IntoHandle;
    compute(context, answer, || {
        // SAFETY: the caller passes a string.
        let construction = unsafe { text(construction, "construction") }?;
        Ok(move |cx: &Context| {
            let answer = Construction::parse(&construction, cx)?.answer(cx)?;
            let branch =
                |branch: Branch| record! { equations: branch.equations, words: branch.words.unwrap_or_default() };
            let list = |branches: Vec<Branch>| branches.into_iter().map(branch).collect::<Vec<_>>().into_handle();
            let (question, finding) = match answer.finding {
                Finding::Proof(proof) => ("prove", proof_record(proof).into_handle()),
                Finding::Locus(branches) => ("locus", list(branches)),
                Finding::Hypotheses(branches) => ("discover", list(branches)),
            };
            let coordinates: Vec<_> =
                answer.coordinates.into_iter().map(|(name, values)| record! { name: name, values: values }).collect();
            Ok(record! { question: question.to_string(), finding: finding, coordinates: coordinates })
        })
    })
}

/// Searches for a bracket proof of an incidence theorem, given as text. The record has `verdict`, proved or unknown;
/// `certificate`, empty if none was found; and `conditions` in words. A certificate comes with unknown if no figure was
/// found that meets its conditions.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_prove_incidence(
    context: Option<&ContextHandle>,
    theorem: *const c_char,
    proof: Out<*mut Object>,
) -> i32 {
    compute(context, proof, || {
        // SAFETY: the caller passes a string.
        let theorem = unsafe { text(theorem, "theorem") }?;
        Ok(move |cx: &Context| prove_incidence(&theorem, cx).map(bracket_record))
    })
}

/// Checks a bracket certificate for an incidence theorem. The record is as from `elim_prove_incidence`; a fault gives
/// `ELIM_UNDEFINED`, with a message that names it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_check_incidence(
    context: Option<&ContextHandle>,
    theorem: *const c_char,
    certificate: *const c_char,
    proof: Out<*mut Object>,
) -> i32 {
    compute(context, proof, || {
        // SAFETY: the caller passes two strings.
        let (theorem, certificate) = unsafe { (text(theorem, "theorem")?, text(certificate, "certificate")?) };
        Ok(move |cx: &Context| check_incidence(&theorem, &certificate, cx).map(Some).map(bracket_record))
    })
}
