//! Reading and printing.

mod decimal;
mod write;

pub use write::write_polynomial;
