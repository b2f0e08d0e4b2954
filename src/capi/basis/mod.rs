//! Involutive bases in the C ABI.
