//! Integer vectors in homogeneous coordinates, and changes of the lattice's basis.
//!
//! A point x is (1, x) or a positive multiple of it, and a direction is (0, x). The constraint b + a·x >= 0 is (b, a).

use crate::arith::{Int, IntSum};
use crate::control::{Context, Result};
use crate::matrix::Matrix;
use crate::poly::{Coefficients, Order, Poly, Ring};
use crate::sort;

pub(super) type Vector = Vec<Int>;

/// What a list takes apart from its entries, with the allocator's share.
const LIST_BYTES: usize = 40;

pub(super) fn bytes(vector: &[Int]) -> usize {
    LIST_BYTES + vector.iter().map(|entry| size_of::<Int>() + entry.heap_bytes()).sum::<usize>()
}

pub(super) fn units(size: usize) -> Vec<Vector> {
    (0..size).map(|i| (0..size).map(|j| Int::from(i64::from(i == j))).collect()).collect()
}

pub(super) fn dot(a: &[Int], b: &[Int]) -> Int {
    let mut sum = IntSum::default();
    a.iter().zip(b).for_each(|(a, b)| sum.add_mul(a, b));
    sum.take()
}

pub(super) fn negative(vector: &[Int]) -> Vector {
    vector.iter().map(|entry| -entry).collect()
}

fn content(entries: &[Int]) -> Int {
    entries.iter().rev().fold(Int::ZERO, |common, entry| if common.is_one() { common } else { common.gcd(entry) })
}

pub(super) fn primitive(mut vector: Vector) -> Vector {
    let common = content(&vector);
    if common > Int::ONE {
        vector.iter_mut().for_each(|entry| *entry = entry.div_exact(&common));
    }
    vector
}

/// The constraint with a primitive normal that the same integer points satisfy. Its boundary holds some of them.
pub(super) fn tightened(mut constraint: Vector) -> Vector {
    let common = content(&constraint[1..]);
    if common > Int::ONE {
        constraint.iter_mut().for_each(|entry| *entry = entry.div_floor(&common));
    }
    constraint
}

/// The primitive vector along p·a - q·b.
pub(super) fn combination(p: &Int, a: &[Int], q: &Int, b: &[Int]) -> Vector {
    primitive(a.iter().zip(b).map(|(a, b)| &(p * a) - &(q * b)).collect())
}

fn subtract_multiple(target: &mut [Int], source: &[Int], factor: &Int) {
    target.iter_mut().zip(source).for_each(|(target, source)| *target = &*target - &(factor * source));
}

/// The vector that has these coordinates in a basis.
pub(super) fn expanded(coordinates: &[Int], basis: &[Vector]) -> Vector {
    let entry = |place: usize| {
        let mut sum = IntSum::default();
        coordinates.iter().zip(basis).for_each(|(coordinate, vector)| sum.add_mul(coordinate, &vector[place]));
        sum.take()
    };
    (0..basis[0].len()).map(entry).collect()
}

/// A constraint in the coordinates of a basis.
pub(super) fn restricted(constraint: &[Int], basis: &[Vector]) -> Vector {
    basis.iter().map(|vector| dot(constraint, vector)).collect()
}

/// Changes a basis of a lattice, by Euclid's algorithm, until a form is positive on the first vector and zero on the
/// others. False if it is zero on all.
pub(super) fn isolate(basis: &mut [Vector], form: &[Int], cx: &Context) -> Result<bool> {
    let mut values = restricted(form, basis);
    let mut pace = cx.pace();
    loop {
        let nonzero = (0..basis.len()).filter(|&i| !values[i].is_zero());
        let Some(least) = nonzero.min_by(|&i, &j| values[i].cmp_abs(&values[j])) else { return Ok(false) };
        basis.swap(0, least);
        values.swap(0, least);
        if values[0].is_negative() {
            values[0].negate();
            basis[0] = negative(&basis[0]);
        }
        if values[1..].iter().all(Int::is_zero) {
            return Ok(true);
        }
        let (pivot, others) = basis.split_at_mut(1);
        for (i, other) in others.iter_mut().enumerate() {
            pace.step(bytes(other))?;
            let (quotient, remainder) = values[i + 1].div_rem(&values[0]);
            subtract_multiple(other, &pivot[0], &quotient);
            values[i + 1] = remainder;
        }
    }
}

/// The place of the first entry that is not zero.
fn pivot_of(vector: &[Int]) -> usize {
    vector.iter().position(|entry| !entry.is_zero()).expect("a vector of a basis is not zero")
}

/// The least representative of a vector modulo a lattice in Hermite form.
pub(super) fn reduced_modulo(mut vector: Vector, lattice: &[Vector]) -> Vector {
    for row in lattice {
        let pivot = pivot_of(row);
        let quotient = vector[pivot].div_floor(&row[pivot]);
        subtract_multiple(&mut vector, row, &quotient);
    }
    vector
}

/// The Hermite form of a basis of a lattice other than zero.
pub(super) fn hermite_form(basis: &[Vector], cx: &Context) -> Result<Vec<Vector>> {
    let size = basis[0].len();
    let integers = Ring::new(Coefficients::Integers, &[""; 0], Order::default())?;
    let form = Matrix::from_integers(&integers, basis.len(), size, basis.concat(), cx)?.hermite(cx)?;
    Ok(form.entries().chunks(size).map(|row| row.iter().filter_map(Poly::as_integer).collect()).collect())
}

/// Solves independent equations for their last variables, and removes those from each other and from inequalities.
pub(super) fn solve_equations(equations: &mut [Vector], inequalities: &mut [Vector], cx: &Context) -> Result<()> {
    let last = |equation: &Vector| equation.iter().rposition(|entry| !entry.is_zero()).unwrap_or(0);
    for done in 0..equations.len() {
        sort::by_key(&mut equations[done..], |equation| std::cmp::Reverse(last(equation)));
        let place = last(&equations[done]);
        let mut pivot = std::mem::take(&mut equations[done]);
        if pivot[place].is_negative() {
            pivot = negative(&pivot);
        }
        for other in equations.iter_mut().chain(&mut *inequalities).filter(|other| !other.is_empty()) {
            cx.check()?;
            *other = combination(&pivot[place], other, &other[place], &pivot);
        }
        equations[done] = pivot;
    }
    Ok(())
}
