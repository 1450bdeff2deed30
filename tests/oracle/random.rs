//! Random small problems: a field, an order and a few sparse generators, all fixed by a seed.

use crate::buchberger::{Polynomial, Ring};
use crate::field::{self, Field, Number, fraction};
use crate::order::{Block, Order};
use num_rational::BigRational;
use rand::rngs::SmallRng;
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};

const VARIABLES: [&str; 4] = ["x", "y", "z", "w"];
/// Eisenstein's criterion misses these. The first two are reducible modulo every prime.
const SPECIAL_MINPOLYS: [&[i64]; 5] =
    [&[1, 0, 0, 0, 1], &[1, 0, -10, 0, 1], &[1, 0, 1], &[1, 1, 1, 1, 1, 1, 1], &[-1, -1, 0, 0, 0, 1]];

#[derive(Clone, Copy, Debug)]
pub enum OrderKind {
    DegRevLex,
    DegLex,
    Lex,
    WeightedRevLex,
    WeightedLex,
    Matrix,
    ExtraWeights,
    Blocks,
}

const SINGLE_BLOCKS: [OrderKind; 6] = [
    OrderKind::DegRevLex,
    OrderKind::DegLex,
    OrderKind::Lex,
    OrderKind::WeightedRevLex,
    OrderKind::WeightedLex,
    OrderKind::Matrix,
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum FieldKind {
    Rationals,
    DegreeOne,
    MonicIntegral,
    NonMonic,
    NonIntegral,
}

pub const FIELD_KINDS: [FieldKind; 5] = [
    FieldKind::Rationals,
    FieldKind::DegreeOne,
    FieldKind::MonicIntegral,
    FieldKind::NonMonic,
    FieldKind::NonIntegral,
];

pub struct Case {
    pub ring: Ring,
    pub generators: Vec<Polynomial>,
    /// None over Q.
    pub minpoly: Option<String>,
}

impl Case {
    pub fn new(order: OrderKind, field_kind: FieldKind, seed: u64) -> Self {
        let rng = &mut SmallRng::seed_from_u64(seed << 8 | (order as u64) << 4 | field_kind as u64);
        let variables = &VARIABLES[..rng.random_range(2..=4)];
        let field = Field { minpoly: minpoly(rng, field_kind) };
        let minpoly = (field_kind != FieldKind::Rationals).then(|| field::number_text(&field.minpoly));
        let ring = Ring { field, variables, order: Order(blocks(rng, order, variables.len())) };
        let homogeneous = rng.random_ratio(1, 5);
        let count = rng.random_range(2..=variables.len()) + usize::from(rng.random_ratio(1, 8));
        let mut generators: Vec<_> = (0..count).map(|_| polynomial(rng, &ring, homogeneous)).collect();
        if rng.random_ratio(1, 6) {
            // A redundant generator, whose row must vanish modulo every prime.
            let mut sum = generators[0].clone();
            ring.add_multiple(&mut sum, &number(rng, &ring.field), &monomial(rng, &ring, 1), &generators[1]);
            generators.push(sum);
        }
        Self { ring, generators, minpoly }
    }

    /// The case as a problem file.
    pub fn script(&self) -> String {
        let (variables, order) = (self.ring.variables.join(","), &self.ring.order);
        let ring = match &self.minpoly {
            Some(minpoly) => format!("ring R = (0,a), ({variables}), {order};\nminpoly = {minpoly};"),
            None => format!("ring R = 0, ({variables}), {order};"),
        };
        let generators: Vec<_> = self.generators.iter().map(|g| self.ring.text(g)).collect();
        format!("{ring}\nideal I = {};\n", generators.join(",\n  "))
    }
}

fn nonzero(rng: &mut SmallRng, bound: i64) -> i64 {
    rng.random_range(1..=bound) * if rng.random() { 1 } else { -1 }
}

fn rational(rng: &mut SmallRng) -> BigRational {
    let bound = if rng.random_ratio(1, 25) { 1 << 40 } else { 7 };
    let denominator = if rng.random_ratio(1, 4) { nonzero(rng, bound) } else { 1 };
    fraction(nonzero(rng, bound), denominator)
}

/// Irreducible by Eisenstein's criterion at 2. The leading coefficient is odd.
fn eisenstein(rng: &mut SmallRng, leading: i64) -> Number {
    let mut coefficients = vec![4 * rng.random_range(-2..2) + 2];
    coefficients.extend((1..*[2, 2, 3, 3, 4, 5].choose(rng).unwrap()).map(|_| 2 * rng.random_range(-2..=2)));
    coefficients.push(leading);
    coefficients.into_iter().map(|c| fraction(c, 1)).collect()
}

fn minpoly(rng: &mut SmallRng, kind: FieldKind) -> Number {
    match kind {
        FieldKind::Rationals => vec![fraction(0, 1), fraction(1, 1)],
        FieldKind::DegreeOne => vec![rational(rng), rational(rng)],
        FieldKind::MonicIntegral if rng.random() => eisenstein(rng, 1),
        FieldKind::MonicIntegral => {
            SPECIAL_MINPOLYS.choose(rng).unwrap().iter().map(|&c| fraction(c, 1)).collect()
        }
        FieldKind::NonMonic => {
            let leading = *[-3, 5, 9, 105].choose(rng).unwrap();
            eisenstein(rng, leading)
        }
        FieldKind::NonIntegral => {
            // A linear substitution keeps a polynomial irreducible.
            let line = [fraction(rng.random_range(-1..=1), 3), fraction(nonzero(rng, 4), 5)];
            let horner = |sum: Number, c| field::add_product(&[c], &sum, &line);
            eisenstein(rng, 1).into_iter().rev().fold(Number::new(), horner)
        }
    }
}

fn number(rng: &mut SmallRng, field: &Field) -> Number {
    let mut number = vec![fraction(0, 1); field.degree()];
    for _ in 0..rng.random_range(1..=2) {
        number[rng.random_range(0..field.degree())] = rational(rng);
    }
    field::trimmed(number)
}

fn monomial(rng: &mut SmallRng, ring: &Ring, degree: usize) -> Vec<i64> {
    let mut exponents = vec![0; ring.variables.len()];
    for _ in 0..degree {
        exponents[rng.random_range(0..ring.variables.len())] += 1;
    }
    exponents
}

fn polynomial(rng: &mut SmallRng, ring: &Ring, homogeneous: bool) -> Polynomial {
    let degree = rng.random_range(2..=3);
    let mut sum = Polynomial::new();
    for index in 0..rng.random_range(2..=4) {
        let degree = if homogeneous || index == 0 { degree } else { rng.random_range(0..=degree) };
        ring.add_multiple(&mut sum, &number(rng, &ring.field), &monomial(rng, ring, degree), &ring.one());
    }
    sum
}

fn determinant(rows: &[Vec<i64>]) -> i64 {
    let Some((first, rest)) = rows.split_first() else { return 1 };
    let minor = |j: usize| rest.iter().map(|row| [&row[..j], &row[j + 1..]].concat()).collect::<Vec<_>>();
    first.iter().enumerate().map(|(j, entry)| (-1_i64).pow(j as u32) * entry * determinant(&minor(j))).sum()
}

fn row(rng: &mut SmallRng, length: usize, least: i64) -> Vec<i64> {
    (0..length).map(|_| rng.random_range(least..=3)).collect()
}

/// An invertible matrix in which each column's first nonzero entry is positive.
fn global_matrix(rng: &mut SmallRng, n: usize) -> Vec<Vec<i64>> {
    loop {
        let rows: Vec<_> = (0..n).map(|i| row(rng, n, if i == 0 { 0 } else { -2 })).collect();
        let is_positive = |j: usize| rows.iter().map(|row| row[j]).find(|&entry| entry != 0) > Some(0);
        if determinant(&rows) != 0 && (0..n).all(is_positive) {
            return rows;
        }
    }
}

fn any_block(rng: &mut SmallRng, n: usize) -> Vec<Block> {
    let kind = *SINGLE_BLOCKS.choose(rng).unwrap();
    blocks(rng, kind, n)
}

fn blocks(rng: &mut SmallRng, kind: OrderKind, n: usize) -> Vec<Block> {
    match kind {
        OrderKind::DegRevLex => vec![Block::DegRevLex(n)],
        OrderKind::DegLex => vec![Block::DegLex(n)],
        OrderKind::Lex => vec![Block::Lex(n)],
        OrderKind::WeightedRevLex => vec![Block::WeightedRevLex(row(rng, n, 1))],
        OrderKind::WeightedLex => vec![Block::WeightedLex(row(rng, n, 1))],
        OrderKind::Matrix => vec![Block::Matrix(global_matrix(rng, n))],
        OrderKind::ExtraWeights => {
            let length = rng.random_range(1..=n);
            [Block::Weights(row(rng, length, 0))].into_iter().chain(any_block(rng, n)).collect()
        }
        OrderKind::Blocks => {
            let first = rng.random_range(1..n);
            let mut order = any_block(rng, first);
            order.extend(match rng.random_range(0..4) {
                0 if n - first > 1 => blocks(rng, OrderKind::Blocks, n - first),
                1 => blocks(rng, OrderKind::ExtraWeights, n - first),
                _ => any_block(rng, n - first),
            });
            order
        }
    }
}
