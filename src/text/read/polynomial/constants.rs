//! The imaginary unit, roots of unity, and sines and cosines of rational multiples of π, in the spellings of the common systems.
//!
//! Invariant: a word has its meaning here only if nothing else has that name.

use super::scope::{Scope, closing_bracket, index_group};
use super::sum::Sum;
use crate::algebra::Radical;
use crate::error::{Error, ErrorKind, Result};
use crate::text::read::scanner::{Scanner, quote, starts_word};
use rug::Rational;

pub const IMAGINARY_UNITS: [&str; 2] = ["I", "ii"];
pub const NAMES_OF_PI: [&str; 3] = ["pi", "Pi", "π"];
/// The functions of an angle.
pub const CIRCULAR: [&str; 6] = ["exp", "Exp", "cos", "Cos", "sin", "Sin"];

/// This bounds the recursion too.
const MOST_FACTORS: usize = 64;

/// A rational number times powers of π and of i. The latter is 0 or 1.
struct Angle {
    number: Rational,
    pi: i32,
    i: i32,
}

struct AngleReader<'a, 't> {
    scanner: Scanner<'t>,
    is_free: &'a dyn Fn(&str) -> bool,
    factors: usize,
    /// The words that were used for π and for i.
    words: [&'t str; 2],
}

impl AngleReader<'_, '_> {
    fn sum(&mut self) -> Option<Angle> {
        let mut sum = self.product()?;
        while matches!(self.scanner.peek(), Some('+' | '-')) {
            sum.number += self.product().filter(|term| (term.pi, term.i) == (sum.pi, sum.i))?.number;
        }
        Some(sum)
    }

    fn product(&mut self) -> Option<Angle> {
        let (mut product, mut divides) = (self.factor()?, false);
        loop {
            let end = self.scanner.position;
            let is_juxtaposed = self.scanner.peek().is_some_and(|it| starts_word(it) || it == '(');
            // `1/2pi` has two readings.
            if is_juxtaposed && divides && end == self.scanner.position {
                return None;
            }
            divides = self.scanner.eat('/');
            if !(divides || is_juxtaposed || self.scanner.eat('*')) {
                return Some(product);
            }
            let (factor, sign) =
                (self.factor().filter(|it| !divides || !it.number.is_zero())?, if divides { -1 } else { 1 });
            let i = product.i + sign * factor.i;
            product.number *= if divides { factor.number.recip() } else { factor.number };
            product.number *= if matches!(i, 0 | 1) { 1 } else { -1 };
            (product.pi, product.i) = (product.pi + sign * factor.pi, i.rem_euclid(2));
        }
    }

    fn factor(&mut self) -> Option<Angle> {
        self.factors = Some(self.factors + 1).filter(|&it| it <= MOST_FACTORS)?;
        match self.scanner.peek()? {
            sign @ ('+' | '-') => {
                self.scanner.advance();
                self.factor()
                    .map(|it| Angle { number: if sign == '-' { -it.number } else { it.number }, ..it })
            }
            '(' => self.bracketed(),
            '0'..='9' => {
                Some(Angle { number: self.scanner.digits().parse::<u64>().ok()?.into(), pi: 0, i: 0 })
            }
            _ => {
                let word = Some(self.scanner.peek_word()).filter(|word| (self.is_free)(word))?;
                let which =
                    [&NAMES_OF_PI[..], &IMAGINARY_UNITS].iter().position(|names| names.contains(&word))?;
                (self.words[which], self.scanner.position) = (word, self.scanner.position + word.len());
                Some(Angle { number: 1.into(), pi: (which == 0).into(), i: (which == 1).into() })
            }
        }
    }

    fn bracketed(&mut self) -> Option<Angle> {
        self.scanner.peek();
        let closing = closing_bracket(self.scanner.byte(0))?;
        self.scanner.advance();
        self.sum().filter(|_| self.scanner.eat(closing))
    }
}

/// A constant, with its name.
pub struct Constant(Radical, String);

fn fraction(turns: Rational) -> Rational {
    turns.fract_floor(rug::Integer::new()).0
}

impl Constant {
    /// Takes one, if one is there. `is_free` says of a word that it has no other meaning.
    pub fn eat(scanner: &mut Scanner, is_free: &dyn Fn(&str) -> bool) -> Result<Option<Self>> {
        let (word, mut ahead) = (scanner.peek_word(), scanner.clone());
        if !is_free(word) {
            return Ok(None);
        }
        ahead.position += word.len();
        let index = index_group(&mut ahead.clone(), &Default::default());
        // Nobody writes 1 or −1 in this way.
        let order = |digits: &str| digits.parse::<u32>().ok().filter(|&order| order > 2);
        let order = match (word, &index) {
            (_, None) if IMAGINARY_UNITS.contains(&word) => Some(4),
            (_, None) => word.strip_prefix("zeta").and_then(order),
            ("E", Some(index)) => index.strip_prefix('(').and_then(|it| order(it.strip_suffix(')')?)),
            _ => None,
        };
        if let Some(order) = order {
            index_group(&mut ahead, &Default::default());
            *scanner = ahead;
            return Ok(Some(Self(
                Radical::Turn(fraction((1, order).into())),
                format!("{word}{}", index.unwrap_or_default()),
            )));
        }
        let is_power = matches!(word, "e" | "E") && ahead.eat_power_sign();
        if !(is_power || CIRCULAR.contains(&word) && matches!(ahead.peek(), Some('(' | '['))) {
            return Ok(None);
        }
        let brackets = if ahead.peek() == Some('[') { ["[", "]"] } else { ["(", ")"] };
        let is_exponential = word.starts_with(['e', 'E']);
        let mut reader = AngleReader { scanner: ahead, is_free, factors: 0, words: ["pi", "I"] };
        let is_algebraic = |it: &Angle| it.number.is_zero() || (it.pi, it.i) == (1, is_exponential.into());
        let Some(Angle { number, .. }) = reader.bracketed().filter(is_algebraic) else {
            let argument = if is_exponential { "pi*I" } else { "pi" };
            let message = format!(
                "the function {} is not supported, except at rational multiples of {argument}",
                quote(word)
            );
            return if is_power { Ok(None) } else { Err(Error::new(ErrorKind::Unsupported, message)) };
        };
        let ([pi, i], [open, close]) = (reader.words, brackets);
        let angle = format!(
            "{}*{}{pi}/{}/",
            number.numer(),
            if is_exponential { format!("{i}*") } else { String::new() },
            number.denom()
        );
        let angle = format!("{open}{}{close}", angle.replace("/1/", "").trim_end_matches('/'))
            .replace("(1*", "(")
            .replace("[1*", "[");
        let name = format!("{word}{}{angle}", if is_power { "^" } else { "" });
        *scanner = reader.scanner;
        let radical = match word {
            "cos" | "Cos" => Radical::Cosine(fraction(number / 2)),
            "sin" | "Sin" => Radical::Cosine(fraction(Rational::from((1, 4)) - number / 2)),
            _ => Radical::Turn(fraction(number / 2)),
        };
        Ok(Some(Self(radical, name)))
    }

    pub fn value<'c>(self, scope: &Scope<'_, 'c>) -> Result<Sum<'c>> {
        scope.radical(self.0, || self.1)
    }
}
