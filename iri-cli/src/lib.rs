//! The inside of the `iri` command, for its tests and fuzzers.
//!
//! **This library is internal.** Anything in it may change in any release. Programs should use `iri-core`.

// Each group uses only those above it.
mod bases;
mod fault;
mod field_set;
mod item;
mod on_error;
mod options;
mod stdio;
mod text;

mod input;
mod output;

mod commands;
mod drivers;

mod formats;

mod cli;
mod manual;
mod pipeline;

pub mod trial;

use std::borrow::Cow;
use std::ffi::OsString;
use std::io::{self, Write};
use std::process::ExitCode;

use output::Status;
use text::printable;

/// Runs the command with the arguments and the streams of this process.
pub fn main() -> ExitCode {
    let status = run().unwrap_or_else(|error| {
        // Help and the version come this way too, and writing them can fail.
        let status = if error.use_stderr() { Status::Trouble } else { Status::Success };
        status.max(after_printing(print_usage(&error)))
    });
    ExitCode::from(status as u8)
}

fn run() -> Result<Status, clap::Error> {
    let mut cli = cli::declaration();
    let matches = cli.try_get_matches_from_mut(std::env::args_os())?;
    let (name, matches) = matches.subcommand().unwrap_or(("", &matches));
    if let Some(entry) = commands::all().find(|entry| entry.name == name) {
        let usage_error = |message| {
            cli.find_subcommand(name)
                .unwrap_or(&cli)
                .clone()
                .error(clap::error::ErrorKind::ValueValidation, message)
        };
        return pipeline::run(entry, matches).map_err(usage_error);
    }
    Ok(after_printing(stdio::output().and_then(|mut out| match matches.try_get_one("shell") {
        Ok(Some(&shell)) => out.write_all(&manual::completions(shell)),
        _ => manual::write_page(&mut out),
    })))
}

/// clap quotes a bad argument as it is, and a terminal must not act on that.
fn print_usage(error: &clap::Error) -> io::Result<()> {
    let is_harmless = |argument: OsString| matches!(printable(argument.as_encoded_bytes()), Cow::Borrowed(_));
    if !error.use_stderr() {
        return anstream::AutoStream::auto(stdio::output()?)
            .write_all(error.render().ansi().to_string().as_bytes());
    }
    if std::env::args_os().all(is_harmless) {
        return error.print();
    }
    error.to_string().lines().try_for_each(|line| writeln!(io::stderr(), "{}", printable(line.as_bytes())))
}

fn after_printing(outcome: io::Result<()>) -> Status {
    outcome
        .and_then(|()| io::stdout().flush())
        .map_or_else(|error| output::write_failed(&error), |()| Status::Success)
}
