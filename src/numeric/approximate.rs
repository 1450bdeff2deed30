//! A polynomial in one variable under an embedding of K, to some precision, and its values.
//!
//! Horner's rule runs on the centres alone. Its error is bounded in advance, by the sizes of the coefficients.

use super::ball::{Ball, Complex, ROUNDING};
use super::size::Size;
use crate::algebra::Polynomial;
use crate::error::Result;
use crate::limits::{MAX_NUMBER_BITS, too_large};
use crate::runtime::{Context, Memory};
use rug::{Float, Integer};

/// No term may have a binary exponent beyond this, which is far inside the range of MPFR.
const GREATEST_EXPONENT: i64 = 1 << 28;

/// An embedding of K, to some precision.
pub struct Powers {
    /// Those of the generator, below the degree of K.
    pub powers: Vec<Ball>,
    pub precision: u32,
}

impl Powers {
    pub fn of_rationals(precision: u32) -> Self {
        Self { powers: vec![Ball::of_integer(Integer::ONE, precision)], precision }
    }

    /// The coefficient of each term.
    pub fn coefficients(&self, polynomial: &Polynomial, context: Context<'_>) -> Result<Vec<Ball>> {
        let ball = |integer: &Integer| Ball::of_integer(integer, self.precision);
        let inverse = |denominator| {
            context.check()?;
            Ok(ball(denominator).inverse().expect("a denominator is not zero"))
        };
        let inverses: Vec<Ball> = polynomial.denominators().iter().map(inverse).collect::<Result<_>>()?;
        let degree = self.powers.len();
        let terms =
            polynomial.numerators().chunks(degree).zip(polynomial.denominator_indices().chunks(degree));
        let coefficient = |(numerators, indices): (&[Integer], &[u32])| {
            let mut sum = Ball::exact(Complex::zero(self.precision));
            for (power, numerator) in numerators.iter().enumerate().filter(|(_, it)| !it.is_zero()) {
                context.check()?;
                let coordinate = ball(numerator).times(&inverses[indices[power] as usize]);
                sum = if power == 0 { coordinate } else { sum.plus(&coordinate.times(&self.powers[power])) };
            }
            Ok(sum)
        };
        terms.map(coefficient).collect()
    }
}

/// Refuses a precision past the limit, and accounts for so many numbers of it.
pub fn reserve<'c>(count: usize, precision: u32, context: Context<'c>) -> Result<Memory<'c>> {
    if u64::from(precision) > MAX_NUMBER_BITS {
        return Err(too_large("the precision that the points need", format_args!("{MAX_NUMBER_BITS} bits")));
    }
    context.reserve(count.saturating_mul(160 + precision as usize / 4))
}

pub struct Approximate<'c> {
    /// Constant first.
    pub coefficients: Vec<Ball>,
    /// For each, a bound on its size, and one on its error with its share of the rounding in a value.
    bounds: Vec<(Size, Size)>,
    precision: u32,
    _memory: Memory<'c>,
    context: Context<'c>,
}

impl<'c> Approximate<'c> {
    pub fn new(polynomial: &Polynomial, powers: &Powers, context: Context<'c>) -> Result<Self> {
        let (len, precision) = (polynomial.univariate_len(), powers.precision);
        let memory = reserve(len, precision, context)?;
        let mut coefficients = vec![Ball::exact(Complex::zero(precision)); len];
        for (monomial, coefficient) in polynomial.monomials().zip(powers.coefficients(polynomial, context)?) {
            coefficients[monomial[0] as usize] = coefficient;
        }
        Ok(Self::of_balls(coefficients, precision, memory, context))
    }

    fn of_balls(coefficients: Vec<Ball>, precision: u32, memory: Memory<'c>, context: Context<'c>) -> Self {
        // A term goes through two roundings for each power. Doubling that covers their products.
        let rounding = Size::of_count(4 * coefficients.len()).scaled(ROUNDING - i64::from(precision));
        let bounds =
            coefficients.iter().map(|it| (it.greatest(), it.radius + it.greatest() * rounding)).collect();
        Self { coefficients, bounds, precision, _memory: memory, context }
    }

    pub fn degree(&self) -> usize {
        self.coefficients.len() - 1
    }

    pub fn precision(&self) -> u32 {
        self.precision
    }

    pub fn derivative(&self) -> Result<Self> {
        let memory = reserve(self.degree(), self.precision, self.context)?;
        let scaled = |(power, coefficient): (usize, &Ball)| {
            let power = Ball::exact(Complex::real(Float::with_val(64, power)));
            self.context.check().map(|()| coefficient.times(&power))
        };
        let coefficients = self.coefficients.iter().enumerate().skip(1).map(scaled).collect::<Result<_>>()?;
        Ok(Self::of_balls(coefficients, self.precision, memory, self.context))
    }

    /// Holds the value at every number in `at`.
    pub fn value(&self, at: &Ball) -> Result<Ball> {
        let reach = at.greatest();
        let exponents =
            [reach, at.centre.size()].map(|it| if it.is_zero() { 0 } else { it.exponent().abs() });
        if exponents[0].max(exponents[1]).saturating_mul(self.coefficients.len() as i64) > GREATEST_EXPONENT {
            return Err(too_large("a power of a root", format_args!("{GREATEST_EXPONENT} bits")));
        }
        let (mut value, mut product) = (Complex::zero(self.precision), Complex::zero(self.precision));
        let mut spare = Float::new(self.precision);
        let (mut size, mut slope, mut error) = (Size::ZERO, Size::ZERO, Size::ZERO);
        let between_checks = (1 << 20) / self.precision as usize + 1;
        for (index, (coefficient, &(own_size, own_error))) in
            self.coefficients.iter().zip(&self.bounds).enumerate().rev()
        {
            if index % between_checks == 0 {
                self.context.check()?;
            }
            product.assign_product(&value, &at.centre, &mut spare);
            product.add(&coefficient.centre);
            std::mem::swap(&mut value, &mut product);
            error = error * reach + own_error;
            if !at.radius.is_zero() {
                (slope, size) = (slope * reach + size, size * reach + own_size);
            }
        }
        Ok(Ball { centre: value, radius: (error + slope * at.radius).up() })
    }
}
