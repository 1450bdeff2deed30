//! The binary route of the C ABI: arbitrary limbs, signs, exponents and lengths, and then a basis.
//!
//! A finding is `NF_ERROR_INTERNAL`, a status that does not fit the input, or a basis that changes when
//! the input comes as text, at another level, or as the basis's own terms.

#![no_main]

mod abi;
mod input;

use abi::*;
use input::{Fractions, Polynomial, VARIABLES};
use libfuzzer_sys::arbitrary::Unstructured;
use libfuzzer_sys::fuzz_target;
use std::ffi::{CStr, CString, c_int};
use std::ptr::null;

const LIMITS: &[c_int] = &[TOO_LARGE, TIME_LIMIT, MEMORY_LIMIT];
const REFUSALS: &[c_int] = &[ARGUMENT, INPUT, TOO_LARGE];

struct Ring {
    handle: Handle,
    variables: usize,
    degree: usize,
    has_generator: bool,
}

impl Ring {
    fn draw(bytes: &mut Unstructured) -> Option<Self> {
        let variables = bytes.int_in_range(1..=VARIABLES.len()).ok()?;
        let names = CString::new(VARIABLES[..variables].join(",")).unwrap();
        let order = CString::new(input::order(bytes, variables).ok()?).unwrap();
        let has_generator = bytes.arbitrary().ok()?;
        let len = if has_generator { bytes.int_in_range(0..=13).ok()? } else { 0 };
        let minpoly = Fractions::draw(bytes, len).ok()?;
        let (views, names, order) = (minpoly.views(), names.as_ptr(), order.as_ptr());
        // SAFETY: the strings and the views outlive the call.
        let (handle, degree) = unsafe {
            let make = |out| match has_generator {
                true => nf_ring_new_binary(views.as_ptr(), len, c"a".as_ptr(), names, order, out),
                false => nf_ring_new(null(), null(), names, order, out),
            };
            let handle = Handle::new(make, nf_ring_free, &[ARGUMENT, SYNTAX, INPUT, UNSUPPORTED, TOO_LARGE])?;
            let degree = nf_ring_field_degree(handle.0);
            (handle, degree)
        };
        assert!(minpoly.are_valid());
        Some(Self { handle, variables, degree, has_generator })
    }

    fn ideal(&self) -> Handle {
        // SAFETY: the ring is alive.
        unsafe { Handle::new(|out| nf_ideal_new(self.handle.0, out), nf_ideal_free, &[]).unwrap() }
    }

    /// Adds the polynomial to one ideal as arrays and, if that is accepted, to the other as text.
    fn add(&self, polynomial: &Polynomial, binary: &Handle, textual: &Handle) {
        let Polynomial { coordinates, terms } = polynomial;
        let exponents: Vec<u32> = terms.iter().flat_map(|term| term.0.clone()).collect();
        let views: Vec<Rational> = terms.iter().flat_map(|term| term.1.views()).collect();
        let is_valid = polynomial.is_valid() && (self.has_generator || *coordinates == 1);
        // SAFETY: the arrays have the stated lengths, and the text outlives the call.
        unsafe {
            let status =
                nf_ideal_add_terms(binary.0, terms.len(), exponents.as_ptr(), views.as_ptr(), *coordinates);
            assert_eq!(succeeded(status, if is_valid { &[] } else { REFUSALS }), is_valid);
            if is_valid {
                succeeded(nf_ideal_add(textual.0, CString::new(polynomial.text()).unwrap().as_ptr()), &[]);
            }
        }
    }

    /// The ideal that is made of the terms which `basis` lends.
    fn ideal_of(&self, basis: &Handle) -> Handle {
        let (ideal, empty) = (self.ideal(), Integer { limbs: null(), len: 0, sign: 0 });
        // SAFETY: the arrays have room for `terms` terms, and the basis outlives its views.
        unsafe {
            for index in 0..nf_basis_len(basis.0) {
                let mut terms = 0;
                succeeded(nf_basis_term_count(basis.0, index, &mut terms), &[]);
                let mut exponents = vec![0; terms * self.variables];
                let mut views = vec![[empty; 2]; terms * self.degree];
                let (exponents, views) = (exponents.as_mut_ptr(), views.as_mut_ptr());
                assert_eq!(nf_basis_terms(basis.0, index, terms - 1, exponents, views), ARGUMENT);
                succeeded(nf_basis_terms(basis.0, index, terms, exponents, views), &[]);
                succeeded(nf_ideal_add_terms(ideal.0, terms, exponents, views, self.degree), &[]);
            }
        }
        ideal
    }
}

fn basis(ideal: &Handle, level: c_int, seed: u64) -> Option<Handle> {
    // SAFETY: the handles are alive.
    unsafe {
        let options = Handle::new(|out| nf_options_new(out), nf_options_free, &[])?;
        succeeded(nf_options_set_threads(options.0, 1), &[]);
        succeeded(nf_options_set_seed(options.0, seed), &[]);
        succeeded(nf_options_set_verification(options.0, level), &[]);
        succeeded(nf_options_set_time_limit(options.0, 0.02), &[]);
        succeeded(nf_options_set_memory_limit(options.0, 32 << 20), &[]);
        Handle::new(|out| nf_modstd(ideal.0, options.0, out), nf_basis_free, LIMITS)
    }
}

fn lines(basis: &Handle) -> Vec<CString> {
    // SAFETY: the basis is alive, and each string is copied before it is freed.
    unsafe {
        let line = |index| {
            let text = Handle::new(|out| nf_basis_to_string(basis.0, index, out), nf_string_free, &[]);
            CStr::from_ptr(text.unwrap().0.cast()).to_owned()
        };
        (0..nf_basis_len(basis.0)).map(line).collect()
    }
}

fn exercise(bytes: &mut Unstructured) -> Option<()> {
    let (level, seed) = (bytes.int_in_range(1..=3).ok()?, bytes.arbitrary::<u8>().ok()?.into());
    let ring = Ring::draw(bytes)?;
    let (binary, textual) = (ring.ideal(), ring.ideal());
    for _ in 0..bytes.int_in_range(0..=5).ok()? {
        ring.add(&Polynomial::draw(bytes, ring.variables, ring.degree).ok()?, &binary, &textual);
    }
    let first = basis(&binary, level, seed)?;
    let expected = lines(&first);
    assert_eq!(lines(&basis(&textual, level % 3 + 1, seed + 1)?), expected);
    assert_eq!(lines(&basis(&ring.ideal_of(&first), 1, seed + 2)?), expected);
    Some(())
}

fuzz_target!(|bytes: &[u8]| {
    exercise(&mut Unstructured::new(bytes));
});
