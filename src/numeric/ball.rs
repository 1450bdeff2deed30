//! Complex numbers of any precision, and discs about them.
//!
//! Invariant: an operation on balls gives one that holds its result for all numbers in the operands.

use super::size::{Rough, Size};
use rug::ops::NegAssign;
use rug::{Assign, Float, Integer};

/// A product or a sum of complex numbers errs by at most 2^(this − precision) of its size.
pub const ROUNDING: i64 = 2;

#[derive(Clone, Debug)]
pub struct Complex {
    pub re: Float,
    pub im: Float,
}

impl Complex {
    pub fn zero(precision: u32) -> Self {
        Self { re: Float::new(precision), im: Float::new(precision) }
    }

    pub fn real(re: Float) -> Self {
        Self { im: Float::new(re.prec()), re }
    }

    pub fn precision(&self) -> u32 {
        self.re.prec()
    }

    /// The same number, with at least this precision.
    pub fn widened(&self, precision: u32) -> Self {
        let precision = precision.max(self.precision());
        Self { re: Float::with_val(precision, &self.re), im: Float::with_val(precision, &self.im) }
    }

    pub fn rough(&self) -> Rough {
        Rough::of_parts(&self.re, &self.im)
    }

    pub fn size(&self) -> Size {
        self.rough().size()
    }

    /// The difference, to the precision of a machine number.
    pub fn minus(&self, other: &Self) -> Rough {
        Rough::of_parts(
            &Float::with_val(53, &self.re - &other.re),
            &Float::with_val(53, &self.im - &other.im),
        )
    }

    pub fn conjugate(&self) -> Self {
        Self { re: self.re.clone(), im: -self.im.clone() }
    }

    pub fn negated(mut self) -> Self {
        self.re.neg_assign();
        self.im.neg_assign();
        self
    }

    pub fn add(&mut self, other: &Self) {
        self.re += &other.re;
        self.im += &other.im;
    }

    /// Becomes `a`·`b`. `spare` is room for a real product.
    pub fn assign_product(&mut self, a: &Self, b: &Self, spare: &mut Float) {
        self.re.assign(&a.re * &b.re);
        if a.im.is_zero() && b.im.is_zero() {
            return self.im.assign(0);
        }
        spare.assign(&a.im * &b.im);
        self.re -= &*spare;
        self.im.assign(&a.re * &b.im);
        spare.assign(&a.im * &b.re);
        self.im += &*spare;
    }

    pub fn times(&self, other: &Self) -> Self {
        let mut product = Self::zero(self.precision().max(other.precision()));
        product.assign_product(self, other, &mut Float::new(self.precision().max(other.precision())));
        product
    }

    /// It must not be zero. The error is that of two roundings.
    pub fn inverse(&self) -> Self {
        let norm = self.re.clone().square() + self.im.clone().square();
        Self { re: self.re.clone() / &norm, im: -self.im.clone() / &norm }
    }
}

/// Two numbers that may be too close for their `rough` values to tell their difference.
pub fn difference((a, rough_a): (&Complex, Rough), (b, rough_b): (&Complex, Rough)) -> Rough {
    let difference = rough_a - rough_b;
    if are_close(rough_a, difference) { a.minus(b) } else { difference }
}

/// Unless they are, the `difference` of `a` and another rough number has a relative error below 2^−34.
pub fn are_close(a: Rough, difference: Rough) -> bool {
    difference.exponent() < a.exponent() - 14
}

#[derive(Clone, Debug)]
pub struct Ball {
    pub centre: Complex,
    pub radius: Size,
}

impl Ball {
    pub fn exact(centre: Complex) -> Self {
        Self { centre, radius: Size::ZERO }
    }

    pub fn of_integer(integer: &Integer, precision: u32) -> Self {
        Self::rounded(Complex::real(Float::with_val(precision, integer)), Size::ZERO)
    }

    /// About a result that was rounded once.
    fn rounded(centre: Complex, radius: Size) -> Self {
        let rounding = centre.size().scaled(ROUNDING - i64::from(centre.precision()));
        Self { radius: (radius + rounding).up(), centre }
    }

    /// Bounds on the size of its numbers.
    pub fn greatest(&self) -> Size {
        (self.centre.size() + self.radius).up()
    }

    pub fn least(&self) -> Size {
        self.centre.size().less(self.radius)
    }

    pub fn conjugate(&self) -> Self {
        Self { centre: self.centre.conjugate(), radius: self.radius }
    }

    pub fn plus(&self, other: &Self) -> Self {
        let mut centre = self.centre.widened(other.centre.precision());
        centre.add(&other.centre);
        Self::rounded(centre, self.radius + other.radius)
    }

    pub fn times(&self, other: &Self) -> Self {
        Self::rounded(
            self.centre.times(&other.centre),
            self.greatest() * other.radius + self.radius * other.centre.size(),
        )
    }

    /// `None` if it may hold zero.
    pub fn inverse(&self) -> Option<Self> {
        let least = Some(self.least()).filter(|least| !least.is_zero())?;
        let inverse = Self::rounded(self.centre.inverse(), self.radius / (least * least));
        Some(Self::rounded(inverse.centre, inverse.radius))
    }

    pub fn holds(&self, other: &Self) -> bool {
        (self.centre.minus(&other.centre).size() + other.radius).up() < self.radius
    }
}
