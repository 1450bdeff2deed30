//! Bounds on the numerator of a remainder: the lemma of `docs/parameters.md`.
//!
//! Each coefficient has a *profile*: the exponent of each factor in its denominator, its degree in each parameter and in all, and
//! the exponents of the ideal that clears its numerator, less those of its factors. A product adds profiles, and a sum takes their
//! maximum. Its *size* is the logarithm of the numerator's norm, less those of the factors. Both go by induction over the pivots.

use crate::algebra::{NumberField, Polynomial, Ring, common_denominator, distinct_factors};
use crate::error::Result;
use crate::f4::symbolic::index::Slot;
use crate::f4::symbolic::matrix::{Matrix, Row};
use crate::f4::trace::Placement;
use crate::runtime::{Context, Memory};
use crate::verify::denominators::Factors;
use crate::verify::height::bounded;
use crate::verify::logarithm::{LOG_ZERO, log_of_sum};
use crate::verify::sizes::{coefficient_sizes, root_bound};
use rustc_hash::FxHashMap;

/// What holds of every coefficient of a remainder, once it is multiplied by its denominator.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bound {
    /// In each parameter.
    pub degrees: Vec<i64>,
    pub total_degree: i64,
    /// The logarithm of a product of primes that does not divide it, unless it is zero.
    pub need: i64,
}

#[derive(Clone)]
struct Measure {
    size: i64,
    profile: Vec<i64>,
}

pub struct Bounds<'c> {
    /// For each position of each slot; `None` for zero.
    slots: Vec<Vec<Option<Measure>>>,
    /// Those of the factors as polynomials, with no exponents of factors in their profiles.
    factors: Vec<Measure>,
    /// The logarithms of the norms of the ideals.
    norms: Vec<i64>,
    ring: &'c Ring,
    context: Context<'c>,
    _memory: Memory<'c>,
}

/// In each parameter, and in all.
fn degrees(polynomial: &Polynomial, parameters: usize) -> Vec<i64> {
    let total = polynomial.monomials().map(|it| it.iter().map(|&exponent| i64::from(exponent)).sum()).max();
    polynomial.degrees(parameters).into_iter().map(i64::from).chain([total.unwrap_or(0)]).collect()
}

/// At least the logarithm of the sum of the absolute values of the coefficients, under every embedding.
fn log_of_norm(polynomial: &Polynomial, field: &NumberField, root: i64) -> i64 {
    let size = polynomial.len() as u32;
    let whole = &Placement { slot: Slot(0), size, positions: (0..size).collect() };
    log_of_sum(coefficient_sizes(polynomial, whole, field.degree(), root, false).into_iter())
}

impl Measure {
    /// Adds a multiple of `other` to the size and to the end of the profile.
    fn add_multiple(&mut self, factor: i64, other: &Self) -> Result<()> {
        let entries = self.profile.iter_mut().rev().zip(other.profile.iter().rev());
        for (own, other) in entries.chain([(&mut self.size, &other.size)]) {
            *own = own.saturating_add(factor.saturating_mul(*other));
            bounded(own.saturating_abs())?;
        }
        Ok(())
    }
}

impl<'c> Bounds<'c> {
    pub fn new(
        ring: &'c Ring,
        polynomials: &[Polynomial],
        placements: &[Placement],
        context: Context<'c>,
    ) -> Result<Self> {
        let (field, parameters, root) = (ring.field(), ring.parameters().len(), root_bound(ring.field()));
        let factors = distinct_factors(polynomials);
        let index_of = FxHashMap::from_iter(factors.iter().copied().zip(0usize..));
        let numerators = polynomials.iter().flat_map(Polynomial::fractions).map(|it| &it.numerator);
        let parts = Vec::from_iter(factors.iter().copied().chain(numerators).map(|it| &**it));
        let denominators = context.map(&parts, |part| common_denominator(part, context))?;
        let Factors { norms, exponents } = Factors::new(field, &parts, &denominators, context)?;
        let positions: usize = placements.iter().map(|it| it.size as usize).sum();
        let _memory =
            context.reserve(positions.saturating_mul(24 * (factors.len() + parameters + norms.len() + 8)))?;
        let measure = |(part, exponents): (&Polynomial, Vec<i64>)| {
            Ok(Measure {
                size: log_of_norm(part, field, root),
                profile: [degrees(part, parameters), exponents].concat(),
            })
        };
        let mut of_factors = context.map(parts.into_iter().zip(exponents), measure)?;
        let mut of_numerators = of_factors.split_off(factors.len()).into_iter();

        let mut slots = vec![Vec::new()];
        for (polynomial, placement) in polynomials.iter().zip(placements) {
            context.check()?;
            let mut measures = Vec::new();
            for (fraction, numerator) in polynomial.fractions().iter().zip(of_numerators.by_ref()) {
                let mut measure =
                    Measure { profile: [vec![0; factors.len()], numerator.profile].concat(), ..numerator };
                for (factor, exponent) in fraction.denominator.powers() {
                    measure.profile[index_of[factor]] += i64::from(*exponent);
                    measure.add_multiple(-i64::from(*exponent), &of_factors[index_of[factor]])?;
                }
                measures.push(measure);
            }
            let mut slot = vec![None; placement.size as usize];
            placement.positions.iter().rev().for_each(|&position| slot[position as usize] = measures.pop());
            slots.push(slot);
        }
        Ok(Self { slots, factors: of_factors, norms, ring, context, _memory })
    }

    fn width(&self) -> usize {
        self.factors.len() + self.ring.parameters().len() + 1 + self.norms.len()
    }

    /// For each row; `None` if its remainder has no term at all.
    pub fn of_rows(&self, matrix: &Matrix, rows: &[Row]) -> Result<Vec<Option<Bound>>> {
        let width = self.width();
        let _memory = self.context.reserve(matrix.columns.saturating_mul(8 * width + 64))?;
        let mut forms = vec![Some(Measure { size: 0, profile: vec![0; width] }); matrix.columns];
        for pivot in matrix.groups.iter().rev().flat_map(|group| matrix.group(group)) {
            forms[pivot.lead] = self.of_tail(matrix, pivot, &forms, None)?;
        }
        let of_row = |row: &Row| {
            let lead = row.lead.some().and_then(|lead| forms[lead].as_ref());
            self.of_tail(matrix, row, &forms, lead)?.map(|measure| self.bound(measure)).transpose()
        };
        rows.iter().map(of_row).collect()
    }

    /// That of a tail with each monomial replaced by its normal form, plus `other`.
    fn of_tail(
        &self,
        matrix: &Matrix,
        row: &Row,
        forms: &[Option<Measure>],
        other: Option<&Measure>,
    ) -> Result<Option<Measure>> {
        self.context.check()?;
        let pairs = matrix.tail(row).iter().zip(&self.slots[row.slot]);
        let products =
            pairs.filter_map(|(&column, coefficient)| coefficient.as_ref().zip(forms[column].as_ref()));
        let size = log_of_sum(products.clone().map(|(a, b)| a.size + b.size).chain(other.map(|it| it.size)));
        if size == LOG_ZERO {
            return Ok(None);
        }
        let mut profile = other.map_or_else(|| vec![i64::MIN; self.width()], |it| it.profile.clone());
        for (a, b) in products {
            profile
                .iter_mut()
                .zip(a.profile.iter().zip(&b.profile))
                .for_each(|(it, (a, b))| *it = (a + b).max(*it));
        }
        profile.iter().chain([&size]).try_for_each(|it| bounded(it.abs()).map(drop))?;
        Ok(Some(Measure { size, profile }))
    }

    fn bound(&self, mut measure: Measure) -> Result<Bound> {
        for (index, factor) in self.factors.iter().enumerate() {
            measure.add_multiple(measure.profile[index], factor)?;
        }
        let parameters = self.ring.parameters().len();
        let (degrees, exponents) = measure.profile[self.factors.len()..].split_at(parameters + 1);
        let norm = exponents
            .iter()
            .zip(&self.norms)
            .map(|(it, &norm)| it.saturating_mul(norm))
            .fold(0, i64::saturating_add);
        // The division rounds down, so one unit is added. The product must then pass the bound.
        let need = (measure.size + bounded(norm / self.ring.field().degree() as i64)? + 1).max(0) + 1;
        Ok(Bound { degrees: degrees[..parameters].to_vec(), total_degree: degrees[parameters], need })
    }
}
