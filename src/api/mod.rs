//! The public Rust interface, on which the C ABI and the command are built. No mathematics.
//!
//! Invariant: every call that can take long or allocate much goes through `runtime::run`.

mod basis;
mod ideal;
mod options;
mod ring;
mod statistics;

pub use basis::{Basis, Element, Format};
pub use ideal::Ideal;
pub use options::Options;
pub use ring::Ring;
pub use statistics::Statistics;
