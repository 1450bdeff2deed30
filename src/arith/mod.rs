//! Arithmetic that knows nothing of multivariate polynomials.

pub mod prime_field;
