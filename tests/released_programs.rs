//! The ABI is stable: a release's C and C++ programs, built with its own headers, run on today's library.
//!
//! `fixtures/release-0ce1e6e/` holds that release's files. They are never edited.

#[path = "support/program.rs"]
mod program;

use program::{Program, in_project};
use std::fs;

const RELEASE: &str = "tests/fixtures/release-0ce1e6e";
/// Accepting what was unsupported is no break, so a copy without this one check is run.
const NOW_SUPPORTED: &str =
    r#"CLEARS(ring, nf_ring_new(NULL, NULL, "x", "ds", &ring), NF_ERROR_UNSUPPORTED, "local");"#;
const BASIS: &str = "y^2+(a)*x+(a)*y\nx*y+(a)*x+1\nx^2+(a)*y\n";
const BARTH: &str = "surface: dimension 2, degree 6 (proved)\n\
                     singular scheme: dimension 0, degree 65 (proved)\n\
                     its part at infinity: dimension 0, degree 15 (proved)\n\
                     singular points that are not nodes: empty (proved)\n";

fn printed_by(source: &str) -> String {
    let release = in_project(RELEASE);
    let libraries: &[&str] = match source {
        "c-tests/neighbours.c" => &["-lgmp", "-lnfgb"],
        // It loads the library itself.
        "c-tests/reload.c" => &["-ldl"],
        _ => &["-lnfgb", "-ldl"],
    };
    let (folder, mut path) = (tempfile::tempdir().unwrap(), release.join(source));
    if source == "c-tests/errors.c" {
        let text = fs::read_to_string(&path).unwrap();
        assert_eq!(text.matches(NOW_SUPPORTED).count(), 1);
        path = folder.path().join("errors.c");
        fs::write(&path, text.replace(NOW_SUPPORTED, "")).unwrap();
        fs::copy(release.join("c-tests/check.h"), folder.path().join("check.h")).unwrap();
    }
    Program::build_with(&release.join("include"), &path, libraries).run()
}

#[test]
fn its_tests_pass() {
    let entries = fs::read_dir(in_project(RELEASE).join("c-tests")).unwrap();
    let names = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let sources: Vec<String> = names.filter(|name| !name.ends_with(".h")).collect();
    assert_eq!(sources.len(), 16);
    for source in sources {
        assert_eq!(printed_by(&format!("c-tests/{source}")), "", "{source}");
    }
}

#[test]
fn its_examples_print_the_same() {
    assert_eq!(printed_by("examples/basis.c"), BASIS);
    assert_eq!(printed_by("examples/basis.cpp"), BASIS);
    assert_eq!(printed_by("examples/barth_sextic.cpp"), BARTH);
}
