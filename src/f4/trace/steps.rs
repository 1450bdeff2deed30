//! What the matrices of a trace say, apart from how their work is cut into tasks.
//!
//! Invariant: the trace is as the [`Recorder`](super::record::Recorder) made it.

use super::{Target, TracedMatrix};
use crate::f4::symbolic::index::Column;
use crate::f4::symbolic::matrix::{Matrix, Row};

/// Some rows, reduced by the first `groups` of a matrix, give as many results.
pub struct Step<'t> {
    pub matrix: &'t Matrix,
    pub groups: usize,
    pub sources: Vec<Row>,
    pub targets: Vec<Target>,
    /// The results are the reduced echelon form of the remainders, with these leads. With none, they are the remainders.
    pub leads: Vec<Column>,
}

impl TracedMatrix {
    pub fn step(&self) -> Step<'_> {
        let forward = self.tasks.iter().take_while(|task| !task.leads.is_empty()).count();
        let (with_sources, with_targets) = match forward.checked_sub(1) {
            None => (&self.tasks[..], Vec::from_iter(&self.tasks)),
            // The chunks of an echelon form are finished from the last to the first.
            Some(last) => (&self.tasks[..forward], self.tasks[last..].iter().rev().collect()),
        };
        Step {
            matrix: &self.matrix,
            groups: self.tasks[0].groups.end,
            sources: with_sources.iter().flat_map(|task| &task.rows).copied().collect(),
            targets: with_targets.into_iter().flat_map(|task| &task.targets).copied().collect(),
            leads: with_sources.iter().flat_map(|task| &task.leads).copied().collect(),
        }
    }
}

impl Step<'_> {
    pub fn pivots(&self) -> impl Iterator<Item = &[Row]> {
        self.matrix.groups[..self.groups].iter().map(|group| self.matrix.group(group))
    }

    pub fn rows_read(&self) -> impl Iterator<Item = &Row> {
        self.pivots().flatten().chain(&self.sources)
    }
}
