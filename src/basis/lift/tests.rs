//! Lifting and its proofs, above all on input that is built from the very primes that a seeded run draws.

use super::{Modular, audit, lifting};
use crate::arith::{Fp, Int};
use crate::basis::f4::{F4, Image, Task};
use crate::basis::monitor::UNWATCHED;
use crate::basis::{Solutions, parametrize};
use crate::coeff::Integers;
use crate::control::Rng;
use crate::modular::RandomPrimes;
use crate::{Basis, Coefficients, Context, Order, Ring};

#[test]
fn unlucky_primes_are_survived() {
    let ring = Ring::new(Coefficients::Rationals, &["x", "y", "z"], Order::DegRevLex).unwrap();
    let mut cx = Context::new();
    cx.set_seed(Some(3));
    let mut supply = RandomPrimes::new(&cx);
    let primes: Vec<u64> = (0..14).map(|_| supply.draw().0.modulus()).collect();
    // The checking prime, the traced one, replayed ones, either one in turn, and the traced one of every attempt.
    let choices: [&[usize]; 6] = [&[0], &[1], &[2], &[2, 3, 4], &[1, 2, 5, 6], &[1, 3, 5, 7, 9, 11, 13]];
    for choice in choices {
        let p = choice.iter().map(|&i| primes[i].to_string()).collect::<Vec<_>>().join("*");
        let vanishing = format!("x^2 + {p}*y + 1, x*y + z + 1");
        let cancelling = format!("x^2 + y + z, x^2 + (1 + {p})*y + z, x*z + 3");
        let hidden = format!("x + y + 1, x + y + 1 + {p}, z");
        for text in [vanishing, cancelling, hidden] {
            let generators = ring.parse_list(&text, &cx).unwrap();
            let [lifted, exact] = ["f4", "gerdt"].map(|algorithm| {
                let mut cx = cx.clone();
                cx.set_algorithm(Some(algorithm));
                Basis::new(&ring, &generators, &cx).unwrap()
            });
            assert_eq!(lifted.groebner(), exact.groebner(), "{choice:?}: {text}");
        }
    }
}

#[test]
fn parametrisations_hold_each_solution_once() {
    let cx = &Context::new();
    let cases = [
        ("x^2 + y^2 - 5, x*y - 2, z - x - 3*y", 4),
        ("x^2 - 1, y^2 - 4, z^2 - 9", 8),
        ("(x - 1)^3, y^2*(y - x), z^2 - x*y*z", 3),
        ("x^2, y^2, z", 1),
    ];
    for coefficients in [Coefficients::Integers, Coefficients::Modular(101.into())] {
        let ring = Ring::new(coefficients, &["x", "y", "z"], Order::Lex).unwrap();
        for (text, count) in cases {
            let generators = ring.parse_list(text, cx).unwrap();
            let Solutions::Finite(found) = parametrize(&ring, &generators, true, cx).unwrap() else { panic!("{text}") };
            assert!(found.proved && found.polynomial.total_degree() == Some(count), "{text}");
            let (f, line) = (&found.polynomial, found.polynomial.ring());
            let inverse = f.derivative(0, cx).unwrap().extended_gcd(f, 0, cx).unwrap().1;
            let value = |i: usize| found.numerators[i].mul(&inverse, cx).unwrap().to_string();
            let at =
                |text: &str| text.replace('x', &format!("({})", value(0))).replace('y', &format!("({})", value(1)));
            let form = format!("{}*x + {}*y + {}*z - t", found.form[0], found.form[1], found.form[2]);
            let equations = at(&format!("{text}, {form}")).replace('z', &format!("({})", value(2)));
            assert!(
                line.parse_list(&equations, cx).unwrap().iter().all(|g| g.try_div(f, cx).unwrap().is_some()),
                "{text}"
            );
        }
        for (text, expected) in [("x, x - 1", -1), ("x*y, z", 1), ("[]", 3)] {
            let solutions = parametrize(&ring, &ring.parse_list(text, cx).unwrap(), false, cx).unwrap();
            assert!(matches!(solutions, Solutions::Dimension { dimension, proved: true } if dimension == expected));
        }
    }
    let ring = Ring::new(Coefficients::Modular(2.into()), &["x", "y"], Order::Lex).unwrap();
    let solutions = parametrize(&ring, &ring.parse_list("x^2 + x, y^2 + y", cx).unwrap(), false, cx).unwrap();
    assert!(matches!(solutions, Solutions::Inseparable));
}

/// Few terms and more forms than variables make sequences that are not regular, and many terms make regular ones.
fn random_forms(rng: &mut Rng, count: u64, terms: u64) -> String {
    let mut form = |degree: u64| {
        let term = |_| {
            let coefficient = format!("{:+}", rng.below(199) as i64 - 99);
            (0..degree).fold(coefficient, |term, _| format!("{term}*{}", ["w", "x", "y", "z"][rng.below(4) as usize]))
        };
        (0..terms).map(term).collect::<String>()
    };
    (0..count).map(|place| form(2 + place % 2)).collect::<Vec<_>>().join(",")
}

#[test]
fn audited_bases_are_those_of_gerdt() {
    let mut rng = Rng::new(5);
    let mut cx = Context::new();
    cx.set_algorithm(Some("gerdt"));
    for order in [Order::DegRevLex, Order::DegLex] {
        let ring = &Ring::new(Coefficients::Rationals, &["w", "x", "y", "z"], order).unwrap();
        let random = (0..24).map(|round| random_forms(&mut rng, 1 + round % 5, [2, 3, 12][round as usize % 3]));
        for text in random.chain(["[]", "3", "x, x, 2*x", "x*y, x*z, y*z", "w/3 - x/7, 0"].map(String::from)) {
            let generators = ring.parse_list(&text, &cx).unwrap();
            let modular = Modular { rings: [ring; 2], exact: false, monitor: UNWATCHED, cx: &cx };
            let audited = modular.audited(&generators).unwrap().expect(&text);
            assert!(audited.proved);
            assert_eq!(audited.polys, Basis::new(ring, &generators, &cx).unwrap().groebner(), "{text}");
        }
    }
}

#[test]
fn an_audit_is_not_deceived_by_its_own_primes() {
    let ring = Ring::new(Coefficients::Rationals, &["w", "x", "y", "z"], Order::DegRevLex).unwrap();
    let mut cx = Context::new();
    cx.set_seed(Some(3));
    let mut supply = RandomPrimes::new(&cx);
    let product = (0..40).fold(Int::ONE, |product, _| &product * &Int::from(supply.draw().0.modulus()));
    let proves = |text: &str, given: &str, error: &Int| {
        let image = |text| Image::of(&Integers, &ring.parse_list(text, &cx).unwrap(), 4, &cx).unwrap();
        let complete = |f4: &mut F4<Fp>, image| f4.run(image, ring.rows(), Task::Complete(None));
        let mut candidate = lifting::lift(image(text), &complete, false, UNWATCHED, &cx).unwrap().unwrap();
        let last = candidate.1.last_mut().unwrap().numerators.last_mut().unwrap();
        *last = &*last + error;
        audit::is_proved(&image(given), &candidate, ring.rows(), UNWATCHED, &cx).is_ok_and(|is_proved| is_proved)
    };
    // A coefficient that is right modulo the first primes, in a regular sequence and in another.
    for text in ["w^2 + 3*x*y - z^2, 5*w*x - y^2 + 7*y*z", "w*x - 3*y*z, w*y - 5*z^2, w^2*z - 7*z^3 + x*y*z"] {
        assert!(proves(text, text, &Int::ZERO) && !proves(text, text, &product), "{text}");
    }
    // A generator that is redundant modulo those primes alone.
    let text = "w^2 + 3*x*y, x^2 - 5*z^2";
    assert!(proves(text, &format!("{text}, w^2*z + 3*x*y*z"), &Int::ZERO));
    assert!(!proves(text, &format!("{text}, w^2*z + (3 + {product})*x*y*z"), &Int::ZERO));
}
