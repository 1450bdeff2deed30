//! The columns of a matrix that some rows have reached, so that a sweep can skip the rest.
//!
//! On sparse input a few rows meet only a small part of a matrix. Rows that have met it several times over are taken to have met all of
//! it, which spares the further marks. Invariants: a column that is not marked holds zero; none is marked between sweeps.

use super::index::Column;
use super::matrix::Matrix;
use crate::tuning::f4::MARKS_FOR_EACH_COLUMN;
use std::ops::Range;

#[derive(Default)]
pub struct Reach {
    /// A byte for each column, since a store is cheaper than setting a bit.
    marks: Vec<u8>,
    columns: usize,
    /// How many marks may still be made. Below zero, every column counts as marked.
    marks_left: isize,
}

impl Reach {
    /// Begins a sweep over a matrix with so many columns.
    pub fn begin(&mut self, columns: usize) {
        self.marks.resize(self.marks.len().max(columns), 0);
        (self.columns, self.marks_left) = (columns, (MARKS_FOR_EACH_COLUMN * columns) as isize);
    }

    /// Ends a sweep that has taken every marked column.
    pub fn end(&mut self) {
        if self.has_all() {
            self.marks[..self.columns].fill(0);
        }
    }

    #[inline(always)]
    fn has_all(&self) -> bool {
        self.marks_left < 0
    }

    #[inline(always)]
    pub fn mark(&mut self, columns: &[Column]) {
        self.marks_left = self.marks_left.saturating_sub_unsigned(columns.len());
        if !self.has_all() {
            let marks = &mut self.marks[..];
            columns.iter().for_each(|&column| marks[column] = 1);
        }
    }

    /// For a kernel that sets them to 1 as it goes. Those do not count towards taking all columns.
    #[inline(always)]
    pub fn marks(&mut self) -> &mut [u8] {
        &mut self.marks[..self.columns]
    }

    /// Whether the column was marked. A sweep takes each at most once.
    #[inline(always)]
    pub fn take(&mut self, column: Column) -> bool {
        self.has_all() || std::mem::take(&mut self.marks[column]) != 0
    }

    /// The first marked one of some columns.
    #[inline(always)]
    pub fn first_in(&self, mut columns: Range<usize>) -> Option<usize> {
        if self.has_all() {
            return columns.next();
        }
        let marks = self.marks.get(columns.clone())?;
        let (words, rest) = marks.as_chunks::<8>();
        let offset = match words.iter().position(|word| *word != [0; 8]) {
            Some(index) => 8 * index + u64::from_le_bytes(words[index]).trailing_zeros() as usize / 8,
            None => 8 * words.len() + rest.iter().position(|&mark| mark != 0)?,
        };
        Some(columns.start + offset)
    }

    /// The first of some groups that may have a pivot with a marked lead. `in_order` is [`Matrix::groups_in_order`].
    #[inline(always)]
    pub fn first_group(&self, matrix: &Matrix, groups: Range<usize>, in_order: usize) -> Option<usize> {
        let end = in_order.min(groups.end);
        if groups.start >= end || self.has_all() {
            return groups.into_iter().next();
        }
        let first_pivot = matrix.groups[groups.start].start as usize;
        let leads = matrix.free + first_pivot..matrix.free + matrix.groups[end - 1].end as usize;
        let Some(lead) = self.first_in(leads) else { return (end..groups.end).next() };
        // No group is empty, and often each has one pivot.
        let pivot = lead - matrix.free;
        let latest = (groups.start + pivot - first_pivot).min(end - 1);
        if matrix.groups[latest].start as usize <= pivot {
            return Some(latest);
        }
        Some(
            groups.start
                + matrix.groups[groups.start..latest].partition_point(|group| group.end as usize <= pivot),
        )
    }
}
