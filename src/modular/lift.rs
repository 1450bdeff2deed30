//! From images modulo primes to polynomials over K.
//!
//! For each polynomial the denominator is found first, from a few *witnesses*: fixed random combinations
//! of its coordinates. Reconstructing them together needs far fewer primes than the Farey map on one. Only
//! when every denominator is known are the coordinates themselves touched. Invariant: a result agrees with
//! every image that went into it, with a margin to spare, and has only monomials of the skeleton.

use super::coordinates::{Denominator, reconstruct_all};
use crate::algebra::Polynomial;
use crate::arith::crt::Crt;
use crate::arith::fractions::reconstruct;
use crate::arith::lattice::RelationLattice;
use crate::arith::prime_field::PrimeField;
use crate::error::Result;
use crate::f4::Skeleton;
use crate::runtime::{Context, Memory};
use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};
use rug::Integer;

/// With n witnesses, a polynomial of height h needs a modulus of (1 + 1/n)·h bits.
const WITNESSES: usize = 4;

/// The bits of the modulus that must be left over before a reconstruction is believed.
const FIRST_MARGIN: u32 = 24;

/// The most bits that a denominator may add to that of its neighbour before it is sought afresh.
const NEW_FACTOR_BITS: u32 = 192;

/// The weights of the witnesses repeat after this many coordinates.
const WEIGHT_PERIOD: usize = 1021;

/// The coordinates modulo one prime, and the witnesses of each polynomial.
pub struct Prepared {
    field: PrimeField,
    coordinates: Vec<u32>,
    witnesses: Vec<[u32; WITNESSES]>,
}

pub struct Lift<'a> {
    skeleton: &'a Skeleton,
    degree: usize,
    /// Where each polynomial's coordinates start in an image, and where the last ones end.
    offsets: Vec<usize>,
    weights: Vec<[u8; WITNESSES]>,
    fields: Vec<PrimeField>,
    images: Vec<Vec<u32>>,
    witnesses: Vec<Vec<[u32; WITNESSES]>>,
    /// Those of the first polynomials.
    denominators: Vec<Denominator>,
    /// The search for the next denominator, and how many primes it has seen.
    search: Option<(RelationLattice, usize)>,
    margin: u32,
    memory: Memory<'a>,
    context: Context<'a>,
}

impl<'a> Lift<'a> {
    pub fn new(skeleton: &'a Skeleton, degree: usize, context: Context<'a>) -> Result<Self> {
        let mut offsets = vec![0];
        skeleton
            .supports
            .iter()
            .for_each(|support| offsets.push(offsets[offsets.len() - 1] + (support.len() - 1) * degree));
        let mut random = SmallRng::seed_from_u64(0);
        Ok(Self {
            skeleton,
            degree,
            offsets,
            weights: (0..WEIGHT_PERIOD)
                .map(|_| random.random::<u32>().to_le_bytes().map(|w| w % 63 + 1))
                .collect(),
            fields: Vec::new(),
            images: Vec::new(),
            witnesses: Vec::new(),
            denominators: Vec::new(),
            search: None,
            margin: FIRST_MARGIN,
            memory: context.reserve(0)?,
            context,
        })
    }

    pub fn primes(&self) -> usize {
        self.fields.len()
    }

    /// The part of adding an image that can run in parallel.
    pub fn prepare(&self, field: PrimeField, coordinates: Vec<u32>) -> Prepared {
        let witnesses = self.offsets.windows(2).map(|span| {
            coordinates[span[0]..span[1]].chunks(WEIGHT_PERIOD).fold([0; WITNESSES], |witnesses, chunk| {
                let mut sums = witnesses.map(u64::from);
                for (&coordinate, weights) in chunk.iter().zip(&self.weights) {
                    sums.iter_mut()
                        .zip(weights)
                        .for_each(|(sum, &w)| *sum += u64::from(w) * u64::from(coordinate));
                }
                sums.map(|sum| field.reduce(sum))
            })
        });
        Prepared { field, witnesses: witnesses.collect(), coordinates }
    }

    pub fn add(&mut self, image: Prepared) -> Result<()> {
        self.memory.grow(size_of_val(&image.coordinates[..]) + size_of_val(&image.witnesses[..]) + 100)?;
        self.fields.push(image.field);
        self.images.push(image.coordinates);
        self.witnesses.push(image.witnesses);
        Ok(())
    }

    /// The last result was wrong. The next must hold for as many primes again.
    pub fn distrust(&mut self) {
        let bits: u32 = self.fields.iter().map(|field| field.prime().ilog2() + 1).sum();
        self.restart(0, bits.max(2 * self.margin));
    }

    fn restart(&mut self, element: usize, margin: u32) {
        self.denominators.truncate(element);
        (self.search, self.margin) = (None, margin);
    }

    /// The polynomials, if there are primes enough.
    pub fn try_finish(&mut self) -> Result<Option<Vec<Polynomial>>> {
        if !self.find_denominators()? {
            return Ok(None);
        }
        let images = (&self.fields[..], &self.images[..], &self.offsets[..]);
        match reconstruct_all(
            self.skeleton,
            self.degree,
            images,
            &self.denominators,
            self.margin,
            self.context,
        )? {
            Ok(basis) => Ok(Some(basis)),
            Err(element) => {
                self.restart(element, 2 * self.margin);
                Ok(None)
            }
        }
    }

    fn find_denominators(&mut self) -> Result<bool> {
        let crt = Crt::new(&self.fields);
        for element in self.denominators.len()..self.skeleton.supports.len() {
            self.context.check()?;
            let residues = |k: usize| self.witnesses.iter().map(|w| w[element][k]).collect::<Vec<u32>>();
            let mut found = if self.offsets[element] == self.offsets[element + 1] {
                Some(vec![Integer::from(1)])
            } else {
                let neighbour = self.denominators.last().map_or(Integer::from(1), |d| d.value.clone());
                extend_denominator(&crt, neighbour, residues, self.margin)
            };
            let (lattice, seen) = self.search.get_or_insert_with(|| (RelationLattice::new(1, WITNESSES), 0));
            while found.is_none() {
                let Some(&field) = self.fields.get(*seen) else { return Ok(false) };
                lattice.feed(field, &self.witnesses[*seen][element], self.context)?;
                *seen += 1;
                found = lattice.relation(self.margin).map(<[Integer]>::to_vec);
            }
            self.denominators.extend(found.map(Denominator::from_relation));
            self.search = None;
        }
        Ok(true)
    }
}

/// A denominator that is `guess` times something small, followed by the numerators of the witnesses.
fn extend_denominator(
    crt: &Crt<'_>,
    guess: Integer,
    residues: impl Fn(usize) -> Vec<u32>,
    margin: u32,
) -> Option<Vec<Integer>> {
    let mut combiner = crt.scaled(&guess);
    let (mut relation, mut extra) = (vec![guess], Integer::from(1));
    for k in 0..WITNESSES {
        let scaled = combiner.combine(&residues(k)) * &extra % crt.modulus();
        let (numerator, factor) = reconstruct(&scaled, crt.modulus(), NEW_FACTOR_BITS, margin)?;
        relation.iter_mut().chain([&mut extra]).for_each(|entry| *entry *= &factor);
        relation.push(numerator);
    }
    Some(relation)
}
