//! How long some integers are, from their residues alone: Garner's algorithm, with an integer in each vector lane.
//!
//! With Q_i the product of the first i primes, a number below Q_n is Σ v_i·Q_i for *digits* v_i below p_i. Invariant: the primes
//! ascend, so an earlier digit is a residue modulo every later prime.

use crate::arith::field::prime::PrimeField;
use crate::arith::kernel::{LANES, Moduli, Montgomery, Residues, Simd, combine_rows};
use crate::error::Result;
use crate::runtime::Context;
use rug::Integer;

const REGISTERS: usize = 4;

/// How many integers are measured at once.
pub const NUMBERS: usize = REGISTERS * LANES;

/// Their plain residues modulo one prime.
pub type Block = [Residues; REGISTERS];

#[derive(Clone)]
pub struct MixedRadix {
    fields: Vec<PrimeField>,
    moduli: Vec<Moduli>,
    /// 1/Q_i modulo p_i.
    inverses: Vec<u32>,
    /// Row i gives v_i. It has −Q_l/Q_i for each earlier digit, and then the weight of the residue.
    triangle: Vec<Montgomery>,
    /// 0, 1, 2, …
    positions: Vec<u32>,
}

impl MixedRadix {
    /// The primes must ascend strictly.
    pub fn new(fields: Vec<PrimeField>, context: Context<'_>) -> Result<Self> {
        assert!(fields.is_sorted_by(|a, b| a.prime() < b.prime()), "the primes ascend");
        let (mut inverses, mut triangle) = (Vec::new(), Vec::new());
        for (index, field) in fields.iter().enumerate() {
            if index % 64 == 63 {
                context.check()?;
            }
            let mut products = vec![1];
            for earlier in &fields[..index] {
                products.push(field.mul(products[products.len() - 1], earlier.prime()));
            }
            let inverse = field.inverse(products[index]).expect("the primes differ");
            let weight = field.to_montgomery(inverse);
            triangle.extend(products[..index].iter().map(|&it| Montgomery(field.neg(field.mul(it, weight)))));
            triangle.push(Montgomery(weight));
            inverses.push(inverse);
        }
        let moduli = fields.iter().map(|field| Moduli::new([field.prime(); LANES])).collect();
        Ok(Self { positions: (0..fields.len() as u32).collect(), fields, moduli, inverses, triangle })
    }

    /// From now on it is the integers times `scale` that are measured, which costs nothing for each.
    pub fn set_scale(&mut self, scale: &Integer) {
        for (index, (field, &inverse)) in self.fields.iter().zip(&self.inverses).enumerate() {
            let weight = field.to_montgomery(field.mul(inverse, field.reduce_integer(scale)));
            self.triangle[index * (index + 3) / 2] = Montgomery(weight);
        }
    }

    /// For each lane, the least t such that an integer from −Q_t to Q_t − 1 has its residues. There is a block for each prime, and
    /// the digits take their place.
    pub fn lengths<S: Simd>(&self, simd: S, blocks: &mut [Block]) -> [u32; NUMBERS] {
        simd.within(
            #[inline(always)]
            || {
                // A negative number is held as Q_n plus it, so its leading digits are the greatest.
                let (mut if_positive, mut if_negative) = ([0; NUMBERS], [0; NUMBERS]);
                let mut rest = &self.triangle[..];
                for (index, (field, moduli)) in self.fields.iter().zip(&self.moduli).enumerate() {
                    let weights;
                    (weights, rest) = rest.split_at(index + 1);
                    let digits = combine_rows(simd, blocks, &self.positions[..=index], weights, moduli);
                    for (register, digits) in digits.into_iter().enumerate() {
                        let digits = simd.narrow(digits);
                        blocks[index][register] = digits;
                        for (lane, digit) in (register * LANES..).zip(digits.0) {
                            let length = |is_needed: bool| u32::from(is_needed) * (index as u32 + 1);
                            if_positive[lane] = length(digit != 0).max(if_positive[lane]);
                            if_negative[lane] = length(digit != field.prime() - 1).max(if_negative[lane]);
                        }
                    }
                }
                std::array::from_fn(|lane| if_positive[lane].min(if_negative[lane]))
            },
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::field::prime::{PRIME_LIMIT, is_working_prime};
    use crate::arith::kernel::{Kernel, dispatch};

    #[test]
    fn lengths_change_just_at_the_products_of_the_primes_on_every_kernel() {
        let large = (PRIME_LIMIT - 600..PRIME_LIMIT).filter(|&n| is_working_prime(n));
        let fields = Vec::from_iter([3, 5, 65521].into_iter().chain(large).map(PrimeField::new));
        let product = |count: usize| fields[..count].iter().map(|it| Integer::from(it.prime())).product();
        let products: Vec<Integer> = (0..=fields.len()).map(product).collect();
        let scale = Integer::from(7);
        let mut radix = MixedRadix::new(fields.clone(), Context::unlimited()).unwrap();
        radix.set_scale(&scale);
        let inverse = scale.invert(&products[fields.len()]).unwrap();
        for edge in &products[..fields.len()] {
            let numbers: [Integer; NUMBERS] = std::array::from_fn(|lane| {
                Integer::from(edge * [1, -1][lane % 2]) / [1, 3][lane / 16] + (lane as i32 % 16 / 2 - 4)
            });
            let expected = numbers.each_ref().map(|number| {
                products.iter().position(|it| number < it && *number >= *it.as_neg()).unwrap() as u32
            });
            for kernel in Kernel::available() {
                let block = |field: &PrimeField| {
                    let residue = |lane: usize| Integer::from(&numbers[lane] * &inverse).mod_u(field.prime());
                    std::array::from_fn(|at| Residues(std::array::from_fn(|lane| residue(at * LANES + lane))))
                };
                let blocks = &mut Vec::from_iter(fields.iter().map(block));
                assert_eq!(dispatch!(kernel, simd => radix.lengths(simd, blocks)), expected);
            }
        }
    }
}
