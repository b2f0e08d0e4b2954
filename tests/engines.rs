//! F4, lifting, changes of order and proofs, against Gerdt's algorithm and against what is known of standard systems.

use eliminant::{Basis, Coefficients, Context, ErrorKind, Poly, Reader, Ring};

type System = (Ring, Vec<Poly>);

const FIELDS: [u128; 8] = [0, 2, 3, 257, 32003, (1 << 31) - 1, (1 << 63) - 25, (1 << 127) - 1];

/// A modulus of 0 means Q.
fn read(text: &str, vars: &str, modulus: u128, order: &str) -> System {
    let mut reader = Reader::default();
    reader.coefficients =
        Some(if modulus > 0 { Coefficients::Modular(modulus.into()) } else { Coefficients::Rationals });
    (reader.variables, reader.order) = (Some(vars.into()), order.parse().unwrap());
    reader.polys(text, &Context::new()).unwrap()
}

fn forcing(algorithm: &str) -> Context {
    let mut cx = Context::new();
    cx.set_algorithm(Some(algorithm));
    cx.set_seed(Some(7));
    cx
}

fn complete((ring, generators): &System, algorithm: &str) -> Basis {
    Basis::new(ring, generators, &forcing(algorithm)).unwrap()
}

fn names(n: usize) -> String {
    (0..n).map(|i| format!("x{i}")).collect::<Vec<_>>().join(",")
}

fn joined(parts: impl Iterator<Item = String>, between: &str) -> String {
    parts.collect::<Vec<_>>().join(between)
}

fn cyclic(n: usize, modulus: u128, order: &str) -> System {
    let run = |start: usize, length: usize| joined((0..length).map(|k| format!("x{}", (start + k) % n)), "*");
    let sums = joined((1..n).map(|length| joined((0..n).map(|start| run(start, length)), "+")), ",");
    read(&format!("{sums}, {} - 1", run(0, n)), &names(n), modulus, order)
}

/// It has 2^n solutions.
fn katsura(n: i64, modulus: u128, order: &str) -> System {
    let products = |m: i64| joined((m - n..=n).map(|i| format!("x{}*x{}", i.abs(), (m - i).abs())), "+");
    let rows = joined((0..n).map(|m| format!("{} - x{m}", products(m))), ",");
    read(
        &format!("{rows}, {} - 1", joined((-n..=n).map(|i| format!("x{}", i.abs())), "+")),
        &names(n as usize + 1),
        modulus,
        order,
    )
}

fn below(state: &mut u64, bound: u64) -> u64 {
    *state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
    (*state >> 33) % bound
}

fn random(state: &mut u64, vars: u64, count: u64, terms: u64, degree: u64) -> String {
    let mut term = || {
        let coefficient = format!("{:+}", below(state, 19) as i64 - 9);
        (0..below(state, degree + 2).min(degree)).fold(coefficient, |term, _| format!("{term}*x{}", below(state, vars)))
    };
    joined((0..count).map(|_| (0..terms).map(|_| term()).collect()), ",")
}

#[test]
fn every_engine_gives_the_same_basis() {
    let mut state = 1;
    for modulus in FIELDS {
        for order in ["degrevlex", "deglex", "lex", "weighted(3,1,2)", "block(degrevlex:1,degrevlex:2)"].repeat(3) {
            let (count, terms) = (2 + below(&mut state, 2), 2 + below(&mut state, 3));
            let text = random(&mut state, 3, count, terms, 3);
            let system = read(&text, &names(3), modulus, order);
            let expected = complete(&system, "gerdt");
            let finite = expected.hilbert(&Context::new()).unwrap().dimension <= 0;
            for algorithm in ["f4", "hilbert", "fglm"] {
                match Basis::new(&system.0, &system.1, &forcing(algorithm)) {
                    Ok(basis) => {
                        assert_eq!(basis.groebner(), expected.groebner(), "{algorithm}, {order}, {modulus}: {text}")
                    }
                    Err(error) => {
                        assert_eq!((error.kind(), algorithm, finite), (ErrorKind::Unsupported, "fglm", false))
                    }
                }
            }
        }
    }
}

#[test]
fn large_matrices_agree_with_gerdt_on_any_number_of_threads() {
    let mut state = 2;
    for modulus in FIELDS {
        let dense = read(&random(&mut state, 5, 4, 30, 2), &names(5), modulus, "degrevlex");
        let sparse = read(&random(&mut state, 6, 4, 3, 3), &names(6), modulus, "deglex");
        for system in [katsura(5, modulus, "degrevlex"), cyclic(5, modulus, "degrevlex"), dense, sparse] {
            let (expected, mut cx) = (complete(&system, "gerdt"), forcing("f4"));
            for threads in [1, 3] {
                cx.set_threads(threads);
                assert_eq!(Basis::new(&system.0, &system.1, &cx).unwrap().groebner(), expected.groebner(), "{modulus}");
            }
        }
    }
}

/// These have enough pairs in a degree for random combinations to start from the smallest alone.
#[test]
fn random_combinations_span_what_all_rows_do() {
    for modulus in [257, (1 << 31) - 1] {
        for (ring, generators) in [katsura(9, modulus, "degrevlex"), cyclic(7, modulus, "degrevlex")] {
            let mut cx = forcing("f4");
            let probable = Basis::new(&ring, &generators, &cx).unwrap();
            cx.set_certify(true);
            assert_eq!(probable.groebner(), Basis::new(&ring, &generators, &cx).unwrap().groebner(), "{modulus}");
        }
    }
}

/// A proof leaves out the rows that the series of a regular sequence spares, until a rank falls short or a degree falls.
#[test]
fn proofs_in_finite_fields_agree_with_gerdt() {
    let mut state = 3;
    for modulus in [2, 257, (1 << 31) - 1] {
        for round in 0..30 {
            let text = random(&mut state, 4, 1 + round % 5, [2, 4, 20][round as usize % 3], 2 + round % 2);
            let system = read(&text, &names(4), modulus, "degrevlex");
            let mut cx = forcing("f4");
            cx.set_certify(true);
            let basis = Basis::new(&system.0, &system.1, &cx).unwrap();
            assert!(basis.is_proved());
            assert_eq!(basis.groebner(), complete(&system, "gerdt").groebner(), "{modulus}: {text}");
        }
    }
}

#[test]
fn standard_systems_have_their_known_degrees() {
    let cx = &Context::new();
    for (system, size, degree) in [(cyclic(7, 32003, "degrevlex"), 209, 924), (katsura(7, 0, "degrevlex"), 74, 128)] {
        let basis = complete(&system, "auto");
        assert_eq!((basis.groebner().len(), basis.hilbert(cx).unwrap().degree), (size, degree.into()));
        assert!(basis.normal_forms(&system.1, cx).unwrap().iter().all(Poly::is_zero));
    }
}

#[test]
fn janet_bases_by_matrices_are_those_by_prolongations() {
    let cx = &Context::new();
    for system in [katsura(5, 0, "degrevlex"), cyclic(6, 0, "degrevlex")] {
        let (lifted, exact) = (complete(&system, "f4"), complete(&system, "gerdt"));
        assert!(!lifted.is_proved() && exact.is_proved());
        assert_eq!(lifted.janet(cx).unwrap(), exact.janet(cx).unwrap());
    }
    let basis = complete(&katsura(6, 101, "degrevlex"), "f4");
    let janet: Vec<Poly> = basis.janet(cx).unwrap().into_iter().map(|cone| cone.polynomial).collect();
    assert!(janet.len() > basis.groebner().len());
    assert!(basis.normal_forms(&janet, cx).unwrap().iter().all(Poly::is_zero));
}

#[test]
fn changes_of_order_agree() {
    for modulus in [0, 2, 32003] {
        for order in ["lex", "block(degrevlex:2,degrevlex:3)"] {
            for system in [katsura(4, modulus, order), cyclic(5, modulus, order)] {
                assert_eq!(complete(&system, "f4").groebner(), complete(&system, "hilbert").groebner());
            }
        }
    }
    assert_eq!(complete(&cyclic(5, 0, "lex"), "auto").groebner().len(), 11);
}

#[test]
fn certified_bases_are_proved_and_unchanged() {
    let cx = &Context::new();
    let curve = read("x0 - x3^5 - 3*x3^2, x1 - x3^4 + 7*x3, x2 - 2*x3^3 - x3", "x3,x0,x1,x2", 0, "lex");
    let graded = [katsura(5, 0, "degrevlex"), cyclic(6, 0, "degrevlex"), katsura(7, 32003, "degrevlex")];
    for system in graded.into_iter().chain([katsura(4, 0, "lex"), curve]) {
        let basis = complete(&system, "f4");
        let certified = basis.certify(cx).unwrap();
        assert!(!basis.is_proved() && certified.is_proved());
        assert_eq!(basis.groebner(), certified.groebner());
        let mut sure = forcing("f4");
        sure.set_certify(true);
        assert!(Basis::new(&system.0, &system.1, &sure).unwrap().is_proved());
    }
    assert!(complete(&katsura(6, 3, "degrevlex"), "f4").is_proved());
    assert!(complete(&read("x0^2 - x1, x0*x1 - 1, x1^3 + x2", &names(3), 0, "lex"), "auto").is_proved());
}

#[test]
fn degenerate_input_and_growing_exponents() {
    let twelve = names(12);
    let cases = [
        ("[]", "x0"),
        ("0, 0", "x0,x1"),
        ("5", "x0,x1"),
        ("x0^2 + 1, x0*x1, x1*x2 + 1", "x0,x1,x2"),
        ("x0^3, x0*x1, x0*x1, x1^2", "x0,x1"),
        ("x0^70000 - x1, x1^2 - 1", "x0,x1"),
        ("x0^9*x1 - x11^15, x0*x11^9 - x1^13, x2 - x3", &twelve),
    ];
    for (text, vars) in cases {
        for (modulus, order) in [(0, "degrevlex"), (2, "lex"), (0, "lex"), (32003, "deglex")] {
            let system = read(text, vars, modulus, order);
            assert_eq!(complete(&system, "f4").groebner(), complete(&system, "buchberger").groebner(), "{text}");
        }
    }
    let mut reader = Reader::default();
    reader.parameters = "a".into();
    let (ring, generators) = reader.polys("x + a*y", &Context::new()).unwrap();
    assert_eq!(Basis::new(&ring, &generators, &forcing("fglm")).unwrap_err().kind(), ErrorKind::Unsupported);
}

#[test]
fn multiplication_matrices_commute_and_have_the_eliminant_as_characteristic_polynomial() {
    let cx = &Context::new();
    for modulus in [0, 101] {
        let basis = complete(&katsura(3, modulus, "degrevlex"), "auto");
        let monomials = basis.monomials(cx).unwrap();
        assert_eq!((monomials.len(), monomials[0].to_string(), monomials[1].to_string()), (8, "1".into(), "x3".into()));
        let [first, last] = [0, 3].map(|var| basis.multiplication_matrix(&basis.ring().generators()[var], cx).unwrap());
        assert_eq!(first.mul(&last, cx).unwrap(), last.mul(&first, cx).unwrap());
        assert_eq!(last.entry(1, 0).unwrap().to_string(), "1");
        let eliminant = complete(&katsura(3, modulus, "lex"), "auto").groebner()[0].to_string();
        assert_eq!(last.charpoly("t", cx).unwrap().to_string(), eliminant.replace("x3", "t"));
    }
    let vast = complete(&read("x^1000000000, y^1000000000", "x,y", 0, "lex"), "auto");
    assert_eq!(vast.monomials(cx).unwrap_err().kind(), ErrorKind::Limit);
    assert!(complete(&read("1", "x", 0, "lex"), "auto").monomials(cx).unwrap().is_empty());
    assert_eq!(complete(&read("x*y", "x,y", 0, "lex"), "auto").monomials(cx).unwrap_err().kind(), ErrorKind::Undefined);
}

#[test]
fn a_tail_is_reduced_by_a_lower_element_of_the_same_matrix() {
    let system = read("z^3 + x*y - z^2, x*y*z, y*z^2, x - y*z^2", "x,y,z", 32003, "degrevlex");
    assert_eq!(complete(&system, "f4").groebner(), complete(&system, "gerdt").groebner());
}
