//! From images modulo primes to polynomials over K.
//!
//! The denominators are found first, which touches only a few numbers for each prime. Only when all are
//! known are the coordinates themselves reconstructed. Invariant: a result agrees with every image that went
//! into it, with a margin to spare, and has only monomials of the skeleton.

use super::coordinates::Reconstruction;
use super::denominators::{DenominatorSearch, Testimony, add_witnesses};
use crate::algebra::{NumberField, Polynomial};
use crate::arith::lanes::SplitPrime;
use crate::arith::prime_field::PrimeField;
use crate::error::Result;
use crate::f4::Skeleton;
use crate::f4::trace::Cost;
use crate::runtime::{Context, Memory};

/// The bits of the modulus that must be left over before a first reconstruction is believed.
const FIRST_MARGIN: u32 = 24;

/// The coordinates modulo one prime, and the witnesses of each polynomial.
pub struct Prepared {
    field: PrimeField,
    coordinates: Vec<u32>,
    testimony: Testimony,
}

pub struct Lift<'a> {
    number_field: &'a NumberField,
    skeleton: &'a Skeleton,
    /// Where each polynomial's coordinates start in an image, and where the last ones end.
    offsets: Vec<usize>,
    fields: Vec<PrimeField>,
    images: Vec<Vec<u32>>,
    testimonies: Vec<Testimony>,
    search: DenominatorSearch,
    memory: Memory<'a>,
    context: Context<'a>,
}

impl<'a> Lift<'a> {
    /// `cost` is that of the replay that makes an image.
    pub fn new(
        number_field: &'a NumberField,
        skeleton: &'a Skeleton,
        cost: Cost,
        context: Context<'a>,
    ) -> Result<Self> {
        let (degree, mut offsets) = (number_field.degree(), vec![0]);
        for support in &skeleton.supports {
            offsets.push(offsets[offsets.len() - 1] + (support.len() - 1) * degree);
        }
        let (fields, images, testimonies) = (Vec::new(), Vec::new(), Vec::new());
        let (search, memory) = (DenominatorSearch::new(degree, cost, FIRST_MARGIN), context.reserve(0)?);
        Ok(Self { number_field, skeleton, offsets, fields, images, testimonies, search, memory, context })
    }

    pub fn primes(&self) -> usize {
        self.fields.len()
    }

    /// The part of adding an image that can run in parallel.
    pub fn prepare(&self, prime: &SplitPrime, coordinates: Vec<u32>) -> Prepared {
        let mut witnesses = Vec::new();
        for span in self.offsets.windows(2) {
            add_witnesses(
                prime.field,
                &coordinates[span[0]..span[1]],
                self.number_field.degree(),
                &mut witnesses,
            );
        }
        Prepared {
            field: prime.field,
            coordinates,
            testimony: Testimony { modulus: prime.modulus.clone(), witnesses },
        }
    }

    pub fn add(&mut self, image: Prepared) -> Result<()> {
        self.memory.grow(4 * (image.coordinates.len() + image.testimony.witnesses.capacity()) + 200)?;
        self.fields.push(image.field);
        self.images.push(image.coordinates);
        self.testimonies.push(image.testimony);
        Ok(())
    }

    /// The last result was wrong. The next must hold for as many primes again.
    pub fn distrust(&mut self) {
        let bits: u32 = self.fields.iter().map(|field| field.prime().ilog2() + 1).sum();
        self.search.restart(0, bits.max(2 * self.search.margin));
    }

    /// The polynomials, if there are primes enough.
    pub fn try_finish(&mut self) -> Result<Option<Vec<Polynomial>>> {
        if !self.search.advance(
            self.skeleton.supports.len(),
            &self.fields,
            &self.testimonies,
            self.context,
        )? {
            return Ok(None);
        }
        let Self { number_field, skeleton, offsets, fields, images, testimonies, search, context, .. } =
            &*self;
        let reconstruction = Reconstruction {
            number_field,
            skeleton,
            offsets,
            fields,
            images,
            testimonies,
            margin: search.margin,
        };
        let result = reconstruction.polynomials(&search.found, *context)?;
        Ok(result.map_err(|element| self.search.restart(element, 2 * self.search.margin)).ok())
    }
}
