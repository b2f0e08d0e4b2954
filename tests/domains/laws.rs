//! One suite of laws for all domains. To test another, name it in one of the two lists at the end.

use super::support::*;
use eliminant::{Basis, Coefficients, Context, Matrix, Poly, TriangularKind};

fn monic(poly: &Poly) -> Poly {
    poly.gcd(&poly.ring().constant(0), &cx()).unwrap()
}

fn arithmetic(domain: &str) {
    for (parameters, variables, degree) in [("", "x", 70), ("", "x y z", 3), ("t", "x y", 2)] {
        let mut source = Source::new(ring_with(domain, parameters, variables, "degrevlex"));
        let ring = source.ring.clone();
        assert_eq!(ring.coefficients().to_string().parse::<Coefficients>().as_ref(), Ok(ring.coefficients()));
        for terms in [1, 4, 60] {
            let [a, b, c] = [(); 3].map(|()| source.poly(degree, terms));
            let product = mul(&a, &b);
            assert_eq!(mul(&a, &add(&b, &c)), add(&product, &mul(&a, &c)));
            for method in ["heap", "hash", "kronecker"] {
                assert_eq!(b.mul(&a, &forced(method)).unwrap(), product, "{method}");
            }
            assert_eq!(parse(&ring, &product.to_string()), product);
            assert_eq!(Poly::from_terms(&ring, &product.terms().unwrap(), &cx()).unwrap(), product);
            let point: Vec<Poly> = ring.variables().iter().map(|_| source.poly(0, 1)).collect();
            let value = |poly: &Poly| poly.evaluate(&point, &cx()).unwrap();
            assert_eq!(value(&product), mul(&value(&a), &value(&b)));
            let derivative = |poly: &Poly| poly.derivative(0, &cx()).unwrap();
            assert_eq!(derivative(&product), add(&mul(&derivative(&a), &b), &mul(&a, &derivative(&b))));

            let divisor = source.monic(degree + 1, terms);
            assert_eq!(mul(&a, &divisor).div_exact(&divisor, &cx()).unwrap(), a);
            let (quotient, remainder) = product.div_rem(&divisor, &cx()).unwrap();
            assert_eq!(add(&mul(&quotient, &divisor), &remainder), product);
        }
        let base = source.poly(1, 3);
        assert_eq!(power(&base, 7), (0..7).fold(ring.constant(1), |product, _| mul(&product, &base)));
    }
}

/// Laplace's expansion along the first row.
fn expansion(rows: &[Vec<Poly>]) -> Poly {
    let ring = rows[0][0].ring();
    let term = |(j, entry): (usize, &Poly)| {
        let minor: Vec<Vec<Poly>> = rows[1..].iter().map(|row| [&row[..j], &row[j + 1..]].concat()).collect();
        let product = if minor.is_empty() { entry.clone() } else { mul(entry, &expansion(&minor)) };
        if j % 2 == 0 { product } else { product.neg() }
    };
    rows[0].iter().enumerate().map(term).fold(ring.constant(0), |sum, term| add(&sum, &term))
}

fn by_expansion(matrix: &Matrix) -> Poly {
    expansion(&matrix.entries().chunks(matrix.columns()).map(<[Poly]>::to_vec).collect::<Vec<_>>())
}

fn determinants(domain: &str) {
    let mut source = Source::new(ring(domain, "x y"));
    for degree in [0, 1] {
        let matrix = source.matrix(4, 4, degree);
        let expected = by_expansion(&matrix);
        for cx in [cx(), forced("modular"), forced("minors")] {
            assert_eq!(matrix.det(&cx).unwrap(), expected);
        }
        let charpoly = matrix.charpoly("z", &forced("modular")).unwrap();
        assert_eq!(charpoly, matrix.charpoly("z", &forced("berkowitz")).unwrap());
        assert_eq!(charpoly.coefficient(0, 0, &cx()).unwrap().to_ring(&source.ring, &cx()).unwrap(), expected);
    }
    let [a, b] = [(); 2].map(|()| source.matrix(16, 16, 0));
    let det = |matrix: &Matrix| matrix.det(&cx()).unwrap();
    assert_eq!(det(&a.mul(&b, &cx()).unwrap()), mul(&det(&a), &det(&b)));
    for variables in ["x", "x y"] {
        let mut source = Source::new(ring(domain, variables));
        let [a, b] = [3, 2].map(|degree| source.proper(degree, 4));
        let expected = by_expansion(&a.sylvester_matrix(&b, 0, &cx()).unwrap());
        for cx in [cx(), forced("modular")] {
            assert_eq!(a.resultant(&b, 0, &cx).unwrap(), expected);
        }
    }
}

fn elimination(domain: &str) {
    let mut source = Source::new(ring(domain, "x"));
    let product = |a: &Matrix, b: &Matrix| a.mul(b, &cx()).unwrap();
    for (rank, degree) in [(3, 1), (13, 0)] {
        let matrix = product(&source.matrix(rank + 1, rank, degree), &source.matrix(rank, rank + 2, 0));
        let lu = matrix.fflu(&cx()).unwrap();
        for cx in [cx(), forced("modular"), forced("bareiss")] {
            let kernel = matrix.nullspace(&cx).unwrap();
            assert_eq!(kernel.columns() + lu.rank, matrix.columns());
            assert!(product(&matrix, &kernel).entries().iter().all(Poly::is_zero));
        }
        assert!(lu.rank <= rank);
    }
    let matrix = source.matrix(4, 4, 1);
    let lu = matrix.fflu(&cx()).unwrap();
    let determinant = by_expansion(&matrix);
    assert!(determinant.is_zero() || lu.denominator == determinant || lu.denominator == determinant.neg());
}

fn subresultants(domain: &str) {
    for variables in ["x", "x y"] {
        let mut source = Source::new(ring(domain, variables));
        let [a, b] = [4, 3].map(|degree| source.proper(degree, 5));
        // A quotient by a number gives the coordinates denominators.
        let number = std::iter::repeat_with(|| source.poly(0, 1)).find(|number| !number.is_zero()).unwrap();
        let a = a.try_div(&number, &cx()).unwrap().unwrap_or(a);
        let chain = |cx: &Context| a.subresultants(&b, 0, cx).unwrap().all(cx).unwrap();
        let expected = chain(&forced("classical"));
        for cx in [cx(), forced("modular"), forced("ducos"), forced("bezout")] {
            assert_eq!(chain(&cx), expected);
        }
        let (u, v) = a.subresultants(&b, 0, &cx()).unwrap().cofactors(0, &forced("modular")).unwrap();
        assert_eq!(add(&mul(&u, &a), &mul(&v, &b)), expected[0]);
    }
}

fn gcds(domain: &str) {
    for (parameters, variables, degree) in [("", "x", 40), ("", "x y", 4), ("", "x y z w", 2), ("t", "x y", 2)] {
        let mut source = Source::new(ring_with(domain, parameters, variables, "degrevlex"));
        for terms in [2, 7] {
            let [common, a] = [(); 2].map(|()| source.proper(degree, terms));
            // a·b + 1 is coprime to a.
            let b = add(&mul(&a, &source.proper(1, 2)), &source.ring.constant(1));
            let [a, b] = [a, b].map(|cofactor| mul(&cofactor, &common));
            for cx in [cx(), forced("dense"), forced("zippel"), forced("ben-or-tiwari")] {
                assert_eq!(a.gcd(&b, &cx).unwrap(), monic(&common));
            }
        }
    }
}

fn factors(domain: &str) {
    for (parameters, variables, degree) in [("", "x", 5), ("", "x y", 2), ("", "x y z", 2), ("t", "x", 2)] {
        let mut source = Source::new(ring_with(domain, parameters, variables, "degrevlex"));
        let parts = [(); 3].map(|()| source.proper(degree, 4));
        let whole = mul(&mul(&parts[0], &parts[1]), &power(&parts[2], 2));
        let found = whole.factor(&cx()).unwrap();
        for list in [&found, &whole.square_free(&cx()).unwrap()] {
            let powers = list.factors.iter().map(|(factor, multiplicity)| power(factor, *multiplicity));
            assert_eq!(powers.fold(list.constant.clone(), |product, factor| mul(&product, &factor)), whole);
        }
        // Factorisation is unique, so the product has just the factors of its parts.
        let mut count = 0;
        for (part, weight) in parts.iter().zip([1, 1, 2]) {
            for (factor, multiplicity) in part.factor(&cx()).unwrap().factors {
                assert!(found.factors.iter().any(|(known, _)| *known == factor), "{factor} of {whole}");
                count += weight * multiplicity;
            }
        }
        assert_eq!(found.factors.iter().map(|(_, multiplicity)| multiplicity).sum::<u64>(), count);
    }
}

fn bases(domain: &str) {
    for (variables, order) in [("x y z", "degrevlex"), ("x y", "lex")] {
        let mut source = Source::new(ring_with(domain, "", variables, order));
        let ring = source.ring.clone();
        let generators: Vec<Poly> = ring.variables().iter().map(|_| source.proper(1, 5)).collect();
        let expected = Basis::new(&ring, &generators, &forced("buchberger")).unwrap();
        for cx in [cx(), forced("f4"), forced("gerdt")] {
            let basis = Basis::new(&ring, &generators, &cx).unwrap();
            assert_eq!(basis.groebner(), expected.groebner());
            assert!(basis.certify(&cx).unwrap().is_proved());
            assert!(basis.janet(&cx).unwrap().len() >= basis.groebner().len());
        }
        let generators: Vec<Poly> =
            generators.iter().map(|poly| poly.to_ring(expected.ring(), &cx()).unwrap()).collect();
        assert!(expected.normal_forms(&generators, &cx()).unwrap().iter().all(Poly::is_zero));
    }
}

/// Each chain's equations reduce the system to zero, and the largest chain has the dimension of the ideal.
fn triangular_sets(domain: &str) {
    let mut source = Source::new(ring_with(domain, "", "x y z", "lex"));
    let ring = source.ring.clone();
    let system = [mul(&source.proper(1, 2), &source.proper(1, 2)), source.proper(1, 3), source.proper(1, 3)];
    let found = ring.triangular_decomposition(&system, &[], TriangularKind::Complete, &cx()).unwrap();
    for chain in &found.components {
        let mut elements: Vec<_> = chain.main_variables.iter().zip(&chain.equations).collect();
        elements.sort_by_key(|(var, _)| **var);
        let reduce =
            |poly: Poly, &(var, element): &(&usize, &Poly)| poly.pseudo_div_rem(element, *var, &cx()).unwrap().1;
        assert!(system.iter().all(|poly| elements.iter().fold(poly.clone(), reduce).is_zero()));
    }
    let dimension = Basis::new(&ring, &system, &cx()).unwrap().hilbert(&cx()).unwrap().dimension;
    assert_eq!(found.components.iter().map(|chain| chain.dimension as i64).max().unwrap_or(-1), dimension);
}

macro_rules! suite {
    ($laws:tt for $($name:ident: $domain:literal,)+) => {
        $(mod $name {
            suite!(@each $laws $domain);
        })+
    };
    (@each [$($law:ident),+] $domain:literal) => {
        $(#[test]
        fn $law() {
            super::$law($domain);
        })+
    };
}

suite! {
    [arithmetic, determinants, elimination, subresultants, gcds, factors, bases, triangular_sets] for
    rationals: "Q",
    small_prime: "3",
    word_prime: "32003",
    long_prime: "2^127-1",
    gaussian: "Q(i: i^2 + 1)",
    non_monic_cubic: "Q(a: 3*a^3 - 2*a + 5/7)",
    degree_seven: "Q(a: a^7 - a - 1)",
    tower: "Q(a: a^2 - 2)(b: 2*b^2 - a*b + 3)",
    linear_generator: "Q(a: 2*a - 3)(b: b^2 + a)",
    four_elements: "GF(4)",
    tabulated: "GF(3^5)",
    binary: "GF(2^40)",
    packed: "GF(101^3)",
    long_binary: "GF(2^70)",
    word_digits: "GF((2^61-1)^2)",
    long_digits: "GF((2^127-1)^2)",
    finite_tower: "F_2(a: a^2 + a + 1)(b: b^3 + a)",
}

suite! {
    [arithmetic, determinants] for
    twelve: "Z/12",
    power_of_two: "Z/2^100",
}
