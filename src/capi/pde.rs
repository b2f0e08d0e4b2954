//! Linear differential and difference systems in the C ABI. Equations and derivatives cross it as text.

use super::call::{compute, produce};
use super::context::ContextHandle;
use super::handle::{Object, Record, borrow, get, get_list, kind, record};
use super::module::{hilbert_record, module_order};
use super::raw::{Out, natural, optional_text, text};
use crate::control::{Context, Result};
use crate::{Approximation, FormCone, Grid, LinearForm, PdeSystem, Poly, Ring, SeriesSolution, Unknowns};
use std::ffi::c_char;

/// A linear differential or difference system.
pub const ELIM_KIND_PDE: i32 = 13;

kind!(PdeSystem, ELIM_KIND_PDE, "a linear system");

fn unknowns(functions: &str, sources: &str, ranking: &str) -> Result<Unknowns> {
    Ok(Unknowns { ranking: module_order(ranking)?, ..Unknowns::named(functions)?.with_sources(sources)? })
}

fn texts(forms: &[LinearForm], cx: &Context) -> Result<Vec<String>> {
    forms.iter().map(|form| form.to_text(cx)).collect()
}

fn cones(cones: Vec<FormCone>, cx: &Context) -> Result<Record> {
    let (forms, multiplicative): (Vec<_>, Vec<_>) =
        cones.into_iter().map(|cone| (cone.form, cone.multiplicative_variables)).unzip();
    cx.afford(multiplicative.iter().map(|indices| 128.0 * (indices.len() + 3) as f64).sum())?;
    Ok(record! { forms: texts(&forms, cx)?, multiplicative: multiplicative })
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
    source: *const c_char,
    functions: *const c_char,
    sources: *const c_char,
    ranking: *const c_char,
    system: Out<*mut Object>,
) -> i32 {
    compute(context, system, || {
        let ring = get::<Ring>(ring, "ring")?;
        // SAFETY: the caller passes NULL or strings.
        let (source, functions, sources, ranking) = unsafe {
            (
                text(source, "source")?,
                text(functions, "functions")?,
                optional_text(sources).unwrap_or_default(),
                optional_text(ranking).unwrap_or_default(),
            )
        };
        Ok(move |cx: &Context| PdeSystem::differential(&ring, &unknowns(&functions, &sources, &ranking)?, &source, cx))
    })
}

/// Reads a linear difference system, such as "u(n+1,j) = n*u(n,j-1)". The arguments are those of `elim_pde_differential`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_pde_difference(
    context: Option<&ContextHandle>,
    ring: Option<&Object>,
    source: *const c_char,
    functions: *const c_char,
    sources: *const c_char,
    ranking: *const c_char,
    system: Out<*mut Object>,
) -> i32 {
    compute(context, system, || {
        let ring = get::<Ring>(ring, "ring")?;
        // SAFETY: the caller passes NULL or strings.
        let (source, functions, sources, ranking) = unsafe {
            (
                text(source, "source")?,
                text(functions, "functions")?,
                optional_text(sources).unwrap_or_default(),
                optional_text(ranking).unwrap_or_default(),
            )
        };
        Ok(move |cx: &Context| PdeSystem::difference(&ring, &unknowns(&functions, &sources, &ranking)?, &source, cx))
    })
}

/// The ring of the independent variables and the parameters of a system.
#[unsafe(no_mangle)]
pub extern "C" fn elim_pde_ring(
    context: Option<&ContextHandle>,
    system: Option<&Object>,
    ring: Out<*mut Object>,
) -> i32 {
    produce(context, ring, || Ok(borrow::<PdeSystem>(system, "system")?.ring().clone()))
}

/// The names of the unknown functions of a system, as a list of texts.
#[unsafe(no_mangle)]
pub extern "C" fn elim_pde_functions(
    context: Option<&ContextHandle>,
    system: Option<&Object>,
    functions: Out<*mut Object>,
) -> i32 {
    produce(context, functions, || Ok(borrow::<PdeSystem>(system, "system")?.functions().to_vec()))
}

/// The equations of a system, as a list of texts that are equal to zero.
#[unsafe(no_mangle)]
pub extern "C" fn elim_pde_equations(
    context: Option<&ContextHandle>,
    system: Option<&Object>,
    equations: Out<*mut Object>,
) -> i32 {
    compute(context, equations, || {
        let system = get::<PdeSystem>(system, "system")?;
        Ok(move |cx: &Context| texts(&system.equations(), cx))
    })
}

/// The minimal Janet basis of a system. It is a record of two lists: `forms`, as texts, and `multiplicative`, with a
/// list of the indices of the multiplicative variables for each. Algorithms: gerdt, buchberger, homogenized.
#[unsafe(no_mangle)]
pub extern "C" fn elim_pde_janet(
    context: Option<&ContextHandle>,
    system: Option<&Object>,
    janet: Out<*mut Object>,
) -> i32 {
    compute(context, janet, || {
        let system = get::<PdeSystem>(system, "system")?;
        Ok(move |cx: &Context| cones(system.janet(cx)?, cx))
    })
}

/// Whether the equations of a system do not imply 1 = 0.
#[unsafe(no_mangle)]
pub extern "C" fn elim_pde_is_consistent(
    context: Option<&ContextHandle>,
    system: Option<&Object>,
    consistent: Out<*mut Object>,
) -> i32 {
    compute(context, consistent, || {
        let system = get::<PdeSystem>(system, "system")?;
        Ok(move |cx: &Context| system.is_consistent(cx))
    })
}

/// The normal forms of the linear expressions in a text, as a list of texts.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_pde_normal_forms(
    context: Option<&ContextHandle>,
    system: Option<&Object>,
    source: *const c_char,
    normal_forms: Out<*mut Object>,
) -> i32 {
    compute(context, normal_forms, || {
        let system = get::<PdeSystem>(system, "system")?;
        // SAFETY: the caller passes NULL or strings.
        let source = unsafe { text(source, "source")? };
        Ok(move |cx: &Context| texts(&system.normal_forms(&system.parse_forms(&source, cx)?, cx)?, cx))
    })
}

/// Disjoint cones of all parametric derivatives, as a record like that of `elim_pde_janet`. Each stands for a free
/// function of its multiplicative variables.
#[unsafe(no_mangle)]
pub extern "C" fn elim_pde_parametric_derivatives(
    context: Option<&ContextHandle>,
    system: Option<&Object>,
    parametric: Out<*mut Object>,
) -> i32 {
    compute(context, parametric, || {
        let system = get::<PdeSystem>(system, "system")?;
        Ok(move |cx: &Context| cones(system.parametric_derivatives(cx)?, cx))
    })
}

/// The series that counts the parametric derivatives by their order, as a record like that of `elim_basis_hilbert`.
#[unsafe(no_mangle)]
pub extern "C" fn elim_pde_hilbert(
    context: Option<&ContextHandle>,
    system: Option<&Object>,
    hilbert: Out<*mut Object>,
) -> i32 {
    compute(context, hilbert, || {
        let system = get::<PdeSystem>(system, "system")?;
        Ok(move |cx: &Context| system.hilbert(cx).map(hilbert_record))
    })
}

/// The number of free constants in the general solution; -1 if there are infinitely many.
#[unsafe(no_mangle)]
pub extern "C" fn elim_pde_free_constants(
    context: Option<&ContextHandle>,
    system: Option<&Object>,
    count: Out<*mut Object>,
) -> i32 {
    compute(context, count, || {
        let system = get::<PdeSystem>(system, "system")?;
        Ok(move |cx: &Context| Ok(system.free_constants(cx)?.unwrap_or_else(|| (-1).into())))
    })
}

/// The list of the irreducible polynomials that the Janet basis assumes not to vanish.
#[unsafe(no_mangle)]
pub extern "C" fn elim_pde_denominators(
    context: Option<&ContextHandle>,
    system: Option<&Object>,
    denominators: Out<*mut Object>,
) -> i32 {
    compute(context, denominators, || {
        let system = get::<PdeSystem>(system, "system")?;
        Ok(move |cx: &Context| system.denominators(cx))
    })
}

/// The compatibility conditions, as a system for the sources. Without sources, the equations get the right-hand sides
/// f1, f2, and so on.
#[unsafe(no_mangle)]
pub extern "C" fn elim_pde_compatibility(
    context: Option<&ContextHandle>,
    system: Option<&Object>,
    conditions: Out<*mut Object>,
) -> i32 {
    compute(context, conditions, || {
        let system = get::<PdeSystem>(system, "system")?;
        Ok(move |cx: &Context| system.compatibility(cx))
    })
}

/// The system of the consequences that are free of some unknowns, such as a difference scheme. `functions` names them,
/// between commas.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_pde_eliminate(
    context: Option<&ContextHandle>,
    system: Option<&Object>,
    functions: *const c_char,
    eliminated: Out<*mut Object>,
) -> i32 {
    compute(context, eliminated, || {
        let system = get::<PdeSystem>(system, "system")?;
        // SAFETY: the caller passes NULL or strings.
        let functions = unsafe { text(functions, "functions")? };
        Ok(move |cx: &Context| system.eliminate(&Unknowns::named(&functions)?.functions, cx))
    })
}

/// The Taylor polynomials of the solutions at a regular point, up to a total degree. `point` is a list of constants, or
/// empty for the origin. The result is a record: `derivatives`, the parametric ones as texts; the matrix `solutions`,
/// with the solution in which that derivative alone is 1 in each row; and the list `particular`.
#[unsafe(no_mangle)]
pub extern "C" fn elim_pde_series_solutions(
    context: Option<&ContextHandle>,
    system: Option<&Object>,
    point: Option<&Object>,
    order: i64,
    series: Out<*mut Object>,
) -> i32 {
    compute(context, series, || {
        let (system, point, order) =
            (get::<PdeSystem>(system, "system")?, get_list::<Poly>(point, "point")?, natural(order, "order")?);
        Ok(move |cx: &Context| {
            let SeriesSolution { derivatives, solutions, particular } = system.series_solutions(&point, order, cx)?;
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
    system: Option<&Object>,
    coordinates: *const c_char,
    steps: *const c_char,
    center: Option<&Object>,
    group_count: i64,
    approximation: Out<*mut Object>,
) -> i32 {
    compute(context, approximation, || {
        let (system, center, group_count) = (
            get::<PdeSystem>(system, "system")?,
            get_list::<Poly>(center, "center")?,
            natural(group_count, "group_count")?,
        );
        // SAFETY: the caller passes NULL or strings.
        let (coordinates, steps) = unsafe { (text(coordinates, "coordinates")?, text(steps, "steps")?) };
        Ok(move |cx: &Context| {
            let grid = Grid { center: center.clone(), ..Grid::named(&coordinates, &steps)? };
            system.approximation(&grid, group_count, cx).map(groups)
        })
    })
}

/// The parabolic form of the first differential approximation, as a list of two groups for each equation. `definitions`
/// such as "f = u^2/2" may be NULL or ""; the other arguments are those of `elim_pde_approximation`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_pde_parabolic_form(
    context: Option<&ContextHandle>,
    system: Option<&Object>,
    coordinates: *const c_char,
    steps: *const c_char,
    center: Option<&Object>,
    definitions: *const c_char,
    approximation: Out<*mut Object>,
) -> i32 {
    compute(context, approximation, || {
        let (system, center) = (get::<PdeSystem>(system, "system")?, get_list::<Poly>(center, "center")?);
        // SAFETY: the caller passes NULL or strings.
        let (coordinates, steps, definitions) = unsafe {
            (text(coordinates, "coordinates")?, text(steps, "steps")?, optional_text(definitions).unwrap_or_default())
        };
        Ok(move |cx: &Context| {
            let grid = Grid { center: center.clone(), ..Grid::named(&coordinates, &steps)? };
            let forms = system.approximation(&grid, 2, cx)?;
            forms.iter().map(|form| form.parabolic_with(&definitions, cx)).collect::<Result<_>>().map(groups)
        })
    })
}
