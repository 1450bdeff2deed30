//! The search for the denominator of each polynomial, from its [`projections`](super::projections).
//!
//! Most polynomials have nearly the denominator of the one before, so that is tried first. Otherwise lattice
//! reduction reconstructs the projections together, which needs far fewer primes than the Farey map on one. An algebraic
//! denominator β needs fewer still, by about the degree d, because the rational one is its norm. But its lattice costs
//! d³, so it is sought only when primes are dear.
//!
//! Invariant: a denominator makes every projection integral and short, with a margin to spare.

use super::Accepted;
use super::projections::{Projections, to_rational};
use crate::arith::field::prime::PrimeField;
use crate::arith::reconstruction::crt::Crt;
use crate::arith::reconstruction::fractions::reconstruct;
use crate::arith::reconstruction::relations::RelationLattice;
use crate::arith::univariate::{mul_mod, multiplication_matrix};
use crate::error::Result;
use crate::f4::trace::Cost;
use crate::runtime::Context;
use crate::tuning::lift::{NEW_FACTOR_BITS, PROJECTIONS, affordable_algebraic_projections};
use rug::Integer;

/// A common denominator of a polynomial's coefficients, as far as its projections show.
#[derive(Clone)]
pub struct Denominator {
    /// Positive.
    pub rational: Integer,
    /// The coordinates of a further factor in Z[a]; empty for 1.
    pub algebraic: Vec<Integer>,
    /// A bound on the length of the numerators.
    pub bits: u32,
}

impl Denominator {
    fn rational(rational: Integer) -> Self {
        Self { rational, algebraic: Vec::new(), bits: 0 }
    }

    fn algebraic(coordinates: &[Integer]) -> Self {
        Self { rational: 1.into(), algebraic: coordinates.to_vec(), bits: 0 }
    }

    pub fn is_rational(&self) -> bool {
        self.algebraic.is_empty()
    }

    /// The algebraic factor modulo a prime.
    pub fn algebraic_residues(&self, field: PrimeField) -> Vec<u32> {
        self.algebraic.iter().map(|coordinate| field.reduce_integer(coordinate)).collect()
    }
}

/// The lattices for one polynomial, and how many primes they have seen.
struct Lattices {
    rational: RelationLattice,
    algebraic: Option<RelationLattice>,
    primes: usize,
}

pub struct DenominatorSearch {
    /// Those of the first polynomials.
    pub found: Vec<Denominator>,
    /// That of the polynomial before them, if one was dropped.
    dropped: Option<Denominator>,
    /// The bits of the modulus that must be left over before a reconstruction is believed.
    pub margin: u32,
    degree: usize,
    /// How many projections enter the algebraic lattice; 0 for no such lattice.
    algebraic_projections: usize,
    /// Those of the next polynomial, while it waits for more primes.
    lattices: Option<Lattices>,
}

/// All that the primes so far say of one polynomial.
struct Evidence<'a> {
    crt: &'a Crt<'a>,
    accepted: &'a Accepted,
    element: usize,
    margin: u32,
}

impl DenominatorSearch {
    /// `cost` is that of a replay.
    pub fn new(degree: usize, cost: Cost, margin: u32) -> Self {
        let algebraic_projections = affordable_algebraic_projections(degree, cost.products, cost.reductions);
        Self { found: Vec::new(), dropped: None, margin, degree, algebraic_projections, lattices: None }
    }

    /// Forgets the denominators from `element` on, and asks more of the next. They will be rational, since
    /// those always work in the end.
    pub fn restart(&mut self, element: usize, margin: u32) {
        self.found.truncate(element);
        self.lattices = None;
        self.margin = margin;
        self.algebraic_projections = 0;
    }

    pub fn drop_first(&mut self, count: usize) {
        self.dropped = self.found.drain(..count).next_back();
    }

    /// Goes on as far as the primes allow, until `count` denominators are found.
    pub(super) fn advance(&mut self, count: usize, accepted: &Accepted, context: Context<'_>) -> Result<()> {
        let crt = &Crt::new(&accepted.fields);
        for element in self.found.len()..count {
            context.check()?;
            let evidence = Evidence { crt, accepted, element, margin: self.margin };
            let denominator = match self.by_guessing(&evidence) {
                Some(denominator) => Some(denominator),
                None => self.by_lattices(&evidence, context)?,
            };
            let Some(denominator) = denominator else { break };
            self.found.push(denominator);
            self.lattices = None;
        }
        Ok(())
    }

    /// Tries the denominator of the polynomial before, and 1.
    fn by_guessing(&self, evidence: &Evidence<'_>) -> Option<Denominator> {
        let short = || evidence.confirm(Denominator::rational(1.into()));
        match self.found.last().or(self.dropped.as_ref()) {
            Some(last) if last.is_rational() => evidence.confirm(last.clone()),
            Some(last) if self.algebraic_projections > 0 => evidence.confirm(last.clone()).or_else(short),
            _ => short(),
        }
    }

    /// Feeds the lattices one prime after another, until one has a short vector that holds for all primes.
    fn by_lattices(&mut self, evidence: &Evidence<'_>, context: Context<'_>) -> Result<Option<Denominator>> {
        let Self { degree, algebraic_projections, margin, .. } = *self;
        let lattices = self.lattices.get_or_insert_with(|| Lattices {
            rational: RelationLattice::new(1, PROJECTIONS),
            algebraic: (algebraic_projections > 0)
                .then(|| RelationLattice::new(degree, algebraic_projections * degree)),
            primes: 0,
        });
        let Accepted { fields, projections, .. } = evidence.accepted;
        for (&field, projections) in fields.iter().zip(projections).skip(lattices.primes) {
            lattices.primes += 1;
            let own = projections.of(evidence.element).enumerate();
            let numbers: Vec<u32> =
                own.map(|(index, projection)| to_rational(field, index, projection)).collect();
            lattices.rational.feed(field, &numbers, context)?;
            let guess = lattices
                .rational
                .relation(margin)
                .map(|vector| Denominator::rational(vector[0].clone().abs()));
            if let Some(denominator) = guess.and_then(|guess| evidence.confirm(guess)) {
                return Ok(Some(denominator));
            }

            let Some(lattice) = &mut lattices.algebraic else { continue };
            lattice.feed(
                field,
                &multiplication_by(field, projections, evidence.element, algebraic_projections),
                context,
            )?;
            let guess = lattice.relation(margin).map(|vector| Denominator::algebraic(&vector[..degree]));
            if let Some(denominator) = guess.and_then(|guess| evidence.confirm(guess)) {
                return Ok(Some(denominator));
            }
        }
        Ok(None)
    }
}

/// The matrix, row by row, that takes the coordinates of β to those of its products with the first `count` projections.
fn multiplication_by(field: PrimeField, projections: &Projections, element: usize, count: usize) -> Vec<u32> {
    let degree = projections.modulus.len() - 1;
    let block = |projection| multiplication_matrix(field, projection, &projections.modulus);
    let blocks: Vec<Vec<u32>> = projections.of(element).take(count).map(block).collect();
    let mut matrix = Vec::new();
    for row in 0..degree {
        blocks.iter().for_each(|block| matrix.extend(&block[row * degree..][..degree]));
    }
    matrix
}

impl Evidence<'_> {
    /// The least rational multiple of `guess` that clears the projections, if it is not much greater than `guess`.
    fn confirm(&self, guess: Denominator) -> Option<Denominator> {
        let factors: Vec<Vec<u32>> =
            self.accepted.fields.iter().map(|&field| guess.algebraic_residues(field)).collect();
        let mut combiner = self.crt.scaled(&guess.rational);
        let modulus = self.crt.modulus();
        let mut new_factor = Integer::from(1);
        let mut numerators: Vec<Integer> = Vec::new();
        for index in 0..PROJECTIONS {
            let cleared = combiner.combine(&self.residues(index, &factors)) * &new_factor % modulus;
            let (numerator, missing) = reconstruct(&cleared, modulus, NEW_FACTOR_BITS, self.margin)?;
            numerators.iter_mut().for_each(|earlier| *earlier *= &missing);
            numerators.push(numerator);
            new_factor *= missing;
        }
        let rational = guess.rational * new_factor;
        let content = numerators.iter().rev().chain([&rational]).fold(Integer::new(), Integer::gcd);
        let bits =
            numerators.into_iter().map(|numerator| numerator.div_exact(&content).significant_bits()).max()?;
        Some(Denominator { rational: rational.div_exact(&content), algebraic: guess.algebraic, bits })
    }

    /// One projection times an algebraic factor, taken on to Q, modulo each prime. An empty factor is 1.
    fn residues(&self, index: usize, factors: &[Vec<u32>]) -> Vec<u32> {
        let Accepted { fields, projections, .. } = self.accepted;
        let residue = |((&field, projections), factor): ((_, &Projections), &Vec<u32>)| {
            let projection = projections.of(self.element).nth(index).expect("there are so many projections");
            if factor.is_empty() {
                return to_rational(field, index, projection);
            }
            let mut product = mul_mod(field, projection, factor, &projections.modulus);
            product.resize(projection.len(), 0);
            to_rational(field, index, &product)
        };
        fields.iter().zip(projections).zip(factors).map(residue).collect()
    }
}
