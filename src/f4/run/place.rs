//! A place: the map from K to F_p that sends a to a root of f.

use crate::algebra::Polynomial;
use crate::arith::field::prime::PrimeField;
use crate::arith::field::wide::WideField;

#[derive(Clone, Copy, Debug)]
pub enum Place {
    /// Modulo a prime of the vector kernels.
    Narrow {
        field: PrimeField,
        root: u32,
    },
    Wide {
        field: WideField,
        root: u64,
    },
}

impl Place {
    pub fn prime(self) -> u64 {
        match self {
            Self::Narrow { field, .. } => field.prime().into(),
            Self::Wide { field, .. } => field.prime(),
        }
    }

    pub fn narrow(self) -> Option<(PrimeField, u32)> {
        if let Self::Narrow { field, root } = self { Some((field, root)) } else { None }
    }

    /// The image of each coefficient; `None` if the prime divides a denominator.
    pub fn evaluate(self, polynomial: &Polynomial) -> Option<Vec<u64>> {
        match self {
            Self::Narrow { field, root } => {
                Some(polynomial.evaluate_coefficients(field, root)?.into_iter().map(u64::from).collect())
            }
            Self::Wide { field, root } => polynomial.evaluate_coefficients(field, root),
        }
    }
}
