//! The limits of docs/limits.md, and short input that asks for vast work.

use eliminant::{
    Coefficients, Construction, Context, ElementaryFunction, ErrorKind, FermatCurve, FermatRing, Matrix, Order,
    PdeSystem, Poly, ProjectionHeuristic, Reader, RealFormula, Result, Ring, Series, TriangularKind, Unknowns,
    WeilAlgebra, prove_incidence,
};
use std::process::Command;

/// One thread and a budget of 8 MB.
fn tight() -> Context {
    let mut cx = Context::new();
    cx.set_threads(1);
    cx.set_memory_budget(Some(8 << 20));
    cx
}

fn names(count: usize, between: &str) -> String {
    (0..count).map(|i| format!("x{i}")).collect::<Vec<_>>().join(between)
}

fn ring_of(count: usize) -> Ring {
    Ring::new(Coefficients::Rationals, &names(count, ",").split(',').collect::<Vec<_>>(), Order::DegRevLex).unwrap()
}

fn read(text: &str) -> Result<(Ring, Vec<Poly>)> {
    Reader::default().polys(text, &tight())
}

fn poly(text: &str) -> Poly {
    read(text).unwrap().1.swap_remove(0)
}

fn nested(depth: usize, before: &str, core: &str, after: &str) -> String {
    [&before.repeat(depth), core, &after.repeat(depth)].concat()
}

#[track_caller]
fn assert_fails<T>(result: Result<T>, kind: ErrorKind, cause: &str) {
    let error = result.err();
    assert!(error.as_ref().is_some_and(|e| e.kind() == kind && e.message().contains(cause)), "{error:?}");
}

#[track_caller]
fn assert_limit<T>(result: Result<T>, cause: &str) {
    assert_fails(result, ErrorKind::Limit, cause);
}

#[test]
fn numbers_and_rings() {
    assert_eq!(poly("x^(2^63 - 1)").degree(0), Ok(Some(i64::MAX as u64)));
    assert_limit(read("x^(2^63 - 1)*x"), "the limit is 2^63 - 1");
    assert_limit(read(&format!("x^{}", "9".repeat(1 << 20))), "the limit is 2^63 - 1");
    assert_limit(read("2^(2^35 + 1)"), "an integer would have about");
    let ring = |modulus: &str, order: &str| Ring::new(modulus.parse()?, &["x", "y"], order.parse()?);
    assert_fails(ring("2^8192 - 1", "lex"), ErrorKind::BadArgument, "is not prime");
    assert_limit(ring("2^8192 + 1", "lex"), "the limit is 8192");
    assert_limit(ring("2^(10^9)", "lex"), "is too large");
    assert_limit(ring(&nested(3000, "1*", "7", ""), "lex"), "the limit is 4096 characters");
    assert!(ring("Q", "weighted(2147483647,1)").is_ok());
    assert_fails(ring("Q", "weighted(2147483648,1)"), ErrorKind::BadArgument, "2^31");
    assert_fails(ring("Q", "matrix([[1,1],[0,-2147483648]])"), ErrorKind::BadArgument, "2^31");
    let blocks = ring("Q", &nested(100_000, "block(", "lex", ":2)")).unwrap_err();
    assert!(blocks.message().contains("is not a monomial order") && blocks.message().len() < 300);
    let mut reader = Reader::default();
    reader.variables = Some("x,".repeat((1 << 20) + 1));
    assert_limit(reader.polys("x", &tight()), "more than 1048576 names");
    assert_limit(Matrix::new(&ring_of(1), 1 << 32, 0, Vec::new()), "too large");
}

#[test]
fn nesting_needs_little_stack() {
    let body = || {
        let (ring, unknowns, cx) = (ring_of(1), Unknowns::named("u").unwrap(), tight());
        let readers: [&dyn Fn(&str) -> _; 4] = [
            &|text| ring.parse(text, &cx).map(drop),
            &|text| Reader::default().operators("", text, &cx).map(drop),
            &|text| PdeSystem::differential(&ring, &unknowns, text, &cx).map(drop),
            &|text| text.parse::<ElementaryFunction>().map(drop),
        ];
        for read in readers {
            assert_eq!(read(&nested(10_000, "(", "x0", ")")), Ok(()));
            assert_limit(read(&nested(10_001, "(", "x0", ")")), "more than 10000 deep");
        }
        assert_eq!(poly(&format!("x^{}", nested(31, "(", "2", ")"))), poly("x^2"));
        assert_limit(read(&format!("x^{}", nested(32, "(", "2", ")"))), "more than 32 deep");
        let claim = |depth| format!("number k; prove {} = k", nested(depth, "(", "k", ")"));
        assert!(Construction::parse(&claim(24), &cx).is_ok());
        assert_fails(Construction::parse(&claim(25), &cx), ErrorKind::Parse, "more than 24 deep");

        let (cx, x) = (Context::new(), Series::new(&poly("x"), &[0], &cx).unwrap());
        let sum = (0..20_000).fold(x.clone(), |sum, _| sum.add(&x).unwrap());
        assert_eq!(sum.truncate(2, &cx).unwrap().to_string(), "20001*x");
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(body).unwrap().join().unwrap();
}

#[test]
fn limits_of_single_operations() {
    let (cx, x) = (tight(), poly("x - 1"));
    assert_limit(x.real_roots(1_000_001, &cx), "the limit is 1000000");
    assert_limit(x.root_radii(9, &cx), "at most 8 digits");
    let (line, power) = read("x^16385").unwrap();
    assert_limit(WeilAlgebra::new(&line, &power, &cx), "is 16384");
    let value = |text: &str| text.parse::<ElementaryFunction>()?.derivatives(&[""; 0], &[], &[], 5, &cx);
    assert_limit(value("exp(10^6)"), "10^±300000");
    assert_limit(value(&"1e100000*".repeat(101)), "add up to more than 10000000");
    assert_fails(value("1e100001"), ErrorKind::Parse, "the power of ten is too large");
    assert_limit(
        "exp(1)".parse::<ElementaryFunction>().unwrap().derivatives(&[""; 0], &[], &[], 40_000, &cx),
        "131072",
    );

    let (ring, polys) = read(&names(1001, "+")).unwrap();
    assert_limit(ring.triangular_decomposition(&polys, &[], TriangularKind::Complete, &cx), "is 1000");
    let (ring, polys) = read(&names(9, "+")).unwrap();
    assert_limit(ring.projection_order(&polys, ProjectionHeuristic::Sotd, &cx), "at most 8 variables");
    let answer = |text: &str| Construction::parse(text, &cx)?.answer(&cx);
    assert_limit(answer(&format!("point {}; prove x1 = x2", names(2100, " "))), "the limit is 4096");
    assert!(answer("number k; prove k^1001 = 1").is_err_and(|error| error.message().contains("1000")));
    assert_limit(prove_incidence(&format!("collinear({})", names(65, ",")), &cx), "more than 64 points");
    let lines = format!("collinear({}), collinear(x0,x1,x2)", names(64, ","));
    assert_limit(prove_incidence(&lines, &cx), "more than 4096 incidences");

    assert_limit(FermatCurve::new(1_000_000_001), "the limit is 1000000000");
    let curve = FermatCurve::new(4097).unwrap();
    let trivial = [curve.parse_irreducible("0,0,triv").unwrap()];
    assert_limit(curve.coefficients(FermatRing::Ideal, &trivial, 3, &cx), "the limit is 4096");
    let order = PdeSystem::differential(&ring_of(1), &Unknowns::named("u").unwrap(), "diff(u,x0$4294967296)", &cx);
    assert_fails(order, ErrorKind::Parse, "below 2^32");
}

/// Each of these would take gigabytes, and says so beforehand.
#[test]
fn vast_work_is_declared() {
    let cx = tight();
    assert_limit(poly("x^30000 + x + 1").sturm_habicht(0, &cx), "memory budget");
    assert_limit(Matrix::new(&ring_of(1), u32::MAX as usize, 0, Vec::new()).unwrap().to_text(&cx), "memory budget");
    let sum = ring_of(3000).parse(&names(3000, "+"), &Context::new()).unwrap();
    assert_limit(Matrix::new(sum.ring(), 2, 2, vec![sum.clone(); 4]).unwrap().charpoly("t", &cx), "memory budget");
    let wide = Matrix::new(&ring_of(1), 0, u32::MAX as usize, Vec::new()).unwrap();
    assert_limit(wide.syzygies(&cx), "memory budget");
    assert_limit(Matrix::new(sum.ring(), 2, 2, vec![sum.clone(); 4]).unwrap().rank(&cx), "memory budget");
    for text in [
        "(2^4000000), ".repeat(10_000),
        nested(9000, "2^4000000*(", "x", ")"),
        nested(9000, "(2^4000000)*(", "x", ")"),
        (1u64 << 60..).take(20_000).map(|n| format!("+x^{n}/{n}")).collect(),
        names(20_000, "+") + "+" + &names(20_000, "*"),
    ] {
        assert_limit(read(&text), "memory budget");
    }
    for text in ["2^4000000, ".repeat(10_000), nested(9000, "2^4000000*(", "dx", ")")] {
        assert_limit(Reader::default().operators("", &text, &cx), "memory budget");
    }
}

/// Neither may first spend its budget on a method that cannot succeed.
#[test]
fn hopeless_decompositions_and_resultants_are_refused_first() {
    let (ring, cx) = (ring_of(100_000), tight());
    let polys = ["x0^2 + x99999", "x0*x1 + x5"].map(|text| ring.parse(text, &cx).unwrap());
    assert_limit(ring.triangular_decomposition(&polys, &[], TriangularKind::Complete, &cx), "triangular sets is 1000");
    assert_limit(ring.comprehensive_triangular_decomposition(&polys, &[], &cx), "triangular sets is 1000");
    // The 2^32 terms of the divided difference take 16 bytes each.
    let (ring, polys) = read("x^4294967296 - a, x - b").unwrap();
    assert_limit(ring.dixon_matrix(&polys, &[ring.index_of("x").unwrap()], &cx), "68.7 GB");
}

/// Putting the conjunction together after each substitution would pass the budget.
#[test]
fn a_long_chain_of_equations_takes_linear_memory() {
    let chain: String = (0..1200).map(|i| format!("x{} = x{i} + 1 and ", i + 1)).collect();
    let eliminated = |rest: &str| {
        let text = format!("exists {}: {chain} {rest}", names(1201, ","));
        RealFormula::parse(&text, &tight()).unwrap().eliminate_quantifiers(&tight()).unwrap()
    };
    assert_eq!(eliminated("x0 > 0 and x1200 = a"), "a > 1200");
    assert_eq!(eliminated("x0 > 0 and x1200 < 1200"), "false");
    assert_eq!(eliminated("x0 > 0 and x1200 < 1201"), "true");
}

/// For n variables the dense matrix of the order would take 8n² bytes.
#[test]
fn few_of_many_variables() {
    let (ring, cx) = (ring_of(30_000), tight());
    let [a, b, three] = ["x0^2 + x29999", "x0*x1 + x5", "3"].map(|text| ring.parse(text, &cx).unwrap());
    assert_eq!(a.taylor_shift(0, &three, &cx).unwrap().to_string(), "x0^2 + 6*x0 + x29999 + 9");
    assert_eq!(ring.interpolate(1, &[three], std::slice::from_ref(&a), &cx).as_ref(), Ok(&a));
    assert_eq!(a.div_rem(&b, &cx), Ok((ring.constant(0), a.clone())));
    assert_limit(ring.intersection_multiplicity(&[a, b], &[], &cx), "memory budget");
}

#[test]
fn a_long_coefficient_needs_no_long_prime() {
    let (ring, values) = read("7^100000 + 0*x, 8*7^100000").unwrap();
    assert_eq!(ring.interpolate_sparse(&values, &Context::new()), ring.parse("7^100000*x^3", &tight()));
}

/// Runs one of the tests below in a process with 600 MB of address space.
#[cfg(target_os = "linux")]
fn is_confined(test: &str) -> bool {
    if std::env::var_os("CONFINED").is_some() {
        return true;
    }
    let script = format!("ulimit -v 600000 && CONFINED=1 exec \"$0\" --exact {test}");
    let output = Command::new("sh").args(["-c", &script]).arg(std::env::current_exe().unwrap()).output().unwrap();
    assert!(String::from_utf8_lossy(&output.stdout).contains("ok. 1 passed"), "{output:?}");
    false
}

#[test]
#[cfg(target_os = "linux")]
fn threads_leave_address_space_for_the_work() {
    if is_confined("threads_leave_address_space_for_the_work") {
        let (a, mut cx) = (poly("(1 + x + y + z + t)^10"), Context::new());
        cx.set_threads(512);
        assert_eq!(a.mul(&a, &cx).unwrap().term_count(), 10626);
    }
}

#[test]
#[cfg(target_os = "linux")]
fn checkpoints_notice_memory_that_was_not_declared() {
    if is_confined("checkpoints_notice_memory_that_was_not_declared") {
        let (x, cx, mut hoard) = (poly("x"), Context::new(), Vec::new());
        let step = |_| {
            hoard.push(Vec::<u8>::with_capacity(1 << 20));
            std::thread::sleep(std::time::Duration::from_millis(2));
            x.mul(&x, &cx).map(drop)
        };
        let outcome = (0..1000).try_for_each(step);
        drop(hoard);
        assert_limit(outcome, "the memory is running out");
        assert_eq!(x.mul(&x, &cx), Ok(poly("x^2")));
    }
}

#[test]
fn memory_follows_the_exponents_that_are_not_zero() {
    // With an exponent for every variable, the square would take 50 MB.
    let (ring, cx) = (ring_of(5000), &tight());
    let sum = ring.parse(&(0..5000).step_by(25).map(|i| format!("+x{i}")).collect::<String>(), cx).unwrap();
    let square = sum.pow(2, cx).unwrap();
    assert_eq!(square.term_count(), 200 * 201 / 2);
    assert_eq!(ring.parse(&square.to_text(cx).unwrap(), cx).unwrap(), square);
    assert_eq!(square.div_exact(&sum, cx).unwrap(), sum);
    let next = square.add(&ring.constant(1), cx).unwrap();
    assert_eq!(next.div_rem(&sum, cx).unwrap(), (sum.clone(), ring.constant(1)));
    let twice = sum.add(&sum, cx).unwrap();
    assert_eq!(square.derivative(25, cx).unwrap(), twice);
    assert_eq!(square.gcd(&square.add(&twice, cx).unwrap(), cx).unwrap(), sum);
    for (coordinate, value) in [("2", 160_000), ("1/2", 10_000)] {
        let point = vec![ring.parse(coordinate, cx).unwrap(); 5000];
        assert_eq!(square.evaluate(&point, cx).unwrap(), ring.constant(value));
    }
    assert_fails(square.pow(2, cx), ErrorKind::Limit, "memory budget");
}
