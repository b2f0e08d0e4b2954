//! Bases, normal forms, syzygies and cofactors over polynomial rings.

use crate::support::*;
use eliminant::{Basis, Context, ErrorKind, Matrix, ModuleOrder, Reader, Submodule};

fn module(matrix: &Matrix) -> Submodule {
    Submodule::new(matrix, &ModuleOrder::default(), &Context::new()).unwrap()
}

#[test]
fn algorithms_agree_and_bases_generate_the_module() {
    let (mut random, cx) = (Random(1), &Context::new());
    for round in 0..60 {
        let ring = random.ring("x,y,z");
        let matrix = random.matrix(&ring, [3, 2 + round % 2], 2 - round % 2, [0, 2]);
        let order = ["top", "pot", "top", "blocks(1,2)"][round % 4].parse().unwrap();
        let modules = ALGORITHMS.map(|name| Submodule::new(&matrix, &order, &forcing(name)).unwrap());
        let basis = modules[0].groebner(cx).unwrap();
        assert!(modules.iter().all(|module| module.groebner(cx).unwrap() == basis), "{matrix}");
        assert!(is_zero(&modules[0].normal_forms(&matrix, cx).unwrap()), "{matrix}");
        assert_eq!(matrix.lift(&basis, cx).unwrap().cofactors.mul(&matrix, cx).unwrap(), basis, "{matrix}");
    }
}

/// Rows are the linear forms of an ideal in further variables, whose products vanish.
#[test]
fn a_module_has_the_basis_of_its_ideal() {
    let (mut random, cx) = (Random(2), &Context::new());
    let (small, large) = (ring("x,y", "", 101, "degrevlex"), ring("e,f,x,y", "", 101, "block(lex:2,degrevlex:2)"));
    let forms = |matrix: &Matrix| {
        let entries = matrix.entries().iter().map(|entry| entry.to_ring(&large, cx).unwrap()).collect();
        Matrix::new(&large, matrix.rows(), 2, entries)
            .unwrap()
            .mul(&column(&large, "e, f"), cx)
            .unwrap()
            .entries()
            .to_vec()
    };
    for _ in 0..30 {
        let matrix = random.matrix(&small, [3, 2], 3, [0, 3]);
        let squares = large.parse_list("e^2, e*f, f^2", cx).unwrap();
        let ideal = Basis::new(&large, &[forms(&matrix), squares.clone()].concat(), cx).unwrap();
        let linear: Vec<_> = ideal.groebner().iter().filter(|g| !squares.contains(g)).cloned().collect();
        let module = Submodule::new(&matrix, &ModuleOrder::PositionOverTerm, cx).unwrap();
        assert_eq!(forms(&module.groebner(cx).unwrap()), linear, "{matrix}");
    }
}

#[test]
fn janet_division_takes_each_component_alone() {
    let (ring, cx) = (ring("x,y", "", 0, "degrevlex"), &Context::new());
    let module = module(&ring.parse_matrix("[[x^2, 1], [y^2, 0]]", cx).unwrap());
    let janet = module.janet(cx).unwrap();
    assert_eq!(janet.rows.to_string(), "[[0, y^2], [y^2, 0], [x^2, 1], [x*y^2, 0]]");
    assert_eq!(janet.multiplicative_variables, [vec![0, 1], vec![1], vec![0, 1], vec![1]]);
    let hilbert = module.hilbert(cx).unwrap();
    assert_eq!((hilbert.numerator.to_string(), hilbert.dimension), ("t^4 - 3*t^2 + 2".into(), 1));
}

#[test]
fn syzygies_generate_all_relations() {
    let (mut random, cx) = (Random(3), &Context::new());
    for round in 0..60 {
        let (ring, columns) = (random.ring("x,y,z"), 1 + round % 2);
        let matrix = random.matrix(&ring, [columns + 2, columns], 2, if round % 3 == 0 { [0, 2] } else { [2, 2] });
        let syzygies = matrix.syzygies(cx).unwrap();
        assert!(is_zero(&syzygies.mul(&matrix, cx).unwrap()), "{matrix}");
        // The rows of a basis of (A | I) that vanish in A.
        let (rows, width) = (matrix.rows(), columns + matrix.rows());
        let entry = |k: usize| {
            matrix
                .entry(k / width, k % width)
                .cloned()
                .unwrap_or(ring.constant(u8::from(k % width == columns + k / width)))
        };
        let wide = Matrix::new(&ring, rows, width, (0..rows * width).map(entry).collect()).unwrap();
        let basis = Submodule::new(&wide, &ModuleOrder::Blocks(vec![columns, rows]), cx).unwrap().groebner(cx).unwrap();
        let kernel = basis.entries().chunks(width).filter(|row| row[..columns].iter().all(|entry| entry.is_zero()));
        let entries: Vec<_> = kernel.flat_map(|row| row[columns..].to_vec()).collect();
        assert_eq!(module(&syzygies).groebner(cx).unwrap().entries(), entries, "{matrix}");
    }
}

#[test]
fn cofactors_and_remainders_add_up() {
    let (mut random, cx) = (Random(4), &Context::new());
    for round in 0..90 {
        let (ring, columns) = (random.ring("x,y,z"), 1 + round % 2);
        let matrix = random.matrix(&ring, [3, columns], 2, if round % 3 == 0 { [0, 2] } else { [2, 2] });
        let rows = random.matrix(&ring, [2, columns], 4, [0, 4]);
        let lift = matrix.lift(&rows, cx).unwrap();
        assert_eq!(added(&lift.cofactors.mul(&matrix, cx).unwrap(), &lift.remainders), rows, "{matrix}");
        assert_eq!(lift.remainders, module(&matrix).normal_forms(&rows, cx).unwrap(), "{matrix}");
    }
}

#[test]
fn degenerate_input() {
    let cx = &Context::new();
    let read = |text: &str| Reader::default().rows(text, cx).unwrap();
    assert_eq!(read("x, 0, 2*x").syzygies(cx).unwrap().rows(), 2);
    assert_eq!(read("x").syzygies(cx).unwrap().rows(), 0);
    assert_eq!(module(&read("[[0, 0], [0, 0]]")).janet(cx).unwrap().rows.rows(), 0);
    assert_eq!(module(&read("[[2, 4], [3, 5]]")).janet(cx).unwrap().rows.to_string(), "[[0, 1], [1, 0]]");
    let polys = read("0, 2*x, x + 1, 3").entries().to_vec();
    let (cofactors, rest) = polys[3].lift(&polys[..3], cx).unwrap();
    assert_eq!((shown(cofactors), rest.is_zero()), ("0, -3/2, 3".into(), true));
    assert_eq!(polys[1].lift(&[], cx).unwrap().1.to_string(), "2*x");
    let no_columns = Matrix::new(polys[0].ring(), 2, 0, Vec::new()).unwrap();
    assert_eq!(no_columns.syzygies(cx).unwrap().to_string(), "[[0, 1], [1, 0]]");
    assert!(no_columns.resolution(cx).unwrap().maps.is_empty());
}

#[test]
fn bad_input_is_named() {
    let (ring, cx) = (ring("x,y", "", 0, "degrevlex"), &Context::new());
    let matrix = ring.parse_matrix("[[x, y]]", cx).unwrap();
    assert_refused(
        Submodule::new(&matrix, &ModuleOrder::Blocks(vec![1, 2]), cx),
        "cover 3 components, but there are 2",
    );
    assert_refused("sideways".parse::<ModuleOrder>(), "'sideways' is not an order");
    assert_refused(module(&matrix).normal_forms(&column(&ring, "x"), cx), "1 components, but the module has 2");
    assert_refused(column(&ring, "x").lift(&column(&self::ring("x,y", "", 7, "lex"), "x"), cx), "different rings");
    assert_refused(Submodule::new(&matrix, &ModuleOrder::default(), &forcing("f5")), "unknown algorithm");
    let mut small = Context::new();
    small.set_memory_budget(Some(100_000));
    let dense = Random(5).matrix(&self::ring("a,b,c,d,e,f", "", 32003, "degrevlex"), [8, 1], 30, [3, 3]);
    assert_eq!(dense.syzygies(&small).unwrap_err().kind(), ErrorKind::Limit);
}

/// Too large for a basis of the syzygies, so they come from the homogenised generators.
#[test]
fn the_syzygies_of_a_complete_intersection_are_koszuls() {
    let (ring, cx) = (ring("w,x,y,z", "", 32003, "degrevlex"), &Context::new());
    let forms = Random(9).matrix(&ring, [4, 1], 60, [0, 3]);
    let row = |(i, j): (usize, usize)| {
        let mut row = vec![ring.constant(0); 4];
        (row[i], row[j]) = (forms.entries()[j].clone(), forms.entries()[i].neg());
        row
    };
    let koszul =
        Matrix::new(&ring, 6, 4, (0..4).flat_map(|j| (0..j).map(move |i| (i, j))).flat_map(row).collect()).unwrap();
    let syzygies = forms.syzygies(cx).unwrap();
    assert!(is_zero(&syzygies.mul(&forms, cx).unwrap()) && is_zero(&syzygies.lift(&koszul, cx).unwrap().remainders));
}

#[test]
fn f4_gives_the_classical_basis() {
    let (mut random, cx) = (Random(18), &Context::new());
    let mut certifying = forcing("f4");
    certifying.set_certify(true);
    for round in 0..120 {
        let characteristic = [0, 2, 32003][round % 3];
        let ring = ring("x,y,z", "", characteristic, ["degrevlex", "lex", "weighted(1,2,3)", "deglex"][round / 3 % 4]);
        let columns = 1 + round % 7 % 3;
        let matrix = random.matrix(&ring, [3, columns], 2, if round % 5 < 2 { [2, 2] } else { [0, 2] });
        let blocks = ModuleOrder::Blocks(vec![columns / 2, columns - columns / 2]);
        let order = [ModuleOrder::TermOverPosition, ModuleOrder::PositionOverTerm, blocks][round / 12 % 3].clone();
        let [found, certified, expected] = [&forcing("f4"), &certifying, &forcing("homogenized")]
            .map(|cx| Submodule::new(&matrix, &order, cx).unwrap());
        assert_eq!(found.groebner(cx).unwrap(), expected.groebner(cx).unwrap(), "{matrix} in {order:?}");
        assert_eq!(certified.janet(cx).unwrap(), expected.janet(cx).unwrap(), "{matrix} in {order:?}");
        assert!(certified.is_proved() && expected.is_proved() && (characteristic > 0 || !found.is_proved()));
    }
    let parametric = ring("x", "a", 0, "lex").parse_matrix("[[a*x, 1]]", cx).unwrap();
    let refused = Submodule::new(&parametric, &ModuleOrder::default(), &forcing("f4"));
    assert_eq!(refused.unwrap_err().kind(), ErrorKind::Unsupported);
}

#[test]
fn f4_takes_columns_of_different_degrees_and_empty_modules() {
    let (ring, cx) = (ring("x,y,z", "", 0, "degrevlex"), &Context::new());
    for text in ["[[x^3, y, 2], [y^2*z, z - x, 0], [x*y*z^2, y^2/3, x]]", "[[0, 0]]", "[[1, 0], [x, 1]]", "[[3]]"] {
        let matrix = ring.parse_matrix(text, cx).unwrap();
        for order in [ModuleOrder::TermOverPosition, ModuleOrder::PositionOverTerm] {
            let [found, expected] =
                ["f4", "gerdt"].map(|name| Submodule::new(&matrix, &order, &forcing(name)).unwrap());
            assert_eq!(found.groebner(cx).unwrap(), expected.groebner(cx).unwrap(), "{text}");
        }
    }
}

#[test]
fn cofactors_survive_an_unlucky_prime() {
    let (ring, cx) = (ring("x,y", "", 0, "degrevlex"), &Context::new());
    // Modulo the first primes of images, the two generators are equal.
    let product = (1..100u64).map(|k| format!("({})", (1u64 << 50) - (k << 26) + 1)).collect::<Vec<_>>().join("*");
    let generators = ring.parse_list(&format!("x^2 + y, x^2 + y + {product}*x*y"), cx).unwrap();
    for (target, is_member) in [("x*y", true), ("x^2 + y", true), ("y^2", true), ("y", false)] {
        let target = ring.parse(target, cx).unwrap();
        let (cofactors, remainder) = target.lift(&generators, cx).unwrap();
        let mut terms: Vec<_> = cofactors.iter().zip(&generators).map(|(c, g)| c.mul(g, cx).unwrap()).collect();
        assert_eq!(remainder.is_zero(), is_member);
        terms.push(remainder);
        assert_eq!(ring.sum(&terms, cx).unwrap(), target);
    }
}
