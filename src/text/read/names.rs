//! The names of a ring's variables, generators and parameters, and the other ways in which people write them.
//!
//! A name stands for a slot of a term. A declared name always wins over any other reading.

use super::polynomial::sum::key_width;
use super::scanner::{Scanner, quote};
use crate::algebra::Ring;
use crate::error::{Error, ErrorKind, Result};
use crate::limits::exponent_overflow;
use rustc_hash::FxHashMap;

/// The Greek letters from α on, by their English names. The empty one is the final sigma.
pub const GREEK: [&str; 25] = [
    "alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota", "kappa", "lambda", "mu",
    "nu", "xi", "omicron", "pi", "rho", "", "sigma", "tau", "upsilon", "phi", "chi", "psi", "omega",
];

pub struct Names<'r> {
    ring: &'r Ring,
    slots: FxHashMap<&'r str, usize>,
    /// Indexed names in Singular's spelling; `None` where two declared names share one.
    indexed: FxHashMap<String, Option<usize>>,
    longest: usize,
}

/// A name in a short monomial, with the digits that follow it.
type Factor<'w> = (&'w str, &'w str);

/// `x[1,2]`, `x_1_2`, `x_{1,2}` and `x₁` in Singular's spelling: `x(1)(2)`, `x(1)`.
pub fn indexed_spelling(name: &str) -> Option<String> {
    let subscript =
        |c: char| ('₀'..='₉').contains(&c).then(|| char::from(b'0' + (c as u32 - '₀' as u32) as u8));
    let is_separator = |c: char| "_()[]{},".contains(c);
    let (base, indices) = name.split_at(name.find(|c| is_separator(c) || subscript(c).is_some())?);
    let indices: String = indices.chars().map(|c| subscript(c).unwrap_or(c)).collect();
    let mut spelling = base.to_string();
    for index in indices.split(is_separator).filter(|index| !index.is_empty()) {
        spelling += &format!("({})", index.parse::<i32>().ok()?);
    }
    (!base.is_empty() && spelling != base).then_some(spelling)
}

/// Takes Mathematica's spelling of a Greek letter, such as `\[Alpha]` or `\[CapitalOmega]`.
pub fn eat_greek_escape(scanner: &mut Scanner) -> Option<char> {
    let mut ahead = scanner.clone();
    let word = ahead.eat_str("\\[").then(|| ahead.peek_word())?;
    ahead.position += word.len();
    let (mut letters, name) =
        word.strip_prefix("Capital").map_or(('α'..='ω', word), |name| ('Α'..='Ω', name));
    let index = GREEK.iter().position(|greek| !name.is_empty() && greek.eq_ignore_ascii_case(name))?;
    ahead.eat(']').then(|| *scanner = ahead)?;
    letters.nth(index)
}

impl<'r> Names<'r> {
    pub fn new(ring: &'r Ring) -> Self {
        let generators = ring.field().declared_generators().iter().map(String::as_str).zip(key_width(ring)..);
        let parameters = ring.parameters().iter().map(String::as_str).zip(ring.width()..);
        let slots: FxHashMap<_, _> = ring
            .variables()
            .iter()
            .map(String::as_str)
            .zip(0..)
            .chain(parameters)
            .chain(generators)
            .collect();
        let mut indexed = FxHashMap::default();
        for (name, &slot) in &slots {
            if let Some(spelling) = indexed_spelling(name) {
                indexed.entry(spelling).and_modify(|shared| *shared = None).or_insert(Some(slot));
            }
        }
        Self { ring, longest: slots.keys().map(|name| name.len()).max().unwrap_or(0), slots, indexed }
    }

    pub fn declared(&self, name: &str) -> Option<usize> {
        self.slots.get(name).copied()
    }

    /// The one declared name with the same base and indices, unless the base is a name itself.
    pub fn respelled(&self, name: &str) -> Option<usize> {
        let spelling = indexed_spelling(name)?;
        let base = spelling.split('(').next()?;
        self.indexed.get(&spelling).copied()?.filter(|_| self.declared(base).is_none())
    }

    /// Reads a word in Singular's short syntax, in which `x2y` is x²y, as slots and exponents.
    pub fn short_monomial(&self, word: &str) -> Result<Vec<(usize, u32)>> {
        let readings = self.readings(word);
        let factors = match readings.as_slice() {
            [] => return Err(self.unknown(word)),
            [factors] => factors,
            [first, second, ..] => {
                let (word, first, second) =
                    (quote(word), quote(&long_syntax(first)), quote(&long_syntax(second)));
                return Err(Error::new(
                    ErrorKind::Syntax,
                    format!("{word} is ambiguous: write {first} or {second}"),
                ));
            }
        };
        // Beside x1, …, x9, the word x12 is a slip far more often than it is the square of x1.
        if factors.iter().any(|(name, digits)| name.chars().count() > 1 && !digits.is_empty()) {
            return Err(self.unknown(word));
        }
        let exponent = |digits: &str| match digits {
            "" => Ok(1),
            _ => digits.parse().map(i32::unsigned_abs).map_err(|_| exponent_overflow()),
        };
        factors.iter().map(|&(name, digits)| Ok((self.slots[name], exponent(digits)?))).collect()
    }

    /// A short monomial with one reading, spelled out.
    pub fn spell_out(&self, word: &str) -> String {
        self.readings(word).first().map_or_else(|| word.into(), |factors| long_syntax(factors))
    }

    /// Up to two ways to cut a word into declared names, each followed by an optional exponent.
    fn readings<'w>(&self, word: &'w str) -> Vec<Vec<Factor<'w>>> {
        // For each start: a first factor, and which reading of the remainder follows it.
        let mut table: Vec<Vec<(Factor, usize)>> = vec![Vec::new(); word.len() + 1];
        table[word.len()].push((("", ""), 0));
        for (start, _) in word.char_indices().rev() {
            for end in start + 1..=word.len().min(start + self.longest) {
                let Some(name) = word.get(start..end).filter(|name| self.slots.contains_key(name)) else {
                    continue;
                };
                let digits = &word[end..end + word[end..].bytes().take_while(u8::is_ascii_digit).count()];
                for following in 0..table[end + digits.len()].len().min(2 - table[start].len()) {
                    table[start].push(((name, digits), following));
                }
            }
        }
        let follow = |mut choice: usize| {
            let (mut start, mut factors) = (0, Vec::new());
            while start < word.len() {
                let (factor, following) = table[start][choice];
                factors.push(factor);
                (start, choice) = (start + factor.0.len() + factor.1.len(), following);
            }
            factors
        };
        (0..table[0].len()).map(follow).collect()
    }

    pub fn unknown(&self, name: &str) -> Error {
        let declared = [self.ring.variables(), self.ring.field().generators(), self.ring.parameters()];
        let declared = declared.into_iter().flatten().map(String::as_str);
        let mut shown: Vec<&str> = declared.take(13).collect();
        if let Some(last) = shown.get_mut(12) {
            *last = "…";
        }
        let message = format!("unknown variable {} (the names here are {})", quote(name), shown.join(", "));
        Error::new(ErrorKind::Syntax, message)
    }
}

fn long_syntax(factors: &[Factor]) -> String {
    let spell =
        |&(name, digits): &Factor| if digits.is_empty() { name.into() } else { format!("{name}^{digits}") };
    factors.iter().map(spell).collect::<Vec<String>>().join("*")
}
