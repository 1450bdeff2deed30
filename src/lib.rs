//! Reduced Gröbner bases over algebraic number fields.

mod algebra;
mod arith;
mod error;
mod limits;
mod modular;
mod runtime;
mod text;

pub use error::{Error, ErrorKind};
