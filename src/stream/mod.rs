//! Polynomials that are larger than memory.
//!
//! The usual kernels compute on blocks of terms that fit the budget. Their results go to disk as sorted runs, and a
//! merge of the runs adds up equal monomials. This is the plan of Vermaseren's FORM, with blocks in the place of its
//! single terms. With blocks of b terms and k runs to a merge, each of n terms passes the disk about log_k(n/b) times.
//!
//! `tape` keeps bytes on disk, `keys` and `run` turn terms into bytes, and `merge` joins runs. `sum` is the polynomial,
//! on which `arithmetic` and `substitution` work.

mod arithmetic;
mod keys;
mod merge;
mod run;
mod substitution;
mod sum;
mod tape;
mod workspace;

pub(crate) use sum::Sum;
pub(crate) use tape::{Scratch, TapeReader, TapeWriter};
pub(crate) use workspace::{Shares, Workspace};
