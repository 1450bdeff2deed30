//! An ideal or a submodule, as a ring and a list of generators.
//!
//! Invariant: a generator's components lie between 1 and the rank; in an ideal they and the rank are 0.

use super::{Options, Problem, Ring};
use crate::algebra::{OrderKind, Polynomial};
use crate::error::{Error, ErrorKind, Result};
use crate::limits::{MAX_RANK, too_large};
use crate::runtime::{Context, Phase};
use crate::{ops, text};
use std::sync::Arc;

/// An ideal, or a submodule of a free module, given by a list of generators. Cheap to clone.
#[derive(Clone, Debug)]
pub struct Ideal {
    pub(super) ring: Ring,
    pub(super) generators: Arc<Vec<Polynomial>>,
    pub(super) rank: usize,
}

impl Ideal {
    /// The zero ideal of `ring`.
    pub fn new(ring: &Ring) -> Self {
        Self { ring: ring.clone(), generators: Arc::default(), rank: 0 }
    }

    /// The zero submodule of the free module of rank `rank` over `ring`. Rank 0 stands for an ideal.
    pub fn module(ring: &Ring, rank: usize) -> Result<Self> {
        if rank > MAX_RANK as usize {
            return Err(too_large("the rank of a module", MAX_RANK));
        }
        Ok(Self { rank, ..Self::new(ring) })
    }

    /// The ideal or module whose basis a problem file asks for, read within the limits of `options` and under their
    /// callback. [`Problem`] also has the file's warnings, and takes scripts that have parameters or need `eliminate` or the like.
    ///
    /// ```
    /// use nfgb::{Ideal, Options};
    ///
    /// let ideal = Ideal::read(b"ring R = 0, (x,y), lp; ideal I = x*y-1, x-y;", &Options::new())?;
    /// assert_eq!(ideal.ring().variables(), ["x", "y"]);
    /// # Ok::<(), nfgb::Error>(())
    /// ```
    pub fn read(problem: &[u8], options: &Options) -> Result<Self> {
        Problem::read(problem, None, options)?.refuse_parameters()?.into_plain_ideal()
    }

    /// The ring that the ideal lies in.
    pub fn ring(&self) -> &Ring {
        &self.ring
    }

    /// The rank of the free module; 0 for an ideal.
    pub fn rank(&self) -> usize {
        self.rank
    }

    /// The number of generators, zeros included.
    pub fn len(&self) -> usize {
        self.generators.len()
    }

    /// Whether no generator was given.
    pub fn is_empty(&self) -> bool {
        self.generators.is_empty()
    }

    /// Adds a generator, such as `x^2+(a+1)*y-1/2`; or to a module `[x,0,y]` or `x*gen(1)+y*gen(3)`.
    /// On failure the ideal is unchanged.
    pub fn add(&mut self, polynomial: &str) -> Result<()> {
        self.add_all(&[polynomial], &Options::new())
    }

    /// Like [`Self::add`] for each of `polynomials`, as one call within the limits of `options` and under their
    /// callback. On failure none is added.
    pub fn add_all(&mut self, polynomials: &[impl AsRef<str> + Sync], options: &Options) -> Result<()> {
        self.add_each(polynomials.len(), options, |index, ring, context| {
            text::read_polynomial(&ring.0, polynomials[index].as_ref(), context)
        })
    }

    /// Adds the `count` generators that `build` makes from their indices, on this thread.
    pub(super) fn add_each(
        &mut self,
        count: usize,
        options: &Options,
        build: impl Fn(usize, &Ring, Context<'_>) -> Result<Polynomial> + Sync,
    ) -> Result<()> {
        let added = options.run_alone(Phase::Input, |context| {
            // Generators that a basis shares are about to be copied.
            let shared = if Arc::strong_count(&self.generators) > 1 { &self.generators[..] } else { &[] };
            let mut memory = context.reserve(shared.iter().map(Polynomial::bytes).sum())?;
            let mut added = Vec::new();
            for index in 0..count {
                context.check()?;
                memory.grow(added.last().map_or(0, Polynomial::bytes))?;
                let placed =
                    |error: Error| if count > 1 { error.in_item("generator", index + 1) } else { error };
                let generator = build(index, &self.ring, context).map_err(placed)?;
                self.check_fit(&generator).map_err(placed)?;
                added.push(generator);
            }
            Ok(added)
        })?;
        Arc::make_mut(&mut self.generators).extend(added);
        Ok(())
    }

    fn check_fit(&self, generator: &Polynomial) -> Result<()> {
        let refuse = |message: String| Err(Error::new(ErrorKind::InvalidInput, message));
        match (generator.rank(), self.rank) {
            (1.., 0) => refuse("found a vector where a polynomial is needed".into()),
            (0, rank @ 1..) if !generator.is_zero() => {
                refuse(format!("found a polynomial where a vector is needed: the module has rank {rank}"))
            }
            (component, rank) if component > rank => {
                refuse(format!("the vector has a component {component}, but the module has rank {rank}"))
            }
            _ => Ok(()),
        }
    }

    /// Refuses an operation, by its `name`, that is offered only for global orders.
    pub(super) fn require_global(&self, name: &str) -> Result<()> {
        let kind = match self.ring.0.order().kind() {
            OrderKind::Global => return Ok(()),
            OrderKind::Local => "local",
            OrderKind::Mixed => "mixed",
        };
        Err(Error::new(ErrorKind::Unsupported, format!("{name} is not supported for a {kind} order")))
    }

    pub(super) fn span(&self) -> ops::Submodule<'_> {
        ops::Submodule { ring: &self.ring.0, generators: &self.generators, rank: self.rank }
    }

    /// The rank of a vector that has a component for each generator.
    pub(super) fn rank_of_relations(&self) -> Result<usize> {
        if self.len() > MAX_RANK as usize {
            return Err(too_large("the number of generators", MAX_RANK));
        }
        Ok(self.len())
    }

    pub(super) fn check_same_ring(&self, other: &Self) -> Result<()> {
        if self.ring == other.ring {
            return Ok(());
        }
        let message = "the rings differ: they need the same field, variables and order";
        Err(Error::new(ErrorKind::RingMismatch, message))
    }

    pub(super) fn check_same_module(&self, other: &Self) -> Result<()> {
        self.check_same_ring(other)?;
        if self.rank == other.rank {
            return Ok(());
        }
        let name = |rank| if rank == 0 { "an ideal".into() } else { format!("a module of rank {rank}") };
        let message = format!("the ranks differ: {} and {}", name(self.rank), name(other.rank));
        Err(Error::new(ErrorKind::InvalidArgument, message))
    }
}
