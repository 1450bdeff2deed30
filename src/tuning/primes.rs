//! The tuning of the search for primes at which f has small factors. Costs are in vector operations. Measure the sum of
//! `time primes` and `time replay` on large/katsura4-d16 and paper/I6.

use crate::arith::kernel::LANES;

/// The fraction of a replay's time that may go into looking for a prime with smaller factors.
const SEARCH_FRACTION: f64 = 0.08;

/// The most candidates for each prime that is used.
pub const MOST_CANDIDATES: f64 = 400.0;

/// The most admissible primes that are kept for a later draw.
pub const MOST_SPARE: usize = 256;

/// The lanes that the factors of f take modulo one prime.
#[derive(Clone, Copy)]
pub struct LaneCounts {
    pub sum: usize,
    pub sum_of_squares: usize,
}

/// A replay with these counts, for one prime.
pub fn replay_cost(products: f64, reductions: f64, lanes: LaneCounts) -> f64 {
    let is_split = lanes.sum_of_squares == lanes.sum;
    let remainder_map = if is_split { 0 } else { lanes.sum_of_squares + LANES * lanes.sum };
    (lanes.sum as f64 * (products + 8.0 * reductions) + remainder_map as f64 * reductions) / LANES as f64
}

/// Finding the degrees of the factors of f modulo one prime.
pub fn examining_cost(degree: usize) -> f64 {
    let d = degree as f64;
    3000.0 + 150.0 * d * d + 3.0 * d * d * d
}

/// How many candidates it pays to examine for each prime that is used.
pub fn affordable_candidates(degree: usize, products: f64, reductions: f64) -> f64 {
    let typical = LaneCounts { sum: 2 * degree, sum_of_squares: degree * degree };
    SEARCH_FRACTION * replay_cost(products, reductions, typical) / examining_cost(degree)
}

/// How many primes are worth handing to a thread.
pub fn primes_in_task(degree: usize) -> usize {
    (100_000.0 / examining_cost(degree)).ceil() as usize
}
