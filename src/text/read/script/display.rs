//! Statements that only show something, and `if` and `for` around them.
//!
//! They are passed over, but the questions in them are noted. Invariant: what is passed over changes no value
//! and asks for no ideal that the reader does not know.

use super::Script;
use super::commands::{ListFunction, is_declaration, is_harmless, is_measure, is_opaque};
use super::lists::Item;
use super::lookahead::{Extent, eat_called_name, string_len};
use crate::algebra::Ring;
use crate::error::{ErrorKind, Result};
use crate::text::read::names::Names;
use crate::text::read::polynomial::scope::small_integer;
use crate::text::read::scanner::{Scanner, quote};
use crate::text::read::value::unsupported;
use std::rc::Rc;

/// The innermost argument of a function that the reader does not compute, or else the whole expression.
#[derive(Clone, Copy)]
struct Argument {
    start: usize,
    /// The number of brackets that are open there.
    depth: usize,
    /// Whether it lies in the first argument of `vdim` or the like.
    is_measured: bool,
}

/// Where a pass is among the brackets of an expression.
struct Nesting {
    argument: Argument,
    /// For each open bracket, the argument that it lies in.
    outer: Vec<Argument>,
}

impl<'t, 'c> Script<'t, 'c> {
    /// Passes an expression, up to what ends it or would change a value.
    pub(super) fn pass(&mut self, ring: &Rc<Ring>, names: &Names) -> Result<()> {
        let argument = Argument { start: self.scanner.start(), depth: 0, is_measured: false };
        let mut nesting = Nesting { argument, outer: Vec::new() };
        loop {
            self.budget.spend(1)?;
            let word = self.scanner.peek_word();
            let rest = self.scanner.rest();
            let is_change = is_declaration(word) && self.declares(word)
                || word == "execute"
                || rest.starts_with("++")
                || rest.starts_with("--");
            match self.scanner.peek() {
                _ if is_change => return Ok(()),
                _ if !word.is_empty() => self.pass_word(word, &mut nesting, ring, names)?,
                Some('=' | '!' | '<' | '>') if self.scanner.byte(1) == b'=' => {
                    self.scanner.position += 2;
                    nesting.argument.start = self.scanner.position;
                }
                None | Some(';' | '=' | '{' | '}') => return Ok(()),
                Some('"') => self.skip_string()?,
                Some(')') => {
                    let Some(outer) = nesting.outer.pop() else { return Ok(()) };
                    nesting.argument = outer;
                    self.scanner.advance();
                }
                Some(c) => {
                    self.scanner.advance();
                    if c == '(' {
                        nesting.outer.push(nesting.argument);
                    } else if ",<>&|".contains(c) && nesting.outer.len() == nesting.argument.depth {
                        nesting.argument.start = self.scanner.position;
                        nesting.argument.is_measured = false;
                    }
                }
            }
        }
    }

    /// Whether a name follows the type that comes next.
    fn declares(&self, type_name: &str) -> bool {
        let mut ahead = self.scanner.clone();
        ahead.position += type_name.len();
        !ahead.peek_word().is_empty()
    }

    /// Passes a word, or the call that it begins.
    fn pass_word(&mut self, word: &str, nesting: &mut Nesting, ring: &Rc<Ring>, names: &Names) -> Result<()> {
        let (start, mut ahead) = (self.scanner.position, self.scanner.clone());
        // With the input named by the user, the script's own questions do not matter.
        if self.wanted.is_none() {
            self.budget.spend(self.questions.len())?;
            if let Some(name) = self.eat_list_name(&mut ahead) {
                self.questions.note_shown(&name);
                if nesting.argument.is_measured {
                    let value = self.values[&name].copy()?;
                    self.questions.begin_expression();
                    self.questions.note_unnamed(value, &name, start, ring)?;
                }
            } else if let Some(function) = self.eat_list_function(&mut ahead) {
                if matches!(function, ListFunction::Command(_)) {
                    return self.note_command(function, ahead, nesting, ring, names);
                }
            } else if let Some(name) =
                eat_called_name(&mut ahead).filter(|&name| !self.stems.contains_key(name))
            {
                return self.pass_call(name, ahead, nesting, ring, names);
            } else if nesting.argument.is_measured && self.unknown_kinds.contains_key(word) {
                self.questions.note_unknown(word, start);
            }
        }
        self.scanner.position += word.len();
        Ok(())
    }

    /// Takes a command, whose arguments are at `bracket`, with whatever is built on its value.
    fn note_command(
        &mut self,
        function: ListFunction,
        bracket: Scanner<'t>,
        nesting: &mut Nesting,
        ring: &Rc<Ring>,
        names: &Names,
    ) -> Result<()> {
        self.check_ring()?;
        let start = std::mem::replace(&mut self.scanner, bracket).position;
        self.questions.begin_expression();
        let item =
            self.lists(ring, names).call(function).map_err(|error| self.scanner.place(start, error))?;
        if self.scanner.clone().peek() == Some('[') {
            return self.note_unnamed(item, start, ring);
        }
        self.scanner.position = nesting.argument.start;
        nesting.outer.truncate(nesting.argument.depth);
        self.note_argument(ring, names)
    }

    /// Takes an argument that the reader must be able to make.
    fn note_argument(&mut self, ring: &Rc<Ring>, names: &Names) -> Result<()> {
        let start = self.scanner.start();
        self.questions.begin_expression();
        let item = self.lists(ring, names).item()?;
        self.note_unnamed(item, start, ring)
    }

    fn note_unnamed(&mut self, item: Item<'c>, start: usize, ring: &Rc<Ring>) -> Result<()> {
        let (Item::List(list) | Item::Several(list) | Item::Matrix(list)) = item else { return Ok(()) };
        self.questions.note_unnamed(list, self.scanner.since(start).trim_end(), start, ring)
    }

    /// Takes the name of any other function, and the bracket that opens its arguments.
    fn pass_call(
        &mut self,
        name: &str,
        bracket: Scanner<'t>,
        nesting: &mut Nesting,
        ring: &Rc<Ring>,
        names: &Names,
    ) -> Result<()> {
        if !is_harmless(name) && self.looks_ahead_to_list(Extent::Brackets)? {
            let error = unsupported(&format!("the function {} of an ideal", quote(name)));
            return Err(self.scanner.place(self.scanner.position, error));
        }
        self.scanner = bracket;
        self.scanner.advance();
        nesting.outer.push(nesting.argument);
        if is_harmless(name) && !is_opaque(name) {
            return Ok(());
        }
        let is_measured = is_measure(name) || nesting.argument.is_measured;
        nesting.argument = Argument { start: self.scanner.start(), depth: nesting.outer.len(), is_measured };
        let is_of_opaque = self.is_opaque_call(self.scanner.clone());
        if is_measure(name) && !is_of_opaque && self.looks_ahead_to_list(Extent::Item)? {
            self.note_argument(ring, names)?;
        }
        Ok(())
    }

    fn looks_ahead_to_list(&self, extent: Extent) -> Result<bool> {
        // Nested calls look at the same text again.
        self.budget.spend(self.scanner.rest().find(';').unwrap_or(self.scanner.rest().len()) / 16)?;
        Ok(self.has_list(self.scanner.clone(), extent))
    }

    /// Passes the further arguments of a command, which only choose its method.
    pub(super) fn skip_hints(&mut self) -> Result<()> {
        while self.scanner.eat(',') {
            if self.scanner.peek() == Some('"') {
                self.skip_string()?;
            } else if small_integer(&mut self.scanner, &self.integers).is_none() {
                return Err(unsupported("a further argument that is neither an integer nor a string"));
            }
        }
        Ok(())
    }

    fn skip_string(&mut self) -> Result<()> {
        let unclosed =
            || self.scanner.error(self.scanner.position, ErrorKind::Syntax, "this string is never closed");
        self.scanner.position += string_len(self.scanner.rest()).ok_or_else(unclosed)?;
        Ok(())
    }

    /// Takes the head of an `if`, an `else` or a `for` with its `{`, or a `}`. Says whether one was there.
    pub(super) fn block_boundary(&mut self, ring: &Rc<Ring>, names: &Names) -> Result<bool> {
        if self.open_blocks > 0 && self.scanner.eat('}') {
            self.open_blocks -= 1;
            if !self.scanner.eat_word("else") {
                return Ok(true);
            }
        } else if self.scanner.eat_word("if") {
            self.scanner.expect('(')?;
            self.pass(ring, names)?;
            self.scanner.expect(')')?;
        } else if self.scanner.eat_word("for") {
            self.loop_head(ring, names)?;
        } else {
            return Ok(false);
        }
        self.scanner.expect('{')?;
        self.open_blocks += 1;
        Ok(true)
    }

    /// Takes `(i = …; …; i++)`. From then on only Singular knows the value of i.
    fn loop_head(&mut self, ring: &Rc<Ring>, names: &Names) -> Result<()> {
        let refusal = || unsupported("a `for` that does more than count");
        self.scanner.expect('(')?;
        let is_declared = self.scanner.eat_word("int");
        let counter = self.scanner.peek_word();
        let is_counter = is_declared || self.integers.contains_key(counter);
        if !(is_counter && !counter.is_empty() && self.scanner.eat_word(counter) && self.scanner.eat('=')) {
            return Err(refusal());
        }
        self.store_integers(counter.into(), Vec::new())?;
        for _ in 0..2 {
            self.pass(ring, names)?;
            self.scanner.expect(';')?;
        }
        if !self.scanner.eat_word(counter) {
            return Err(refusal());
        }
        if !(self.scanner.eat_str("++") || self.scanner.eat_str("--")) {
            self.scanner.expect('=')?;
            self.pass(ring, names)?;
        }
        self.scanner.expect(')')
    }
}
