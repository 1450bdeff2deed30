//! Minimal polynomials and their factors as text, in Singular's long syntax.

use rug::{Integer, Rational};
use std::borrow::Cow;

/// A generator's name as it stands before an exponent: a radical such as `2^(1/3)` gets brackets.
pub fn as_base(name: &str) -> Cow<'_, str> {
    if name.contains('^') { format!("({name})").into() } else { name.into() }
}

/// A non-zero polynomial in `name`, given constant first.
pub fn univariate(name: &str, coefficients: &[Integer]) -> String {
    in_tower(&[name.into()], &[], &Vec::from_iter(coefficients.iter().map(Rational::from)))
}

/// A non-zero polynomial in the last of `names`, on the monomials in them all. The others have these `degrees`.
pub fn in_tower(names: &[String], degrees: &[usize], coordinates: &[Rational]) -> String {
    let mut text = String::new();
    for (mut index, coordinate) in coordinates.iter().enumerate().rev().filter(|(_, it)| !it.is_zero()) {
        if coordinate.is_negative() || !text.is_empty() {
            text.push(if coordinate.is_negative() { '-' } else { '+' });
        }
        let mut factors = Vec::from_iter(
            (index == 0 || *coordinate.as_abs() != 1).then(|| coordinate.as_abs().to_string()),
        );
        for (level, name) in names.iter().enumerate() {
            let power;
            (power, index) = if level + 1 == names.len() {
                (index, 0)
            } else {
                (index % degrees[level], index / degrees[level])
            };
            factors.extend(
                (power > 0)
                    .then(|| if power == 1 { name.clone() } else { format!("{}^{power}", as_base(name)) }),
            );
        }
        text += &factors.join("*");
    }
    text
}
