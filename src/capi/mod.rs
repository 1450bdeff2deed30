//! The C ABI: handles, status codes and the panic barrier. No mathematics.
//!
//! cbindgen makes `include/nfgb.h` from these files, doc comments included. The contract on pointers
//! that every function shares is the header's preamble, in `cbindgen.toml`.
//!
//! Invariants: whatever can fail or panic runs inside `barrier::guard`; enumerations are plain
//! integers, so that a bad value is a status and not undefined behaviour; nothing is ever renumbered.

// The names are those of the header, where one preamble stands for a safety section on each function.
#![allow(non_camel_case_types, clippy::missing_safety_doc)]

mod barrier;
mod basis;
mod components;
mod files;
mod ideal;
mod invariants;
mod numbers;
mod operations;
mod options;
mod parameters;
mod pointers;
mod points;
mod ring;
mod statistics;
mod status;
mod steps;
