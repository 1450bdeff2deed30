//! The tuning of solving. Measure with `make bench BENCH='--set points'`, unless it says otherwise.

use crate::algebra::Polynomial;
use crate::f4::trace::Cost;

/// About that of putting a piece with so many points into `equations`, modulo one prime.
pub fn substitution_cost(points: usize, equations: &[&Polynomial]) -> Cost {
    let terms: usize = equations.iter().map(|equation| equation.len()).sum();
    let products = 2.0 * (terms as f64).powf(0.75) * points as f64;
    Cost { products, reductions: (2 * points + terms) as f64 }.times(points as f64)
}

/// The primes in a round of that test, when `until_next` more would prove one of its equations. A round is a step of the
/// progress bar and of the checkpoint.
pub fn primes_in_substitution_round(until_next: usize, cost: Cost, degree: usize, threads: usize) -> usize {
    let in_a_second = (1_000_000_000 / cost.work(degree).max(1)) as usize;
    until_next.min(in_a_second.min(4096) * threads).max(1).next_multiple_of(8usize.div_ceil(degree) * threads)
}

/// From this length on, a sum of products modulo one prime goes to the vector kernel. Measure `--factor` in degree 100.
pub const LEAST_LEN_FOR_KERNEL: usize = 48;

/// From this length of both factors on, integer polynomials are multiplied as two long integers.
pub const LEAST_LEN_FOR_KRONECKER: usize = 16;

/// The most limbs in one such product, which cannot be cancelled. `make bench-latency` shows if they are too many.
pub const MOST_LIMBS_IN_PRODUCT: usize = 1 << 18;

/// At how many places the degrees of the factors are compared before any is lifted, for a polynomial whose p-adic
/// factors need so many bits and are at least so many. A place costs degree³, the lift degree·bits, and the knapsack factors⁴.
pub fn places_for_degrees(degree: usize, bits: u32, factors: usize) -> usize {
    let for_knapsack = (factors as f64).powi(4) * 20.0 / (degree as f64).powi(3);
    (100 * bits as usize / (degree * degree) + for_knapsack.min(6.0) as usize).clamp(1, 16)
        + usize::from(degree < 200)
}

/// How often an expansion's roots are squared, to show that it has none.
pub const GRAEFFE_STEPS: usize = 4;

/// That at which the search for the real roots of a polynomial begins. Too little costs a restart.
pub fn first_precision(degree: usize) -> u32 {
    3 * (degree as u32 + 40)
}

/// How much of a precision an octave takes, if so many terms are large there.
pub fn share_of_precision(precision: u32, large_terms: usize, degree: usize) -> i64 {
    i64::from(precision) * (large_terms as i64 + 40) / (degree as i64 + 41)
}

/// The bits that a local expansion keeps, beside `slack`, if it has so many large terms. Too few cost a restart.
pub fn bits_in_expansion(slack: u32, large_terms: usize) -> u32 {
    slack + 3 * large_terms as u32
}

/// Rounds a precision up by at most a quarter, so that roots share the coefficients at one.
pub fn shared_precision(bits: u32) -> u32 {
    bits.next_multiple_of((bits.next_power_of_two() / 8).max(64))
}

/// The sweeps of Aberth's iteration in machine numbers before the polynomial is evaluated again.
pub const SWEEPS_IN_ROUND: usize = 40;
