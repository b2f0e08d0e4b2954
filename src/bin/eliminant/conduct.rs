//! Where a command treats its input or its result in a way of its own. Declarations give this by their keys.

/// What a command on polynomials does with variables in denominators.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fractions {
    /// Each fraction stands for its numerator.
    Numerators,
    /// It computes with rational functions themselves.
    Values,
    /// The whole input is a system of equations. The solutions at which a denominator vanishes are removed.
    System,
    /// A numerator would be another problem.
    Refused,
}

/// Among the commands that are written by hand, those for [`Fractions::Values`] and for [`Fractions::System`].
const ON_VALUES: [&str; 6] = ["expand", "mul", "divide", "derivative", "substitute", "factor"];
const ON_SYSTEMS: [&str; 16] = [
    "janet",
    "groebner",
    "hilbert",
    "monomials",
    "involutive",
    "complement",
    "pommaret-coordinates",
    "regularity",
    "dimension",
    "triangularize",
    "characteristic-set",
    "solve",
    "minimal-primes",
    "associated-primes",
    "primary",
    "equidimensional",
];

#[derive(Clone, Copy)]
pub struct Conduct {
    pub fractions: Fractions,
    /// The names that the command itself takes for numbers, so that they need no warning.
    pub constants: &'static [&'static str],
    /// The note on a terminal for a result that is not proved.
    pub unproved: &'static str,
}

impl Conduct {
    pub const USUAL: Conduct = Conduct {
        fractions: Fractions::Numerators,
        constants: &[],
        unproved: "random steps leave a tiny chance of error; --certify proves the result",
    };

    /// For a command that is written by hand.
    pub fn of(command: &str) -> Conduct {
        let fractions = match command {
            _ if ON_VALUES.contains(&command) => Fractions::Values,
            _ if ON_SYSTEMS.contains(&command) => Fractions::System,
            _ => Fractions::Numerators,
        };
        Conduct { fractions, ..Conduct::USUAL }
    }
}
