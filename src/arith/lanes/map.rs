//! A linear map from lanes to lanes, applied one register of the result at a time.
//!
//! It is block-diagonal, with a block for each prime or factor, so a register depends on few lanes. Applying it ends
//! in a Montgomery reduction, which divides by 2^32.

use crate::arith::kernel::{FUSED, LANES, Moduli, Residues, Simd};

/// A number in each lane of a batch.
pub type Lanes = [[u32; LANES]];

/// What one register of the result depends on.
#[derive(Clone, Default)]
struct Band {
    first_source: usize,
    /// For each source lane from there on, its weight in each lane of the register.
    weights: Vec<Residues>,
}

pub struct LaneMap {
    bands: Vec<Band>,
}

impl LaneMap {
    pub(super) fn zero(registers: usize) -> Self {
        Self { bands: vec![Band::default(); registers] }
    }

    /// Sets the weights of lane `source` in the lanes from `first_target` on. Sources must come in ascending order.
    pub(super) fn set(&mut self, source: usize, first_target: usize, weights: impl IntoIterator<Item = u32>) {
        for (target, weight) in (first_target..).zip(weights) {
            let band = &mut self.bands[target / LANES];
            if band.weights.is_empty() {
                band.first_source = source;
            }
            let offset = source - band.first_source;
            if band.weights.len() <= offset {
                band.weights.resize(offset + 1, Residues::default());
            }
            band.weights[offset].0[target % LANES] = weight;
        }
    }

    /// One register of the images of `N` elements. `moduli` are that register's.
    #[inline(always)]
    pub fn apply<S: Simd, const N: usize>(
        &self,
        simd: S,
        register: usize,
        moduli: &Moduli,
        elements: [&Lanes; N],
    ) -> [S::Vector; N] {
        let band = &self.bands[register];
        let mut sources: [&[u32]; N] = [&[]; N];
        for n in 0..N {
            sources[n] = &elements[n].as_flattened()[band.first_source..][..band.weights.len()];
        }
        let mut sums = [simd.zero(); N];
        let bounds = simd.load(&moduli.bounds);
        macro_rules! add_some {
            ($first:expr, $weights:expr) => {
                for n in 0..N {
                    let mut part = simd.zero();
                    for (weights, &source) in $weights.iter().zip(&sources[n][$first..][..$weights.len()]) {
                        part = simd.add(part, simd.mul(simd.widen(weights), simd.factor(source)));
                    }
                    sums[n] = simd.fold(simd.add(sums[n], part), bounds);
                }
            };
        }
        let (whole, rest) = band.weights.as_chunks::<FUSED>();
        for (index, weights) in whole.iter().enumerate() {
            add_some!(index * FUSED, weights);
        }
        add_some!(whole.len() * FUSED, rest);
        for sum in &mut sums {
            *sum = moduli.reduce(simd, *sum);
        }
        sums
    }
}
