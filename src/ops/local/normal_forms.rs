//! Normal forms by a standard basis. In each case just the members of the ideal in the local ring give zero.

use super::finite::Truncation;
use super::mora::Division;
use super::staircase::Staircase;
use super::{Wanted, has_leads_of, standard_basis};
use crate::algebra::{OrderKind, Polynomial, PolynomialBuilder};
use crate::error::Result;
use crate::modular::{Solver, Turn, Verification};
use crate::ops::Submodule;
use crate::ops::normal_forms::remainders;
use crate::tuning::local::{FIRST_TURN, TURN_GROWTH};

/// For a local order with a finite quotient they are the unique ones, and otherwise Mora's weak ones.
pub fn normal_forms(
    solver: &mut Solver<'_>,
    basis: Submodule<'_>,
    dividends: &[Polynomial],
    level: Verification,
) -> Result<Vec<Polynomial>> {
    solver.open_checkpoint(&basis.job())?;
    let (order, staircase) = (basis.ring.order(), Staircase::of(basis, basis.generators));
    if order.kind() == OrderKind::Mixed || !staircase.is_finite() {
        let mut memory = solver.context.reserve(0)?;
        let divide = |dividend| {
            let form = weak_normal_form(solver, basis, dividend)?;
            memory.grow(form.bytes()).map(|()| form)
        };
        return dividends.iter().map(divide).collect();
    }
    let truncated = match order.opposed_grading(basis.rank > 1) {
        Some(weights) => {
            let bound = staircase.bound(&weights, solver.context)?.expect("the staircase is finite");
            order.truncated(weights, bound)
        }
        // These leads do not show from which degree on all monomials are members.
        None => {
            let mut truncation = Truncation::new(basis, solver.context)?;
            solver.midway(|solver| truncation.truncated_basis(solver, level, Wanted::Leads))?;
            order.truncated(vec![1; basis.ring.variable_count()], truncation.bound())
        }
    };
    remainders(solver, &basis.ring.with_order(truncated), basis.generators, dividends, level)
}

/// Mora's division can take very long to reach zero. So it takes turns with a test of membership, by the leads of a basis.
fn weak_normal_form(
    solver: &mut Solver<'_>,
    basis: Submodule<'_>,
    dividend: &Polynomial,
) -> Result<Polynomial> {
    let mut division = Division::new(basis.ring, basis.generators, solver.context)?;
    division.start(dividend);
    let mut turn = FIRST_TURN;
    loop {
        match solver.within(turn, |solver| division.finish(solver))? {
            Turn::Done(remainder) => return Ok(remainder),
            Turn::TooLarge => break,
            Turn::OverBudget => {}
        }
        let _memory = solver.context.reserve(basis.generators.iter().map(Polynomial::bytes).sum())?;
        let wider =
            Submodule { generators: &[basis.generators, std::slice::from_ref(dividend)].concat(), ..basis };
        let leads =
            |solver: &mut Solver<'_>| standard_basis(solver, wider, Verification::Proof, Wanted::Leads);
        turn = match solver.midway(|solver| solver.within(turn, leads))? {
            Turn::Done(found) if has_leads_of(basis.generators, &found) => {
                return Ok(PolynomialBuilder::new(basis.ring, 0).finish());
            }
            Turn::Done(_) | Turn::TooLarge => return division.finish(solver),
            Turn::OverBudget => turn.saturating_mul(TURN_GROWTH),
        };
    }
    // It was stopped in the middle of a step. From the start, it gives the error itself.
    division.start(dividend);
    division.finish(solver)
}
