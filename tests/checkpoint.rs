//! Checkpoints as the command's users meet them: kills, shared folders, full disks, and the version 1 sample.

#![cfg(feature = "command")]

use nfgb::{Finish, Ideal, Images, Lift, Options, Plan};
use once_cell::sync::Lazy;
use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};
use std::collections::BTreeMap;
use std::fs;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};
use std::time::{Duration, Instant};
use tempfile::tempdir;

/// About a hundred primes for the lift, and more for the exact test.
const LONG: &str = "problems/large/katsura5-d3-lex.sing";
/// The paper's worked example, and its basis.
const EXAMPLE: &str = "problems/tricky/worked-example.sing";
const BASIS: &str = "y^2+(a)*x+(a)*y\nx*y+(a)*x+1\nx^2+(a)*y\n";
const SAMPLE: &str = "tests/fixtures/version-1";

/// The basis of [`LONG`] from a run without a checkpoint, and the time that took.
static PLAIN: Lazy<(Vec<u8>, Duration)> = Lazy::new(|| {
    let start = Instant::now();
    (succeeded(nfgb(LONG).output().unwrap()).stdout, start.elapsed())
});

fn in_project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

fn nfgb(problem: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_nfgb"));
    command.arg(in_project(problem)).args(["--threads", "1", "--stats"]);
    command.stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

fn saving(problem: &str, folder: &Path) -> Command {
    let mut command = nfgb(problem);
    command.arg("--checkpoint").arg(folder);
    command
}

fn told(output: &Output) -> &str {
    str::from_utf8(&output.stderr).unwrap()
}

#[track_caller]
fn succeeded(output: Output) -> Output {
    assert!(output.status.success(), "{}: {}", output.status, told(&output));
    output
}

#[track_caller]
fn assert_fails(output: &Output, status: i32, words: &str) {
    assert_eq!((output.status.code(), output.stdout.len()), (Some(status), 0), "{}", told(output));
    assert!(told(output).contains(words), "{}", told(output));
}

/// Finishes [`LONG`] from `folder`, and checks the basis.
#[track_caller]
fn resume(folder: &Path) -> Output {
    let output = succeeded(saving(LONG, folder).output().unwrap());
    assert!(output.stdout == PLAIN.0);
    output
}

/// A figure of `--stats`, summed over the runs.
fn count(output: &Output, name: &str) -> u64 {
    let values = told(output).lines().filter_map(|line| line.strip_prefix(name)?.strip_prefix(": "));
    values.map(|value| value.parse::<u64>().unwrap()).reduce(|a, b| a + b).unwrap()
}

fn paths(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path())
}

fn of_kind(folder: &Path, kind: &str) -> Vec<PathBuf> {
    paths(folder).filter(|path| path.extension().is_some_and(|extension| extension == kind)).collect()
}

fn contents(folder: &Path) -> BTreeMap<PathBuf, Vec<u8>> {
    paths(folder).map(|path| (path.clone(), fs::read(path).unwrap())).collect()
}

#[test]
fn a_run_killed_at_20_random_moments_resumes_to_the_same_bytes() {
    let (mut random, mut kills, mut kills_with_images) = (SmallRng::seed_from_u64(1), 0, 0);
    let mut span = PLAIN.1;
    while kills < 20 {
        let folder = tempdir().unwrap();
        let mut child = saving(LONG, folder.path()).spawn().unwrap();
        // Every other moment counts from the first images, so that no load can put all of them before those.
        while kills % 2 == 1 && of_kind(folder.path(), "images").is_empty() {
            assert!(child.try_wait().unwrap().is_none());
            std::thread::sleep(Duration::from_millis(1));
        }
        std::thread::sleep(span.mul_f64(random.random()));
        child.kill().unwrap();
        let killed = child.wait_with_output().unwrap();
        assert_eq!(killed.status.signal(), Some(libc::SIGKILL));
        // The full pipe holds a run that has begun to print, and that is too late to be of interest.
        if !killed.stdout.is_empty() {
            span = span.mul_f64(0.8);
            continue;
        }
        let [has_plan, has_images] = ["plan", "images"].map(|kind| !of_kind(folder.path(), kind).is_empty());
        let resumed = resume(folder.path());
        assert_eq!(count(&resumed, "plans reused"), u64::from(has_plan));
        assert_eq!(count(&resumed, "traces learnt"), u64::from(!has_plan));
        assert_eq!(count(&resumed, "primes reused") > 0, has_images);
        assert_eq!(count(&resumed, "records skipped"), 0);
        assert_eq!(told(&resumed).contains("nfgb: checkpoint: plans reused 1, primes reused "), has_plan);
        kills += 1;
        kills_with_images += usize::from(has_images);
    }
    assert!(kills_with_images >= 10);
}

#[test]
fn two_runs_share_one_folder() {
    let folder = tempdir().unwrap();
    for child in [(); 2].map(|()| saving(LONG, folder.path()).spawn().unwrap()) {
        assert!(succeeded(child.wait_with_output().unwrap()).stdout == PLAIN.0);
    }
    let third = resume(folder.path());
    assert!(count(&third, "primes reused") > count(&third, "primes used"));
    assert_eq!((count(&third, "records skipped"), count(&third, "primes in the exact test")), (0, 0));
}

#[test]
fn a_full_disk_is_reported_and_loses_nothing() {
    let folder = tempdir().unwrap();
    let on_a_full_disk = || {
        let mut command = saving(LONG, folder.path());
        // SAFETY: `setrlimit` is async-signal-safe, and its argument is valid.
        unsafe {
            command.pre_exec(|| {
                libc::setrlimit(libc::RLIMIT_FSIZE, &libc::rlimit { rlim_cur: 100, rlim_max: 100 });
                Ok(())
            })
        };
        assert_fails(&command.output().unwrap(), 1, "cannot save a checkpoint in");
    };
    on_a_full_disk();
    succeeded(saving(LONG, folder.path()).args(["--verify", "modular"]).output().unwrap());
    let mut images = of_kind(folder.path(), "images");
    images.sort_by_key(|path| fs::metadata(path).unwrap().len());
    images[1..].iter().for_each(|path| fs::remove_file(path).unwrap());

    let saved = contents(folder.path());
    on_a_full_disk();
    assert!(contents(folder.path()) == saved);
    let resumed = resume(folder.path());
    assert_eq!((count(&resumed, "plans reused"), count(&resumed, "records skipped")), (1, 0));
    assert!(count(&resumed, "primes reused") > 0);
}

#[test]
fn the_folder_of_another_problem_is_refused_and_left_as_it_is() {
    let folder = tempdir().unwrap();
    let first = succeeded(saving(EXAMPLE, folder.path()).output().unwrap());
    assert!(!told(&first).contains("checkpoint"));
    let saved = contents(folder.path());
    assert_fails(&saving(LONG, folder.path()).output().unwrap(), 2, "belongs to another problem");
    assert!(contents(folder.path()) == saved);
    assert_fails(
        &saving(LONG, &in_project(EXAMPLE)).output().unwrap(),
        1,
        "cannot make the checkpoint folder",
    );
}

#[test]
fn damage_is_counted_and_does_not_enter_the_result() {
    let folder = tempdir().unwrap();
    succeeded(saving(EXAMPLE, folder.path()).output().unwrap());
    let path = &of_kind(folder.path(), "images")[0];
    let mut bytes = fs::read(path).unwrap();
    bytes[100] ^= 1;
    fs::write(path, bytes).unwrap();
    let output = succeeded(saving(EXAMPLE, folder.path()).output().unwrap());
    assert_eq!(output.stdout, BASIS.as_bytes());
    assert!(told(&output).contains("records skipped 1\n"), "{}", told(&output));
}

#[test]
fn every_stage_of_a_chain_resumes() {
    let chains: [&[&str]; 6] = [
        &["--saturate", "x", "--intersect", "x-1,y", "--eliminate", "x", "--reduce", "y^9"],
        &["--quotient", "y", "--info"],
        &["--cofactors"],
        &["--syzygies"],
        &["--verify", "proof"],
        &["--reduce", "x^5"],
    ];
    for flags in chains {
        let folder = tempdir().unwrap();
        let plain = succeeded(nfgb(EXAMPLE).args(flags).output().unwrap());
        let [first, second] =
            [(); 2].map(|()| succeeded(saving(EXAMPLE, folder.path()).args(flags).output().unwrap()));
        assert_eq!([&first.stdout, &second.stdout], [&plain.stdout; 2], "{flags:?}");
        assert_eq!(count(&second, "traces learnt"), 0, "{flags:?}");
        assert!(count(&second, "primes reused") > 0, "{flags:?}");
    }
}

/// The checkpoint in the folder `sample` gives `basis` for `problem`, with nothing left to compute.
#[track_caller]
fn assert_reused_in_full(sample: &str, problem: &str, basis: &[u8]) {
    let folder = tempdir().unwrap();
    for path in paths(&in_project(sample).join("checkpoint")) {
        fs::copy(&path, folder.path().join(path.file_name().unwrap())).unwrap();
    }
    let saved = contents(folder.path());
    let output = succeeded(saving(problem, folder.path()).output().unwrap());
    assert_eq!(output.stdout, basis);
    let names = ["plans reused", "traces learnt", "primes in the exact test", "records skipped"];
    assert_eq!(names.map(|name| count(&output, name)), [1, 0, 0, 0]);
    assert!(count(&output, "primes reused") > count(&output, "primes used"));
    assert!(contents(folder.path()) == saved, "nothing was left to compute");
}

#[test]
fn the_version_1_folder_is_reused_in_full() {
    assert_reused_in_full(SAMPLE, EXAMPLE, BASIS.as_bytes());
}

#[test]
fn a_folder_for_zero_weights_opens_once_its_order_is_spelt_out() {
    let sample = "tests/fixtures/version-1-zero-weights";
    let basis = fs::read(in_project(sample).join("basis.txt")).unwrap();
    assert_reused_in_full(sample, &format!("{sample}/problem.sing"), &basis);
}

#[test]
fn the_version_1_plan_and_images_give_the_basis() {
    let (options, read) = (&Options::new(), |name| fs::read(in_project(SAMPLE).join(name)).unwrap());
    let ideal = Ideal::read(&fs::read(in_project(EXAMPLE)).unwrap(), options).unwrap();
    let plan = Plan::from_bytes(&ideal, &read("plan"), options).unwrap();
    let images = Images::from_bytes(&plan, &read("images"), options).unwrap();
    assert_eq!(plan.to_bytes(options).unwrap(), read("plan"));
    assert_eq!(images.to_bytes(options).unwrap(), read("images"));
    let mut lift = Lift::new(&plan, options).unwrap();
    assert!(lift.add(&images, options).unwrap() > 0);
    assert_eq!(lift.next_share(), 2);
    let Finish::Done(basis) = lift.finish(options).unwrap() else { panic!("the images are enough") };
    assert_eq!(basis.iter().map(|element| format!("{element}\n")).collect::<String>(), BASIS);
}
