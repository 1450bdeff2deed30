//! Checks a trace or a test that came from outside, so that replaying it cannot index out of bounds.
//!
//! That the trace computes the right thing is not checked here: the tests of the result see to it.

use super::{Placement, TASK_ROWS, Target, Task, Trace, TracedMatrix};
use crate::algebra::Polynomial;
use crate::error::Result;
use crate::f4::symbolic::index::{List, Slot};
use crate::f4::symbolic::matrix::{Matrix, Row};
use crate::runtime::Context;
use rustc_hash::FxHashMap;

/// The length of each slot at some point of the trace.
struct Slots {
    count: usize,
    sizes: FxHashMap<Slot, u32>,
}

impl Slots {
    fn size(&self, slot: Slot) -> Option<u32> {
        (slot.index() < self.count).then(|| self.sizes.get(&slot).copied().unwrap_or(0))
    }

    /// Says whether there is such a slot.
    fn resize(&mut self, slot: Slot, size: u32) -> bool {
        self.sizes.insert(slot, size);
        slot.index() < self.count
    }

    fn can_read(&self, matrix: &Matrix, row: &Row) -> bool {
        let has_lead = row.lead.some().is_none_or(|lead| lead.index() < matrix.columns);
        has_lead
            && has_list(matrix, row.list, row.len)
            && self.size(row.slot).is_some_and(|size| row.len <= size)
    }

    /// The pivots of a group are added in one pass, so they must agree in their list and their slots' length.
    fn can_read_group(&self, matrix: &Matrix, pivots: &[Row]) -> bool {
        let layouts =
            pivots.iter().filter(|pivot| pivot.len > 0).map(|pivot| (pivot.list, self.size(pivot.slot)));
        pivots.iter().all(|pivot| self.can_read(matrix, pivot)) && layouts.is_sorted_by(|a, b| a == b)
    }

    fn write(&mut self, matrix: &Matrix, target: &Target) -> bool {
        target.len <= target.size
            && has_list(matrix, target.list, target.len)
            && self.resize(target.slot, target.size)
    }

    /// Says whether the task can run, and notes what it writes.
    fn run(&mut self, matrix: &Matrix, task: &Task) -> bool {
        let Task { rows, columns, leads, targets, .. } = task;
        let Some(groups) = matrix.groups.get(task.groups.clone()) else { return false };
        let counts_agree =
            rows.len() <= TASK_ROWS && rows.len() == targets.len() && [0, rows.len()].contains(&leads.len());
        let columns_are_free = columns.len() + leads.len() <= matrix.free
            && columns.iter().chain(leads).all(|column| column.index() < matrix.free);
        counts_agree
            && columns_are_free
            && groups.iter().all(|group| self.can_read_group(matrix, matrix.group(group)))
            && rows.iter().all(|row| self.can_read(matrix, row))
            && targets.iter().all(|target| self.write(matrix, target))
    }

    fn run_matrix(&mut self, traced: &TracedMatrix, context: Context<'_>) -> Result<bool> {
        if !is_within_bounds(&traced.matrix) {
            return Ok(false);
        }
        for task in &traced.tasks {
            context.check()?;
            if !self.run(&traced.matrix, task) {
                return Ok(false);
            }
        }
        Ok(traced.spent.iter().all(|&slot| self.resize(slot, 0)))
    }
}

fn has_list(matrix: &Matrix, list: List, len: u32) -> bool {
    list.index() + len as usize <= matrix.lists.len()
}

fn is_within_bounds(matrix: &Matrix) -> bool {
    let leads = matrix.pivots.iter().map(|pivot| &pivot.lead);
    matrix.free <= matrix.columns
        && matrix.lists.iter().chain(leads).all(|column| column.index() < matrix.columns)
        && matrix
            .groups
            .iter()
            .all(|group| group.start <= group.end && group.end as usize <= matrix.pivots.len())
}

fn descends(placement: &Placement) -> bool {
    [placement.size].iter().chain(&placement.positions).is_sorted_by(|a, b| a > b)
}

/// Whether polynomials of these `lengths` fit the slots from 1 on, and each matrix can reduce its rows with those.
pub fn can_reduce<'m>(
    placements: &[Placement],
    lengths: &[usize],
    matrices: impl Iterator<Item = (&'m Matrix, &'m [Row])>,
    context: Context<'_>,
) -> Result<bool> {
    let mut slots = Slots { count: placements.len() + 1, sizes: FxHashMap::default() };
    let loads = |(index, (placement, &length)): (usize, (&Placement, &usize))| {
        placement.slot.index() == index + 1
            && placement.positions.len() <= length
            && descends(placement)
            && slots.resize(placement.slot, placement.size)
    };
    if placements.len() != lengths.len() || !placements.iter().zip(lengths).enumerate().all(loads) {
        return Ok(false);
    }
    for (matrix, rows) in matrices {
        context.check()?;
        let _memory = context.reserve(matrix.columns)?;
        let all_groups = 0..matrix.groups.len();
        let is_readable = is_within_bounds(matrix)
            && matrix.groups_in_order() == all_groups.end
            && matrix.free + matrix.groups.last().map_or(0, |group| group.end as usize) == matrix.columns
            && matrix.pivots.iter().chain(rows).all(|row| row.slot != Slot(0) && slots.can_read(matrix, row))
            && matrix.groups.iter().all(|group| slots.can_read_group(matrix, matrix.group(group)))
            && matrix.is_scheduled(all_groups);
        if !is_readable {
            return Ok(false);
        }
    }
    Ok(true)
}

impl Trace {
    pub fn is_well_formed(&self, polynomials: &[Polynomial], context: Context<'_>) -> Result<bool> {
        let mut slots = Slots { count: self.slots, sizes: FxHashMap::default() };
        let loads = |(input, polynomial): (&Placement, &Polynomial)| {
            input.positions.len() == polynomial.len()
                && descends(input)
                && slots.resize(input.slot, input.size)
        };
        if self.inputs.len() != polynomials.len() || !self.inputs.iter().zip(polynomials).all(loads) {
            return Ok(false);
        }
        for traced in &self.matrices {
            if !slots.run_matrix(traced, context)? {
                return Ok(false);
            }
        }
        let unloads = |output: &Placement| {
            descends(output) && slots.size(output.slot) == Some(output.size) && slots.resize(output.slot, 0)
        };
        Ok(self.outputs.iter().all(unloads))
    }
}
