//! What is to be computed modulo each prime.

use crate::algebra::{Polynomial, Ring};

/// The elements of a reduced basis that are free of some variables and components. The order must put every
/// other monomial above theirs; then they are the reduced basis of what is left after elimination.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Part {
    pub without_variables: Vec<usize>,
    pub least_component: u32,
}

impl Part {
    /// Whether an element with this leading monomial belongs to the part.
    pub fn holds(&self, lead: &[u32], variables: usize) -> bool {
        lead[variables] >= self.least_component
            && self.without_variables.iter().all(|&variable| lead[variable] == 0)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Goal {
    /// The reduced basis of the polynomials, or a part of it.
    Basis(Part),
    /// The first `basis` polynomials are a reduced basis, and the results are the normal forms of the others.
    NormalForms { basis: usize },
    /// The normal forms of the other polynomials by the first `generators`. The components from `first_tag`
    /// on only keep track of how elements were combined: they are least in the order, and never reduced.
    Cofactors { generators: usize, first_tag: u32 },
    /// The reduced basis. If the quotient is finite, it is followed by the other monomials of the border, each less its
    /// normal form: the multiples of the standard monomials by the last variable, or by all if the border `is_whole`.
    Border { is_whole: bool },
    /// The reduced basis for the ring's local order, from the polynomials, which are that for `ds`. Every monomial whose
    /// degree reaches `bound` lies in their span.
    LocalChange { bound: u64 },
}

#[derive(Clone, Debug)]
pub struct Job<'a> {
    pub ring: &'a Ring,
    pub polynomials: &'a [Polynomial],
    pub goal: Goal,
}

impl<'a> Job<'a> {
    /// The whole reduced basis.
    pub fn basis(ring: &'a Ring, generators: &'a [Polynomial]) -> Self {
        Self { ring, polynomials: generators, goal: Goal::Basis(Part::default()) }
    }
}
