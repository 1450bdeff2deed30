//! A rigorous bound on how many primes can divide a nonzero remainder: Lemmas 1 and 4 of `docs/guarantees.md`.
//!
//! Let z be a nonzero coefficient of a remainder. Its *size* S is such that |z| ≤ 2^S under each of the d embeddings of
//! K. Its *denominator* is an ideal that makes it integral, of norm N. If z vanishes modulo the primes of a product M,
//! then log M ≤ S + (log N)/d.
//!
//! Both follow from the matrix alone. A pivot says that the normal form of its lead is minus its tail, with each
//! monomial there replaced by its own normal form. So the bounds for the columns come by induction, from the last
//! pivot to the first. All logarithms are upper bounds.

use super::Method;
use super::denominators::{Factors, highest_power};
use super::logarithm::{LOG_ZERO, log_above, log_count, log_of_sum};
use super::multipliers::Scales;
use super::program::Operands;
use super::sizes::{coefficient_sizes, root_bound};
use crate::algebra::{NumberField, Polynomial, common_denominator};
use crate::error::{Error, ErrorKind, Result};
use crate::f4::symbolic::index::{Column, List, Slot};
use crate::f4::symbolic::matrix::{Matrix, Row};
use crate::f4::trace::Placement;
use crate::runtime::Context;
use crate::tuning::f4::{LEAST_LEN_FOR_SHARED_LISTS, is_worth_layering};
use rug::Integer;
use rustc_hash::FxHashMap;

/// No bound beyond this could be met; refusing it keeps all sums far from overflow.
const GREATEST_BOUND: i64 = 1 << 40;

/// What is known of the polynomials of a claim: the reducers from slot 1 on, and then those that are to vanish.
pub struct Heights<'a> {
    degree: i64,
    /// Whether a sum is bounded by its greatest term times their number, and not by the sum of their bounds.
    is_coarse: bool,
    /// For each polynomial, S of each position in its slot.
    sizes: Vec<Vec<i64>>,
    /// The denominators of the reducers.
    factors: Factors,
    /// For each of the others, log N.
    vanishing_norms: Vec<i64>,
    /// The common rational denominators of all polynomials.
    pub denominators: Vec<Integer>,
    context: Context<'a>,
}

/// The exponents of some factors, which the compiler handles as one vector.
type Exponents = [i32; 8];

/// Bounds on the normal form of each column's monomial. A free column is its own normal form, with S = 0 and N = 1.
struct NormalForms<'a> {
    matrix: &'a Matrix,
    sizes: Vec<i64>,
    /// The exponents in the denominator of any free column, and then in that of each pivot's. Each takes `width` entries.
    exponents: Vec<Exponents>,
    width: usize,
}

/// The lcm of the denominators in the first columns of each list, so that rows with one list read it once. A row that
/// comes after a longer one of its list gets the lcm of that one, which is a multiple of its own.
struct Lcms {
    by_list: FxHashMap<Option<List>, Lcm>,
    /// Shorter rows are read afresh, into `of_short_row`.
    least_len: u32,
    of_short_row: Lcm,
}

#[derive(Default)]
struct Lcm {
    columns_read: usize,
    exponents: Vec<Exponents>,
}

fn too_large() -> Error {
    Error::new(ErrorKind::TooLarge, "the numbers in the exact test could pass 2^30 bits")
}

pub fn bounded(value: i64) -> Result<i64> {
    if value > GREATEST_BOUND { Err(too_large()) } else { Ok(value) }
}

/// The polynomial's index in the claim.
fn polynomial_in(slot: Slot) -> usize {
    slot.index() - 1
}

#[inline]
fn take_lcm(exponents: &mut [Exponents], other: &[Exponents]) {
    for (own, other) in exponents.iter_mut().zip(other) {
        *own = std::array::from_fn(|factor| own[factor].max(other[factor]));
    }
}

impl<'a> Heights<'a> {
    pub fn new(
        field: &NumberField,
        operands: &Operands<'_>,
        method: Method,
        context: Context<'a>,
    ) -> Result<Self> {
        let degree = field.degree();
        let root = root_bound(field);
        let is_coarse = matches!(method, Method::First { .. });
        let measure = |(polynomial, placement): (&Polynomial, &Placement)| {
            Ok((
                coefficient_sizes(polynomial, placement, degree, root, is_coarse),
                common_denominator(polynomial, context)?,
            ))
        };
        let polynomials: Vec<&Polynomial> = operands.polynomials.iter().map(|it| &**it).collect();
        let (sizes, denominators): (Vec<_>, Vec<_>) =
            context.map(polynomials.iter().copied().zip(&operands.placements), measure)?.into_iter().unzip();
        let (of_reducers, of_vanishing) = denominators.split_at(operands.reducers);
        let (reducers, vanishing) = polynomials.split_at(operands.reducers);
        let factors = Factors::new(field, reducers, of_reducers, context)?;
        let norm_for_a = log_above(&field.minimal_polynomial()[degree]);
        let norm = |(polynomial, denominator)| {
            degree as i64 * log_above(denominator) + highest_power(polynomial, degree) * norm_for_a
        };
        let vanishing_norms = vanishing.iter().copied().zip(of_vanishing).map(norm).collect();
        Ok(Self { degree: degree as i64, is_coarse, sizes, factors, vanishing_norms, denominators, context })
    }

    /// How many the denominators have.
    pub fn factors(&self) -> usize {
        self.factors.norms.len()
    }

    pub fn scales(&self, field: &NumberField, operands: &Operands<'_>) -> Scales {
        let slots = operands.polynomials.iter().zip(&self.denominators).zip(&self.sizes);
        Scales::new(
            field,
            slots.map(|((polynomial, denominator), sizes)| (&**polynomial, denominator, &sizes[..])),
        )
    }

    /// For each row, the logarithm of a product of primes that its remainder is not divisible by, unless it is zero.
    pub fn needs(&self, matrix: &Matrix, rows: &[Row]) -> Result<Vec<i64>> {
        let _memory =
            self.context.reserve(8 * (self.factors.norms.len() + 24) * (matrix.pivots.len() + rows.len()))?;
        let normal_forms = self.normal_forms(matrix)?;
        let mut shortest_first: Vec<usize> = (0..rows.len()).collect();
        shortest_first.sort_by_key(|&index| rows[index].len);
        let mut lcms = Lcms::new(matrix, self.is_coarse);
        let mut needs = vec![0; rows.len()];
        for index in shortest_first {
            self.context.check()?;
            let row = &rows[index];
            let of_lead = row.lead.some().map_or(LOG_ZERO, |lead| normal_forms.sizes[lead]);
            let size = self.size_of_sum(row, &normal_forms, Some(of_lead));
            let norm = self.norm_of_remainder(row, &normal_forms, &mut lcms);
            // The division rounds down, so one unit is added. The product must then pass the bound.
            needs[index] = (size + bounded(norm / self.degree)? + 1).max(0) + 1;
        }
        Ok(needs)
    }

    fn normal_forms<'m>(&self, matrix: &'m Matrix) -> Result<NormalForms<'m>> {
        let width = self.factors.norms.len().div_ceil(8);
        let exponents = vec![Exponents::default(); (1 + matrix.pivots.len()) * width];
        let mut forms = NormalForms { matrix, sizes: vec![0; matrix.columns], exponents, width };
        let mut lcms = Lcms::new(matrix, self.is_coarse);
        for group in matrix.groups.iter().rev() {
            self.context.check()?;
            for pivot in matrix.group(group) {
                forms.sizes[pivot.lead] = bounded(self.size_of_sum(pivot, &forms, None))?;
                let below = lcms.of_tail(pivot, &forms);
                let own = &self.factors.exponents[polynomial_in(pivot.slot)];
                let start = forms.start(pivot.lead);
                let exponents = forms.exponents[start..start + width].as_flattened_mut();
                for ((exponent, &below), own) in exponents.iter_mut().zip(below.as_flattened()).zip(own) {
                    *exponent = (i64::from(below) + own).try_into().map_err(|_| too_large())?;
                }
            }
        }
        Ok(forms)
    }

    /// S for the tail with each monomial replaced by its normal form, plus a term of the size `other`.
    fn size_of_sum(&self, row: &Row, forms: &NormalForms<'_>, other: Option<i64>) -> i64 {
        let tail = forms.matrix.tail(row).iter().zip(&self.sizes[polynomial_in(row.slot)]);
        let terms = tail.map(|(&column, size)| size + forms.sizes[column]).chain(other);
        if self.is_coarse {
            terms.fold(LOG_ZERO, i64::max) + log_count(row.len as usize + usize::from(other.is_some()))
        } else {
            log_of_sum(terms)
        }
    }

    /// log N for every coefficient of a row's remainder.
    fn norm_of_remainder(&self, row: &Row, forms: &NormalForms<'_>, lcms: &mut Lcms) -> i64 {
        let polynomial = polynomial_in(row.slot);
        let mut exponents =
            Vec::from_iter(lcms.of_tail(row, forms).as_flattened().iter().copied().map(i64::from));
        let mut other_norm = 0;
        match self.factors.exponents.get(polynomial) {
            Some(own) => exponents.iter_mut().zip(own).for_each(|(exponent, own)| *exponent += own),
            None => other_norm = self.vanishing_norms[polynomial - self.factors.exponents.len()],
        }
        if let Some(lead) = row.lead.some() {
            let of_lead = forms.denominator(lead).as_flattened();
            exponents.iter_mut().zip(of_lead).for_each(|(own, &other)| *own = i64::from(other).max(*own));
        }
        let norms =
            exponents.iter().zip(&self.factors.norms).map(|(exponent, &norm)| exponent.saturating_mul(norm));
        norms.fold(other_norm, i64::saturating_add)
    }
}

impl NormalForms<'_> {
    /// Where the exponents of a column begin.
    #[inline]
    fn start(&self, column: Column) -> usize {
        (column.index() + 1).saturating_sub(self.matrix.free) * self.width
    }

    #[inline]
    fn denominator(&self, column: Column) -> &[Exponents] {
        &self.exponents[self.start(column)..][..self.width]
    }
}

impl Lcms {
    /// Coarse bounds must stay what they were when their primes were noted.
    fn new(matrix: &Matrix, is_coarse: bool) -> Self {
        let shares_lists = is_worth_layering(matrix.entries(), matrix.lists.len());
        let least_len = match (is_coarse, shares_lists) {
            (true, _) => 0,
            (false, true) => LEAST_LEN_FOR_SHARED_LISTS,
            (false, false) => u32::MAX,
        };
        Self { by_list: FxHashMap::default(), least_len, of_short_row: Lcm::default() }
    }

    fn of_tail(&mut self, row: &Row, forms: &NormalForms<'_>) -> &[Exponents] {
        let lcm = if row.len < self.least_len {
            self.of_short_row.columns_read = 0;
            self.of_short_row.exponents.clear();
            &mut self.of_short_row
        } else {
            // An empty list may start where another does.
            self.by_list.entry((row.len > 0).then_some(row.list)).or_default()
        };
        lcm.exponents.resize(forms.width, Exponents::default());
        for &column in forms.matrix.tail(row).iter().skip(lcm.columns_read) {
            take_lcm(&mut lcm.exponents, forms.denominator(column));
        }
        lcm.columns_read = lcm.columns_read.max(row.len as usize);
        &lcm.exponents
    }
}
