//! The steps of a reduced basis, one call each, for programs that spread it over machines.
//!
//! Invariant: a plan holds its ideal, and images and lifts hold their plan, so that none meets another's.

use super::{Basis, Ideal, List, Options};
use crate::error::{Error, ErrorKind, Result};
use crate::modular::{self, Report, Settings, TestPlan, Verdict, Verdicts};
use crate::ops;
use crate::runtime::{Context, Stage};
use std::fmt;
use std::ops::Range;
use std::sync::Arc;

/// An ideal, and the trace that the computation modulo each further prime follows. Cheap to clone.
///
/// ```
/// use nfgb::{Finish, Ideal, Lift, Options, Plan};
///
/// let options = Options::new();
/// let ideal = Ideal::read(b"ring R = 0, (x,y), lp; ideal I = x*y-1, x-y;", &options)?;
/// let mut plan = Plan::new(&ideal, &options)?;
/// let mut lift = Lift::new(&plan, &options)?;
/// let basis = loop {
///     match lift.finish(&options)? {
///         Finish::Done(basis) => break basis,
///         Finish::NeedsImages => {
///             let share = lift.next_share();
///             lift.add(&plan.images(share..share + 1, &options)?, &options)?;
///         }
///         Finish::NeedsPlan => {
///             plan = plan.next(&options)?;
///             lift = Lift::new(&plan, &options)?;
///         }
///     }
/// };
/// assert_eq!(basis.get(0).unwrap().to_string(), "y^2-1");
/// # Ok::<(), nfgb::Error>(())
/// ```
#[derive(Clone)]
pub struct Plan {
    ideal: Ideal,
    work: Work,
    /// The run that made it, and its seed, unless it came from bytes.
    origin: Option<(Report, u64)>,
}

#[derive(Clone)]
enum Work {
    Basis(Arc<modular::Plan>),
    Test(Arc<TestPlan>),
}

/// The basis modulo some primes, by one plan. By the plan of a test, whether that has passed modulo them.
#[derive(Clone)]
pub struct Images {
    ideal: Ideal,
    results: Results,
}

#[derive(Clone)]
enum Results {
    Basis(Arc<modular::Plan>, modular::Images),
    Test(Arc<TestPlan>, Verdicts),
}

/// The images of one plan that have been collected so far.
pub struct Lift {
    plan: Plan,
    inner: ops::Lifting,
}

/// Where a [`Lift`] stands.
#[derive(Clone, Debug)]
#[expect(clippy::large_enum_variant, reason = "it is matched at once, and never stored")]
pub enum Finish {
    /// The basis has passed the tests of the level.
    Done(Basis),
    /// There are too few primes.
    NeedsImages,
    /// The plan came from unlucky primes. Start again with [`Plan::next`].
    NeedsPlan,
}

impl Plan {
    /// Learns a plan, or takes it from the checkpoint of `options`.
    pub fn new(ideal: &Ideal, options: &Options) -> Result<Self> {
        Self::attempt(ideal, 0, options)
    }

    /// The plan to use after this one gave [`Finish::NeedsPlan`].
    pub fn next(&self, options: &Options) -> Result<Self> {
        Self::attempt(&self.ideal, self.of_basis()?.attempt + 1, options)
    }

    fn attempt(ideal: &Ideal, attempt: usize, options: &Options) -> Result<Self> {
        ideal.require_number_field("a plan")?;
        options.run(|settings, context| {
            let (plan, report) = ops::plan(ideal.span(), attempt, settings, context)?;
            Ok(Self {
                ideal: ideal.clone(),
                work: Work::Basis(Arc::new(plan)),
                origin: Some((report, settings.seed)),
            })
        })
    }

    /// The plan in the format of `docs/format.md`. It names the ideal, but does not hold it.
    pub fn to_bytes(&self, options: &Options) -> Result<Vec<u8>> {
        convert(options, |context| match &self.work {
            Work::Basis(plan) => plan.to_bytes(&self.ideal.span().job(), context),
            Work::Test(plan) => plan.to_bytes(&self.ideal.span().job(), context),
        })
    }

    /// Reads a plan for `ideal`. Fails with [`ErrorKind::DamagedData`], [`ErrorKind::ForeignData`] or
    /// [`ErrorKind::NewerData`].
    pub fn from_bytes(ideal: &Ideal, bytes: &[u8], options: &Options) -> Result<Self> {
        ideal.require_number_field("a plan")?;
        let work = convert(options, |context| {
            let job = &ideal.span().job();
            Ok(if TestPlan::is_in(bytes) {
                Work::Test(Arc::new(TestPlan::from_bytes(bytes, job, context)?))
            } else {
                Work::Basis(Arc::new(modular::Plan::from_bytes(bytes, job, context)?))
            })
        })?;
        Ok(Self { ideal: ideal.clone(), work, origin: None })
    }

    /// Computes the images for some shares. A share is a few primes, which the plan and its number fix, and is
    /// work for one thread.
    pub fn images(&self, shares: Range<u64>, options: &Options) -> Result<Images> {
        let results = options.run(|settings, context| {
            let span = self.ideal.span();
            Ok(match &self.work {
                Work::Basis(plan) => {
                    Results::Basis(plan.clone(), ops::images(span, plan, shares, settings, context)?)
                }
                Work::Test(plan) => {
                    Results::Test(plan.clone(), ops::verdicts(span, plan, shares, settings, context)?)
                }
            })
        })?;
        Ok(Images { ideal: self.ideal.clone(), results })
    }

    fn of_basis(&self) -> Result<&Arc<modular::Plan>> {
        match &self.work {
            Work::Basis(plan) => Ok(plan),
            Work::Test(_) => {
                Err(Error::new(ErrorKind::InvalidArgument, "the plan is that of a test, not of a basis"))
            }
        }
    }
}

impl Images {
    /// The images in the format of `docs/format.md`.
    pub fn to_bytes(&self, options: &Options) -> Result<Vec<u8>> {
        convert(options, |context| match &self.results {
            Results::Basis(plan, images) => images.to_bytes(&self.ideal.span().job(), plan, context),
            Results::Test(plan, verdicts) => verdicts.to_bytes(&self.ideal.span().job(), plan, context),
        })
    }

    /// Reads images of `plan`. Fails like [`Plan::from_bytes`].
    pub fn from_bytes(plan: &Plan, bytes: &[u8], options: &Options) -> Result<Self> {
        let results = convert(options, |context| {
            let job = &plan.ideal.span().job();
            Ok(match &plan.work {
                Work::Basis(plan) => {
                    Results::Basis(plan.clone(), modular::Images::from_bytes(bytes, job, plan, context)?)
                }
                Work::Test(plan) => {
                    Results::Test(plan.clone(), Verdicts::from_bytes(bytes, job, plan, context)?)
                }
            })
        })?;
        Ok(Self { ideal: plan.ideal.clone(), results })
    }
}

impl Lift {
    /// Starts with the images in the checkpoint of `options`, if there is one, and saves to it from then on.
    pub fn new(plan: &Plan, options: &Options) -> Result<Self> {
        let report = plan.origin.as_ref().map(|(report, _)| report.clone()).unwrap_or_default();
        let inner = options.run(|settings, context| {
            ops::Lifting::new(plan.ideal.span(), plan.of_basis()?, report, settings, context)
        })?;
        Ok(Self { plan: plan.clone(), inner })
    }

    /// Lets the final tests be spread as the images are. [`Self::finish`] may then begin a new [stage](Self::stage) and
    /// give [`Finish::NeedsImages`], for images of another [plan](Self::plan).
    pub fn spread_tests(&mut self) {
        self.inner.spreads_tests = true;
    }

    /// A number that grows whenever [`Self::plan`] changes. It is 0 at first.
    pub fn stage(&self) -> u64 {
        self.inner.stage
    }

    /// The plan whose images are wanted now: its own, or that of a test.
    pub fn plan(&self) -> Plan {
        let of_test = |plan: &Arc<TestPlan>| Plan {
            ideal: self.plan.ideal.clone(),
            work: Work::Test(plan.clone()),
            origin: None,
        };
        self.inner.test_plan().map_or_else(|| self.plan.clone(), of_test)
    }

    /// Adds images, in any order, and returns how many of their primes were new. Those of another basis's plan are
    /// [`ErrorKind::ForeignData`]. Those of a test that is not the current one are ignored.
    pub fn add(&mut self, images: &Images, options: &Options) -> Result<usize> {
        let Self { plan, inner } = self;
        options.run(|_, context| {
            let (span, own) = (plan.ideal.span(), plan.of_basis()?);
            match &images.results {
                Results::Test(test, verdicts) => inner.add_verdicts(span, test, verdicts, context),
                Results::Basis(theirs, of_basis) => {
                    if !Arc::ptr_eq(own, theirs)
                        && own.identity(&span.job(), context)?
                            != theirs.identity(&images.ideal.span().job(), context)?
                    {
                        return Err(Error::new(ErrorKind::ForeignData, "the images belong to another plan"));
                    }
                    inner.add(span, own, of_basis.clone(), context)
                }
            }
        })
    }

    /// The least share of the current [plan](Self::plan) from which on none has been added.
    pub fn next_share(&self) -> u64 {
        self.inner.next_share()
    }

    /// Reconstructs the basis and tests it, if there are primes enough. That is quick if there are not.
    pub fn finish(&mut self, options: &Options) -> Result<Finish> {
        let Self { plan, inner } = self;
        options.run(|settings, context| {
            Ok(match inner.try_finish(plan.ideal.span(), plan.of_basis()?, settings, context)? {
                Verdict::Done(outcome) => {
                    let seed = plan.origin.as_ref().map_or(settings.seed, |&(_, seed)| seed);
                    let (place, settings) =
                        ((&plan.ideal.ring, plan.ideal.rank), &Settings { seed, ..settings.clone() });
                    Finish::Done(Basis(List::new("basis", place, outcome, settings, context)?))
                }
                Verdict::NeedsPrimes => Finish::NeedsImages,
                Verdict::NeedsPlan => Finish::NeedsPlan,
            })
        })
    }
}

/// Runs a conversion to or from bytes.
fn convert<T: Send>(options: &Options, job: impl FnOnce(Context<'_>) -> Result<T> + Send) -> Result<T> {
    options.run(|_, context| {
        context.enter(Stage::StoredData);
        job(context)
    })
}

impl fmt::Debug for Plan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Plan")
            .field("attempt", &self.of_basis().ok().map(|plan| plan.attempt))
            .finish_non_exhaustive()
    }
}

impl fmt::Debug for Images {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let primes = match &self.results {
            Results::Basis(_, images) => images.images.len(),
            Results::Test(_, verdicts) => verdicts.primes(),
        };
        f.debug_struct("Images").field("primes", &primes).finish_non_exhaustive()
    }
}

impl fmt::Debug for Lift {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Lift").field("primes", &self.inner.primes()).finish_non_exhaustive()
    }
}
