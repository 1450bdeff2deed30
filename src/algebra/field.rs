//! The coefficient field K = Q[t]/(f).
//!
//! Invariant: f is irreducible, has coprime integer coefficients and a positive leading one. Q has f = t.

use rug::Integer;

/// An algebraic number field, with the power basis 1, a, …, a^(d−1) of its generator.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NumberField {
    /// The generator's name; `None` for plain Q.
    generator: Option<String>,
    /// The coefficients of f, constant first.
    minimal_polynomial: Vec<Integer>,
}

impl NumberField {
    pub fn rationals() -> Self {
        Self { generator: None, minimal_polynomial: vec![Integer::new(), Integer::from(1)] }
    }

    pub fn degree(&self) -> usize {
        self.minimal_polynomial.len() - 1
    }

    pub fn generator(&self) -> Option<&str> {
        self.generator.as_deref()
    }

    /// The coefficients of f, constant first.
    pub fn minimal_polynomial(&self) -> &[Integer] {
        &self.minimal_polynomial
    }
}
