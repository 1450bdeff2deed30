//! The `nfgb` command as a shell sees it: output, messages and exit statuses.

#![cfg(feature = "command")]

mod support;

use rug::Integer;
use serde_json::{Value, json};
use std::collections::BTreeSet;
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
fn solving_has_its_layouts() {
    let problem = "ring R = (0,a), (y,x), dp; minpoly = a^2-2; ideal I = (x-a)^2*(x^2+a), 2*y-1;";
    let printed = |flags: &str| {
        let (status, output, errors) = run(&Vec::from_iter(flags.split(' ')), problem);
        assert_eq!((status, errors.as_str()), (Some(0), ""), "{flags}");
        output
    };
    assert_eq!(
        printed("--solve --real --digits 3 --embedding a=1"),
        "a = 1.41, y = 1/2, x = 1.41 (multiplicity 2)\n"
    );
    assert_eq!(printed("--radical --solve").lines().filter(|line| !line.contains("multiplicity")).count(), 6);
    let components =
        "// degree 1, multiplicity 2\nx+(-a)\ny-1/2\n\n// degree 2, multiplicity 1\ny-1/2\nx^2+(a)\n";
    assert_eq!(printed("--components"), components);
    assert!(printed("--parametrisation").ends_with("multiplicity 1\nf = t^2+(a)\ny*f' = t\nx*f' = (-2*a)\n"));
    assert_eq!(printed("--eliminate y --factor"), "(x+(-a))^2\nx^2+(a)\n");
    let script = printed("--components --primary --format singular");
    assert_eq!(run(&["--ideal", "Q1"], &script).1, "y-1/2\nx^2+(-2*a)*x+2\n");

    let parsed =
        |flags: &str| serde_json::from_str::<Value>(&printed(&format!("--format json {flags}"))).unwrap();
    let points = parsed("--solve --real --embedding a=1");
    let root = json!({"re": "1.414213562373095", "im": "0", "radius": "1e-15"});
    let values = json!({"a": root, "x": root, "y": {"re": "0.5", "im": "0", "radius": "0", "exact": "1/2"}});
    assert_eq!(points["points"], json!([{"multiplicity": 2, "real": true, "values": values}]));
    assert_eq!((&points["guarantee"], &points["variables"]), (&json!("exact"), &json!(["y", "x"])));
    let first = &parsed("--components")["components"][0];
    assert_eq!((&first["degree"], &first["multiplicity"]), (&json!(1), &json!(2)));
    assert_eq!(parsed("--parametrisation")["form"], json!(["0", "1"]));
    for flags in
        [&["--real"][..], &["--primary"], &["--solve", "--components"], &["--solve", "--format", "singular"]]
    {
        assert_eq!(run(flags, problem).0, Some(2), "{flags:?}");
    }
}

#[test]
fn a_flag_may_bring_further_radicals() {
    let (status, output, errors) = run(&["--reduce", "sqrt(3)*x, sqrt(6)*y"], "x = sqrt(2), y^2 = x");
    assert_eq!((status, output.as_str()), (Some(0), "(sqrt(2)*sqrt(3))\n(sqrt(2)*sqrt(3))*y\n"));
    assert!(errors.contains("the variables are x > y"), "{errors}");
}

/// The values are those of the public report that asked for them.
#[test]
fn the_three_conics_have_four_real_points() {
    let (_, output, _) =
        run(&["--solve", "--real", "--digits", "6"], include_str!("../problems/tricky/real-solutions.sing"));
    let expected = [
        "x = -1.08049, y = -0.0840246, z = -0.632006",
        "x = -1.20474, y = -0.972709, z = -0.297652",
        "x = 1.20474, y = 0.972709, z = 0.297652",
        "x = 1.08049, y = 0.0840246, z = 0.632006",
    ];
    assert_eq!(Vec::from_iter(output.lines()), expected);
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
    let blocks = "ring r = 0, (x,y,z,u,v,w), (wp(1),rp(1),lp(2),Dp(2)); ideal I = w^3+u*w;";
    let (lex, mixed) = (blocks.replace("wp(1),rp(1)", "lp(2)"), "u*w+w^3\n");
    let zero = "ring R = 0, (x), dp; ideal I = 0;";
    for (problem, basis) in [(EXAMPLE, BASIS), (greek, respelled), (blocks, mixed), (&lex, mixed), (zero, "")]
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
fn a_script_respells_every_word_that_singular_keeps() {
    if !support::singular_is_present() {
        return;
    }
    let list = "print(string(reservedNameList() + names(Top) + names(Standard))); quit;";
    let singular = piped("Singular", &["--quiet", "--no-rc", "--no-tty"]).spawn().unwrap();
    let printed = finish(feed(singular, list)).1;
    let words: BTreeSet<&str> = printed.trim().split(',').chain(["basering", "Current"]).collect();
    assert!(words.contains("noether") && words.contains("groebner"), "{printed}");
    let words = Vec::from_iter(words);
    let (status, script, message) =
        run(&["--format", "singular"], &format!("{}\n0\n{}", words.join(","), words.join("+")));
    assert_eq!(status, Some(0), "{message}");
    let basis = support::singular_basis(&format!("{script} ideal I = G;"));
    assert_eq!(basis.split('+').count(), words.len());
    assert_eq!(basis, run(&[], &script).1);
}

#[test]
fn an_exponent_that_overflows_on_the_way_is_refused() {
    // The bases hold y^(2^31) and y^(2^32), which wraps to 1 in 32 bits.
    for generators in ["x-y^1073741824, x^2", "x-y^1073741824, x^4"] {
        for level in ["modular", "exact"] {
            let problem = format!("ring R = 0, (x,y), lp; ideal I = {generators};");
            assert_fails(run(&["--verify", level, "--timeout", "60"], &problem), 2, "exponent");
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

/// Two lines with an embedded point, and a module: small enough to work by hand.
const LINES: &str = "ring R = 0, (x,y), dp; ideal I = x^2*y, x*y^2;";
const MODULE: &str = "ring R = 0, (x,y), (c,dp); module M = [x,1], [y,0];";

#[track_caller]
fn output(flags: &str, problem: &str) -> String {
    let (status, output, message) = run(&flags.split(' ').collect::<Vec<_>>(), problem);
    assert_eq!((status, message.as_str()), (Some(0), ""), "{flags}");
    output
}

fn json_output(flags: &str, problem: &str) -> Value {
    serde_json::from_str(&output(&format!("--format json {flags}"), problem)).unwrap()
}

#[test]
fn steps_and_questions_give_the_same_answers_in_every_way() {
    let cusp = "ring R = 0, (t,x(1),x(2)), dp; ideal I = x(1)-t^2, x(2)-t^3;";
    for (flags, problem, expected) in [
        ("--saturate x", LINES, "y\n"),
        ("--saturate x,y", LINES, "x*y\n"),
        ("--quotient x", LINES, "y^2\nx*y\n"),
        ("--quotient x --quotient -y", LINES, "x*y\n"),
        ("--intersect x^3", LINES, "x^3*y\n"),
        ("--intersect x^3 --saturate x", LINES, "y\n"),
        ("--saturate y --intersect y^2", LINES, "x*y^2\n"),
        ("--intersect y^2 --saturate y", LINES, "x\n"),
        ("--syzygies", LINES, "x*gen(2)-y*gen(1)\n"),
        ("--syzygies --reduce [y,-x],[0,x]", LINES, "0\ny*gen(1)\n"),
        ("--eliminate t", cusp, "x(1)^3-x(2)^2\n"),
        ("--eliminate t,x(1)", cusp, ""),
        ("--reduce x*y --saturate x --reduce x", LINES, "0\nx\n"),
        ("--reduce x^2 --reduce 0 --reduce -x^3-a*x*y", EXAMPLE, "(-a)*y\n0\n0\n"),
        ("--is-basis", LINES, "true\n"),
        ("--is-basis", EXAMPLE, "false\n"),
        ("--cofactors", LINES, "x*y^2\nx^2*y\n\ngen(2)\ngen(1)\n"),
        ("-", MODULE, "[0,y]\n[y]\n[x,1]\n"),
        ("--quotient [0,1] --reduce x+y", MODULE, "x\n"),
        ("--saturate y", MODULE, "[0,1]\n[1]\n"),
    ] {
        for way in ["modular --threads 1 --seed 1", "exact --threads 2 --seed 2", "proof --threads 3"] {
            assert_eq!(output(&format!("{flags} --verify {way}"), problem), expected, "{flags} {way}");
        }
    }
}

#[test]
fn info_is_name_value_lines_or_json() {
    let points = "dimension: 0\ndegree: 3\nHilbert series: 1+2*t\nmonomial basis: 1, y, x\n";
    for level in ["modular", "exact", "proof"] {
        assert_eq!(
            output(&format!("--info --verify {level}"), EXAMPLE),
            format!("{points}guarantee: {level}\n")
        );
    }
    let line = "dimension: 1\ndegree: 1\nHilbert series: 1/(1-t)\nguarantee: exact\n";
    assert_eq!(output("--saturate x --info", LINES), line);
    let nothing = "dimension: -1\ndegree: 0\nHilbert series: 0\nmonomial basis:\nguarantee: exact\n";
    assert_eq!(output("--saturate x*y --info", LINES), nothing);
    let expected = json!({
        "dimension": 0, "degree": "3", "hilbert_series": "1+2*t", "monomial_basis": ["1", "y", "x"], "guarantee": "exact"
    });
    assert_eq!(json_output("--info", EXAMPLE), expected);
    assert_eq!(json_output("--info", LINES)["monomial_basis"], Value::Null);
}

#[test]
fn the_guarantee_is_the_weakest_on_the_way() {
    // A saturation is not homogeneous, so the exact test leaves it short of a proof; the last steps are proved.
    for (flags, guarantee) in [
        ("--intersect x", "proof"),
        ("--saturate x --intersect x", "exact"),
        ("--reduce x", "proof"),
        ("--saturate x --reduce x", "exact"),
        ("--saturate x --reduce x --verify proof", "proof"),
    ] {
        assert_eq!(json_output(flags, LINES)["guarantee"], guarantee, "{flags}");
    }
    assert_eq!(json_output("--cofactors", EXAMPLE)["guarantee"], "proof");
    assert_eq!(json_output("--cofactors --verify modular", EXAMPLE)["guarantee"], "modular");
    let statistics = run(&["--saturate", "x", "--reduce", "x", "--stats"], LINES).2;
    let runs = Vec::from_iter(statistics.lines().filter_map(|line| line.strip_prefix("run: ")));
    assert!(statistics.starts_with("guarantee: exact") && runs == ["saturate", "reduce"], "{statistics}");
}

#[test]
fn vectors_and_lists_come_in_every_format() {
    let term = |exponents| json!({"exponents": exponents, "numerators": ["1"], "denominators": ["1"]});
    let unit = |k| json!([{"exponents": [0, 0], "component": k, "numerators": ["1"], "denominators": ["1"]}]);
    let result = json_output("--cofactors", LINES);
    assert_eq!(result["input"], json!([[term([2, 1])], [term([1, 2])]]));
    assert_eq!(result["cofactors"], json!([unit(2), unit(1)]));
    let result = json_output("--reduce [y,0],[0,1]", MODULE);
    assert_eq!(json!([result["rank"], result["normal_forms"]]), json!([2, [[], unit(2)]]));
    assert_eq!(output("-", &output("--format singular", MODULE)), output("-", MODULE));
}

#[test]
fn senseless_operations_are_refused() {
    for (flags, problem, words) in [
        ("--info --reduce x", LINES, "cannot be used with"),
        ("--cofactors --saturate x", LINES, "cannot be used with"),
        ("--is-basis --syzygies", LINES, "cannot be used with"),
        ("--syzygies --eliminate x", LINES, "cannot be used with"),
        ("--info --format singular", LINES, "cannot be used with"),
        ("--eliminate x,a", EXAMPLE, "--eliminate: `a` is not a variable"),
        ("--reduce x,y+", LINES, "--reduce, item 2: line 1, column"),
        ("--quotient [x,y]", LINES, "found a vector"),
        ("--saturate [x,y]", MODULE, "found a vector"),
        ("--intersect x", MODULE, "found a polynomial"),
        ("--reduce gen(3)", MODULE, "rank 2"),
    ] {
        assert_fails(run(&flags.split(' ').collect::<Vec<_>>(), problem), 2, words);
    }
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
    assert_fails(finish(feed(child, EXAMPLE)), 1, "cannot write the result");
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
