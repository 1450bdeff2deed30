//! Multiplication by a variable in a finite quotient, from a border basis: the results of [`Goal::Border`](crate::f4::Goal).
//!
//! It acts on *linear forms*, each given by its values on the standard monomials. Invariant: those ascend, so 1 is the
//! first, and a normal form lies in the first few.

use super::lanes::Lanes;
use super::matrix::Matrix;
use super::vector::Vector;
use crate::algebra::{Ring, border_variables, standard_monomials};
use crate::error::{Error, ErrorKind, Result};
use crate::f4::Skeleton;
use crate::f4::trace::{Placement, Trace};
use crate::runtime::Context;
use rustc_hash::FxHashMap;

/// Some monomials, each of them standard or with a row for its normal form.
#[derive(Default)]
struct Monomials {
    /// Pairs of an index among these, and one among the standard monomials or the rows.
    standard: Vec<(usize, usize)>,
    reducible: Vec<(usize, usize)>,
}

/// The normal form of a monomial of the border.
struct Row {
    /// Where a term lies in the output's slot, and its standard monomial. The greatest is first.
    terms: Vec<(u32, u32)>,
}

pub struct Table {
    /// That of the quotient, over K.
    pub dimension: usize,
    /// One for each output of the trace.
    rows: Vec<Row>,
    /// The multiples of the standard monomials by each variable that the border covers.
    multiples: FxHashMap<usize, Monomials>,
    last_variable: usize,
    /// The variables but the last.
    coordinates: Monomials,
    /// For each standard monomial but 1: a variable that divides it, and the quotient. Empty unless the border is whole.
    divisors: Vec<(usize, usize)>,
}

/// Some monomials with their normal forms, modulo a batch of primes.
pub struct Evaluation<'t> {
    monomials: &'t Monomials,
    normal_forms: Matrix,
}

/// What takes a linear form to its values on the variables but the last, and on the multiples of the standard monomials
/// by the last. Those are the form that multiplies by that variable first.
pub struct Multiplication<'t> {
    pub coordinates: Evaluation<'t>,
    pub step: Evaluation<'t>,
}

/// Finds monomials, and keeps the outputs that they need.
struct Lookup<'s> {
    skeleton: &'s Skeleton,
    standard: FxHashMap<&'s [u32], usize>,
    leads: FxHashMap<&'s [u32], usize>,
    /// The row of each element that has one.
    row_of: FxHashMap<usize, usize>,
    elements: Vec<usize>,
}

fn incomplete() -> Error {
    Error::new(ErrorKind::DamagedData, "a plan does not have the border of its quotient")
}

impl Lookup<'_> {
    fn products(&mut self, pairs: &mut dyn Iterator<Item = (&[u32], usize)>) -> Result<Monomials> {
        let mut found = Monomials::default();
        for (index, (monomial, variable)) in pairs.enumerate() {
            let mut product = monomial.to_vec();
            product[variable] += 1;
            if let Some(&standard) = self.standard.get(&product[..]) {
                found.standard.push((index, standard));
                continue;
            }
            let element = *self.leads.get(&product[..]).ok_or_else(incomplete)?;
            let row = *self.row_of.entry(element).or_insert(self.elements.len());
            self.elements.extend((row == self.elements.len()).then_some(element));
            found.reducible.push((index, row));
        }
        Ok(found)
    }

    fn row(&self, element: usize, output: &Placement) -> Result<Row> {
        let term = |(&position, monomial)| Some((position, *self.standard.get(monomial)? as u32));
        let terms = output.positions.iter().zip(self.skeleton.monomials_of(element).skip(1)).map(term);
        let terms = terms.collect::<Option<Vec<_>>>().filter(|terms| terms.is_sorted_by(|a, b| a.1 > b.1));
        Ok(Row { terms: terms.ok_or_else(incomplete)? })
    }
}

impl Row {
    fn len(&self) -> usize {
        self.terms.first().map_or(0, |&(_, monomial)| monomial as usize + 1)
    }
}

impl Table {
    /// The table, and the trace with only the outputs that it reads. The quotient must be finite and not zero.
    pub fn new(
        ring: &Ring,
        (skeleton, trace): (&Skeleton, Trace),
        is_whole: bool,
        context: Context<'_>,
    ) -> Result<(Self, Trace)> {
        let (leads, variables) = (Vec::from_iter(skeleton.leads().flatten()), ring.variable_count());
        let (mut monomials, _memory) = standard_monomials(&leads, variables, context)?;
        context.sort(&mut monomials, &|a, b| ring.order().compare(a, b))?;
        let mut lookup = Lookup {
            skeleton,
            standard: monomials.iter().map(Vec::as_slice).zip(0..).collect(),
            leads: leads.into_iter().zip(0..).collect(),
            row_of: FxHashMap::default(),
            elements: Vec::new(),
        };
        let mut multiples = FxHashMap::default();
        for variable in border_variables(&monomials, variables, is_whole) {
            context.check()?;
            multiples.insert(variable, lookup.products(&mut monomials.iter().map(|it| (&it[..], variable)))?);
        }
        let one = &monomials.first().ok_or_else(incomplete)?[..];
        let coordinates = lookup.products(&mut (0..variables - 1).map(|variable| (one, variable)))?;
        let divisor = |monomial: &Vec<u32>| {
            let (variable, mut quotient) = (monomial.iter().rposition(|&it| it > 0)?, monomial.clone());
            quotient[variable] -= 1;
            Some((variable, lookup.standard[&quotient[..]]))
        };
        let divisors = monomials.iter().filter(|_| is_whole).filter_map(divisor).collect();
        let rows = context.map(&lookup.elements, |&element| lookup.row(element, &trace.outputs[element]))?;
        let outputs = lookup.elements.iter().map(|&element| trace.outputs[element].clone()).collect();
        let table = Self {
            dimension: monomials.len(),
            rows,
            multiples,
            last_variable: variables - 1,
            coordinates,
            divisors,
        };
        Ok((table, Trace::new(trace.slots, trace.inputs, trace.matrices, outputs)))
    }

    pub fn variables(&self) -> usize {
        self.last_variable
    }

    /// The products and the sums that one multiplication by the last variable takes.
    pub fn cost_of_step(&self) -> (usize, usize) {
        let reducible = &self.multiples[&self.last_variable].reducible;
        (reducible.iter().map(|&(_, row)| self.rows[row].len()).sum(), reducible.len())
    }

    pub fn bytes(&self) -> usize {
        let terms: usize = self.rows.iter().map(|row| size_of_val(&row.terms[..])).sum();
        terms + 16 * self.dimension * (self.multiples.len() + 1)
    }

    fn evaluation<'t>(
        &self,
        lanes: &mut Lanes<'_, '_>,
        outputs: &[Vector],
        monomials: &'t Monomials,
    ) -> Result<Evaluation<'t>> {
        let normal_form = |lanes: &Lanes<'_, '_>, index: usize| {
            let (_, row) = monomials.reducible[index];
            let mut tail = lanes.zeros(self.rows[row].len());
            self.rows[row]
                .terms
                .iter()
                .for_each(|&(position, at)| tail.set(at as usize, &outputs[row], position as usize));
            lanes.negated(tail)
        };
        let rows =
            Vec::from_iter(monomials.reducible.iter().map(|&(target, row)| (target, self.rows[row].len())));
        Ok(Evaluation { monomials, normal_forms: Matrix::new(lanes, &rows, &normal_form)? })
    }

    /// `outputs` are those of the trace, here and below.
    pub fn multiplication(
        &self,
        lanes: &mut Lanes<'_, '_>,
        outputs: Vec<Vector>,
    ) -> Result<Multiplication<'_>> {
        lanes.make_room(16 * self.dimension)?;
        let coordinates = self.evaluation(lanes, &outputs, &self.coordinates)?;
        Ok(Multiplication {
            coordinates,
            step: self.evaluation(lanes, &outputs, &self.multiples[&self.last_variable])?,
        })
    }

    /// The trace of u is the sum over the standard monomials b of the coefficient of b in u·b. Horner's rule sums that
    /// with one multiplication for each b. The border must be whole.
    pub fn trace_form(&self, lanes: &mut Lanes<'_, '_>, outputs: &[Vector]) -> Result<Vector> {
        let Self { dimension, divisors, .. } = self;
        let multiples =
            self.multiples.iter().map(|(variable, it)| Ok((variable, self.evaluation(lanes, outputs, it)?)));
        let multiples: FxHashMap<_, _> = multiples.collect::<Result<_>>()?;
        let one = &lanes.integers(&[1]);
        // The sums of the monomials whose multiples are partly done.
        let mut sums: FxHashMap<usize, Vector> = FxHashMap::default();
        let mut most_sums = 0;
        let mut finish = |lanes: &mut Lanes<'_, '_>, sums: &mut FxHashMap<usize, Vector>, monomial| {
            lanes.make_room(dimension * sums.len().saturating_sub(most_sums))?;
            most_sums = most_sums.max(sums.len());
            let mut sum = sums.remove(&monomial).unwrap_or_else(|| lanes.zeros(*dimension));
            lanes.add_multiple(&mut sum, monomial, one, one.from(0)).map(|()| sum)
        };
        for (before, (variable, quotient)) in divisors.iter().enumerate().rev() {
            let sum = finish(lanes, &mut sums, before + 1)?;
            let multiple = multiples[variable].of(lanes, &sum)?;
            let target = sums.entry(*quotient).or_insert_with(|| lanes.zeros(*dimension));
            lanes.add_multiple(target, 0, one, multiple.from(0))?;
        }
        finish(lanes, &mut sums, 0)
    }
}

impl Evaluation<'_> {
    /// The values of a linear form on the monomials.
    pub fn of(&self, lanes: &mut Lanes<'_, '_>, form: &Vector) -> Result<Vector> {
        let Monomials { standard, reducible } = self.monomials;
        let mut values = lanes.zeros(standard.len() + reducible.len());
        for register in 0..lanes.registers() {
            let (values, form) = (values.register_mut(register), form.register(register));
            standard.iter().for_each(|&(index, monomial)| values[index] = form[monomial]);
        }
        self.normal_forms.apply(lanes, form, &mut values).map(|()| values)
    }
}
