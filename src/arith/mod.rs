//! Arithmetic that knows nothing of multivariate polynomials.

pub mod factor;
pub mod prime_field;
pub mod univariate;
