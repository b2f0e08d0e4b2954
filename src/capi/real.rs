//! Pictures of real formulas. The other operations on them are declared.

use super::call::compute;
use super::handle::Object;
use super::raw::{Out, text};
use super::state::ContextHandle;
use crate::RealFormula;
use crate::control::Context;
use std::ffi::c_char;

/// The text of an SVG picture of the set of a formula with two free variables. The `window` is the least and the
/// greatest value of each, as in "-2,2,-1,1", or "" for one that shows the whole shape. If `cells` is not 0, the
/// cylindrical decomposition is drawn too.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_real_draw(
    context: Option<&ContextHandle>,
    formula: *const c_char,
    window: *const c_char,
    cells: i64,
    svg: Out<*mut Object>,
) -> i32 {
    compute(context, svg, || {
        // SAFETY: the caller passes strings.
        let (formula, window) = unsafe { (text(formula, "formula")?, text(window, "window")?) };
        Ok(move |cx: &Context| RealFormula::parse(&formula, cx)?.draw(&window, cells != 0, cx))
    })
}
