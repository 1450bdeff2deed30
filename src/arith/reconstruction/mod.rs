//! From residues back to integers, fractions and algebraic numbers.

pub mod crt;
pub mod fractions;
pub mod lowest_terms;
pub mod mixed_radix;
pub mod relations;
