//! Whether rows reduce to zero at one place. Every row is reduced, so nothing is left to chance.

use super::blocks::{BLOCK, BlockEliminator, Source};
use crate::arith::field::prime::PrimeField;
use crate::arith::kernel::{Kernel, Montgomery};
use crate::error::Result;
use crate::f4::symbolic::matrix::{Matrix, Row};
use crate::runtime::Context;

/// Whether each matrix reduces its rows to zero, with these coefficients in the slots.
pub fn vanishes_at_place(
    kernel: Kernel,
    matrices: &[(&Matrix, &[Row])],
    field: PrimeField,
    slots: Vec<Vec<Montgomery>>,
    context: Context<'_>,
) -> Result<bool> {
    let mut eliminator = BlockEliminator::new(field, kernel, context);
    eliminator.slots = slots;
    let blocks = matrices.iter().flat_map(|&(matrix, rows)| {
        let in_order = matrix.groups_in_order();
        rows.chunks(BLOCK).map(move |rows| (matrix, in_order, rows))
    });
    let verdicts = context.map(blocks, |(matrix, in_order, rows)| {
        Ok(eliminator
            .reduce(matrix, 0..matrix.groups.len(), in_order, &Source::Rows(rows))?
            .columns
            .is_empty())
    })?;
    Ok(!verdicts.contains(&false))
}
