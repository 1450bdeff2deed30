//! The quotient by an ideal of dimension zero, modulo a batch of primes: what follows a replay in the same lanes.
//!
//! | file | job |
//! | --- | --- |
//! | `vector.rs`, `lanes.rs`, `entrywise.rs`, `polynomials.rs` | vectors and univariate polynomials over K, across the lanes |
//! | `table.rs`, `matrix.rs` | multiplication in the quotient, and its trace form |
//! | `recurrence.rs` | Berlekamp and Massey's algorithm |
//! | `parametrisation.rs` | the rational univariate representation, and its restriction to factors |
//! | `substitution.rs` | whether polynomials vanish on its points |
//! | `relations.rs` | the reduced basis of the ideal of those points |
//!
//! Invariant: all primes of a batch take the same branches. One that would go another way meets a divisor that is no
//! unit, and is rejected.

mod entrywise;
mod lanes;
mod matrix;
pub mod parametrisation;
mod polynomials;
mod recurrence;
pub mod relations;
pub mod substitution;
mod table;
mod vector;

pub use lanes::Lanes;
pub use recurrence::Recurrence;
pub use table::Table;
pub use vector::Vector;

use crate::algebra::Polynomial;
use crate::error::Result;
use crate::f4::Skeleton;
use crate::f4::symbolic::index::Slot;
use crate::f4::trace::{Cost, Placement, Trace};

/// Some points with one multiplicity: at each root t of `polynomial`, variable i is `numerators[i]` over its derivative.
#[derive(Clone, Debug)]
pub struct Piece {
    pub multiplicity: usize,
    /// Monic and square-free, in one variable.
    pub polynomial: Polynomial,
    pub numerators: Vec<Polynomial>,
}

/// Work in the lanes, on the outputs of a trace.
pub type Work<'w, T> = dyn Fn(&mut Lanes<'_, '_>, Vec<Vector>) -> Result<T> + Send + Sync + 'w;

/// Work whose results are lifted.
pub struct Sequel {
    /// Gives the coefficients of each polynomial of the skeleton, ascending.
    pub work: Box<Work<'static, Vec<Vector>>>,
    pub skeleton: Skeleton,
    pub cost: Cost,
    /// Tells it from every other sequel to the same job.
    pub label: Vec<usize>,
}

impl Piece {
    /// The number of its points.
    pub fn degree(&self) -> usize {
        self.polynomial.univariate_len() - 1
    }

    pub fn polynomials(&self) -> impl Iterator<Item = &Polynomial> {
        [&self.polynomial].into_iter().chain(&self.numerators)
    }

    pub fn bytes(&self) -> usize {
        self.polynomials().map(Polynomial::bytes).sum()
    }
}

/// The trace that only loads its inputs: the `univariate` ones by their powers, and then the `others` term by term.
pub fn loading(univariate: &[&Polynomial], others: &[&Polynomial]) -> Trace {
    let by_powers =
        univariate.iter().map(|it| (it.univariate_len(), it.monomials().map(|it| it[0]).collect()));
    let by_terms = others.iter().map(|it| (it.len(), (0..it.len() as u32).collect()));
    let placement =
        |((size, positions), slot)| Placement { slot: Slot::new(slot), size: size as u32, positions };
    let inputs: Vec<Placement> = by_powers.chain(by_terms).zip(1..).map(placement).collect();
    Trace { slots: inputs.len() + 1, outputs: inputs.clone(), inputs, matrices: Vec::new() }
}
