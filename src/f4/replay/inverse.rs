//! Inverts a small square matrix of elements, for all primes of a batch at once.
//!
//! It is Gauss–Jordan elimination in place, with no choice of pivots: the trace has made that. An entry stays an
//! unreduced sum until its row or its column has its turn.

use super::elements::Elements;
use crate::arith::kernel::{Residues, Simd, Sums};
use crate::arith::lanes::Batch;

struct Inversion<'r, 'a, S> {
    simd: S,
    elements: &'r mut Elements<'a>,
    batch: &'a Batch<'a>,
    size: usize,
    /// Row by row, with the registers of an entry side by side.
    sums: Vec<[Sums; 1]>,
}

/// `matrix` is laid out row by row, with the registers of an entry side by side. Rejects each prime at which a pivot
/// is no unit.
pub fn invert<S: Simd>(simd: S, elements: &mut Elements<'_>, matrix: &mut [Residues], size: usize) {
    let batch = elements.batch;
    let registers = batch.registers();
    let sums = vec![[Sums::default()]; matrix.len()];
    let mut work = Inversion { simd, elements, batch, size, sums };
    let one: Vec<Residues> = batch.moduli.iter().map(|moduli| moduli.one).collect();
    let mut element = vec![Residues::default(); registers];
    let mut pivot_row = vec![Residues::default(); size * registers];
    simd.within(
        #[inline(always)]
        || {
            for (index, entry) in matrix.chunks(registers).enumerate() {
                work.add_product(index / size, index % size, entry, &one);
            }
            for k in 0..size {
                // Taking an entry of column k clears it, and the inverse's column k grows in its place.
                work.take(k, k, &mut element);
                work.elements.invert(simd, &mut element);
                work.add_product(k, k, &one, &one);
                // Scales row k by the inverse. The product is taken out for `pivot_row`, and then put back.
                for (j, entry) in pivot_row.chunks_mut(registers).enumerate() {
                    work.take(k, j, entry);
                    work.add_product(k, j, entry, &element);
                    work.take(k, j, entry);
                    work.add_product(k, j, entry, &one);
                }
                for i in (0..size).filter(|&i| i != k) {
                    work.take(i, k, &mut element);
                    work.negate(&mut element);
                    for (j, entry) in pivot_row.chunks(registers).enumerate() {
                        work.add_product(i, j, &element, entry);
                    }
                }
            }
            for (index, entry) in matrix.chunks_mut(registers).enumerate() {
                work.take(index / size, index % size, entry);
            }
        },
    );
}

impl<S: Simd> Inversion<'_, '_, S> {
    #[inline(always)]
    fn start(&self, row: usize, column: usize) -> usize {
        (row * self.size + column) * self.batch.registers()
    }

    #[inline(always)]
    fn add_product(&mut self, row: usize, column: usize, a: &[Residues], b: &[Residues]) {
        let (simd, start) = (self.simd, self.start(row, column));
        for (register, moduli) in self.batch.moduli.iter().enumerate() {
            let [sum] = &mut self.sums[start + register];
            let product = simd.mul(simd.widen(&a[register]), simd.widen(&b[register]));
            *sum = simd.store(simd.fold(simd.add(simd.load(sum), product), simd.load(&moduli.bounds)));
        }
    }

    /// Moves an entry to `element`, and leaves zero.
    #[inline(always)]
    fn take(&mut self, row: usize, column: usize, element: &mut [Residues]) {
        let (simd, start) = (self.simd, self.start(row, column));
        let is_delivered = self.elements.take(
            simd,
            &mut self.sums[start..],
            1,
            #[inline(always)]
            |register, [value]| element[register] = simd.narrow(value),
        );
        if !is_delivered {
            element.fill(Residues::default());
        }
    }

    #[inline(always)]
    fn negate(&self, element: &mut [Residues]) {
        for (value, moduli) in element.iter_mut().zip(&self.batch.moduli) {
            *value = self.simd.narrow(moduli.negate(self.simd, self.simd.widen(value)));
        }
    }
}
