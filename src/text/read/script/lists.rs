//! Expressions that have ideals or modules in them, such as `I*J+ideal(f,g)` or `std(subst(I,x,1))`.
//!
//! A plain polynomial goes to the reader of polynomials whole. Only the nesting of lists is read by recursion,
//! which [`MAX_LIST_NESTING`] bounds.

use super::Script;
use super::arithmetic::{entrywise, ideal_power, ideal_product, ideal_sum, jacobian, maximal_ideal_power};
use super::commands::{Command, ListFunction};
use super::lookahead::Extent;
use crate::algebra::Ring;
use crate::error::{Error, ErrorKind, Result};
use crate::limits::{MAX_LIST_NESTING, MAX_VARIABLES, exponent_overflow, too_large};
use crate::text::Operation;
use crate::text::read::names::Names;
use crate::text::read::polynomial::expand::{multiply, power, product};
use crate::text::read::polynomial::expression::{Part, expression, read_part};
use crate::text::read::polynomial::functions::{Function, variables_of_monomial};
use crate::text::read::polynomial::machine_integers::{Int, Operator};
use crate::text::read::polynomial::scope::{indexed_name, small_integer};
use crate::text::read::polynomial::sum::Sum;
use crate::text::read::ring::{range, variable_family};
use crate::text::read::scanner::{Scanner, quote};
use crate::text::read::value::{Type, Value, unsupported};
use rug::Rational;
use std::rc::Rc;

/// The value of an expression.
pub enum Item<'c> {
    Single(Sum<'c>),
    List(Value<'c>),
    /// Several items, as `(f, g)` and `x(1..3)` are to Singular. They take part in no arithmetic.
    Several(Value<'c>),
    /// The entries of a matrix, row by row. An ideal can take them.
    Matrix(Value<'c>),
}

/// Reads expressions in one ring.
pub struct ListReader<'s, 't, 'c> {
    script: &'s mut Script<'t, 'c>,
    ring: &'s Ring,
    names: &'s Names<'s>,
    depth: usize,
}

impl<'t, 'c> Script<'t, 'c> {
    pub(super) fn lists<'s>(&'s mut self, ring: &'s Ring, names: &'s Names) -> ListReader<'s, 't, 'c> {
        ListReader { script: self, ring, names, depth: 0 }
    }
}

fn not_natural() -> Error {
    Error::new(ErrorKind::InvalidInput, "the exponent of an ideal must be an integer from 0 on")
}

fn several_in_arithmetic() -> Error {
    unsupported("arithmetic with several items, or with a matrix, unless `ideal(...)` encloses them,")
}

impl<'c> ListReader<'_, '_, 'c> {
    /// Takes items with commas between them, as the generators of one list.
    pub fn generators(&mut self, kind: Type) -> Result<Value<'c>> {
        let mut all = Value::empty(kind, &self.script.budget);
        loop {
            let start = self.script.scanner.start();
            let item = self.item()?;
            let is_last = !self.script.scanner.eat(',');
            let pushed = match item {
                Item::List(list) if is_last && all.entries().is_empty() && list.kind == kind => {
                    return Ok(list);
                }
                Item::Matrix(_) if kind == Type::Module => Err(unsupported("a matrix as a module")),
                Item::Single(sum) => all.push_sum(self.ring, sum),
                Item::List(list) | Item::Several(list) | Item::Matrix(list) => all.append(self.ring, &list),
            };
            pushed.map_err(|error| self.script.scanner.place(start, error))?;
            if is_last {
                return Ok(all);
            }
        }
    }

    pub fn item(&mut self) -> Result<Item<'c>> {
        if !self.script.has_list(self.script.scanner.clone(), Extent::Item) {
            return self.plain(Part::Expression).map(|(item, _)| item);
        }
        let start = self.script.scanner.start();
        if self.depth == MAX_LIST_NESTING {
            return Err(self
                .script
                .scanner
                .place(start, too_large("the nesting of lists", MAX_LIST_NESTING)));
        }
        self.depth += 1;
        let item = self.sum().map_err(|error| self.script.scanner.place(start, error));
        self.depth -= 1;
        item
    }

    /// Takes an item, and reads a polynomial as the ideal that it generates.
    pub fn list(&mut self) -> Result<Value<'c>> {
        let item = self.item()?;
        self.as_list(item)
    }

    pub fn polynomial(&mut self) -> Result<Sum<'c>> {
        let (scanner, scope) = self.script.scope(self.ring, self.names);
        expression(scanner, &scope)
    }

    fn as_list(&self, item: Item<'c>) -> Result<Value<'c>> {
        match item {
            Item::List(list) => Ok(list),
            Item::Several(_) | Item::Matrix(_) => Err(several_in_arithmetic()),
            Item::Single(sum) => {
                let mut list = Value::empty(Type::list_of(sum.is_vector()), &self.script.budget);
                list.push_sum(self.ring, sum)?;
                Ok(list)
            }
        }
    }

    fn plain(&mut self, part: Part) -> Result<(Item<'c>, Int)> {
        let (scanner, scope) = self.script.scope(self.ring, self.names);
        let start = scanner.start();
        let (sum, int) = read_part(scanner, &scope, part)?;
        // Where an ideal may stand, this is a missing one far more often than it is the imaginary unit.
        let power = scanner.since(start).trim_start_matches('-').strip_prefix('I');
        let is_exponent =
            |rest: &str| rest.chars().all(|it| it == '^' || it.is_ascii_digit() || it.is_whitespace());
        if scope.is_free("I")
            && power
                .is_some_and(|rest| is_exponent(rest) && !rest.starts_with(|it: char| it.is_ascii_digit()))
        {
            return Err(scanner.place(start, self.names.unknown("I")));
        }
        Ok((Item::Single(sum), int))
    }

    fn sum(&mut self) -> Result<Item<'c>> {
        let (mut total, mut int) = self.product()?;
        loop {
            // A minus sign is left for the factor that it precedes.
            let is_difference = self.script.scanner.peek() == Some('-');
            if !is_difference && !self.script.scanner.eat('+') {
                return Ok(total);
            }
            let place = self.script.scanner.start();
            let (term, term_int) = self.product()?;
            int = self.script.machine_integers.apply(Operator::Add, int, term_int, place);
            total = match (total, term) {
                (Item::Single(mut left), Item::Single(right)) => {
                    left.add(right);
                    Item::Single(left)
                }
                _ if is_difference => return Err(unsupported("a difference with an ideal or a module")),
                (left, right) => {
                    Item::List(ideal_sum(self.ring, &self.as_list(left)?, &self.as_list(right)?)?)
                }
            };
        }
    }

    fn product(&mut self) -> Result<(Item<'c>, Int)> {
        if !self.script.has_list(self.script.scanner.clone(), Extent::Term) {
            return self.plain(Part::Term);
        }
        let (ring, (mut total, mut int)) = (self.ring, self.factor()?);
        while self.script.scanner.eat('*') {
            let place = self.script.scanner.start();
            let (factor, factor_int) = self.factor()?;
            int = self.script.machine_integers.apply(Operator::Multiply, int, factor_int, place);
            total = match (total, factor) {
                (Item::Single(left), Item::Single(right)) => Item::Single(multiply(ring, left, right)?),
                (Item::List(list), Item::Single(sum)) | (Item::Single(sum), Item::List(list))
                    if !sum.is_vector() =>
                {
                    Item::List(entrywise(ring, &list, |entry| product(ring, &entry, &sum))?)
                }
                (left, right) => {
                    Item::List(ideal_product(ring, &self.as_list(left)?, &self.as_list(right)?)?)
                }
            };
        }
        if self.script.scanner.peek() == Some('/') {
            return Err(unsupported("a division after an ideal or a module"));
        }
        Ok((total, int))
    }

    fn factor(&mut self) -> Result<(Item<'c>, Int)> {
        let before = self.script.scanner.clone();
        let is_negative = self.script.scanner.eat('-');
        let Some(mut item) = self.operand()? else {
            self.script.scanner = before;
            return self.plain(Part::Factor);
        };
        if let Item::List(list) = &item
            && self.script.scanner.eat('[')
        {
            item = self.elements(list)?;
        }
        if self.script.scanner.eat_power_sign() {
            let exponent = self.exponent()?;
            item = match item {
                Item::Single(sum) => Item::Single(power(self.ring, sum, exponent)?),
                item => Item::List(ideal_power(self.ring, &self.as_list(item)?, exponent)?),
            };
        }
        Ok((if is_negative { self.negative(item)? } else { item }, None))
    }

    fn negative(&self, item: Item<'c>) -> Result<Item<'c>> {
        let negate = |mut sum: Sum<'c>| sum.multiply_by_term(&Rational::from(-1), &[]).map(|()| sum);
        match item {
            Item::Single(sum) => negate(sum).map(Item::Single),
            item => entrywise(self.ring, &self.as_list(item)?, negate).map(Item::List),
        }
    }

    /// Takes one operand: a number, a name, or something in brackets.
    fn exponent(&mut self) -> Result<u32> {
        let opening = self.script.scanner.start();
        let exponent = if self.script.scanner.eat('(') {
            let sum = self.polynomial()?;
            self.close(opening)?;
            sum
        } else if self.script.scanner.peek() == Some('-') {
            return Err(not_natural());
        } else {
            let (scanner, scope) = self.script.scope(self.ring, self.names);
            let word = scanner.peek_word();
            scanner.position += word.len();
            let operand = if word.is_empty() { scanner.digits() } else { word };
            match small_integer(&mut Scanner::new(operand, true), scope.integers) {
                Some(integer) => scope.term(integer.into(), &[])?,
                None => return Err(unsupported("an exponent that only Singular knows, or a long one,")),
            }
        };
        if self.script.scanner.eat_power_sign() {
            return Err(unsupported("a power in the exponent of an ideal"));
        }
        self.natural_number(exponent)
    }

    fn natural_number(&self, sum: Sum<'c>) -> Result<u32> {
        match sum.into_integer(self.ring)? {
            Some(integer) if integer >= 0 => {
                integer.to_i32().map(i32::unsigned_abs).ok_or_else(exponent_overflow)
            }
            _ => Err(not_natural()),
        }
    }

    /// Takes an operand that has a list in it. Leaves a plain one alone.
    fn operand(&mut self) -> Result<Option<Item<'c>>> {
        let mut ahead = self.script.scanner.clone();
        if let Some(function) = self.script.eat_list_function(&mut ahead) {
            self.script.scanner = ahead;
            return self.call(function).map(Some);
        }
        if let Some(name) = self.script.eat_list_name(&mut ahead) {
            self.script.scanner = ahead;
            let list = Rc::clone(&self.script.values[&name]);
            self.script.questions.note_use(name);
            let is_indexed = self.script.scanner.eat('[');
            return if is_indexed { self.elements(&list) } else { list.copy().map(Item::List) }.map(Some);
        }
        ahead.start();
        let function = Function::eat(&mut ahead, &self.script.scope(self.ring, self.names).1);
        if ahead.peek() == Some('(') && self.script.has_list(ahead.clone(), Extent::Brackets) {
            let opening = ahead.position;
            self.script.scanner = ahead;
            self.script.scanner.advance();
            let item = match function {
                Some(function) => self.polynomial_function(function)?,
                None => self.group()?,
            };
            return self.close(opening).map(|()| Some(item));
        }
        self.family()
    }

    /// Takes the bracket that closes the one at `opening`.
    fn close(&mut self, opening: usize) -> Result<()> {
        let scanner = &mut self.script.scanner;
        match scanner.peek() {
            None | Some(';') => {
                Err(scanner.error(opening, ErrorKind::Syntax, "unclosed bracket: its `)` is missing"))
            }
            _ if scanner.eat(')') => Ok(()),
            _ => Err(scanner.expected("`,` or `)`")),
        }
    }

    /// Takes what is inside plain brackets.
    fn group(&mut self) -> Result<Item<'c>> {
        let first = self.item()?;
        if !self.script.scanner.eat(',') {
            return Ok(first);
        }
        let first = match first {
            Item::Several(items) => items,
            item => self.as_list(item)?,
        };
        let rest = self.generators(first.kind)?;
        let mut all = Value::empty(first.kind, &self.script.budget);
        all.append(self.ring, &first)?;
        all.append(self.ring, &rest)?;
        Ok(Item::Several(all))
    }

    /// Takes a name with a range among its indices, such as `x(1..3)`.
    fn family(&mut self) -> Result<Option<Item<'c>>> {
        let (scanner, scope) = self.script.scope(self.ring, self.names);
        let mut ahead = scanner.clone();
        let is_name = !ahead.peek_word().is_empty() && indexed_name(&mut ahead, scope.integers).is_ok();
        let is_range = is_name
            && matches!(ahead.byte(0), b'(' | b'[')
            && ahead.rest().split([')', ']']).next().is_some_and(|index| index.contains(".."));
        if !is_range {
            return Ok(None);
        }
        let mut members = Vec::new();
        for name in variable_family(scanner, scope.integers)? {
            members.push(scope.sum(scope.resolve(&name)?.ok_or_else(|| scope.names.unknown(&name))?)?);
        }
        let mut list = Value::empty(Type::list_of(members.iter().any(Sum::is_vector)), scope.budget);
        members.into_iter().try_for_each(|member| list.push_sum(self.ring, member))?;
        Ok(Some(Item::Several(list)))
    }

    /// Takes an index or a range of them, and the `]`.
    fn elements(&mut self, list: &Value<'c>) -> Result<Item<'c>> {
        if self.script.scanner.rest().split([']', ';']).next().is_some_and(|index| index.contains(['(', ',']))
        {
            return Err(unsupported("an index that is not an integer or a range of them"));
        }
        let most = list.entries().len().max(MAX_VARIABLES);
        let indices = range(&mut self.script.scanner, &self.script.integers, most)?.unwrap_or(vec![0]);
        self.script.scanner.expect(']')?;
        if let [index] = indices[..] {
            return list.entry(index)?.to_sum(self.ring).map(Item::Single);
        }
        let mut elements = Value::empty(list.kind, &self.script.budget);
        indices.into_iter().try_for_each(|index| elements.push(list.entry(index)?.clone()))?;
        Ok(Item::Several(elements))
    }

    /// Takes the arguments of `diff` or `subst`.
    fn polynomial_function(&mut self, function: Function) -> Result<Item<'c>> {
        let (ring, first) = (self.ring, self.item()?);
        let mut arguments = Vec::new();
        while self.script.scanner.eat(',') {
            arguments.push(self.single()?);
        }
        if let Item::Single(sum) = first {
            return function.apply(ring, sum, &arguments).map(Item::Single);
        }
        let list = self.as_list(first)?;
        if matches!(function, Function::Derivative) {
            list.own_entries("the derivative of")?;
        }
        entrywise(ring, &list, |entry| function.apply(ring, entry, &arguments)).map(Item::List)
    }

    fn single(&mut self) -> Result<Sum<'c>> {
        let start = self.script.scanner.start();
        match self.item()? {
            Item::Single(sum) => Ok(sum),
            _ => Err(self.script.scanner.error(
                start,
                ErrorKind::InvalidInput,
                "expected one polynomial, not a list",
            )),
        }
    }

    /// Takes the brackets after a function's name.
    pub fn call(&mut self, function: ListFunction) -> Result<Item<'c>> {
        let opening = self.script.scanner.start();
        self.script.scanner.expect('(')?;
        let item = match function {
            ListFunction::Ideal if self.script.scanner.peek() == Some(')') => {
                Item::List(self.as_list(Item::Single(Sum::zero(self.ring, &self.script.budget)))?)
            }
            ListFunction::Ideal => Item::List(self.generators(Type::Ideal)?),
            ListFunction::Module => Item::List(self.generators(Type::Module)?),
            ListFunction::Command(command) => Item::List(self.command(command)?),
            ListFunction::MaximalIdeal => {
                let degree = self.single().and_then(|sum| self.natural_number(sum))?;
                Item::List(maximal_ideal_power(self.ring, degree, &self.script.budget)?)
            }
            ListFunction::Jacobian => {
                let argument = self.item()?;
                let is_matrix = !matches!(argument, Item::Single(_));
                let list = self.as_list(argument)?;
                if list.kind == Type::Module {
                    return Err(unsupported("`jacob` of a vector or a module"));
                }
                let derivatives = jacobian(self.ring, &list)?;
                if is_matrix { Item::Matrix(derivatives) } else { Item::List(derivatives) }
            }
        };
        self.close(opening).map(|()| item)
    }

    /// Takes a command's arguments, and notes on the first what is to be done to it.
    fn command(&mut self, command: Command) -> Result<Value<'c>> {
        let mut list = self.list()?;
        self.script.questions.note_command();
        match command {
            Command::Basis { hints } => {
                if !hints && self.script.scanner.peek() == Some(',') {
                    return Err(unsupported("a second argument to a command that computes a basis"));
                }
                self.script.skip_hints()?;
                list.push_operation(Operation::Basis)?;
            }
            Command::Syzygies => {
                self.script.skip_hints()?;
                if list.operations.is_empty() {
                    list.own_entries("`syz` of")?;
                }
                list.push_operation(Operation::Syzygies)?;
                list.kind = Type::Module;
            }
            Command::Eliminate => list.push_operation(Operation::Eliminate(self.variables()?))?,
            Command::Quotient => {
                let divisor = self.second_list()?;
                if divisor.kind == Type::Module {
                    list.kind = Type::Ideal;
                }
                list.push_operation(Operation::Quotient(divisor))?;
            }
            Command::Intersect => {
                while self.script.scanner.peek() == Some(',') {
                    list.push_operation(Operation::Intersect(self.second_list()?))?;
                }
            }
        }
        Ok(list)
    }

    /// Takes a comma and an ideal or a module, of which only the span matters.
    fn second_list(&mut self) -> Result<Rc<Value<'c>>> {
        self.script.scanner.expect(',')?;
        let list = self.list()?;
        let mut generators = Value::empty(list.kind, &self.script.budget);
        generators.append(self.ring, &list)?;
        Ok(Rc::new(generators))
    }

    /// Takes a comma and a product of variables.
    fn variables(&mut self) -> Result<Vec<usize>> {
        self.script.scanner.expect(',')?;
        let start = self.script.scanner.start();
        let variables = variables_of_monomial(self.ring, &self.single()?)?;
        let variables = variables.ok_or_else(|| {
            let message =
                format!("{} is not a product of variables", quote(self.script.scanner.since(start)));
            self.script.scanner.error(start, ErrorKind::InvalidInput, message)
        })?;
        Ok(variables.into_iter().map(|(variable, _)| variable).collect())
    }
}
