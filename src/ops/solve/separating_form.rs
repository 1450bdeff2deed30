//! The search for a linear form t that takes a different value at each point, and the multiplication by it.
//!
//! t is a new, last variable in `dp`, so that its multiplication can mostly be read off the basis. Small coefficients keep
//! the representation short. Invariant: the form depends on the input alone, unless a prime is unlucky.

use super::Attempt;
use crate::algebra::{MonomialOrder, Polynomial, PolynomialBuilder, Ring, unbounded_variable, unchanged};
use crate::error::{Error, ErrorKind, Result};
use crate::f4::trace::Trace;
use crate::f4::{Goal, Job};
use crate::modular::{Settings, Source};
use crate::ops::invariants;
use crate::quotient::Table;
use crate::quotient::parametrisation::{Classes, classes, count_values};
use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};

/// A form with coefficients of this size fails to separate two given points once in so many times.
const GENERIC_RANGE: i64 = 1 << 60;

/// The generators in a ring with the variable t, and last of them t less the form.
pub struct Extension {
    pub ring: Ring,
    pub equations: Vec<Polynomial>,
    pub form: Vec<i64>,
}

/// An ideal with a form that separates its points.
pub struct Separated {
    pub extension: Extension,
    pub classes: Classes,
    /// `None` if there is no point.
    pub table: Option<(Table, Trace)>,
}

#[expect(clippy::large_enum_variant, reason = "there is one at a time")]
enum Quotient {
    Zero,
    Finite(Table, Trace),
    /// Or the primes were unlucky.
    Infinite,
}

impl Extension {
    pub fn job(&self, is_whole: bool) -> Job<'_> {
        Job { ring: &self.ring, polynomials: &self.equations, goal: Goal::Border { is_whole } }
    }
}

impl Separated {
    pub fn is_radical(&self) -> bool {
        self.classes.iter().all(|&(multiplicity, _)| multiplicity == 1)
    }
}

/// Distinct coefficients, none of them zero, up to `range` in size. That must be at least their number.
fn random_form(variables: usize, range: i64, seed: u64) -> Vec<i64> {
    let (mut random, mut seen) = (SmallRng::seed_from_u64(seed), rustc_hash::FxHashSet::from_iter([0]));
    std::iter::repeat_with(|| random.random_range(-range..=range))
        .filter(|&it| seen.insert(it))
        .take(variables)
        .collect()
}

impl Attempt<'_, '_> {
    fn extend(&self, form: Vec<i64>) -> Result<Extension> {
        let (context, variables) = (self.solver.context, form.len());
        let ring = self.span.ring.with_order(MonomialOrder::standard_degrevlex(variables + 1));
        let _memory = context.reserve(self.span.generators.iter().map(Polynomial::bytes).sum())?;
        let mut equations = context.map(self.span.generators, |it| it.moved(&ring, unchanged, context))?;
        let mut builder = PolynomialBuilder::new(&ring, variables + 1);
        for (variable, coefficient) in
            form.iter().map(|it| -it).chain([1]).enumerate().filter(|&(_, it)| it != 0)
        {
            builder.push_monomial(&Vec::from_iter((0..ring.width()).map(|it| u32::from(it == variable))));
            builder.set_coordinate(0, coefficient.into());
        }
        equations.push(builder.finish());
        Ok(Extension { ring, equations, form })
    }

    fn quotient(&mut self, job: &Job<'_>) -> Result<Quotient> {
        let (plan, variables) = (self.solver.plan(job, self.number)?, job.ring.variable_count());
        let leads = || plan.skeleton.leads().flatten();
        if leads().any(|lead| lead.iter().all(|&exponent| exponent == 0)) {
            return Ok(Quotient::Zero);
        }
        if unbounded_variable(variables, leads()).is_some() {
            return Ok(Quotient::Infinite);
        }
        let is_whole = job.goal == Goal::Border { is_whole: true };
        let (table, trace) =
            Table::new(job.ring, (&plan.skeleton, plan.trace), is_whole, self.solver.context)?;
        Ok(Quotient::Finite(table, trace))
    }

    /// How many values a form takes, with what else has been found of it. The count is `None` if there is no table.
    fn try_form(&mut self, form: Vec<i64>) -> Result<(Extension, Quotient, Option<usize>)> {
        let extension = self.extend(form)?;
        let quotient = self.quotient(&extension.job(false))?;
        let Quotient::Finite(table, trace) = &quotient else { return Ok((extension, quotient, None)) };
        let _memory = self.solver.context.reserve(table.bytes() + trace.bytes())?;
        let source = Source { trace, inputs: &Vec::from_iter(&extension.equations) };
        let values = self.solver.sample(source, &|lanes, outputs| count_values(table, lanes, outputs))?;
        Ok((extension, quotient, values))
    }

    /// `None` if the primes were unlucky.
    pub(super) fn separate(&mut self, settings: &Settings) -> Result<Option<Separated>> {
        let variables = self.span.ring.variable_count();
        let mut form = Vec::from_iter((1..=variables).map(|it| i64::from(it == variables)));
        // The forms that fell short of the dimension with their counts, and the count of a generic one.
        let (mut tried, mut points) = (Vec::new(), None);
        let mut range = 2 * variables as i64;
        loop {
            let (extension, values) = match self.try_form(form)? {
                (extension, Quotient::Finite(table, trace), Some(values)) if values == table.dimension => {
                    return Ok(Some(Separated {
                        extension,
                        classes: vec![(1, values)],
                        table: Some((table, trace)),
                    }));
                }
                (extension, _, Some(values)) => (extension, values),
                (extension, Quotient::Zero, _) => {
                    return Ok(Some(Separated { extension, classes: Vec::new(), table: None }));
                }
                (_, Quotient::Infinite, _) => return self.refuse_dimension(settings).map(|()| None),
                (.., None) => return Ok(None),
            };
            let seed = extension.job(false).fingerprint(self.solver.context)?;
            tried.push((values, extension.form));
            // Most ideals are radical, and the second form shows it.
            if variables == 1 {
                points = Some(values);
            } else if tried.len() == 2 {
                let (.., Some(values)) = self.try_form(random_form(variables, GENERIC_RANGE, seed))? else {
                    return Ok(None);
                };
                points = Some(values);
            }
            if let Some(index) =
                tried.iter().position(|&(values, _)| points.is_some_and(|points| values >= points))
            {
                let (points, form) = tried.swap_remove(index);
                return self.with_multiplicities(form, points);
            }
            if range > GENERIC_RANGE {
                return Ok(None);
            }
            (form, range) = (random_form(variables, range, seed), 4 * range);
        }
    }

    fn with_multiplicities(&mut self, form: Vec<i64>, points: usize) -> Result<Option<Separated>> {
        let extension = self.extend(form)?;
        let Quotient::Finite(table, trace) = self.quotient(&extension.job(true))? else { return Ok(None) };
        let _memory = self.solver.context.reserve(table.bytes() + trace.bytes())?;
        let source = Source { trace: &trace, inputs: &Vec::from_iter(&extension.equations) };
        let classes =
            self.solver.sample(source, &|lanes, outputs| classes(&table, lanes, outputs, points))?;
        Ok(classes.map(|classes| Separated { extension, classes, table: Some((table, trace)) }))
    }

    /// Fails unless the dimension is zero after all.
    fn refuse_dimension(&self, settings: &Settings) -> Result<()> {
        let seed = settings.seed.wrapping_add(self.number as u64);
        let settings = &Settings { checkpoint: None, is_intermediate: true, seed, ..settings.clone() };
        match invariants(self.span, settings, self.solver.context)?.0.dimension {
            ..=0 => Ok(()),
            dimension => Err(Error::new(
                ErrorKind::InvalidInput,
                format!(
                    "the ideal has dimension {dimension}, so its solutions are infinitely many; it must have dimension 0"
                ),
            )),
        }
    }
}
