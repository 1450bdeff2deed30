//! Reads the parts of a ring: its generators, its variables and its order.

use super::polynomial::scope::{Integers, closing_bracket, index_group, indexed_name, small_integer};
use super::scanner::{Scanner, quote};
use crate::algebra::{Block, MonomialOrder, NumberField, Ring};
use crate::error::{ErrorKind, Result};
use crate::limits::{
    MAX_GENERATORS, MAX_NAME_BYTES, MAX_ORDER_MATRIX, MAX_PARAMETERS, MAX_VARIABLES, too_large,
};
use crate::runtime::Context;

/// Reads all of a text; `otherwise` says what could have followed.
pub fn whole<'t, T>(
    text: &'t str,
    otherwise: &str,
    read: impl FnOnce(&mut Scanner<'t>) -> Result<T>,
) -> Result<T> {
    let mut scanner = Scanner::new(text, false);
    let value = read(&mut scanner).map_err(|error| scanner.place(0, error))?;
    scanner.expect_end(otherwise)?;
    Ok(value)
}

/// The ring over Q with the order `dp`.
pub fn rational_ring(variables: Vec<String>, context: Context) -> Result<Ring> {
    let order =
        MonomialOrder::from_blocks(vec![Block::DegRevLex(variables.len())], variables.len(), context)?;
    Ring::new(NumberField::rationals(), variables, order)
}

/// Takes a characteristic, which must be 0.
pub fn characteristic(scanner: &mut Scanner, integers: &Integers) -> Result<()> {
    let start = scanner.start();
    let word = scanner.peek_word();
    scanner.position += word.len();
    let is_zero = match word {
        "" if !scanner.byte(0).is_ascii_digit() => return Err(scanner.expected("the characteristic, 0")),
        "" => scanner.digits().bytes().all(|digit| digit == b'0'),
        "QQ" => true,
        _ if integers.contains_key(word) => integers[word] == [0],
        _ => {
            let message =
                format!("coefficients {} are not supported: the field must be Q or Q(a)", quote(word));
            return Err(scanner.error(start, ErrorKind::Unsupported, message));
        }
    };
    if is_zero {
        return Ok(());
    }
    let message =
        format!("positive characteristic {} is not supported: it must be 0", quote(scanner.since(start)));
    Err(scanner.error(start, ErrorKind::Unsupported, message))
}

/// Takes the names of a field's generators.
pub fn generator_list(scanner: &mut Scanner, integers: &Integers) -> Result<Vec<String>> {
    field_names(scanner, integers, "the number of generators", MAX_GENERATORS)
}

fn field_names(scanner: &mut Scanner, integers: &Integers, what: &str, limit: usize) -> Result<Vec<String>> {
    let start = scanner.start();
    let names = variable_list(scanner, integers)?;
    if names.len() > limit {
        return Err(scanner.place(start, too_large(what, limit)));
    }
    if let Some((_, name)) = names.iter().enumerate().find(|&(index, name)| names[..index].contains(name)) {
        let message = format!("duplicate generator: {} is declared twice", quote(name));
        return Err(scanner.error(start, ErrorKind::InvalidInput, message));
    }
    Ok(names)
}

/// Takes variables that are separated by commas.
pub fn variable_list(scanner: &mut Scanner, integers: &Integers) -> Result<Vec<String>> {
    let mut names = Vec::new();
    loop {
        let start = scanner.start();
        names.extend(variable_family(scanner, integers)?);
        if names.len() > MAX_VARIABLES {
            return Err(scanner.place(start, too_large("the number of variables", MAX_VARIABLES)));
        }
        if !scanner.eat(',') {
            return Ok(names);
        }
    }
}

/// Takes one variable, or a family such as `x(1..2)(1..3)`.
pub fn variable_family(scanner: &mut Scanner, integers: &Integers) -> Result<Vec<String>> {
    let start = scanner.start();
    let mut names = vec![indexed_name(scanner, integers)?.into_owned()];
    while let Some(closing) = closing_bracket(scanner.byte(0)) {
        let opening = char::from(scanner.byte(0));
        let groups: Vec<String> = match index_group(scanner, integers) {
            Some(group) => vec![group],
            None => {
                scanner.advance();
                let indices = range(scanner, integers, MAX_VARIABLES / names.len())?.ok_or_else(|| {
                    scanner.place(start, too_large("the number of variables", MAX_VARIABLES))
                })?;
                scanner.expect(closing)?;
                indices.iter().map(|index| format!("{opening}{index}{closing}")).collect()
            }
        };
        names =
            names.iter().flat_map(|name| groups.iter().map(move |group| format!("{name}{group}"))).collect();
        if names[0].len() > MAX_NAME_BYTES {
            return Err(scanner.place(start, too_large("a name", format_args!("{MAX_NAME_BYTES} bytes"))));
        }
    }
    Ok(names)
}

/// Takes an integer, or a range `i..j` in either direction. `None` if that has more than `most` members.
pub fn range(scanner: &mut Scanner, integers: &Integers, most: usize) -> Result<Option<Vec<i32>>> {
    let bound = |scanner: &mut Scanner| {
        small_integer(scanner, integers).ok_or_else(|| {
            let mut ahead = scanner.clone();
            ahead.eat('-');
            let (start, digits) = (ahead.start(), ahead.digits());
            if !digits.is_empty() && digits.parse::<i32>().is_err() {
                return scanner.place(start, too_large("a weight, size or index", i32::MAX));
            }
            scanner.expected("an integer that fits in 32 bits")
        })
    };
    let first = bound(scanner)?;
    let last = if scanner.eat_str("..") { bound(scanner)? } else { first };
    let members = || if first <= last { (first..=last).collect() } else { (last..=first).rev().collect() };
    Ok(((first.abs_diff(last) as usize) < most).then(members))
}

/// Takes integers, ranges and named `intvec`s that are separated by commas.
pub fn integer_list(scanner: &mut Scanner, integers: &Integers) -> Result<Vec<i32>> {
    const MOST: usize = MAX_ORDER_MATRIX * MAX_ORDER_MATRIX;
    let mut list = Vec::new();
    loop {
        let (start, word) = (scanner.start(), scanner.peek_word());
        let members = match integers.get(word).filter(|named| named.len() > 1) {
            Some(named) => {
                scanner.position += word.len();
                named.iter().map(rug::Integer::to_i32).collect()
            }
            None => range(scanner, integers, MOST)?,
        };
        let members = members.filter(|members| list.len() + members.len() <= MOST);
        list.extend(members.ok_or_else(|| scanner.place(start, too_large("a list of integers", MOST)))?);
        if !scanner.eat(',') {
            return Ok(list);
        }
    }
}

/// Takes an order. Unless it stands alone in its text, several blocks need brackets.
///
/// As in Singular, a block with no size has one variable, and the last block takes all that are left. In a
/// script it does so even against its own size, and the second result says that it did.
pub fn order(
    scanner: &mut Scanner,
    variables: usize,
    integers: &Integers,
    is_alone: bool,
    context: Context,
) -> Result<(MonomialOrder, bool)> {
    let start = scanner.start();
    let is_bracketed = scanner.eat('(');
    let mut blocks = Vec::new();
    // The last block that takes variables, and whether its size is given.
    let mut last = None;
    loop {
        if let Some((block, is_sized)) = block(scanner, integers)? {
            if block.variables() > 0 {
                last = Some((blocks.len(), is_sized));
            }
            blocks.push(block);
        }
        if blocks.len() > 2 * MAX_VARIABLES {
            return Err(
                scanner.place(start, too_large("the number of blocks in an order", 2 * MAX_VARIABLES))
            );
        }
        if !((is_bracketed || is_alone) && scanner.eat(',')) {
            break;
        }
    }
    if is_bracketed {
        scanner.expect(')')?;
    }
    let left = variables.saturating_sub(blocks.iter().map(Block::variables).sum());
    let mut is_stretched = false;
    if let Some((index, is_sized)) = last.filter(|&(_, is_sized)| !(is_sized && is_alone))
        && let Some(n) = blocks[index].size_mut()
    {
        *n += left;
        is_stretched = is_sized && left > 0;
    }
    let order = MonomialOrder::from_blocks(blocks, variables, context)
        .map_err(|error| scanner.place(start, error))?;
    Ok((order, is_stretched))
}

/// Takes a block, and says whether its size is given. `L(n)` only sizes Singular's exponents, and is none.
fn block(scanner: &mut Scanner, integers: &Integers) -> Result<Option<(Block, bool)>> {
    let start = scanner.start();
    let name = scanner.word("a monomial order, such as `dp`")?;
    let mut numbers = Vec::new();
    if scanner.eat('(') {
        numbers = integer_list(scanner, integers)?;
        scanner.expect(')')?;
    }
    let refuse = |kind, message: String| Err(scanner.error(start, kind, message));
    let is_sized = !numbers.is_empty();
    let size = numbers.first().map_or(1, |&size| size.max(0) as usize);
    let block = match (name, numbers.len()) {
        ("dp", 0 | 1) => Block::DegRevLex(size),
        ("Dp", 0 | 1) => Block::DegLex(size),
        ("lp", 0 | 1) => Block::Lex(size),
        ("rp" | "ip", 0 | 1) => Block::InverseLex(size),
        ("wp", 1..) => Block::WeightedRevLex(numbers),
        ("Wp", 1..) => Block::WeightedLex(numbers),
        ("ds", 0 | 1) => Block::NegativeDegRevLex(size),
        ("Ds", 0 | 1) => Block::NegativeDegLex(size),
        ("ls", 0 | 1) => Block::NegativeLex(size),
        ("rs" | "is", 0 | 1) => Block::NegativeInverseLex(size),
        ("ws", 1..) => Block::NegativeWeightedRevLex(numbers),
        ("Ws", 1..) => Block::NegativeWeightedLex(numbers),
        ("a", 1..) => Block::Weights(numbers),
        ("M", 1..) => Block::Matrix(numbers),
        ("C", 0) => Block::ComponentsAscending,
        ("c", 0) => Block::ComponentsDescending,
        ("L", 1) => return Ok(None),
        ("dp" | "Dp" | "lp" | "rp" | "ip" | "wp" | "Wp" | "a" | "M" | "C" | "c" | "L", count)
        | ("ds" | "Ds" | "ls" | "rs" | "is" | "ws" | "Ws", count) => {
            return refuse(ErrorKind::Syntax, format!("the order `{name}` cannot take {count} numbers"));
        }
        _ => {
            let known = "the orders are dp, Dp, lp, rp, wp, Wp, ds, Ds, ls, rs, ws, Ws, a and M, with c or C";
            return refuse(ErrorKind::Syntax, format!("unknown order {}: {known}", quote(name)));
        }
    };
    Ok(Some((block, is_sized)))
}

/// What follows `ring R =`.
pub struct Declaration {
    /// The ring over Q.
    pub ring: Ring,
    /// The names of the field's generators, and then of the parameters.
    pub generators: Vec<String>,
    /// Where the order is, if its last block has taken more variables than its size.
    pub stretched_order: Option<usize>,
}

pub fn declaration(scanner: &mut Scanner, integers: &Integers, context: Context) -> Result<Declaration> {
    let is_wrapped = is_wrapped(scanner.clone()) && scanner.eat('(');
    let is_bracketed = scanner.eat('(');
    characteristic(scanner, integers)?;
    let mut generators = Vec::new();
    if is_bracketed {
        if scanner.eat(',') {
            let what = "the number of generators and parameters";
            generators = field_names(scanner, integers, what, MAX_GENERATORS + MAX_PARAMETERS)?;
        }
        scanner.expect(')')?;
    }
    let is_short = scanner.eat('[');
    if !is_short {
        scanner.expect(',')?;
    }
    let start = scanner.start();
    let variables = if is_short || scanner.eat('(') {
        let variables = variable_list(scanner, integers)?;
        scanner.expect(if is_short { ']' } else { ')' })?;
        variables
    } else {
        variable_family(scanner, integers)?
    };
    if let Some(name) = generators.iter().find(|name| variables.contains(name)) {
        let message = format!("duplicate variable: {} is the generator's name too", quote(name));
        return Err(scanner.error(start, ErrorKind::InvalidInput, message));
    }
    let mut stretched_order = None;
    let ring = if is_short {
        rational_ring(variables, context)
    } else {
        scanner.expect(',')?;
        let place = scanner.start();
        let (order, is_stretched) = order(scanner, variables.len(), integers, false, context)?;
        stretched_order = is_stretched.then_some(place);
        Ring::new(NumberField::rationals(), variables, order)
    };
    let ring = ring.map_err(|error| scanner.place(start, error))?;
    if is_wrapped {
        scanner.expect(')')?;
    }
    Ok(Declaration { ring, generators, stretched_order })
}

/// Whether one pair of brackets encloses the rest of the statement.
fn is_wrapped(mut scanner: Scanner) -> bool {
    let mut depth = usize::from(scanner.eat('('));
    while depth > 0 {
        match scanner.peek() {
            None | Some(';') => return false,
            Some('(') => depth += 1,
            Some(')') => depth -= 1,
            _ => {}
        }
        scanner.advance();
    }
    scanner.peek() == Some(';')
}
