//! Laurent polynomials, against rational functions in the same names.

use eliminant::{Coefficients, Context, ErrorKind, Laurent, Matrix, Order, Poly, Reader, Result, Ring};

const VARIABLES: [&str; 3] = ["x", "y", "z"];

/// A ring, and the field of its fractions, in which every name is a parameter.
struct Rings {
    ring: Ring,
    field: Ring,
    state: u64,
    cx: Context,
}

impl Rings {
    fn all() -> Vec<Rings> {
        let modular = |p: u32| Coefficients::Modular(p.into());
        let choices: [(_, &[&str]); 6] = [
            (Coefficients::Integers, &[]),
            (Coefficients::Rationals, &[]),
            (Coefficients::Rationals, &["a"]),
            (modular(2), &[]),
            (modular(32003), &[]),
            (modular(7), &["a"]),
        ];
        let rings = choices.into_iter().map(|(coefficients, parameters)| {
            let ring = Ring::with_parameters(coefficients.clone(), parameters, &VARIABLES, Order::DegRevLex).unwrap();
            let numbers = if coefficients == Coefficients::Integers { Coefficients::Rationals } else { coefficients };
            let names = [&VARIABLES, parameters].concat();
            let field = Ring::with_parameters(numbers, &names, &[""; 0], Order::Lex).unwrap();
            Rings { ring, field, state: 1, cx: Context::new() }
        });
        rings.collect()
    }

    fn below(&mut self, bound: i64) -> i64 {
        self.state = self.state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.state >> 33) as i64 % bound
    }

    /// The same text as a Laurent polynomial and as a rational function.
    fn random(&mut self, terms: usize) -> (Laurent, Poly) {
        let mut text = String::from("0");
        for _ in 0..terms {
            let [number, x, y, z] = [(); 4].map(|()| self.below(7) - 3);
            let has_field = *self.ring.coefficients() != Coefficients::Integers;
            let factor = match self.below(3) {
                0 if !self.ring.parameters().is_empty() => "*a/(a + 1)",
                1 if has_field => "/3",
                _ => "",
            };
            text += &format!(" + ({number})*x^{x}/y^({y})*z^({z}){factor}");
        }
        (self.ring.parse_laurent(&text, &self.cx).unwrap(), self.field.parse(&text, &self.cx).unwrap())
    }

    /// Checks the value, its text, and that equal values are stored alike.
    #[track_caller]
    fn assert_is(&self, found: Result<Laurent>, expected: Result<Poly>) {
        let found = found.unwrap();
        assert_eq!(self.field.parse(&found.to_string(), &self.cx), expected);
        assert_eq!(self.ring.parse_laurent(&found.to_string(), &self.cx), Ok(found));
    }
}

#[test]
fn arithmetic_is_that_of_rational_functions() {
    let cx = &Context::new();
    for mut rings in Rings::all() {
        for terms in (0..5).cycle().take(20) {
            let ((a, s), (b, t)) = (rings.random(terms), rings.random(3));
            rings.assert_is(a.add(&b, cx), s.add(&t, cx));
            rings.assert_is(a.sub(&b, cx), s.sub(&t, cx));
            rings.assert_is(a.mul(&b, cx), s.mul(&t, cx));
            rings.assert_is(a.pow(2, cx), s.pow(2, cx));
            rings.assert_is(a.to_ring(&rings.ring, cx), Ok(s.clone()));
            let product = a.mul(&b, cx).unwrap();
            assert!(b.is_zero() || product.div_exact(&b, cx) == Ok(a.clone()));

            let [left, right] = [(&a, &b), (&b, &a)].map(|(f, g)| f.derivative(1, cx).unwrap().mul(g, cx).unwrap());
            assert_eq!(product.derivative(1, cx), left.add(&right, cx));

            let x = rings.ring.parse_laurent("x", cx).unwrap();
            let powers = a.valuations()[0] - 1..=a.degree(0).unwrap().unwrap_or(0);
            let terms = powers.map(|e| a.coefficient(0, e, cx).unwrap().mul(&x.pow(e, cx).unwrap(), cx).unwrap());
            assert_eq!(terms.reduce(|sum, term| sum.add(&term, cx).unwrap()), Some(a));
        }
    }
}

#[test]
fn substitution_is_that_of_text() {
    let cx = &Context::new();
    for mut rings in Rings::all() {
        for terms in 0..8 {
            // z has no negative exponent, so its value may be a sum.
            let f = rings.random(terms).0.mul(&rings.ring.parse_laurent("z^3", cx).unwrap(), cx).unwrap();
            let texts = ["(-y^2/x)", "(1/z)", "(x + 1/y)"];
            let values: Vec<_> = (0..3).map(|var| (var, rings.ring.parse_laurent(texts[var], cx).unwrap())).collect();
            let replace = |c: char| "xyz".find(c).map_or(c.to_string(), |var| texts[var].into());
            let expected = rings.field.parse(&f.to_string().chars().map(replace).collect::<String>(), cx);
            rings.assert_is(f.substitute(&values, cx), expected);
        }
    }
}

#[test]
fn monomials_are_units() {
    let cx = &Context::new();
    for mut rings in Rings::all() {
        for _ in 0..5 {
            let [a, b] = [(); 2].map(|()| rings.random(3).0);
            let product = a.mul(&b, cx).unwrap();
            if product.is_zero() {
                continue;
            }
            let gcd = product.gcd(&a, cx).unwrap();
            assert_eq!(gcd.valuations(), [0; 3]);
            assert!(a.div_exact(&gcd, cx).unwrap().pow(-1, cx).is_ok());
            assert!(product.lcm(&a, cx).unwrap().div_exact(&product, cx).unwrap().pow(-1, cx).is_ok());
            for found in [product.factor(cx).unwrap(), product.square_free(cx).unwrap()] {
                let powers = found.factors.iter().map(|(f, e)| Laurent::new(&f.pow(*e, cx).unwrap(), cx).unwrap());
                assert!(powers.clone().all(|power| power.valuations() == [0; 3]));
                assert_eq!(powers.fold(found.term.clone(), |all, power| all.mul(&power, cx).unwrap()), product);
            }
        }
    }
}

#[test]
fn determinants_are_those_of_rational_functions() {
    let cx = &Context::new();
    for mut rings in Rings::all() {
        for size in 0..4 {
            let (entries, fractions): (Vec<_>, Vec<_>) = (0..size * size).map(|i| rings.random((i + 1) % 3)).unzip();
            let rows: Vec<Vec<Laurent>> = entries.chunks(size.max(1)).map(<[_]>::to_vec).collect();
            let expected = Matrix::new(&rings.field, size, size, fractions).unwrap().det(cx);
            rings.assert_is(Laurent::det(&rings.ring, &rows, cx), expected);
        }
    }
}

#[test]
fn texts_and_degrees() {
    let cx = &Context::new();
    let (ring, values) = Reader::default().laurent_polys("y/x^3 - 2/(x*y) + x^-2*x^2, 1/x*x, 0/x", cx).unwrap();
    assert_eq!(*ring.coefficients(), Coefficients::Integers);
    assert_eq!(format!("{values:?}"), "[1 - 2*x^(-1)*y^(-1) + x^(-3)*y, 1, 0]");
    let f = &values[0];
    assert_eq!((f.valuations(), f.degree(1), f.total_degree()), (&[-3, -1][..], Ok(Some(1)), Some(0)));
    assert_eq!((values[2].degree(0), values[2].total_degree()), (Ok(None), None));
    assert_eq!(format!("{:?}", f.fraction(cx).unwrap()), "(x^3*y - 2*x^2 + y^2, x^3*y)");
    assert_eq!(values[1].to_poly(cx), Ok(ring.constant(1)));
    let (ring, rows) = Reader::default().laurent_matrix("[[1/(2*t), 1], [1, t]]", cx).unwrap();
    assert_eq!(Laurent::det(&ring, &rows, cx).unwrap().to_string(), "-1/2");
}

#[test]
fn what_is_no_laurent_polynomial_is_refused() {
    let cx = &Context::new();
    let ring = Ring::new(Coefficients::Integers, &["x", "y"], Order::Lex).unwrap();
    let read = |text: &str| ring.parse_laurent(text, cx);
    let f = read("x + 1/x").unwrap();
    let other = Reader::default().laurent_polys("1/t", cx).unwrap().1.remove(0);
    let failures = [
        (read("y + 1/(x + 1)"), ErrorKind::Undefined, "division by a sum"),
        (read("1/(2*x)"), ErrorKind::Undefined, "not an integer"),
        (read("1/(x - x)"), ErrorKind::Undefined, "division by zero"),
        (f.pow(-1, cx), ErrorKind::Undefined, "of a sum"),
        (read("2*x").unwrap().pow(-1, cx), ErrorKind::Undefined, "with an inverse"),
        (read("0").unwrap().pow(-1, cx), ErrorKind::Undefined, "division by zero"),
        (read("x^-2").unwrap().pow(i64::MIN, cx), ErrorKind::Limit, "too large"),
        (f.substitute(&[(0, read("0").unwrap())], cx), ErrorKind::Undefined, "no inverse"),
        (f.substitute(&[(0, read("y + 1").unwrap())], cx), ErrorKind::Undefined, "no inverse"),
        (f.div_exact(&read("x + 1").unwrap(), cx), ErrorKind::Undefined, "not exact"),
        (f.add(&other, cx), ErrorKind::BadArgument, "different rings"),
        (Laurent::det(&ring, &[vec![f.clone(); 2]], cx), ErrorKind::BadArgument, "square"),
    ];
    for (result, kind, cause) in failures {
        let error = result.unwrap_err();
        assert!(error.kind() == kind && error.message().contains(cause), "{error}");
    }
    assert_eq!(f.try_div(&read("x + 1").unwrap(), cx), Ok(None));
    assert!(f.to_poly(cx).unwrap_err().message().contains("x has a negative exponent"));
    assert!(ring.parse("1/x", cx).is_err());
}
