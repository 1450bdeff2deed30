//! Binary logarithms in fixed point, rounded in a known direction by integer arithmetic alone.

use once_cell::sync::Lazy;
use rug::Integer;
use rug::ops::Pow;
use std::ops::RangeInclusive;

/// The units in one bit.
pub const UNITS: i64 = 32;

/// The logarithm of zero. Adding a few real logarithms to it leaves it far below any of them.
pub const LOG_ZERO: i64 = i64::MIN / 4;

/// At least log₂|n|, for nonzero `n`.
pub fn log_above(n: &Integer) -> i64 {
    let shift = n.significant_bits().saturating_sub(16);
    let top = Integer::from(&*n.as_abs() >> shift) + u32::from(shift > 0);
    i64::from((top.pow(UNITS as u32) - 1u32).significant_bits()) + i64::from(shift) * UNITS
}

/// At most log₂ `n`, for nonzero `n`.
pub fn log_below(n: u32) -> i64 {
    i64::from(Integer::from(n).pow(UNITS as u32).significant_bits()) - 1
}

/// At least log₂ `count`, in whole bits: what adding that many numbers can add to the greatest.
pub fn log_count(count: usize) -> i64 {
    i64::from(count.next_power_of_two().ilog2()) * UNITS
}

/// A mantissa lies between 2^30 and 2^31.
const MANTISSA_BITS: u32 = 30;

/// For k up to [`UNITS`], the mantissa 2^(k/UNITS), rounded down. Only the first and the last are exact.
static MANTISSAS: Lazy<[u64; UNITS as usize + 1]> = Lazy::new(|| {
    let power = |k: usize| Integer::from(1) << (MANTISSA_BITS * UNITS as u32 + k as u32);
    std::array::from_fn(|k| power(k).root(UNITS as u32).to_u64_wrapping())
});

/// For k up to 32 bits' worth of units, 2^(31 − k/UNITS), rounded up.
static RATIOS: Lazy<[u64; 32 * UNITS as usize + 1]> = Lazy::new(|| {
    let units = UNITS as usize;
    std::array::from_fn(|k| (MANTISSAS[units - k % units] >> (k / units)) + u64::from(k > 0))
});

/// Bounds on the logarithm of a number that lies in [top, top + 1) times 2^shift, and at its start if `is_exact`.
fn log_range_of(top: u64, shift: i64, is_exact: bool) -> RangeInclusive<i64> {
    let normalising = i64::from(top.ilog2()) - i64::from(MANTISSA_BITS);
    let mantissa = if normalising > 0 { top >> normalising } else { top << -normalising };
    let whole = (shift + i64::from(top.ilog2())) * UNITS;
    if is_exact && top.is_power_of_two() {
        return whole..=whole;
    }
    // The number is above each entry that is less than its mantissa, and below each that is greater.
    let less = MANTISSAS.partition_point(|&entry| entry < mantissa);
    let first_greater = less + usize::from(MANTISSAS[less] == mantissa);
    whole + less.saturating_sub(1) as i64..=whole + first_greater as i64
}

/// Bounds on log₂|n|, for nonzero `n`, in constant time.
pub fn log_range(n: &Integer) -> RangeInclusive<i64> {
    match *n.as_limbs() {
        [.., second, first] => {
            let zeros = first.leading_zeros();
            let top = ((u128::from(first) << 64 | u128::from(second)) << zeros >> 64) as u64;
            log_range_of(top, 64 * (n.as_limbs().len() as i64 - 1) - i64::from(zeros), false)
        }
        [only] => log_range_of(only, 0, true),
        [] => LOG_ZERO..=LOG_ZERO,
    }
}

/// At least the logarithm of a sum of fewer than 2^32 numbers, from upper bounds on theirs.
pub fn log_of_sum(terms: impl Iterator<Item = i64> + Clone) -> i64 {
    let greatest = terms.clone().fold(LOG_ZERO, i64::max);
    if greatest <= LOG_ZERO / 2 {
        return LOG_ZERO;
    }
    let ratios = &*RATIOS;
    let ratio = |term: i64| ratios[((greatest - term) as usize).min(ratios.len() - 1)];
    greatest + log_range_of(terms.map(ratio).sum(), -i64::from(MANTISSA_BITS + 1), true).end()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn logarithms_err_on_their_own_side_and_by_little() {
        for n in (1..3000).chain([65535, 65536, 65537, 1_073_741_789, u32::MAX]) {
            let exact = f64::from(n).log2() * UNITS as f64;
            let (below, above) = (log_below(n) as f64, log_above(&-Integer::from(n)) as f64);
            assert!(below <= exact && exact <= above && above - below <= 2.0, "{n}");
            assert!(log_count(n as usize) as f64 >= exact);
        }
    }

    #[test]
    fn a_range_holds_the_logarithm_even_next_to_a_threshold() {
        for units in (0..200 * UNITS as u32).step_by(7) {
            let threshold = (Integer::from(1) << units).root(UNITS as u32);
            for n in
                [threshold.clone() - 1u32, threshold.clone(), threshold + 1u32].into_iter().filter(|n| *n > 0)
            {
                let (range, power) = (log_range(&n), n.pow(UNITS as u32));
                let bound = |units: i64| Integer::from(1) << units as u32;
                assert!(bound(*range.start()) <= power && power <= bound(*range.end()), "{units}");
                assert!(range.end() - range.start() <= 2);
            }
        }
    }

    #[test]
    fn a_sum_is_bounded_closely() {
        use rand::{Rng, SeedableRng};
        let mut random = rand::rngs::SmallRng::seed_from_u64(1);
        for case in 0..3000 {
            let terms: Vec<i64> = (0..=case % 50).map(|_| random.random_range(-case..=case)).collect();
            let exact = terms.iter().map(|&term| (term as f64 / UNITS as f64).exp2()).sum::<f64>().log2()
                * UNITS as f64;
            let slack = log_of_sum(terms.into_iter().chain([LOG_ZERO, 2 * LOG_ZERO])) as f64 - exact;
            assert!((0.0..=2.0).contains(&slack), "case {case}: {slack}");
        }
        assert_eq!(log_of_sum([LOG_ZERO + 5].into_iter()), LOG_ZERO);
    }
}
