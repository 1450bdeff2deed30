//! The primitive steps in plain Rust: the fallback, and the twin that tests compare the others with.

use super::{LANES, Residues, Simd, Sums};
use std::array::from_fn;

#[derive(Clone, Copy, Debug)]
pub struct Portable;

impl Simd for Portable {
    type Vector = [u64; LANES];

    #[inline(never)]
    fn within<T>(self, work: impl FnOnce() -> T) -> T {
        work()
    }

    #[inline(always)]
    fn factor(self, x: u32) -> Self::Vector {
        [u64::from(x); LANES]
    }

    #[inline(always)]
    fn widen(self, x: &Residues) -> Self::Vector {
        from_fn(|i| u64::from(x.0[i]))
    }

    #[inline(always)]
    fn narrow(self, x: Self::Vector) -> Residues {
        Residues(from_fn(|i| x[i] as u32))
    }

    #[inline(always)]
    fn load(self, x: &Sums) -> Self::Vector {
        x.0
    }

    #[inline(always)]
    fn store(self, x: Self::Vector) -> Sums {
        Sums(x)
    }

    #[inline(always)]
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        from_fn(|i| a[i] + b[i])
    }

    #[inline(always)]
    fn sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        from_fn(|i| a[i] - b[i])
    }

    #[inline(always)]
    fn mul(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        from_fn(|i| u64::from(a[i] as u32) * u64::from(b[i] as u32))
    }

    #[inline(always)]
    fn high(self, x: Self::Vector) -> Self::Vector {
        from_fn(|i| x[i] >> 32)
    }

    #[inline(always)]
    fn fold(self, x: Self::Vector, bound: Self::Vector) -> Self::Vector {
        from_fn(|i| x[i].min(x[i].wrapping_sub(bound[i])))
    }

    #[inline(always)]
    fn nonzero(self, x: Self::Vector) -> u8 {
        (0..LANES).fold(0, |bits, i| bits | u8::from(x[i] != 0) << i)
    }
}
