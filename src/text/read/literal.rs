//! Numbers as they are written: integers of any length, exact decimals and fractions.

use super::names::Names;
use super::scanner::Scanner;
use crate::error::{ErrorKind, Result};
use crate::limits::check_number_bits;
use rug::{Integer, Rational};
use std::borrow::Cow;

/// Takes the digits at the position, joining lines that end in a backslash, as long numbers are wrapped.
fn wrapped_digits<'t>(scanner: &mut Scanner<'t>) -> Cow<'t, str> {
    let mut digits = Cow::Borrowed(scanner.digits());
    while scanner.byte(0) == b'\\' && matches!(scanner.byte(1), b'\n' | b'\r') && !digits.is_empty() {
        let next_line = scanner.rest()[1..].trim_ascii_start();
        if !next_line.starts_with(|c: char| c.is_ascii_digit()) {
            break;
        }
        scanner.position += scanner.rest().len() - next_line.len();
        digits.to_mut().push_str(scanner.digits());
    }
    digits
}

fn check_digits(count: u64) -> Result<()> {
    check_number_bits(count.saturating_mul(3322) / 1000)
}

/// The value of decimal digits.
pub fn integer(digits: &str) -> Result<Integer> {
    if let Ok(word) = digits.parse::<u64>() {
        return Ok(word.into());
    }
    check_digits(digits.len() as u64)?;
    Ok(digits.parse().unwrap_or_default())
}

pub fn starts_number(scanner: &Scanner) -> bool {
    scanner.byte(0).is_ascii_digit() || scanner.byte(0) == b'.' && scanner.byte(1).is_ascii_digit()
}

/// Takes `12`, `1.25` or `1.25e-3`, exactly.
pub fn decimal(scanner: &mut Scanner, names: &Names) -> Result<Rational> {
    let start = scanner.position;
    let mut digits = wrapped_digits(scanner);
    let mut shift = 0;
    let has_point = scanner.byte(0) == b'.';
    if has_point {
        scanner.advance();
        let decimals = wrapped_digits(scanner);
        shift = -(decimals.len() as i64);
        digits.to_mut().push_str(&decimals);
    }
    let marker = match (scanner.byte(0), scanner.byte(1)) {
        (b'e' | b'E', _) => 1,
        (b'*', b'^') => 2,
        _ => 0,
    };
    let sign = usize::from(matches!(scanner.byte(marker), b'+' | b'-'));
    if marker > 0 && scanner.byte(marker + sign).is_ascii_digit() {
        let (mantissa, word) = (scanner.since(start), scanner.peek_word());
        let is_name = marker == 1 && names.declared(word).or(names.declared(&word[..1])).is_some();
        if !is_name || has_point {
            let (marker_start, exponent_start) = (scanner.position, scanner.position + marker);
            scanner.position = exponent_start + sign;
            scanner.digits();
            let exponent = scanner.since(exponent_start);
            if is_name {
                let product = format!("{mantissa}*{}", scanner.since(marker_start));
                return Err(scanner.ambiguous(start, &format!("{mantissa}*10^({exponent})"), &product));
            }
            shift = shift.saturating_add(exponent.parse().unwrap_or(i64::MAX));
        }
    }
    let value = Rational::from(integer(&digits)?);
    if shift == 0 {
        return Ok(value);
    }
    check_digits(shift.unsigned_abs().saturating_add(digits.len() as u64))?;
    let scale = Integer::from(Integer::u_pow_u(10, shift.unsigned_abs() as u32));
    Ok(if shift > 0 { value * scale } else { value / scale })
}

/// Takes `/3` or `//3` if it follows with no blank, as the second half of a fraction.
pub fn denominator(scanner: &mut Scanner, names: &Names) -> Result<Option<Rational>> {
    let bar = if scanner.byte(1) == b'/' { 2 } else { 1 };
    if scanner.byte(0) != b'/' || !scanner.byte(bar).is_ascii_digit() {
        return Ok(None);
    }
    division_sign(scanner)?;
    let start = scanner.position;
    let value = decimal(scanner, names)?;
    if value.is_zero() {
        return Err(scanner.error(start, ErrorKind::InvalidInput, "division by zero"));
    }
    Ok(Some(value))
}

/// Takes the `/` or `//` at the position.
pub fn division_sign(scanner: &mut Scanner) -> Result<()> {
    let start = scanner.position;
    let is_double = scanner.byte(1) == b'/';
    scanner.position += 1 + usize::from(is_double);
    if is_double && scanner.is_script {
        // A bare number that ends its line may well be a comment that numbers a generator.
        let mut ahead = scanner.clone();
        let digits = ahead.digits();
        if ahead.rest().trim_start_matches([' ', '\t']).starts_with(['\n', '\r']) {
            return Err(ahead.ambiguous(start, &format!("/{digits}"), &format!("// {digits}")));
        }
    }
    Ok(())
}

/// Takes an exponent in superscript digits.
pub fn superscript(scanner: &mut Scanner) -> Option<String> {
    let digit =
        |c: char| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().zip('0'..).find(|&(raised, _)| raised == c).map(|(_, digit)| digit);
    let digits: String = scanner.rest().chars().map_while(digit).collect();
    digits.chars().for_each(|_| scanner.advance());
    (!digits.is_empty()).then_some(digits)
}

/// The fraction in `(1, 3)`, as SymPy writes an exponent after `Rational`.
pub fn pair(scanner: &mut Scanner) -> Result<Rational> {
    let mut part = |before| -> Result<Integer> {
        let sign = scanner.eat(before).then(|| if scanner.eat('-') { -1 } else { 1 });
        scanner.start();
        match (sign, scanner.digits()) {
            (None, _) | (_, "") => Err(scanner.expected("two integers, as in `Rational(1, 3)`")),
            (Some(sign), digits) => Ok(integer(digits)? * sign),
        }
    };
    let (numerator, denominator) = (part('(')?, part(',')?);
    if denominator.is_zero() || !scanner.eat(')') {
        return Err(scanner.expected("a denominator other than 0, and then `)`"));
    }
    Ok(Rational::from((numerator, denominator)))
}
