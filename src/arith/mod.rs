//! Arithmetic that knows nothing of multivariate polynomials.

pub mod factor;
pub mod lattice;
mod lll;
pub mod prime_field;
pub mod univariate;
