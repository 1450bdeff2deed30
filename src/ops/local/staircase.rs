//! The monomials that no lead of a standard basis divides.

use crate::algebra::hilbert::{self, Numerator, support};
use crate::algebra::{MAX_EXPONENT, Polynomial, unbounded_variable};
use crate::error::Result;
use crate::limits::exponent_overflow;
use crate::ops::Submodule;
use crate::runtime::Context;
use rug::Integer;

pub struct Staircase<'m> {
    variables: usize,
    /// For each unit vector, the exponents of its minimal leads.
    leads: Vec<Vec<&'m [u32]>>,
}

impl<'m> Staircase<'m> {
    pub fn new(span: Submodule<'_>, minimal_leads: impl Iterator<Item = &'m [u32]>) -> Self {
        let (variables, mut leads) = (span.ring.variable_count(), vec![Vec::new(); span.rank.max(1)]);
        for lead in minimal_leads {
            leads[lead[variables].saturating_sub(1) as usize].push(&lead[..variables]);
        }
        Self { variables, leads }
    }

    pub fn of(span: Submodule<'_>, basis: &'m [Polynomial]) -> Self {
        Self::new(span, basis.iter().map(|element| element.monomial(0)))
    }

    pub fn is_finite(&self) -> bool {
        self.leads.iter().all(|leads| unbounded_variable(self.variables, leads.iter().copied()).is_none())
    }

    /// That of the Hilbert series in which the variables have these weights.
    fn numerator(&self, weights: &[u32], context: Context<'_>) -> Result<Numerator> {
        let weighted = |lead: &&[u32]| {
            let scaled = lead
                .iter()
                .zip(weights)
                .map(|(exponent, &weight)| exponent.checked_mul(weight).filter(|&it| it <= MAX_EXPONENT));
            scaled
                .collect::<Option<Vec<u32>>>()
                .map(|exponents| support(&exponents))
                .ok_or_else(exponent_overflow)
        };
        self.leads.iter().try_fold(Numerator::new(), |sum, leads| {
            hilbert::sum(
                sum,
                hilbert::numerator(leads.iter().map(weighted).collect::<Result<_>>()?, context)?,
            )
        })
    }

    /// The least degree that no product of a standard monomial and a variable reaches, if they are finitely many.
    pub fn bound(&self, weights: &[u32], context: Context<'_>) -> Result<Option<u64>> {
        if !self.is_finite() {
            return Ok(None);
        }
        // The series is then a polynomial, and the numerator is that times each 1 − t^weight.
        let all = || weights.iter().map(|&weight| u64::from(weight));
        let top = self.numerator(weights, context)?.last().map(|(degree, _)| degree - all().sum::<u64>());
        Ok(Some(top.map_or(0, |top| top + all().fold(0, u64::max)) + 1))
    }

    /// Their number, if it is finite.
    pub fn count(&self, context: Context<'_>) -> Result<Option<Integer>> {
        if !self.is_finite() {
            return Ok(None);
        }
        let at_one = hilbert::order_at_one(&self.numerator(&vec![1; self.variables], context)?, context)?;
        Ok(Some(at_one.map_or_else(Integer::new, |(_, count)| count)))
    }
}
