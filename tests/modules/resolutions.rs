//! Free resolutions and Betti numbers.

use crate::support::*;
use eliminant::{Context, Matrix, ModuleOrder, Submodule};

fn groebner(matrix: &Matrix) -> Matrix {
    let cx = &Context::new();
    Submodule::new(matrix, &ModuleOrder::default(), cx).unwrap().groebner(cx).unwrap()
}

fn betti(matrix: &Matrix) -> String {
    shown(matrix.betti(&Context::new()).unwrap().iter().map(|b| format!("{}:{}^{}", b.index, b.degree, b.count)))
}

#[test]
fn resolutions_are_exact_and_graded_ones_minimal() {
    let (mut random, cx) = (Random(6), &Context::new());
    for round in 0..60 {
        let (graded, columns) = (round % 3 > 0, 1 + round % 2);
        let ring = random.ring(if graded && columns == 1 { "w,x,y,z" } else { "x,y,z" });
        let matrix = random.matrix(
            &ring,
            [if graded { 4 } else { 3 }, columns],
            2,
            if graded { [3 - columns; 2] } else { [1, 2] },
        );
        let resolution = matrix.resolution(cx).unwrap();
        assert!(resolution.maps.len() < ring.variables().len() + columns, "{matrix}");
        assert_eq!(groebner(&resolution.maps[0]), groebner(&matrix), "{matrix}");
        for (k, map) in resolution.maps.iter().enumerate() {
            let syzygies = map.syzygies(cx).unwrap();
            match resolution.maps.get(k + 1) {
                Some(next) => assert_eq!(groebner(next), groebner(&syzygies), "{matrix}"),
                None => assert_eq!(syzygies.rows(), 0, "{matrix}"),
            }
            if graded {
                assert!(
                    resolution.minimal && map.entries().iter().all(|entry| entry.is_zero() || !entry.is_constant())
                );
                assert_eq!(syzygies.rows(), resolution.degrees.get(k + 2).map_or(0, Vec::len), "{matrix}");
            }
        }
        if graded {
            let listed = matrix.betti(cx).unwrap().into_iter().flat_map(|b| vec![(b.index, b.degree); b.count]);
            let degrees = resolution.degrees.iter().enumerate().flat_map(|(k, own)| own.iter().map(move |&d| (k, d)));
            assert!(listed.eq(degrees), "{matrix}");
        }
    }
}

#[test]
fn rational_normal_curves_have_the_eagon_northcott_numbers() {
    let minors = (0..6).flat_map(|i| (i + 1..6).map(move |j| format!("x{i}*x{} - x{}*x{j}", j + 1, i + 1)));
    let curve = column(&ring("x0,x1,x2,x3,x4,x5,x6", "", 0, "degrevlex"), &shown(minors));
    assert_eq!(betti(&curve), "0:0^1, 1:2^15, 2:3^40, 3:4^45, 4:5^24, 5:6^5");
}

#[test]
fn the_projective_plane_depends_on_the_characteristic() {
    let faces = "a*b*c, a*b*f, a*c*e, a*d*e, a*d*f, b*c*d, b*d*e, b*e*f, c*d*f, c*e*f";
    let over = |modulus| betti(&column(&ring("a,b,c,d,e,f", "", modulus, "degrevlex"), faces));
    assert_eq!(over(0), "0:0^1, 1:3^10, 2:4^15, 3:5^6");
    assert_eq!(over(2), "0:0^1, 1:3^10, 2:4^15, 3:5^6, 3:6^1, 4:6^1");
}

#[test]
fn weights_shifts_and_degenerate_input() {
    let (plain, cx) = (ring("x,y,z", "", 0, "degrevlex"), &Context::new());
    let curve = "y^2 - x*z, x^3 - y*z, z^2 - x^2*y";
    assert_eq!(
        betti(&column(&ring("x,y,z", "", 0, "weighted(3,4,5)"), curve)),
        "0:0^1, 1:8^1, 1:9^1, 1:10^1, 2:13^1, 2:14^1"
    );
    assert_refused(column(&plain, curve).betti(cx), "need homogeneous generators");
    assert_eq!(betti(&plain.parse_matrix("[[x, y^2]]", cx).unwrap()), "0:0^1, 0:1^1, 1:2^1");
    assert_eq!(betti(&plain.parse_matrix("[[1, y], [0, x]]", cx).unwrap()), "0:0^1, 1:1^1");
    assert_eq!(betti(&column(&plain, "x^1000000, y")), "0:0^1, 1:1^1, 1:1000000^1, 2:1000001^1");
    assert_eq!(betti(&column(&plain, "x^2, x*y, y^3")), "0:0^1, 1:2^2, 1:3^1, 2:3^1, 2:4^1");
    assert_eq!((betti(&column(&plain, "0")), betti(&column(&plain, "x, 1"))), ("0:0^1".into(), "".into()));
    assert!(column(&plain, "1").resolution(cx).unwrap().maps.is_empty());
}

/// Raising all variables to one power is flat, so it multiplies the degrees. The powers cross each width of exponents.
#[test]
fn powers_of_the_variables_keep_the_betti_numbers() {
    let (cx, names) = (&Context::new(), (0..26).map(|i| format!("x{i}")).collect::<Vec<_>>());
    let ring = ring(&names.join(","), "", 32003, "degrevlex");
    for k in [1i64, 3, 7, 15, 31, 100, 5000, 1 << 20, 1 << 31, 1 << 60] {
        let minor =
            |(i, j): (usize, usize)| format!("x{}^{k}*x{}^{k} - x{}^{k}*x{}^{k}", 7 * i, 7 * j + 4, 7 * j, 7 * i + 4);
        let minors: Vec<String> = (0..4).flat_map(|j| (0..j).map(move |i| (i, j))).map(minor).collect();
        let generators = column(&ring, &minors.join(","));
        let table: Vec<_> = generators.betti(cx).unwrap().iter().map(|betti| (betti.degree, betti.count)).collect();
        assert_eq!(table, [(0, 1), (2 * k, 6), (3 * k, 8), (4 * k, 3)]);
        let syzygies = generators.syzygies(cx).unwrap();
        assert!(syzygies.rows() == 8 && is_zero(&syzygies.mul(&generators, cx).unwrap()), "{k}");
    }
}
