use eliminant::{Context, ErrorKind, Matrix, Poly, Result, Ring, Term};

pub fn cx() -> Context {
    let mut cx = Context::new();
    cx.set_seed(Some(16));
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
    Ring::with_parameters(coefficients.parse().unwrap(), &parameters, &variables, order.parse().unwrap()).unwrap()
}

#[track_caller]
pub fn parse(ring: &Ring, text: &str) -> Poly {
    ring.parse(text, &cx()).unwrap()
}

pub fn add(a: &Poly, b: &Poly) -> Poly {
    a.add(b, &cx()).unwrap()
}

pub fn mul(a: &Poly, b: &Poly) -> Poly {
    a.mul(b, &cx()).unwrap()
}

pub fn power(a: &Poly, exponent: u64) -> Poly {
    a.pow(exponent, &cx()).unwrap()
}

#[track_caller]
pub fn assert_fails<T>(result: Result<T>, kind: ErrorKind, cause: &str) {
    let error = result.err().expect("an error");
    assert!(error.kind() == kind && error.message().contains(cause), "{error:?}");
}

/// Seeded polynomials of one ring.
pub struct Source {
    pub ring: Ring,
    state: u64,
}

impl Source {
    pub fn new(ring: Ring) -> Source {
        Source { ring, state: 1 }
    }

    fn below(&mut self, bound: u64) -> u64 {
        self.state = self.state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.state >> 33) % bound
    }

    /// Up to so many terms, of at most this degree in each variable and of degree 1 in each parameter.
    pub fn poly(&mut self, degree: u64, terms: usize) -> Poly {
        let ring = self.ring.clone();
        let generators = ring.coefficients().generator_names().len();
        let bounds = [vec![degree; ring.variables().len()], vec![1; ring.parameters().len()]].concat();
        let mut list = Vec::new();
        for _ in 0..terms {
            let monomial: Vec<u64> = bounds.iter().map(|bound| self.below(bound + 1)).collect();
            for _ in 0..=generators {
                let powers: Vec<u64> = (0..generators).map(|_| self.below(4)).collect();
                let numerator = (self.below(19) as i64 - 9).into();
                list.push(Term { exponents: [monomial.clone(), powers].concat(), numerator, denominator: 1.into() });
            }
        }
        Poly::from_terms(&ring, &list, &cx()).unwrap()
    }

    /// One that leads with this power of the first variable, in every order by degree and in that variable.
    pub fn monic(&mut self, degree: u64, terms: usize) -> Poly {
        let variables = self.ring.variables().len() as u64;
        add(&power(&self.ring.generators()[0], degree), &self.poly((degree - 1) / variables, terms))
    }

    /// One in which the first variable occurs.
    pub fn proper(&mut self, degree: u64, terms: usize) -> Poly {
        std::iter::repeat_with(|| self.poly(degree, terms)).find(|poly| poly.degree(0).unwrap() > Some(0)).unwrap()
    }

    pub fn matrix(&mut self, rows: usize, columns: usize, degree: u64) -> Matrix {
        let entries = (0..rows * columns).map(|_| self.poly(degree, 2)).collect();
        Matrix::new(&self.ring, rows, columns, entries).unwrap()
    }
}
