//! The shared library as C sees it: the header, the exported symbols, and the programs in `c-tests/`.

#[path = "support/program.rs"]
mod program;
#[path = "support/skip.rs"]
mod skip;

use program::{Program, compiler, in_project, library, output_of};
use std::collections::BTreeSet;
use std::process::Command;
use std::{env, fs};

/// Builds a program, and runs it: directly, and again under valgrind, which hides the widest kernel.
fn run_program(source: &str, libraries: &[&str]) -> String {
    let program = Program::build(&in_project(source), libraries);
    let (printed, folder) = (program.run(), program.folder());
    if skip::is_present("valgrind") {
        let mut valgrind = Command::new("valgrind");
        valgrind.args(["--quiet", "--error-exitcode=99", "--fair-sched=yes", "--leak-check=full"]);
        // rayon's queues keep a bounded store of old blocks behind tagged pointers: "possibly lost".
        valgrind.args(["--show-leak-kinds=definite,indirect", "--errors-for-leak-kinds=definite,indirect"]);
        assert_eq!(output_of(valgrind.arg(folder.join("program")).env("LD_LIBRARY_PATH", folder)), printed);
    }
    printed
}

fn passes(source: &str) {
    assert_eq!(run_program(source, &["-lnfgb"]), "");
}

/// For programs that stand in for functions which valgrind replaces too.
fn passes_without_valgrind(source: &str) {
    assert_eq!(Program::build(&in_project(source), &["-lnfgb", "-ldl"]).run(), "");
}

#[test]
fn threads() {
    passes_without_valgrind("c-tests/threads.c");
}

#[test]
fn syncing() {
    passes_without_valgrind("c-tests/syncing.c");
}

#[test]
fn allocator() {
    passes_without_valgrind("c-tests/allocator.c");
}

#[test]
fn phases() {
    passes("c-tests/phases.c");
}

#[test]
fn limits() {
    passes("c-tests/limits.c");
}

#[test]
fn neighbours() {
    assert_eq!(run_program("c-tests/neighbours.c", &["-lgmp", "-lnfgb"]), "");
}

#[test]
fn cpp_wrapper() {
    passes("c-tests/wrapper.cpp");
}

/// Each block of code in these pages is a program, and the block after it is what it prints.
#[test]
fn the_manuals_examples_print_what_it_says() {
    for (page, language) in [("docs/c-api.md", "c"), ("docs/cpp.md", "cpp"), ("docs/long-jobs.md", "c")] {
        let manual = fs::read_to_string(in_project(page)).unwrap();
        let blocks: Vec<_> =
            manual.split("```").skip(1).step_by(2).filter_map(|block| block.split_once('\n')).collect();
        let examples: Vec<_> = (0..blocks.len()).filter(|&index| blocks[index].0 == language).collect();
        assert!(!examples.is_empty(), "{page}");
        for index in examples {
            let source = tempfile::Builder::new().suffix(&format!(".{language}")).tempfile().unwrap();
            fs::write(&source, blocks[index].1).unwrap();
            assert_eq!(
                Program::build(source.path(), &["-lnfgb", "-lgmp"]).run(),
                blocks[index + 1].1,
                "{page}"
            );
        }
    }
}

#[test]
fn the_latency_benchmark_compiles() {
    Program::build(&in_project("benches/latency.c"), &["-lnfgb"]);
}

#[test]
fn text_route() {
    passes("c-tests/text.c");
}

#[test]
fn binary_route() {
    passes("c-tests/binary.c");
}

#[test]
fn operations() {
    passes("c-tests/operations.c");
}

#[test]
fn modules() {
    passes("c-tests/modules.c");
}

#[test]
fn invariants() {
    passes("c-tests/invariants.c");
}

#[test]
fn solving() {
    passes("c-tests/solving.c");
}

#[test]
fn fields() {
    passes("c-tests/fields.c");
}

#[test]
fn parameters() {
    passes("c-tests/parameters.c");
}

#[test]
fn errors() {
    passes("c-tests/errors.c");
}

#[test]
fn options() {
    passes("c-tests/options.c");
}

#[test]
fn steps() {
    passes("c-tests/steps.c");
}

#[test]
fn host() {
    passes("c-tests/host.c");
}

#[test]
fn reload() {
    assert_eq!(run_program("c-tests/reload.c", &["-ldl"]), "");
}

#[test]
fn the_example_prints_the_papers_basis() {
    assert_eq!(run_program("examples/basis.c", &["-lnfgb"]), "y^2+(a)*x+(a)*y\nx*y+(a)*x+1\nx^2+(a)*y\n");
}

/// The numbers are Barth's: 65 nodes, of which 15 lie at infinity.
#[test]
fn the_barth_sextic_has_65_nodes() {
    let printed = Program::build(&in_project("examples/barth_sextic.cpp"), &["-lnfgb"]).run();
    let (counts, picture) = printed.split_once("\n\n").unwrap();
    assert_eq!(
        counts,
        "surface: dimension 2, degree 6 (proved)\n\
         singular scheme: dimension 0, degree 65 (proved)\n\
         its part at infinity: dimension 0, degree 15 (proved)\n\
         singular points that are not nodes: empty (proved)\n\
         real affine nodes: 50 (proved)"
    );
    assert_eq!(picture.matches(['@', 'o', '.']).count(), 50, "{picture}");
}

#[test]
fn the_header_is_current() {
    let config = cbindgen::Config::from_file(in_project("cbindgen.toml")).unwrap();
    let builder = cbindgen::Builder::new().with_config(config).with_src(in_project("src/capi/mod.rs"));
    let mut generated = Vec::new();
    builder.generate().unwrap().write(&mut generated);
    let path = in_project("include/nfgb.h");
    if env::var_os("NFGB_UPDATE_HEADER").is_some() {
        fs::write(&path, &generated).unwrap();
    }
    let is_current = fs::read(path).unwrap() == generated;
    assert!(is_current, "include/nfgb.h is stale: NFGB_UPDATE_HEADER=1 cargo test --test c_api header");
}

#[test]
fn the_interface_is_strict_c99_and_cpp11() {
    for (cpp, language, standard) in [(false, "c", "-std=c99"), (true, "c++", "-std=c++11")] {
        let flags = [standard, "-pedantic", "-fsyntax-only", "-x", language];
        output_of(compiler(cpp, &in_project("include")).args(flags).arg(in_project("examples/basis.c")));
    }
}

fn symbols(which: &str) -> BTreeSet<String> {
    let listing = output_of(Command::new("nm").args(["--dynamic", which]).arg(library()));
    listing.lines().filter_map(|line| line.split(' ').next_back()).map(String::from).collect()
}

/// The names starting with `nf_` that a bracket follows.
fn functions_in(source: &str) -> BTreeSet<String> {
    let words = source.split_inclusive(|c: char| !c.is_ascii_alphanumeric() && c != '_');
    words
        .filter_map(|word| word.strip_suffix('('))
        .filter(|name| name.starts_with("nf_"))
        .map(String::from)
        .collect()
}

#[test]
fn exactly_the_declared_functions_are_exported() {
    let declared = functions_in(&fs::read_to_string(in_project("include/nfgb.h")).unwrap());
    assert!(declared.contains("nf_modstd"));
    assert_eq!(symbols("--defined-only"), declared);
}

#[test]
fn every_function_is_tested_and_documented() {
    let sources = fs::read_dir(in_project("c-tests")).unwrap().map(|entry| entry.unwrap().path());
    let called = functions_in(&sources.filter_map(|path| fs::read_to_string(path).ok()).collect::<String>());
    let manual = fs::read_to_string(in_project("docs/c-api.md")).unwrap();
    for function in symbols("--defined-only") {
        assert!(called.contains(&function), "no program in c-tests calls {function}");
        assert!(manual.contains(&format!("`{function}`")), "docs/c-api.md leaves out {function}");
    }
}

#[test]
fn no_name_belongs_to_flint_or_pari() {
    let header = fs::read_to_string(in_project("include/nfgb.h")).unwrap();
    let names = ["nf_t", "nf_struct", "nf_clear", "nf_print", "NF_H", "NF_NF"];
    let flags = ["NF_GENERIC", "NF_MONIC", "NF_LINEAR", "NF_QUADRATIC", "NF_GAUSSIAN"];
    let prefixes = ["nf_init", "nf_elem_", "nf_get_", "nf_to_", "NF_ELEM"];
    for word in header.split(|c: char| !c.is_ascii_alphanumeric() && c != '_') {
        let is_taken = names.contains(&word)
            || flags.contains(&word)
            || prefixes.iter().any(|prefix| word.starts_with(prefix))
            || word.strip_prefix("nf_").is_some_and(|rest| rest.starts_with(char::is_uppercase));
        assert!(!is_taken, "{word} is taken");
    }
}

#[test]
fn the_library_has_a_soname_and_its_own_gmp_and_unwinder() {
    let dynamic_section = output_of(Command::new("readelf").arg("--dynamic").arg(library()));
    assert!(dynamic_section.contains("[libnfgb.so.0]"), "{dynamic_section}");
    let imported = symbols("--undefined-only");
    assert!(imported.iter().any(|name| name.starts_with("malloc")));
    let shared: Vec<_> =
        imported.iter().filter(|name| name.contains("gmp") || name.contains("_Unwind")).collect();
    assert!(shared.is_empty(), "a host could interpose {shared:?}");
}
