//! The command under limits of time, memory and threads: how it ends, and what it says that it was doing.
//!
//! Each problem is brief in every phase but one, which no test waits for.

#![cfg(feature = "command")]

use std::io::Write;
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::CommandExt;
use std::process::{Command, Output, Stdio};
use std::{fs, io};

const NFGB: &str = env!("CARGO_BIN_EXE_nfgb");
const ANSWER: &str = "; the level `modular` had an answer\n";
const NOBODY: u32 = 65534;

/// The ideal of `first` and of cyclic 11-roots.
fn cyclic_after(first: &str) -> String {
    let product =
        |start, degree| Vec::from_iter((start..start + degree).map(|i| format!("x({})", i % 11))).join("*");
    let sum = |degree| Vec::from_iter((0..11).map(|start| product(start, degree))).join("+");
    let sums = Vec::from_iter((1..=11).map(sum)).join(",");
    format!("ring R = 0, (x(0..10),y,z(0..20)), dp; ideal I = {first}, {sums};")
}

/// Its basis is 1 at once. The way there has a number of over 10^9 bits, and the homogenised generators hold cyclic 11.
fn long_proof() -> String {
    let squares = Vec::from_iter((0..20).map(|i| format!("z({})-z({i})^2", i + 1))).join(",");
    cyclic_after(&format!("z(0)-12345678901234567^30, {squares}, z(20)^2-1"))
}

fn run(command: &mut Command, problem: &str) -> Output {
    let mut child =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(problem.as_bytes()).unwrap();
    child.wait_with_output().unwrap()
}

#[track_caller]
fn assert_exhausted(flags: &str, problem: &str, ending: &str) {
    let output = run(Command::new(NFGB).args(flags.split(' ')), problem);
    let message = String::from_utf8(output.stderr).unwrap();
    assert_eq!(output.status.code(), Some(3), "{flags}: {message}");
    assert!(message.ends_with(ending), "{flags}: {message}");
}

#[test]
fn both_limits_name_the_phase() {
    let product = "ring R = 0, (x,y,z,w), dp; ideal I = (x+y+z+w+1)^17*(x-y+2*z-w+3)^16;";
    let field = "ring R = (0,a,b,c), x, dp; minpoly = a^16-2, b^8-3, c^8-5; ideal I = x;";
    for limit in ["--timeout 1", "--memory-limit 2M"] {
        assert_exhausted(limit, product, " while reading the input\n");
        assert_exhausted(limit, field, " while making the field\n");
        assert_exhausted(limit, &cyclic_after("y"), " while learning the trace\n");
    }
}

#[test]
fn many_variables_are_not_charged_for_memory_that_they_do_not_take() {
    let sum = Vec::from_iter((1..=2000).map(|i| format!("x({i})"))).join("+");
    let problem = format!("ring R = 0, (x(1..2000)), dp; ideal I = {sum};");
    let output = run(Command::new(NFGB).args(["--memory-limit", "300M"]), &problem);
    assert_eq!(String::from_utf8(output.stderr).unwrap(), "");
    assert_eq!(String::from_utf8(output.stdout).unwrap(), format!("{sum}\n"));
}

#[test]
fn a_final_test_that_is_ended_had_an_answer() {
    // The routes to a proof take turns, so any phase may be the last.
    let ending = format!(" for the final test{ANSWER}");
    for flags in ["--timeout 2 --threads 1", "--timeout 2 --threads 2", "--memory-limit 5M"] {
        assert_exhausted(&format!("--verify proof {flags}"), &long_proof(), &ending);
    }
    assert_eq!(run(Command::new(NFGB).args(["--verify", "modular"]), &long_proof()).stdout, b"1\n");
}

#[test]
fn midway_there_is_no_answer() {
    for flags in ["--memory-limit 5M --reduce y", "--memory-limit 5M --saturate y,x(0)"] {
        assert_exhausted(&format!("--verify proof {flags}"), &long_proof(), " while learning the trace\n");
    }
    let output =
        run(Command::new(NFGB).args("--verify proof --timeout 2 --reduce y".split(' ')), &long_proof());
    let errors = String::from_utf8(output.stderr).unwrap();
    assert!(
        output.status.code() == Some(3) && errors.contains("time limit") && !errors.contains("answer"),
        "{errors}"
    );
}

#[test]
fn a_refused_allocation_says_the_same() {
    // The limit that is given is far above what the system allows.
    let script = "ulimit -v 60000; exec \"$0\" --verify proof --memory-limit 100G";
    let output = run(Command::new("sh").args(["-c", script, NFGB]), &long_proof());
    let expected = format!("nfgb: out of memory while learning the trace for the final test{ANSWER}");
    assert_eq!((output.status.code(), String::from_utf8(output.stderr).unwrap()), (Some(3), expected));
}

/// Runs the command as a user who may start no thread. That limit does not bind root.
fn without_threads(flags: &[&str]) -> Output {
    let folder = tempfile::tempdir().unwrap();
    fs::set_permissions(&folder, fs::Permissions::from_mode(0o755)).unwrap();
    let copy = folder.path().join("nfgb");
    // A file that this process had open for writing could stay busy in another test's child.
    assert!(Command::new("install").arg(NFGB).arg(&copy).status().unwrap().success());
    let mut command = Command::new(copy);
    // SAFETY: `geteuid` has no preconditions.
    if unsafe { libc::geteuid() } == 0 {
        command.uid(NOBODY).gid(NOBODY);
    }
    let forbid = || {
        // SAFETY: the limit is a valid `rlimit`.
        let result =
            unsafe { libc::setrlimit(libc::RLIMIT_NPROC, &libc::rlimit { rlim_cur: 1, rlim_max: 1 }) };
        if result == 0 { Ok(()) } else { Err(io::Error::last_os_error()) }
    };
    // SAFETY: `forbid` makes one system call, and neither allocates nor locks.
    unsafe { command.pre_exec(forbid) };
    run(command.args(flags), "ring R = 0, x, dp; ideal I = 2*x-1;")
}

#[test]
fn a_refused_thread_is_an_error_only_if_it_was_asked_for() {
    let by_default = without_threads(&["--stats"]);
    assert_eq!(by_default.stdout, b"x-1/2\n");
    assert!(String::from_utf8(by_default.stderr).unwrap().contains("\nthreads: 1\n"));
    let asked = without_threads(&["--threads", "2"]);
    assert_eq!(asked.status.code(), Some(1));
    assert!(String::from_utf8(asked.stderr).unwrap().contains("cannot start 2 threads"));
}
