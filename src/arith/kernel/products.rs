//! Sums of products of dense rows: of one with another, and of a block of them with one.

use super::rows::{Coefficient, FUSED};
use super::{LANES, Residues, Simd, Sums};

/// The rows in a block.
pub const BLOCK_ROWS: usize = 8;

/// An entry of each row of a block. Rows 2k and 2k + 1 are the low and the high halves of word k.
#[derive(Clone, Copy, Default)]
pub struct BlockColumn([Sums; BLOCK_ROWS / 2]);

impl BlockColumn {
    /// The entry must be zero before.
    pub fn set(&mut self, row: usize, entry: &Residues) {
        self.0[row / 2]
            .0
            .iter_mut()
            .zip(entry.0)
            .for_each(|(word, half)| *word |= u64::from(half) << (row % 2 * 32));
    }
}

impl Coefficient for [u32; LANES] {
    #[inline(always)]
    fn spread<S: Simd>(&self, simd: S) -> S::Vector {
        simd.widen(&Residues(*self))
    }
}

/// `Σ_j a[j] * b[j]` over the shorter of the two, below `bounds`.
#[inline(always)]
pub fn sum_of_products<S: Simd, C: Coefficient>(simd: S, a: &[C], b: &[C], bounds: &Sums) -> S::Vector {
    let (len, bounds) = (a.len().min(b.len()), simd.load(bounds));
    let ((whole_a, rest_a), (whole_b, rest_b)) =
        (a[..len].as_chunks::<FUSED>(), b[..len].as_chunks::<FUSED>());
    let mut total = simd.zero();
    macro_rules! add_some {
        ($a:expr, $b:expr) => {
            let mut sum = simd.zero();
            for (x, y) in $a.iter().zip($b) {
                sum = simd.add(sum, simd.mul(x.spread(simd), y.spread(simd)));
            }
            total = simd.fold(simd.add(total, sum), bounds);
        };
    }
    for (a, b) in whole_a.iter().zip(whole_b) {
        add_some!(a, b);
    }
    add_some!(rest_a, rest_b);
    total
}

/// For each row of a block, the same sum with `vector`, which is at least as long.
#[inline(always)]
pub fn multiply_block<S: Simd>(
    simd: S,
    columns: &[BlockColumn],
    vector: &[Residues],
    bounds: &Sums,
) -> [S::Vector; BLOCK_ROWS] {
    let (mut totals, bounds) = ([simd.zero(); BLOCK_ROWS], simd.load(bounds));
    for (columns, entries) in columns.chunks(FUSED).zip(vector.chunks(FUSED)) {
        for (BlockColumn(words), entry) in columns.iter().zip(entries) {
            let factor = simd.widen(entry);
            for k in 0..BLOCK_ROWS / 2 {
                let both = simd.load(&words[k]);
                totals[2 * k] = simd.add(totals[2 * k], simd.mul(both, factor));
                totals[2 * k + 1] = simd.add(totals[2 * k + 1], simd.mul(simd.high(both), factor));
            }
        }
        for total in &mut totals {
            *total = simd.fold(*total, bounds);
        }
    }
    totals
}
