//! Reads the part of Singular's language that states a problem.
//!
//! Invariant: every statement is carried out, or is known to leave the problem alone, or is refused by name.

mod arithmetic;
mod assignments;
mod commands;
mod display;
mod lists;
mod lookahead;
mod questions;
#[cfg(test)]
mod tests;

use super::field::field;
use super::names::Names;
use super::polynomial::budget::{Allocation, Budget};
use super::polynomial::machine_integers::MachineIntegers;
use super::polynomial::radicals::RadicalTable;
use super::polynomial::scope::{Integers, Scope};
use super::ring::{declaration, rational_ring};
use super::scanner::{Scanner, quote};
use super::value::{Type, Value, Values, unsupported};
use crate::algebra::{Polynomial, Ring};
use crate::error::{Error, ErrorKind, Result};
use crate::text::{Generators, Problem};
use commands::{ListFunction, is_display_setting, is_harmless};
use lookahead::{has_minpoly, unqualified_word};
use questions::{Candidate, Questions};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// The way out for a script that is a program.
const ADVICE: &str = "a script like this runs in Singular, where the added line `LIB \"usenfgb.lib\";` has nfgb \
    compute its bases";

const STRETCHED_ORDER: &str = "as in Singular, the order's last block takes the remaining variables, whatever its \
    size; give every block its size";
const HIDDEN_VARIABLE: &str = "a name in this ring was declared before. Here it is the ring's, but in Singular it \
    keeps its earlier value";
const REDECLARATION: &str = "this declaration uses the name's earlier value, which Singular has dropped by then; \
    leave out the type";

struct Script<'t, 'c> {
    scanner: Scanner<'t>,
    budget: Rc<Budget<'c>>,
    integers: Integers,
    machine_integers: MachineIntegers,
    /// Those of the current ring.
    radicals: Rc<RadicalTable>,
    /// Counts the memory of `integers`.
    allocation: Allocation<'c>,
    ring_name: &'t str,
    /// The names in the field of the current ring, as long as a `minpoly` may still come.
    pending_generators: Vec<String>,
    values: Values<'c>,
    /// The types of the names in this ring whose values only Singular knows.
    unknown_kinds: FxHashMap<String, Type>,
    /// The first word of each name in this ring, and whether a list has had it.
    stems: FxHashMap<String, bool>,
    /// The bodies of `if` and `for` that are open.
    open_blocks: usize,
    questions: Questions<'c>,
    /// The name that the user gave for the input, and its value in the latest earlier ring that had one.
    wanted: Option<&'t str>,
    found: Option<Candidate<'c>>,
    /// Each kind of warning, with its first place.
    warnings: Vec<(usize, &'static str)>,
}

/// Reads a script. `wanted` is the ideal or module to take, if the user has chosen one.
pub fn read_script<'t>(scanner: Scanner<'t>, wanted: Option<&'t str>, budget: Rc<Budget>) -> Result<Problem> {
    let mut tables = Vec::new();
    loop {
        let problem = read_once(scanner.clone(), wanted, Rc::clone(&budget), &mut tables);
        budget.spend(tables.len())?;
        if !tables.iter().any(|table| table.has_grown()) {
            return problem;
        }
    }
}

/// `tables` has the radicals that earlier readings have found, for each ring in turn.
fn read_once<'t>(
    scanner: Scanner<'t>,
    wanted: Option<&'t str>,
    budget: Rc<Budget>,
    tables: &mut Vec<Rc<RadicalTable>>,
) -> Result<Problem> {
    let mut script = Script {
        radicals: Rc::default(),
        scanner,
        allocation: Allocation::new(&budget),
        budget,
        integers: Integers::default(),
        machine_integers: MachineIntegers::default(),
        ring_name: "",
        pending_generators: Vec::new(),
        values: Values::default(),
        unknown_kinds: FxHashMap::default(),
        stems: FxHashMap::default(),
        open_blocks: 0,
        questions: Questions::default(),
        wanted,
        found: None,
        warnings: Vec::new(),
    };
    // Until a ring is declared, integers are computed in one whose variable cannot be written.
    let mut ring = Rc::new(rational_ring(vec!["…".into()], script.budget.context)?);
    for number in 0.. {
        let Some(next) = script.statements(&ring)? else { break };
        tables.resize_with(tables.len().max(number + 1), || Rc::new(RadicalTable::growing()));
        script.radicals = Rc::clone(&tables[number]);
        ring = Rc::new(script.radicals.widened(next)?);
    }
    let warnings = script.warnings();
    let scanner = script.scanner.clone();
    let Candidate { ring: own_ring, value, position, .. } = script.into_input(&ring)?;
    drop(ring);
    let place = Some(scanner.line_and_column(position));
    problem(Rc::unwrap_or_clone(own_ring), value, warnings, place)
        .map_err(|error| scanner.place(position, error))
}

fn problem<'c>(
    ring: Ring,
    value: Rc<Value<'c>>,
    warnings: Vec<String>,
    place: Option<(usize, usize)>,
) -> Result<Problem> {
    let mut value = Rc::try_unwrap(value).or_else(|shared| shared.copy())?;
    let mut keeper = Allocation::new(value.budget());
    let (has_known_generators, operations) = (value.has_known_entries, std::mem::take(&mut value.operations));
    // The modules of one expression lie in one free module.
    let operands = operations.iter().filter_map(|operation| operation.operand());
    let entries = operands.map(|operand| operand.entries()).chain([value.entries()]).flatten();
    let common_rank = entries.map(|entry| entry.polynomial().rank()).fold(1, usize::max);
    let mut generators_of = |value: Value<'c>| -> Result<Generators> {
        let rank = if value.entries_are_vectors { common_rank } else { 0 };
        let entries = value.into_entries().into_iter();
        let polynomials: Vec<Polynomial> =
            entries.map(|entry| entry.into_polynomial(&mut keeper)).collect::<Result<_>>()?;
        Ok(Generators { polynomials, rank })
    };
    let operations = operations.into_iter().map(|it| it.try_map(|operand| generators_of(operand.copy()?)));
    let operations = operations.collect::<Result<_>>()?;
    let Generators { polynomials: generators, rank } = generators_of(value)?;
    Ok(Problem { ring, generators, rank, operations, has_known_generators, warnings, place })
}

impl<'t, 'c> Script<'t, 'c> {
    /// Takes the statements in one ring, and gives the next ring if there is one.
    fn statements(&mut self, ring: &Rc<Ring>) -> Result<Option<Ring>> {
        let names = Names::new(ring);
        loop {
            self.budget.spend(1)?;
            let start = self.scanner.start();
            let is_end = matches!(self.scanner.peek(), None | Some('$'))
                || self.open_blocks == 0 && matches!(self.scanner.peek_word(), "quit" | "exit");
            if is_end {
                return if self.open_blocks == 0 { Ok(None) } else { Err(self.scanner.expected("`}`")) };
            }
            let next = match self.scanner.peek_word() {
                "ring" if self.open_blocks == 0 => self.ring(ring),
                "minpoly" if self.open_blocks == 0 && self.is_assignment() => self.minpoly(ring),
                _ => {
                    self.statement(ring, &names)
                        .map_err(|error| self.scanner.place(start, advised(error)))?;
                    continue;
                }
            };
            let next = next.map_err(|error| self.scanner.place(start, error))?;
            self.scanner.expect(';')?;
            self.budget.spend(next.width())?;
            return Ok(Some(next));
        }
    }

    /// Takes a statement that makes no ring, with its semicolon; or what opens or closes a block.
    fn statement(&mut self, ring: &Rc<Ring>, names: &Names) -> Result<()> {
        if self.block_boundary(ring, names)? {
            return Ok(());
        }
        if self.is_display() {
            self.pass(ring, names)?;
        } else if is_display_setting(self.scanner.peek_word()) {
            self.scanner.word("a setting")?;
            self.scanner.expect('=')?;
            self.pass(ring, names)?;
        } else if self.open_blocks > 0 {
            let word = quote(self.scanner.peek_word());
            return Err(unsupported(&format!("{word}, in an `if` or a `for` that does more than print,")));
        } else {
            self.assignment(ring, names)?;
        }
        if self.open_blocks > 0 && self.scanner.peek() == Some('}') {
            Ok(())
        } else if ["++", "--"].iter().any(|sign| self.scanner.rest().starts_with(sign)) {
            Err(self.scanner.expected("`;`").with_remark(ADVICE))
        } else {
            self.scanner.expect(';')
        }
    }

    /// Whether the statement only shows, loads or measures something.
    fn is_display(&self) -> bool {
        let mut ahead = self.scanner.clone();
        let word = unqualified_word(&mut ahead);
        ahead.position += word.len();
        match word {
            "" => matches!(ahead.peek(), Some(';' | '"' | '0'..='9')),
            "ideal" | "module" | "string" | "list" | "matrix" => ahead.peek() == Some('('),
            "system" => ahead.eat('(') && ahead.eat_str("\"--"),
            "quit" | "exit" => true,
            _ if self.is_assignment() => false,
            _ => {
                let is_value = self.stems.contains_key(word) || self.integers.contains_key(word);
                is_value || word == self.ring_name || is_harmless(word) || ListFunction::named(word).is_some()
            }
        }
    }

    fn ring(&mut self, current: &Rc<Ring>) -> Result<Ring> {
        let start = self.scanner.start();
        self.scanner.eat_word("ring");
        self.ring_name = self.scanner.word("the ring's name")?;
        if self.scanner.peek() == Some(';') {
            return Err(unsupported("Singular's default ring, of positive characteristic 32003,"));
        }
        self.scanner.expect('=')?;
        let declared = declaration(&mut self.scanner, &self.integers, self.budget.context)?;
        self.found = self.wanted_value(current)?.or(self.found.take());
        self.budget.spend(self.questions.len())?;
        self.questions.note_new_ring();
        self.values.clear();
        for (name, _) in self.unknown_kinds.drain() {
            self.integers.remove(&name);
        }
        let names = declared.ring.variables().iter().chain(&declared.generators);
        if names.clone().any(|name| self.integers.contains_key(name)) {
            self.warn(start, HIDDEN_VARIABLE);
        }
        let names = names.chain(self.integers.keys());
        self.stems = names.map(|name| (stem(name).into(), false)).collect();
        self.budget.spend(self.stems.len())?;
        if let Some(place) = declared.stretched_order {
            self.warn(place, STRETCHED_ORDER);
        }
        if has_minpoly(self.scanner.clone()) {
            self.pending_generators = declared.generators;
            return Ok(declared.ring);
        }
        self.pending_generators.clear();
        declared.ring.with_parameters(declared.generators)
    }

    fn minpoly(&mut self, ring: &Ring) -> Result<Ring> {
        self.scanner.eat_word("minpoly");
        let generators = std::mem::take(&mut self.pending_generators);
        if generators.is_empty() {
            let message = "`minpoly` must come once, after a ring with a generator such as `(0,a)`";
            return Err(Error::new(ErrorKind::InvalidInput, message));
        }
        self.scanner.expect('=')?;
        let field = field(&mut self.scanner, &generators, &self.integers, &self.budget)?;
        let parameters = generators[field.generators().len()..].to_vec();
        ring.over(field)?.with_parameters(parameters)
    }

    fn check_ring(&self) -> Result<()> {
        if self.ring_name.is_empty() {
            return Err(Error::new(ErrorKind::Syntax, "a `ring` must be declared first"));
        }
        if !self.pending_generators.is_empty() {
            let message = "missing minpoly: it must come before anything is declared in the ring";
            return Err(Error::new(ErrorKind::Unsupported, message));
        }
        Ok(())
    }

    /// The scanner, and what names mean at its position.
    fn scope<'s>(&'s mut self, ring: &'s Ring, names: &'s Names) -> (&'s mut Scanner<'t>, Scope<'s, 'c>) {
        let Self { scanner, integers, values, machine_integers, radicals, budget, .. } = self;
        (scanner, Scope { ring, names, integers, values, machine_integers, radicals, budget })
    }

    fn warn(&mut self, place: usize, message: &'static str) {
        if self.warnings.iter().all(|&(_, earlier)| earlier != message) {
            self.warnings.push((place, message));
        }
    }

    fn warnings(&self) -> Vec<String> {
        let own = self.warnings.iter().map(|&(place, message)| self.scanner.warning(place, message));
        own.chain(self.machine_integers.warnings(&self.scanner)).collect()
    }

    fn wanted_value(&self, ring: &Rc<Ring>) -> Result<Option<Candidate<'c>>> {
        let (Some(name), position) = (self.wanted, self.scanner.position) else { return Ok(None) };
        if self.unknown_kinds.contains_key(name) {
            return Err(self.scanner.place(position, unknown_input(name)));
        }
        let value = self.values.get(name).filter(|value| value.kind.is_list()).cloned();
        Ok(value.map(|value| Candidate { label: name.into(), position, ring: Rc::clone(ring), value }))
    }

    /// The ideal or module to work on, once the script has ended in `ring`.
    fn into_input(mut self, ring: &Rc<Ring>) -> Result<Candidate<'c>> {
        let end = self.scanner.clone();
        let missing =
            |what: &str| end.error(end.position, ErrorKind::Syntax, format!("the text declares no {what}"));
        if self.ring_name.is_empty() {
            return Err(missing("ring"));
        }
        let Some(wanted) = self.wanted else {
            return self
                .questions
                .decide(ring, &end)?
                .ok_or_else(|| missing("ideal or module in its last ring"));
        };
        if let Some(candidate) = self.wanted_value(ring)?.or(self.found.take()) {
            return Ok(candidate);
        }
        // An ideal that has no name is chosen by the text that makes it.
        self.scanner = Scanner::new(wanted, true);
        self.check_ring().map_err(|error| end.place(end.position, error))?;
        match self.lists(ring, &Names::new(ring)).item() {
            Ok(lists::Item::List(value)) if self.scanner.peek().is_none() => {
                let (ring, value) = (Rc::clone(ring), Rc::new(value));
                Ok(Candidate { label: wanted.into(), position: end.position, ring, value })
            }
            Err(error) if !matches!(error.kind(), ErrorKind::Syntax | ErrorKind::InvalidInput) => Err(error),
            _ => {
                let lists =
                    self.values.iter().filter(|(_, value)| matches!(value.kind, Type::Ideal | Type::Module));
                let mut known: Vec<&str> = lists.map(|(name, _)| name.as_str()).collect();
                known.sort_unstable();
                let known = if known.is_empty() { "none".into() } else { quote(&known.join(", ")) };
                Err(missing(&format!("ideal or module {}; its last ring has {known}", quote(wanted))))
            }
        }
    }
}

/// A name without its indices.
fn stem(name: &str) -> &str {
    name.split(['(', '[', '{']).next().unwrap_or(name)
}

fn unknown_input(name: &str) -> Error {
    advised(unsupported(&format!("a basis of {}, which only Singular knows,", quote(name))))
}

fn advised(error: Error) -> Error {
    let is_about_the_language =
        error.kind() == ErrorKind::Unsupported && !error.to_string().contains("minpoly");
    if is_about_the_language { error.with_remark(ADVICE) } else { error }
}
