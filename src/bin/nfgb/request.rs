//! What the flags ask for: steps that each turn an ideal into a basis, and then one question.
//!
//! Invariant: every flag is read before any step is computed.

use crate::Failure;
use crate::arguments::{Arguments, StepFlag};
use nfgb::{ErrorKind, Ideal, Operation, Options, PointQuery, Problem, Ring};

pub enum Step {
    /// One that the script itself takes.
    Script(Operation),
    Syzygies,
    Radical,
    Eliminate(Vec<usize>),
    Saturate(Ideal),
    Quotient(Ideal),
    Intersect(Vec<Ideal>),
}

pub enum Question {
    Basis,
    Cofactors,
    Denominators,
    IsBasis,
    Info,
    Reduce(Ideal),
    Solve(PointQuery),
    Components { with_primaries: bool },
    Parametrisation,
    Factor,
}

pub struct Request {
    pub steps: Vec<Step>,
    pub question: Question,
}

impl Request {
    pub fn new(arguments: &Arguments, input: &Ideal, options: &Options) -> Result<Self, Failure> {
        let (ring, mut rank) = (input.ring(), input.rank());
        let read = |flag: &str, values: &[String], rank| generated(flag, values, ring, rank, options);
        let mut steps = Vec::new();
        for flag in &arguments.steps {
            steps.push(match flag {
                StepFlag::Syzygies => {
                    rank = input.len();
                    Step::Syzygies
                }
                StepFlag::Radical => Step::Radical,
                StepFlag::Eliminate => Step::Eliminate(variables(ring, &arguments.eliminate)?),
                StepFlag::Saturate => Step::Saturate(read("--saturate", &arguments.saturate, 0)?),
                StepFlag::Intersect => {
                    Step::Intersect(vec![read("--intersect", &arguments.intersect, rank)?])
                }
                StepFlag::IntersectWith => {
                    let read_one = |(value, number)| read(&format!("--intersect-with {number}"), value, rank);
                    Step::Intersect(
                        arguments
                            .intersect_with
                            .chunks(1)
                            .zip(1..)
                            .map(read_one)
                            .collect::<Result<_, _>>()?,
                    )
                }
                StepFlag::Quotient => {
                    let is_by_module = items(&arguments.quotient).any(is_vector);
                    let by = read("--quotient", &arguments.quotient, if is_by_module { rank } else { 0 })?;
                    if is_by_module {
                        rank = 0;
                    }
                    Step::Quotient(by)
                }
            });
        }
        let question = match arguments {
            Arguments { cofactors: true, .. } => Question::Cofactors,
            Arguments { denominators: true, .. } if ring.parameters().is_empty() => {
                return Err(Failure::refused("--denominators: the ring has no parameters".into()));
            }
            Arguments { denominators: true, .. } => Question::Denominators,
            Arguments { is_basis: true, .. } => Question::IsBasis,
            Arguments { info: true, .. } => Question::Info,
            Arguments { solve: true, .. } => Question::Solve(arguments.point_query()),
            Arguments { components: true, .. } => Question::Components { with_primaries: arguments.primary },
            Arguments { parametrisation: true, .. } => Question::Parametrisation,
            Arguments { factor: true, .. } => Question::Factor,
            _ if arguments.reduce.is_empty() => Question::Basis,
            _ => Question::Reduce(read("--reduce", &arguments.reduce, rank)?),
        };
        Ok(Self { steps, question })
    }
}

/// The problem over a field that has the radicals in the flags too.
pub fn with_radicals(
    mut problem: Problem,
    arguments: &Arguments,
    options: &Options,
) -> Result<Problem, Failure> {
    let Arguments { saturate, quotient, intersect, intersect_with, reduce, .. } = arguments;
    let flags = ["--saturate", "--quotient", "--intersect", "--intersect-with", "--reduce"];
    for (flag, values) in flags.into_iter().zip([saturate, quotient, intersect, intersect_with, reduce]) {
        for (item, number) in items(values).zip(1..) {
            // Any other fault is reported when the flag is read.
            let outcome = Ideal::new(problem.ideal().ring()).add_all(&[item], options);
            if outcome.is_err_and(|error| error.kind() == ErrorKind::Unsupported) {
                let placed = |error| Failure::from(error).within(&format!("{flag}, item {number}"));
                problem = problem.with_radicals(&[item], options).map_err(placed)?;
            }
        }
    }
    Ok(problem)
}

/// Whether the text is written as a vector. Its value cannot tell, since zero is a polynomial too.
fn is_vector(item: &str) -> bool {
    let continues_name = |c: char| c.is_alphanumeric() || "_@')]}\\".contains(c);
    let starts_operand = |(position, _)| !item[..position].ends_with(continues_name);
    let has_unit_vector =
        |(position, _)| !item[..position].ends_with(|c: char| c.is_alphabetic() || c == '_');
    item.match_indices('[').any(starts_operand) || item.match_indices("gen(").any(has_unit_vector)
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

fn generated(
    flag: &str,
    values: &[String],
    ring: &Ring,
    rank: usize,
    options: &Options,
) -> Result<Ideal, Failure> {
    let mut ideal = Ideal::module(ring, rank)?;
    for (item, number) in items(values).zip(1..) {
        ideal
            .add_all(&[item], options)
            .map_err(|error| Failure::from(error).within(&format!("{flag}, item {number}")))?;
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
