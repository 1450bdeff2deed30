//! The exact objects that users hold: number fields, monomial orders, rings and polynomials.

mod blocks;
mod builder;
mod cyclotomic;
mod division;
mod element;
mod field;
mod order;
mod polynomial;
mod residues;
mod ring;
mod terms;
mod tower;
mod tower_matrix;
mod tower_steps;

pub use crate::limits::MAX_EXPONENT;
pub use blocks::Block;
pub use builder::PolynomialBuilder;
pub use division::Division;
pub use element::rational_bits;
pub use field::{NumberField, univariate};
pub use order::{Criterion, MonomialOrder};
pub use polynomial::Polynomial;
pub use ring::Ring;
pub use terms::{Terms, unchanged};
