use super::tools::*;
use crate::support::{add, assert_fails, cx, mul, ring};
use eliminant::{DoubleEigenvalue, ErrorKind, Matrix};

fn matrix(text: &str, denominator: i32) -> Matrix {
    let whole = ring("Q", "x").parse_matrix(text, &cx()).unwrap();
    let entries = whole.entries().iter().map(|entry| mul(entry, &x(&format!("1/{denominator}")))).collect();
    Matrix::new(whole.ring(), whole.rows(), whole.columns(), entries).unwrap()
}

/// Checks exactly that the perturbation gives the double eigenvalue, and has the stated norm.
#[track_caller]
fn nearest(a: &Matrix) -> DoubleEigenvalue {
    let found = a.nearest_double_eigenvalue(12, &cx()).unwrap();
    let entries = found.perturbation.entries();
    let moved =
        Matrix::new(a.ring(), a.rows(), a.rows(), a.entries().iter().zip(entries).map(|(a, e)| add(a, e)).collect());
    let (characteristic, [t, _]) = (moved.unwrap().charpoly("x", &cx()).unwrap(), ends(&found.eigenvalue, a.ring()));
    assert!(at(&characteristic, &t).is_zero() && at(&characteristic.derivative(0, &cx()).unwrap(), &t).is_zero());
    let (norm, [low, high]) =
        (entries.iter().fold(x("0"), |sum, e| add(&sum, &mul(e, e))), ends(&found.distance, a.ring()));
    assert!(sign(&sub(&norm, &mul(&low, &low))) >= 0 && sign(&sub(&mul(&high, &high), &norm)) >= 0);
    assert_near(float(&low), float(&high), 1e-12);
    found
}

#[test]
fn the_examples_of_the_paper() {
    let (second, third) = (matrix("[[0,1],[13,-6]]", 1), matrix("[[0,1,0],[0,0,1],[-91,-55,-13]]", 1));
    assert_eq!(second.distance_equation(&cx()).unwrap().to_string(), "z^2 - 188*z + 484");
    assert_eq!(
        third.distance_equation(&cx()).unwrap().to_string(),
        "33076090700402342058246544*z^6 - 377039198861306289080145178864*z^5 + 937864902703881321034450183916*z^4 \
         - 771868276098720970149792503999*z^3 + 211070978787821517684022650624*z^2 - 510584100140452518540394496*z \
         + 319295875259784560640000"
    );
    assert_near(nearest(&third).eigenvalue.to_f64().abs(), 0.824777, 1e-5);
    for (a, distance) in [
        (second, (94.0 - 12.0 * 58f64.sqrt()).sqrt()),
        (third, 0.859846),
        (matrix("[[5,-36,-57,85],[80,90,74,27],[9,-91,81,65],[-12,78,5,-63]]", 1), 9.360273),
        (matrix("[[-269,-98,76],[-98,-296,22],[76,22,-209]]", 9), 4.5),
        (matrix("[[-2,-2,1],[1,-2,-2],[-2,1,-2]]", 3), 0.75f64.sqrt()),
    ] {
        assert_near(nearest(&a).distance.to_f64(), distance, 1e-6);
    }
}

#[test]
fn random_matrices() {
    let mut dice = Dice::new(6);
    for round in 0..40 {
        let (n, size) = (dice.between(2, 4) as usize, [1, 2, 50][round % 3]);
        let entries = (0..n * n).map(|_| x(&dice.between(-size, size).to_string())).collect();
        let a = Matrix::new(x("0").ring(), n, n, entries).unwrap();
        let real = a.charpoly("x", &cx()).unwrap().real_roots(1, &cx()).unwrap();
        if real.iter().any(|root| root.multiplicity() > 1) {
            assert_eq!(a.nearest_double_eigenvalue(5, &cx()).unwrap().distance.to_f64(), 0.0);
        } else {
            assert_eq!(nearest(&a).minimal, real.is_empty() || real.len() == n, "{a}");
        }
    }
}

#[test]
fn degenerate_matrices() {
    for (text, distance) in [
        ("[[1,0,0],[0,4,0],[0,0,6]]", 1.0),
        ("[[0,-3],[3,0]]", 3.0),
        ("[[0,-2,0,0],[2,0,0,0],[0,0,0,-2],[0,0,2,0]]", 2.0),
        ("[[10^30,0],[0,10^30 + 1/10^20]]", 5e-21),
    ] {
        let found = nearest(&matrix(text, 1));
        assert!(found.minimal);
        assert_near(found.distance.to_f64(), distance, 1e-12);
    }
    // A nilpotent matrix is only √2/100 away, but not by a perturbation of rank one.
    let found = nearest(&matrix("[[0,100,0],[-1,0,100],[0,-1,0]]", 100));
    assert!(!found.minimal && found.distance.to_f64() > 0.1);
}

#[test]
fn bad_input() {
    assert_fails(matrix("[[1]]", 1).distance_equation(&cx()), ErrorKind::BadArgument, "at least two rows");
    assert_fails(matrix("[[1,2,3],[4,5,6]]", 1).distance_equation(&cx()), ErrorKind::BadArgument, "square");
    assert_fails(matrix("[[1,x],[0,2]]", 1).distance_equation(&cx()), ErrorKind::BadArgument, "rational numbers");
}
