//! A list of elements of K, each across the lanes of a batch. A single element is a list of one.
//!
//! Invariant: every lane is in Montgomery form and below its prime.

use crate::arith::kernel::Residues;
use std::ops::Range;

#[derive(Clone)]
pub struct Vector {
    registers: usize,
    len: usize,
    /// Register after register, as in a slot.
    values: Vec<Residues>,
}

/// Consecutive entries of a vector.
#[derive(Clone, Copy)]
pub struct Run<'v> {
    vector: &'v Vector,
    start: usize,
    pub len: usize,
}

impl Vector {
    pub fn of_slot(registers: usize, values: Vec<Residues>) -> Self {
        Self { registers, len: values.len() / registers, values }
    }

    pub fn into_slot(self) -> Vec<Residues> {
        self.values
    }

    pub fn len(&self) -> usize {
        self.len
    }

    #[inline(always)]
    pub fn register(&self, register: usize) -> &[Residues] {
        &self.values[register * self.len..][..self.len]
    }

    #[inline(always)]
    pub fn register_mut(&mut self, register: usize) -> &mut [Residues] {
        &mut self.values[register * self.len..][..self.len]
    }

    /// The entries from `start` on, if there are any.
    #[inline(always)]
    pub fn from(&self, start: usize) -> Run<'_> {
        let start = start.min(self.len);
        Run { vector: self, start, len: self.len - start }
    }

    pub fn first(&self, len: usize) -> Run<'_> {
        self.from(0).at_most(len)
    }

    /// A copy of these entries, with zeros for those past the end.
    pub fn part(&self, range: Range<usize>) -> Self {
        let mut part = Self::of_slot(self.registers, vec![Residues::default(); self.registers * range.len()]);
        part.put(0, self.from(range.start).at_most(range.len()));
        part
    }

    pub fn entry(&self, index: usize) -> Self {
        self.part(index..index + 1)
    }

    /// Overwrites the entries from `start` on.
    pub fn put(&mut self, start: usize, run: Run<'_>) {
        for register in 0..self.registers {
            self.register_mut(register)[start..][..run.len].copy_from_slice(run.register(register));
        }
    }

    /// Overwrites one entry with one of `source`.
    #[inline(always)]
    pub fn set(&mut self, index: usize, source: &Self, source_index: usize) {
        for register in 0..self.registers {
            self.register_mut(register)[index] = source.register(register)[source_index];
        }
    }

    pub fn reversed(mut self) -> Self {
        (0..self.registers).for_each(|register| self.register_mut(register).reverse());
        self
    }
}

impl<'v> Run<'v> {
    #[inline(always)]
    pub fn at_most(self, len: usize) -> Self {
        Self { len: self.len.min(len), ..self }
    }

    #[inline(always)]
    pub fn register(self, register: usize) -> &'v [Residues] {
        &self.vector.register(register)[self.start..][..self.len]
    }
}
