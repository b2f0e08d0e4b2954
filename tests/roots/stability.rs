use super::tools::Dice;
use crate::support::{assert_fails, cx, parse, ring};
use eliminant::{ErrorKind, Interval, Matrix, stability_equation, stability_radius};

fn matrix(text: &str) -> Matrix {
    ring("Q", "x").parse_matrix(text, &cx()).unwrap()
}

fn radius(text: &str) -> String {
    stability_radius(&matrix(text), 12, &cx()).unwrap().radius.to_decimal(12)
}

fn critical_values(text: &str, digits: u64) -> Vec<String> {
    let equation = stability_equation(&matrix(text), &cx()).unwrap().polynomial;
    equation.real_roots(digits, &cx()).unwrap().iter().map(|root| root.interval().to_decimal(digits)).collect()
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// The paper's |AX|² + |AY|² - (X'AY)² - (Y'AX)², for the orthonormal pair that comes from two vectors in a row.
fn objective(a: &[f64], vectors: &[f64]) -> f64 {
    let unit = |v: &[f64]| v.iter().map(|entry| entry / dot(v, v).sqrt()).collect::<Vec<_>>();
    let (x, y) = vectors.split_at(vectors.len() / 2);
    let x = unit(x);
    let y = unit(&y.iter().zip(&x).map(|(entry, along)| entry - along * dot(&x, y)).collect::<Vec<_>>());
    let [ax, ay] = [&x, &y].map(|v| a.chunks(v.len()).map(|row| dot(row, v)).collect::<Vec<_>>());
    dot(&ax, &ax) + dot(&ay, &ay) - dot(&x, &ay).powi(2) - dot(&y, &ax).powi(2)
}

/// The root of its least value, by descents of the gradient from random starts.
fn descend(matrix: &Matrix, dice: &mut Dice) -> f64 {
    const STEP: f64 = 1e-6;
    let a: Vec<f64> = matrix.entries().iter().map(|entry| Interval::from_constant(entry).unwrap().to_f64()).collect();
    let mut least = f64::INFINITY;
    for _ in 0..4 {
        let mut point: Vec<f64> = (0..2 * matrix.rows()).map(|_| dice.between(-999, 999) as f64 / 1000.0).collect();
        let mut velocity = vec![0.0; point.len()];
        for _ in 0..1500 {
            for axis in 0..point.len() {
                let [below, above] = [-STEP, STEP].map(|step| {
                    let mut moved = point.clone();
                    moved[axis] += step;
                    objective(&a, &moved)
                });
                velocity[axis] = 0.98 * velocity[axis] - (above - below) / STEP / dot(&a, &a) / 20.0;
            }
            point.iter_mut().zip(&velocity).for_each(|(entry, speed)| *entry += speed);
            // Only the directions matter, and long vectors would slow the descent.
            for vector in point.chunks_mut(matrix.rows()) {
                let length = dot(vector, vector).sqrt();
                vector.iter_mut().for_each(|entry| *entry /= length);
            }
        }
        least = least.min(objective(&a, &point));
    }
    least.sqrt()
}

#[test]
fn the_papers_triangular_matrix_has_its_equation() {
    let text = "[[-5, 3, -4], [0, -7, 8], [0, 0, -11]]";
    let printed = "2761712704*z^9 - 8117525391152*z^8 + 9928661199130545*z^7 - 6661449509594611833*z^6 \
        + 2725873911089976326856*z^5 - 710084397702478808373248*z^4 + 117904392917228522430951424*z^3 \
        - 11941405917828362824496906240*z^2 + 653700309832952667775747751936*z - 13855088524292326555552906739712";
    assert_eq!(stability_equation(&matrix(text), &cx()).unwrap().polynomial.to_string(), printed);
    assert_eq!(critical_values(text, 7), ["49.50240", "178.8039", "207.5665"]);
    // The singular matrices are nearer than the 7.035794 of the first root.
    assert_eq!(radius(text), "4.32669018234");
}

#[test]
fn the_papers_symmetric_matrix_has_its_factors() {
    let text = "[[-121/9, -14/9, 34/9], [-14/9, -94/9, 20/9], [34/9, 20/9, -118/9]]";
    let factors = "(2*z - 729)*(2*z - 361)*(z - 392)*(z - 545)^2*(2*z - 1513)^2*(2*z - 1145)^2";
    assert_eq!(stability_equation(&matrix(text), &cx()).unwrap().polynomial, parse(&ring("Z", "z"), factors));
    assert_eq!(radius(text), "9");
}

#[test]
fn the_papers_matrix_of_four_rows_has_a_nearer_pair_than_it_prints() {
    let text = "[[-1, -4, -1, 0], [2, -3, 2, 0], [4, 1, -5, -1/50], [0, 0, 1/10, -1]]";
    // The paper has the second, for a pair ±iβ.
    assert_eq!(critical_values(text, 7)[..2], ["3.659946", "10.40407"]);
    assert!((descend(&matrix(text), &mut Dice::new(1)).powi(2) - 3.659946).abs() < 1e-5);
}

#[test]
fn orthogonal_matrices_take_the_nearer_boundary() {
    // The eigenvalues of the paper's example: -1 and (-1 ± i√3)/2.
    assert_eq!(radius("[[-2/3, -2/3, 1/3], [1/3, -2/3, -2/3], [-2/3, 1/3, -2/3]]"), "0.707106781187");
    assert_eq!(radius("[[-3/5, -4/5], [4/5, -3/5]]"), "0.848528137424");
    // √2·4/5 exceeds 1, though -1 is no eigenvalue.
    assert_eq!(radius("[[-4/5, -3/5], [3/5, -4/5]]"), "1");
    assert_eq!(radius("[[-7/2]]"), "3.5");
}

#[test]
fn radii_agree_with_a_descent_in_floats() {
    let mut dice = Dice::new(2);
    let mut oscillating = 0;
    // This one has infinitely many critical planes.
    let mut matrices = vec![matrix("[[-1, 9, 0, 0], [-7, -1, 0, 0], [0, 0, -1, 9], [0, 0, -7, -1]]")];
    for n in [2, 2, 3, 3, 3, 3, 3, 4, 4] {
        // A large skew part, and a symmetric part that is negative definite.
        let skew: Vec<i64> = (0..n * n).map(|_| dice.between(-9, 9)).collect();
        let entry = |k: usize| match (k / n, k % n) {
            (i, j) if i == j => -dice.between(2, 3) - i as i64,
            (i, j) => skew[k] - skew[j * n + i] + dice.between(0, 1),
        };
        matrices.push(
            Matrix::from_words(&ring("Q", "x"), n, n, &(0..n * n).map(entry).collect::<Vec<_>>(), &cx()).unwrap(),
        );
    }
    for matrix in matrices {
        let found = stability_radius(&matrix, 8, &cx()).unwrap();
        let plane = descend(&matrix, &mut dice);
        assert!((found.radius.to_f64() - plane.min(found.singular.to_f64())).abs() < 1e-4, "{matrix}: {plane}");
        assert!(found.proved || matrix.rows() > 3);
        oscillating += usize::from(plane < found.singular.to_f64());
    }
    assert!(oscillating >= 5, "{oscillating}");
}

#[test]
fn unstable_and_malformed_matrices_are_refused() {
    let attempt = |text| stability_radius(&matrix(text), 5, &cx());
    // The last has a characteristic polynomial with positive coefficients.
    for text in ["[[0]]", "[[0, 1], [-1, 0]]", "[[-1, 0], [0, 2]]", "[[0, 1, 0], [0, 0, 1], [-2, -1, -1]]"] {
        assert_fails(attempt(text), ErrorKind::Undefined, "not stable");
    }
    assert_fails(attempt("[[-1, 0]]"), ErrorKind::BadArgument, "square matrix");
    assert_fails(attempt("[[x]]"), ErrorKind::BadArgument, "rational number");
    assert_fails(stability_equation(&matrix("[[-1]]"), &cx()), ErrorKind::BadArgument, "two rows");
}
