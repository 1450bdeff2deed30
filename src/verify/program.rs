//! The reductions of the exact test, as matrices whose rows must all vanish, with the bound that proves each.
//!
//! The matrices hold no coefficients, so they are valid over K, and modulo every prime that divides no denominator.

use super::height::Heights;
use super::multipliers::Scales;
use super::{ExactTest, LOG_OF_PRIME, Method, primes_for};
use crate::algebra::{CommonDenominator, Polynomial, common_denominator};
use crate::arith::field::prime::PrimeField;
use crate::arith::kernel::Montgomery;
use crate::error::{Error, ErrorKind, Result};
use crate::f4::symbolic::matrix::{Matrix, Row};
use crate::f4::trace::{Cost, Placement};
use crate::f4::{Input, Rows};
use crate::runtime::Context;
use crate::tuning::exact_test::are_places_cheaper;
use crate::tuning::f4::work;
use rug::Integer;
use rustc_hash::FxHashSet;
use std::borrow::Cow;
use std::cmp::Reverse;

/// The polynomials in the slots from 1 on.
pub struct Operands<'a> {
    pub polynomials: Vec<Cow<'a, Polynomial>>,
    pub placements: Vec<Placement>,
    /// How many of the first may be pivots.
    pub reducers: usize,
}

/// A matrix, and its rows.
pub struct Reductions {
    pub matrix: Matrix,
    pub rows: Vec<Row>,
    /// For each row, the logarithm of the product of primes that proves it. Descending.
    pub needs: Vec<i64>,
    /// For each row, its place among all that the program began with.
    pub numbers: Vec<u32>,
    pub cost_of_row: Cost,
}

pub struct Program<'a> {
    pub method: Method,
    pub operands: Operands<'a>,
    /// Descending by their greatest need.
    pub reductions: Vec<Reductions>,
    /// Whether a reducible column was left without a pivot, because it vanished at one place.
    pub has_dead_columns: bool,
    /// Whether each prime is tried at one place alone. The needs are then so many times greater as the field's degree says.
    pub is_at_places: bool,
    /// `None` if its multipliers cannot be measured.
    pub scales: Option<Scales>,
    /// One for each operand.
    denominators: Vec<CommonDenominator>,
    /// For each operand, the greatest need of a matrix that reads it.
    operand_needs: Vec<i64>,
}

impl Operands<'_> {
    /// The slots at a place; `None` if its prime divides a denominator.
    pub fn at(
        &self,
        field: PrimeField,
        root: u32,
        context: Context<'_>,
    ) -> Result<Option<Vec<Vec<Montgomery>>>> {
        let slots =
            context.map(self.polynomials.iter().zip(&self.placements), |(polynomial, placement)| {
                let Some(values) = polynomial.evaluate_coefficients(field, root) else { return Ok(None) };
                let mut slot = vec![Montgomery::default(); placement.size as usize];
                for (&position, value) in placement.positions.iter().rev().zip(values.into_iter().rev()) {
                    slot[position as usize] = Montgomery(field.to_montgomery(value));
                }
                Ok(Some(slot))
            })?;
        Ok([Some(Vec::new())].into_iter().chain(slots).collect())
    }
}

/// An entry in a column that was cleared already would escape both the bounds and the replay.
pub fn check_schedule(matrix: &Matrix) -> Result<()> {
    if matrix.is_scheduled(0..matrix.groups.len()) {
        return Ok(());
    }
    Err(Error::new(ErrorKind::Internal, "the pivots of the exact test are out of order"))
}

impl Reductions {
    fn new((matrix, rows): (Matrix, Vec<Row>), heights: &Heights<'_>, method: Method) -> Result<Self> {
        check_schedule(&matrix)?;
        let mut needs = heights.needs(&matrix, &rows)?;
        if let Method::First { .. } = method {
            let greatest = needs.iter().copied().max().unwrap_or(0);
            needs.fill(greatest);
        } else {
            // Rows that need as many primes keep their order, in which neighbours use the same pivots.
            needs.iter_mut().for_each(|need| *need = (primes_for(*need) * LOG_OF_PRIME) as i64);
        }
        let mut rows: Vec<(Row, i64)> = rows.into_iter().zip(needs).collect();
        rows.sort_by_key(|&(_, need)| Reverse(need));
        let (rows, needs) = rows.into_iter().unzip();
        Ok(Self::with_needs(matrix, rows, needs))
    }

    pub fn with_needs(matrix: Matrix, rows: Vec<Row>, needs: Vec<i64>) -> Self {
        Self { cost_of_row: Cost::of_reducing(&matrix), matrix, rows, needs, numbers: Vec::new() }
    }

    /// At least one prime is always tried.
    pub fn need(&self) -> i64 {
        self.needs.first().copied().unwrap_or(1)
    }

    /// How many of the first rows primes whose product has the logarithm `reached` do not yet prove.
    pub fn unproved(&self, reached: i64) -> usize {
        self.needs.partition_point(|&need| need > reached)
    }
}

/// For each operand, the greatest need of a matrix that reads it. The needs descend.
fn operand_needs(reductions: &[Reductions], operands: usize) -> Vec<i64> {
    let mut needs = vec![0; operands];
    for it in reductions.iter().rev() {
        it.matrix.pivots.iter().chain(&it.rows).for_each(|row| needs[row.slot.index() - 1] = it.need());
    }
    needs
}

impl<'a> Program<'a> {
    /// The bounds may take `budget`.
    pub fn new(
        test: &ExactTest<'_>,
        operands: Operands<'a>,
        matrices: Vec<(Matrix, Vec<Row>)>,
        method: Method,
        budget: u64,
    ) -> Result<Self> {
        let heights = Heights::new(test.ring.field(), &operands, method, test.context)?;
        if work::bounding(matrices.iter().map(|(matrix, _)| matrix.lists.len()).sum(), heights.factors())
            > budget
        {
            return Err(Error::over_budget());
        }
        let reductions = test.context.map(matrices, |matrix| Reductions::new(matrix, &heights, method))?;
        // The notes of the first method do not name its rows.
        let scales =
            (!matches!(method, Method::First { .. })).then(|| heights.scales(test.ring.field(), &operands));
        Ok(Self {
            scales,
            ..Self::assemble(method, operands, reductions, heights.denominators, test.context)?
        })
    }

    /// One whose bounds were found elsewhere.
    pub fn with_bounds(
        operands: Operands<'a>,
        reductions: Vec<Reductions>,
        context: Context<'_>,
    ) -> Result<Self> {
        let denominators = context.map(&operands.polynomials, |it| common_denominator(it, context))?;
        Self::assemble(Method::Complete, operands, reductions, denominators, context)
    }

    fn assemble(
        method: Method,
        operands: Operands<'a>,
        mut reductions: Vec<Reductions>,
        denominators: Vec<Integer>,
        context: Context<'_>,
    ) -> Result<Self> {
        reductions.sort_by_key(|reductions| Reverse(reductions.need()));
        let common =
            |(polynomial, value): (&Cow<Polynomial>, _)| CommonDenominator::new(polynomial, value, context);
        let denominators = context.map(operands.polynomials.iter().zip(denominators), common)?;
        let mut numbers = 0..;
        reductions.iter_mut().for_each(|it| it.numbers = numbers.by_ref().take(it.rows.len()).collect());
        let operand_needs = operand_needs(&reductions, denominators.len());
        Ok(Self {
            method,
            operands,
            reductions,
            has_dead_columns: false,
            is_at_places: false,
            scales: None,
            denominators,
            operand_needs,
        })
    }

    /// Goes over from whole primes to places, if that is cheaper over a field of this degree.
    pub fn consider_places(&mut self, degree: usize) {
        let (Cost { products, reductions }, primes) = (self.cost_left(0), primes_for(self.need()));
        if are_places_cheaper(degree, primes, (products, reductions), self.loading_left(0)) {
            let needs =
                self.reductions.iter_mut().flat_map(|it| &mut it.needs).chain(&mut self.operand_needs);
            needs.for_each(|need| *need *= degree as i64);
            (self.is_at_places, self.scales) = (true, None);
        }
    }

    /// The degree of what one of its primes makes of a field of this degree.
    pub fn degree_at_prime(&self, degree: usize) -> usize {
        if self.is_at_places { 1 } else { degree }
    }

    /// Leaves out the rows with these numbers.
    pub fn drop_rows(&mut self, numbers: &[u32]) {
        if numbers.is_empty() {
            return;
        }
        let numbers = FxHashSet::from_iter(numbers);
        for it in &mut self.reductions {
            let rows = it.rows.iter().zip(&it.needs).zip(&it.numbers);
            let kept = rows.filter(|(_, number)| !numbers.contains(number));
            (it.rows, it.needs, it.numbers) =
                kept.map(|((&row, &need), &number)| (row, need, number)).collect();
        }
        self.reductions.retain(|it| !it.rows.is_empty());
        self.reductions.sort_by_key(|it| Reverse(it.need()));
        self.operand_needs = operand_needs(&self.reductions, self.denominators.len());
    }

    /// The same with copies of the coefficients.
    pub fn into_owned(self, context: Context<'_>) -> Result<Program<'static>> {
        let Operands { polynomials, placements, reducers } = self.operands;
        let polynomials = context.map(polynomials, |polynomial| Ok(Cow::Owned(polynomial.into_owned())))?;
        Ok(Program {
            method: self.method,
            operands: Operands { polynomials, placements, reducers },
            reductions: self.reductions,
            has_dead_columns: self.has_dead_columns,
            is_at_places: self.is_at_places,
            scales: None,
            denominators: self.denominators,
            operand_needs: self.operand_needs,
        })
    }

    /// Without the polynomials.
    pub fn own_bytes(&self) -> usize {
        let matrices = self.reductions.iter().map(|it| it.matrix.bytes() + 2 * size_of_val(&it.rows[..]));
        let placements = self.operands.placements.iter().map(|placement| 8 * placement.size as usize);
        let denominators = self.denominators.iter().map(CommonDenominator::bytes);
        matrices.chain(placements).chain(denominators).chain(self.scales.as_ref().map(Scales::bytes)).sum()
    }

    pub fn bytes(&self) -> usize {
        self.own_bytes()
            + self.operands.polynomials.iter().map(|polynomial| polynomial.bytes()).sum::<usize>()
    }

    /// Whether the prime divides no denominator.
    pub fn admits(&self, prime: u64) -> bool {
        let prime = Integer::from(prime);
        !self.denominators.iter().any(|denominator| denominator.value.is_divisible(&prime))
    }

    pub fn need(&self) -> i64 {
        self.reductions.first().map_or(0, Reductions::need)
    }

    fn open(&self, reached: i64) -> impl Iterator<Item = &Reductions> {
        self.reductions.iter().take_while(move |reductions| reductions.need() > reached)
    }

    /// The rows that primes whose product has the logarithm `reached` do not yet prove.
    pub fn unproved(&self, reached: i64) -> Rows<'_> {
        self.open(reached).map(|it| (&it.matrix, &it.rows[..it.unproved(reached)])).collect()
    }

    /// That of those rows at one prime.
    pub fn cost_of_next_prime(&self, reached: i64) -> Cost {
        self.open(reached).map(|it| it.cost_of_row.times(it.unproved(reached) as f64)).sum()
    }

    /// The operands that those rows may read.
    pub fn inputs(&self, reached: i64) -> Vec<Input<'_>> {
        let Operands { polynomials, placements, .. } = &self.operands;
        let input = |i: usize| Input {
            placement: &placements[i],
            polynomial: &polynomials[i],
            common: Some(&self.denominators[i]),
        };
        (0..polynomials.len()).filter(|&index| self.operand_needs[index] > reached).map(input).collect()
    }

    /// That of those rows at all the primes that they still need.
    fn cost_left(&self, reached: i64) -> Cost {
        let primes = |it: &Reductions| it.needs.iter().map(|&need| primes_for(need - reached)).sum::<usize>();
        self.open(reached).map(|it| it.cost_of_row.times(primes(it) as f64)).sum()
    }

    /// The work of reducing the operands modulo those primes.
    fn loading_left(&self, reached: i64) -> f64 {
        let loading = |(polynomial, &need): (&Cow<Polynomial>, &i64)| {
            primes_for(need - reached) as f64
                * work::loading(polynomial.numerators().len(), polynomial.most_limbs())
        };
        self.operands.polynomials.iter().zip(&self.operand_needs).map(loading).sum()
    }

    /// All that is left, over a field of this degree.
    pub fn work_left(&self, reached: i64, degree: usize) -> u64 {
        let rows = self.cost_left(reached).work(self.degree_at_prime(degree));
        let drawing = primes_for(self.need() - reached) as u64 * work::drawing(degree);
        rows.saturating_add(self.loading_left(reached) as u64).saturating_add(drawing)
    }
}
