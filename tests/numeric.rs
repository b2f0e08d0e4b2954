//! Real numbers, zeros of functions, path tracking and interpolation from rounded values.

#[path = "numeric/homotopy.rs"]
mod homotopy;
#[path = "numeric/real.rs"]
mod real;
#[path = "numeric/sparse.rs"]
mod sparse;
#[path = "numeric/zeros.rs"]
mod zeros;

use eliminant::{Context, ErrorKind, Result};
use std::fmt::Debug;

fn seeded(seed: u64) -> Context {
    let mut cx = Context::new();
    cx.set_seed(Some(seed));
    cx.set_threads(1);
    cx
}

fn certifying() -> Context {
    let mut cx = seeded(1);
    cx.set_certify(true);
    cx
}

#[track_caller]
fn assert_refused<T: Debug>(result: Result<T>, kind: ErrorKind, cause: &str) {
    let error = result.unwrap_err();
    assert!(error.kind() == kind && error.message().contains(cause), "{error:?}");
}

/// A linear congruential generator.
struct Random(u64);

impl Random {
    fn below(&mut self, bound: u64) -> u64 {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) % bound
    }

    /// From -1 to 1.
    fn float(&mut self) -> f64 {
        self.below(1 << 30) as f64 / f64::from(1 << 29) - 1.0
    }
}
