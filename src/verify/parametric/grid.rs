//! Reduces the rows at the points of a grid, modulo primes, until each has passed its bounds.
//!
//! A row's grid has a point for each monomial within its degrees: the one whose j-th coordinate is the i-th node of that axis, for
//! the exponent i of parameter j. Only zero vanishes on it. Invariant: a prime is noted only after every row that the earlier ones
//! leave unproved has vanished at all its points.

use super::bounds::{Bound, Bounds};
use crate::algebra::Polynomial;
use crate::arith::field::prime::PrimeField;
use crate::arith::kernel::LANES;
use crate::arith::lanes::{Batch, FactoredPrime, batches};
use crate::error::{Error, ErrorKind, Result};
use crate::f4::symbolic::matrix::Row;
use crate::f4::trace::Cost;
use crate::f4::{Rejection, Replayer};
use crate::interpolation::{Coefficients, Substitution};
use crate::quotient::{Lanes, Vector};
use crate::tuning::parameters::OVERHEAD_OF_POINT;
use crate::verify::layout::LaidOut;
use crate::verify::{ExactTest, Gauge, Primes, Program, Reductions, log_of_product, primes_for};
use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};
use rustc_hash::{FxHashMap, FxHashSet};
use std::cmp::Reverse;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// On a larger grid, a denominator would vanish at some point for most primes.
const MOST_POINTS: f64 = 2e8;

/// The most rounds in a row in which no prime is of use.
const MOST_IDLE_ROUNDS: usize = 100;

pub struct Grid<'a> {
    test: ExactTest<'a>,
    pub program: Program<'a>,
    polynomials: Vec<Polynomial>,
    /// In the order of the program's rows.
    checks: Vec<Check>,
}

struct Check {
    matrix: usize,
    row: Row,
    bound: Bound,
    points: f64,
}

/// One prime of a batch, which takes every so many of the first axis's nodes.
#[derive(Clone)]
struct Member<'m> {
    field: PrimeField,
    residues: &'m [u32],
    /// The first node of each axis. The others follow in steps of 1.
    origin: Vec<u32>,
}

/// The work of one batch.
struct Sweep<'s> {
    grid: &'s Grid<'s>,
    coefficients: &'s Coefficients<'s>,
    substitution: &'s Substitution,
    members: &'s [Member<'s>],
    /// The members' origins lie so that together they cover this many consecutive nodes of the first axis.
    stride: usize,
    on_point: &'s dyn Fn(),
}

/// The first node of each axis.
pub fn origin(field: PrimeField, parameters: usize) -> Vec<u32> {
    let mut random = SmallRng::seed_from_u64(field.prime().into());
    (0..parameters).map(|_| random.random_range(0..field.prime())).collect()
}

/// The number of monomials within the bound, or infinity if they are too many.
fn count_points(bound: &Bound) -> f64 {
    if bound.total_degree as f64 > MOST_POINTS.sqrt() * 100.0 {
        return f64::INFINITY;
    }
    // For each total degree, those up to it.
    let mut counts = vec![1.0; bound.total_degree as usize + 1];
    for &degree in &bound.degrees {
        (1..counts.len()).for_each(|total| counts[total] += counts[total - 1]);
        (degree as usize + 1..counts.len())
            .rev()
            .for_each(|total| counts[total] -= counts[total - degree as usize - 1]);
        // Later axes only add to it, and the differences above must stay exact.
        if counts[counts.len() - 1] > MOST_POINTS {
            return f64::INFINITY;
        }
    }
    counts[counts.len() - 1]
}

impl Check {
    /// The last node of an axis, after the earlier axes have used so much of the total degree.
    fn reach(&self, parameter: usize, used: i64) -> i64 {
        self.bound.degrees[parameter].min(self.bound.total_degree - used)
    }
}

impl<'a> Grid<'a> {
    pub fn new(test: ExactTest<'a>, LaidOut { operands, matrices, .. }: LaidOut<'a>) -> Result<Self> {
        let polynomials = Vec::from_iter(operands.polynomials.iter().map(|it| it.clone().into_owned()));
        let bounds = Bounds::new(test.ring, &polynomials, &operands.placements, test.context)?;
        let mut bounded = test.context.map(matrices, |(matrix, rows)| {
            let own = bounds.of_rows(&matrix, &rows)?;
            let mut rows =
                Vec::from_iter(rows.into_iter().zip(own).filter_map(|(row, bound)| Some((row, bound?))));
            rows.sort_by_key(|(_, bound)| Reverse(primes_for(bound.need)));
            Ok((matrix, rows))
        })?;
        let greatest_need = |rows: &[(Row, Bound)]| rows.iter().map(|(_, bound)| bound.need).max();
        bounded.retain(|(_, rows)| !rows.is_empty());
        bounded.sort_by_key(|(_, rows)| Reverse(greatest_need(rows)));
        let (mut reductions, mut checks, mut counted) = (Vec::new(), Vec::new(), FxHashMap::default());
        for (index, (matrix, rows)) in bounded.into_iter().enumerate() {
            let needs = vec![greatest_need(&rows).unwrap_or(0); rows.len()];
            reductions.push(Reductions::with_needs(
                matrix,
                rows.iter().map(|(row, _)| *row).collect(),
                needs,
            ));
            for (row, bound) in rows {
                test.context.check()?;
                let points = *counted
                    .entry((bound.degrees.clone(), bound.total_degree))
                    .or_insert_with(|| count_points(&bound));
                checks.push(Check { matrix: index, row, bound, points });
            }
        }
        Ok(Self {
            test,
            program: Program::with_bounds(operands, reductions, test.context)?,
            polynomials,
            checks,
        })
    }

    fn most_points(&self) -> f64 {
        self.checks.iter().map(|check| check.points).fold(0.0, f64::max)
    }

    /// `None` if the grid is too large.
    pub fn work(&self) -> Option<u64> {
        let costs = Vec::from_iter(self.program.reductions.iter().map(|it| Cost::of_reducing(&it.matrix)));
        let rows =
            self.checks.iter().map(|it| costs[it.matrix].times(it.points * primes_for(it.bound.need) as f64));
        let parts = self.polynomials.iter().flat_map(|it| it.holders_of_numbers().skip(1));
        let loading =
            parts.map(|part| 16.0 + (part.len() as f64).powf(1.0 / self.test.ring.parameters().len() as f64));
        let of_point = Cost { products: OVERHEAD_OF_POINT + loading.sum::<f64>(), reductions: 0.0 };
        let all: Cost =
            rows.chain([of_point.times(self.most_points() * primes_for(self.program.need()) as f64)]).sum();
        (self.most_points() <= MOST_POINTS).then(|| all.work(self.test.ring.field().degree()))
    }

    /// Whether every row has the remainder zero.
    pub fn passes(&self, primes: &mut dyn Primes) -> Result<bool> {
        let (ExactTest { ring, context, .. }, need) = (self.test, self.program.need());
        let mut notes = primes.notes(ring, &self.program)?;
        let mut idle_rounds = 0;
        while let reached = log_of_product(notes.passed.iter().copied())
            && reached < need
        {
            if idle_rounds == MOST_IDLE_ROUNDS {
                return Err(Error::new(
                    ErrorKind::TooLarge,
                    "the exact test finds no grid on which all denominators are units",
                ));
            }
            let cost = self.program.cost_of_next_prime(reached).times(self.most_points());
            let mut drawn = primes.draw(primes_for(need - reached).min(LANES * context.threads()), cost)?;
            // A prime that counted twice would prove nothing.
            let mut known = FxHashSet::from_iter(notes.passed.iter().copied());
            drawn.retain(|prime| known.insert(prime.field.prime()));
            let Some(passed) = self.vanishes_modulo(&drawn, reached)? else { return Ok(false) };
            idle_rounds = if passed.is_empty() { idle_rounds + 1 } else { 0 };
            notes.passed.extend(passed);
            primes.save(self.program.method, &notes)?;
        }
        Ok(true)
    }

    /// The primes at which every unproved row vanishes on its grid; `None` if a row does not.
    pub fn vanishes_modulo(&self, drawn: &[FactoredPrime], reached: i64) -> Result<Option<Vec<u32>>> {
        let (context, parameters) = (self.test.context, self.test.ring.parameters().len());
        let coefficients = &Coefficients::new(&self.polynomials, parameters);
        // The last axis is the cheapest, so it is the longest.
        let mut order = Vec::from_iter(0..parameters);
        let length =
            |&parameter: &usize| self.checks.iter().map(|check| check.reach(parameter, 0)).max().unwrap_or(0);
        order.sort_by_key(length);
        let (substitution, first_axis) = (&coefficients.substitution(&order, context)?, order[0]);
        // A node that counted twice would prove nothing.
        let has_nodes =
            |prime: &FactoredPrime| length(&order[parameters - 1]) < i64::from(prime.field.prime());
        let _memory = context.reserve(
            substitution.bytes() + 4 * drawn.len() * coefficients.terms() * self.test.ring.field().degree(),
        )?;
        let residues = context
            .map(drawn, |prime| Ok(coefficients.residues(prime.field).filter(|_| has_nodes(prime))))?;
        let round = Vec::from_iter(
            drawn.iter().zip(&residues).filter_map(|(prime, it)| Some((prime, it.as_deref()?))),
        );

        let lanes: usize = round.iter().map(|(prime, _)| prime.lanes()).sum();
        let stride = (LANES * context.threads() / lanes.max(1)).max(1);
        let (mut primes, mut members) = (Vec::new(), Vec::new());
        for &(prime @ &FactoredPrime { field, .. }, residues) in &round {
            let mut origin = origin(field, parameters);
            for _ in 0..stride {
                primes.push(prime.clone());
                members.push(Member { field, residues, origin: origin.clone() });
                origin[first_axis] = field.add(origin[first_axis], 1);
            }
        }
        let open = Vec::from_iter(self.checks.iter().filter(|check| check.bound.need > reached));
        let mut rest = &members[..];
        let tasks = Vec::from_iter(
            batches(&primes).map(|batch| (batch, rest.split_off(..batch.len()).expect("each is a member"))),
        );
        let (done, points) = (AtomicU64::new(0), self.most_points() * tasks.len() as f64 / stride as f64);
        let gain = log_of_product(round.iter().map(|(prime, _)| prime.field.prime())) as f64;
        let rejections = context.map(tasks, |(batch, members)| {
            let on_point = &|| {
                let share = (done.fetch_add(1, Relaxed) as f64 / points).min(1.0);
                Gauge::report(
                    context,
                    ((reached as f64 + share * gain) / self.program.need() as f64).min(1.0),
                );
            };
            Sweep { grid: self, coefficients, substitution, members, stride, on_point }.run(batch, &open)
        })?;
        let rejections = rejections.concat();
        let is_clean = |(_, own): &(_, &[Option<Rejection>])| own.iter().all(Option::is_none);
        let passed = round
            .iter()
            .zip(rejections.chunks(stride))
            .filter(is_clean)
            .map(|((prime, _), _)| prime.field.prime());
        Ok((!rejections.contains(&Some(Rejection::OffTrace))).then(|| passed.collect()))
    }
}

impl Sweep<'_> {
    /// For each member, the first thing that went wrong.
    fn run(&self, primes: &[FactoredPrime], checks: &[&Check]) -> Result<Vec<Option<Rejection>>> {
        let (ExactTest { kernel, context, .. }, batch) = (self.grid.test, Batch::new(primes));
        let _memory = context.reserve(self.coefficients.terms() * 64 * batch.registers())?;
        let replayer = &mut Replayer::new(kernel, &batch, self.grid.polynomials.len() + 1, context)?;
        let residues = Vec::from_iter(self.members.iter().map(|member| member.residues));
        let terms =
            self.substitution.start(&mut Lanes::new(kernel, replayer.elements(), context)?, &residues)?;
        let outcome = self.visit(replayer, (0, 0), &terms, checks);
        replayer.unless_all_rejected(outcome)?;
        Ok(replayer.elements().rejections.clone())
    }

    /// All points whose first coordinates, at `depth` axes, are those that gave `terms`.
    fn visit(
        &self,
        replayer: &mut Replayer<'_, '_>,
        (depth, used): (usize, i64),
        terms: &Vector,
        checks: &[&Check],
    ) -> Result<()> {
        let (ExactTest { kernel, context, .. }, level) = (self.grid.test, &self.substitution.levels[depth]);
        let mut checks = checks.to_vec();
        for node in (0..).step_by(if depth == 0 { self.stride } else { 1 }) {
            checks.retain(|check| node <= check.reach(level.parameter, used));
            if checks.is_empty() || replayer.elements().rejections.contains(&Some(Rejection::OffTrace)) {
                break;
            }
            let mut lanes = Lanes::new(kernel, replayer.elements(), context)?;
            let left = level.substitute(&mut lanes, terms, |member| {
                let Member { field, origin, .. } = &self.members[member];
                (*field, field.add(origin[level.parameter], field.reduce(node as u64)))
            })?;
            if depth + 1 < self.substitution.levels.len() {
                drop(lanes);
                self.visit(replayer, (depth + 1, used + node), &left, &checks)?;
                continue;
            }
            let entries = self.coefficients.finish(&mut lanes, left)?;
            drop(lanes);
            self.coefficients.load(replayer, &self.grid.program.operands.placements, &entries)?;
            for own in checks.chunk_by(|a, b| a.matrix == b.matrix) {
                let rows = Vec::from_iter(own.iter().map(|check| check.row));
                replayer.expect_to_vanish(&self.grid.program.reductions[own[0].matrix].matrix, &rows)?;
            }
            (self.on_point)();
            context.check()?;
        }
        Ok(())
    }
}
