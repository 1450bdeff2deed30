//! Prints a ring and a basis as one JSON object. `docs/command.md` lists its members.
//!
//! Invariant: an integer that may pass 2^53 is a string, since many readers would round it.

use super::decimal::{DenominatorDigits, push_magnitude, push_word};
use super::polynomial::tower_minpolys;
use super::stream::write_list;
use crate::algebra::{Polynomial, Ring};
use crate::runtime::Context;
use rug::Integer;
use std::io::{self, Write};
use std::ops::Range;

/// Writes the object. `members` are further ones, already in JSON, which go before the named lists.
pub fn write_json(
    ring: &Ring,
    members: &str,
    lists: &[(&str, &[Polynomial])],
    out: &mut (dyn Write + Send),
    context: Context,
) -> io::Result<()> {
    write_json_head(ring, members, out)?;
    lists.iter().try_for_each(|(name, list)| write_json_list(ring, name, list, out, context))?;
    out.write_all(b"}\n")
}

/// Opens the object, and writes the ring and the `members`.
pub fn write_json_head(ring: &Ring, members: &str, out: &mut dyn Write) -> io::Result<()> {
    let (field, mut text) = (ring.field(), String::from("{"));
    if field.is_tower() {
        let minpolys = tower_minpolys(ring, field.generators());
        push_list(r#""generators":"#, field.generators().iter().map(String::as_str), push_string, &mut text);
        push_list(r#","minpolys":"#, minpolys.iter().map(String::as_str), push_string, &mut text);
        push_list(r#","degrees":"#, field.degrees().iter().map(|&d| d as u64), push_word, &mut text);
    } else if let [generator] = field.generators() {
        text += r#""generator":"#;
        push_string(generator, &mut text);
        push_list(r#","minpoly":"#, ring.field().minimal_polynomial(), push_integer, &mut text);
    } else {
        text += r#""generator":null,"minpoly":null"#;
    }
    if ring.has_parameters() {
        push_list(r#","parameters":"#, ring.parameters().iter().map(String::as_str), push_string, &mut text);
    }
    push_list(r#","variables":"#, ring.variables().iter().map(String::as_str), push_string, &mut text);
    text += r#","order":"#;
    push_string(&ring.order().spelling(), &mut text);
    text += &format!(",\n{members}");
    out.write_all(text.as_bytes())
}

/// Writes a further member.
pub(super) fn write_json_list(
    ring: &Ring,
    name: &str,
    list: &[Polynomial],
    out: &mut (dyn Write + Send),
    context: Context,
) -> io::Result<()> {
    let print = |polynomial: &_, terms, text: &mut _| push_terms(ring, polynomial, terms, text);
    writeln!(out, ",\n\"{name}\":[")?;
    write_list(list, ["],\n", "]\n"], &print, out, context)?;
    out.write_all(b"]")
}

pub fn json_string(text: &str) -> String {
    let mut quoted = String::new();
    push_string(text, &mut quoted);
    quoted
}

fn push_terms(ring: &Ring, polynomial: &Polynomial, terms: Range<usize>, out: &mut String) {
    let (degree, indices) = (ring.field().degree(), polynomial.denominator_indices());
    let digits =
        DenominatorDigits::new(polynomial.denominators(), &indices[terms.start * degree..terms.end * degree]);
    let push_denominator = |&index: &u32, out: &mut String| out.extend(["\"", digits.get(index), "\""]);
    if terms.start == 0 {
        out.push('[');
    }
    for term in terms {
        let exponents = polynomial.monomial(term)[..ring.variables().len()].iter().copied().map(u64::from);
        let coordinates = term * degree..(term + 1) * degree;
        out.push_str(if term == 0 { "{" } else { ",{" });
        push_list(r#""exponents":"#, exponents, push_word, out);
        if let Some(&component @ 1..) = polynomial.monomial(term).last() {
            out.push_str(r#","component":"#);
            push_word(component.into(), out);
        }
        if let Some(parameters) = ring.parameter_ring() {
            let (numerator, denominator) = polynomial.fractions()[term].as_output();
            for (key, part) in [(r#","numerator":"#, numerator), (r#"],"denominator":"#, denominator)] {
                out.push_str(key);
                push_terms(parameters, part, 0..part.len(), out);
            }
            out.push_str("]}");
            continue;
        }
        push_list(r#","numerators":"#, &polynomial.numerators()[coordinates.clone()], push_integer, out);
        push_list(r#","denominators":"#, &indices[coordinates], push_denominator, out);
        out.push('}');
    }
}

fn push_list<T>(
    key: &str,
    items: impl IntoIterator<Item = T>,
    push: impl Fn(T, &mut String),
    out: &mut String,
) {
    out.extend([key, "["]);
    for (index, item) in items.into_iter().enumerate() {
        if index > 0 {
            out.push(',');
        }
        push(item, out);
    }
    out.push(']');
}

fn push_integer(number: &Integer, out: &mut String) {
    out.push_str(if number.is_negative() { "\"-" } else { "\"" });
    push_magnitude(number, out);
    out.push('"');
}

fn push_string(text: &str, out: &mut String) {
    out.push('"');
    for c in text.chars() {
        match c {
            '"' | '\\' | ..' ' => *out += &format!("\\u{:04x}", u32::from(c)),
            _ => out.push(c),
        }
    }
    out.push('"');
}
