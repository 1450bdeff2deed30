//! Batches whose polynomials stay in memory, so that a row can be reduced modulo all their primes before the next is begun.
//!
//! Such a reduction can tell its *multipliers*: the multiple of each pivot that it took.

use super::accumulator::{Accumulator, Log, Poll, Room};
use super::dense::{Dense, Positions};
use super::elements::Elements;
use super::inputs::{Input, Inputs};
use super::slots::Slots;
use crate::arith::field::FiniteField;
use crate::arith::kernel::{Kernel, LANES, Residues, Simd, dispatch};
use crate::arith::lanes::{Batch, FactoredPrime};
use crate::error::{Error, ErrorKind, Result};
use crate::f4::symbolic::index::{Column, Slot};
use crate::f4::symbolic::matrix::{Matrix, Row};
use crate::runtime::{Context, Memory};
use rug::Integer;

pub struct Resident<'c> {
    kernel: Kernel,
    pub batch: Batch<'static>,
    slots: Slots<'c>,
    /// For each slot and register, what takes a multiplier's coordinates to their plain residues over the slot's scale.
    inverse_scales: Vec<Residues>,
    context: Context<'c>,
    _memory: Memory<'c>,
}

/// Those of one or two rows, up to their sign. Each is divided by the scale of its pivot's slot.
pub struct Multipliers<'c> {
    /// The pivots that a row needed modulo some prime of the batch, in order. Each comes as its lead and its slot.
    pub pivots: Vec<(Column, Slot)>,
    /// For each of those and each row, the plain coordinates, laid out as the batch's lanes are.
    pub coordinates: Vec<[u32; LANES]>,
    _memory: Memory<'c>,
}

/// What one thread reduces rows in.
pub struct Workspace<'c> {
    room: Room,
    memory: Memory<'c>,
}

impl<'c> Workspace<'c> {
    pub fn new(context: Context<'c>) -> Result<Self> {
        Ok(Self { room: Room::default(), memory: context.reserve(0)? })
    }
}

impl Multipliers<'_> {
    pub fn bytes(&self) -> usize {
        size_of_val(&self.pivots[..]) + size_of_val(&self.coordinates[..])
    }
}

fn inverse_scales(batch: &Batch<'_>, scales: &[Integer]) -> Option<Vec<Residues>> {
    let registers = batch.registers();
    let mut all = vec![Residues::default(); scales.len() * registers];
    for (FactoredPrime { field, .. }, lanes) in batch.primes.iter().zip(&batch.lanes) {
        let mut inverses = Vec::from_iter(scales.iter().map(|scale| field.reduce_integer(scale)));
        field.invert_all(&mut inverses)?;
        for (own, inverse) in all.chunks_mut(registers).zip(inverses) {
            // Over Q the values are the coordinates, and are still in Montgomery form.
            let inverse = if batch.degree() == 1 { inverse } else { field.to_montgomery(inverse) };
            lanes.clone().for_each(|lane| own[lane / LANES].0[lane % LANES] = inverse);
        }
    }
    Some(all)
}

impl<'c> Resident<'c> {
    /// One for each batch of a [bundle](super::bundles). `scales` has an integer for every slot. No prime may divide one of those,
    /// or a denominator.
    pub fn load(
        kernel: Kernel,
        inputs: &[Input<'_>],
        scales: &[Integer],
        bundle: &[&[FactoredPrime]],
        context: Context<'c>,
    ) -> Result<Vec<Self>> {
        let mut residents = Vec::new();
        dispatch!(kernel, simd => {
            let mut inputs = Inputs::new(simd, inputs, bundle.iter().copied().flatten(), context)?;
            for primes in bundle {
                let batch = Batch::new(primes.to_vec());
                let _memory = context.reserve(batch.bytes() + 32 * scales.len() * batch.registers())?;
                let (mut elements, mut slots) = (Elements::new(&batch), Slots::new(scales.len(), &batch, context)?);
                inputs.load(simd, &mut elements, &mut slots)?;
                let inverse_scales = inverse_scales(&batch, scales)
                    .filter(|_| elements.rejections.iter().all(Option::is_none))
                    .ok_or_else(|| Error::new(ErrorKind::Internal, "a prime divides a denominator"))?;
                residents.push(Self { kernel, batch, slots, inverse_scales, context, _memory });
            }
        });
        Ok(residents)
    }

    /// Whether the rows reduce to zero modulo every prime.
    pub fn vanishes(&self, workspace: &mut Workspace<'_>, matrix: &Matrix, rows: &[Row]) -> Result<bool> {
        dispatch!(self.kernel, simd => self.reduce(simd, workspace, matrix, rows, None))
    }

    /// Those of each two rows, and of the last if it is alone. `None` unless all reduce to zero.
    pub fn multipliers(
        &self,
        workspace: &mut Workspace<'_>,
        matrix: &Matrix,
        rows: &[Row],
    ) -> Result<Option<Vec<Multipliers<'c>>>> {
        let mut all = Vec::new();
        let vanish =
            dispatch!(self.kernel, simd => self.reduce(simd, workspace, matrix, rows, Some(&mut all)))?;
        Ok(vanish.then_some(all))
    }

    fn reduce<S: Simd>(
        &self,
        simd: S,
        Workspace { room, memory }: &mut Workspace<'_>,
        matrix: &Matrix,
        rows: &[Row],
        mut multipliers: Option<&mut Vec<Multipliers<'c>>>,
    ) -> Result<bool> {
        let registers = self.batch.registers();
        room.fit(registers, matrix, memory)?;
        let (elements, poll) = (&mut Elements::new(&self.batch), &mut Poll::new(self.context));
        let (groups, in_order) = (0..matrix.groups.len(), matrix.groups_in_order());
        let (nowhere, dense) =
            (&Positions::none(matrix.free), &mut Dense::new(2, registers, 0, self.context)?);
        let most_bytes = if multipliers.is_some() { matrix.pivots.len() * (16 + 128 * registers) } else { 0 };
        let _memory = self.context.reserve(most_bytes)?;
        for rows in rows.chunks(2) {
            let mut log = multipliers.is_some().then(Log::default);
            macro_rules! reduce {
                ($rows:expr) => {{
                    let mut accumulator =
                        Accumulator::new(elements, room, matrix.columns).logging(log.as_mut());
                    accumulator.load(simd, matrix, &self.slots, $rows);
                    accumulator.eliminate(simd, matrix, groups.clone(), in_order, &self.slots, poll)?;
                    accumulator.collect(simd, nowhere, dense, 0);
                }};
            }
            match *rows {
                [first, second] => reduce!(&[first, second]),
                _ => reduce!(&[rows[0]]),
            }
            if let Some((all, log)) = multipliers.as_mut().zip(log) {
                all.push(self.scaled(simd, log, rows.len())?);
            }
        }
        Ok(elements.rejections.iter().all(Option::is_none))
    }

    fn scaled<S: Simd>(&self, simd: S, log: Log, rows: usize) -> Result<Multipliers<'c>> {
        let (Log { pivots, mut values }, batch) = (log, &self.batch);
        let (registers, mut coordinates) = (batch.registers(), batch.zero_lanes());
        simd.within(
            #[inline(always)]
            || {
                for (&(_, slot), own) in pivots.iter().zip(values.chunks_exact_mut(rows * registers)) {
                    let inverse = &self.inverse_scales[slot.index() * registers..][..registers];
                    for element in own.chunks_exact_mut(registers) {
                        if batch.degree() > 1 {
                            batch.interpolate(simd, element, &mut coordinates);
                            element.copy_from_slice(&coordinates);
                        }
                        for ((lanes, inverse), moduli) in element.iter_mut().zip(inverse).zip(&batch.moduli) {
                            let product = simd.mul(simd.widen(&Residues(*lanes)), simd.widen(inverse));
                            *lanes = simd.narrow(moduli.reduce(simd, product)).0;
                        }
                    }
                }
            },
        );
        let _memory = self.context.reserve(8 * pivots.capacity() + 32 * values.capacity())?;
        Ok(Multipliers { pivots, coordinates: values, _memory })
    }
}
