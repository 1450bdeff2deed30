//! Reports how much of an exact test's work is done, in thousandths, also in the middle of a round.

use super::Program;
use crate::arith::lanes::FactoredPrime;
use crate::f4::symbolic::matrix::Matrix;
use crate::runtime::{Context, Phase};
use std::ops::Range;
use std::sync::{Mutex, PoisonError};

const WHOLE: usize = 1000;

/// For one round.
pub struct Gauge<'c> {
    context: Context<'c>,
    /// The share of the test that is done before it, and after it.
    shares: Range<f64>,
    total: f64,
    done: Mutex<f64>,
}

/// About proportional to the work on so many rows.
fn weight(matrix: &Matrix, rows: usize) -> f64 {
    rows as f64 * (matrix.lists.len() + matrix.columns) as f64
}

impl<'c> Gauge<'c> {
    pub fn report(context: Context<'_>, share: f64) {
        context.report(Phase::ExactTest, (share * WHOLE as f64) as usize, WHOLE);
    }

    /// Each batch comes with the logarithm that the primes before it have reached.
    pub fn new(
        context: Context<'c>,
        shares: Range<f64>,
        program: &Program<'_>,
        batches: &[(&[FactoredPrime], i64)],
    ) -> Self {
        let rows = batches.iter().flat_map(|&(_, reached)| program.unproved(reached));
        let total = 1.0 + rows.map(|(matrix, rows)| weight(matrix, rows.len())).sum::<f64>();
        Self { context, shares, total, done: Mutex::new(0.0) }
    }

    /// Notes that a batch has reduced so many rows.
    pub fn count(&self, matrix: &Matrix, rows: usize) {
        let mut done = self.done.lock().unwrap_or_else(PoisonError::into_inner);
        *done += weight(matrix, rows);
        let Range { start, end } = self.shares;
        Self::report(self.context, start + (end - start) * (*done / self.total).min(1.0));
    }
}
