//! Expressions that are larger than memory.

use super::call::compute;
use super::handle::Object;
use super::raw::{self, Out};
use super::ring::Parts;
use super::state::ContextHandle;
use crate::Expansion;
use crate::control::{Context, Result, fail};
use std::ffi::c_char;
use std::fs::{self, File};
use std::path::Path;

/// A call in time slices may be started again, and a pipe would not give or take its bytes twice.
fn refuse_special_file(path: &Path) -> Result<()> {
    if fs::metadata(path).is_ok_and(|metadata| !metadata.is_file()) {
        fail!(BadArgument, "{} is not a regular file", path.display());
    }
    Ok(())
}

/// Expands the polynomial that is written in a file, replaces variables as in "x = y + 1, y = 2", and prints the result
/// to a file. Both may be larger than the memory budget; a scratch file without a name lies beside the second. Whatever
/// happens, as when the disk is full, that is then either the former file or the whole new one. The coefficients are
/// integers, rationals or residues. The last three strings are those of `elim_parse_system`. The result is the number
/// of terms.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_expand_file(
    context: Option<&ContextHandle>,
    input_path: *const c_char,
    output_path: *const c_char,
    substitutions: *const c_char,
    coefficients: *const c_char,
    variables: *const c_char,
    order: *const c_char,
    terms: Out<*mut Object>,
) -> i32 {
    compute(context, terms, || {
        // SAFETY: the caller passes strings.
        let (input, output) = unsafe { (raw::path(input_path)?, raw::path(output_path)?) };
        // SAFETY: the caller passes a string.
        let substitutions = unsafe { raw::text(substitutions, "substitutions") }?;
        // SAFETY: the caller passes NULL or strings.
        let parts = unsafe { Parts::new([coefficients, std::ptr::null(), variables, order]) };
        Ok(move |cx: &Context| {
            refuse_special_file(&input)?;
            refuse_special_file(&output)?;
            let mut expansion = Expansion::default();
            expansion.substitutions.clone_from(&substitutions);
            expansion.reader = parts.reader(cx)?;
            match File::open(&input) {
                Ok(text) => expansion.save(text, &output, cx),
                Err(error) => fail!(BadArgument, "cannot read {}: {error}", input.display()),
            }
        })
    })
}
