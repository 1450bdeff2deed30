//! A long integer modulo the prime of each lane, as the sum of its 32-bit digits times the powers of 2^32.
//!
//! Invariant: four products of a digit and a power fit in 64 bits. The two halves of such a sum are added up apart.

use super::{Moduli, Simd, Sums};

/// How far ahead of the limb in use the cache is asked to fetch. Long integers mostly lie one after another.
const LIMBS_AHEAD: usize = 256;

/// The powers for the low and the high digit of a limb.
pub type Powers = [Sums; 2];

/// The digits times their `powers`, over 2^64, below p. There may be 2^20 limbs.
#[inline(always)]
pub fn weigh_limbs<S: Simd>(simd: S, limbs: &[u64], powers: &[Powers], moduli: &Moduli) -> S::Vector {
    let one = simd.factor(1);
    let (mut low, mut high) = (simd.zero(), simd.zero());
    macro_rules! weighed {
        ($limb:expr, $powers:expr) => {
            simd.add(
                simd.mul(simd.factor($limb as u32), simd.load(&$powers[0])),
                simd.mul(simd.factor(($limb >> 32) as u32), simd.load(&$powers[1])),
            )
        };
    }
    let (pairs, last) = limbs.as_chunks::<2>();
    let (pairs_of_powers, last_powers) = powers[..limbs.len()].as_chunks::<2>();
    for (limbs, powers) in pairs.iter().zip(pairs_of_powers) {
        simd.prefetch(limbs.as_ptr().wrapping_add(LIMBS_AHEAD));
        let sum = simd.add(weighed!(limbs[0], powers[0]), weighed!(limbs[1], powers[1]));
        low = simd.add(low, simd.mul(sum, one));
        high = simd.add(high, simd.high(sum));
    }
    if let ([limb], [powers]) = (last, last_powers) {
        let sum = weighed!(*limb, powers);
        low = simd.add(low, simd.mul(sum, one));
        high = simd.add(high, simd.high(sum));
    }
    moduli.reduce(simd, simd.add(high, moduli.shift_down(simd, low)))
}
