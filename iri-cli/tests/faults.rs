//! The scripts in `faults/`, on files and memory. Each takes the command's path, and says what it holds.

mod support;

use libtest_mimic::{Arguments, Trial};

fn main() {
    let trials = support::files_in("faults").into_iter().map(|script| {
        let name = script.file_name().unwrap().to_string_lossy().into_owned();
        let trial = Trial::test(name, move || {
            let run = support::Run::of(assert_cmd::Command::new("sh").arg(script).arg(support::IRI));
            if run.status == 0 { Ok(()) } else { Err(format!("{run:?}").into()) }
        });
        trial.with_ignored_flag(!cfg!(target_os = "linux"))
    });
    libtest_mimic::run(&Arguments::from_args(), trials.collect()).exit()
}
