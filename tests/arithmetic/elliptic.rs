//! Supersingular invariants against counts of points and Deuring's theorems, and orders of curves against the group
//! law.

use eliminant::{
    BigInt, Coefficients, Context, EllipticCurve, ErrorKind, Order, Poly, Reader, Ring, curve_of_order,
    hilbert_class_polynomial, is_supersingular,
};

fn field(p: impl Into<BigInt>, degree: usize) -> Ring {
    Ring::new(Coefficients::galois(&p.into(), degree, &Context::new()).unwrap(), &["x"], Order::Lex).unwrap()
}

fn integers(text: &str) -> Vec<Poly> {
    Reader::default().polys(&format!("[{text}]"), &Context::new()).unwrap().1
}

fn integer(text: &str) -> BigInt {
    integers(text)[0].to_string().parse().unwrap()
}

fn is_prime(n: u64) -> bool {
    n > 1 && (2..=n.isqrt()).all(|divisor| !n.is_multiple_of(divisor))
}

fn count_points(p: u64, a: u64, b: u64) -> u64 {
    let mut roots = vec![0; p as usize];
    (0..p).for_each(|y| roots[(y * y % p) as usize] += 1);
    1 + (0..p).map(|x| roots[(((x * x % p + a) * x + b) % p) as usize]).sum::<u64>()
}

#[test]
fn supersingular_curves_over_a_prime_field_have_p_plus_one_points() {
    let cx = Context::new();
    for p in (5..260).filter(|&p| is_prime(p)) {
        let ring = field(p, 1);
        for j in 0..p {
            let k = (1728 + p - j) % p;
            let [a, b] = match (j, k) {
                (0, _) => [0, 1],
                (_, 0) => [1, 0],
                _ => [3 * j * k % p, 2 * j * k * k % p],
            };
            let expected = count_points(p, a, b) == p + 1;
            assert_eq!(is_supersingular(&ring.constant(j), &cx).unwrap(), expected, "{j} modulo {p}");
        }
    }
    let ring = field(101, 1);
    let found: Vec<_> = (0..101).filter(|&j| is_supersingular(&ring.constant(j), &cx).unwrap()).collect();
    assert_eq!(found, [0, 3, 21, 57, 59, 64, 66]);
}

#[test]
fn every_field_has_the_number_of_supersingular_invariants_that_eichler_gives() {
    let cx = Context::new();
    let squares = (2..75).filter(|&p| is_prime(p)).map(|p| (p, 2));
    for (p, degree) in squares.chain([(2, 1), (3, 1), (2, 5), (3, 4), (7, 3), (11, 4)]) {
        let ring = field(p, degree);
        let element = |index: u64| {
            let digits = (1..degree as u32).map(|i| format!(" + {}*a^{i}", index / p.pow(i) % p));
            ring.parse(&format!("{index}{}", digits.collect::<String>()), &cx).unwrap()
        };
        let count = (0..p.pow(degree as u32)).filter(|&i| is_supersingular(&element(i), &cx).unwrap()).count();
        let expected = p / 12 + [0, 0, 1, 1, 0, 1, 0, 1, 0, 0, 0, 2][p as usize % 12];
        assert_eq!(count as u64, expected, "GF({p}^{degree})");
    }
}

/// The roots of a class polynomial.
fn singular_moduli(ring: &Ring, discriminant: i64) -> Vec<Poly> {
    let cx = Context::new();
    let polynomial = hilbert_class_polynomial(discriminant, &cx).unwrap().to_ring(ring, &cx).unwrap();
    let linear = polynomial.factor(&cx).unwrap().factors.into_iter().filter(|(f, _)| f.total_degree() == Some(1));
    linear.map(|(factor, _)| factor.coefficient(0, 0, &cx).unwrap().neg()).collect()
}

#[test]
fn complex_multiplication_is_supersingular_just_at_inert_primes() {
    let cx = Context::new();
    let mut verdicts = [0; 2];
    // Here p + 1 or p - 1 has a high power of 2 or 3, which is the hard case for roots.
    for text in ["2^127 - 1", "2^64 - 2^32 + 1", "2^255 - 19", "2^224 - 2^96 + 1", "2^216*3^137 - 1", "2*3^54 + 1"] {
        let p = integer(text);
        for (discriminant, degree) in [(-7, 1), (-15, 2), (-20, 2), (-24, 2), (-35, 4)] {
            let is_inert = (&p + BigInt::from(discriminant)).modpow(&(&p >> 1), &p) != BigInt::from(1);
            let degree = if p.bits() > 64 { degree.min(2) } else { degree };
            let j = &singular_moduli(&field(p.clone(), degree), discriminant)[0];
            assert_eq!(is_supersingular(j, &cx).unwrap(), is_inert, "{discriminant} modulo {text}");
            verdicts[usize::from(is_inert)] += 1;
        }
    }
    assert!(verdicts.iter().all(|&count| count >= 8), "{verdicts:?}");
}

#[test]
fn the_top_of_a_volcano_of_almost_the_greatest_height_is_ordinary() {
    // With p = x² + 15y², the Frobenius map over GF(p²) has the conductor 4xy, so the height is 62.
    let y = BigInt::from(1u64 << 60);
    let candidates = (0..).map(|half: u64| BigInt::from(2 * half + 1).pow(2) + 15u32 * &y * &y);
    let cx = Context::new();
    for p in candidates.filter(|p| Coefficients::galois(p, 1, &cx).is_ok()).take(5) {
        let invariants = singular_moduli(&field(p, 1), -15);
        assert!(invariants.len() == 2 && invariants.iter().all(|j| !is_supersingular(j, &cx).unwrap()));
    }
}

#[test]
fn class_polynomials_have_their_known_coefficients_and_degrees() {
    let cx = Context::new();
    let known = [
        (-3, "x"),
        (-4, "x - 1728"),
        (-12, "x - 54000"),
        (-163, "x + 262537412640768000"),
        (-23, "x^3 + 3491750*x^2 - 5151296875*x + 12771880859375"),
    ];
    for (discriminant, expected) in known {
        assert_eq!(hilbert_class_polynomial(discriminant, &cx).unwrap().to_string(), expected);
    }
    // A prime x² + 10007 is a norm, so the polynomial splits there into as many factors as there are classes.
    let p = (1..).map(|x| x * x + 10007).find(|&p| is_prime(p) && p > 1 << 30).unwrap();
    assert_eq!(singular_moduli(&field(p, 1), -10007).len(), 77);
}

#[test]
fn every_small_order_is_met_exactly() {
    let cx = Context::new();
    for order in (1..1000).chain([4096, 6561, 65536, 65537, 100_000, 510_510, 994_009, 1_000_003]) {
        let curve = curve_of_order(&order.into(), &[], &cx).unwrap();
        let [p, a, b] = [curve.p, curve.a, curve.b].map(|value| u64::try_from(value).unwrap());
        assert!(is_prime(p) && a < p && b < p && !(4 * (a * a % p) * a + 27 * b * b).is_multiple_of(p), "{order}");
        assert_eq!(count_points(p, a, b), order);
    }
}

/// Whether a multiple of a point with this x is at infinity, by the ladder of Brier and Joye.
fn annihilates([p, a, b]: [&BigInt; 3], x: &BigInt, multiple: &BigInt) -> bool {
    let double = |[u, w]: &[BigInt; 2]| -> [BigInt; 2] {
        [((u * u - a * w * w).pow(2) - 8 * b * u * w.pow(3)) % p, 4 * w * (u.pow(3) + a * u * w * w + b * w.pow(3)) % p]
    };
    let mut pair = [[1, 0].map(BigInt::from), [x.clone(), 1.into()]];
    for bit in (0..multiple.bits()).rev() {
        let [[u, w], [v, z]] = &pair;
        let top = (u * v - a * w * z).pow(2) - 4 * b * w * z * (u * z + v * w);
        let sum = [top % p, x * (u * z - v * w).pow(2) % p];
        pair = if multiple.bit(bit) { [sum, double(&pair[1])] } else { [double(&pair[0]), sum] };
    }
    pair[0][1] == BigInt::ZERO
}

fn assert_order(curve @ [p, a, b]: [&BigInt; 3], order: &BigInt) {
    assert!(Coefficients::galois(p, 1, &Context::new()).is_ok() && (p + 1u32 - order).pow(2) <= 4 * p);
    for x in (100..108).map(BigInt::from) {
        let is_on_curve = (x.pow(3) + a * &x + b).modpow(&(p >> 1), p) == BigInt::from(1);
        let [own, other] = [order.clone(), 2 * p + 2 - order].map(|multiple| annihilates(curve, &x, &multiple));
        assert_eq!([own, other], [is_on_curve, !is_on_curve], "{order}");
    }
}

#[test]
fn large_orders_agree_with_the_group_law() {
    let cx = Context::new();
    let orders = [
        ("10^30", ""),
        ("10^100", ""),
        ("2^256", ""),
        ("2^127 - 1", ""),
        ("2^255 - 19", ""),
        ("(2^61 - 1)^2", ""),
        // The smaller factor is beyond the rho method.
        ("(10^14 + 31)*(2^89 - 1)", ""),
        ("(2^107 - 1)*(2^127 - 1)", "2^107 - 1"),
    ];
    for (order, factors) in orders {
        let order = integer(order);
        let EllipticCurve { p, a, b, .. } = curve_of_order(&order, &integers(factors), &cx).unwrap();
        assert_order([&p, &a, &b], &order);
    }
    // Bröker's own curve passes the same check.
    let printed = ["10^30 + 1999999999167681", "669397215131271955483581235905", "363369366443977510319399421188"];
    assert_order(printed.map(integer).each_ref(), &integer("10^30"));
}

#[test]
fn bad_input_is_refused() {
    let cx = Context::new();
    let composite = Ring::new(Coefficients::Residues(15.into()), &["x"], Order::Lex).unwrap();
    assert_eq!(is_supersingular(&composite.constant(1), &cx).unwrap_err().kind(), ErrorKind::Unsupported);
    for j in [&integers("5")[0], &field(7, 1).generators()[0], &field(7, 2).generators()[0]] {
        assert_eq!(is_supersingular(j, &cx).unwrap_err().kind(), ErrorKind::BadArgument);
    }
    let refusal = |order, factors| curve_of_order(&integer(order), &integers(factors), &cx).unwrap_err().kind();
    for (order, factors) in [("0", ""), ("-5", ""), ("1000", "3"), ("1000", "0"), ("1000", "x")] {
        assert_eq!(refusal(order, factors), ErrorKind::BadArgument);
    }
    assert_eq!(refusal("2^5000", ""), ErrorKind::Limit);
    for discriminant in [0, 5, -1, -6] {
        assert_eq!(hilbert_class_polynomial(discriminant, &cx).unwrap_err().kind(), ErrorKind::BadArgument);
    }
    for discriminant in [i64::MIN, -92_806_391] {
        assert_eq!(hilbert_class_polynomial(discriminant, &cx).unwrap_err().kind(), ErrorKind::Limit);
    }
}
