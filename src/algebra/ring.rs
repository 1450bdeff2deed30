//! A polynomial ring: a number field, perhaps parameters, named variables and a monomial order.
//!
//! Invariant: there is at least one variable, and no two names are equal. With parameters the order is global.

use super::{MonomialOrder, NumberField, OrderKind};
use crate::error::{Error, ErrorKind, Result};
use crate::limits::{MAX_PARAMETERS, MAX_VARIABLES, too_large};
use rustc_hash::FxHashSet;
use std::sync::Arc;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ring {
    field: NumberField,
    variables: Vec<String>,
    order: MonomialOrder,
    parameters: Option<Arc<Self>>,
}

impl Ring {
    pub fn new(field: NumberField, variables: Vec<String>, order: MonomialOrder) -> Result<Self> {
        let invalid = |message: String| Err(Error::new(ErrorKind::InvalidInput, message));
        if variables.is_empty() {
            return invalid("a ring needs at least one variable".into());
        }
        if variables.len() > MAX_VARIABLES {
            return Err(too_large("the number of variables", MAX_VARIABLES));
        }
        let mut seen: FxHashSet<&str> = FxHashSet::default();
        if let Some(name) = field.generators().iter().chain(&variables).find(|name| !seen.insert(name)) {
            return invalid(format!("duplicate variable: `{name}` is declared twice"));
        }
        if order.grading().len() != variables.len() {
            let (ordered, declared) = (order.grading().len(), variables.len());
            return invalid(format!("the order is for {ordered} variables, but the ring has {declared}"));
        }
        Ok(Self { field, variables, order, parameters: None })
    }

    /// The same ring with just these parameters, which may be none.
    pub fn with_parameters(&self, names: Vec<String>) -> Result<Self> {
        if names.is_empty() {
            return Ok(Self { parameters: None, ..self.clone() });
        }
        if names.len() > MAX_PARAMETERS {
            return Err(too_large("the number of parameters", MAX_PARAMETERS));
        }
        if self.order.kind() != OrderKind::Global {
            let message = "parameters are not supported with a local or mixed order";
            return Err(Error::new(ErrorKind::Unsupported, message));
        }
        if let Some(name) = names.iter().find(|name| self.variables.contains(name)) {
            let message = format!("duplicate variable: `{name}` is a parameter too");
            return Err(Error::new(ErrorKind::InvalidInput, message));
        }
        let order = MonomialOrder::lex(names.len());
        Ok(Self { parameters: Some(Self::new(self.field.clone(), names, order)?.into()), ..self.clone() })
    }

    /// The polynomials in the parameters over the number field, in the order `lp`.
    pub fn parameter_ring(&self) -> Option<&Self> {
        self.parameters.as_deref()
    }

    pub fn parameters(&self) -> &[String] {
        self.parameter_ring().map_or(&[], Self::variables)
    }

    pub fn has_parameters(&self) -> bool {
        self.parameters.is_some()
    }

    /// An auxiliary ring over the same field. If `order` is for more variables, those come last.
    pub fn with_order(&self, order: MonomialOrder) -> Self {
        let added = (self.variables.len()..order.grading().len()).map(|index| format!("@{index}"));
        Self {
            field: self.field.clone(),
            variables: self.variables.iter().cloned().chain(added).collect(),
            order,
            parameters: self.parameters.clone(),
        }
    }

    /// The same parameters, variables and order over another number field.
    pub fn over(&self, field: NumberField) -> Result<Self> {
        Self::new(field, self.variables.clone(), self.order.clone())?
            .with_parameters(self.parameters().to_vec())
    }

    /// An auxiliary ring with one variable.
    pub fn univariate(field: &NumberField) -> Self {
        Self {
            field: field.clone(),
            variables: vec!["@0".into()],
            order: MonomialOrder::standard_degrevlex(1),
            parameters: None,
        }
    }

    pub fn field(&self) -> &NumberField {
        &self.field
    }

    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    pub fn order(&self) -> &MonomialOrder {
        &self.order
    }

    /// This is also the position of the component in a monomial's slice.
    pub fn variable_count(&self) -> usize {
        self.variables.len()
    }

    /// The length of a monomial's slice: the variables, then the component.
    pub fn width(&self) -> usize {
        self.variables.len() + 1
    }
}
