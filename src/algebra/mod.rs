//! The exact objects that users hold: number fields, monomial orders, rings and polynomials.

mod blocks;
mod builder;
mod coordinates;
mod cyclotomic;
mod dense;
mod division;
mod element;
mod exact_quotient;
mod factorisation;
mod field;
mod fraction;
mod grading;
pub mod hilbert;
mod monomial_ideal;
mod order;
mod parametric;
mod polynomial;
mod product;
mod radicals;
mod residues;
mod ring;
mod scaling;
mod spelling;
mod terms;
mod tower;
mod tower_matrix;
mod tower_steps;

pub use crate::limits::MAX_EXPONENT;
pub use blocks::Block;
pub use builder::PolynomialBuilder;
pub use coordinates::rational_bits;
pub use cyclotomic::{cosine_polynomial, cyclotomic_polynomial};
pub use dense::Dense;
pub use division::Division;
pub use factorisation::irreducible_factors;
pub use field::NumberField;
pub use fraction::{Algebra, Factored, Fraction, point_of_place};
pub use grading::{Homogeniser, homogeneous_grading, is_homogeneous, weighted_degree};
pub use monomial_ideal::{
    border_variables, divides, minimal_generators, push_standard_monomials, standard_monomials,
    unbounded_variable,
};
pub use order::{Criterion, MonomialOrder, OrderKind};
pub use parametric::{distinct_factors, primitive};
pub use polynomial::Polynomial;
pub use radicals::{Radical, Radicals};
pub use residues::{CommonDenominator, common_denominator};
pub use ring::Ring;
pub use scaling::Scaling;
pub use spelling::{as_base, in_tower, univariate};
pub use terms::{Terms, unchanged};
