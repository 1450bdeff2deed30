//! Local orders: the turns that the truncated runs and Lazard's method take, and those of Mora's normal form.
//!
//! Measure with `make bench BENCH='--set local'`.

/// The work of the first turn, and its growth.
pub const FIRST_TURN: u64 = 1 << 20;
pub const TURN_GROWTH: u64 = 4;

/// By how much a turn of truncated runs is longer than one of Lazard's method. Most singularities that are asked about are
/// isolated, and where one is not, the lift of Lazard's basis costs more than its run.
pub const TRUNCATION_ADVANTAGE: u64 = 4;

/// Once a run of Lazard's method has ended, ending early gets one more turn, which is so many times as long. The lift of the
/// whole basis would cost at least that.
pub const LAST_EARLY_TURN: u64 = 8;

/// What a run costs before it counts any work: mostly finding its prime.
pub const WORK_OF_A_START: u64 = 1 << 18;

/// The next bound to try. A run's cost grows as a high power of it, so it rises slowly.
pub fn raised_bound(bound: u64, greatest_weight: u64) -> u64 {
    bound.saturating_add((bound / 4).max(greatest_weight))
}

/// That of one product in a field of this degree, of coordinates with so many limbs, in lowest terms.
pub fn work_of_product(degree: usize, limbs: usize) -> u64 {
    (degree * degree) as u64 * (300 + 20 * (limbs as u64).pow(2))
}
