//! Zippel's interpolation of all parts of a result at once, one parameter after another.
//!
//! Each prime has a random *anchor*. After a stage, every part is known with the later parameters at their anchor values. Its
//! terms then are, almost surely, the only ones that occur beside any power of the next parameter. So one line for each term
//! is enough for the next stage, and one more checks it. The lines' bases form a geometric sequence, which makes each system
//! a transposed Vandermonde one.
//!
//! Invariant: until the end, each parameter is measured in units of its anchor value, and each factor is 1 at the anchor.

use super::BlackBox;
use super::line::{Axis, Line, Restriction};
use super::structure::Structure;
use super::survey::Site;
use crate::arith::field::prime::PrimeField;
use crate::arith::lanes::{FactoredPrime, batches};
use crate::arith::univariate::geometric::{Nodes, powers};
use crate::arith::univariate::{inverse_mod, mul_mod, vandermonde};
use crate::error::Result;
use crate::f4::Rejection;
use crate::f4::trace::Cost;
use crate::runtime::{Memory, Phase};
use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// How often a line gets new nodes, before its prime is dropped.
const TRIES_FOR_LINE: usize = 4;

/// A polynomial in the parameters modulo a prime, with no term that is zero.
#[derive(Clone)]
pub struct Part {
    /// For each term, one for each parameter.
    pub exponents: Vec<u32>,
    pub coordinates: Vec<u32>,
    /// The value of each term's monomial at the ratios.
    roots: Vec<u32>,
}

pub struct Interpolator<'a> {
    black_box: BlackBox<'a>,
    pub structure: Structure,
    /// In the order of their stages.
    axes: Vec<Axis>,
    /// The values of the parameters that were dropped.
    pub unlucky_points: AtomicUsize,
    _memory: Memory<'a>,
}

/// How far one prime has come.
struct Progress<'p> {
    prime: &'p FactoredPrime,
    residues: Vec<u32>,
    random: SmallRng,
    anchor: Vec<u32>,
    /// From the base of one line to that of the next.
    ratios: Vec<u32>,
    parts: Vec<Part>,
}

/// A line of a stage.
struct Task {
    /// Its prime's index, and its own number there.
    owner: usize,
    number: usize,
    base: Vec<u32>,
    factors: Vec<u32>,
    /// The offsets of the parts, and their coordinates.
    outcome: Result<(Arc<Vec<usize>>, Vec<u32>), Rejection>,
}

impl Part {
    pub fn len(&self) -> usize {
        self.roots.len()
    }

    fn bytes(&self) -> usize {
        4 * (self.exponents.len() + self.coordinates.len() + self.roots.len()) + size_of::<Self>()
    }
}

impl Progress<'_> {
    /// In the first stage the parts are constants, which need no check.
    fn line_count(&self, stage: usize) -> usize {
        if stage == 0 { 1 } else { 1 + self.parts.iter().map(Part::len).max().unwrap_or(0) }
    }
}

impl<'a> Interpolator<'a> {
    /// Learns the structure and the degrees at a place. It is rejected if it or a point is unlucky, and over budget if a line
    /// needs more than `most_points`.
    pub fn new(
        black_box: BlackBox<'a>,
        (field, root): (PrimeField, u32),
        most_points: usize,
    ) -> Result<Result<Self, Rejection>> {
        let Some(site) = Site::new(black_box, field, root) else { return Ok(Err(Rejection::Inadmissible)) };
        let random = &mut SmallRng::seed_from_u64(field.prime().into());
        let structure = match black_box.survey(&site, most_points, random)? {
            Ok(structure) => structure,
            Err(rejection) => return Ok(Err(rejection)),
        };
        let (parameters, mut axes) = (black_box.inputs.parameters, Vec::new());
        let mut memory = black_box.context.reserve(0)?;
        for parameter in 0..parameters {
            let mut axis =
                Axis::new(black_box, &structure, parameter, structure.total_degrees.clone(), parameters > 1)?;
            if parameters > 1 {
                let mut draw = || random.random_range(1..field.prime());
                let Some(nodes) = &Nodes::new(field, draw(), axis.nodes) else {
                    return Ok(Err(Rejection::Inadmissible));
                };
                let lines = &[Line {
                    nodes,
                    residues: &site.residues,
                    base: &Vec::from_iter((0..parameters).map(|_| draw())),
                    factors: &[],
                }];
                let primes = std::slice::from_ref(&site.prime);
                match (Restriction { black_box, structure: &structure, axis: &axis, primes, lines })
                    .degrees()?
                {
                    Ok(degrees) => axis = Axis::new(black_box, &structure, parameter, degrees, false)?,
                    Err(rejection) => return Ok(Err(rejection)),
                }
            }
            memory.grow(axis.bytes())?;
            axes.push(axis);
        }
        // The last stage has a line for each term in the others, so it should have the highest degrees.
        axes.sort_by_key(|axis| structure.degrees_of_parts(&axis.degrees).max());
        Ok(Ok(Self { black_box, structure, axes, unlucky_points: AtomicUsize::new(0), _memory: memory }))
    }

    /// About that of one prime, if the last stage has so many lines.
    pub fn cost(&self, lines: usize) -> Cost {
        self.cost_of_lines(self.axes.len() - 1, lines)
    }

    fn cost_of_lines(&self, stage: usize, lines: usize) -> Cost {
        let axis = &self.axes[stage];
        let others = axis.cost_of_point(self.black_box) + (self.black_box.len() * axis.nodes) as f64 / 2.0;
        let of_point: Cost =
            [self.black_box.trace.cost(), Cost { products: others, reductions: 0.0 }].into_iter().sum();
        of_point.times((lines * axis.nodes) as f64)
    }

    /// That of one prime's lines, and of the systems that they give.
    fn cost_of_stage(&self, stage: usize, progress: &Progress<'_>) -> Cost {
        let degrees = self.structure.degrees_of_parts(&self.axes[stage].degrees);
        let of_system = |(part, degree): (&Part, usize)| (part.len() as f64).powi(2) * (degree + 1) as f64;
        let systems =
            Cost { products: progress.parts.iter().zip(degrees).map(of_system).sum(), reductions: 0.0 };
        [self.cost_of_lines(stage, progress.line_count(stage)), systems].into_iter().sum()
    }

    /// The parts modulo each prime. The terms descend lexicographically, and each factor is monic.
    ///
    /// The cost of a stage is known only after the one before, so `spend` is told each in turn, and may refuse it.
    pub fn images(
        &self,
        primes: &[FactoredPrime],
        mut spend: impl FnMut(Cost) -> Result<()>,
    ) -> Result<Vec<Result<Vec<Part>, Rejection>>> {
        let context = self.black_box.context;
        let mut all: Vec<Result<Progress<'_>, Rejection>> =
            context.map(primes, |prime| Ok(self.start(prime)))?;
        let mut memory = context.reserve(0)?;
        for stage in 0..self.axes.len() {
            spend(all.iter().flatten().map(|progress| self.cost_of_stage(stage, progress)).sum())?;
            let tasks = self.lines(stage, &all)?;
            let held = all.iter().flatten().flat_map(|it| &it.parts).map(Part::bytes);
            memory.resize(
                held.chain(tasks.iter().flat_map(|it| &it.outcome).map(|(_, line)| 12 * line.len()))
                    .sum::<usize>(),
            )?;
            let mut rest = &tasks[..];
            let with_tasks = all.into_iter().enumerate().map(|(owner, progress)| {
                let own;
                (own, rest) = rest.split_at(rest.partition_point(|task| task.owner == owner));
                (progress, own)
            });
            all = context.map(with_tasks, |(progress, tasks)| match progress {
                Ok(progress) => self.extend(stage, progress, tasks),
                rejected => Ok(rejected),
            })?;
        }
        context.map(all, |progress| {
            progress.map_or_else(|rejection| Ok(Err(rejection)), |progress| self.finish(progress))
        })
    }

    fn start<'p>(&self, prime: &'p FactoredPrime) -> Result<Progress<'p>, Rejection> {
        let (field, parameters) = (prime.field, self.axes.len());
        let residues = self.black_box.inputs.residues(field).ok_or(Rejection::Inadmissible)?;
        let mut random = SmallRng::seed_from_u64(field.prime().into());
        let mut draw = || random.random_range(1..field.prime());
        // As far as the field has room, distinct monomials get distinct powers of one element.
        let (mut ratios, base, mut stride) = (vec![1; parameters], draw(), 1u64);
        for axis in &self.axes {
            let next = stride
                .saturating_mul(1 + self.structure.degrees_of_parts(&axis.degrees).max().unwrap_or(0) as u64);
            ratios[axis.parameter] =
                if next < u64::from(field.prime()) { field.pow(base, stride) } else { draw() };
            stride = next;
        }
        let anchor = (0..parameters).map(|_| draw()).collect();
        let coordinates = (0..prime.modulus.len() - 1).map(|power| u32::from(power == 0)).collect();
        let one = Part { exponents: vec![0; parameters], coordinates, roots: vec![1] };
        Ok(Progress { prime, residues, random, anchor, ratios, parts: vec![one; self.structure.parts()] })
    }

    /// The lines of one prime in a stage.
    fn tasks(&self, stage: usize, owner: usize, progress: &Progress<'_>) -> Result<Vec<Task>> {
        let Progress { prime, anchor, ratios, parts, .. } = progress;
        let (field, degree) = (prime.field, prime.modulus.len() - 1);
        let (mut base, mut factors, mut tasks) =
            (anchor.clone(), parts[..self.structure.factors.len()].to_vec(), Vec::new());
        for number in 0..progress.line_count(stage) {
            self.black_box.context.check()?;
            let mut values = Vec::new();
            for Part { coordinates, roots, .. } in &mut factors {
                for power in 0..degree {
                    let own = coordinates.iter_mut().skip(power).step_by(degree).zip(&*roots);
                    values.push(field.reduce(
                        own.map(|(it, &root)| u64::from(std::mem::replace(it, field.mul(*it, root)))).sum(),
                    ));
                }
            }
            tasks.push(Task {
                owner,
                number,
                base: base.clone(),
                factors: values,
                outcome: Err(Rejection::PivotVanished),
            });
            for &Axis { parameter, .. } in &self.axes[..stage] {
                base[parameter] = field.mul(base[parameter], ratios[parameter]);
            }
        }
        Ok(tasks)
    }

    /// All lines of a stage, prime by prime. One that meets an unlucky point gets other nodes.
    fn lines(&self, stage: usize, all: &[Result<Progress<'_>, Rejection>]) -> Result<Vec<Task>> {
        let (axis, context) = (&self.axes[stage], self.black_box.context);
        let left =
            all.iter().enumerate().filter_map(|(owner, progress)| Some((owner, progress.as_ref().ok()?)));
        let mut tasks = Vec::from_iter(
            context.map(left, |(owner, progress)| self.tasks(stage, owner, progress))?.into_iter().flatten(),
        );
        let mut memory = context.reserve(0)?;
        for round in 0..TRIES_FOR_LINE {
            let nodes_for = |progress: &Progress<'_>| {
                let (field, mut random) = (progress.prime.field, progress.random.clone());
                let ratio = std::iter::repeat_with(|| random.random_range(1..field.prime()))
                    .nth(stage * TRIES_FOR_LINE + round)?;
                Nodes::new(field, ratio, axis.nodes)
            };
            if !tasks.iter().any(|task| task.outcome == Err(Rejection::PivotVanished)) {
                break;
            }
            let nodes = Vec::from_iter(
                all.iter().map(|it| it.as_ref().ok().and_then(|it| Some((it, nodes_for(it)?)))),
            );
            let is_open = |task: &&mut Task| {
                task.outcome == Err(Rejection::PivotVanished) && nodes[task.owner].is_some()
            };
            let mut open = Vec::from_iter(tasks.iter_mut().filter(is_open));
            self.unlucky_points.fetch_add(if round > 0 { open.len() } else { 0 }, Relaxed);
            let own = |task: &Task| nodes[task.owner].as_ref().expect("an open line has nodes");
            let wanted = |task: &Task, part: usize| task.number <= own(task).0.parts[part].len();
            let degrees = || self.structure.degrees_of_parts(&axis.degrees).enumerate();
            let elements = |progress: &Progress<'_>| {
                degrees().map(|(part, degree)| (progress.parts[part].len() + 1) * (degree + 2)).sum::<usize>()
            };
            memory.resize(
                all.iter().flatten().map(|it| 8 * it.prime.modulus.len() * elements(it)).sum::<usize>()
                    + 400 * open.len(),
            )?;

            let primes = Vec::from_iter(open.iter().map(|task| own(task).0.prime.clone()));
            let (mut rest, done) = (&mut open[..], AtomicUsize::new(0));
            let with_tasks = batches(&primes)
                .map(|batch| (batch, rest.split_off_mut(..batch.len()).expect("each has a task")));
            context.map(with_tasks, |(batch, tasks)| {
                let lines = Vec::from_iter(tasks.iter().map(|task| {
                    let (progress, nodes) = own(task);
                    Line { nodes, residues: &progress.residues, base: &task.base, factors: &task.factors }
                }));
                let restriction = Restriction {
                    black_box: self.black_box,
                    structure: &self.structure,
                    axis,
                    primes: batch,
                    lines: &lines,
                };
                let parts = restriction.parts(&|part| tasks.iter().any(|task| wanted(task, part)))?;
                let offsets = Arc::new(parts.offsets);
                tasks
                    .iter_mut()
                    .zip(parts.lines)
                    .for_each(|(task, line)| task.outcome = line.map(|it| (Arc::clone(&offsets), it)));
                context.report(Phase::Replay, done.fetch_add(batch.len(), Relaxed), primes.len());
                Ok(())
            })?;
        }
        Ok(tasks)
    }

    /// Takes in the parameter of a stage, from a prime's lines.
    fn extend<'p>(
        &self,
        stage: usize,
        progress: Progress<'p>,
        tasks: &[Task],
    ) -> Result<Result<Progress<'p>, Rejection>> {
        let lines = match tasks.iter().map(|task| task.outcome.as_ref()).collect::<Result<Vec<_>, _>>() {
            Ok(lines) => lines,
            Err(&rejection) => return Ok(Err(rejection)),
        };
        let (BlackBox { kernel, context, .. }, parameter) = (self.black_box, self.axes[stage].parameter);
        let (field, degree, parameters) =
            (progress.prime.field, progress.prime.modulus.len() - 1, self.axes.len());
        let ratio = progress.ratios[parameter];
        let extended = context.map(progress.parts.iter().enumerate(), |(index, part)| {
            let on_line = |(offsets, line): &'_ (Arc<Vec<usize>>, Vec<u32>)| {
                line[offsets[index] * degree..offsets[index + 1] * degree].to_vec()
            };
            let mut solutions = on_line(lines[0]);
            let (columns, terms) = (solutions.len(), part.len());
            if stage > 0 {
                let mut sequences = vec![0; columns * (terms + 1)];
                for (number, (offsets, line)) in lines[..=terms].iter().enumerate() {
                    let own = &line[offsets[index] * degree..][..columns];
                    sequences
                        .iter_mut()
                        .skip(number)
                        .step_by(terms + 1)
                        .zip(own)
                        .for_each(|(it, value)| *it = *value);
                }
                let Some(found) = vandermonde::solve(kernel, field, &part.roots, &sequences, context)? else {
                    return Ok(None);
                };
                solutions = found;
            }
            let mut next = Part { exponents: Vec::new(), coordinates: Vec::new(), roots: Vec::new() };
            for (exponent, power) in powers(field, ratio, columns / degree).into_iter().enumerate() {
                for term in 0..terms {
                    let coordinates =
                        (0..degree).map(|it| solutions[(exponent * degree + it) * terms + term]);
                    if coordinates.clone().any(|it| it != 0) {
                        next.coordinates.extend(coordinates);
                        next.exponents.extend(&part.exponents[term * parameters..][..parameters]);
                        next.exponents[next.roots.len() * parameters + parameter] = exponent as u32;
                        next.roots.push(field.mul(part.roots[term], power));
                    }
                }
            }
            Ok(Some(next).filter(|it| it.len() > 0))
        })?;
        let parts: Option<Vec<Part>> = extended.into_iter().collect();
        Ok(parts.map(|parts| Progress { parts, ..progress }).ok_or(Rejection::PivotVanished))
    }

    /// Goes back to the parameters themselves, sorts the terms, and makes the factors monic.
    fn finish(&self, progress: Progress<'_>) -> Result<Result<Vec<Part>, Rejection>> {
        let Progress { prime: FactoredPrime { field, modulus, .. }, anchor, mut parts, .. } = progress;
        let (field, degree, parameters) = (*field, modulus.len() - 1, self.axes.len());
        let mut units = vec![Vec::new(); parameters];
        for axis in &self.axes {
            let count = 1 + self.structure.degrees_of_parts(&axis.degrees).max().unwrap_or(0);
            units[axis.parameter] = powers(field, field.inverse(anchor[axis.parameter]).unwrap_or(0), count);
        }
        for part in &mut parts {
            let mut terms =
                Vec::from_iter(part.exponents.chunks(parameters).zip(part.coordinates.chunks(degree)));
            self.black_box.context.sort(&mut terms, &|a, b| b.0.cmp(a.0))?;
            let (mut exponents, mut coordinates) = (Vec::new(), Vec::new());
            for (monomial, own) in terms {
                let unit = monomial
                    .iter()
                    .zip(&units)
                    .fold(1, |unit, (&exponent, units)| field.mul(unit, units[exponent as usize]));
                exponents.extend(monomial);
                coordinates.extend(own.iter().map(|&it| field.mul(it, unit)));
            }
            (part.exponents, part.coordinates) = (exponents, coordinates);
        }

        let factors = &parts[..self.structure.factors.len()];
        let inverses: Option<Vec<Vec<u32>>> =
            factors.iter().map(|it| inverse_mod(field, &it.coordinates[..degree], modulus)).collect();
        let Some(inverses) = inverses else { return Ok(Err(Rejection::PivotVanished)) };
        let of_denominators = Vec::from_iter(self.structure.denominators.iter().map(|powers| {
            let each = powers
                .iter()
                .flat_map(|&(factor, exponent)| std::iter::repeat_n(&inverses[factor], exponent as usize));
            each.fold(vec![1], |product, inverse| mul_mod(field, &product, inverse, modulus))
        }));
        let scales =
            inverses.iter().chain(self.structure.denominator_of.iter().map(|&it| &of_denominators[it]));
        for (part, scale) in parts.iter_mut().zip(scales) {
            self.black_box.context.check()?;
            if let [scale] = scale[..] {
                part.coordinates.iter_mut().for_each(|it| *it = field.mul(*it, scale));
                continue;
            }
            for element in part.coordinates.chunks_mut(degree) {
                let product = mul_mod(field, element, scale, modulus);
                element.fill(0);
                element[..product.len()].copy_from_slice(&product);
            }
        }
        Ok(Ok(parts))
    }
}
