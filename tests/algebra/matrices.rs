use super::support::*;
use eliminant::{ErrorKind, Matrix, Poly, Ring};

fn rows(matrix: &Matrix) -> Vec<Vec<Poly>> {
    matrix.entries().chunks(matrix.columns().max(1)).map(<[Poly]>::to_vec).collect()
}

fn times(a: &Matrix, b: &Matrix) -> Matrix {
    a.mul(b, &cx()).unwrap()
}

fn scaled(matrix: &Matrix, factor: &Poly) -> Matrix {
    let entries = matrix.entries().iter().map(|entry| mul(entry, factor)).collect();
    Matrix::new(matrix.ring(), matrix.rows(), matrix.columns(), entries).unwrap()
}

fn identity(ring: &Ring, n: usize) -> Matrix {
    Matrix::new(ring, n, n, (0..n * n).map(|k| ring.constant(u8::from(k / n == k % n))).collect()).unwrap()
}

fn of_rank(random: &mut Random, ring: &Ring, [m, rank, n]: [usize; 3], degrees: &[u64]) -> Matrix {
    times(&random.matrix(ring, m, rank, degrees), &random.matrix(ring, rank, n, &[0, 0]))
}

#[test]
fn the_factors_multiply_back_at_every_shape_and_rank() {
    let mut random = Random(1);
    for (ring, shape) in rings("x y")
        .iter()
        .flat_map(|r| [[3, 3, 3], [4, 2, 3], [2, 1, 4], [3, 0, 2], [0, 0, 3], [2, 0, 0]].map(|s| (r, s)))
    {
        let a = of_rank(&mut random, ring, shape, &[1, 1]);
        for method in ["auto", "bareiss-column", "bareiss-plain"] {
            let lu = a.fflu(&forced(method)).unwrap();
            assert!(lu.rank <= shape[1] && lu.rank == a.rank(&cx()).unwrap());
            let (inverse, denominator) = lu.diagonal.inverse(&cx()).unwrap();
            let permuted = lu
                .row_order
                .iter()
                .flat_map(|&i| lu.column_order.iter().map(|&j| a.entry(i, j).unwrap().clone()).collect::<Vec<_>>());
            let permuted = Matrix::new(ring, a.rows(), a.columns(), permuted.collect()).unwrap();
            assert_eq!(times(&times(&lu.lower, &inverse), &lu.upper), scaled(&permuted, &denominator));
            assert!((0..lu.rank).all(|i| {
                (0..i).all(|j| lu.upper.entry(i, j).unwrap().is_zero() && lu.lower.entry(j, i).unwrap().is_zero())
            }));
        }
    }
}

#[test]
fn every_determinant_is_laplaces() {
    let mut random = Random(2);
    for (ring, (n, degrees)) in rings("x y")
        .iter()
        .flat_map(|r| [(1, [2, 2]), (3, [2, 1]), (4, [1, 1]), (5, [2, 0]), (6, [0, 0])].map(|s| (r, s)))
    {
        let a = random.matrix(ring, n, n, &degrees);
        let expected = laplace(ring, &rows(&a));
        let special = ring
            .parameters()
            .is_empty()
            .then_some(if degrees == [0, 0] { "p-adic" } else { "pencil" })
            .filter(|_| degrees[1] == 0);
        for method in ["auto", "bareiss", "bareiss-column", "bareiss-plain", "minors", "modular", "sparse"]
            .into_iter()
            .chain(special)
        {
            assert_eq!(a.det(&forced(method)).unwrap(), expected, "{ring} {method}");
        }
        let polynomial = a.charpoly("t", &forced("modular")).unwrap();
        assert_eq!(polynomial, a.charpoly("t", &forced("berkowitz")).unwrap());
        let constant = polynomial.coefficient(0, 0, &cx()).unwrap().to_ring(ring, &cx()).unwrap();
        assert_eq!(if n % 2 == 0 { constant } else { constant.neg() }, expected);
    }
}

#[test]
fn solutions_kernels_and_adjugates_satisfy_their_equations() {
    let (mut random, cx) = (Random(3), cx());
    for (ring, shape) in
        rings("x y").iter().flat_map(|r| [[3, 3, 3], [3, 2, 3], [4, 2, 4], [2, 2, 4], [4, 2, 2]].map(|s| (r, s)))
    {
        let a = of_rank(&mut random, ring, shape, &[1, 1]);
        let (b, kernel) = (times(&a, &random.matrix(ring, shape[2], 2, &[1, 0])), a.nullspace(&cx).unwrap());
        let (x, denominator) = a.solve(&b, &cx).unwrap();
        assert_eq!(times(&a, &x), scaled(&b, &denominator));
        assert!(times(&a, &kernel).entries().iter().all(Poly::is_zero));
        assert_eq!(kernel.rank(&cx).unwrap() + a.rank(&cx).unwrap(), shape[2]);
        for method in ["bareiss-plain", "modular", "sparse"] {
            assert_eq!(a.echelon(&forced(method)).unwrap(), a.echelon(&cx).unwrap());
        }
        if shape[0] == shape[2] {
            let (adjugate, determinant) = a.adjugate(&cx).unwrap();
            let minor: Vec<_> = rows(&a)[1..].iter().map(|row| row[1..].to_vec()).collect();
            assert_eq!(times(&a, &adjugate), scaled(&identity(ring, shape[0]), &determinant));
            assert_eq!(*adjugate.entry(0, 0).unwrap(), laplace(ring, &minor));
        }
    }
}

#[test]
fn large_matrices_of_numbers_take_the_blocked_and_lifted_routes() {
    let mut random = Random(4);
    for ring in [ring("Z", "x y"), ring("3", "x y"), ring("32003", "x y")] {
        let (square, thin) =
            (random.matrix(&ring, 70, 70, &[0, 0]), of_rank(&mut random, &ring, [60, 41, 44], &[0, 0]));
        for method in ["auto", "modular", "p-adic"] {
            assert_eq!(square.det(&forced(method)), square.det(&forced("bareiss")));
            assert_eq!(thin.echelon(&forced(method)), thin.echelon(&forced("bareiss")));
        }
        let (rows, columns) = thin.rank_profile(&cx()).unwrap();
        assert!(rows.len() == columns.len() && rows.len() <= 41);
    }
}

#[test]
fn lifting_gives_the_same_on_any_number_of_threads() {
    let (mut random, z) = (Random(6), ring("Z", "x y"));
    let (a, side) = (random.matrix(&z, 104, 104, &[0, 0]), random.matrix(&z, 104, 1, &[0, 0]));
    let expected = (a.det(&forced("modular")).unwrap(), a.solve(&side, &forced("modular")).unwrap());
    for threads in [1, 3] {
        let mut cx = forced("p-adic");
        cx.set_threads(threads);
        assert_eq!((a.det(&cx).unwrap(), a.solve(&side, &cx).unwrap()), expected);
    }
}

#[test]
fn our_own_first_primes_are_survived() {
    let z = ring("Z", "x");
    let primes = (1..1u64 << 24)
        .rev()
        .map(|c| (c << 26) + 1)
        .filter(|p| eliminant::Ring::new(p.to_string().parse().unwrap(), &["x"], Default::default()).is_ok());
    let product = primes.take(12).map(|p| p.to_string()).collect::<Vec<_>>().join("*");
    let a = z.parse_matrix(&format!("[[{product}, 1, 2], [0, 1, 5], [0, 0, {product}]]"), &cx()).unwrap();
    for method in ["modular", "p-adic"] {
        assert_eq!(a.det(&forced(method)).unwrap(), parse(&z, &format!("({product})^2")));
        assert_eq!((a.rank(&forced(method)).unwrap(), a.inverse(&forced(method))), (3, a.inverse(&forced("bareiss"))));
    }
    let (f, g) = (parse(&z, &format!("{product}*x^3 + x + 1")), parse(&z, &format!("x^2 + {product}*x")));
    assert_eq!(f.resultant(&g, 0, &forced("modular")), f.resultant(&g, 0, &forced("classical")));
}

#[test]
fn known_pitfalls() {
    let (z, cx) = (ring("Z", "a b c d x"), cx());
    let matrix = |ring: &Ring, text| ring.parse_matrix(text, &cx).unwrap();
    assert_eq!(matrix(&ring("2", "a b c d"), "[[a, c], [b, d]]").det(&cx).unwrap().to_string(), "b*c + a*d");
    assert_eq!(matrix(&z, "[[0, 1], [1, 1]]").inverse(&cx).unwrap(), (matrix(&z, "[[-1, 1], [1, 0]]"), z.constant(1)));
    assert_eq!(matrix(&z, "[[a^2 - a*(a + 1) + a]]").fflu(&cx).unwrap().rank, 0);
    assert_eq!(matrix(&z, "[]").det(&cx).unwrap(), z.constant(1));
    assert_eq!(
        matrix(&z, "[[0, 0], [0, 0]]").fflu(&cx).map(|lu| (lu.rank, lu.denominator)).unwrap(),
        (0, z.constant(1))
    );
    assert_eq!(matrix(&z, "[[x + 1, 1], [x + 2, 0]]").det(&forced("bareiss")).unwrap(), parse(&z, "-x - 2"));
    assert_fails(matrix(&z, "[[1, 2]]").det(&cx), ErrorKind::Undefined, "square");
    assert_fails(matrix(&z, "[[x, x], [1, 1]]").inverse(&cx), ErrorKind::Undefined, "singular");
    assert_fails(matrix(&z, "[[x], [1]]").solve(&matrix(&z, "[[1], [1]]"), &cx), ErrorKind::Undefined, "inconsistent");
}
