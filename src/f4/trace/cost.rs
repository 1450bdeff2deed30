//! What replaying a trace costs, for those who weigh it against other work.

use super::{Trace, TracedMatrix};
use crate::f4::symbolic::matrix::Matrix;
use crate::tuning::f4::work;

/// The vector operations for each register.
#[derive(Clone, Copy, Debug, Default)]
pub struct Cost {
    pub products: f64,
    /// Sums that are reduced modulo the prime, and modulo the factor if that is not linear.
    pub reductions: f64,
}

impl std::iter::Sum for Cost {
    fn sum<I: Iterator<Item = Self>>(costs: I) -> Self {
        let add = |a: Self, b: Self| Self {
            products: a.products + b.products,
            reductions: a.reductions + b.reductions,
        };
        costs.fold(Self::default(), add)
    }
}

impl Cost {
    /// An upper estimate for reducing one row by all pivots.
    pub fn of_reducing(matrix: &Matrix) -> Self {
        Self { products: matrix.entries() as f64, reductions: matrix.columns as f64 }
    }

    pub fn times(self, factor: f64) -> Self {
        Self { products: self.products * factor, reductions: self.reductions * factor }
    }

    /// For one prime, over a field of this degree, as a [`Meter`](crate::f4::symbolic::meter::Meter) counts.
    pub fn work(self, degree: usize) -> u64 {
        work::replay(self.products, self.reductions, degree)
    }
}

impl TracedMatrix {
    /// An upper estimate: it takes every row to use every pivot.
    pub fn cost(&self) -> Cost {
        // The totals over the groups before each one.
        let mut pivots_before = vec![0];
        let mut entries_before = vec![0];
        for (index, group) in self.matrix.groups.iter().enumerate() {
            let pivots = self.matrix.group(group);
            pivots_before.push(pivots_before[index] + pivots.len());
            entries_before
                .push(entries_before[index] + pivots.iter().map(|row| row.len as usize).sum::<usize>());
        }
        let costs = self.tasks.iter().map(|task| {
            let pivots = pivots_before[task.groups.end] - pivots_before[task.groups.start];
            let entries = entries_before[task.groups.end] - entries_before[task.groups.start];
            let rows = task.rows.len() as f64;
            Cost {
                products: rows * (entries + task.leads.len() * task.columns.len()) as f64,
                reductions: rows * (pivots + self.matrix.free + task.columns.len()) as f64,
            }
        });
        costs.sum()
    }
}

impl Trace {
    pub fn cost(&self) -> Cost {
        self.matrices.iter().map(TracedMatrix::cost).sum()
    }
}
