//! Takes [`Sum`]s in a ring with parameters to polynomials with [`Fraction`]s, and back.

use super::budget::{Allocation, Budget};
use super::sum::{Sum, coordinate_index, key_width};
use crate::algebra::{Algebra, Fraction, Polynomial, PolynomialBuilder, Ring};
use crate::error::Result;
use rug::Rational;
use std::rc::Rc;

/// Has `work` compute with fractions within the budget.
fn within<T>(budget: &Budget, ring: &Ring, work: impl FnOnce(Algebra<'_>) -> Result<T>) -> Result<T> {
    let spend = &|products| budget.foresee(products, 0).and_then(|()| budget.spend(products));
    work(Algebra { ring, context: budget.context, spend })
}

/// Whether two polynomials with parameters are equal, however their fractions are written.
pub fn have_equal_values(ring: &Ring, [a, b]: [&Polynomial; 2], budget: &Budget) -> Result<bool> {
    let Some(parameters) = ring.parameter_ring().filter(|_| a.monomials().eq(b.monomials())) else {
        return Ok(false);
    };
    within(budget, parameters, |algebra| {
        for (a, b) in a.fractions().iter().zip(b.fractions()) {
            if !Fraction::sum(&[a.clone(), b.negated()], algebra)?.is_zero() {
                return Ok(false);
            }
        }
        Ok(true)
    })
}

impl<'c> Sum<'c> {
    /// The same with one denominator for each monomial. Otherwise a power would have one for each way to choose its factors.
    pub(super) fn with_fractions_added(self, ring: &Ring) -> Result<Self> {
        if !ring.has_parameters() || self.len() < 2 {
            return Ok(self);
        }
        let budget = Rc::clone(self.budget());
        Self::from_polynomial(ring, &self.finish(ring, &mut Allocation::new(&budget))?, &budget)
    }

    /// Adds a fraction times a monomial of the ring.
    pub fn push_fraction(&mut self, ring: &Ring, monomial: &[u32], fraction: &Fraction) -> Result<()> {
        let (budget, numerator) = (Rc::clone(self.budget()), &*fraction.numerator);
        budget.spend(fraction.parts().map(|part| part.len()).sum())?;
        let divisor = budget.divisors.number_of(&fraction.denominator);
        let converted = ring.field().on_generators(std::slice::from_ref(numerator), budget.context)?;
        let numerator = converted.as_ref().map_or(numerator, |copies| &copies[0]);
        for (term, own) in numerator.monomials().enumerate() {
            let key = [monomial, &own[..ring.parameters().len()], &[divisor]].concat();
            let coordinates = (0..ring.field().degree()).map(|power| numerator.coordinate(term, power));
            self.push_element(ring, &key, coordinates.map(Rational::from))?;
        }
        Ok(())
    }

    /// [`Self::finish`], of a collected sum in a ring with these `parameters`.
    pub(super) fn finish_fractions(
        &self,
        ring: &Ring,
        parameters: &Ring,
        keeper: &mut Allocation,
    ) -> Result<Polynomial> {
        let (width, divisor, budget) = (ring.width(), key_width(ring) - 1, self.budget());
        let (terms, mut fractions) = (Vec::from_iter(self.terms()), Vec::new());
        for run in terms.chunk_by(|(a, _), (b, _)| a[..width] == b[..width] && a[divisor] == b[divisor]) {
            let mut builder = PolynomialBuilder::new(parameters, 0);
            for element in run.chunk_by(|(a, _), (b, _)| a[width..divisor] == b[width..divisor]) {
                keeper.grow(32 * ring.field().degree())?;
                budget.spend(element.len())?;
                builder.push_monomial(&[&element[0].0[width..divisor], &[0]].concat());
                for (term, number) in element {
                    builder.set_coordinate(
                        coordinate_index(ring, &term[divisor + 1..]),
                        Rational::clone(number),
                    );
                }
            }
            let numerator = ring.field().on_powers(builder.finish(), budget.context)?.into();
            fractions.push((
                &run[0].0[..width],
                Fraction { numerator, denominator: budget.divisors.get(run[0].0[divisor]) },
            ));
        }
        let polynomial =
            within(budget, parameters, |algebra| Polynomial::from_fractions(ring, fractions, algebra))?;
        keeper.grow(size_of::<Polynomial>() + polynomial.bytes())?;
        Ok(polynomial)
    }

    /// The inverse of the leading coefficient of a polynomial in a ring with these `parameters`.
    pub fn inverse_of_lead(
        ring: &Ring,
        parameters: &Ring,
        polynomial: &Polynomial,
        budget: &Rc<Budget<'c>>,
    ) -> Result<Self> {
        let inverse = within(budget, parameters, |algebra| match polynomial.fractions().first() {
            Some(lead) => lead.inverse(algebra),
            None => Fraction::whole(PolynomialBuilder::new(parameters, 0).finish()).inverse(algebra),
        })?;
        let mut sum = Self::zero(ring, budget);
        sum.push_fraction(ring, &vec![0; ring.width()], &inverse)?;
        Ok(sum)
    }
}
