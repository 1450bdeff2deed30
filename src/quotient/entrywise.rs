//! Operations on [`Vector`]s that take each entry alone, and the ways in and out of the lanes.
//!
//! The primes of a batch are its *members*. One prime may be several of them, each with other values of the parameters.

use super::lanes::Lanes;
use super::vector::{Run, Vector};
use crate::arith::kernel::{FUSED, LANES, Simd, dispatch};
use crate::error::Result;

impl Lanes<'_, '_> {
    /// Elements of the prime fields. `value` is given a member and an index.
    pub fn scalars(&self, len: usize, mut value: impl FnMut(usize, usize) -> u32) -> Vector {
        let (mut vector, batch) = (self.zeros(len), self.elements.batch);
        for (member, (prime, lanes)) in batch.primes.iter().zip(&batch.lanes).enumerate() {
            for index in 0..len {
                let value = prime.field.to_montgomery(value(member, index));
                lanes
                    .clone()
                    .for_each(|lane| vector.register_mut(lane / LANES)[index].0[lane % LANES] = value);
            }
        }
        vector
    }

    /// Elements by their coordinates, which are given for a member and an index.
    pub fn of_coordinates<'v>(
        &mut self,
        len: usize,
        coordinates: impl Fn(usize, usize) -> &'v [u32],
    ) -> Result<Vector> {
        let (mut vector, batch) = (self.zeros(len), self.elements.batch);
        let mut element = batch.zero_lanes();
        dispatch!(self.kernel, simd => simd.within(
            #[inline(always)]
            || {
                for index in 0..len {
                    for (member, (prime, lanes)) in batch.primes.iter().zip(&batch.lanes).enumerate() {
                        let own = element.as_flattened_mut()[lanes.start..].iter_mut();
                        own.zip(coordinates(member, index)).for_each(|(lane, &it)| *lane = prime.field.to_montgomery(it));
                    }
                    batch.evaluate(simd, &element, |register, value| vector.register_mut(register)[index] = value);
                }
            },
        ));
        self.poll.count(40 * len * self.registers()).map(|()| vector)
    }

    /// Appends the coordinates of all entries to the list of each member.
    pub fn push_coordinates(&self, vector: &Vector, members: &mut [Vec<u32>]) {
        let batch = self.elements.batch;
        let (mut values, mut coordinates) = (batch.zero_lanes(), batch.zero_lanes());
        dispatch!(self.kernel, simd => simd.within(
            #[inline(always)]
            || {
                for index in 0..vector.len() {
                    values.iter_mut().enumerate().for_each(|(register, it)| *it = vector.register(register)[index].0);
                    batch.interpolate(simd, &values, &mut coordinates);
                    for (list, lanes) in members.iter_mut().zip(&batch.lanes) {
                        match &coordinates.as_flattened()[lanes.start..][..batch.degree()] {
                            [value] => list.push(*value),
                            several => list.extend_from_slice(several),
                        }
                    }
                }
            },
        ));
    }

    /// The products of corresponding entries, over the shorter run.
    pub fn entrywise(&mut self, a: Run<'_>, b: Run<'_>) -> Result<Vector> {
        let mut products = self.zeros(a.len.min(b.len));
        dispatch!(self.kernel, simd => simd.within(
            #[inline(always)]
            || {
                for index in 0..products.len() {
                    for register in 0..self.registers() {
                        let (x, y) = (&a.register(register)[index], &b.register(register)[index]);
                        self.sums[register] = [simd.store(simd.mul(simd.widen(x), simd.widen(y)))];
                    }
                    self.deliver(simd, 0, &mut products, index);
                }
            },
        ));
        self.poll.count(8 * products.len() * self.registers().pow(2)).map(|()| products)
    }

    /// Sets the entries from `first` on, which must be zero, each to the product of two earlier ones.
    pub fn multiply_entries(
        &mut self,
        vector: &mut Vector,
        first: usize,
        factors: &[[u32; 2]],
    ) -> Result<()> {
        dispatch!(self.kernel, simd => simd.within(
            #[inline(always)]
            || {
                for (target, &[a, b]) in (first..).zip(factors) {
                    for register in 0..self.registers() {
                        let entries = vector.register(register);
                        let product = simd.mul(simd.widen(&entries[a as usize]), simd.widen(&entries[b as usize]));
                        self.sums[register] = [simd.store(product)];
                    }
                    self.deliver(simd, 0, vector, target);
                }
            },
        ));
        self.poll.count(8 * factors.len() * self.registers().pow(2))
    }

    /// For each run of `values` that `ends` marks, the sum of its entries, each times the one of the [scalars](Self::scalars)
    /// that `choices` names.
    pub fn weighted_sums(
        &mut self,
        values: &Vector,
        scalars: &Vector,
        choices: &[u32],
        ends: &[u32],
    ) -> Result<Vector> {
        let mut sums = self.zeros(ends.len());
        dispatch!(self.kernel, simd => simd.within(
            #[inline(always)]
            || {
                for (register, moduli) in self.elements.batch.moduli.iter().enumerate() {
                    let (values, scalars, bounds) = (values.register(register), scalars.register(register), simd.load(&moduli.bounds));
                    let mut start = 0;
                    for (sum, &end) in sums.register_mut(register).iter_mut().zip(ends) {
                        let (run, mut total) = (std::mem::replace(&mut start, end as usize)..end as usize, simd.zero());
                        for (values, choices) in values[run.clone()].chunks(FUSED).zip(choices[run].chunks(FUSED)) {
                            for (value, &choice) in values.iter().zip(choices) {
                                total = simd.add(total, simd.mul(simd.widen(value), simd.widen(&scalars[choice as usize])));
                            }
                            total = simd.fold(total, bounds);
                        }
                        *sum = simd.narrow(moduli.reduce(simd, total));
                    }
                }
            },
        ));
        self.poll.count((values.len() + 8 * ends.len()) * self.registers()).map(|()| sums)
    }
}
