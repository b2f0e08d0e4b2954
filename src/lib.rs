//! Exact polynomial elimination.
//!
//! A [`Ring`] reads [`Poly`] and [`Matrix`] values from text. Every operation that may take long takes a [`Context`],
//! which holds its threads and limits, and returns a [`Result`].
//!
//! ```
//! use eliminant::{Coefficients, Context, Order, Ring};
//!
//! let cx = Context::new();
//! let ring = Ring::new(Coefficients::Integers, &["x", "y"], Order::DegRevLex)?;
//! let (a, b) = (ring.parse("x^2 + y^2 - 1", &cx)?, ring.parse("x*y - 2", &cx)?);
//! assert_eq!(a.resultant(&b, ring.index_of("y")?, &cx)?.to_string(), "x^4 - x^2 + 4");
//! # Ok::<(), eliminant::Error>(())
//! ```
//!
//! Conventions that hold throughout:
//!
//! - The context is the last argument. A variable is a `usize`, its index in [`Ring::variables`]; indices start at 0.
//! - Values are immutable and operands are borrowed. Every type is `Clone`, `Debug`, `Send` and `Sync`.
//! - A result with named parts is a `#[non_exhaustive]` struct with public fields, so later releases may add parts.
//! - A result that random steps may leave only probable has a part `proved`, or [`Basis::is_proved`].
//!   [`Context::set_certify`] makes it proved.
//! - Integers of any size are [`BigInt`], from `num-bigint` 0.4. No other type of another crate occurs.

#![warn(missing_docs, missing_debug_implementations, unnameable_types)]
#![cfg_attr(not(test), deny(clippy::disallowed_methods))]

mod algebraic;
mod applied;
mod arith;
mod basis;
#[allow(clippy::disallowed_methods, reason = "it is a caller like any other")]
mod capi;
mod coeff;
mod control;
mod decomposition;
mod differential;
mod elliptic;
mod equivariant;
mod geometry;
mod hamiltonian;
mod local;
mod matrix;
mod modular;
mod numeric;
mod ode;
mod operator;
mod poly;
mod polyhedra;
mod real;
mod resultant;
mod roots;
mod sort;
mod store;
mod stream;
mod text;
mod triangular;
mod words;

pub use algebraic::{AbsoluteFactor, AbsoluteFactorization, FieldEmbedding, PrimitiveElement, SplittingField};
pub use applied::{
    CriticalPair, Decoupling, MassAction, OrbitDistance, OrbitSpace, Positivity, RootCluster, StabilityEquation,
    StabilityRadius, Stratum, count_roots_in_disc, decouple_fraction, isolate_maximum, orbit_distance, orbit_space,
    root_clusters, sequence_positivity, stability_equation, stability_radius,
};
pub use basis::{
    Basis, Betti, Bits, BooleanIdeal, Circuit, CircuitPolynomials, Cone, Constructivity, ConstructivityWitness,
    Dimension, Division, Gate, Hilbert, HilbertSeries, Ideal, JanetRows, Lift, LocalOrder, ModuleOrder,
    PommaretCoordinates, RadicalMembership, Regularity, Resolution, StandardBasis, SubalgebraMembership, Submodule,
    Subquotient, UnluckyPrimes,
};
pub use control::{Context, Error, ErrorKind, Progress, Result};
pub use decomposition::{
    AbsolutePrime, AbsolutePrimes, Cases, Components, Constructible, DiscriminantVariety, GenericSolution, LinearCase,
    LocallyClosed, PrimaryComponent, Property, RankCase, Segment, TriangularCell,
};
pub use differential::{
    ComponentSeries, DaeComponent, DifferentialComponent, DifferentialSystem, JanetCase, LieSymmetries, MayerBracket,
    StructureConstant, Tropicalization,
};
pub use elliptic::{EllipticCurve, curve_of_order, hilbert_class_polynomial, is_supersingular};
pub use equivariant::{
    Automorphism, ConjugacyClass, FermatCurve, FermatRing, Irreducible, Ramification, RationalSeries, Rho, Symmetry,
};
pub use geometry::{BracketProof, Branch, Construction, Coordinate, Finding, GeometryAnswer, Proof, Shape, Verdict};
pub use hamiltonian::{BirkhoffForm, DepritForm, NormalMode, PoissonTerm, birkhoff, lie_deprit};
pub use local::{ElementaryFunction, LocalDimension, PuiseuxBranch, Series, SeriesFactors, WeilAlgebra};
pub use matrix::{BlockForm, Echelon, Fflu, Matrix};
pub use num_bigint::BigInt;
pub use numeric::{
    BoxZeros, HomotopySolutions, NearestSingularity, NumericInterpolant, NumericTerm, RealDigits, SingularEnd,
    UndecidedBox, characteristic_bisection, homotopy_solve, interpolate_black_box, series_singularity,
};
pub use ode::{
    FormalSolution, FormalSolutions, Hyperexponential, Identifiability, Identifiable, IdentifiableFunctions,
    ModelVerdict, RationalSolutions, RegularSolution, TaylorPolynomial,
};
pub use operator::{
    Approximation, FormCone, FormTerm, Grid, LinearForm, OperatorAlgebra, Parametrization, PdeSystem, SeriesSolution,
    Unknowns,
};
pub use poly::{
    Coefficients, Extension, Factorization, FractionFactorization, Laurent, LaurentFactorization, Order, Poly, Ring,
    Term,
};
pub use polyhedra::{IntegerHull, PeriodicHull, PeriodicVertices, Polyhedron};
pub use real::{Optimization, Optimum, RealFormula, RealPoints, RealValue, SmtScript, SolutionCount};
pub use resultant::{Chain, DixonFactor, DixonMatrix, DixonResultant, PartialFraction, PartialFractions};
pub use roots::{
    ComplexBox, ComplexRoot, DoubleEigenvalue, Interval, MultihomogeneousBezout, RealRoot, SolutionSet, SolveOptions,
    UnivariateRepresentation,
};
pub use store::Stored;
pub use text::{
    Conditional, Expansion, Reader, bisect, check_incidence, decouple, formal_solutions, hyperexponential,
    identifiability, identifiable_functions, input_output_equations, interpolate_numeric, mass_action,
    nearest_singularity, ode_series, polynomial_solutions, prove_incidence, rational_solutions, read_text,
    read_word_polynomial, read_words, real_digits, regular_solutions, soft_round, soft_sign, trisect,
};
pub use triangular::{ProjectionHeuristic, TriangularDecomposition, TriangularKind, TriangularSystem, VariableGraph};
pub use words::{LyndonExpansion, LyndonVariable, WordPolynomial, WordProduct};

/// Makes the programs of the manual's page on Rust run as doctests.
#[cfg(doctest)]
#[doc = include_str!("../docs/rust.md")]
struct Manual;
