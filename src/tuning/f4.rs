//! The tuning of F4: its linear algebra, the choice of a route, and the batches of a replay.

/// Below this prime a random combination of rows vanishes by accident too often to be of use. Only tests use such
/// primes.
pub const LEAST_PRIME_FOR_CHANCE: u32 = 1 << 20;

/// The entries of a matrix below which a block is not worth handing to another thread. Compare `time learn` on
/// paper/I6 and rational/cyclic7 with one thread and with two.
pub const LEAST_ENTRIES_FOR_THREADS: usize = 20_000;

/// The least fraction of a merged support's entries, over all its polynomials, that must not be padding. Lower
/// means fewer lists to hash, and more products with zero. Measure `time learn` and `time replay` on rational/noon7.
pub const SUPPORT_DENSITY: f64 = 0.75;

/// Whether so many pivots share their lists that grouping them pays for the sort. Measure `time learn` and `time replay`
/// on rational/noon7 and rational/cyclic7.
pub fn is_worth_layering(entries: usize, entries_in_lists: usize) -> bool {
    2 * entries > 3 * entries_in_lists
}

/// A shorter tail is hashed for each of its multiples, since looking for an earlier list costs as much. Measure `time
/// learn` on rational/noon8 and rational/katsura9.
pub const LEAST_LEN_FOR_SHARED_LISTS: u32 = 24;

/// Whether so few of the columns that have left the queue were live that it pays to look for dead ones before sorting
/// them. Measure `time learn` on SymbolicData's Twomat3 and Geometry.Chou.330_1.
pub fn is_worth_thinning(live: usize, passed: usize) -> bool {
    passed > 2 * live
}

/// After so many, a sweep visits every column and marks no more. Measure `time replay` on rational/cyclic8, which gains, and on
/// SymbolicData's Geometry.Chou.459_1, which must not lose.
pub const MARKS_FOR_EACH_COLUMN: usize = 3;

/// A matrix is split by a multigrading into parts of at least about this many columns. Small parts stay in the cache, and
/// each costs a pass over the reducers. Measure `time learn` on SymbolicData's Twomat3 and Gonnet-83_1. A debug build
/// splits nearly always, so that small tests reach the parts.
pub const COLUMNS_IN_PART: usize = if cfg!(debug_assertions) { 4 } else { 2000 };

/// What may go into finding the multigrading and the classes of the rows, beside matrices of so many columns. It is
/// never so much that the limits would have to be polled meanwhile.
pub fn affordable_lattice_work(columns: usize) -> usize {
    (100 * columns).clamp(400_000, 10_000_000)
}

/// Below this size a table lies within a few huge pages, which would only waste memory. Measure `time learn` and the peak
/// memory on rational/noon8.
pub const LEAST_BYTES_FOR_HUGE_PAGES: usize = 4 << 20;

/// What may go into a Hilbert series, for leads that took `work` to find. Measure `time learn` on SymbolicData's
/// Singular.ecyclic_7, where it pays, and on Singular.rcyclic_19, where it cannot.
pub fn affordable_hilbert_work(work: u64) -> usize {
    20_000 + work as usize / 4
}

/// Signatures are given up after more wrong predictions than this. They recover from a few on SymbolicData's
/// Singular.schwarz_11, and never on rational/noon8.
pub const MOST_WRONG_PREDICTIONS: usize = 2;

/// The budget of the first attempt at each route, in units of [`work`], and its growth from one to the next. Compare
/// `time learn` on large/katsura5-d3-lex and on the `lp` problems in tricky/.
pub const FIRST_ROUTE_BUDGET: u64 = 1 << 20;
pub const ROUTE_BUDGET_GROWTH: u64 = 4;

/// The detour gets this many times the budget of the direct route, since it wins on most hard problems.
pub const DETOUR_ADVANTAGE: u64 = 4;

/// The work of a full run, and the products and the input's limbs in a replay, between two looks at the limits. `make bench-latency` shows
/// the longest gap.
pub const WORK_BETWEEN_CHECKS: u64 = 200_000;
pub const PRODUCTS_BETWEEN_CHECKS: usize = 1 << 20;
pub const LIMBS_BETWEEN_CHECKS: usize = 1 << 19;

/// The most registers in a batch of several primes. Wider ones leave the cache: measure `time replay` on
/// large/cyclic8-d5.
pub const WIDEST_BATCH: usize = 4;

/// How much fuller its registers must be for a wider batch to be taken. Measure as for [`WIDEST_BATCH`].
pub const FULLER_BATCH: f64 = 0.1;

/// With fewer bundles of batches than this, a thread would often be idle. Measure two threads on paper/I4.
pub const LEAST_BUNDLES_FOR_EACH_THREAD: usize = 4;

/// What each part of a full run counts as, in about a nanosecond each. The counts choose the route, so they must
/// depend on no clock. To fit one again, divide the function's time in a profile of rational/cyclic7 by its count.
pub mod work {
    pub fn selection(pairs: usize) -> usize {
        2000 + 4 * pairs
    }

    pub fn pair_update(variables: usize, pairs: usize) -> usize {
        (4 + variables / 2) * pairs
    }

    /// Comparing a signature with those of so many elements.
    pub fn prediction(elements: usize) -> usize {
        100 + elements
    }

    /// Visiting a column, with monomials of so many words, and finding its reducer.
    pub fn column(words: usize, reducers: usize) -> usize {
        60 + 4 * words + reducers / 8
    }

    /// What a column costs more if its monomial must be unpacked for each comparison.
    pub fn sorting_unpacked(words: usize) -> usize {
        2000 + 500 * words
    }

    /// Hashing the new entries of a row, and adding all of them to the probe.
    pub fn row(words: usize, new_entries: usize, entries: usize) -> usize {
        20 + (3 + words) * new_entries + entries
    }

    /// A step towards a Hilbert series, on an ideal of so many bytes, that makes so many terms.
    pub fn hilbert_step(bytes: usize, terms: usize) -> usize {
        300 + 3 * bytes + 40 * terms
    }

    pub fn interning(variables: usize) -> usize {
        30 + 3 * variables
    }

    pub fn layering(new_entries: usize) -> usize {
        80 + new_entries
    }

    /// Reducing a block that met so many of a matrix's entries and columns.
    pub fn block(entries_met: usize, columns_met: usize, columns: usize) -> usize {
        entries_met + 20 * columns_met + columns / 16
    }

    pub fn sketch(entries: usize, columns: usize) -> usize {
        entries + 15 * columns
    }

    /// One prime of a replay that has these counts, over a field of this degree.
    pub fn replay(products: f64, reductions: f64, degree: usize) -> u64 {
        (degree as f64 * (products + 8.0 * reductions) / 12.0) as u64
    }

    /// One prime, for so many integers of this length.
    pub fn loading(integers: usize, limbs: usize) -> f64 {
        integers as f64 * (2.0 + limbs as f64 / 8.0)
    }

    /// The bounds of an exact test, whose denominators have so many factors.
    pub fn bounding(entries: usize, factors: usize) -> u64 {
        entries as u64 * (10 + factors as u64 / 4)
    }

    /// Finding a prime, the factors of f modulo it, and their lane maps.
    pub fn drawing(degree: usize) -> u64 {
        let d = degree as u64;
        3000 + 1000 * d * d
    }

    /// What a further prime adds to a lift of so many coordinates, which has `primes` already.
    pub fn lifting(coordinates: usize, primes: usize) -> u64 {
        coordinates as u64 * (40 + primes as u64) / 4
    }

    pub fn storing(coefficients: usize) -> usize {
        4 * coefficients
    }

    /// Looking for a reducible monomial in one tail.
    pub fn tail_search(terms: usize, elements: usize) -> usize {
        10 * terms + elements
    }

    /// FGLM's test of one vector against the rows so far.
    pub fn independence(rows: usize, columns: usize) -> usize {
        2000 + rows * columns / 2
    }
}
