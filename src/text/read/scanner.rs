//! A cursor over text: blanks, comments, words and punctuation, and the place of every error.
//!
//! Invariant: the position is on a character boundary. Lines are counted only when an error needs them.

use crate::error::{Error, ErrorKind, Result};
use crate::limits::{MAX_NAME_BYTES, too_large};

#[derive(Clone)]
pub struct Scanner<'t> {
    text: &'t str,
    pub position: usize,
    /// Whether `//` and `/* */` are comments.
    pub is_script: bool,
    /// Whether `==` is Singular's comparison, and no equation.
    pub compares: bool,
    /// Whether a polynomial is being read, in which the `//` of `1//2` divides even in a script.
    pub in_expression: bool,
}

pub fn starts_word(c: char) -> bool {
    c.is_alphabetic() || c == '_' || c == '@'
}

fn continues_word(c: char) -> bool {
    starts_word(c) || matches!(c, '0'..='9' | '₀'..='₉' | '\'')
}

/// Quotes input in a message, cut short if it is long.
pub fn quote(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("`{}…`", &text[..end]),
        None => format!("`{text}`"),
    }
}

impl<'t> Scanner<'t> {
    pub fn new(text: &'t str, is_script: bool) -> Self {
        Self {
            text: text.trim_start_matches('\u{feff}'),
            position: 0,
            is_script,
            compares: is_script,
            in_expression: false,
        }
    }

    pub fn rest(&self) -> &'t str {
        &self.text[self.position..]
    }

    /// The same place in a text that ends at `end`.
    pub fn up_to(&self, end: usize) -> Self {
        Self { text: &self.text[..end], ..self.clone() }
    }

    /// The text from `start` up to the position.
    pub fn since(&self, start: usize) -> &'t str {
        &self.text[start..self.position]
    }

    /// The byte that lies `ahead` bytes on, blank or not; 0 past the end.
    pub fn byte(&self, ahead: usize) -> u8 {
        self.text.as_bytes().get(self.position + ahead).copied().unwrap_or(0)
    }

    /// Passes blanks and comments, and gives the next character, typographic signs as their ASCII forms.
    #[inline]
    pub fn peek(&mut self) -> Option<char> {
        match self.byte(0) {
            byte @ b'!'..=b'~' if byte != b'/' && byte != b'\\' => Some(byte.into()),
            _ => self.peek_past_blanks(),
        }
    }

    fn peek_past_blanks(&mut self) -> Option<char> {
        loop {
            let rest = self.rest();
            let c = rest.chars().next()?;
            self.position += match (c, self.byte(1)) {
                ('/', b'/') if self.is_script && !self.at_fraction_bar() => {
                    rest.find(['\n', '\r']).unwrap_or(rest.len())
                }
                ('/', b'*') if self.is_script => match rest[2..].find("*/") {
                    Some(length) => length + 4,
                    None => return Some(c),
                },
                ('\\', b'\n' | b'\r') => 1,
                ('\u{feff}' | '\u{200b}' | '\u{1a}', _) => c.len_utf8(),
                _ if c.is_whitespace() => c.len_utf8(),
                ('−' | '–' | '‐' | '‑' | '－', _) => return Some('-'),
                ('·' | '⋅' | '×' | '∗', _) => return Some('*'),
                _ => return Some(c),
            };
        }
    }

    fn at_fraction_bar(&self) -> bool {
        let follows_operand = self.since(0).ends_with(|c| continues_word(c) || c == ')' || c == ']');
        self.in_expression && follows_operand && self.byte(2).is_ascii_digit()
    }

    /// The position of the next character that is not blank.
    pub fn start(&mut self) -> usize {
        self.peek();
        self.position
    }

    /// Passes one character.
    pub fn advance(&mut self) {
        self.position += self.rest().chars().next().map_or(0, char::len_utf8);
    }

    pub fn eat(&mut self, c: char) -> bool {
        let found = self.peek() == Some(c);
        if found {
            self.advance();
        }
        found
    }

    pub fn eat_str(&mut self, text: &str) -> bool {
        self.peek();
        let found = self.rest().starts_with(text);
        if found {
            self.position += text.len();
        }
        found
    }

    /// Takes `^` or `**`.
    pub fn eat_power_sign(&mut self) -> bool {
        self.eat('^') || self.eat_str("**")
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        self.peek_word() == word && self.eat_str(word)
    }

    pub fn expect(&mut self, c: char) -> Result<()> {
        if self.eat(c) { Ok(()) } else { Err(self.expected(&format!("`{c}`"))) }
    }

    pub fn expect_end(&mut self, otherwise: &str) -> Result<()> {
        if self.peek().is_none() { Ok(()) } else { Err(self.expected(otherwise)) }
    }

    /// Takes the digits at the position, if any.
    pub fn digits(&mut self) -> &'t str {
        let start = self.position;
        self.position += self.rest().bytes().take_while(u8::is_ascii_digit).count();
        self.since(start)
    }

    /// The word that comes next, without taking it; empty if there is none.
    pub fn peek_word(&mut self) -> &'t str {
        if !self.peek().is_some_and(starts_word) {
            return "";
        }
        let rest = self.rest();
        &rest[..rest.find(|c| !continues_word(c)).unwrap_or(rest.len())]
    }

    /// Takes a word; `what` says what it should name.
    pub fn word(&mut self, what: &str) -> Result<&'t str> {
        let word = self.peek_word();
        if word.is_empty() {
            return Err(self.expected(what));
        }
        if word.len() > MAX_NAME_BYTES {
            return Err(
                self.place(self.position, too_large("a name", format_args!("{MAX_NAME_BYTES} bytes")))
            );
        }
        self.position += word.len();
        Ok(word)
    }

    /// Gives an error the line and the column of `offset`.
    pub fn place(&self, offset: usize, error: Error) -> Error {
        let is_about_text = !matches!(error.kind(), ErrorKind::TimeLimit | ErrorKind::Cancelled);
        if !is_about_text || error.position().is_some() {
            return error;
        }
        let (line, column) = self.line_and_column(offset);
        error.at(line, column)
    }

    pub fn line_and_column(&self, offset: usize) -> (usize, usize) {
        let before = &self.text[..offset];
        let breaks = before.matches(['\n', '\r']).count() - before.matches("\r\n").count();
        (breaks + 1, before.chars().rev().take_while(|c| !matches!(c, '\n' | '\r')).count() + 1)
    }

    /// A remark on the text at `offset`, placed as an error is.
    pub fn warning(&self, offset: usize, message: &str) -> String {
        self.error(offset, ErrorKind::Syntax, message).to_string()
    }

    pub fn error(&self, offset: usize, kind: ErrorKind, message: impl Into<String>) -> Error {
        self.place(offset, Error::new(kind, message))
    }

    /// The refusal of the text from `start` to the position, which has two readings.
    pub fn ambiguous(&self, start: usize, first: &str, second: &str) -> Error {
        let (text, first, second) = (quote(self.since(start).trim_end()), quote(first), quote(second));
        self.error(start, ErrorKind::Syntax, format!("{text} is ambiguous: write {first} or {second}"))
    }

    /// The error for finding something else where `what` should be.
    pub fn expected(&mut self, what: &str) -> Error {
        let found = match self.peek() {
            None => "the end of the text".into(),
            Some('/') if self.byte(1) == b'*' => "a comment that is never closed".into(),
            Some(char::REPLACEMENT_CHARACTER) => {
                "bytes that are not valid UTF-8; save the file as UTF-8".into()
            }
            Some(c) if starts_word(c) => quote(self.peek_word()),
            Some('0'..='9') => quote(self.clone().digits()),
            Some(c) if c.is_ascii_graphic() => format!("`{c}`"),
            Some(c) => format!("the character U+{:04X}", u32::from(c)),
        };
        self.error(self.position, ErrorKind::Syntax, format!("expected {what}, but found {found}"))
    }
}
