//! The sweep through pivots that are each a group by itself, as nearly all are on sparse input. Full runs and replays share it.
//!
//! Such pivots are short, so the work around each one counts as much as its entries. Invariant: every lane holds an element of a
//! prime field, so a sum needs no remainder by a factor of f.

use super::symbolic::index::{Column, Slot};
use super::symbolic::matrix::{Matrix, Row};
use super::symbolic::reach::Reach;
use crate::arith::kernel::{Coefficient, Moduli, Simd, Sums, add_row};
use crate::error::Result;
use std::ops::Range;

/// A pivot that is about to be added.
pub struct Step<'m, S: Simd, const N: usize> {
    /// Among the matrix's pivots.
    pub index: usize,
    pub pivot: &'m Row,
    pub multipliers: [S::Vector; N],
    /// For each register, the lanes that need it.
    pub needed_by: [u8; N],
}

/// Splits off the first of `groups` if those are single pivots. `in_order` is [`Matrix::groups_in_order`].
pub fn take_singles(matrix: &Matrix, groups: &mut Range<usize>, in_order: usize) -> Range<usize> {
    let end = in_order.min(groups.end);
    let are_single = groups.start < end && matrix.groups[end - 1].end as usize == end;
    if are_single { std::mem::replace(&mut groups.start, end)..end } else { 0..0 }
}

/// Clears the leads' columns of the pivots that [`take_singles`] gave.
#[inline(always)]
pub fn sweep_singles<'s, S: Simd, C: Coefficient + 's, const N: usize>(
    simd: S,
    (matrix, pivots): (&Matrix, Range<usize>),
    (sums, reach): (&mut [[Sums; N]], &mut Reach),
    moduli: &Moduli,
    coefficients: impl Fn(Slot) -> &'s [C],
    mut on_step: impl FnMut(Step<'_, S, N>) -> Result<()>,
) -> Result<()> {
    let (mut next, end) = (matrix.free + pivots.start, matrix.free + pivots.end);
    while let Some(lead) = reach.first_in(next..end) {
        next = lead + 1;
        reach.take(Column::new(lead));
        let (mut multipliers, mut needed_by) = ([simd.zero(); N], [0; N]);
        for (n, sum) in sums[lead].iter_mut().enumerate() {
            let value = moduli.reduce(simd, simd.load(sum));
            (multipliers[n], needed_by[n], *sum) =
                (moduli.negate(simd, value), simd.nonzero(value), Sums::default());
        }
        if needed_by != [0; N] {
            let (index, pivot) = (lead - matrix.free, &matrix.pivots[lead - matrix.free]);
            on_step(Step { index, pivot, multipliers, needed_by })?;
            let row = (matrix.tail(pivot), coefficients(pivot.slot));
            add_row(simd, (sums, reach.marks()), row, multipliers, &moduli.bounds);
        }
    }
    Ok(())
}
