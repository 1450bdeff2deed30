//! The tuning of the work with parameters. Measure `make bench BENCH='--set parameters'`.

/// Scalings are sought only among so many parameters, variables and components. The search is cubic in their number.
pub const MOST_UNKNOWN_WEIGHTS: usize = 256;

/// The points of a survey, after so many were too few. Faster growth wastes replays, and slower growth reconstructions.
pub fn more_points(count: usize) -> usize {
    count + (count / 4).max(8)
}

/// What a replay of a small trace costs at each point beyond its arithmetic, in products.
pub const OVERHEAD_OF_POINT: f64 = 2000.0;

/// A product of two short integers in a polynomial, in the work of a `Meter`. Compare the two routes of the exact test.
pub const WORK_OF_EXACT_PRODUCT: u64 = 10;

/// Making or moving a term of a polynomial, in such products.
pub const WORK_OF_TERM: usize = 40;

/// Exact arithmetic gets one part in so many of the work that a grid or an interpolation would take.
pub const SHARE_OF_EXACT_ARITHMETIC: u64 = 4;

/// A survey stops at so many points, to give the sparse route a turn. The next may have so many times more.
pub const FIRST_SURVEY_POINTS: usize = 1024;
pub const SURVEY_GROWTH: usize = 4;
