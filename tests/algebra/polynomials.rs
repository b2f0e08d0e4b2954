use super::support::*;
use eliminant::{BigInt, ErrorKind, Order, Poly};

#[test]
fn ring_axioms_and_the_product_rule_hold_over_every_coefficient() {
    let (mut random, cx) = (Random(1), cx());
    for ring in rings("x y z").iter().cycle().take(45) {
        let [a, b, c] = [0; 3].map(|_| random.poly(ring, &[4, 3, 2], 7));
        let product = mul(&a, &b);
        assert_eq!(mul(&a, &add(&b, &c)), add(&product, &mul(&a, &c)));
        assert_eq!(a.pow(3, &cx).unwrap(), mul(&a, &mul(&a, &a)));
        assert_eq!(add(&a, &b).sub(&b, &cx).unwrap(), a);
        let slope = |poly: &Poly| poly.derivative(1, &cx).unwrap();
        assert_eq!(slope(&product), add(&mul(&slope(&a), &b), &mul(&a, &slope(&b))));
        for (content, part) in [product.content(&cx).unwrap(), product.content_in(1, &cx).unwrap()] {
            assert_eq!(mul(&content, &part), product);
        }
        let y = &ring.generators()[1];
        assert_eq!(
            a.coefficients(1, &cx).unwrap().iter().rev().fold(ring.constant(0), |sum, c| add(&mul(&sum, y), c)),
            a
        );
        for method in ["auto", "heap", "hash", "array", "kronecker", "simplex"].iter().filter(|_| !b.is_zero()) {
            assert_eq!(a.mul(&b, &forced(method)).unwrap().div_exact(&b, &forced(method)).unwrap(), a);
        }
    }
}

#[test]
fn substitution_is_a_simultaneous_homomorphism() {
    let (mut random, cx) = (Random(2), cx());
    for ring in rings("x y z") {
        let [a, b] = [0; 2].map(|_| random.poly(&ring, &[3, 3, 2], 5));
        let values = [
            (2, random.poly(&ring, &[1, 1, 1], 2)),
            (0, random.poly(&ring, &[0, 0, 0], 1)),
            (1, ring.generators()[0].clone()),
        ];
        let image = |poly: &Poly| poly.substitute(&values, &cx).unwrap();
        assert_eq!(image(&mul(&a, &b)), mul(&image(&a), &image(&b)));
        assert!(values.iter().all(|(var, value)| image(&ring.generators()[*var]) == *value));
    }
    let q = ring("Q", "x y");
    assert_eq!(parse(&q, "x^2*y - 3").evaluate(&[parse(&q, "1/2"), parse(&q, "2")], &cx).unwrap(), parse(&q, "-5/2"));
}

#[test]
fn division_leaves_a_reduced_remainder_in_every_order() {
    let (mut random, cx) = (Random(3), cx());
    let orders = [
        "lex",
        "deglex",
        "degrevlex",
        "weighted(1,3,2)",
        "block(lex:1,degrevlex:2)",
        "matrix([[0,1,1],[1,0,-1],[0,0,1]])",
    ];
    for (order, (coefficients, parameters)) in
        orders.iter().flat_map(|o| [("Z", ""), ("Q", ""), ("3", ""), ("Q", "a")].map(|c| (o, c)))
    {
        let ring = ring_with(coefficients, parameters, "x y z", order);
        let (a, b) =
            (random.poly(&ring, &[4, 4, 4], 8), add(&random.poly(&ring, &[2, 1, 2], 3), &parse(&ring, "2*y^2")));
        let (q, r) = a.div_rem(&b, &cx).unwrap();
        assert_eq!(add(&mul(&q, &b), &r), a);
        let leading = &b.numerator().terms().unwrap()[0];
        for term in
            r.numerator().terms().unwrap().iter().filter(|t| (0..3).all(|v| t.exponents[v] >= leading.exponents[v]))
        {
            assert!(coefficients == "Z" && term.numerator.magnitude() < leading.numerator.magnitude(), "{order}");
        }
        let (q, r) = a.pseudo_div_rem(&b, 1, &cx).unwrap();
        let scale =
            b.coefficient(1, 2, &cx).unwrap().pow(a.degree(1).unwrap().unwrap().saturating_sub(1), &cx).unwrap();
        assert!(add(&mul(&q, &b), &r) == mul(&scale, &a) && r.degree(1).unwrap() < Some(2));
    }
}

#[test]
fn long_exact_quotients_survive_cancellation_and_notice_remainders() {
    let (ring, mut cx) = (ring_with("Z", "", "x", "lex"), cx());
    cx.set_algorithm(Some("kronecker"));
    // The last quotient is far longer than the product over the divisor, and 1125899437080577 is an image prime.
    for (quotient, divisor) in [
        ("(3*x - 2)^300", "(x + 5)^700"),
        ("(x^2 - x + 7)^400", "1125899437080577*x^300 + (x - 1)^299"),
        ("(x - 1)^300", "(x + 1)^300"),
    ] {
        let (quotient, divisor) = (parse(&ring, quotient), parse(&ring, divisor));
        let product = mul(&quotient, &divisor);
        assert_eq!(product.div_exact(&divisor, &cx), Ok(quotient));
        for error in ["x", "x^400", "x^599"] {
            let outcome = add(&product, &parse(&ring, error)).div_exact(&divisor, &cx);
            assert_eq!(outcome.map_err(|error| error.kind()), Err(ErrorKind::Undefined));
        }
    }
}

#[test]
fn exponents_widen_and_never_wrap() {
    let (ring, cx) = (ring("Z", "a b c d e f g h i j"), cx());
    let mut power = parse(&ring, "a*j");
    for bit in 1..63 {
        power = mul(&add(&power, &ring.constant(1)), &power.sub(&ring.constant(1), &cx).unwrap());
        power = add(&power, &ring.constant(1));
        assert_eq!([power.degree(0), power.degree(8), power.degree(9)], [1 << bit, 0, 1 << bit].map(|d| Ok(Some(d))));
    }
    assert_fails(power.mul(&power, &cx), ErrorKind::Limit, "exponent");
    assert_fails(parse(&ring, "a + b + c").pow(1 << 20, &cx), ErrorKind::Limit, "too large");
    assert_eq!(parse(&super::support::ring("2", "x y"), "(x + y)^(2^40)").term_count(), 2);
}

#[test]
fn a_change_of_ring_matches_names_and_maps_coefficients() {
    let (source, cx) = (ring("Q", "x y"), cx());
    let poly = parse(&source, "x^2*y/3 - 1");
    assert_eq!(poly.to_ring(&ring("7", "z y x"), &cx).unwrap().to_string(), "5*y*x^2 + 6");
    assert_eq!(poly.to_ring(&ring_with("Q", "x", "y", "lex"), &cx).unwrap().to_ring(&source, &cx).unwrap(), poly);
    assert_fails(poly.to_ring(&ring("3", "x y"), &cx), ErrorKind::Undefined, "division by zero");
    assert_fails(poly.to_ring(&ring("Z", "x y"), &cx), ErrorKind::Undefined, "not an integer");
    assert_fails(poly.to_ring(&ring("Q", "x"), &cx), ErrorKind::BadArgument, "unknown variable y");
    assert_eq!(Poly::from_terms(&source, &poly.terms().unwrap(), &cx).unwrap(), poly);
}

#[test]
fn bad_arguments_name_their_cause() {
    let (z, cx) = (ring("Z", "x y"), cx());
    let x = parse(&z, "x");
    assert_fails(x.div_exact(&z.constant(0), &cx), ErrorKind::Undefined, "division by zero");
    assert_fails(parse(&z, "x^2 + 1").div_exact(&parse(&z, "x + 1"), &cx), ErrorKind::Undefined, "not exact");
    assert_fails(parse(&z, "x^(10^12) + 1").div_exact(&parse(&z, "x - 1"), &cx), ErrorKind::Undefined, "not exact");
    assert_fails(x.add(&parse(&ring("Q", "x y"), "x"), &cx), ErrorKind::BadArgument, "different rings");
    assert_fails(x.mul(&x, &forced("magic")), ErrorKind::BadArgument, "kronecker");
    assert_fails(ring_with("Q", "a", "x", "lex").parse("x/(a - a)", &cx), ErrorKind::Undefined, "division by zero");
    assert_fails(
        eliminant::Ring::new("10".parse().unwrap(), &["x"], Order::Lex),
        ErrorKind::BadArgument,
        "10 is not prime",
    );
    for matrix in [vec![vec![1, -1], vec![0, 1]], vec![vec![1, 1], vec![2, 2]]] {
        assert_fails(
            eliminant::Ring::new("Q".parse().unwrap(), &["x", "y"], Order::Matrix(matrix)),
            ErrorKind::BadArgument,
            "well-ordering",
        );
    }
}

#[test]
fn univariate_algorithms_agree_with_plain_arithmetic() {
    let (mut random, cx) = (Random(4), cx());
    for (coefficients, degree) in
        [("Z", 60), ("Q", 12), ("32003", 1500), ("4179340454199820289", 1100), (BIG_PRIME, 130)]
    {
        let ring = ring(coefficients, "x");
        let [a, b, common] =
            [degree, degree - 5, 4].map(|d| add(&random.poly(&ring, &[d - 1], d), &parse(&ring, &format!("x^{d}"))));
        let (first, second) = (mul(&a, &common), mul(&b, &common));
        let (g, u, v) = first.extended_gcd(&second, 0, &cx).unwrap();
        assert_eq!(add(&mul(&u, &first), &mul(&v, &second)), g);
        assert_eq!(g.degree(0), first.gcd(&second, &cx).unwrap().degree(0));

        let points: Vec<Poly> = (0..=degree).map(|i| ring.constant(i)).collect();
        let values = a.evaluate_many(0, &points, &cx).unwrap();
        assert_eq!(values[7], a.evaluate(&points[7..8], &cx).unwrap());
        assert_eq!(ring.interpolate(0, &points, &values, &cx).unwrap(), a);
        assert_eq!(
            a.taylor_shift(0, &points[3], &cx).unwrap().evaluate_many(0, &points, &cx).unwrap()[..9],
            values[3..12]
        );
        assert_eq!(b.pow_mod(&5.into(), &a, &cx).unwrap(), b.pow(5, &cx).unwrap().div_rem(&a, &cx).unwrap().1);
        assert_fails(
            ring.interpolate(0, &[points[1].clone(), points[1].clone()], &values[..2], &cx),
            ErrorKind::Undefined,
            "repeated",
        );
    }
}

#[test]
fn a_polynomial_comes_back_from_its_images_and_from_its_values() {
    let (q, cx) = (ring("Q", "x y z"), cx());
    let poly = parse(&q, "123456789/1001*x^9*z^2 - 7/5*y^4 + x*y*z - 10^15");
    let primes = [1000003, 1000033, 1000037, 1000039, 1000081, 1000099];
    let images: Vec<_> =
        primes.iter().map(|&p| (poly.to_ring(&ring(&p.to_string(), "x y z"), &cx).unwrap(), BigInt::from(p))).collect();
    let modulus: BigInt = primes.iter().map(|&p| BigInt::from(p)).product();
    assert_eq!(q.chinese_remainder(&images, &cx).unwrap().reconstruct_rationals(&modulus, &cx).unwrap(), poly);
    assert_fails(
        q.chinese_remainder(&[images[0].clone(), images[0].clone()], &cx),
        ErrorKind::Undefined,
        "not coprime",
    );

    for ring in [q.clone(), ring("1000003", "x y z"), ring(BIG_PRIME, "x y z")] {
        let poly = poly.to_ring(&ring, &cx).unwrap();
        let values: Vec<Poly> = (0..9)
            .map(|k| poly.evaluate(&[2, 3, 5].map(|p| ring.constant(BigInt::from(p).pow(k))), &cx).unwrap())
            .collect();
        assert_eq!(ring.interpolate_sparse(&values[..8], &cx).unwrap(), poly);
        assert_fails(ring.interpolate_sparse(&values[..7], &cx), ErrorKind::Undefined, "more values");
    }
}

#[test]
fn many_values_over_the_rationals_are_the_single_ones() {
    let (mut random, cx, q) = (Random(9), cx(), ring("Q", "x"));
    let points = ["0", "1", "-1", "7", "-3/5", "1/2", "3^400", "-5^90/7^80"].map(|text| parse(&q, text));
    for degree in [0, 1, 31, 32, 33, 100, 129] {
        let poly = add(&random.poly(&q, &[degree], 2 * degree), &parse(&q, &format!("x^{degree}/7")));
        let singly = points.each_ref().map(|point| poly.evaluate(std::slice::from_ref(point), &cx).unwrap());
        assert_eq!(poly.evaluate_many(0, &points, &cx).unwrap(), singly, "{poly}");
    }
    assert_eq!(q.constant(0).evaluate_many(0, &points[..2], &cx).unwrap(), [q.constant(0), q.constant(0)]);
}
