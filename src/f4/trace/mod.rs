//! A trace: the linear algebra of one full run, as a straight-line program that any prime can replay.
//!
//! It holds only the rows that did not reduce to zero and the pivots that they used, and no monomial or
//! coefficient. It says where leads are and where entries may be; a replay checks both. It cannot check that the
//! other rows reduce to zero: the vote and the tests of the result see to that.

mod cost;
mod pruning;
pub mod record;
mod steps;
mod well_formed;

pub use cost::Cost;
pub use steps::Step;
pub use well_formed::can_reduce;

use super::symbolic::index::{Column, List, Slot};
use super::symbolic::matrix::{Matrix, Row};
use super::symbolic::shape::Shape;
use std::ops::Range;

/// The most rows in a task.
pub const TASK_ROWS: usize = 16;

/// Where the terms of an input or an output lie in its slot.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Placement {
    pub slot: Slot,
    /// The length of the slot.
    pub size: u32,
    /// One for each term of the tail, from the greatest monomial down. Other positions are zero.
    pub positions: Vec<u32>,
}

/// Where a remainder goes: its entries in the first `len` columns of `list`. It must have none elsewhere.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Target {
    pub slot: Slot,
    /// The length of the slot.
    pub size: u32,
    pub list: List,
    pub len: u32,
}

/// A few rows to reduce together.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Task {
    pub rows: Vec<Row>,
    /// The groups of pivots that reduce them.
    pub groups: Range<usize>,
    /// The columns that may be left, ascending, apart from `leads`.
    pub columns: Vec<Column>,
    /// If not empty, the rows are then brought to reduced echelon form, with row i monic in column `leads[i]`.
    pub leads: Vec<Column>,
    /// One for each row, or none when the rows must vanish.
    pub targets: Vec<Target>,
}

/// The work on one matrix.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TracedMatrix {
    pub matrix: Matrix,
    pub tasks: Vec<Task>,
    /// The slots that no later matrix reads.
    pub spent: Vec<Slot>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Trace {
    /// How many slots there are.
    pub slots: usize,
    pub inputs: Vec<Placement>,
    pub matrices: Vec<TracedMatrix>,
    pub outputs: Vec<Placement>,
}

impl Placement {
    /// That of a polynomial which fills its support.
    pub fn of_whole(shape: &Shape) -> Self {
        Self { slot: shape.slot, size: shape.len, positions: (0..shape.len).rev().collect() }
    }
}

impl Target {
    /// The row that has what was put here as its tail.
    pub fn as_row(&self, lead: Column) -> Row {
        Row { lead, slot: self.slot, list: self.list, len: self.len }
    }
}

impl Task {
    /// The claim that all `rows` reduce to zero.
    pub fn vanishing(matrix: &Matrix, rows: &[Row]) -> Self {
        Self {
            rows: rows.to_vec(),
            groups: 0..matrix.groups.len(),
            columns: Vec::new(),
            leads: Vec::new(),
            targets: Vec::new(),
        }
    }
}

impl TracedMatrix {
    pub fn reads(&self) -> impl Iterator<Item = Slot> {
        let rows = self.tasks.iter().flat_map(|task| &task.rows);
        self.matrix.pivots.iter().chain(rows).map(|row| row.slot)
    }

    pub fn writes(&self) -> impl Iterator<Item = Slot> {
        self.tasks.iter().flat_map(|task| &task.targets).map(|target| target.slot)
    }

    pub fn bytes(&self) -> usize {
        let task_bytes = |task: &Task| 4 * task.columns.len() + 40 * task.rows.len();
        self.matrix.bytes() + self.tasks.iter().map(task_bytes).sum::<usize>()
    }
}

impl Trace {
    /// Drops the matrices that no output depends on, and notes when each slot can be freed.
    pub fn new(
        slots: usize,
        inputs: Vec<Placement>,
        matrices: Vec<TracedMatrix>,
        outputs: Vec<Placement>,
    ) -> Self {
        let mut is_needed = vec![false; slots];
        is_needed[Slot(0)] = true;
        outputs.iter().for_each(|output| is_needed[output.slot] = true);
        let mut kept = Vec::new();
        // Going backwards, a slot is first met where it is used for the last time.
        for mut traced in matrices.into_iter().rev() {
            if !traced.writes().any(|slot| is_needed[slot]) {
                continue;
            }
            let touched = traced.reads().chain(traced.writes());
            traced.spent = touched.filter(|&slot| !std::mem::replace(&mut is_needed[slot], true)).collect();
            kept.push(traced);
        }
        kept.reverse();
        Self { slots, inputs, matrices: kept, outputs }
    }

    pub fn bytes(&self) -> usize {
        let placements =
            self.inputs.iter().chain(&self.outputs).map(|placement| 4 * placement.positions.len());
        placements.chain(self.matrices.iter().map(TracedMatrix::bytes)).sum()
    }
}
