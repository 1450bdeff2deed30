//! The `nfgb` command as a shell sees it: output, messages and exit statuses.

#![cfg(feature = "command")]

mod support;

use rug::Integer;
use serde_json::{Value, json};
use std::fs::File;
use std::io::{Read, Write};
use std::os::fd::FromRawFd;
use std::process::{Child, Command, Stdio};

const NFGB: &str = env!("CARGO_BIN_EXE_nfgb");
/// The paper's worked example, and its basis.
const EXAMPLE: &str = "ring R = (0,a), (x,y), dp;\nminpoly = a^2+1;\nideal I = x^2+a*y, a*x*y-x+a;\n";
const BASIS: &str = "y^2+(a)*x+(a)*y\nx*y+(a)*x+1\nx^2+(a)*y\n";

/// Cyclic 10-roots, which no test waits for.
fn hard_problem() -> String {
    let product =
        |first, degree| (first..first + degree).map(|i| format!("x{}", i % 10)).collect::<Vec<_>>().join("*");
    let sum = |degree| (0..10).map(|first| product(first, degree)).collect::<Vec<_>>().join("+");
    let sums: Vec<_> = (1..10).map(sum).collect();
    format!(
        "ring R = 0, ({}), dp; ideal I = {}, {}-1;",
        product(0, 10).replace('*', ","),
        sums.join(","),
        product(0, 10)
    )
}

fn piped(program: &str, arguments: &[&str]) -> Command {
    let mut command = Command::new(program);
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

fn feed(mut child: Child, input: &str) -> Child {
    // A command that refuses its flags does not read.
    let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    child
}

/// The exit status, standard output and standard error.
fn finish(child: Child) -> (Option<i32>, String, String) {
    let output = child.wait_with_output().unwrap();
    (
        output.status.code(),
        String::from_utf8(output.stdout).unwrap(),
        String::from_utf8(output.stderr).unwrap(),
    )
}

fn run(arguments: &[&str], input: &str) -> (Option<i32>, String, String) {
    finish(feed(piped(NFGB, arguments).spawn().unwrap(), input))
}

#[track_caller]
fn assert_fails((status, output, message): (Option<i32>, String, String), expected: i32, words: &str) {
    assert_eq!((status, output.as_str()), (Some(expected), ""), "{message}");
    assert!(message.contains(words), "{message}");
}

#[test]
fn prints_the_basis_and_nothing_else() {
    let mut file = tempfile::NamedTempFile::new().unwrap();
    file.write_all(EXAMPLE.as_bytes()).unwrap();
    let done = (Some(0), BASIS.into(), String::new());
    assert_eq!(run(&[file.path().to_str().unwrap()], ""), done);
    for flags in ["", "-", "--threads 1 --seed 7", "--verify modular --timeout inf --memory-limit 1.5G"] {
        assert_eq!(run(&flags.split_whitespace().collect::<Vec<_>>(), EXAMPLE), done, "{flags}");
    }
    assert_eq!(run(&["--threads", "1000000000"], EXAMPLE), done);
}

#[test]
fn the_zero_ideal_prints_nothing() {
    assert_eq!(run(&[], "ring R = 0, (x), dp; ideal I = 0;"), (Some(0), String::new(), String::new()));
}

#[test]
fn a_long_basis_comes_out_in_order() {
    let number = Integer::from(Integer::u_pow_u(7, 700));
    let tail: String = (2..22).rev().map(|power| format!("+{number}*z^{power}")).collect();
    let lines: Vec<String> = (0..200).rev().map(|i| format!("x{i}{tail}")).collect();
    let variables: String = (0..200).map(|i| format!("x{i},")).collect();
    let problem = format!("ring R = 0, ({variables}z), lp; ideal I = {};", lines.join(","));
    for threads in ["1", "2"] {
        let (status, output, message) = run(&["--threads", threads, "--verify", "modular"], &problem);
        assert_eq!(status, Some(0), "{message}");
        assert!(output == lines.join("\n") + "\n");
    }
}

#[test]
fn a_script_is_read_back_by_nfgb_and_by_singular() {
    let has_singular = support::singular_is_present();
    let greek = "ring r = (0,α), (x[1],size), lp; minpoly = 2*α^2-3; ideal I = 2*x[1]-α, size^2-1/3;";
    let respelled = "vsize^2-1/3\nx(1)+(-1/2*alpha)\n";
    for (problem, basis) in [(EXAMPLE, BASIS), (greek, respelled), ("ring R = 0, (x), dp; ideal I = 0;", "")]
    {
        let (status, script, message) = run(&["--format", "singular"], problem);
        assert_eq!(status, Some(0), "{message}");
        assert_eq!(run(&["--format", "lines"], &script), (Some(0), basis.into(), String::new()));
        if has_singular {
            assert_eq!(support::singular_basis(&format!("{script} ideal I = G;")), basis);
        }
    }
}

#[test]
fn json_holds_the_ring_the_terms_and_the_run() {
    let parsed = |problem| -> Value {
        let flags = ["--format", "json", "--verify", "modular", "--seed", "18446744073709551615"];
        serde_json::from_str(&run(&flags, problem).1).unwrap()
    };
    let result = parsed("ring R = (0,a), (x,y), lp; minpoly = a^2-2; ideal I = y^2, 3*x-2^70*a*y;");
    let ring = ["generator", "minpoly", "variables", "guarantee"].map(|member| &result[member]);
    assert_eq!(json!(ring), json!(["a", ["-2", "0", "1"], ["x", "y"], "modular"]));
    assert!(result["order"].as_str().unwrap().contains("lp"));
    let monic =
        |exponents| json!({"exponents": exponents, "numerators": ["1", "0"], "denominators": ["1", "1"]});
    let tail = json!({"exponents": [0, 1], "numerators": ["0", "-1180591620717411303424"], "denominators": ["1", "3"]});
    assert_eq!(result["basis"], json!([[monic([0, 2])], [monic([1, 0]), tail]]));
    let statistics = &result["statistics"];
    assert_eq!(statistics["seed"], "18446744073709551615");
    assert!(statistics["primes_used"].as_u64() > Some(0) && statistics["seconds"]["modular_test"].is_f64());
    let zero = parsed("ring R = 0, (α), dp; ideal I = 0;");
    assert_eq!(json!([zero["minpoly"], zero["variables"], zero["basis"]]), json!([null, ["α"], []]));
}

#[test]
fn statistics_go_to_standard_error() {
    let (status, output, statistics) = run(&["--stats", "--seed", "5", "--verify", "modular"], EXAMPLE);
    assert_eq!((status, output.as_str()), (Some(0), BASIS));
    let starts = [
        "guarantee: modular",
        "seed: 5",
        "kernel: ",
        "primes used: ",
        "primes dropped: 0",
        "splitting type ",
    ];
    for start in starts.into_iter().chain(["time read: ", "time learn: ", "time lift: ", "time print: "]) {
        assert!(statistics.lines().any(|line| line.starts_with(start)), "no {start:?} in\n{statistics}");
    }
}

#[test]
fn bad_input_is_refused_with_its_place() {
    assert_fails(run(&[], "ring R = 0, (x), dp;\nideal I = x+w;"), 2, "standard input: line 2, column 13");
    assert_fails(run(&[], ""), 2, "standard input");
    assert_fails(run(&["no-such-file.sing"], ""), 2, "no-such-file.sing");
    assert_fails(run(&["."], ""), 2, "directory");
}

#[test]
fn bad_flags_are_refused_by_name() {
    for flags in [
        ["--timeout", "-1"],
        ["--timeout", "nan"],
        ["--memory-limit", "3X"],
        ["--verify", "none"],
        ["--format", "xml"],
        ["--threads", "x"],
    ] {
        assert_fails(run(&flags, EXAMPLE), 2, flags[0]);
    }
}

#[test]
fn limits_end_a_computation() {
    for threads in ["1", "2"] {
        assert_fails(run(&["--threads", threads, "--timeout", "0.1"], &hard_problem()), 3, "time limit");
        assert_fails(run(&["--threads", threads, "--memory-limit", "500K"], &hard_problem()), 3, "memory");
    }
}

#[test]
fn limits_cover_reading() {
    let mut child = piped(NFGB, &["--timeout", "0.05"]).spawn().unwrap();
    let _kept_open = child.stdin.take();
    assert_fails(finish(child), 3, "time limit");
    assert_fails(run(&["/dev/zero", "--memory-limit", "1M"], ""), 3, "memory limit");
}

#[test]
fn a_failed_allocation_is_a_status() {
    let mut shell = piped("sh", &["-c", "ulimit -v 60000; exec \"$0\" /dev/zero", NFGB]);
    assert_fails(finish(shell.spawn().unwrap()), 3, "out of memory");
}

#[test]
fn a_full_disk_is_reported() {
    let full = File::options().write(true).open("/dev/full").unwrap();
    let child = piped(NFGB, &[]).stdout(full).spawn().unwrap();
    assert_fails(finish(feed(child, EXAMPLE)), 1, "cannot write the basis");
}

#[test]
fn a_closed_pipe_is_quiet() {
    // The reader must be gone from every process, and other tests fork meanwhile; a socket can be shut for all.
    let (reader, writer) = std::os::unix::net::UnixStream::pair().unwrap();
    reader.shutdown(std::net::Shutdown::Both).unwrap();
    let child = piped(NFGB, &[]).stdout(std::os::fd::OwnedFd::from(writer)).spawn().unwrap();
    assert_eq!(finish(feed(child, EXAMPLE)), (Some(141), String::new(), String::new()));
}

/// The two ends of a new pseudo-terminal: the screen, and what a program writes to.
fn terminal() -> (File, File) {
    let (mut screen, mut device) = (0, 0);
    let (name, settings, size) = (std::ptr::null_mut(), std::ptr::null(), std::ptr::null());
    // SAFETY: the last three arguments may be null, and on success the descriptors are new and ours.
    unsafe {
        assert_eq!(libc::openpty(&mut screen, &mut device, name, settings, size), 0);
        (File::from_raw_fd(screen), File::from_raw_fd(device))
    }
}

#[test]
fn a_terminal_gets_a_bar_and_ctrl_c_wipes_it() {
    for threads in ["1", "2"] {
        let (mut screen, device) = terminal();
        let flags = ["--threads", threads, "--timeout", "30"];
        let child = piped(NFGB, &flags).env("TERM", "xterm").stderr(device).spawn().unwrap();
        let child = feed(child, &hard_problem());
        let mut read_up_to = |words: &str| {
            let mut shown = Vec::new();
            while !shown.ends_with(words.as_bytes()) {
                let mut byte = [0];
                screen
                    .read_exact(&mut byte)
                    .unwrap_or_else(|_| panic!("the terminal never showed {words:?}"));
                shown.extend(byte);
            }
        };
        read_up_to(" s  learn");
        // SAFETY: the process is our child, and has not been waited for.
        assert_eq!(unsafe { libc::kill(child.id() as libc::pid_t, libc::SIGINT) }, 0);
        read_up_to("\r\x1b[2Knfgb: interrupted");
        assert_fails(finish(child), 130, "");
    }
}
