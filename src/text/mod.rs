//! Reading and printing.

mod read;
#[cfg(test)]
mod tests;
mod write;

#[cfg(test)]
pub use read::read_ring;
pub use read::{
    Generators, Operation, Problem, read_embedding, read_polynomial, read_problem, read_ring_over,
    read_ring_parts, with_parameters, with_radicals,
};
pub use write::{
    Group, json_string, rough_text_size, write_cofactors_script, write_components, write_factors,
    write_groups_json, write_groups_script, write_json, write_json_head, write_lines, write_parametrisation,
    write_polynomial, write_script,
};
