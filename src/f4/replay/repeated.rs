//! One batch that replays again and again, on inputs that are already in its lanes: once for each value of the parameters.
//!
//! Invariant: a rejection stays. So a prime that is left at the end has passed every check of every run.

use super::dense::Positions;
use super::{Elements, Replay};
use crate::arith::kernel::{Kernel, Residues, dispatch};
use crate::arith::lanes::Batch;
use crate::error::Result;
use crate::f4::symbolic::index::Slot;
use crate::f4::symbolic::matrix::{Matrix, Row};
use crate::f4::trace::{Placement, TASK_ROWS, Task, Trace};
use crate::runtime::Context;

pub struct Replayer<'a, 'c> {
    kernel: Kernel,
    replay: Replay<'a, 'c>,
}

impl<'a, 'c> Replayer<'a, 'c> {
    pub fn new(kernel: Kernel, batch: &'a Batch<'a>, slots: usize, context: Context<'c>) -> Result<Self> {
        Ok(Self { kernel, replay: Replay::new(batch, slots, context)? })
    }

    pub fn elements(&mut self) -> &mut Elements<'a> {
        &mut self.replay.elements
    }

    /// `None` if no prime is left, which ends all work in the lanes with an error.
    pub fn unless_all_rejected<T>(&self, outcome: Result<T>) -> Result<Option<T>> {
        if self.replay.elements.rejections.contains(&None) { outcome.map(Some) } else { Ok(None) }
    }

    /// Fills a slot. `value` is given a register, and the number of a term among those that have a position.
    pub fn load(&mut self, placement: &Placement, value: impl Fn(usize, usize) -> Residues) -> Result<()> {
        self.replay.slots.free(placement.slot);
        let slot = self.replay.slots.allocate(placement.slot, placement.size)?;
        for (register, slot) in slot.chunks_mut(placement.size.max(1) as usize).enumerate() {
            for (term, &position) in placement.positions.iter().enumerate() {
                slot[position as usize] = value(register, term);
            }
        }
        Ok(())
    }

    /// Hands each coefficient of each output to `deliver`, with its number among all and its register. No slot stays filled.
    pub fn run(&mut self, trace: &Trace, mut deliver: impl FnMut(usize, usize, Residues)) -> Result<()> {
        let Self { kernel, replay } = self;
        replay.poll.context.check()?;
        dispatch!(*kernel, simd => trace.matrices.iter().try_for_each(|traced| replay.run_matrix(simd, traced)))?;
        let mut first = 0;
        for output in &trace.outputs {
            for register in 0..replay.elements.batch.registers() {
                let mut terms = output.positions.iter().zip(first..).peekable();
                for (position, value) in replay.slots.register(output.slot, register).iter().enumerate().rev()
                {
                    match terms.next_if(|(own, _)| **own as usize == position) {
                        Some((_, number)) => deliver(number, register, *value),
                        None => replay.elements.expect_zero(register, value),
                    }
                }
            }
            first += output.positions.len();
        }
        (0..trace.slots).for_each(|slot| replay.slots.free(Slot::new(slot)));
        Ok(())
    }

    /// Rejects the primes modulo which a row does not reduce to zero.
    pub fn expect_to_vanish(&mut self, matrix: &Matrix, rows: &[Row]) -> Result<()> {
        let (Self { kernel, replay }, positions) = (self, &Positions::none(matrix.free));
        replay.prepare(matrix)?;
        dispatch!(*kernel, simd => rows.chunks(8 * TASK_ROWS).try_for_each(|rows| {
            replay.run_task(simd, matrix, &Task::vanishing(matrix, rows), positions)
        }))
    }
}
