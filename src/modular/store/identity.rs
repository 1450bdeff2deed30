//! SHA-256 digests that name problems, jobs and claims by their mathematical content.
//!
//! Invariant: what goes into a digest never changes within a format version.

use crate::algebra::{Criterion, Fraction, Polynomial, Ring};
use crate::error::Result;
use crate::f4::symbolic::matrix::Row;
use crate::f4::trace::{Placement, Trace};
use crate::f4::{Goal, Job};
use crate::runtime::Context;
use crate::verify::{Method, Program, Reductions};
use rug::Integer;
use sha2::{Digest, Sha256};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Identity(pub [u8; 32]);

#[derive(Default)]
struct Hasher(Sha256);

impl Hasher {
    /// A list: its length, then its items, each as 64 bits.
    fn numbers(&mut self, numbers: impl ExactSizeIterator<Item = i64>) {
        let bytes: Vec<u8> =
            [numbers.len() as i64].into_iter().chain(numbers).flat_map(i64::to_le_bytes).collect();
        self.0.update(bytes);
    }

    fn sizes<const N: usize>(&mut self, sizes: [usize; N]) {
        self.numbers(sizes.into_iter().map(|size| size as i64));
    }

    fn integer(&mut self, integer: &Integer) {
        self.0.update([u8::from(integer.is_negative())]);
        self.numbers(integer.as_limbs().iter().map(|&limb| limb as i64));
    }

    fn problem(ring: &Ring, polynomials: &[&Polynomial], context: Context<'_>) -> Result<Self> {
        let (mut hasher, degree, criteria) =
            (Self::default(), ring.field().degree(), ring.order().criteria());
        hasher.sizes([degree, ring.variable_count(), criteria.len(), polynomials.len()]);
        ring.field().minimal_polynomial().iter().for_each(|coefficient| hasher.integer(coefficient));
        for criterion in criteria {
            match criterion {
                Criterion::Degree(range) => hasher.sizes([0, range.start, range.end]),
                Criterion::Lex(range) => hasher.sizes([1, range.start, range.end]),
                Criterion::RevLex(range) => hasher.sizes([2, range.start, range.end]),
                Criterion::Below { position, bound } => hasher.sizes([3, *position, *bound as usize]),
                Criterion::Weights { first, weights } => {
                    hasher.sizes([4, *first]);
                    hasher.numbers(weights.iter().map(|&weight| weight.into()));
                }
            }
        }
        if ring.has_parameters() {
            hasher.sizes([10, ring.parameters().len()]);
        }
        for polynomial in polynomials {
            hasher.polynomial(polynomial, degree, context)?;
            for Fraction { numerator, denominator } in polynomial.fractions() {
                hasher.polynomial(numerator, degree, context)?;
                hasher.numbers(denominator.powers().iter().map(|&(_, exponent)| exponent.into()));
                denominator
                    .powers()
                    .iter()
                    .try_for_each(|(factor, _)| hasher.polynomial(factor, degree, context))?;
            }
        }
        Ok(hasher)
    }

    fn polynomial(&mut self, polynomial: &Polynomial, degree: usize, context: Context<'_>) -> Result<()> {
        self.sizes([polynomial.len()]);
        for (term, monomial) in polynomial.monomials().enumerate() {
            context.check()?;
            self.numbers(monomial.iter().map(|&exponent| exponent.into()));
            for (numerator, denominator) in (0..degree).map(|power| polynomial.coordinate(term, power)) {
                self.integer(numerator);
                self.integer(denominator);
            }
        }
        Ok(())
    }

    fn rows(&mut self, rows: &[Row], context: Context<'_>) -> Result<()> {
        for rows in rows.chunks(1 << 12) {
            context.check()?;
            let fields = |row: &Row| [row.lead.0, row.slot.0, row.list.0, row.len].map(i64::from);
            self.numbers(Vec::from_iter(rows.iter().flat_map(fields)).into_iter());
        }
        Ok(())
    }

    fn placements(&mut self, placements: &[Placement], context: Context<'_>) -> Result<()> {
        for placement in placements {
            context.check()?;
            self.sizes([placement.slot.index(), placement.size as usize]);
            self.numbers(placement.positions.iter().map(|&position| position.into()));
        }
        Ok(())
    }

    fn finish(self) -> Identity {
        Identity(self.0.finalize().into())
    }
}

impl Identity {
    /// The digest of a job's problem, and that of the job itself, which also covers its goal.
    pub fn of_job(job: &Job<'_>, context: Context<'_>) -> Result<(Self, Self)> {
        let mut hasher = Hasher::problem(job.ring, &Vec::from_iter(job.polynomials), context)?;
        let problem = Hasher(hasher.0.clone()).finish();
        match job.goal {
            Goal::Basis(ref part) => {
                hasher.sizes([0, part.least_component as usize]);
                hasher.numbers(part.without_variables.iter().map(|&variable| variable as i64));
            }
            Goal::NormalForms { basis } => hasher.sizes([1, basis]),
            Goal::Cofactors { generators, first_tag } => hasher.sizes([2, generators, first_tag as usize]),
            Goal::Border { is_whole } => hasher.sizes([5, is_whole.into()]),
            Goal::LocalChange { bound } => hasher.sizes([8, bound as usize]),
        }
        if let Some(bound) = job.ring.order().truncation() {
            hasher.sizes([9, bound as usize]);
            hasher.numbers(job.ring.order().grading().iter().map(|&weight| weight.into()));
        }
        Ok((problem, hasher.finish()))
    }

    /// The digest of a test: its polynomials, its reductions, and the bounds that they must reach.
    pub fn of_test(ring: &Ring, program: &Program<'_>, context: Context<'_>) -> Result<Self> {
        let Program { operands, reductions, .. } = program;
        let mut hasher =
            Hasher::problem(ring, &Vec::from_iter(operands.polynomials.iter().map(|it| &**it)), context)?;
        // The first method's matrices follow from the claim.
        if let Method::First { pairs_vanish } = program.method {
            hasher.sizes([3, operands.reducers, pairs_vanish.into()]);
            hasher.numbers(reductions.iter().map(Reductions::need));
            return Ok(hasher.finish());
        }
        hasher.sizes([4, reductions.len(), program.is_at_places.into()]);
        hasher.placements(&operands.placements, context)?;
        for Reductions { matrix, rows, needs, .. } in reductions {
            hasher.sizes([matrix.columns, matrix.free, matrix.pivots.len(), rows.len()]);
            hasher.numbers(needs.iter().copied());
            hasher.rows(&matrix.pivots, context)?;
            hasher.rows(rows, context)?;
            for columns in matrix.lists.chunks(1 << 16) {
                context.check()?;
                hasher.numbers(columns.iter().map(|column| column.0.into()));
            }
        }
        Ok(hasher.finish())
    }

    /// The digest of what some steps of a job's trace compute, however their work is cut into tasks.
    pub fn of_steps(job: &Job<'_>, trace: &Trace, context: Context<'_>) -> Result<Self> {
        let mut hasher = Hasher::default();
        hasher.0.update(Self::of_job(job, context)?.1.0);
        hasher.placements(&trace.outputs, context)?;
        for traced in &trace.matrices {
            hasher.rows(&Vec::from_iter(traced.step().rows_read().copied()), context)?;
        }
        Ok(hasher.finish())
    }

    /// The digest of the work with this label, on a job's results.
    pub fn of_sequel(job: &Job<'_>, label: &[usize], context: Context<'_>) -> Result<Self> {
        let mut hasher = Hasher::default();
        hasher.0.update(Self::of_job(job, context)?.1.0);
        hasher.sizes([6]);
        hasher.numbers(label.iter().map(|&number| number as i64));
        Ok(hasher.finish())
    }

    /// The digest of the claim that the polynomials after the first `of_piece` vanish on the piece of those.
    pub fn of_substitution(
        ring: &Ring,
        polynomials: &[&Polynomial],
        of_piece: usize,
        needs: &[i64],
        context: Context<'_>,
    ) -> Result<Self> {
        let mut hasher = Hasher::problem(ring, polynomials, context)?;
        hasher.sizes([7, of_piece]);
        hasher.numbers(needs.iter().copied());
        Ok(hasher.finish())
    }

    /// The first 64 bits.
    pub fn short(&self) -> u64 {
        u64::from_be_bytes(self.0.as_chunks().0[0])
    }
}

impl Job<'_> {
    /// The start of its identity.
    pub fn fingerprint(&self, context: Context<'_>) -> Result<u64> {
        Ok(Identity::of_job(self, context)?.1.short())
    }
}
