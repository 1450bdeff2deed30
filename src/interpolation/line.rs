//! The parts of a result on lines along one axis, with a line in each member of a batch.
//!
//! On a line the parameter is y times its value at the line's *base*, and the nodes are y = 1, g, g², …. The replays give each
//! coefficient there. The steps of the [`Structure`] give the factors up to constants, which their known values at the base fix.
//! A coefficient times its denominator is then a polynomial, which needs only linear work.

use super::structure::{Degrees, Powers, Step, Structure};
use super::{BlackBox, Substitution};
use crate::arith::lanes::{Batch, FactoredPrime};
use crate::arith::univariate::geometric::Nodes;
use crate::error::Result;
use crate::f4::{Rejection, Replayer};
use crate::quotient::{Lanes, Recurrence, Vector};

/// What all lines along one axis share.
pub struct Axis {
    pub parameter: usize,
    /// It puts in this parameter last.
    substitution: Substitution,
    pub degrees: Degrees,
    /// Whether the degrees are only bounds.
    is_bounded: bool,
    pub nodes: usize,
}

#[derive(Clone, Copy)]
pub struct Line<'l> {
    pub nodes: &'l Nodes,
    /// Those of the inputs.
    pub residues: &'l [u32],
    pub base: &'l [u32],
    /// The coordinates of each factor at the base.
    pub factors: &'l [u32],
}

/// The parts on the lines of a batch.
pub struct Restrictions {
    /// Where each part starts, in elements, and where the last ends. One that was not wanted is empty.
    pub offsets: Vec<usize>,
    /// For each line, the coordinates of the coefficients, ascending.
    pub lines: Vec<Result<Vec<u32>, Rejection>>,
}

/// [`Nodes`] in the lanes.
struct Tables {
    count: usize,
    inverse_products: Vector,
    kernel: Vector,
    reversed_kernel: Vector,
    newton_scales: Vector,
    chirp: Vector,
    inverse_chirp: Vector,
}

impl Axis {
    pub fn new(
        black_box: BlackBox<'_>,
        structure: &Structure,
        parameter: usize,
        degrees: Degrees,
        is_bounded: bool,
    ) -> Result<Self> {
        let order =
            Vec::from_iter((0..black_box.inputs.parameters).filter(|&it| it != parameter).chain([parameter]));
        let substitution = black_box.inputs.substitution(&order, black_box.context)?;
        let for_step = |(step, degree): (&Step, &usize)| match step {
            Step::Denominator { coefficient, .. } => {
                degrees.numerators[*coefficient] + degree * (1 + usize::from(is_bounded))
            }
            _ => *degree,
        };
        // One more than they take, as a check.
        let greatest = structure
            .steps
            .iter()
            .zip(&degrees.steps)
            .map(for_step)
            .chain(degrees.numerators.iter().copied())
            .max();
        Ok(Self { parameter, substitution, nodes: greatest.unwrap_or(0) + 2, degrees, is_bounded })
    }

    pub fn bytes(&self) -> usize {
        self.substitution.bytes() + 8 * (self.degrees.steps.len() + self.degrees.numerators.len())
    }

    /// About that of putting a point into the inputs.
    pub fn cost_of_point(&self, black_box: BlackBox<'_>) -> f64 {
        black_box.inputs.cost_of_point(&self.substitution)
    }
}

impl Tables {
    fn new(lanes: &Lanes<'_, '_>, lines: &[Line<'_>]) -> Self {
        let table = |of: fn(&Nodes) -> &[u32]| {
            lanes.scalars(of(lines[0].nodes).len(), |member, index| of(lines[member].nodes)[index])
        };
        let kernel = table(|it| &it.kernel);
        Self {
            count: kernel.len(),
            inverse_products: table(|it| &it.inverse_products),
            reversed_kernel: kernel.clone().reversed(),
            kernel,
            newton_scales: table(|it| &it.newton_scales),
            chirp: table(|it| &it.chirp),
            inverse_chirp: table(|it| &it.inverse_chirp),
        }
    }

    /// The sums of `entries[j]`·g^(ij), for so many i.
    fn transform(&self, lanes: &mut Lanes<'_, '_>, entries: &Vector, count: usize) -> Result<Vector> {
        let scaled = lanes.entrywise(entries.from(0), self.inverse_chirp.from(0))?;
        let sums = lanes.dots(count, &|i| [scaled.from(0), self.chirp.from(i)])?;
        lanes.entrywise(sums.from(0), self.inverse_chirp.from(0))
    }

    /// The polynomial through some first values, each of which is divided by its u_i already.
    fn interpolate(&self, lanes: &mut Lanes<'_, '_>, weighted: &Vector) -> Result<Vector> {
        let newton = lanes
            .dots(weighted.len(), &|k| [weighted.from(0), self.reversed_kernel.from(self.count - 1 - k)])?;
        let newton = lanes.entrywise(newton.from(0), self.newton_scales.from(0))?;
        let sums = lanes.dots(weighted.len(), &|j| [newton.from(j), self.kernel.from(0)])?;
        lanes.entrywise(sums.from(0), self.inverse_products.from(0))
    }

    /// The monic denominator of a fraction with such weighted values. It is the recurrence of their moments.
    fn denominator(&self, lanes: &mut Lanes<'_, '_>, weighted: &Vector, degree: usize) -> Result<Vector> {
        let residues = lanes.entrywise(weighted.from(0), self.reversed_kernel.from(0))?;
        let moments = self.transform(lanes, &residues, 2 * degree)?;
        let mut recurrence = Recurrence::new(lanes, moments.len());
        (0..moments.len()).try_for_each(|index| recurrence.push(lanes, &moments.entry(index)))?;
        Ok(recurrence.polynomial())
    }

    /// The values of a product of powers, divided by the u_i.
    fn weighted_product(
        &self,
        lanes: &mut Lanes<'_, '_>,
        powers: &Powers,
        values: &[Vector],
    ) -> Result<Vector> {
        let mut product = self.inverse_products.clone();
        for &(index, exponent) in powers {
            let mut square = values[index].clone();
            for bit in 0..=exponent.ilog2() {
                if bit > 0 {
                    square = lanes.entrywise(square.from(0), square.from(0))?;
                }
                if exponent >> bit & 1 == 1 {
                    product = lanes.entrywise(product.from(0), square.from(0))?;
                }
            }
        }
        Ok(product)
    }
}

/// The work of one batch.
pub struct Restriction<'r> {
    pub black_box: BlackBox<'r>,
    pub structure: &'r Structure,
    pub axis: &'r Axis,
    pub primes: &'r [FactoredPrime],
    pub lines: &'r [Line<'r>],
}

impl Restriction<'_> {
    /// The degrees on the one line, which are at most those of the axis.
    pub fn degrees(&self) -> Result<Result<Degrees, Rejection>> {
        let (degrees, rejections) = self.run(|lanes, tables, values| {
            let (steps, at_nodes) = self.steps(lanes, tables, values)?;
            let at_nodes = Vec::from_iter(self.structure.factors.iter().map(|&step| at_nodes[step].clone()));
            let mut numerators = Vec::new();
            self.numerators(lanes, tables, (values, &at_nodes), &|_| true, &mut |lanes, numerator| {
                numerators.push(lanes.used_len(numerator).saturating_sub(1));
            })?;
            Ok(Degrees { steps: steps.iter().map(|step| step.len() - 1).collect(), numerators })
        })?;
        Ok(degrees.ok_or(rejections[0].unwrap_or(Rejection::PivotVanished)))
    }

    /// The factors, and the numerators whose numbers among all parts are wanted.
    pub fn parts(&self, is_wanted: &dyn Fn(usize) -> bool) -> Result<Restrictions> {
        let (mut lines, mut offsets) = (vec![Vec::new(); self.lines.len()], vec![0]);
        let (degree, factors) = (self.primes[0].modulus.len() - 1, self.structure.factors.len());
        let mut is_too_long = vec![false; lines.len()];
        let (_, rejections) = self.run(|lanes, tables, values| {
            let (steps, at_nodes) = self.steps(lanes, tables, values)?;
            let at_base = lanes.of_coordinates(factors, |member, factor| {
                &self.lines[member].factors[factor * degree..][..degree]
            })?;
            let mut scaled = Vec::new();
            for (factor, &step) in self.structure.factors.iter().enumerate() {
                let inverse = lanes.inverse(&at_nodes[step], 0)?;
                let scale = lanes.dot(inverse.from(0), at_base.from(factor))?;
                scaled.push(lanes.scaled(&scale, at_nodes[step].from(0))?);
                let polynomial = lanes.scaled(&scale, steps[step].from(0))?;
                lanes.push_coordinates(&polynomial, &mut lines);
                offsets.push(lines[0].len() / degree);
            }
            self.numerators(
                lanes,
                tables,
                (values, &scaled),
                &|it| is_wanted(factors + it),
                &mut |lanes, numerator| {
                    lanes.push_coordinates(numerator, &mut lines);
                    for (line, is_too_long) in
                        lines.iter_mut().zip(&mut is_too_long).filter(|_| numerator.len() > 0)
                    {
                        *is_too_long |= line.drain(line.len() - degree..).any(|coordinate| coordinate != 0);
                    }
                    offsets.push(lines[0].len() / degree);
                },
            )
        })?;
        let verdicts = rejections
            .into_iter()
            .zip(is_too_long)
            .map(|(it, is_too_long)| it.or(is_too_long.then_some(Rejection::PivotVanished)));
        Ok(Restrictions {
            offsets,
            lines: verdicts.zip(lines).map(|(verdict, line)| verdict.map_or(Ok(line), Err)).collect(),
        })
    }

    /// What `work` makes of the values of all coefficients, unless no line is left; and the rejections.
    fn run<T>(
        &self,
        work: impl FnOnce(&mut Lanes<'_, '_>, &Tables, &[Vector]) -> Result<T>,
    ) -> Result<(Option<T>, Vec<Option<Rejection>>)> {
        let BlackBox { kernel, trace, context, .. } = self.black_box;
        let batch = Batch::new(self.primes);
        let _memory =
            context.reserve((self.black_box.len() + 16) * (self.axis.nodes + 2) * 64 * batch.registers())?;
        let replayer = &mut Replayer::new(kernel, &batch, trace.slots, context)?;
        let outcome = self.values(replayer).and_then(|values| {
            let lanes = &mut Lanes::new(kernel, replayer.elements(), context)?;
            let tables = Tables::new(lanes, self.lines);
            work(lanes, &tables, &values)
        });
        Ok((replayer.unless_all_rejected(outcome)?, replayer.elements().rejections.clone()))
    }

    /// Those of each coefficient at the nodes.
    fn values(&self, replayer: &mut Replayer<'_, '_>) -> Result<Vec<Vector>> {
        let (BlackBox { kernel, trace, inputs, context }, lines) = (self.black_box, self.lines);
        let (last, others) = self.axis.substitution.levels.split_last().expect("there is a parameter");
        let mut lanes = Lanes::new(kernel, replayer.elements(), context)?;
        let mut terms = self
            .axis
            .substitution
            .start(&mut lanes, &Vec::from_iter(lines.iter().map(|line| line.residues)))?;
        for level in others {
            terms = level.substitute(&mut lanes, &terms, |member| {
                (lines[member].nodes.field, lines[member].base[level.parameter])
            })?;
        }
        let mut values = vec![lanes.zeros(self.axis.nodes); self.black_box.len()];
        drop(lanes);
        for node in 0..self.axis.nodes {
            let mut lanes = Lanes::new(kernel, replayer.elements(), context)?;
            let parts = last.substitute(&mut lanes, &terms, |member| {
                let Line { nodes, base, .. } = lines[member];
                (nodes.field, nodes.field.mul(base[last.parameter], nodes.powers[node]))
            })?;
            let entries = inputs.finish(&mut lanes, parts)?;
            drop(lanes);
            inputs.load(replayer, &trace.inputs, &entries)?;
            replayer.run(trace, |coefficient, register, value| {
                values[coefficient].register_mut(register)[node] = value
            })?;
        }
        Ok(values)
    }

    /// The polynomial of each step, and its values.
    fn steps(
        &self,
        lanes: &mut Lanes<'_, '_>,
        tables: &Tables,
        values: &[Vector],
    ) -> Result<(Vec<Vector>, Vec<Vector>)> {
        let (mut polynomials, mut at_nodes) = (Vec::<Vector>::new(), Vec::new());
        for (step, &degree) in self.structure.steps.iter().zip(&self.axis.degrees.steps) {
            let polynomial = match *step {
                Step::Parameter(own) if own == self.axis.parameter => lanes.integers(&[0, 1]),
                Step::Parameter(_) => lanes.integers(&[1]),
                _ if degree == 0 => lanes.integers(&[1]),
                Step::Denominator { coefficient, ref known } => {
                    let known = tables.weighted_product(lanes, known, &at_nodes)?;
                    let weighted = lanes.entrywise(values[coefficient].from(0), known.from(0))?;
                    tables.denominator(lanes, &weighted, degree)?
                }
                Step::Gcd(a, b) => lanes.gcd(&polynomials[a], &polynomials[b])?,
                Step::Quotient(a, b) => lanes.quotient(polynomials[a].clone(), &polynomials[b])?,
            };
            if !(if self.axis.is_bounded { 1 } else { degree + 1 }..=degree + 1).contains(&polynomial.len()) {
                return Err(lanes.reject(Rejection::PivotVanished));
            }
            at_nodes.push(tables.transform(lanes, &polynomial, tables.count)?);
            polynomials.push(polynomial);
        }
        Ok((polynomials, at_nodes))
    }

    /// Hands each numerator to `take`, with one coefficient more than its degree allows. One that is not wanted is empty.
    fn numerators(
        &self,
        lanes: &mut Lanes<'_, '_>,
        tables: &Tables,
        (values, factors): (&[Vector], &[Vector]),
        is_wanted: &dyn Fn(usize) -> bool,
        take: &mut dyn FnMut(&Lanes<'_, '_>, &Vector),
    ) -> Result<()> {
        let denominators =
            self.structure.denominators.iter().map(|powers| tables.weighted_product(lanes, powers, factors));
        let denominators: Vec<Vector> = denominators.collect::<Result<_>>()?;
        for (index, (values, degree)) in values.iter().zip(&self.axis.degrees.numerators).enumerate() {
            let mut numerator = lanes.zeros(0);
            if is_wanted(index) {
                let weighted = lanes.entrywise(
                    values.first(degree + 2),
                    denominators[self.structure.denominator_of[index]].from(0),
                )?;
                numerator = tables.interpolate(lanes, &weighted)?;
            }
            take(lanes, &numerator);
        }
        Ok(())
    }
}
