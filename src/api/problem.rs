//! A problem file: the ideal that it starts from, what it does to that, and what its author should know.

use super::{Basis, Ideal, Options, Ring};
use crate::error::{Error, ErrorKind, Result};
use crate::limits::{MAX_GENERATORS, too_large};
use crate::runtime::Phase;
use crate::text::{self, Generators};
use std::sync::Arc;

/// What a Singular script, a file of msolve's or a bare list of polynomials asks for. Reading it computes no basis.
///
/// ```
/// use nfgb::{Options, Problem};
///
/// let script = b"ring R = 0, (t,x,y), dp; ideal I = x-t^2, y-t^3; print(eliminate(I, t));";
/// let problem = Problem::read(script, None, &Options::new())?;
/// let cusp = problem.operations()[0].apply(problem.ideal(), &Options::new())?;
/// assert_eq!(cusp.get(0).unwrap().to_string(), "x^3-y^2");
/// # Ok::<(), nfgb::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Problem {
    ideal: Ideal,
    operations: Vec<text::Operation<Ideal>>,
    has_known_generators: bool,
    warnings: Vec<String>,
    place: Option<(usize, usize)>,
}

/// A command of a script, such as `eliminate`, with all its arguments but the first.
#[derive(Clone, Debug)]
pub struct Operation(text::Operation<Ideal>);

impl Problem {
    /// Reads a file's bytes within the limits of `options`. `name` chooses one of a script's ideals or modules.
    /// Without it the script must ask about just one, or else that is [`ErrorKind::InvalidInput`].
    pub fn read(file: &[u8], name: Option<&str>, options: &Options) -> Result<Self> {
        let problem = options
            .run_on_text(Phase::Input, file.len(), |context| text::read_problem(file, name, context))?;
        let text::Problem { ring, generators, rank, operations, has_known_generators, mut warnings, place } =
            problem;
        let ring = Ring::wrapping(ring);
        let ideal_of =
            |generators, rank| Ideal { ring: ring.clone(), generators: Arc::new(generators), rank };
        if operations.iter().skip(1).any(|operation| matches!(operation, text::Operation::Syzygies)) {
            let warning =
                "`syz` of a computed ideal takes its reduced, monic basis, which may not be Singular's";
            warnings.push(warning.into());
        }
        let convert = |operation: text::Operation<Generators>| {
            operation.try_map(|Generators { polynomials, rank }| Ok(ideal_of(polynomials, rank)))
        };
        let operations = operations.into_iter().map(convert).collect::<Result<_>>()?;
        Ok(Self { ideal: ideal_of(generators, rank), operations, has_known_generators, warnings, place })
    }

    /// The same problem in the ring that [`Ring::with_radicals`] gives, so that it can be asked about these polynomials.
    pub fn with_radicals(self, polynomials: &[impl AsRef<str>], options: &Options) -> Result<Self> {
        let (own, ring) = (&self.ideal.ring, self.ideal.ring.with_radicals(polynomials, options)?);
        if ring.field_degree() == own.field_degree() {
            return Ok(self);
        }
        options.run_alone(Phase::Input, |context| {
            let widened = |ideal: Ideal| {
                let generators =
                    context.map(ideal.generators.iter(), |it| it.widened(&own.0, &ring.0, context))?;
                Ok(Ideal { ring: ring.clone(), generators: generators.into(), rank: ideal.rank })
            };
            let operations =
                self.operations.iter().map(|it| it.clone().try_map(widened)).collect::<Result<_>>()?;
            Ok(Self { ideal: widened(self.ideal.clone())?, operations, ..self.clone() })
        })
    }

    /// The ideal or module that the operations start from.
    pub fn ideal(&self) -> &Ideal {
        &self.ideal
    }

    /// What turns [`Self::ideal`] into the one that is asked about, in order. Mostly there is nothing.
    pub fn operations(&self) -> Vec<Operation> {
        text::Operation::needed(&self.operations, false).cloned().map(Operation).collect()
    }

    /// The same for a question about the generators themselves, such as their syzygies. After `ideal G = std(I);`
    /// those are a basis. [`ErrorKind::Unsupported`] if only Singular knows them, as after `G = G, f;`.
    pub fn operations_for_generators(&self) -> Result<Vec<Operation>> {
        if self.operations.is_empty() && !self.has_known_generators {
            let message = "the generators are made from a computed basis, so only Singular knows them; \
                choose another ideal with --ideal NAME";
            return Err(Error::new(ErrorKind::Unsupported, message));
        }
        Ok(text::Operation::needed(&self.operations, true).cloned().map(Operation).collect())
    }

    /// The places where the file may not mean to Singular what it means here, each with its line and column.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// For callers who expect numbers for coefficients, and so take every name in the field for a generator.
    pub(super) fn refuse_parameters(self) -> Result<Self> {
        let ring = &self.ideal.ring;
        let Some(name) = ring.parameters().first() else { return Ok(self) };
        let error = if ring.0.field().generators().len() + ring.parameters().len() > MAX_GENERATORS {
            too_large("the number of generators", MAX_GENERATORS)
        } else {
            let message = format!(
                "missing minpoly: `{name}` has no minimal polynomial; `nf_ideal_read_named` and `Problem::read` take it for a parameter"
            );
            Error::new(ErrorKind::Unsupported, message)
        };
        Err(match self.place {
            Some((line, column)) => error.at(line, column),
            None => error,
        })
    }

    pub(crate) fn into_plain_ideal(self) -> Result<Ideal> {
        let Some(operation) = self.operations().pop() else { return Ok(self.ideal) };
        let message = format!(
            "the script asks for the result of `{}`, which the nfgb command computes, but reading alone does not",
            operation.name()
        );
        Err(Error::new(ErrorKind::Unsupported, message))
    }
}

impl Operation {
    /// Singular's name for the command.
    pub fn name(&self) -> &'static str {
        self.0.name()
    }

    /// The reduced basis of the result.
    pub fn apply(&self, ideal: &Ideal, options: &Options) -> Result<Basis> {
        match &self.0 {
            text::Operation::Basis => ideal.groebner_basis(options),
            text::Operation::Syzygies => ideal.syzygies(options),
            text::Operation::Eliminate(variables) => ideal.eliminate(variables, options),
            text::Operation::Intersect(other) => ideal.intersect(other, options),
            text::Operation::Quotient(divisor) => ideal.quotient(divisor, options),
        }
    }
}
