//! What a computation tells about its own run, and the names by which people see it.

use crate::modular::{Report, Verification};
use crate::runtime::Phase;
use std::fmt;
use std::time::Duration;

/// The counts and times of one run. It displays as `name: value` lines, which hold more detail.
#[derive(Clone, Debug)]
pub struct Statistics {
    report: Report,
    seed: u64,
    threads: usize,
}

impl Statistics {
    pub(super) fn new(report: Report, seed: u64, threads: usize) -> Self {
        Self { report, seed, threads }
    }

    /// The seed that repeats this run.
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// The number of threads that worked.
    pub fn threads(&self) -> usize {
        self.threads
    }

    /// The number of primes whose images were lifted.
    pub fn primes_used(&self) -> u64 {
        self.report.primes_used
    }

    /// The number of primes that were found unlucky.
    pub fn primes_dropped(&self) -> u64 {
        self.report.primes_not_type_b + self.report.primes_off_trace + self.report.primes_outvoted
    }

    /// The number of primes, of the lift and of the exact test, whose work a checkpoint supplied.
    pub fn primes_reused(&self) -> u64 {
        self.report.primes_reused
    }

    /// The number of plans that a checkpoint supplied.
    pub fn plans_reused(&self) -> u64 {
        self.report.plans_reused
    }

    /// The number of records in a checkpoint that were damaged or foreign, and so were not used.
    pub fn records_skipped(&self) -> u64 {
        self.report.records_skipped
    }

    /// Each list of degrees into which the minimal polynomial split, with its number of primes used.
    pub fn splitting_types(&self) -> impl Iterator<Item = (&[usize], u64)> {
        self.report.splitting_types.iter().map(|(degrees, &primes)| (degrees.as_slice(), primes))
    }

    /// The instruction set of the vector kernel.
    pub fn kernel(&self) -> &str {
        self.report.kernel
    }

    /// The wall-clock time spent in `phase`.
    pub fn time(&self, phase: Phase) -> Duration {
        self.report.times.iter().filter(|(other, _)| *other == phase).map(|(_, time)| time).sum()
    }

    /// A JSON object. The seed is a string, since many readers round numbers above 2^53.
    pub(super) fn to_json(&self) -> String {
        let splitting = |(degrees, primes)| format!(r#"{{"degrees":{degrees:?},"primes":{primes}}}"#);
        let time = |(phase, time): &(Phase, Duration)| {
            format!(r#""{}":{:.6}"#, phase.to_string().replace(' ', "_"), time.as_secs_f64())
        };
        let members = [
            format!(r#""seed":"{}","threads":{},"kernel":"{}""#, self.seed, self.threads, self.kernel()),
            format!(r#""primes_used":{},"primes_dropped":{}"#, self.primes_used(), self.primes_dropped()),
            format!(r#""primes_reused":{},"plans_reused":{}"#, self.primes_reused(), self.plans_reused()),
            format!(r#""records_skipped":{}"#, self.records_skipped()),
            format!(
                r#""splitting_types":[{}]"#,
                Vec::from_iter(self.splitting_types().map(splitting)).join(",")
            ),
            format!(r#""seconds":{{{}}}"#, Vec::from_iter(self.report.times.iter().map(time)).join(",")),
        ];
        format!("{{{}}}", members.join(","))
    }
}

impl fmt::Display for Statistics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let report = &self.report;
        writeln!(f, "seed: {}\nthreads: {}\nkernel: {}", self.seed, self.threads, self.kernel())?;
        for (name, count) in [
            ("primes used", self.primes_used()),
            ("primes dropped", self.primes_dropped()),
            ("primes dropped, not of type B", report.primes_not_type_b),
            ("primes dropped, off the trace", report.primes_off_trace),
            ("primes dropped, outvoted", report.primes_outvoted),
            ("primes in the exact test", report.primes_verifying),
            ("primes reused", self.primes_reused()),
            ("plans reused", self.plans_reused()),
            ("records skipped", self.records_skipped()),
            ("full F4 runs", report.full_runs),
            ("traces learnt", report.traces_learnt),
            ("modular tests failed", report.modular_tests_failed),
            ("exact tests failed", report.exact_tests_failed),
        ] {
            writeln!(f, "{name}: {count}")?;
        }
        if report.points_dropped > 0 {
            writeln!(f, "values of the parameters dropped: {}", report.points_dropped)?;
        }
        for (degrees, primes) in self.splitting_types() {
            let runs = degrees.chunk_by(|a, b| a == b).map(|run| match run.len() {
                1 => run[0].to_string(),
                factors => format!("{}^{factors}", run[0]),
            });
            writeln!(f, "splitting type {}: {primes}", runs.collect::<Vec<_>>().join(" "))?;
        }
        report
            .times
            .iter()
            .try_for_each(|(phase, time)| writeln!(f, "time {phase}: {:.6} s", time.as_secs_f64()))
    }
}

impl fmt::Display for Phase {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Learn => "learn",
            Self::Primes => "primes",
            Self::Replay => "replay",
            Self::Lift => "lift",
            Self::ModularTest => "modular test",
            Self::ExactTest => "exact test",
            Self::Field => "field",
            Self::Input => "input",
            Self::Output => "output",
            Self::Factoring => "factoring",
            Self::Enclosing => "enclosing",
        })
    }
}

impl fmt::Display for Verification {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Modular => "modular",
            Self::Exact => "exact",
            Self::Proof => "proof",
        })
    }
}
