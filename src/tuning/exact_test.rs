//! The tuning of the exact test. Every value gives a valid bound; a poor one only costs primes or time.

/// The primes in a round, for each thread, where a replay takes `products` in each of `degree` lanes. A round should
/// last some seconds, since a checkpoint keeps only whole ones. Watch the bar on large/katsura9-d2.
pub fn primes_in_round(products: f64, degree: usize) -> usize {
    ((2e11 / (products * degree as f64)) as usize).clamp(64, 4096)
}

/// Into how many parts the rows are cut for each of so many bundles. Each part loads the polynomials again, so it is done
/// only where threads would be idle. Measure two threads on rational/noon8.
pub fn parts_of_rows(bundles: usize, threads: usize) -> usize {
    if bundles < 2 * threads { threads.div_ceil(bundles.max(1)).max(threads.min(2)) } else { 1 }
}

/// The primes in a share of a test that lacks so many. Eight are the cheapest for each prime, and fewer make more shares.
/// Measure with `make bench-mpi`.
pub fn primes_in_share(missing: usize, degree: usize) -> usize {
    (8 / degree).max(missing / 128).clamp(1, 8)
}

/// A test that is spread is saved when it has one more prime for every so many that it had.
pub const PRIMES_FOR_EACH_SAVE: usize = 64;

/// Over Q, so few primes are tested one by one. Measure `time exact test` on SymbolicData's Geometry.Chou.330_1.
pub const MOST_PRIMES_ONE_BY_ONE: usize = 2;

/// Below this length a denominator costs fewer primes than looking for its simple poles is worth. Measure `time exact
/// test` on paper/I1 and paper/I3a.
pub const LEAST_BITS_FOR_POLES: u32 = 48;

/// Past this many coprime factors of the denominators, the exponent vectors cost more than they save, and one lcm stands
/// for all. Measure `time exact test` and `primes verifying` on rational/cyclic7.
pub const MOST_FACTORS: usize = 256;

/// The first turn of a route to a final test is this many times the work of the level `modular`, plus [`LEAST_TURN`].
/// Measure with `make bench BENCH='--set levels'`, as for all that follow.
pub const FIRST_TURN: u64 = 2;
pub const LEAST_TURN: u64 = 3_000_000;

/// From one turn to the next.
pub const TURN_GROWTH: u64 = 4;

/// A derivation gets this many times the turn of homogenising, since it wins on most hard problems.
pub const DERIVATION_ADVANTAGE: u64 = 16;

/// The turn of a derivation where it is all that is needed. It runs out only if a lift went wrong.
pub const TURN_FOR_REGULAR_SEQUENCE: u64 = 1000;

/// The work beside which a Hilbert series must be cheap, for leads that a run of this work has found.
pub fn work_for_counting(run: u64) -> u64 {
    run.saturating_mul(8).saturating_add(4 * LEAST_TURN)
}

/// The pairs are tested without more ado if they need no more lanes than this.
pub const MOST_LANES_FOR_PAIRS: usize = 12;

/// What a derivation may cost, in place of pairs that would cost `pairs`.
pub fn turn_against_pairs(pairs: u64) -> u64 {
    pairs / 6
}

/// A derivation's first polynomials become its inputs once they are this share of the work of a further prime.
pub const SHARE_TO_DROP: f64 = 0.4;
