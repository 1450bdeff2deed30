//! Inverts a small square matrix of elements, for all primes of a batch at once.
//!
//! It is Gauss–Jordan elimination in place, with no choice of pivots: the trace has made that. An entry stays an
//! unreduced sum until its row or its column has its turn.

use super::elements::{Elements, Rejection};
use crate::arith::kernel::{LANES, Residues, Simd, Sums};
use crate::arith::lanes::{Batch, FactoredPrime};
use crate::arith::univariate::inverse_mod;

struct Inversion<'r, 'a, S> {
    simd: S,
    elements: &'r mut Elements<'a>,
    batch: &'a Batch<'a>,
    size: usize,
    /// Row by row, with the registers of an entry side by side.
    sums: Vec<[Sums; 1]>,
    /// Room for one element in each form.
    values: Vec<[u32; LANES]>,
    coordinates: Vec<[u32; LANES]>,
}

/// `matrix` is laid out row by row, with the registers of an entry side by side. Rejects each prime at which a pivot
/// is no unit.
pub fn invert<S: Simd>(simd: S, elements: &mut Elements<'_>, matrix: &mut [Residues], size: usize) {
    let batch = elements.batch;
    let registers = batch.registers();
    let sums = vec![[Sums::default()]; matrix.len()];
    let mut work = Inversion {
        simd,
        elements,
        batch,
        size,
        sums,
        values: batch.zero_lanes(),
        coordinates: batch.zero_lanes(),
    };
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
                work.invert_element(&mut element);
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

    #[inline(always)]
    fn invert_element(&mut self, element: &mut [Residues]) {
        let batch = self.batch;
        self.values.iter_mut().zip(&*element).for_each(|(lanes, value)| *lanes = value.0);
        batch.interpolate(self.simd, &self.values, &mut self.coordinates);
        for (index, prime) in batch.primes.iter().enumerate() {
            let coordinates =
                &mut self.coordinates.as_flattened_mut()[batch.lanes[index].start..][..batch.degree()];
            if invert_coordinates(prime, coordinates).is_none() {
                self.elements.rejections[index].get_or_insert(Rejection::PivotVanished);
            }
        }
        batch.evaluate(self.simd, &self.coordinates, |register, value| element[register] = value);
    }
}

/// From plain coordinates to those of the inverse in Montgomery form; `None` if the element is no unit.
fn invert_coordinates(prime: &FactoredPrime, coordinates: &mut [u32]) -> Option<()> {
    if let [value] = coordinates {
        *value = prime.field.inverse(*value)?;
    } else {
        let inverse = inverse_mod(prime.field, coordinates, &prime.modulus)?;
        coordinates.fill(0);
        coordinates[..inverse.len()].copy_from_slice(&inverse);
    }
    coordinates.iter_mut().for_each(|value| *value = prime.field.to_montgomery(*value));
    Some(())
}
