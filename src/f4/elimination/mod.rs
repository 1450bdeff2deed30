//! The linear algebra of a full run: reduces the rows of one matrix modulo one prime.
//!
//! [`blocks`] does it with the vector kernels, for the usual 30-bit primes, and [`wide`] plainly, for 62-bit ones.
//! Both keep the coefficients of the run, which nothing else looks into.

pub mod blocks;
mod echelon;
mod sketch;
pub mod vanishing;
pub mod wide;

use super::symbolic::index::{Column, Slot};
use super::symbolic::matrix::{Matrix, Row};
use super::symbolic::meter::Meter;
use super::symbolic::probe::Coefficients;
use crate::arith::field::FiniteField;
use crate::error::Result;
use std::ops::Range;

/// A row on the free columns, without its values.
pub struct Remainder {
    /// The row that it came from.
    pub source: Row,
    /// In an echelon form its last column, where it has a 1, and which is not among `columns`. Otherwise
    /// [`Column::NONE`].
    pub lead: Column,
    /// Where it is not zero, ascending.
    pub columns: Vec<Column>,
}

/// Remainders that were found together.
pub struct Stage {
    pub remainders: Range<usize>,
    /// The columns that they had before back-substitution.
    pub columns: Vec<Column>,
}

/// Where the remainders of a matrix lie, and what a trace needs to know of their making.
pub struct Pattern {
    /// In the order in which they were found.
    pub remainders: Vec<Remainder>,
    /// For each pivot of the matrix, whether one of the remainders needed it.
    pub is_used: Vec<bool>,
    pub stages: Vec<Stage>,
}

/// What came out of a matrix.
pub struct Reduced<C> {
    pub pattern: Pattern,
    /// For each remainder, its value in each of its columns.
    pub values: Vec<Vec<C>>,
}

impl<C> Reduced<C> {
    fn new(matrix: &Matrix) -> Self {
        let is_used = vec![false; matrix.pivots.len()];
        Self { pattern: Pattern { remainders: Vec::new(), is_used, stages: Vec::new() }, values: Vec::new() }
    }

    fn len(&self) -> usize {
        self.pattern.remainders.len()
    }
}

/// How an echelon form is to be found.
#[derive(Clone, Copy)]
pub struct EchelonRules<'a> {
    /// The columns below this are tags, which are only carried along: a row that has nothing else counts as zero.
    pub first_proper_column: Column,
    /// The free columns from this one on are dead.
    pub live_columns: usize,
    /// The remainder of a random combination of all the rows, on the live columns, if that is known.
    pub residual: Option<&'a [u32]>,
    /// So many first rows are expected to be all that is needed.
    pub likely_rows: usize,
}

/// The coefficients of all polynomials of a run, and the means to eliminate with them.
pub trait Eliminator {
    type Field: FiniteField;
    /// A residue as slots hold it. The default is zero.
    type Coefficient: Copy + Default + Eq;

    fn field(&self) -> Self::Field;
    fn to_coefficient(&self, residue: u64) -> Self::Coefficient;
    fn to_residue(&self, coefficient: Self::Coefficient) -> <Self::Field as FiniteField>::Residue;
    fn slots(&self) -> &[Vec<Self::Coefficient>];
    /// `None` if the prime does not suit a probe.
    fn for_probe(&self) -> Option<Coefficients<'_>>;
    fn add_slot(&mut self, coefficients: Vec<Self::Coefficient>) -> Slot;

    /// The remainder of each row by the pivots. The matrix is left as it was.
    fn normal_forms(
        &mut self,
        matrix: &mut Matrix,
        rows: &[Row],
        meter: &mut Meter<'_>,
    ) -> Result<Reduced<Self::Coefficient>>;

    /// The reduced echelon form of those remainders. Their sources are the first rows that span the same space.
    fn echelon(
        &mut self,
        matrix: &mut Matrix,
        rows: &[Row],
        rules: EchelonRules<'_>,
        meter: &mut Meter<'_>,
    ) -> Result<Reduced<Self::Coefficient>>;
}
