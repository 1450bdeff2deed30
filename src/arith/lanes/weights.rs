//! The weights of the lane maps, each in a constant number of operations.
//!
//! Let h be a factor with n points, and W the product of t − j over those. Lane j stands for Lagrange's polynomial
//! L_j = W/((t − j)·W′(j)), which is 1 at j and 0 at the other points. The maps send lane j to L_j modulo h.
//!
//! To divide a polynomial w by t − j modulo h, add the multiple m·h that makes it vanish at j, with m = −w(j)/h(j).
//! Then the division is exact. h(j) is not zero, since an irreducible h of degree above 1 has no root.

use super::map::LaneMap;
use super::{FactoredPrime, lanes_for};
use crate::arith::field::FiniteField;
use crate::arith::field::prime::PrimeField;
use crate::arith::univariate::{div_rem, evaluate, inverse_mod, mul, mul_mod};
use std::cmp::Ordering;

/// A factor h of f, and where it lies in a batch.
pub struct Factor<'a> {
    field: PrimeField,
    f: &'a [u32],
    h: &'a [u32],
    /// The first lane of its prime, and its own.
    prime_start: usize,
    start: usize,
    /// The value of h at each point.
    values: Vec<u32>,
}

/// The inverses that the weights of one factor need, from a single inversion.
struct Inverses {
    /// For each point j: 1/W′(j), 1/h(j), and 1/j unless j is 0.
    of_derivative: Vec<u32>,
    of_value: Vec<u32>,
    of_point: Vec<u32>,
}

impl<'a> Factor<'a> {
    pub fn new(prime: &'a FactoredPrime, h: &'a [u32], prime_start: usize, start: usize) -> Self {
        let field = prime.field;
        let values = (0..lanes_for(h.len() - 1) as u32).map(|point| evaluate(field, h, point)).collect();
        Self { field, f: &prime.modulus, h, prime_start, start, values }
    }

    pub fn points(&self) -> usize {
        self.values.len()
    }

    pub fn set_remainder_and_interpolation(&self, remainder: &mut LaneMap, interpolation: &mut LaneMap) {
        let Self { field, h, .. } = *self;
        // The product of these two is 1 modulo h, and 0 modulo the other factors.
        let (cofactor, _) = div_rem(field, self.f, h);
        let (_, reduced_cofactor) = div_rem(field, &cofactor, h);
        let inverse = inverse_mod(field, &reduced_cofactor, h).expect("f is square-free");
        if self.points() == 1 {
            remainder.set(self.start, self.start, [field.to_montgomery(1)]);
            interpolation.set(self.start, self.prime_start, mul(field, &inverse, &cofactor));
            return;
        }
        let vanishing =
            (0..self.points() as u32).fold(vec![1], |product, j| mul(field, &product, &[field.neg(j), 1]));
        let (_, w) = div_rem(field, &vanishing, h);
        let inverses = self.inverses();
        self.set_remainder(remainder, &w, &inverses);
        self.set_interpolation(interpolation, &mul_mod(field, &w, &inverse, h), &cofactor, &inverses);
    }

    fn inverses(&self) -> Inverses {
        let (field, n) = (self.field, self.points());
        let mut factorials = vec![1; n];
        for j in 1..n {
            factorials[j] = field.mul(factorials[j - 1], j as u32);
        }
        let mut all = [&factorials[..], &self.values].concat();
        field.invert_all(&mut all).expect("the points are distinct, and no roots of h");
        let of_value = all.split_off(n);
        let of_factorial = all;
        // W′(j) is (−1)^j · j! · (n − 1 − j)!, since n is odd.
        let of_derivative = |j: usize| {
            let size = field.mul(of_factorial[j], of_factorial[n - 1 - j]);
            if j % 2 == 1 { field.neg(size) } else { size }
        };
        let of_point = |j: usize| field.mul(of_factorial[j], factorials[j.saturating_sub(1)]);
        Inverses {
            of_derivative: (0..n).map(of_derivative).collect(),
            of_value,
            of_point: (0..n).map(of_point).collect(),
        }
    }

    /// Sends lane j to the values of L_j modulo h. `w` is W modulo h.
    fn set_remainder(&self, map: &mut LaneMap, w: &[u32], inverses: &Inverses) {
        let field = self.field;
        let w_values: Vec<u32> = (0..self.points() as u32).map(|point| evaluate(field, w, point)).collect();
        for j in 0..self.points() {
            let m = field.neg(field.mul(w_values[j], inverses.of_value[j]));
            let numerator_at = |i: usize| field.mul_add(m, self.values[i], w_values[i]);
            let quotient_at = |i: usize| match i.cmp(&j) {
                Ordering::Greater => field.mul(numerator_at(i), inverses.of_point[i - j]),
                Ordering::Less => field.neg(field.mul(numerator_at(i), inverses.of_point[j - i])),
                Ordering::Equal => evaluate(field, &divide_out(field, w, m, self.h, j), j as u32),
            };
            // The factor 2^32 keeps the result in Montgomery form.
            let scale = field.to_montgomery(inverses.of_derivative[j]);
            map.set(self.start + j, self.start, (0..self.points()).map(|i| field.mul(scale, quotient_at(i))));
        }
    }

    /// Sends lane j to the polynomial modulo f that is L_j modulo h and 0 modulo the other factors. `w` is W/`cofactor`
    /// modulo h.
    fn set_interpolation(&self, map: &mut LaneMap, w: &[u32], cofactor: &[u32], inverses: &Inverses) {
        let field = self.field;
        let w_times_cofactor = mul(field, w, cofactor);
        for j in 0..self.points() {
            let m = field.neg(field.mul(evaluate(field, w, j as u32), inverses.of_value[j]));
            let quotient = divide_out(field, &w_times_cofactor, m, self.f, j);
            let weights =
                quotient.into_iter().map(|coefficient| field.mul(coefficient, inverses.of_derivative[j]));
            map.set(self.start + j, self.prime_start, weights);
        }
    }
}

/// (`w` + `m`·`h`)/(t − `root`), where `w` has a lower degree than `h` and the division is exact.
fn divide_out(field: PrimeField, w: &[u32], m: u32, h: &[u32], root: usize) -> Vec<u32> {
    let mut quotient = vec![0; h.len() - 1];
    let mut carry = 0;
    for power in (1..h.len()).rev() {
        let coefficient = field.mul_add(m, h[power], w.get(power).copied().unwrap_or(0));
        carry = field.mul_add(carry, root as u32, coefficient);
        quotient[power - 1] = carry;
    }
    quotient
}

/// Sends each power of a to the values of its remainders modulo the factors. The prime's lanes begin at `start`.
pub fn set_evaluation(map: &mut LaneMap, prime: &FactoredPrime, factors: &[Factor<'_>], start: usize) {
    let field = prime.field;
    // Times 2^32, so that the map's reduction keeps Montgomery form.
    let one = field.to_montgomery(1);
    let constant = |degree: usize| (0..degree).map(|power| if power == 0 { one } else { 0 }).collect();
    let mut remainders: Vec<Vec<u32>> = prime.degrees().map(constant).collect();
    let mut values = vec![one; prime.lanes()];
    for power in 0..prime.modulus.len() - 1 {
        map.set(start + power, start, values.iter().copied());
        // The next remainder is t times this one, plus the multiple m·h that cancels its top term.
        for (remainder, factor) in remainders.iter_mut().zip(factors) {
            remainder.rotate_right(1);
            let m = field.neg(std::mem::take(&mut remainder[0]));
            for (coefficient, &of_h) in remainder.iter_mut().zip(factor.h) {
                *coefficient = field.mul_add(m, of_h, *coefficient);
            }
            let own_values = &mut values[factor.start - start..];
            for (point, (value, &of_h)) in (0..).zip(own_values.iter_mut().zip(&factor.values)) {
                *value = field.mul_add(m, of_h, field.mul(*value, point));
            }
        }
    }
}
