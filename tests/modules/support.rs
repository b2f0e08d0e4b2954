//! Rings, random input and checks that these tests share.

use eliminant::{Coefficients, Context, Matrix, Poly, Reader, Result, Ring};
use std::fmt::{Debug, Display};

pub const ALGORITHMS: [&str; 4] = ["auto", "gerdt", "buchberger", "homogenized"];

/// A modulus of 0 means Q.
pub fn ring(vars: &str, params: &str, modulus: u128, order: &str) -> Ring {
    let mut reader = Reader::default();
    reader.coefficients =
        Some(if modulus > 0 { Coefficients::Modular(modulus.into()) } else { Coefficients::Rationals });
    (reader.variables, reader.parameters, reader.order) = (Some(vars.into()), params.into(), order.parse().unwrap());
    reader.polys("", &Context::new()).unwrap().0
}

pub fn forcing(algorithm: &str) -> Context {
    let mut cx = Context::new();
    cx.set_algorithm(Some(algorithm));
    cx
}

pub fn column(ring: &Ring, text: &str) -> Matrix {
    let polys = ring.parse_list(text, &Context::new()).unwrap();
    Matrix::new(ring, polys.len(), 1, polys).unwrap()
}

pub fn is_zero(matrix: &Matrix) -> bool {
    matrix.entries().iter().all(Poly::is_zero)
}

pub fn shown<T: Display>(items: impl IntoIterator<Item = T>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}

pub fn added(a: &Matrix, b: &Matrix) -> Matrix {
    let entries = a.entries().iter().zip(b.entries()).map(|(a, b)| a.add(b, &Context::new()).unwrap());
    Matrix::new(a.ring(), a.rows(), a.columns(), entries.collect()).unwrap()
}

#[track_caller]
pub fn assert_refused<T: Debug>(result: Result<T>, cause: &str) {
    let error = result.unwrap_err();
    assert!(error.message().contains(cause), "{error}");
}

pub struct Random(pub u64);

impl Random {
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 33) as usize % bound
    }

    /// So many terms, with degrees in a range; a parameter multiplies some of them.
    pub fn poly(&mut self, ring: &Ring, terms: usize, [low, high]: [usize; 2]) -> Poly {
        let mut text = String::from("0");
        for _ in 0..terms {
            text += &format!(" + ({})", self.below(7) as i64 - 3);
            for _ in 0..low + self.below(high - low + 1) {
                text += &format!("*{}", ring.variables()[self.below(ring.variables().len())]);
            }
            text.extend(
                ring.parameters().get(self.below(3 * ring.parameters().len() + 1)).map(|name| format!("*{name}")),
            );
        }
        ring.parse(&text, &Context::new()).unwrap()
    }

    pub fn matrix(&mut self, ring: &Ring, [rows, columns]: [usize; 2], terms: usize, degrees: [usize; 2]) -> Matrix {
        Matrix::new(ring, rows, columns, (0..rows * columns).map(|_| self.poly(ring, terms, degrees)).collect())
            .unwrap()
    }

    /// One of several fields and orders.
    pub fn ring(&mut self, vars: &str) -> Ring {
        let (params, modulus) = [("", 0), ("", 2), ("", 3), ("", 32003), ("", (1 << 89) - 1), ("a", 7)][self.below(6)];
        ring(vars, params, modulus, ["degrevlex", "deglex", "lex"][self.below(3)])
    }
}
