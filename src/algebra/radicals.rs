//! Radicals as they are written, and what a field knows of those that generate it.

use super::NumberField;
use rug::Rational;
use rustc_hash::FxHashMap;
use std::sync::Arc;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Radical {
    /// Of a radicand with these coordinates, the last of which is not zero. The principal one, or else the real one.
    Root { radicand: Vec<Rational>, degree: u32, is_real: bool },
    /// exp(2πi·q), for q from 0 to 1.
    Turn(Rational),
    /// cos(2π·q), likewise.
    Cosine(Rational),
}

/// A field's last generators, if they were written as radicals. They have principal values, which the others lack.
#[derive(Clone, Debug)]
pub struct Radicals {
    /// That which they generate over Q. Each has the same degree there.
    pub field: NumberField,
    /// For each, a complex number that is far nearer to it than to its conjugates.
    pub values: Vec<[Rational; 2]>,
    /// Whether each is known to be real.
    pub are_real: Vec<bool>,
    /// The coordinates in `field` of the radicals that were met, which spares factoring for them again.
    pub known: Arc<FxHashMap<Radical, Vec<Rational>>>,
}

/// What happens to be known is no part of a field.
impl PartialEq for Radicals {
    fn eq(&self, other: &Self) -> bool {
        (&self.field, &self.values) == (&other.field, &other.values)
    }
}

impl Eq for Radicals {}

impl Radicals {
    pub fn none() -> Self {
        Self {
            field: NumberField::rationals(),
            values: Vec::new(),
            are_real: Vec::new(),
            known: Arc::default(),
        }
    }

    /// The coordinates of the root of a positive rational number, if that is a rational multiple of a product of generators
    /// which are such roots. Factoring would find them too, but takes seconds in a field of degree 64.
    pub fn product_of_square_roots(&self, radicand: &Rational) -> Option<Vec<Rational>> {
        // Each product of generators, by its index, with its square.
        let (mut products, mut place) = (vec![(0, Rational::from(1))], 1);
        for ((minpoly, &degree), [value, _]) in
            self.field.tower_minpolys().zip(self.field.degrees()).zip(&self.values)
        {
            if degree == 2
                && minpoly[0].is_negative()
                && minpoly[1..2 * place].iter().all(Rational::is_zero)
                && value.is_positive()
            {
                products.extend(
                    products
                        .clone()
                        .into_iter()
                        .map(|(index, square)| (index + place, square * -minpoly[0].clone())),
                );
            }
            place *= degree;
        }
        products.into_iter().find_map(|(index, square)| {
            let (numerator, denominator) = (radicand / square).into_numer_denom();
            (numerator.is_perfect_square() && denominator.is_perfect_square()).then(|| {
                let mut coordinates = vec![Rational::new(); index];
                coordinates.push((numerator.sqrt(), denominator.sqrt()).into());
                coordinates
            })
        })
    }
}
