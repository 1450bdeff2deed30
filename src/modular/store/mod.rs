//! Plans and images as bytes, and the checkpoint folder that keeps them. `docs/format.md` is the specification.
//!
//! Invariants: the bytes depend on no CPU, kernel or number of threads; whatever is read has passed its
//! checksum, belongs to the problem at hand, and cannot make a replay index out of bounds.

mod checkpoint;
mod folder;
mod identity;
mod images;
mod plan;
mod record;
mod test_plan;
#[cfg(test)]
mod tests;

pub use checkpoint::Checkpoint;
pub use identity::Identity;
pub use images::Images;
