//! Reduced Gröbner bases over algebraic number fields, by the two-level modular algorithm of Boku,
//! Decker, Fieker and Steenpass.
//!
//! ```
//! use nfgb::{Ideal, Options, Ring, Verification};
//!
//! let ring = Ring::over_number_field("a^2+1", "a", "x,y", "dp")?;
//! let mut ideal = Ideal::new(&ring);
//! ideal.add("x^2+a*y")?;
//! ideal.add("a*x*y-x+a")?;
//!
//! let basis = ideal.groebner_basis(&Options::new())?;
//! let lines: Vec<String> = basis.iter().map(|element| element.to_string()).collect();
//! assert_eq!(lines, ["y^2+(a)*x+(a)*y", "x*y+(a)*x+1", "x^2+(a)*y"]);
//! assert!(basis.guarantee() >= Verification::Exact);
//! # Ok::<(), nfgb::Error>(())
//! ```
//!
//! The crate also builds `libnfgb.so`, whose interface is `include/nfgb.h`, and the `nfgb` command.

mod algebra;
mod api;
mod arith;
mod capi;
mod error;
mod f4;
mod interpolation;
mod limits;
mod modular;
mod numeric;
mod ops;
mod quotient;
mod runtime;
mod text;
mod tuning;
mod verify;

pub use api::{Basis, Certificate, Element, Format, Ideal, Invariants, List, Options, Ring, Statistics};
pub use api::{Component, Components, Parametrisation, Piece, Point, PointQuery, Points, Value};
pub use api::{Finish, Images, Lift, Operation, Plan, Problem};
pub use api::{IntegerRef, NewTerm, RationalRef, Term};
pub use error::{Error, ErrorKind};
pub use modular::Verification;
pub use runtime::{Phase, Progress, Tracker};

/// The examples in the manual are tests.
#[cfg(doctest)]
#[doc = include_str!("../docs/rust.md")]
struct Manual;
