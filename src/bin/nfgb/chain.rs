//! Carries out one computation after another, each on the result of the last.
//!
//! Invariant: an answer's guarantee is the weakest on its way.

use crate::answer::Answer;
use crate::request::{Question, Step};
use nfgb::{Basis, Components, Error, ErrorKind, Ideal, Options, Statistics, Verification};
use std::path::PathBuf;

/// The statistics of each computation, by name.
pub type Runs = Vec<(&'static str, Statistics)>;

pub struct Chain {
    pub ideal: Ideal,
    /// The basis of `ideal`, once a step has given one.
    basis: Option<Basis>,
    weakest: Verification,
    options: Options,
    checkpoint: Option<PathBuf>,
    /// The computations begun so far.
    stages: usize,
    pub runs: Runs,
}

impl Chain {
    pub fn new(input: &Ideal, options: Options, checkpoint: Option<PathBuf>) -> Self {
        let (ideal, weakest) = (input.clone(), Verification::Proof);
        Self { ideal, basis: None, weakest, options, checkpoint, stages: 0, runs: Runs::new() }
    }

    /// A checkpoint folder belongs to one problem, so each computation after the first has a subfolder.
    fn next_stage(&mut self, is_last: bool) -> Options {
        self.stages += 1;
        let folder = self.checkpoint.as_ref().map(|folder| match self.stages {
            1 => folder.clone(),
            stage => folder.join(format!("stage-{stage}")),
        });
        self.options.clone().checkpoint(folder).intermediate(!is_last)
    }

    /// Takes the steps. `is_answer` says whether the last result is what will be printed.
    pub fn take(&mut self, steps: &[Step], is_answer: bool) -> Result<(), Error> {
        for (index, step) in steps.iter().enumerate() {
            let options = &self.next_stage(is_answer && index + 1 == steps.len());
            let (name, result) = match step {
                Step::Script(operation) => (operation.name(), operation.apply(&self.ideal, options)?),
                Step::Syzygies => ("syzygies", self.ideal.syzygies(options)?),
                Step::Radical => ("radical", self.ideal.radical(options)?),
                Step::Eliminate(variables) => ("eliminate", self.ideal.eliminate(variables, options)?),
                Step::Saturate(by) => ("saturate", self.ideal.saturate(by, options)?),
                Step::Quotient(by) => ("quotient", self.ideal.quotient(by, options)?),
                Step::Intersect(others) => ("intersect", self.ideal.intersect_all(others, options)?),
            };
            self.runs.push((name, result.statistics().clone()));
            self.weakest = self.weakest.min(result.guarantee());
            self.ideal = result.to_ideal();
            self.basis = Some(result.at_most(self.weakest));
        }
        Ok(())
    }

    fn basis(&mut self, is_answer: bool) -> Result<Basis, Error> {
        if let Some(basis) = self.basis.take() {
            return Ok(basis);
        }
        let options = &self.next_stage(is_answer);
        let basis = self.ideal.groebner_basis(options)?;
        self.runs.push(("basis", basis.statistics().clone()));
        Ok(basis)
    }

    pub fn answer(&mut self, question: &Question) -> Result<Answer, Error> {
        match question {
            Question::Basis => Ok(Answer::List((*self.basis(true)?).clone())),
            Question::Denominators => self.basis(true)?.denominators(&self.options).map(Answer::List),
            Question::IsBasis => {
                let options = &self.next_stage(true);
                self.ideal.is_groebner_basis(options).map(Answer::Truth)
            }
            Question::Reduce(dividends) => {
                let remainders = self.basis(false)?.normal_forms(dividends, &self.next_stage(true))?;
                self.runs.push(("reduce", remainders.statistics().clone()));
                Ok(Answer::List(remainders))
            }
            Question::Cofactors => {
                let options = &self.next_stage(true);
                let certificate = self.ideal.certificate(options)?.at_most(self.weakest);
                self.runs.push(("basis", certificate.basis().statistics().clone()));
                self.runs.push(("cofactors", certificate.cofactors().statistics().clone()));
                Ok(Answer::Certificate(certificate))
            }
            Question::Info => self.info(),
            Question::Solve(query) => {
                let options = &self.next_stage(true);
                let points = self.ideal.solve(query, options)?.at_most(self.weakest);
                self.runs.push(("solve", points.statistics().clone()));
                Ok(Answer::Points(points))
            }
            Question::Parametrisation => {
                let options = &self.next_stage(true);
                let parametrisation = self.ideal.parametrisation(options)?.at_most(self.weakest);
                self.runs.push(("parametrisation", parametrisation.statistics().clone()));
                Ok(Answer::Parametrisation(parametrisation))
            }
            Question::Components { with_primaries: false } => {
                self.components("components", Ideal::components)
            }
            Question::Components { with_primaries: true } => {
                self.components("components", Ideal::primary_decomposition)
            }
            Question::Factor => self.components("factor", Ideal::factor),
        }
    }

    fn components(
        &mut self,
        name: &'static str,
        decompose: fn(&Ideal, &Options) -> Result<Components, Error>,
    ) -> Result<Answer, Error> {
        let options = &self.next_stage(true);
        let components = decompose(&self.ideal, options)?.at_most(self.weakest);
        self.runs.push((name, components.statistics().clone()));
        Ok(Answer::Components(components))
    }

    fn info(&mut self) -> Result<Answer, Error> {
        let options = &self.next_stage(false);
        let invariants = self.ideal.invariants(options)?;
        self.runs.push(("info", invariants.statistics().clone()));
        let is_finite = invariants.dimension() <= 0;
        let monomials = match is_finite.then(|| invariants.monomial_basis(&self.next_stage(true))) {
            Some(Err(error)) if error.kind() == ErrorKind::TooLarge => None,
            other => other.transpose()?,
        };
        let guarantee = monomials.as_ref().map_or(invariants.guarantee(), |list| list.guarantee());
        Ok(Answer::Info { invariants, monomials, guarantee: guarantee.min(self.weakest) })
    }
}
