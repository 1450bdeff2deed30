//! The field F_p, one residue at a time.
//!
//! Invariants: p is an odd prime below 2^30, so sixteen products fit in 64 bits; residues are below p.

use rug::Integer;

/// Every working prime is below this.
pub const PRIME_LIMIT: u32 = 1 << 30;

/// The integers modulo a prime.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PrimeField {
    p: u32,
    /// ⌊2^64 / p⌋, for Barrett reduction.
    reciprocal: u64,
    /// 2^64, 2^128, … modulo p, for reducing long integers.
    limb_powers: [u32; 5],
}

impl PrimeField {
    pub fn new(p: u32) -> Self {
        debug_assert!(p > 2 && p < PRIME_LIMIT);
        let field = Self { p, reciprocal: u64::MAX / u64::from(p), limb_powers: [0; 5] };
        let (limb, mut power) = (field.add(field.reduce(u64::MAX), 1), 1);
        let limb_powers = std::array::from_fn(|_| {
            power = field.mul(power, limb);
            power
        });
        Self { limb_powers, ..field }
    }

    #[inline]
    pub fn prime(self) -> u32 {
        self.p
    }

    #[inline]
    pub fn reduce(self, x: u64) -> u32 {
        let quotient = ((u128::from(x) * u128::from(self.reciprocal)) >> 64) as u64;
        let rest = (x - quotient * u64::from(self.p)) as u32;
        rest.min(rest.wrapping_sub(self.p))
    }

    /// `a` times 2^32.
    #[inline]
    pub fn to_montgomery(self, a: u32) -> u32 {
        self.reduce(u64::from(a) << 32)
    }

    /// Horner's rule on four limbs at a time. GMP's division by a word is several times slower.
    #[inline]
    pub fn reduce_integer(self, x: &Integer) -> u32 {
        let times = |limb: u64, power: usize| u128::from(limb) * u128::from(self.limb_powers[power - 1]);
        let (blocks, top) = x.as_limbs().as_chunks::<4>();
        let sum =
            |limbs: &[u64]| (1..limbs.len()).fold(u128::from(limbs[0]), |sum, i| sum + times(limbs[i], i));
        let start = if top.is_empty() { 0 } else { sum(top) };
        let total = blocks
            .iter()
            .rev()
            .fold(start, |above, block| sum(block) + times(above as u64, 4) + times((above >> 64) as u64, 5));
        let high = u64::from(self.limb_powers[0]) * (total >> 64) as u64;
        let residue = self.reduce(high + u64::from(self.reduce(total as u64)));
        if x.is_negative() { self.neg(residue) } else { residue }
    }

    #[inline]
    pub fn add(self, a: u32, b: u32) -> u32 {
        (a + b).min((a + b).wrapping_sub(self.p))
    }

    #[inline]
    pub fn sub(self, a: u32, b: u32) -> u32 {
        self.add(a, self.p - b)
    }

    #[inline]
    pub fn neg(self, a: u32) -> u32 {
        self.sub(0, a)
    }

    #[inline]
    pub fn mul(self, a: u32, b: u32) -> u32 {
        self.reduce(u64::from(a) * u64::from(b))
    }

    /// `a * b + c`.
    #[inline]
    pub fn mul_add(self, a: u32, b: u32, c: u32) -> u32 {
        self.reduce(u64::from(a) * u64::from(b) + u64::from(c))
    }

    pub fn pow(self, mut base: u32, mut exponent: u64) -> u32 {
        let mut power = 1;
        while exponent > 0 {
            if exponent & 1 == 1 {
                power = self.mul(power, base);
            }
            base = self.mul(base, base);
            exponent >>= 1;
        }
        power
    }

    /// The inverse, or `None` for zero.
    pub fn inverse(self, a: u32) -> Option<u32> {
        let (mut r0, mut r1, mut t0, mut t1) = (self.p, a, 0i32, 1i32);
        while r1 != 0 {
            let quotient = r0 / r1;
            (r0, r1) = (r1, r0 - quotient * r1);
            (t0, t1) = (t1, t0 - quotient as i32 * t1);
        }
        (r0 == 1).then_some(if t0 < 0 { t0 + self.p as i32 } else { t0 } as u32)
    }
}

/// Whether `n` is an odd prime below [`PRIME_LIMIT`].
pub fn is_working_prime(n: u32) -> bool {
    if !(3..PRIME_LIMIT).contains(&n) || n.is_multiple_of(2) {
        return false;
    }
    if let Some(small) =
        [3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 61].into_iter().find(|&q| n.is_multiple_of(q))
    {
        return n == small;
    }
    // Jaeschke (1993): these bases decide every n below 4,759,123,141.
    let (field, twos) = (PrimeField::new(n), (n - 1).trailing_zeros());
    [2, 7, 61].into_iter().all(|base| {
        let x = field.pow(base % n, u64::from((n - 1) >> twos));
        x == 1
            || std::iter::successors(Some(x), |&y| Some(field.mul(y, y)))
                .take(twos as usize)
                .any(|y| y == n - 1)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn primality_agrees_with_trial_division() {
        for n in (0..5000).chain(PRIME_LIMIT - 500..PRIME_LIMIT).chain([25_326_001, 314_821]) {
            let expected = n > 2 && (2..).take_while(|q| q * q <= n).all(|q| n % q != 0);
            assert_eq!(is_working_prime(n), expected, "{n}");
        }
    }

    #[test]
    fn long_integers_reduce_as_in_gmp() {
        for (p, bits) in
            [3, 65521, 1_073_741_789].into_iter().flat_map(|p| (0..900).map(move |bits| (p, bits)))
        {
            let ones: Integer = (Integer::from(1) << bits) - 1u32;
            for x in [ones.clone() / 7 * -5, ones] {
                assert_eq!(PrimeField::new(p).reduce_integer(&x), x.mod_u(p));
            }
        }
    }

    #[test]
    fn arithmetic_agrees_with_the_remainder_operator() {
        for p in [3, 65521, 1_073_741_789] {
            let field = PrimeField::new(p);
            for x in [0, 1, u64::from(p), u64::from(p) * 77 - 1, u64::MAX - 1, u64::MAX] {
                let a = field.reduce(x);
                assert_eq!(u64::from(a), x % u64::from(p));
                assert_eq!(field.add(a, field.neg(a)), 0);
                assert_eq!(field.inverse(a).map(|b| field.mul(a, b)), (a != 0).then_some(1));
            }
        }
    }
}
