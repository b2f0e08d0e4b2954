//! The algorithm that a caller forces on one operation.
//!
//! A public function `f` that has a choice reads it from the context and passes it on as an argument. The crate never
//! calls such a function, which `clippy.toml` enforces: it calls the twin `f_by`, mostly with [`AUTO`]. So a name that
//! is meant for one operation cannot reach the steps inside it.

use super::{Result, fail};

/// The name of an algorithm, or [`AUTO`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Algorithm<'a>(Option<&'a str>);

/// Leaves the choice to the operation.
pub(crate) const AUTO: Algorithm = Algorithm(None);

impl<'a> Algorithm<'a> {
    pub(crate) fn named(name: &'a str) -> Self {
        Algorithm(Some(name))
    }

    /// The one of `names` that is forced, if any is. Another name is an error.
    pub(crate) fn among<T: Copy>(self, operation: &str, names: &[(&str, T)]) -> Result<Option<T>> {
        let Some(wanted) = self.0 else { return Ok(None) };
        if let Some(&(_, algorithm)) = names.iter().find(|(name, _)| *name == wanted) {
            return Ok(Some(algorithm));
        }
        let mut known = String::from("auto");
        for (name, _) in names {
            known += ", ";
            known += name;
        }
        fail!(BadArgument, "unknown algorithm '{wanted}' for {operation}; choose from {known}")
    }
}

/// Declares the algorithms of an operation with their names, and `forced(algorithm)` to look one up.
macro_rules! algorithms {
    ($(#[$doc:meta])* $type:ident for $operation:literal { $($variant:ident = $name:literal),+ $(,)? }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum $type { $($variant),+ }

        impl $type {
            pub(crate) fn forced(algorithm: $crate::control::Algorithm) -> $crate::control::Result<Option<Self>> {
                algorithm.among($operation, &[$(($name, $type::$variant)),+])
            }
        }
    };
}
pub(crate) use algorithms;
