//! Printing, in the formats of `docs/command.md`.

mod decimal;
mod groups;
mod json;
mod polynomial;
mod reserved;
mod script;
mod stream;

pub use groups::{
    Group, write_components, write_factors, write_groups_json, write_groups_script, write_parametrisation,
};
pub use json::{json_string, write_json, write_json_head};
pub use polynomial::write_polynomial;
pub use script::{write_cofactors_script, write_script};
pub use stream::{rough_text_size, write_lines};
