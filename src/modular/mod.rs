//! The paper's algorithm.

mod report;

pub use report::{Outcome, Report, Settings, Verification};

use crate::algebra::{Polynomial, Ring};
use crate::error::{Error, ErrorKind, Result};
use crate::runtime::Context;

/// The reduced Gröbner basis of the ideal that `generators` span. Zero generators are allowed.
pub fn groebner_basis(_: &Ring, _: &[Polynomial], _: &Settings, _: Context<'_>) -> Result<Outcome> {
    Err(Error::new(ErrorKind::Unsupported, "the modular loop is not built yet"))
}
