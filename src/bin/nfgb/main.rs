//! The `nfgb` command: reads a problem, and prints its reduced Gröbner basis or the answer to a question.
//!
//! Invariant: standard output gets the answer and nothing else, and only once it has been verified.

mod answer;
mod arguments;
mod bar;
mod chain;
mod exits;
mod request;

use answer::Answer;
use arguments::Arguments;
use chain::{Chain, Runs};
use nfgb::{ErrorKind, Format, Options, Problem, Statistics, Verification};
use request::{Request, Step};
use std::fs::File;
use std::io::{self, IsTerminal, Read, Write};
use std::mem::ManuallyDrop;
use std::ops::ControlFlow;
use std::os::fd::AsFd;
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

/// Ends the reading of a stream that has no end.
const MAX_INPUT_BYTES: usize = 1 << 30;

struct Failure {
    status: i32,
    message: String,
}

impl Failure {
    fn refused(message: String) -> Self {
        Self { status: exits::REFUSED, message }
    }

    /// Names the file or the flag that is at fault.
    fn within(self, place: &str) -> Self {
        Self { message: format!("{place}: {}", self.message), ..self }
    }
}

impl From<nfgb::Error> for Failure {
    fn from(error: nfgb::Error) -> Self {
        let status = match error.kind() {
            ErrorKind::TimeLimit | ErrorKind::MemoryLimit => exits::EXHAUSTED,
            ErrorKind::System | ErrorKind::Internal => exits::FAILED,
            _ => exits::REFUSED,
        };
        Self { status, message: error.to_string() }
    }
}

fn main() {
    exits::install();
    if let Err(failure) = run(&Arguments::of_this_process()) {
        // A reader that has seen enough, such as `head`, is no cause for a message.
        if failure.status != exits::PIPE_CLOSED {
            tell(&format!("nfgb: {}\n", failure.message));
        }
        std::process::exit(failure.status);
    }
}

fn run(arguments: &Arguments) -> Result<(), Failure> {
    let (start, options) = (Instant::now(), arguments.options().tracked_by(&exits::TRACKER));
    exits::set_timeout(arguments.timeout);
    // Freeing millions of integers one by one would only delay the exit.
    let problem = ManuallyDrop::new(read(arguments, &options)?);
    let reading = start.elapsed();
    let (answer, runs) = compute(arguments, &problem, with_bar(options.clone()))?;
    let answer = ManuallyDrop::new(answer);
    // Part of a basis looks like a basis, so the timeout does not cut the printing short.
    exits::set_timeout(None);
    tell_reuse(&runs);
    let computed = Instant::now();
    print(&answer, arguments.format(), options)?;
    if arguments.stats {
        let times = [("read", reading), ("print", computed.elapsed()), ("total", start.elapsed())];
        tell(&statistics(&answer, &runs, times));
    }
    Ok(())
}

/// Takes the script's own steps, then those of the flags, and answers the question.
fn compute(arguments: &Arguments, problem: &Problem, options: Options) -> Result<(Answer, Runs), Failure> {
    let uses_generators = arguments.syzygies || arguments.cofactors;
    let operations = if uses_generators || arguments.is_basis {
        problem.operations_for_generators()?
    } else {
        problem.operations()
    };
    if let Some(last) = operations.last().filter(|_| uses_generators) {
        warn(&format!(
            "the input is the result of `{}`. Its generators are taken to be its reduced, monic basis, which may not \
             be Singular's; choose another ideal with --ideal NAME",
            last.name()
        ));
    }
    if arguments.intersect.len() > 1 {
        warn(
            "the values of a repeated --intersect generate one ideal together; to intersect with each, use --intersect-with",
        );
    }
    let own_steps: Vec<Step> = operations.into_iter().map(Step::Script).collect();
    let mut chain = Chain::new(problem.ideal(), options.clone(), arguments.checkpoint.clone());
    chain.take(&own_steps, arguments.steps.is_empty() && !arguments.has_question())?;
    // The flags are read only now, since the script's steps decide the rank.
    let request = Request::new(arguments, &chain.ideal, &options)?;
    chain.take(&request.steps, !arguments.has_question())?;
    let answer = chain.answer(&request.question)?;
    Ok((answer, chain.runs))
}

fn read(arguments: &Arguments, options: &Options) -> Result<Problem, Failure> {
    let path = arguments.file.as_ref().filter(|path| path.as_os_str() != "-");
    let name = path.map_or("standard input".into(), |path| path.to_string_lossy());
    let failure = |status, cause: String| Failure { status, message: format!("{name}: {cause}") };
    let limit = arguments.memory_limit.unwrap_or(usize::MAX).min(MAX_INPUT_BYTES);
    let mut text = Vec::with_capacity(8 << 10);
    let mut slurp = |source: &mut dyn Read| source.take(limit as u64 + 1).read_to_end(&mut text);
    let length = match path {
        Some(path) => File::open(path).and_then(|mut file| slurp(&mut file)),
        None => {
            if io::stdin().is_terminal() {
                tell("nfgb: reading a problem from the terminal; end it with Ctrl-D, or see --help\n");
            }
            slurp(&mut io::stdin())
        }
    };
    match length.map_err(|cause| failure(exits::REFUSED, cause.to_string()))? {
        length if length > MAX_INPUT_BYTES => {
            Err(failure(exits::REFUSED, "the input is larger than 1 GiB".into()))
        }
        length if length > limit => {
            Err(failure(exits::EXHAUSTED, "the input is larger than the memory limit".into()))
        }
        _ => {
            let problem = Problem::read(&text, arguments.ideal.as_deref(), options);
            let problem = problem.map_err(|error| Failure::from(error).within(&name))?;
            problem.warnings().iter().for_each(|warning| warn(&format!("{name}: {warning}")));
            request::with_radicals(problem, arguments, options)
        }
    }
}

/// On a terminal, adds a progress bar, which is wiped when the options are dropped.
fn with_bar(options: Options) -> Options {
    if !io::stderr().is_terminal() {
        return options;
    }
    let bar = Mutex::new(bar::Bar::default());
    options.progress(move |progress| {
        bar.lock().unwrap_or_else(PoisonError::into_inner).show(progress);
        ControlFlow::Continue(())
    })
}

fn print(answer: &Answer, format: Format, options: Options) -> Result<(), Failure> {
    // `Stdout` would search megabytes for line ends, and hides some errors.
    let out = io::stdout().as_fd().try_clone_to_owned().map(File::from);
    // Nor does the memory limit cut the printing short.
    out.and_then(|out| answer.write_to(out, format, &options.memory_limit(None))).map_err(|cause| Failure {
        status: if cause.kind() == io::ErrorKind::BrokenPipe { exits::PIPE_CLOSED } else { exits::FAILED },
        message: format!("cannot write the result: {cause}"),
    })
}

fn tell_reuse(runs: &Runs) {
    let counts = [Statistics::plans_reused, Statistics::primes_reused, Statistics::records_skipped];
    let [plans, primes, skipped] = counts.map(|count| runs.iter().map(|run| count(&run.1)).sum::<u64>());
    if plans + primes + skipped > 0 {
        tell(&format!(
            "nfgb: checkpoint: plans reused {plans}, primes reused {primes}, records skipped {skipped}\n"
        ));
    }
}

fn statistics(answer: &Answer, runs: &Runs, times: [(&str, Duration); 3]) -> String {
    let is_of_the_input = matches!(runs[..], [("basis", _)] | [("basis", _), ("cofactors", _)]);
    let meaning = match (answer.guarantee(), is_of_the_input) {
        (Verification::Modular, _) => "right with high probability",
        (Verification::Proof, true) => "proved to be the reduced Gröbner basis of the input",
        (Verification::Proof, false) => "proved",
        _ if matches!(runs[..], [("solve" | "components" | "parametrisation", _)]) => {
            "proved: every point is a solution; none is missing with high probability"
        }
        (_, true) => {
            "proved: a Gröbner basis whose ideal contains the input; equal to it with high probability"
        }
        (_, false) => "every basis on the way passed the exact test; right with high probability",
    };
    let mut text = format!("guarantee: {} ({meaning})\n", answer.guarantee());
    text.extend(answer.elements().map(|count| format!("elements: {count}\n")));
    for (name, statistics) in runs {
        text.extend((runs.len() > 1).then(|| format!("run: {name}\n")));
        text += &statistics.to_string();
    }
    text.extend(times.map(|(name, time)| format!("time {name}: {:.6} s\n", time.as_secs_f64())));
    text
}

fn warn(text: &str) {
    tell(&format!("nfgb: warning: {text}\n"));
}

/// Unlike `eprint!`, does not panic when standard error is full or closed.
fn tell(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}
