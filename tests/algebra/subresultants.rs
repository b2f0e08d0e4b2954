use super::support::*;
use eliminant::{ErrorKind, Poly};

const SCHEMES: [&str; 9] =
    ["auto", "classical", "ducos", "lean-ducos", "half-gcd", "modular", "sparse", "bezout", "minors"];

/// The determinant polynomial of the definition, in variable 0.
fn by_definition(a: &Poly, b: &Poly, k: u64) -> Poly {
    let (ring, cx, [m, n]) = (a.ring(), cx(), [a, b].map(|poly| poly.degree(0).unwrap().unwrap()));
    let shifts = |poly: &Poly, count: u64| {
        (0..count).rev().map(|i| mul(poly, &ring.generators()[0].pow(i, &cx).unwrap())).collect::<Vec<_>>()
    };
    let row = |poly: Poly| {
        (k + 1..m + n - k).rev().map(|j| poly.coefficient(0, j, &cx).unwrap()).chain([poly.clone()]).collect::<Vec<_>>()
    };
    let (size, entries) =
        ((m + n - 2 * k) as usize, [shifts(a, n - k), shifts(b, m - k)].concat().into_iter().flat_map(row).collect());
    eliminant::Matrix::new(ring, size, size, entries).unwrap().det(&forced("bareiss")).unwrap()
}

fn assert_chain(a: &str, b: &str, expected: &[&str]) {
    let ring = ring("Z", "y x");
    for scheme in SCHEMES {
        let chain = parse(&ring, a).subresultants(&parse(&ring, b), 0, &cx()).unwrap();
        assert_eq!(
            chain.all(&forced(scheme)).unwrap(),
            expected.iter().map(|text| parse(&ring, text)).collect::<Vec<_>>(),
            "{scheme}"
        );
    }
}

#[test]
fn every_scheme_gives_the_sylvester_minors() {
    let mut random = Random(1);
    for (round, ring) in rings("y x").iter().cycle().take(54).enumerate() {
        let others = u64::from(round % 2 == 0 && ring.parameters().is_empty());
        let common = if round % 5 == 0 {
            add(&random.poly(ring, &[0, others], 2), &ring.generators()[0])
        } else {
            ring.constant(1)
        };
        let [a, b] = [0; 2].map(|_| mul(&common, &random.poly(ring, &[6, others], 3)));
        let count = a.subresultants(&b, 0, &cx()).unwrap().len();
        let expected: Vec<Poly> = (0..count as u64).map(|k| by_definition(&a, &b, k)).collect();
        let principal: Vec<Poly> = expected.iter().zip(0..).map(|(s, k)| s.coefficient(0, k, &cx()).unwrap()).collect();
        for cx in SCHEMES.map(forced) {
            let fresh = || a.subresultants(&b, 0, &cx).unwrap();
            assert_eq!(fresh().all(&cx).unwrap(), expected, "{ring}: {a}, {b}");
            assert_eq!(fresh().principal_coefficients(&(0..count).collect::<Vec<_>>(), &cx).unwrap(), principal);
            let cached = fresh();
            for k in (0..2 * count).map(|_| random.below(count as u64) as usize) {
                assert_eq!(cached.get(k, &cx).unwrap(), expected[k]);
            }
        }
        for (k, subresultant) in expected.iter().enumerate() {
            let cofactors = |scheme| a.subresultants(&b, 0, &cx()).unwrap().cofactors(k, &forced(scheme)).unwrap();
            let (u, v) = cofactors("classical");
            assert_eq!(add(&mul(&u, &a), &mul(&v, &b)), *subresultant);
            assert!(u.degree(0).unwrap() < b.degree(0).unwrap().map(|n| n - k as u64));
            for scheme in ["auto", "half-gcd", "modular", "sparse"] {
                assert_eq!(cofactors(scheme), (u.clone(), v.clone()), "{ring}: {a}, {b}, {k}, {scheme}");
            }
        }
    }
}

#[test]
fn later_indices_resume_the_images_in_any_number_of_variables() {
    let (mut random, modular) = (Random(3), forced("modular"));
    // Modulo 257 many points leave the lockstep, and with even powers alone all remainders skip a degree.
    for (coefficients, degrees, power) in [
        ("Z", [12, 3, 0], 1),
        ("257", [10, 2, 0], 1),
        ("Z", [7, 1, 1], 1),
        ("65537", [7, 4, 4], 1),
        ("Z", [7, 2, 0], 2),
    ] {
        let ring = ring(coefficients, "y x z");
        let [a, b] = [1, 0].map(|extra| {
            let poly =
                add(&random.poly(&ring, &degrees, 60), &parse(&ring, &format!("(x + 2)*y^{}", degrees[0] + extra)));
            poly.substitute(&[(0, parse(&ring, &format!("y^{power}")))], &cx()).unwrap()
        });
        let fresh = || a.subresultants(&b, 0, &cx()).unwrap();
        // The half-gcd keeps no images.
        let (chain, expected) = (fresh(), fresh().select(&[0, 1, 2, 3, 4, 5], &forced("half-gcd")).unwrap());
        for k in [1, 0, 4, 2, 5, 3] {
            assert_eq!(chain.select(&[k], &modular).unwrap()[0], expected[k], "{ring} {k}");
        }
        let (u, v) = chain.cofactors(2, &modular).unwrap();
        assert_eq!(add(&mul(&u, &a), &mul(&v, &b)), expected[2]);
    }
}

#[test]
fn published_chains() {
    let knuth = [
        "260708",
        "9326y - 12300",
        "169y^2 + 325y - 637",
        "65y^2 + 125y - 245",
        "25y^4 - 5y^2 + 15",
        "15y^4 - 3y^2 + 9",
    ];
    assert_chain("y^8 + y^6 - 3y^4 - 3y^3 + 8y^2 + 2y - 5", "3y^6 + 5y^4 - 4y^2 - 9y + 21", &knuth);
    assert_chain("-3y^5 - y + 1", "2y^5 + 2y^4", &["-160", "16y - 64", "-24y^2 + 24", "12y^2 - 12", "-6y^4 + 2y - 2"]);
    assert_chain("5y^5 + y^3 + 2y + 1", "3y^3 + y + 3", &["45875", "1750y + 2325", "135y^2 - 60y - 45"]);
    let chain = [
        "-1763x^7 + 7881x^6 - 19986x^5 + 35045x^4 - 41157x^3 + 30186x^2 - 12420x + 2187",
        "(-242x^5 + 847x^4 - 1100x^3 + 693x^2 - 216x + 27)*y + 132x^5 - 660x^4 + 1257x^3 - 1134x^2 + 486x - 81",
        "(22x^3 - 55x^2 + 39x - 9)*y - 12x^3 + 48x^2 - 63x + 27",
    ];
    assert_chain("-5x*y^4 + 3x*y - y - 3x + 3", "-2x*y^3 + 3y^3 - x", &chain);
    assert_chain("y^4 - 1", "y^2 - 1", &["0", "0"]);
    assert_chain("y + 2", "y^3", &["-8"]);
    assert_chain("y", "y^3 - 7y + 7", &["7"]);
    assert_chain("y^5 + y^3 - 1", "y^3", &["1", "0", "1"]);
}

#[test]
fn the_matrices_have_the_resultant_as_determinant() {
    let (q, cx) = (ring("Q", "y"), cx());
    let (a, b) = (parse(&q, "5y^5 + y^3 + 2y + 1"), parse(&q, "3y^3 + y + 3"));
    let hybrid = "[[15, -6, 0, -2, -1], [2, 15, -6, -3, 0], [0, 2, 15, -6, -3], [3, 0, 1, 3, 0], [0, 3, 0, 1, 3]]";
    let bezout = "[[5, 0, 0, 0, 15], [0, 0, -5, 15, 5], [0, -5, 15, 5, 0], [0, 15, 5, 0, 15], [15, 5, 0, 15, 0]]";
    assert_eq!(a.hybrid_bezout_matrix(&b, 0, &cx).unwrap().to_string(), hybrid);
    assert_eq!(a.bezout_matrix(&b, 0, &cx).unwrap().to_string(), bezout);
    let (a, b) = (mul(&a, &parse(&q, "1/2")), mul(&b, &parse(&q, "1/7")));
    for matrix in [a.sylvester_matrix(&b, 0, &cx), a.hybrid_bezout_matrix(&b, 0, &cx)] {
        assert_eq!(matrix.unwrap().det(&cx), a.resultant(&b, 0, &cx));
    }
}

#[test]
fn resultants_multiply_and_specialise_at_real_sizes() {
    let (mut random, cx) = (Random(2), cx());
    for (coefficients, degrees, terms) in
        [("Z", [90, 0], 200), ("Z", [9, 4], 40), ("2", [12, 5], 40), ("32003", [8, 6], 60), ("65537", [3000, 0], 900)]
    {
        let ring = ring(coefficients, "y x");
        let [a, b, c] = [1, 2, 3].map(|extra| {
            add(&random.poly(&ring, &degrees, terms), &parse(&ring, &format!("y^{}", degrees[0] + extra)))
        });
        let resultant = |a: &Poly, b: &Poly| a.resultant(b, 0, &cx).unwrap();
        assert_eq!(resultant(&mul(&a, &b), &c), mul(&resultant(&a, &c), &resultant(&b, &c)));
        let (at, indices) =
            (|poly: &Poly| poly.substitute(&[(1, ring.constant(3))], &cx).unwrap(), [1, degrees[0] as usize / 2]);
        let chain = a.subresultants(&c, 0, &cx).unwrap();
        let shared: Vec<Poly> = std::thread::scope(|scope| {
            let (chain, cx) = (&chain, &cx);
            indices
                .map(|k| scope.spawn(move || chain.select(&[k], cx).unwrap().remove(0)))
                .map(|thread| at(&thread.join().unwrap()))
                .into()
        });
        if degrees[0] < 100 {
            // Low indices, each from the images that the one before has left.
            let cached = a.subresultants(&c, 0, &cx).unwrap();
            let resumed = [0, 8, 3].map(|k| cached.select(&[k], &forced("modular")).unwrap().remove(0));
            assert_eq!(resumed[..], a.subresultants(&c, 0, &cx).unwrap().select(&[0, 8, 3], &forced("ducos")).unwrap());
        }
        let scheme = if degrees[0] > 100 { "modular" } else { "lean-ducos" };
        assert_eq!(shared, at(&a).subresultants(&at(&c), 0, &cx).unwrap().select(&indices, &forced(scheme)).unwrap());
    }
}

#[test]
fn discriminants_sturm_habicht_and_conventions() {
    let (z, cx) = (ring("Z", "x p q"), cx());
    let [cubic, zero, five] = ["x^3 + p*x + q", "0", "5"].map(|text| parse(&z, text));
    assert_eq!(cubic.discriminant(0, &cx).unwrap(), parse(&z, "-4p^3 - 27q^2"));
    for p in ["2", "3"] {
        let (general, field) = (parse(&z, "q*x^3 + x^2 + p*x + 1"), ring(p, "x p q"));
        assert_eq!(
            general.to_ring(&field, &cx).unwrap().discriminant(0, &cx),
            general.discriminant(0, &cx).unwrap().to_ring(&field, &cx)
        );
    }
    let sequence = ["-4p^3 - 27q^2", "-6p*x - 9q", "3x^2 + p", "x^3 + p*x + q"].map(|text| parse(&z, text));
    assert_eq!(cubic.sturm_habicht(0, &cx).unwrap(), sequence);
    for (a, b, expected) in
        [(&cubic, &zero, 0), (&zero, &five, 0), (&five, &cubic, 125), (&cubic, &five, 125), (&five, &five, 1)]
    {
        assert_eq!(a.resultant(b, 0, &cx).unwrap(), z.constant(expected));
        assert!(a.subresultants(b, 0, &cx).unwrap().is_empty());
    }
    assert_fails(
        cubic.subresultants(&cubic, 0, &cx).unwrap().select(&[3], &cx),
        ErrorKind::BadArgument,
        "out of range",
    );
}
