//! What the flags ask for: steps that each turn an ideal into a basis, and then one question.
//!
//! Invariants: every flag is read before anything is computed; an answer's guarantee is the weakest on its way.

use crate::Failure;
use crate::answer::Answer;
use crate::arguments::{Arguments, StepFlag};
use nfgb::{Basis, ErrorKind, Ideal, Options, Ring, Statistics, Verification};
use std::cell::Cell;
use std::path::PathBuf;

enum Step {
    Syzygies,
    Eliminate(Vec<usize>),
    Saturate(Ideal),
    Quotient(Ideal),
    Intersect(Ideal),
}

enum Question {
    Basis,
    Cofactors,
    IsBasis,
    Info,
    Reduce(Ideal),
}

pub struct Plan {
    steps: Vec<Step>,
    question: Question,
    checkpoint: Option<PathBuf>,
}

/// The statistics of each computation, by name.
pub type Runs = Vec<(&'static str, Statistics)>;

impl Plan {
    pub fn new(arguments: &Arguments, input: &Ideal) -> Result<Self, Failure> {
        let (ring, mut rank) = (input.ring(), input.rank());
        let mut steps = Vec::new();
        for flag in &arguments.steps {
            steps.push(match flag {
                StepFlag::Syzygies => {
                    rank = input.len();
                    Step::Syzygies
                }
                StepFlag::Eliminate => Step::Eliminate(variables(ring, &arguments.eliminate)?),
                StepFlag::Saturate => Step::Saturate(generated("--saturate", &arguments.saturate, ring, 0)?),
                StepFlag::Intersect => {
                    Step::Intersect(generated("--intersect", &arguments.intersect, ring, rank)?)
                }
                StepFlag::Quotient => {
                    let read = |rank| generated("--quotient", &arguments.quotient, ring, rank);
                    let by = read(0).or_else(|_| read(rank))?;
                    rank = if by.rank() == 0 { rank } else { 0 };
                    Step::Quotient(by)
                }
            });
        }
        let question = match arguments {
            Arguments { cofactors: true, .. } => Question::Cofactors,
            Arguments { is_basis: true, .. } => Question::IsBasis,
            Arguments { info: true, .. } => Question::Info,
            _ if arguments.reduce.is_empty() => Question::Basis,
            _ => Question::Reduce(generated("--reduce", &arguments.reduce, ring, rank)?),
        };
        Ok(Self { steps, question, checkpoint: arguments.checkpoint.clone() })
    }

    pub fn carry_out(
        &self,
        input: &Ideal,
        options: &Options,
        runs: &mut Runs,
    ) -> Result<Answer, nfgb::Error> {
        // A checkpoint folder belongs to one problem, so each computation after the first has a subfolder.
        let stages = Cell::new(0);
        let next_stage = || {
            stages.set(stages.get() + 1);
            options.clone().checkpoint(self.checkpoint.as_ref().map(|folder| match stages.get() {
                1 => folder.clone(),
                stage => folder.join(format!("stage-{stage}")),
            }))
        };
        let (mut ideal, mut basis, mut weakest) = (input.clone(), None, Verification::Proof);
        for step in &self.steps {
            let (name, result) = match step {
                Step::Syzygies => ("syzygies", ideal.syzygies(&next_stage())?),
                Step::Eliminate(variables) => ("eliminate", ideal.eliminate(variables, &next_stage())?),
                Step::Saturate(by) => ("saturate", ideal.saturate(by, &next_stage())?),
                Step::Quotient(by) => ("quotient", ideal.quotient(by, &next_stage())?),
                Step::Intersect(other) => ("intersect", ideal.intersect(other, &next_stage())?),
            };
            runs.push((name, result.statistics().clone()));
            weakest = weakest.min(result.guarantee());
            (ideal, basis) = (result.to_ideal(), Some(result.at_most(weakest)));
        }
        let basis = || -> Result<Basis, nfgb::Error> {
            let computed = || {
                ideal
                    .groebner_basis(&next_stage())
                    .inspect(|it| runs.push(("basis", it.statistics().clone())))
            };
            basis.map_or_else(computed, Ok)
        };
        Ok(match &self.question {
            Question::Basis => Answer::List((*basis()?).clone()),
            Question::IsBasis => Answer::Truth(ideal.is_groebner_basis(&next_stage())?),
            Question::Reduce(dividends) => {
                let remainders = basis()?.normal_forms(dividends, &next_stage())?;
                runs.push(("reduce", remainders.statistics().clone()));
                Answer::List(remainders)
            }
            Question::Cofactors => {
                let certificate = ideal.certificate(&next_stage())?;
                runs.push(("basis", certificate.basis().statistics().clone()));
                runs.push(("cofactors", certificate.cofactors().statistics().clone()));
                Answer::Certificate(certificate)
            }
            Question::Info => {
                let invariants = ideal.invariants(&next_stage())?;
                runs.push(("info", invariants.statistics().clone()));
                let monomials =
                    match (invariants.dimension() <= 0).then(|| invariants.monomial_basis(&next_stage())) {
                        Some(Err(error)) if error.kind() == ErrorKind::TooLarge => None,
                        other => other.transpose()?,
                    };
                let guarantee = monomials.as_ref().map_or(invariants.guarantee(), |list| list.guarantee());
                Answer::Info { invariants, monomials, guarantee: guarantee.min(weakest) }
            }
        })
    }
}

/// The items of comma lists. A comma within brackets, as in `[x,y]` or `x(1,2)`, parts nothing.
fn items(values: &[String]) -> impl Iterator<Item = &str> {
    values.iter().flat_map(|value| {
        let mut depth = 0_isize;
        value.split(move |c| {
            depth += isize::from("([{".contains(c)) - isize::from(")]}".contains(c));
            c == ',' && depth == 0
        })
    })
}

fn generated(flag: &str, values: &[String], ring: &Ring, rank: usize) -> Result<Ideal, Failure> {
    let mut ideal = Ideal::module(ring, rank)?;
    for (item, number) in items(values).zip(1..) {
        ideal.add(item).map_err(|error| Failure::from(error).within(&format!("{flag}, item {number}")))?;
    }
    Ok(ideal)
}

fn variables(ring: &Ring, values: &[String]) -> Result<Vec<usize>, Failure> {
    let index = |name: &str| {
        let unknown = || Failure::refused(format!("--eliminate: `{name}` is not a variable of the ring"));
        ring.variables().iter().position(|variable| variable == name).ok_or_else(unknown)
    };
    items(values).map(str::trim).map(index).collect()
}
