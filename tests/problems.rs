//! The `nfgb` command on the files in `problems/`, with Singular as the reference.

mod support;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use support::{singular_basis, singular_is_present, singular_prints};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");
const NFGB: &str = env!("CARGO_BIN_EXE_nfgb");
/// Only there so that a hang ends as a failure.
const TIMEOUT: [&str; 2] = ["--timeout", "600"];

fn problem(folder: &str, name: &str) -> PathBuf {
    Path::new(ROOT).join("problems").join(folder).join(format!("{name}.sing"))
}

fn names_in(folder: &str) -> Vec<String> {
    let entries = fs::read_dir(Path::new(ROOT).join("problems").join(folder)).unwrap();
    let mut names: Vec<_> = entries
        .map(|entry| entry.unwrap().path().file_stem().unwrap().to_str().unwrap().to_owned())
        .collect();
    names.sort();
    assert!(!names.is_empty(), "problems/{folder} is empty");
    names
}

/// The verification level, the number of threads, and the seed.
type Run = (&'static str, u32, u64);

fn solve(problem: &Path, flags: &str, (level, threads, seed): Run) -> String {
    let options = format!("--verify {level} --threads {threads} --seed {seed} {flags}");
    let run =
        Command::new(NFGB).arg(problem).args(options.split_whitespace()).args(TIMEOUT).output().unwrap();
    let errors = String::from_utf8_lossy(&run.stderr);
    assert!(run.status.success() && errors.is_empty(), "{problem:?} {options}: {}\n{errors}", run.status);
    String::from_utf8(run.stdout).unwrap()
}

/// The answer, which must be the same bytes at each level, number of threads and seed in `runs`.
fn solve_in_every_way(problem: &Path, flags: &str, runs: &[Run]) -> String {
    let mut answers = runs.iter().map(|&run| solve(problem, flags, run));
    let first = answers.next().unwrap();
    for (answer, run) in answers.zip(&runs[1..]) {
        // `assert_eq!` would print megabytes.
        assert!(answer == first, "{problem:?}: the answer for {run:?} is not that for {:?}", runs[0]);
    }
    first
}

/// The verdict of `scripts/check_basis.py`, which compares with Singular modulo a random prime.
fn check(problem: &Path, answer: &str) -> String {
    let name = format!("{}-{:?}.txt", std::process::id(), std::thread::current().id());
    let file = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    fs::write(&file, answer).unwrap();
    let mut checker = Command::new("python3");
    let run = checker.current_dir(ROOT).args(["-m", "scripts.check_basis"]).arg(problem).arg(&file).output();
    fs::remove_file(file).unwrap();
    let Output { stdout, stderr, .. } = run.unwrap();
    String::from_utf8([stdout, stderr].concat()).unwrap()
}

fn assert_equal_modulo_a_prime(problem: &Path, answer: &str) {
    let verdict = check(problem, answer);
    assert!(verdict.starts_with("equal"), "{problem:?}: {verdict}");
}

fn solve_paper_problem(name: &str) {
    let problem = problem("paper", name);
    let mut runs = vec![("exact", 2, 1), ("modular", 1, 2), ("modular", 3, u64::MAX)];
    // The proof of I8 is too long for a test.
    runs.extend((name != "I8").then_some(("proof", 2, 3)));
    let answer = solve_in_every_way(&problem, "", &runs);
    if singular_is_present() {
        assert_equal_modulo_a_prime(&problem, &answer);
    }
}

macro_rules! paper_problems {
    ($($test:ident: $name:literal),*) => {$(
        #[test]
        fn $test() {
            solve_paper_problem($name);
        }
    )*};
}

paper_problems!(
    paper_i1: "I1", paper_i2: "I2", paper_i3a: "I3a", paper_i3b: "I3b", paper_i4: "I4",
    paper_i5: "I5", paper_i6: "I6", paper_i7: "I7", paper_i8: "I8"
);

#[test]
fn tricky_problems_give_singulars_own_text() {
    let each_level = [("exact", 1, 0), ("proof", 2, 4), ("modular", 3, u64::MAX)];
    let all = [each_level, [("exact", 4, 1), ("proof", 1, 5), ("modular", 1, 2)]].concat();
    let has_singular = singular_is_present();
    for name in names_in("tricky") {
        let problem = problem("tricky", &name);
        // That one takes seconds, where the others take milliseconds.
        let runs = if name == "exponents-grow" { &each_level[..] } else { &all };
        let answer = solve_in_every_way(&problem, "", runs);
        if has_singular {
            assert_equal_modulo_a_prime(&problem, &answer);
            // The exponents of this answer pass Singular's default bound.
            let source = fs::read_to_string(&problem).unwrap().replace("module M", "module I");
            let source =
                if name == "exponents-grow" { source.replace("lp;", "(lp,L(1000000));") } else { source };
            assert_eq!(answer, singular_basis(&source), "{name}");
        }
    }
}

/// Has Singular multiply the cofactors out, against the problem file's own generators. Returns the basis.
fn multiply_out(problem: &Path, input: &str) -> Option<String> {
    let runs = [("exact", 1, 0), ("proof", 2, 1), ("modular", 3, u64::MAX)];
    let script = solve_in_every_way(problem, "--cofactors --format singular", &runs);
    if !singular_is_present() {
        return None;
    }
    let verdict = singular_prints(&format!(
        "{} def @source = basering; def @input = {input}; kill {input};
        {}
        matrix(I) == matrix(fetch(@source, @input)); matrix(I) * T == matrix(G);",
        fs::read_to_string(problem).unwrap(),
        script.replacen("ring R", "ring @result", 1),
    ));
    assert_eq!(verdict, "1\n1\n", "{problem:?}");
    let elements = script.split_once(" G =\n").unwrap().1.split_once(';').unwrap().0;
    Some(elements.replace(",\n", "\n") + "\n")
}

#[test]
fn singular_multiplies_out_the_cofactors() {
    let ideals = ["worked-example", "order-lex", "non-monic-minpoly", "constant-generator", "repeated-terms"];
    let modules = ["module-position-first", "module-term-first"];
    for (name, input) in ideals.map(|name| (name, "I")).into_iter().chain(modules.map(|name| (name, "M"))) {
        let problem = problem("tricky", name);
        if let Some(basis) = multiply_out(&problem, input) {
            assert_eq!(basis, solve(&problem, "", ("exact", 1, 0)), "{name}");
        }
    }
}

#[test]
fn singular_multiplies_out_certificates_of_the_unit_ideal() {
    // The last two generators of the first are not used, so their rows of the matrix are zero.
    for generators in ["x*y-1, a*x^2, 0, 0", "x^2+a*y, a*x*y-x+a, y^3-z, x*z^2-2/3*y+a^2"] {
        let file = tempfile::NamedTempFile::new().unwrap();
        fs::write(&file, format!("ring R = (0,a), (x,y,z), dp; minpoly = a^3-2; ideal I = {generators};"))
            .unwrap();
        assert!(multiply_out(file.path(), "I").is_none_or(|basis| basis == "1\n"));
    }
}

/// The message with which a problem is refused by a process that may have 1 GB.
fn refusal(problem: &Path) -> String {
    let mut capped = Command::new("sh");
    capped.args(["-c", "ulimit -v 1000000 && exec \"$@\"", "sh", NFGB, "-"]).args(TIMEOUT);
    // On standard input, the file's name cannot stand in for the cause.
    let run = capped.stdin(fs::File::open(problem).unwrap()).output().unwrap();
    let message = String::from_utf8(run.stderr).unwrap();
    assert_eq!(run.status.code(), Some(2), "{problem:?}: {message}");
    assert!(run.stdout.is_empty(), "{problem:?} is refused, yet something is printed");
    message
}

#[test]
fn refusals_name_their_cause_and_place() {
    let causes: [(&str, &[&str]); 15] = [
        ("constant-minpoly", &["line 2", "minimal polynomial", "constant"]),
        ("division-by-variable", &["line 3", "division by a variable"]),
        ("division-by-zero", &["line 3", "division by zero"]),
        ("duplicate-variable", &["line 1", "duplicate variable", "`x`"]),
        ("expansion-too-large", &["line 3", "too large"]),
        ("exponent-overflow", &["line 3", "exponent", "too large"]),
        ("missing-minpoly", &["line 2", "missing minpoly"]),
        ("negative-exponent", &["line 3", "negative", "exponent"]),
        ("number-too-large", &["line 3", "number", "too large"]),
        ("positive-characteristic", &["line 1", "characteristic"]),
        ("reducible-minpoly", &["line 2", "reducible"]),
        ("repeated-root-minpoly", &["line 2", "repeated"]),
        ("singular-order-matrix", &["line 1", "matrix", "singular"]),
        ("unclosed-bracket", &["line 3", "unclosed bracket"]),
        ("unknown-variable", &["line 3", "unknown variable", "`q`"]),
    ];
    assert_eq!(names_in("refused"), causes.map(|(name, _)| name));
    let mut faults = String::new();
    for (name, words) in causes {
        let message = refusal(&problem("refused", name));
        if !words.iter().all(|word| message.contains(word)) {
            faults += &format!("{name} should say {words:?}: {message}");
        }
    }
    assert!(faults.is_empty(), "{faults}");
}

#[test]
fn the_checker_rejects_wrong_answers() {
    if !singular_is_present() {
        return;
    }
    let problem = problem("tricky", "worked-example");
    let [first, second, third] = ["y^2+(a)*x+(a)*y\n", "x*y+(a)*x+1\n", "x^2+(a)*y\n"];
    let long = "1234567".repeat(200);
    for right in [second, &format!("x*y+({long}0/{long}*a-9*a)*x+1\n")] {
        assert_equal_modulo_a_prime(&problem, &[first, right, third].concat());
    }
    let wrong_elements = [
        "x*y+(-a)*x+1\n",
        "x*y+(a)*x\n",
        "x*y+(a)*x+y+1\n",
        "x*y+1+(a)*x\n",
        "2*x*y+(2*a)*x+2\n",
        "x*y+(a^5)*x+1\n",
        "x*y+(a)*x+1+\n",
        &format!("x*y+({long}1/{long}2*a)*x+1\n"),
        "",
    ];
    let mut wrong_answers = wrong_elements.map(|element| [first, element, third].concat()).to_vec();
    wrong_answers.extend([[second, first, third].concat(), String::new()]);
    for answer in wrong_answers {
        let verdict = check(&problem, &answer);
        assert!(verdict.starts_with("different"), "{answer}{verdict}");
    }
}
