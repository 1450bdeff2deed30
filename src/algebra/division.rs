//! Division of many elements of Z[a] by one, as an integer matrix over one denominator.

use super::NumberField;
use crate::arith::divisors::{keep_divisors_of, make_coprime};
use crate::arith::linear::first_row_of_inverse;
use crate::error::Result;
use crate::runtime::Context;
use crate::tuning::arith::CHEAP_GCD_BITS;
use rug::Integer;
use rug::ops::Pow;

pub struct Division {
    /// Row i has the coordinates of a^i over the divisor, times `denominator`.
    rows: Vec<Vec<Integer>>,
    /// Positive.
    denominator: Integer,
    /// A divisor of that, modulo which the coordinates of any quotient are unit multiples of its first.
    proportional: Integer,
}

/// The rows ℓ^(d−1)·a^i·`element`, for i < d. With ℓ the leading coefficient of f, they are integral.
pub(super) fn multiples(field: &NumberField, element: &[Integer]) -> Vec<Vec<Integer>> {
    let (f, degree) = (field.minimal_polynomial(), field.degree());
    let scale = f[degree].clone().pow(degree as u32 - 1);
    let mut rows: Vec<Vec<Integer>> = vec![element.iter().map(|x| (x * &scale).into()).collect()];
    while rows.len() < degree {
        let mut row = rows[rows.len() - 1].clone();
        row.rotate_right(1);
        let top = std::mem::take(&mut row[0]).div_exact(&f[degree]);
        row.iter_mut().zip(f).for_each(|(x, c)| *x -= &top * c);
        rows.push(row);
    }
    rows
}

/// The part of `denominator` modulo which every row is a multiple of the first, and the entries of that are units. The norm of a
/// random divisor has just one pole over each large prime, so this is nearly all of it.
fn proportional_part(rows: &[Vec<Integer>], denominator: &Integer, context: Context<'_>) -> Result<Integer> {
    if denominator.significant_bits() <= CHEAP_GCD_BITS {
        return Ok(1.into());
    }
    let (mut part, first) = (denominator.clone(), &rows[0]);
    let product = first.iter().fold(Integer::from(1), |product, entry| product * entry % denominator);
    make_coprime(&mut part, &product);
    for row in &rows[1..] {
        for (entry, of_first) in row.iter().zip(first).skip(1) {
            context.check()?;
            keep_divisors_of(&mut part, &(Integer::from(entry * &first[0]) - &row[0] * of_first));
        }
    }
    Ok(part)
}

impl Division {
    /// `divisor` has d coordinates, and is not zero.
    pub fn new(field: &NumberField, divisor: &[Integer], context: Context<'_>) -> Result<Self> {
        // The equations Σ w_i·a^i·divisor = 1, one for each coordinate.
        let (solution, determinant) = first_row_of_inverse(&multiples(field, divisor), context)?;
        // The equations carry the factor ℓ^(d−1), and `multiples` puts it back.
        let mut rows = multiples(field, &solution);
        let content = rows.iter().flatten().fold(determinant.clone().abs(), |content, x| content.gcd(x));
        let content = if determinant < 0 { -content } else { content };
        rows.iter_mut().flatten().for_each(|x| x.div_exact_mut(&content));
        let denominator = determinant.div_exact(&content);
        Ok(Self { proportional: proportional_part(&rows, &denominator, context)?, rows, denominator })
    }

    /// A divisor of their denominator that has all which can cancel from some results of [`Self::apply`]. It is mostly short, and
    /// takes one long product for each element, where a gcd with the denominator takes one for each coordinate.
    pub fn cancellable(
        &self,
        (coordinates, denominator): &(Vec<Integer>, Integer),
        context: Context<'_>,
    ) -> Result<Integer> {
        let mut product = Integer::from(1);
        for element in coordinates.chunks(self.rows.len()).filter(|it| !it.iter().all(Integer::is_zero)) {
            context.check()?;
            product = product * &element[0] % &self.proportional;
        }
        Ok(product.gcd(&self.proportional) * Integer::from(denominator.div_exact_ref(&self.proportional)))
    }

    /// Divides elements given as coordinates, end to end, over a common denominator.
    pub fn apply(
        &self,
        (coordinates, denominator): (Vec<Integer>, Integer),
        context: Context<'_>,
    ) -> Result<(Vec<Integer>, Integer)> {
        let mut results = vec![Integer::new(); coordinates.len()];
        for (element, result) in coordinates.chunks(self.rows.len()).zip(results.chunks_mut(self.rows.len()))
        {
            context.check()?;
            for (coordinate, row) in element.iter().zip(&self.rows) {
                result.iter_mut().zip(row).for_each(|(sum, entry)| *sum += coordinate * entry);
            }
        }
        Ok((results, denominator * &self.denominator))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::{Rng, SeedableRng, rngs::SmallRng};
    use rug::Rational;

    #[test]
    fn a_quotient_times_the_divisor_is_the_dividend() {
        let context = Context::unlimited();
        for (f, divisor) in
            [([-2, 0, 0, 1], [0, 0, 1]), ([7, -1, 3, 6], [5, -4, 9]), ([1, 7, 0, 7], [-3, 0, 0])]
        {
            let field = NumberField::new("a".into(), f.map(Into::into).to_vec()).unwrap();
            let division = Division::new(&field, &divisor.map(Integer::from), context).unwrap();
            let (numerators, denominator) =
                division.apply(([3, -8, 1].map(Into::into).to_vec(), 5.into()), context).unwrap();
            assert!(denominator > 0);
            let quotient: Vec<Rational> =
                numerators.into_iter().map(|n| (n, denominator.clone()).into()).collect();
            let product = field.mul(&quotient, &divisor.map(Rational::from), context).unwrap();
            assert_eq!(product, [3, -8, 1].map(|n| Rational::from((n, 5))));
        }
    }

    #[test]
    fn all_that_cancels_is_found_in_the_first_coordinates() {
        let (context, mut random) = (Context::unlimited(), SmallRng::seed_from_u64(1));
        let field = NumberField::new("a".into(), [7, -1, 3, 6].map(Into::into).to_vec()).unwrap();
        let mut element = |bits: u32| [0; 3].map(|_| Rational::from(random.random::<i64>() >> (64 - bits)));
        let integers =
            |it: &[Rational]| Vec::from_iter(it.iter().map(|it| (it.clone() * 36u32).numer().clone()));
        let (mut shortened, mut cancelled) = (0, 0);
        for _ in 0..50 {
            // The first dividend shares a factor with the divisor.
            let (shared, other) = (element(12), element(60));
            let mut multiple = |bits| integers(&field.mul(&shared, &element(bits), context).unwrap());
            let division = Division::new(&field, &multiple(60), context).unwrap();
            let dividends = [multiple(20), vec![Integer::new(); 3], integers(&other)].concat();
            let quotients = division.apply((dividends, 30.into()), context).unwrap();
            let (cancellable, denominator) =
                (division.cancellable(&quotients, context).unwrap(), &quotients.1);
            assert!(denominator.is_divisible(&cancellable));
            for numerator in quotients.0.iter().filter(|it| !it.is_zero()) {
                let gcd = numerator.clone().gcd(denominator);
                assert!(cancellable.is_divisible(&gcd));
                cancelled += usize::from(gcd.significant_bits() > 30);
            }
            shortened += usize::from(cancellable.significant_bits() + 100 < denominator.significant_bits());
        }
        assert!(shortened > 40 && cancelled > 100, "{shortened}, {cancelled}");
    }
}
