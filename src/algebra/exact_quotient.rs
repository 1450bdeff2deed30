//! Trial division of polynomials in the parameters, which keeps [fractions](super::Fraction) short without a gcd.
//!
//! By Gauss's lemma the quotient of an integer polynomial by a primitive one is integral, so most trials fail within a few terms.

use super::{Algebra, Polynomial, PolynomialBuilder, common_denominator};
use crate::error::Result;
use crate::tuning::parameters::WORK_OF_TERM;
use rug::{Integer, Rational};
use rustc_hash::FxHashMap;
use std::collections::BinaryHeap;

impl Polynomial {
    /// In each variable.
    pub fn degrees(&self, variables: usize) -> Vec<u32> {
        let mut degrees = vec![0; variables];
        for monomial in self.monomials() {
            degrees.iter_mut().zip(monomial).for_each(|(degree, &exponent)| *degree = exponent.max(*degree));
        }
        degrees
    }
}

impl Algebra<'_> {
    /// `None` if there is none. It is not sought if the divisor is irrational, or if the monomials do not fit in 128 bits.
    pub fn exact_quotient(self, dividend: &Polynomial, divisor: &Polynomial) -> Result<Option<Polynomial>> {
        let (Self { ring, context, .. }, degree) = (self, self.ring.field().degree());
        (self.spend)(dividend.len() + WORK_OF_TERM * divisor.len())?;
        let [highest, own] = [dividend, divisor].map(|it| it.degrees(ring.variable_count()));
        let room: Option<Vec<u32>> =
            highest.iter().zip(own).map(|(highest, own)| highest.checked_sub(own)).collect();
        let is_rational = divisor.numerators().chunks(degree).all(|it| it[1..].iter().all(Integer::is_zero));
        let fits = highest.iter().try_fold(1u128, |all, &it| all.checked_mul(u128::from(it) + 1)).is_some();
        let Some(room) = room.filter(|_| is_rational && fits) else { return Ok(None) };
        // Keys have the exponents for digits, so they add, and compare as the order `lp` does.
        let key = |monomial: &[u32]| {
            monomial
                .iter()
                .zip(&highest)
                .fold(0, |key, (&it, &most)| key * (u128::from(most) + 1) + u128::from(it))
        };

        let (scale, multiple) =
            (common_denominator(dividend, context)?, common_denominator(divisor, context)?);
        let cleared = Vec::from_iter(divisor.cleared_by(&multiple).into_iter().step_by(degree));
        let content = cleared.iter().fold(Integer::new(), Integer::gcd);
        let terms = Vec::from_iter(
            divisor.monomials().map(key).zip(cleared.into_iter().map(|it| it.div_exact(&content))),
        );
        let scale_back = Rational::from((multiple, content * &scale));

        // What the quotient so far takes from each lower term.
        let (mut taken, mut waiting) = (FxHashMap::<u128, Vec<Integer>>::default(), BinaryHeap::new());
        let (mut next, mut quotient, mut memory) = (0, PolynomialBuilder::new(ring, 0), context.reserve(0)?);
        let mut monomial = vec![0; ring.width()];
        loop {
            let own = (next < dividend.len()).then(|| key(dividend.monomial(next)));
            let Some(current) = own.max(waiting.peek().copied()) else { return Ok(Some(quotient.finish())) };
            let mut element = taken
                .remove(&current)
                .inspect(|_| _ = waiting.pop())
                .unwrap_or_else(|| vec![Integer::new(); degree]);
            if own == Some(current) {
                for (power, sum) in element.iter_mut().enumerate() {
                    let (numerator, denominator) = dividend.coordinate(next, power);
                    *sum += Integer::from(&scale / denominator) * numerator;
                }
                next += 1;
            }
            if element.iter().all(Integer::is_zero) {
                continue;
            }
            let mut digits = current;
            for variable in (0..highest.len()).rev() {
                let radix = u128::from(highest[variable]) + 1;
                monomial[variable] = ((digits % radix) as u32).wrapping_sub(divisor.monomial(0)[variable]);
                digits /= radix;
            }
            let (lead_key, lead) = &terms[0];
            if monomial.iter().zip(&room).any(|(it, room)| it > room)
                || !element.iter().all(|it| it.is_divisible(lead))
            {
                return Ok(None);
            }
            element.iter_mut().for_each(|it| it.div_exact_mut(lead));
            let limbs = element.iter().map(|it| 1 + it.as_limbs().len()).sum::<usize>();
            (self.spend)(WORK_OF_TERM + 2 * terms.len() * limbs)?;
            memory.grow(256 + 32 * limbs)?;
            for (other, coefficient) in &terms[1..] {
                let target = current - lead_key + other;
                let sums = taken.entry(target).or_insert_with(|| {
                    waiting.push(target);
                    vec![Integer::new(); degree]
                });
                sums.iter_mut().zip(&element).for_each(|(sum, it)| *sum -= it * coefficient);
            }
            quotient.push_monomial(&monomial);
            element
                .into_iter()
                .enumerate()
                .for_each(|(power, it)| quotient.set_coordinate(power, it * scale_back.clone()));
        }
    }
}
