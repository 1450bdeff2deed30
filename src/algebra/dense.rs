//! A polynomial in one variable over K, as integer coordinates times a number that does not matter.
//!
//! Invariants: it is not zero. Let f be the minimal polynomial of a, with the leading coefficient ℓ. By Gauss's lemma, the monic
//! factors of a monic polynomial with the common denominator L have integer coordinates times L·ℓ^(d−1)·f′(a).

use super::division::multiples;
use super::{Division, NumberField, Polynomial, common_denominator};
use crate::arith::integer_polynomials::{derivative, most_bits};
use crate::arith::reconstruction::lowest_terms::Fractions;
use crate::error::Result;
use crate::runtime::Context;
use crate::tuning::lift::CANCELLED_TOGETHER;
use rug::ops::Pow;
use rug::{Complete, Integer};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dense {
    /// Each with d coordinates, the constant first.
    pub coefficients: Vec<Vec<Integer>>,
}

/// An element times the `rows` of another.
fn times(element: &[Integer], rows: &[Vec<Integer>]) -> Vec<Integer> {
    let column = |j: usize| element.iter().zip(rows).fold(Integer::new(), |sum, (x, row)| sum + x * &row[j]);
    (0..rows.len()).map(column).collect()
}

impl Dense {
    /// `polynomial` times its common denominator. Its variable is the one with this index.
    pub fn new(
        field: &NumberField,
        polynomial: &Polynomial,
        variable: usize,
        context: Context<'_>,
    ) -> Result<Self> {
        let (common, len) =
            (common_denominator(polynomial, context)?, polynomial.monomial(0)[variable] as usize + 1);
        let _memory =
            context.reserve((len * field.degree()).saturating_mul(40 + common.significant_digits::<u8>()))?;
        let cofactors =
            context.map(polynomial.denominators(), |own| Ok(common.div_exact_ref(own).complete()))?;
        let mut coefficients = vec![vec![Integer::new(); field.degree()]; len];
        let mut coordinates = polynomial.numerators().iter().zip(polynomial.denominator_indices());
        for monomial in polynomial.monomials() {
            context.check()?;
            for (target, (numerator, &index)) in
                coefficients[monomial[variable] as usize].iter_mut().zip(&mut coordinates)
            {
                *target = (numerator * &cofactors[index as usize]).complete();
            }
        }
        Ok(Self { coefficients })
    }

    pub fn degree(&self) -> usize {
        self.coefficients.len() - 1
    }

    pub fn lead(&self) -> &[Integer] {
        &self.coefficients[self.degree()]
    }

    pub fn most_bits(&self) -> u32 {
        self.coefficients.iter().map(|it| most_bits(it)).max().unwrap_or(0)
    }

    /// The multiple whose leading coefficient is the least positive integer.
    pub fn with_rational_lead(self, field: &NumberField, context: Context<'_>) -> Result<Self> {
        let mut coordinates = self.coefficients.concat();
        if self.lead()[1..].iter().any(|it| !it.is_zero()) {
            let division = Division::new(field, self.lead(), context)?;
            coordinates = division.apply((coordinates, 1.into()), context)?.0;
        }
        let mut content = Integer::new();
        for coordinate in coordinates.iter().rev() {
            if !coordinate.is_divisible(&content) {
                context.check()?;
                content.gcd_mut(coordinate);
            }
        }
        if coordinates[coordinates.len() - field.degree()].is_negative() {
            content = -content;
        }
        let divided = |element: &[Integer]| {
            Ok(element.iter().map(|it| it.div_exact_ref(&content).complete()).collect())
        };
        Ok(Self { coefficients: context.map(coordinates.chunks(field.degree()), divided)? })
    }

    /// For a rational lead: a multiple whose quotients by its monic factors have integer coordinates.
    pub fn ready_for_division(&self, field: &NumberField, context: Context<'_>) -> Result<Self> {
        let rows = &multiples(field, &derivative(field.minimal_polynomial()));
        Ok(Self { coefficients: context.map(&self.coefficients, |element| Ok(times(element, rows)))? })
    }

    /// The quotient of one that is [ready](Self::ready_for_division) by the monic multiple of `divisor`, whose lead is
    /// rational. `None` if that is no factor, or if a coordinate would pass `most_bits`.
    pub fn quotient(
        &self,
        field: &NumberField,
        divisor: &Self,
        most_bits: u32,
        context: Context<'_>,
    ) -> Result<Option<Self>> {
        let (degree, d) = (divisor.degree(), field.degree());
        let Some(top) = self.degree().checked_sub(degree) else { return Ok(None) };
        let _memory = context.reserve(degree * d * d * (40 + divisor.most_bits() as usize / 8))?;
        let rows = context.map(&divisor.coefficients[..degree], |element| Ok(multiples(field, element)))?;
        let scale = field.minimal_polynomial()[d].clone().pow(d as u32 - 1) * &divisor.lead()[0];
        // The quotient takes the place of the upper coefficients, from the top down.
        let mut rest = self.coefficients.clone();
        for k in (0..rest.len()).rev() {
            let mut known = vec![Integer::new(); d];
            for (j, rows) in rows.iter().enumerate().take(k + 1).skip(k.saturating_sub(top)) {
                if d * most_bits as usize > 4096 || j % 64 == 0 {
                    context.check()?;
                }
                for (x, row) in rest[k - j + degree].iter().zip(rows) {
                    known.iter_mut().zip(row).for_each(|(sum, y)| *sum += x * y);
                }
            }
            for (coordinate, known) in rest[k].iter_mut().zip(known) {
                let (part, remainder) = known.div_rem(scale.clone());
                *coordinate -= part;
                let fits = if k < degree {
                    coordinate.is_zero()
                } else {
                    coordinate.significant_bits() <= most_bits
                };
                if !fits || !remainder.is_zero() {
                    return Ok(None);
                }
            }
        }
        Ok(Some(Self { coefficients: rest.split_off(degree) }))
    }

    /// The monic multiple of one whose lead is rational.
    pub fn monic(&self, context: Context<'_>) -> Result<Polynomial> {
        let (lead, degree) = (&self.lead()[0], self.lead().len());
        let is_term = |(_, element): &(usize, &Vec<Integer>)| element.iter().any(|it| !it.is_zero());
        let terms = Vec::from_iter(self.coefficients.iter().enumerate().rev().filter(is_term));
        let exponents = terms.iter().flat_map(|&(power, _)| [power as u32, 0]).collect();
        let coordinates = Vec::from_iter(terms.into_iter().flat_map(|(_, element)| element));
        let lowest = |some: &[&Integer]| {
            Fractions::in_lowest_terms(some.iter().copied().cloned().collect(), lead, lead, context)
        };
        let parts = context.map(coordinates.chunks(CANCELLED_TOGETHER), lowest)?;
        let Fractions { numerators, indices, denominators } =
            Fractions::concatenate(parts.into_iter(), coordinates.len());
        Ok(Polynomial::from_parts((2, degree), exponents, numerators, indices, denominators))
    }
}
