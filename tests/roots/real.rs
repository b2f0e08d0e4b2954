use super::tools::*;
use crate::support::{assert_fails, cx, forced, mul, parse, ring, ring_with};
use eliminant::{ErrorKind, Interval, Poly, RealRoot};

fn square_free(poly: &Poly) -> Poly {
    poly.gcd_cofactors(&poly.derivative(0, &cx()).unwrap(), &cx()).unwrap().1
}

/// The distinct roots in (low, high], by Sturm's theorem.
fn sturm(poly: &Poly, low: &Poly, high: &Poly) -> usize {
    let mut chain = vec![square_free(poly), square_free(poly).derivative(0, &cx()).unwrap()];
    while let [.., a, b] = &chain[..]
        && !b.is_zero()
    {
        let (content, part) = a.div_rem(b, &cx()).unwrap().1.content(&cx()).unwrap();
        chain.push(if sign(&content) > 0 { part.neg() } else { part });
    }
    let changes = |point: &Poly| {
        let mut signs: Vec<i32> = chain.iter().map(|p| sign(&at(p, point))).filter(|&s| s != 0).collect();
        signs.dedup();
        signs.len()
    };
    changes(low) - changes(high)
}

/// The intervals are ascending, disjoint and narrow, and each is a root or has a change of sign.
#[track_caller]
fn assert_isolate(poly: &Poly, roots: &[RealRoot], digits: u64) {
    let (simple, mut previous) = (square_free(poly), None);
    for root in roots {
        let [low, high] = ends(&root.interval(), poly.ring());
        assert_eq!(sign(&at(&simple, &low)) * sign(&at(&simple, &high)), -i32::from(low != high), "{poly}");
        let width = mul(&sub(&high, &low), &x(&format!("10^{digits}")));
        assert!(low == high || sign(&sub(&mul(&low, &high), &mul(&width, &width))) > 0, "{poly}");
        assert!(previous.replace(high).is_none_or(|before| sign(&sub(&low, &before)) > 0), "{poly}");
    }
}

fn decimals(text: &str, digits: u64) -> Vec<String> {
    x(text).real_roots(digits, &cx()).unwrap().iter().map(|root| root.interval().to_decimal(digits)).collect()
}

#[test]
fn random_polynomials_agree_with_sturm_and_with_their_factors() {
    let mut dice = Dice::new(1);
    for round in 0..120 {
        let (poly, digits) = (dice.univariate(), dice.between(1, 60) as u64);
        let roots = poly.real_roots(digits, &forced(["radii", "bounds", "auto"][round % 3])).unwrap();
        assert_isolate(&poly, &roots, digits);
        assert_eq!(roots.len(), sturm(&poly, &x("-2^200"), &x("2^200")), "{poly}");
        let factors = poly.factor(&cx()).unwrap().factors;
        for root in &roots {
            let own: Vec<_> = factors.iter().filter(|(factor, _)| root.sign_of(factor, &cx()) == Ok(0)).collect();
            assert!(own.len() == 1 && own[0].1 == root.multiplicity(), "{poly}");
            assert_eq!(root.interval().is_exact(), own[0].0.total_degree() == Some(1), "{poly}");
        }
        let [low, high] = [dice.between(-12, 0), dice.between(0, 12)].map(|end| x(&format!("{end}/3")));
        let between = poly.real_roots_between(Some(&low), Some(&high), 3, &cx()).unwrap();
        assert_eq!(between.len(), sturm(&poly, &low, &high) + usize::from(at(&poly, &low).is_zero()), "{poly}");
    }
}

#[test]
fn the_families_of_the_paper() {
    let mut bernoulli = x("1");
    for n in 1..=256 {
        let integral =
            bernoulli.coefficients(0, &cx()).unwrap().into_iter().zip(1..).map(|(c, k)| format!("{n}*({c})/{k}*x^{k}"));
        let mean = bernoulli
            .coefficients(0, &cx())
            .unwrap()
            .into_iter()
            .zip(1..)
            .map(|(c, k)| format!("{n}*({c})/{k}/{}", k + 1));
        bernoulli = sub(&x(&integral.collect::<Vec<_>>().join("+")), &x(&mean.collect::<Vec<_>>().join("+")));
    }
    let wilkinson = product((1..=64).map(|i| format!("x - {i}")));
    let grid = product(
        (-3..=3).flat_map(|a| (1..=3).map(move |b| format!("(x - {a})^2 + {b}^2")).chain([format!("x - {a}")])),
    );
    for (poly, count) in [
        (bernoulli, 64),
        (x(&wilkinson), 64),
        (x(&format!("{wilkinson} + 1")), 64),
        (x(&grid), 7),
        (chebyshev(101, "x"), 101),
        (x("x^64 - 2*(2^31*x - 1)^2"), 4),
        (x("x^64 + 2*(101*x - 1)^2"), 0),
        (x("x^41 - (1000*x - 3)^5"), 3),
        (x(&format!("{} + 1", product((0..20).map(|i| format!("x - 8^{i}"))))), 20),
    ] {
        let roots = poly.real_roots(10, &cx()).unwrap();
        assert_eq!(roots.len(), count, "{poly}");
        assert_isolate(&poly, &roots, 10);
    }
}

#[test]
fn sparse_polynomials_of_high_degree() {
    assert_eq!(decimals("x^100000 - 2", 12), ["-1.00000693150", "1.00000693150"]);
    assert_eq!(decimals("x^20000 - 3*x + 1", 6), ["0.333333", "1.00003"]);
}

#[test]
fn rational_roots_are_exact_however_long() {
    let poly = x("(3^400*x - 2^700 - 1)*(2^600*x + 3^390)*(x^2 - 2)*x^3*(7*x - 1)^2");
    let roots = poly.real_roots(5, &cx()).unwrap();
    let exact = roots.iter().filter(|root| root.interval().is_exact());
    let found: Vec<_> =
        exact.map(|root| (ends(&root.interval(), poly.ring())[0].clone(), root.multiplicity())).collect();
    assert_eq!(found, [(x("-3^390/2^600"), 1), (x("0"), 3), (x("1/7"), 2), (x("(2^700 + 1)/3^400"), 1)]);
    // The roots meet modulo every small prime.
    let primorial = product((2..17_000).filter(|&n: &i64| (2..=n.isqrt()).all(|d| n % d != 0)).map(|p| p.to_string()));
    let roots = x(&format!("(x - 1)*(x - 1 - {primorial})*(x^2 + 1)")).real_roots(5, &cx()).unwrap();
    assert!(roots.len() == 2 && roots.iter().all(|root| root.interval().is_exact()));
}

#[test]
fn refinement_and_signs() {
    let root = x("x^2 - 2").real_roots(1, &cx()).unwrap().remove(1);
    let digits = eliminant::BigInt::from(2) * eliminant::BigInt::from(10).pow(2 * 4999);
    let decimal = root.refine(5000, &cx()).unwrap().interval().to_decimal(5000).replace('.', "");
    assert_eq!(decimal[..4990], digits.sqrt().to_string()[..4990]);
    for (other, expected) in
        [("x^4 - 4", 0), ("x^2 - 2 - 1/10^300", -1), ("(x^2 - 2)^2 + 1/2^999", 1), ("-1/3", -1), ("0", 0)]
    {
        assert_eq!(root.sign_of(&x(other), &cx()), Ok(expected), "{other}");
    }
    assert_eq!(x("3*x - 1").real_roots(1, &cx()).unwrap()[0].sign_of(&x("x^5 - x^2"), &cx()), Ok(-1));
}

#[test]
fn decimals_are_readable() {
    assert_eq!(
        decimals("(x + 120)*(3*x - 2)*(8*x - 1)*x*(x^2 - 99.9999)", 4),
        ["-120", "-10.00", "0", "0.125", "0.6667", "10.00"]
    );
    assert_eq!(decimals("(x^2 - 2/10^20)*(x - 10^30)*(x - 1/10^5)", 3), ["-1.41e-10", "1.41e-10", "0.00001", "1e30"]);
    assert_eq!(Interval::from_constant(&x("99996/10")).unwrap().to_decimal(4), "1.000e4");
    assert!(decimals("5", 3).is_empty());
}

#[test]
fn threads_do_not_change_the_intervals() {
    let [one, four] = [1, 4].map(|threads| {
        let mut cx = cx();
        cx.set_threads(threads);
        format!("{:?}", chebyshev(200, "2*x + 1").real_roots(20, &cx).unwrap())
    });
    assert_eq!(one, four);
}

#[test]
fn bad_input() {
    let roots = |poly: Poly| poly.real_roots(10, &cx());
    assert_fails(roots(x("0")), ErrorKind::Undefined, "zero polynomial");
    assert_fails(x("0").complex_roots(10, &cx()), ErrorKind::Undefined, "zero polynomial");
    assert_fails(roots(parse(&ring("Z", "x y"), "x - y")), ErrorKind::BadArgument, "both x and y occur");
    assert_fails(roots(parse(&ring("7", "x"), "x")), ErrorKind::BadArgument, "not residues");
    assert_fails(roots(parse(&ring_with("Q", "a", "x", "lex"), "x/a")), ErrorKind::BadArgument, "but a occurs");
    assert_fails(roots(x("x^(2^40) - 2")), ErrorKind::Limit, "memory");
    assert_fails(x("x").real_roots(0, &cx()), ErrorKind::BadArgument, "at least 1");
    assert_fails(x("x").real_roots(u64::MAX, &cx()), ErrorKind::Limit, "too many");
    assert_fails(x("x").real_roots_between(Some(&x("x")), None, 1, &cx()), ErrorKind::BadArgument, "rational number");
    assert_eq!(roots(parse(&ring("Z", "x y"), "y^2 - 3")).unwrap().len(), 2);
    let (poly, cancelled) = (x("x^2 - 2"), cx());
    cancelled.cancel();
    assert_fails(poly.real_roots(10, &cancelled), ErrorKind::Cancelled, "cancelled");
}
