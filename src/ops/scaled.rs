//! Runs a job with as few parameters as its [`Scaling`] allows, which may be none.

use crate::algebra::{Polynomial, Ring, Scaling};
use crate::error::Result;
use crate::runtime::Context;

/// What `run` gives for these polynomials. Its results must be monic, or else the remainders of those from `first_dividend` on.
pub fn with_fewest_parameters<T>(
    (ring, polynomials): (&Ring, &[Polynomial]),
    first_dividend: Option<usize>,
    context: Context<'_>,
    run: impl FnOnce(&Ring, &[Polynomial]) -> Result<(Vec<Polynomial>, T)>,
) -> Result<(Vec<Polynomial>, T)> {
    let Some(scaling) = Scaling::new(ring, polynomials, context)? else { return run(ring, polynomials) };
    let _memory = context.reserve(polynomials.iter().map(Polynomial::bytes).sum())?;
    let (results, other) = run(&scaling.ring, &context.map(polynomials, |it| scaling.reduce(it))?)?;
    let restored = match first_dividend {
        None => scaling.restore_monic(&results),
        Some(first) => scaling.restore_remainders(&results, &polynomials[first..]),
    };
    Ok((restored?, other))
}
