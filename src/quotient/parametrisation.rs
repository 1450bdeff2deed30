//! The rational univariate representation by the last variable t, from the values of a linear form ℓ on its powers.
//!
//! The series Σ ℓ(u·tᵏ)/Tᵏ⁺¹ is a fraction N(u)/f. If t generates the quotient and ℓ is generic, or if t separates the
//! points and ℓ is the trace, then u is N(u)/N(1) at each root of f (Rouillier; Bostan, Salvy and Schost). With the trace,
//! N(1)/f′ is the multiplicity. Invariant: the results do not depend on ℓ.

use super::lanes::Lanes;
use super::polynomials::Modulus;
use super::recurrence::Recurrence;
use super::table::Table;
use super::vector::Vector;
use super::{Piece, Sequel};
use crate::error::Result;
use crate::f4::trace::Cost;
use crate::f4::{Rejection, Skeleton};
use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};

/// A recurrence is believed once it has predicted so many terms.
const PREDICTED_TERMS: usize = 2;

/// The multiplicities that occur, ascending, each with its number of points.
pub type Classes = Vec<(usize, usize)>;

fn generic_form(lanes: &Lanes<'_, '_>, dimension: usize) -> Vector {
    let mut random = SmallRng::seed_from_u64(lanes.seed());
    lanes.integers(&Vec::from_iter((0..dimension).map(|_| random.random())))
}

/// How many values t takes on the points.
pub fn count_values(table: &Table, lanes: &mut Lanes<'_, '_>, outputs: Vec<Vector>) -> Result<usize> {
    let multiplication = table.multiplication(lanes, outputs)?;
    let mut form = generic_form(lanes, table.dimension);
    let mut recurrence = Recurrence::new(lanes, 2 * table.dimension);
    while recurrence.count < (2 * table.dimension).min(2 * recurrence.degree + PREDICTED_TERMS) {
        recurrence.push(lanes, &form)?;
        form = multiplication.step.of(lanes, &form)?;
    }
    let minimal = recurrence.polynomial();
    let derivative = lanes.derivative(&minimal)?;
    Ok(minimal.len() - lanes.gcd(&minimal, &derivative)?.len())
}

/// The fractions N(u)/f.
struct Fractions {
    recurrence: Recurrence,
    /// N(1), and then that of each variable.
    numerators: Vec<Vector>,
}

impl Fractions {
    /// `degree` is that which f must have.
    fn new(
        table: &Table,
        lanes: &mut Lanes<'_, '_>,
        outputs: Vec<Vector>,
        mut form: Vector,
        degree: usize,
    ) -> Result<Self> {
        let multiplication = table.multiplication(lanes, outputs)?;
        lanes.make_room(4 * degree * (table.variables() + 1))?;
        let count = (2 * table.dimension).min(2 * degree + PREDICTED_TERMS);
        let mut recurrence = Recurrence::new(lanes, count);
        let mut sequences = vec![lanes.zeros(degree); table.variables() + 1];
        for power in 0..count {
            recurrence.push(lanes, &form)?;
            if power < degree {
                let values = multiplication.coordinates.of(lanes, &form)?;
                sequences[0].set(power, &form, 0);
                sequences[1..].iter_mut().enumerate().for_each(|(index, it)| it.set(power, &values, index));
            }
            form = multiplication.step.of(lanes, &form)?;
        }
        lanes.expect(recurrence.degree, degree)?;
        let f = &recurrence.polynomial();
        let numerator = |sequence: &Vector| lanes.dots(degree, &|k| [f.from(k + 1), sequence.from(0)]);
        Ok(Self { numerators: sequences.iter().map(numerator).collect::<Result<_>>()?, recurrence })
    }

    fn by_traces(
        table: &Table,
        lanes: &mut Lanes<'_, '_>,
        outputs: Vec<Vector>,
        points: usize,
    ) -> Result<Self> {
        let trace = table.trace_form(lanes, &outputs)?;
        Self::new(table, lanes, outputs, trace, points)
    }

    /// The factor of f for each multiplicity, if the form was the trace.
    fn factors(&self, lanes: &mut Lanes<'_, '_>, dimension: usize) -> Result<Vec<(usize, Vector)>> {
        let mut rest = lanes.modulus(self.recurrence.polynomial())?;
        let mut derivative = lanes.derivative(&rest.polynomial)?;
        let mut excess = self.numerators[0].clone();
        let mut factors = Vec::new();
        for multiplicity in 1..=dimension {
            excess = lanes.difference(&excess, &derivative);
            let factor = lanes.gcd(&rest.polynomial, &excess)?;
            if factor.len() == 1 {
                continue;
            }
            let cofactor = lanes.quotient(rest.polynomial, &factor)?;
            factors.push((multiplicity, factor));
            if cofactor.len() == 1 {
                return Ok(factors);
            }
            rest = lanes.modulus(cofactor)?;
            (excess, derivative) = (lanes.remainder(excess, &rest)?, lanes.remainder(derivative, &rest)?);
        }
        Err(lanes.reject(Rejection::OffTrace))
    }

    /// The polynomial and the numerators of the piece on a factor of f.
    fn piece(&self, lanes: &mut Lanes<'_, '_>, factor: Vector) -> Result<Vec<Vector>> {
        let modulus = lanes.modulus(factor)?;
        let inverse = self.recurrence.inverse_of_numerator(lanes)?;
        let numerators = numerators_on(lanes, &modulus, &self.numerators[1..], inverse)?;
        Ok([modulus.polynomial].into_iter().chain(numerators).collect())
    }
}

/// Each of `numerators` times `inverse`, as a numerator over the derivative of the modulus.
fn numerators_on(
    lanes: &mut Lanes<'_, '_>,
    modulus: &Modulus,
    numerators: &[Vector],
    inverse: Vector,
) -> Result<Vec<Vector>> {
    let (inverse, derivative) = (lanes.remainder(inverse, modulus)?, lanes.derivative(&modulus.polynomial)?);
    let scale = &lanes.product_modulo(&inverse, &derivative, modulus)?;
    let scaled = |numerator: &Vector| {
        let reduced = lanes.remainder(numerator.clone(), modulus)?;
        Ok(lanes.product_modulo(&reduced, scale, modulus)?.part(0..modulus.degree()))
    };
    numerators.iter().map(scaled).collect()
}

fn classes_of(factors: &[(usize, Vector)]) -> Classes {
    factors.iter().map(|(multiplicity, factor)| (*multiplicity, factor.len() - 1)).collect()
}

/// Those of a quotient whose `points` t separates. The border must be whole.
pub fn classes(
    table: &Table,
    lanes: &mut Lanes<'_, '_>,
    outputs: Vec<Vector>,
    points: usize,
) -> Result<Classes> {
    Ok(classes_of(&Fractions::by_traces(table, lanes, outputs, points)?.factors(lanes, table.dimension)?))
}

/// Gives the polynomial and the numerators of each class. The border must be whole unless every point is simple.
pub fn of_table(table: Table, classes: &Classes) -> Sequel {
    let (points, variables) = (classes.iter().map(|&(_, points)| points).sum::<usize>(), table.variables());
    let lengths =
        classes.iter().flat_map(|&(_, points)| [points + 1].into_iter().chain(vec![points; variables]));
    let (products, sums) = table.cost_of_step();
    let step =
        Cost { products: (products + 2 * variables * points) as f64, reductions: (sums + points / 2) as f64 };
    let expected = classes.clone();
    let work = move |lanes: &mut Lanes<'_, '_>, outputs| {
        if points == table.dimension {
            let fractions = Fractions::new(&table, lanes, outputs, generic_form(lanes, points), points)?;
            return fractions.piece(lanes, fractions.recurrence.polynomial());
        }
        let fractions = Fractions::by_traces(&table, lanes, outputs, points)?;
        let factors = fractions.factors(lanes, table.dimension)?;
        if classes_of(&factors) != expected {
            return Err(lanes.reject(Rejection::OffTrace));
        }
        let pieces = factors.into_iter().map(|(_, factor)| fractions.piece(lanes, factor));
        Ok(pieces.collect::<Result<Vec<_>>>()?.concat())
    };
    Sequel {
        work: Box::new(work),
        skeleton: Skeleton::univariate(lengths.collect()),
        cost: step.times(2.0 * points as f64),
        label: classes.iter().flat_map(|&(multiplicity, points)| [multiplicity, points]).collect(),
    }
}

/// Takes the polynomials of `piece` and then factors of the first with these `degrees`, and gives the numerators on each.
pub fn restricted(piece: &Piece, degrees: &[usize]) -> Sequel {
    let (points, variables) = (piece.degree(), piece.numerators.len());
    let work = move |lanes: &mut Lanes<'_, '_>, mut inputs: Vec<Vector>| {
        lanes.make_room(points * (2 * variables + 16))?;
        let (factors, derivative) = (inputs.split_off(variables + 1), lanes.derivative(&inputs[0])?);
        let mut results = Vec::new();
        for factor in factors {
            let modulus = &lanes.modulus(factor)?;
            let denominator = lanes.remainder(derivative.clone(), modulus)?;
            let inverse = lanes.inverse_modulo(&denominator, modulus)?;
            results.extend(numerators_on(lanes, modulus, &inputs[1..], inverse)?);
        }
        Ok(results)
    };
    let squared = (points * points) as f64;
    Sequel {
        work: Box::new(work),
        skeleton: Skeleton::univariate(degrees.iter().flat_map(|&degree| vec![degree; variables]).collect()),
        cost: Cost { products: 3.0 * variables as f64 * squared, reductions: 2.0 * squared },
        label: degrees.to_vec(),
    }
}
