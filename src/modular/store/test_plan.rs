//! The plan of an exact test, and the verdicts of its shares, as records.

use super::Identity;
use super::plan::{read_matrix, read_placement, read_row, write_matrix, write_placement, write_row};
use super::record::{Kind, Reader, Writer, damaged, has_kind};
use crate::algebra::Polynomial;
use crate::arith::field::prime::is_working_prime;
use crate::arith::kernel::LANES;
use crate::error::Result;
use crate::f4::Job;
use crate::f4::trace::can_reduce;
use crate::modular::spread::{ShareVerdict, TestPlan, Verdicts};
use crate::runtime::Context;
use crate::verify::{Operands, Program, Reductions};
use rug::Integer;
use rug::integer::Order;
use std::borrow::Cow;

/// Far above any need, and far from overflow.
const GREATEST_LOGARITHM: u64 = 1 << 48;

fn write_integer(out: &mut Writer, integer: &Integer) {
    out.word(integer.is_negative().into());
    out.words(&integer.to_digits::<u32>(Order::Lsf));
}

fn read_integer(input: &mut Reader<'_>) -> Result<Integer> {
    let is_negative = input.word()? != 0;
    let magnitude = Integer::from_digits(&input.words::<u32>()?, Order::Lsf);
    Ok(if is_negative { -magnitude } else { magnitude })
}

fn read_logarithm(input: &mut Reader<'_>) -> Result<i64> {
    let value = input.count()?;
    if value < GREATEST_LOGARITHM { Ok(value as i64) } else { Err(damaged("a bound is too large")) }
}

fn read_coefficients(input: &mut Reader<'_>, degree: usize) -> Result<Polynomial> {
    let (numerators, indices, denominators): (_, Vec<u32>, _) =
        (input.list(read_integer)?, input.words()?, input.list(read_integer)?);
    let fits = numerators.len() == indices.len()
        && indices.len().is_multiple_of(degree)
        && indices.iter().all(|&index| (index as usize) < denominators.len())
        && denominators.iter().all(Integer::is_positive);
    if !fits {
        return Err(damaged("a list of coefficients does not fit its field"));
    }
    Ok(Polynomial::of_coefficients(degree, numerators, indices, denominators))
}

impl TestPlan {
    /// Whether the bytes say that they are one.
    pub fn is_in(bytes: &[u8]) -> bool {
        has_kind(bytes, Kind::TestPlan)
    }

    pub fn to_bytes(&self, job: &Job<'_>, context: Context<'_>) -> Result<Vec<u8>> {
        let _memory = context.reserve(2 * self.bytes())?;
        let Program { operands, reductions, .. } = &self.program;
        let mut out = Writer::new(Kind::TestPlan, &Identity::of_job(job, context)?.1);
        out.count(self.start as u64);
        out.word(self.primes_in_share);
        out.word(self.program.is_at_places.into());
        out.list(&operands.placements, write_placement);
        out.count(operands.polynomials.len() as u64);
        for polynomial in &operands.polynomials {
            context.check()?;
            out.list(polynomial.numerators(), write_integer);
            out.words(polynomial.denominator_indices());
            out.list(polynomial.denominators(), write_integer);
        }
        out.count(reductions.len() as u64);
        for Reductions { matrix, rows, needs, .. } in reductions {
            context.check()?;
            write_matrix(&mut out, matrix);
            out.list(rows, write_row);
            out.list(needs, |out, &need| out.count(need as u64));
        }
        let (bytes, checksum) = out.finish(context)?;
        self.identity.get_or_init(|| checksum);
        Ok(bytes)
    }

    pub fn from_bytes(bytes: &[u8], job: &Job<'_>, context: Context<'_>) -> Result<Self> {
        let (mut input, checksum) =
            Reader::open(bytes, Kind::TestPlan, &Identity::of_job(job, context)?.1, context)?;
        let _memory = context.reserve(4 * bytes.len())?;
        let (start, primes_in_share, at_places) = (read_logarithm(&mut input)?, input.word()?, input.word()?);
        let placements = input.list(read_placement)?;
        let polynomials: Vec<Cow<Polynomial>> = input.list(|input| {
            context.check()?;
            read_coefficients(input, job.ring.field().degree()).map(Cow::Owned)
        })?;
        let reductions = input.list(|input| {
            context.check()?;
            Ok(Reductions::with_needs(
                read_matrix(input)?,
                input.list(read_row)?,
                input.list(read_logarithm)?,
            ))
        })?;
        input.finish()?;
        let lengths: Vec<usize> = polynomials.iter().map(|polynomial| polynomial.len()).collect();
        let has_needs =
            |it: &Reductions| it.needs.len() == it.rows.len() && it.needs.is_sorted_by(|a, b| a >= b);
        if !(1..=LANES as u32).contains(&primes_in_share)
            || at_places > 1
            || !reductions.iter().all(has_needs)
            || !can_reduce(
                &placements,
                &lengths,
                reductions.iter().map(|it| (&it.matrix, &it.rows[..])),
                context,
            )?
        {
            return Err(damaged("the plan of the test is not well formed"));
        }
        let operands = Operands { reducers: polynomials.len(), polynomials, placements };
        let mut program = Program::with_bounds(operands, reductions, context)?;
        program.is_at_places = at_places == 1;
        Ok(Self { program, start, primes_in_share, identity: checksum.into() })
    }
}

impl Verdicts {
    pub fn to_bytes(&self, job: &Job<'_>, plan: &TestPlan, context: Context<'_>) -> Result<Vec<u8>> {
        let mut out = Writer::new(Kind::Verdicts, &plan.identity(job, context)?);
        out.list(&self.0, |out, verdict| {
            out.count(verdict.share);
            out.word(verdict.has_passed.into());
            out.words(&verdict.primes);
        });
        Ok(out.finish(context)?.0)
    }

    pub fn from_bytes(bytes: &[u8], job: &Job<'_>, plan: &TestPlan, context: Context<'_>) -> Result<Self> {
        let (mut input, _) = Reader::open(bytes, Kind::Verdicts, &plan.identity(job, context)?, context)?;
        let _memory = context.reserve(4 * bytes.len())?;
        let verdicts = input.list(|input| {
            context.check()?;
            let (share, code, primes): (_, _, Vec<u32>) = (input.count()?, input.word()?, input.words()?);
            if code > 1
                || primes.len() > plan.primes_in_share as usize
                || !primes.iter().all(|&it| is_working_prime(it))
            {
                return Err(damaged("a verdict does not fit its test"));
            }
            Ok(ShareVerdict { share, primes, has_passed: code == 1 })
        })?;
        input.finish().map(|()| Self(verdicts))
    }
}
