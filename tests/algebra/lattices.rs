//! Hermite and Smith forms and LLL, against their definitions.

use super::support::*;
use eliminant::{BigInt, ErrorKind, Matrix, Poly, Ring};

fn integer(poly: &Poly) -> BigInt {
    poly.to_string().parse().unwrap()
}

fn rows_of(matrix: &Matrix) -> Vec<Vec<Poly>> {
    matrix.entries().chunks(matrix.columns()).map(<[Poly]>::to_vec).collect()
}

/// Mixes the rows by steps that can be undone.
fn mixed(random: &mut Random, matrix: &Matrix, steps: usize) -> Matrix {
    let mut rows = rows_of(matrix);
    for _ in 0..steps {
        let [target, source] = [0; 2].map(|_| random.below(rows.len() as u64) as usize);
        let factor = random.poly(matrix.ring(), &[1], 1);
        if target != source {
            rows[target] = rows[target].iter().zip(&rows[source]).map(|(a, b)| add(a, &mul(b, &factor))).collect();
            rows.swap(0, target);
        }
    }
    Matrix::new(matrix.ring(), matrix.rows(), matrix.columns(), rows.concat()).unwrap()
}

/// A Hermite form of this rank, with random pivots and entries.
fn planted(random: &mut Random, ring: &Ring, [rows, columns, rank]: [usize; 3]) -> Matrix {
    let spacing = columns / rank.max(1);
    let pivots: Vec<u64> = (0..rank).map(|_| [1, 1, 2, 12, 1_000_003][random.below(5) as usize]).collect();
    let entry = |place: usize| {
        let [row, column] = [place / columns, place % columns];
        match pivots.get(column / spacing).filter(|_| column % spacing == 0) {
            _ if row >= rank || column < row * spacing => 0,
            Some(&pivot) if column == row * spacing => pivot as i64,
            Some(&pivot) => random.below(pivot) as i64,
            None => random.below(41) as i64 - 20,
        }
    };
    Matrix::from_words(ring, rows, columns, &(0..rows * columns).map(entry).collect::<Vec<_>>(), &cx()).unwrap()
}

const SHAPES: [[usize; 3]; 8] =
    [[1, 1, 1], [3, 3, 0], [4, 4, 4], [6, 3, 3], [3, 7, 3], [6, 8, 4], [16, 16, 16], [30, 26, 25]];

#[test]
fn the_hermite_form_undoes_any_mixing_of_rows() {
    let mut random = Random(1);
    for shape in SHAPES.repeat(3) {
        let form = planted(&mut random, &ring("Z", ""), shape);
        assert_eq!(mixed(&mut random, &form, 6 * shape[0]).hermite(&cx()).unwrap(), form);
    }
    for field in ["Q", "2", "GF(2^3)"] {
        let rows = "[[x + 1, x, x^5], [0, x^2 + x + 1, 1], [0, 0, 0]]";
        let form = ring(field, "x").parse_matrix(rows, &cx()).unwrap();
        assert_eq!(mixed(&mut random, &form, 8).hermite(&cx()).unwrap(), form);
    }
}

#[test]
fn the_smith_form_undoes_any_mixing_of_rows_and_columns() {
    let mut random = Random(2);
    for (ring, factors) in [
        (ring("Z", ""), "1, 2, 2, 6, 180"),
        (ring("Z", ""), "1, 1, 1, 1, 1, 1, 1, 1, 1, 3, 3, 3*2^70, 21*2^70, 21*2^71"),
        (ring("Q", "x"), "1, x, x^3 - x"),
        (ring("3", "x"), "x, x^2, x^2"),
    ] {
        let diagonal = ring.parse_list(factors, &cx()).unwrap();
        let rank = diagonal.len();
        for [rows, columns] in [[rank, rank], [rank + 2, rank + 1]] {
            let entries = diagonal.iter().enumerate().map(|(i, entry)| (i, i, entry.clone())).collect();
            let form = Matrix::sparse(&ring, rows, columns, entries, &cx()).unwrap();
            let half = mixed(&mut random, &form, 3 * rank).transpose();
            assert_eq!(mixed(&mut random, &half, 3 * rank).transpose().smith(&cx()).unwrap(), form);
        }
    }
    let two_names = ring("Z", "x y").parse_matrix("[[x, y]]", &cx()).unwrap();
    assert_fails(two_names.smith(&cx()), ErrorKind::Unsupported, "one variable");
}

/// Checks the size and Lovász conditions on the Gram determinants, in integers.
fn assert_reduced(rows: &[Vec<BigInt>]) {
    let mut determinants = vec![BigInt::from(1)];
    let mut scaled: Vec<Vec<BigInt>> = Vec::new();
    for (i, row) in rows.iter().enumerate() {
        scaled.push(Vec::new());
        for j in 0..=i {
            let mut value: BigInt = row.iter().zip(&rows[j]).map(|(a, b)| a * b).sum();
            for k in 0..j {
                value = (&determinants[k + 1] * value - &scaled[i][k] * &scaled[j][k]) / &determinants[k];
            }
            scaled[i].push(value);
        }
        determinants.push(scaled[i][i].clone());
        assert!((0..i).all(|j| 100u8 * scaled[i][j].magnitude() <= 51u8 * determinants[j + 1].magnitude()));
        if i > 0 {
            let left = &determinants[i + 1] * &determinants[i - 1] + scaled[i][i - 1].pow(2);
            assert!(100 * left >= 99 * determinants[i].pow(2));
        }
    }
}

#[test]
fn lll_gives_a_reduced_basis_of_the_same_lattice() {
    let mut random = Random(3);
    let ring = ring("Z", "");
    let knapsack = |power: u32| {
        let weight = |i: usize| (i, 10, ring.constant(BigInt::from(1_000_003 + 977 * i * i).pow(power)));
        let entries = (0..10).flat_map(|i| [(i, i, ring.constant(1)), weight(i)]).collect();
        (Matrix::sparse(&ring, 10, 11, entries, &cx()).unwrap(), 10)
    };
    let mixtures = SHAPES.map(|shape| {
        let form = planted(&mut random, &ring, shape);
        (mixed(&mut random, &form, 6 * shape[0]), shape[2])
    });
    for (matrix, rank) in mixtures.into_iter().chain([knapsack(11), knapsack(90)]) {
        let basis = matrix.lll(&cx()).unwrap();
        assert_eq!(basis.hermite(&cx()), matrix.hermite(&cx()));
        let rows: Vec<Vec<BigInt>> = rows_of(&basis).iter().map(|row| row.iter().map(integer).collect()).collect();
        assert_reduced(&rows[..rank]);
        assert!(rows[rank..].iter().flatten().all(|entry| *entry == BigInt::ZERO));
    }
}
