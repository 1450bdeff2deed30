//! Singular as the tests' reference. Without it they are skipped, visibly, and in CI they fail.

use std::io::Write;
use std::process::{Command, Stdio};

/// Whether Singular is here for the test that asks.
pub fn singular_is_present() -> bool {
    if Command::new("Singular").arg("--dump-versiontuple").stdin(Stdio::null()).output().is_ok() {
        return true;
    }
    assert!(
        !std::env::var("CI").is_ok_and(|value| value == "true"),
        "Singular is missing, and CI skips nothing"
    );
    // The test harness would hide what `eprintln!` prints.
    let test = std::thread::current().name().unwrap_or("a test").to_owned();
    std::io::stderr()
        .write_all(format!("SKIPPED: {test} needs Singular for its comparison\n").as_bytes())
        .unwrap();
    false
}

/// Singular's monic reduced basis over the number field itself, in nfgb's layout, for the ideal or module `I`.
pub fn singular_basis(problem: &str) -> String {
    singular_prints(&format!(
        "{problem}
        short = 0; option(redSB); option(redTail);
        def @g = simplify(std(I), 3);
        if (size(@g) > 1) {{ @g = @g[sortvec(@g)]; }}
        for (int @k = 1; @k <= size(@g); @k++) {{ print(string(@g[@k])); }}"
    ))
}

/// What Singular prints for a script, which must run without an error.
pub fn singular_prints(problem: &str) -> String {
    let script = format!("{problem}\nprint(\"finished\"); quit;\n");
    let mut singular = Command::new("Singular")
        .args(["--quiet", "--no-rc", "--no-tty", "--no-warn"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    singular.stdin.take().unwrap().write_all(script.as_bytes()).unwrap();
    let printed = String::from_utf8(singular.wait_with_output().unwrap().stdout).unwrap();
    // Singular marks an error with a question mark, and carries on.
    match printed.strip_suffix("finished\n") {
        Some(basis) if !basis.contains('?') => basis.to_owned(),
        _ => panic!("Singular failed on\n{problem}\n{printed}"),
    }
}
