//! Small polynomials and matrices of numbers have routes of their own. They must agree with the general ones.

use super::support::*;
use eliminant::{BigInt, ErrorKind, Matrix, Poly, Ring};

/// Z, and primes on both sides of each size at which a kernel changes.
const PLAIN: [&str; 9] = [
    "Z",
    "2",
    "7",
    "32003",
    "67108859",
    "2147483647",
    "1125899906842597",
    "2305843009213693951",
    "9223372036854775783",
];

/// Words of at most so many bits, a few of them zero or extreme.
fn words(random: &mut Random, count: usize, bits: u32) -> Vec<i64> {
    let word = |_| match random.below(12) {
        0 => 0,
        1 => i64::MAX >> (63 - bits),
        2 => i64::MIN >> (63 - bits),
        _ => (random.below(1 << 31) << 33 | random.below(1 << 31) << 2 | 1).cast_signed() >> (63 - bits),
    };
    (0..count).map(word).collect()
}

/// The value by the definition, term by term.
fn value_by_terms(poly: &Poly, point: &[i64]) -> Poly {
    let ring = poly.ring();
    let mut text = poly.to_string();
    for (name, coordinate) in ring.variables().iter().zip(point) {
        text = text.replace(name.as_str(), &format!("({coordinate})"));
    }
    parse(ring, &text)
}

#[test]
fn lists_of_coefficients_agree_with_terms() {
    let mut random = Random(1);
    for field in PLAIN {
        let dense = ring(field, "x");
        // With a hundred names, no short route applies.
        let wide = ring(field, &(0..100).fold("x".to_string(), |names, i| format!("{names} v{i}")));
        let widened = |poly: &Poly| poly.to_ring(&wide, &cx()).unwrap();
        for round in 0..60 {
            let bits = [3, 10, 29, 31, 61, 63][round % 6];
            let mut fresh = |most: u64| {
                let length = random.below(most) as usize;
                Poly::from_words(&dense, 0, &words(&mut random, length, bits), &cx()).unwrap()
            };
            let common = fresh(5);
            let a = fresh(if round % 5 == 0 { 70 } else { 9 });
            let b = fresh(if round % 10 == 0 { 50 } else { 9 });
            let [wide_a, wide_b] = [&a, &b].map(widened);
            assert_eq!(widened(&add(&a, &b)), add(&wide_a, &wide_b));
            assert_eq!(widened(&a.sub(&b, &cx()).unwrap()), add(&wide_a, &wide_b.neg()));
            assert!(a.sub(&a, &cx()).unwrap().is_zero());
            assert_eq!(widened(&mul(&a, &b)), wide_a.mul(&wide_b, &forced("heap")).unwrap());
            assert_eq!(widened(&a.resultant(&b, 0, &cx()).unwrap()), wide_a.resultant(&wide_b, 0, &cx()).unwrap());
            let [f, g] = [&a, &b].map(|poly| mul(poly, &common));
            assert_eq!(widened(&f.gcd(&g, &cx()).unwrap()), widened(&f).gcd(&widened(&g), &cx()).unwrap());
            let word = words(&mut random, 1, bits)[0];
            assert_eq!(widened(&a.scale(word, &cx()).unwrap()), mul(&wide_a, &wide.constant(word)));
            assert_eq!(a.evaluate_words(&[word], &cx()).unwrap(), value_by_terms(&a, &[word]));
            assert_eq!(parse(&dense, &a.to_string()), a);
            assert_eq!(Poly::from_words(&dense, 0, &a.to_words(0, &cx()).unwrap(), &cx()).unwrap(), a);
        }
    }
}

#[test]
fn short_lists_of_terms_obey_the_laws() {
    let mut random = Random(2);
    for ring in PLAIN.map(|field| ring(field, "x y z")).into_iter().chain(rings("x y z")) {
        for round in 0..30 {
            // Some exponents overflow their fields in a product, and some coefficients their words.
            let degree = [2, 5, 1 << 19, (1 << 20) - 1, 1 << 30][round % 5];
            let scale = words(&mut random, 1, [4, 30, 58][round % 3])[0];
            let polys = [1, 4, 20].map(|terms| random.poly(&ring, &[degree, 3, 3], terms).scale(scale, &cx()).unwrap());
            let [a, b, c] = &polys;
            assert_eq!(add(b, c), parse(&ring, &format!("({b}) + ({c})")));
            assert_eq!(mul(b, c), b.mul(c, &forced("heap")).unwrap());
            assert_eq!(a.add_mul(b, c, &cx()).unwrap(), add(a, &mul(b, c)));
            assert_eq!(ring.sum(&polys, &cx()).unwrap(), add(&add(a, b), c));
            assert_eq!(c.add_word(scale, &cx()).unwrap(), add(c, &ring.constant(scale)));
            if degree <= 5 {
                let point = words(&mut random, 3, [2, 20, 63][round % 3]);
                assert_eq!(c.evaluate_words(&point, &cx()).unwrap(), value_by_terms(c, &point));
            }
        }
    }
}

fn product_by_definition(ring: &Ring, [rows, inner, columns]: [usize; 3], a: &[i64], b: &[i64]) -> Matrix {
    let entry = |place: usize| {
        let term = |k: usize| {
            BigInt::from(i128::from(a[place / columns * inner + k]) * i128::from(b[k * columns + place % columns]))
        };
        ring.constant((0..inner).map(term).sum::<BigInt>())
    };
    Matrix::new(ring, rows, columns, (0..rows * columns).map(entry).collect()).unwrap()
}

#[test]
fn products_of_numbers_follow_the_definition() {
    let mut random = Random(3);
    for ring in PLAIN.map(|field| ring(field, "")) {
        for shape in [[0, 2, 3], [2, 0, 2], [1, 1, 1], [3, 3, 3], [5, 9, 2], [17, 33, 25], [9, 600, 13], [70, 41, 66]] {
            for bits in [1, 12, 24, 40, 63] {
                let [rows, inner, columns] = shape;
                let a = words(&mut random, rows * inner, bits);
                let b = words(&mut random, inner * columns, bits);
                let left = Matrix::from_words(&ring, rows, inner, &a, &cx()).unwrap();
                let right = Matrix::from_words(&ring, inner, columns, &b, &cx()).unwrap();
                assert_eq!(left.mul(&right, &cx()).unwrap(), product_by_definition(&ring, shape, &a, &b), "{ring}");
            }
        }
    }
}

#[test]
fn products_of_long_integers_act_on_vectors() {
    let ring = ring("Z", "");
    let mut random = Random(4);
    for (order, power) in [(4, 3), (30, 2), (30, 9), (12, 80)] {
        let mut fresh = |columns: usize| {
            let long = |word: i64| ring.constant(BigInt::from(word).pow(power) + 1);
            let entries = words(&mut random, order * columns, 50).into_iter().map(long).collect();
            Matrix::new(&ring, order, columns, entries).unwrap()
        };
        let [a, b, vector] = [order, order, 1].map(&mut fresh);
        let times = |a: &Matrix, b: &Matrix| a.mul(b, &cx()).unwrap();
        assert_eq!(times(&times(&a, &b), &vector), times(&a, &times(&b, &vector)));
    }
}

#[test]
fn eliminations_of_numbers_agree_with_bareiss() {
    let mut random = Random(5);
    for ring in PLAIN.map(|field| ring(field, "")) {
        for (order, bits) in [(1, 63), (2, 63), (3, 10), (3, 40), (3, 63), (4, 1), (5, 20), (9, 1), (11, 8), (40, 2)] {
            let mut fresh = |rows: usize, columns: usize| {
                Matrix::from_words(&ring, rows, columns, &words(&mut random, rows * columns, bits), &cx()).unwrap()
            };
            let square = fresh(order, order);
            let singular = fresh(order, order / 2).mul(&fresh(order / 2, order), &cx()).unwrap();
            let side = fresh(order, 2);
            let plain = &forced("bareiss-plain");
            for a in [&square, &singular] {
                assert_eq!(a.det(&cx()), a.det(plain));
                assert_eq!(a.rank(&cx()).unwrap(), a.fflu(plain).unwrap().rank);
                assert_eq!(a.echelon(&cx()), a.echelon(plain));
                assert_eq!(a.nullspace(&cx()), a.nullspace(plain));
                assert_eq!(a.solve(&side, &cx()), a.solve(&side, plain));
                assert_eq!(a.inverse(&cx()), a.inverse(plain));
            }
        }
    }
}

#[test]
fn words_that_do_not_suit_are_refused() {
    let ring = ring("Q", "x y");
    assert_fails(Matrix::from_words(&ring, 2, 2, &[1, 2, 3], &cx()), ErrorKind::BadArgument, "3");
    assert!(parse(&ring, "x*y").to_words(0, &cx()).is_err() && parse(&ring, "x/2").to_words(0, &cx()).is_err());
    assert_eq!(parse(&ring, "2^63*x").to_words(0, &cx()).unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!(parse(&ring, "x").evaluate_words(&[1], &cx()).unwrap_err().kind(), ErrorKind::BadArgument);
}
