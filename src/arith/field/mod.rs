//! What a full run needs of F_p, whether its residues take 32 bits or 64.

pub mod long;
pub mod prime;
pub mod wide;

use super::field::prime::PrimeField;
use rug::Integer;

pub trait FiniteField: Copy + Send + Sync {
    /// Below p. The default is zero.
    type Residue: Copy + Default + Eq + From<u8> + Into<u64> + Send + Sync;
    /// How often [`Self::accumulate`] may add to a residue before the sum must be reduced.
    const ACCUMULATIONS: usize;

    fn reduce(self, x: u64) -> Self::Residue;
    fn reduce_integer(self, x: &Integer) -> Self::Residue;
    fn neg(self, a: Self::Residue) -> Self::Residue;
    fn mul(self, a: Self::Residue, b: Self::Residue) -> Self::Residue;
    /// `None` for zero.
    fn inverse(self, a: Self::Residue) -> Option<Self::Residue>;
    /// A number that is congruent to `sum + a * b`.
    fn accumulate(self, sum: u64, a: Self::Residue, b: Self::Residue) -> u64;

    fn pow(self, base: Self::Residue, exponent: u32) -> Self::Residue {
        (0..u32::BITS - exponent.leading_zeros()).rev().fold(1.into(), |power, bit| {
            let square = self.mul(power, power);
            if exponent >> bit & 1 == 1 { self.mul(square, base) } else { square }
        })
    }

    /// Inverts every value at the cost of one inversion; `None` if one of them is zero.
    fn invert_all(self, values: &mut [Self::Residue]) -> Option<()> {
        let mut product = Self::Residue::from(1);
        let mut products_before = Vec::with_capacity(values.len());
        for &value in &*values {
            products_before.push(product);
            product = self.mul(product, value);
        }
        let mut inverse = self.inverse(product)?;
        for (value, before) in values.iter_mut().zip(products_before).rev() {
            let own = self.mul(inverse, before);
            inverse = self.mul(inverse, *value);
            *value = own;
        }
        Some(())
    }
}

impl FiniteField for PrimeField {
    type Residue = u32;
    const ACCUMULATIONS: usize = 15;

    #[inline]
    fn reduce(self, x: u64) -> u32 {
        self.reduce(x)
    }

    #[inline]
    fn reduce_integer(self, x: &Integer) -> u32 {
        self.reduce_integer(x)
    }

    #[inline]
    fn neg(self, a: u32) -> u32 {
        self.neg(a)
    }

    #[inline]
    fn mul(self, a: u32, b: u32) -> u32 {
        self.mul(a, b)
    }

    fn inverse(self, a: u32) -> Option<u32> {
        self.inverse(a)
    }

    #[inline]
    fn accumulate(self, sum: u64, a: u32, b: u32) -> u64 {
        sum + u64::from(a) * u64::from(b)
    }
}
