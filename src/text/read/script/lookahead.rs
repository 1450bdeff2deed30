//! Tells, before an expression is read, whether it is a plain polynomial or has ideals in it.
//!
//! Invariant: nothing here moves the scanner.

use super::Script;
use super::commands::ListFunction;
use crate::text::read::scanner::Scanner;

/// How much of the text ahead to look at.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    /// Up to the next comma or closing bracket that is in no bracket.
    Item,
    /// As `Item`, but also up to a sign that follows an operand.
    Term,
    /// Up to the end of the first bracket that is opened.
    Brackets,
}

/// Passes `Package::`, and gives the word that comes next.
pub fn unqualified_word<'t>(scanner: &mut Scanner<'t>) -> &'t str {
    let word = scanner.peek_word();
    if !word.is_empty() && scanner.rest()[word.len()..].starts_with("::") {
        scanner.position += word.len() + 2;
        return scanner.peek_word();
    }
    word
}

/// Takes a function's name, and gives it, if a bracket follows.
pub fn eat_called_name<'t>(scanner: &mut Scanner<'t>) -> Option<&'t str> {
    let mut ahead = scanner.clone();
    let word = unqualified_word(&mut ahead);
    ahead.position += word.len();
    (!word.is_empty() && ahead.peek() == Some('(')).then(|| *scanner = ahead)?;
    Some(word)
}

impl<'t> Script<'t, '_> {
    /// Takes the name of a function whose value is a list, unless the script has given it another meaning.
    pub(super) fn eat_list_function(&self, scanner: &mut Scanner<'t>) -> Option<ListFunction> {
        let mut ahead = scanner.clone();
        let name = eat_called_name(&mut ahead)?;
        let function = ListFunction::named(name).filter(|_| !self.stems.contains_key(name))?;
        *scanner = ahead;
        Some(function)
    }

    /// Takes the name of an ideal or a module.
    pub(super) fn eat_list_name(&self, scanner: &mut Scanner<'t>) -> Option<String> {
        if self.stems.get(scanner.peek_word()) != Some(&true) {
            return None;
        }
        let mut ahead = scanner.clone();
        let name = self.value_name(&mut ahead).ok()?;
        self.values.get(&name).filter(|value| value.kind.is_list())?;
        *scanner = ahead;
        Some(name)
    }

    /// Whether a list comes up: a whole ideal or module, a range such as `x(1..3)`, or `(f, g)`.
    pub(super) fn has_list(&self, mut scanner: Scanner<'t>, extent: Extent) -> bool {
        scanner.in_expression = true;
        // For each open bracket, whether it is a plain group, and not an index, a call or a vector.
        let mut groups = Vec::new();
        let (mut follows_name, mut follows_operand) = (false, false);
        loop {
            let word = scanner.peek_word();
            if !word.is_empty() {
                let mut ahead = scanner.clone();
                let is_whole = self.eat_list_name(&mut ahead).is_some() && ahead.peek() != Some('[');
                if is_whole || word.len() > 2 && self.eat_list_function(&mut ahead).is_some() {
                    return true;
                }
                scanner.position += word.len();
                (follows_name, follows_operand) = (true, true);
                continue;
            }
            let Some(c) = scanner.peek() else { return false };
            match c {
                ';' => return false,
                '+' | '-' if extent == Extent::Term && follows_operand && groups.is_empty() => return false,
                '(' | '[' | '{' => groups.push(c == '(' && !follows_name),
                ')' | ']' | '}' if groups.pop().is_none() => return false,
                ')' | ']' | '}' if groups.is_empty() && extent == Extent::Brackets => return false,
                ',' if groups.last() != Some(&false) => return !groups.is_empty(),
                '.' if scanner.byte(1) == b'.' => return true,
                _ => {}
            }
            follows_name = c == ')';
            follows_operand = matches!(c, ')' | ']' | '}' | '0'..='9');
            if scanner.digits().is_empty() {
                scanner.advance();
            }
        }
    }
}

/// The bytes of the string that `text` begins with, its quotes included; `None` if it is never closed.
pub fn string_len(text: &str) -> Option<usize> {
    let mut is_escaped = true;
    let is_last = |c: char| {
        let was_escaped = is_escaped;
        is_escaped = c == '\\' && !was_escaped;
        c == '"' && !was_escaped
    };
    text.find(is_last).map(|last| last + 1)
}

/// Whether `minpoly` is assigned before the next ring. If not, all names in this ring's field are parameters.
pub fn has_minpoly(mut ahead: Scanner) -> bool {
    while let Some(next) = ahead.peek() {
        let word = ahead.peek_word();
        ahead.position += word.len();
        match word {
            "ring" | "quit" | "exit" => return false,
            "minpoly" if ahead.eat('=') && ahead.byte(0) != b'=' => return true,
            "" if next == '"' => ahead.position += string_len(ahead.rest()).unwrap_or(ahead.rest().len()),
            "" => ahead.advance(),
            _ => {}
        }
    }
    false
}
