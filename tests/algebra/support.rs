use eliminant::{Context, ErrorKind, Matrix, Order, Poly, Result, Ring};

pub const BIG_PRIME: &str = "2^255-19";

pub fn cx() -> Context {
    let mut cx = Context::new();
    cx.set_seed(Some(7));
    cx
}

pub fn forced(name: &str) -> Context {
    let mut cx = cx();
    cx.set_algorithm(Some(name));
    cx
}

pub fn ring(coefficients: &str, variables: &str) -> Ring {
    ring_with(coefficients, "", variables, "degrevlex")
}

pub fn ring_with(coefficients: &str, parameters: &str, variables: &str, order: &str) -> Ring {
    let [parameters, variables] = [parameters, variables].map(|names| names.split_whitespace().collect::<Vec<_>>());
    Ring::with_parameters(coefficients.parse().unwrap(), &parameters, &variables, order.parse::<Order>().unwrap())
        .unwrap()
}

/// Every kind of coefficient.
pub fn rings(variables: &str) -> Vec<Ring> {
    let plain = ["Z", "Q", "2", "3", "32003", "9223372036854775783", BIG_PRIME].map(|c| ring(c, variables));
    plain.into_iter().chain(["Q", "5"].map(|c| ring_with(c, "a", variables, "deglex"))).collect()
}

pub fn parse(ring: &Ring, text: &str) -> Poly {
    ring.parse(text, &cx()).unwrap()
}

pub fn add(a: &Poly, b: &Poly) -> Poly {
    a.add(b, &cx()).unwrap()
}

pub fn mul(a: &Poly, b: &Poly) -> Poly {
    a.mul(b, &cx()).unwrap()
}

#[track_caller]
pub fn assert_fails<T>(result: Result<T>, kind: ErrorKind, cause: &str) {
    let error = result.err().expect("an error");
    assert!(error.kind() == kind && error.message().contains(cause), "{error:?}");
}

/// The determinant by Laplace's expansion.
pub fn laplace(ring: &Ring, rows: &[Vec<Poly>]) -> Poly {
    let Some((first, rest)) = rows.split_first() else { return ring.constant(1) };
    first.iter().enumerate().filter(|(_, entry)| !entry.is_zero()).fold(ring.constant(0), |sum, (j, entry)| {
        let minor: Vec<Vec<Poly>> = rest.iter().map(|row| [&row[..j], &row[j + 1..]].concat()).collect();
        add(&sum, &mul(&if j % 2 == 0 { entry.clone() } else { entry.neg() }, &laplace(ring, &minor)))
    })
}

pub struct Random(pub u64);

impl Random {
    pub fn below(&mut self, bound: u64) -> u64 {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 33) % bound
    }

    /// Up to `terms` terms, with exponents up to `degrees`, and a denominator where the ring allows one.
    pub fn poly(&mut self, ring: &Ring, degrees: &[u64], terms: u64) -> Poly {
        let mut text = String::from("0");
        for _ in 0..terms {
            text += &format!("+({})", self.below(19) as i64 - 9);
            for (name, degree) in ring.variables().iter().zip(degrees).chain(ring.parameters().iter().zip(&[1])) {
                text += &format!("*{name}^{}", self.below(degree + 1));
            }
        }
        let denominator = match (ring.parameters(), ring.coefficients()) {
            ([_], _) if self.below(3) == 0 => "a + 1".into(),
            (_, eliminant::Coefficients::Rationals) => (1 + self.below(4)).to_string(),
            _ => "1".into(),
        };
        parse(ring, &format!("({text})/({denominator})"))
    }

    pub fn matrix(&mut self, ring: &Ring, rows: usize, columns: usize, degrees: &[u64]) -> Matrix {
        let entries = (0..rows * columns).map(|_| self.poly(ring, degrees, 2)).collect();
        Matrix::new(ring, rows, columns, entries).unwrap()
    }
}
