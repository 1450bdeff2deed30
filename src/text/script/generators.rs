//! The right-hand sides of a script: polynomials, lists of them, and ideals built from other ideals.

use super::{BASIS_COMMANDS, Script, unsupported};
use crate::algebra::Ring;
use crate::error::{ErrorKind, Result};
use crate::limits::{MAX_NESTING, too_large};
use crate::text::names::Names;
use crate::text::scanner::Scanner;
use crate::text::scope::{Type, Value};
use crate::text::sum::stored_bytes;

impl<'c> Script<'_, 'c> {
    /// Takes one polynomial or vector, and adds it to a value.
    pub(super) fn entry(&mut self, value: &mut Value<'c>, ring: &Ring, names: &Names) -> Result<()> {
        let start = self.scanner.start();
        let mut sum = self.expression(ring, names)?;
        let refuse = |message| Err(self.scanner.error(start, ErrorKind::InvalidInput, message));
        if value.kind.holds_vectors() {
            sum.make_vector();
        } else if sum.is_vector() {
            return refuse("this is a vector, which only a `vector` or a `module` can hold");
        }
        let entry = sum.finish(ring, &mut value.share).map_err(|error| self.scanner.place(start, error))?;
        if value.kind == Type::Number && entry.monomials().flatten().any(|&exponent| exponent > 0) {
            return refuse("a `number` cannot contain a variable");
        }
        value.entries.push(entry);
        Ok(())
    }

    /// Takes `std(`, `ideal(` or the like, and gives the word.
    fn eat_wrapper<'t>(scanner: &mut Scanner<'t>) -> Option<&'t str> {
        let mut ahead = scanner.clone();
        let word = ahead.peek_word();
        ahead.position += word.len();
        let wraps = (BASIS_COMMANDS.contains(&word) || word == "ideal" || word == "module") && ahead.eat('(');
        wraps.then(|| *scanner = ahead).map(|()| word)
    }

    /// Takes the name of a whole ideal or module.
    fn eat_list_name(&mut self) -> Option<String> {
        let before = self.scanner.clone();
        let is_list = |name: &String| self.values.get(name).is_some_and(|value| value.kind.is_list());
        let word = self.scanner.peek_word();
        let is_candidate = is_list(&word.into()) || !word.is_empty() && self.scanner.byte(word.len()) == b'(';
        let name = is_candidate.then(|| self.value_name().ok()).flatten();
        let name = name.filter(|name| self.values.get(name).is_some_and(|value| value.kind.is_list()));
        if name.is_none() || self.scanner.byte(0) == b'[' {
            self.scanner = before;
            return None;
        }
        name
    }

    /// The type of the ideal or module that comes next, if one does.
    pub(super) fn list_type(&mut self) -> Option<Type> {
        let before = self.scanner.clone();
        let kind = loop {
            match Self::eat_wrapper(&mut self.scanner) {
                Some("ideal") => break Some(Type::Ideal),
                Some("module") => break Some(Type::Module),
                Some(_) => {}
                None => break self.eat_list_name().map(|name| self.values[&name].kind),
            }
        };
        self.scanner = before;
        kind
    }

    /// Takes generators: polynomials, and ideals that are named, built or summed.
    pub(super) fn list(&mut self, value: &mut Value<'c>, ring: &Ring, names: &Names) -> Result<()> {
        let mut wrappers = Vec::new();
        loop {
            while let Some(word) = Self::eat_wrapper(&mut self.scanner) {
                if wrappers.len() == MAX_NESTING {
                    return Err(too_large("the nesting of brackets", MAX_NESTING));
                }
                wrappers.push(BASIS_COMMANDS.contains(&word));
                value.is_rewritten |= BASIS_COMMANDS.contains(&word);
            }
            match self.eat_list_name() {
                Some(name) => self.copy_entries(&name, value, ring)?,
                None => self.entry(value, ring, names)?,
            }
            while let Some(&is_command) = wrappers.last() {
                if is_command && self.scanner.peek() == Some(',') {
                    return Err(unsupported("a second argument to a command that computes a basis"));
                }
                if !self.scanner.eat(')') {
                    break;
                }
                wrappers.pop();
            }
            if self.scanner.eat('+') {
                if self.list_type().is_none() {
                    return Err(self.scanner.expected("an ideal after `+` (a comma adds a generator)"));
                }
                // A sum drops zeros and repeats, so its entries are not where a list would have them.
                value.is_rewritten = true;
            } else if !self.scanner.eat(',') {
                return match (wrappers.is_empty(), self.scanner.peek()) {
                    (true, Some(';')) => Ok(()),
                    (true, _) => Err(self.scanner.expected("`,` or `;`")),
                    (false, _) => Err(self.scanner.expected("`,` or `)`")),
                };
            }
        }
    }

    fn copy_entries(&self, name: &str, value: &mut Value<'c>, ring: &Ring) -> Result<()> {
        let source = &self.values[name];
        if source.kind != value.kind {
            return Err(unsupported("converting between an ideal and a module"));
        }
        value.is_rewritten |= source.is_rewritten;
        for entry in &source.entries {
            let numbers =
                entry.numerators().iter().chain(entry.denominators()).filter(|number| !number.is_zero());
            let bytes =
                stored_bytes(ring, entry.len()) + numbers.map(|n| 24 + 8 * n.as_limbs().len()).sum::<usize>();
            value.share.grow(bytes)?;
            self.budget.spend(bytes / 64)?;
            value.entries.push(entry.clone());
        }
        Ok(())
    }
}
