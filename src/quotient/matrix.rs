//! Rows that are multiplied with one vector after another.
//!
//! They lie in blocks of [`BLOCK_ROWS`], two to a word, so that an entry of the vector is loaded once for a block and no
//! entry of a row needs widening. Invariant: the rows of a block are about equally long, and padded with zeros.

use super::lanes::Lanes;
use super::vector::Vector;
use crate::arith::kernel::{BLOCK_ROWS, BlockColumn};
use crate::error::Result;
use std::cell::Cell;

struct Block {
    /// Where the product of each row goes.
    targets: Vec<usize>,
    /// Register after register.
    columns: Vec<BlockColumn>,
}

pub struct Matrix {
    blocks: Vec<Block>,
    /// Whether the next product begins with the last block, which is then still in the cache.
    goes_back: Cell<bool>,
}

impl Matrix {
    /// `rows` has the target and the length of each, and `row` makes the one with an index.
    pub fn new(
        lanes: &mut Lanes<'_, '_>,
        rows: &[(usize, usize)],
        row: &dyn Fn(&Lanes<'_, '_>, usize) -> Vector,
    ) -> Result<Self> {
        let mut order = Vec::from_iter(0..rows.len());
        order.sort_by_key(|&index| std::cmp::Reverse(rows[index].1));
        let mut blocks = Vec::new();
        for indices in order.chunks(BLOCK_ROWS) {
            let len = rows[indices[0]].1;
            lanes.context().check()?;
            lanes.make_room(BLOCK_ROWS * len)?;
            let mut columns = vec![BlockColumn::default(); lanes.registers() * len];
            for (position, &index) in indices.iter().enumerate() {
                let entries = row(lanes, index);
                for (register, columns) in columns.chunks_mut(len.max(1)).enumerate() {
                    columns
                        .iter_mut()
                        .zip(entries.register(register))
                        .for_each(|(column, entry)| column.set(position, entry));
                }
            }
            blocks.push(Block { targets: indices.iter().map(|&index| rows[index].0).collect(), columns });
        }
        Ok(Self { blocks, goes_back: Cell::new(false) })
    }

    /// Puts the product of each row with `vector` at its target in `results`, which must be zero there.
    pub fn apply(&self, lanes: &mut Lanes<'_, '_>, vector: &Vector, results: &mut Vector) -> Result<()> {
        let goes_back = self.goes_back.replace(!self.goes_back.get());
        for index in 0..self.blocks.len() {
            let Block { targets, columns } =
                &self.blocks[if goes_back { self.blocks.len() - 1 - index } else { index }];
            lanes.multiply_block(columns, vector, targets, results)?;
        }
        Ok(())
    }
}
