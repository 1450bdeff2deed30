//! The other route to a result with parameters: the trace is replayed on the fractions themselves.
//!
//! Its cost does not grow with the degrees, so it wins on few terms of high degree, and where there is little to reduce. It takes no
//! gcd. Invariant: it gives a result only if that is shown to be in lowest terms as it stands.

use super::{Plan, Solver};
use crate::algebra::{Algebra, Polynomial, distinct_factors, point_of_place};
use crate::arith::field::prime::PrimeField;
use crate::arith::univariate::gcd_with_checks;
use crate::error::{ErrorKind, Result};
use crate::f4::{FractionSlots, Job};

/// Whether two polynomials are seen to be coprime. A common factor would have some parameter, and so would show when the others
/// get values at which the degrees stay.
fn are_coprime(
    [a, b]: [&Polynomial; 2],
    (field, root): (PrimeField, u32),
    algebra: Algebra<'_>,
) -> Result<bool> {
    let point = point_of_place(field, algebra.ring.variable_count());
    for parameter in 0..point.len() {
        let range = |it: &Polynomial| {
            let exponents = || it.monomials().map(|monomial| monomial[parameter] as usize);
            (exponents().min().unwrap_or(0), exponents().max().unwrap_or(0))
        };
        let [(low, high), (other_low, other_high)] = [a, b].map(range);
        if low.min(other_low) > 0 {
            return Ok(false);
        }
        if low == high || other_low == other_high {
            continue;
        }
        (algebra.spend)(
            (high - low).saturating_mul(other_high - other_low) / 4 + (a.len() + b.len()) * point.len(),
        )?;
        let _memory = algebra.context.reserve(8 * (high + other_high))?;
        let on_line = |it: &Polynomial| {
            let ((low, high), coefficients) = (range(it), it.evaluate_coefficients(field, root)?);
            let mut dense = vec![0; high - low + 1];
            for (monomial, coefficient) in it.monomials().zip(coefficients) {
                let others = (0..point.len())
                    .filter(|&it| it != parameter)
                    .map(|it| field.pow(point[it], monomial[it].into()));
                let sum = &mut dense[monomial[parameter] as usize - low];
                *sum = field.add(*sum, others.fold(coefficient, |product, power| field.mul(product, power)));
            }
            (dense[high - low] != 0).then_some(dense)
        };
        let Some((a, b)) = on_line(a).zip(on_line(b)) else { return Ok(false) };
        if gcd_with_checks(field, &a, &b, || algebra.context.check())?.len() > 1 {
            return Ok(false);
        }
    }
    Ok(true)
}

fn results(
    job: &Job<'_>,
    plan: &Plan,
    place: (PrimeField, u32),
    algebra: Algebra<'_>,
) -> Result<Option<Vec<Polynomial>>> {
    let slots = FractionSlots::new(plan.trace.slots, job.polynomials.iter().zip(&plan.trace.inputs), algebra);
    let Some(tails) = slots.replay(&plan.trace)? else { return Ok(None) };
    let fractions = tails.into_iter().flatten().map(|fraction| fraction.cancelled(algebra));
    let results = plan.with_fractions(job.ring, fractions.collect::<Result<_>>()?, algebra)?;
    let factors = distinct_factors(&results);
    let of_factors =
        (0..factors.len()).flat_map(|i| (0..i).map(move |j| (i, j))).map(|(i, j)| [factors[i], factors[j]]);
    let fractions = results.iter().flat_map(Polynomial::fractions);
    for [a, b] in
        of_factors.chain(fractions.flat_map(|it| it.parts().skip(1).map(|factor| [&it.numerator, factor])))
    {
        (algebra.spend)(a.len() + b.len())?;
        if b.is_constant() || !are_coprime([a, b], place, algebra)? {
            return Ok(None);
        }
    }
    Ok(Some(results))
}

impl Solver<'_> {
    /// `None` if the route fails, or takes more work than `budget`.
    pub(super) fn by_sparse_route(
        &mut self,
        job: &Job<'_>,
        plan: &Plan,
        algebra: Algebra<'_>,
        budget: u64,
    ) -> Result<Option<Vec<Polynomial>>> {
        let place = self.primes.narrow_place(job.polynomials, self.context)?;
        match self
            .context
            .tentatively(|| algebra.within(budget, |algebra| results(job, plan, place, algebra)))
        {
            Err(error)
                if error.is_over_budget()
                    || matches!(error.kind(), ErrorKind::MemoryLimit | ErrorKind::TooLarge) =>
            {
                Ok(None)
            }
            outcome => outcome,
        }
    }
}
