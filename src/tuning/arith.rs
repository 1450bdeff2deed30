//! The crossovers in arithmetic on long integers. Measure `time lift` on paper/I4.

/// The most primes in a leaf of a product tree: about where GMP's multiplication stops being quadratic.
pub const LEAF_PRIMES: usize = 96;

/// Smaller primes divide so many numerators that it is cheaper to try each than to take a gcd.
pub const SMALL_PRIME_LIMIT: u32 = 256;

/// Up to this size a gcd is cheap enough to take for each number.
pub const CHEAP_GCD_BITS: u32 = 64;

/// The table for reducing long integers takes 128 bytes for each limb, and should stay in the first cache. Measure `time
/// exact test` on paper/I4.
pub const LIMBS_IN_TABLE: usize = 128;

/// Up to this length an integer is printed by short divisions, and beyond it by GMP's halving. Measure `time print` on
/// paper/I3b and paper/I5.
pub const MOST_LIMBS_FOR_SHORT_DIVISION: usize = 40;
