//! Reads one polynomial or vector, and expands it within a budget.

pub mod budget;
pub mod constants;
pub mod divisors;
pub mod expand;
pub mod expression;
pub mod fractions;
pub mod functions;
pub mod machine_integers;
pub mod radicals;
pub mod roots;
pub mod scope;
pub mod sum;
