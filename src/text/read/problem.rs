//! What a problem file states: a ring, generators, and what a script does to them.

use crate::algebra::{Polynomial, Ring};
use crate::error::Result;

#[derive(Clone, Debug)]
pub struct Problem {
    pub ring: Ring,
    /// In the order given, zeros included.
    pub generators: Vec<Polynomial>,
    /// The rank of the free module; 0 for an ideal.
    pub rank: usize,
    /// What turns the generators into the ideal or module that is asked about.
    pub operations: Vec<Operation<Generators>>,
    /// False if they only span what Singular would hold, as after `std(I), f`.
    pub has_known_generators: bool,
    /// Where the text may not mean to Singular, or to its author, what it means here.
    pub warnings: Vec<String>,
    /// The line and the column at which a script gives the generators.
    pub place: Option<(usize, usize)>,
}

/// The second argument of an operation.
#[derive(Clone, Debug)]
pub struct Generators {
    pub polynomials: Vec<Polynomial>,
    pub rank: usize,
}

/// A command of a script that the reader leaves undone. `T` stands for a second ideal or module.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Operation<T> {
    Basis,
    Syzygies,
    Eliminate(Vec<usize>),
    Intersect(T),
    Quotient(T),
}

impl Problem {
    /// The problem of just these generators of an ideal.
    pub(super) fn of_ideal(ring: Ring, generators: Vec<Polynomial>) -> Self {
        Self {
            ring,
            generators,
            rank: 0,
            operations: Vec::new(),
            has_known_generators: true,
            place: None,
            warnings: Vec::new(),
        }
    }
}

impl<T> Operation<T> {
    /// Singular's name for it.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Basis => "std",
            Self::Syzygies => "syz",
            Self::Eliminate(_) => "eliminate",
            Self::Intersect(_) => "intersect",
            Self::Quotient(_) => "quotient",
        }
    }

    /// Leaves out each basis whose elements do not matter. They do to syzygies, and those of the last result do
    /// if `needs_generators`.
    pub fn needed(operations: &[Self], needs_generators: bool) -> impl Iterator<Item = &Self> {
        let is_needed = move |index: usize| match (&operations[index], operations.get(index + 1)) {
            (Self::Basis, None) => needs_generators,
            (Self::Basis, Some(next)) => matches!(next, Self::Syzygies),
            _ => true,
        };
        (0..operations.len()).filter(move |&index| is_needed(index)).map(|index| &operations[index])
    }

    pub(super) fn operand(&self) -> Option<&T> {
        match self {
            Self::Intersect(operand) | Self::Quotient(operand) => Some(operand),
            Self::Basis | Self::Syzygies | Self::Eliminate(_) => None,
        }
    }

    pub fn try_map<U>(self, convert: impl FnOnce(T) -> Result<U>) -> Result<Operation<U>> {
        Ok(match self {
            Self::Basis => Operation::Basis,
            Self::Syzygies => Operation::Syzygies,
            Self::Eliminate(variables) => Operation::Eliminate(variables),
            Self::Intersect(other) => Operation::Intersect(convert(other)?),
            Self::Quotient(divisor) => Operation::Quotient(convert(divisor)?),
        })
    }
}
