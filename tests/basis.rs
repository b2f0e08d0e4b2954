//! Bases against their definitions, against a textbook Buchberger algorithm, and on inputs that others got wrong.

use eliminant::{Basis, BigInt, Coefficients, Cone, Context, ErrorKind, Order, Poly, Reader, Ring, Term};
use std::time::{Duration, Instant};

/// A modulus of 0 means Z or Q.
fn read(text: &str, vars: &str, params: &str, modulus: u128, order: &str) -> (Ring, Vec<Poly>) {
    let mut reader = Reader::default();
    reader.coefficients = (modulus > 0).then(|| Coefficients::Modular(modulus.into()));
    reader.variables = (!vars.is_empty()).then(|| vars.into());
    (reader.parameters, reader.order) = (params.into(), order.parse().unwrap());
    reader.polys(text, &Context::new()).unwrap()
}

fn complete((ring, generators): &(Ring, Vec<Poly>), algorithm: &str) -> Basis {
    let mut cx = Context::new();
    cx.set_algorithm(Some(algorithm));
    Basis::new(ring, generators, &cx).unwrap()
}

fn basis(text: &str) -> Basis {
    complete(&read(text, "", "", 0, "degrevlex"), "auto")
}

fn shown<'a>(polys: impl IntoIterator<Item = &'a Poly>) -> String {
    polys.into_iter().map(Poly::to_string).collect::<Vec<_>>().join(", ")
}

/// The exponents of the variables in each term, descending.
fn support(poly: &Poly) -> Vec<Vec<u64>> {
    let vars = poly.ring().variables().len();
    let mut support: Vec<_> = poly.numerator().terms().unwrap().iter().map(|t| t.exponents[..vars].to_vec()).collect();
    support.dedup();
    support
}

fn lead(poly: &Poly) -> Vec<u64> {
    support(poly).swap_remove(0)
}

fn divides(a: &[u64], b: &[u64]) -> bool {
    a.iter().zip(b).all(|(a, b)| a <= b)
}

fn monomial(ring: &Ring, exponents: impl IntoIterator<Item = u64>) -> Poly {
    let exponents = exponents.into_iter().chain(ring.parameters().iter().map(|_| 0)).collect();
    Poly::from_terms(ring, &[Term { exponents, numerator: 1.into(), denominator: 1.into() }], &Context::new()).unwrap()
}

/// The monic multiple with this leading monomial.
fn lifted(poly: &Poly, to: &[u64], cx: &Context) -> Poly {
    let multiplier = monomial(poly.ring(), to.iter().zip(lead(poly)).map(|(a, b)| a - b));
    poly.mul(&multiplier, cx).unwrap().div_exact(&poly.leading_coefficient(cx).unwrap(), cx).unwrap()
}

/// Cancels leading terms for as long as `divisor` finds a way.
fn head_reduce<'a>(mut poly: Poly, divisor: impl Fn(&[u64]) -> Option<&'a Poly>, cx: &Context) -> Poly {
    while let Some(g) = (!poly.is_zero()).then(|| divisor(&lead(&poly))).flatten() {
        let multiple = lifted(g, &lead(&poly), cx).mul(&poly.leading_coefficient(cx).unwrap(), cx).unwrap();
        poly = poly.sub(&multiple, cx).unwrap();
    }
    poly
}

fn reduce(poly: Poly, by: &[Poly], cx: &Context) -> Poly {
    let leads: Vec<_> = by.iter().map(lead).collect();
    head_reduce(poly, |m| leads.iter().position(|lead| divides(lead, m)).map(|i| &by[i]), cx)
}

/// Buchberger's algorithm on public arithmetic, with the coprime criterion alone.
fn textbook_basis(generators: &[Poly], cx: &Context) -> Vec<Poly> {
    let (mut basis, mut waiting) = (Vec::<Poly>::new(), generators.to_vec());
    while let Some(next) = (0..waiting.len()).min_by_key(|&i| waiting[i].total_degree()) {
        let f = reduce(waiting.swap_remove(next), &basis, cx);
        if f.is_zero() {
            continue;
        }
        for g in basis.iter().filter(|g| lead(&f).iter().zip(lead(g)).any(|(&a, b)| a.min(b) > 0)) {
            let lcm: Vec<u64> = lead(&f).iter().zip(lead(g)).map(|(&a, b)| a.max(b)).collect();
            waiting.push(lifted(&f, &lcm, cx).sub(&lifted(g, &lcm, cx), cx).unwrap());
        }
        basis.push(f);
    }
    basis
}

fn janet_variables(u: &[u64], set: &[Vec<u64>]) -> Vec<usize> {
    (0..u.len()).filter(|&i| set.iter().all(|v| v[..i] != u[..i] || v[i] <= u[i])).collect()
}

fn in_cone(m: &[u64], u: &[u64], variables: &[usize]) -> bool {
    (0..m.len()).all(|i| m[i] == u[i] || (m[i] > u[i] && variables.contains(&i)))
}

/// The minimal Janet completion of minimal generators: add the lexicographically least missing prolongation.
fn janet_closure(mut set: Vec<Vec<u64>>) -> Vec<Vec<u64>> {
    loop {
        let cones: Vec<_> = set.iter().map(|u| (u, janet_variables(u, &set))).collect();
        let prolongations = cones.iter().flat_map(|(u, variables)| {
            let prolong = |i| u.iter().enumerate().map(|(j, e)| e + u64::from(i == j)).collect::<Vec<_>>();
            (0..u.len()).filter(|i| !variables.contains(i)).map(prolong)
        });
        match prolongations.filter(|m| !cones.iter().any(|(u, variables)| in_cone(m, u, variables))).min() {
            Some(missing) => set.push(missing),
            None => return set,
        }
    }
}

fn check_janet(basis: &Basis, cones: &[Cone], cx: &Context) {
    let (ring, vars) = (basis.ring(), basis.ring().variables().len());
    let leads: Vec<_> = cones.iter().map(|cone| lead(&cone.polynomial)).collect();
    let divisor = |m: &[u64]| {
        let mut found = cones.iter().zip(&leads).filter(|(cone, u)| in_cone(m, u, &cone.multiplicative_variables));
        found.next().map(|(cone, _)| &cone.polynomial).inspect(|_| assert!(found.next().is_none(), "cones overlap"))
    };
    let series = Ring::new(Coefficients::Rationals, &["t"], Order::DegRevLex).unwrap();
    let mut numerator = String::from("1");
    for (cone, u) in cones.iter().zip(&leads) {
        assert_eq!(cone.multiplicative_variables, janet_variables(u, &leads));
        assert_eq!(cone.polynomial.leading_coefficient(cx).unwrap(), ring.constant(1));
        assert!(support(&cone.polynomial)[1..].iter().all(|m| divisor(m).is_none()), "a tail is not reduced");
        assert!(reduce(cone.polynomial.clone(), basis.groebner(), cx).is_zero());
        for x in &ring.generators()[..vars] {
            assert!(head_reduce(cone.polynomial.mul(x, cx).unwrap(), divisor, cx).is_zero());
        }
        numerator += &format!("-t^{}*(1-t)^{}", u.iter().sum::<u64>(), vars - cone.multiplicative_variables.len());
    }
    assert_eq!(basis.hilbert(cx).unwrap().numerator, series.parse(&numerator, cx).unwrap());
    for pair in leads.windows(2) {
        let sum = monomial(ring, pair[0].clone()).add(&monomial(ring, pair[1].clone()), cx).unwrap();
        assert_eq!(lead(&sum), pair[1], "not ascending");
    }
    let minimal = leads.iter().filter(|u| leads.iter().all(|v| v == *u || !divides(v, u)));
    assert!(basis.groebner().iter().eq(minimal.map(|u| divisor(u).unwrap())));
    assert_eq!(janet_closure(basis.groebner().iter().map(lead).collect()).len(), leads.len(), "not minimal");
}

fn check(system: &(Ring, Vec<Poly>)) -> Basis {
    let (cx, basis) = (&Context::new(), complete(system, "gerdt"));
    for algorithm in ["auto", "buchberger"] {
        assert_eq!(basis.groebner(), complete(system, algorithm).groebner(), "{:?}", system.1);
    }
    let generators: Vec<Poly> = system.1.iter().map(|g| g.to_ring(basis.ring(), cx).unwrap()).collect();
    let textbook = textbook_basis(&generators, cx);
    assert!(basis.groebner().iter().all(|g| reduce(g.clone(), &textbook, cx).is_zero()));
    assert!(textbook.iter().all(|g| reduce(g.clone(), basis.groebner(), cx).is_zero()));
    assert!(basis.normal_forms(&system.1, cx).unwrap().iter().all(Poly::is_zero));
    check_janet(&basis, &basis.janet(cx).unwrap(), cx);

    let one = basis.ring().constant(1);
    let sum = basis.ring().generators().iter().fold(one, |sum, x| sum.add(x, cx).unwrap());
    let poly = sum.pow(2, cx).unwrap().div_exact(&basis.ring().constant(5), cx).unwrap();
    let normal = basis.normal_form(&poly, cx).unwrap();
    assert!(support(&normal).iter().all(|m| basis.groebner().iter().all(|g| !divides(&lead(g), m))));
    assert!(reduce(poly.sub(&normal, cx).unwrap(), basis.groebner(), cx).is_zero());
    basis
}

const ORDERS: [&str; 6] = [
    "degrevlex",
    "deglex",
    "lex",
    "weighted(3,1,2)",
    "block(lex:1,degrevlex:2)",
    "matrix([[0,1,2],[1,-1,0],[0,0,-1]])",
];

fn random_system(state: &mut u64, factors: &[&str], terms: u64) -> String {
    let mut below = |bound: u64| {
        *state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (*state >> 33) % bound
    };
    let mut text = String::new();
    for _ in 0..2 + below(2) {
        for _ in 0..2 + below(terms - 1) {
            text += &format!("{:+}", below(19) as i64 - 9);
            (0..below(4)).for_each(|_| text += &format!("*{}", factors[below(factors.len() as u64) as usize]));
        }
        text += ",";
    }
    text + "0"
}

#[test]
fn random_systems_meet_the_definitions() {
    let mut state = 1;
    for modulus in [0, 2, 3, 32003, (1 << 63) - 25, (1 << 127) - 1] {
        for order in ORDERS.repeat(4) {
            check(&read(&random_system(&mut state, &["x", "y", "z"], 3), "x,y,z", "", modulus, order));
        }
    }
}

#[test]
fn random_systems_with_parameters_meet_the_definitions() {
    let mut state = 2;
    for modulus in [0, 2, 101, (1 << 127) - 1] {
        for order in ORDERS {
            check(&read(&random_system(&mut state, &["x", "y", "z", "a", "(a+b)"], 2), "x,y,z", "a,b", modulus, order));
        }
    }
}

#[test]
fn gerdts_example() {
    let cones = check(&read("x1^2*x2, x2*x3^2, x3^3", "", "", 0, "degrevlex")).janet(&Context::new()).unwrap();
    let polys = shown(cones.iter().map(|cone| &cone.polynomial));
    assert_eq!(polys, "x3^3, x2*x3^2, x1^2*x2, x1*x3^3, x1*x2*x3^2, x1^2*x3^3");
    let variables: Vec<_> = cones.iter().map(|cone| &cone.multiplicative_variables[..]).collect();
    assert_eq!(variables, [&[2][..], &[1, 2], &[0, 1, 2], &[2], &[1, 2], &[0, 2]]);
}

#[test]
fn examples_of_gerdt_zinin_and_of_lange_hegermann_robertz() {
    assert_eq!(shown(check(&read("x*y+x+1, x^2+x, y^2+y", "", "", 2, "degrevlex")).groebner()), "y, x + 1");
    let basis = check(&read("f*g^2, f^2*g, g*d^2, f*d^2", "d,f,g", "", 0, "lex"));
    let cones = basis.janet(&Context::new()).unwrap();
    assert_eq!(shown(cones.iter().map(|cone| &cone.polynomial)), "f*g^2, f^2*g, d*f*g^2, d*f^2*g, d^2*g, d^2*f");
}

#[test]
fn small_fields_zero_generators_and_parameters() {
    let groebner = |text, params, modulus, order| shown(check(&read(text, "", params, modulus, order)).groebner());
    assert_eq!(groebner("x^2+1, x*y, y*z+1", "", 2, "degrevlex"), "1");
    assert_eq!(
        groebner("0, x^2+y^2+z^2, x+y+z, x+y*z", "", 257, "degrevlex"),
        "x + y + z, y*z + 256*y + 256*z, y^2 + z^2 + y + z, z^3 + y + z"
    );
    assert_eq!(groebner("x+a*y, x+y", "a", 0, "lex"), "y, x");
}

#[test]
fn no_prime_is_unlucky() {
    let p = "(2*3*5*7*32003*(2^31-1)*(2^61-1)*(2^63-25))";
    let basis = check(&read(&format!("x^2+{p}*y+1, x*y+z+1"), "", "", 0, "degrevlex"));
    let expected = basis.ring().parse(&format!("y^2 + (y - x*z - x)/{p}"), &Context::new()).unwrap();
    assert_eq!(basis.groebner()[0], expected);
}

fn check_hilbert(basis: &Basis, numerator: &str, polynomial: &str, dimension: i64, degree: impl Into<BigInt>) {
    let cx = &Context::new();
    let hilbert = basis.hilbert(cx).unwrap();
    let series = |text| hilbert.numerator.ring().parse(text, cx).unwrap();
    assert_eq!((&hilbert.numerator, &hilbert.polynomial), (&series(numerator), &series(polynomial)));
    assert_eq!((hilbert.dimension, &hilbert.degree), (dimension, &degree.into()));
}

#[test]
fn degenerate_ideals() {
    for (text, vars, groebner, numerator, polynomial, dimension) in [
        ("[]", "", "", "1", "0", 0),
        ("0, 0", "", "", "1", "0", 0),
        ("6, 4", "", "1", "0", "0", -1),
        ("[]", "x,y,z", "", "1", "(t+1)*(t+2)/2", 3),
        ("0", "x", "", "1", "1", 1),
        ("x, x+2", "x,y", "1", "0", "0", -1),
        ("2*x, 2*x, 3*x", "x,y", "x", "1-t", "1", 1),
    ] {
        let basis = check(&read(text, vars, "", 0, "degrevlex"));
        assert_eq!(shown(basis.groebner()), groebner);
        assert_eq!(basis.ring().coefficients(), &Coefficients::Rationals);
        check_hilbert(&basis, numerator, polynomial, dimension, i32::from(dimension >= 0));
    }
}

#[test]
fn hilbert_series_of_curves() {
    check_hilbert(&basis("x*z-y^2, y*w-z^2, x*w-y*z"), "1-3*t^2+2*t^3", "3*t+1", 2, 3);
    check_hilbert(&basis("x^5+y^5+z^5"), "1-t^5", "5*t-5", 2, 5);
}

#[test]
fn minors_of_a_generic_4_by_11_matrix() {
    let pairs = |n: usize| (0..n).flat_map(move |j| (0..j).map(move |i| (i, j)));
    let minor = |(i, k), (j, l)| format!("x{}*x{} - x{}*x{}\n", 11 * i + j, 11 * k + l, 11 * i + l, 11 * k + j);
    let minors: String = pairs(4).flat_map(|rows| pairs(11).map(move |columns| minor(rows, columns))).collect();
    let basis = basis(&minors);
    assert_eq!(basis.groebner().len(), 330);
    let binomial = |n| (1..=n).map(|k| format!("((t+{k})/{k})")).collect::<Vec<_>>().join("*");
    let polynomial = format!("{}*{}", binomial(3), binomial(10));
    check_hilbert(&basis, "(1+30*t+135*t^2+120*t^3)*(1-t)^30", &polynomial, 14, 286);
}

#[test]
fn high_powers_are_not_listed() {
    let system = read(&(1..=6).map(|i| format!("x{i}^10923\n")).collect::<String>(), "", "", 0, "degrevlex");
    for algorithm in ["auto", "gerdt", "buchberger"] {
        let basis = complete(&system, algorithm);
        assert_eq!(shown(basis.groebner()), shown(system.1.iter().rev()));
        check_hilbert(&basis, "(1-t^10923)^6", "0", 0, BigInt::from(10923).pow(6));
        assert_eq!(basis.janet(&Context::new()).unwrap_err().kind(), ErrorKind::Limit);
    }
}

#[test]
fn exponents_never_wrap() {
    let cx = &Context::new();
    let large = complete(&read("x - y^(2^40), x^2 - 1", "", "", 0, "lex"), "auto");
    assert_eq!(shown(large.groebner()), "y^2199023255552 - 1, x - y^1099511627776");
    let (ring, generators) = read("x - y^(2^62), x^2 - 1", "", "", 0, "lex");
    assert_eq!(Basis::new(&ring, &generators, cx).unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!(basis("x^(2^62), y^(2^62)").hilbert(cx).unwrap_err().kind(), ErrorKind::Limit);
}

fn cyclic(n: usize, modulus: u128) -> (Ring, Vec<Poly>) {
    let product = |start: usize, len| (start..start + len).map(|i| format!("x{}", i % n)).collect::<Vec<_>>().join("*");
    let sums = (1..n).map(|len| (0..n).map(|start| product(start, len)).collect::<Vec<_>>().join("+") + ",");
    read(&format!("{}{}-1", sums.collect::<String>(), product(0, n)), "", "", modulus, "degrevlex")
}

#[test]
fn cyclic_roots() {
    for (n, modulus, elements, roots) in [(5, 0, 20, 70), (6, 32003, 45, 156)] {
        let basis = complete(&cyclic(n, modulus), "gerdt");
        assert_eq!(basis.groebner(), complete(&cyclic(n, modulus), "buchberger").groebner());
        assert_eq!((basis.groebner().len(), basis.hilbert(&Context::new()).unwrap().degree), (elements, roots.into()));
    }
}

#[test]
fn homogenising_changes_no_result() {
    let cx = &Context::new();
    let katsura = "a+2*b+2*c+2*d+2*e-1, a^2+2*b^2+2*c^2+2*d^2+2*e^2-a, 2*a*b+2*b*c+2*c*d+2*d*e-b,
                   b^2+2*a*c+2*b*d+2*c*e-c, 2*b*c+2*a*d+2*b*e-d";
    for (system, roots) in [(read(katsura, "", "", 0, "lex"), 16), (cyclic(6, 0), 156)] {
        let basis = complete(&system, "auto");
        assert!(basis.normal_forms(&system.1, cx).unwrap().iter().all(Poly::is_zero));
        assert_eq!(basis.hilbert(cx).unwrap().degree, roots.into());
        assert_eq!(Basis::new(basis.ring(), basis.groebner(), cx).unwrap().groebner(), basis.groebner());
    }
    // Too long for the first direct attempt, and with much at infinity.
    let basis = complete(&read("x^9000 - y, x - z^1000, z^1001 - 1", "", "", 101, "lex"), "auto");
    assert_eq!(shown(basis.groebner()), "z^1001 + 100, y + 100*z^9, x + 100*z^1000");
}

#[test]
fn limits_and_bad_arguments() {
    let (ring, generators) = cyclic(9, 32003);
    let failure = |set: &dyn Fn(&mut Context)| {
        let mut cx = Context::new();
        set(&mut cx);
        Basis::new(&ring, &generators, &cx).unwrap_err().kind()
    };
    assert_eq!(failure(&|cx| cx.cancel()), ErrorKind::Cancelled);
    assert_eq!(failure(&|cx| cx.set_deadline(Some(Instant::now() + Duration::from_millis(20)))), ErrorKind::Limit);
    assert_eq!(failure(&|cx| cx.set_memory_budget(Some(200_000))), ErrorKind::Limit);
    assert_eq!(failure(&|cx| cx.set_algorithm(Some("heap"))), ErrorKind::BadArgument);
    let (other, cx) = (basis("x"), &Context::new());
    assert_eq!(Basis::new(other.ring(), &generators, cx).unwrap_err().kind(), ErrorKind::BadArgument);
    assert_eq!(other.normal_form(&generators[0], cx).unwrap_err().kind(), ErrorKind::BadArgument);
}
