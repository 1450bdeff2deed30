//! The embeddings of K in C, as the roots of its minimal polynomial, and the choice of one by the values of the generators.

use super::approximate::{Powers, reserve};
use super::ball::{Ball, Complex};
use super::root::Root;
use super::separation::{Wanted, separate, with_derivative};
use super::size::Size;
use crate::algebra::{Dense, NumberField, Polynomial, Ring};
use crate::error::{Error, ErrorKind, Result};
use crate::runtime::Context;
use rug::{Float, Integer, Rational};
use std::sync::Arc;

/// Two roots count as equally near to a value if so many bits cannot tell, beyond those of the value and the field.
const BITS_FOR_A_TIE: u32 = 1024;

/// For each generator, the real and the imaginary part of a number that is near to it, if one is chosen.
pub type Choice = Vec<Option<[Rational; 2]>>;

/// The field's generators, as constants.
pub fn generators_of(field: &NumberField, context: Context<'_>) -> Result<Vec<Polynomial>> {
    let (ring, count) = (&Ring::univariate(field), field.generators().len());
    let constant = |index: usize| {
        let exponents = Vec::from_iter((0..count).map(|it| u32::from(it == index)));
        Polynomial::from_terms(
            ring,
            [(vec![0, 0], field.in_generators().monomial(&exponents, context)?)],
            context,
        )
    };
    (0..count).map(constant).collect()
}

#[derive(Clone, Debug)]
pub struct Embedding {
    /// The monic minimal polynomial, over Q.
    minimal: Arc<Polynomial>,
    pub root: Root,
}

impl Embedding {
    /// The real ones, and if `wanted` those above the real axis.
    pub fn all(field: &NumberField, wanted: Wanted, context: Context<'_>) -> Result<Vec<Self>> {
        let coefficients = field.minimal_polynomial().iter().map(|it| vec![it.clone()]).collect();
        let minimal = Arc::new(Dense { coefficients }.monic(context)?);
        let roots = separate(&[&minimal], &|precision| Ok(Powers::of_rationals(precision)), wanted, context)?
            .concat();
        Ok(roots.into_iter().map(|root| Self { minimal: minimal.clone(), root }).collect())
    }

    fn conjugate(&self) -> Self {
        let (territory, estimate) = (self.root.territory.conjugate(), self.root.estimate.conjugate());
        Self { minimal: self.minimal.clone(), root: Root { territory, estimate, ..self.root } }
    }

    pub fn powers(&self, precision: u32, context: Context<'_>) -> Result<Powers> {
        let (degree, mut root) = (self.minimal.univariate_len() - 1, self.root.clone());
        let _memory = reserve(degree, precision, context)?;
        let mut powers = Powers::of_rationals(precision);
        let target = root.estimate.centre.size().scaled(-i64::from(precision));
        root.precision = precision + 64;
        while degree > 1
            && !root.reach(
                &with_derivative(&self.minimal, &Powers::of_rationals(root.precision), context)?,
                target,
            )?
        {}
        while powers.powers.len() < degree {
            context.check()?;
            powers.powers.push(powers.powers[powers.powers.len() - 1].times(&root.estimate));
        }
        Ok(powers)
    }

    /// Those that take each generator in turn to its root that is nearest to the choice.
    pub fn nearest(field: &NumberField, choice: &Choice, context: Context<'_>) -> Result<Vec<Self>> {
        let generators = generators_of(field, context)?;
        let mut left = Self::all(field, Wanted::Upper, context)?;
        left.extend(Vec::from_iter(left.iter().filter(|it| !it.root.is_real).map(Self::conjugate)));
        for (level, (generator, parts)) in generators.iter().zip(choice).enumerate() {
            let Some(parts) = parts else { continue };
            let kept = left.len() / field.degrees()[level];
            let given_bits =
                parts.iter().flat_map(|it| [it.numer(), it.denom()]).map(Integer::significant_bits);
            let field_bits =
                field.minimal_polynomial().iter().map(|it| it.significant_bits().saturating_mul(2));
            let most_precision = given_bits.chain(field_bits).fold(BITS_FOR_A_TIE, u32::saturating_add);
            let mut precision = 128;
            while kept < left.len() {
                let [re, im] = [0, 1].map(|part| Float::with_val(precision, &parts[part]));
                let given = Complex { re, im }.negated();
                let given = &Ball { radius: given.size().scaled(2 - i64::from(precision)), centre: given };
                let squared_distance = |it: &Self| {
                    let value = it.powers(precision, context)?.coefficients(generator, context)?.pop();
                    let offset = value.map_or(given.clone(), |value| value.plus(given));
                    Ok(offset.times(&offset.conjugate()))
                };
                let mut sorted = Vec::from_iter(context.map(&left, squared_distance)?.into_iter().zip(left));
                sorted.sort_by(|(a, _), (b, _)| a.centre.re.total_cmp(&b.centre.re));
                let errors = sorted.iter().map(|(it, _)| it.radius).fold(Size::ZERO, Size::max);
                let is_clear =
                    sorted[kept].0.centre.minus(&sorted[kept - 1].0.centre).size() > errors.scaled(3);
                if !is_clear && precision > most_precision {
                    let name = &field.generators()[level];
                    let message = format!(
                        "the embedding is ambiguous: two values of `{name}` are equally near to the given one"
                    );
                    return Err(Error::new(ErrorKind::InvalidInput, message));
                }
                left = sorted
                    .into_iter()
                    .map(|(_, it)| it)
                    .take(if is_clear { kept } else { usize::MAX })
                    .collect();
                precision = precision.saturating_mul(2);
            }
        }
        Ok(left)
    }
}
