//! Modules, operator algebras and differential systems, against their definitions, known values and Singular's results.

#[path = "modules/difference.rs"]
mod difference;
#[path = "modules/differential_papers.rs"]
mod differential_papers;
#[path = "modules/identifiability.rs"]
mod identifiability;
#[path = "modules/nonlinear.rs"]
mod nonlinear;
#[path = "modules/ode.rs"]
mod ode;
#[path = "modules/operators.rs"]
mod operators;
#[path = "modules/pde.rs"]
mod pde;
#[path = "modules/resolutions.rs"]
mod resolutions;
#[path = "modules/submodules.rs"]
mod submodules;
#[path = "modules/support.rs"]
mod support;
#[path = "modules/symmetries.rs"]
mod symmetries;
