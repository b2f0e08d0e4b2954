//! Reading ODE models, with their inputs.

use super::equations::with_equations;
use crate::control::{Context, Result, excerpt, fail};
use crate::ode::{Identifiability, IdentifiableFunctions, Model};
use crate::poly::Poly;
use crate::sort;
use crate::text::lexer::{Kind, Lexer};

/// The names that a comment such as `# inputs: u, v` lists on a line of its own.
fn declared_inputs(text: &str) -> &str {
    let lines = text.trim_start_matches('\u{feff}').lines().map(str::trim).filter(|line| !line.is_empty());
    let mut comments = lines.filter_map(|line| line.strip_prefix('#')?.split_once(':'));
    let is_heading = |heading: &str| ["inputs", "input"].iter().any(|word| heading.trim().eq_ignore_ascii_case(word));
    comments.find(|(heading, _)| is_heading(heading)).map_or("", |(_, names)| names)
}

fn input_names(list: &str, cx: &Context) -> Result<Vec<String>> {
    let mut names = Vec::new();
    for item in list.split([',', ' ', '\t']).filter(|item| !item.is_empty()) {
        cx.check()?;
        let name = item.strip_suffix("(t)").unwrap_or(item);
        let is_name = |lexer: Lexer| lexer.token.kind == Kind::Name && lexer.token.end == name.len();
        if name.contains(['\'', '(']) || !Lexer::new(name).is_ok_and(is_name) {
            fail!(Parse, "'{}' is not the name of an input", excerpt(item));
        }
        names.push(name.to_string());
    }
    Ok(sort::distinct(names))
}

fn with_model<T>(text: &str, inputs: &str, cx: &Context, operation: impl FnOnce(&Model) -> Result<T>) -> Result<T> {
    let list = if inputs.trim().is_empty() { declared_inputs(text) } else { inputs };
    cx.afford(size_of::<String>() as f64 * list.len() as f64)?;
    let inputs = input_names(list, cx)?;
    // A mistyped or forgotten input would turn into a parameter, and change the verdicts.
    let commented = input_names(declared_inputs(text), cx)?;
    if let Some(name) = commented.iter().find(|name| inputs.binary_search(name).is_err()) {
        fail!(BadArgument, "the model's comment names the input {}, which the given inputs lack", excerpt(name));
    }
    for name in inputs.iter().filter(|name| commented.binary_search(name).is_err()) {
        cx.check()?;
        if !text.contains(name.as_str()) {
            fail!(BadArgument, "the input {} does not occur in the model", excerpt(name));
        }
    }
    with_equations(text, cx, |equations| operation(&Model::new(equations, &inputs, cx)?))
}

/// Whether the outputs of one experiment determine each parameter and each state of a rational ODE model.
///
/// In the model, `x' = ..` is the equation of a state, and `y = ..` that of an output. The inputs are listed in
/// `inputs`, or if that is empty in a first comment such as `# inputs: u, v`. Every other name is a parameter.
///
/// ```
/// use eliminant::{Context, Identifiable, identifiability};
///
/// let found = identifiability("x' = -a^2*x, y = b*x", "", &Context::new())?;
/// assert_eq!(found.verdicts[0].identifiable, Identifiable::Locally);
/// assert_eq!(found.verdicts[1].identifiable, Identifiable::No);
/// # Ok::<(), eliminant::Error>(())
/// ```
pub fn identifiability(model: &str, inputs: &str, cx: &Context) -> Result<Identifiability> {
    with_model(model, inputs, cx, |model| model.identifiability(cx))
}

/// For each output of a model, an irreducible differential equation in the inputs and the outputs alone.
///
/// The model is written as for [`identifiability`]. The variables of the results are derivatives, such as `y''`.
pub fn input_output_equations(model: &str, inputs: &str, cx: &Context) -> Result<Vec<Poly>> {
    with_model(model, inputs, cx, |model| model.input_output_equations(cx))
}

/// Simple generators of the rational functions of a model's parameters that its outputs determine.
///
/// The model is written as for [`identifiability`].
pub fn identifiable_functions(model: &str, inputs: &str, cx: &Context) -> Result<IdentifiableFunctions> {
    with_model(model, inputs, cx, |model| model.identifiable_functions(cx))
}
