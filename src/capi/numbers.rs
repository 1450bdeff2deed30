//! Numbers on the binary route. Only limbs cross the ABI, never the memory of a host's GMP.

use super::pointers::{array, bad_argument};
use crate::error::{Error, ErrorKind, Result};
use crate::limits::check_number_bits;
use crate::runtime::Context;
use rug::integer::Order;
use rug::{Integer, Rational};
use std::ffi::c_int;

/// A view of an integer, which owns nothing. With GMP, its fields are `mpz_limbs_read`, `mpz_size`
/// and `mpz_sgn`.
#[repr(C)]
pub struct nf_integer {
    /// The magnitude, least significant limb first. May be NULL if `len` is 0.
    pub limbs: *const u64,
    /// The number of limbs. Input may have leading zero limbs; output has none.
    pub len: usize,
    /// -1, 0 or 1. It may be 0 only if the magnitude is.
    pub sign: c_int,
}

// SAFETY: the view is only read, and the limbs do not change during a call.
unsafe impl Sync for nf_integer {}

/// A view of a fraction. In output it is in lowest terms with a positive denominator; in input it need not be.
#[repr(C)]
pub struct nf_rational {
    pub numerator: nf_integer,
    pub denominator: nf_integer,
}

impl nf_integer {
    pub(super) fn borrowing(value: &Integer) -> Self {
        let limbs = value.as_limbs();
        Self { limbs: limbs.as_ptr(), len: limbs.len(), sign: value.cmp0() as c_int }
    }

    /// # Safety
    /// `limbs` is NULL or holds `len` limbs.
    unsafe fn read(&self) -> Result<Integer> {
        check_number_bits((self.len as u64).saturating_mul(64))?;
        // SAFETY: the caller's promise.
        let magnitude = Integer::from_digits(unsafe { array(self.limbs, self.len, "limbs") }?, Order::Lsf);
        match self.sign {
            1 => Ok(magnitude),
            -1 => Ok(-magnitude),
            0 if magnitude.is_zero() => Ok(magnitude),
            sign => Err(bad_argument(format!("the sign {sign} does not fit the integer"))),
        }
    }
}

impl nf_rational {
    /// # Safety
    /// As for [`nf_integer::read`], on both parts.
    unsafe fn read(&self) -> Result<Rational> {
        // SAFETY: the caller's promise.
        let (numerator, denominator) = unsafe { (self.numerator.read()?, self.denominator.read()?) };
        if denominator.is_zero() {
            return Err(Error::new(ErrorKind::InvalidInput, "division by zero: the denominator is 0"));
        }
        Ok(Rational::from((numerator, denominator)))
    }
}

/// Copies the host's array `name`, and says which entry is at fault.
///
/// # Safety
/// Each view is valid, as for [`nf_integer::read`].
pub(super) unsafe fn read_rationals(
    views: &[nf_rational],
    name: &str,
    context: Context<'_>,
) -> Result<Vec<Rational>> {
    // Views may share limbs, so the copies can be far larger than the input. GMP would abort.
    let mut memory = context.reserve(size_of_val(views))?;
    let read = |(index, view): (usize, &nf_rational)| {
        context.check()?;
        let placed = |error: Error| Error::new(error.kind(), format!("{name}[{index}]: {error}"));
        // SAFETY: the caller's promise.
        let value = unsafe { view.read() }.map_err(placed)?;
        memory.grow(8 * (view.numerator.len + view.denominator.len))?;
        Ok(value)
    };
    views.iter().enumerate().map(read).collect()
}
