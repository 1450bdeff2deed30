//! Proves that a square system has a simple solution near a point, by the contraction of Newton's map (Krawczyk 1969).
//!
//! With Y near the inverse of the Jacobian J, the map x − Y·F(x) has a fixed point in a polydisc of radius r if
//! ‖1 − Y·J‖ ≤ 1/2 there and ‖Y·F‖ ≤ r/2 at the centre. Y is then invertible, so that is a solution. The map keeps real
//! points real if the centre and the system are.

use super::approximate::{Powers, reserve};
use super::ball::{Ball, Complex};
use super::size::Size;
use crate::algebra::Polynomial;
use crate::algebra::hilbert::{Support, support};
use crate::error::Result;
use crate::runtime::{Context, Memory};
use rug::Integer;
use rustc_hash::FxHashMap;

/// As many equations as variables, under an embedding.
pub struct Square<'c> {
    equations: Vec<Vec<(Support, Ball)>>,
    precision: u32,
    _memory: Memory<'c>,
    context: Context<'c>,
}

/// The powers of the coordinates of a polydisc.
struct PowersOf<'p> {
    point: &'p [Ball],
    known: FxHashMap<(u32, u32), Ball>,
}

impl PowersOf<'_> {
    fn get(&mut self, variable: u32, exponent: u32) -> &Ball {
        if exponent == 1 {
            return &self.point[variable as usize];
        }
        if !self.known.contains_key(&(variable, exponent)) {
            let power =
                self.get(variable, exponent / 2).clone().times(self.get(variable, exponent.div_ceil(2)));
            self.known.insert((variable, exponent), power);
        }
        &self.known[&(variable, exponent)]
    }

    fn times(&mut self, factor: Ball, powers: impl Iterator<Item = (u32, u32)>) -> Ball {
        powers
            .filter(|&(_, exponent)| exponent > 0)
            .fold(factor, |product, (it, exponent)| product.times(self.get(it, exponent)))
    }
}

impl<'c> Square<'c> {
    pub fn new(equations: &[&Polynomial], powers: &Powers, context: Context<'c>) -> Result<Self> {
        let numbers = equations.iter().map(|it| 2 * it.len() + 4 * equations.len() * context.threads()).sum();
        let _memory = reserve(numbers, powers.precision, context)?;
        let terms = |it: &&Polynomial| {
            Ok(it.monomials().map(support).zip(powers.coefficients(it, context)?).collect())
        };
        Ok(Self { equations: context.map(equations, terms)?, precision: powers.precision, _memory, context })
    }

    fn zero(&self) -> Ball {
        Ball::exact(Complex::zero(self.precision))
    }

    fn values(&self, point: &[Ball]) -> Result<Vec<Ball>> {
        let powers = &mut PowersOf { point, known: FxHashMap::default() };
        let value = |terms: &Vec<(Support, Ball)>| {
            terms.iter().try_fold(self.zero(), |sum, (monomial, coefficient)| {
                self.context.check()?;
                Ok(sum.plus(&powers.times(coefficient.clone(), monomial.iter().copied())))
            })
        };
        self.equations.iter().map(value).collect()
    }

    fn jacobian(&self, point: &[Ball]) -> Result<Vec<Vec<Ball>>> {
        let powers = &mut PowersOf { point, known: FxHashMap::default() };
        let mut rows = vec![vec![self.zero(); point.len()]; point.len()];
        for (row, terms) in rows.iter_mut().zip(&self.equations) {
            for (monomial, coefficient) in terms {
                self.context.check()?;
                for &(variable, exponent) in monomial {
                    let factor = coefficient.times(&Ball::of_integer(&exponent.into(), self.precision));
                    let lowered =
                        monomial.iter().map(|&(it, exponent)| (it, exponent - u32::from(it == variable)));
                    row[variable as usize] = row[variable as usize].plus(&powers.times(factor, lowered));
                }
            }
        }
        Ok(rows)
    }

    /// About the inverse of the centres, by Gauss and Jordan; `None` if a pivot is zero.
    fn inverse(&self, matrix: &[Vec<Ball>]) -> Result<Option<Vec<Vec<Ball>>>> {
        let size = matrix.len();
        let unit = |is_one: bool| Ball::of_integer(&is_one.into(), self.precision).centre;
        let extended = |(i, row): (usize, &Vec<Ball>)| {
            Vec::from_iter(row.iter().map(|it| it.centre.clone()).chain((0..size).map(|j| unit(i == j))))
        };
        let mut rows = Vec::from_iter(matrix.iter().enumerate().map(extended));
        for k in 0..size {
            let best = (k..size)
                .reduce(|a, b| if rows[a][k].size() < rows[b][k].size() { b } else { a })
                .unwrap_or(k);
            rows.swap(k, best);
            if rows[k][k].size().is_zero() {
                return Ok(None);
            }
            let scale = rows[k][k].inverse();
            let pivot = Vec::from_iter(rows[k].iter().map(|it| it.times(&scale)));
            for row in &mut rows {
                self.context.check()?;
                let factor = row[k].clone().negated();
                row.iter_mut().zip(&pivot).skip(k).for_each(|(entry, it)| entry.add(&it.times(&factor)));
            }
            rows[k] = pivot;
        }
        Ok(Some(rows.into_iter().map(|row| row.into_iter().skip(size).map(Ball::exact).collect()).collect()))
    }

    /// Whether a solution is shown to be within `radius` of the centres in each coordinate.
    pub fn has_solution(&self, point: &[Ball], radius: Size) -> Result<bool> {
        let with_radius =
            |radius| Vec::from_iter(point.iter().map(|it| Ball { centre: it.centre.clone(), radius }));
        let (values, jacobian) =
            (self.values(&with_radius(Size::ZERO))?, self.jacobian(&with_radius(radius))?);
        let Some(inverse) = self.inverse(&jacobian)? else { return Ok(false) };
        let minus_one = Ball::of_integer(&Integer::from(-1), self.precision);
        for (i, row) in inverse.iter().enumerate() {
            self.context.check()?;
            let times = |start, column: &mut dyn Iterator<Item = &Ball>| {
                row.iter()
                    .zip(column)
                    .fold(start, |sum: Ball, (y, entry)| sum.plus(&y.times(entry)))
                    .greatest()
            };
            let start = |j| if i == j { minus_one.clone() } else { self.zero() };
            let norm: Size =
                (0..row.len()).map(|j| times(start(j), &mut jacobian.iter().map(|it| &it[j]))).sum();
            if !(norm.up() < Size::new(0.5, 0) && times(self.zero(), &mut values.iter()) < radius.scaled(-1))
            {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
