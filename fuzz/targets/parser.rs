//! Arbitrary bytes as a problem file or, if `|` cuts them into five, as the text arguments of the library:
//! minimal polynomial, generator, variables, order and polynomial.
//!
//! A finding is a panic, an internal error, a syntax error without a place, or a basis that does not
//! print and read back the same.

#![no_main]

use libfuzzer_sys::fuzz_target;
use nfgb::{Basis, Error, ErrorKind, Format, Ideal, Options, Ring, Verification};
use std::time::Duration;

fn options(milliseconds: u64) -> Options {
    let options = Options::new().threads(1).seed(1).verification(Verification::Modular);
    options.memory_limit(32 << 20).time_limit(Duration::from_millis(milliseconds))
}

fn is_limit(error: &Error) -> bool {
    matches!(error.kind(), ErrorKind::TimeLimit | ErrorKind::MemoryLimit | ErrorKind::TooLarge)
}

fn unless_refused<T>(result: Result<T, Error>) -> Option<T> {
    let check = |error: &Error| {
        assert_ne!(error.kind(), ErrorKind::Internal, "{error}");
        assert!(error.kind() != ErrorKind::Syntax || error.position().is_some(), "no place: {error}");
    };
    result.inspect_err(check).ok()
}

fn unless_limited<T>(result: Result<T, Error>, text: &str) -> Option<T> {
    result.inspect_err(|error| assert!(is_limit(error), "{error}\n{text}")).ok()
}

fn from_arguments([minpoly, generator, variables, order, polynomial]: [&str; 5]) -> Option<Ideal> {
    // These calls take no time limit, so a script that does sorts out the slow expansions first.
    let is_slow = |script: String| Ideal::read(script.as_bytes(), &options(10)).is_err_and(|e| is_limit(&e));
    let (ring, header) = if generator.is_empty() {
        (Ring::over_rationals(variables, order), format!("ring R = 0, ({variables}), dp;"))
    } else {
        let header = format!("ring R = (0,{generator}), ({variables}), dp; minpoly = {minpoly};");
        if is_slow(header.clone()) {
            return None;
        }
        (Ring::over_number_field(minpoly, generator, variables, order), header)
    };
    let mut ideal = Ideal::new(&unless_refused(ring)?);
    if is_slow(format!("{header} ideal I = {polynomial};")) {
        return None;
    }
    unless_refused(ideal.add(polynomial))?;
    Some(ideal)
}

fn script(basis: &Basis) -> String {
    let mut text = Vec::new();
    basis.write_to(&mut text, Format::Singular, &Options::new().threads(1)).unwrap();
    // A comment says which radical a generator stands for.
    String::from_utf8(text).unwrap().split_inclusive('\n').filter(|line| !line.starts_with("//")).collect()
}

fn lines(basis: &Basis) -> Vec<String> {
    basis.iter().map(|element| element.to_string()).collect()
}

fn read_back(ideal: &Ideal) -> Option<()> {
    let basis = unless_limited(ideal.groebner_basis(&options(3)), "")?;
    let text = script(&basis);
    let reread = unless_limited(Ideal::read(text.as_bytes(), &options(10)), &text)?;
    assert_eq!(script(&unless_limited(reread.groebner_basis(&options(3)), &text)?), text);

    // A script respells names, and lines keep them.
    let (mut reread, printed) = (Ideal::module(ideal.ring(), ideal.rank()).unwrap(), lines(&basis));
    for line in &printed {
        unless_limited(reread.add(line), line)?;
    }
    assert_eq!(lines(&unless_limited(reread.groebner_basis(&options(3)), &text)?), printed);
    Some(())
}

fuzz_target!(|bytes: &[u8]| {
    let parts: Vec<&str> = str::from_utf8(bytes).map_or(Vec::new(), |text| text.split('|').collect());
    let ideal = match parts.try_into() {
        Ok(arguments) => from_arguments(arguments),
        Err(_) => unless_refused(Ideal::read(bytes, &options(10))),
    };
    if let Some(ideal) = ideal {
        read_back(&ideal);
    }
});
