//! The values of the radicals in a text, and the field that they need.
//!
//! A radical that the ring's field lacks ends the reading, which then starts again over a wider field. Each such step at least
//! doubles the degree. Invariant: earlier generators keep their places, so known coordinates stay right.

use super::scope::Scope;
use super::sum::Sum;
use crate::algebra::{NumberField, Radical, Radicals, Ring, in_tower};
use crate::error::{Error, ErrorKind, Result};
use crate::limits::{MAX_NAME_BYTES, too_large};
use crate::runtime::Phase;
use crate::text::read::scanner::quote;
use rug::Rational;
use rustc_hash::FxHashMap;
use std::cell::{Cell, RefCell};
use std::sync::Arc;

/// What has been found for one ring. The default keeps its field as it is.
#[derive(Default)]
pub struct RadicalTable {
    may_grow: bool,
    has_grown: Cell<bool>,
    wider: RefCell<Option<NumberField>>,
    /// Coordinates in the field of the radicals.
    known: RefCell<FxHashMap<Radical, Vec<Rational>>>,
}

impl RadicalTable {
    pub fn growing() -> Self {
        Self { may_grow: true, ..Self::default() }
    }

    /// Whether the field has grown since the last call, so that the reading is void.
    pub fn has_grown(&self) -> bool {
        self.has_grown.take()
    }

    /// The ring over the field that has been found for it, which remembers the radicals that were met.
    pub fn widened(&self, ring: Ring) -> Result<Ring> {
        let field = self.wider.borrow().clone().unwrap_or_else(|| ring.field().clone());
        let Some(mut radicals) = field.radicals().cloned() else { return Ok(ring) };
        Arc::make_mut(&mut radicals.known).extend(self.known.borrow().clone());
        ring.over(field.with_radicals(radicals))
    }

    /// What `read` gives once `ring` has all the radicals that it meets.
    pub fn read<T>(&self, ring: &mut Ring, read: impl Fn(&Ring) -> Result<T>) -> Result<T> {
        loop {
            let result = read(ring);
            if !self.has_grown() {
                return result;
            }
            *ring = self.widened(ring.clone())?;
        }
    }
}

/// The degree of the field of the declared generators.
fn declared_degree(field: &NumberField) -> usize {
    field.degrees()[..field.declared_generators().len()].iter().product()
}

/// Coordinates in the field of the radicals, as those in all of `field`.
fn spread(coordinates: &[Rational], field: &NumberField) -> Vec<Rational> {
    let zeros = || std::iter::repeat_n(Rational::new(), declared_degree(field) - 1);
    coordinates.iter().flat_map(|it| [it.clone()].into_iter().chain(zeros())).collect()
}

impl<'c> Scope<'_, 'c> {
    /// The value of a radical, which gets this `name` if it becomes a generator.
    pub fn radical(&self, radical: Radical, name: impl FnOnce() -> String) -> Result<Sum<'c>> {
        let known = self.radicals.known.borrow().get(&radical).cloned();
        let coordinates = match known {
            Some(coordinates) => coordinates,
            None => {
                self.budget.context.report(Phase::Field, 0, 0);
                let coordinates = self.find(&radical, name())?;
                self.budget.context.report(Phase::Input, 0, 0);
                self.radicals.known.borrow_mut().entry(radical).or_insert(coordinates).clone()
            }
        };
        self.budget.spend(coordinates.len())?;
        let mut sum = self.zero();
        sum.push_element(self.ring, &vec![0; self.ring.width()], spread(&coordinates, self.ring.field()))?;
        Ok(sum)
    }

    /// A root of a constant. `name` makes its name from the text of that.
    pub fn root(
        &self,
        base: Sum<'c>,
        degree: u32,
        is_real: bool,
        name: impl FnOnce(&str) -> String,
    ) -> Result<Sum<'c>> {
        let field = self.ring.field();
        let element = base.into_element(self.ring)?.ok_or_else(|| {
            Error::new(
                ErrorKind::InvalidInput,
                "only a number has roots: the exponent of a variable must be an integer",
            )
        })?;
        if element.chunks(declared_degree(field)).flat_map(|it| &it[1..]).any(|it| !it.is_zero()) {
            let message = "a declared generator has no complex value, so this has no principal root; declare that as a generator too";
            return Err(Error::new(ErrorKind::InvalidInput, message));
        }
        let mut radicand = Vec::from_iter(element.into_iter().step_by(declared_degree(field)));
        while radicand.pop_if(|it| it.is_zero()).is_some() {}
        if radicand.is_empty() {
            return Ok(self.zero());
        }
        let declared = field.declared_generators().len();
        let name =
            || name(&in_tower(&field.generators()[declared..], &field.degrees()[declared..], &radicand));
        self.radical(Radical::Root { radicand: radicand.clone(), degree, is_real }, name)
    }

    /// Its coordinates, if it lies in the field of the radicals so far.
    fn find(&self, radical: &Radical, name: String) -> Result<Vec<Rational>> {
        let (field, context) = (self.ring.field(), self.budget.context);
        let mut radicals = field.radicals().cloned().unwrap_or_else(Radicals::none);
        if let Some(coordinates) = radicals.known.get(radical) {
            return Ok(coordinates.clone());
        }
        if let Radical::Root { radicand, degree: 2, .. } = radical
            && let [rational] = &radicand[..]
            && let Some(coordinates) = radicals.product_of_square_roots(rational)
        {
            return Ok(coordinates);
        }
        let (found, degree) = (radical.identify(&radicals, context)?, radicals.field.degree());
        if found.minpoly.len() == 2 * degree {
            return Ok(found.minpoly[..degree].iter().map(|it| -it.clone()).collect());
        }
        let shown = quote(&name);
        if !self.radicals.may_grow {
            let message =
                format!("the radical {shown} is not supported here, since the ring was made without it");
            return Err(Error::new(ErrorKind::Unsupported, message));
        }
        if name.len() > MAX_NAME_BYTES {
            return Err(too_large("the text of a radical", format_args!("{MAX_NAME_BYTES} bytes")));
        }
        radicals.field = radicals.field.adjoin(&name, found.minpoly.clone(), context)?;
        radicals.values.push(found.value);
        radicals.are_real.push(found.is_real);
        let wider = match field.declared_generators().join(",") {
            declared if declared.is_empty() => radicals.field.clone(),
            declared => field.adjoin(&name, spread(&found.minpoly, field), context).map_err(|error| {
                let message = format!(
                    "{shown} is ambiguous: it depends on Q({declared}), which has no complex values; write it in those generators"
                );
                if error.kind() == ErrorKind::InvalidInput { Error::new(error.kind(), message) } else { error }
            })?,
        };
        let coordinates =
            (0..=degree).map(|index| (index == degree).into()).map(|it: u8| it.into()).collect();
        self.radicals.known.borrow_mut().insert(radical.clone(), coordinates);
        self.radicals.wider.replace(Some(wider.with_radicals(radicals)));
        self.radicals.has_grown.set(true);
        Err(Error::new(ErrorKind::Internal, "the field has grown"))
    }
}
