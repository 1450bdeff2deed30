//! Primes that are worked on together, with the maps between their lanes and plain coordinates.
//!
//! An element's *coordinates* are those on 1, a, …, a^(d−1), in the first d lanes of each prime. They go in in
//! Montgomery form and come out plain. Its *values* are in Montgomery form. Lanes that no prime owns hold zero.

use super::FactoredPrime;
use super::map::{LaneMap, Lanes};
use super::weights::{Factor, set_evaluation};
use crate::arith::kernel::{IDLE_MODULUS, LANES, Moduli, Residues, Simd};
use crate::tuning::f4::{FULLER_BATCH, WIDEST_BATCH};
use std::borrow::Cow;
use std::ops::Range;

pub struct Batch<'a> {
    pub primes: Cow<'a, [FactoredPrime]>,
    /// The lanes of each prime.
    pub lanes: Vec<Range<usize>>,
    /// The primes of each register.
    pub moduli: Vec<Moduli>,
    /// From the values of a product to those of its remainder. `None` when every factor is linear.
    pub remainder: Option<LaneMap>,
    evaluation: LaneMap,
    /// The inverse of `evaluation`: Chinese remaindering for polynomials, the paper's Algorithm 1.
    interpolation: LaneMap,
}

impl<'a> Batch<'a> {
    pub fn new(primes: impl Into<Cow<'a, [FactoredPrime]>>) -> Self {
        let primes = primes.into();
        let registers = primes.iter().map(FactoredPrime::lanes).sum::<usize>().div_ceil(LANES);
        let mut evaluation = LaneMap::zero(registers);
        let mut remainder = LaneMap::zero(registers);
        let mut interpolation = LaneMap::zero(registers);
        let mut lanes = Vec::new();
        let mut prime_of_lane = Vec::new();
        for prime in primes.iter() {
            let start = prime_of_lane.len();
            let mut factors = Vec::new();
            for polynomial in &prime.factors {
                let factor = Factor::new(prime, polynomial, start, prime_of_lane.len());
                factor.set_remainder_and_interpolation(&mut remainder, &mut interpolation);
                prime_of_lane.resize(prime_of_lane.len() + factor.points(), prime.field.prime());
                factors.push(factor);
            }
            set_evaluation(&mut evaluation, prime, &factors, start);
            lanes.push(start..prime_of_lane.len());
        }
        prime_of_lane.resize(registers * LANES, IDLE_MODULUS);
        let moduli = prime_of_lane.as_chunks().0.iter().map(|&primes| Moduli::new(primes)).collect();
        let is_split = primes.iter().all(|prime| prime.degrees().all(|degree| degree == 1));
        Self { primes, lanes, moduli, remainder: (!is_split).then_some(remainder), evaluation, interpolation }
    }

    pub fn registers(&self) -> usize {
        self.moduli.len()
    }

    /// About those of the lane maps.
    pub fn bytes(&self) -> usize {
        12 * (self.registers() * LANES).pow(2)
    }

    /// The degree of the field.
    pub fn degree(&self) -> usize {
        self.primes[0].modulus.len() - 1
    }

    pub fn zero_lanes(&self) -> Vec<[u32; LANES]> {
        vec![[0; LANES]; self.registers()]
    }

    /// Hands the values of an element to `deliver`, register by register.
    #[inline(always)]
    pub fn evaluate<S: Simd>(&self, simd: S, coordinates: &Lanes, mut deliver: impl FnMut(usize, Residues)) {
        for (register, moduli) in self.moduli.iter().enumerate() {
            let [values] = self.evaluation.apply(simd, register, moduli, [coordinates]);
            deliver(register, simd.narrow(values));
        }
    }

    #[inline(always)]
    pub fn interpolate<S: Simd>(&self, simd: S, values: &Lanes, coordinates: &mut Lanes) {
        for (register, moduli) in self.moduli.iter().enumerate() {
            let [own] = self.interpolation.apply(simd, register, moduli, [values]);
            coordinates[register] = simd.narrow(own).0;
        }
    }
}

/// Cuts off the first primes, at most [`LANES`], that fill whole registers well. Narrow batches stay in the cache.
pub fn first_batch(primes: &[FactoredPrime]) -> &[FactoredPrime] {
    let mut lanes = 0;
    let mut best_count = 0;
    let mut best_fullness = 0.0;
    for (count, prime) in (1..=LANES).zip(primes) {
        lanes += prime.lanes();
        if count > 1 && lanes > WIDEST_BATCH * LANES {
            break;
        }
        let fullness = lanes as f64 / lanes.next_multiple_of(LANES) as f64;
        // Taking the last prime saves a whole batch, so any gain is enough for that.
        let margin = if count == primes.len() { 0.0 } else { FULLER_BATCH };
        if fullness > best_fullness + margin {
            best_fullness = fullness;
            best_count = count;
        }
    }
    &primes[..best_count]
}

/// Cuts `primes` into batches.
pub fn batches(mut primes: &[FactoredPrime]) -> impl Iterator<Item = &[FactoredPrime]> {
    std::iter::from_fn(move || {
        let batch = first_batch(primes);
        primes = &primes[batch.len()..];
        (!batch.is_empty()).then_some(batch)
    })
}
