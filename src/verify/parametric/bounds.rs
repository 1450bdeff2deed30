//! Bounds on the numerator of a remainder: the lemma of `docs/parameters.md`.
//!
//! Each coefficient has a *profile*: the exponent of each factor in its denominator, that of one integer, and its degree in each
//! parameter and in all. A product adds profiles, and a sum takes their maximum. Its *size* is the logarithm of the numerator's
//! norm, less those of the factors. Both go by induction over the pivots, as in the test without parameters.

use crate::algebra::{NumberField, Polynomial, Ring, common_denominator, distinct_factors};
use crate::error::Result;
use crate::f4::symbolic::index::Slot;
use crate::f4::symbolic::matrix::{Matrix, Row};
use crate::f4::trace::Placement;
use crate::limits::check_number_bits;
use crate::runtime::{Context, Memory};
use crate::verify::height::bounded;
use crate::verify::logarithm::{LOG_ZERO, log_above, log_of_sum};
use crate::verify::sizes::{coefficient_sizes, root_bound};
use rug::Integer;
use rug::ops::Pow;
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
    /// For each factor and then the integer, made integral: its degrees, and the logarithm of its norm.
    divisors: Vec<(Vec<i64>, i64)>,
    parameters: usize,
    context: Context<'c>,
    _memory: Memory<'c>,
}

/// In each parameter, and in all.
fn degrees(polynomial: &Polynomial, parameters: usize) -> Vec<i64> {
    let greatest = |of: &dyn Fn(&[u32]) -> i64| polynomial.monomials().map(of).max().unwrap_or(0);
    let each = (0..parameters).map(|parameter| greatest(&|it| it[parameter].into()));
    each.chain([greatest(&|it| it.iter().map(|&exponent| i64::from(exponent)).sum())]).collect()
}

/// At least the logarithm of the sum of the absolute values of the coefficients, under every embedding.
fn log_of_norm(polynomial: &Polynomial, field: &NumberField, root: i64) -> i64 {
    let size = polynomial.len() as u32;
    let whole = &Placement { slot: Slot(0), size, positions: (0..size).collect() };
    log_of_sum(coefficient_sizes(polynomial, whole, field.degree(), root, false).into_iter())
}

impl<'c> Bounds<'c> {
    pub fn new(
        ring: &Ring,
        polynomials: &[Polynomial],
        placements: &[Placement],
        context: Context<'c>,
    ) -> Result<Self> {
        let (field, parameters, root) = (ring.field(), ring.parameters().len(), root_bound(ring.field()));
        let factors = distinct_factors(polynomials);
        let positions: usize = placements.iter().map(|it| it.size as usize).sum();
        let _memory = context.reserve(positions.saturating_mul(8 * (factors.len() + parameters + 8)))?;
        // It makes the powers of a integral.
        let for_a = field.minimal_polynomial()[field.degree()].clone().pow(field.degree() as u32 - 1);
        let clearing = |part: &Polynomial| {
            let has_a =
                part.numerators().chunks(field.degree()).flat_map(|it| &it[1..]).any(|it| !it.is_zero());
            common_denominator(part, context).map(|it| if has_a { it * &for_a } else { it })
        };
        let facts = context
            .map(&factors, |it| Ok((clearing(it)?, degrees(it, parameters), log_of_norm(it, field, root))))?;
        let index_of = FxHashMap::from_iter(factors.iter().copied().zip(0usize..));

        let measure_all = |(polynomial, placement): (&Polynomial, &Placement)| {
            let (mut slot, mut integer) = (vec![None; placement.size as usize], Integer::from(1));
            for (&position, fraction) in
                placement.positions.iter().rev().zip(polynomial.fractions().iter().rev())
            {
                context.check()?;
                let (mut size, mut left) =
                    (log_of_norm(&fraction.numerator, field, root), clearing(&fraction.numerator)?);
                let (mut profile, mut own) =
                    (vec![0; factors.len()], degrees(&fraction.numerator, parameters));
                for (factor, exponent) in fraction.denominator.powers() {
                    let ((multiple, degrees, norm), power) = (&facts[index_of[factor]], i64::from(*exponent));
                    profile[index_of[factor]] += power;
                    size -= bounded(norm.abs().saturating_mul(power))? * norm.signum();
                    for (own, degree) in own.iter_mut().zip(degrees) {
                        *own -= bounded(degree.saturating_mul(power))?;
                    }
                    // What makes the factor integral goes to the numerator too.
                    let cancelled =
                        multiple.clone().pow_mod(&Integer::from(power), &left).unwrap_or_default().gcd(&left);
                    left /= cancelled;
                }
                profile.push((left != 1).into());
                profile.extend(own);
                integer.lcm_mut(&left);
                slot[position as usize] = Some(Measure { size, profile });
            }
            Ok((slot, integer))
        };
        let (mut slots, mut integer) = (vec![Vec::new()], Integer::from(1));
        for (slot, own) in context.map(polynomials.iter().zip(placements), measure_all)? {
            context.check()?;
            slots.push(slot);
            integer.lcm_mut(&own);
            check_number_bits(integer.significant_bits().into())?;
        }
        let of_factors =
            facts.into_iter().map(|(multiple, degrees, norm)| (degrees, log_above(&multiple) + norm));
        let divisors = of_factors.chain([(vec![0; parameters + 1], log_above(&integer))]).collect();
        Ok(Self { slots, divisors, parameters, context, _memory })
    }

    /// For each row; `None` if its remainder has no term at all.
    pub fn of_rows(&self, matrix: &Matrix, rows: &[Row]) -> Result<Vec<Option<Bound>>> {
        let width = self.divisors.len() + self.parameters + 1;
        let _memory = self.context.reserve(matrix.columns.saturating_mul(8 * width + 64))?;
        let mut forms = vec![Some(Measure { size: 0, profile: vec![0; width] }); matrix.columns];
        for pivot in matrix.groups.iter().rev().flat_map(|group| matrix.group(group)) {
            forms[pivot.lead] = self.of_tail(matrix, pivot, &forms, None)?;
        }
        let of_row = |row: &Row| {
            let lead = row.lead.some().and_then(|lead| forms[lead].as_ref());
            self.of_tail(matrix, row, &forms, lead)?.map(|measure| self.bound(&measure)).transpose()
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
        let mut profile = other.map_or_else(
            || vec![i64::MIN; self.divisors.len() + self.parameters + 1],
            |it| it.profile.clone(),
        );
        for (a, b) in products {
            profile
                .iter_mut()
                .zip(a.profile.iter().zip(&b.profile))
                .for_each(|(it, (a, b))| *it = (a + b).max(*it));
        }
        profile.iter().chain([&size]).try_for_each(|it| bounded(it.abs()).map(drop))?;
        Ok(Some(Measure { size, profile }))
    }

    fn bound(&self, Measure { size, profile }: &Measure) -> Result<Bound> {
        let (exponents, degrees) = profile.split_at(self.divisors.len());
        let (mut degrees, mut need) = (degrees.to_vec(), *size);
        for (&exponent, (own, norm)) in exponents.iter().zip(&self.divisors) {
            need += bounded(exponent.saturating_mul(*norm))?;
            for (degree, own) in degrees.iter_mut().zip(own) {
                *degree += bounded(exponent.saturating_mul(*own))?;
            }
        }
        let total_degree = degrees.pop().unwrap_or(0);
        Ok(Bound { degrees, total_degree, need: need.max(0) + 1 })
    }
}
