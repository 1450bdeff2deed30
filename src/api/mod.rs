//! The public Rust interface, on which the C ABI and the command are built. No mathematics.
//!
//! Invariant: every call that can take long or allocate much goes through `runtime::run`.

mod basis;
mod certificate;
mod components;
mod ideal;
mod invariants;
mod list;
mod numbers;
mod operations;
mod options;
mod parameters;
mod parametrisation;
mod points;
mod problem;
mod ring;
mod statistics;
mod steps;
mod terms;

pub use basis::Basis;
pub use certificate::Certificate;
pub use components::{Component, Components};
pub use ideal::Ideal;
pub use invariants::Invariants;
pub use list::{Element, Format, List};
pub use numbers::{IntegerRef, RationalRef};
pub use options::Options;
pub use parametrisation::{Parametrisation, Piece};
pub use points::{Point, PointQuery, Points, Value};
pub use problem::{Operation, Problem};
pub use ring::Ring;
pub use statistics::Statistics;
pub use steps::{Finish, Images, Lift, Plan};
pub use terms::{NewTerm, Term};
