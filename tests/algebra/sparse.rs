//! Sparse matrices and lists of linear equations, against the dense methods and against planted solutions.

use super::support::*;
use eliminant::{ErrorKind, Matrix, Poly, Reader, Ring};

fn random_sparse(random: &mut Random, ring: &Ring, [rows, columns]: [usize; 2], count: usize) -> Matrix {
    let entry = |_| {
        let row = random.below(rows as u64) as usize;
        (row, random.below(columns as u64) as usize, random.poly(ring, &[1], 2))
    };
    Matrix::sparse(ring, rows, columns, (0..count).map(entry).collect(), &cx()).unwrap()
}

#[test]
fn sparse_elimination_agrees_with_bareiss() {
    let mut random = Random(1);
    let extensions = ["GF(3^2)", "Q(a: a^2 - 2)"].map(|field| ring(field, "x"));
    for ring in rings("x").into_iter().chain(extensions) {
        for (shape, count) in [([6, 6], 20), ([6, 6], 8), ([5, 8], 14), ([8, 4], 12), ([9, 9], 30), ([3, 3], 0)] {
            let a = random_sparse(&mut random, &ring, shape, count);
            let side = random_sparse(&mut random, &ring, [shape[0], 2], 3);
            let [sparse, dense] = [&forced("markowitz"), &forced("bareiss")];
            assert_eq!(a.det(sparse), a.det(dense), "{a}");
            assert_eq!(a.det(&cx()), a.det(dense), "{a}");
            assert_eq!(a.rank(sparse), a.rank(dense), "{a}");
            assert_eq!(a.rank_profile(sparse), a.rank_profile(dense), "{a}");
            assert_eq!(a.echelon(sparse), a.echelon(dense), "{a}");
            assert_eq!(a.nullspace(sparse), a.nullspace(dense), "{a}");
            assert_eq!(a.solve(&side, sparse), a.solve(&side, dense), "{a}");
            assert_eq!(a.inverse(sparse), a.inverse(dense), "{a}");
            assert_eq!(a.transpose().transpose(), a);

            let lu = a.fflu(sparse).unwrap();
            let (inverse, denominator) = lu.diagonal.inverse(&cx()).unwrap();
            let product = lu.lower.mul(&inverse, &cx()).unwrap().mul(&lu.upper, &cx()).unwrap();
            for (i, &row) in lu.row_order.iter().enumerate() {
                for (j, &column) in lu.column_order.iter().enumerate() {
                    assert_eq!(*product.entry(i, j).unwrap(), mul(a.entry(row, column).unwrap(), &denominator));
                }
            }
        }
    }
}

#[test]
fn the_block_form_has_zeros_below_its_blocks() {
    let mut random = Random(2);
    let ring = ring("Z", "x");
    for _ in 0..40 {
        let mut entries = random_sparse(&mut random, &ring, [30, 30], 35).nonzero_entries(&cx()).unwrap();
        entries.extend((0..30).map(|i| (i, (7 * i + 3) % 30, ring.constant(1000))));
        let matrix = Matrix::sparse(&ring, 30, 30, entries, &cx()).unwrap();
        let form = matrix.block_form(&cx()).unwrap();
        let blocks: Vec<usize> = form.sizes.iter().enumerate().flat_map(|(block, &size)| vec![block; size]).collect();
        let block_of = |order: &[usize], index: usize| blocks[order.iter().position(|&other| other == index).unwrap()];
        assert!(blocks.len() == 30 && form.sizes.len() > 1);
        for (row, column, _) in matrix.nonzero_entries(&cx()).unwrap() {
            assert!(block_of(&form.row_order, row) <= block_of(&form.column_order, column));
        }
    }
}

/// A banded system, whose elimination swells although each unknown is a quotient of two linear forms.
fn planted(random: &mut Random, ring: &Ring) -> (Vec<Poly>, Vec<Poly>) {
    let count = ring.variables().len();
    let mut linear =
        || format!("({}*{} + {})", 1 + random.below(9), ["d", "s", "t"][random.below(3) as usize], 1 + random.below(9));
    let values: Vec<String> =
        (0..count).map(|i| format!("{}/({})", linear(), ["d - 4", "s", "s + t"][i % 3])).collect();
    let mut equation = |i: usize| {
        let near = [i.saturating_sub(2), i, (i + 1).min(count - 1), (i + 3).min(count - 1)];
        parse(ring, &near.map(|j| format!("{}*(x{j} - {})", linear(), values[j])).join(" + "))
    };
    ((0..count).map(&mut equation).collect(), values.iter().map(|value| parse(ring, value)).collect())
}

#[test]
fn the_cost_of_solving_follows_the_answer() {
    let names: Vec<String> = (0..120).map(|i| format!("x{i}")).collect();
    for field in ["Q", "2147483647", "Q(a: a^2 + 1)"] {
        let ring = ring_with(field, "d s t", &names.join(" "), "degrevlex");
        let (mut equations, values) = planted(&mut Random(3), &ring);
        let mut frugal = cx();
        frugal.set_memory_budget(Some(200 << 20));
        equations.push(add(&equations[5], &equations[17]));
        assert_eq!(ring.solve_linear(&equations, &frugal).unwrap(), values);
        equations.push(equations[9].add_word(1, &cx()).unwrap());
        assert_fails(ring.solve_linear(&equations, &frugal), ErrorKind::Undefined, "inconsistent");
    }
}

#[test]
fn free_unknowns_are_their_own_values() {
    let ring = ring_with("Q", "a", "x y z", "degrevlex");
    let solved = |text: &str| ring.solve_linear(&ring.parse_list(text, &cx()).unwrap(), &cx());
    assert_eq!(solved("a*x + z - 1, y").unwrap(), ring.parse_list("(1 - z)/a, 0, z", &cx()).unwrap());
    assert_eq!(solved("0").unwrap(), ring.parse_list("x, y, z", &cx()).unwrap());
    assert_fails(solved("x, x*y"), ErrorKind::BadArgument, "equation 2 is not linear");
}

#[test]
fn a_long_chain_of_unknowns_needs_no_square() {
    let order = 50_000;
    let ring = ring("32003", "");
    let band = (0..order).flat_map(|i| [(i, i, ring.constant(2)), (i, (i + 1) % order, ring.constant(-1))]);
    let matrix = Matrix::sparse(&ring, order, order, band.collect(), &cx()).unwrap();
    let mut frugal = cx();
    frugal.set_memory_budget(Some(200 << 20));
    assert_eq!(matrix.det(&frugal).unwrap(), parse(&ring, &format!("2^{order} - 1")));
    assert_eq!(matrix.rank(&frugal).unwrap(), order);
    assert_fails(Matrix::sparse(&ring, 2, 2, vec![(2, 0, ring.constant(1))], &cx()), ErrorKind::BadArgument, "2");
}

#[test]
fn matrix_market_files_are_read() {
    let read = |text: &str| Reader::default().matrices(&format!("%%MatrixMarket matrix {text}"), &cx());
    for (text, rows) in [
        ("coordinate integer general\n% a comment\n2 3 2\n1 3 7\n2 1 -1\n", "[[0, 0, 7], [-1, 0, 0]]"),
        ("coordinate real symmetric\r\n2 2 2\r\n1 1 0.25\r\n2 1 1e2\r\n", "[[1/4, 100], [100, 0]]"),
        ("coordinate integer skew-symmetric\n2 2 1\n2 1 3", "[[0, -3], [3, 0]]"),
        ("coordinate pattern general\n2 2 1\n1 2\n", "[[0, 1], [0, 0]]"),
        ("array integer general\n2 2\n1\n2\n3\n4\n", "[[1, 3], [2, 4]]"),
    ] {
        let matrix = &read(text).unwrap()[0];
        assert_eq!(*matrix, matrix.ring().parse_matrix(rows, &cx()).unwrap());
    }
    for text in ["coordinate integer general\n2 2 2\n1 1 1\n", "coordinate integer general\n2 2 1\n3 1 1\n", "vector"] {
        assert_eq!(read(text).unwrap_err().kind(), ErrorKind::Parse, "{text}");
    }
}
