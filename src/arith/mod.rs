//! Arithmetic that knows nothing of multivariate polynomials.

pub mod divisors;
pub mod field;
pub mod ideal_lattice;
pub mod integer_polynomials;
pub mod irreducible;
pub mod kernel;
pub mod lanes;
pub mod linear;
mod lll;
pub mod reconstruction;
pub mod univariate;
