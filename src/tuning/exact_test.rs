//! The tuning of the exact test. Every value gives a valid bound; a poor one only costs primes or time.

use super::primes::{LaneCounts, MOST_CANDIDATES, affordable_candidates, examining_cost, replay_cost};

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

/// Whether d places are cheaper than each of so many whole primes, for rows that take these products and reductions at all of
/// them. A place is one lane and takes no remainder, but it must be found and loaded as a prime is. Compare `time exact test` on
/// paper/I5, and on SymbolicData's geometry over fields. A debug build takes places in every odd degree, so that small tests reach them.
pub fn are_places_cheaper(
    degree: usize,
    primes: usize,
    (products, reductions): (f64, f64),
    loading: f64,
) -> bool {
    // f may have a root at only one prime in d, and the primes must not run out.
    if degree < 3 || primes.saturating_mul(degree * degree) > 4_000_000 {
        return false;
    }
    let (d, count) = (degree as f64, primes.max(1) as f64);
    let candidates = affordable_candidates(degree, products / count, reductions / count).min(MOST_CANDIDATES);
    let finds_split_primes = candidates >= (1..=degree).map(|it| it as f64).product::<f64>();
    let in_lanes =
        |sum, sum_of_squares| replay_cost(products, reductions, LaneCounts { sum, sum_of_squares });
    let (loading, examining) = (1.5 * loading, count * examining_cost(degree));
    let by_primes = in_lanes(3 * degree / 2, degree * degree * 2 / 3) + loading + 3.0 * examining;
    let is_cheaper = in_lanes(degree, degree) + d * (loading + 3.0 * examining) < by_primes;
    if cfg!(debug_assertions) { degree % 2 == 1 } else { is_cheaper && !finds_split_primes }
}

/// Whether it pays to measure a row's multipliers with so many primes, where its bound asks for `by_bound`. Its matrix has so many
/// entries and pivots. A failure wastes the measuring, but not the reductions. Compare `time exact test` on rational/katsura9, where the
/// bounds are loose, and on rational/cyclic7, where they are not. A debug build measures nearly always, so that small tests reach it.
pub fn is_worth_measuring((entries, pivots): (f64, usize), primes: usize, by_bound: usize) -> bool {
    let (pivots, primes, by_bound) = (pivots as f64, primes as f64, by_bound as f64);
    let reducing = entries + 8.0 * pivots;
    let measuring = pivots * (6.0 + primes / 2.0) + 2000.0 + 20.0 * primes;
    let pays = 1.5 * primes * measuring < (by_bound - primes) * reducing && measuring < 4.0 * reducing;
    primes < 0.6 * by_bound && (pays || cfg!(debug_assertions) && primes < 100.0)
}

/// After a measurement with so many primes has failed.
pub fn more_measuring_primes(primes: usize) -> usize {
    primes + 1 + primes / 6
}

/// Rounds up to primes that fill a register.
pub fn whole_batches(primes: usize, degree: usize) -> usize {
    primes.max(1).next_multiple_of((8 / degree).max(1))
}

/// Whether a failure to measure a row with this need shows that the bounds are about right. Those of shallow matrices always are.
pub fn is_telling_failure(need: i64, greatest_need: i64) -> bool {
    3 * need >= greatest_need
}

/// The memory for the primes that measure, beside polynomials of so many bytes.
pub fn bytes_for_measuring(polynomials: usize) -> usize {
    4 * polynomials + (64 << 20)
}

/// The rows that one thread takes at a time, if each takes this much work. Each strand finds its denominator afresh.
pub fn rows_in_strand(work_of_row: u64) -> usize {
    (50_000_000 / work_of_row.max(1)).clamp(16, 512) as usize / 2 * 2
}

/// Matrices to lay out, or strands to measure: enough to keep the threads busy, and few enough to learn early of a failure.
pub fn tasks_at_once(threads: usize) -> usize {
    if threads == 1 { 1 } else { 4 * threads }
}

/// How many pairs of rows go through one batch while it is in the cache, if the multipliers of a pair take so many bytes.
pub fn pairs_in_sweep(bytes: usize) -> usize {
    ((8 << 20) / bytes.max(1)).clamp(1, 8)
}
