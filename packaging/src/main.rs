//! `iri-package`: the one packaging step that Make, CMake and Meson call.
//!
//! Cargo compiles. This adds what it cannot: the names and versions of a platform's libraries, the
//! sealed archive, the manual pages, and the files by which other build systems find all that.

mod archives;
mod build;
mod check;
mod descriptions;
mod elf;
mod header;
mod install;
mod manual;
mod notices;
mod options;
mod paths;
mod platform;
mod reference;
mod seal;
mod system;
mod toolchain;

use std::process::ExitCode;

use options::Options;
use system::Result;

const USAGE: &str = "\
usage: iri-package STEP --source=DIR [--NAME=VALUE]...

  configure     print what a build system needs to know, and describe the build tree to CMake
  lib           build the libraries
  command       build the command, its manual page and its completions
  check         run the C and C++ tests against the libraries
  install       install what was built; install-lib leaves out the command
  uninstall     remove that again
  dist          pack an installed tree
  srcdist       pack the sources, with all crates
  notices       print the notices for the code and data inside
  reference     print the C reference in Markdown

options.rs describes the options.";

fn run() -> Result {
    let mut arguments = std::env::args().skip(1);
    let step = arguments.next().ok_or(USAGE)?;
    let options = Options::parse(arguments)?;
    match step.as_str() {
        "configure" => build::configure(&options),
        "lib" => build::libraries(&options),
        "command" => build::command(&options),
        "check" => check::run(&options),
        "install" => install::install(&options, true),
        "install-lib" => install::install(&options, false),
        "uninstall" => install::uninstall(&options),
        "dist" => archives::binary(&options),
        "srcdist" => archives::source(&options),
        "notices" => notices::text(&options).map(|text| print!("{text}")),
        "reference" => options.header().map(|header| print!("{}", reference::page(&header))),
        _ => Err(USAGE.into()),
    }
}

fn main() -> ExitCode {
    let outcome = if paths::is_wrapping() { paths::wrap() } else { run().map(|()| ExitCode::SUCCESS) };
    outcome.unwrap_or_else(|error| {
        eprintln!("iri-package: {error}");
        ExitCode::FAILURE
    })
}
