//! A field with several generators, as Q(θ) for a primitive element θ, and the way between the two bases.
//!
//! A step is a field exactly when some θ has an irreducible characteristic polynomial f, and any θ with a
//! square-free one decides that (Trager). No matrix is inverted: by Euler's formula, the coefficient of
//! θ^(d−1) in x is the trace of x/f′(θ), and the other coefficients follow by Horner's rule.

use super::coordinates::{add_multiple, bits, primitive_part};
use super::tower_matrix::Matrix;
use super::tower_steps::{Adjunction, inverse, mul, reduce, unit};
use crate::arith::field::prime::{PRIME_LIMIT, PrimeField, is_working_prime};
use crate::arith::irreducible::proper_factor;
use crate::arith::univariate::gcd;
use crate::error::{Error, ErrorKind, Result};
use crate::limits::check_number_bits;
use crate::runtime::{Context, Memory};
use rug::{Integer, Rational};
use std::sync::Arc;

#[derive(Debug, PartialEq, Eq)]
pub struct Tower {
    pub steps: Vec<Adjunction>,
    /// θ, on the monomials in the generators.
    pub primitive: Vec<Rational>,
    /// From the powers of θ to those monomials, and back.
    pub to_generators: Arc<Matrix>,
    pub to_powers: Arc<Matrix>,
}

/// What became of a step.
pub enum Extension {
    /// The field, and the minimal polynomial of its primitive element.
    Field(Tower, Vec<Integer>),
    RepeatedRoot,
    /// The degree of a factor over the field below.
    Factor(usize),
}

/// Elements whose memory is counted.
struct Elements<'c> {
    list: Vec<Vec<Rational>>,
    memory: Memory<'c>,
}

impl<'c> Elements<'c> {
    /// The first `count` elements that `next` makes, each from those before it.
    fn generate(
        count: usize,
        context: Context<'c>,
        mut next: impl FnMut(&[Vec<Rational>]) -> Result<Vec<Rational>>,
    ) -> Result<Self> {
        let mut elements = Self { list: Vec::new(), memory: context.reserve(0)? };
        for _ in 0..count {
            let element = next(&elements.list)?;
            check_number_bits(bits(&element))?;
            // Each is held once more, in a matrix.
            elements.memory.grow(2 * (size_of_val(element.as_slice()) + bits(&element) as usize / 8))?;
            elements.list.push(element);
        }
        Ok(elements)
    }
}

impl Tower {
    /// Puts the last of `steps` on the others. `below` is their tower, unless they are just one.
    pub fn extend(below: Option<&Self>, steps: Vec<Adjunction>, context: Context) -> Result<Extension> {
        let top = &steps[steps.len() - 1];
        let (run, degree) = (top.below, top.size());
        if inverse(&steps, &top.derivative(), context)?.is_none() {
            return Ok(Extension::RepeatedRoot);
        }
        // The trace of x is the last coordinate of x times this.
        let different = steps
            .iter()
            .try_fold(unit(0), |product, step| mul(&steps, &product, &step.derivative(), context))?;
        let traces = last_coordinates(&steps, &different, context)?;
        let old = below.map_or_else(|| reduce(&steps[..1], unit(1), context), |t| Ok(t.primitive.clone()))?;
        let primes = (PRIME_LIMIT / 2..PRIME_LIMIT).rev().filter(|&p| is_working_prime(p));
        // All but finitely many candidates are primitive, and all but finitely many primes show it.
        for (attempt, prime) in (0i32..).zip(primes) {
            // The new generator b alone, and then θ+b, θ−b, θ+2b, …
            let mut primitive = if attempt == 0 && degree > run { Vec::new() } else { old.clone() };
            primitive.resize(degree, Rational::new());
            if degree > run {
                primitive[run] += if attempt == 0 { 1 } else { (attempt + 1) / 2 * (attempt % 2 * 2 - 1) };
            }
            let times = Matrix::new(&multiples(&steps, &primitive, context)?.list, context)?;
            let powers = Elements::generate(degree + 1, context, |powers| match powers.last() {
                None => reduce(&steps, unit(0), context),
                Some(power) => times.apply(power, context),
            })?;
            let monic = characteristic_polynomial(&powers.list, &traces, context)?;
            let f = primitive_part(&monic, context)?;
            if !is_square_free_modulo(&f, PrimeField::new(prime)) {
                continue;
            }
            if degree > run
                && let Some(factor) = proper_factor(&f, context)?
            {
                return Ok(Extension::Factor((factor.len() - 1) / run));
            }
            let to_generators = Matrix::new(&powers.list[..degree], context)?;
            let slope = Adjunction { below: 1, minpoly: monic.clone() }.derivative();
            let Some(scale) = inverse(&steps, &to_generators.apply(&slope, context)?, context)? else {
                break;
            };
            let leading = last_coordinates(&steps, &mul(&steps, &different, &scale, context)?, context)?;
            let to_powers = coefficient_forms(&leading, &monic, &times, context)?.transposed();
            let (to_generators, to_powers) = (to_generators.into(), to_powers.into());
            return Ok(Extension::Field(Self { steps, primitive, to_generators, to_powers }, f));
        }
        Err(Error::new(ErrorKind::Internal, "no primitive element was found"))
    }

    /// The same field with one more generator, which lies in it.
    pub fn with_linear_step(&self, steps: Vec<Adjunction>) -> Self {
        let (to_generators, to_powers) = (Arc::clone(&self.to_generators), Arc::clone(&self.to_powers));
        Self { steps, primitive: self.primitive.clone(), to_generators, to_powers }
    }
}

/// Each monomial times `element`.
fn multiples<'c>(steps: &[Adjunction], element: &[Rational], context: Context<'c>) -> Result<Elements<'c>> {
    Elements::generate(element.len(), context, |earlier| {
        // A monomial is an earlier one times a generator, whose index is the degree of the field below it.
        match steps.iter().rfind(|step| step.below <= earlier.len() && step.below < step.size()) {
            None => Ok(element.to_vec()),
            Some(step) => mul(steps, &unit(step.below), &earlier[earlier.len() - step.below], context),
        }
    })
}

/// The last coordinate of each monomial times `element`.
fn last_coordinates(steps: &[Adjunction], element: &[Rational], context: Context) -> Result<Vec<Rational>> {
    Ok(multiples(steps, element, context)?.list.iter_mut().filter_map(Vec::pop).collect())
}

fn dot<'a>(pairs: impl Iterator<Item = (&'a Rational, &'a Rational)>, context: Context) -> Result<Rational> {
    pairs
        .filter(|(x, y)| !x.is_zero() && !y.is_zero())
        .try_fold(Rational::new(), |sum, (x, y)| context.check().map(|()| sum + Rational::from(x * y)))
}

/// That of the element with these powers, monic and constant first, by Newton's identities.
fn characteristic_polynomial(
    powers: &[Vec<Rational>],
    traces: &[Rational],
    context: Context,
) -> Result<Vec<Rational>> {
    let sums = context.map(&powers[1..], |power| dot(power.iter().zip(traces), context))?;
    let mut coefficients = unit(0);
    for k in 1..powers.len() {
        coefficients.push(-dot(coefficients.iter().rev().zip(&sums), context)? / k);
    }
    coefficients.reverse();
    Ok(coefficients)
}

/// If so, `f` is square-free over Q too.
fn is_square_free_modulo(f: &[Integer], field: PrimeField) -> bool {
    let image: Vec<u32> = f.iter().map(|c| field.reduce_integer(c)).collect();
    let slope: Vec<u32> = (0..).zip(&image).skip(1).map(|(power, &c)| field.mul(power, c)).collect();
    image[f.len() - 1] != 0 && gcd(field, &image, &slope).len() == 1
}

/// For each power of θ, its coefficient in each monomial, from those of the `leading` power.
fn coefficient_forms(
    leading: &[Rational],
    f: &[Rational],
    times: &Matrix,
    context: Context,
) -> Result<Matrix> {
    let transposed = times.transposed();
    // The coefficient of θ^(j−1) in x is that of θ^j in θx, plus f_j times the leading one in x.
    let mut forms = Elements::generate(leading.len(), context, |higher| {
        let Some(form) = higher.last() else { return Ok(leading.to_vec()) };
        let mut form = transposed.apply(form, context)?;
        add_multiple(&mut form, &f[leading.len() - higher.len()], leading);
        Ok(form)
    })?;
    forms.list.reverse();
    Matrix::new(&forms.list, context)
}
