//! The command line. Flags are kept for ever.

use clap::error::ErrorKind;
use clap::parser::ValueSource;
use clap::{ArgGroup, CommandFactory, FromArgMatches, Parser, ValueEnum};
use nfgb::{Format, Options, PointQuery, Verification};
use std::path::PathBuf;
use std::time::Duration;

const AFTER_HELP: &str = "\
A problem is written in Singular's language. The input is the ideal or module whose basis it asks for, or
else its last one:

  ring R = (0,a), (x,y), dp;
  minpoly = a^2+1;
  ideal I = x^2+a*y, a*x*y-x+a;

Steps run in the order of their flags, and a question is put to their result. A POLY may be a comma list, and its
flag may be repeated. For a module, write vectors: [x,0,y] or x*gen(1)+y*gen(3).

Exit status: 0 done, 1 system failure, 2 input refused, 3 out of time or memory, 130 interrupted.";

const STEPS: &str = "Steps";
const QUESTIONS: &str = "Questions (at most one)";
const SOLVING: &str = "Solving";

/// Prints the reduced Gröbner basis of an ideal or a module over a number field, or answers a question about it.
#[derive(Parser)]
#[command(name = "nfgb", version, after_help = AFTER_HELP)]
#[command(group(ArgGroup::new("step").multiple(true)), group(ArgGroup::new("question")))]
pub struct Arguments {
    /// The problem; standard input if it is - or absent
    pub file: Option<PathBuf>,
    /// Which of the script's ideals or modules is the input [default: the one that it asks about]
    #[arg(long, value_name = "NAME")]
    pub ideal: Option<String>,
    /// How to print the result
    #[arg(long, value_name = "FORMAT", default_value = "lines")]
    format: Layout,
    /// Threads to use [default: one for each CPU]
    #[arg(long, value_name = "N")]
    threads: Option<usize>,
    /// Makes the run repeatable; the basis does not depend on it [default: random]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// How much to check before printing
    #[arg(long, value_name = "LEVEL", default_value = "exact")]
    verify: Level,
    /// Prints the guarantee, counts of primes and the time of each phase to standard error
    #[arg(long)]
    pub stats: bool,
    /// Gives up if reading and computing take longer
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    pub timeout: Option<Duration>,
    /// Gives up if more memory is needed, as in 500M or 4G [default: what is free]
    #[arg(long, value_name = "SIZE", value_parser = bytes, allow_negative_numbers = true)]
    pub memory_limit: Option<usize>,
    /// Saves work in this folder as it goes; the same command run again resumes
    #[arg(long, value_name = "DIR")]
    pub checkpoint: Option<PathBuf>,
    /// Keeps the elements that are free of these variables, as in x,y
    #[arg(long, value_name = "VARIABLES", group = "step", help_heading = STEPS)]
    pub eliminate: Vec<String>,
    /// Saturates by the ideal of these polynomials
    #[arg(long, value_name = "POLY", allow_hyphen_values = true, group = "step", help_heading = STEPS)]
    pub saturate: Vec<String>,
    /// Takes the quotient by the ideal or module of these
    #[arg(long, value_name = "POLY", allow_hyphen_values = true, group = "step", help_heading = STEPS)]
    pub quotient: Vec<String>,
    /// Intersects with the one ideal or module of these
    #[arg(long, value_name = "POLY", allow_hyphen_values = true, group = "step", help_heading = STEPS)]
    pub intersect: Vec<String>,
    /// Intersects with one more ideal or module each time that it is given
    #[arg(long, value_name = "POLY", allow_hyphen_values = true, group = "step", help_heading = STEPS)]
    pub intersect_with: Vec<String>,
    /// Takes the radical of an ideal of dimension zero
    #[arg(long, group = "step", help_heading = STEPS)]
    pub radical: bool,
    /// Takes the relations among the generators; goes with no other step
    #[arg(long, group = "step", conflicts_with_all = ["eliminate", "saturate", "quotient", "intersect", "intersect_with", "radical"])]
    #[arg(help_heading = STEPS)]
    pub syzygies: bool,
    /// Prints the normal form of each, one a line; 0 for a member
    #[arg(long, value_name = "POLY", allow_hyphen_values = true, group = "question", help_heading = QUESTIONS)]
    pub reduce: Vec<String>,
    /// Prints the dimension, degree and Hilbert series of the quotient, and if it is finite its monomial basis
    #[arg(long, group = "question", help_heading = QUESTIONS)]
    pub info: bool,
    /// Prints the basis, and each element's cofactors in terms of the generators; goes with no step
    #[arg(long, group = "question", conflicts_with = "step", help_heading = QUESTIONS)]
    pub cofactors: bool,
    /// Prints true if the generators are a Gröbner basis, and false if not; goes with no step
    #[arg(long, group = "question", conflicts_with = "step", help_heading = QUESTIONS)]
    pub is_basis: bool,
    /// With parameters: prints the denominators of the basis, which must not vanish at their values
    #[arg(long, group = "question", help_heading = QUESTIONS)]
    pub denominators: bool,
    /// Prints the complex points of an ideal of dimension zero, one a line
    #[arg(long, group = "question", help_heading = QUESTIONS)]
    pub solve: bool,
    /// Prints its primes over the field, each with its degree and multiplicity
    #[arg(long, group = "question", help_heading = QUESTIONS)]
    pub components: bool,
    /// Prints its rational univariate representation over the field
    #[arg(long, group = "question", help_heading = QUESTIONS)]
    pub parametrisation: bool,
    /// Prints the irreducible factors of one polynomial in one variable
    #[arg(long, group = "question", help_heading = QUESTIONS)]
    pub factor: bool,
    /// With --solve: keeps the real points
    #[arg(long, help_heading = SOLVING)]
    real: bool,
    /// With --solve: the significant digits of each value [default: 16]
    #[arg(long, value_name = "N", help_heading = SOLVING)]
    digits: Option<u32>,
    /// With --solve: a number near each generator of the field, as in a=1.41 or a=-0.5+0.87*I [default: all embeddings]
    #[arg(long, value_name = "VALUES", help_heading = SOLVING)]
    embedding: Vec<String>,
    /// With --components: also prints the primary components
    #[arg(long, help_heading = SOLVING)]
    pub primary: bool,
    /// The steps, in the order in which their flags first appear.
    #[arg(skip)]
    pub steps: Vec<StepFlag>,
}

#[derive(Clone, Copy)]
pub enum StepFlag {
    Eliminate,
    Saturate,
    Quotient,
    Intersect,
    IntersectWith,
    Radical,
    Syzygies,
}

#[derive(Clone, Copy, ValueEnum)]
enum Level {
    /// Test modulo a fresh prime: right with high probability
    Modular,
    /// Also prove that the result is a Gröbner basis whose ideal contains the input
    Exact,
    /// Also prove the other inclusion
    Proof,
}

#[derive(Clone, Copy, ValueEnum)]
enum Layout {
    /// One element a line
    Lines,
    /// A script that Singular and nfgb read back
    Singular,
    /// The ring, the guarantee, the statistics and the terms, with big integers as strings
    Json,
}

impl Arguments {
    /// Reads the command line, or ends the process with its usage.
    pub fn of_this_process() -> Self {
        let mut command = Self::command();
        let matches = command.get_matches_mut();
        let mut arguments = Self::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
        if arguments.format() == Format::Singular && (arguments.info || arguments.is_basis) {
            let message = "'--info' and '--is-basis' cannot be used with '--format singular'";
            command.error(ErrorKind::ArgumentConflict, message).exit();
        }
        if arguments.format() == Format::Singular && (arguments.solve || arguments.parametrisation) {
            let message = "'--solve' and '--parametrisation' cannot be used with '--format singular'";
            command.error(ErrorKind::ArgumentConflict, message).exit();
        }
        if !arguments.solve
            && (arguments.real || arguments.digits.is_some() || !arguments.embedding.is_empty())
        {
            command
                .error(
                    ErrorKind::MissingRequiredArgument,
                    "'--real', '--digits' and '--embedding' need '--solve'",
                )
                .exit();
        }
        if !arguments.components && arguments.primary {
            command.error(ErrorKind::MissingRequiredArgument, "'--primary' needs '--components'").exit();
        }
        let mut flags = vec![
            ("eliminate", StepFlag::Eliminate),
            ("saturate", StepFlag::Saturate),
            ("quotient", StepFlag::Quotient),
            ("intersect", StepFlag::Intersect),
            ("intersect_with", StepFlag::IntersectWith),
            ("radical", StepFlag::Radical),
            ("syzygies", StepFlag::Syzygies),
        ];
        flags.retain(|(name, _)| matches.value_source(name) == Some(ValueSource::CommandLine));
        flags.sort_by_key(|(name, _)| matches.index_of(name));
        arguments.steps = flags.into_iter().map(|(_, flag)| flag).collect();
        arguments
    }

    pub fn has_question(&self) -> bool {
        let solves = self.solve || self.components || self.parametrisation || self.factor;
        self.info || self.cofactors || self.denominators || self.is_basis || !self.reduce.is_empty() || solves
    }

    pub fn point_query(&self) -> PointQuery {
        let query = self.digits.into_iter().fold(PointQuery::new().real(self.real), PointQuery::digits);
        if self.embedding.is_empty() { query } else { query.embedding(&self.embedding.join(",")) }
    }

    pub fn format(&self) -> Format {
        match self.format {
            Layout::Lines => Format::Lines,
            Layout::Singular => Format::Singular,
            Layout::Json => Format::Json,
        }
    }

    /// The timeout is not among them: the command keeps it itself, to cover a read that blocks.
    pub fn options(&self) -> Options {
        let options = Options::new().threads(self.threads.unwrap_or(0)).memory_limit(self.memory_limit);
        let options = options.verification(match self.verify {
            Level::Modular => Verification::Modular,
            Level::Exact => Verification::Exact,
            Level::Proof => Verification::Proof,
        });
        match self.seed {
            Some(seed) => options.seed(seed),
            None => options,
        }
    }
}

fn positive(text: &str) -> Option<f64> {
    text.parse().ok().filter(|&number| number > 0.0)
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = positive(text).ok_or("expected a positive number of seconds")?;
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

fn bytes(text: &str) -> Result<usize, &'static str> {
    const EXPECTED: &str = "expected a positive number of bytes, or one with the suffix K, M, G or T";
    let number = text.trim_end_matches(char::is_alphabetic);
    let unit = match text[number.len()..].to_ascii_uppercase().as_str() {
        "" | "B" => 1.0,
        "K" | "KB" => 1e3,
        "M" | "MB" => 1e6,
        "G" | "GB" => 1e9,
        "T" | "TB" => 1e12,
        _ => return Err(EXPECTED),
    };
    Ok((positive(number).ok_or(EXPECTED)? * unit) as usize)
}
