//! Running the real command.

#![allow(dead_code, reason = "each test file uses a part")]

mod random;

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

#[allow(unused_imports, reason = "likewise")]
pub(crate) use random::Random;

pub(crate) const IRI: &str = env!("CARGO_BIN_EXE_iri");

#[derive(Debug, PartialEq)]
pub(crate) struct Run {
    pub(crate) status: i32,
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}

impl Run {
    pub(crate) fn new(status: i32, stdout: &str, stderr: &str) -> Self {
        Self { status, stdout: stdout.into(), stderr: stderr.into() }
    }

    pub(crate) fn of(command: &mut assert_cmd::Command) -> Self {
        let output = command.timeout(std::time::Duration::from_secs(120)).output().unwrap();
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        Self { status: output.status.code().unwrap(), stdout, stderr }
    }
}

pub(crate) fn run_with(args: impl IntoIterator<Item: AsRef<OsStr>>, input: impl AsRef<[u8]>) -> Run {
    Run::of(assert_cmd::Command::new(IRI).args(args).write_stdin(input.as_ref()))
}

/// The arguments have spaces between them, and none within.
pub(crate) fn run(args: &str, input: impl AsRef<[u8]>) -> Run {
    run_with(args.split(' '), input)
}

/// Runs a script in a scratch folder, with `iri` on the path.
pub(crate) fn shell(script: &str) -> Run {
    let folder = tempfile::tempdir().unwrap();
    let path = format!("{}:{}", Path::new(IRI).parent().unwrap().display(), std::env::var("PATH").unwrap());
    Run::of(assert_cmd::Command::new("sh").args(["-c", script]).env("PATH", path).current_dir(folder.path()))
}

/// The files of a folder beside the tests, in order. There are some.
pub(crate) fn files_in(folder: &str) -> Vec<PathBuf> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests").join(folder);
    let mut paths: Vec<_> = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(!paths.is_empty());
    paths.sort();
    paths
}
