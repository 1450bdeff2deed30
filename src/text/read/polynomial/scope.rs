//! What a name in a polynomial stands for: a variable, a short monomial, or a value that a script has named.

use super::budget::Budget;
use super::machine_integers::MachineIntegers;
use super::radicals::RadicalTable;
use super::sum::{Sum, raise};
use crate::algebra::Ring;
use crate::error::{Error, ErrorKind, Result};
use crate::limits::{MAX_NAME_BYTES, MAX_RANK, too_large};
use crate::text::read::names::{Names, eat_greek_escape};
use crate::text::read::scanner::{Scanner, quote};
use crate::text::read::value::{Values, unsupported};
use rug::{Integer, Rational};
use rustc_hash::FxHashMap;
use std::borrow::Cow;
use std::rc::Rc;

/// A script's `int`, `bigint`, `intvec` and `intmat` values, which belong to no ring. A value that only
/// Singular knows, such as a time or a string, is an empty list.
pub type Integers = FxHashMap<String, Vec<Integer>>;

/// A factor of a term. Numbers and powers of one name are the common case, and need no sum.
pub enum Operand<'c> {
    Number(Rational),
    Power(usize, u32),
    Sum(Sum<'c>),
}

pub struct Scope<'s, 'c> {
    pub ring: &'s Ring,
    pub names: &'s Names<'s>,
    pub integers: &'s Integers,
    pub values: &'s Values<'c>,
    pub machine_integers: &'s MachineIntegers,
    pub radicals: &'s RadicalTable,
    pub budget: &'s Rc<Budget<'c>>,
}

/// Takes a small integer: a sum of products of numbers and named integers. Leaves the scanner alone otherwise.
pub fn small_integer(scanner: &mut Scanner, integers: &Integers) -> Option<i32> {
    let (mut ahead, mut total) = (scanner.clone(), 0i32);
    let mut term: i32 = if ahead.eat('-') { -1 } else { 1 };
    loop {
        let word = ahead.peek_word();
        ahead.position += word.len();
        let value = match word {
            "" => ahead.digits().parse().ok()?,
            _ => integers.get(word).filter(|values| values.len() == 1)?[0].to_i32()?,
        };
        term = term.checked_mul(value)?;
        if ahead.eat('*') {
            continue;
        }
        total = total.checked_add(term)?;
        if ahead.eat('+') {
            term = 1;
        } else if ahead.eat('-') {
            term = -1;
        } else {
            *scanner = ahead;
            return Some(total);
        }
    }
}

pub fn closing_bracket(opening: u8) -> Option<char> {
    match opening {
        b'(' => Some(')'),
        b'[' => Some(']'),
        b'{' => Some('}'),
        _ => None,
    }
}

/// Takes indices such as `(1)` or `[1, 2]` right at the position, and gives them without blanks.
pub fn index_group(scanner: &mut Scanner, integers: &Integers) -> Option<String> {
    let closing = closing_bracket(scanner.byte(0))?;
    let (mut ahead, mut group) = (scanner.clone(), String::from(char::from(scanner.byte(0))));
    ahead.advance();
    while group.len() < MAX_NAME_BYTES {
        group += itoa::Buffer::new().format(small_integer(&mut ahead, integers)?);
        if ahead.eat(closing) {
            *scanner = ahead;
            group.push(closing);
            return Some(group);
        }
        ahead.eat(',').then(|| group.push(','))?;
    }
    None
}

/// Takes a name and its indices.
pub fn indexed_name<'t>(scanner: &mut Scanner<'t>, integers: &Integers) -> Result<Cow<'t, str>> {
    let mut name = plain_name(scanner)?;
    if name == "Subscript" && scanner.eat('[') {
        name = plain_name(scanner)?;
        while scanner.eat(',') {
            let index = small_integer(scanner, integers).ok_or_else(|| scanner.expected("an index"))?;
            *name.to_mut() += &format!("_{index}");
        }
        scanner.expect(']')?;
    }
    while let Some(group) = index_group(scanner, integers) {
        name.to_mut().push_str(&group);
    }
    if name.len() > MAX_NAME_BYTES {
        return Err(
            scanner.place(scanner.position, too_large("a name", format_args!("{MAX_NAME_BYTES} bytes")))
        );
    }
    Ok(name)
}

fn plain_name<'t>(scanner: &mut Scanner<'t>) -> Result<Cow<'t, str>> {
    if scanner.peek() == Some('\\')
        && let Some(letter) = eat_greek_escape(scanner)
    {
        return Ok(format!("{letter}{}", scanner.digits()).into());
    }
    scanner.word("a name").map(Cow::Borrowed)
}

/// The i of `function(i)`.
fn argument(name: &str, function: &str) -> Option<usize> {
    name.strip_prefix(function)?.strip_prefix('(')?.strip_suffix(')')?.parse().ok()
}

impl<'c> Scope<'_, 'c> {
    pub fn zero(&self) -> Sum<'c> {
        Sum::zero(self.ring, self.budget)
    }

    pub fn component_slot(&self) -> usize {
        self.ring.variables().len()
    }

    /// A number times powers, as a sum.
    pub fn term(&self, number: Rational, powers: &[(usize, u32)]) -> Result<Sum<'c>> {
        let mut sum = self.zero();
        let term = sum.push(number)?;
        powers.iter().try_for_each(|&(slot, exponent)| raise(term, self.ring.width(), slot, exponent))?;
        Ok(sum)
    }

    pub fn sum(&self, operand: Operand<'c>) -> Result<Sum<'c>> {
        match operand {
            Operand::Number(number) => self.term(number, &[]),
            Operand::Power(slot, exponent) => self.term(1.into(), &[(slot, exponent)]),
            Operand::Sum(sum) => Ok(sum),
        }
    }

    /// Whether nothing has been given this name.
    pub fn is_free(&self, name: &str) -> bool {
        self.names.declared(name).is_none()
            && !self.values.contains_key(name)
            && !self.integers.contains_key(name)
    }

    /// Whether a script could assign to the name.
    pub fn is_assignable(&self, name: &str) -> bool {
        if self.values.is_empty() && self.integers.is_empty() {
            return false;
        }
        let whole = name.split_once('[').map_or(name, |(list, _)| list);
        (self.values.contains_key(whole) || self.integers.contains_key(whole))
            && self.names.declared(name).is_none()
    }

    /// The value of a name that is not a short monomial, if it has one.
    pub fn resolve(&self, name: &str) -> Result<Option<Operand<'c>>> {
        let invalid = |message: String| Err(Error::new(ErrorKind::InvalidInput, message));
        if let Some(slot) = self.names.declared(name) {
            return Ok(Some(Operand::Power(slot, 1)));
        }
        match (self.values.get(name), self.integers.get(name).map(Vec::as_slice)) {
            (Some(value), _) if !value.kind.is_list() => {
                return Ok(Some(Operand::Sum(value.entries()[0].to_sum(self.ring)?)));
            }
            (None, Some([integer])) => return Ok(Some(Operand::Number(integer.into()))),
            (None, Some([])) => {
                let message = format!("{} is not supported here: only Singular knows its value", quote(name));
                return Err(Error::new(ErrorKind::Unsupported, message));
            }
            (None, None) => {}
            _ => return invalid(format!("{} is a list, and cannot be part of a polynomial", quote(name))),
        }
        if let Some((list, index)) = name.strip_suffix(']').and_then(|name| name.rsplit_once('['))
            && let Some(value) = self.values.get(list).filter(|value| value.kind.is_list())
        {
            let entry = value.entry(index.parse().map_err(|_| unsupported("more than one index"))?)?;
            return Ok(Some(Operand::Sum(entry.to_sum(self.ring)?)));
        }
        match (argument(name, "gen"), argument(name, "var")) {
            (Some(0), _) => invalid("components are counted from gen(1)".into()),
            (Some(index), _) if index > MAX_RANK as usize => {
                Err(too_large("the component of a vector", MAX_RANK))
            }
            (Some(index), _) => Ok(Some(Operand::Power(self.component_slot(), index as u32))),
            (_, Some(index @ 1..)) if index <= self.component_slot() => {
                Ok(Some(Operand::Power(index - 1, 1)))
            }
            _ => Ok(self.names.respelled(name).map(|slot| Operand::Power(slot, 1))),
        }
    }
}
