//! Machine numbers with an exponent that cannot overflow: real ones for bounds, and complex ones for iterations.
//!
//! Invariant: each operation errs by at most 2^−51 of its result. So [`Size::up`] makes a bound of what up to 2^30 sums,
//! products and quotients of sizes have given.

use rug::{Float, Integer};
use std::ops::{Add, Div, Mul, Neg, Sub};

/// That of zero. Adding a few real exponents leaves it below all of them.
const LEAST_EXPONENT: i64 = i64::MIN / 8;
const SLACK: f64 = 1.0 / (1 << 20) as f64;

/// 2^`exponent`, or zero if that is tiny. The exponent must be below 1024.
fn power_of_two(exponent: i64) -> f64 {
    f64::from_bits(((exponent.max(-1023) + 1023) as u64) << 52)
}

fn exponent_of(positive: f64) -> i64 {
    (positive.to_bits() >> 52) as i64 - 1023
}

/// A number that is not negative.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Size {
    exponent: i64,
    /// From 1 to below 2, or zero.
    mantissa: f64,
}

impl Size {
    pub const ZERO: Self = Self { exponent: LEAST_EXPONENT, mantissa: 0.0 };
    /// Above every number that MPFR can hold.
    pub const HUGE: Self = Self { exponent: 1 << 40, mantissa: 1.0 };

    pub fn new(value: f64, exponent: i64) -> Self {
        let (size, own) = (value.abs(), exponent_of(value.abs()));
        if size == 0.0 {
            Self::ZERO
        } else {
            Self { exponent: exponent + own, mantissa: size * power_of_two(-own) }
        }
    }

    pub fn of_count(count: usize) -> Self {
        Self::new(count as f64, 0)
    }

    pub fn of_integer(integer: &Integer) -> Self {
        let (value, exponent) = integer.to_f64_exp();
        Self::new(value, exponent.into())
    }

    pub fn is_zero(self) -> bool {
        self.mantissa == 0.0
    }

    /// The binary logarithm, rounded down.
    pub fn exponent(self) -> i64 {
        self.exponent
    }

    /// It must be below 2^1024. What is too small becomes zero.
    pub fn to_f64(self) -> f64 {
        self.mantissa * power_of_two(self.exponent)
    }

    pub fn log10(self) -> f64 {
        (self.exponent as f64 + self.mantissa.log2()) * std::f64::consts::LOG10_2
    }

    /// Times 2^`exponent`.
    pub fn scaled(self, exponent: i64) -> Self {
        Self::new(self.mantissa, self.exponent + exponent)
    }

    pub fn up(self) -> Self {
        Self::new(self.mantissa * (1.0 + SLACK), self.exponent)
    }

    pub fn down(self) -> Self {
        Self::new(self.mantissa * (1.0 - SLACK), self.exponent)
    }

    /// At most the difference, and at least zero.
    pub fn less(self, other: Self) -> Self {
        let (own, other) = (self.down(), other.up());
        if own <= other {
            return Self::ZERO;
        }
        Self::new(own.mantissa - other.mantissa * power_of_two(other.exponent - own.exponent), own.exponent)
    }

    pub fn max(self, other: Self) -> Self {
        if self < other { other } else { self }
    }

    pub fn min(self, other: Self) -> Self {
        if self < other { self } else { other }
    }
}

impl Add for Size {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let (high, low) = (self.max(other), self.min(other));
        Self::new(high.mantissa + low.mantissa * power_of_two(low.exponent - high.exponent), high.exponent)
    }
}

impl Mul for Size {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        Self::new(self.mantissa * other.mantissa, self.exponent.saturating_add(other.exponent))
    }
}

impl Div for Size {
    type Output = Self;

    fn div(self, other: Self) -> Self {
        if other.is_zero() {
            return Self::HUGE;
        }
        Self::new(self.mantissa / other.mantissa, self.exponent.saturating_sub(other.exponent))
    }
}

impl std::iter::Sum for Size {
    fn sum<I: Iterator<Item = Self>>(sizes: I) -> Self {
        sizes.fold(Self::ZERO, Add::add)
    }
}

/// A complex number whose parts share an exponent.
#[derive(Clone, Copy, Debug)]
pub struct Rough {
    re: f64,
    im: f64,
    exponent: i64,
}

impl Rough {
    pub const ZERO: Self = Self { re: 0.0, im: 0.0, exponent: LEAST_EXPONENT };
    pub const ONE: Self = Self { re: 1.0, im: 0.0, exponent: 0 };

    #[inline]
    pub fn new(re: f64, im: f64, exponent: i64) -> Self {
        let own = exponent_of(re.abs().max(im.abs()));
        if own == -1023 {
            return Self::ZERO;
        }
        Self { re: re * power_of_two(-own), im: im * power_of_two(-own), exponent: exponent + own }
    }

    pub fn of_parts(re: &Float, im: &Float) -> Self {
        let ((re, re_exponent), (im, im_exponent)) = (re.to_f64_exp(), im.to_f64_exp());
        Self::new(re, 0.0, re_exponent.into()) + Self::new(0.0, im, im_exponent.into())
    }

    pub fn parts(self) -> [Float; 2] {
        [self.re, self.im]
            .map(|part| Float::with_val(53, part) << self.exponent.clamp(-1 << 29, 1 << 29) as i32)
    }

    #[inline]
    pub fn size(self) -> Size {
        Size::new((self.re * self.re + self.im * self.im).sqrt(), self.exponent)
    }

    /// Within one of the binary logarithm of the size.
    #[inline]
    pub fn exponent(self) -> i64 {
        self.exponent
    }

    pub fn is_zero(self) -> bool {
        self.exponent == LEAST_EXPONENT
    }

    /// Zero for zero.
    #[inline]
    pub fn inverse(self) -> Self {
        let scale = if self.is_zero() { 0.0 } else { 1.0 / (self.re * self.re + self.im * self.im) };
        Self::new(self.re * scale, -self.im * scale, -self.exponent)
    }
}

impl Add for Rough {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        let exponent = self.exponent.max(other.exponent);
        let (a, b) = (power_of_two(self.exponent - exponent), power_of_two(other.exponent - exponent));
        Self::new(self.re * a + other.re * b, self.im * a + other.im * b, exponent)
    }
}

impl Neg for Rough {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self { re: -self.re, im: -self.im, ..self }
    }
}

impl Sub for Rough {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Rough {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        let (re, im) = (self.re * other.re - self.im * other.im, self.re * other.im + self.im * other.re);
        Self::new(re, im, self.exponent.saturating_add(other.exponent))
    }
}
