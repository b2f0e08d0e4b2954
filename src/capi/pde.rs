//! Linear differential and difference systems in the C ABI. Equations and derivatives cross it as text,
//! which `elim_pde_terms` takes apart.

use super::call::{compute, produce};
use super::handle::{HANDLE_BYTES, Object, Record, borrow, get, get_list, index_lists, kind, record};
use super::module::{hilbert_record, module_order};
use super::raw::{Out, natural, optional_text, text};
use super::state::ContextHandle;
use crate::control::{Context, Result};
use crate::{Approximation, FormCone, FormTerm, Grid, LinearForm, PdeSystem, Poly, Ring, SeriesSolution, Unknowns};
use std::ffi::c_char;

/// A linear differential or difference system.
pub const ELIM_KIND_PDE: i32 = 14;

kind!(PdeSystem, ELIM_KIND_PDE, "a linear differential or difference system");

/// # Safety
/// Each pointer is NULL or a string.
unsafe fn read(
    context: Option<&ContextHandle>,
    ring: Option<&Object>,
    [equations, functions, sources, ranking]: [*const c_char; 4],
    pde: Out<*mut Object>,
    reader: fn(&Ring, &Unknowns, &str, &Context) -> Result<PdeSystem>,
) -> i32 {
    compute(context, pde, || {
        let ring = get::<Ring>(ring, "ring")?;
        // SAFETY: the caller's promise.
        let (equations, functions, [sources, ranking]) = unsafe {
            (
                text(equations, "equations")?,
                text(functions, "functions")?,
                [sources, ranking].map(|part| optional_text(part).unwrap_or_default()),
            )
        };
        let unknowns =
            Unknowns { ranking: module_order(&ranking)?, ..Unknowns::named(&functions)?.with_sources(&sources)? };
        Ok(move |cx: &Context| reader(&ring, &unknowns, &equations, cx))
    })
}

fn terms(form: &LinearForm, cx: &Context) -> Result<Vec<Record>> {
    let terms = form.terms(cx)?;
    cx.afford(terms.iter().map(|term| HANDLE_BYTES * (term.orders.len() + 6) as f64).sum())?;
    let term = |FormTerm { function, orders, numerator, denominator }| {
        let function = function.unwrap_or_default();
        record! { function: function, orders: orders, numerator: numerator, denominator: denominator }
    };
    Ok(terms.into_iter().map(term).collect())
}

fn texts(forms: &[LinearForm], cx: &Context) -> Result<Vec<String>> {
    forms.iter().map(|form| form.to_text(cx)).collect()
}

fn cones(cones: Vec<FormCone>, cx: &Context) -> Result<Record> {
    let (forms, multiplicative): (Vec<_>, Vec<_>) =
        cones.into_iter().map(|cone| (cone.form, cone.multiplicative_variables)).unzip();
    Ok(record! { forms: texts(&forms, cx)?, multiplicative_variables: index_lists(multiplicative, cx)? })
}

fn groups(approximations: Vec<Approximation>) -> Vec<Vec<Poly>> {
    approximations.iter().map(|approximation| approximation.groups().to_vec()).collect()
}

/// Reads a linear differential system, such as "diff(u,x) = y*v, diff(v,y$2)", in the variables of a ring. `functions`
/// and `sources` are the names of the unknowns and of arbitrary right-hand sides, between commas. `ranking` is
/// "orderly", "elimination" or "blocks(1,2)". NULL or "" means no sources, and orderly.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_pde_differential(
    context: Option<&ContextHandle>,
    ring: Option<&Object>,
    equations: *const c_char,
    functions: *const c_char,
    sources: *const c_char,
    ranking: *const c_char,
    pde: Out<*mut Object>,
) -> i32 {
    // SAFETY: the caller passes NULL or strings.
    unsafe { read(context, ring, [equations, functions, sources, ranking], pde, PdeSystem::differential) }
}

/// Reads a linear difference system, such as "u(n+1,j) = n*u(n,j-1)". The arguments are those of
/// `elim_pde_differential`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_pde_difference(
    context: Option<&ContextHandle>,
    ring: Option<&Object>,
    equations: *const c_char,
    functions: *const c_char,
    sources: *const c_char,
    ranking: *const c_char,
    pde: Out<*mut Object>,
) -> i32 {
    // SAFETY: the caller passes NULL or strings.
    unsafe { read(context, ring, [equations, functions, sources, ranking], pde, PdeSystem::difference) }
}

/// The ring of the independent variables and the parameters of a system.
#[unsafe(no_mangle)]
pub extern "C" fn elim_pde_ring(context: Option<&ContextHandle>, pde: Option<&Object>, ring: Out<*mut Object>) -> i32 {
    produce(context, ring, || Ok(borrow::<PdeSystem>(pde, "pde")?.ring().clone()))
}

/// The names of the unknown functions of a system, as a list of texts.
#[unsafe(no_mangle)]
pub extern "C" fn elim_pde_functions(
    context: Option<&ContextHandle>,
    pde: Option<&Object>,
    functions: Out<*mut Object>,
) -> i32 {
    produce(context, functions, || Ok(borrow::<PdeSystem>(pde, "pde")?.functions().to_vec()))
}

/// The equations of a system, as a list of texts that are equal to zero.
#[unsafe(no_mangle)]
pub extern "C" fn elim_pde_equations(
    context: Option<&ContextHandle>,
    pde: Option<&Object>,
    equations: Out<*mut Object>,
) -> i32 {
    compute(context, equations, || {
        let pde = get::<PdeSystem>(pde, "pde")?;
        Ok(move |cx: &Context| texts(&pde.equations(), cx))
    })
}

/// The minimal Janet basis of a system. It is a record of two lists: `forms`, as texts, and `multiplicative_variables`,
/// with a list of the indices of the multiplicative variables for each. Algorithms: gerdt, buchberger, homogenized.
#[unsafe(no_mangle)]
pub extern "C" fn elim_pde_janet(
    context: Option<&ContextHandle>,
    pde: Option<&Object>,
    janet: Out<*mut Object>,
) -> i32 {
    compute(context, janet, || {
        let pde = get::<PdeSystem>(pde, "pde")?;
        Ok(move |cx: &Context| cones(pde.janet(cx)?, cx))
    })
}

/// Whether the equations of a system do not imply 1 = 0.
#[unsafe(no_mangle)]
pub extern "C" fn elim_pde_is_consistent(
    context: Option<&ContextHandle>,
    pde: Option<&Object>,
    consistent: Out<*mut Object>,
) -> i32 {
    compute(context, consistent, || {
        let pde = get::<PdeSystem>(pde, "pde")?;
        Ok(move |cx: &Context| pde.is_consistent(cx))
    })
}

/// The normal forms of the linear expressions in a text, as a list of texts.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_pde_normal_forms(
    context: Option<&ContextHandle>,
    pde: Option<&Object>,
    forms: *const c_char,
    normal_forms: Out<*mut Object>,
) -> i32 {
    compute(context, normal_forms, || {
        let pde = get::<PdeSystem>(pde, "pde")?;
        // SAFETY: the caller passes NULL or strings.
        let forms = unsafe { text(forms, "forms")? };
        Ok(move |cx: &Context| texts(&pde.normal_forms(&pde.parse_forms(&forms, cx)?, cx)?, cx))
    })
}

/// The terms of the linear forms in a text, such as those that the other functions give, as a list for each form. A
/// term is a record: the name of its `function`, which is empty for an explicit term; the `orders` of derivation or
/// shift in each variable; and the `numerator` and `denominator` of its coefficient, in the ring of the system. The
/// highest comes first.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_pde_terms(
    context: Option<&ContextHandle>,
    pde: Option<&Object>,
    forms: *const c_char,
    lists: Out<*mut Object>,
) -> i32 {
    compute(context, lists, || {
        // SAFETY: the caller passes NULL or a string.
        let (pde, forms) = (get::<PdeSystem>(pde, "pde")?, unsafe { text(forms, "forms") }?);
        Ok(move |cx: &Context| {
            pde.parse_forms(&forms, cx)?.iter().map(|form| terms(form, cx)).collect::<Result<Vec<_>>>()
        })
    })
}

/// Disjoint cones of all parametric derivatives, as a record like that of `elim_pde_janet`. Each stands for a free
/// function of its multiplicative variables.
#[unsafe(no_mangle)]
pub extern "C" fn elim_pde_parametric_derivatives(
    context: Option<&ContextHandle>,
    pde: Option<&Object>,
    parametric: Out<*mut Object>,
) -> i32 {
    compute(context, parametric, || {
        let pde = get::<PdeSystem>(pde, "pde")?;
        Ok(move |cx: &Context| cones(pde.parametric_derivatives(cx)?, cx))
    })
}

/// The series that counts the parametric derivatives by their order, as a record like that of `elim_basis_hilbert`.
#[unsafe(no_mangle)]
pub extern "C" fn elim_pde_hilbert(
    context: Option<&ContextHandle>,
    pde: Option<&Object>,
    hilbert: Out<*mut Object>,
) -> i32 {
    compute(context, hilbert, || {
        let pde = get::<PdeSystem>(pde, "pde")?;
        Ok(move |cx: &Context| pde.hilbert(cx).map(hilbert_record))
    })
}

/// The number of free constants in the general solution; -1 if there are infinitely many.
#[unsafe(no_mangle)]
pub extern "C" fn elim_pde_free_constants(
    context: Option<&ContextHandle>,
    pde: Option<&Object>,
    count: Out<*mut Object>,
) -> i32 {
    compute(context, count, || {
        let pde = get::<PdeSystem>(pde, "pde")?;
        Ok(move |cx: &Context| Ok(pde.free_constants(cx)?.unwrap_or_else(|| (-1).into())))
    })
}

/// The list of the irreducible polynomials that the Janet basis assumes not to vanish.
#[unsafe(no_mangle)]
pub extern "C" fn elim_pde_denominators(
    context: Option<&ContextHandle>,
    pde: Option<&Object>,
    denominators: Out<*mut Object>,
) -> i32 {
    compute(context, denominators, || {
        let pde = get::<PdeSystem>(pde, "pde")?;
        Ok(move |cx: &Context| pde.denominators(cx))
    })
}

/// The compatibility conditions, as a system for the sources. Without sources, the equations get the right-hand sides
/// f1, f2, and so on.
#[unsafe(no_mangle)]
pub extern "C" fn elim_pde_compatibility(
    context: Option<&ContextHandle>,
    pde: Option<&Object>,
    conditions: Out<*mut Object>,
) -> i32 {
    compute(context, conditions, || {
        let pde = get::<PdeSystem>(pde, "pde")?;
        Ok(move |cx: &Context| pde.compatibility(cx))
    })
}

/// The system of the consequences that are free of some unknowns, such as a difference scheme. `functions` names them,
/// between commas.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_pde_eliminate(
    context: Option<&ContextHandle>,
    pde: Option<&Object>,
    functions: *const c_char,
    eliminated: Out<*mut Object>,
) -> i32 {
    compute(context, eliminated, || {
        let pde = get::<PdeSystem>(pde, "pde")?;
        // SAFETY: the caller passes NULL or strings.
        let functions = unsafe { text(functions, "functions")? };
        Ok(move |cx: &Context| pde.eliminate(&Unknowns::named(&functions)?.functions, cx))
    })
}

/// The Taylor polynomials of the solutions at a regular point, up to a total degree. `point` is a list of constants, or
/// empty for the origin. The result is a record: `derivatives`, the parametric ones as texts; the matrix `solutions`,
/// with the solution in which that derivative alone is 1 in each row; and the list `particular`.
#[unsafe(no_mangle)]
pub extern "C" fn elim_pde_series_solutions(
    context: Option<&ContextHandle>,
    pde: Option<&Object>,
    point: Option<&Object>,
    order: i64,
    series: Out<*mut Object>,
) -> i32 {
    compute(context, series, || {
        let (pde, point, order) =
            (get::<PdeSystem>(pde, "pde")?, get_list::<Poly>(point, "point")?, natural(order, "order")?);
        Ok(move |cx: &Context| {
            let SeriesSolution { derivatives, solutions, particular } = pde.series_solutions(&point, order, cx)?;
            Ok(record! { derivatives: texts(&derivatives, cx)?, solutions: solutions, particular: particular })
        })
    })
}

/// The hyperbolic form of the differential approximation of a difference system, as a list of groups for each equation.
/// `coordinates` and `steps` have a name for each index, time first. `center` is a list of the shifts to expand about,
/// or empty for the earliest time and the middle of the stencil.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_pde_approximation(
    context: Option<&ContextHandle>,
    pde: Option<&Object>,
    coordinates: *const c_char,
    steps: *const c_char,
    center: Option<&Object>,
    group_count: i64,
    approximation: Out<*mut Object>,
) -> i32 {
    compute(context, approximation, || {
        let (pde, center, group_count) =
            (get::<PdeSystem>(pde, "pde")?, get_list::<Poly>(center, "center")?, natural(group_count, "group_count")?);
        // SAFETY: the caller passes NULL or strings.
        let (coordinates, steps) = unsafe { (text(coordinates, "coordinates")?, text(steps, "steps")?) };
        Ok(move |cx: &Context| {
            let grid = Grid { center: center.clone(), ..Grid::named(&coordinates, &steps)? };
            pde.approximation(&grid, group_count, cx).map(groups)
        })
    })
}

/// The parabolic form of the first differential approximation, as a list of two groups for each equation. `definitions`
/// such as "f = u^2/2" may be NULL or ""; the other arguments are those of `elim_pde_approximation`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_pde_parabolic_form(
    context: Option<&ContextHandle>,
    pde: Option<&Object>,
    coordinates: *const c_char,
    steps: *const c_char,
    center: Option<&Object>,
    definitions: *const c_char,
    approximation: Out<*mut Object>,
) -> i32 {
    compute(context, approximation, || {
        let (pde, center) = (get::<PdeSystem>(pde, "pde")?, get_list::<Poly>(center, "center")?);
        // SAFETY: the caller passes NULL or strings.
        let (coordinates, steps, definitions) = unsafe {
            (text(coordinates, "coordinates")?, text(steps, "steps")?, optional_text(definitions).unwrap_or_default())
        };
        Ok(move |cx: &Context| {
            let grid = Grid { center: center.clone(), ..Grid::named(&coordinates, &steps)? };
            let forms = pde.approximation(&grid, 2, cx)?;
            forms.iter().map(|form| form.parabolic_with(&definitions, cx)).collect::<Result<_>>().map(groups)
        })
    })
}
