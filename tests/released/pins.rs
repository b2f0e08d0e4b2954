//! The released Rust API, as a program uses it, with a paragraph for each type. This file stops compiling if a type,
//! trait, field, variant or function goes, or a signature changes. Never change or remove a line.
//!
//! `python3 -m scripts.released rust` lists the whole API and notices additions. They get their lines here when they are
//! released.

#![allow(clippy::type_complexity, clippy::unneeded_field_pattern)]

use eliminant::*;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::io::Empty;
use std::str::FromStr;
use std::time::Instant;

/// A type has these traits, beside those that all have.
macro_rules! has {
    ($type:ty $(: $($bound:path),+)?) => {
        const _: fn() = || {
            fn check<T: Clone + Debug + Send + Sync + Unpin + 'static $($(+ $bound)+)?>() {}
            check::<$type>();
        };
    };
}

// The pins.

has!(Approximation: Eq);
const _: fn(&Approximation) -> &[Poly] = Approximation::groups;
const _: fn(&Approximation, &[(&str, Poly)], &Context) -> Result<Approximation> = Approximation::parabolic;
const _: fn(&Approximation, &str, &Context) -> Result<Approximation> = Approximation::parabolic_with;
const _: fn(&Approximation) -> &Ring = Approximation::ring;

has!(Automorphism: Copy, Display, Eq, Hash);
const _: fn(Automorphism) -> u64 = |it| it.alpha;
const _: fn(Automorphism) -> u64 = |it| it.beta;
const _: fn(Automorphism) -> Symmetry = |it| it.symmetry;
const _: fn(Automorphism) = |Automorphism { alpha: _, beta: _, symmetry: _ }| ();

has!(Basis);
const _: fn(&Basis, &Context) -> Result<Basis> = Basis::certify;
const _: fn(&Basis, &Context) -> Result<Vec<Cone>> = Basis::complement;
const _: fn(&Basis, &Context) -> Result<Dimension> = Basis::dimension;
const _: fn(&Basis) -> &[Poly] = Basis::groebner;
const _: fn(&Basis, &Context) -> Result<Hilbert> = Basis::hilbert;
const _: fn(&Basis, &[u64], &Context) -> Result<HilbertSeries> = Basis::hilbert_series;
const _: fn(&Basis, &Division, &Context) -> Result<Vec<Cone>> = Basis::involutive;
const _: fn(&Basis) -> bool = Basis::is_proved;
const _: fn(&Basis, &Context) -> Result<Vec<Cone>> = Basis::janet;
const _: fn(&Basis, &Context) -> Result<Vec<Poly>> = Basis::monomials;
const _: fn(&Basis, &Poly, &Context) -> Result<Matrix> = Basis::multiplication_matrix;
const _: fn(&Ring, &[Poly], &Context) -> Result<Basis> = Basis::new;
const _: fn(&Basis, &Poly, &Context) -> Result<Poly> = Basis::normal_form;
const _: fn(&Basis, &[Poly], &Context) -> Result<Vec<Poly>> = Basis::normal_forms;
const _: fn(&Basis, &Context) -> Result<PommaretCoordinates> = Basis::pommaret_coordinates;
const _: fn(&Basis, &Context) -> Result<Regularity> = Basis::regularity;
const _: fn(&Basis) -> &Ring = Basis::ring;

has!(Betti: Copy, Eq);
const _: fn(Betti) -> usize = |it| it.index;
const _: fn(Betti) -> i64 = |it| it.degree;
const _: fn(Betti) -> usize = |it| it.count;

has!(Bits: Display, Eq, FromStr<Err = Error>, Hash, Ord);
const _: fn(Vec<bool>) -> Bits = Bits;
const _: fn(Bits) -> Vec<bool> = |it| it.0;
const _: fn(Bits) = |Bits(_)| ();

has!(BooleanIdeal);
const _: fn(&BooleanIdeal, &Context) -> Result<BigInt> = BooleanIdeal::count_solutions;
const _: fn(&BooleanIdeal, &Context) -> Result<Vec<Poly>> = BooleanIdeal::groebner;
const _: fn(&Ring, &[Poly]) -> Result<BooleanIdeal> = BooleanIdeal::new;
const _: fn(&BooleanIdeal, &[Poly], &Context) -> Result<Vec<Poly>> = BooleanIdeal::normal_forms;
const _: fn(&BooleanIdeal, usize, &Context) -> Result<Vec<Bits>> = BooleanIdeal::solutions;

has!(BracketProof: Eq);
const _: fn(BracketProof) -> String = |it| it.certificate;
const _: fn(BracketProof) -> Vec<String> = |it| it.conditions;
const _: fn(BracketProof) -> bool = |it| it.realized;

has!(Branch: Eq);
const _: fn(Branch) -> Vec<Poly> = |it| it.equations;
const _: fn(Branch) -> Option<String> = |it| it.words;

has!(Chain);
const _: fn(&Chain, &Context) -> Result<Vec<Poly>> = Chain::all;
const _: fn(&Chain, usize, &Context) -> Result<(Poly, Poly)> = Chain::cofactors;
const _: fn(&Chain, usize, &Context) -> Result<Poly> = Chain::get;
const _: fn(&Chain) -> bool = Chain::is_empty;
const _: fn(&Chain) -> usize = Chain::len;
const _: fn(&Chain, &[usize], &Context) -> Result<Vec<Poly>> = Chain::principal_coefficients;
const _: fn(&Chain, &[usize], &Context) -> Result<Vec<Poly>> = Chain::select;

has!(Circuit: Eq, FromStr<Err = Error>);
const _: fn(&Circuit, &Bits, &Bits, &Context) -> Result<BigInt> = Circuit::amplitude;
const _: fn(&Circuit) -> usize = Circuit::hadamards;
const _: fn(&Circuit, &Context) -> Result<Matrix> = Circuit::matrix;
const _: fn(usize, Vec<Gate>) -> Result<Circuit> = Circuit::new;
const _: fn(&Circuit, &Context) -> Result<CircuitPolynomials> = Circuit::polynomials;
const _: fn(&Circuit) -> usize = Circuit::qubits;

has!(CircuitPolynomials: Eq);
const _: fn(CircuitPolynomials) -> Ring = |it| it.ring;
const _: fn(CircuitPolynomials) -> Vec<Poly> = |it| it.equations;
const _: fn(CircuitPolynomials) -> Poly = |it| it.phase;

has!(Coefficients: Display, Eq, FromStr<Err = Error>, Hash);
const _: fn(BigInt) -> Coefficients = Coefficients::Modular;
const _: &[Coefficients] = &[Coefficients::Integers, Coefficients::Rationals];

has!(ComplexBox);
const _: fn(ComplexBox) -> Interval = |it| it.re;
const _: fn(ComplexBox) -> Interval = |it| it.im;
const _: fn(ComplexBox) = |ComplexBox { re: _, im: _ }| ();
const _: fn(&ComplexBox, u64) -> String = ComplexBox::to_decimal;

has!(ComplexRoot);
const _: fn(ComplexRoot) -> ComplexBox = |it| it.center;
const _: fn(ComplexRoot) -> Interval = |it| it.radius;
const _: fn(ComplexRoot) -> ComplexBox = |it| it.enclosure;
const _: fn(ComplexRoot) -> u64 = |it| it.multiplicity;

has!(Cone: Eq);
const _: fn(Cone) -> Poly = |it| it.polynomial;
const _: fn(Cone) -> Vec<usize> = |it| it.multiplicative_variables;

has!(ConjugacyClass: Copy, Eq);
const _: fn(ConjugacyClass) -> Automorphism = |it| it.representative;
const _: fn(ConjugacyClass) -> u64 = |it| it.size;

has!(Construction);
const _: fn(&Construction, &Context) -> Result<GeometryAnswer> = Construction::answer;
const _: fn(&str, &Context) -> Result<Construction> = Construction::parse;

has!(Constructivity: Eq);
const _: fn(ConstructivityWitness) -> Constructivity = Constructivity::NotConstructive;
const _: fn(Constructivity) =
    |(Constructivity::Constructive | Constructivity::NotConstructive(_) | Constructivity::Unknown)| ();

has!(ConstructivityWitness: Eq);
const _: fn(ConstructivityWitness) -> Vec<Poly> = |it| it.monomials;
const _: fn(ConstructivityWitness) -> Poly = |it| it.element;
const _: fn(ConstructivityWitness) -> usize = |it| it.variable;
const _: fn(ConstructivityWitness) -> Poly = |it| it.multiple;

has!(Context: Default);
const _: fn(&Context) = Context::cancel;
const _: fn() -> Context = Context::new;
const _: fn(&Context) -> Progress = Context::progress;
const _: fn(&Context) = Context::resume;
const _: fn(&mut Context, Option<&str>) = Context::set_algorithm;
const _: fn(&mut Context, bool) = Context::set_certify;
const _: fn(&mut Context, Option<Instant>) = Context::set_deadline;
const _: fn(&mut Context, Option<usize>) = Context::set_memory_budget;
const _: fn(&mut Context, Option<u64>) = Context::set_seed;
const _: fn(&mut Context, usize) = Context::set_threads;

has!(Dimension: Eq);
const _: fn(Dimension) -> i64 = |it| it.dimension;
const _: fn(Dimension) -> Vec<usize> = |it| it.independent_variables;

has!(Division: Default, Display, Eq, FromStr<Err = Error>, Hash);
const _: fn(Order) -> Division = Division::Order;
const _: &[Division] = &[Division::Janet, Division::Thomas, Division::Pommaret];
const _: fn(&Division, &Ring, &Context) -> Result<Constructivity> = Division::constructivity;
const _: fn(&Division, &Ring, &[Poly], &Context) -> Result<Vec<Vec<usize>>> = Division::multiplicative_variables;
const _: fn(&Division, &Ring, &[Poly], &Context) -> Result<Option<ConstructivityWitness>> = Division::witness;

has!(DixonFactor: Eq);
const _: fn(DixonFactor) -> Poly = |it| it.polynomial;
const _: fn(DixonFactor) -> u64 = |it| it.multiplicity;
const _: fn(DixonFactor) -> bool = |it| it.maybe_extraneous;

has!(DixonMatrix: Eq);
const _: fn(DixonMatrix) -> Matrix = |it| it.matrix;
const _: fn(DixonMatrix) -> Vec<Poly> = |it| it.row_monomials;
const _: fn(DixonMatrix) -> Vec<Poly> = |it| it.column_monomials;

has!(DixonResultant: Eq);
const _: fn(DixonResultant) -> Vec<DixonFactor> = |it| it.factors;
const _: fn(DixonResultant) -> Vec<usize> = |it| it.rows;
const _: fn(DixonResultant) -> Vec<usize> = |it| it.columns;
const _: fn(DixonResultant) -> bool = |it| it.complete;
const _: fn(DixonResultant) -> bool = |it| it.proved;

has!(DoubleEigenvalue);
const _: fn(DoubleEigenvalue) -> Interval = |it| it.distance;
const _: fn(DoubleEigenvalue) -> Interval = |it| it.eigenvalue;
const _: fn(DoubleEigenvalue) -> Matrix = |it| it.perturbation;
const _: fn(DoubleEigenvalue) -> bool = |it| it.minimal;

has!(Echelon: Eq);
const _: fn(Echelon) -> Matrix = |it| it.matrix;
const _: fn(Echelon) -> Poly = |it| it.denominator;
const _: fn(Echelon) -> Vec<usize> = |it| it.pivots;

has!(ElementaryFunction: Eq, FromStr<Err = Error>);
const _: fn(
    &ElementaryFunction,
    &[String],
    &[ElementaryFunction],
    &[u64],
    u64,
    &Context,
) -> Result<Vec<(Vec<u64>, Interval)>> = ElementaryFunction::derivatives;
const _: fn(&ElementaryFunction, &Context) = |it, cx| drop(it.derivatives(&["x"], &[], &[], 0, cx));
const _: fn(&ElementaryFunction) -> Vec<String> = ElementaryFunction::variables;

has!(Error: Display, Eq, std::error::Error);
const _: fn(&Error) -> ErrorKind = Error::kind;
const _: fn(&Error) -> &str = Error::message;
const _: fn(ErrorKind, String) -> Error = Error::new;
const _: fn(ErrorKind, &'static str) -> Error = Error::new;

has!(ErrorKind: Copy, Eq, Hash);
const _: &[ErrorKind] = &[
    ErrorKind::BadArgument,
    ErrorKind::Parse,
    ErrorKind::Undefined,
    ErrorKind::Unsupported,
    ErrorKind::Limit,
    ErrorKind::Cancelled,
    ErrorKind::Internal,
];

has!(Factorization: Eq);
const _: fn(Factorization) -> Poly = |it| it.constant;
const _: fn(Factorization) -> Vec<(Poly, u64)> = |it| it.factors;

has!(FermatCurve: Copy, Eq, Hash);
const _: fn(&FermatCurve, &[Irreducible], &[Automorphism], &Context) -> Result<Matrix> = FermatCurve::characters;
const _: fn(&FermatCurve, FermatRing, &[Irreducible], usize, &Context) -> Result<Vec<Vec<BigInt>>> =
    FermatCurve::coefficients;
const _: fn(&FermatCurve, &Context) -> Result<Vec<ConjugacyClass>> = FermatCurve::conjugacy_classes;
const _: fn(&FermatCurve) -> u64 = FermatCurve::degree;
const _: fn(&FermatCurve) -> u64 = FermatCurve::genus;
const _: fn(&FermatCurve) -> u64 = FermatCurve::group_order;
const _: fn(&FermatCurve, FermatRing, &[Irreducible], &Context) -> Result<Vec<RationalSeries>> =
    FermatCurve::hilbert_series;
const _: fn(&FermatCurve, i64, i64, Rho) -> Result<Irreducible> = FermatCurve::irreducible;
const _: fn(&FermatCurve, &Context) -> Result<Vec<Irreducible>> = FermatCurve::irreducibles;
const _: fn(u64) -> Result<FermatCurve> = FermatCurve::new;
const _: fn(&FermatCurve, &str) -> Result<Irreducible> = FermatCurve::parse_irreducible;
const _: fn(&FermatCurve, &[Irreducible], &Context) -> Result<Vec<Ramification>> = FermatCurve::ramification;

has!(FermatRing: Copy, Eq, FromStr<Err = Error>, Hash);
const _: &[FermatRing] = &[FermatRing::Canonical, FermatRing::Symmetric, FermatRing::Ideal];

has!(Fflu: Eq);
const _: fn(Fflu) -> usize = |it| it.rank;
const _: fn(Fflu) -> Vec<usize> = |it| it.row_order;
const _: fn(Fflu) -> Vec<usize> = |it| it.column_order;
const _: fn(Fflu) -> Matrix = |it| it.lower;
const _: fn(Fflu) -> Matrix = |it| it.diagonal;
const _: fn(Fflu) -> Matrix = |it| it.upper;
const _: fn(Fflu) -> Poly = |it| it.denominator;

has!(Finding: Eq);
const _: fn(Proof) -> Finding = Finding::Proof;
const _: fn(Vec<Branch>) -> Finding = Finding::Locus;
const _: fn(Vec<Branch>) -> Finding = Finding::Hypotheses;

has!(FormCone: Eq);
const _: fn(FormCone) -> LinearForm = |it| it.form;
const _: fn(FormCone) -> Vec<usize> = |it| it.multiplicative_variables;

has!(FormTerm: Eq);
const _: fn(FormTerm) -> Option<String> = |it| it.function;
const _: fn(FormTerm) -> Vec<u64> = |it| it.orders;
const _: fn(FormTerm) -> Poly = |it| it.numerator;
const _: fn(FormTerm) -> Poly = |it| it.denominator;

has!(Gate: Eq);
const _: fn(usize) -> Gate = Gate::Hadamard;
const _: fn(Vec<usize>, usize) -> Gate = |controls, target| Gate::Toffoli { controls, target };

has!(GeometryAnswer: Eq);
const _: fn(GeometryAnswer) -> Finding = |it| it.finding;
const _: fn(GeometryAnswer) -> Vec<(String, Vec<Poly>)> = |it| it.coordinates;

has!(Grid: Default, Eq);
const _: fn(Grid) -> Vec<String> = |it| it.coordinates;
const _: fn(Grid) -> Vec<String> = |it| it.steps;
const _: fn(Grid) -> Vec<Poly> = |it| it.center;
const _: fn(&str, &str) -> Result<Grid> = Grid::named;

has!(Hilbert: Eq);
const _: fn(Hilbert) -> Poly = |it| it.numerator;
const _: fn(Hilbert) -> Poly = |it| it.polynomial;
const _: fn(Hilbert) -> i64 = |it| it.dimension;
const _: fn(Hilbert) -> BigInt = |it| it.degree;

has!(HilbertSeries: Eq);
const _: fn(&HilbertSeries) -> &Poly = HilbertSeries::numerator;
const _: fn(&HilbertSeries, &Context) -> Result<Vec<Poly>> = HilbertSeries::quasi_polynomial;
const _: fn(&HilbertSeries, u64, &Context) -> Result<BigInt> = HilbertSeries::value;
const _: fn(&HilbertSeries, usize, &Context) -> Result<Vec<BigInt>> = HilbertSeries::values;
const _: fn(&HilbertSeries) -> &[u64] = HilbertSeries::weights;

has!(Ideal);
const _: fn(&Ideal, &[usize], &Context) -> Result<Basis> = Ideal::eliminate;
const _: fn(&Ideal, &Ideal, &Context) -> Result<Basis> = Ideal::intersection;
const _: fn(&Ring, &[Poly]) -> Result<Ideal> = Ideal::new;
const _: fn(&Ideal, &Ideal, &Context) -> Result<Basis> = Ideal::quotient;
const _: fn(&Ideal, &Poly, &Context) -> Result<RadicalMembership> = Ideal::radical_membership;
const _: fn(&Ideal, &Ideal, &Context) -> Result<Basis> = Ideal::saturation;

has!(Interval);
const _: fn(&Interval) -> bool = Interval::contains_zero;
const _: fn(&Interval, &Ring, &Context) -> Result<[Poly; 2]> = Interval::ends;
const _: fn(&Poly) -> Result<Interval> = Interval::from_constant;
const _: fn(&Interval) -> bool = Interval::is_exact;
const _: fn(&Interval, u64) -> String = Interval::to_decimal;
const _: fn(&Interval) -> f64 = Interval::to_f64;

has!(Irreducible: Copy, Display, Eq, Hash, Ord);
const _: fn(&Irreducible) -> u64 = Irreducible::dimension;
const _: fn(&Irreducible) -> Irreducible = Irreducible::dual;
const _: fn(&Irreducible) -> (u64, u64, Rho) = Irreducible::label;

has!(JanetRows: Eq);
const _: fn(JanetRows) -> Matrix = |it| it.rows;
const _: fn(JanetRows) -> Vec<Vec<usize>> = |it| it.multiplicative_variables;

has!(Lift: Eq);
const _: fn(Lift) -> Matrix = |it| it.cofactors;
const _: fn(Lift) -> Matrix = |it| it.remainders;

has!(LinearForm: Display, Eq);
const _: fn(&LinearForm) -> bool = LinearForm::is_zero;
const _: fn(&LinearForm) -> Vec<Poly> = LinearForm::operators;
const _: fn(&LinearForm, &Context) -> Result<Vec<FormTerm>> = LinearForm::terms;
const _: fn(&LinearForm, &Context) -> Result<String> = LinearForm::to_text;

has!(Matrix: Display, Eq, Hash);
const _: fn(&Matrix, &Context) -> Result<(Matrix, Poly)> = Matrix::adjugate;
const _: fn(&Matrix, &Context) -> Result<Vec<Betti>> = Matrix::betti;
const _: fn(&Matrix, &str, &Context) -> Result<Poly> = Matrix::charpoly;
const _: fn(&Matrix) -> usize = Matrix::columns;
const _: fn(&Matrix, &Context) -> Result<Poly> = Matrix::det;
const _: fn(&Matrix, &Context) -> Result<Poly> = Matrix::distance_equation;
const _: fn(&Matrix, &Context) -> Result<Echelon> = Matrix::echelon;
const _: fn(&Matrix) -> &[Poly] = Matrix::entries;
const _: fn(&Matrix, usize, usize) -> Result<&Poly> = Matrix::entry;
const _: fn(&Matrix, &Context) -> Result<Fflu> = Matrix::fflu;
const _: fn(&Matrix, &Context) -> Result<(Matrix, Poly)> = Matrix::inverse;
const _: fn(&Matrix, &Matrix, &Context) -> Result<Lift> = Matrix::lift;
const _: fn(&Matrix, &Matrix, &Context) -> Result<Matrix> = Matrix::mul;
const _: fn(&Matrix, u64, &Context) -> Result<DoubleEigenvalue> = Matrix::nearest_double_eigenvalue;
const _: fn(&Ring, usize, usize, Vec<Poly>) -> Result<Matrix> = Matrix::new;
const _: fn(&Matrix, &Context) -> Result<Matrix> = Matrix::nullspace;
const _: fn(&Matrix, &Context) -> Result<usize> = Matrix::rank;
const _: fn(&Matrix, &Context) -> Result<(Vec<usize>, Vec<usize>)> = Matrix::rank_profile;
const _: fn(&Matrix, &Context) -> Result<Resolution> = Matrix::resolution;
const _: fn(&Matrix) -> &Ring = Matrix::ring;
const _: fn(&Matrix) -> usize = Matrix::rows;
const _: fn(&Matrix, &Matrix, &Context) -> Result<(Matrix, Poly)> = Matrix::solve;
const _: fn(&Matrix, &Context) -> Result<Matrix> = Matrix::syzygies;
const _: fn(&Matrix, &Context) -> Result<String> = Matrix::to_text;
const _: fn(&Matrix) -> Matrix = Matrix::transpose;

has!(ModuleOrder: Default, Eq, FromStr<Err = Error>, Hash);
const _: fn(Vec<usize>) -> ModuleOrder = ModuleOrder::Blocks;
const _: &[ModuleOrder] = &[ModuleOrder::TermOverPosition, ModuleOrder::PositionOverTerm];

has!(MultihomogeneousBezout: Eq);
const _: fn(MultihomogeneousBezout) -> BigInt = |it| it.number;
const _: fn(MultihomogeneousBezout) -> Option<BigInt> = |it| it.orientations;

has!(OperatorAlgebra: Eq);
const _: fn(&OperatorAlgebra, &Matrix, &Context) -> Result<Matrix> = OperatorAlgebra::adjoint;
const _: fn(&OperatorAlgebra, &Matrix, &Matrix, &Context) -> Result<Matrix> = OperatorAlgebra::intersection;
const _: fn(&OperatorAlgebra, &Matrix, &Context) -> Result<Matrix> = OperatorAlgebra::left_kernel;
const _: fn(&OperatorAlgebra, &Matrix, &ModuleOrder, &Context) -> Result<Submodule> = OperatorAlgebra::left_module;
const _: fn(&OperatorAlgebra, &Matrix, &Matrix, &Context) -> Result<Lift> = OperatorAlgebra::lift;
const _: fn(&OperatorAlgebra, &Matrix, &Matrix, &Context) -> Result<Matrix> = OperatorAlgebra::matmul;
const _: fn(&OperatorAlgebra, &Poly, &Poly, &Context) -> Result<Poly> = OperatorAlgebra::mul;
const _: fn(&Ring, &[(usize, usize, Poly)], &Context) -> Result<OperatorAlgebra> = OperatorAlgebra::new;
const _: fn(&OperatorAlgebra, &Matrix, &Context) -> Result<Parametrization> = OperatorAlgebra::parametrize;
const _: fn(&OperatorAlgebra, &str, &Context) -> Result<Poly> = OperatorAlgebra::parse;
const _: fn(&OperatorAlgebra, &str, &Context) -> Result<Vec<Matrix>> = OperatorAlgebra::parse_matrices;
const _: fn(&OperatorAlgebra, &str, &Context) -> Result<Matrix> = OperatorAlgebra::parse_matrix;
const _: fn(&OperatorAlgebra, &Matrix, &Context) -> Result<Matrix> = OperatorAlgebra::right_kernel;
const _: fn(&OperatorAlgebra) -> &Ring = OperatorAlgebra::ring;
const _: fn(&Ring, &str, &Context) -> Result<OperatorAlgebra> = OperatorAlgebra::with_table;

has!(Order: Default, Display, Eq, FromStr<Err = Error>, Hash);
const _: fn(Vec<u64>) -> Order = Order::Weighted;
const _: fn(Vec<(Order, usize)>) -> Order = Order::Block;
const _: fn(Vec<Vec<i64>>) -> Order = Order::Matrix;
const _: &[Order] = &[Order::Lex, Order::DegLex, Order::DegRevLex];

has!(Parametrization: Eq);
const _: fn(Parametrization) -> Matrix = |it| it.matrix;
const _: fn(Parametrization) -> bool = |it| it.exact;
const _: fn(Parametrization) -> Matrix = |it| it.obstructions;

has!(PdeSystem);
const _: fn(&PdeSystem, &Grid, usize, &Context) -> Result<Vec<Approximation>> = PdeSystem::approximation;
const _: fn(&PdeSystem, &Context) -> Result<PdeSystem> = PdeSystem::compatibility;
const _: fn(&PdeSystem, &Context) -> Result<Vec<Poly>> = PdeSystem::denominators;
const _: fn(&Ring, &Unknowns, &str, &Context) -> Result<PdeSystem> = PdeSystem::difference;
const _: fn(&Ring, &Unknowns, &str, &Context) -> Result<PdeSystem> = PdeSystem::differential;
const _: fn(&PdeSystem, &[String], &Context) -> Result<PdeSystem> = PdeSystem::eliminate;
const _: fn(&PdeSystem, &[&'static str], &Context) -> Result<PdeSystem> = PdeSystem::eliminate;
const _: fn(&PdeSystem) -> Vec<LinearForm> = PdeSystem::equations;
const _: fn(&PdeSystem, &Context) -> Result<Option<BigInt>> = PdeSystem::free_constants;
const _: fn(&PdeSystem) -> &[String] = PdeSystem::functions;
const _: fn(&PdeSystem, &Context) -> Result<Hilbert> = PdeSystem::hilbert;
const _: fn(&PdeSystem, &Context) -> Result<bool> = PdeSystem::is_consistent;
const _: fn(&PdeSystem, &Context) -> Result<Vec<FormCone>> = PdeSystem::janet;
const _: fn(&PdeSystem, &[LinearForm], &Context) -> Result<Vec<LinearForm>> = PdeSystem::normal_forms;
const _: fn(&PdeSystem, &Context) -> Result<Vec<FormCone>> = PdeSystem::parametric_derivatives;
const _: fn(&PdeSystem, &str, &Context) -> Result<Vec<LinearForm>> = PdeSystem::parse_forms;
const _: fn(&PdeSystem) -> &Ring = PdeSystem::ring;
const _: fn(&PdeSystem, &[Poly], u64, &Context) -> Result<SeriesSolution> = PdeSystem::series_solutions;

has!(Poly: Display, Eq, Hash);
const _: fn(&Poly, &Poly, &Context) -> Result<Poly> = Poly::add;
const _: fn(&Poly, &Poly, usize, &Context) -> Result<Matrix> = Poly::bezout_matrix;
const _: fn(&Poly, usize, u64, &Context) -> Result<Poly> = Poly::coefficient;
const _: fn(&Poly, usize, &Context) -> Result<Vec<Poly>> = Poly::coefficients;
const _: fn(&Poly, u64, &Context) -> Result<Vec<ComplexRoot>> = Poly::complex_roots;
const _: fn(&Poly, &Context) -> Result<(Poly, Poly)> = Poly::content;
const _: fn(&Poly, usize, &Context) -> Result<(Poly, Poly)> = Poly::content_in;
const _: fn(&Poly, usize) -> Result<Option<u64>> = Poly::degree;
const _: fn(&Poly) -> Poly = Poly::denominator;
const _: fn(&Poly, usize, &Context) -> Result<Poly> = Poly::derivative;
const _: fn(&Poly, usize, &Context) -> Result<Poly> = Poly::discriminant;
const _: fn(&Poly, &Poly, &Context) -> Result<Poly> = Poly::div_exact;
const _: fn(&Poly, &Poly, &Context) -> Result<(Poly, Poly)> = Poly::div_rem;
const _: fn(&Poly, &[Poly], &Context) -> Result<Poly> = Poly::evaluate;
const _: fn(&Poly, usize, &[Poly], &Context) -> Result<Vec<Poly>> = Poly::evaluate_many;
const _: fn(&Poly, &Poly, usize, &Context) -> Result<(Poly, Poly, Poly)> = Poly::extended_gcd;
const _: fn(&Poly, &Context) -> Result<Factorization> = Poly::factor;
const _: fn(&Ring, &[Term], &Context) -> Result<Poly> = Poly::from_terms;
const _: fn(&Poly, &Poly, &Context) -> Result<Poly> = Poly::gcd;
const _: fn(&Poly, &Poly, &Context) -> Result<(Poly, Poly, Poly)> = Poly::gcd_cofactors;
const _: fn(&Poly, &Poly, usize, &Context) -> Result<Matrix> = Poly::hybrid_bezout_matrix;
const _: fn(&Poly) -> bool = Poly::is_constant;
const _: fn(&Poly) -> bool = Poly::is_zero;
const _: fn(&Poly, &Poly, &Context) -> Result<Poly> = Poly::lcm;
const _: fn(&Poly, &Context) -> Result<Poly> = Poly::leading_coefficient;
const _: fn(&Poly, &[Poly], &Context) -> Result<(Vec<Poly>, Poly)> = Poly::lift;
const _: fn(&Poly, &Poly, &Context) -> Result<Poly> = Poly::mul;
const _: fn(&Poly) -> Poly = Poly::neg;
const _: fn(&Poly) -> Poly = Poly::numerator;
const _: fn(&Poly, &Context) -> Result<Poly> = Poly::positive_root_bound;
const _: fn(&Poly, u64, &Context) -> Result<Poly> = Poly::pow;
const _: fn(&Poly, &BigInt, &Poly, &Context) -> Result<Poly> = Poly::pow_mod;
const _: fn(&Poly, &Poly, usize, &Context) -> Result<(Poly, Poly)> = Poly::pseudo_div_rem;
const _: fn(&Poly, &[Poly], &Context) -> Result<Poly> = Poly::pseudo_remainder;
const _: fn(&Poly, u64, &Context) -> Result<Vec<RealRoot>> = Poly::real_roots;
const _: fn(&Poly, Option<&Poly>, Option<&Poly>, u64, &Context) -> Result<Vec<RealRoot>> = Poly::real_roots_between;
const _: fn(&Poly, &BigInt, &Context) -> Result<Poly> = Poly::reconstruct_rationals;
const _: fn(&Poly, &Poly, usize, &Context) -> Result<Poly> = Poly::resultant;
const _: fn(&Poly) -> &Ring = Poly::ring;
const _: fn(&Poly, u64, &Context) -> Result<Vec<Interval>> = Poly::root_radii;
const _: fn(&Poly, &Context) -> Result<Factorization> = Poly::square_free;
const _: fn(&Poly, usize, &Context) -> Result<Vec<Poly>> = Poly::sturm_habicht;
const _: fn(&Poly, &Poly, &Context) -> Result<Poly> = Poly::sub;
const _: fn(&Poly, &Poly, usize, &Context) -> Result<Chain> = Poly::subresultants;
const _: fn(&Poly, &[(usize, Poly)], &Context) -> Result<Poly> = Poly::substitute;
const _: fn(&Poly, &Poly, usize, &Context) -> Result<Matrix> = Poly::sylvester_matrix;
const _: fn(&Poly, usize, &Poly, &Context) -> Result<Poly> = Poly::taylor_shift;
const _: fn(&Poly) -> usize = Poly::term_count;
const _: fn(&Poly) -> Result<Vec<Term>> = Poly::terms;
const _: fn(&Poly, &Ring, &Context) -> Result<Poly> = Poly::to_ring;
const _: fn(&Poly, &Context) -> Result<String> = Poly::to_text;
const _: fn(&Poly) -> Option<u128> = Poly::total_degree;
const _: fn(&Poly, &Poly, &Context) -> Result<Option<Poly>> = Poly::try_div;

has!(PommaretCoordinates);
const _: fn(PommaretCoordinates) -> Vec<Poly> = |it| it.substitution;
const _: fn(PommaretCoordinates) -> Vec<Poly> = |it| it.inverse;
const _: fn(PommaretCoordinates) -> Basis = |it| it.basis;

has!(Progress: Copy, Default, Eq);
const _: fn(Progress) -> &'static str = |it| it.stage;
const _: fn(Progress) -> u64 = |it| it.done;
const _: fn(Progress) -> u64 = |it| it.total;

has!(ProjectionHeuristic: Copy, Eq, FromStr<Err = Error>);
const _: &[ProjectionHeuristic] =
    &[ProjectionHeuristic::Gmods, ProjectionHeuristic::Mods, ProjectionHeuristic::Brown, ProjectionHeuristic::Sotd];

has!(Proof: Eq);
const _: fn(Proof) -> Verdict = |it| it.verdict;
const _: fn(Proof) -> Vec<Poly> = |it| it.conditions;
const _: fn(Proof) -> Vec<String> = |it| it.statements;
const _: fn(Proof) -> Vec<Vec<Poly>> = |it| it.holds_on;
const _: fn(Proof) -> Vec<Vec<Poly>> = |it| it.fails_on;

has!(RadicalMembership: Copy, Eq);
const _: fn(RadicalMembership) -> bool = |it| it.member;
const _: fn(RadicalMembership) -> bool = |it| it.proved;

has!(Ramification: Eq);
const _: fn(Ramification) -> u64 = |it| it.quotient_genus;
const _: fn(Ramification) -> u64 = |it| it.dimension;
const _: fn(Ramification) -> bool = |it| it.trivial;
const _: fn(Ramification) -> Vec<Vec<u64>> = |it| it.branch_points;
const _: fn(Ramification) = |Ramification { quotient_genus: _, dimension: _, trivial: _, branch_points: _ }| ();
const _: fn(&Ramification, usize, &Context) -> Result<Vec<BigInt>> = Ramification::coefficients;
const _: fn(&Ramification, &Context) -> Result<RationalSeries> = Ramification::hilbert_series;

has!(RationalSeries: Display, Eq);
const _: fn(RationalSeries) -> Poly = |it| it.numerator;
const _: fn(RationalSeries) -> Poly = |it| it.denominator;

has!(Reader: Default);
const _: fn(Reader) -> Option<Coefficients> = |it| it.coefficients;
const _: fn(Reader) -> Option<String> = |it| it.variables;
const _: fn(Reader) -> String = |it| it.parameters;
const _: fn(Reader) -> Order = |it| it.order;
const _: fn(&Reader, &str, &Context) -> Result<Vec<Matrix>> = Reader::matrices;
const _: fn(&Reader, &str, &str, &Context) -> Result<(OperatorAlgebra, Vec<Matrix>)> = Reader::operators;
const _: fn(&Reader, &str, &Context) -> Result<(Ring, Vec<Poly>)> = Reader::polys;
const _: fn(&Reader, &str, &Context) -> Result<Matrix> = Reader::rows;

has!(RealRoot);
const _: fn(&RealRoot) -> Interval = RealRoot::interval;
const _: fn(&RealRoot) -> u64 = RealRoot::multiplicity;
const _: fn(&RealRoot, u64, &Context) -> Result<RealRoot> = RealRoot::refine;
const _: fn(&RealRoot) -> &Ring = RealRoot::ring;
const _: fn(&RealRoot, &Poly, &Context) -> Result<i32> = RealRoot::sign_of;

has!(Regularity: Copy, Eq);
const _: fn(Regularity) -> u64 = |it| it.regularity;
const _: fn(Regularity) -> usize = |it| it.depth;
const _: fn(Regularity) -> usize = |it| it.projective_dimension;

has!(Resolution: Eq);
const _: fn(Resolution) -> Vec<Matrix> = |it| it.maps;
const _: fn(Resolution) -> bool = |it| it.minimal;
const _: fn(Resolution) -> Vec<Vec<i64>> = |it| it.degrees;

has!(Rho: Copy, Display, Eq, Hash, Ord);
const _: fn(Rho) = |(Rho::Triv | Rho::Sgn | Rho::Stan)| ();

has!(Ring: Display, Eq, Hash);
const _: fn(&Ring, &[Poly], &Context) -> Result<Vec<Poly>> = Ring::characteristic_set;
const _: fn(&Ring, &[(Poly, BigInt)], &Context) -> Result<Poly> = Ring::chinese_remainder;
const _: fn(&Ring) -> &Coefficients = Ring::coefficients;
const _: fn(&Ring, i64) -> Poly = Ring::constant;
const _: fn(&Ring, BigInt) -> Poly = Ring::constant;
const _: fn(&Ring, &[Poly], &[Poly], &Poly, &Context) -> Result<Vec<Vec<Poly>>> = Ring::discover;
const _: fn(&Ring, &[Poly], &[usize], &Context) -> Result<DixonMatrix> = Ring::dixon_matrix;
const _: fn(&Ring, &[Poly], &[usize], &Context) -> Result<DixonResultant> = Ring::dixon_resultant;
const _: fn(&Ring) -> Vec<Poly> = Ring::generators;
const _: fn(&Ring, &str) -> Result<usize> = Ring::index_of;
const _: fn(&Ring, usize, &[Poly], &[Poly], &Context) -> Result<Poly> = Ring::interpolate;
const _: fn(&Ring, &[Poly], &Context) -> Result<Poly> = Ring::interpolate_sparse;
const _: fn(&Ring, &[Poly], &[Poly], &Context) -> Result<Option<BigInt>> = Ring::intersection_multiplicity;
const _: fn(&Ring, &[Poly], usize, &Context) -> Result<Vec<Poly>> = Ring::mccallum_projection;
const _: fn(&Ring, &[Poly], &[Vec<usize>], &Context) -> Result<MultihomogeneousBezout> = Ring::multihomogeneous_bezout;
const _: fn(Coefficients, &[String], Order) -> Result<Ring> = Ring::new;
const _: fn(Coefficients, &[&'static str], Order) -> Result<Ring> = Ring::new;
const _: fn(&Ring) -> &Order = Ring::order;
const _: fn(&Ring) -> &[String] = Ring::parameters;
const _: fn(&Ring, &str, &Context) -> Result<Poly> = Ring::parse;
const _: fn(&Ring, &str, &Context) -> Result<Vec<Poly>> = Ring::parse_list;
const _: fn(&Ring, &str, &Context) -> Result<Matrix> = Ring::parse_matrix;
const _: fn(&Ring, &[Poly], ProjectionHeuristic, &Context) -> Result<Vec<usize>> = Ring::projection_order;
const _: fn(&Ring, &[Poly], &[Poly], &Poly, &Context) -> Result<Proof> = Ring::prove;
const _: fn(&Ring, &[Poly], &SolveOptions, &Context) -> Result<SolutionSet> = Ring::solve;
const _: fn(&Ring, &[Poly], &[Poly], TriangularKind, &Context) -> Result<TriangularDecomposition> =
    Ring::triangular_decomposition;
const _: fn(&Ring, &[Poly], &Context) -> Result<VariableGraph> = Ring::variable_graph;
const _: fn(&Ring) -> &[String] = Ring::variables;
const _: fn(Coefficients, &[String], &[String], Order) -> Result<Ring> = Ring::with_parameters;
const _: fn(Coefficients, &[&'static str], &[&'static str], Order) -> Result<Ring> = Ring::with_parameters;

has!(Series);
const _: fn(&Series, &Series) -> Result<Series> = Series::add;
const _: fn(&Series, usize, &Context) -> Result<SeriesFactors> = Series::hensel_factors;
const _: fn(&Series, &Context) -> Result<Series> = Series::inverse;
const _: fn(&Series, &Series) -> Result<Series> = Series::mul;
const _: fn(&Poly, &[usize], &Context) -> Result<Series> = Series::new;
const _: fn(&Series, usize, &Context) -> Result<Poly> = Series::part;
const _: fn(&Series) -> usize = Series::precision;
const _: fn(&Series) -> &Ring = Series::ring;
const _: fn(&Series, usize, &Poly, &Context) -> Result<Series> = Series::solve_implicit;
const _: fn(&Series, &Series) -> Result<Series> = Series::sub;
const _: fn(&Series, &[(usize, Series)], &Context) -> Result<Series> = Series::substitute;
const _: fn(&Series, usize, &Context) -> Result<Poly> = Series::truncate;
const _: fn(&Series) -> &[usize] = Series::variables;
const _: fn(&Series, usize, &Context) -> Result<SeriesFactors> = Series::weierstrass;

has!(SeriesFactors);
const _: fn(SeriesFactors) -> Vec<Series> = |it| it.factors;
const _: fn(SeriesFactors) -> Series = |it| it.unit;

has!(SeriesSolution: Eq);
const _: fn(SeriesSolution) -> Vec<LinearForm> = |it| it.derivatives;
const _: fn(SeriesSolution) -> Matrix = |it| it.solutions;
const _: fn(SeriesSolution) -> Vec<Poly> = |it| it.particular;

has!(SolutionSet: Default);
const _: fn(SolutionSet) -> i64 = |it| it.dimension;
const _: fn(SolutionSet) -> Option<UnivariateRepresentation> = |it| it.representation;
const _: fn(SolutionSet) -> Vec<Vec<Interval>> = |it| it.real;
const _: fn(SolutionSet) -> Vec<Vec<ComplexBox>> = |it| it.complex;
const _: fn(SolutionSet) -> Vec<Vec<Poly>> = |it| it.points;
const _: fn(SolutionSet) -> bool = |it| it.proved;

has!(SolveOptions: Default, Eq);
const _: fn(SolveOptions) -> u64 = |it| it.digits;
const _: fn(SolveOptions) -> bool = |it| it.complex;

has!(Submodule);
const _: fn(&Submodule, &Context) -> Result<Matrix> = Submodule::groebner;
const _: fn(&Submodule, &Context) -> Result<Hilbert> = Submodule::hilbert;
const _: fn(&Submodule, &Context) -> Result<JanetRows> = Submodule::janet;
const _: fn(&Matrix, &ModuleOrder, &Context) -> Result<Submodule> = Submodule::new;
const _: fn(&Submodule, &Matrix, &Context) -> Result<Matrix> = Submodule::normal_forms;
const _: fn(&Submodule) -> &Ring = Submodule::ring;

has!(Symmetry: Copy, Eq, Hash);
const _: fn(Symmetry) =
    |(Symmetry::Identity | Symmetry::S | Symmetry::S2 | Symmetry::T | Symmetry::Ts | Symmetry::St)| ();

has!(Term: Eq);
const _: fn(Term) -> Vec<u64> = |it| it.exponents;
const _: fn(Term) -> BigInt = |it| it.numerator;
const _: fn(Term) -> BigInt = |it| it.denominator;
const _: fn(Term) = |Term { exponents: _, numerator: _, denominator: _ }| ();

has!(TriangularDecomposition: Eq);
const _: fn(TriangularDecomposition) -> Vec<TriangularSystem> = |it| it.components;
const _: fn(TriangularDecomposition) -> Vec<usize> = |it| it.order;
const _: fn(TriangularDecomposition) -> bool = |it| it.proved;

has!(TriangularKind: Copy, Eq, FromStr<Err = Error>);
const _: &[TriangularKind] =
    &[TriangularKind::Generic, TriangularKind::Complete, TriangularKind::Chordal, TriangularKind::Thomas];

has!(TriangularSystem: Eq);
const _: fn(TriangularSystem) -> Vec<Poly> = |it| it.equations;
const _: fn(TriangularSystem) -> Vec<Poly> = |it| it.inequations;
const _: fn(TriangularSystem) -> Vec<usize> = |it| it.main_variables;
const _: fn(TriangularSystem) -> usize = |it| it.dimension;
const _: fn(TriangularSystem) -> bool = |it| it.square_free;

has!(UnivariateRepresentation: Eq);
const _: fn(UnivariateRepresentation) -> Poly = |it| it.form;
const _: fn(UnivariateRepresentation) -> Poly = |it| it.polynomial;
const _: fn(UnivariateRepresentation) -> Poly = |it| it.denominator;
const _: fn(UnivariateRepresentation) -> Vec<Poly> = |it| it.numerators;

has!(Unknowns: Default, Eq);
const _: fn(Unknowns) -> Vec<String> = |it| it.functions;
const _: fn(Unknowns) -> Vec<String> = |it| it.sources;
const _: fn(Unknowns) -> ModuleOrder = |it| it.ranking;
const _: fn(&str) -> Result<Unknowns> = Unknowns::named;
const _: fn(Unknowns, &str) -> Result<Unknowns> = Unknowns::with_sources;

has!(VariableGraph: Eq);
const _: fn(VariableGraph) -> Vec<(usize, usize)> = |it| it.edges;
const _: fn(VariableGraph) -> Vec<(usize, usize)> = |it| it.fill;
const _: fn(VariableGraph) -> Vec<usize> = |it| it.order;

has!(Verdict: Copy, Display, Eq);
const _: &[Verdict] = &[Verdict::Proved, Verdict::Partly, Verdict::False, Verdict::Contradictory];

has!(WeilAlgebra);
const _: fn(&WeilAlgebra, &ElementaryFunction, &[ElementaryFunction], u64, &Context) -> Result<Vec<Interval>> =
    WeilAlgebra::evaluate;
const _: fn(&WeilAlgebra) -> &[u64] = WeilAlgebra::highest_powers;
const _: fn(&WeilAlgebra) -> &Basis = WeilAlgebra::ideal;
const _: fn(&WeilAlgebra, &Context) -> Result<Vec<Poly>> = WeilAlgebra::monomials;
const _: fn(&Ring, &[Poly], &Context) -> Result<WeilAlgebra> = WeilAlgebra::new;
const _: fn(&WeilAlgebra, &WeilAlgebra, &Context) -> Result<WeilAlgebra> = WeilAlgebra::tensor;

const _: fn(&str, &Context) -> Result<Option<BracketProof>> = prove_incidence;
const _: fn(&str, &str, &Context) -> Result<BracketProof> = check_incidence;
const _: fn(Empty, &Context) -> Result<String> = read_text;
const _: fn(&'static [u8], &Context) -> Result<String> = read_text;
const _: fn(BigInt) -> num_bigint::BigInt = |it| it;
