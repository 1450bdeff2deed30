//! A polynomial ring: a field, named variables and a monomial order.
//!
//! Invariant: there is at least one variable, and no two names are equal.

use super::{MonomialOrder, NumberField};

/// The greatest exponent. The sum of two still fits in a `u32`.
pub const MAX_EXPONENT: u32 = i32::MAX as u32;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ring {
    field: NumberField,
    variables: Vec<String>,
    order: MonomialOrder,
}

impl Ring {
    pub fn field(&self) -> &NumberField {
        &self.field
    }

    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    pub fn order(&self) -> &MonomialOrder {
        &self.order
    }

    /// The length of a monomial's slice: the variables, then the component.
    pub fn width(&self) -> usize {
        self.variables.len() + 1
    }
}
