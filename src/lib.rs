//! Reduced Gröbner bases over algebraic number fields.

mod algebra;
mod arith;
mod error;
mod modular;
mod runtime;

pub use error::{Error, ErrorKind};
