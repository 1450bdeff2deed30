//! From a rational univariate representation to enclosures of its points, with MPFR.
//!
//! | file | job |
//! | --- | --- |
//! | `size.rs`, `ball.rs`, `approximate.rs` | numbers and polynomials, with bounds on their errors |
//! | `real_roots.rs`, `complex_roots.rs` | a disc for each root, with no other in it |
//! | `root.rs`, `separation.rs` | refining a root, and its distance from those of other polynomials |
//! | `embedding.rs` | the complex values of the field's generators |
//! | `points.rs`, `decimal.rs` | the coordinates at each root, and their digits |
//! | `radical.rs` | the principal value of a radical, and its minimal polynomial |
//! | `newton.rs` | a proof that a square system has a solution there |
//!
//! Invariant: approximations only choose where to look. Every statement rests on a bound that counts all rounding errors.

mod approximate;
mod ball;
mod complex_roots;
mod decimal;
mod embedding;
mod newton;
mod points;
mod radical;
mod real_roots;
mod root;
mod separation;
mod size;

pub use decimal::Decimal;
pub use embedding::{Choice, generators_of};
pub use points::{Located, Point, System};
