//! Reads the choice of an embedding: `a=1.41`, or `a=-0.5+0.87*I, b=5/4`.

use crate::algebra::NumberField;
use crate::error::{Error, ErrorKind, Result};
use crate::limits::MAX_DIGITS;
use crate::numeric::Choice;
use rug::ops::Pow;
use rug::{Integer, Rational};

/// A decimal with an optional exponent, such as `1.5e-3`. It has no sign.
fn decimal(text: &str) -> Option<Rational> {
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits =
        Some([whole, fraction].concat()).filter(|it| it.bytes().all(|byte| byte.is_ascii_digit()))?;
    let place = i64::from(exponent.parse::<i32>().ok()?) - fraction.len() as i64;
    let is_short = place.unsigned_abs().max(digits.len() as u64) <= u64::from(MAX_DIGITS);
    is_short.then(|| Some(Rational::from(10).pow(place as i32) * digits.parse::<Integer>().ok()?))?
}

/// One part of a complex number, with an optional sign. An imaginary one may leave out its 1.
fn part(text: &str, is_imaginary: bool) -> Option<Rational> {
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let number = unsigned.strip_suffix('*').filter(|_| is_imaginary).unwrap_or(unsigned);
    let size = match number.split_once('/') {
        _ if is_imaginary && unsigned.is_empty() => Rational::from(1),
        Some((numerator, denominator)) => {
            decimal(numerator)? / decimal(denominator).filter(|it| !it.is_zero())?
        }
        None => decimal(number)?,
    };
    Some(if text.starts_with('-') { -size } else { size })
}

fn complex(text: &str) -> Option<[Rational; 2]> {
    let Some(rest) = ["im", "i", "I", "j"].iter().find_map(|unit| text.strip_suffix(unit)) else {
        return Some([part(text, false)?, Rational::new()]);
    };
    let begins_part = |&(index, _): &(usize, &str)| index > 0 && !rest[..index].ends_with(['e', 'E']);
    match rest.match_indices(['+', '-']).rfind(begins_part) {
        Some((index, _)) => Some([part(&rest[..index], false)?, part(&rest[index..], true)?]),
        None => Some([Rational::new(), part(rest, true)?]),
    }
}

/// The real and the imaginary part for each generator. Those of radicals may be left out.
pub fn read_embedding(text: &str, field: &NumberField) -> Result<Choice> {
    let generators = field.generators();
    let refusal = |kind, cause: String| Error::new(kind, format!("the embedding {cause}"));
    let text: String = text.chars().filter(|it| !it.is_whitespace()).collect();
    let (mut values, mut rest) = (vec![None; generators.len()], &text[..]);
    // A name may have commas, as x(1,2) has, and a value has none.
    while !rest.is_empty() {
        let shown = |text: &str| text.chars().take(40).collect::<String>();
        let (name, after) = rest.split_once('=').ok_or_else(|| {
            refusal(
                ErrorKind::Syntax,
                format!("has `{}` where a generator and its value belong, as in a=1.41", shown(rest)),
            )
        })?;
        let value;
        (value, rest) = after.split_once(',').unwrap_or((after, ""));
        let index = generators.iter().position(|generator| generator == name).ok_or_else(|| {
            refusal(
                ErrorKind::InvalidInput,
                format!("names `{}`, which is not a generator of the field", shown(name)),
            )
        })?;
        let parts = complex(value).ok_or_else(|| {
            refusal(
                ErrorKind::Syntax,
                format!("has `{}` for `{name}`; write a number such as 1.41 or -0.5+0.87*I", shown(value)),
            )
        })?;
        if values[index].replace(parts).is_some() {
            return Err(refusal(ErrorKind::InvalidInput, format!("has two values for `{name}`")));
        }
    }
    match values.iter().zip(field.declared_generators()).find(|(value, _)| value.is_none()) {
        Some((_, name)) => Err(refusal(ErrorKind::InvalidInput, format!("has no value for `{name}`"))),
        None => Ok(values),
    }
}
