//! Two random combinations of the rows, which are reduced while the matrix is built.
//!
//! Where both are zero, so is every row, but for a chance of about 1/p². Such a column is *dead* and needs no reducer. On
//! sparse input most columns would be there only for the reducers of dead ones. If nothing is left of the combinations,
//! every row reduces to zero, and the matrix is not needed at all.
//!
//! What is left in the free columns is the *residual*. The elimination is complete once its rows span that.
//!
//! The two may be modulo different primes, so that one pass serves both.

use super::cells::{Cells, Width};
use super::index::{Column, Slot};
use crate::arith::field::prime::PrimeField;
use crate::arith::kernel::{Montgomery, negative_inverse};
use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};

/// The coefficients of all polynomials, modulo one prime.
#[derive(Clone, Copy)]
pub struct Coefficients<'a> {
    pub field: PrimeField,
    pub slots: &'a [Vec<Montgomery>],
}

/// A plain residue for each combination.
pub type Multipliers = [u32; 2];

/// What Montgomery's reduction needs of a prime.
#[derive(Clone, Copy)]
struct Modulus {
    p: u64,
    /// −1/p modulo 2^32.
    inverse: u32,
    /// 2^32 modulo p.
    one: u64,
    /// 2p², which no sum reaches.
    bound: u64,
}

impl Modulus {
    fn new(field: PrimeField) -> Self {
        let p = field.prime();
        let inverse = negative_inverse(p);
        Self { p: p.into(), inverse, one: field.to_montgomery(1).into(), bound: 2 * u64::from(p).pow(2) }
    }

    #[inline(always)]
    fn add(self, sum: &mut u64, product: u64) {
        let total = *sum + product;
        *sum = total.min(total.wrapping_sub(self.bound));
    }

    /// Minus the sum, over 2^32.
    #[inline(always)]
    fn negative(self, sum: u64) -> u32 {
        let below_2p = (sum + u64::from((sum as u32).wrapping_mul(self.inverse)) * self.p) >> 32;
        let value = below_2p.min(below_2p.wrapping_sub(self.p));
        if value == 0 { 0 } else { (self.p - value) as u32 }
    }
}

/// Its entries, times 2^32, are the sums in the [`Cells`].
pub struct Probe<'a> {
    slots: [&'a [Vec<Montgomery>]; 2],
    moduli: [Modulus; 2],
    random: SmallRng,
}

impl<'a> Probe<'a> {
    pub fn new(coefficients: [Coefficients<'a>; 2]) -> Self {
        let seed = u64::from(coefficients[0].field.prime()) << 32 | coefficients[0].slots.len() as u64;
        Self {
            slots: coefficients.map(|it| it.slots),
            moduli: coefficients.map(|it| Modulus::new(it.field)),
            random: SmallRng::seed_from_u64(!seed),
        }
    }

    /// Adds a row with random weights.
    pub fn add_row(&mut self, cells: &mut Cells<impl Width>, lead: Column, tail: &[Column], slot: Slot) {
        let weights = self.moduli.map(|modulus| self.random.random_range(1..modulus.p as u32));
        if lead != Column::NONE {
            for (k, modulus) in self.moduli.into_iter().enumerate() {
                modulus.add(&mut cells.sums_to_add_to(lead)[k], u64::from(weights[k]) * modulus.one);
            }
        }
        self.add_tail(cells, weights, tail, slot);
    }

    #[inline]
    pub fn add_tail(
        &self,
        cells: &mut Cells<impl Width>,
        multipliers: Multipliers,
        tail: &[Column],
        slot: Slot,
    ) {
        let values = self.slots[0][slot].iter().zip(&self.slots[1][slot]);
        let [first, second] = self.moduli;
        for (&column, (a, b)) in tail.iter().zip(values) {
            let sums = cells.sums_to_add_to(column);
            first.add(&mut sums[0], u64::from(multipliers[0]) * u64::from(a.0));
            second.add(&mut sums[1], u64::from(multipliers[1]) * u64::from(b.0));
        }
    }

    /// The multiples of a pivot that would clear a column with these sums; `None` if it is dead.
    #[inline]
    pub fn multipliers(&self, sums: [u64; 2]) -> Option<Multipliers> {
        let multipliers = [self.moduli[0].negative(sums[0]), self.moduli[1].negative(sums[1])];
        (multipliers != [0; 2]).then_some(multipliers)
    }
}
