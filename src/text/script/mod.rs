//! Reads the part of Singular's language that states a problem.
//!
//! Invariant: every statement is carried out, or is known to leave the problem alone, or is refused by name.

mod generators;

use super::Problem;
use super::budget::{Budget, Share};
use super::expression::expression;
use super::field::{field, missing_minpoly};
use super::names::Names;
use super::ring::{declaration, integer_list, rational_ring};
use super::scanner::{Scanner, quote};
use super::scope::{Integers, Scope, Type, Value, Values, index_group, small_integer};
use super::sum::Sum;
use crate::algebra::{Polynomial, Ring};
use crate::error::{Error, ErrorKind, Result};
use crate::limits::MAX_NAME_BYTES;
use std::rc::Rc;

/// Commands that compute a basis of their argument. To the reader, their value is the argument.
const BASIS_COMMANDS: [&str; 8] =
    ["std", "groebner", "slimgb", "stdfglm", "stdhilb", "modStd", "nfmodStd", "nfStd"];

/// Commands that only load, show or measure something.
const HARMLESS_COMMANDS: [&str; 19] = [
    "LIB", "option", "setcores", "print", "printf", "write", "string", "size", "ncols", "dim", "vdim",
    "degree", "mult", "hilb", "kbase", "lead", "basering", "timer", "rtimer",
];

/// System variables that only affect what Singular shows.
const DISPLAY_SETTINGS: [&str; 5] = ["short", "printlevel", "echo", "timer", "rtimer"];

/// Words that start a statement that is carried out.
const DECLARATIONS: [&str; 12] = [
    "ring", "minpoly", "int", "bigint", "intvec", "intmat", "number", "poly", "vector", "ideal", "module",
    "def",
];

/// The name under which a basis is kept that the script computes but does not name.
const UNNAMED: &str = "_";

struct Script<'t, 'c> {
    scanner: Scanner<'t>,
    budget: Rc<Budget<'c>>,
    integers: Integers,
    /// Counts the memory of `integers`.
    share: Share<'c>,
    ring_name: &'t str,
    /// The generators that still wait for their minimal polynomials.
    pending_generators: Vec<String>,
    values: Values<'c>,
    /// The ideal or module that was given a value last.
    input: Option<String>,
}

/// Why the statements in one ring ended.
enum Next {
    Ring(Box<Ring>),
    End,
}

pub fn read_script<'c>(scanner: Scanner, budget: Rc<Budget<'c>>) -> Result<Problem> {
    let mut script = Script {
        scanner,
        share: Share::new(&budget),
        budget,
        integers: Integers::default(),
        ring_name: "",
        pending_generators: Vec::new(),
        values: Values::default(),
        input: None,
    };
    // Until a ring is declared, integers are computed in one whose variable cannot be written.
    let mut ring = rational_ring(vec!["…".into()])?;
    while let Next::Ring(next) = script.statements(&ring)? {
        ring = *next;
    }
    let Some(input) = script.input.and_then(|name| script.values.remove(&name)) else {
        let missing = if script.ring_name.is_empty() { "ring" } else { "ideal or module in its last ring" };
        let message = format!("the text declares no {missing}");
        return Err(script.scanner.error(script.scanner.position, ErrorKind::Syntax, message));
    };
    let rank =
        input.entries.iter().map(Polynomial::rank).fold(usize::from(input.kind == Type::Module), usize::max);
    Ok(Problem { ring, generators: input.entries, rank })
}

impl<'c> Script<'_, 'c> {
    fn statements(&mut self, ring: &Ring) -> Result<Next> {
        let names = Names::new(ring);
        loop {
            self.budget.spend(1)?;
            let start = self.scanner.start();
            if matches!(self.scanner.peek(), None | Some('$'))
                || matches!(self.scanner.peek_word(), "quit" | "exit")
            {
                return Ok(Next::End);
            }
            let next = self.statement(ring, &names).map_err(|error| self.scanner.place(start, error))?;
            self.scanner.expect(';')?;
            if let Some(next) = next {
                self.budget.spend(next.width())?;
                return Ok(Next::Ring(Box::new(next)));
            }
        }
    }

    /// Takes a statement up to its semicolon, and gives the new ring if it makes one.
    fn statement(&mut self, ring: &Ring, names: &Names) -> Result<Option<Ring>> {
        if matches!(self.scanner.peek(), Some(';' | '"')) {
            return self.skip().map(|()| None);
        }
        let before = self.scanner.clone();
        let word = self.scanner.word("a statement")?;
        match word {
            "ring" => return self.ring().map(Some),
            "minpoly" if self.scanner.peek() == Some('=') => return self.minpoly(ring).map(Some),
            "int" | "bigint" | "intvec" | "intmat" => {
                let name = self.new_name(names)?;
                self.assign_integers(name, word.ends_with("int"), ring, names)?;
            }
            "number" => self.declare(Type::Number, ring, names)?,
            "poly" => self.declare(Type::Poly, ring, names)?,
            "vector" => self.declare(Type::Vector, ring, names)?,
            "ideal" => self.declare(Type::Ideal, ring, names)?,
            "module" => self.declare(Type::Module, ring, names)?,
            "def" => {
                let name = self.new_name(names)?;
                self.scanner.expect('=')?;
                let kind = self
                    .list_type()
                    .ok_or_else(|| unsupported("`def` for anything but an ideal or a module"))?;
                self.assign(name, kind, ring, names)?;
            }
            _ if DISPLAY_SETTINGS.contains(&word) && self.scanner.eat('=') => self.skip()?,
            _ if BASIS_COMMANDS.contains(&word) => {
                self.scanner = before;
                let kind = self.list_type().unwrap_or(Type::Ideal);
                self.assign(UNNAMED.into(), kind, ring, names)?;
            }
            _ if HARMLESS_COMMANDS.contains(&word) || word == self.ring_name || word == "minpoly" => {
                self.skip()?
            }
            _ => {
                self.scanner = before;
                self.use_name(ring, names)?;
            }
        }
        Ok(None)
    }

    fn ring(&mut self) -> Result<Ring> {
        self.ring_name = self.scanner.word("the ring's name")?;
        if self.scanner.peek() == Some(';') {
            return Err(unsupported("Singular's default ring, of positive characteristic 32003,"));
        }
        self.scanner.expect('=')?;
        let ring;
        (ring, self.pending_generators) = declaration(&mut self.scanner, &self.integers)?;
        (self.values, self.input) = (Values::default(), None);
        Ok(ring)
    }

    fn minpoly(&mut self, ring: &Ring) -> Result<Ring> {
        let generators = std::mem::take(&mut self.pending_generators);
        if generators.is_empty() {
            let message = "`minpoly` must come once, after a ring with a generator such as `(0,a)`";
            return Err(Error::new(ErrorKind::InvalidInput, message));
        }
        self.scanner.expect('=')?;
        let field = field(&mut self.scanner, &generators, &self.integers, &self.budget)?;
        Ring::new(field, ring.variables().to_vec(), ring.order().clone())
    }

    /// Takes a name for a value, such as `f` or `f(1)`.
    fn value_name(&mut self) -> Result<String> {
        let mut name = self.scanner.word("a name")?.to_string();
        while self.scanner.byte(0) == b'('
            && name.len() < MAX_NAME_BYTES
            && let Some(group) = index_group(&mut self.scanner, &self.integers)
        {
            name += &group;
        }
        Ok(name)
    }

    fn new_name(&mut self, names: &Names) -> Result<String> {
        let name = self.value_name()?;
        if names.declared(&name).is_some() {
            return Err(Error::new(
                ErrorKind::InvalidInput,
                format!("{} is a name in the ring already", quote(&name)),
            ));
        }
        Ok(name)
    }

    fn expression(&mut self, ring: &Ring, names: &Names) -> Result<Sum<'c>> {
        let scope =
            Scope { ring, names, integers: &self.integers, values: &self.values, budget: &self.budget };
        expression(&mut self.scanner, &scope)
    }

    /// Takes what follows the name of an integer, or of a list of them.
    fn assign_integers(&mut self, name: String, is_single: bool, ring: &Ring, names: &Names) -> Result<()> {
        let mut size = 1usize;
        while !is_single && self.scanner.eat('[') {
            let extent = small_integer(&mut self.scanner, &self.integers)
                .ok_or_else(|| self.scanner.expected("a size"))?;
            size = size.saturating_mul(extent.max(0) as usize);
            self.scanner.expect(']')?;
        }
        let list = if !self.scanner.eat('=') {
            vec![0.into()]
        } else if matches!(self.scanner.peek_word(), "timer" | "rtimer") {
            // A time may be shown, but has no value that a polynomial could use.
            self.skip().map(|()| Vec::new())?
        } else if is_single {
            let integer = self.expression(ring, names)?.into_integer(ring)?;
            vec![integer.ok_or_else(|| {
                Error::new(ErrorKind::InvalidInput, format!("{} must be an integer", quote(&name)))
            })?]
        } else {
            integer_list(&mut self.scanner, &self.integers)?.into_iter().map(Into::into).collect()
        };
        if size > 1 && size != list.len() {
            return Err(unsupported("an `intmat` that does not list each entry"));
        }
        self.share.grow(list.iter().map(|integer: &rug::Integer| 48 + 8 * integer.as_limbs().len()).sum())?;
        self.values.remove(&name);
        self.integers.insert(name, list);
        Ok(())
    }

    fn declare(&mut self, kind: Type, ring: &Ring, names: &Names) -> Result<()> {
        self.check_ring()?;
        let name = self.new_name(names)?;
        if self.scanner.peek() != Some(';') {
            self.scanner.expect('=')?;
            return self.assign(name, kind, ring, names);
        }
        let mut value = self.empty(kind);
        value.entries.push(Sum::zero(ring, &self.budget).finish(ring, &mut value.share)?);
        self.store(name, value);
        Ok(())
    }

    fn check_ring(&self) -> Result<()> {
        if self.ring_name.is_empty() {
            return Err(Error::new(ErrorKind::Syntax, "a `ring` must be declared first"));
        }
        self.pending_generators.first().map_or(Ok(()), |generator| Err(missing_minpoly(generator)))
    }

    fn empty(&self, kind: Type) -> Value<'c> {
        Value { kind, entries: Vec::new(), is_rewritten: false, share: Share::new(&self.budget) }
    }

    fn store(&mut self, name: String, value: Value<'c>) {
        if value.kind.is_list() {
            self.input = Some(name.clone());
        } else if self.input.as_ref() == Some(&name) {
            self.input = None;
        }
        self.integers.remove(&name);
        self.values.insert(name, value);
    }

    fn assign(&mut self, name: String, kind: Type, ring: &Ring, names: &Names) -> Result<()> {
        self.check_ring()?;
        let mut value = self.empty(kind);
        if kind.is_list() {
            self.list(&mut value, ring, names)?;
        } else {
            self.entry(&mut value, ring, names)?;
        }
        self.store(name, value);
        Ok(())
    }

    /// Takes a statement that starts with a value's name: it shows the value, or assigns to it or to an entry.
    fn use_name(&mut self, ring: &Ring, names: &Names) -> Result<()> {
        let name = self.value_name()?;
        let Some(kind) = self.values.get(&name).map(|value| value.kind) else {
            let Some(is_single) = self.integers.get(&name).map(|list| list.len() <= 1) else {
                return Err(unsupported(&format!("the statement {}", quote(&name))));
            };
            return if self.scanner.peek() == Some('=') {
                self.assign_integers(name, is_single, ring, names)
            } else {
                self.skip()
            };
        };
        if self.scanner.eat('=') {
            return self.assign(name, kind, ring, names);
        }
        let mut ahead = self.scanner.clone();
        let index =
            (kind.is_list() && ahead.eat('[')).then(|| small_integer(&mut ahead, &self.integers)).flatten();
        let Some(index @ 1..) = index.filter(|_| ahead.eat(']') && ahead.eat('=')) else {
            return self.skip();
        };
        self.scanner = ahead;
        let mut single = self.empty(kind);
        self.entry(&mut single, ring, names)?;
        let Some(mut value) = self.values.remove(&name).filter(|value| !value.is_rewritten) else {
            return Err(unsupported("changing an element of a computed basis or of a sum of ideals"));
        };
        while value.entries.len() < index as usize {
            value.entries.push(Sum::zero(ring, &self.budget).finish(ring, &mut value.share)?);
        }
        value.entries[index as usize - 1] = single.entries.remove(0);
        value.share.absorb(single.share);
        self.store(name, value);
        Ok(())
    }

    /// Passes the rest of a statement that changes nothing, making sure that it hides none that does.
    fn skip(&mut self) -> Result<()> {
        loop {
            self.budget.spend(1)?;
            let word = self.scanner.peek_word();
            let changes =
                DECLARATIONS.contains(&word) && self.scanner.byte(word.len()) == b' ' || word == "execute";
            match self.scanner.peek() {
                None | Some(';' | '=' | '{') => return Ok(()),
                _ if changes || ["++", "--"].iter().any(|step| self.scanner.rest().starts_with(step)) => {
                    return Ok(());
                }
                Some('"') => self.skip_string()?,
                _ if word.is_empty() => self.scanner.advance(),
                _ => self.scanner.position += word.len(),
            }
        }
    }

    fn skip_string(&mut self) -> Result<()> {
        let mut is_escaped = true;
        let is_last = |c: char| {
            let was_escaped = is_escaped;
            is_escaped = c == '\\' && !was_escaped;
            c == '"' && !was_escaped
        };
        let unclosed =
            || self.scanner.error(self.scanner.position, ErrorKind::Syntax, "this string is never closed");
        self.scanner.position += self.scanner.rest().find(is_last).ok_or_else(unclosed)? + 1;
        Ok(())
    }
}

fn unsupported(what: &str) -> Error {
    Error::new(ErrorKind::Unsupported, format!("{what} is not supported"))
}
