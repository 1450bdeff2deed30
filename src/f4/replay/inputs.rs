//! Takes exact polynomials into the slots of a replay.
//!
//! Their integers are reduced modulo a prime in each vector lane. A batch has few primes if the field's degree is high, so
//! a *bundle* of batches shares that work. Invariant: a bundle has at most [`LANES`] primes.

use super::elements::{Elements, Rejection};
use super::slots::Slots;
use crate::algebra::{CommonDenominator, Polynomial};
use crate::arith::field::long::LongReducer;
use crate::arith::kernel::{LANES, Residues, Simd, sum_of_products};
use crate::arith::lanes::{Batch, FactoredPrime};
use crate::error::Result;
use crate::f4::trace::Placement;
use crate::runtime::{Context, Memory};
use crate::tuning::f4::{LEAST_BUNDLES_FOR_EACH_THREAD, LIMBS_BETWEEN_CHECKS};
use rug::Integer;

#[derive(Clone, Copy)]
pub struct Input<'a> {
    /// Where the polynomial has more terms, its first are left out.
    pub placement: &'a Placement,
    pub polynomial: &'a Polynomial,
    pub common: Option<&'a CommonDenominator>,
}

impl<'a> Input<'a> {
    pub fn new((placement, polynomial): (&'a Placement, &'a Polynomial)) -> Self {
        Self { placement, polynomial, common: None }
    }

    fn cofactors(&self) -> Option<&'a [Integer]> {
        self.common?.cofactors.as_deref()
    }

    /// The denominators that are inverted.
    fn divisors(&self) -> &'a [Integer] {
        let common = self.common.filter(|common| common.cofactors.is_some());
        common.map_or(self.polynomial.denominators(), |common| std::slice::from_ref(&common.value))
    }
}

/// Cuts batches into bundles, unless that would leave the threads too few of them.
pub fn bundles<B>(mut batches: &[B], primes_in: impl Fn(&B) -> usize, threads: usize) -> Vec<&[B]> {
    let primes: usize = batches.iter().map(&primes_in).sum();
    let has_enough = threads == 1 || primes >= LANES * LEAST_BUNDLES_FOR_EACH_THREAD * threads;
    let mut bundles = Vec::new();
    while !batches.is_empty() {
        let mut total = 0;
        let fitting = batches.iter().take_while(|batch| {
            total += primes_in(batch);
            total <= LANES && has_enough
        });
        let bundle;
        (bundle, batches) = batches.split_at(fitting.count().max(1));
        bundles.push(bundle);
    }
    bundles
}

/// Some polynomials modulo the primes of a bundle.
pub struct Inputs<'a, 'c> {
    inputs: &'a [Input<'a>],
    reducer: LongReducer,
    /// If each prime has a modulus of degree 1, its root. Coordinates are then taken to their value there.
    roots: Option<Residues>,
    /// Those of the divisors of all polynomials, end to end.
    inverses: Vec<Residues>,
    divides_a_denominator: [bool; LANES],
    /// For each polynomial that an earlier batch has loaded, every coordinate.
    coordinates: Vec<Vec<Residues>>,
    /// The primes whose batches are loaded.
    done: usize,
    memory: Memory<'c>,
    context: Context<'c>,
}

/// Hands the residue of each integer to `finish`, with its index, and collects what that gives.
#[inline(always)]
fn reduce_all<S: Simd>(
    simd: S,
    reducer: &LongReducer,
    integers: &[Integer],
    finish: impl Fn(usize, S::Vector) -> S::Vector,
    context: Context<'_>,
    results: &mut Vec<Residues>,
) -> Result<()> {
    results.reserve(integers.len());
    simd.within(
        #[inline(always)]
        || {
            let mut limbs = 0;
            for (index, integer) in integers.iter().enumerate() {
                results.push(simd.narrow(finish(index, reducer.reduce(simd, integer))));
                limbs += 4 + integer.as_limbs().len();
                if limbs > LIMBS_BETWEEN_CHECKS {
                    limbs = 0;
                    context.check()?;
                }
            }
            Ok(())
        },
    )
}

impl<'a, 'c> Inputs<'a, 'c> {
    pub fn new<'p, S: Simd>(
        simd: S,
        inputs: &'a [Input<'a>],
        primes: impl Iterator<Item = &'p FactoredPrime>,
        context: Context<'c>,
    ) -> Result<Self> {
        let longest = |input: &Input| {
            input.polynomial.most_limbs().max(input.common.map_or(0, |it| it.value.as_limbs().len()))
        };
        let longest = inputs.iter().map(longest).max().unwrap_or(0);
        let primes = Vec::from_iter(primes);
        let reducer = LongReducer::new(primes.iter().map(|prime| prime.field).collect(), longest);
        let root = |lane| primes.get(lane).map_or(0, |it: &&FactoredPrime| it.field.to_montgomery(it.root()));
        let roots =
            primes.iter().all(|it| it.modulus.len() == 2).then(|| Residues(std::array::from_fn(root)));
        assert!(reducer.fields().len() <= LANES, "a bundle has a lane for each prime");
        let denominators: usize = inputs.iter().map(|input| input.divisors().len()).sum();
        let memory = context.reserve(2 * denominators * size_of::<Residues>())?;
        let mut inverses = Vec::with_capacity(denominators);
        for input in inputs {
            context.check()?;
            reduce_all(
                simd,
                &reducer,
                input.divisors(),
                #[inline(always)]
                |_, it| it,
                context,
                &mut inverses,
            )?;
        }
        let divides_a_denominator = reducer.invert_all(simd, &mut inverses);
        Ok(Self {
            inputs,
            reducer,
            roots,
            inverses,
            divides_a_denominator,
            coordinates: Vec::new(),
            done: 0,
            memory,
            context,
        })
    }

    /// Fills the slots of the bundle's next batch.
    pub fn load<S: Simd>(
        &mut self,
        simd: S,
        elements: &mut Elements<'_>,
        slots: &mut Slots<'_>,
    ) -> Result<()> {
        let (batch, first) = (elements.batch, self.done);
        self.done += batch.primes.len();
        for (rejection, &divides) in elements.rejections.iter_mut().zip(&self.divides_a_denominator[first..])
        {
            *rejection = divides.then_some(Rejection::Inadmissible);
        }
        let mut next_inverse = 0;
        let mut own = Vec::new();
        for (index, input @ &Input { placement, .. }) in self.inputs.iter().enumerate() {
            self.context.check()?;
            if first == 0 {
                self.find_coordinates(simd, input, &self.inverses[next_inverse..], &mut own)?;
                if let Some(roots) = &self.roots
                    && own.len() > input.polynomial.len()
                {
                    self.put_in(simd, roots, own.len() / input.polynomial.len(), &mut own);
                }
                next_inverse += input.divisors().len();
                if self.done < self.reducer.fields().len() {
                    self.memory.grow(size_of_val(&own[..]))?;
                    self.coordinates.push(std::mem::take(&mut own));
                }
            }
            let all = self.coordinates.get(index).unwrap_or(&own);
            let placed = &all[all.len() - batch.degree() * placement.positions.len()..];
            let slot = slots.allocate(placement.slot, placement.size)?;
            if batch.degree() == 1 && batch.primes.len() == self.reducer.fields().len() {
                placement
                    .positions
                    .iter()
                    .zip(placed)
                    .for_each(|(&position, value)| slot[position as usize] = *value);
            } else {
                evaluate(simd, batch, first, placed, placement, slot);
            }
        }
        Ok(())
    }

    /// Replaces the coordinates of each term by its value at the roots.
    fn put_in<S: Simd>(&self, simd: S, roots: &Residues, degree: usize, coordinates: &mut Vec<Residues>) {
        let (moduli, terms) = (&self.reducer.moduli, coordinates.len() / degree);
        simd.within(
            #[inline(always)]
            || {
                let mut powers = vec![moduli.one];
                while powers.len() < degree {
                    powers.push(simd.narrow(self.reducer.mul(
                        simd,
                        simd.widen(roots),
                        &powers[powers.len() - 1],
                    )));
                }
                for term in 0..terms {
                    let sum = sum_of_products(simd, &coordinates[term * degree..], &powers, &moduli.bounds);
                    coordinates[term] = simd.narrow(moduli.reduce(simd, sum));
                }
            },
        );
        coordinates.truncate(terms);
    }

    /// `inverses` begins with those of the input's divisors.
    fn find_coordinates<S: Simd>(
        &self,
        simd: S,
        input: &Input<'_>,
        inverses: &[Residues],
        coordinates: &mut Vec<Residues>,
    ) -> Result<()> {
        let Self { reducer, context, .. } = self;
        let mut by_cofactors = Vec::new();
        if let Some(cofactors) = input.cofactors() {
            reduce_all(
                simd,
                reducer,
                cofactors,
                #[inline(always)]
                |_, it| reducer.mul(simd, it, &inverses[0]),
                *context,
                &mut by_cofactors,
            )?;
        }
        let inverses = if input.cofactors().is_some() { &by_cofactors } else { inverses };
        let indices = input.polynomial.denominator_indices();
        coordinates.clear();
        reduce_all(
            simd,
            reducer,
            input.polynomial.numerators(),
            #[inline(always)]
            |index, numerator| reducer.mul(simd, numerator, &inverses[indices[index] as usize]),
            *context,
            coordinates,
        )
    }
}

/// Takes coordinates, in which the batch's primes have the lanes from `first` on, to their values.
fn evaluate<S: Simd>(
    simd: S,
    batch: &Batch<'_>,
    first: usize,
    coordinates: &[Residues],
    placement: &Placement,
    slot: &mut [Residues],
) {
    let mut element = batch.zero_lanes();
    simd.within(
        #[inline(always)]
        || {
            for (term, &position) in coordinates.chunks(batch.degree()).zip(&placement.positions) {
                for (prime, lanes) in (first..LANES).zip(&batch.lanes) {
                    let own = element.as_flattened_mut()[lanes.start..].iter_mut();
                    own.zip(term).for_each(|(lane, coordinate)| *lane = coordinate.0[prime]);
                }
                batch.evaluate(simd, &element, |register, value| {
                    slot[register * placement.size as usize + position as usize] = value;
                });
            }
        },
    );
}
