//! Single elements of K that lie across the lanes of a batch, and the fate of each prime.
//!
//! An element is one vector for each register. Invariant: a stored element is its own remainder.

use crate::arith::kernel::{LANES, Residues, Simd, Sums};
use crate::arith::lanes::{Batch, FactoredPrime};
use crate::arith::univariate::inverse_mod;

/// Why a prime gave no image.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rejection {
    /// A pivot vanished modulo a factor, so the leading monomials may differ there: the strong type B test.
    PivotVanished,
    /// An entry appeared where the trace has none.
    OffTrace,
    /// The prime divides a denominator of the input.
    Inadmissible,
}

pub struct Elements<'a> {
    pub batch: &'a Batch<'a>,
    /// For each prime, the first thing that went wrong. Its lanes mean nothing from then on.
    pub rejections: Vec<Option<Rejection>>,
    /// Room for two products on their way to their remainders, or for the two forms of an element.
    products: [Vec<[u32; LANES]>; 2],
}

impl<'a> Elements<'a> {
    pub fn new(batch: &'a Batch<'a>) -> Self {
        Self {
            batch,
            rejections: vec![None; batch.primes.len()],
            products: [batch.zero_lanes(), batch.zero_lanes()],
        }
    }

    /// Turns `N` sums of products into elements, and clears the sums. Their registers lie `stride` apart, and go to
    /// `deliver` one by one. Returns false, and delivers nothing, if nothing was added to the sums.
    #[inline(always)]
    pub fn take<S: Simd, const N: usize>(
        &mut self,
        simd: S,
        sums: &mut [[Sums; N]],
        stride: usize,
        mut deliver: impl FnMut(usize, [S::Vector; N]),
    ) -> bool {
        const { assert!(N <= 2) };
        let mut nonzero_lanes = 0;
        for register in 0..self.batch.registers() {
            for sum in &sums[register * stride] {
                nonzero_lanes |= simd.nonzero(simd.load(sum));
            }
        }
        if nonzero_lanes == 0 {
            return false;
        }
        for (register, moduli) in self.batch.moduli.iter().enumerate() {
            let mut values = [simd.zero(); N];
            for (value, sum) in values.iter_mut().zip(&mut sums[register * stride]) {
                *value = moduli.reduce(simd, simd.load(sum));
                *sum = Sums::default();
            }
            if self.batch.remainder.is_none() {
                deliver(register, values);
                continue;
            }
            for (product, value) in self.products.iter_mut().zip(values) {
                product[register] = simd.narrow(value).0;
            }
        }
        if let Some(remainder) = &self.batch.remainder {
            let products = std::array::from_fn(|n| &self.products[n][..]);
            for (register, moduli) in self.batch.moduli.iter().enumerate() {
                deliver(register, remainder.apply(simd, register, moduli, products));
            }
        }
        true
    }

    /// Rejects the primes at which the element is no unit.
    #[inline(always)]
    pub fn invert<S: Simd>(&mut self, simd: S, element: &mut [Residues]) {
        let (batch, [values, coordinates]) = (self.batch, &mut self.products);
        values.iter_mut().zip(&*element).for_each(|(lanes, value)| *lanes = value.0);
        batch.interpolate(simd, values, coordinates);
        for (index, prime) in batch.primes.iter().enumerate() {
            let own = &mut coordinates.as_flattened_mut()[batch.lanes[index].start..][..batch.degree()];
            if invert_coordinates(prime, own).is_none() {
                self.rejections[index].get_or_insert(Rejection::PivotVanished);
            }
        }
        batch.evaluate(simd, coordinates, |register, value| element[register] = value);
    }

    /// Rejects the primes that own a nonzero lane of `value`.
    #[inline(always)]
    pub fn expect_zero(&mut self, register: usize, value: &Residues) {
        if *value != Residues::default() {
            self.reject_owners(register, value);
        }
    }

    #[cold]
    fn reject_owners(&mut self, register: usize, value: &Residues) {
        for (rejection, lanes) in self.rejections.iter_mut().zip(&self.batch.lanes) {
            if (0..LANES).any(|lane| value.0[lane] != 0 && lanes.contains(&(register * LANES + lane))) {
                rejection.get_or_insert(Rejection::OffTrace);
            }
        }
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
