//! A value in decimal digits, with the radius that they leave.
//!
//! Invariant: the value is within the radius of the number that the digits spell.

use super::ball::Ball;
use super::size::Size;
use rug::ops::Pow;
use rug::{Integer, Rational};

/// A number is written with an exponent if it would need more zeros than this.
const MOST_ZEROS: i64 = 6;

#[derive(Clone, Debug)]
pub struct Decimal {
    pub re: String,
    pub im: String,
    pub radius: String,
    /// The value itself, if it is rational.
    pub exact: Option<String>,
}

/// The exponent of ten at the last digit of a number of this size, when that may be at most `coarsest`.
pub fn last_place(size: Size, digits: u32, coarsest: Size) -> i64 {
    let by_digits = (size.log10() + 1e-12).floor() as i64 + 1 - i64::from(digits);
    by_digits.min((coarsest.log10() - 1e-6).floor() as i64)
}

/// The radius that a ball may have, to be rounded to this place.
pub fn tolerance(place: i64) -> Size {
    Size::new(1.0, (place as f64 * std::f64::consts::LOG2_10).floor() as i64 - 3)
}

/// The multiple of 10^`place` that is nearest to `value`, and whether it is the same.
fn rounded(value: Rational, place: i64) -> (String, bool) {
    let unit = Integer::from(10).pow(place.unsigned_abs() as u32);
    let scaled = if place < 0 { value * unit } else { value / unit };
    let (is_exact, multiple) = (scaled.is_integer(), scaled.round().into_numer_denom().0);
    if multiple.is_zero() {
        return ("0".into(), is_exact);
    }
    let (sign, digits) = (if multiple.is_negative() { "-" } else { "" }, multiple.abs().to_string());
    let before_point = digits.len() as i64 + place;
    let text = if place > 0 || before_point < -MOST_ZEROS {
        let point = if digits.len() > 1 { "." } else { "" };
        format!("{}{point}{}e{}", &digits[..1], &digits[1..], before_point - 1)
    } else if place == 0 {
        digits
    } else if before_point > 0 {
        format!("{}.{}", &digits[..before_point as usize], &digits[before_point as usize..])
    } else {
        format!("0.{}{digits}", "0".repeat(-before_point as usize))
    };
    (format!("{sign}{text}"), is_exact)
}

impl Decimal {
    /// The ball must be within the [`tolerance`].
    pub fn of_ball(ball: &Ball, place: i64) -> Self {
        let [re, im] = [&ball.centre.re, &ball.centre.im].map(|part| {
            // What is far below the last place could have an exponent that fills the memory.
            let matters =
                part.get_exp().is_some_and(|exponent| i64::from(exponent) > tolerance(place).exponent());
            rounded(matters.then(|| part.to_rational()).flatten().unwrap_or_default(), place).0
        });
        Self { re, im, radius: format!("1e{place}"), exact: None }
    }

    pub fn of_rational(value: &Rational, digits: u32, coarsest: Size) -> Self {
        let (im, exact) = ("0".into(), Some(value.to_string()));
        if value.is_integer() {
            return Self { re: value.to_string(), im, radius: "0".into(), exact };
        }
        let place =
            last_place(Size::of_integer(value.numer()) / Size::of_integer(value.denom()), digits, coarsest);
        match rounded(value.clone(), place) {
            (re, true) if !re.contains('e') => {
                Self { re: re.trim_end_matches('0').into(), im, radius: "0".into(), exact }
            }
            (re, is_exact) => {
                Self { re, im, radius: if is_exact { "0".into() } else { format!("1e{place}") }, exact }
            }
        }
    }

    pub fn conjugate(&self) -> Self {
        let negated = self.im.strip_prefix('-').map_or_else(|| format!("-{}", self.im), String::from);
        Self { im: if self.im == "0" { "0".into() } else { negated }, ..self.clone() }
    }
}
