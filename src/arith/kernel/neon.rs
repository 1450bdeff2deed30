//! The primitive steps on NEON: a vector is four registers.
//!
//! NEON multiplies packed 32-bit factors. Once the steps are inlined, the narrowing in `mul` cancels the
//! widening in `widen` and `factor`, and a product that is added becomes one multiply-accumulate.
//!
//! Invariant: a [`Neon`] exists only on a CPU that has the instructions.

use super::{Residues, Simd, Sums};
use std::arch::aarch64::*;
use std::arch::is_aarch64_feature_detected;
use std::mem::transmute;

#[derive(Clone, Copy, Debug)]
pub struct Neon(());

impl Neon {
    pub fn detect() -> Option<Self> {
        is_aarch64_feature_detected!("neon").then_some(Self(()))
    }
}

/// Unlike `array::from_fn`, this is sure to be inlined.
#[inline(always)]
fn each<T>(register: impl Fn(usize) -> T) -> [T; 4] {
    [register(0), register(1), register(2), register(3)]
}

impl Simd for Neon {
    type Vector = [uint64x2_t; 4];

    /// Every aarch64 Linux target is compiled with NEON already.
    #[inline(never)]
    fn within<T>(self, work: impl FnOnce() -> T) -> T {
        work()
    }

    #[inline(always)]
    fn factor(self, x: u32) -> Self::Vector {
        // SAFETY: `self` shows that the CPU has NEON.
        [unsafe { vmovl_u32(vdup_n_u32(x)) }; 4]
    }

    #[inline(always)]
    fn widen(self, x: &Residues) -> Self::Vector {
        // SAFETY: `self` shows that the CPU has NEON; both types are 32 plain bytes.
        unsafe {
            let pairs = transmute::<Residues, [uint32x2_t; 4]>(*x);
            each(|i| vmovl_u32(pairs[i]))
        }
    }

    #[inline(always)]
    fn narrow(self, x: Self::Vector) -> Residues {
        // SAFETY: `self` shows that the CPU has NEON; both types are 32 plain bytes.
        unsafe { transmute::<[uint32x2_t; 4], Residues>(each(|i| vmovn_u64(x[i]))) }
    }

    #[inline(always)]
    fn load(self, x: &Sums) -> Self::Vector {
        // SAFETY: both types are 64 plain bytes.
        unsafe { transmute::<Sums, Self::Vector>(*x) }
    }

    #[inline(always)]
    fn store(self, x: Self::Vector) -> Sums {
        // SAFETY: both types are 64 plain bytes.
        unsafe { transmute::<Self::Vector, Sums>(x) }
    }

    #[inline(always)]
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        // SAFETY: `self` shows that the CPU has NEON.
        each(|i| unsafe { vaddq_u64(a[i], b[i]) })
    }

    #[inline(always)]
    fn sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        // SAFETY: `self` shows that the CPU has NEON.
        each(|i| unsafe { vsubq_u64(a[i], b[i]) })
    }

    #[inline(always)]
    fn mul(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        // SAFETY: `self` shows that the CPU has NEON.
        each(|i| unsafe { vmull_u32(vmovn_u64(a[i]), vmovn_u64(b[i])) })
    }

    #[inline(always)]
    fn high(self, x: Self::Vector) -> Self::Vector {
        // SAFETY: `self` shows that the CPU has NEON.
        each(|i| unsafe { vshrq_n_u64::<32>(x[i]) })
    }

    #[inline(always)]
    fn fold(self, x: Self::Vector, bound: Self::Vector) -> Self::Vector {
        // SAFETY: `self` shows that the CPU has NEON.
        each(|i| unsafe { vsubq_u64(x[i], vandq_u64(vcgeq_u64(x[i], bound[i]), bound[i])) })
    }

    #[inline(always)]
    fn nonzero(self, x: Self::Vector) -> u8 {
        let bits = self.load(&Sums([1, 2, 4, 8, 16, 32, 64, 128]));
        // SAFETY: `self` shows that the CPU has NEON.
        unsafe {
            let [a, b, c, d] = each(|i| vandq_u64(vtstq_u64(x[i], x[i]), bits[i]));
            vaddvq_u64(vorrq_u64(vorrq_u64(a, b), vorrq_u64(c, d))) as u8
        }
    }
}
