//! The exact tests over K that final tests are made of, with the solver's primes, budget and checkpoint.

use super::Solver;
use super::primes::{PrimeSource, splitting_step};
use super::store::Identity;
use crate::algebra::{Polynomial, Ring, Scaling};
use crate::arith::field::prime::PrimeField;
use crate::arith::lanes::FactoredPrime;
use crate::error::Result;
use crate::f4::trace::Cost;
use crate::runtime::{Context, Phase};
use crate::verify::{Claim, ExactTest, Method, Notes, Pending, Primes, Program};

impl<'a> Solver<'a> {
    /// The exact test in `ring`, whose phase begins.
    pub fn exact_test<'r>(&mut self, ring: &'r Ring) -> ExactTest<'r>
    where
        'a: 'r,
    {
        self.enter(Phase::ExactTest, 0, 0);
        ExactTest { ring, kernel: self.kernel, context: self.context }
    }

    /// What the checkpoint has of a test.
    pub(super) fn notes_of(
        &mut self,
        method: Method,
        identity: impl FnOnce(Context<'_>) -> Result<Identity>,
    ) -> Result<Notes> {
        let Self { checkpoint: Some(checkpoint), primes, report, context, .. } = self else {
            return Ok(Notes::default());
        };
        let identity = identity(*context)?;
        let passed = checkpoint.passed(&(identity, method), report, *context)?;
        passed.iter().for_each(|&prime| primes.exclude(prime));
        report.primes_reused += passed.len() as u64;
        Ok(Notes { label: Some(identity.0), passed, proved: checkpoint.proved(&identity, report, *context)? })
    }

    /// Decides `claim` over K, without chance.
    pub fn holds(&mut self, ring: &Ring, claim: Claim<'_>) -> Result<bool> {
        if ring.has_parameters() {
            return self.holds_with_parameters(ring, claim);
        }
        self.lay_out(ring, claim)?.map_or(Ok(false), |pending| self.decide(ring, claim, pending))
    }

    fn holds_with_parameters(&mut self, ring: &Ring, claim: Claim<'_>) -> Result<bool> {
        let (context, all) = (self.context, &[claim.reducers, claim.vanishing].concat());
        let Some(scaling) = Scaling::new(ring, all, context)? else {
            let budget = self.budget_left();
            return self.exact_test(ring).holds_with_parameters(claim, self, budget);
        };
        let reduced = context.map(all, |polynomial| scaling.reduce(polynomial))?;
        let _memory = context.reserve(reduced.iter().map(Polynomial::bytes).sum())?;
        let (reducers, vanishing) = reduced.split_at(claim.reducers.len());
        self.holds(&scaling.ring, Claim { reducers, vanishing, ..claim })
    }

    /// The first half of [`Self::holds`], after which the cost of the second is known. `None` if the claim is false.
    pub fn lay_out<'r>(&mut self, ring: &'r Ring, claim: Claim<'r>) -> Result<Option<Pending<'r>>>
    where
        'a: 'r,
    {
        let budget = self.budget_left();
        self.exact_test(ring).lay_out(claim, self, budget)
    }

    pub fn decide<'r>(&mut self, ring: &'r Ring, claim: Claim<'r>, pending: Pending<'r>) -> Result<bool>
    where
        'a: 'r,
    {
        self.spend(pending.work(ring.field().degree()))?;
        self.postpone(pending)?.map_or(Ok(true), |pending| self.exact_test(ring).decide(claim, pending, self))
    }
}

impl Primes for Solver<'_> {
    fn draw(&mut self, count: usize, cost: Cost) -> Result<Vec<FactoredPrime>> {
        self.report.primes_verifying += count as u64;
        self.primes.draw(count, cost, self.context)
    }

    fn draw_places(&mut self, count: usize) -> Result<Vec<FactoredPrime>> {
        self.report.primes_verifying += count as u64;
        self.primes.draw_places(count, self.context)
    }

    fn are_split(&self) -> bool {
        splitting_step(self.field) > 2
    }

    fn place(&mut self, polynomials: &[Polynomial]) -> Result<(PrimeField, u32)> {
        PrimeSource::new(self.field, 0, &[]).narrow_place(polynomials, self.context)
    }

    fn has_notes_of_first_method(&self) -> Result<bool> {
        let method = Method::First { pairs_vanish: true };
        self.checkpoint.as_ref().map_or(Ok(false), |checkpoint| checkpoint.has_passed(method))
    }

    fn notes(&mut self, ring: &Ring, program: &Program<'_>) -> Result<Notes> {
        self.notes_of(program.method, |context| Identity::of_test(ring, program, context))
    }

    fn save(&mut self, method: Method, notes: &Notes) -> Result<()> {
        let Some((checkpoint, label)) = self.checkpoint.as_ref().zip(notes.label) else { return Ok(()) };
        checkpoint.save_passed(&(Identity(label), method), &notes.passed, self.context)
    }

    fn save_proved(&mut self, notes: &Notes, known: usize) -> Result<()> {
        match (&self.checkpoint, notes.label, &notes.proved[known..]) {
            (Some(checkpoint), Some(label), new @ [_, ..]) => {
                checkpoint.save_proved(&Identity(label), new, self.context)
            }
            _ => Ok(()),
        }
    }
}
