//! Reads one polynomial or vector, in the syntax of any of the common systems, and expands it.
//!
//! Open brackets are frames on the heap, so no text can overflow the stack. Text that two systems read
//! differently is refused, with both readings.

use super::constants::Constant;
use super::expand::{invert, multiply, power};
use super::functions::Function;
use super::machine_integers::{Int, Operator};
use super::roots::Foreign;
use super::scope::{Operand, Scope, indexed_name};
use super::sum::{Sum, limbs, product_cost, raise, scale};
use crate::error::{Error, ErrorKind, Result};
use crate::limits::{MAX_EXPONENT, MAX_NESTING, MAX_RANK, exponent_overflow, too_large};
use crate::text::read::literal;
use crate::text::read::scanner::{Scanner, quote, starts_word};
use crate::text::read::value::unsupported;
use rug::ops::NegAssign;
use rug::{Integer, Rational};
use std::mem::{replace, take};

/// The sum that is being read inside one pair of brackets.
struct Frame<'c> {
    /// The finished terms.
    sum: Sum<'c>,
    /// The current term is the product of a sign, a number, powers and a sum.
    is_negative: bool,
    number: Option<Rational>,
    powers: Vec<(usize, u32)>,
    factor: Option<Sum<'c>>,
    /// Where the `/` is, when the operand being read is a divisor.
    division: Option<usize>,
    /// Whether the terms come after an `=`, and so change their sign.
    is_right_side: bool,
    /// What Singular has for the finished terms, and for the current one, as long as that is an `int`.
    int_sum: Int,
    int_term: Int,
}

/// What an open bracket is for.
enum Bracket<'c> {
    Group,
    /// The entries so far, and how many they are.
    Vector(Sum<'c>, u32),
    /// The base, and whether a minus sign comes before the bracket.
    Exponent(Pending<'c>, bool),
    /// The arguments so far.
    Call(Callee, Vec<Sum<'c>>),
}

enum Callee {
    Own(Function),
    Foreign(Foreign),
}

struct Open<'c> {
    outer: Frame<'c>,
    bracket: Bracket<'c>,
    start: usize,
    closing: char,
}

/// An operand that has been read, and may yet get an exponent.
struct Pending<'c> {
    operand: Operand<'c>,
    start: usize,
    form: Form,
    int: Int,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Form {
    /// A number, which a name may follow with no blank.
    Literal,
    /// An operand that has its exponent.
    Raised,
    Other,
}

struct Reader<'a, 't, 'c> {
    scanner: &'a mut Scanner<'t>,
    scope: &'a Scope<'a, 'c>,
    frame: Frame<'c>,
    open: Vec<Open<'c>>,
    /// Where the number starts that touches the next operand, as 3 does in `3a`.
    coefficient_start: Option<usize>,
    /// Where the last operand ends.
    end: usize,
    /// Whether an operator has come since the last operand.
    follows_operator: bool,
    /// Where the last name starts that a script could assign to, unless an operator precedes it.
    assignable: Option<usize>,
    part: Part,
}

/// How much to read. Inside brackets it is always a whole sum.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Part {
    Expression,
    Term,
    Factor,
}

/// Reads up to the first character that cannot continue the expression. An equation f = g is f − g.
pub fn expression<'c>(scanner: &mut Scanner, scope: &Scope<'_, 'c>) -> Result<Sum<'c>> {
    Ok(read_part(scanner, scope, Part::Expression)?.0)
}

/// Reads a part of an expression that may have ideals elsewhere. Gives its value, also as Singular's `int`.
pub fn read_part<'c>(scanner: &mut Scanner, scope: &Scope<'_, 'c>, part: Part) -> Result<(Sum<'c>, Int)> {
    scanner.start();
    scanner.in_expression = true;
    let reader = Reader {
        scanner,
        scope,
        frame: Frame::new(scope),
        open: Vec::new(),
        coefficient_start: None,
        end: 0,
        follows_operator: false,
        assignable: None,
        part,
    };
    let sum = reader.read();
    scanner.in_expression = false;
    sum.map_err(|error| scanner.place(scanner.position, error))
}

impl<'c> Frame<'c> {
    fn new(scope: &Scope<'_, 'c>) -> Self {
        Self {
            sum: scope.zero(),
            is_negative: false,
            number: None,
            powers: Vec::new(),
            factor: None,
            division: None,
            is_right_side: false,
            int_sum: Some(0),
            int_term: Some(1),
        }
    }

    fn multiply(&mut self, factor: Pending<'c>, scope: &Scope<'_, 'c>) -> Result<()> {
        let operator = if self.division.is_some() { Operator::Divide } else { Operator::Multiply };
        let place = self.division.unwrap_or(factor.start);
        self.int_term = scope.machine_integers.apply(operator, self.int_term, factor.int, place);
        let mut operand = factor.operand;
        if self.division.is_some() {
            let message = "division by a variable: a divisor must be an element of the field";
            operand = inverse(operand, scope)?.ok_or_else(|| Error::new(ErrorKind::InvalidInput, message))?;
        }
        match (operand, &mut self.number) {
            (Operand::Number(factor), Some(number)) => scale(number, &factor, scope.budget)?,
            (Operand::Number(factor), None) => self.number = Some(factor),
            (Operand::Power(slot, exponent), _) => self.powers.push((slot, exponent)),
            (Operand::Sum(sum), _) => {
                self.factor = Some(match self.factor.take() {
                    Some(factor) => multiply(scope.ring, factor, sum)?,
                    None => sum,
                });
            }
        }
        Ok(())
    }

    /// The term's last operand began at `place`.
    fn end_term(&mut self, scope: &Scope<'_, 'c>, place: usize) -> Result<()> {
        let operator = if self.is_negative { Operator::Subtract } else { Operator::Add };
        let int_term = self.int_term.replace(1);
        self.int_sum = scope.machine_integers.apply(operator, self.int_sum, int_term, place);
        let mut number = self.number.take().unwrap_or_else(|| 1.into());
        if take(&mut self.is_negative) != self.is_right_side {
            number.neg_assign();
        }
        if let Some(mut factor) = self.factor.take() {
            factor.multiply_by_term(&number, &self.powers)?;
            self.sum.add(factor);
        } else {
            let width = self.sum.width();
            let term = self.sum.push(number)?;
            self.powers.iter().try_for_each(|&(slot, exponent)| raise(term, width, slot, exponent))?;
        }
        self.powers.clear();
        Ok(())
    }
}

/// The inverse, if the operand is in the field.
fn inverse<'c>(operand: Operand<'c>, scope: &Scope<'_, 'c>) -> Result<Option<Operand<'c>>> {
    match operand {
        Operand::Number(number) if !number.is_zero() => Ok(Some(Operand::Number(number.recip()))),
        operand => Ok(invert(scope.ring, scope.sum(operand)?)?.map(Operand::Sum)),
    }
}

fn raised<'c>(mut base: Operand<'c>, exponent: &Integer, scope: &Scope<'_, 'c>) -> Result<Operand<'c>> {
    if exponent.is_negative() {
        let message = "negative exponent: only an element of the field has an inverse";
        base = inverse(base, scope)?.ok_or_else(|| Error::new(ErrorKind::InvalidInput, message))?;
    }
    let exponent = exponent.as_abs().to_u32().filter(|&e| e <= MAX_EXPONENT).ok_or_else(exponent_overflow)?;
    match base {
        Operand::Power(slot, 1) if slot != scope.component_slot() => Ok(Operand::Power(slot, exponent)),
        base => power(scope.ring, scope.sum(base)?, exponent).map(Operand::Sum),
    }
}

impl<'c> Reader<'_, '_, 'c> {
    fn read(mut self) -> Result<(Sum<'c>, Int)> {
        let mut pending = None;
        loop {
            self.scope.budget.spend(1)?;
            let Some(factor) = pending.take() else {
                let start = self.scanner.start();
                pending = self.operand(start).map_err(|error| self.scanner.place(start, error))?;
                continue;
            };
            let Pending { start, form, .. } = factor;
            self.end = self.scanner.position;
            self.follows_operator = false;
            if self.at_power() || self.at_superscript() {
                pending = self.exponent(factor).map_err(|error| self.scanner.place(start, error))?;
                continue;
            }
            let place = |error, scanner: &Scanner| scanner.place(start, error);
            self.frame.multiply(factor, self.scope).map_err(|error| place(error, self.scanner))?;
            if self.continues_term(start, form)? {
                continue;
            }
            self.frame.end_term(self.scope, start).map_err(|error| place(error, self.scanner))?;
            if self.continues_sum(start, form)? {
                continue;
            }
            let Some(open) = self.open.pop() else { return Ok((self.frame.sum, self.frame.int_sum)) };
            let start = open.start;
            pending = self.close(open).map_err(|error| self.scanner.place(start, error))?;
        }
    }

    /// Takes a sign, an opening bracket or an operand.
    fn operand(&mut self, start: usize) -> Result<Option<Pending<'c>>> {
        let coefficient_start = self.coefficient_start.take();
        match self.scanner.peek() {
            Some(sign @ ('+' | '-')) => {
                self.scanner.advance();
                self.frame.is_negative ^= sign == '-';
                self.follows_operator = true;
            }
            Some('(') => self.enter(Bracket::Group, ')')?,
            Some('[') => self.enter(Bracket::Vector(self.scope.zero(), 0), ']')?,
            _ if literal::starts_number(self.scanner) => {
                let operand = self.number(start)?;
                let int = self.scope.machine_integers.of_text(self.scanner.since(start));
                return Ok(Some(Pending { operand, start, form: Form::Literal, int }));
            }
            Some(c) if starts_word(c) || c == '\\' || c == '√' => {
                match Function::eat(self.scanner, self.scope) {
                    Some(function) => self.enter(Bracket::Call(Callee::Own(function), Vec::new()), ')')?,
                    None if c == '√' => {
                        return self
                            .radical(start, Error::new(ErrorKind::Syntax, "`√` needs a number or `(`"));
                    }
                    None => {
                        return match self.name(start, coefficient_start) {
                            Ok((operand, int)) => {
                                Ok(Some(Pending { operand, start, form: Form::Other, int }))
                            }
                            Err(error) if error.position().is_some() => Err(error),
                            Err(error)
                                if matches!(error.kind(), ErrorKind::Syntax | ErrorKind::Unsupported) =>
                            {
                                self.radical(start, error)
                            }
                            Err(error) => Err(error),
                        };
                    }
                }
            }
            _ => return Err(self.scanner.expected("a number, a name or `(`")),
        }
        Ok(None)
    }

    /// Takes a constant such as `I`, or a function such as `sqrt`, where no name has been found.
    fn radical(&mut self, start: usize, otherwise: Error) -> Result<Option<Pending<'c>>> {
        let (scope, is_free) = (self.scope, &|word: &str| self.scope.is_free(word));
        self.scanner.position = start;
        let mut form = Form::Other;
        let sum = if let Some(constant) = Constant::eat(self.scanner, is_free)? {
            if matches!(
                self.scanner.since(start).trim_start_matches(['e', 'E']).trim_start().chars().next(),
                Some('^' | '*')
            ) {
                form = Form::Raised;
            }
            constant.value(scope)?
        } else {
            let function = Foreign::eat(self.scanner, is_free).ok_or(otherwise)?;
            if !literal::starts_number(self.scanner) {
                return self
                    .enter(Bracket::Call(Callee::Foreign(function), Vec::new()), function.closing)
                    .map(|()| None);
            }
            let number = literal::decimal(self.scanner, scope.names)?;
            if self.at_power() || self.scanner.byte(0) == b'/' || self.scanner.rest().starts_with(starts_word)
            {
                return Err(Error::new(
                    ErrorKind::Syntax,
                    "this root is ambiguous: put its radicand in brackets",
                ));
            }
            function.apply(scope, scope.term(number, &[])?, Vec::new())?
        };
        Ok(Some(Pending { operand: Operand::Sum(sum), start, form, int: None }))
    }

    fn number(&mut self, start: usize) -> Result<Operand<'c>> {
        let mut number = literal::decimal(self.scanner, self.scope.names)?;
        self.scope.budget.spend(product_cost(limbs(&number), limbs(&number)))?;
        let numerator = self.scanner.since(start);
        let after_numerator = self.scanner.clone();
        if let Some(denominator) = literal::denominator(self.scanner, self.scope.names)? {
            if self.at_fractional_power() {
                // Singular has no such power, so 1/2^(1/3) has only its usual reading.
                *self.scanner = after_numerator;
                return Ok(Operand::Number(number));
            }
            // Singular takes 2/3 as one number, so there x/2/3 is 3x/2 and 2/3^2 is 4/9.
            let fraction = self.scanner.since(start);
            if let Some(bar) = self.frame.division {
                let product = fraction.replace("//", "/").replace('/', "*");
                return Err(self.scanner.ambiguous(bar, &format!("/({fraction})"), &format!("/({product})")));
            }
            if let Some(exponent) = self.take_power_text() {
                let divisor = fraction[numerator.len()..].trim_start_matches('/');
                let readings =
                    (format!("({fraction}){exponent}"), format!("{numerator}/({divisor}{exponent})"));
                return Err(self.scanner.ambiguous(start, &readings.0, &readings.1));
            }
            scale(&mut number, &denominator.recip(), self.scope.budget)?;
        }
        Ok(Operand::Number(number))
    }

    fn name(&mut self, start: usize, coefficient_start: Option<usize>) -> Result<(Operand<'c>, Int)> {
        let names = self.scope.names;
        let name = indexed_name(self.scanner, self.scope.integers)?;
        if self.scanner.byte(0) == b'[' && self.scope.values.contains_key(name.as_ref()) {
            return Err(unsupported(&format!("this index of {}", quote(&name))));
        }
        if !self.follows_operator && self.scope.is_assignable(&name) {
            self.assignable = Some(start);
        }
        let (operand, is_product) = match self.scope.resolve(&name)? {
            Some(operand) if self.scanner.byte(0) == b'(' && !matches!(operand, Operand::Power(..)) => {
                let message = format!("{} is not a function; write `*` for a product", quote(&name));
                return Err(Error::new(ErrorKind::Syntax, message));
            }
            Some(operand) => (operand, coefficient_start.is_some() && name.len() == 1),
            None if self.scanner.byte(0) == b'('
                && name.chars().filter(|c| c.is_alphabetic()).count() > 2 =>
            {
                let message = format!("the function {} is not supported", quote(&name));
                return Err(Error::new(ErrorKind::Unsupported, message));
            }
            None => {
                self.scope.budget.spend(name.len().pow(2) / 16)?;
                let powers = names.short_monomial(&name)?;
                let is_product = coefficient_start.is_some() || powers.len() > 1;
                (Operand::Sum(self.scope.term(1.into(), &powers)?), is_product)
            }
        };
        // Singular raises the whole of 3a or xy to a power; every other system, the last name alone.
        let whole_start = coefficient_start.unwrap_or(start);
        let whole = self.scanner.since(whole_start);
        if is_product && let Some(exponent) = self.take_power_text() {
            let coefficient = coefficient_start.map(|_| &whole[..start - whole_start]);
            let spelled =
                if names.declared(&name).is_some() { name.to_string() } else { names.spell_out(&name) };
            let mut factors: Vec<&str> = coefficient.into_iter().chain(spelled.split('*')).collect();
            let all = format!("({}){exponent}", factors.join("*"));
            let last = factors.pop().unwrap_or_default();
            let last = if last.contains('^') { format!("({last})") } else { last.into() };
            return Err(self.scanner.ambiguous(
                whole_start,
                &format!("{}*{last}{exponent}", factors.join("*")),
                &all,
            ));
        }
        let int = match &operand {
            Operand::Number(number) => self.scope.machine_integers.of_name(&name, number),
            _ => None,
        };
        Ok((operand, int))
    }

    /// Whether `^` or `**` comes next. Does not move, so that blanks after an operand stay to be seen.
    fn at_power(&self) -> bool {
        let mut ahead = self.scanner.clone();
        ahead.peek() == Some('^') || ahead.byte(0) == b'*' && ahead.byte(1) == b'*'
    }

    fn at_fractional_power(&self) -> bool {
        let mut ahead = self.scanner.clone();
        if !self.at_power() {
            return false;
        }
        ahead.eat_power_sign();
        let is_open = ahead.eat('(');
        ahead.eat('-');
        ahead.start();
        is_open && !ahead.digits().is_empty() && ahead.eat('/')
    }

    fn at_superscript(&self) -> bool {
        !self.scanner.byte(0).is_ascii() && literal::superscript(&mut self.scanner.clone()).is_some()
    }

    /// Takes a power that is about to be refused, and gives its text for the message.
    fn take_power_text(&mut self) -> Option<String> {
        if !self.at_power() {
            return None;
        }
        self.scanner.eat_power_sign();
        self.scanner.start();
        let digits = self.scanner.digits();
        Some(format!("^{}", if digits.is_empty() { "…" } else { digits }))
    }

    /// Takes a power sign and its exponent, or the bracket that opens the exponent.
    fn exponent(&mut self, base: Pending<'c>) -> Result<Option<Pending<'c>>> {
        let start = base.start;
        if base.form == Form::Raised {
            let inner = self.scanner.since(start).replace("**", "^");
            let outer = self.take_power_text().unwrap_or_else(|| "^…".into());
            let tower = format!("{}{outer})", inner.replacen('^', "^(", 1));
            return Err(self.scanner.ambiguous(start, &format!("({inner}){outer}"), &tower));
        }
        if let Some(digits) = literal::superscript(self.scanner) {
            return self.apply_exponent(base, Operand::Number(literal::integer(&digits)?.into()), false);
        }
        self.scanner.eat_power_sign();
        let is_negative = self.scanner.eat('-');
        let exponent = match self.scanner.peek() {
            Some('(') => return self.enter(Bracket::Exponent(base, is_negative), ')').map(|()| None),
            Some('{') => return self.enter(Bracket::Exponent(base, is_negative), '}').map(|()| None),
            Some('0'..='9') => {
                let digits = self.scanner.digits();
                if let (Ok(exponent @ 0..=MAX_EXPONENT), Operand::Power(slot, 1), false) =
                    (digits.parse(), &base.operand, is_negative)
                    && *slot != self.scope.component_slot()
                {
                    let operand = Operand::Power(*slot, exponent);
                    return Ok(Some(Pending { operand, start, form: Form::Raised, int: None }));
                }
                Operand::Number(literal::integer(digits)?.into())
            }
            Some('R') if self.scanner.rest().starts_with("Rational(") && self.scope.is_free("Rational") => {
                self.scanner.position += "Rational".len();
                Operand::Number(literal::pair(self.scanner)?)
            }
            Some(c) if starts_word(c) => self.name(self.scanner.position, None)?.0,
            _ => return Err(self.scanner.expected("an exponent")),
        };
        self.apply_exponent(base, exponent, is_negative)
    }

    fn apply_exponent(
        &mut self,
        mut base: Pending<'c>,
        exponent: Operand<'c>,
        is_negative: bool,
    ) -> Result<Option<Pending<'c>>> {
        let exponent = self.scope.sum(exponent)?.into_rational(self.scope.ring)?;
        let message = "an exponent must be an integer, or for a number a fraction";
        let (exponent, degree) =
            exponent.ok_or_else(|| Error::new(ErrorKind::InvalidInput, message))?.into_numer_denom();
        let exponent = if is_negative { -exponent } else { exponent };
        if degree != 1 {
            let name = |radicand: &str| match radicand.bytes().all(|it| it.is_ascii_digit()) {
                true => format!("{radicand}^(1/{degree})"),
                false => format!("({radicand})^(1/{degree})"),
            };
            let root = self.scope.root(
                self.scope.sum(base.operand)?,
                degree.to_u32().unwrap_or(u32::MAX),
                false,
                name,
            )?;
            base = Pending { operand: Operand::Sum(root), int: None, ..base };
        }
        let int = self.scope.machine_integers.apply(Operator::Raise, base.int, exponent.to_i32(), base.start);
        let operand = raised(base.operand, &exponent, self.scope)?;
        Ok(Some(Pending { operand, start: base.start, form: Form::Raised, int }))
    }

    /// Sees that a sign follows, or takes the `=` of an equation. The last operand began at `start`.
    fn continues_sum(&mut self, start: usize, form: Form) -> Result<bool> {
        match self.scanner.peek() {
            _ if self.part != Part::Expression && self.open.is_empty() => Ok(false),
            Some('+' | '-') => Ok(true),
            Some('=') if self.assignable == Some(start) && form == Form::Other => {
                let name = quote(self.scanner.since(start).trim_end());
                let message = format!(
                    "this reads as an assignment to {name}: put a `;` before it, or write an equation as a difference"
                );
                Err(self.scanner.error(start, ErrorKind::Syntax, message))
            }
            Some('=') if self.open.is_empty() && !self.frame.is_right_side => {
                let start = self.scanner.position;
                if self.scanner.eat_str("==") && self.scanner.compares {
                    let message = "`==` is a comparison, which gives 0 or 1; write `=` for an equation";
                    return Err(self.scanner.error(start, ErrorKind::Syntax, message));
                }
                self.scanner.position = self.scanner.position.max(start + 1);
                self.frame.is_right_side = true;
                self.frame.int_sum = None;
                Ok(true)
            }
            _ => Ok(false),
        }
    }

    /// Takes `*` or `/`, or sees that a factor follows with no sign. The last operand began at `start`.
    fn continues_term(&mut self, start: usize, form: Form) -> Result<bool> {
        let division = self.frame.division.take();
        match self.scanner.peek() {
            Some('*') if self.part == Part::Factor && self.open.is_empty() => return Ok(false),
            Some('*') => {
                self.scanner.advance();
                self.follows_operator = true;
            }
            Some('/') if self.scanner.byte(1) != b'*' => {
                self.frame.division = Some(self.scanner.position);
                literal::division_sign(self.scanner)?;
                self.follows_operator = true;
            }
            Some(c) if starts_word(c) || matches!(c, '(' | '\\' | '√') => {
                let gap = self.scanner.since(self.end);
                if gap.contains(['\n', '\r']) {
                    return Err(self.scanner.expected("an operator, `,` or `;` between the lines"));
                }
                if let Some(bar) = division {
                    let divisor = self.scanner.since(start).trim_end();
                    let word = self.scanner.peek_word();
                    self.scanner.position += word.len();
                    let next = if word.is_empty() { "(…)" } else { word };
                    return Err(self.scanner.ambiguous(
                        bar,
                        &format!("/({divisor}*{next})"),
                        &format!("/{divisor}*{next}"),
                    ));
                }
                self.coefficient_start = (form == Form::Literal && gap.is_empty()).then_some(start);
            }
            Some('0'..='9' | '.') => return Err(self.scanner.expected("an operator")),
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn enter(&mut self, bracket: Bracket<'c>, closing: char) -> Result<()> {
        if self.open.len() == MAX_NESTING {
            return Err(too_large("the nesting of brackets", MAX_NESTING));
        }
        let outer = replace(&mut self.frame, Frame::new(self.scope));
        self.open.push(Open { outer, bracket, start: self.scanner.position, closing });
        self.scanner.advance();
        Ok(())
    }

    /// Takes the bracket that closes the current frame, or the comma before the next entry or argument.
    fn close(&mut self, mut open: Open<'c>) -> Result<Option<Pending<'c>>> {
        let Frame { mut sum, int_sum, .. } = replace(&mut self.frame, Frame::new(self.scope));
        match &mut open.bracket {
            Bracket::Vector(entries, count) => {
                if *count == MAX_RANK {
                    return Err(too_large("the component of a vector", MAX_RANK));
                }
                *count += 1;
                sum.multiply_by_term(Rational::ONE, &[(self.scope.component_slot(), *count)])?;
                entries.add(replace(&mut sum, self.scope.zero()));
            }
            Bracket::Call(_, arguments) => arguments.push(replace(&mut sum, self.scope.zero())),
            Bracket::Group | Bracket::Exponent(..) => {}
        }
        if matches!(open.bracket, Bracket::Vector(..) | Bracket::Call(..)) && self.scanner.eat(',') {
            self.open.push(open);
            return Ok(None);
        }
        if !self.scanner.eat(open.closing) {
            if matches!(self.scanner.peek(), None | Some(',' | ';' | ')' | ']' | '}')) {
                let message = format!("unclosed bracket: its `{}` is missing", open.closing);
                return Err(Error::new(ErrorKind::Syntax, message));
            }
            return Err(self.scanner.expected(&format!("an operator or `{}`", open.closing)));
        }
        self.frame = open.outer;
        let start = open.start;
        let whole =
            |sum, int| Ok(Some(Pending { operand: Operand::Sum(sum), start, form: Form::Other, int }));
        match open.bracket {
            Bracket::Group => whole(sum, int_sum),
            Bracket::Vector(entries, _) => whole(entries, None),
            Bracket::Call(callee, mut arguments) => {
                let first = arguments.remove(0);
                let value = match callee {
                    Callee::Own(function) => function.apply(self.scope.ring, first, &arguments)?,
                    Callee::Foreign(function) => function.apply(self.scope, first, arguments)?,
                };
                whole(value, None)
            }
            Bracket::Exponent(base, is_negative) => self.apply_exponent(base, Operand::Sum(sum), is_negative),
        }
    }
}
