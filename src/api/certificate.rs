//! Cofactors, and a basis that comes with its own.

use super::list::write_within;
use super::{Basis, Format, Ideal, List, Options};
use crate::algebra::Polynomial;
use crate::error::{ErrorKind, Result};
use crate::modular::{Settings, Verification};
use crate::runtime::Context;
use crate::{ops, text};
use std::io;

/// The reduced basis of an ideal, with the cofactors that write it in terms of the generators.
#[derive(Clone, Debug)]
pub struct Certificate {
    input: Ideal,
    /// Its generators for output, unless they have that form.
    converted_input: Option<Vec<Polynomial>>,
    basis: Basis,
    cofactors: List,
}

impl Ideal {
    /// For each element g of `basis` a vector T, with a component for each generator f, such that g = Σ Tᵢ·fᵢ.
    /// That is proved at every level. [`ErrorKind::InvalidInput`] if an element is not in this ideal.
    pub fn cofactors(&self, basis: &Basis, options: &Options) -> Result<List> {
        self.require_global("computing cofactors")?;
        self.check_same_module(&basis.span)?;
        options.run(|settings, context| self.lift(basis, settings, context))
    }

    /// The reduced basis and its cofactors, like Singular's `liftstd`. They prove the inclusion that
    /// [`Verification::Exact`] leaves open, so from that level on the basis's guarantee is [`Verification::Proof`].
    pub fn certificate(&self, options: &Options) -> Result<Certificate> {
        self.require_global("computing cofactors")?;
        options.run(|settings, context| {
            let attempt = |verification| {
                let at_level = &Settings { verification, is_intermediate: true, ..settings.clone() };
                let mut outcome = ops::groebner_basis(self.span(), at_level, context)?;
                let _memory = context.reserve(outcome.basis.iter().map(|element| element.bytes()).sum())?;
                if outcome.guarantee == Verification::Exact {
                    outcome.guarantee = Verification::Proof;
                }
                let basis = Basis(List::new("basis", (&self.ring, self.rank), outcome, settings, context)?);
                // To a checkpoint the cofactors of each basis are another problem.
                let name =
                    || basis.span.span().job().fingerprint(context).map(|id| format!("cofactors-{id:016x}"));
                let checkpoint = settings
                    .checkpoint
                    .as_ref()
                    .map(|folder| name().map(|name| folder.join(name)))
                    .transpose()?;
                let cofactors = self.lift(&basis, &Settings { checkpoint, ..settings.clone() }, context)?;
                let converted_input = self.ring.0.for_output(&self.generators, context)?;
                Ok(Certificate { input: self.clone(), converted_input, basis, cofactors })
            };
            attempt(settings.verification.min(Verification::Exact)).or_else(|error: crate::Error| {
                // Unlucky primes gave a basis that is not in the ideal. They cannot fool the highest level.
                if error.kind() == ErrorKind::InvalidInput {
                    attempt(Verification::Proof)
                } else {
                    Err(error)
                }
            })
        })
    }

    fn lift(&self, basis: &Basis, settings: &Settings, context: Context<'_>) -> Result<List> {
        let rank = self.rank_of_relations()?;
        let outcome = ops::cofactors(self.span(), basis.elements(), settings, context)?;
        List::new("cofactors", (&self.ring, rank), outcome, settings, context)
    }
}

impl Certificate {
    /// The reduced basis.
    pub fn basis(&self) -> &Basis {
        &self.basis
    }

    /// One vector for each element of the basis, with a component for each generator.
    pub fn cofactors(&self) -> &List {
        &self.cofactors
    }

    /// The same with a guarantee of at most `level` for the basis, for generators that were known no better.
    #[must_use]
    pub fn at_most(self, level: Verification) -> Self {
        Self { basis: self.basis.at_most(level), ..self }
    }

    /// Like [`List::write_to`]. In [`Format::Lines`] an empty line parts the basis from the cofactors. The other
    /// formats hold the generators too, so that the identity can be checked from the output alone.
    pub fn write_to(&self, out: impl io::Write + Send, format: Format, options: &Options) -> io::Result<()> {
        let (ring, rank) = (&*self.input.ring.0, self.input.rank);
        let input = self.converted_input.as_ref().unwrap_or(&self.input.generators).as_slice();
        let (basis, cofactors) = (self.basis.shown.as_slice(), self.cofactors.shown.as_slice());
        let lists = [input, basis, cofactors];
        let bytes = lists.into_iter().map(text::rough_text_size).sum();
        write_within(out, bytes, options, |out, context| match format {
            Format::Lines => {
                text::write_lines(ring, basis, out, context)?;
                writeln!(out)?;
                text::write_lines(ring, cofactors, out, context)
            }
            Format::Singular => text::write_cofactors_script(ring, lists, rank, out, context),
            Format::Json => {
                let lists = [("input", input), ("basis", basis), ("cofactors", cofactors)];
                text::write_json(ring, &self.basis.json_members(), &lists, out, context)
            }
        })
    }
}
