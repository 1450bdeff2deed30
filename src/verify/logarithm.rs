//! Binary logarithms in fixed point, rounded in a known direction by integer arithmetic alone.

use rug::Integer;
use rug::ops::Pow;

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
}
