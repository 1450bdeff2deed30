//! Every size limit on input. `docs/limits.md` states the same numbers, and a test holds it to them.

use crate::error::{Error, ErrorKind};

/// The most variables in a ring.
pub const MAX_VARIABLES: usize = 10_000;

/// The greatest exponent. The sum of two still fits in a `u32`.
pub const MAX_EXPONENT: u32 = i32::MAX as u32;

/// The greatest component of a vector.
pub const MAX_RANK: u32 = 1_000_000;

/// The most terms in a numerator of a Hilbert series.
pub const MAX_SERIES_TERMS: usize = 1 << 20;

/// The most monomials in the basis of a finite quotient.
pub const MAX_STANDARD_MONOMIALS: usize = 1 << 20;

/// The most digits that may be asked of a point.
pub const MAX_DIGITS: u32 = 1_000_000;

/// The most generators of a field.
pub const MAX_GENERATORS: usize = 64;

/// The most parameters in a ring.
pub const MAX_PARAMETERS: usize = 256;

/// The greatest degree in the parameters, of a coefficient that has to be interpolated.
pub const MAX_INTERPOLATED_DEGREE: usize = 1 << 16;

/// The greatest degree of a field over Q.
pub const MAX_FIELD_DEGREE: usize = 1024;

/// The most rows in the matrix of an `M` order.
pub const MAX_ORDER_MATRIX: usize = 256;

/// The most bytes in a name, or in a monomial written in the short syntax.
pub const MAX_NAME_BYTES: usize = 1024;

/// The most brackets open at once.
pub const MAX_NESTING: usize = 10_000;

/// The most ideals within one another in an expression, as in `std(ideal(…))`.
pub const MAX_LIST_NESTING: usize = 32;

/// The most bits in one number that is read, or in a power of an element of the field.
pub const MAX_NUMBER_BITS: u64 = 1 << 26;

/// The bytes that the expansion of any text may fill.
pub const EXPANSION_BYTES: usize = 256_000_000;

/// The products of terms that the expansion of any text may take. Long terms count as several.
pub const EXPANSION_PRODUCTS: usize = 200_000_000;

/// What each byte of text adds to both allowances, so that long files have room.
pub const EXPANSION_PER_TEXT_BYTE: usize = 100;

/// The refusal of `what`, for being past `limit`.
pub fn too_large(what: &str, limit: impl std::fmt::Display) -> Error {
    Error::new(ErrorKind::TooLarge, format!("{what} is too large: the limit is {limit}"))
}

/// The refusal of an exponent above [`MAX_EXPONENT`].
pub fn exponent_overflow() -> Error {
    too_large("exponent overflow: an exponent", MAX_EXPONENT)
}

/// Refuses a number of `bits` bits, before it is computed.
pub fn check_number_bits(bits: u64) -> Result<(), Error> {
    if bits > MAX_NUMBER_BITS {
        return Err(too_large("a number", format_args!("{MAX_NUMBER_BITS} bits")));
    }
    Ok(())
}
