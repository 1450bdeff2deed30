//! Interpolation at the nodes 1, g, g², …, where it comes down to convolutions (Bostan and Schost, 2005).
//!
//! Write u_i = (g − 1)(g² − 1)⋯(gⁱ − 1), and χ_i = g^(i(i−1)/2), so that g^(ij) = χ_(i+j)/(χ_i·χ_j).
//! Invariant: the nodes are distinct, and so no u_i is zero.

use super::{div_rem, dot, make_monic, mul, trim};
use crate::arith::field::FiniteField;
use crate::arith::field::prime::PrimeField;
use crate::error::Result;
use crate::runtime::Context;

/// A fraction is believed if so many nodes were not needed for it.
const SPARE_NODES: usize = 2;

pub struct Nodes {
    pub field: PrimeField,
    pub powers: Vec<u32>,
    /// The 1/u_i.
    pub inverse_products: Vec<u32>,
    /// The (−1)ⁱ·χ_i/u_i. One convolution with it gives Newton's form, and another the coefficients.
    pub kernel: Vec<u32>,
    /// The u_i/χ_i, which scale between the two.
    pub newton_scales: Vec<u32>,
    /// The χ_i and the 1/χ_i, for three times as many i.
    pub chirp: Vec<u32>,
    pub inverse_chirp: Vec<u32>,
}

fn running_products(field: PrimeField, factors: impl Iterator<Item = u32>) -> Vec<u32> {
    factors.scan(1, |product, factor| Some(std::mem::replace(product, field.mul(*product, factor)))).collect()
}

/// The first powers of `base`, from 1 on.
pub fn powers(field: PrimeField, base: u32, count: usize) -> Vec<u32> {
    running_products(field, std::iter::repeat_n(base, count))
}

pub fn entrywise(field: PrimeField, a: &[u32], b: &[u32]) -> Vec<u32> {
    a.iter().zip(b).map(|(&a, &b)| field.mul(a, b)).collect()
}

impl Nodes {
    /// `None` if two of them would be equal.
    pub fn new(field: PrimeField, ratio: u32, count: usize) -> Option<Self> {
        let all = powers(field, ratio, 3 * count);
        let chirp = running_products(field, all.iter().copied());
        let products = running_products(field, all[1..=count].iter().map(|&power| field.sub(power, 1)));
        let (mut inverse_products, mut inverse_chirp) = (products.clone(), chirp.clone());
        field.invert_all(&mut inverse_products)?;
        field.invert_all(&mut inverse_chirp)?;
        let mut kernel = entrywise(field, &chirp, &inverse_products);
        kernel.iter_mut().skip(1).step_by(2).for_each(|it| *it = field.neg(*it));
        let newton_scales = entrywise(field, &products, &inverse_chirp);
        Some(Self {
            field,
            powers: all[..count].to_vec(),
            inverse_products,
            kernel,
            newton_scales,
            chirp,
            inverse_chirp,
        })
    }

    pub fn len(&self) -> usize {
        self.powers.len()
    }

    /// A long sum for each node.
    fn convolve(&self, sum: impl Fn(usize) -> u32, context: Context<'_>) -> Result<Vec<u32>> {
        (0..self.len())
            .map(|k| if k % 256 == 0 { context.check().map(|()| sum(k)) } else { Ok(sum(k)) })
            .collect()
    }

    /// The product of the y − gⁱ, by the q-binomial theorem.
    fn vanishing_polynomial(&self) -> Vec<u32> {
        let (field, count) = (self.field, self.len());
        // That of all nodes but the last, up to a constant.
        let reversed = Vec::from_iter(self.kernel.iter().rev().copied());
        let mut shorter = entrywise(field, &reversed, &self.inverse_products);
        make_monic(field, &mut shorter);
        mul(field, &shorter, &[field.neg(self.powers[count - 1]), 1])
    }

    /// The polynomial with a value at each node.
    fn interpolate(&self, values: &[u32], context: Context<'_>) -> Result<Vec<u32>> {
        let (field, count) = (self.field, self.len());
        let mut weighted = entrywise(field, values, &self.inverse_products);
        weighted.reverse();
        let newton =
            self.convolve(|k| dot(field, 0, &weighted[count - 1 - k..], &self.kernel[..=k]), context)?;
        let newton = entrywise(field, &newton, &self.newton_scales);
        let sums = self.convolve(|j| dot(field, 0, &newton[j..], &self.kernel[..count - j]), context)?;
        let mut polynomial = entrywise(field, &sums, &self.inverse_products);
        trim(&mut polynomial);
        Ok(polynomial)
    }

    /// The values of a polynomial that has no more coefficients than there are nodes.
    pub fn evaluate(&self, polynomial: &[u32], context: Context<'_>) -> Result<Vec<u32>> {
        let (field, scaled) = (self.field, entrywise(self.field, polynomial, &self.inverse_chirp));
        let value = |i: usize| {
            field.mul(dot(field, 0, &scaled, &self.chirp[i..][..scaled.len()]), self.inverse_chirp[i])
        };
        self.convolve(value, context)
    }

    /// A numerator and a monic denominator, from the first long quotient of Euclid's algorithm. `None` if the nodes are too few.
    pub fn reconstruct(&self, values: &[u32], context: Context<'_>) -> Result<Option<[Vec<u32>; 2]>> {
        let field = self.field;
        let (mut remainder, mut cofactor) = (self.interpolate(values, context)?, vec![1]);
        if remainder.len() + SPARE_NODES <= self.len() {
            return Ok(Some([remainder, cofactor]));
        }
        let (mut previous, mut previous_cofactor) = (self.vanishing_polynomial(), Vec::new());
        while remainder.len() + SPARE_NODES >= previous.len() {
            context.check()?;
            let (quotient, next) = div_rem(field, &previous, &remainder);
            if next.is_empty() {
                return Ok(None);
            }
            let mut next_cofactor = mul(field, &quotient, &cofactor);
            for (index, it) in next_cofactor.iter_mut().enumerate() {
                *it = field.sub(previous_cofactor.get(index).copied().unwrap_or(0), *it);
            }
            previous = std::mem::replace(&mut remainder, next);
            previous_cofactor = std::mem::replace(&mut cofactor, next_cofactor);
        }
        let scale = field.inverse(cofactor[cofactor.len() - 1]).unwrap_or(0);
        make_monic(field, &mut cofactor);
        Ok(Some([mul(field, &remainder, &[scale]), cofactor]))
    }
}

#[cfg(test)]
mod tests {
    use super::super::evaluate;
    use super::*;

    #[test]
    fn a_fraction_comes_back_from_just_enough_values() {
        let (field, context) = (PrimeField::new(1_073_741_789), Context::unlimited());
        let (numerator, denominator) = (vec![5, 0, 7, 11, 2], vec![3, 9, 4, 1]);
        let from = |count| {
            let nodes = Nodes::new(field, 123_456_789, count).unwrap();
            let value = |&y: &u32| {
                field.mul(
                    evaluate(field, &numerator, y),
                    field.inverse(evaluate(field, &denominator, y)).unwrap(),
                )
            };
            assert_eq!(
                nodes.evaluate(&numerator, context).unwrap()[3],
                evaluate(field, &numerator, nodes.powers[3])
            );
            nodes.reconstruct(&Vec::from_iter(nodes.powers.iter().map(value)), context).unwrap()
        };
        assert_eq!(from(8 + SPARE_NODES), Some([numerator.clone(), denominator.clone()]));
        assert_eq!(from(7 + SPARE_NODES), None);
        assert!(Nodes::new(PrimeField::new(7), 2, 4).is_none());
    }
}
