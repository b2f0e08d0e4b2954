//! The resultant of a minimal polynomial and a pivot, up to factors that are free of the leader.
//!
//! Such factors are extraneous, and can be far longer than the rest. Most come from the poles of the leader, and show
//! in the rows and columns of the Bézout matrix once a pole lies at the origin. They are taken out before the
//! determinant is expanded. The entries are sparse in many variables, where minors beat interpolation.

use crate::control::{AUTO, Algorithm, Context, Result};
use crate::matrix::Matrix;
use crate::ode::fractions::{product, quotient};
use crate::poly::Poly;
use crate::sort;

/// The number of minors doubles with each row, so beyond this order the usual choice among the methods is better.
pub(super) const MAX_MINORS_ORDER: usize = 12;

pub(super) fn degree_in(poly: &Poly, var: usize) -> u64 {
    poly.degree(var).ok().flatten().unwrap_or(0)
}

/// The numerator of the polynomial with `var` replaced by a fraction, by Horner's rule. What the partial sums share
/// with the denominator cancels on the way.
fn at_fraction(poly: &Poly, var: usize, [numerator, denominator]: [&Poly; 2], cx: &Context) -> Result<Poly> {
    let mut coefficients = poly.coefficients(var, cx)?;
    let mut sum = coefficients.pop().expect("a minimal polynomial is not zero");
    let mut below = poly.ring().constant(1);
    while let Some(coefficient) = coefficients.pop() {
        cx.check()?;
        let (_, reduced, factor) = sum.gcd_cofactors_by(denominator, AUTO, cx)?;
        below = product(&below, &factor, cx)?;
        sum = product(&reduced, numerator, cx)?.add(&product(&coefficient, &below, cx)?, cx)?;
    }
    Ok(sum)
}

/// Divides the entries at these places by their gcd, unless that holds the leader.
fn remove_content(entries: &mut [Poly], mut places: Vec<usize>, leader: usize, cx: &Context) -> Result<()> {
    sort::by_word(&mut places, |&place| entries[place].term_count() as u64);
    let mut content = entries[0].ring().constant(0);
    for &place in &places {
        content = content.gcd_by(&entries[place], AUTO, cx)?;
    }
    if !content.is_constant() && degree_in(&content, leader) == 0 {
        for place in places {
            entries[place] = quotient(&entries[place], &content, cx)?;
        }
    }
    Ok(())
}

/// The Bézout matrix without the contents of its rows and columns.
fn primitive_matrix([a, b]: &[Poly; 2], var: usize, leader: usize, cx: &Context) -> Result<Matrix> {
    let matrix = a.hybrid_bezout_matrix(b, var, cx)?;
    let size = matrix.rows();
    let mut entries = matrix.entries().to_vec();
    for line in 0..size {
        remove_content(&mut entries, (0..size).map(|column| line * size + column).collect(), leader, cx)?;
        remove_content(&mut entries, (0..size).map(|row| row * size + line).collect(), leader, cx)?;
    }
    Matrix::new(a.ring(), size, size, entries)
}

/// The logarithm of the product of the rows' lengths, which the cost of a determinant follows.
fn weight(matrix: &Matrix) -> f64 {
    let rows = matrix.entries().chunks(matrix.columns());
    rows.map(|row| (row.iter().map(Poly::term_count).sum::<usize>() as f64).ln()).sum()
}

/// The pair with the root of a linear polynomial moved to the origin.
fn centred(pair: &[Poly; 2], linear: &Poly, var: usize, cx: &Context) -> Result<[Poly; 2]> {
    let numerator = linear.ring().symbol(var).sub(&linear.coefficient(var, 0, cx)?, cx)?;
    let denominator = linear.coefficient(var, 1, cx)?;
    let moved = |poly: &Poly| Ok(at_fraction(poly, var, [&numerator, &denominator], cx)?.content_in(var, cx)?.1);
    Ok([moved(&pair[0])?, moved(&pair[1])?])
}

/// The irreducible factors of the initial in the leader.
fn poles(poly: &Poly, leader: usize, cx: &Context) -> Result<Vec<Poly>> {
    let initial = poly.coefficient(leader, degree_in(poly, leader), cx)?;
    Ok(initial.factor(cx)?.factors.into_iter().map(|(factor, _)| factor).collect())
}

/// A matrix whose determinant is the essential resultant, for a pivot that is not linear in `var`.
fn essential_matrix(poly: &Poly, pivot: &Poly, var: usize, leader: usize, cx: &Context) -> Result<Matrix> {
    let mut pair = [poly.clone(), pivot.clone()];
    sort::by_word(&mut pair, |poly| u64::MAX - degree_in(poly, var));
    let mut best = primitive_matrix(&pair, var, leader, cx)?;
    for linear in poles(poly, leader, cx)?.iter().filter(|pole| degree_in(pole, var) == 1 && pole.term_count() > 1) {
        let matrix = primitive_matrix(&centred(&pair, linear, var, cx)?, var, leader, cx)?;
        if weight(&matrix) < weight(&best) {
            best = matrix;
        }
    }
    Ok(best)
}

pub(super) fn determinant(matrix: &Matrix, cx: &Context) -> Result<Poly> {
    matrix.det_by(if matrix.rows() <= MAX_MINORS_ORDER { Algorithm::named("minors") } else { AUTO }, cx)
}

/// For irreducible polynomials that both hold `var`, of which only the first holds the leader.
pub(super) fn essential_resultant(poly: &Poly, pivot: &Poly, var: usize, leader: usize, cx: &Context) -> Result<Poly> {
    if degree_in(pivot, var) == 1 {
        return at_fraction(poly, var, [&pivot.coefficient(var, 0, cx)?.neg(), &pivot.coefficient(var, 1, cx)?], cx);
    }
    determinant(&essential_matrix(poly, pivot, var, leader, cx)?, cx)
}

/// An essential resultant that is not expanded.
pub(super) struct Determinant {
    pub matrix: Matrix,
    pub leader: usize,
    /// Irreducible polynomials among which are its extraneous factors.
    pub suspects: Vec<Poly>,
}

impl Determinant {
    /// An extraneous factor divides the resultant's leading coefficient in the leader. That is the resultant of the
    /// poles and the pivot, times a power of the pivot's initial.
    pub fn new(poly: &Poly, pivot: &Poly, var: usize, leader: usize, cx: &Context) -> Result<Determinant> {
        let mut multiples = vec![pivot.coefficient(var, degree_in(pivot, var), cx)?];
        for pole in poles(poly, leader, cx)? {
            multiples.push(pole.coefficient(var, degree_in(&pole, var), cx)?);
            multiples.push(pole.resultant_by(pivot, var, AUTO, cx)?);
        }
        let factors = cx.map(0.0, multiples, |multiple| Ok(multiple.factor(cx)?.factors))?;
        let suspects = factors.into_iter().flatten().map(|(factor, _)| factor).collect();
        Ok(Determinant { matrix: essential_matrix(poly, pivot, var, leader, cx)?, leader, suspects })
    }
}
