//! Replays a trace for a batch of primes, with every factor of f in its own lanes.
//!
//! Each [`Task`] takes three steps. Its rows are reduced, two at a time, in an `accumulator`. What is left is
//! collected as `dense` rows, and brought to echelon form if the task has leads. The rows then go to their `slots`.
//!
//! Invariant: a prime that gives an image has passed every check of the trace. So each step of its computation is a
//! true elimination modulo that prime.

mod accumulator;
mod dense;
mod elements;
mod fractions;
mod inputs;
mod inverse;
mod repeated;
mod resident;
mod slots;

pub use accumulator::Poll;
pub use elements::{Elements, Rejection};
pub use fractions::FractionSlots;
pub use inputs::{Input, bundles};
pub use repeated::Replayer;
pub use resident::{Multipliers, Resident, Workspace};

use super::symbolic::matrix::{Matrix, Row};
use super::trace::{TASK_ROWS, Task, Trace, TracedMatrix};
use crate::arith::kernel::{Kernel, Residues, Simd, dispatch};
use crate::arith::lanes::{Batch, FactoredPrime};
use crate::error::Result;
use crate::runtime::{Context, Memory};
use accumulator::{Accumulator, Room};
use dense::{Dense, Positions};
use inputs::Inputs;
use slots::Slots;

/// For one prime: the coordinates of every tail coefficient of every output, in order.
pub type Image = std::result::Result<Vec<u32>, Rejection>;

/// Matrices, each with some of its rows.
pub type Rows<'a> = Vec<(&'a Matrix, &'a [Row])>;

/// Is told of so many rows of a matrix that a batch has reduced.
pub type OnDone<'a> = &'a (dyn Fn(&Matrix, usize) + Sync);

/// Turns the slots of a trace's outputs into other slots. It may fail once it has rejected every prime.
pub type Then<'a> = &'a dyn Fn(&mut Elements<'_>, Vec<Vec<Residues>>) -> Result<Vec<Vec<Residues>>>;

/// The image of the trace's outputs, or of what `then` makes of them, modulo each prime of a [bundle](bundles).
pub fn replay(
    kernel: Kernel,
    trace: &Trace,
    inputs: &[Input<'_>],
    bundle: &[Vec<FactoredPrime>],
    then: Option<Then<'_>>,
    context: Context<'_>,
) -> Result<Vec<Image>> {
    let mut images = Vec::new();
    dispatch!(kernel, simd => {
        let mut inputs = Inputs::new(simd, inputs, bundle.iter().flatten(), context)?;
        for primes in bundle {
            let batch = Batch::new(primes);
            let mut replay = Replay::new(&batch, trace.slots, context)?;
            inputs.load(simd, &mut replay.elements, &mut replay.slots)?;
            images.extend(replay.run(simd, trace, then)?);
        }
    });
    Ok(images)
}

/// Whether the rows that go with each batch of a [bundle](bundles) reduce to zero modulo its primes. `inputs` must have every
/// slot that they read.
pub fn vanishes(
    kernel: Kernel,
    inputs: &[Input<'_>],
    bundle: &[(&[FactoredPrime], Rows<'_>)],
    on_done: OnDone<'_>,
    context: Context<'_>,
) -> Result<bool> {
    let slots = 1 + inputs.iter().map(|input| input.placement.slot.index()).max().unwrap_or(0);
    dispatch!(kernel, simd => {
        let mut inputs = Inputs::new(simd, inputs, bundle.iter().flat_map(|(primes, _)| *primes), context)?;
        for (primes, matrices) in bundle {
            let batch = Batch::new(*primes);
            let mut replay = Replay::new(&batch, slots, context)?;
            inputs.load(simd, &mut replay.elements, &mut replay.slots)?;
            for (matrix, rows) in matrices {
                replay.prepare(matrix)?;
                let positions = &Positions::none(matrix.free);
                for rows in rows.chunks(8 * TASK_ROWS) {
                    replay.run_task(simd, matrix, &Task::vanishing(matrix, rows), positions)?;
                    on_done(matrix, rows.len());
                }
            }
            if replay.elements.rejections.iter().any(Option::is_some) {
                return Ok(false);
            }
        }
    });
    Ok(true)
}

struct Replay<'a, 'c> {
    elements: Elements<'a>,
    slots: Slots<'c>,
    room: Room,
    /// [`Matrix::groups_in_order`] of the current matrix.
    in_order: usize,
    poll: Poll<'c>,
    memory: Memory<'c>,
}

impl<'a, 'c> Replay<'a, 'c> {
    fn new(batch: &'a Batch<'a>, slots: usize, context: Context<'c>) -> Result<Self> {
        Ok(Self {
            memory: context.reserve(batch.bytes())?,
            elements: Elements::new(batch),
            slots: Slots::new(slots, batch, context)?,
            room: Room::default(),
            in_order: 0,
            poll: Poll::new(context),
        })
    }

    /// The verdict on each prime, once none is left.
    fn rejections(&self) -> Option<Vec<Image>> {
        self.elements.rejections.iter().map(|rejection| rejection.map(Err)).collect()
    }

    fn run<S: Simd>(mut self, simd: S, trace: &Trace, then: Option<Then<'_>>) -> Result<Vec<Image>> {
        for traced in &trace.matrices {
            if let Some(rejections) = self.rejections() {
                return Ok(rejections);
            }
            self.run_matrix(simd, traced)?;
        }
        let Some(then) = then else { return self.slots.unload(simd, self.elements, &trace.outputs) };
        self.room = Room::default();
        let outputs = self.slots.take_outputs(&mut self.elements, &trace.outputs);
        match then(&mut self.elements, outputs) {
            Ok(results) => {
                let outputs = self.slots.replace_all(results);
                self.slots.unload(simd, self.elements, &outputs)
            }
            Err(error) => self.rejections().ok_or(error),
        }
    }

    fn prepare(&mut self, matrix: &Matrix) -> Result<()> {
        self.room.fit(self.elements.batch.registers(), matrix, &mut self.memory)?;
        self.in_order = matrix.groups_in_order();
        Ok(())
    }

    fn run_matrix<S: Simd>(&mut self, simd: S, traced: &TracedMatrix) -> Result<()> {
        let matrix = &traced.matrix;
        self.prepare(matrix)?;
        let mut positions = Positions::none(matrix.free);
        for task in &traced.tasks {
            positions.assign(task);
            self.run_task(simd, matrix, task, &positions)?;
            positions.clear(task);
        }
        traced.spent.iter().for_each(|&slot| self.slots.free(slot));
        Ok(())
    }

    fn run_task<S: Simd>(
        &mut self,
        simd: S,
        matrix: &Matrix,
        task: &Task,
        positions: &Positions,
    ) -> Result<()> {
        let width = task.columns.len() + task.leads.len();
        let mut dense =
            Dense::new(task.rows.len(), self.elements.batch.registers(), width, self.poll.context)?;
        let (pairs, last) = task.rows.as_chunks::<2>();
        for (index, rows) in pairs.iter().enumerate() {
            self.reduce(simd, matrix, task, rows)?.collect(simd, positions, &mut dense, 2 * index);
        }
        if let &[row] = last {
            self.reduce(simd, matrix, task, &[row])?.collect(simd, positions, &mut dense, 2 * pairs.len());
        }
        if !task.leads.is_empty() {
            dense = dense.echelon_form(simd, &mut self.elements, &mut self.room, self.poll.context)?;
        }
        for (row, target) in task.targets.iter().enumerate() {
            let list = matrix.list(target.list, target.len);
            self.slots.store(&mut self.elements, target, list, &task.columns, |register| {
                dense.row(row, register)
            })?;
        }
        Ok(())
    }

    /// An accumulator that holds `rows`, with the task's pivots eliminated.
    fn reduce<S: Simd, const N: usize>(
        &mut self,
        simd: S,
        matrix: &Matrix,
        task: &Task,
        rows: &[Row; N],
    ) -> Result<Accumulator<'_, 'a, N>> {
        let mut accumulator = Accumulator::new(&mut self.elements, &mut self.room, matrix.columns);
        accumulator.load(simd, matrix, &self.slots, rows);
        accumulator.eliminate(
            simd,
            matrix,
            task.groups.clone(),
            self.in_order,
            &self.slots,
            &mut self.poll,
        )?;
        Ok(accumulator)
    }
}
