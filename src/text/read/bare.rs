//! Reads a bare list of polynomials or equations, which declares no ring.
//!
//! Every name that is no radical or function is a variable. Invariant: a warning says which ring was chosen.

use super::outside_a_script;
use super::polynomial::budget::{Allocation, Budget};
use super::polynomial::constants::{Constant, NAMES_OF_PI};
use super::polynomial::expression::expression;
use super::polynomial::radicals::RadicalTable;
use super::polynomial::roots::Foreign;
use super::polynomial::scope::{Integers, Scope, closing_bracket, indexed_name};
use super::ring::rational_ring;
use super::scanner::{Scanner, starts_word};
use crate::algebra::{Polynomial, Ring};
use crate::error::{ErrorKind, Result};
use crate::limits::{MAX_VARIABLES, too_large};
use crate::text::Problem;
use std::collections::BTreeSet;
use std::ops::Range;
use std::rc::Rc;

/// A text with one of these is a script, or a part of one.
const KEYWORDS: [&str; 9] = ["ring", "qring", "minpoly", "ideal", "module", "poly", "int", "LIB", "option"];

pub fn is_bare(mut scanner: Scanner) -> bool {
    let is_empty = matches!(scanner.peek(), None | Some(';' | '$'));
    eat_list_function(&mut scanner);
    while scanner.peek().is_some() {
        match scanner.peek_word() {
            "" if scanner.rest().starts_with("/*") => return false,
            "" => scanner.advance(),
            word if KEYWORDS.contains(&word) => return false,
            word => scanner.position += word.len(),
        }
    }
    !is_empty
}

fn eat_list_function(scanner: &mut Scanner) {
    let mut ahead = scanner.clone();
    if (ahead.eat_word("ideal") || ahead.eat_word("Ideal")) && ahead.peek() == Some('(') {
        *scanner = ahead;
    }
}

/// Passes what the reader of polynomials takes for a number.
fn pass_number(scanner: &mut Scanner) {
    scanner.digits();
    let sign = usize::from(matches!(scanner.byte(1), b'+' | b'-'));
    if matches!(scanner.byte(0), b'e' | b'E') && scanner.byte(1 + sign).is_ascii_digit() {
        scanner.position += 1 + sign;
    }
}

/// Numbered names that are roots of unity, unless the text also has one of the first three.
const ROOTS_OF_UNITY: [(&str, [&str; 3]); 2] =
    [("zeta", ["zeta0", "zeta1", "zeta2"]), ("E", ["E(0)", "E(1)", "E(2)"])];
/// With a number in brackets they look like indexed variables.
const SHORT_FUNCTIONS: [&str; 3] = ["ln", "QQ", "ZZ"];

const OWN_FUNCTIONS: [&str; 4] = ["diff", "subst", "gen", "var"];

/// The names that are no constants, and whether `I` is one. `is_free` says which words may be.
fn names_in(
    mut scanner: Scanner,
    is_free: &dyn Fn(&str) -> bool,
    budget: &Budget,
) -> Result<(BTreeSet<String>, bool)> {
    let (mut names, mut has_unit) = (BTreeSet::new(), false);
    while let Some(next) = scanner.peek() {
        budget.spend(1)?;
        let (start, word) = (scanner.position, scanner.peek_word());
        has_unit |= word == "I";
        if next.is_ascii_digit() {
            pass_number(&mut scanner);
        } else if !(starts_word(next) || scanner.rest().starts_with("\\[")) {
            scanner.advance();
        } else if Constant::eat(&mut scanner, is_free).map_err(|error| scanner.place(start, error))?.is_none()
            && Foreign::eat(&mut scanner, &|_| true).is_none()
        {
            let (bracket, is_long) =
                (scanner.byte(word.len()), word.chars().filter(|it| it.is_alphabetic()).count() > 2);
            let is_function = bracket == b'(' && (is_long || SHORT_FUNCTIONS.contains(&word))
                || bracket == b'[' && word == "sqrt";
            let name = indexed_name(&mut scanner, &Integers::default())?;
            let is_sympys_number = word == "S" && name != word && scanner.clone().eat('/');
            if is_function && !OWN_FUNCTIONS.contains(&word)
                || is_sympys_number
                || NAMES_OF_PI.contains(&&*name)
            {
                let message = format!("`{name}` is not supported: it is not known to be algebraic");
                return Err(scanner.error(start, ErrorKind::Unsupported, message));
            }
            if !is_function && names.insert(name.into_owned()) && names.len() > MAX_VARIABLES {
                return Err(scanner.place(start, too_large("the number of variables", MAX_VARIABLES)));
            }
        }
    }
    Ok((names, has_unit))
}

/// By name, with x2 before x10; and whether `I` occurs as the imaginary unit.
fn variables(scanner: Scanner, budget: &Budget) -> Result<(Vec<String>, bool)> {
    let (mut names, has_unit) = names_in(scanner.clone(), &|_| true, budget)?;
    let taken =
        Vec::from_iter(ROOTS_OF_UNITY.iter().filter(|(_, first)| first.iter().any(|&it| names.contains(it))));
    if !taken.is_empty() {
        let is_free = |word: &str| {
            !taken.iter().any(|(stem, _)| word.trim_end_matches(|it: char| it.is_ascii_digit()) == *stem)
        };
        (names, _) = names_in(scanner, &is_free, budget)?;
    }
    let mut names = Vec::from_iter(names);
    names.sort_by_cached_key(|name| {
        let runs = name.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
        Vec::from_iter(runs.map(|run| (if run[0].is_ascii_digit() { run.len() } else { 0 }, run.to_vec())))
    });
    Ok((names, has_unit))
}

/// The place of the list, without brackets that enclose all of it.
fn unwrapped(mut scanner: Scanner) -> Range<usize> {
    let whole = scanner.position..scanner.position + scanner.rest().len();
    eat_list_function(&mut scanner);
    let start = scanner.start();
    let (Some(closing), mut depth) = (closing_bracket(scanner.byte(0)), 0usize) else { return whole };
    while let Some(next) = scanner.peek() {
        let end = scanner.position;
        scanner.advance();
        depth = depth + usize::from("([{".contains(next)) - usize::from(")]}".contains(next));
        if depth == 0 {
            let _ = scanner.eat(';') || scanner.eat(':');
            return if next == closing && scanner.peek().is_none() { start + 1..end } else { whole };
        }
    }
    whole
}

/// Where each entry ends: at the commas and semicolons outside brackets, or if there is none, at the line breaks there.
fn ends(mut scanner: Scanner) -> Result<Vec<usize>> {
    let (mut at_commas, mut at_breaks, mut unclear) = (Vec::new(), Vec::new(), None);
    // The sign that begins the current entry after a line break, until a `=` shows that it is an equation of its own.
    let (mut depth, mut is_complete, mut is_equation, mut sign) = (0usize, false, false, None);
    loop {
        let end = scanner.position;
        let Some(next) = scanner.peek() else { break };
        let gap = scanner.since(end);
        if depth == 0
            && is_complete
            && gap.contains(['\n', '\r'])
            && !gap.starts_with('\\')
            && !"*/^=;".contains(next)
        {
            unclear = unclear.or(sign);
            sign = "+-".contains(next).then_some(scanner.position);
            unclear = unclear.or(sign.filter(|_| !is_equation));
            at_breaks.push(end);
            is_equation = false;
        }
        match next {
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' => depth = depth.saturating_sub(1),
            ',' | ';' if depth == 0 => at_commas.push(scanner.position),
            _ => is_equation |= next == '=',
        }
        sign = sign.filter(|_| !is_equation);
        is_complete = !"+-*/^=".contains(next);
        scanner.advance();
    }
    let mut ends = match unclear.or(sign) {
        _ if !at_commas.is_empty() => at_commas,
        None => at_breaks,
        Some(place) => {
            let message =
                "this line may begin a polynomial or continue one; end each polynomial with a comma";
            return Err(scanner.error(place, ErrorKind::Syntax, message));
        }
    };
    ends.push(scanner.position);
    Ok(ends)
}

fn polynomials(mut scanner: Scanner, ends: &[usize], scope: &Scope) -> Result<Vec<Polynomial>> {
    let (mut generators, mut allocation) = (Vec::new(), Allocation::new(scope.budget));
    for &end in ends {
        let entry = &mut scanner.up_to(end);
        let start = entry.start();
        let sum = expression(entry, scope)?;
        entry.expect_end("an operator or `,`")?;
        if sum.is_vector() {
            return Err(entry.error(start, ErrorKind::Unsupported, "a module needs a declared ring"));
        }
        generators.push(sum.finish(scope.ring, &mut allocation).map_err(|error| entry.place(start, error))?);
        scanner.position = end;
        let mut ahead = scanner.clone();
        if ahead.eat(',') || ahead.eat(';') {
            scanner = ahead.clone();
        }
        if ahead.peek().is_none() {
            break;
        }
    }
    Ok(generators)
}

pub fn read_bare(scanner: Scanner, budget: &Rc<Budget>) -> Result<Problem> {
    let place = unwrapped(scanner.clone());
    let mut scanner = scanner.up_to(place.end);
    (scanner.position, scanner.in_expression, scanner.compares) = (place.start, true, false);
    let ((names, has_unit), ends) = (variables(scanner.clone(), budget)?, &ends(scanner.clone())?);
    if names.is_empty() {
        return Err(scanner.error(
            place.start,
            ErrorKind::Syntax,
            "the text declares no ring, and has no variable",
        ));
    }
    let unit = if has_unit { "; I is the imaginary unit" } else { "" };
    let warning =
        format!("no ring is declared, so the variables are {}, and the order is dp{unit}", names.join(" > "));
    let (mut ring, radicals) = (rational_ring(names, budget.context)?, &RadicalTable::growing());
    let read = |ring: &Ring| {
        outside_a_script(ring, radicals, budget, |scope| polynomials(scanner.clone(), ends, scope))
    };
    let generators = radicals.read(&mut ring, read)?;
    Ok(Problem { warnings: vec![warning], ..Problem::of_ideal(ring, generators) })
}
