//! Solutions that vanish on a boundary, and Gaussian processes of them, after Lange-Hegermann and Robertz.
//!
//! If the solutions are B·v and each entry of v is a process with the covariance k = exp(-|r|²/2), where r is the
//! difference of two points, then the solutions have the covariance B·k·B'ᵀ; B' acts on the second point. A derivative
//! of order a by the first point and b by the second multiplies k by (-1)ᵃ·He(a + b) in that coordinate of r, with
//! Hermite's polynomials. So the covariance costs one product for each pair of terms in a column of B.

use super::algebra::OperatorAlgebra;
use super::product::{split_terms, sum};
use crate::control::{AUTO, Context, Result, fail};
use crate::matrix::Matrix;
use crate::poly::{Order, Poly, Ring};

/// A term of an operator.
struct Term {
    /// Its function at the first point and at the second.
    functions: [Poly; 2],
    orders: Vec<u64>,
}

/// He(n + 1) = r·He(n) - He(n)'.
fn hermite(ring: &Ring, var: usize, degree: u64, cx: &Context) -> Result<Poly> {
    cx.afford(degree as f64 * degree as f64)?;
    (0..degree).try_fold(ring.constant(1), |poly, _| {
        cx.check()?;
        poly.mul_by(&ring.symbol(var), AUTO, cx)?.sub(&poly.derivative(var, cx)?, cx)
    })
}

impl OperatorAlgebra {
    /// A matrix B such that B·v solves A·u = 0 and vanishes where the function `boundary` does, for arbitrary v. It
    /// gives all those solutions that are multiples of `boundary`, if the system can be
    /// [parametrised](Self::parametrize).
    pub fn with_boundary(&self, system: &Matrix, boundary: &Poly, cx: &Context) -> Result<Matrix> {
        let boundary = self.element(boundary, cx)?;
        for var in self.operators() {
            if boundary.degree(var)?.is_none_or(|degree| degree > 0) {
                fail!(BadArgument, "the boundary must be a function other than zero, without operators");
            }
        }
        let size = system.columns();
        let diagonal =
            Matrix::sparse(self.ring(), size, size, (0..size).map(|i| (i, i, boundary.clone())).collect(), cx)?;
        self.intersection_by(&self.right_kernel_by(system, AUTO, cx)?, &diagonal, AUTO, cx)
    }

    /// The covariance of B·v, for independent processes v with the covariance exp(-|r|²/2), divided by that function.
    ///
    /// In its ring, `f_1` and `f_2` are the values of the function `f` at the two points, and `r_dx` is the first point
    /// less the second in the coordinate of the operator `dx`. Each function must be a variable, and not a parameter.
    pub fn covariance(&self, parametrization: &Matrix, cx: &Context) -> Result<Matrix> {
        let names = self.ring().variables();
        if let Some(symbol) = self.differentiated().find(|&symbol| symbol >= names.len()) {
            fail!(
                Unsupported,
                "a covariance needs the function {} as a variable, not a parameter",
                self.ring().symbols()[symbol]
            );
        }
        let operators: Vec<usize> = self.operators().collect();
        let functions: Vec<usize> = (0..names.len()).filter(|var| !operators.contains(var)).collect();
        let at = |point: usize| functions.iter().map(move |&var| format!("{}_{point}", names[var]));
        let variables = operators.iter().map(|&var| format!("r_{}", names[var])).chain(at(1)).chain(at(2)).collect();
        let ring = Ring::assemble(
            self.ring().coefficients().clone(),
            variables,
            self.ring().parameters().to_vec(),
            Order::default(),
        )?;
        let terms = |entry: &Poly| {
            let term = |(exponents, coefficient): (Vec<u64>, Poly)| {
                let at = |point: usize| {
                    let mut powers = vec![0; operators.len() + point * functions.len()];
                    powers.extend(functions.iter().map(|&var| exponents[var]));
                    powers.resize(ring.vars(), 0);
                    coefficient.to_ring(&ring, cx)?.mul_by(&ring.monomial(&powers), AUTO, cx)
                };
                Ok(Term { functions: [at(0)?, at(1)?], orders: operators.iter().map(|&var| exponents[var]).collect() })
            };
            split_terms(&self.element(entry, cx)?, names.len(), cx)?.into_iter().map(term).collect::<Result<Vec<_>>>()
        };
        let entries = parametrization.entries().iter().map(terms).collect::<Result<Vec<_>>>()?;
        let size = parametrization.rows();
        let row = |i: usize| &entries[i * parametrization.columns()..][..parametrization.columns()];
        let memory = cx.charge(size as f64 * size as f64 * size_of::<Poly>() as f64)?;
        let mut covariance = Vec::new();
        for (i, j) in (0..size).flat_map(|i| (0..size).map(move |j| (i, j))) {
            let mut products = Vec::new();
            for (left, right) in row(i).iter().zip(row(j)) {
                for (first, second) in left.iter().flat_map(|first| right.iter().map(move |second| (first, second))) {
                    cx.check()?;
                    let mut product = first.functions[0].mul_by(&second.functions[1], AUTO, cx)?;
                    for (var, (&a, &b)) in first.orders.iter().zip(&second.orders).enumerate() {
                        let factor = hermite(&ring, var, a + b, cx)?;
                        product = product.mul_by(&if a % 2 == 1 { factor.neg() } else { factor }, AUTO, cx)?;
                    }
                    memory.grow(product.bytes())?;
                    products.push(product);
                }
            }
            covariance.push(sum(&ring, &products, cx)?);
        }
        Matrix::new(&ring, size, size, covariance)
    }
}
