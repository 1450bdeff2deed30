//! Many long integers modulo a prime in each vector lane.
//!
//! Invariants: residues are in Montgomery form; a lane without a prime holds zero.

use super::prime::PrimeField;
use crate::arith::kernel::{IDLE_MODULUS, LANES, Moduli, Powers, Residues, Simd, Sums, weigh_limbs};
use crate::tuning::arith::LIMBS_IN_TABLE;
use rug::Integer;
use std::array::from_fn;

/// The powers of 2^32 modulo some primes.
pub struct LongReducer {
    fields: Vec<PrimeField>,
    pub moduli: Moduli,
    /// Times 2^96, so that [`weigh_limbs`] leaves Montgomery form.
    powers: Vec<Powers>,
    /// 2^64 to the number of limbs in the table.
    shift: Residues,
}

impl LongReducer {
    /// For at most [`LANES`] primes. The table grows with the `longest` integer's limbs, as far as the cache allows.
    pub fn new(fields: Vec<PrimeField>, longest: usize) -> Self {
        let moduli =
            Moduli::new(from_fn(|lane| fields.get(lane).map_or(IDLE_MODULUS, |field| field.prime())));
        let mut powers = vec![[Sums::default(); 2]; longest.clamp(1, LIMBS_IN_TABLE)];
        let mut shift = Residues::default();
        for (lane, field) in fields.iter().enumerate() {
            let mut power = field.to_montgomery(field.to_montgomery(1));
            for entry in powers.as_flattened_mut() {
                power = field.to_montgomery(power);
                entry.0[lane] = power.into();
            }
            shift.0[lane] = powers.as_flattened()[2 * powers.len() - 2].0[lane] as u32;
        }
        Self { fields, moduli, powers, shift }
    }

    pub fn fields(&self) -> &[PrimeField] {
        &self.fields
    }

    /// At most p. A long integer is read in pieces as long as the table, upwards, as the cache fetches it.
    #[inline(always)]
    pub fn reduce<S: Simd>(&self, simd: S, integer: &Integer) -> S::Vector {
        let limbs = integer.as_limbs();
        let (first, mut rest) = limbs.split_at(limbs.len().min(LIMBS_IN_TABLE));
        let mut residue = weigh_limbs(simd, first, &self.powers, &self.moduli);
        let mut weight = self.shift;
        while !rest.is_empty() {
            let piece;
            (piece, rest) = rest.split_at(rest.len().min(LIMBS_IN_TABLE));
            let own = weigh_limbs(simd, piece, &self.powers, &self.moduli);
            let below = simd.mul(residue, simd.widen(&self.moduli.one));
            residue = self.moduli.reduce(simd, simd.add(below, simd.mul(own, simd.widen(&weight))));
            weight = simd.narrow(self.mul(simd, simd.widen(&weight), &self.shift));
        }
        if integer.is_negative() { self.moduli.negate(simd, residue) } else { residue }
    }

    #[inline(always)]
    pub fn mul<S: Simd>(&self, simd: S, a: S::Vector, b: &Residues) -> S::Vector {
        self.moduli.reduce(simd, simd.mul(a, simd.widen(b)))
    }

    /// Inverts every value at the cost of one inversion in each lane. Gives the lanes in which one was zero, and where
    /// all now are.
    pub fn invert_all<S: Simd>(&self, simd: S, values: &mut [Residues]) -> [bool; LANES] {
        simd.within(
            #[inline(always)]
            || {
                let mut product = simd.widen(&self.moduli.one);
                let mut products_before = Vec::with_capacity(values.len());
                for value in &*values {
                    products_before.push(simd.narrow(product));
                    product = self.mul(simd, product, value);
                }
                let mut inverse = Residues::default();
                for (lane, field) in self.fields.iter().enumerate() {
                    let one = self.moduli.one.0[lane];
                    let plain = field.inverse(simd.narrow(product).0[lane]).unwrap_or(0);
                    inverse.0[lane] = field.mul(field.mul(plain, one), one);
                }
                let has_zero = inverse.0.map(|lane| lane == 0);
                let mut inverse = simd.widen(&inverse);
                for (value, before) in values.iter_mut().zip(&products_before).rev() {
                    let own = self.mul(simd, inverse, before);
                    inverse = self.mul(simd, inverse, value);
                    *value = simd.narrow(own);
                }
                has_zero
            },
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::kernel::{Kernel, dispatch};

    const PRIMES: [u32; 3] = [3, 65521, 1_073_741_789];

    fn montgomery(integer: &Integer) -> [u32; 3] {
        PRIMES.map(|p| Integer::from(integer << 32).mod_u(p))
    }

    #[test]
    fn long_integers_reduce_as_in_gmp_on_every_kernel() {
        let table_bits = 64 * LIMBS_IN_TABLE as u32;
        let lengths =
            (0..4000).step_by(61).chain([table_bits - 1, table_bits, table_bits + 1, 3 * table_bits + 70]);
        let all_ones = lengths.map(|bits| (Integer::from(1) << bits) - 1u32);
        for integer in all_ones.flat_map(|ones: Integer| [ones.clone() / 7 * -5, ones]) {
            let reducer = LongReducer::new(PRIMES.map(PrimeField::new).to_vec(), integer.as_limbs().len());
            for kernel in Kernel::available() {
                let found = dispatch!(kernel, simd => simd.narrow(reducer.reduce(simd, &integer)));
                assert_eq!(from_fn(|lane| found.0[lane] % PRIMES[lane]), montgomery(&integer));
            }
        }
    }

    #[test]
    fn a_zero_spoils_the_inverses_of_its_own_lane_alone() {
        let reducer = LongReducer::new(PRIMES.map(PrimeField::new).to_vec(), 1);
        let integers = [5, -6, 1_000_003].map(Integer::from);
        let modulus = Integer::from(PRIMES[1]) * PRIMES[2];
        for kernel in Kernel::available() {
            dispatch!(kernel, simd => {
                let mut values = integers.each_ref().map(|integer| simd.narrow(reducer.reduce(simd, integer)));
                assert_eq!(reducer.invert_all(simd, &mut values)[..3], [true, false, false]);
                for (value, integer) in values.iter().zip(&integers) {
                    assert_eq!(value.0[1..3], montgomery(&integer.clone().invert(&modulus).unwrap())[1..]);
                }
            });
        }
    }
}
