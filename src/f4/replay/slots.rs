//! The coefficients of a replay: where they are kept, and how the images get out.
//!
//! Invariants: a slot holds its registers one after another. Whatever the trace has no place for is checked to be zero.

use super::Image;
use super::elements::Elements;
use crate::arith::kernel::{Residues, Simd};
use crate::arith::lanes::Batch;
use crate::error::Result;
use crate::f4::symbolic::index::{Column, Slot};
use crate::f4::trace::{Placement, Target};
use crate::runtime::{Context, Memory};

pub struct Slots<'c> {
    values: Vec<Vec<Residues>>,
    registers: usize,
    memory: Memory<'c>,
    context: Context<'c>,
}

impl<'c> Slots<'c> {
    pub fn new(count: usize, batch: &Batch<'_>, context: Context<'c>) -> Result<Self> {
        let memory = context.reserve(count * size_of::<Vec<Residues>>())?;
        Ok(Self { values: vec![Vec::new(); count], registers: batch.registers(), memory, context })
    }

    #[inline(always)]
    pub fn whole(&self, slot: Slot) -> &[Residues] {
        &self.values[slot]
    }

    #[inline(always)]
    pub fn register(&self, slot: Slot, register: usize) -> &[Residues] {
        let size = self.values[slot].len() / self.registers;
        &self.values[slot][register * size..][..size]
    }

    pub fn allocate(&mut self, slot: Slot, size: u32) -> Result<&mut [Residues]> {
        let vectors = size as usize * self.registers;
        self.memory.grow(vectors * size_of::<Residues>())?;
        self.values[slot] = vec![Residues::default(); vectors];
        Ok(&mut self.values[slot])
    }

    pub fn free(&mut self, slot: Slot) {
        let freed = std::mem::take(&mut self.values[slot]);
        self.memory.shrink(size_of_val(&freed[..]));
    }

    /// Keeps a row that lies on `columns`, in a slot that lies on `list`. Both ascend.
    pub fn store<'d>(
        &mut self,
        elements: &mut Elements<'_>,
        target: &Target,
        list: &[Column],
        columns: &[Column],
        row_in_register: impl Fn(usize) -> &'d [Residues],
    ) -> Result<()> {
        let slot = self.allocate(target.slot, target.size)?;
        for register in 0..elements.batch.registers() {
            let slot = &mut slot[register * target.size as usize..];
            let mut position = 0;
            for (column, value) in columns.iter().zip(row_in_register(register)) {
                while list.get(position).is_some_and(|listed| listed < column) {
                    position += 1;
                }
                if list.get(position) == Some(column) {
                    slot[position] = *value;
                    position += 1;
                } else {
                    elements.expect_zero(register, value);
                }
            }
        }
        Ok(())
    }

    /// The slots of the outputs. Their memory stays counted.
    pub fn take_outputs(&mut self, elements: &mut Elements<'_>, outputs: &[Placement]) -> Vec<Vec<Residues>> {
        let take = |output: &Placement| {
            let (slot, size) = (std::mem::take(&mut self.values[output.slot]), output.size as usize);
            let mut is_term = vec![false; size];
            output.positions.iter().for_each(|&position| is_term[position as usize] = true);
            for (register, values) in slot.chunks(size.max(1)).enumerate() {
                let padding = values.iter().zip(&is_term).filter(|(_, is_term)| !**is_term);
                padding.for_each(|(value, _)| elements.expect_zero(register, value));
            }
            slot
        };
        outputs.iter().map(take).collect()
    }

    /// Makes these the only slots, and gives the outputs that fill them.
    pub fn replace_all(&mut self, slots: Vec<Vec<Residues>>) -> Vec<Placement> {
        self.values = slots;
        let whole = |(index, slot): (usize, &Vec<Residues>)| {
            let size = (slot.len() / self.registers) as u32;
            Placement { slot: Slot::new(index), size, positions: (0..size).rev().collect() }
        };
        self.values.iter().enumerate().map(whole).collect()
    }

    pub fn unload<S: Simd>(
        mut self,
        simd: S,
        mut elements: Elements<'_>,
        outputs: &[Placement],
    ) -> Result<Vec<Image>> {
        let primes = &elements.batch.primes;
        let length =
            elements.batch.degree() * outputs.iter().map(|output| output.positions.len()).sum::<usize>();
        self.memory.grow(size_of::<u32>() * length * primes.len())?;
        let mut images: Vec<Vec<u32>> = primes.iter().map(|_| Vec::with_capacity(length)).collect();
        for output in outputs {
            self.context.check()?;
            let slot = std::mem::take(&mut self.values[output.slot]);
            simd.within(
                #[inline(always)]
                || append_coordinates(simd, &mut elements, output, &slot, &mut images),
            );
        }
        let outcomes = images.into_iter().zip(elements.rejections);
        Ok(outcomes.map(|(image, rejection)| rejection.map_or(Ok(image), Err)).collect())
    }
}

/// Appends the coefficients of one output to the image of each prime.
#[inline(always)]
fn append_coordinates<S: Simd>(
    simd: S,
    elements: &mut Elements<'_>,
    output: &Placement,
    slot: &[Residues],
    images: &mut [Vec<u32>],
) {
    let batch = elements.batch;
    let (size, degree) = (output.size as usize, batch.degree());
    let mut values = batch.zero_lanes();
    let mut coordinates = batch.zero_lanes();
    let mut terms = output.positions.iter().map(|&position| position as usize).peekable();
    for position in (0..size).rev() {
        if terms.next_if_eq(&position).is_none() {
            (0..batch.registers())
                .for_each(|register| elements.expect_zero(register, &slot[register * size + position]));
            continue;
        }
        for (register, lanes) in values.iter_mut().enumerate() {
            *lanes = slot[register * size + position].0;
        }
        batch.interpolate(simd, &values, &mut coordinates);
        for (image, lanes) in images.iter_mut().zip(&batch.lanes) {
            match &coordinates.as_flattened()[lanes.start..][..degree] {
                [value] => image.push(*value),
                several => image.extend_from_slice(several),
            }
        }
    }
}
