use crate::support::{Random, add, cx, mul, parse, ring};
use eliminant::{BigInt, Interval, Poly, Ring};

pub struct Dice(Random);

impl Dice {
    pub fn new(seed: u64) -> Dice {
        Dice(Random(seed))
    }

    /// A value in `low..=high`.
    pub fn between(&mut self, low: i64, high: i64) -> i64 {
        low + self.0.below((high - low + 1) as u64) as i64
    }

    /// A polynomial in x that is not constant: a product of dense, sparse and clustered factors, some repeated.
    pub fn univariate(&mut self) -> Poly {
        let factors = (0..self.between(1, 3)).map(|_| {
            let (a, b, e) = (self.between(1, 9), self.between(-30, 30), self.between(1, 60));
            let factor = match self.between(0, 5) {
                0 => format!("{a}*x + {b}"),
                1 => format!("({a}*x + {b})^{} + {}/2^{e}", self.between(2, 4), self.between(-3, 3)),
                2 => format!("x^{} + {b}*x^{} - {a}", self.between(4, 14), self.between(1, 3)),
                3 => format!("x^2 + {b}*2^{e}*x + {a}"),
                _ => {
                    (0..self.between(2, 9)).fold(format!("{a}"), |p, _| format!("({p})*x + {}", self.between(-20, 20)))
                }
            };
            format!("({factor})^{}", self.between(-2, 2).max(1))
        });
        x(&factors.collect::<Vec<_>>().join("*"))
    }
}

pub fn x(text: &str) -> Poly {
    parse(&ring("Q", "x"), text)
}

pub fn sub(a: &Poly, b: &Poly) -> Poly {
    add(a, &b.neg())
}

/// The sign of the leading coefficient.
pub fn sign(poly: &Poly) -> i32 {
    poly.terms().unwrap().first().map_or(0, |term| term.numerator.cmp(&BigInt::ZERO) as i32)
}

pub fn float(constant: &Poly) -> f64 {
    Interval::from_constant(constant).unwrap().to_f64()
}

pub fn ends(interval: &Interval, ring: &Ring) -> [Poly; 2] {
    interval.ends(ring, &cx()).unwrap()
}

pub fn at(poly: &Poly, point: &Poly) -> Poly {
    poly.evaluate(std::slice::from_ref(point), &cx()).unwrap()
}

/// p_n, for p_0 = 1, the given p_1, and p_(k+1) = a·p_k - b·p_(k-1) with the texts that `step` gives for k.
pub fn recurrence(n: usize, first: &str, step: impl Fn(usize) -> [String; 2]) -> Poly {
    let next = |(before, last): (Poly, Poly), k| {
        let [a, b] = step(k).map(|text| x(&text));
        (last.clone(), sub(&mul(&a, &last), &mul(&b, &before)))
    };
    (1..n).fold((x("1"), x(first)), next).1
}

pub fn chebyshev(n: usize, first: &str) -> Poly {
    recurrence(n, first, |_| ["2*x".into(), "1".into()])
}

pub fn product(factors: impl Iterator<Item = String>) -> String {
    factors.map(|factor| format!("({factor})")).collect::<Vec<_>>().join("*")
}

#[track_caller]
pub fn assert_near(value: f64, expected: f64, tolerance: f64) {
    assert!((value - expected).abs() <= tolerance * expected.abs(), "{value} is not {expected}");
}
