//! Division of many elements of Z[a] by one, as an integer matrix over one denominator.

use super::NumberField;
use crate::arith::linear::first_row_of_inverse;
use crate::error::Result;
use crate::runtime::Context;
use rug::Integer;
use rug::ops::Pow;

pub struct Division {
    /// Row i has the coordinates of a^i over the divisor, times `denominator`.
    rows: Vec<Vec<Integer>>,
    /// Positive.
    denominator: Integer,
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
        Ok(Self { rows, denominator: determinant.div_exact(&content) })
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
}
