//! The exact objects that users hold: number fields, monomial orders, rings and polynomials.

mod field;
mod order;
mod polynomial;
mod ring;

pub use field::NumberField;
pub use order::{Criterion, MonomialOrder};
pub use polynomial::Polynomial;
pub use ring::{MAX_EXPONENT, Ring};
