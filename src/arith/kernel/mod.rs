//! Vector kernels: eight residues at a time, each modulo its own prime.
//!
//! Algorithms are written once, over [`Simd`]; an instruction set supplies only the primitive steps, and is
//! chosen at run time. Invariants: residues are in Montgomery form (times 2^32) and at most p; a sum is
//! below 8p², so that eight more products fit in 64 bits before it must be folded.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod limbs;
#[cfg(target_arch = "aarch64")]
mod neon;
mod portable;
mod products;
mod rows;
#[cfg(test)]
mod tests;

pub use limbs::{Powers, weigh_limbs};
pub use products::{BLOCK_ROWS, BlockColumn, multiply_block, sum_of_products};
pub use rows::{Coefficient, FUSED, Position, add_row, add_rows, combine_rows};

/// The number of residues in a vector.
pub const LANES: usize = 8;

/// Any odd number serves as the modulus of a lane that no prime owns.
pub const IDLE_MODULUS: u32 = 3;

/// A residue times 2^32, modulo its prime.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Montgomery(pub u32);

/// One residue for each lane.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C, align(32))]
pub struct Residues(pub [u32; LANES]);

impl Residues {
    /// Makes each lane nonzero in which `other` is.
    #[inline(always)]
    pub fn include(&mut self, other: &Self) {
        self.0.iter_mut().zip(other.0).for_each(|(all, lane)| *all |= lane);
    }
}

/// One unreduced sum of products for each lane.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C, align(64))]
pub struct Sums(pub [u64; LANES]);

/// An instruction set. A value of the type is the evidence that the CPU has it.
pub trait Simd: Copy + Send + Sync {
    /// Eight 64-bit lanes.
    type Vector: Copy;

    /// Runs `work` compiled for this instruction set. Mark the closure `#[inline(always)]`.
    fn within<T>(self, work: impl FnOnce() -> T) -> T;
    /// `x` in the low half of each lane. The high halves are arbitrary, so use it only as a factor.
    fn factor(self, x: u32) -> Self::Vector;
    fn widen(self, x: &Residues) -> Self::Vector;
    fn narrow(self, x: Self::Vector) -> Residues;
    fn load(self, x: &Sums) -> Self::Vector;
    fn store(self, x: Self::Vector) -> Sums;
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// The full products of the low halves.
    fn mul(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// The high halves.
    fn high(self, x: Self::Vector) -> Self::Vector;
    /// Subtracts `bound` from the lanes that reach it. Needs `bound` < 2^63 and `x` < `bound` + 2^63.
    fn fold(self, x: Self::Vector, bound: Self::Vector) -> Self::Vector;
    /// One bit for each lane that is not zero.
    fn nonzero(self, x: Self::Vector) -> u8;

    /// A hint that this address will be read soon. It need not be valid.
    #[inline(always)]
    fn prefetch(self, _address: *const u64) {
        #[cfg(target_arch = "x86_64")]
        // SAFETY: every x86-64 has the instruction, and it never faults.
        unsafe {
            std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(_address.cast());
        }
    }

    #[inline(always)]
    fn zero(self) -> Self::Vector {
        self.load(&Sums([0; LANES]))
    }
}

/// −1/p modulo 2^32, for an odd p, by Newton's iteration.
pub fn negative_inverse(p: u32) -> u32 {
    (0..4).fold(p, |x, _| x.wrapping_mul(2u32.wrapping_sub(p.wrapping_mul(x)))).wrapping_neg()
}

/// A prime for each lane, with the constants of Montgomery reduction.
#[derive(Clone, Copy, Debug)]
pub struct Moduli {
    primes: Sums,
    /// −1/p modulo 2^32.
    inverses: Sums,
    /// 8p².
    pub bounds: Sums,
    /// 1 in Montgomery form.
    pub one: Residues,
}

impl Moduli {
    /// The primes must be odd and below 2^30.
    pub fn new(primes: [u32; LANES]) -> Self {
        Self {
            primes: Sums(primes.map(u64::from)),
            inverses: Sums(primes.map(|p| u64::from(negative_inverse(p)))),
            bounds: Sums(primes.map(|p| 8 * u64::from(p) * u64::from(p))),
            one: Residues(primes.map(|p| p.wrapping_neg() % p)),
        }
    }

    /// A sum divided by 2^32. It is at most p more than the high half.
    #[inline(always)]
    pub fn shift_down<S: Simd>(&self, simd: S, sum: S::Vector) -> S::Vector {
        let multiple = simd.mul(simd.mul(sum, simd.load(&self.inverses)), simd.load(&self.primes));
        simd.high(simd.add(sum, multiple))
    }

    /// A sum divided by 2^32, below p.
    #[inline(always)]
    pub fn reduce<S: Simd>(&self, simd: S, sum: S::Vector) -> S::Vector {
        let primes = simd.load(&self.primes);
        simd.fold(simd.fold(self.shift_down(simd, sum), primes), primes)
    }

    /// p − x, which is p for zero.
    #[inline(always)]
    pub fn negate<S: Simd>(&self, simd: S, x: S::Vector) -> S::Vector {
        simd.sub(simd.load(&self.primes), x)
    }
}

/// The instruction sets that this build knows.
#[derive(Clone, Copy, Debug)]
pub enum Kernel {
    Portable(portable::Portable),
    #[cfg(target_arch = "x86_64")]
    Avx2(avx2::Avx2),
    #[cfg(target_arch = "x86_64")]
    Avx512(avx512::Avx512),
    #[cfg(target_arch = "aarch64")]
    Neon(neon::Neon),
}

impl Kernel {
    /// The kernels that this CPU can run, slowest first.
    pub fn available() -> impl Iterator<Item = Self> {
        [
            Some(Self::Portable(portable::Portable)),
            #[cfg(target_arch = "x86_64")]
            avx2::Avx2::detect().map(Self::Avx2),
            #[cfg(target_arch = "x86_64")]
            avx512::Avx512::detect().map(Self::Avx512),
            #[cfg(target_arch = "aarch64")]
            neon::Neon::detect().map(Self::Neon),
        ]
        .into_iter()
        .flatten()
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Portable(_) => "portable",
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(_) => "avx2",
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(_) => "avx512",
            #[cfg(target_arch = "aarch64")]
            Self::Neon(_) => "neon",
        }
    }
}

impl Default for Kernel {
    /// The fastest that this CPU can run.
    fn default() -> Self {
        Self::available().last().unwrap_or(Self::Portable(portable::Portable))
    }
}

/// Evaluates an expression with the kernel's instruction set bound to a name.
macro_rules! dispatch {
    ($kernel:expr, $simd:ident => $body:expr) => {
        match $kernel {
            $crate::arith::kernel::Kernel::Portable($simd) => $body,
            #[cfg(target_arch = "x86_64")]
            $crate::arith::kernel::Kernel::Avx2($simd) => $body,
            #[cfg(target_arch = "x86_64")]
            $crate::arith::kernel::Kernel::Avx512($simd) => $body,
            #[cfg(target_arch = "aarch64")]
            $crate::arith::kernel::Kernel::Neon($simd) => $body,
        }
    };
}
pub(crate) use dispatch;
