//! A *projection* of a polynomial is a fixed combination of its coefficients, with small pseudo-random weights.
//!
//! It is an element of K whose denominator is almost surely that of the whole polynomial, less a small factor. So a few
//! projections stand in for thousands of coefficients while denominators are sought.

use crate::arith::field::prime::PrimeField;
use crate::arith::univariate::dot;
use crate::tuning::lift::PROJECTIONS;

/// The weights repeat after this many terms.
const PERIOD: usize = 1021;

/// From 1 to 32, by a linear congruential generator.
static WEIGHTS: [[u32; PERIOD]; PROJECTIONS] = {
    let mut weights = [[0; PERIOD]; PROJECTIONS];
    let mut state = 1u64;
    let mut index = 0;
    while index < PERIOD * PROJECTIONS {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        weights[index / PERIOD][index % PERIOD] = (state >> 59) as u32 + 1;
        index += 1;
    }
    weights
};

/// The projections of all polynomials, modulo one prime.
#[derive(Clone)]
pub struct Projections {
    /// f modulo the prime.
    pub(super) modulus: Vec<u32>,
    /// The coordinates of each projection of each polynomial, end to end.
    coordinates: Vec<u32>,
}

impl Projections {
    /// `polynomials` has the coordinates of the coefficients of each.
    pub fn new<'a>(
        field: PrimeField,
        modulus: Vec<u32>,
        polynomials: impl Iterator<Item = &'a [u32]>,
    ) -> Self {
        let degree = modulus.len() - 1;
        let mut coordinates = Vec::new();
        for polynomial in polynomials {
            for weights in &WEIGHTS {
                coordinates
                    .extend((0..degree).map(|power| weighted_sum(field, polynomial, degree, power, weights)));
            }
        }
        Self { modulus, coordinates }
    }

    pub(super) fn bytes(&self) -> usize {
        size_of::<u32>() * self.coordinates.capacity() + 200
    }

    pub(super) fn drop_first(&mut self, polynomials: usize) {
        self.coordinates = self.coordinates.split_off(polynomials * PROJECTIONS * (self.modulus.len() - 1));
    }

    /// Those of one polynomial.
    pub(super) fn of(&self, element: usize) -> impl Iterator<Item = &[u32]> {
        let degree = self.modulus.len() - 1;
        self.coordinates[element * PROJECTIONS * degree..][..PROJECTIONS * degree].chunks(degree)
    }
}

/// One coordinate of one projection.
fn weighted_sum(
    field: PrimeField,
    polynomial: &[u32],
    degree: usize,
    power: usize,
    weights: &[u32; PERIOD],
) -> u32 {
    let mut sum = 0;
    for terms in polynomial.chunks(PERIOD * degree) {
        let weighted = terms.chunks_exact(degree).zip(weights);
        let part: u64 = weighted.map(|(term, &weight)| u64::from(term[power]) * u64::from(weight)).sum();
        sum = field.reduce(part + u64::from(sum));
    }
    sum
}

/// Projects further, from K to Q: a combination of the coordinates, with other weights for each `index`.
pub fn to_rational(field: PrimeField, index: usize, projection: &[u32]) -> u32 {
    let weights = &WEIGHTS[index][PERIOD / 2..];
    match projection {
        [value] => *value,
        _ => projection.chunks(weights.len()).fold(0, |sum, part| dot(field, sum, part, weights)),
    }
}
