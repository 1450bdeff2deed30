//! The multiply peak: loops of nothing but independent 32×32→64-bit multiplications in registers.
//!
//! They are in assembly, since a compiler would simplify them. The portable kernel is held to the vector
//! instructions that every CPU of its architecture has, which the compiler may use for it.

use crate::arith::kernel::Kernel;
use std::arch::asm;

const ROUNDS: usize = 10_000;
/// Each round writes twelve registers four times each: enough to hide the latency and the branch.
const INSTRUCTIONS: usize = ROUNDS * 4 * 12;

/// Multiplies for a fraction of a millisecond, and returns the number of products.
#[cfg(target_arch = "x86_64")]
pub fn multiply(kernel: Kernel) -> usize {
    macro_rules! repeat {
        ($lanes:literal, $instruction:literal, $finish:literal) => {{
            // SAFETY: `kernel` shows that the CPU has the instruction; only clobbered registers are written.
            unsafe {
                asm!(
                    "2:", ".rept 4", ".irp r,1,2,3,4,5,6,7,8,9,10,11,12", $instruction, ".endr", ".endr",
                    "dec rcx", "jnz 2b", $finish,
                    inout("rcx") ROUNDS => _, clobber_abi("C"), options(nomem, nostack),
                );
            }
            $lanes * INSTRUCTIONS
        }};
    }
    match kernel {
        Kernel::Portable(_) => repeat!(2, r"pmuludq xmm\r, xmm0", ""),
        Kernel::Avx2(_) => repeat!(4, r"vpmuludq ymm\r, ymm0, ymm0", "vzeroupper"),
        Kernel::Avx512(_) => repeat!(8, r"vpmuludq zmm\r, zmm0, zmm0", "vzeroupper"),
    }
}

/// Multiplies for a fraction of a millisecond, and returns the number of products.
#[cfg(target_arch = "aarch64")]
pub fn multiply(_: Kernel) -> usize {
    // SAFETY: every aarch64 Linux target has NEON; only clobbered registers are written.
    unsafe {
        asm!(
            "2:", ".irp r,16,17,18,19,20,21,22,23,24,25,26,27", ".rept 4",
            r"umull v\r\().2d, v0.2s, v0.2s", ".endr", ".endr",
            "subs x0, x0, 1", "b.ne 2b",
            inout("x0") ROUNDS => _, clobber_abi("C"), options(nomem, nostack),
        );
    }
    2 * INSTRUCTIONS
}
