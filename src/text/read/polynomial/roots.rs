//! The functions that take roots, in the spellings of the common systems, and SymPy's `Rational` and `Eq`.

use super::expand::{invert, multiply};
use super::scope::Scope;
use super::sum::Sum;
use crate::error::{Error, ErrorKind, Result};
use crate::text::read::scanner::{Scanner, quote};
use rug::Rational;

#[derive(Clone, Copy)]
enum Meaning {
    /// The degree is the second argument, unless it is given.
    Root {
        degree: Option<u32>,
        is_real: bool,
    },
    Quotient,
    Difference,
}

/// One of these functions.
#[derive(Clone, Copy)]
pub struct Foreign {
    name: &'static str,
    meaning: Meaning,
    pub closing: char,
}

const fn root(name: &'static str, degree: Option<u32>, is_real: bool, closing: char) -> Foreign {
    Foreign { name, meaning: Meaning::Root { degree, is_real }, closing }
}

pub const SQUARE_ROOT: Foreign = root("sqrt", Some(2), false, ')');
const ALL: [Foreign; 10] = [
    SQUARE_ROOT,
    root("Sqrt", Some(2), false, ']'),
    root("cbrt", Some(3), false, ')'),
    root("root", None, false, ')'),
    root("CubeRoot", Some(3), true, ']'),
    root("Surd", None, true, ']'),
    root("surd", None, true, ')'),
    root("real_root", None, true, ')'),
    Foreign { name: "Rational", meaning: Meaning::Quotient, closing: ')' },
    Foreign { name: "Eq", meaning: Meaning::Difference, closing: ')' },
];

impl Foreign {
    /// Takes a function's name, if its bracket follows. A square root may have a number there instead.
    pub fn eat(scanner: &mut Scanner, is_free: &dyn Fn(&str) -> bool) -> Option<Self> {
        let (word, mut ahead) = (scanner.peek_word(), scanner.clone());
        let function = if ahead.eat('√') {
            SQUARE_ROOT
        } else {
            ALL.into_iter().find(|it| it.name == word && is_free(word))?
        };
        ahead.position += word.len();
        let is_call = match ahead.peek()? {
            '0'..='9' => function.name == SQUARE_ROOT.name,
            bracket => bracket == function.opening(),
        };
        is_call.then(|| *scanner = ahead)?;
        Some(function)
    }

    fn opening(self) -> char {
        if self.closing == ']' { '[' } else { '(' }
    }

    pub fn apply<'c>(
        self,
        scope: &Scope<'_, 'c>,
        mut first: Sum<'c>,
        mut others: Vec<Sum<'c>>,
    ) -> Result<Sum<'c>> {
        let (Self { name, closing, .. }, opening, ring) = (self, self.opening(), scope.ring);
        let misused =
            |needs: &str| Error::new(ErrorKind::InvalidInput, format!("{} takes {needs}", quote(name)));
        match (self.meaning, others.pop(), others.is_empty()) {
            (Meaning::Root { degree: Some(degree), is_real }, None, _) => {
                scope.root(first, degree, is_real, |radicand| format!("{name}{opening}{radicand}{closing}"))
            }
            (Meaning::Root { degree: Some(_), .. }, ..) => Err(misused("one argument")),
            (Meaning::Root { is_real, .. }, Some(degree), true) => {
                let degree = degree.into_integer(ring)?.and_then(|it| it.to_u32()).filter(|&it| it > 0);
                let degree = degree.ok_or_else(|| misused("a positive integer for the degree"))?;
                scope.root(first, degree, is_real, |radicand| {
                    format!("{name}{opening}{radicand},{degree}{closing}")
                })
            }
            (Meaning::Quotient, Some(divisor), true) => multiply(
                ring,
                first,
                invert(ring, divisor)?.ok_or_else(|| misused("a number for the divisor"))?,
            ),
            (Meaning::Difference, Some(mut right), true) => {
                right.multiply_by_term(&Rational::from(-1), &[])?;
                first.add(right);
                Ok(first)
            }
            _ => Err(misused("two arguments")),
        }
    }
}
