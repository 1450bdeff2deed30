//! Prints polynomials and vectors byte for byte as Singular does with `short = 0`.
//!
//! Invariant: what is printed has the form that [`Ring::for_output`] gives.

use super::decimal::{DenominatorDigits, push_magnitude, push_word};
use crate::algebra::{Block, Fraction, Polynomial, Ring, as_base, in_tower};
use std::ops::Range;

/// The names under which a ring's generators, parameters and variables are printed.
pub type Spelling<'a> = [&'a [String]; 3];

pub(super) fn own_spelling(ring: &Ring) -> Spelling<'_> {
    [ring.field().generators(), ring.parameters(), ring.variables()]
}

/// Appends a polynomial or a vector, with no line break. It must have the form that [`Ring::for_output`] gives.
pub fn write_polynomial(ring: &Ring, polynomial: &Polynomial, out: &mut String) {
    write_terms(ring, own_spelling(ring), polynomial, 0..polynomial.len(), out);
}

/// Appends the part of that text which belongs to a run of terms. Only zero's run may be empty.
pub(super) fn write_terms(
    ring: &Ring,
    [generators, parameters, variables]: Spelling,
    polynomial: &Polynomial,
    terms: Range<usize>,
    out: &mut String,
) {
    if polynomial.is_zero() {
        return out.push('0');
    }
    let degree = ring.field().degree();
    let indices = &polynomial.denominator_indices()[terms.start * degree..terms.end * degree];
    let denominators = DenominatorDigits::new(polynomial.denominators(), indices);
    let printer = Printer { ring, polynomial, degree, generators, parameters, variables, denominators };
    let component = |term: usize| polynomial.monomial(term)[variables.len()];
    if component(0) == 0 || ring.order().blocks().first() != Some(&Block::ComponentsDescending) {
        return terms.for_each(|term| printer.term(term, term == 0, component(term), out));
    }
    // Under (c, …) the terms come entry by entry, and Singular prints the entries in brackets.
    if terms.start == 0 {
        out.push('[');
    }
    let mut entry = terms.start.checked_sub(1).map_or(0, component);
    for term in terms.clone() {
        let opens_entry = component(term) > entry;
        while entry < component(term) {
            if entry > 0 {
                out.push(',');
            }
            entry += 1;
            if entry < component(term) {
                out.push('0');
            }
        }
        printer.term(term, opens_entry, 0, out);
    }
    if terms.end == polynomial.len() {
        out.push(']');
    }
}

struct Printer<'a> {
    ring: &'a Ring,
    polynomial: &'a Polynomial,
    degree: usize,
    generators: &'a [String],
    parameters: &'a [String],
    variables: &'a [String],
    denominators: DenominatorDigits,
}

impl Printer<'_> {
    fn term(&self, term: usize, is_first: bool, component: u32, out: &mut String) {
        let start = term * self.degree;
        let coordinates = &self.polynomial.numerators()[start..start + self.degree];
        let mut has_factor = true;
        if let Some(fraction) = self.polynomial.fractions().get(term) {
            has_factor = self.fraction(fraction, is_first, out);
        } else if coordinates[1..].iter().all(|numerator| numerator.is_zero()) {
            has_factor = self.rational(start, is_first, out);
        } else {
            out.push_str(if is_first { "(" } else { "+(" });
            let powers = (0..self.degree).rev().filter(|&power| !coordinates[power].is_zero());
            for (index, power) in powers.enumerate() {
                let has_number = self.rational(start + power, index == 0, out);
                if power > 0 {
                    push_generators(self.generators, self.ring.field().degrees(), power, has_number, out);
                } else if !has_number {
                    out.push('1');
                }
            }
            out.push(')');
        }
        for (name, &exponent) in self.variables.iter().zip(self.polynomial.monomial(term)) {
            if exponent > 0 {
                push_power(name, exponent, has_factor, out);
                has_factor = true;
            }
        }
        if component > 0 {
            out.push_str(if has_factor { "*gen(" } else { "gen(" });
            push_word(component.into(), out);
            out.push(')');
        } else if !has_factor {
            out.push('1');
        }
    }

    /// Appends a fraction with its sign, or only the sign if it is 1 or −1. Says whether it did the former.
    fn fraction(&self, fraction: &Fraction, is_first: bool, out: &mut String) -> bool {
        let ring = self.ring.parameter_ring().expect("a fraction has parameters");
        let is_integer =
            |part: &Polynomial| part.is_constant() && part.numerators()[1..].iter().all(|it| it.is_zero());
        let is_unit = |part: &Polynomial| is_integer(part) && part.numerators()[0].as_limbs() == [1];
        let push = |part: &Polynomial, out: &mut String| {
            // An element of K brings its own brackets.
            let [open, close] = if part.is_constant() { ["", ""] } else { ["(", ")"] };
            out.push_str(open);
            write_terms(ring, [self.generators, &[], self.parameters], part, 0..part.len(), out);
            out.push_str(close);
        };
        let (numerator, denominator) = fraction.as_output();
        let is_negative = is_integer(numerator) && numerator.numerators()[0].is_negative();
        out.extend((!is_first && !is_negative).then_some('+'));
        if is_unit(numerator) && is_unit(denominator) {
            out.extend(is_negative.then_some('-'));
            return false;
        }
        push(numerator, out);
        if !is_unit(denominator) {
            out.push('/');
            push(denominator, out);
        }
        true
    }

    /// Appends a coordinate's sign, and its absolute value unless that is 1. Says whether it did the latter.
    fn rational(&self, index: usize, is_first: bool, out: &mut String) -> bool {
        let numerator = &self.polynomial.numerators()[index];
        let denominator = self.denominators.get(self.polynomial.denominator_indices()[index]);
        if numerator.is_negative() {
            out.push('-');
        } else if !is_first {
            out.push('+');
        }
        let is_integer = denominator == "1";
        if is_integer && numerator.as_limbs() == [1] {
            return false;
        }
        push_magnitude(numerator, out);
        if !is_integer {
            out.push('/');
            out.push_str(denominator);
        }
        true
    }
}

/// The minimal polynomials of a field with several generators, under these names.
pub(super) fn tower_minpolys(ring: &Ring, names: &[String]) -> Vec<String> {
    let print = |(level, minpoly)| in_tower(&names[..=level], ring.field().degrees(), minpoly);
    ring.field().tower_minpolys().enumerate().map(print).collect()
}

/// Appends the monomial of a coordinate.
fn push_generators(
    names: &[String],
    degrees: &[usize],
    mut index: usize,
    mut follows: bool,
    out: &mut String,
) {
    for (name, degree) in names.iter().zip(degrees) {
        if !index.is_multiple_of(*degree) {
            let exponent = (index % degree) as u32;
            push_power(&if exponent > 1 { as_base(name) } else { name.into() }, exponent, follows, out);
            follows = true;
        }
        index /= degree;
    }
}

fn push_power(name: &str, exponent: u32, follows_factor: bool, out: &mut String) {
    if follows_factor {
        out.push('*');
    }
    out.push_str(name);
    if exponent > 1 {
        out.push('^');
        push_word(exponent.into(), out);
    }
}
