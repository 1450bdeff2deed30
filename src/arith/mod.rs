//! Arithmetic that knows nothing of multivariate polynomials.

pub mod factor;
mod hensel;
pub mod irreducible;
mod knapsack;
pub mod lattice;
mod lll;
pub mod prime_field;
pub mod univariate;
