//! A plan as a record.

use super::Identity;
use super::record::{Kind, Reader, Word, Writer, damaged};
use crate::error::Result;
use crate::f4::symbolic::index::{Column, List, Slot};
use crate::f4::symbolic::matrix::{Matrix, Row};
use crate::f4::trace::{Placement, Target, Task, Trace, TracedMatrix};
use crate::f4::{Job, Route, Skeleton};
use crate::modular::Plan;
use crate::runtime::Context;

macro_rules! stored_as_words {
    ($($index:ident),*) => {$(
        impl Word for $index {
            fn to_u32(self) -> u32 {
                self.0
            }

            fn from_u32(word: u32) -> Self {
                Self(word)
            }
        }
    )*};
}
stored_as_words!(Column, Slot);

fn write_fields<const N: usize>(out: &mut Writer, fields: [u32; N]) {
    fields.into_iter().for_each(|word| out.word(word));
}

pub fn write_placement(out: &mut Writer, placement: &Placement) {
    write_fields(out, [placement.slot.0, placement.size]);
    out.words(&placement.positions);
}

pub fn read_placement(input: &mut Reader<'_>) -> Result<Placement> {
    Ok(Placement { slot: Slot(input.word()?), size: input.word()?, positions: input.words()? })
}

pub fn write_row(out: &mut Writer, row: &Row) {
    write_fields(out, [row.lead.0, row.slot.0, row.list.0, row.len]);
}

pub fn read_row(input: &mut Reader<'_>) -> Result<Row> {
    Ok(Row {
        lead: Column(input.word()?),
        slot: Slot(input.word()?),
        list: List(input.word()?),
        len: input.word()?,
    })
}

fn write_target(out: &mut Writer, target: &Target) {
    write_fields(out, [target.slot.0, target.size, target.list.0, target.len]);
}

fn read_target(input: &mut Reader<'_>) -> Result<Target> {
    Ok(Target {
        slot: Slot(input.word()?),
        size: input.word()?,
        list: List(input.word()?),
        len: input.word()?,
    })
}

fn write_task(out: &mut Writer, task: &Task) {
    out.list(&task.rows, write_row);
    out.word(task.groups.start as u32);
    out.word(task.groups.end as u32);
    out.words(&task.columns);
    out.words(&task.leads);
    out.list(&task.targets, write_target);
}

fn read_task(input: &mut Reader<'_>) -> Result<Task> {
    Ok(Task {
        rows: input.list(read_row)?,
        groups: input.word()? as usize..input.word()? as usize,
        columns: input.words()?,
        leads: input.words()?,
        targets: input.list(read_target)?,
    })
}

pub fn write_matrix(out: &mut Writer, matrix: &Matrix) {
    out.word(matrix.columns as u32);
    out.word(matrix.free as u32);
    out.words(&matrix.lists);
    out.list(&matrix.pivots, write_row);
    out.list(&matrix.groups, |out, group| write_fields(out, [group.start, group.end]));
}

fn write_step(out: &mut Writer, TracedMatrix { matrix, tasks, spent }: &TracedMatrix) {
    write_matrix(out, matrix);
    out.list(tasks, write_task);
    out.words(spent);
}

pub fn read_matrix(input: &mut Reader<'_>) -> Result<Matrix> {
    Ok(Matrix {
        columns: input.word()? as usize,
        free: input.word()? as usize,
        lists: input.words()?,
        pivots: input.list(read_row)?,
        groups: input.list(|input| Ok(input.word()?..input.word()?))?,
    })
}

fn read_step(input: &mut Reader<'_>) -> Result<TracedMatrix> {
    Ok(TracedMatrix { matrix: read_matrix(input)?, tasks: input.list(read_task)?, spent: input.words()? })
}

impl Plan {
    pub fn to_bytes(&self, job: &Job<'_>, context: Context<'_>) -> Result<Vec<u8>> {
        let _memory = context.reserve(2 * self.bytes())?;
        let Self { trace, skeleton, .. } = self;
        let mut out = Writer::new(Kind::Plan, &Identity::of_job(job, context)?.1);
        let is_detour = self.route == Route::Detour;
        write_fields(
            &mut out,
            [self.attempt as u32, is_detour.into(), skeleton.monic.into(), trace.slots as u32],
        );
        out.words(&skeleton.monomials);
        out.list(&skeleton.supports, |out, support| out.words(support));
        out.list(&trace.inputs, write_placement);
        out.list(&trace.matrices, write_step);
        out.list(&trace.outputs, write_placement);
        let (bytes, checksum) = out.finish(context)?;
        self.identity.get_or_init(|| checksum);
        Ok(bytes)
    }

    pub fn from_bytes(bytes: &[u8], job: &Job<'_>, context: Context<'_>) -> Result<Self> {
        let (mut input, checksum) =
            Reader::open(bytes, Kind::Plan, &Identity::of_job(job, context)?.1, context)?;
        let _memory = context.reserve(4 * bytes.len())?;
        let attempt = input.word()? as usize;
        let route = if input.word()? == 0 { Route::Direct } else { Route::Detour };
        let monic = input.word()? != 0;
        let slots = input.word()?;
        let monomials = input.words()?;
        let supports = input.list(Reader::words)?;
        let skeleton = Skeleton { width: job.ring.width(), monic, monomials, supports };
        let trace = Trace {
            slots: slots as usize,
            inputs: input.list(read_placement)?,
            matrices: input.list(|input| context.check().and_then(|()| read_step(input)))?,
            outputs: input.list(read_placement)?,
        };
        input.finish()?;
        let fits = |(support, output): (&Vec<u32>, &Placement)| {
            support.len() == output.positions.len() + usize::from(monic)
                && support.iter().all(|&index| (index as usize) < skeleton.monomials.len() / skeleton.width)
        };
        let has_outputs = skeleton.supports.len() == trace.outputs.len()
            && skeleton.supports.iter().zip(&trace.outputs).all(fits);
        if !has_outputs || !trace.is_well_formed(job.polynomials, context)? {
            return Err(damaged("the trace of the plan is not well formed"));
        }
        Ok(Self { identity: checksum.into(), ..Self::new(job, attempt, trace, skeleton, route) })
    }
}
