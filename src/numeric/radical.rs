//! The principal value of a radical, and its minimal polynomial over a field of earlier radicals.
//!
//! That is the factor of its defining polynomial which vanishes at the value. Invariant: a factor is dropped, and a side of the
//! branch cut is chosen, only on a bound that counts all rounding errors.

use super::approximate::{Approximate, Powers};
use super::ball::{Ball, Complex};
use super::embedding::Embedding;
use super::size::Size;
use crate::algebra::{
    Polynomial, Radical, Radicals, Ring, common_denominator, cosine_polynomial, cyclotomic_polynomial,
};
use crate::error::{Error, ErrorKind, Result};
use crate::limits::{MAX_FIELD_DEGREE, too_large};
use crate::runtime::Context;
use rug::float::Constant;
use rug::{Float, Integer, Rational};

/// The few correctly rounded steps that give a value err by less than 2^(this − precision) of its size, or of 1.
const ROUNDING_OF_VALUE: i64 = 8;

pub struct Identified {
    /// Monic, laid out as [`NumberField::adjoin`](crate::algebra::NumberField::adjoin) takes it.
    pub minpoly: Vec<Rational>,
    pub value: [Rational; 2],
    /// Whether it is known to be real.
    pub is_real: bool,
}

/// A radicand in the field of the radicals.
struct Radicand {
    constant: Polynomial,
    /// Whether only real generators occur in it.
    is_plainly_real: bool,
    /// Its imaginary part is zero or larger.
    gap: Size,
}

impl Radicand {
    fn new(below: &Radicals, coordinates: &[Rational], context: Context<'_>) -> Result<Self> {
        let field = &below.field;
        let constant =
            Polynomial::from_terms(&Ring::univariate(field), [(vec![0, 0], coordinates.to_vec())], context)?;
        let is_real = |mut index: usize| {
            field.degrees().iter().zip(&below.are_real).all(|(degree, &is_real)| {
                let power = index % degree;
                index /= degree;
                is_real || power == 0
            })
        };
        let is_plainly_real =
            coordinates.iter().enumerate().all(|(index, it)| it.is_zero() || is_real(index));
        // A multiple of it is integral, and has conjugates below 2^bits. Its difference from one has at most d² of its own.
        let most_bits =
            |all: &[Integer]| all.iter().map(|it| i64::from(it.significant_bits())).fold(0, i64::max);
        let degree = field.degree() as i64;
        let bits = i64::from(common_denominator(&constant, context)?.significant_bits())
            + most_bits(constant.numerators())
            + degree * (2 * most_bits(field.minimal_polynomial()) + 2);
        Ok(Self { constant, is_plainly_real, gap: Size::new(1.0, -(bits + 2) * degree * degree) })
    }

    /// The root, and whether it is known to be real. `None` if the precision is too low.
    fn root(
        &self,
        degree: u32,
        real_one: bool,
        powers: &Powers,
        context: Context<'_>,
    ) -> Result<Option<(Ball, bool)>> {
        let Ball { mut centre, radius } = powers.coefficients(&self.constant, context)?.remove(0);
        let (size, height) = (centre.size(), Complex::real(centre.im.clone()).size());
        let is_real = self.is_plainly_real || (height + radius).up() < self.gap;
        let is_negative = centre.re.is_sign_negative();
        let is_on_one_side = is_real || height > radius.scaled(1) || !is_negative && !real_one;
        if radius.scaled(64) >= size || !is_on_one_side {
            return Ok(None);
        }
        if real_one && (!is_real || is_negative && degree.is_multiple_of(2)) {
            return Err(Error::new(ErrorKind::InvalidInput, "this number has no real root of that degree"));
        }
        if is_real {
            centre.im = Float::new(powers.precision);
        }
        let length = centre.re.clone().hypot(&centre.im).root(degree);
        let root = if real_one && is_negative {
            Complex::real(-length)
        } else {
            let (sin, cos) = (centre.im.atan2(&centre.re) / degree).sin_cos(Float::new(powers.precision));
            Complex { re: cos * &length, im: sin * length }
        };
        let error =
            (radius / size).scaled(2) + Size::new(1.0, ROUNDING_OF_VALUE - i64::from(powers.precision));
        Ok(Some((
            Ball { radius: (error * root.size()).up(), centre: root },
            is_real && (real_one || !is_negative),
        )))
    }
}

fn on_circle(turns: &Rational, only_cosine: bool, precision: u32) -> Ball {
    let (sin, cos) = (Float::with_val(precision, Constant::Pi) * 2u32 * turns).sin_cos(Float::new(precision));
    let centre = if only_cosine { Complex::real(cos) } else { Complex { re: cos, im: sin } };
    Ball { centre, radius: Size::new(1.0, ROUNDING_OF_VALUE - i64::from(precision)) }
}

impl Radical {
    /// A square-free polynomial that vanishes at it, over a field of this degree.
    fn polynomial(&self, field_degree: usize) -> Result<Vec<Rational>> {
        let order = |turns: &Rational| {
            turns.denom().to_u32().ok_or_else(|| too_large("the order of a root of unity", u32::MAX))
        };
        let (rational, constant) = match self {
            Self::Root { degree, .. } if *degree as usize > MAX_FIELD_DEGREE => {
                return Err(too_large("the degree of a root", MAX_FIELD_DEGREE));
            }
            Self::Root { radicand, degree, .. } => {
                ((0..=*degree).map(|it| (it == *degree).into()).collect(), &radicand[..])
            }
            Self::Turn(turns) => (cyclotomic_polynomial(order(turns)?)?, &[][..]),
            Self::Cosine(turns) => (cosine_polynomial(order(turns)?)?, &[][..]),
        };
        let mut coordinates = vec![Rational::new(); rational.len() * field_degree];
        coordinates.iter_mut().step_by(field_degree).zip(rational).for_each(|(slot, it)| *slot = it.into());
        coordinates.iter_mut().zip(constant).for_each(|(slot, it)| *slot -= it);
        Ok(coordinates)
    }

    pub fn identify(&self, below: &Radicals, context: Context<'_>) -> Result<Identified> {
        let field = &below.field;
        let mut factors = field.factors(&self.polynomial(field.degree())?, context)?;
        let embedding =
            Embedding::nearest(field, &below.values.iter().cloned().map(Some).collect(), context)?.remove(0);
        let radicand = match self {
            Self::Root { radicand, .. } => Some(Radicand::new(below, radicand, context)?),
            _ => None,
        };
        let mut precision = 64u32;
        loop {
            precision = precision.saturating_mul(2);
            let powers = &embedding.powers(precision, context)?;
            let value = match (self, &radicand) {
                (Self::Root { degree, is_real, .. }, Some(radicand)) => {
                    radicand.root(*degree, *is_real, powers, context)?
                }
                (Self::Cosine(turns), _) => Some((on_circle(turns, true, precision), true)),
                (Self::Turn(turns), _) => Some((on_circle(turns, false, precision), false)),
                (Self::Root { .. }, None) => None,
            };
            let Some((value, is_real)) = value else { continue };
            let may_vanish =
                |it: &Polynomial| Ok(Approximate::new(it, powers, context)?.value(&value)?.least().is_zero());
            let mut verdicts = context.map(&factors, may_vanish)?.into_iter();
            factors.retain(|_| verdicts.next() == Some(true));
            match &factors[..] {
                [] => return Err(Error::new(ErrorKind::Internal, "no factor vanishes at a radical")),
                [factor] => {
                    let part = |it: &Float| Float::with_val(64, it).to_rational().unwrap_or_default();
                    let value = [part(&value.centre.re), part(&value.centre.im)];
                    return Ok(Identified { minpoly: field.laid_out(factor, context)?, value, is_real });
                }
                _ => {}
            }
        }
    }
}
